//! The rows and columns of the pattern LP.
//!
//! It covers a demand with as little bin volume as it can, and pays dearly for bins beyond the
//! fleet. Where items may go loose, the fleet's bins are free and it pays for those items instead.
//! There is a row for each shape, and then one for each demand: that of a size, or that of a cut.

use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;

/// The cost of a bin beyond the fleet, against at most 1 for using a bin.
const OVERFLOW_COST: f64 = 64.0;
/// Dearer than any real column, so the simplex method drives such columns out.
const PENALTY: f64 = 4.0 * OVERFLOW_COST;
/// The cost of the dearest item that may go loose, well below that of a bin beyond the fleet.
const DEAREST_LOOSE: f64 = 1.0 / 16.0;
/// Even the smallest bin costs this much, so that the LP does not use it idly.
const LEAST_SHAPE_COST: f64 = 1e-3;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Column {
    /// By its place in the pool.
    Pattern(usize),
    /// A demand covered too often.
    Surplus(usize),
    /// A bin left empty, by its shape.
    Idle(usize),
    /// A bin beyond the fleet, by its shape.
    Overflow(usize),
    /// An item that goes loose, by its size.
    Loose(usize),
    /// Any column that is in the basis and must leave it.
    Penalised,
}

/// A pattern that the LP knows.
#[derive(Clone)]
pub(super) struct Pooled {
    pub pattern: Pattern,
    /// Pairs of a cut's demand and the pattern's coefficient in it.
    in_cuts: Vec<(u32, u32)>,
}

impl Pooled {
    pub(super) fn new(pattern: Pattern, cuts: &[RoundingCut]) -> Self {
        let coefficient = |(place, cut): (usize, &RoundingCut)| {
            let coefficient = cut.coefficient(&pattern);
            (coefficient > 0).then_some(((cut.weights.len() + place) as u32, coefficient))
        };
        Self { in_cuts: cuts.iter().enumerate().filter_map(coefficient).collect(), pattern }
    }

    /// Pairs of a demand and how often the pattern covers it.
    pub(super) fn covers(&self) -> impl Iterator<Item = (usize, f64)> {
        let pairs = self.pattern.items.iter().chain(&self.in_cuts);
        pairs.map(|&(demand, count)| (demand as usize, f64::from(count)))
    }

    pub(super) fn worth(&self, prices: &[f64]) -> f64 {
        self.covers().fold(0.0, |worth, (demand, count)| worth + prices[demand] * count)
    }
}

#[derive(Clone)]
pub(super) struct Model {
    /// For each demand. One that was 0 when the basis was made has none.
    pub rows: Vec<Option<usize>>,
    /// The patterns found so far, which serve later fleets too.
    pub pool: Vec<Pooled>,
    /// The bulk of each shape, against 1 for the largest.
    shape_costs: Vec<f64>,
    /// For each size, and infinite where it needs a bin; empty if all do.
    pub loose_costs: Vec<f64>,
}

impl Model {
    pub(super) fn new<const N: usize>(cargo: &Cargo<N>) -> Self {
        let widest = cargo.surrogate.bulk(cargo.widest()).max(f64::MIN_POSITIVE);
        let cost = |&room| (cargo.surrogate.bulk(room) / widest).max(LEAST_SHAPE_COST);
        let shape_costs = cargo.capacities.iter().map(cost).collect();
        Self { rows: Vec::new(), pool: Vec::new(), shape_costs, loose_costs: Vec::new() }
    }

    pub(super) fn shapes(&self) -> usize {
        self.shape_costs.len()
    }

    /// Lets those sizes go loose whose price is within `allowance`.
    pub(super) fn allow<const N: usize>(&mut self, cargo: &Cargo<N>, allowance: f64) {
        let prices = || cargo.loose_prices.iter().copied();
        self.loose_costs.clear();
        if let Some(dearest) = prices().filter(|&price| price <= allowance).reduce(f64::max) {
            self.loose_costs.extend(prices().map(|price| {
                if price <= allowance { DEAREST_LOOSE * price / dearest } else { f64::INFINITY }
            }));
        }
    }

    /// The columns that are not patterns.
    pub(super) fn slack_columns(&self) -> impl Iterator<Item = Column> {
        let demands = || (0..self.rows.len()).filter(|&demand| self.rows[demand].is_some());
        let may_go_loose =
            |&size: &usize| self.loose_costs.get(size).is_some_and(|cost| cost.is_finite());
        (demands().map(Column::Surplus))
            .chain(demands().filter(may_go_loose).map(Column::Loose))
            .chain((0..self.shapes()).map(Column::Idle))
            .chain((0..self.shapes()).map(Column::Overflow))
    }

    pub(super) fn cost(&self, column: Column) -> f64 {
        match column {
            Column::Pattern(place) => self.use_cost(self.pool[place].pattern.shape),
            Column::Surplus(_) | Column::Idle(_) => 0.0,
            Column::Overflow(shape) => OVERFLOW_COST * self.shape_costs[shape],
            Column::Loose(size) => {
                self.loose_costs.get(size).map_or(PENALTY, |cost| cost.min(PENALTY))
            }
            Column::Penalised => PENALTY,
        }
    }

    pub(super) fn use_cost(&self, shape: usize) -> f64 {
        if self.loose_costs.is_empty() { self.shape_costs[shape] } else { 0.0 }
    }

    /// Pairs of a row and a coefficient.
    pub(super) fn entries(&self, column: Column) -> impl Iterator<Item = (usize, f64)> {
        let (row, sign, pooled) = match column {
            Column::Pattern(place) => {
                (Some(self.pool[place].pattern.shape), 1.0, Some(&self.pool[place]))
            }
            Column::Surplus(demand) => (self.rows[demand], -1.0, None),
            Column::Loose(size) => (self.rows[size], 1.0, None),
            Column::Idle(shape) => (Some(shape), 1.0, None),
            Column::Overflow(shape) => (Some(shape), -1.0, None),
            Column::Penalised => (None, 0.0, None),
        };
        let covers = pooled.into_iter().flat_map(Pooled::covers);
        let covers = covers.filter_map(|(demand, count)| Some((self.rows[demand]?, count)));
        row.map(|row| (row, sign)).into_iter().chain(covers)
    }
}
