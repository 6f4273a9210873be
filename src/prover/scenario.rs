//! Pricing one scenario under a plan, with whatever evidence its fleets turn out to need.

use super::evidence::Evidence;
use super::loose_bounds::prove_loose_bound;
use super::multipliers::Multipliers;
use super::tree::{self, Guide};
use crate::check::bound::day::Day;
use crate::check::bound::exact::{INFINITE, Money, Prices};
use crate::check::bound::program::Program;
use crate::check::proof::{Sum, Tree};

/// A monotone bound is claimed one part in so many higher than is needed, as a claim is rounded down.
const ROUNDING_PARTS: Money = 1 << 46;

impl Evidence<'_> {
    /// A tree over the fleets that `plan` can have.
    pub(super) fn price(self, plan: &[u64], claim: Option<f64>) -> Tree {
        let ((stock, fleets), unit, stop) = (self.day.stock(plan), self.day.unit, self.clock.stop);
        tree::grow(&mut Purchase { evidence: self, stock }, fleets, claim, unit, stop)
    }
}

struct Purchase<'a> {
    evidence: Evidence<'a>,
    stock: Vec<Prices>,
}

impl Guide for Purchase<'_> {
    fn program(&self) -> Program<'_> {
        self.evidence.day.program(&self.stock)
    }

    fn justify(&mut self, fleet: &[u64], needed: Money) {
        let may_go_loose =
            self.evidence.day.cargo.loose_prices.iter().any(|&price| price < INFINITE);
        let known =
            (may_go_loose && needed < INFINITE).then(|| needed - self.program().price(fleet));
        let claim =
            known.and_then(|known| self.evidence.day.unit.cost(known + known / ROUNDING_PARTS + 2));
        prove_loose_bound(&mut self.evidence, fleet, claim);
    }
}

/// The best sum of a scenario's rows under `plan`, and what it proves. If that is infinite, it is
/// one hard row.
pub(super) fn relax(day: &Day, plan: &[u64]) -> (Sum, Money) {
    /// Any finite claim will do, as the rows of a scenario do not conflict.
    const FINITE: Money = 1;
    let (stock, fleets) = day.stock(plan);
    if day.rows.iter().all(|row| row.at(&fleets.lower) <= 0) {
        return (Sum::new(), 0);
    }
    let (offers, program) = (Multipliers::offers(&stock, &fleets, FINITE), day.program(&stock));
    let relaxed = Multipliers::new(&offers, &fleets, FINITE).solve(program, &fleets);
    (relaxed.sum, relaxed.bound)
}
