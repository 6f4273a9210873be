//! The LP that suggests how to sum a program's rows within a box.

use super::relaxed::{Relaxed, refutes};
use crate::check::bound::exact::{INFINITE, Money, Prices};
use crate::check::bound::program::Program;
use crate::check::bound::row::Row;
use crate::lshaped::{CoveringLp, Demands};
use crate::problem::{Offer, Region, Run};

/// Where hard rows may conflict, the LP can miss them by a bin at so many times the claim.
const PENALTY_IN_CLAIMS: f64 = 30.0;
/// That price if the claim is infinite, and the LP has no other costs.
const PENALTY_ALONE: f64 = (1u64 << 60) as f64;
/// A soft row is scaled as if no more than so many bins met it, which keeps a flat one in range.
const MOST_BINS_TO_MEET: f64 = 1e3;
/// More than the checker's rounding of the soft rows' multipliers, which must add up to at most 1.
const ROUNDING: f64 = 1e-12;

/// The LP counts from the lower corner of the root.
pub(super) struct Multipliers<'a> {
    offers: &'a [Offer],
    root: &'a Region,
    penalty: f64,
    /// With which rows held when it was made.
    lp: Option<(CoveringLp<'a>, Vec<bool>)>,
}

impl<'a> Multipliers<'a> {
    /// Infeasibility owes nothing to prices, so for an infinite `claim` all is free.
    pub(super) fn offers(prices: &[Prices], root: &Region, claim: Money) -> Vec<Offer> {
        let offer = |(place, prices): (usize, &Prices)| {
            let mut passed = root.lower[place];
            let runs = prices.0.iter().map(|&(price, supply)| {
                let count = supply.saturating_sub(passed);
                passed = passed.saturating_sub(supply);
                Run { price: if claim < INFINITE { price as f64 } else { 0.0 }, count }
            });
            Offer::pooled(runs, root.width(place))
        };
        prices.iter().enumerate().map(offer).collect()
    }

    pub(super) fn new(offers: &'a [Offer], root: &'a Region, claim: Money) -> Self {
        let penalty =
            if claim < INFINITE { PENALTY_IN_CLAIMS * claim as f64 } else { PENALTY_ALONE };
        Self { offers, root, penalty, lp: None }
    }

    pub(super) fn solve(&mut self, program: Program<'_>, region: &Region) -> Relaxed {
        let holds: Vec<bool> = program.rows.iter().map(|row| self.is_usable(row, region)).collect();
        let usable = || program.rows.iter().enumerate().filter(|(place, _)| holds[*place]);
        if let Some((place, _)) = usable().find(|(_, row)| refutes(row, region)) {
            return Relaxed::new(program, region, vec![(place, 0.0)], vec![0.0; self.offers.len()]);
        }
        let mut lp = match self.lp.take() {
            Some((lp, held)) if held == holds => lp,
            _ => self.build(usable()),
        };
        let from_root = |counts: &[u64]| {
            counts.iter().zip(&self.root.lower).map(|(n, from)| n - from).collect()
        };
        lp.solve(&Region { lower: from_root(&region.lower), upper: from_root(&region.upper) });
        let sum = lp
            .multipliers()
            .map(|(row, weight)| (row.source, weight * row.scale * (1.0 - ROUNDING)));
        let counts = lp.counts().zip(&self.root.lower).map(|(count, &from)| count + from as f64);
        let solved = Relaxed::new(program, region, sum.collect(), counts.collect());
        self.lp = Some((lp, holds));
        solved
    }

    /// With all prices left out, the soft rows prove nothing.
    fn is_usable(&self, row: &Row, region: &Region) -> bool {
        row.holds_in(&region.lower, &region.upper)
            && !(row.is_soft && self.penalty == PENALTY_ALONE)
    }

    fn build<'r>(&self, rows: impl Iterator<Item = (usize, &'r Row)> + Clone) -> CoveringLp<'a> {
        let has_falls = |row: &Row| row.slopes.iter().any(|&slope| slope < 0);
        let may_conflict = rows.clone().any(|(_, row)| has_falls(row));
        let mut demands = Demands::default();
        for (source, row) in rows.filter(|(_, row)| has_falls(row) || row.at(&self.root.lower) > 0)
        {
            let shortfall = row.at(&self.root.lower) as f64;
            let steepest = row.slopes.iter().map(|slope| slope.abs()).fold(1, Money::max) as f64;
            let (unit, rate) = match row.is_soft {
                true => (steepest.max(shortfall / MOST_BINS_TO_MEET), 1.0),
                false if may_conflict => (steepest, self.penalty / steepest),
                false => (steepest, f64::INFINITY),
            };
            demands.push(
                source,
                row.slopes.iter().map(|&slope| slope as f64),
                shortfall,
                unit,
                rate,
            );
        }
        let supply: Vec<u64> = (0..self.offers.len()).map(|place| self.root.width(place)).collect();
        CoveringLp::new(self.offers, &supply, demands)
    }
}
