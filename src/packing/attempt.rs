//! Each technique on one fleet, with its budget.

use super::bounds::quick;
use super::bounds::valuation::Valuation;
use super::budget::{Budget, Effort};
use super::cargo::Cargo;
use super::columns::fluid_lp;
use super::columns::knapsack::Knapsacks;
use super::columns::pattern_lp::{Goal, MOST_SIZES, PatternLp, Question};
use super::heuristics::auction::auction;
use super::heuristics::beam;
use super::heuristics::exchange::exchange;
use super::heuristics::greedy;
use super::lp_difficulty::LpDifficulty;
use super::memory::Memory;
use super::open_fleet::{Admitted, OpenFleet};
use super::outcome::Outcome;
use super::pattern::Bins;
use super::residual::Residual;
use super::search::bin_completion::search;
use super::search::exact_cover;
use super::search::parallel_search::ParallelSearch;
use super::side_by_side::find_or_else;
use super::steps;
use crate::technique::Technique;

/// With no more sizes than this, a short search and the LP are quicker than an auction or a beam, and
/// a dive is over before a second thread is of use.
pub(super) const FEW_SIZES: usize = 64;
/// What an auction leaves over may take so many bins beyond the fleet.
const MOST_FURTHER_BINS: u64 = 4;
/// With more sizes than this, weaker inequalities are tried before the LP's.
const MOST_SIZES_WITHOUT_QUICK_BOUNDS: usize = 256;
/// Past this, a short search does not get to the end of bins that hold many items.
const MOST_SIZES_FOR_SHORT_SEARCH: usize = 128;

/// One try at packing `root` within its allowance.
pub(super) struct Attempt<'a> {
    pub cargo: &'a Cargo,
    pub root: &'a Residual,
    pub effort: Effort<'a>,
}

