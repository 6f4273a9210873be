//! Departures that are not what they are taken for, and rates of other times.

use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Shipments;
use crate::planner::departures::in_order;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::settings::{Period, Settings};
use crate::planner::table::Column;
use crate::sheet::{DateOrder, Dates, SAMPLE, Word, token_keys};

/// Dates stand apart if a pause this long, and so many times the usual one, cuts off a few of them.
const LONG_PAUSE_DAYS: i32 = 120;
const TIMES_THE_USUAL_PAUSE: i32 = 10;
const FEW: f64 = 0.2;
/// Beyond a pause this long, the smaller part stands apart, however large it is.
const VERY_LONG_PAUSE_DAYS: i32 = 730;
/// A spot rate may expire months before the contract's, but not more than a year.
const MOST_DAYS_APART: i32 = 366;
/// Names that share this much of their spelling may be one.
const NEAR_SPELLING: f64 = 0.75;

pub(super) fn doubts(shipments: &Shipments<'_>) -> Vec<Diagnostic> {
    let Shipments { context, departures, .. } = shipments;
    let Some(column) = departures.column else { return Vec::new() };
    let mut dated: Vec<(Date, usize)> =
        context.rows.iter().filter_map(|&row| Some((departures.date(row)?, row))).collect();
    dated.sort_unstable();
    let mut doubts = Vec::new();
    if departures.are_dates && departures.unsettled(context.rows).is_none() {
        doubts.extend(strays(column, &dated, context.settings));
        doubts.extend(other_pattern(column, shipments));
    } else if !departures.are_dates && context.settings.dates.is_none() {
        doubts.extend(labels(column, &dated, shipments));
    }
    doubts
}

/// Each label is taken as a departure of its own, which is a doubt if one is unlike the rest, or two
/// are nearly the same.
fn labels(
    column: Column<'_>,
    dated: &[(Date, usize)],
    shipments: &Shipments<'_>,
) -> Vec<Diagnostic> {
    let rows = shipments.context.rows;
    let doubt = |row: usize, reason: &str| {
        let (name, cell) = (column.name(), column.cell(row));
        let message = format!(
            "In {name:?}, {} is taken as a departure of its own, but {reason}.",
            cell.quoted()
        );
        column.warning(Code::UnsureDepartures, message).in_row(column.table, row)
    };
    let has_digits = |row: &usize| column.cell(*row).shown().contains(char::is_numeric);
    let stray = rows.iter().find(|row| !has_digits(row)).filter(|_| rows.iter().any(has_digits));
    let stray = stray.map(|&row| {
        let doubt = doubt(row, "the others have numbers").about([column.cell(row)]);
        doubt.or_read("Leave it out", column.without([column.cell(row).shown()]))
    });
    let respelled = spelled_alike(shipments).map(|(first, row)| {
        doubt(row, &format!("may be {}", column.cell(first).quoted()))
            .about([column.cell(row).quoted()])
    });
    let differ_within_a_day = |pair: &&[(Date, usize)]| {
        pair[0].0 == pair[1].0 && column.cell(pair[0].1) != column.cell(pair[1].1)
    };
    let timed = dated.windows(2).find(differ_within_a_day).filter(|_| dated.len() == rows.len());
    let timed = timed.map(|pair| {
        let doubt = doubt(pair[1].1, "the values could be times").about(["times"]);
        doubt.or_read("Pool them by week", |it| it.group_by = Some(Period::Week))
    });
    let confirmed = |doubt: Diagnostic| doubt.or_confirm(|it| it.dates = Some(DateOrder::Labels));
    [stray, respelled, timed].into_iter().flatten().map(confirmed).collect()
}

