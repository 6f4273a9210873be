//! Which items suit which shape, where the shapes differ in the ratio of their resources.
//!
//! A fleet can have room to spare in each resource, and yet hold the cargo only if the densest items go in
//! the bins with the most payload. So give each resource of each shape a price, and let an item choose a bin
//! with a chance in proportion to exp(−what its room costs there). The spread of greatest entropy has the
//! prices at which each bin is expected to leave 1 / price free. They minimise a convex function, by Newton's
//! method. The figures only steer a search, so they may be rough.

use std::array;

use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::problem::Load;

/// From the last bin's prices it takes one or two.
const MOST_NEWTON_STEPS: usize = 30;
/// A step that promises less entropy than this is not taken.
const LEAST_GAIN: f64 = 1.0;
/// A step is halved up to so many times, until it gains.
const MOST_HALVINGS: i32 = 20;
/// A step takes the cube of the number of prices. With more, all shapes count as equally suitable.
const MOST_PRICES: usize = 24;
/// An exponential, and its share of the sums.
const STEPS_PER_CHANCE: usize = 5;
/// A bin counts as larger by this, so that a fleet without slack has finite prices too.
const HALF_A_UNIT: f64 = 0.5;

/// For a unit of each resource.
pub(super) type Prices<const N: usize> = [f64; N];

/// The bins that are still empty, with the prices of their room.
#[derive(Clone)]
pub(super) struct Suitability<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    /// Pairs of a shape and a number of bins above 0, by shape.
    fleet: Vec<(usize, f64)>,
    /// For each of those.
    prices: Vec<Prices<N>>,
}

/// What one bin is good for, beside the others.
pub(super) struct Leanings<const N: usize> {
    /// For each size: how much less likely it is to be in this bin than in just any, as a logarithm.
    /// That is below 0 for the items that suit it.
    pub misfits: Vec<f64>,
    pub prices: Prices<N>,
}

/// The prices if all shapes were alike.
pub(super) fn common_prices<const N: usize>(slack: Load<N>, bins: f64) -> Prices<N> {
    slack.0.map(|slack| bins / (slack as f64 + HALF_A_UNIT * bins))
}

pub(super) fn price_of<const N: usize>(load: Load<N>, prices: &Prices<N>) -> f64 {
    (0..N).map(|resource| prices[resource] * load[resource] as i64 as f64).sum()
}

impl<'a, const N: usize> Suitability<'a, N> {
    pub(super) fn new(cargo: &'a Cargo<N>, fleet: &[u64], slack: Load<N>) -> Self {
        let shapes = fleet.iter().enumerate().filter(|(_, bins)| **bins > 0);
        let fleet: Vec<_> = shapes.map(|(shape, &bins)| (shape, bins as f64)).collect();
        let common = common_prices(slack, fleet.iter().map(|it| it.1).sum());
        Self { cargo, prices: vec![common; fleet.len()], fleet }
    }

    /// Adapts the prices to the `items`, each given by its size. Returns whether they may fit as a fluid.
    pub(super) fn adapt(&mut self, items: &[u32], slack: Load<N>, budget: &mut Budget<'_>) -> bool {
        if self.fleet.len() < 2 || self.unknowns().count() > MOST_PRICES {
            self.prices = vec![common_prices(slack, self.bins()); self.fleet.len()];
            return true;
        }
        let steps = STEPS_PER_CHANCE * items.len() * self.fleet.len();
        let mut entropy = self.entropy(items, &self.prices);
        for _ in 0..MOST_NEWTON_STEPS {
            let (change, gain) = self.newton_step(items);
            let better = (0..MOST_HALVINGS)
                .take_while(|_| budget.spend(steps) && gain > LEAST_GAIN)
                .map(|halvings| self.moved(&change, 0.5f64.powi(halvings)))
                .map(|moved| (self.entropy(items, &moved), moved))
                .find(|(lower, _)| *lower < entropy);
            let Some(better) = better else { break };
            (entropy, self.prices) = better;
        }
        entropy >= 0.0
    }

    /// The shape in which an item of this `size` is most likely to be.
    pub(super) fn likeliest_shape(&self, size: u32) -> usize {
        let mut chances = vec![0.0; self.fleet.len()];
        self.choose(size, &self.prices, &mut chances);
        let place = (0..chances.len()).max_by(|&a, &b| chances[a].total_cmp(&chances[b]));
        self.fleet[place.unwrap_or(0)].0
    }

    /// The smallest that has a bin left, if that is small.
    pub(super) fn small_shape(&self) -> Option<usize> {
        let small = self.fleet.iter().map(|it| it.0).filter(|&shape| self.cargo.is_small(shape));
        small.min_by_key(|&shape| self.cargo.capacities[shape])
    }

