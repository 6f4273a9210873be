//! When each shipment left: a date, or a label such as a voyage number.

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::selection::Selection;
use super::settings::Settings;
use crate::sheet::{Cell, Column, DateOrder, Dates, Findings, Table, Word, YEARS};

/// Dates stand apart if a pause this long, and ten times the usual one, cuts off a few of them.
const LONG_PAUSE_DAYS: i32 = 120;
const FEW: f64 = 0.2;
/// Beyond a pause this long, the smaller part stands apart, however large it is.
const VERY_LONG_PAUSE_DAYS: i32 = 730;

pub(super) struct Departures<'a> {
    pub column: Column<'a>,
    /// For each row, whether or not the column is taken as dates.
    pub readings: Vec<Dates>,
    pub are_dates: bool,
    /// Unknown where neither the cells nor the user say.
    pub day_first: Option<bool>,
}

impl<'a> Departures<'a> {
    pub(super) fn read(
        table: &Table,
        column: Column<'a>,
        rows: &[usize],
        settings: &Settings,
        findings: &mut Findings,
    ) -> Self {
        let from_1904 = table.from_1904 || settings.dates == Some(DateOrder::From1904);
        let read =
            |cell: &Cell| if from_1904 { Dates::from_1904(cell) } else { Dates::of(cell, true) };
        // Most cells repeat, so each distinct one is parsed once.
        let mut parsed = FxHashMap::default();
        let parse = |cell: &'a Cell| {
            *parsed.entry(cell.shown()).or_insert_with(|| (Dates::resembles(cell), read(cell)))
        };
        let (resembling, readings): (Vec<bool>, Vec<Dates>) = column.cells().map(parse).unzip();
        let mostly_dates = 2 * rows.iter().filter(|&&row| resembling[row]).count() >= rows.len();
        let needs_dates = settings.group_by.is_some() || settings.from.or(settings.to).is_some();
        let are_dates =
            needs_dates || settings.dates.map_or(mostly_dates, |order| order != DateOrder::Labels);
        let told = settings
            .dates
            .filter(|order| matches!(order, DateOrder::DayFirst | DateOrder::MonthFirst));
        let told = told.map(|order| order == DateOrder::DayFirst);
        for (row, (cell, reading)) in column.cells().zip(&readings).enumerate() {
            let cause = match cell {
                Cell::Empty | Cell::Fault(_) => {
                    "names no departure; every row needs one, also below a merged cell"
                }
                // "TBA" says nothing, but a ship may be called "Nil Desperandum".
                _ if !reading.is_possible()
                    && cell.is_placeholder()
                    && !cell.phrase().has_unknown =>
                {
                    "names no departure"
                }
                _ if !are_dates => continue,
                _ if reading.choose(true).is_some_and(|date| !YEARS.contains(&date.year())) => {
                    "is in no likely year"
                }
                _ if !reading.is_possible() && needs_dates => {
                    "is not a date, which --group-by, --from and --to need"
                }
                _ if !reading.is_possible() => {
                    "is not a date, unlike the others; --dates labels takes all as they are written"
                }
                _ if told.is_some_and(|day_first| {
                    if day_first { reading.0 } else { reading.1 }.is_none()
                }) =>
                {
                    "cannot be read in the order that --dates gives"
                }
                _ => continue,
            };
            column.fault(findings, row, cause);
        }
        let day_first = told.or(Dates::settled_by(readings.iter().copied()));
        Self { column, readings, are_dates, day_first }
    }

    pub(super) fn date(&self, row: usize) -> Option<Date> {
        self.readings[row].choose(self.day_first.unwrap_or(true))
    }

    /// One of the rows whose date depends on an order that is not known.
    pub(super) fn unsettled(&self, rows: &[usize]) -> Option<usize> {
        let is_unclear = |&row: &usize| {
            self.readings[row].is_possible() && self.readings[row].certain().is_none()
        };
        rows.iter().copied().find(is_unclear).filter(|_| self.day_first.is_none())
    }

    pub(super) fn ask_order(&self, row: usize, findings: &mut Findings) {
        let cause =
            "can be read day first or month first; give --dates day-first or --dates month-first";
        self.column.ask(findings, row, cause);
    }

    /// Applies `--from` and `--to`.
    pub(super) fn restrict(
        &self,
        selection: &mut Selection,
        settings: &Settings,
        findings: &mut Findings,
    ) {
        if let Some(row) =
            settings.from.or(settings.to).and_then(|_| self.unsettled(&selection.rows))
        {
            return self.ask_order(row, findings);
        }
        if let Some(from) = settings.from {
            selection.leave_out(&format!("the departure is before {from}"), |row| {
                self.date(row).is_some_and(|date| date < from)
            });
        }
        if let Some(to) = settings.to {
            selection.leave_out(&format!("the departure is after {to}"), |row| {
                self.date(row).is_some_and(|date| date > to)
            });
        }
    }

    pub(super) fn doubt(
        &self,
        table: &Table,
        rows: &[usize],
        settings: &Settings,
        findings: &mut Findings,
    ) {
        let heading = self.column.heading();
        let mut dated: Vec<(Date, usize)> =
            rows.iter().filter_map(|&row| Some((self.date(row)?, row))).collect();
        dated.sort_unstable();
        if self.are_dates && self.unsettled(rows).is_none() {
            doubt_strays(table, &dated, settings, findings);
        }
        let is_another_event = self.column.phrase().has(Word::Order | Word::Arrival);
        if is_another_event && !self.column.is_named() {
            let flag = self.column.flag_for("departure");
            findings.doubt(format!(
                "There is no date of departure, so {heading:?} stands for it. Confirm it with {flag}; --group-by week pools the days."
            ));
        }
        let differ_within_a_day = |pair: &[(Date, usize)]| {
            pair[0].0 == pair[1].0 && self.column.cell(pair[0].1) != self.column.cell(pair[1].1)
        };
        let could_be_times = !self.are_dates
            && dated.len() == rows.len()
            && dated.windows(2).any(differ_within_a_day);
        if could_be_times && settings.dates.is_none() {
            findings.doubt(format!(
                "Each value in {heading:?} is taken as a departure of its own, but they could be times. --group-by week pools them; --dates labels keeps them apart."
            ));
        }
    }
}

