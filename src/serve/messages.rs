//! Doubts and errors name the flags that settle them. On the page, each becomes a button.

use serde::Serialize;

use super::controls::{Kind, control};
use crate::experiment::flags::{self, Flag};
use crate::planner::Order;

/// What stands for a value in a message.
const PLACEHOLDERS: [&str; 4] = ["NAME", "HEADING", "COLUMN=VALUE", "PERCENT"];
const PUNCTUATION: [char; 3] = ['.', ',', ';'];

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Part {
    Text(String),
    /// A flag that can be set as it stands.
    Remedy(Flag),
    /// The name of a flag for which the user must choose a value.
    Control(String),
}

pub(super) fn parts(message: &str) -> Vec<Part> {
    let (mut parts, mut text, mut rest) = (Vec::new(), String::new(), message);
    while let Some(first) = rest.chars().next() {
        if let Some((part, after)) = flag_at(rest) {
            parts.extend([Part::Text(std::mem::take(&mut text)), part]);
            rest = after;
            continue;
        }
        // What stands in quotes is a user's own text, even if it looks like a flag.
        let length = if first == '"' { quoted_length(rest) } else { first.len_utf8() };
        text += &rest[..length];
        rest = &rest[length..];
    }
    parts.push(Part::Text(text));
    parts
}

pub(super) fn parts_of_each(messages: &[String]) -> Vec<Vec<Part>> {
    messages.iter().map(|message| parts(message)).collect()
}

/// Of the quotation that `text` begins with, or 1 if that never ends.
fn quoted_length(text: &str) -> usize {
    let mut letters = text.char_indices().skip(1);
    while let Some((place, letter)) = letters.next() {
        match letter {
            '"' => return place + 1,
            '\\' => _ = letters.next(),
            _ => {}
        }
    }
    1
}

/// The flag that `text` begins with, and what follows it.
fn flag_at(text: &str) -> Option<(Part, &str)> {
    let text = text.strip_prefix("--")?;
    let end = text.find(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
    let (name, after) = text.split_at(end.unwrap_or(text.len()));
    let (kind, open) = (control(name)?.kind, Part::Control(name.to_owned()));
    if kind == Kind::Switch {
        return Some((Part::Remedy(Flag { name: name.to_owned(), value: None }), after));
    }
    let Some((value, rest)) = after.strip_prefix(' ').and_then(shell_word_at) else {
        return Some((open, after));
    };
    // The command line's own errors write `'--usable <PERCENT>'`.
    if let Some((_, rest)) = after.strip_prefix(" <").and_then(|after| after.split_once('>')) {
        return Some((open, rest));
    }
    let is_placeholder = value == "FILE" || PLACEHOLDERS.iter().any(|word| value.ends_with(word));
    let begins_a_list = kind == Kind::Choice && rest.starts_with(',');
    let flag = Flag::new(name, value);
    Some(if is_placeholder {
        (open, rest)
    } else if kind == Kind::File || begins_a_list || !is_valid(&flag) {
        (open, after)
    } else {
        (Part::Remedy(flag), rest)
    })
}

/// The word that `text` begins with, as a shell would read it, and what follows it.
fn shell_word_at(text: &str) -> Option<(String, &str)> {
    let Some(mut rest) = text.strip_prefix('\'') else {
        let word = text.split_whitespace().next()?.trim_end_matches(PUNCTUATION);
        return Some((word.to_owned(), text.strip_prefix(word)?));
    };
    let mut word = String::new();
    loop {
        let (piece, after) = rest.split_once('\'')?;
        word += piece;
        let Some(more) = after.strip_prefix(r"\''") else { return Some((word, after)) };
        word.push('\'');
        rest = more;
    }
}

pub(super) fn is_valid(flag: &Flag) -> bool {
    flags::parse::<Order>(&[Flag::new("shipments", "-"), Flag::new("rates", "-"), flag.clone()])
        .is_ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn marked(message: &str) -> String {
        let mark = |part| match part {
            Part::Text(text) => text,
            Part::Remedy(Flag { name, value }) => format!("[{name}|{}]", value.unwrap_or_default()),
            Part::Control(name) => format!("<{name}>"),
        };
        parts(message).into_iter().map(mark).collect()
    }

    #[test]
    fn only_a_whole_flag_outside_quotes_becomes_a_remedy() {
        for (message, expected) in [
            (
                r"--where 'It'\''s!=a b' leaves it; --ignore Mode.",
                "[where|It's!=a b] leaves it; [ignore|Mode].",
            ),
            ("--weight-unit kg, t or lb settles it", "<weight-unit> kg, t or lb settles it"),
            (
                "--dates day-first or --dates month-first",
                "[dates|day-first] or [dates|month-first]",
            ),
            (
                "with --rates-column payload=HEADING; --split-oversize",
                "with <rates-column>; [split-oversize|]",
            ),
            (
                "confirm with --shipments-column volume=.",
                "confirm with [shipments-column|volume=].",
            ),
            ("for '--usable <PERCENT>': expected", "for '<usable>': expected"),
            ("--from and --to, or --carriers FILE", "<from> and <to>, or <carriers>"),
            (r#""a\" --ignore b" --report x, 5" --é"#, r#""a\" --ignore b" --report x, 5" --é"#),
        ] {
            assert_eq!(marked(message), expected);
        }
    }
}
