//! Small seeded cargoes, and their answers by brute force.

use rand::RngExt;
use rand_pcg::Pcg64;

use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::{Cargo, Item};
use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pattern_lp::{Goal, PatternLp, Question};
use crate::packing::packed::{Assignment, Packing};
use crate::packing::residual::Residual;
use crate::packing::{Packer, at_most};
use crate::problem::{Load, NO_LIMIT};
use crate::support::oracle::counts_up_to;
use crate::support::random::rng;

#[derive(Debug)]
pub struct Case {
    pub seed: u64,
    pub items: Vec<Item>,
    pub shapes: Vec<Load>,
}

/// A question on one side of the border between what can be packed and what cannot.
pub struct Call {
    pub root: Residual,
    pub holds: bool,
}

impl Case {
    /// Of every four seeds, one has volumes alone, one weights, one loose prices, and one both.
    pub fn new(seed: u64) -> Self {
        let rng = &mut rng(seed);
        let (has_weights, has_loose) = (seed % 2 == 1, seed % 4 >= 2);
        let unit: u64 = [1, 1, 1, 7, 100_003][rng.random_range(0..5)];
        let mut range = || [(2, 20), (5, 12), (7, 16), (6, 9)][rng.random_range(0..4)];
        let (volumes, weights) = (range(), if seed.is_multiple_of(3) { (0, 4) } else { range() });
        let draw = |rng: &mut Pcg64, (least, most): (u64, u64)| {
            rng.random_range(least * unit..=most * unit)
        };
        let payloads = if weights.1 == 4 { (3, 9) } else { (14, 30) };
        let shape = |_| {
            Load::ZERO.with([
                draw(rng, if has_weights && seed.is_multiple_of(5) { (60, 200) } else { (14, 30) }),
                if has_weights && rng.random_bool(0.9) { draw(rng, payloads) } else { NO_LIMIT },
            ])
        };
        let shapes = (0..1 + seed / 4 % 3).map(shape).collect();
        let mut items: Vec<Item> = Vec::new();
        for _ in 0..rng.random_range(1..=if has_loose { 9 } else { 12 }) {
            let weight = if has_weights { draw(rng, weights) } else { 0 };
            let load = Load::ZERO.with([draw(rng, volumes), weight]);
            let by_volume = load.volume() as f64 / unit as f64;
            let loose_price = match (seed / 12 % 4, rng.random_range(0..12)) {
                _ if !has_loose => f64::INFINITY,
                (0, _) => by_volume,
                (1, _) => 0.3 + by_volume.max(6.0),
                (_, 0) => 0.0,
                (_, 1..4) => f64::INFINITY,
                (2, _) => f64::from(rng.random_range(1..=8)),
                _ => rng.random_range(1.0..20.0),
            };
            let twin = items.last().copied().filter(|_| rng.random_bool(0.15));
            items.push(twin.unwrap_or(Item { load, loose_price }));
        }
        Self { seed, items, shapes }
    }

    pub fn of_volumes(items: &[u64], capacities: &[u64]) -> Self {
        let item =
            |&volume| Item { load: Load::ZERO.with([volume, 0]), loose_price: f64::INFINITY };
        let shapes = capacities.iter().map(|&volume| Load::ZERO.with([volume, NO_LIMIT]));
        Self { seed: 0, items: items.iter().map(item).collect(), shapes: shapes.collect() }
    }

    pub fn cargo(&self) -> Cargo {
        Cargo::new(&self.items, &self.shapes)
    }

    pub fn packer(&self) -> Packer {
        Packer::new(
            &self.items,
            &self.shapes,
            vec![self.items.len() as u64; self.shapes.len()],
            false,
        )
    }

