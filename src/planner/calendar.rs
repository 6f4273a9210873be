//! Which scenario each shipment belongs to.

use std::collections::{BTreeSet, HashMap};

use jiff::ToSpan;
use jiff::civil::Date;

use super::departures::Departures;
use super::diagnostics::{Code, Diagnostic, Findings};
use super::selection::Selection;
use super::settings::{FilteredPeriods, Period, Settings};
use super::table::Table;
use crate::sheet::Word;

const DAYS_IN_A_YEAR: f64 = 365.25;

/// The departures or periods of one lane.
#[derive(Default)]
pub(super) struct Calendar {
    pub names: Vec<String>,
    /// The first day of each, unless they are labels or their dates are unclear.
    pub dates: Vec<Date>,
    /// The scenario of each of the lane's rows.
    pub of_row: Vec<usize>,
    pub in_time_order: bool,
    pub per_year: Option<f64>,
}

/// Periods, and the first and last day that they must cover. All lanes share them, so that their
/// costs per period can be added.
pub(super) struct Pooling {
    period: Period,
    span: (Date, Date),
    /// The first days of the periods that are no part of the history.
    skipped: BTreeSet<Date>,
}

impl Pooling {
    pub(super) fn infer(
        table: &Table,
        departures: &Departures<'_>,
        selection: &Selection,
        settings: &Settings,
        findings: &mut Findings,
    ) -> Option<Self> {
        let dates = |rows: &[usize]| -> BTreeSet<Date> {
            rows.iter().filter_map(|&row| departures.date(row)).collect()
        };
        let (period, kept) = (settings.group_by?, dates(&selection.rows));
        let span = (*kept.first()?, *kept.last()?);
        let pooling = Self { period, span, skipped: BTreeSet::new() };
        let periods = |dates: BTreeSet<Date>| -> BTreeSet<Date> {
            dates.range(span.0..=span.1).map(|&date| pooling.start(date)).collect()
        };
        let (kept, mut emptied) = (periods(kept), BTreeSet::new());
        for (index, rows) in &selection.filtered {
            let (column, touched) = (table.column(*index), periods(dates(rows)));
            let count = touched.difference(&kept).count();
            emptied.extend(touched.difference(&kept));
            // A week without sea cargo, or without cargo for one port, is really empty.
            let is_about_cargo = column.phrase().has(Word::Status | Word::Mode | Word::Port);
            let selects_periods = count > 0 && 2 * count >= touched.len() && !is_about_cargo;
            if selects_periods && settings.filtered_periods.is_none() {
                let message = format!(
                    "The filter on {:?} leaves {count} periods without cargo, and they are booked for as empty.",
                    column.name()
                );
                let set = |how| move |it: &mut Settings| it.filtered_periods = Some(how);
                let doubt = column.warning(Code::EmptyPeriods, message).with_all_readings();
                findings.add(
                    doubt
                        .or_read("Leave those periods out", set(FilteredPeriods::Skip))
                        .or_confirm(set(FilteredPeriods::Empty)),
                );
            }
        }
        emptied.retain(|_| settings.filtered_periods == Some(FilteredPeriods::Skip));
        findings.tally("Periods that the filters empty, and that are left out", emptied.len());
        Some(Self { skipped: emptied, ..pooling })
    }

    /// The first day of each period, skipped or not.
    fn starts(&self) -> impl Iterator<Item = Date> {
        let step = if self.period == Period::Week { 1.week() } else { 1.month() };
        self.start(self.span.0).series(step).take_while(|&date| date <= self.span.1)
    }

    fn start(&self, date: Date) -> Date {
        match self.period {
            Period::Week => date.saturating_sub(date.weekday().to_monday_zero_offset().days()),
            Period::Month => date.first_of_month(),
        }
    }
}

