//! Branch, cut and price: the exact search for fleets that the LP admits by a hair.
//!
//! A node takes a pattern that the LP uses and, if that fails, forbids it and all that it dominates.
//! Patterns come from a catalogue if those that can be used are few enough to list, and otherwise
//! from the knapsack. A search that runs out of budget can go on later from where it was.

use std::sync::Arc;

use super::bin_completion::most_waste;
use super::branching;
use super::catalogue::{self, Catalogue};
use super::rounding::round_and_finish;
use super::scarcity;
use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::bounds::separation::separate;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pattern_lp::{Goal, PatternLp, Question};
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern, Shares};
use crate::packing::residual::Residual;
use crate::technique::Technique;

/// Rounds of cuts at the root. On the way down they do not pay.
const ROOT_ROUNDS: usize = 30;
/// At a node whose child has failed. More cost as much as the visits that they save.
const ROUNDS_AFTER_FAILURE: usize = 1;
/// Listing gives up after so many steps for each pattern that it may list.
const LISTING_STEPS_PER_PATTERN: u64 = 200;
/// The checker has no exact table for wider bins, and with one price its search is then blind.
const WIDEST_PRICED_ALONE: u64 = (1 << 17) - 1;
/// A split gives away one in so many of the untried branches. With fewer branches the new tree soon
/// stands idle, and with more it is late to reach a wrong turn near the root.
const PARTS_OF_A_SPLIT: usize = 8;

#[derive(Clone)]
struct Node {
    residual: Residual,
    /// The places in the catalogue of the patterns that it can still use.
    entries: Vec<u32>,
    /// How many patterns its ancestors have forbidden.
    inherited: usize,
    /// The rounds of cuts that it has left.
    rounds: usize,
    /// The largest size of the pattern that it has just forbidden, which may have no other.
    deprived: Option<usize>,
}

/// A node whose child is being searched.
#[derive(Clone)]
struct Fork {
    node: Node,
    taken: Pattern,
    /// Where its LP stood. Forks deeper than there are sizes have none, which bounds their memory.
    bookmark: Option<Shares>,
}

/// A step of a search, for a checker to follow.
#[derive(Clone)]
pub(crate) enum Mark {
    Take(Pattern),
    /// These prices, for the sizes and then the cuts, have refuted the node.
    Refute(Valuation, Vec<RoundingCut>),
}

enum Visit {
    Take(Pattern),
    End(Outcome),
}

#[derive(Clone)]
pub(crate) struct Tree {
    lp: PatternLp,
    /// The root's prices, which hold at every node.
    valuation: Valuation,
    catalogue: Option<Arc<[Pattern]>>,
    /// The present node need not try a bin that one of these dominates. If a packing has one, an
    /// earlier branch has a packing too, be it of this tree or of another.
    forbidden: Vec<Pattern>,
    forks: Vec<Fork>,
    /// The other branches of so many of the first forks belong to another tree.
    given_away: usize,
    node: Node,
    /// Depth first, if it keeps one.
    trail: Option<Vec<Mark>>,
}

impl Tree {
    /// The search of `root`, for which `lp` has given `valuation`. With several resources or an allowance it
    /// needs a catalogue, and there is none if that would have over `most_patterns`.
    pub(crate) fn new<const N: usize>(
        cargo: &Cargo<N>,
        root: &Residual,
        lp: &PatternLp,
        valuation: &Valuation,
        most_patterns: usize,
        budget: &mut Budget<'_>,
    ) -> Option<Self> {
        let can_price = cargo.is_by_volume() && root.allowance == 0.0;
        let steps = LISTING_STEPS_PER_PATTERN.saturating_mul(most_patterns as u64);
        let catalogue = budget.lend(if can_price { steps } else { u64::MAX }, |budget| {
            catalogue::list(cargo, root, valuation, most_patterns, budget)
        });
        (can_price || catalogue.is_some()).then(|| Self::of(root, lp, valuation, catalogue))
    }

    /// One that keeps a trail. It has no catalogue, so the cargo must be plain.
    pub(crate) fn with_trail(root: &Residual, lp: &PatternLp, valuation: &Valuation) -> Self {
        Self { trail: Some(Vec::new()), ..Self::of(root, lp, valuation, None) }
    }

