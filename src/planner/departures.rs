//! When each shipment left: a date, or a label such as a voyage number.

use std::borrow::Cow;

use jiff::civil::Date;
use rustc_hash::FxHashMap;

use super::diagnostics::{Code, Diagnostic, Findings};
use super::selection::Selection;
use super::settings::Settings;
use super::table::{Column, Table};
use crate::sheet::{Cell, DateOrder, Dates, YEARS};

pub(super) struct Departures<'a> {
    table: &'a Table,
    /// Without one, each file or sheet is one departure.
    pub column: Option<Column<'a>>,
    /// For each row, whether or not the column is taken as dates.
    pub readings: Vec<Dates>,
    pub are_dates: bool,
    /// Unknown where neither the cells nor the user say.
    pub day_first: Option<bool>,
    /// The rows are then all for the next departure, and a date only says when one is ready.
    pub are_open_orders: bool,
    from_1904: bool,
}

impl<'a> Departures<'a> {
    /// Whether they are dates, and in which order these are written.
    pub(super) fn infer(
        table: &'a Table,
        (rows, are_open_orders): (&[usize], bool),
        settings: &Settings,
        findings: &mut Findings,
    ) -> Self {
        let from_1904 = table.from_1904 || settings.dates == Some(DateOrder::From1904);
        let Some(column) = table.role("departure") else {
            let readings = vec![Dates::of(&Cell::Empty, false); table.rows.len()];
            return Self {
                table,
                column: None,
                readings,
                are_dates: false,
                day_first: told(settings),
                are_open_orders,
                from_1904,
            };
        };
        let read = |cell: &Cell| read(cell, from_1904);
        // Most cells repeat, so each distinct one is parsed once.
        let mut parsed = FxHashMap::default();
        let parse = |cell: &'a Cell| {
            *parsed.entry(cell.shown()).or_insert_with(|| (Dates::resembles(cell), read(cell)))
        };
        let (resembling, readings): (Vec<bool>, Vec<Dates>) = column.cells().map(parse).unzip();
        let mostly_dates = 2 * rows.iter().filter(|&&row| resembling[row]).count()
            >= rows
                .iter()
                .filter(|&&row| !(are_open_orders && column.cell(row).is_empty()))
                .count();
        let are_dates = needs_dates(settings)
            || settings.dates.map_or(mostly_dates, |order| order != DateOrder::Labels);
        let shown = Dates::settled_by(readings.iter().copied());
        if let Some(day_first) = shown.filter(|_| are_dates && settings.dates.is_none()) {
            findings.guess("Some dates can be read in this order alone.", in_order(day_first));
        }
        Self {
            table,
            column: Some(column),
            readings,
            are_dates,
            day_first: told(settings).or(shown),
            are_open_orders,
            from_1904,
        }
    }

    /// A date of the same table.
    pub(super) fn read(&self, cell: &Cell) -> Dates {
        read(cell, self.from_1904)
    }

    /// Records a fault for each of these rows that has no departure.
    pub(super) fn check(&self, rows: &[usize], settings: &Settings, findings: &mut Findings) {
        let Some(column) = self.column else {
            let cause = "it has no dates, which pooling by period and a first or last day need";
            let error = Diagnostic::error(Code::MissingColumn, cause).about(["departure"]);
            return findings
                .extend(needs_dates(settings).then(|| error.in_setting("shipments_column")));
        };
        for &row in rows {
            let (cell, reading) = (column.cell(row), self.readings[row]);
            let cause = match cell {
                Cell::Empty if self.are_open_orders => continue,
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
                _ if !self.are_dates => continue,
                _ if reading.choose(true).is_some_and(|date| !YEARS.contains(&date.year())) => {
                    "is in no likely year"
                }
                _ if !reading.is_possible() && needs_dates(settings) => {
                    "is not a date, which pooling by period and a first or last day need"
                }
                _ if !reading.is_possible() => "is not a date, unlike the others",
                _ if told(settings).is_some_and(|day_first| {
                    if day_first { reading.0 } else { reading.1 }.is_none()
                }) =>
                {
                    "cannot be read in the order that is set for dates"
                }
                _ => continue,
            };
            column.fault(findings, row, cause);
        }
    }

    /// As it is written.
    pub(super) fn label(&self, row: usize) -> Cow<'a, str> {
        match self.column {
            Some(column) => column.cell(row).shown(),
            None => self.table.part_name(self.table.part_of(row)).into(),
        }
    }

    pub(super) fn date(&self, row: usize) -> Option<Date> {
        self.readings[row].choose(self.day_first.unwrap_or(true))
    }

    /// One of the rows whose date depends on an order that is not known.
    pub(super) fn unsettled(&self, rows: &[usize]) -> Option<usize> {
        let is_unclear = |&row: &usize| {
            self.readings[row].is_possible() && self.readings[row].certain().is_none()
        };
        self.day_first.is_none().then(|| rows.iter().copied().find(is_unclear))?
    }

    pub(super) fn ask_order(&self, row: usize, findings: &mut Findings) {
        let is_asked =
            findings.diagnostics.iter().any(|it| it.setting == Some("dates") && it.row.is_some());
        findings.extend(self.column.filter(|_| !is_asked).map(|column| {
            let error =
                column.error(Code::AmbiguousDate, row, "can be read day first or month first");
            (error.in_setting("dates"))
                .or_read("Read the day first", in_order(true))
                .or_read("Read the month first", in_order(false))
        }));
    }

    /// Leaves out the rows before the first day and after the last.
    pub(super) fn restrict(
        &self,
        selection: &mut Selection,
        settings: &Settings,
        findings: &mut Findings,
    ) {
        let (first, last) = (settings.first_day(), settings.last_day());
        if let Some(row) = first.or(last).and_then(|_| self.unsettled(&selection.rows)) {
            return self.ask_order(row, findings);
        }
        if let Some(first) = first {
            selection.leave_out(&format!("the departure is before {first}"), |row| {
                self.date(row).is_some_and(|date| date < first)
            });
        }
        if let Some(last) = last {
            selection.leave_out(&format!("the departure is after {last}"), |row| {
                self.date(row).is_some_and(|date| date > last)
            });
        }
    }
}

fn read(cell: &Cell, from_1904: bool) -> Dates {
    if from_1904 { Dates::from_1904(cell) } else { Dates::of(cell, true) }
}

fn needs_dates(settings: &Settings) -> bool {
    settings.group_by.is_some() || settings.from.is_some() || settings.to.is_some()
}

/// Whether the day comes first, if the user says.
pub(super) fn told(settings: &Settings) -> Option<bool> {
    match settings.dates? {
        DateOrder::DayFirst => Some(true),
        DateOrder::MonthFirst => Some(false),
        DateOrder::Labels | DateOrder::From1904 => None,
    }
}

pub(super) fn in_order(day_first: bool) -> impl FnOnce(&mut Settings) {
    move |settings| {
        settings.dates = Some(if day_first { DateOrder::DayFirst } else { DateOrder::MonthFirst });
    }
}
