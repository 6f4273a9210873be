//! Gilmore and Gomory's pattern LP for a fixed fleet, by column generation.
//!
//! Its duals only suggest prices: what they prove is worked out in whole numbers, as a [`Valuation`].

use super::model::Pooled;
use super::pricing::Patterns;
use super::restricted_lp::RestrictedLp;
use super::trial::Trial;
use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::{Pattern, Shares};
use crate::packing::residual::Residual;

/// The dense inverse makes more sizes than this too slow.
pub(crate) const MOST_SIZES: usize = 1_200;
/// An LP that takes more pivots than this for each row is going round in circles.
const MOST_PIVOTS_PER_ROW: usize = 300;
/// A trial's prices lie this share of the way from the duals to the best prices so far.
const STEADINESS: f64 = 0.95;
/// A cut makes way for new ones once it has had no price in so many solves.
const IDLE_SOLVES: u32 = 3;
/// A smaller dual is rounding.
const LEAST_DUAL: f64 = 1e-9;

/// When the LP may stop short of its optimum, whose prices say the most.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Goal {
    Optimum,
    /// As soon as it has covered the demand with the fleet.
    Cover,
    /// As soon as it has refuted the fleet.
    Refutation,
    /// As soon as it has done either.
    Answer,
}

/// What the LP is asked.
pub(crate) struct Question<'a, const N: usize> {
    pub cargo: &'a Cargo<N>,
    pub residual: &'a Residual,
    pub goal: Goal,
    /// Prices that are valid for the residual, to steady the LP. They serve where only volume counts.
    pub anchor: Option<&'a Valuation>,
}

#[derive(Clone)]
pub(crate) struct PatternLp {
    restricted: RestrictedLp,
    cuts: Vec<RoundingCut>,
    /// For each cut, the solves since it last had a price.
    idle_solves: Vec<u32>,
    /// The bins that the next solve begins with, if it does not go on from the last.
    start: Option<Shares>,
}

impl PatternLp {
    pub(crate) fn new<const N: usize>(cargo: &Cargo<N>, start: Shares) -> Self {
        let restricted = RestrictedLp::new(cargo);
        Self { restricted, cuts: Vec::new(), idle_solves: Vec::new(), start: Some(start) }
    }

    pub(crate) fn bytes(&self) -> usize {
        self.restricted.bytes() + self.start.as_deref().map_or(0, size_of_val)
    }

    /// The patterns in use, each with its fractional number of bins.
    pub(crate) fn solution(&self) -> impl Iterator<Item = (&Pattern, f64)> {
        self.restricted.solution()
    }

    /// Enough to come back here by [`start_from`](Self::start_from).
    pub(crate) fn bookmark(&self) -> Shares {
        self.restricted.basic_patterns().map(|(pattern, bins)| (pattern.clone(), bins)).collect()
    }

    /// The next solve begins with these bins.
    pub(crate) fn start_from(&mut self, shares: Shares) {
        self.start = Some(shares);
    }

    pub(crate) fn cuts(&self) -> &[RoundingCut] {
        &self.cuts
    }

    pub(crate) fn add_cuts(&mut self, more: Vec<RoundingCut>) {
        let mut idle_solves = self.idle_solves.iter();
        self.cuts.retain(|_| idle_solves.next().is_some_and(|&solves| solves < IDLE_SOLVES));
        self.idle_solves.retain(|&solves| solves < IDLE_SOLVES);
        self.cuts.extend(more);
        self.idle_solves.resize(self.cuts.len(), 0);
        self.restricted.set_cuts(&self.cuts);
    }

    /// `residual` with a demand for each cut after those of the sizes, as a valuation has its prices.
    pub(crate) fn with_cuts(&self, residual: &Residual) -> Residual {
        let of_cuts = self.cuts.iter().map(|cut| cut.demand(residual));
        let demand = residual.demand.iter().copied().chain(of_cuts).collect();
        Residual { demand, fleet: residual.fleet.clone(), ..*residual }
    }

