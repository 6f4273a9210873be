//! The most that one bin of each shape can hold at given item prices.

use super::by_volume::ByVolume;
use super::completing::Rules;
use super::knapsack_search::Knapsack;
use super::lots::{Filling, Lot, lots};
use super::pricing::{Patterns, Pricing};
use crate::packing::bounds::worth_bound::Grain;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::Pattern;
use crate::problem::{ClassCase, Room};
use crate::technique::Technique;

/// The first search with several resources, which is enough while the prices are still rough.
const SHORT_SEARCH: u64 = 2_000;
const SEARCH_GROWTH: u64 = 4;
/// The share of the LP's leeway that a long search takes; the rest makes sure of the refusal.
const LEEWAY_TAKEN: f64 = 0.9;
/// Without leeway, a long search still passes over gains of this share.
const LEAST_TOLERANCE: f64 = 1e-4;
/// Once the budget has no room for so many searches of a length, that share grows with each.
const SEARCHES_IN_BUDGET: u64 = 32;
const TOLERANCE_GROWTH: f64 = 4.0;
/// From so many steps for each lot, a search takes longer than a fine worth bound does.
const STEPS_FOR_FINE_GRAIN: u64 = 2_000;
/// With fewer, an LP needs so few rounds that further patterns in each do not pay.
const MANY_LOTS: usize = 64;

/// The patterns that fit a bin.
pub(crate) struct Knapsacks<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    by_volume: ByVolume,
    most_waste: u64,
    forbidden: Vec<Pattern>,
}

impl<'a, const N: usize> Knapsacks<'a, N> {
    pub(crate) fn new(cargo: &'a Cargo<N>) -> Self {
        Self { cargo, by_volume: ByVolume::default(), most_waste: u64::MAX, forbidden: Vec::new() }
    }

    /// From here on, only the patterns that leave at most `most_waste` free, and that none of
    /// `forbidden` rules out. The cargo goes by volume alone.
    pub(crate) fn restrict(&mut self, most_waste: u64, forbidden: &[Pattern]) {
        self.most_waste = most_waste;
        forbidden.clone_into(&mut self.forbidden);
    }
}

impl<const N: usize> Patterns for Knapsacks<'_, N> {
    fn price(
        &mut self,
        pricing: &Pricing<'_>,
        found: &mut Vec<Pattern>,
        budget: &mut Budget<'_>,
    ) -> Vec<f64> {
        let Self { cargo, by_volume, most_waste, forbidden } = self;
        if cargo.is_by_volume() {
            let rules = Rules { most_waste: *most_waste, forbidden };
            return by_volume.price(cargo, pricing, &rules, found, budget);
        }
        let lots = lots(cargo, pricing.demand, pricing.prices);
        let bins = bins_by_case(cargo, &lots);
        let fillings = by_search(&bins, &lots, pricing, budget);
        let mut bounds = vec![0.0f64; cargo.capacities.len()];
        for (&(shape, _), filling) in bins.iter().zip(&fillings) {
            bounds[shape] = bounds[shape].max(filling.bound);
        }
        let patterns = fillings.into_iter().flat_map(|filling| filling.patterns);
        found.extend(patterns.filter(|pattern| pricing.is_helped_by(pattern)));
        bounds
    }

    fn allows(&self, pattern: &Pattern) -> bool {
        let waste = || (self.cargo.capacities[pattern.shape] - pattern.load(self.cargo)).volume();
        (self.most_waste == u64::MAX || waste() <= self.most_waste)
            && !pattern.is_ruled_out_by(self.cargo, &self.forbidden)
    }
}

/// Each shape, once for each way in which it can keep the classes of `lots` apart. A search that met
/// with them only as it went would have far weaker bounds.
fn bins_by_case<const N: usize>(cargo: &Cargo<N>, lots: &[Lot<N>]) -> Vec<(usize, Room<N>)> {
    let cases_of = |shape| {
        let bin = cargo.empty_bin(shape);
        let admitted = lots.iter().filter(|lot| bin.admits(lot.piece)).map(|lot| lot.piece.class);
        ClassCase::split(admitted).into_iter().map(move |case| (shape, bin.barring(case.excluded)))
    };
    (0..cargo.capacities.len()).flat_map(cases_of).collect()
}

fn has_helpful(fillings: &[Filling], pricing: &Pricing<'_>) -> bool {
    fillings
        .iter()
        .flat_map(|filling| &filling.patterns)
        .any(|pattern| pricing.is_helped_by(pattern))
}

/// By longer and longer searches, until they end or find a helpful pattern. Near the LP's optimum
/// countless patterns nearly tie, so the longer searches pass over those that help only a little.
fn by_search<const N: usize>(
    bins: &[(usize, Room<N>)],
    lots: &[Lot<N>],
    pricing: &Pricing<'_>,
    budget: &mut Budget<'_>,
) -> Vec<Filling> {
    let search =
        |(shape, bin): (usize, Room<N>), steps: u64, tolerance: f64, budget: &mut Budget<'_>| {
            let grain = if steps < STEPS_FOR_FINE_GRAIN * lots.len() as u64 {
                Grain::Coarse
            } else {
                Grain::Fine
            };
            let knapsack = Knapsack::new(lots, shape, bin, grain, budget);
            let to_beat = pricing.enough[shape].max(0.0) * (1.0 + tolerance);
            let mut filling = budget.lend(steps, |budget| knapsack.search(to_beat, budget));
            let may_find_more = !filling.is_finished || !filling.patterns.is_empty();
            if lots.len() >= MANY_LOTS && may_find_more && Technique::VariedPatterns.is_on() {
                filling.patterns.extend(knapsack.varied_patterns(to_beat, steps, budget));
            }
            filling
        };
    let mut steps = SHORT_SEARCH;
    let mut fillings: Vec<Filling> =
        bins.iter().map(|&bin| search(bin, steps, 0.0, budget)).collect();
    let mut least_tolerance = LEAST_TOLERANCE;
    while !has_helpful(&fillings, pricing)
        && !budget.is_spent()
        && fillings.iter().any(|filling| !filling.is_finished)
    {
        steps = steps.saturating_mul(SEARCH_GROWTH);
        if steps > budget.left() / SEARCHES_IN_BUDGET {
            least_tolerance *= TOLERANCE_GROWTH;
        }
        let tolerance = (LEEWAY_TAKEN * pricing.leeway).max(least_tolerance);
        for (&bin, filling) in
            bins.iter().zip(&mut fillings).filter(|(_, filling)| !filling.is_finished)
        {
            *filling = search(bin, steps, tolerance, budget);
        }
    }
    fillings
}
