//! From a solution of the LP to a packing: its whole bins, and a short search for the rest.

use super::bin_completion::search;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;

/// The exact search's steps for what rounding leaves over, for each size of the cargo.
const FINISHING_STEPS: u64 = 300;
/// A number of bins this close below a whole one counts as whole.
const NEARLY_WHOLE: f64 = 1e-3;

/// Takes the whole bins of `solution`, and packs the rest of `residual` by a short exact search.
/// If that is impossible, it rules out only these whole bins.
pub(crate) fn round_and_finish<const N: usize>(
    cargo: &Cargo<N>,
    residual: &Residual,
    solution: &[(&Pattern, f64)],
    valuation: Option<&Valuation>,
    budget: &mut Budget<'_>,
) -> Outcome {
    let mut rest = residual.clone();
    let mut bins = rest.fill(whole_bins(solution));
    let steps = FINISHING_STEPS * cargo.sizes.len() as u64;
    match budget.lend(steps, |budget| search(cargo, rest, valuation, budget)) {
        Outcome::Packed(rest) => {
            bins.extend(rest);
            Outcome::Packed(bins)
        }
        outcome => outcome,
    }
}

pub(crate) fn whole_bins(solution: &[(&Pattern, f64)]) -> Bins {
    let rounded = solution.iter().map(|&(pattern, bins)| (pattern, (bins + NEARLY_WHOLE) as u64));
    rounded
        .filter(|&(_, copies)| copies > 0)
        .map(|(pattern, copies)| (pattern.clone(), copies))
        .collect()
}
