//! The patterns that a packing can still use, listed in full.
//!
//! Every bin of every packing is part of some entry. Entries are cut down to the items that are
//! left whenever they are read.

use super::bin_completion::targets;
use super::completions::{Fillings, Kind, Target};
use super::remaining_items::RemainingItems;
use crate::packing::bounds::rounding_cut::{Ledger, RoundingCut};
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::{Budget, Effort};
use crate::packing::cargo::Cargo;
use crate::packing::columns::pricing::{Patterns, Pricing};
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;

/// Patterns that one pass over the catalogue may hand to the LP.
const FOUND_PER_PASS: usize = 24;
/// So many cuts make reading an entry one step dearer.
const CUTS_PER_STEP: usize = 8;
/// Patterns that may be listed at effort 0, in a few milliseconds. Each further effort allows twice as many.
const BASE_PATTERNS: usize = 20_000;
/// About 64 MB.
pub(crate) const MOST_PATTERNS: usize = 1_000_000;

pub(crate) fn most_patterns(effort: Effort<'_>) -> usize {
    effort.doubled(BASE_PATTERNS).min(MOST_PATTERNS)
}

/// The maximal patterns that lose no more than the fleet's slack, unless there are over `most`.
pub(crate) fn list<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    valuation: &Valuation,
    most: usize,
    budget: &mut Budget<'_>,
) -> Option<Vec<Pattern>> {
    let targets = targets(cargo, root, Some(valuation))?;
    patterns(cargo, root, Some(valuation), &targets, Kind::Maximal, most, budget)
}

/// The patterns of a `kind` that reach `targets`, unless there are over `most`.
pub(super) fn patterns<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    valuation: Option<&Valuation>,
    targets: &[Target<N>],
    kind: Kind,
    most: usize,
    budget: &mut Budget<'_>,
) -> Option<Vec<Pattern>> {
    let mut remaining = RemainingItems::new(cargo, root, valuation);
    budget.spend(remaining.tabulate(cargo.widest(), targets.first()?.waste) / 4);
    let mut patterns = Vec::new();
    for (shape, &target) in targets.iter().enumerate().filter(|&(shape, _)| root.fleet[shape] > 0) {
        let mut fillings = Fillings::new(cargo, &remaining, shape, target, kind);
        while let Some((pattern, _)) = fillings.next(&remaining, budget) {
            patterns.push(pattern);
            if patterns.len() > most {
                return None;
            }
        }
    }
    (!budget.is_spent()).then_some(patterns)
}

/// The catalogue at one node.
pub(super) struct Catalogue<'a, const N: usize> {
    pub cargo: &'a Cargo<N>,
    pub patterns: &'a [Pattern],
    /// The places of those that the node can use.
    pub entries: &'a [u32],
    /// The node need not try a bin that one of these dominates.
    pub forbidden: &'a [Pattern],
}

impl<const N: usize> Catalogue<'_, N> {
    pub(super) fn iter(&self) -> impl Iterator<Item = &Pattern> {
        self.entries.iter().map(|&place| &self.patterns[place as usize])
    }

    /// The entries whose worth falls short of a bin's by no more than `slack`.
    pub(super) fn losing_at_most(
        &self,
        slack: i128,
        demand: &[u32],
        valuation: &Valuation,
        cuts: &[RoundingCut],
    ) -> Vec<u32> {
        let valued = self.valued(demand, &valuation.prices, cuts);
        let losses = valued.map(|(pattern, worth)| valuation.worth[pattern.shape] - worth);
        let entries = self.entries.iter().zip(losses);
        entries.filter(|&(_, loss)| loss as i128 <= slack).map(|(&place, _)| place).collect()
    }

    /// Each entry, with the worth of what `demand` leaves of it.
    fn valued(
        &self,
        demand: &[u32],
        prices: &[f64],
        cuts: &[RoundingCut],
    ) -> impl Iterator<Item = (&Pattern, f64)> {
        let mut ledger = Ledger::new(prices, cuts);
        self.iter()
            .map(move |pattern| (pattern, ledger.worth(pattern.shape, pattern.within(demand))))
    }
}

impl<const N: usize> Patterns for Catalogue<'_, N> {
    fn price(
        &mut self,
        pricing: &Pricing<'_>,
        found: &mut Vec<Pattern>,
        budget: &mut Budget<'_>,
    ) -> Vec<f64> {
        let Pricing { demand, prices, cuts, enough, .. } = *pricing;
        budget.spend(self.entries.len() * (2 + cuts.len() / CUTS_PER_STEP));
        let (mut best, mut helpful) = (vec![0.0f64; enough.len()], Vec::new());
        for (pattern, worth) in self.valued(demand, prices, cuts) {
            best[pattern.shape] = best[pattern.shape].max(worth);
            if worth > enough[pattern.shape] {
                helpful.push((worth - enough[pattern.shape], pattern));
            }
        }
        // Neighbours are alike, so the best of each stretch make a varied choice.
        for stretch in helpful.chunks(helpful.len().div_ceil(FOUND_PER_PASS).max(1)) {
            let gainful = stretch.iter().max_by(|a, b| a.0.total_cmp(&b.0));
            found.extend(gainful.map(|(_, pattern)| pattern.trimmed_to(demand)));
        }
        best
    }

    fn allows(&self, pattern: &Pattern) -> bool {
        !pattern.is_ruled_out_by(self.cargo, self.forbidden)
    }
}
