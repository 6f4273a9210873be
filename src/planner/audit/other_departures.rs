//! An unused column of days or ships that disagrees with the departures.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::Shipments;
use super::suspicion::Suspicion;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::measure::median;
use crate::planner::table::Column;
use crate::sheet::{Dates, Holds, Word, Words};

/// The two columns are compared on so many rows of each lane.
const ROWS_OF_A_LANE: usize = 200;
/// A ship that leaves twice within so many days has likely left once.
const LONGEST_CALL_DAYS: i32 = 3;
/// Voyages differ by weeks. A row whose two dates lie so much further apart than usual has a wrong year.
const NEARLY_A_YEAR_DAYS: f64 = 300.0;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    /// Another day of leaving, such as the actual one.
    Day,
    Voyage,
    /// A ship, or a day under a heading that is not known. Either may span several departures.
    Ship,
}

/// When a row left, by one of the two columns.
#[derive(Clone, PartialEq, Eq, Hash)]
enum When {
    On(Date),
    Named(String),
}

pub(super) fn regrouped(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Suspicion> {
    let used = shipments.departures.column.filter(|it| !it.is_given())?;
    let kind = kind(column, used, shipments)?;
    // A day that only some rows have replaces theirs.
    let corrects =
        kind == Kind::Day && shipments.context.sample().any(|row| column.cell(row).is_empty());
    let differs_on = |rows: &[usize]| {
        let rows = rows.iter().take(ROWS_OF_A_LANE).filter(|&&row| !column.cell(row).is_empty());
        let pairs: Vec<(When, When)> =
            rows.map(|&row| (when(used, row), when(column, row))).collect();
        let is_one_departure = |a: &When, b: &When| match (a, b) {
            (When::On(a), When::On(b)) if kind == Kind::Ship => {
                (*a - *b).get_days().abs() <= LONGEST_CALL_DAYS
            }
            _ => kind != Kind::Ship,
        };
        corrects && pairs.iter().any(|(used, own)| used != own)
            || has_two(pairs.iter().map(|(used, own)| (used, own)), |_, _| true)
            || has_two(pairs.iter().map(|(used, own)| (own, used)), is_one_departure)
    };
    shipments.routes.iter().find(|route| differs_on(&route.rows))?;
    Some(Suspicion {
        code: Code::UnsureDepartures,
        reason: format!("puts other rows together than {:?} does", used.name()),
        roles: vec!["departure"],
        // No setting tries both columns together.
        has_all_readings: kind == Kind::Day && !corrects,
    })
}

/// A mistyped year that falls within the history shows only against the day of arrival.
pub(super) fn other_year(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Diagnostic> {
    let Shipments { context, departures, .. } = shipments;
    let is_arrival = column.phrase().has(Word::Arrival) && column.holds(Holds::Dates);
    let used = departures.column.filter(|_| is_arrival && departures.are_dates)?;
    let days_under_way = |row: usize| {
        let arrival = Dates::of(column.cell(row), false).certain()?;
        Some(f64::from((arrival - departures.readings[row].certain()?).get_days()))
    };
    let usual = median(context.sample().filter_map(days_under_way))?;
    let is_odd = |&row: &usize| {
        days_under_way(row).is_some_and(|it| (it - usual).abs() > NEARLY_A_YEAR_DAYS)
    };
    let row = context.sample().find(is_odd)?;
    let message = format!(
        "In {}, {:?} and {:?} lie about a year further apart than in the other rows.",
        column.table.row_name(row),
        used.name(),
        column.name()
    );
    Some(column.warning(Code::Outlier, message).in_row(column.table, row))
}

fn kind(column: Column<'_>, used: Column<'_>, shipments: &Shipments<'_>) -> Option<Kind> {
    use Word::*;
    let (heading, used) = (column.phrase(), used.phrase());
    // Cargo leaves a factory on other days than its ship does.
    let is_as_near = heading.has(Departure) || heading.has(Ship) && !used.has(Departure | Voyage);
    let is_a_day = is_as_near && !heading.has(Planned | Order | Arrival) && !used.has(Actual);
    let names_a_ship = heading.has(Sea | Voyage)
        && heading.words.without(Words::INCIDENTAL | Sea | Voyage | Name | Number).is_empty()
        && (!heading.has_unknown || column.holds(Holds::Text));
    match () {
        _ if is_a_day && column.holds(Holds::Dates) => Some(Kind::Day),
        _ if shipments.context.settings.group_by.is_some() => None,
        _ if names_a_ship => Some(if heading.has(Voyage) { Kind::Voyage } else { Kind::Ship }),
        _ if shipments.departures.are_dates || !heading.words.is_empty() => None,
        _ => column.holds(Holds::Dates).then_some(Kind::Ship),
    }
}

fn when(column: Column<'_>, row: usize) -> When {
    let cell = column.cell(row);
    Dates::of(cell, false).choose(true).map_or_else(|| When::Named(cell.to_string()), When::On)
}

/// Whether some key has two different values for which `counts` holds.
fn has_two<'a>(
    mut pairs: impl Iterator<Item = (&'a When, &'a When)>,
    counts: impl Fn(&When, &When) -> bool,
) -> bool {
    let mut first_of = FxHashMap::default();
    pairs.any(|(key, value)| {
        let first = *first_of.entry(key).or_insert(value);
        first != value && counts(first, value)
    })
}
