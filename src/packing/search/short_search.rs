//! Bin completion with a budget that is a fraction of what the first LP would cost.

use super::bin_completion::search;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::lp_difficulty::LpDifficulty;
use crate::packing::outcome::Outcome;

/// At effort 0. That fills a few bins for each size.
const STEPS_PER_SIZE: u64 = 200;
/// Finely measured bins make a plain LP dearer, so the search before it gets a further step for each
/// size and so many units of width, up to the width at which the LP's cost stops growing.
const UNITS_PER_STEP: u64 = 16;
const WIDEST_THAT_COUNTS: u64 = 1 << 14;
/// With more sizes than this, it does not get to the end of bins that hold many items.
const MOST_SIZES: usize = 128;

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let Attempt { cargo, root, effort, valuation } = *attempt;
    if cargo.sizes.len() > MOST_SIZES && LpDifficulty::of(cargo, root) == LpDifficulty::Doubtful {
        return Outcome::Unknown;
    }
    let width = if cargo.is_plain() { cargo.widest().volume().min(WIDEST_THAT_COUNTS) } else { 0 };
    let steps = effort.steps((STEPS_PER_SIZE + width / UNITS_PER_STEP) * attempt.counted_sizes());
    match notes.budget.lend(steps, |budget| search(cargo, root.clone(), valuation, budget)) {
        // The LP is quick here, and its inequality teaches more than a refusal.
        Outcome::Impossible if cargo.is_plain() => Outcome::Unknown,
        outcome => outcome,
    }
}
