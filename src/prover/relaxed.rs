//! What an LP has made of one box: a sum of rows, and a fractional point.

use crate::check::bound::exact::{INFINITE, Money};
use crate::check::bound::program::Program;
use crate::check::bound::row::Row;
use crate::check::proof::{Step, Sum};
use crate::problem::Region;

/// A count that is this close to a whole number is one.
const WHOLE: f64 = 1e-6;

pub(super) struct Relaxed {
    pub sum: Sum,
    pub counts: Vec<f64>,
    /// What the sum proves of the box.
    pub bound: Money,
    total: Row,
    /// Where that row and the prices together are lowest.
    cheapest: Vec<u64>,
}

impl Relaxed {
    /// A sum that the checker would not take is dropped.
    pub(super) fn new(program: Program<'_>, region: &Region, sum: Sum, counts: Vec<f64>) -> Self {
        let (total, sum) = match Row::sum(program.rows, &sum, region) {
            Ok(total) => (total, sum),
            Err(_) => (Row::zero(counts.len()), Sum::new()),
        };
        let best_count = |place: usize| {
            let [from, to] = region.range(place);
            program.prices[place].cheaper_than(total.slopes[place]).clamp(from, to)
        };
        let cheapest: Vec<u64> = (0..counts.len()).map(best_count).collect();
        let mut rows = sum.iter().map(|&(row, _)| &program.rows[row]);
        let bound = if rows.any(|row| refutes(row, region)) || refutes(&total, region) {
            INFINITE
        } else {
            program.by_corners(region).max(program.price(&cheapest) + total.at(&cheapest))
        };
        Self { sum, counts, bound, total, cheapest }
    }

    /// Divides a coordinate at its fractional count or, if there is none, half way. It takes the one
    /// that can move furthest before the bound is `needed`.
    pub(super) fn split(&self, program: Program<'_>, region: &Region, needed: Money) -> Step {
        let reach = |place: usize| self.reach(program, region, place, needed - self.bound);
        let is_fractional =
            |place: usize| (self.counts[place] - self.counts[place].round()).abs() > WHOLE;
        let merit = |&place: &usize| (is_fractional(place), reach(place)[1] - reach(place)[0]);
        let free = (0..self.counts.len()).filter(|&place| region.width(place) > 0);
        let place = free.max_by_key(merit).unwrap_or(0);
        let [lowest, highest] = reach(place);
        let count =
            if is_fractional(place) { self.counts[place] as u64 } else { lowest.midpoint(highest) };
        Step::Split(place, count.clamp(region.lower[place], region.upper[place] - 1))
    }

    /// About the lowest and the highest count that raise the bound by no more than `gap`.
    fn reach(&self, program: Program<'_>, region: &Region, place: usize, gap: Money) -> [u64; 2] {
        let ([from, to], best) = (region.range(place), self.cheapest[place]);
        let term = |count: u64| {
            program.prices[place].cost(count) - self.total.slopes[place] * Money::from(count)
        };
        let steps =
            |next: u64, room: u64| (gap / (term(next) - term(best)).max(1)).min(room.into()) as u64;
        [best - steps(best.saturating_sub(1), best - from), best + steps(best + 1, to - best)]
    }
}

/// Whether `row` is hard, and fails even where it is lowest in `region`.
pub(super) fn refutes(row: &Row, region: &Region) -> bool {
    let lowest = |(place, &slope): (usize, &Money)| {
        slope * Money::from(region.range(place)[usize::from(slope > 0)])
    };
    !row.is_soft && row.constant > row.slopes.iter().enumerate().map(lowest).sum()
}
