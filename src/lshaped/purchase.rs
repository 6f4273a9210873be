//! The cheapest whole spot bins that nothing known rules out: a branch and bound over the types.

use std::sync::Arc;

use super::Region;
use super::purchase_lp::PurchaseLp;
use crate::packing::{Known, at_most};
use crate::problem::{Offer, Stop, extra_cost, gcd};

/// Costs this close, relatively, count as equal.
const TIE: f64 = 1e-10;

/// The bins on offer in one scenario.
#[derive(Clone)]
pub(super) struct Market {
    pub offers: Arc<[Offer]>,
    /// The bins of each type that are on offer and can be of use.
    pub supply: Vec<u64>,
    /// Every price is a multiple of this, or it is 0.
    price_step: f64,
}

/// The result of a search for a purchase below some cost.
pub(super) enum Purchase {
    /// The cheapest fleet, booked bins included, and what its spot bins cost.
    Cheapest(Vec<u64>, f64),
    NoneCheaper,
    /// Time ran out, and this lower bound is all that is proven.
    Stopped(f64),
}

impl Market {
    pub(super) fn new(offers: Arc<[Offer]>, useful: &[u64]) -> Self {
        let supply: Vec<u64> =
            offers.iter().zip(useful).map(|(offer, &useful)| offer.supply().min(useful)).collect();
        let prices = offers
            .iter()
            .zip(&supply)
            .flat_map(|(offer, &count)| offer.runs(count))
            .map(|run| run.price);
        Self { price_step: common_step(&prices.collect::<Vec<_>>()), offers, supply }
    }

    /// What the bins that `fleet` has beyond `plan` cost; infinite if they are not on offer.
    pub(super) fn cost(&self, plan: &[u64], fleet: &[u64]) -> f64 {
        extra_cost(&self.offers, plan, fleet)
    }

    /// `plan` with everything on offer.
    pub(super) fn largest_fleet(&self, plan: &[u64]) -> Vec<u64> {
        sum(plan, &self.supply)
    }

    /// The cheapest purchase under `ceiling` whose fleet `known` admits and is not within one of
    /// `doubtful`.
    pub(super) fn cheapest(
        &self,
        known: &Known,
        doubtful: &[Vec<u64>],
        plan: &[u64],
        ceiling: f64,
        stop: &Stop,
    ) -> Purchase {
        let admitted = |fleet: &[u64]| {
            known.admits(fleet) && !doubtful.iter().any(|other| at_most(fleet, other))
        };
        if ceiling <= 0.0 {
            return Purchase::NoneCheaper;
        } else if admitted(plan) {
            return Purchase::Cheapest(plan.to_vec(), 0.0);
        }
        let mut lp = PurchaseLp::new(&self.offers, &self.supply, &known.inequalities, plan);
        let (mut best, mut cutoff) = (Purchase::NoneCheaper, self.just_below(ceiling));
        let mut open = vec![(Region::up_to(self.supply.clone()), 0.0)];
        let (mut counts, mut nodes) = (Vec::new(), 0u64);
        while let Some((mut region, parent_bound)) = open.pop() {
            nodes += 1;
            if nodes % 256 == 0 && stop.is_due() {
                return Purchase::Stopped(
                    open.iter().fold(cutoff.min(parent_bound), |least, node| least.min(node.1)),
                );
            } else if parent_bound > cutoff || !admitted(&sum(plan, &region.upper)) {
                continue;
            }
            lp.solve(&region);
            let penalty = lp.penalty();
            let bound = penalty.least_with_cost(&self.offers, &region);
            if bound > cutoff {
                continue;
            }
            counts.clear();
            counts.extend(lp.counts());
            let rounded = region.snap(&counts, |count| (count - 1e-7).ceil());
            let fleet = sum(plan, &rounded);
            let cost = self.cost(plan, &fleet);
            if cost <= cutoff && admitted(&fleet) {
                (best, cutoff) = (Purchase::Cheapest(fleet, cost), self.just_below(cost));
            }
            if bound <= cutoff && !region.is_point() {
                penalty.tighten(&self.offers, &mut region, cutoff - bound);
                open.extend(branch(region, &counts).into_iter().map(|part| (part, bound)));
            }
        }
        best
    }

    /// The most that a purchase cheaper than `cost` can cost.
    fn just_below(&self, cost: f64) -> f64 {
        match cost {
            0.0 => f64::NEG_INFINITY,
            f64::INFINITY => f64::MAX,
            _ => (cost * (1.0 - TIE)).min(cost - 0.999 * self.price_step + cost * TIE),
        }
    }
}

/// The parts of `region`, the one to search first last. If no count is fractional the LP's point
/// was refused, and the split takes it towards a corner, where it is cut off.
fn branch(region: Region, counts: &[f64]) -> Vec<Region> {
    let below = region.snap(counts, |count| (count + 1e-7).floor());
    let free = || (0..counts.len()).filter(|&t| region.width(t) > 0);
    let fractional =
        free().filter(|&t| below[t] < region.upper[t] && counts[t] - below[t] as f64 > 1e-7);
    let chosen = (fractional.min_by_key(|&t| region.width(t)))
        .or_else(|| free().find(|&t| below[t] < region.upper[t]))
        .or_else(|| free().next());
    let Some(bin_type) = chosen else { return vec![region] };
    let count = below[bin_type].min(region.upper[bin_type] - 1);
    let [fewer, more] = region.split(bin_type, count);
    if counts[bin_type] - count as f64 > 0.5 { vec![fewer, more] } else { vec![more, fewer] }
}

fn sum(plan: &[u64], bought: &[u64]) -> Vec<u64> {
    plan.iter().zip(bought).map(|(booked, bought)| booked.saturating_add(*bought)).collect()
}

/// The greatest common divisor of prices that have at most nine digits between them, or else 0.
fn common_step(prices: &[f64]) -> f64 {
    let dearest = prices.iter().copied().fold(0.0, f64::max);
    let scale = 10f64.powi(8 - dearest.max(1e-200).log10().floor() as i32);
    let mut step = 0;
    for scaled in prices.iter().map(|price| price * scale) {
        if (scaled - scaled.round()).abs() > 1e-14 * scaled {
            return 0.0;
        }
        step = gcd(step, scaled.round() as u64);
    }
    step as f64 / scale
}