impl Attempt<'_> {
    pub(super) fn search_in_a_beam(&self) -> Outcome {
        let Self { cargo, root, effort } = *self;
        if !Technique::Beam.is_on() {
            Outcome::Unknown
        } else {
            beam::search(cargo, root, effort).into()
        }
    }

    /// The techniques that are quick where they work, for any part of a cargo.
    pub(super) fn quickly(
        &self,
        valuation: Option<&Valuation>,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        self.search_briefly(valuation, budget).or_else(|| self.exchange(budget))
    }

    /// The LP, and then the techniques that build on it. A new LP starts from the bins of `seed`.
    pub(super) fn with_lp(&self, memory: &mut Memory, seed: Bins) -> Outcome {
        let Self { cargo, root, .. } = *self;
        let known = memory.open.extract_if(.., |open| open.admitted.root == *root).next();
        let mut open = match known {
            // With several resources, more effort gives sharper prices.
            Some(open) if !cargo.has_several_resources() => open,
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
        let (valuation, is_solved) =
            self.solve_lp(memory, seed).ok_or_else(|| self.search(None))?;
        memory.known.learn(cargo, &valuation, &root.fleet);
        if valuation.slack(cargo, root) < 0 {
            return Err(Outcome::Impossible);
        }
        let lp = memory.lp.as_deref().filter(|_| is_solved).ok_or(Outcome::Unknown)?.clone();
        Ok(Admitted { root: root.clone(), lp, valuation })
    }

    /// A dive, and the exact searches if it fails. An idle thread begins those meanwhile.
    fn dive_or_prove(&self, OpenFleet { admitted, parallel_search }: &mut OpenFleet) -> Outcome {
        let dive = |effort: Effort<'_>| admitted.dive(self.cargo, self.diving_goal(), effort);
        let mut prove =
            |effort: Effort<'_>| Attempt { effort, ..*self }.prove(admitted, parallel_search);
        if self.cargo.sizes.len() <= FEW_SIZES {
            return dive(self.effort).or_else(|| prove(self.effort));
        }
        find_or_else(self.effort, dive, prove)
    }

    /// The exact searches.
    fn prove(&self, admitted: &Admitted, parallel_search: &mut Option<ParallelSearch>) -> Outcome {
        let Self { cargo, root, effort } = *self;
        // Most fleets are asked about only once, and the last cent of their loose cargo is dear.
        if effort.level == 0 && root.allowance > 0.0 {
            return Outcome::Unknown;
        }
        let valuation = &admitted.valuation.clone().with_worth_bounds(cargo);
        self.search(Some(valuation))
            .or_else(|| self.cover_exactly(Some(valuation), &mut effort.unlimited()))
            .or_else(|| admitted.search_with_lp(cargo, valuation, parallel_search, effort))
    }

    /// The LP's prices and whether it had the steps that it needed, unless it is out of reach.
    pub(super) fn solve_lp(&self, memory: &mut Memory, seed: Bins) -> Option<(Valuation, bool)> {
        let Self { cargo, root, effort } = *self;
        if cargo.sizes.len() > MOST_SIZES {
            return None;
        }
        let budget = &mut effort.budget(steps::lp(cargo, LpDifficulty::of(cargo, root)));
        if budget.left() < steps::shortest_lp(cargo) {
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
        if self.cargo.has_several_resources() {
            Goal::Answer
        } else if steps::is_wide(self.cargo) {
            Goal::Cover
        } else {
            Goal::Optimum
        }
    }

    fn diving_goal(&self) -> Goal {
        if self.goal() == Goal::Optimum { Goal::Refutation } else { Goal::Answer }
    }

    /// The bins that greedy filling makes, and what it leaves.
    pub(super) fn fill_greedily(&self) -> (Bins, Residual) {
        let (mut rest, order) = (self.root.clone(), self.cargo.shapes_by_capacity());
        (greedy::fill(self.cargo, &mut rest, order, &mut self.effort.unlimited()), rest)
    }

    pub(super) fn cover_exactly(
        &self,
        valuation: Option<&Valuation>,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        if !Technique::ExactCover.is_on() {
            return Outcome::Unknown;
        }
        let Self { cargo, root, effort } = *self;
        let steps = if valuation.is_some() {
            steps::COVER_WITH_PRICES
        } else {
            steps::COVER_WITHOUT_PRICES
        };
        budget.lend(effort.steps(steps), |budget| {
            exact_cover::search(cargo, root, valuation, steps::most_patterns(effort), budget)
        })
    }

    pub(super) fn bound_by_fluid_lp(&self, memory: &mut Memory) -> Outcome {
        if !Technique::FluidLp.is_on() {
            return Outcome::Unknown;
        }
        let valuation = fluid_lp::valuation(self.cargo, &self.root.fleet, 0.0);
        let is_refuted = memory.known.learn(self.cargo, &valuation, &self.root.fleet);
        if is_refuted { Outcome::Impossible } else { Outcome::Unknown }
    }

    pub(super) fn bound_quickly(&self, memory: &mut Memory) -> Outcome {
        if self.cargo.sizes.len() > MOST_SIZES_WITHOUT_QUICK_BOUNDS
            && Technique::QuickBounds.is_on()
            && let Some(valuation) = quick::violated(self.cargo, &self.root.fleet)
            && memory.known.learn(self.cargo, &valuation, &self.root.fleet)
        {
            return Outcome::Impossible;
        }
        Outcome::Unknown
    }

    pub(super) fn search_briefly(
        &self,
        valuation: Option<&Valuation>,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        if !Technique::ShortSearch.is_on() {
            return Outcome::Unknown;
        }
        let Self { cargo, root, effort } = *self;
        if cargo.sizes.len() > MOST_SIZES_FOR_SHORT_SEARCH
            && LpDifficulty::of(cargo, root) == LpDifficulty::Doubtful
        {
            return Outcome::Unknown;
        }
        budget.lend(effort.steps(steps::short_search(cargo)), |budget| {
            search(cargo, root.clone(), valuation, budget)
        })
    }

    /// If it fails, it keeps a packing with a bin or two more: the answer of a run that is cut short.
    pub(super) fn hold_auction(
        &self,
        memory: &mut Memory,
        filled: &Bins,
        rest: &Residual,
    ) -> Outcome {
        if !Technique::Auction.is_on() {
            return Outcome::Unknown;
        }
        let Self { cargo, effort, .. } = *self;
        let hold = |filled: &Bins, rest: &Residual| {
            let budget = &mut effort.budget(steps::auction(cargo));
            auction(cargo, filled, rest, effort.level.into(), budget)
        };
        let Some(((mut bins, mut rest), (last, _))) = hold(filled, rest).zip(filled.last()) else {
            return Outcome::Unknown;
        };
        if rest.is_packed(cargo) {
            return Outcome::Packed(bins);
        }
        for _ in 0..MOST_FURTHER_BINS {
            rest.fleet[last.shape] += 1;
            bins.extend(greedy::fill(cargo, &mut rest, [last.shape], &mut effort.unlimited()));
            if !rest.is_packed(cargo) {
                (bins, rest) = hold(&bins, &rest).unwrap_or((bins, rest));
            }
            if rest.is_packed(cargo) {
                memory.keep(cargo, bins);
                break;
            }
        }
        Outcome::Unknown
    }

    pub(super) fn exchange(&self, budget: &mut Budget<'_>) -> Outcome {
        if !Technique::Exchange.is_on() {
            return Outcome::Unknown;
        }
        let Self { cargo, root, effort } = *self;
        let longest = steps::longest_exchange(cargo).saturating_mul(effort.doubled(1) as u64);
        let steps = effort.steps(steps::exchange(cargo)).min(longest);
        budget.lend(steps, |budget| exchange(cargo, root, effort.level.into(), budget)).into()
    }

    fn search(&self, valuation: Option<&Valuation>) -> Outcome {
        search(self.cargo, self.root.clone(), valuation, &mut self.effort.budget(steps::SEARCH))
    }
}
