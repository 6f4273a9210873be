//! The ways in which a search with the LP can spend its visits. Neither is best on every cargo.

/// Each run from the root is longer than the first by a visit for so many of all before it.
const VISITS_PER_FURTHER_VISIT: u64 = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Temper {
    /// It never begins again, so no work is lost. That makes most proofs soonest.
    Steady,
    /// It branches by its history, and now and then begins again with what that says. That helps
    /// where a few items cause all the trouble, or a wrong turn hides a packing.
    Restless,
}

impl Temper {
    /// When a run that begins after so many `visits`, on so many `bins`, goes back to the root. A
    /// first run has a visit for each bin, which reaches a packing.
    pub(super) fn next_restart(self, visits: u64, bins: u64) -> u64 {
        match self {
            Self::Steady => u64::MAX,
            Self::Restless => visits + bins + visits / VISITS_PER_FURTHER_VISIT,
        }
    }
}
