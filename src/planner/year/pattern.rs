//! A clear season or trend in the history, which one booking for the whole year would miss.

use std::collections::BTreeMap;

use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::history::Lane;
use crate::planner::settings::Percent;

/// A shorter history cannot show which part of a year is the busy one.
const LEAST_DAYS: i32 = 330;
const MONTHS_OF_A_PEAK: std::ops::RangeInclusive<i8> = 2..=6;
/// In standard errors. Sixty peaks are tried, so a few of those are chance.
const LEAST_SIGNIFICANCE: f64 = 5.0;
/// A smaller difference seldom changes a booking.
const LEAST_CHANGE: f64 = 0.15;
const DAYS_IN_A_YEAR: f64 = 365.0;

/// The cargo of each week, as a line over some figure of its date.
struct Line {
    at_0: f64,
    slope: f64,
    /// The share of the variance that it explains.
    explained: f64,
}

/// By all the `lanes` together. The best peak counts, or the trend if that fits better.
pub(super) fn doubt<'a>(lanes: impl Iterator<Item = &'a Lane>) -> Option<Diagnostic> {
    let weeks = volume_by_week(lanes);
    let (first, last) = (weeks.first()?.0, weeks.last()?.0);
    let (days, mean) =
        ((last - first).get_days(), weeks.iter().map(|it| it.1).sum::<f64>() / weeks.len() as f64);
    let trend = Line::through(&weeks, |day| (day - first).get_days().into());
    let windows = (1..=12).flat_map(|start| MONTHS_OF_A_PEAK.map(move |months| (start, months)));
    let peaks = windows.map(|(start, months)| {
        let is_in_peak = |day: Date| (day.month() - start).rem_euclid(12) < months;
        (Line::through(&weeks, |day| is_in_peak(day).into()), start, months)
    });
    let (peak, start, months) = peaks
        .filter(|it| it.0.slope > 0.0)
        .max_by(|a, b| a.0.explained.total_cmp(&b.0.explained))?;
    let explained = peak.explained.max(trend.explained);
    let is_clear =
        explained * (weeks.len() as f64 - 2.0) >= LEAST_SIGNIFICANCE.powi(2) * (1.0 - explained);
    if days < LEAST_DAYS || !is_clear {
        None
    } else if peak.explained >= trend.explained {
        (peak.slope >= LEAST_CHANGE * peak.at_0)
            .then(|| peak_doubt(start, months, peak.slope / mean))
    } else {
        let growth =
            (trend.at_0 + trend.slope * (f64::from(days) + DAYS_IN_A_YEAR / 2.0)) / mean - 1.0;
        (growth.abs() >= LEAST_CHANGE).then(|| trend_doubt(growth))
    }
}

/// Each under its first departure.
fn volume_by_week<'a>(lanes: impl Iterator<Item = &'a Lane>) -> Vec<(Date, f64)> {
    let mut weeks = BTreeMap::new();
    for (&day, scenario) in
        lanes.flat_map(|lane| lane.history.dates.iter().zip(lane.case.instance.scenarios()))
    {
        let (first, volume) = weeks
            .entry((day.iso_week_date().year(), day.iso_week_date().week()))
            .or_insert((day, 0.0));
        (*first, *volume) = (day.min(*first), *volume + scenario.total_volume());
    }
    weeks.into_values().collect()
}

impl Line {
    /// By least squares.
    fn through(weeks: &[(Date, f64)], figure: impl Fn(Date) -> f64) -> Self {
        let mean = |of: &dyn Fn(f64, f64) -> f64| {
            weeks.iter().map(|&(day, y)| of(figure(day), y)).sum::<f64>() / weeks.len() as f64
        };
        let (mean_x, mean_y) = (mean(&|x, _| x), mean(&|_, y| y));
        let (of_x, of_y) = (mean(&|x, _| (x - mean_x).powi(2)), mean(&|_, y| (y - mean_y).powi(2)));
        let slope = if of_x > 0.0 { mean(&|x, y| (x - mean_x) * (y - mean_y)) / of_x } else { 0.0 };
        let explained = if of_y > 0.0 { slope * slope * of_x / of_y } else { 0.0 };
        Self { at_0: mean_y - slope * mean_x, slope, explained }
    }
}

/// `rise` is a share of the mean week.
fn peak_doubt(start: i8, months: i8, rise: f64) -> Diagnostic {
    // Its February has 29 days.
    let first = date(if start + months > 13 { 2023 } else { 2024 }, start, 1);
    let last = first.saturating_add(months.months()).saturating_sub(1.day());
    let message = format!(
        "From {} to {}, there is more cargo than at other times, by {:.0}% of a mean week's, but the booking is the same all year.",
        first.strftime("%B"),
        last.strftime("%B"),
        100.0 * rise
    );
    let season = format!("Peak={}..{}", first.strftime("%m-%d"), last.strftime("%m-%d"));
    Diagnostic::warning(Code::SeasonOrTrend, message)
        .or_read("Book that season on its own", |it| it.season.push(season))
        .or_accept()
}

fn trend_doubt(growth: f64) -> Diagnostic {
    let (percent, change) = ((100.0 * growth).round(), if growth > 0.0 { "more" } else { "less" });
    let message = format!(
        "The cargo has a trend. If that goes on, next year has {}% {change} than the history, for which the booking is made.",
        percent.abs()
    );
    let doubt = Diagnostic::warning(Code::SeasonOrTrend, message);
    doubt.or_read("Book for that", |it| it.growth = Some(Percent::new(percent))).or_accept()
}
