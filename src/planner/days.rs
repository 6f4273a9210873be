//! Some days of every year, such as those of a season or of a rate.

use std::fmt;

use jiff::ToSpan;
use jiff::civil::{Date, date};

/// Any year without a leap day, which goes with the day before it.
const USUAL_YEAR: i16 = 2025;

/// By default, all of them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Days {
    /// For each month, a bit for each day that is left out.
    missing: [u32; 12],
}

impl Days {
    /// Both are included, and their years do not matter. It may run over the new year.
    pub(super) fn between(first: Date, last: Date) -> Self {
        let place = |day: Date| (day.month(), day.day());
        let (first, last) = (place(first), place(last));
        Self::such_that(|day| {
            let (is_after, is_before) = (first <= place(day), place(day) <= last);
            if first <= last { is_after && is_before } else { is_after || is_before }
        })
    }

    /// From the start of one month to the end of another. January is 1.
    pub(super) fn of_months(first: i8, last: i8) -> Self {
        Self::between(date(USUAL_YEAR, first, 1), date(USUAL_YEAR, last, 1).last_of_month())
    }

    pub(super) fn has(self, day: Date) -> bool {
        let number = if day.month() == 2 { day.day().min(28) } else { day.day() };
        self.missing[day.month() as usize - 1] & 1 << number == 0
    }

    pub(super) fn shared_with(self, other: Self) -> Self {
        Self { missing: std::array::from_fn(|month| self.missing[month] | other.missing[month]) }
    }

    pub(super) fn together_with(self, other: Self) -> Self {
        Self::such_that(|day| self.has(day) || other.has(day))
    }

    pub(super) fn without(self, other: Self) -> Self {
        Self::such_that(|day| self.has(day) && !other.has(day))
    }

    pub(super) fn covers(self, other: Self) -> bool {
        self.shared_with(other) == other
    }

    /// In a year without a leap day.
    pub(super) fn dates(self) -> impl Iterator<Item = Date> {
        let year = date(USUAL_YEAR, 1, 1).series(1.day());
        year.take_while(|day| day.year() == USUAL_YEAR).filter(move |&day| self.has(day))
    }

    pub(super) fn first(self) -> Option<Date> {
        self.dates().next()
    }

    fn such_that(holds: impl Fn(Date) -> bool) -> Self {
        let mut days = Self::default();
        for day in Self::default().dates().filter(|&day| !holds(day)) {
            days.missing[day.month() as usize - 1] |= 1 << day.day();
        }
        days
    }
}

/// As a season is given: `07-01..09-30`.
impl fmt::Display for Days {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dates = Vec::from_iter(self.dates());
        let runs = dates.chunk_by(|a, b| a.day_of_year() + 1 == b.day_of_year());
        let written = |day: &Date| day.strftime("%m-%d").to_string();
        let ranges = runs.map(|run| [&run[0], &run[run.len() - 1]].map(written).join(".."));
        out.write_str(&Vec::from_iter(ranges).join(" and "))
    }
}
