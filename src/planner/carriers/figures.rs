//! The numbers in one column of the carriers' terms. Blank, open and faulty cells give nothing.

use super::basis::says_share;
use crate::limits;
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::table::{Column, Likely};
use crate::sheet::{Cell, Phrase, VOCABULARY, Word, check_currency, currency};

/// Marks are given out of 5 or 10, and no carrier is on time as seldom as that in percent.
const HIGHEST_MARK: f64 = 10.0;
/// A fraction is kept to so many steps, which hides the error of dividing a percentage by 100.
const FRACTION_STEPS: f64 = 1e9;

pub(super) fn rounded(fraction: f64) -> f64 {
    (fraction * FRACTION_STEPS).round() / FRACTION_STEPS
}

/// Whether it says that there is no such fee, limit or rollover.
fn says_none(cell: &Cell) -> bool {
    let text = cell.shown();
    ["", "-", "–", "—", "/"].contains(&&*text) || VOCABULARY.cues.nothing.is_all_of(&text)
}

/// Under a limit, "n/a" says that there is none, but "#N/A" is a failed look-up.
pub(in crate::planner) fn says_no_limit(cell: &Cell) -> bool {
    let text = cell.shown();
    let is_unlimited =
        text == "∞" || cell.phrase().has(Word::Unlimited) && !text.contains(char::is_numeric);
    says_none(cell)
        || is_unlimited
        || !text.starts_with('#') && VOCABULARY.cues.not_applicable.is_all_of(&text)
}

/// Whether it says that the figure is not known, as "TBD" does.
pub(super) fn is_open(cell: &Cell) -> bool {
    cell.is_placeholder() && !says_none(cell)
}

pub(in crate::planner) fn is_blank(cell: &Cell) -> bool {
    says_none(cell) || is_open(cell)
}

/// Warns of the first of these `rows` whose figure is open.
pub(in crate::planner) fn doubt_open(
    role: &str,
    column: Column<'_>,
    rows: &[usize],
    findings: &mut Findings,
) {
    let is_no_limit =
        |cell: &Cell| (role.starts_with("min") || role.starts_with("max")) && says_no_limit(cell);
    let mut cells = rows.iter().map(|&row| column.cell(row));
    let Some(cell) = cells.find(|cell| is_open(cell) && !is_no_limit(cell)) else {
        return;
    };
    let taken = match role {
        "booked" | "rolled" => "such rows are left out of the rollover rate",
        _ => "such a carrier is taken to have none",
    };
    let (name, cell) = (column.name(), cell.quoted());
    let message =
        format!("The {}' column {name:?} says {cell}, and {taken}.", column.table.kind.name());
    findings.add(column.warning(Code::UnsureTerms, message).or_ignore(name));
}

/// `money` is the currency of the rates, or else of the fees so far.
pub(in crate::planner) fn fees(
    column: Column<'_>,
    money: &mut Option<String>,
    findings: &mut Findings,
) -> Vec<Option<f64>> {
    column.numbers(is_blank, Likely::Larger, findings, |row, value, unit| {
        let named = match unit {
            "" => column.currency(row),
            _ => Some(currency(unit).ok_or("is not a price")?),
        };
        if !(0.0..=1e15).contains(&value) {
            return Err("is not a price from 0 to 1e15");
        }
        check_currency(named.filter(|_| value > 0.0), money)
            .map_err(|_| "is in another currency than the rates, or the fees before it")?;
        Ok(value)
    })
}

pub(super) fn containers(column: Column<'_>, findings: &mut Findings) -> Vec<Option<f64>> {
    let is_absent = |cell: &Cell| is_blank(cell) || says_no_limit(cell);
    column.numbers(is_absent, Likely::Neither, findings, |_, value, unit| {
        let count = Column::count(value, unit).filter(|&count| count <= limits::IDLE_BINS);
        let count = count.filter(|_| !Phrase::of(unit).has(Word::Pallet));
        count.map(|_| value).ok_or("is not a whole number of containers, up to a million")
    })
}

/// From 0 to 1. Numbers without a sign are percentages if one of them is above 1.
pub(in crate::planner) fn fractions(
    role: &str,
    column: Column<'_>,
    findings: &mut Findings,
) -> Vec<Option<f64>> {
    let cells = column.numbers(is_blank, Likely::Smaller, findings, |_, value, unit| match unit {
        "" | "%" if (0.0..=100.0).contains(&value) => Ok((value, unit == "%")),
        _ => Err("is not a percentage from 0 to 100"),
    });
    let bare = || {
        cells.iter().enumerate().filter_map(|(row, cell)| Some((row, cell.filter(|it| !it.1)?.0)))
    };
    let are_percentages = bare().any(|(_, value)| value > 1.0);
    let has_sign = says_share(column.heading()) || cells.iter().flatten().any(|cell| cell.1);
    let is_unclear = |value: f64| match are_percentages {
        true if role == "reliability" => value > 0.0 && value <= HIGHEST_MARK,
        true => value > 0.0 && value < 1.0 && !says_share(column.heading()),
        // A bare 1 is as likely to be 1% as all.
        false => value > 0.0 && (has_sign || bare().all(|(_, other)| other.fract() == 0.0)),
    };
    if let Some((row, value)) = bare().find(|&(_, value)| is_unclear(value)) {
        let other = match value > 1.0 {
            true => "a mark".to_owned(),
            false => format!("{}%", rounded(100.0 * value)),
        };
        let cause = format!("may be {value}% or {other}; write a percentage with its % sign");
        findings.add(column.error(Code::UnsureTerms, row, &cause).or_do_without(role, column));
    }
    let fraction = |(value, is_marked): (f64, bool)| {
        rounded(if is_marked || are_percentages { value / 100.0 } else { value })
    };
    cells.iter().map(|cell| cell.map(fraction)).collect()
}
