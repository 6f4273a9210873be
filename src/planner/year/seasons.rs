//! The days of the year that have a booking of their own.

use jiff::civil::Date;

use crate::planner::days::Days;
use crate::planner::diagnostics::{Code, Diagnostic, PlanError};
use crate::planner::settings::{Settings, same_name};

/// The season of the days that no other has.
const OTHER_DAYS: &str = "rest of the year";
/// It has every day that a year can have.
const LEAP_YEAR: i16 = 2024;

pub(super) struct Season {
    /// It is empty for the whole year.
    pub name: String,
    pub days: Days,
}

impl Season {
    /// The last is for the other days. A name that is given twice has the days of both entries.
    pub(super) fn all(settings: &Settings) -> Result<Vec<Self>, PlanError> {
        let refusal =
            |cause: String| Diagnostic::error(Code::BadSetting, cause).in_setting("season");
        let (mut seasons, mut other_days) = (Vec::<Self>::new(), Days::default());
        for entry in &settings.season {
            let (name, days) = parse(entry).ok_or_else(|| {
                refusal(format!("expected a name, and a first and a last day with the month first, as in Peak=08-01..10-31, not {entry:?}"))
            })?;
            let shared = |it: &Self| Some((it.name.clone(), it.days.shared_with(days).first()?));
            if let Some((other, day)) = seasons.iter().find_map(shared) {
                let day = day.strftime("%m-%d");
                return Err(refusal(format!("{other:?} and {name:?} overlap, as on {day}")).into());
            }
            match seasons.iter_mut().find(|known| same_name(&known.name, name)) {
                Some(known) => known.days = known.days.together_with(days),
                None => seasons.push(Self { name: name.to_owned(), days }),
            }
            other_days = other_days.without(days);
        }
        let name = if seasons.is_empty() { "" } else { OTHER_DAYS }.to_owned();
        seasons.push(Self { name, days: other_days });
        Ok(seasons)
    }

    /// What it has of the days on which some rates hold. Unless that is all of it, its name says which.
    pub(super) fn within(&self, of_rates: Days) -> Self {
        let days = self.days.shared_with(of_rates);
        let name = match days == self.days {
            true => self.name.clone(),
            false => format!("{} {days}", self.name).trim_start().to_owned(),
        };
        Self { name, days }
    }
}

fn parse(entry: &str) -> Option<(&str, Days)> {
    let day = |text: &str| {
        let (month, day) = text.trim().split_once('-')?;
        Date::new(LEAP_YEAR, month.parse().ok()?, day.parse().ok()?).ok()
    };
    let (name, days) = entry.rsplit_once('=')?;
    let (name, (first, last)) = (name.trim(), days.split_once("..")?);
    let is_free = !name.is_empty() && !same_name(name, OTHER_DAYS);
    is_free.then_some((name, Days::between(day(first)?, day(last)?)))
}
