//! How many departures each row may miss.

use jiff::civil::Date;
use jiff::{Span, ToSpan};

use super::calendar::Calendar;
use super::departures::{Departures, in_order};
use super::diagnostics::{Code, Diagnostic, Findings, PlanError};
use super::measure::Measure;
use super::settings::{Period, Settings};
use super::table::{Column, Table};
use crate::sheet::{Cell, Dates, YEARS};

/// Where the dates do not show how often a lane has a departure.
pub(super) const USUAL_INTERVAL_DAYS: i32 = 7;
/// A pause between two departures is long if it has more days than this, and more of the usual intervals.
const LONG_PAUSE_DAYS: i32 = 21;
const STEPS_OF_A_LONG_PAUSE: u64 = 3;

pub(super) struct Windows<'a> {
    departures: &'a Departures<'a>,
    settings: &'a Settings,
    /// The column of the latest dates, and the date of each row that has one.
    latest: Option<(Column<'a>, Vec<Option<Date>>)>,
}

impl<'a> Windows<'a> {
    /// Records a fault for each of the `rows` whose latest date cannot be read.
    pub(super) fn read(
        table: &'a Table,
        departures: &'a Departures<'a>,
        rows: &[usize],
        settings: &'a Settings,
        findings: &mut Findings,
    ) -> Result<Self, PlanError> {
        let Some(name) = &settings.latest else {
            return Ok(Self { departures, settings, latest: None });
        };
        let column = table.named_by("latest", name)?;
        findings.used.push(("latest", column.index));
        let readings: Vec<Dates> = column.cells().map(|cell| departures.read(cell)).collect();
        let day_first = departures.day_first.or(Dates::settled_by(readings.iter().copied()));
        let is_unclear =
            |&&row: &&usize| readings[row].is_possible() && readings[row].certain().is_none();
        if let Some(&row) = rows.iter().find(is_unclear).filter(|_| day_first.is_none()) {
            let error =
                column.error(Code::AmbiguousDate, row, "can be read day first or month first");
            findings.add(
                (error.in_setting("dates"))
                    .or_read("Read the day first", in_order(true))
                    .or_read("Read the month first", in_order(false)),
            );
        }
        let dates = Vec::from_iter(readings.iter().map(|it| it.choose(day_first.unwrap_or(true))));
        for &row in rows {
            match (column.cell(row), dates[row]) {
                (Cell::Empty, _) => {}
                (_, None) => column.fault(findings, row, "is not a date"),
                (_, Some(date)) if !YEARS.contains(&date.year()) => {
                    column.fault(findings, row, "is in no likely year")
                }
                _ => {}
            }
        }
        Ok(Self { departures, settings, latest: Some((column, dates)) })
    }

    pub(super) fn are_given(&self) -> bool {
        self.latest.is_some() || self.settings.may_wait.is_some()
    }

    /// For a unit of the `measure` and a departure, if cargo may wait by the settings or `by_its_marks`.
    pub(super) fn cost(
        &self,
        measure: Measure,
        by_its_marks: bool,
        findings: &mut Findings,
    ) -> Option<f64> {
        let (may_wait, cost) =
            (self.are_given() || by_its_marks, self.settings.wait_cost.unwrap_or(0.0));
        if cost > 0.0 && !measure.is_volume() {
            let cause = "it is a price per m³, and the cargo is not counted by volume";
            findings.add(Diagnostic::error(Code::BadSetting, cause).in_setting("wait_cost"));
        } else if cost > 0.0 && !may_wait {
            let doubt =
                Diagnostic::warning(Code::MayWait, "Waiting has a cost, but no cargo may wait.");
            findings.add(
                doubt
                    .or_read("Let all cargo miss one departure", |it| it.may_wait = Some(1))
                    .or_accept(),
            );
        }
        may_wait.then(|| cost * measure.step())
    }

