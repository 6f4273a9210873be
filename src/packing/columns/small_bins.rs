//! The pattern LP for the small shapes alone, with the cargo in the others counted as a fluid.
//!
//! Large bins can be filled almost exactly, which makes their patterns slow to find and of little use. Small
//! ones cannot, so they hold less than the fluid LP hopes. For each resource, this LP finds the most of it that
//! they can take. To it, an item in a large bin goes loose, at the price of its amount.

use super::knapsack::Knapsacks;
use super::pattern_lp::{Goal, MOST_SIZES, PatternLp, Question};
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::residual::Residual;

/// At effort 0, for each resource: a few milliseconds. With a few small bins that is ample.
const STEPS: u64 = 1 << 20;

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let refutes = |valuation: &Valuation| valuation.slack(attempt.cargo, attempt.root) < 0;
    notes.refutation = valuation(attempt).filter(refutes);
    if notes.refutation.is_some() { Outcome::Impossible } else { Outcome::Unknown }
}

/// That of the resource which leaves the fleet least to spare, if it has both small and large bins.
pub(crate) fn valuation<const N: usize>(attempt: &Attempt<'_, N>) -> Option<Valuation> {
    let Attempt { cargo, root, effort, .. } = *attempt;
    let small: Vec<usize> = (0..root.fleet.len()).filter(|&it| cargo.is_small(it)).collect();
    let small_bins: u64 = small.iter().map(|&shape| root.fleet[shape]).sum();
    if small_bins == 0 || small_bins == root.bins() || cargo.sizes.len() > MOST_SIZES {
        return None;
    }
    (0..cargo.resources())
        .map(|resource| by_resource(cargo, root, &small, resource, &mut effort.budget(STEPS)))
        .min_by(|a, b| a.excess(root).total_cmp(&b.excess(root)))
}

fn by_resource<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    small: &[usize],
    resource: usize,
    budget: &mut Budget<'_>,
) -> Valuation {
    let mut alone = cargo.with_shapes(small);
    alone.loose_prices = cargo.sizes.iter().map(|size| size[resource] as f64).collect();
    let residual = &Residual {
        demand: root.demand.clone(),
        fleet: small.iter().map(|&shape| root.fleet[shape]).collect(),
        allowance: alone.loose_cost(&cargo.demand),
    };
    let question = Question { cargo: &alone, residual, goal: Goal::Optimum, anchor: None };
    let Valuation { prices, worth, .. } =
        PatternLp::new(&alone, Vec::new()).solve(question, &mut Knapsacks::new(&alone), budget);
    let mut valuation = Valuation::by_dearest_rate(cargo, prices, resource);
    small.iter().zip(worth).for_each(|(&shape, worth)| valuation.worth[shape] = worth);
    valuation
}
