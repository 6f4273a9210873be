//! The last stage of an attempt: the pattern LP, and the techniques that build on it.

use super::attempt::{Attempt, FEW_SIZES, Notes};
use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::columns::knapsack::Knapsacks;
use super::columns::pattern_lp::{Goal, MOST_SIZES, PatternLp, Question};
use super::lp_difficulty::{LpDifficulty, shortest_lp};
use super::memory::Memory;
use super::open_fleet::{Admitted, OpenFleet};
use super::outcome::Outcome;
use super::pattern::Bins;
use super::schedule;
use super::search::bin_completion::search;
use super::search::parallel_search::ParallelSearch;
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
        let known = memory.open.extract_if(.., |open| open.admitted.root == *root).next();
        let mut open = match known {
            // Where pricing is by search, more effort gives sharper prices.
            Some(open) if cargo.is_by_volume() => open,
            _ => match self.admit(memory, seed) {
                Ok(admitted) => {
                    OpenFleet { admitted, parallel_search: known.and_then(|it| it.parallel_search) }
                }
                Err(outcome) => {
                    memory.open.extend(known.filter(|_| matches!(outcome, Outcome::Unknown)));
                    return outcome;
                }
            },
        };
        let outcome = self.dive_or_prove(&mut open);
        if matches!(outcome, Outcome::Unknown) && Technique::KeptSearch.is_on() {
            // An earlier allowance for this fleet is seldom asked about again.
            memory.open.retain(|other| other.admitted.root.fleet != root.fleet);
            memory.open.push(open);
        }
        outcome
    }

    /// The fleet with its LP, or what becomes of it if that refutes it or is out of reach.
    fn admit(&self, memory: &mut Memory, seed: Bins) -> Result<Admitted, Outcome> {
        let Self { cargo, root, .. } = *self;
        let (valuation, is_solved) = self.solve_lp(memory, seed).ok_or_else(|| self.search())?;
        memory.known.learn(cargo, &valuation, &root.fleet);
        if valuation.slack(cargo, root) < 0 {
            return Err(Outcome::Impossible);
        }
        let lp = memory.lp.as_deref().filter(|_| is_solved).ok_or(Outcome::Unknown)?.clone();
        Ok(Admitted { root: root.clone(), lp, valuation })
    }

    /// A dive, and the exact searches if it fails. An idle thread begins those meanwhile.
    fn dive_or_prove(&self, OpenFleet { admitted, parallel_search }: &mut OpenFleet) -> Outcome {
        let goal = if self.goal() == Goal::Optimum { Goal::Refutation } else { Goal::Answer };
        let dive = |effort: Effort<'_>| admitted.dive(self.cargo, goal, effort);
        let mut prove =
            |effort: Effort<'_>| Attempt { effort, ..*self }.prove(admitted, parallel_search);
        if self.cargo.sizes.len() <= FEW_SIZES {
            return dive(self.effort).or_else(|| prove(self.effort));
        }
        find_or_else(self.effort, dive, prove)
    }

    /// The exact searches.
    fn prove(&self, admitted: &Admitted, parallel_search: &mut Option<ParallelSearch>) -> Outcome {
        let Self { cargo, root, effort, .. } = *self;
        // Most fleets are asked about only once, and the last cent of their loose cargo is dear.
        if effort.level == 0 && root.allowance > 0.0 {
            return Outcome::Unknown;
        }
        let valuation = &admitted.valuation.clone().with_worth_bounds(cargo);
        let priced = Attempt { valuation: Some(valuation), ..*self };
        (priced.search())
            .or_else(|| {
                schedule::run([Technique::ExactCover], &priced, &mut Notes::new(effort.unlimited()))
            })
            .or_else(|| admitted.search_with_lp(cargo, valuation, parallel_search, effort))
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