    pub(super) fn column(&self) -> Option<Column<'a>> {
        self.latest.as_ref().map(|(column, _)| *column)
    }

    pub(super) fn latest(&self, row: usize) -> Option<Date> {
        self.latest.as_ref()?.1[row]
    }

    /// In a history, no row may have had to leave before it was ready.
    pub(super) fn check_history(&self, rows: &[usize], findings: &mut Findings) {
        let Some(column) = self.column() else { return };
        if !self.departures.are_dates {
            let cause = "the latest dates need departures that are dates too";
            return findings.add(Diagnostic::error(Code::BadSetting, cause).in_setting("latest"));
        }
        if let Some(row) = self.departures.unsettled(rows) {
            return self.departures.ask_order(row, findings);
        }
        for &row in rows {
            let dates = self.departures.date(row).zip(self.latest(row));
            if let Some((ready, _)) = dates.filter(|(ready, latest)| latest < ready) {
                column.fault(findings, row, &format!("is before the cargo is ready, on {ready}"));
            }
        }
    }

    /// For each of a lane's `rows`. The departures are taken to go on after the last, as they did before.
    pub(super) fn on_lane(
        &self,
        rows: &[usize],
        calendar: &Calendar,
        [findings, of_lane]: [&mut Findings; 2],
    ) -> Vec<u64> {
        if !self.are_given() {
            return vec![0; rows.len()];
        } else if !calendar.in_time_order
            && let Some(row) = self.departures.unsettled(rows)
        {
            self.departures.ask_order(row, findings);
        }
        let (dates, step) = (&calendar.dates, interval(&calendar.dates, self.settings.group_by));
        of_lane.extend(
            self.settings.may_wait.filter(|&it| it > 0).and_then(|_| long_pause(dates, step)),
        );
        let may_wait = |(&row, &own): (&usize, &usize)| {
            let Some((ready, latest)) =
                self.departures.date(row).zip(self.latest(row)).filter(|_| own < dates.len())
            else {
                return self.settings.may_wait.unwrap_or(0);
            };
            // Cargo that is pooled would leave on the same day of a later period.
            let last = latest.saturating_sub(ready - dates[own]);
            let within = dates[own + 1..].partition_point(|&date| date <= last);
            within as u64 + departures_until(dates[dates.len() - 1], last, step)
        };
        rows.iter().zip(&calendar.of_row).map(may_wait).collect()
    }
}

/// A departure that is missed is meant to be about a `step`.
fn long_pause(dates: &[Date], step: Span) -> Option<Diagnostic> {
    let is_long = |pair: &&[Date]| {
        (pair[1] - pair[0]).get_days() > LONG_PAUSE_DAYS
            && departures_until(pair[0], pair[1], step) > STEPS_OF_A_LONG_PAUSE
    };
    let [from, to] = dates.windows(2).find(is_long)? else { return None };
    let message = format!(
        "There is no departure between {from} and {to}, and cargo may wait for all that time."
    );
    let doubt = Diagnostic::warning(Code::MayWait, message).about(["pause"]);
    Some(
        doubt
            .or_read("Count each week as a departure", |it| it.group_by = Some(Period::Week))
            .or_accept(),
    )
}

/// The usual time from one of these departures to the next.
pub(super) fn interval(dates: &[Date], period: Option<Period>) -> Span {
    let mut days = Vec::from_iter(dates.windows(2).map(|pair| (pair[1] - pair[0]).get_days()));
    days.sort_unstable();
    match period {
        Some(Period::Month) => 1.month(),
        Some(Period::Week) => 1.week(),
        None => days.get(days.len() / 2).unwrap_or(&USUAL_INTERVAL_DAYS).days(),
    }
}

/// How many departures follow the one on `first`, up to the day `last`.
pub(super) fn departures_until(first: Date, last: Date, step: Span) -> u64 {
    first.series(step).skip(1).take_while(|&date| date <= last).count() as u64
}
