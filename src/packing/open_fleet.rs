//! A fleet that the LP admits and that no dive has packed yet. It keeps its LP and its search, so
//! that more effort goes on from where the last left off.

use rand_pcg::Pcg32;
use rayon::prelude::*;

use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::cargo::Cargo;
use super::columns::pattern_lp::{Goal, PatternLp};
use super::heuristics::dive::Dive;
use super::outcome::Outcome;
use super::outlook::Outlook;
use super::residual::Residual;
use super::search::temper::Temper;
use super::search::with_lp::{Mark, Tree};
use super::steps;

/// Two trees take their steps in so many stints. The last is half wasted, on average.
const STINTS: u64 = 16;

#[derive(Clone)]
pub(super) struct OpenFleet {
    pub root: Residual,
    /// Solved for the root.
    pub lp: PatternLp,
    pub valuation: Valuation,
    pub trees: Vec<Tree>,
    /// That of the tree which has refuted the fleet, if it kept one.
    pub trail: Vec<Mark>,
}

impl OpenFleet {
    pub(super) fn new(root: Residual, lp: PatternLp, valuation: Valuation) -> Self {
        Self { root, lp, valuation, trees: Vec::new(), trail: Vec::new() }
    }

    pub(super) fn bytes(&self) -> usize {
        self.lp.bytes() + self.trees.iter().map(Tree::bytes).sum::<usize>()
    }

    /// One plain dive at effort 0; at more, shuffled dives until the budget is spent.
    pub(super) fn dive(&self, cargo: &Cargo, goal: Goal, effort: Effort<'_>) -> Outcome {
        let Self { root, lp, valuation, .. } = self;
        let dive = |noise| Dive { cargo, lp: lp.clone(), goal, noise };
        if effort.level == 0 {
            let budget = &mut effort.budget(steps::first_dive(cargo, Outlook::of(cargo, root)));
            return dive(None).run(root, valuation, budget).into();
        }
        let budget = &mut effort.budget(steps::further_dives(cargo));
        for attempt in 0.. {
            let found =
                dive(Some(Pcg32::new(attempt, effort.level.into()))).run(root, valuation, budget);
            if found.is_some() || !budget.spend(steps::RESTART) {
                return found.into();
            }
        }
        Outcome::Unknown
    }

    /// `valuation` is this fleet's, with its ceilings. From the second call on, a restless tree runs
    /// beside the steady one. They compare notes after fixed steps, so the answer is the same on any
    /// number of threads.
    pub(super) fn search_with_lp(
        &mut self,
        cargo: &Cargo,
        valuation: &Valuation,
        effort: Effort<'_>,
    ) -> Outcome {
        let Self { root, lp, trees, trail, .. } = self;
        let steps = steps::search_with_lp(cargo);
        match &trees[..] {
            [] => {
                let (most_patterns, budget) =
                    (steps::most_patterns(effort), &mut effort.budget(steps));
                trees.extend(Tree::new(cargo, root, lp, valuation, most_patterns, budget));
            }
            [only] if only.temper() == Temper::Steady => {
                trees.push(only.in_temper(Temper::Restless))
            }
            _ => {}
        }
        let stints = if trees.len() > 1 { STINTS } else { 1 };
        for _ in 0..stints {
            let search = |tree: &mut Tree| {
                let budget = &mut effort.budget(steps / stints);
                (tree.search(cargo, budget), budget.is_spent())
            };
            let ends: Vec<(Outcome, bool)> = trees.par_iter_mut().map(search).collect();
            if let Some(done) = ends.iter().position(|end| matches!(end.0, Outcome::Impossible)) {
                *trail = trees[done].take_trail();
            }
            // One that gives up with steps left has met an LP that it cannot solve.
            let mut can_go_on = ends.iter().map(|&(_, is_spent)| is_spent);
            trees.retain(|_| can_go_on.next() == Some(true));
            let outcome =
                ends.into_iter().fold(Outcome::Unknown, |first, end| first.or_else(|| end.0));
            if !matches!(outcome, Outcome::Unknown) || effort.stop.is_due() {
                return outcome;
            }
        }
        Outcome::Unknown
    }
}
