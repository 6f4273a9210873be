//! The rows as open orders for one departure: when it is, which are ready, and how long each may wait.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ToSpan};

use super::calendar::Calendar;
use super::departures::Departures;
use super::diagnostics::{Code, Diagnostic, Findings, rows_in_words};
use super::left_behind::{Marks, Rows};
use super::pieces::Piece;
use super::selection::Selection;
use super::settings::Settings;
use super::table::Table;
use super::windows::{USUAL_INTERVAL_DAYS, Windows, departures_until};

/// What a history says of the next departure.
#[derive(Clone, Copy, Default)]
pub(super) struct Timetable {
    pub next: Option<Date>,
    pub interval: Option<Span>,
}

pub(super) struct OpenOrders {
    pub date: Option<Date>,
    /// To the departure after it.
    pub interval: Span,
    /// For each row of the table.
    may_wait: Vec<u64>,
    marks: Marks,
    /// The rows that are dated after the departure.
    pub not_ready: Vec<usize>,
    pub rows: Rows,
}

impl OpenOrders {
    /// Leaves the rows that are not ready out of the `selection`.
    pub(super) fn read(
        table: &Table,
        (departures, windows): (&Departures<'_>, &Windows<'_>),
        timetable: Timetable,
        selection: &mut Selection,
        settings: &Settings,
        findings: &mut Findings,
    ) -> Self {
        let marks = Marks::read(table, &selection.rows, findings);
        let given = settings.every.map(|days| i32::from(days).days()).or(timetable.interval);
        let interval = given.unwrap_or(USUAL_INTERVAL_DAYS.days());
        let ready = |row: usize| departures.date(row).filter(|_| departures.are_dates);
        if let Some(row) = departures.unsettled(&selection.rows).filter(|_| departures.are_dates)
            && (windows.are_given() || settings.departure.is_some())
        {
            departures.ask_order(row, findings);
        }
        let new_rows = selection.rows.iter().copied().filter(|&row| marks.may_wait(row).is_none());
        let dates = Vec::from_iter(new_rows.filter_map(ready));
        let date = settings.departure_day().or_else(|| {
            infer_date(&dates, (timetable.next, interval), windows.column().is_some(), findings)
        });
        let is_early = |row: usize| ready(row).zip(date).is_some_and(|(ready, date)| date < ready);
        let not_ready: Vec<usize> =
            selection.rows.iter().copied().filter(|&row| is_early(row)).collect();
        selection.leave_out("it is dated after the departure, and stays behind", is_early);

        let (mut may_wait, mut overdue) = (vec![0; table.rows.len()], Vec::new());
        for &row in &selection.rows {
            let missed = || {
                ready(row).zip(date).map_or(0, |(from, to)| departures_until(from, to, interval))
            };
            let own = match (windows.latest(row).zip(date), marks.may_wait(row), settings.may_wait)
            {
                (Some((latest, date)), ..) => {
                    (date <= latest).then(|| departures_until(date, latest, interval))
                }
                (None, Some(marked), _) => Some(marked),
                (None, None, Some(allowed)) => allowed.checked_sub(missed()),
                (None, None, None) => Some(0),
            };
            may_wait[row] = own.unwrap_or(0);
            overdue.extend(own.is_none().then_some(row));
        }
        findings.extend(overdue_warning(table, &overdue));
        if given.is_none() && date.is_some() && windows.are_given() {
            findings.add(
                Diagnostic::note(Code::Assumed, "Departures are taken to be a week apart.")
                    .in_setting("every"),
            );
        }
        Self { date, interval, may_wait, marks, not_ready, rows: Rows::of(table) }
    }

    /// One scenario for all of a lane's `rows`.
    pub(super) fn calendar(&self, rows: &[usize]) -> Calendar {
        Calendar {
            names: vec![self.date.map_or("the next departure".to_owned(), |it| it.to_string())],
            dates: Vec::from_iter(self.date),
            of_row: vec![0; rows.len()],
            in_time_order: true,
            per_year: None,
        }
    }

    pub(super) fn may_wait(&self, row: usize) -> u64 {
        self.may_wait[row]
    }

    pub(super) fn may_any_wait(&self) -> bool {
        self.may_wait.iter().any(|&departures| departures > 0)
    }

    /// Drops those of a row's `pieces` that have left on an earlier departure.
    pub(super) fn keep_open(
        &self,
        table: &Table,
        row: usize,
        pieces: &mut Vec<Piece>,
        findings: &mut Findings,
    ) {
        findings.extend(self.marks.apply(table, row, pieces).err().map(|error| *error));
    }

    /// The day of the departure that is so many after this one.
    pub(super) fn date_after(&self, departures: u64) -> Option<Date> {
        self.date?.checked_add(self.interval.checked_mul(departures.try_into().ok()?).ok()?).ok()
    }
}

/// The last of the orders' `dates`, or else the `next` of the history. If one `is_needed`, it is today at last.
fn infer_date(
    dates: &[Date],
    (next, interval): (Option<Date>, Span),
    is_needed: bool,
    findings: &mut Findings,
) -> Option<Date> {
    let on = |date: Date| move |it: &mut Settings| it.departure = Some(date.to_string());
    let doubt = |message: String| {
        Diagnostic::warning(Code::UnsureDepartures, message).in_setting("departure")
    };
    if let Some((&first, &last)) = dates.iter().min().zip(dates.iter().max()) {
        if departures_until(first, last, interval) > 0 {
            let doubt = doubt(format!(
                "The orders are dated from {first} to {last}, and all are taken to be ready for a departure on {last}."
            ));
            findings
                .add(doubt.or_read(format!("Load for {first}"), on(first)).or_confirm(on(last)));
        }
        return Some(last);
    } else if let Some(next) = next {
        findings
            .assume(format!("The departure is taken to be the one after the history, on {next}."));
        return Some(next);
    }
    let today = is_needed.then(|| TimeZone::UTC.to_datetime(Timestamp::now()).date())?;
    findings.add(
        doubt(format!("The departure is taken to be today, on {today}.")).or_confirm(on(today)),
    );
    Some(today)
}

fn overdue_warning(table: &Table, rows: &[usize]) -> Option<Diagnostic> {
    let (&first, count) = (rows.first()?, rows_in_words(rows.len()));
    let message = format!(
        "Some cargo is overdue, and goes on this departure before any that may wait: {count}, from {} on.",
        table.row_name(first)
    );
    Some(Diagnostic::warning(Code::Overdue, message).in_row(table, first).or_accept())
}
