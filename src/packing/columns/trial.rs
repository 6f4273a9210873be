//! The prices at which patterns are sought.
//!
//! The LP's duals swing widely from round to round, so a trial lies between them and the best prices
//! so far (Wentges, 1997).

use super::pricing::{Patterns, Pricing};
use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::bounds::valuation::{CARGO_WORTH, Valuation};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;

/// A dual above this is a numerical accident.
const HIGHEST_DUAL: f64 = 1e6;
/// With the sizes' own prices, this stays below 2^53.
const MOST_CREDITS: f64 = 16.0 * CARGO_WORTH;

/// Whole prices, with the worth that a bin of each shape is hoped not to exceed. It proves nothing.
pub(super) struct Trial(pub Valuation);

impl Trial {
    /// `duals` scaled and rounded down so that `demand` is worth at most `CARGO_WORTH`, and `fares`
    /// scaled alike. A dual that is negative or not a number becomes 0.
    pub(super) fn new(duals: &[f64], fares: &[f64], demand: &[u32]) -> Self {
        let sane = || {
            duals.iter().zip(demand).map(|(&dual, &count)| {
                if count > 0 && dual > 0.0 { dual.min(HIGHEST_DUAL) } else { 0.0 }
            })
        };
        let total: f64 = sane().zip(demand).map(|(dual, &count)| dual * f64::from(count)).sum();
        let scale = CARGO_WORTH / total.max(1.0 / HIGHEST_DUAL);
        Self(Valuation::new(
            sane().map(|dual| (dual * scale).floor()).collect(),
            fares.iter().map(|fare| (fare * scale).min(2.0 * CARGO_WORTH)).collect(),
        ))
    }

    /// The point a `share` of the way from here to `best`, at the same scale.
    pub(super) fn towards(&self, best: &Valuation, share: f64, demand: &[u32]) -> Self {
        let scale = share * CARGO_WORTH / best.worth_of(demand).max(1.0);
        let mix = |own: &[f64], best: &[f64]| -> Vec<f64> {
            own.iter().zip(best).map(|(own, best)| (1.0 - share) * own + scale * best).collect()
        };
        let mut prices = mix(&self.0.prices, &best.prices);
        for (price, &count) in prices.iter_mut().zip(demand) {
            *price = if count > 0 { price.floor() } else { 0.0 };
        }
        Self(Valuation::new(prices, mix(&self.0.worth, &best.worth)))
    }

    /// These prices with true bounds on the worth of a bin, and some patterns that are worth more
    /// than was hoped.
    pub(super) fn run<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        residual: &Residual,
        cuts: &[RoundingCut],
        patterns: &mut impl Patterns,
        budget: &mut Budget<'_>,
    ) -> (Valuation, Vec<Pattern>) {
        let (prices, enough) = (&self.exactly_summable(&residual.demand, cuts), &self.0.worth);
        let held = self.0.held_by(&residual.fleet);
        let leeway = (-self.0.slack(cargo, residual) as f64 / held.max(1.0)).clamp(0.0, 1.0);
        let pricing = Pricing { demand: &residual.demand, prices, cuts, enough, leeway };
        let mut found = Vec::new();
        let worth = patterns.price(&pricing, &mut found, budget);
        (Valuation::new(prices.clone(), worth), found)
    }

    /// The prices, without those of the cuts if a ledger's credits for them could be inexact.
    fn exactly_summable(&self, demand: &[u32], cuts: &[RoundingCut]) -> Vec<f64> {
        let mut prices = self.0.prices.clone();
        let of_cuts = &mut prices[demand.len() - cuts.len()..];
        let priced = cuts.iter().zip(&*of_cuts).filter(|(_, price)| **price > 0.0);
        let credits: f64 = priced.map(|(cut, price)| price * cut.weight_of(demand) as f64).sum();
        if credits > MOST_CREDITS {
            of_cuts.fill(0.0);
        }
        prices
    }
}
