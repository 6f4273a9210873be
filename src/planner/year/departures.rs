//! How often a year has the departures of each lane and season, from a history of any length.

use jiff::ToSpan;
use jiff::civil::Date;

use super::seasons::Season;
use crate::planner::days::Days;
use crate::planner::diagnostics::{Code, Diagnostic, PlanError};
use crate::planner::history::Lane;
use crate::planner::settings::{Period, Settings};

/// A year of contracts has 52 weeks.
const DAYS_IN_A_YEAR: i32 = 364;
const DAYS_IN_A_LEAP_YEAR: i32 = 366;
/// Twelve months by their first days are as few.
const WEEKS_OF_NEARLY_A_YEAR: i32 = 48;
/// A lane starts late if its first cargo comes so many days after the history's, and later than it ever pauses.
const DAYS_OF_A_LATE_START: i32 = 56;
/// A pause is long if it lasts so many days, and so many of the lane's usual intervals.
const DAYS_OF_A_LONG_PAUSE: i32 = 42;
const INTERVALS_OF_A_LONG_PAUSE: i32 = 4;
/// Departures are counted to two decimals.
const STEPS: f64 = 100.0;

/// The first and the last departure of all lanes.
pub(super) struct Span {
    first: Date,
    last: Date,
}

pub(super) struct SeasonOfLane {
    pub name: String,
    /// Those of the lane's that are in it.
    pub scenarios: Vec<usize>,
    pub departures: f64,
}

impl Span {
    pub(super) fn of(lanes: &[Lane]) -> Result<Self, PlanError> {
        let dates = || lanes.iter().flat_map(|lane| &lane.history.dates).copied();
        let are_dated = lanes.iter().all(|lane| !lane.history.dates.is_empty());
        let (first, last) = dates().min().zip(dates().max()).filter(|_| are_dated).ok_or_else(|| {
            let cause = "the cost of a year needs departures that are dates, in a known order of day and month";
            Diagnostic::error(Code::AmbiguousDate, cause).in_setting("dates")
        })?;
        Ok(Self { first, last })
    }

    /// Of a late start and of a long pause.
    pub(super) fn doubts(&self, lane: &Lane, settings: &Settings) -> Vec<Diagnostic> {
        let late_start = self.late_start(lane).filter(|_| !settings.seasonal_lanes);
        let of_pause = self.long_pause(lane).map(|days| pauses(lane, days));
        late_start.map(|day| starts_late(lane, day)).into_iter().chain(of_pause).collect()
    }

    /// The seasons in which the `lane` has departures, while its rates hold.
    pub(super) fn divide(
        &self,
        lane: &Lane,
        seasons: &[Season],
        settings: &Settings,
        doubts: &mut Vec<Diagnostic>,
    ) -> Vec<SeasonOfLane> {
        let (dates, late_start) = (&lane.history.dates, self.late_start(lane));
        let start = match late_start {
            Some(_) if settings.seasonal_lanes => self.first,
            Some(day) => day,
            None => dates[0],
        };
        let (end, mut own) = (self.end(lane, start), Vec::new());
        for Season { name, days } in seasons.iter().map(|it| it.within(lane.history.days_of_rates))
        {
            let scenarios =
                (0..dates.len()).filter(|&it| dates[it] >= start && days.has(dates[it]));
            let scenarios: Vec<usize> = scenarios.collect();
            match years_between(start, end, settings.group_by, days) {
                Some(years) if years > 0.0 && !scenarios.is_empty() => {
                    let departures =
                        (STEPS * scenarios.len() as f64 / years).round().max(1.0) / STEPS;
                    own.push(SeasonOfLane { name, scenarios, departures });
                }
                Some(0.0) => doubts.push(lacks_a_season(lane, &name)),
                _ => {}
            }
        }
        own
    }

    /// Unless the history is a year or more.
    pub(super) fn note(&self) -> Option<Diagnostic> {
        let weeks = (self.last - self.first).get_days() / 7 + 1;
        let message = format!(
            "The history has {weeks} weeks, and the rest of the year is taken to be like them."
        );
        (weeks < WEEKS_OF_NEARLY_A_YEAR).then(|| Diagnostic::note(Code::Assumed, message))
    }

