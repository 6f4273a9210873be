//! The simplex method on the pattern LP, over the patterns that are known so far.

use std::f64::consts::GOLDEN_RATIO;

use super::model::{Column, Model, Pooled};
use crate::lp::{Basis, Shortlist};
use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::{Pattern, Shares};
use crate::packing::residual::Residual;

const TOLERANCE: f64 = 1e-8;
/// Each row is eased by a different hair of about this size, which prevents degenerate pivots.
const HAIR: f64 = 1e-7;
/// A smaller value comes of those hairs.
const LEAST_VALUE: f64 = 1e-4;
/// Rounding errors build up in the inverse, so it is made anew after so many pivots for each row.
const PIVOTS_PER_ROW: usize = 100;
/// It is also made anew, and smaller, once one row in so many is no longer in demand.
const SPENT_SHARE: usize = 4;
/// Fewer rows than this are not worth that.
const LEAST_SPENT_ROWS: usize = 16;
/// So many patterns for each row compete to enter. With fewer, it takes many more pivots.
const LISTED_PER_ROW: usize = 3;
/// The pool is cut back to so many patterns for each row, whenever it has twice as many.
const POOLED_PER_ROW: usize = 10;
/// So many cells of the inverse are updated in the time of one step of a search.
const CELLS_PER_STEP: usize = 16;
/// A new inverse takes as long as a pivot for one row in so many.
const ROWS_PER_REBUILDING_PIVOT: usize = 8;

#[derive(Clone)]
pub(super) struct RestrictedLp {
    model: Model,
    basis: Basis<Column>,
    /// The patterns that the present question allows, by their places in the pool.
    usable: Vec<usize>,
    /// If the basis is to be made anew: the patterns to make it from, with their bins.
    start: Option<Vec<(usize, f64)>>,
    /// Since the basis was made.
    pivots: usize,
}

impl RestrictedLp {
    pub(super) fn new<const N: usize>(cargo: &Cargo<N>) -> Self {
        let (model, basis) = (Model::new(cargo), Basis::identity(Vec::new()));
        Self { model, basis, usable: Vec::new(), start: Some(Vec::new()), pivots: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<f64>() * self.basis.keys.len().pow(2) + size_of_val(&self.model.pool[..])
    }

    /// The next solve begins with these bins.
    pub(super) fn start_from(&mut self, shares: Shares, cuts: &[RoundingCut]) {
        let place = |(pattern, bins)| {
            self.model.pool.push(Pooled::new(pattern, cuts));
            (self.model.pool.len() - 1, bins)
        };
        self.start = Some(shares.into_iter().map(place).collect());
    }

    pub(super) fn set_cuts(&mut self, cuts: &[RoundingCut]) {
        for pooled in &mut self.model.pool {
            *pooled = Pooled::new(pooled.pattern.clone(), cuts);
        }
        self.start = self.start.take().or_else(|| Some(self.basic_places().collect()));
    }

    /// Adapts the basis to `residual`, whose demands include the cuts', and to the patterns that
    /// it `allows`.
    pub(super) fn restart<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        residual: &Residual,
        allows: impl Fn(&Pattern) -> bool,
        budget: &mut Budget<'_>,
    ) {
        self.model.allow(cargo, residual.allowance);
        let patterns = self.model.pool.iter().map(|pooled| &pooled.pattern);
        let is_usable: Vec<bool> = patterns
            .map(|pattern| pattern.is_within(&residual.demand) && allows(pattern))
            .collect();
        self.usable = (0..is_usable.len()).filter(|&place| is_usable[place]).collect();
        budget.spend(2 * is_usable.len());
        if self.start.is_some() || self.is_worn_out(&residual.demand) {
            let mut start = self.start.take().unwrap_or_else(|| self.basic_places().collect());
            start.retain(|&(place, _)| is_usable[place]);
            self.rebuild(residual, start);
            budget.spend(self.basis.keys.len().pow(3) / CELLS_PER_STEP / ROWS_PER_REBUILDING_PIVOT);
        }
        for column in &mut self.basis.keys {
            if matches!(*column, Column::Pattern(place) if !is_usable[place]) {
                *column = Column::Penalised;
            }
        }
        let shapes = residual.fleet.len();
        let eased = self.right_hand_side(residual).into_iter().enumerate().map(|(row, count)| {
            let hair = HAIR * (1.0 + (row as f64 * GOLDEN_RATIO).fract());
            if row < shapes { count + hair } else { count - hair }
        });
        self.basis.set_rhs(eased);
        self.basis.flip_negatives(Column::Penalised);
    }

