//! Trying the purchases near the LP's one by one. Most purchases have only two or three
//! inequalities to meet, and a step here costs a hundredth of a node with its LP.
//!
//! The walk fixes one shape after another. For each count it bounds the cost by that of the bins so
//! far, plus what any one inequality still lacks at the best price for worth of the later shapes.
//! That bound is convex in the count, so a direction ends once it is above the cutoff and rising.

use crate::lshaped::minorant::Minorant;
use crate::problem::{Offer, Region};

/// A walk gives up after so many steps, times its inequalities: about a hard search's worth. Unit
/// tests lower it, so that small instances reach the branch and bound too.
const MOST_WORK: usize = if cfg!(test) { 24 } else { 16_000 };
/// Far more than the relative error of the short sums here.
const ROUNDING: f64 = 1e-12;

/// The walk has taken too many steps.
pub(super) struct TooLong;

pub(super) struct Walk<'a> {
    offers: &'a [Offer],
    region: &'a Region,
    /// The LP's counts, from which each shape's walk starts.
    centre: &'a [u64],
    /// The shapes whose count is not fixed, the one with the most choice last.
    order: Vec<usize>,
    /// This and the next two have an entry for each place in that order and each inequality.
    worths: Vec<f64>,
    /// The least price of a unit of worth, among the shapes after the place; infinite if none has any.
    later_rates: Vec<f64>,
    /// What the region's lower corner and the counts before the place leave to be met.
    shortfalls: Vec<f64>,
    inequalities: usize,
    counts: Vec<u64>,
    steps_left: usize,
}

impl<'a> Walk<'a> {
    /// Each of `inequalities` is 0 or less at every purchase that can do.
    pub(super) fn new(
        offers: &'a [Offer],
        region: &'a Region,
        centre: &'a [u64],
        inequalities: &[Minorant],
    ) -> Self {
        let mut order: Vec<usize> = (0..offers.len()).filter(|&t| region.width(t) > 0).collect();
        order.sort_by_key(|&shape| region.width(shape));
        let rows = inequalities.len();
        let mut worths = Vec::with_capacity(order.len() * rows);
        for &shape in &order {
            worths.extend(inequalities.iter().map(|inequality| inequality.slopes[shape]));
        }
        let mut later_rates = vec![f64::INFINITY; worths.len()];
        for place in (1..order.len()).rev() {
            let price = offers[order[place]].price_of_bin(region.lower[order[place]] + 1);
            let rate = |worth: f64| (price / worth * (1.0 - ROUNDING)).min(f64::MAX);
            for entry in place * rows..(place + 1) * rows {
                let own = if worths[entry] > 0.0 { rate(worths[entry]) } else { f64::INFINITY };
                later_rates[entry - rows] = later_rates[entry].min(own);
            }
        }
        let mut shortfalls = vec![0.0; worths.len() + rows];
        for (shortfall, inequality) in shortfalls.iter_mut().zip(inequalities) {
            // A slope that has underflowed is wrong by an amount, and not by a share.
            let allowance = ROUNDING * inequality.constant.abs() + f64::MIN_POSITIVE;
            *shortfall = inequality.at(&region.lower) - allowance;
        }
        Self {
            offers,
            region,
            centre,
            order,
            worths,
            later_rates,
            shortfalls,
            inequalities: rows,
            counts: region.lower.clone(),
            steps_left: MOST_WORK / rows.max(1),
        }
    }

    /// Shows `visit` every purchase that may meet the inequalities within the cutoff, which starts
    /// as `cutoff` and is then what `visit` returns.
    pub(super) fn run(
        mut self,
        mut cutoff: f64,
        mut visit: impl FnMut(&[u64]) -> f64,
    ) -> Result<(), TooLong> {
        let corner = self.offers.iter().zip(&self.region.lower);
        let cost = corner.map(|(offer, &count)| offer.cost_of(count)).sum();
        self.descend(0, cost, &mut cutoff, &mut visit)
    }

    /// `cost` is that of the counts before `place`, and of the lower corner's from there on. The
    /// depth is at most the number of shapes.
    fn descend(
        &mut self,
        place: usize,
        cost: f64,
        cutoff: &mut f64,
        visit: &mut impl FnMut(&[u64]) -> f64,
    ) -> Result<(), TooLong> {
        let Some(&shape) = self.order.get(place) else {
            *cutoff = visit(&self.counts);
            return Ok(());
        };
        let (lower, upper) = (self.least_count(place), self.region.upper[shape]);
        if lower > upper {
            return Ok(());
        }
        let is_last = place + 1 == self.order.len();
        let start = if is_last { lower } else { self.centre[shape].clamp(lower, upper) };
        let offer = &self.offers[shape];
        let paid = offer.cost_of(self.region.lower[shape]);
        let mut bound_at_start = f64::INFINITY;
        for upwards in [true, false] {
            let mut previous = if upwards { f64::INFINITY } else { bound_at_start };
            let distances = if upwards { 0..upper - start + 1 } else { 1..start - lower + 1 };
            for distance in distances {
                self.steps_left = self.steps_left.checked_sub(1).ok_or(TooLong)?;
                let count = if upwards { start + distance } else { start - distance };
                let cost = cost + (offer.cost_of(count) - paid);
                let bound = (cost + self.take(place, count)) * (1.0 - ROUNDING);
                if distance == 0 {
                    bound_at_start = bound;
                }
                if bound <= *cutoff {
                    self.descend(place + 1, cost, cutoff, visit)?;
                } else if is_last || bound > previous * (1.0 + ROUNDING) {
                    break;
                }
                previous = bound;
            }
        }
        Ok(())
    }

