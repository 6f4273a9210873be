//! One scenario's share of a fleet cut.

use super::market::Market;
use super::purchase::{Purchase, cheapest};
use crate::lshaped::fleet_cut::{FleetBound, Group};
use crate::packing::Known;
use crate::problem::{Run, Stop};

/// Each group whose use costs count doubles the purchases to be found. Further ones count at their least.
const MOST_GROUPS_WITH_CHANCES: usize = 4;

/// For the plans that have at most `counts` bins of the `groups`.
pub(super) fn fleet_bound(
    market: &Market,
    known: &Known,
    groups: &[Group],
    counts: &[u64],
    stop: &Stop,
) -> FleetBound {
    let at_least_cost = |(group, &count): (&Group, &u64)| {
        let count = count.min(market.most_arriving(&group.types));
        (group.types[0], Run { price: group.least_use_cost, count })
    };
    let runs: Vec<(usize, Run)> = groups.iter().zip(counts).map(at_least_cost).collect();
    let mut used = vec![0; groups.len()];
    let (mut fleet, mut constant) =
        match cheapest(&market.stock_of(&runs), known, &[], f64::INFINITY, stop) {
            Purchase::Cheapest(fleet, cost) => (fleet, cost),
            Purchase::NoneCheaper => return FleetBound { constant: f64::INFINITY, used },
            Purchase::Stopped(constant) => return FleetBound { constant, used },
        };
    let mut with_chances = Vec::new();
    for (group, &(bin_type, run)) in runs.iter().enumerate() {
        let left = &mut fleet[market.booked_shape(bin_type)];
        let matters = groups[group].use_cost_spread() > 0.0 && run.count.min(*left) > 0;
        if matters && with_chances.len() < MOST_GROUPS_WITH_CHANCES {
            used[group] = run.count.min(*left);
            *left -= used[group];
            with_chances.push(group);
        }
    }
    // At dearer use costs the day may do with fewer bins of some groups, and so escape a part of the rise.
    for subset in 1..1 << with_chances.len() {
        let (mut runs, mut rise) = (runs.clone(), 0.0);
        for (_, &group) in with_chances.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1)
        {
            runs[group].1 = Run { price: groups[group].most_use_cost, count: used[group] };
            rise += used[group] as f64 * groups[group].use_cost_spread();
        }
        if let Purchase::Cheapest(_, cost) | Purchase::Stopped(cost) =
            cheapest(&market.stock_of(&runs), known, &[], constant + rise, stop)
        {
            constant = constant.min(cost - rise);
        }
    }
    FleetBound { constant, used }
}
