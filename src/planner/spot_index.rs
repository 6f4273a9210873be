//! Spot prices that move with an index from departure to departure.

use jiff::civil::Date;

use super::bad_rows;
use super::departures::{in_order, told};
use super::diagnostics::{Code, Diagnostic, Findings};
use super::draft::Draft;
use super::settings::Settings;
use super::table::{Column, Likely, Table};
use crate::sheet::{Cell, Dates};

/// A level speaks for so many days. That is a little over a month, for an index that is monthly.
const DAYS_OF_A_LEVEL: i32 = 35;
/// Spot rates have not moved by more within a history, so a level beyond this is likelier a slip.
const WIDEST_RATIO: f64 = 20.0;

#[derive(Default)]
pub(super) struct SpotIndex {
    pub table: Option<(Table, Findings)>,
    /// By date.
    levels: Vec<(Date, f64)>,
}

impl SpotIndex {
    /// Its faults and doubts stay with the table.
    pub(super) fn read(table: Option<Table>, settings: &Settings) -> Self {
        let Some(table) = table else { return Self::default() };
        let mut findings = table.findings();
        let columns = table.role("date").zip(table.role("level"));
        let levels = columns.map_or(Vec::new(), |columns| levels(columns, settings, &mut findings));
        let unused: Vec<Column<'_>> =
            table.columns().filter(|it| !findings.uses(it.index) && !it.is_empty()).collect();
        for column in unused {
            let message = format!(
                "The spot index's column {:?} is not used, and one level moves the prices of all lanes.",
                column.name()
            );
            findings.add(column.warning(Code::UnusedFigures, message).or_ignore(column.name()));
        }
        bad_rows::refuse(&table, &Vec::from_iter(0..table.rows.len()), &mut findings);
        Self { table: Some((table, findings)), levels }
    }

    /// Each departure gets the last level before it, over the mean of the lane's departures.
    pub(super) fn apply(&mut self, drafts: &mut [Draft]) {
        let Some((_, findings)) = self.table.as_mut().filter(|_| !self.levels.is_empty()) else {
            return;
        };
        let nearest = |day: &Date| {
            self.levels[self.levels.partition_point(|it| it.0 <= *day).saturating_sub(1)]
        };
        let mut days = drafts.iter().flat_map(|draft| &draft.calendar.dates);
        if drafts.iter().any(|draft| draft.calendar.dates.is_empty()) {
            let cause =
                "a spot index needs departures that are dates, in a known order of day and month";
            return findings.add(Diagnostic::error(Code::AmbiguousDate, cause).in_setting("dates"));
        } else if let Some(day) =
            days.find(|&day| (*day - nearest(day).0).get_days().abs() > DAYS_OF_A_LEVEL)
        {
            let message = format!(
                "The spot index has no level near {day}, so that of {} is taken.",
                nearest(day).0
            );
            findings
                .add(Diagnostic::warning(Code::MissingPrice, message).about(["level"]).or_accept());
        }
        for draft in drafts {
            let levels: Vec<f64> = draft.calendar.dates.iter().map(|day| nearest(day).1).collect();
            let mean = levels.iter().sum::<f64>() / levels.len() as f64;
            draft.spot_factors = levels.iter().map(|level| level / mean).collect();
            draft.of_rates.assume("Spot prices move with the index, and their mean over the departures is that of the rates.");
        }
    }
}

fn levels(
    (dates, levels): (Column<'_>, Column<'_>),
    settings: &Settings,
    findings: &mut Findings,
) -> Vec<(Date, f64)> {
    let readings: Vec<Dates> = dates.cells().map(|cell| Dates::of(cell, true)).collect();
    let day_first = told(settings).or(Dates::settled_by(readings.iter().copied()));
    let numbers = levels.numbers(
        |_: &Cell| false,
        Likely::Larger,
        findings,
        |_, value, unit| {
            Some(value).filter(|&it| it > 0.0 && unit != "%").ok_or("is not a level above 0")
        },
    );
    let (least, mut all) =
        (numbers.iter().flatten().fold(f64::INFINITY, |a, b| a.min(*b)), Vec::new());
    for (row, (reading, level)) in readings.into_iter().zip(numbers).enumerate() {
        match (day_first.map_or(reading.certain(), |it| reading.choose(it)), level) {
            (None, _) if reading.is_possible() => {
                let error =
                    dates.error(Code::AmbiguousDate, row, "can be read day first or month first");
                findings.add(
                    error
                        .or_read("Read the day first", in_order(true))
                        .or_read("Read the month first", in_order(false)),
                );
                return Vec::new();
            }
            (None, _) => dates.fault(findings, row, "is not a date"),
            (Some(day), _) if all.iter().any(|&(earlier, _)| earlier == day) => {
                dates.fault(findings, row, "has a level already")
            }
            (_, Some(level)) if level > WIDEST_RATIO * least => {
                levels.fault(findings, row, "is over twenty times the lowest level")
            }
            (Some(day), level) => all.extend(level.map(|level| (day, level))),
        }
    }
    all.sort_by_key(|&(day, _)| day);
    all
}
