//! A fleet that the LP admits and that no dive has packed yet. It keeps its LP and its search, so
//! that more effort goes on from where the last left off.

use rand_pcg::Pcg32;

use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::cargo::Cargo;
use super::columns::pattern_lp::{Goal, PatternLp};
use super::heuristics::dive::Dive;
use super::lp_difficulty::LpDifficulty;
use super::outcome::Outcome;
use super::residual::Residual;
use super::search::parallel_search::ParallelSearch;
use super::search::with_lp::Tree;
use super::steps;
use crate::technique::Technique;

#[derive(Clone)]
pub(super) struct OpenFleet {
    pub admitted: Admitted,
    pub parallel_search: Option<ParallelSearch>,
}

/// A fleet with the LP that admits it.
#[derive(Clone)]
pub(super) struct Admitted {
    pub root: Residual,
    /// Solved for the root.
    pub lp: PatternLp,
    pub valuation: Valuation,
}

impl OpenFleet {
    pub(super) fn bytes(&self) -> usize {
        self.admitted.lp.bytes() + self.parallel_search.as_ref().map_or(0, ParallelSearch::bytes)
    }
}

impl Admitted {
    /// One plain dive at effort 0; at more, shuffled dives until the budget is spent.
    pub(super) fn dive(&self, cargo: &Cargo, goal: Goal, effort: Effort<'_>) -> Outcome {
        if !Technique::Dive.is_on() {
            return Outcome::Unknown;
        }
        let Self { root, lp, valuation } = self;
        let dive = |noise| Dive { cargo, lp: lp.clone(), goal, noise };
        if effort.level == 0 {
            let budget =
                &mut effort.budget(steps::first_dive(cargo, LpDifficulty::of(cargo, root)));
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

    /// Goes on with `parallel_search`, or begins one. `valuation` is this fleet's, with its worth bounds.
    pub(super) fn search_with_lp(
        &self,
        cargo: &Cargo,
        valuation: &Valuation,
        parallel_search: &mut Option<ParallelSearch>,
        effort: Effort<'_>,
    ) -> Outcome {
        if !Technique::BranchAndPrice.is_on() {
            return Outcome::Unknown;
        }
        if parallel_search.as_ref().is_none_or(ParallelSearch::has_ended) {
            let most_patterns = steps::most_patterns(effort);
            let budget = &mut effort.budget(steps::search_with_lp(cargo));
            let tree = Tree::new(cargo, &self.root, &self.lp, valuation, most_patterns, budget);
            *parallel_search = tree.map(ParallelSearch::new);
        }
        parallel_search.as_mut().map_or(Outcome::Unknown, |parallel_search| {
            parallel_search.search(cargo, steps::stints(cargo), effort)
        })
    }
}
