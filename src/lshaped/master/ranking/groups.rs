//! Where a ranking splits a region: first until each group of twins has one count, which makes a *fleet*,
//! and then by who supplies it. All counts that are too great to be of use go together, until the end.

use crate::lshaped::fleet_cut::Group;
use crate::lshaped::master::space::Space;
use crate::problem::{Instance, Region, Scenario};

/// Of the types of which `limits` lets some be booked.
pub(super) fn of(instance: &Instance, space: &Space<'_>, limits: &[u64]) -> Vec<Group> {
    let (twins, useful) = (&space.twins.groups, instance.useful_bookings());
    let group = |mut types: Vec<usize>, total: usize| {
        let use_cost = |t: usize| instance.bin_types()[t].use_cost();
        types.sort_by(|&a, &b| use_cost(a).total_cmp(&use_cost(b)));
        let of_shape =
            |scenario: &Scenario| scenario.useful_bins(scenario.arrivals()[types[0]].shape);
        let of_shape = instance.scenarios().iter().map(of_shape).max().unwrap_or(0);
        Group {
            least_use_cost: use_cost(types[0]),
            most_use_cost: use_cost(types[types.len() - 1]),
            useful: of_shape.min(types.iter().map(|&t| useful[t]).sum()),
            types,
            total,
        }
    };
    let is_alone = |t: &usize| limits[*t] > 0 && !twins.iter().flatten().any(|twin| twin == t);
    let of_twins =
        twins.iter().enumerate().map(|(index, it)| group(it.clone(), space.of_group(index)));
    of_twins.chain((0..space.types).filter(is_alone).map(|t| group(vec![t], t))).collect()
}

/// The least and the greatest of a group's counts in `region`, as far as they are of use.
fn useful_range(group: &Group, region: &Region) -> [u64; 2] {
    region.range(group.total).map(|count| count.min(group.useful))
}

/// The groups' counts, if `region` has one fleet.
pub(super) fn fleet_of(groups: &[Group], region: &Region) -> Option<Vec<u64>> {
    let ranges = groups.iter().map(|group| useful_range(group, region));
    ranges.map(|[least, most]| (least == most).then_some(least)).collect()
}

/// The total of most width and its middle, unless `region` has one fleet.
pub(super) fn split_of_fleets(groups: &[Group], region: &Region) -> Option<(usize, u64)> {
    let ranges = groups.iter().map(|group| (group.total, useful_range(group, region)));
    let (total, [least, most]) = ranges.max_by_key(|(_, [least, most])| most - least)?;
    (least < most).then(|| (total, (least + most - 1) / 2))
}

/// A plan with the middle fleet of `region`, from the types of which `likely` has most.
pub(super) fn middle(groups: &[Group], region: &Region, likely: &[u64]) -> Vec<u64> {
    let mut plan = vec![0; likely.len()];
    for group in groups {
        let [least, most] = useful_range(group, region);
        let chosen = group.types.iter().rev().max_by_key(|&&t| likely[t]);
        chosen.into_iter().for_each(|&t| plan[t] = least.midpoint(most));
    }
    plan
}

/// A type and a count, at which a split brings `plan` nearer to standing alone. `region` has several plans.
pub(super) fn split_around(
    plan: &[u64],
    is_allowed: bool,
    region: &Region,
    useful: &[u64],
) -> (usize, u64) {
    let split = |t: usize, most: u64| {
        let [lower, upper] = region.range(t).map(|count| count.min(most));
        let count = plan[t].clamp(lower, upper);
        // Within a fleet, raising one type's count lowers the limits of all its twins.
        (lower < upper).then(|| (count == lower, (t, count.saturating_sub(1).max(lower))))
    };
    let types = || 0..plan.len();
    let of_use = types().filter_map(|t| split(t, useful[t])).min();
    let of_idle = || types().filter_map(|t| split(t, u64::MAX)).min().filter(|_| is_allowed);
    // The neighbours of a plan that breaks a rule do so too, and halving leaves them behind sooner.
    let halving = || {
        let of_types = |counts: &[u64]| counts[..plan.len()].to_vec();
        Region { lower: of_types(&region.lower), upper: of_types(&region.upper) }.widest_middle()
    };
    of_use.or_else(of_idle).map_or_else(halving, |(_, split)| split)
}