    /// The day of its first cargo, if that is late.
    pub(super) fn late_start(&self, lane: &Lane) -> Option<Date> {
        let days: Vec<Date> = days_with_cargo(lane).collect();
        let pauses = days.windows(2).map(|pair| (pair[1] - pair[0]).get_days());
        let longest_wait = pauses.fold(DAYS_OF_A_LATE_START, i32::max);
        days.first().copied().filter(|&first| (first - self.first).get_days() > longest_wait)
    }

    /// The two ends of its longest time without cargo, if that is long. A stray date makes one, and so does a lane
    /// that has stopped.
    fn long_pause(&self, lane: &Lane) -> Option<[Date; 2]> {
        let days: Vec<Date> = days_with_cargo(lane).chain([self.last]).collect();
        let length = |[from, to]: &[Date; 2]| (*to - *from).get_days();
        let mut pauses: Vec<[Date; 2]> = days.windows(2).map(|pair| [pair[0], pair[1]]).collect();
        pauses.sort_by_key(length);
        let longest = pauses.pop()?;
        let usual = pauses.get(pauses.len() / 2).map_or(0, length);
        (length(&longest) > DAYS_OF_A_LONG_PAUSE.max(INTERVALS_OF_A_LONG_PAUSE * usual))
            .then_some(longest)
    }

    /// The first day that the history of a `lane` says nothing about: when its next departure was due, or later.
    fn end(&self, lane: &Lane, start: Date) -> Date {
        let dates: Vec<Date> =
            lane.history.dates.iter().copied().filter(|&day| day >= start).collect();
        let (first, last, intervals) = (dates[0], dates[dates.len() - 1], dates.len() as i32 - 1);
        let interval = match lane.history.group_by {
            Some(Period::Month) => 1.month(),
            None if intervals > 0 => {
                (((last - first).get_days() + intervals / 2) / intervals).days()
            }
            _ => 1.week(),
        };
        last.saturating_add(interval).max(self.last.saturating_add(1.day()))
    }
}

fn days_with_cargo(lane: &Lane) -> impl Iterator<Item = Date> {
    let departures = lane.history.dates.iter().zip(&lane.history.pieces);
    departures.filter(|(_, own)| !own.is_empty()).map(|(&day, _)| day)
}

/// How many times the days from `start` up to `end` hold a season. `None` if no year holds it.
fn years_between(start: Date, end: Date, period: Option<Period>, season: Days) -> Option<f64> {
    let is_monthly = period == Some(Period::Month);
    let counts = |day: &Date| season.has(*day) && (day.day() == 1 || !is_monthly);
    let in_a_year = Some(season.dates().filter(counts).count()).filter(|&days| days > 0)?;
    let covered = start.series(1.day()).take_while(|&day| day < end).filter(counts).count();
    let (days, share) = ((end - start).get_days(), covered as f64 / in_a_year as f64);
    let whole_years = days / DAYS_IN_A_YEAR;
    Some(match () {
        _ if is_monthly => share,
        _ if days <= whole_years * DAYS_IN_A_LEAP_YEAR => whole_years.into(),
        _ => share * f64::from(DAYS_IN_A_YEAR + 1) / f64::from(DAYS_IN_A_YEAR),
    })
}

fn starts_late(lane: &Lane, day: Date) -> Diagnostic {
    let message = format!(
        "{} has no cargo before {day}. It is taken to be new, and to run all year.",
        lane.name()
    );
    let doubt = Diagnostic::warning(Code::UnsureDepartures, message).about([lane.name()]);
    doubt
        .or_read("Take such lanes to start late every year", |it| it.seasonal_lanes = true)
        .or_accept()
}

fn pauses(lane: &Lane, [from, to]: [Date; 2]) -> Diagnostic {
    let name = if lane.name().is_empty() { "The history" } else { lane.name() };
    let message = format!(
        "{name} has no cargo between {from} and {to}. Next year is taken to have such a pause too."
    );
    Diagnostic::warning(Code::UnsureDepartures, message).about([lane.name()]).or_accept()
}

fn lacks_a_season(lane: &Lane, season: &str) -> Diagnostic {
    let of_lane =
        if lane.name().is_empty() { String::new() } else { format!(" of {}", lane.name()) };
    let message = format!(
        "The history{of_lane} has no day of the season {season:?}, so that is neither booked nor in the year's cost."
    );
    Diagnostic::warning(Code::EmptyPeriods, message)
        .about([lane.name(), season])
        .in_setting("season")
        .or_accept()
}
