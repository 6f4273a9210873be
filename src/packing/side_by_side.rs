//! Beginning an exact search on an idle thread, while a heuristic still runs.

use super::budget::Effort;
use super::outcome::Outcome;

/// The outcome of `find`, which never refuses, or else that of `decide`. It is the same as if they
/// ran one after the other, as they do on one thread.
pub(super) fn find_or_else(
    effort: Effort<'_>,
    find: impl FnOnce(Effort<'_>) -> Outcome + Send,
    decide: impl FnOnce(Effort<'_>) -> Outcome + Send,
) -> Outcome {
    let (stop, switch) = effort.stop.with_own_switch();
    let effort = Effort { stop: &stop, ..effort };
    let finding = || {
        let outcome = find(effort);
        if let Outcome::Packed(_) = outcome {
            switch.cancel();
        }
        outcome
    };
    let deciding = || {
        let outcome = if stop.is_due() { Outcome::Unknown } else { decide(effort) };
        // A packing does not stop the heuristic, whose own would come first on one thread.
        if let Outcome::Impossible = outcome {
            switch.cancel();
        }
        outcome
    };
    let (found, decided) = rayon::join(finding, deciding);
    found.or_else(|| decided)
}