    /// The least loose cost beside `fleet`, by trying every place for every item.
    pub fn least_cost(&self, fleet: &[u64]) -> f64 {
        fn place(items: &[Item], rooms: &mut [Load], cost: f64, best: &mut f64) {
            let Some((item, rest)) = items.split_first() else { return *best = best.min(cost) };
            for bin in 0..rooms.len() {
                if cost < *best && item.load.fits(rooms[bin]) && !rooms[..bin].contains(&rooms[bin])
                {
                    rooms[bin] -= item.load;
                    place(rest, rooms, cost, best);
                    rooms[bin] += item.load;
                }
            }
            if cost + item.loose_price < *best {
                place(rest, rooms, cost + item.loose_price, best);
            }
        }
        let bins =
            self.shapes.iter().zip(fleet).flat_map(|(&room, &count)| vec![room; count as usize]);
        let (mut items, mut best) = (self.items.clone(), f64::INFINITY);
        items.sort_by_key(|item| std::cmp::Reverse(item.load));
        place(&items, &mut bins.collect::<Vec<_>>(), 0.0, &mut best);
        best
    }

    /// Fleets of up to five bins with their least loose cost, up to those that can spare a bin.
    pub fn truths(&self) -> Vec<(Vec<u64>, f64)> {
        let mut truths: Vec<(Vec<u64>, f64)> = Vec::new();
        for fleet in counts_up_to(&vec![5; self.shapes.len()]) {
            let is_ample =
                truths.iter().any(|(other, cost)| *cost == 0.0 && at_most(other, &fleet));
            if fleet.iter().sum::<u64>() <= 5 && !is_ample {
                let cost = self.least_cost(&fleet);
                truths.push((fleet, cost));
            }
        }
        truths
    }

    /// For each fleet, an allowance that just does and one that just does not.
    pub fn close_calls(&self) -> Vec<Call> {
        let (cargo, mut calls) = (self.cargo(), Vec::new());
        for (fleet, cost) in self.truths() {
            let root = |allowance| Residual { allowance, ..Residual::whole(&cargo, fleet.clone()) };
            if cost.is_finite() {
                calls.push(Call { root: root(cost * (1.0 + 1e-9)), holds: true });
            }
            if cost > 0.0 {
                calls.push(Call { root: root(cost.min(1e3) * (1.0 - 1e-9)), holds: false });
            }
        }
        calls
    }

    /// Checks `packing` in the case's own units, and returns its loose cost.
    pub fn check(&self, cargo: &Cargo, packing: &Packing, fleet: &[u64]) -> f64 {
        let Assignment { bins, loose } = packing.assign(cargo, &self.items);
        let mut seen = loose.clone();
        for (shape, items) in bins {
            let load: Load = items.iter().map(|&item| self.items[item].load).sum();
            assert!(load.fits(self.shapes[shape]), "{self:?}");
            seen.extend(items);
        }
        seen.sort_unstable();
        assert!(
            seen.into_iter().eq(0..self.items.len()) && at_most(packing.fleet(), fleet),
            "{self:?}"
        );
        let cost = loose.iter().map(|&item| self.items[item].loose_price).sum();
        crate::support::assert_close(packing.loose_cost(), cost, self);
        cost
    }
}

/// The LP at its optimum for `root`, as far as the budget goes, and its prices.
pub fn solved_lp(
    cargo: &Cargo,
    root: &Residual,
    budget: &mut Budget<'_>,
) -> (PatternLp, Valuation) {
    let (mut lp, bulk) =
        (PatternLp::new(cargo, Vec::new()), Valuation::by_bulk(cargo, cargo.surrogate));
    let question = Question { cargo, residual: root, goal: Goal::Optimum, anchor: Some(&bulk) };
    let valuation = lp.solve(question, &mut Knapsacks::new(cargo), budget);
    (lp, valuation)
}

/// Every way to choose some of the cargo's items, as a count for each size.
pub fn subsets(cargo: &Cargo) -> Vec<Vec<u32>> {
    let most: Vec<u64> = cargo.demand.iter().map(|&count| count.into()).collect();
    let narrowed = |counts: Vec<u64>| counts.into_iter().map(|count| count as u32).collect();
    counts_up_to(&most).into_iter().map(narrowed).collect()
}
