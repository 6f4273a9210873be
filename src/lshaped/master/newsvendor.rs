//! A booking that takes no search: the newsvendor's, for fluid cargo in bins of one type.
//!
//! A bin is worth booking while it saves more on the spot market than it costs. Loose cargo, lost
//! capacity and the rules are left out, so this is a guess, and bounds nothing.

use crate::problem::{BinType, Instance, Scenario};

/// The cheapest such plan, with no more bins than `limits`.
pub(super) fn plan(instance: &Instance, limits: &[u64]) -> Vec<u64> {
    let (types, scenarios) = (instance.bin_types(), instance.scenarios());
    let spot_costs = Vec::from_iter(scenarios.iter().map(|it| all_on_spot(instance, it)));
    let best_of_type = |(index, bin): (usize, &BinType)| {
        let days = scenarios.iter().zip(&spot_costs).map(|(scenario, &all_on_spot)| Day {
            probability: scenario.probability(),
            bins: bins_filled(instance, scenario, bin),
            all_on_spot,
        });
        let days: Vec<Day> = days.collect();
        let cost = |count: u64| {
            let booking = bin.contract().cost(count).unwrap_or(f64::INFINITY);
            booking + days.iter().map(|day| day.expected_cost(bin, count)).sum::<f64>()
        };
        let count = lowest_point(cost, limits[index]);
        (index, count, cost(count))
    };
    let mut plan = vec![0; types.len()];
    let best = types.iter().enumerate().map(best_of_type).min_by(|a, b| a.2.total_cmp(&b.2));
    best.into_iter().for_each(|(index, count, _)| plan[index] = count);
    plan
}

/// A scenario, as one type of bin sees it.
struct Day {
    probability: f64,
    /// How many the cargo fills.
    bins: f64,
    all_on_spot: f64,
}

impl Day {
    /// If `count` bins are booked.
    fn expected_cost(&self, bin: &BinType, count: u64) -> f64 {
        let used = self.bins.min(count as f64);
        let on_spot =
            if used < self.bins { self.all_on_spot * (1.0 - used / self.bins) } else { 0.0 };
        self.probability * (used * bin.use_cost() + on_spot)
    }
}

/// By the tightest resource. It is infinite if the type has none of one that the cargo needs.
fn bins_filled(instance: &Instance, scenario: &Scenario, bin: &BinType) -> f64 {
    let (total, room) = (scenario.total(), bin.shape().free);
    let needed = (0..instance.resources().len()).filter(|&at| total[at] > 0);
    needed.map(|at| total[at] as f64 / room[at] as f64).fold(0.0, f64::max)
}

/// In the best type, at the price of its first bin. It is infinite without a spot market.
fn all_on_spot(instance: &Instance, scenario: &Scenario) -> f64 {
    let offers = instance.bin_types().iter().zip(scenario.market());
    let costs = offers
        .filter_map(|(bin, offer)| Some(offer.cost(1)? * bins_filled(instance, scenario, bin)));
    costs.fold(f64::INFINITY, f64::min)
}

/// The count up to `most` at which a convex `cost` is least. Too few bins may cost infinitely much.
fn lowest_point(cost: impl Fn(u64) -> f64, most: u64) -> u64 {
    let (mut low, mut high) = (0, most);
    while low < high {
        let middle = low.midpoint(high);
        let own = cost(middle);
        if own.is_infinite() || cost(middle + 1) < own {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}
