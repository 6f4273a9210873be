//! Sharing the time among lanes that are worked on side by side.

use std::time::Instant;

use crate::experiment::in_parallel;
use crate::problem::{Cancel, Options};

/// Gives each of the `lanes` one turn before `end`, in their order. Each comes with its claim on the time,
/// which is above 0, and what it leaves goes to those after it. `work` gets `options` with the turn's
/// deadline and threads.
pub(super) fn take_turns<L: Send>(
    lanes: Vec<(L, f64)>,
    options: &Options,
    end: Option<Instant>,
    work: impl Fn(L, Options) + Sync,
) {
    let threads = options.threads.unwrap_or_else(rayon::current_num_threads);
    let workers = threads.min(lanes.len());
    let threads = if lanes.len() > 1 { Some(threads.div_ceil(workers)) } else { options.threads };
    let mut claims_left: f64 = lanes.iter().map(|lane| lane.1).sum();
    let with_share = |(lane, claim): (L, f64)| {
        let share = (workers as f64 * claim / claims_left.max(claim)).min(1.0);
        claims_left -= claim;
        (lane, share)
    };
    // After Ctrl-C the remaining lanes still start, and return at once as interrupted.
    in_parallel(lanes.into_iter().map(with_share), workers, &Cancel::new(), |(lane, share)| {
        work(lane, Options { threads, deadline: after_share(end, share), ..options.clone() });
    });
}

/// When this `share` of the time until `end` will have passed.
pub(super) fn after_share(end: Option<Instant>, share: f64) -> Option<Instant> {
    let now = Instant::now();
    end.map(|end| now + end.saturating_duration_since(now).mul_f64(share))
}