    fn of(
        root: &Residual,
        lp: &PatternLp,
        valuation: &Valuation,
        catalogue: Option<Vec<Pattern>>,
    ) -> Self {
        let entries = (0..catalogue.as_ref().map_or(0, Vec::len) as u32).collect();
        Self {
            lp: lp.clone(),
            valuation: valuation.clone(),
            catalogue: catalogue.map(Arc::from),
            forbidden: Vec::new(),
            forks: Vec::new(),
            given_away: 0,
            trail: None,
            node: Node {
                residual: root.clone(),
                entries,
                inherited: 0,
                rounds: ROOT_ROUNDS,
                deprived: None,
            },
        }
    }

    pub(super) fn take_trail(&mut self) -> Vec<Mark> {
        self.trail.take().unwrap_or_default()
    }

    /// Gives the untried branches nearest to the root to a new tree, if it has any. They hold every
    /// packing that this tree then lacks.
    pub(super) fn split<const N: usize>(&mut self, cargo: &Cargo<N>) -> Option<Self> {
        let untried = self.forks.len() - self.given_away;
        if untried == 0 {
            return None;
        }
        let border = self.given_away + untried.div_ceil(PARTS_OF_A_SPLIT);
        let mut other = Self {
            lp: self.lp.clone(),
            valuation: self.valuation.clone(),
            catalogue: self.catalogue.clone(),
            forbidden: self.forbidden.clone(),
            forks: self.forks[..border].to_vec(),
            given_away: std::mem::replace(&mut self.given_away, border),
            node: self.forks.get(border).map_or(&self.node, |fork| &fork.node).clone(),
            trail: self.trail.as_ref().map(|_| Vec::new()),
        };
        other.backtrack(cargo);
        Some(other)
    }

