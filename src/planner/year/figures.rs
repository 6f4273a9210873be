//! What an award comes to in a year: for each contract, and from year to year.

use std::collections::{BTreeMap, BTreeSet};

use jiff::civil::Date;

use crate::planner::history::{Lane, Year};
use crate::problem::{Award, Booking, Part, SignedContract, Stage};

/// Under one signed contract.
pub(crate) struct Spending<'a> {
    pub contract: &'a SignedContract,
    pub lanes: usize,
    /// On its containers, shortfall included, and on its fee.
    pub spend: f64,
    /// The units that are booked, and expected to stay unused.
    pub shortfall: f64,
}

/// For each contract that `award` signs.
pub(crate) fn spending<'a>(year: &Year, award: &'a Award) -> Vec<Spending<'a>> {
    let of_contract = |contract: &'a SignedContract| {
        let (mut own, mut lanes) =
            (Spending { contract, lanes: 0, spend: contract.fee, shortfall: 0.0 }, BTreeSet::new());
        for ((part, booking), [lane, _]) in
            year.tender.parts().iter().zip(&award.parts).zip(&year.places)
        {
            for booked in booked_types(part, booking).filter(|it| it.contract == contract.name) {
                own.spend += booked.spend;
                own.shortfall += booked.shortfall;
                lanes.insert(lane);
            }
        }
        Spending { lanes: lanes.len(), ..own }
    };
    award.contracts.iter().map(of_contract).collect()
}

/// The containers of one type that a part books. All but the `count` is for a year.
pub(super) struct BookedType<'a> {
    pub name: &'a str,
    /// Empty if it has none.
    pub contract: &'a str,
    pub count: u64,
    pub units: f64,
    pub shortfall: f64,
    pub spend: f64,
}

pub(super) fn booked_types<'a>(
    part: &'a Part,
    booking: &'a Booking,
) -> impl Iterator<Item = BookedType<'a>> {
    let types = part.instance.bin_types().iter().zip(booking.plan.counts()).enumerate();
    types.filter(|(_, (_, count))| **count > 0).map(move |(index, (bin, &count))| {
        let days =
            part.instance.scenarios().iter().zip(&booking.scenarios).map(|(scenario, loading)| {
                let used = loading
                    .bins
                    .iter()
                    .filter(|it| it.bin_type == index && it.stage == Stage::Booked);
                scenario.probability() * used.count() as f64
            });
        let used: f64 = days.sum();
        let each = part.units.iter().find(|it| it.0 == bin.name()).map_or(1.0, |it| it.1);
        BookedType {
            name: bin.name(),
            contract: part.contracts.iter().find(|it| it.0 == bin.name()).map_or("", |it| &it.1),
            count,
            units: part.departures * each * count as f64,
            shortfall: part.departures * each * (count as f64 - used).max(0.0),
            spend: part.departures * (bin.contract().cost_of(count) + bin.use_cost() * used),
        }
    })
}

/// The standard deviation of a year's cost, if its weeks are drawn at random from the history. All lanes are drawn
/// together, since a busy week is often so on several.
pub(crate) fn spread(lanes: &[Lane], award: &Award) -> f64 {
    let mut by_week = BTreeMap::new();
    for (Lane { history, .. }, booking) in lanes.iter().zip(&award.parts) {
        let weight = (history.per_year.unwrap_or(0.0) / history.dates.len() as f64).sqrt();
        for (date, loading) in history.dates.iter().zip(&booking.scenarios) {
            *by_week.entry(week_number(date)).or_insert(0.0) +=
                weight * (loading.cost - booking.expected_recourse);
        }
    }
    by_week.values().fold(0.0, |sum, &deviation| f64::hypot(sum, deviation))
}

/// Such as 202507 for the seventh week of 2025.
pub(in crate::planner) fn week_number(day: &Date) -> i32 {
    let week = day.iso_week_date();
    100 * i32::from(week.year()) + i32::from(week.week())
}