    /// The fewest bins at `place` for the inequalities that no later shape helps to meet.
    fn least_count(&self, place: usize) -> u64 {
        let entries = place * self.inequalities..(place + 1) * self.inequalities;
        let unaided = entries.filter(|&entry| {
            self.later_rates[entry] == f64::INFINITY && self.shortfalls[entry] > 0.0
        });
        let bins = unaided.map(|entry| self.shortfalls[entry] / self.worths[entry]);
        let more = bins.fold(0.0, f64::max).ceil() as u64;
        self.region.lower[self.order[place]].saturating_add(more)
    }

    /// Fixes the count at `place`, and returns the least that the later shapes must add to the cost.
    fn take(&mut self, place: usize, count: u64) -> f64 {
        let (shape, rows) = (self.order[place], self.inequalities);
        self.counts[shape] = count;
        let (more, mut least) = ((count - self.region.lower[shape]) as f64, 0.0f64);
        for entry in place * rows..(place + 1) * rows {
            let left = self.shortfalls[entry] - more * self.worths[entry];
            self.shortfalls[entry + rows] = left;
            if left > 0.0 && self.later_rates[entry] < f64::INFINITY {
                least = least.max(left * self.later_rates[entry]);
            }
        }
        least
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_pcg::Pcg32;

    use super::*;
    use crate::problem::Run;

    const MOST_BINS: u64 = 9;

    fn offer(rng: &mut Pcg32) -> Offer {
        let cheap = rng.random_range(0..=MOST_BINS);
        let runs =
            [cheap, MOST_BINS].map(|count| Run { price: f64::from(rng.random_range(0..8)), count });
        Offer::pooled(runs.into_iter(), MOST_BINS)
    }

    fn visits(walk: Walk<'_>, cutoff: f64) -> Vec<Vec<u64>> {
        let mut visited = Vec::new();
        let ended = Walk { steps_left: usize::MAX, ..walk }.run(cutoff, |counts| {
            visited.push(counts.to_vec());
            cutoff
        });
        assert!(ended.is_ok());
        visited
    }

    #[test]
    fn a_slope_that_underflows_loses_no_purchase() {
        let flat = |price, count| Offer::pooled([Run { price, count }].into_iter(), count);
        let offers = [flat(0.0, 100_000), flat(1e-300, 1), flat(2e-300, 1)];
        let (region, mut penalty) = (Region::up_to(vec![100_000, 1, 1]), Minorant::zero(3));
        penalty.add(2e-300, 2e-9, [1e-14, 1e-9, 1.0]);
        let walk = Walk::new(&offers, &region, &[0; 3], &[penalty]);
        assert!(visits(walk, 1.5e-300).contains(&vec![100_000, 1, 0]));
    }

    #[test]
    fn a_walk_visits_every_purchase_that_can_do_within_the_cutoff() {
        let mut sought = 0;
        for seed in 0..2_000 {
            let rng = &mut Pcg32::new(seed, 0);
            let shapes = 0..rng.random_range(1..=4);
            let offers: Vec<Offer> = shapes.clone().map(|_| offer(rng)).collect();
            let lower: Vec<u64> = shapes.clone().map(|_| rng.random_range(0..3)).collect();
            let upper = lower.iter().map(|&least| rng.random_range(least..=MOST_BINS)).collect();
            let region = Region { lower, upper };
            let centre: Vec<u64> =
                shapes.clone().map(|_| rng.random_range(0..=MOST_BINS)).collect();
            let inequalities: Vec<Minorant> = (0..rng.random_range(0..4))
                .map(|_| Minorant {
                    constant: f64::from(rng.random_range(1..30)),
                    slopes: shapes.clone().map(|_| f64::from(rng.random_range(0..6))).collect(),
                })
                .collect();
            let cutoff = f64::from(rng.random_range(0..60));
            let visited = visits(Walk::new(&offers, &region, &centre, &inequalities), cutoff);
            region.for_each_point(|counts| {
                let cost: f64 = offers.iter().zip(counts).map(|(it, &n)| it.cost_of(n)).sum();
                if cost <= cutoff && inequalities.iter().all(|it| it.at(counts) <= 0.0) {
                    sought += 1;
                    assert!(visited.iter().any(|it| it == counts), "seed {seed}: {counts:?}");
                }
            });
        }
        assert!(sought > 10_000, "only {sought} purchases were sought");
    }
}