    fn right_hand_side(&self, residual: &Residual) -> Vec<f64> {
        let demands = self.model.rows.iter().zip(&residual.demand);
        let demands = demands.filter_map(|(row, &count)| row.and(Some(f64::from(count))));
        residual.fleet.iter().map(|&bins| bins as f64).chain(demands).collect()
    }

    fn is_worn_out(&self, demand: &[u32]) -> bool {
        let (rows, demands) = (self.basis.keys.len(), || self.model.rows.iter().zip(demand));
        let spent = demands().filter(|&(row, &count)| row.is_some() && count == 0).count();
        demands().any(|(row, &count)| row.is_none() && count > 0)
            || spent > LEAST_SPENT_ROWS.max(rows / SPENT_SHARE)
            || self.pivots > PIVOTS_PER_ROW * rows
    }

    /// A new basis with a row for each demand of `residual`. Its solution is that of `start`, if
    /// those patterns are independent: the rows that they miss get their slacks first.
    fn rebuild(&mut self, residual: &Residual, mut start: Vec<(usize, f64)>) {
        let mut rows = self.model.shapes()..;
        let row_for = |&count: &u32| if count > 0 { rows.next() } else { None };
        self.model.rows = residual.demand.iter().map(row_for).collect();
        let (model, mut missing) = (&self.model, self.right_hand_side(residual));
        for &(place, bins) in &start {
            model.entries(Column::Pattern(place)).for_each(|(row, n)| missing[row] -= n * bins);
        }
        let surpluses = (0..model.rows.len()).filter(|&demand| model.rows[demand].is_some());
        let slacks = (0..model.shapes()).map(Column::Idle).chain(surpluses.map(Column::Surplus));
        let (missed, met): (Vec<_>, Vec<_>) =
            slacks.zip(missing).partition(|(_, missing)| missing.abs() > LEAST_VALUE);
        start.sort_by(|a, b| b.1.total_cmp(&a.1));
        let patterns = start.into_iter().map(|(place, bins)| (Column::Pattern(place), bins));
        self.basis = Basis::identity(vec![Column::Penalised; rows.start]);
        for (column, _) in missed.into_iter().chain(patterns).chain(met) {
            self.basis.install(column, model.entries(column), |key| key == Column::Penalised);
        }
        self.pivots = 0;
    }

    pub(super) fn add(&mut self, patterns: Vec<Pooled>) {
        self.prune_pool();
        let pool = &mut self.model.pool;
        self.usable.extend(pool.len()..pool.len() + patterns.len());
        pool.extend(patterns);
    }

    /// Forgets the dearest patterns of a pool that has grown slow to scan.
    fn prune_pool(&mut self) {
        let (pooled, kept) = (self.model.pool.len(), POOLED_PER_ROW * self.basis.keys.len());
        if pooled <= 2 * kept {
            return;
        }
        let mut is_kept = vec![false; pooled];
        let places = self.cheapest(0..pooled, kept).into_iter().chain(self.basic_places());
        places.for_each(|(place, _)| is_kept[place] = true);
        let mut places = 0..;
        let new_places: Vec<Option<usize>> =
            is_kept.iter().map(|&is_kept| if is_kept { places.next() } else { None }).collect();
        let mut is_kept = is_kept.into_iter();
        self.model.pool.retain(|_| is_kept.next() == Some(true));
        self.usable = self.usable.iter().filter_map(|&place| new_places[place]).collect();
        for column in &mut self.basis.keys {
            if let Column::Pattern(place) = *column {
                *column = new_places[place].map_or(Column::Penalised, Column::Pattern);
            }
        }
    }