/// A mistyped year adds a departure, and with `--group-by` years of empty periods.
fn doubt_strays(
    table: &Table,
    dated: &[(Date, usize)],
    settings: &Settings,
    findings: &mut Findings,
) {
    let pause = |place: usize| (dated[place].0 - dated[place - 1].0).get_days();
    let mut breaks: Vec<usize> = (1..dated.len()).filter(|&place| pause(place) > 0).collect();
    breaks.sort_by_key(|&place| pause(place));
    let Some(&middle) = breaks.get(breaks.len().saturating_sub(1) / 2) else { return };
    let long = LONG_PAUSE_DAYS.max(10 * pause(middle)).min(VERY_LONG_PAUSE_DAYS);
    for &place in breaks.iter().rev().take(3).filter(|&&place| pause(place) > long) {
        let share = if pause(place) > VERY_LONG_PAUSE_DAYS { 0.5 } else { FEW };
        let few = (share * dated.len() as f64).max(1.0) as usize;
        let (stray, flag, edge) = match (place, dated.len() - place) {
            (_, later) if later <= few && settings.to.is_none() => {
                (dated[place], "--to", dated[place - 1].0)
            }
            (earlier, _) if earlier <= few && settings.from.is_none() => {
                (dated[place - 1], "--from", dated[place].0)
            }
            _ => continue,
        };
        let (date, number, days) = (stray.0, table.rows[stray.1].number, pause(place));
        findings.doubt(format!(
            "The date in row {number}, {date}, lies {days} days from the rest. {flag} {edge} leaves it out, and {flag} {date} confirms it."
        ));
    }
}