    /// Returns the best prices that it finds. Their bounds hold for all of `patterns` within the
    /// residual, even if the budget ran out.
    pub(crate) fn solve<const N: usize>(
        &mut self,
        question: Question<'_, N>,
        patterns: &mut impl Patterns,
        budget: &mut Budget<'_>,
    ) -> Valuation {
        let Question { cargo, residual, .. } = question;
        let residual = &self.with_cuts(residual);
        if let Some(start) = self.start.take() {
            self.restricted.start_from(start, &self.cuts);
        }
        self.restricted.restart(cargo, residual, |pattern| patterns.allows(pattern), budget);
        let valuation = self.generate(Question { residual, ..question }, patterns, budget);
        let duals = self.restricted.duals();
        for (solves, &dual) in self.idle_solves.iter_mut().zip(&duals[cargo.sizes.len()..]) {
            *solves = if dual > LEAST_DUAL { 0 } else { *solves + 1 };
        }
        valuation
    }

    /// Prices at which only the items of `size` are worth anything. They need no solve, and refute
    /// the residual if one round of pricing shows that none of `patterns` holds that size.
    pub(crate) fn price_alone<const N: usize>(
        &self,
        size: usize,
        cargo: &Cargo<N>,
        residual: &Residual,
        patterns: &mut impl Patterns,
        budget: &mut Budget<'_>,
    ) -> Valuation {
        let residual = &self.with_cuts(residual);
        let mut prices = vec![0.0; residual.demand.len()];
        prices[size] = 1.0;
        let trial = Trial(Valuation::new(prices, vec![0.0; residual.fleet.len()]));
        trial.run(cargo, residual, &self.cuts, patterns, budget).0
    }

    fn generate<const N: usize>(
        &mut self,
        Question { cargo, residual, goal, anchor }: Question<'_, N>,
        patterns: &mut impl Patterns,
        budget: &mut Budget<'_>,
    ) -> Valuation {
        let (Self { restricted: lp, cuts, .. }, demand) = (self, &residual.demand);
        let mut best =
            anchor.filter(|_| cargo.is_plain()).map(|anchor| anchor.padded(demand.len()));
        let mut pivots_left = MOST_PIVOTS_PER_ROW * (demand.len() + residual.fleet.len());
        loop {
            lp.optimise(&mut pivots_left, budget);
            let (duals, fares) = lp.suggestion();
            let hoped = Trial::new(&duals, &fares, demand);
            let is_covered = matches!(goal, Goal::Cover | Goal::Answer) && lp.is_within_fleet();
            let is_unbeaten = |best: &Valuation| {
                lp.is_within_fleet() && best.excess(residual) <= hoped.0.excess(residual)
            };
            if let Some(best) = best.take_if(|best| is_covered || is_unbeaten(best)) {
                return best;
            }
            let mut try_prices = |trial: &Trial| {
                let (valuation, found) = trial.run(cargo, residual, cuts, patterns, budget);
                let found = found.into_iter().map(|pattern| Pooled::new(pattern, cuts));
                let Valuation { prices, worth, .. } = &hoped.0;
                let helps = |found: &Pooled| found.worth(prices) > worth[found.pattern.shape];
                (valuation, found.filter(helps).collect::<Vec<_>>())
            };
            let (valuation, found) = match &mut best {
                None => try_prices(&hoped),
                Some(best) => {
                    let mut found = Vec::new();
                    for share in [STEADINESS, 0.0] {
                        let valuation;
                        (valuation, found) = try_prices(&hoped.towards(best, share, demand));
                        if valuation.excess(residual) < best.excess(residual) {
                            *best = valuation;
                        }
                        if !found.is_empty() {
                            break;
                        }
                    }
                    (best.clone(), found)
                }
            };
            let is_refuted = matches!(goal, Goal::Refutation | Goal::Answer)
                && valuation.slack(cargo, residual) < 0;
            let is_spent = pivots_left == 0 || budget.is_spent();
            if found.is_empty() || is_covered || is_refuted || is_spent {
                return valuation;
            }
            lp.add(found);
            pivots_left -= 1;
        }
    }
}