impl Calendar {
    pub(super) fn new(
        departures: &Departures<'_>,
        rows: &[usize],
        pooling: Option<&Pooling>,
        findings: &mut Findings,
    ) -> Self {
        if !departures.are_dates {
            return Self::by_label(departures, rows, findings);
        }
        let arrange = |day_first| {
            let dates: Vec<Date> =
                rows.iter().filter_map(|&row| departures.readings[row].choose(day_first)).collect();
            Self::by_date(&dates, pooling)
        };
        let Some(unsettled) = departures.unsettled(rows) else {
            return arrange(departures.day_first.unwrap_or(true));
        };
        let (mut calendar, mirrored) = (arrange(true), arrange(false));
        let pairings = calendar.of_row.iter().zip(&mirrored.of_row).collect::<BTreeSet<_>>().len();
        if pooling.is_some() || pairings != calendar.names.len() || pairings != mirrored.names.len()
        {
            departures.ask_order(unsettled, findings);
            return calendar;
        }
        // The departures are the same either way, so they keep the names that they were given.
        for (&row, &scenario) in rows.iter().zip(&calendar.of_row) {
            calendar.names[scenario] = departures.label(row).into_owned();
        }
        (calendar.per_year, calendar.dates) = (None, Vec::new());
        calendar.in_time_order = calendar.of_row == mirrored.of_row;
        if !calendar.in_time_order {
            let message = "The dates can be read day first or month first. The booking is the same either way, but the test on later departures needs their order.";
            findings.add(Diagnostic::note(Code::AmbiguousDate, message).in_setting("dates"));
        }
        calendar
    }

    /// Numbers in their own order, and other labels in that of the file.
    fn by_label(departures: &Departures<'_>, rows: &[usize], findings: &mut Findings) -> Self {
        let labels: Vec<String> =
            rows.iter().map(|&row| departures.label(row).into_owned()).collect();
        let mut order: Vec<usize> = (0..labels.len()).collect();
        match labels.iter().map(|label| label.parse::<u64>().ok()).collect::<Option<Vec<_>>>() {
            Some(numbers) => order.sort_by_key(|&place| numbers[place]),
            None if departures.column.is_none() => {}
            None => findings
                .assume("Departures are labels, taken to be in time order as they first appear."),
        }
        let mut calendar =
            Self { of_row: vec![0; labels.len()], in_time_order: true, ..Self::default() };
        let mut scenarios = HashMap::new();
        for place in order {
            let key = labels[place].to_lowercase().split_whitespace().collect::<String>();
            calendar.of_row[place] = *scenarios.entry(key).or_insert_with(|| {
                calendar.names.push(labels[place].clone());
                calendar.names.len() - 1
            });
        }
        calendar
    }

    /// A scenario for each date, or for each period, empty ones too.
    fn by_date(dates: &[Date], pooling: Option<&Pooling>) -> Self {
        let starts: Vec<Date> = match pooling {
            None => dates.iter().copied().collect::<BTreeSet<_>>().into_iter().collect(),
            Some(pooling) => pooling.starts().filter(|it| !pooling.skipped.contains(it)).collect(),
        };
        let days = starts
            .first()
            .zip(starts.last())
            .map_or(0, |(&first, &last)| (last - first).get_days());
        let (format, per_year) = match pooling.map(|pooling| pooling.period) {
            None => (
                "%Y-%m-%d",
                (days > 0).then(|| DAYS_IN_A_YEAR * (starts.len() - 1) as f64 / f64::from(days)),
            ),
            Some(Period::Week) => ("%G-W%V", Some(DAYS_IN_A_YEAR / 7.0)),
            Some(Period::Month) => ("%Y-%m", Some(12.0)),
        };
        let share = pooling.map_or(1.0, |it| starts.len() as f64 / it.starts().count() as f64);
        let scenario =
            |&date: &Date| starts.partition_point(|&start| start <= date).saturating_sub(1);
        Self {
            names: starts.iter().map(|date| date.strftime(format).to_string()).collect(),
            of_row: dates.iter().map(scenario).collect(),
            in_time_order: true,
            per_year: per_year.map(|count| count * share),
            dates: starts,
        }
    }
}