/// "2/18/25" shows that the month comes first, but only in dates that are written as it is, and not in
/// "03.02.2025". A spreadsheet leaves such a mixture when it converts just the dates that it can.
fn other_pattern(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Diagnostic> {
    let Shipments { context, departures, .. } = shipments;
    let pattern = |row: usize| {
        let text = column.cell(row).shown();
        let has_full_year = text.split(|c: char| !c.is_numeric()).any(|digits| digits.len() == 4);
        (text.chars().find(|c| !c.is_alphanumeric()), has_full_year)
    };
    let readings = |row: usize| departures.readings[row];
    let is_telling = |&row: &usize| readings(row).0.is_some() != readings(row).1.is_some();
    let is_unclear = |row: usize| readings(row).is_possible() && readings(row).certain().is_none();
    let settled: FxHashSet<_> =
        (0..column.table.rows.len()).filter(is_telling).map(pattern).collect();
    let rows = if context.settings.dates.is_some() { &[] } else { context.rows };
    let &row = rows.iter().find(|&&row| is_unclear(row) && !settled.contains(&pattern(row)))?;
    let (cell, date) = (column.cell(row).quoted(), departures.date(row)?);
    let message =
        format!("{cell} is read as {date}, going by dates that are written in another way.");
    let doubt = column.warning(Code::AmbiguousDate, message).in_row(column.table, row);
    Some(doubt.or_confirm(in_order(departures.day_first?)))
}

/// The rows of two labels with the same numbers and nearly the same letters, as "Aurora V.021W" and
/// "Aurora 21W" have.
fn spelled_alike(shipments: &Shipments<'_>) -> Option<(usize, usize)> {
    let (rows, departures) = (shipments.context.rows, shipments.departures);
    let mut labels = FxHashSet::default();
    let mut with_numbers: FxHashMap<Vec<u64>, Vec<(String, usize)>> = FxHashMap::default();
    for &row in rows
        .iter()
        .filter(|&&row| labels.insert(departures.label(row).to_lowercase().replace(' ', "")))
    {
        let tokens = token_keys(&departures.label(row));
        let letters: String =
            tokens.iter().filter(|it| it.parse::<u64>().is_err()).cloned().collect();
        let alike = with_numbers
            .entry(tokens.iter().filter_map(|it| it.parse().ok()).collect())
            .or_default();
        let is_near = |(other, _): &&(String, usize)| {
            strsim::normalized_levenshtein(other, &letters) >= NEAR_SPELLING
        };
        if let Some(&(_, first)) = alike.iter().take(SAMPLE).find(is_near) {
            return Some((first, row));
        }
        alike.push((letters, row));
    }
    None
}

/// A mistyped year adds a departure and, with pooling, years of empty periods.
fn strays(column: Column<'_>, dated: &[(Date, usize)], settings: &Settings) -> Vec<Diagnostic> {
    const LONGEST_PAUSES_LOOKED_AT: usize = 3;
    let pause = |place: usize| (dated[place].0 - dated[place - 1].0).get_days();
    let mut breaks: Vec<usize> = (1..dated.len()).filter(|&place| pause(place) > 0).collect();
    breaks.sort_by_key(|&place| pause(place));
    let usual = breaks.get(breaks.len().saturating_sub(1) / 2).map_or(0, |&middle| pause(middle));
    let long = LONG_PAUSE_DAYS.max(TIMES_THE_USUAL_PAUSE * usual).min(VERY_LONG_PAUSE_DAYS);
    let doubt = |&place: &usize| {
        let share = if pause(place) > VERY_LONG_PAUSE_DAYS { 0.5 } else { FEW };
        let few = (share * dated.len() as f64).max(1.0) as usize;
        let is_late = dated.len() - place <= few && settings.to.is_none();
        let (stray, edge, end) = match is_late {
            true => (dated[place], dated[place - 1].0, dated[dated.len() - 1].0),
            false if place <= few && settings.from.is_none() => {
                (dated[place - 1], dated[place].0, dated[0].0)
            }
            false => return None,
        };
        let end_at = |day: Date| {
            move |it: &mut Settings| {
                *(if is_late { &mut it.to } else { &mut it.from }) = Some(day.to_string())
            }
        };
        let (date, row, days) = (stray.0, column.table.row_name(stray.1), pause(place));
        let message = format!("The date in {row}, {date}, lies {days} days from the rest.");
        let doubt =
            column.warning(Code::Outlier, message).in_row(column.table, stray.1).about([date]);
        Some(doubt.or_read("Leave it out", end_at(edge)).or_confirm(end_at(end)))
    };
    let longest = breaks.iter().rev().take(LONGEST_PAUSES_LOOKED_AT);
    longest.filter(|&&place| pause(place) > long).filter_map(doubt).collect()
}

/// Rates whose dates lie far apart, of which one ends before another begins, or of which only some
/// last until the `last_departure`.
pub(super) fn validity(
    column: Column<'_>,
    rows: &[usize],
    last_departure: Option<Date>,
) -> Option<Diagnostic> {
    let dates_in = |column: Column<'_>| -> Vec<(Date, usize)> {
        let order =
            Dates::settled_by(column.cells().map(|cell| Dates::of(cell, false))).unwrap_or(true);
        let dated = |&row: &usize| Some((Dates::of(column.cell(row), false).choose(order)?, row));
        rows.iter()
            .filter(|_| column.phrase().has(Word::Valid | Word::Date))
            .filter_map(dated)
            .collect()
    };
    let dates = dates_in(column);
    let (&(first, row), &(last, _)) = dates.iter().min().zip(dates.iter().max())?;
    let starts = column.index.checked_sub(1).map(|index| column.table.column(index));
    let starts = starts
        .filter(|it| it.phrase().has(Word::Valid | Word::Origin))
        .map(dates_in)
        .unwrap_or_default();
    let ends_before_a_start = starts.iter().any(|&(start, _)| start > first);
    let is_far = column.phrase().has(Word::Valid) && (last - first).get_days() > MOST_DAYS_APART;
    let changes_within = last_departure.is_some_and(|day| first < day && day <= last)
        && column.phrase().has(Word::Valid);
    let message =
        format!("All rates are used, though {:?} runs from {first} to {last}.", column.name());
    let doubt = column.warning(Code::Conditional, message).about([first]);
    (is_far || changes_within || ends_before_a_start && first < last)
        .then(|| doubt.or_read("Leave out the oldest", column.without([column.cell(row).shown()])))
}