    /// Packs the root, or proves that none of the branches that it has kept does.
    pub(crate) fn search<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        budget: &mut Budget<'_>,
    ) -> Outcome {
        let mut knapsacks = Knapsacks::new(cargo);
        loop {
            match self.visit(cargo, &mut knapsacks, budget) {
                Visit::Take(pattern) => self.take(pattern),
                Visit::End(Outcome::Impossible) if self.forks.len() == self.given_away => {
                    return Outcome::Impossible;
                }
                Visit::End(Outcome::Impossible) => self.backtrack(cargo),
                Visit::End(Outcome::Packed(mut bins)) => {
                    bins.extend(self.forks.iter().map(|fork| (fork.taken.clone(), 1)));
                    return Outcome::Packed(bins);
                }
                Visit::End(Outcome::Unknown) => return Outcome::Unknown,
            }
        }
    }

    fn take(&mut self, taken: Pattern) {
        let mut child = Node { inherited: self.forbidden.len(), rounds: 0, ..self.node.clone() };
        child.residual.take(&taken, 1);
        let node = std::mem::replace(&mut self.node, child);
        let bookmark = (self.forks.len() < node.residual.demand.len()).then(|| self.lp.bookmark());
        self.trail.iter_mut().for_each(|trail| trail.push(Mark::Take(taken.clone())));
        self.forks.push(Fork { node, taken, bookmark });
    }

    /// Goes on to the other branch of the last fork, where its pattern is forbidden.
    fn backtrack<const N: usize>(&mut self, cargo: &Cargo<N>) {
        let Some(Fork { node, taken, bookmark }) = self.forks.pop() else { return };
        self.forbidden.truncate(self.node.inherited);
        let deprived = taken.largest().filter(|_| cargo.widest().volume() <= WIDEST_PRICED_ALONE);
        self.node = Node { rounds: ROUNDS_AFTER_FAILURE, deprived, ..node };
        if let Some(bookmark) = bookmark {
            self.lp.start_from(bookmark);
        }
        if let Some(catalogue) = &self.catalogue {
            let Node { residual, entries, .. } = &mut self.node;
            entries.retain(|&place| {
                !taken.rules_out(cargo, &catalogue[place as usize].trimmed_to(&residual.demand))
            });
        }
        self.forbidden.push(taken);
    }

    fn visit<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        knapsacks: &mut Knapsacks<'_, N>,
        budget: &mut Budget<'_>,
    ) -> Visit {
        if self.node.residual.is_packed(cargo) {
            return Visit::End(Outcome::Packed(Bins::new()));
        }
        loop {
            if let Some(valuation) = self.refutation(cargo, knapsacks, budget) {
                if let Some(trail) = &mut self.trail {
                    trail.push(Mark::Refute(valuation, self.lp.cuts().to_vec()));
                }
                return Visit::End(Outcome::Impossible);
            } else if budget.is_spent() {
                return Visit::End(Outcome::Unknown);
            }
            let (residual, valuation) = (&self.node.residual, Some(&self.valuation));
            let solution: Vec<_> = self.lp.solution().collect();
            if let Outcome::Packed(bins) =
                round_and_finish(cargo, residual, &solution, valuation, budget)
            {
                return Visit::End(Outcome::Packed(bins));
            }
            // The cuts count on every item being in a bin.
            let may_cut = self.node.rounds > 0
                && residual.allowance == 0.0
                && Technique::RoundingCuts.is_on();
            let cuts = if may_cut { separate(residual, &solution, budget) } else { Vec::new() };
            if cuts.is_empty() {
                return self.branch(cargo, &solution, budget);
            }
            self.lp.add_cuts(cuts);
            self.node.rounds -= 1;
        }
    }

    /// Solves the node's LP, and drops the entries that would lose more than its slack. Returns the
    /// prices that refute the node, if any do.
    fn refutation<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        knapsacks: &mut Knapsacks<'_, N>,
        budget: &mut Budget<'_>,
    ) -> Option<Valuation> {
        let Self { lp, forbidden, node: Node { residual, entries, deprived, .. }, .. } = self;
        let Some(most_waste) = most_waste(cargo, residual) else {
            return Some(Valuation::new(
                vec![0.0; cargo.sizes.len()],
                vec![0.0; residual.fleet.len()],
            ));
        };
        let with_cuts = lp.with_cuts(residual);
        let Some(patterns) = &self.catalogue else {
            knapsacks.restrict(most_waste.volume(), forbidden);
            if let Some(size) = deprived.take() {
                let valuation = lp.price_alone(size, cargo, residual, knapsacks, budget);
                if valuation.slack(cargo, &with_cuts) < 0 {
                    return Some(valuation);
                }
            }
            let anchor = Some(&self.valuation);
            let question = Question { cargo, residual, goal: Goal::Answer, anchor };
            let valuation = lp.solve(question, knapsacks, budget);
            return (valuation.slack(cargo, &with_cuts) < 0).then_some(valuation);
        };
        budget.spend(2 * entries.len());
        entries.retain(|&place| {
            let pattern = &patterns[place as usize];
            let waste =
                cargo.capacities[pattern.shape] - pattern.load_within(cargo, &residual.demand);
            residual.fleet[pattern.shape] > 0 && waste.fits(most_waste)
        });
        let mut catalogue = Catalogue { cargo, patterns, entries, forbidden };
        let question = Question { cargo, residual, goal: Goal::Refutation, anchor: None };
        let valuation = lp.solve(question, &mut catalogue, budget);
        let slack = valuation.slack(cargo, &with_cuts);
        *entries = catalogue.losing_at_most(slack, &residual.demand, &valuation, lp.cuts());
        (slack < 0).then_some(valuation)
    }

    fn branch<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        solution: &[(&Pattern, f64)],
        budget: &mut Budget<'_>,
    ) -> Visit {
        let Self { forbidden, node: Node { residual, entries, .. }, .. } = self;
        match &self.catalogue {
            Some(patterns) => {
                let catalogue = Catalogue { cargo, patterns, entries, forbidden };
                branching::for_scarcest(&catalogue, residual, solution)
                    .map_or(Visit::End(Outcome::Impossible), Visit::Take)
            }
            None => {
                let most_waste = most_waste(cargo, residual).map_or(0, |waste| waste.volume());
                let ways = scarcity::ways(cargo, residual, most_waste, budget);
                branching::with_fewest_ways(&ways, residual, solution)
                    .map_or(Visit::End(Outcome::Unknown), Visit::Take)
            }
        }
    }
}
