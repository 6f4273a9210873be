//! Finding a packing by following the pattern LP. It proves nothing.

use rand::RngExt;
use rand_pcg::Pcg32;

use super::greedy;
use crate::packing::bounds::separation::is_fractional;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::{Budget, Effort};
use crate::packing::cargo::Cargo;
use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pattern_lp::{Goal, PatternLp, Question};
use crate::packing::lp_difficulty::{LpDifficulty, hard_lp};
use crate::packing::outcome::Outcome;
use crate::packing::pattern::Bins;
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::most_waste;
use crate::packing::search::rounding::{round_and_finish, whole_bins};
use crate::technique::Technique;

/// The dive gives up once the LP has refuted so many moves in a row.
const DEAD_ENDS: usize = 3;
/// Noise of up to this much reorders the patterns that the LP uses about equally.
const MOST_NOISE: f64 = 0.4;
/// The first dive may take as long as so many hard LPs: it solves one after each move, and seldom fails.
const LPS_PER_FIRST_DIVE: u64 = 64;
/// The search with the LP finds most of what further dives would, so they get this part of one.
const FURTHER_DIVES_PER_LP: u64 = 4;
/// Copying the LP for another dive.
const STEPS_PER_RESTART: usize = 1_000;

/// One plain dive at effort 0; at more, shuffled dives until the budget is spent. `lp` has just been solved
/// for `root`, and has given `valuation`.
pub(crate) fn dives<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    (lp, valuation): (&PatternLp, &Valuation),
    goal: Goal,
    effort: Effort<'_>,
) -> Option<Bins> {
    let dive = |noise| Dive { cargo, lp: lp.clone(), goal, noise };
    let one_lp = hard_lp(cargo.sizes.len());
    if effort.level == 0 {
        let is_doubtful = LpDifficulty::of(cargo, root) == LpDifficulty::Doubtful;
        let budget =
            &mut effort.budget(if is_doubtful { one_lp } else { LPS_PER_FIRST_DIVE * one_lp });
        return dive(None).run(root, valuation, budget);
    }
    let budget = &mut effort.budget(one_lp / FURTHER_DIVES_PER_LP);
    for seed in 0.. {
        let found = dive(Some(Pcg32::new(seed, effort.level.into()))).run(root, valuation, budget);
        if found.is_some() || !budget.spend(STEPS_PER_RESTART) {
            return found;
        }
    }
    None
}

pub(crate) struct Dive<'a, const N: usize> {
    pub cargo: &'a Cargo<N>,
    pub lp: PatternLp,
    pub goal: Goal,
    /// Shuffles the moves, so that a repeated dive goes elsewhere.
    pub noise: Option<Pcg32>,
}

impl<const N: usize> Dive<'_, N> {
    /// Dives from `root`, for which the LP has just been solved and has given `valuation`.
    pub(crate) fn run(
        &mut self,
        root: &Residual,
        valuation: &Valuation,
        budget: &mut Budget<'_>,
    ) -> Option<Bins> {
        let (mut residual, mut valuation) = (root.clone(), valuation.clone());
        let (mut placed, mut patterns) = (Bins::new(), Knapsacks::new(self.cargo));
        loop {
            let moves = match self.finish(&residual, &valuation, budget) {
                Outcome::Packed(rest) => {
                    placed.extend(rest);
                    return Some(placed);
                }
                // Noise leaves some of the whole bins out, and the others may yet be right.
                Outcome::Impossible if self.noise.is_none() => self.single_bins(&residual),
                Outcome::Impossible | Outcome::Unknown => {
                    let singles = self.single_bins(&residual);
                    self.whole_bins(&residual).into_iter().chain(singles).collect()
                }
            };
            let bins;
            (bins, residual, valuation) = moves.into_iter().take(DEAD_ENDS).find_map(|bins| {
                let mut rest = residual.clone();
                let bins = rest.fill(bins);
                let valuation = self.admit(&rest, &valuation, &mut patterns, budget)?;
                Some((bins, rest, valuation))
            })?;
            placed.extend(bins);
        }
    }

    /// The LP's prices for `residual`, unless they refute it or there is no budget left.
    fn admit(
        &mut self,
        residual: &Residual,
        anchor: &Valuation,
        patterns: &mut Knapsacks<'_, N>,
        budget: &mut Budget<'_>,
    ) -> Option<Valuation> {
        let Self { cargo, goal, .. } = *self;
        if budget.is_spent() {
            return None;
        }
        if cargo.is_plain() && Technique::DiveWithinWaste.is_on() {
            patterns.restrict(most_waste(cargo, residual)?.volume(), &[]);
        }
        let question = Question { cargo, residual, goal, anchor: Some(anchor) };
        let valuation = self.lp.solve(question, patterns, budget);
        (valuation.slack(cargo, residual) >= 0).then_some(valuation)
    }

    /// Moves of one bin each, the nearest to a further whole bin first. A pattern that is used in
    /// whole bins comes last: taking it would leave the LP's solution, and its trouble, as they are.
    fn single_bins(&mut self, residual: &Residual) -> Vec<Bins> {
        let usable = self.lp.solution().filter(|(pattern, _)| residual.copies_of(pattern) > 0);
        let mut ranked = Vec::new();
        for (pattern, bins) in usable {
            let part = if is_fractional(bins) { bins.fract() } else { -1.0 };
            let noise = self.noise.as_mut().map_or(0.0, |rng| MOST_NOISE * rng.random::<f64>());
            ranked.push((part + noise, pattern));
        }
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.iter().take(DEAD_ENDS).map(|&(_, pattern)| vec![(pattern.clone(), 1)]).collect()
    }

    /// The move that takes all the whole bins of the LP's solution, if it has any.
    fn whole_bins(&mut self, residual: &Residual) -> Option<Bins> {
        let mut whole = whole_bins(&self.lp.solution().collect::<Vec<_>>());
        if let Some(rng) = &mut self.noise {
            whole.iter_mut().for_each(|(_, copies)| *copies -= u64::from(rng.random_bool(0.5)));
        }
        let takes_any = whole.iter().any(|(it, copies)| residual.copies_of(it).min(*copies) > 0);
        takes_any.then_some(whole)
    }

    /// Takes the LP's whole bins, and packs the rest greedily or by a short exact search.
    fn finish(
        &self,
        residual: &Residual,
        valuation: &Valuation,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        let (cargo, mut rest) = (self.cargo, residual.clone());
        let solution: Vec<_> = self.lp.solution().collect();
        let mut bins = rest.fill(whole_bins(&solution));
        bins.extend(greedy::fill(cargo, &mut rest, cargo.shapes_by_capacity(), budget));
        if rest.is_packed(cargo) {
            return Outcome::Packed(bins);
        }
        round_and_finish(cargo, residual, &solution, Some(valuation), budget)
    }
}
