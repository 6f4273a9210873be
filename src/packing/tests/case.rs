//! Small seeded cargoes, and their answers by brute force.

use rand::RngExt;
use rand_pcg::Pcg64;

use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo;
use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pattern_lp::{Goal, PatternLp, Question};
use crate::packing::packed::{Assignment, Packing};
use crate::packing::residual::Residual;
use crate::packing::{Packer, at_most};
use crate::problem::{self, Class, ClassSet, NO_LIMIT};
use crate::support::oracle::counts_up_to;
use crate::support::random::rng;

const RESOURCES: usize = 4;
const CLASSES: usize = 3;
pub type Cargo = cargo::Cargo<RESOURCES>;
pub type Item = cargo::Item<RESOURCES>;
pub type Load = problem::Load<RESOURCES>;
type Room = problem::Room<RESOURCES>;

pub fn item(amounts: impl IntoIterator<Item = u64>) -> Item {
    Item { piece: Load::ZERO.with(amounts).into(), loose_price: f64::INFINITY, copies: 1 }
}

pub fn shape(limits: impl IntoIterator<Item = u64>) -> Room {
    Load::UNLIMITED.with(limits).into()
}

#[derive(Debug)]
pub struct Case {
    pub seed: u64,
    pub items: Vec<Item>,
    pub shapes: Vec<Room>,
}

/// A question on one side of the border between what can be packed and what cannot.
pub struct Call {
    pub root: Residual,
    pub holds: bool,
}

impl Case {
    /// Of every four seeds, one has volumes alone, one weights, one loose prices, and one both. Of every
    /// seven, four have further resources, or classes, or both.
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
            shape([
                draw(rng, if has_weights && seed.is_multiple_of(5) { (60, 200) } else { (14, 30) }),
                if has_weights && rng.random_bool(0.9) { draw(rng, payloads) } else { NO_LIMIT },
            ])
        };
        let shapes = (0..1 + seed / 4 % 3).map(shape).collect();
        let mut items: Vec<Item> = Vec::new();
        for _ in 0..rng.random_range(1..=if has_loose { 9 } else { 12 }) {
            let weight = if has_weights { draw(rng, weights) } else { 0 };
            let item = item([draw(rng, volumes), weight]);
            let by_volume = item.piece.load.volume() as f64 / unit as f64;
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
            items.push(twin.unwrap_or(Item { loose_price, ..item }));
        }
        let mut case = Self { seed, items, shapes };
        match seed % 7 {
            0 => case.add_resources(rng),
            1 | 2 => case.add_classes(rng),
            3 => {
                case.add_resources(rng);
                case.add_classes(rng);
            }
            _ => {}
        }
        case
    }

    fn add_resources(&mut self, rng: &mut Pcg64) {
        for resource in 2..RESOURCES {
            self.items
                .iter_mut()
                .for_each(|item| item.piece.load[resource] = rng.random_range(0..=5));
            self.shapes
                .iter_mut()
                .for_each(|shape| shape.free[resource] = rng.random_range(6..=12));
        }
    }

    fn add_classes(&mut self, rng: &mut Pcg64) {
        let mut classes: Vec<Class> =
            (0..CLASSES).map(|it| Class { own: ClassSet::of(it), ..Class::default() }).collect();
        for (a, b) in [(0, 1), (0, 2), (1, 2)].into_iter().filter(|_| rng.random_bool(0.5)) {
            classes[a].apart_from |= ClassSet::of(b);
            classes[b].apart_from |= ClassSet::of(a);
        }
        for item in &mut self.items {
            item.piece.class =
                classes.get(rng.random_range(0..=CLASSES)).copied().unwrap_or_default();
        }
        for shape in &mut self.shapes {
            shape.barred =
                (0..CLASSES).filter(|_| rng.random_bool(0.15)).map(ClassSet::of).collect();
        }
    }

    pub fn of_volumes(items: &[u64], capacities: &[u64]) -> Self {
        let (items, shapes) =
            (items.iter().map(|&it| item([it])), capacities.iter().map(|&it| shape([it])));
        Self { seed: 0, items: items.collect(), shapes: shapes.collect() }
    }

    pub fn cargo(&self) -> Cargo {
        Cargo::new(&self.items, &self.shapes)
    }

    pub fn packer(&self) -> Packer {
        let shapes: Vec<problem::Room> = self.shapes.iter().map(|shape| shape.resized()).collect();
        Packer::new(
            self.items.iter().map(|item| item.resized()),
            (&shapes, RESOURCES),
            vec![self.items.len() as u64; self.shapes.len()],
            false,
        )
    }

    /// The least loose cost beside `fleet`, by trying every place for every item.
    pub fn least_cost(&self, fleet: &[u64]) -> f64 {
        fn place(items: &[Item], rooms: &mut [Room], cost: f64, best: &mut f64) {
            let Some((item, rest)) = items.split_first() else { return *best = best.min(cost) };
            for bin in 0..rooms.len() {
                if cost < *best
                    && rooms[bin].admits(item.piece)
                    && !rooms[..bin].contains(&rooms[bin])
                {
                    let before = rooms[bin];
                    rooms[bin] = before.after(item.piece, 1);
                    place(rest, rooms, cost, best);
                    rooms[bin] = before;
                }
            }
            if cost + item.loose_price < *best {
                place(rest, rooms, cost + item.loose_price, best);
            }
        }
        let bins =
            self.shapes.iter().zip(fleet).flat_map(|(&room, &count)| vec![room; count as usize]);
        let (mut items, mut best) = (self.items.clone(), f64::INFINITY);
        items.sort_by_key(|item| std::cmp::Reverse(item.piece));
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
            assert!(
                self.shapes[shape].holds(items.iter().map(|&item| self.items[item].piece)),
                "{self:?}"
            );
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

/// Whether one bin of `shape` holds so many items of each size.
pub fn holds(cargo: &Cargo, shape: usize, counts: impl IntoIterator<Item = (usize, u32)>) -> bool {
    let pieces =
        counts.into_iter().flat_map(|(size, count)| vec![cargo.piece(size); count as usize]);
    cargo.empty_bin(shape).holds(pieces)
}
