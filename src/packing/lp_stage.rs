//! The last stage of an attempt: the pattern LP, and the techniques that build on it.

use super::attempt::{Attempt, FEW_SIZES, Notes};
use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::columns::knapsack::Knapsacks;
use super::columns::pattern_lp::{Goal, MOST_SIZES, PatternLp, Question};
use super::heuristics::dive::dives;
use super::lp_difficulty::{LpDifficulty, shortest_lp};
use super::memory::Memory;
use super::outcome::Outcome;
use super::pattern::Bins;
use super::schedule;
use super::search::bin_completion::search;
use super::search::catalogue::most_patterns;
use super::search::parallel_search::{self, ParallelSearch};
use super::search::with_lp::Tree;
use super::side_by_side::find_or_else;
use crate::technique::Technique;

/// Steps at effort 0 for bin completion, which settles most small fleets that the LP admits in far fewer.
const SEARCH_STEPS: u64 = 1 << 19;
/// With more cells than this in its table, pricing by volume is slow.
const CELLS_OF_A_WIDE_CARGO: u64 = 800_000;

impl<const N: usize> Attempt<'_, N> {
    /// A new LP starts from the bins of `seed`.
    pub(super) fn with_lp(&self, memory: &mut Memory, seed: Bins) -> Outcome {
        let Self { cargo, root, .. } = *self;
        let Some((valuation, is_solved)) = self.solve_lp(memory, seed) else {
            return self.search();
        };
        memory.known.learn(cargo, &valuation, &root.fleet);
        match memory.lp.as_deref().filter(|_| is_solved) {
            _ if valuation.slack(cargo, root) < 0 => Outcome::Impossible,
            Some(lp) => self.dive_or_prove(lp, &valuation),
            None => Outcome::Unknown,
        }
    }

    /// A dive, and the exact searches if it fails. An idle thread begins those meanwhile. The `lp` is solved
    /// for this fleet, and admits it.
    fn dive_or_prove(&self, lp: &PatternLp, valuation: &Valuation) -> Outcome {
        let goal = if self.goal() == Goal::Optimum { Goal::Refutation } else { Goal::Answer };
        let dive = |effort: Effort<'_>| -> Outcome {
            let dive = || dives(self.cargo, self.root, (lp, valuation), goal, effort);
            Technique::Dive.is_on().then(dive).flatten().into()
        };
        let prove = |effort: Effort<'_>| Attempt { effort, ..*self }.prove(lp, valuation);
        if self.cargo.sizes.len() <= FEW_SIZES {
            return dive(self.effort).or_else(|| prove(self.effort));
        }
        find_or_else(self.effort, dive, prove)
    }

    /// The exact searches.
    fn prove(&self, lp: &PatternLp, valuation: &Valuation) -> Outcome {
        let Self { cargo, root, effort, .. } = *self;
        // Most fleets are asked about only once, and the last cent of their loose cargo is dear.
        if effort.level == 0 && root.allowance > 0.0 {
            return Outcome::Unknown;
        }
        let valuation = &valuation.clone().with_worth_bounds(cargo);
        let priced = Attempt { valuation: Some(valuation), ..*self };
        (priced.search())
            .or_else(|| {
                schedule::run([Technique::ExactCover], &priced, &mut Notes::new(effort.unlimited()))
            })
            .or_else(|| self.branch_and_price(lp, valuation))
    }

    /// `valuation` has its worth bounds.
    fn branch_and_price(&self, lp: &PatternLp, valuation: &Valuation) -> Outcome {
        let Self { cargo, root, effort, .. } = *self;
        if !Technique::BranchAndPrice.is_on() {
            return Outcome::Unknown;
        }
        let budget = &mut effort.budget(parallel_search::steps(cargo));
        let tree = Tree::new(cargo, root, lp, valuation, most_patterns(effort), budget);
        tree.map_or(Outcome::Unknown, |tree| ParallelSearch::new(tree).search(cargo, effort))
    }

    /// The LP's prices and whether it had the steps that it needed, unless it is out of reach.
    pub(super) fn solve_lp(&self, memory: &mut Memory, seed: Bins) -> Option<(Valuation, bool)> {
        let Self { cargo, root, effort, .. } = *self;
        if cargo.sizes.len() > MOST_SIZES {
            return None;
        }
        let budget = &mut effort.budget(LpDifficulty::of(cargo, root).steps(cargo.sizes.len()));
        if budget.left() < shortest_lp(cargo.sizes.len()) {
            return None;
        }
        let start = seed.into_iter().map(|(pattern, bins)| (pattern, bins as f64));
        let lp = memory.lp.get_or_insert_with(|| Box::new(PatternLp::new(cargo, start.collect())));
        let bulk = Valuation::by_bulk(cargo, cargo.surrogate);
        let question = Question { cargo, residual: root, goal: self.goal(), anchor: Some(&bulk) };
        let valuation = lp.solve(question, &mut Knapsacks::new(cargo), budget);
        Some((valuation, !budget.is_spent()))
    }

    /// Where pricing is slow, the LP stops once it has an answer.
    fn goal(&self) -> Goal {
        let cells = self.cargo.widest().volume().saturating_mul(self.cargo.sizes.len() as u64);
        if !self.cargo.is_by_volume() {
            Goal::Answer
        } else if cells > CELLS_OF_A_WIDE_CARGO {
            Goal::Cover
        } else {
            Goal::Optimum
        }
    }

    fn search(&self) -> Outcome {
        search(self.cargo, self.root.clone(), self.valuation, &mut self.effort.budget(SEARCH_STEPS))
    }
}
