//! The ways in which a search with the LP can spend its visits. None is best on every cargo.

/// Rounds of cuts at a node whose child has failed.
const ROUNDS_AFTER_FAILURE: usize = 3;
/// Each run from the root is longer than the first by a visit for so many of all before it.
const VISITS_PER_FURTHER_VISIT: u64 = 4;
/// A first run has a visit for each bin, which reaches a packing. A hasty one has a visit for so many.
const BINS_PER_HASTY_VISIT: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Temper {
    /// It never begins again, so no work is lost. That makes most proofs soonest.
    Steady,
    /// It branches by its history, and now and then begins again with what that says. It is far
    /// quicker where a few items cause all the trouble.
    Restless,
    /// As that, but it begins again often and cuts only at the root. It seldom proves a refusal, but
    /// is soon out of a wrong turn that hides a packing.
    Hasty,
}

impl Temper {
    pub(super) fn rounds_after_failure(self) -> usize {
        if self == Self::Hasty { 0 } else { ROUNDS_AFTER_FAILURE }
    }

    /// When a run that begins after so many `visits`, on so many `bins`, goes back to the root.
    pub(super) fn next_restart(self, visits: u64, bins: u64) -> u64 {
        let first_run = match self {
            Self::Steady => return u64::MAX,
            Self::Restless => bins,
            Self::Hasty => bins.div_ceil(BINS_PER_HASTY_VISIT),
        };
        visits + first_run + visits / VISITS_PER_FURTHER_VISIT
    }
}
