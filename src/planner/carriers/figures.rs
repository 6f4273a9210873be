//! The numbers in one column of the carriers' terms. Blank and faulty cells give nothing.

use crate::limits;
use crate::planner::settings::Period;
use crate::sheet::{Cell, Column, Findings, Likely, VOCABULARY, Word, currency, same_currency};

/// A fraction is kept to so many steps, which hides the error of dividing a percentage by 100.
const FRACTION_STEPS: f64 = 1e9;

pub(super) fn rounded(fraction: f64) -> f64 {
    (fraction * FRACTION_STEPS).round() / FRACTION_STEPS
}

fn is_blank(cell: &Cell) -> bool {
    let says_none = cell.phrase().has(Word::Unknown | Word::Unlimited);
    cell.is_empty() || says_none || ["-", "–", "—"].contains(&&*cell.shown())
}

/// In the rates' own `money`.
pub(super) fn fees(
    column: Column<'_>,
    money: Option<&str>,
    findings: &mut Findings,
) -> Vec<Option<f64>> {
    let headed = column.heading().split([' ', '(', ')', '[', ']', '/']).find_map(currency);
    column.numbers(is_blank, Likely::Larger, findings, |_, value, unit| {
        let named = if unit.is_empty() {
            headed.clone()
        } else {
            Some(currency(unit).ok_or("is not a price")?)
        };
        match named.zip(money) {
            Some((named, money)) if !same_currency(&named, money) => {
                Err("is in another currency than the rates")
            }
            _ if !(0.0..=1e15).contains(&value) => Err("is not a price from 0 to 1e15"),
            _ => Ok(value),
        }
    })
}

pub(super) fn containers(column: Column<'_>, findings: &mut Findings) -> Vec<Option<f64>> {
    column.numbers(is_blank, Likely::Neither, findings, |_, value, unit| {
        let count = Column::count(value, unit).filter(|&count| count <= limits::IDLE_BINS);
        count.map(|_| value).ok_or("is not a whole number of containers, up to a million")
    })
}

/// From 0 to 1. Numbers without a sign are percentages if one of them is above 1.
pub(super) fn fractions(column: Column<'_>, findings: &mut Findings) -> Vec<Option<f64>> {
    let cells = column.numbers(is_blank, Likely::Smaller, findings, |_, value, unit| match unit {
        "" | "%" if (0.0..=100.0).contains(&value) => Ok((value, unit == "%")),
        _ => Err("is not a percentage from 0 to 100"),
    });
    let bare = || {
        cells.iter().enumerate().filter_map(|(row, cell)| Some((row, cell.filter(|it| !it.1)?.0)))
    };
    let are_percentages = bare().any(|(_, value)| value > 1.0);
    let has_sign = column.heading().contains('%') || cells.iter().flatten().any(|cell| cell.1);
    let is_unclear = |value: f64| match are_percentages {
        true => false,
        // A bare 1 is as likely to be 1% as all.
        false => value > 0.0 && (has_sign || bare().all(|(_, other)| other.fract() == 0.0)),
    };
    if let Some((row, value)) = bare().find(|&(_, value)| is_unclear(value)) {
        let cause =
            format!("may be {value}% or {}%; write the % sign in the cell", rounded(100.0 * value));
        column.ask(findings, row, &cause);
    }
    let fraction = |(value, is_marked): (f64, bool)| {
        rounded(if is_marked || are_percentages { value / 100.0 } else { value })
    };
    cells.iter().map(|cell| cell.map(fraction)).collect()
}

/// Contracts often count by the year, or in TEU. Neither can be turned into one lane's departure.
pub(super) fn check_span(column: Column<'_>, period: Option<Period>, findings: &mut Findings) {
    let words = Cell::text(column.heading()).words();
    let has = |list: &str| list.split_whitespace().any(|word| words.iter().any(|own| own == word));
    let is_other_period = match (has(&VOCABULARY.monthly), period == Some(Period::Month)) {
        (false, true) => column.phrase().has(Word::Week),
        (is_monthly, by_month) => is_monthly && !by_month,
    };
    let is_other_unit = column.phrase().has(Word::Year | Word::Teu | Word::Scale);
    if is_other_period || is_other_unit || has(&VOCABULARY.longer_spans) {
        let cause = "must be for one lane and one departure, or period of --group-by, and count \
                     containers; its heading says otherwise";
        column.ask(findings, 0, cause);
    }
}
