//! The days of the year that have a booking of their own.

use jiff::ToSpan;
use jiff::civil::{Date, date};

use crate::planner::diagnostics::{Code, Diagnostic, PlanError};
use crate::planner::settings::{Settings, same_name};

/// The season of the days that no other has.
const OTHER_DAYS: &str = "rest of the year";
/// It has every day that a year can have.
const LEAP_YEAR: i16 = 2024;

pub(super) struct Seasons {
    /// The last is for the other days, and is empty if there are no seasons.
    pub names: Vec<String>,
    /// Each with its place in `names`.
    ranges: Vec<(usize, Days)>,
}

/// From one month and day to another, both included. It may run over the new year.
#[derive(Clone, Copy)]
struct Days {
    first: (i8, i8),
    last: (i8, i8),
}

impl Seasons {
    /// A name that is given twice has the days of both entries.
    pub(super) fn of(settings: &Settings) -> Result<Self, PlanError> {
        let refusal =
            |cause: String| Diagnostic::error(Code::BadSetting, cause).in_setting("season");
        let mut seasons = Self { names: Vec::new(), ranges: Vec::new() };
        for entry in &settings.season {
            let (name, days) = parse(entry).ok_or_else(|| {
                refusal(format!("expected a name, and a first and a last day with the month first, as in Peak=08-01..10-31, not {entry:?}"))
            })?;
            let shared = every_day(LEAP_YEAR)
                .filter(|&day| days.has(day))
                .find_map(|day| Some((day, seasons.named(day)?)));
            if let Some((day, other)) = shared {
                let (day, other) = (day.strftime("%m-%d"), &seasons.names[other]);
                return Err(refusal(format!("{other:?} and {name:?} overlap, as on {day}")).into());
            }
            let place = seasons.names.iter().position(|known| same_name(known, name));
            seasons.ranges.push((place.unwrap_or(seasons.names.len()), days));
            seasons.names.extend(place.is_none().then(|| name.to_owned()));
        }
        seasons.names.push(if seasons.names.is_empty() { "" } else { OTHER_DAYS }.to_owned());
        Ok(seasons)
    }

    /// The place of its season in `names`.
    pub(super) fn of_day(&self, day: Date) -> usize {
        self.named(day).unwrap_or(self.names.len() - 1)
    }

    fn named(&self, day: Date) -> Option<usize> {
        self.ranges.iter().find(|(_, days)| days.has(day)).map(|&(place, _)| place)
    }
}

impl Days {
    fn has(self, day: Date) -> bool {
        let (is_after, is_before) =
            (self.first <= (day.month(), day.day()), (day.month(), day.day()) <= self.last);
        if self.first <= self.last { is_after && is_before } else { is_after || is_before }
    }
}

pub(super) fn every_day(year: i16) -> impl Iterator<Item = Date> {
    date(year, 1, 1).series(1.day()).take_while(move |day| day.year() == year)
}

fn parse(entry: &str) -> Option<(&str, Days)> {
    let day = |text: &str| {
        let (month, day) = text.trim().split_once('-')?;
        let day = Date::new(LEAP_YEAR, month.parse().ok()?, day.parse().ok()?).ok()?;
        Some((day.month(), day.day()))
    };
    let (name, days) = entry.rsplit_once('=')?;
    let (name, (first, last)) = (name.trim(), days.split_once("..")?);
    let is_free = !name.is_empty() && !same_name(name, OTHER_DAYS);
    is_free.then_some((name, Days { first: day(first)?, last: day(last)? }))
}
