//! The LP relaxation of a purchase: the cheapest fractional bins, and cost of loose cargo, that
//! satisfy the known inequalities.

use super::covering_lp::{CoveringLp, Demands};
use super::stock::Stock;
use crate::lshaped::minorant::Minorant;
use crate::packing::{Inequality, Known};
use crate::problem::Region;

pub(super) struct PurchaseLp<'a> {
    lp: CoveringLp<'a>,
    known: &'a Known,
    shapes: usize,
}

impl<'a> PurchaseLp<'a> {
    /// It has a demand for each inequality that the free bins alone violate.
    pub(super) fn new(stock: &'a Stock, known: &'a Known) -> Self {
        let mut demands = Demands::with_room(stock.offers.len());
        for (source, (inequality, rate)) in inequalities(known).enumerate() {
            let shortfall = inequality.shortfall(&stock.free);
            if shortfall > 0 {
                let greatest = inequality.worth.iter().copied().fold(1, u64::max) as f64;
                let worth = inequality.worth.iter().map(|&worth| worth as f64);
                demands.push(source, worth, shortfall as f64, greatest, rate);
            }
        }
        let lp = CoveringLp::new(&stock.offers, &stock.supply, demands);
        Self { lp, known, shapes: stock.offers.len() }
    }

    /// Optimises over `region`, whose upper corner satisfies the hard inequalities.
    pub(super) fn solve(&mut self, region: &Region) {
        self.lp.solve(region);
    }

    /// The fractional count of each shape.
    pub(super) fn counts(&self) -> impl Iterator<Item = f64> + '_ {
        self.lp.counts()
    }

    /// The inequalities' shortfalls at the LP's multipliers, as a function of the bins bought. It
    /// is a lower bound on the loose cost of every purchase that can do.
    pub(super) fn penalty(&self) -> Minorant {
        let mut penalty = Minorant::zero(self.shapes);
        for (demand, weight) in self.lp.multipliers() {
            penalty.add(weight, demand.shortfall, self.lp.worth(demand).iter().copied());
        }
        penalty
    }

    /// Each inequality's own shortfall, as a function of the bins bought.
    pub(super) fn shortfalls(&self) -> impl Iterator<Item = Minorant> + '_ {
        let demands = self.lp.demands().iter();
        demands.map(|it| Minorant { constant: it.shortfall, slopes: self.lp.worth(it).to_vec() })
    }

    /// The penalty, as a function of the whole fleet.
    pub(super) fn penalty_by_fleet(&self) -> Minorant {
        let mut penalty = Minorant::zero(self.shapes);
        for (demand, weight) in self.lp.multipliers() {
            if let Some((inequality, _)) = inequalities(self.known).nth(demand.source) {
                let worth = inequality.worth.iter().map(|&worth| worth as f64);
                penalty.add(weight * demand.scale, inequality.need as f64, worth);
            }
        }
        penalty
    }
}

/// Each with what a unit of its shortfall costs in loose cargo.
fn inequalities(known: &Known) -> impl Iterator<Item = (&Inequality, f64)> {
    let hard = known.inequalities.iter().map(|inequality| (inequality, f64::INFINITY));
    hard.chain(known.soft_inequalities.iter().map(|soft| (&soft.inequality, soft.rate)))
}
