//! The least that a region's plans can cost by one cut, at shifted prices. It takes no LP, since the groups
//! are independent of each other.

use std::sync::Arc;

use crate::lshaped::fleet_cut::{FleetCut, Group};
use crate::lshaped::minorant::{Minorant, ROUNDING};
use crate::problem::{Instance, Offer, Region};

/// Filling positions takes time by their square. With more, all count as the last, which is used least.
const MOST_POSITIONS: usize = if cfg!(test) { 4 } else { 256 };

pub(super) struct Prices<'p> {
    pub instance: &'p Instance,
    pub groups: &'p [Group],
    pub shifts: &'p [f64],
}

/// A bound on the bins' shifted cost plus the cost on the day, and the plan at which the cut reaches it.
pub(super) struct Least {
    pub value: f64,
    pub plan: Vec<u64>,
}

impl Prices<'_> {
    /// By the best of the `cuts`, or by the bins alone if there is none. `None` if the region has no plan.
    pub(super) fn least_by_linear_cuts(
        &self,
        region: &Region,
        cuts: &[Arc<Minorant>],
    ) -> Option<Least> {
        let by = |constant: f64, slope: &dyn Fn(usize) -> f64| {
            let mut least =
                Least { value: constant, plan: region.lower[..self.shifts.len()].to_vec() };
            for group in self.groups {
                least.value += self.fill_greedily(group, region, slope, &mut least.plan)?;
            }
            Some(least)
        };
        let by_cuts = cuts.iter().filter_map(|cut| by(cut.constant, &|t| cut.slopes[t]));
        by_cuts.max_by(|a, b| a.value.total_cmp(&b.value)).or_else(|| by(0.0, &|_| 0.0))
    }

    /// Adds the cheapest bins to `plan` until the group has its least total, and while they save anything. Returns
    /// their cost, less the `slope` for each.
    fn fill_greedily(
        &self,
        group: &Group,
        region: &Region,
        slope: &dyn Fn(usize) -> f64,
        plan: &mut [u64],
    ) -> Option<f64> {
        let [least, most] = region.range(group.total);
        let mut total: u64 = group.types.iter().map(|&t| plan[t]).sum();
        while total < most {
            let left = group.types.iter().filter(|&&t| plan[t] < region.upper[t]);
            let next = left
                .map(|&t| (self.offer(t).price_of_bin(plan[t] + 1) + self.shifts[t] - slope(t), t));
            let Some((net_price, t)) = next.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            let wanted = if net_price < 0.0 { most } else { least };
            if total >= wanted {
                break;
            }
            let at_price =
                self.offer(t).bins_cheaper_than(self.offer(t).price_of_bin(plan[t] + 1).next_up());
            let taken = (wanted - total).min(at_price.min(region.upper[t]) - plan[t]);
            (plan[t], total) = (plan[t] + taken, total + taken);
        }
        let cost = |&t: &usize| self.cost(t, plan[t], self.shifts[t] - slope(t));
        (least..=most).contains(&total).then(|| group.types.iter().map(cost).sum())
    }

    /// For a region that has the fleet of `cut`. `None` if it has no plan.
    pub(super) fn least_by_fleet_cut(&self, region: &Region, cut: &FleetCut) -> Option<Least> {
        let value = cut.constant * (1.0 - ROUNDING.copysign(cut.constant));
        let mut least = Least { value, plan: region.lower[..self.shifts.len()].to_vec() };
        for (group, summed_chances) in self.groups.iter().zip(&cut.summed_chances) {
            let positions = summed_chances.len() - 1;
            least.value += if group.use_cost_spread() > 0.0 && positions <= MOST_POSITIONS {
                self.fill_positions(group, region, summed_chances, &mut least.plan)?
            } else {
                let least_chance = match summed_chances[..] {
                    [.., before, last] if (positions as u64) < group.useful => {
                        last - before - ROUNDING * last
                    }
                    _ => 0.0,
                };
                let slope = |t: usize| -least_chance * self.dearer_by(group, t);
                self.fill_greedily(group, region, &slope, &mut least.plan)?
            };
        }
        Some(least)
    }

    /// Gives the group's positions to its types in order of use cost, by dynamic programming over how many are
    /// filled. If all that can be of use are to be filled, any further bins count as the last position.
    fn fill_positions(
        &self,
        group: &Group,
        region: &Region,
        summed_chances: &[f64],
        plan: &mut [u64],
    ) -> Option<f64> {
        let positions = summed_chances.len() - 1;
        let may_overfill = positions as u64 == group.useful;
        let types: Vec<usize> =
            group.types.iter().copied().filter(|&t| region.upper[t] > 0).collect();
        let mut costs = vec![f64::INFINITY; positions + 1];
        costs[0] = 0.0;
        // For each type and each number filled: how many were filled before it, and its count.
        let mut choices = vec![(0, 0); types.len() * (positions + 1)];
        for (&t, choices) in types.iter().zip(choices.chunks_mut(positions + 1)) {
            let [lower, upper] = region.range(t);
            let dearer_by = self.dearer_by(group, t);
            let best_count = self.offer(t).bins_cheaper_than(-self.shifts[t]).clamp(lower, upper);
            // Downwards, so that each cost is read before this type can change it.
            for before in (0..=positions).rev() {
                let so_far = std::mem::replace(&mut costs[before], f64::INFINITY);
                let left = (positions - before) as u64;
                let overfilling = Some(best_count).filter(|&count| may_overfill && count > left);
                for count in
                    (lower..=upper.min(left)).chain(overfilling).take_while(|_| so_far.is_finite())
                {
                    let after = before + count.min(left) as usize;
                    let on_the_day = dearer_by * (summed_chances[after] - summed_chances[before]);
                    let cost = so_far
                        + self.cost(t, count, self.shifts[t])
                        + on_the_day * (1.0 - ROUNDING);
                    if cost < costs[after] {
                        (costs[after], choices[after]) = (cost, (before, count));
                    }
                }
            }
        }
        let mut filled = positions;
        for (&t, choices) in types.iter().zip(choices.chunks(positions + 1)).rev() {
            (filled, plan[t]) = choices[filled];
        }
        Some(costs[positions]).filter(|cost| cost.is_finite())
    }

    /// No more than what so many bins of a type cost, with `shift` added to each price.
    fn cost(&self, bin_type: usize, count: u64, shift: f64) -> f64 {
        let (cost, shift) = (self.offer(bin_type).cost_of(count), shift * count as f64);
        cost + shift - ROUNDING * (cost + shift.abs())
    }

    fn dearer_by(&self, group: &Group, bin_type: usize) -> f64 {
        self.instance.bin_types()[bin_type].use_cost() - group.least_use_cost
    }

    fn offer(&self, bin_type: usize) -> &Offer {
        self.instance.bin_types()[bin_type].contract()
    }
}
