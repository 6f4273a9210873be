//! A fleet that the LP admits and that no dive has packed yet. It keeps its LP and its search, so
//! that more effort goes on from where the last left off.

use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::cargo::Cargo;
use super::columns::pattern_lp::{Goal, PatternLp};
use super::heuristics::dive::dives;

use super::outcome::Outcome;
use super::residual::Residual;
use super::search::catalogue::most_patterns;
use super::search::parallel_search::{self, ParallelSearch};
use super::search::with_lp::Tree;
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
    pub(super) fn dive<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        goal: Goal,
        effort: Effort<'_>,
    ) -> Outcome {
        let Self { root, lp, valuation } = self;
        Technique::Dive
            .is_on()
            .then(|| dives(cargo, root, (lp, valuation), goal, effort))
            .flatten()
            .into()
    }

    /// Goes on with `parallel_search`, or begins one. `valuation` is this fleet's, with its worth bounds.
    pub(super) fn search_with_lp<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        valuation: &Valuation,
        parallel_search: &mut Option<ParallelSearch>,
        effort: Effort<'_>,
    ) -> Outcome {
        if !Technique::BranchAndPrice.is_on() {
            return Outcome::Unknown;
        }
        if parallel_search.as_ref().is_none_or(ParallelSearch::has_ended) {
            let budget = &mut effort.budget(parallel_search::steps(cargo));
            let tree =
                Tree::new(cargo, &self.root, &self.lp, valuation, most_patterns(effort), budget);
            *parallel_search = tree.map(ParallelSearch::new);
        }
        parallel_search
            .as_mut()
            .map_or(Outcome::Unknown, |parallel_search| parallel_search.search(cargo, effort))
    }
}
