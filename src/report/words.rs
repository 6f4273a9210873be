//! Numbers and names as people read them.

use crate::problem::OPTIMALITY_TOLERANCE;

/// Columns of terminal output.
pub(super) const WIDTH: usize = 80;

/// `text` with everything that a terminal would act on spelled out.
pub(crate) fn printable(text: &str) -> String {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let spelled = |c: char| {
        if c.is_control() || reorders(c) { c.escape_default().collect() } else { c.to_string() }
    };
    text.chars().map(spelled).collect()
}

/// Seven significant digits, for logs and researchers' tables.
pub(crate) fn figure(value: f64) -> String {
    match value.abs() {
        0.0 => "0".to_owned(),
        size if (1e-3..1e10).contains(&size) => {
            format!("{value:.*}", (6.0 - size.log10().floor()).max(0.0) as usize)
        }
        _ => format!("{value:.5e}"),
    }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.2} ms", 1e3 * seconds),
        ..1.0 => format!("{:.0} ms", 1e3 * seconds),
        _ => format!("{seconds:.1} s"),
    }
}

/// A percentage with two decimals, or a dash.
pub(super) fn percent(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.2}"))
}

/// A relative gap in percent. One that is open never shows as 0.
pub(super) fn gap(gap: Option<f64>) -> String {
    match gap {
        None => "-".to_owned(),
        Some(..=OPTIMALITY_TOLERANCE) => "0%".to_owned(),
        Some(gap @ ..1e-4) => format!("{:.5}%", 100.0 * gap),
        Some(gap) => format!("{:.2}%", 100.0 * gap),
    }
}

/// "1 departure", "2 departures".
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Breaks `text` into lines of at most 80 columns, the later ones indented.
pub(crate) fn wrapped(text: &str, indent: usize) -> String {
    let (mut lines, mut width) = (String::new(), 0);
    for word in printable(text).split(' ') {
        let length = word.chars().count();
        if width > indent && width + 1 + length > WIDTH {
            lines.extend(std::iter::once('\n').chain(std::iter::repeat_n(' ', indent)));
            width = indent;
        } else if !lines.is_empty() {
            lines.push(' ');
            width += 1;
        }
        lines += word;
        width += length;
    }
    lines + "\n"
}

/// `value` with so many decimals, and commas between the thousands.
pub(super) fn grouped(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let (whole, fraction) = digits.split_at(digits.find('.').unwrap_or(digits.len()));
    let groups: Vec<_> = whole.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
    let negative = value < 0.0 && digits.contains(|digit| ('1'..='9').contains(&digit));
    format!("{}{}{fraction}", if negative { "-" } else { "" }, groups.join(","))
}

/// With up to so many `decimals`.
pub(super) fn short_percent(fraction: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", 100.0 * fraction);
    format!("{}%", digits.trim_end_matches('0').trim_end_matches('.'))
}

pub(super) fn capitalised(words: &str) -> String {
    let mut letters = words.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
