//! The rows as open orders for one departure: when it is, which are ready, and how long each may wait.

use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Span, Timestamp, ToSpan};
use rustc_hash::FxHashSet;

use super::calendar::Calendar;
use super::departures::Departures;
use super::diagnostics::{Code, Diagnostic, Findings, listed};
use super::left_behind::{Marks, Rows};
use super::purpose::Timetable;
use super::selection::Selection;
use super::settings::Settings;
use super::table::Table;
use super::windows::{USUAL_INTERVAL_DAYS, Windows, departures_until};

pub(super) struct OpenOrders {
    pub date: Option<Date>,
    /// To the departure after it.
    interval: Span,
    /// For each row of the table.
    may_wait: Vec<u64>,
    pub marks: Marks,
    /// The rows that count, also those that are not ready, have no rates or cannot be read.
    pub all: Vec<usize>,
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
        let all = selection.rows.clone();
        let marks = Marks::read(table, &all, findings);
        let given = settings.every.map(|days| i32::from(days).days()).or(timetable.interval);
        let interval = given.unwrap_or(USUAL_INTERVAL_DAYS.days());
        let ready = |row: usize| departures.date(row).filter(|_| departures.are_dates);
        if let Some(row) = departures.unsettled(&all).filter(|_| departures.are_dates)
            && (windows.are_given() || settings.departure.is_some())
        {
            departures.ask_order(row, findings);
        }
        let date = settings.departure_day().or_else(|| {
            let new_rows = all.iter().copied().filter(|&row| marks.of(row).is_none());
            let next = timetable.next.max(marks.next_departure(interval));
            let dates = Vec::from_iter(new_rows.filter_map(ready));
            infer_date(&dates, (next, interval), windows.column().is_some(), findings)
        });
        let is_early = |row: usize| ready(row).zip(date).is_some_and(|(ready, date)| date < ready);
        selection.leave_out("it is dated after the departure, and stays behind", is_early);

        let mut orders = Self {
            date,
            interval,
            may_wait: vec![0; table.rows.len()],
            marks,
            all,
            rows: Rows::of(table),
        };
        let mut overdue = Vec::new();
        for &row in &selection.rows {
            let own = orders.departures_to_miss(row, [ready(row), windows.latest(row)], settings);
            orders.may_wait[row] = own.unwrap_or(0);
            overdue.extend(own.is_none().then_some(row));
        }
        let early = Vec::from_iter(orders.all.iter().copied().filter(|&row| is_early(row)));
        let is_too_late = |&row: &usize| {
            let last = windows.latest(row).and_then(|latest| orders.last_departure_until(latest));
            last.zip(ready(row)).is_some_and(|(last, ready)| last < ready)
        };
        let too_late = Vec::from_iter(early.iter().copied().filter(is_too_late));
        let divided = parts_of_the_same_orders(table, &early, &selection.rows, settings);
        findings.extend(of_rows(table, &overdue, Code::Overdue, "is overdue, and goes first"));
        findings.extend(of_rows(
            table,
            &too_late,
            Code::Overdue,
            "is not ready for any departure before its latest date",
        ));
        findings.extend(of_rows(
            table,
            &divided,
            Code::LoadingRule,
            "is not ready, and so is not kept together with the rest of its order",
        ));
        findings.extend(of_rows(
            table,
            &orders.marks.given_again(table, &orders.all),
            Code::RepeatedRows,
            "was left behind, and is among the new orders too, so it counts twice",
        ));
        let last_one =
            orders.marks.next_departure(interval).map(|next| next.saturating_sub(interval));
        if let Some((day, last)) = settings.departure_day().zip(last_one)
            && day <= last
        {
            let message = format!(
                "The departure is on {day}, but some of this cargo was left behind on {last}. Is that day still the last run's?"
            );
            findings.add(Diagnostic::warning(Code::Overdue, message).in_setting("departure"));
        }
        if given.is_none() && date.is_some() && windows.are_given() {
            let note = Diagnostic::note(Code::Assumed, "Departures are taken to be a week apart.");
            findings.add(note.in_setting("every"));
        }
        orders
    }

    /// For a row that is `ready` on one day and may leave until the `latest`. Nothing if it is overdue.
    fn departures_to_miss(
        &self,
        row: usize,
        [ready, latest]: [Option<Date>; 2],
        settings: &Settings,
    ) -> Option<u64> {
        let (mark, between) =
            (self.marks.of(row), |from, to| departures_until(from, to, self.interval));
        match (latest.or(mark.and_then(|it| it.until)).zip(self.date), mark, settings.may_wait) {
            (Some((latest, date)), ..) => (date <= latest).then(|| between(date, latest)),
            (None, Some(mark), _) => Some(mark.may_wait),
            (None, None, Some(allowed)) => {
                allowed.checked_sub(ready.zip(self.date).map_or(0, |(from, to)| between(from, to)))
            }
            (None, None, None) => Some(0),
        }
    }

    fn last_departure_until(&self, latest: Date) -> Option<Date> {
        self.date_after(departures_until(self.date?, latest, self.interval))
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

    /// The day of the departure that is so many after this one.
    pub(super) fn date_after(&self, departures: u64) -> Option<Date> {
        self.date?.checked_add(self.interval.checked_mul(departures.try_into().ok()?).ok()?).ok()
    }
}

/// The last of the orders' `dates`, or else the `next` that earlier files lead to. If one `is_needed`, it is today at last.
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
        findings.assume(format!(
            "The departure is taken to be on {next}, one after the last that the files know of."
        ));
        return Some(next);
    }
    let today = is_needed.then(|| TimeZone::UTC.to_datetime(Timestamp::now()).date())?;
    findings.add(
        doubt(format!("The departure is taken to be today, on {today}.")).or_confirm(on(today)),
    );
    Some(today)
}

/// Those of the `rows` that are to be kept together with one of the `others`.
fn parts_of_the_same_orders(
    table: &Table,
    rows: &[usize],
    others: &[usize],
    settings: &Settings,
) -> Vec<usize> {
    let Some(column) = settings.keep_together.as_ref().and_then(|name| table.named(name)) else {
        return Vec::new();
    };
    let orders: FxHashSet<_> = others.iter().map(|&row| column.cell(row).shown()).collect();
    let is_part =
        |&row: &usize| !column.cell(row).is_empty() && orders.contains(&column.cell(row).shown());
    rows.iter().copied().filter(is_part).collect()
}

fn of_rows(table: &Table, rows: &[usize], code: Code, what: &str) -> Option<Diagnostic> {
    let (&first, places) = (rows.first()?, listed(rows.iter().map(|&row| table.row_name(row))));
    let message = format!("The cargo of {} {what}.", places.replace('"', ""));
    Some(Diagnostic::warning(code, message).in_row(table, first).or_accept())
}