    /// Takes out one of the bins of this `shape`, and says which of the `items` suit it.
    pub(super) fn take_bin(&mut self, shape: usize, items: &[u32]) -> Leanings<N> {
        let (mut chances, mut misfits) =
            (vec![0.0; self.fleet.len()], vec![0.0; self.cargo.sizes.len()]);
        let place = self.fleet.partition_point(|it| it.0 < shape);
        let (bins, prices) = (self.fleet[place].1, self.prices[place]);
        if self.fleet.len() > 1 {
            for &size in items {
                self.choose(size, &self.prices, &mut chances);
                misfits[size as usize] = (bins / self.bins() / chances[place]).ln();
            }
        }
        self.fleet[place].1 -= 1.0;
        if bins == 1.0 {
            self.fleet.remove(place);
            self.prices.remove(place);
        }
        Leanings { misfits, prices }
    }

    /// Each shape, with the room that one of its bins is expected to leave.
    pub(super) fn usual_wastes(&self) -> impl Iterator<Item = (usize, [f64; N])> {
        self.fleet.iter().zip(&self.prices).map(|(it, prices)| (it.0, prices.map(f64::recip)))
    }

    fn bins(&self) -> f64 {
        self.fleet.iter().map(|it| it.1).sum()
    }

    /// Sets the `chances` of each shape for an item, and returns the logarithm of what they were divided by.
    fn choose(&self, size: u32, prices: &[Prices<N>], chances: &mut [f64]) -> f64 {
        let load = self.cargo.sizes[size as usize];
        for ((cost, prices), &(shape, _)) in chances.iter_mut().zip(prices).zip(&self.fleet) {
            let fits = load.fits(self.cargo.capacities[shape]);
            *cost = if fits { price_of(load, prices) } else { f64::MAX };
        }
        let least = chances.iter().copied().fold(f64::MAX, f64::min);
        for (chance, &(_, bins)) in chances.iter_mut().zip(&self.fleet) {
            *chance = bins * (least - *chance).exp();
        }
        let sum: f64 = chances.iter().sum();
        chances.iter_mut().for_each(|chance| *chance /= sum);
        sum.ln() - least
    }

    /// The function to be minimised. It is not a number if a price is below 0.
    fn entropy(&self, items: &[u32], prices: &[Prices<N>]) -> f64 {
        let mut chances = vec![0.0; self.fleet.len()];
        let of_items: f64 = items.iter().map(|&it| self.choose(it, prices, &mut chances)).sum();
        let of_room = |(place, resource): (usize, usize)| {
            let price = prices[place][resource];
            self.fleet[place].1 * (price * self.room(place, resource) - price.ln())
        };
        of_items + self.unknowns().map(of_room).sum::<f64>()
    }

    /// The change in each of the unknowns, and twice the gain that it promises.
    fn newton_step(&self, items: &[u32]) -> (Vec<f64>, f64) {
        let unknowns: Vec<(usize, usize)> = self.unknowns().collect();
        let mut curvature = vec![vec![0.0; unknowns.len()]; unknowns.len()];
        let mut fall = Vec::new();
        for (row, &(place, resource)) in unknowns.iter().enumerate() {
            let (bins, price) = (self.fleet[place].1, self.prices[place][resource]);
            fall.push(bins * (1.0 / price - self.room(place, resource)));
            curvature[row][row] = bins / (price * price);
        }
        let mut chances = vec![0.0; self.fleet.len()];
        for &size in items {
            self.choose(size, &self.prices, &mut chances);
            let load = self.cargo.sizes[size as usize].0.map(|amount| amount as f64);
            for (row, &(place, resource)) in unknowns.iter().enumerate() {
                let expected = chances[place] * load[resource];
                fall[row] += expected;
                for (entry, &(other, its)) in curvature[row].iter_mut().zip(&unknowns) {
                    *entry += expected * load[its] * (f64::from(other == place) - chances[other]);
                }
            }
        }
        let change = solve(curvature, fall.clone());
        let gain = change.iter().zip(&fall).map(|(change, fall)| change * fall).sum();
        (change, gain)
    }

    fn moved(&self, change: &[f64], share: f64) -> Vec<Prices<N>> {
        let moved = |(prices, change): (&Prices<N>, &[f64])| {
            array::from_fn(|it| prices[it] + share * change.get(it).unwrap_or(&0.0))
        };
        self.prices.iter().zip(change.chunks(self.cargo.resources())).map(moved).collect()
    }

    /// Pairs of a place in the fleet and a resource.
    fn unknowns(&self) -> impl Iterator<Item = (usize, usize)> {
        let resources = self.cargo.resources();
        (0..self.fleet.len()).flat_map(move |place| (0..resources).map(move |it| (place, it)))
    }

    fn room(&self, place: usize, resource: usize) -> f64 {
        self.cargo.capacities[self.fleet[place].0][resource] as f64 + HALF_A_UNIT
    }
}

/// Gauss and Jordan's elimination. The `matrix` is positive definite, so it needs no pivoting.
fn solve(mut matrix: Vec<Vec<f64>>, mut values: Vec<f64>) -> Vec<f64> {
    for pivot in 0..values.len() {
        let pivot_row = matrix[pivot].clone();
        for row in (0..values.len()).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            matrix[row].iter_mut().zip(&pivot_row).for_each(|(entry, own)| *entry -= factor * own);
            values[row] -= factor * values[pivot];
        }
    }
    values.iter().zip(&matrix).enumerate().map(|(at, (value, row))| value / row[at]).collect()
}