    /// Pivots until no known column helps, or `pivots_left` or the budget are spent.
    pub(super) fn optimise(&mut self, pivots_left: &mut usize, budget: &mut Budget<'_>) {
        let rows = self.basis.keys.len();
        let listed = LISTED_PER_ROW * rows;
        loop {
            let (mut shortlist, before) = (self.shortlist(listed), *pivots_left);
            let steps = rows * rows / CELLS_PER_STEP + shortlist.entries() / 2;
            budget.spend(steps + 2 * self.usable.len());
            while *pivots_left > 0
                && budget.spend(steps)
                && shortlist.pivot(&mut self.basis, TOLERANCE)
            {
                *pivots_left -= 1;
            }
            self.pivots += before - *pivots_left;
            if *pivots_left == before || self.usable.len() <= listed {
                return;
            }
        }
    }

    /// Works the duals out afresh, and lists the `count` cheapest patterns and all other columns.
    fn shortlist(&mut self, count: usize) -> Shortlist<Column> {
        let model = &self.model;
        self.basis.set_costs(|column| model.cost(column));
        let mut shortlist = Shortlist::with_capacity(count + self.basis.keys.len());
        for column in model.slack_columns() {
            let paid: f64 = model.entries(column).map(|(row, n)| n * self.basis.duals[row]).sum();
            shortlist.add(column, model.entries(column), model.cost(column) - paid);
        }
        for (place, reduced_cost) in self.cheapest(self.usable.iter().copied(), count) {
            let column = Column::Pattern(place);
            shortlist.add(column, model.entries(column), reduced_cost);
        }
        shortlist
    }

    /// Of the patterns at `places`, the `count` of least reduced cost, with that cost.
    fn cheapest(&self, places: impl Iterator<Item = usize>, count: usize) -> Vec<(usize, f64)> {
        let (duals, fares) = (self.duals(), self.fares());
        let reduced_cost = |pooled: &Pooled| fares[pooled.pattern.shape] - pooled.worth(&duals);
        let mut costed: Vec<_> =
            places.map(|place| (place, reduced_cost(&self.model.pool[place]))).collect();
        if costed.len() > count {
            costed.select_nth_unstable_by(count, |a, b| a.1.total_cmp(&b.1));
            costed.truncate(count);
        }
        costed
    }

    /// For each demand.
    pub(super) fn duals(&self) -> Vec<f64> {
        self.model.rows.iter().map(|row| row.map_or(0.0, |row| self.basis.duals[row])).collect()
    }

    /// What a bin of each shape costs at the duals.
    fn fares(&self) -> Vec<f64> {
        let shapes = 0..self.model.shapes();
        shapes.map(|shape| self.model.use_cost(shape) - self.basis.duals[shape]).collect()
    }

    /// A price for each demand, and for each shape the worth above which a pattern would enter.
    pub(super) fn suggestion(&self) -> (Vec<f64>, Vec<f64>) {
        let mut prices = self.duals();
        for (price, &loose_cost) in prices.iter_mut().zip(&self.model.loose_costs) {
            *price = price.min(loose_cost);
        }
        (prices, self.fares().iter().map(|fare| fare + 2.0 * TOLERANCE).collect())
    }

    /// The patterns of the basis, each with its fractional number of bins.
    pub(super) fn basic_patterns(&self) -> impl Iterator<Item = (&Pattern, f64)> {
        self.basic_places().map(|(place, bins)| (&self.model.pool[place].pattern, bins))
    }

    /// Those that are in use.
    pub(super) fn solution(&self) -> impl Iterator<Item = (&Pattern, f64)> {
        self.basic_patterns().filter(|&(_, bins)| bins > LEAST_VALUE)
    }

    fn basic_places(&self) -> impl Iterator<Item = (usize, f64)> {
        let columns = self.basis.keys.iter().zip(&self.basis.values);
        columns.filter_map(|(&column, &bins)| match column {
            Column::Pattern(place) => Some((place, bins)),
            _ => None,
        })
    }

    /// Whether the fleet's bins cover all the demand.
    pub(super) fn is_within_fleet(&self) -> bool {
        self.basis.keys.iter().zip(&self.basis.values).all(|(column, &value)| {
            value <= LEAST_VALUE
                || matches!(column, Column::Pattern(_) | Column::Surplus(_) | Column::Idle(_))
        })
    }
}
