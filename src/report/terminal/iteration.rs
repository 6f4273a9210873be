//! The line that the log has for each iteration.

use crate::problem::Progress;
use crate::report::words::{duration, figure};

pub(crate) fn iteration_line(instance: &str, progress: &Progress) -> String {
    let Progress { iteration, point, work } = *progress;
    // The MIP has no master and no cuts of ours.
    let work = (work.master_seconds > 0.0).then(|| {
        let [master, subproblems] = [work.master_seconds, work.subproblem_seconds].map(duration);
        format!("cuts: {}; master {master}, subproblems {subproblems}", work.cuts)
    });
    format!(
        "{instance} iteration {iteration}: bound {}, incumbent {}, gap {}; {}",
        figure(point.bound),
        point.incumbent.map_or("none".to_owned(), figure),
        progress.gap().map_or("open".to_owned(), |gap| format!("{:.4}%", 100.0 * gap)),
        work.unwrap_or_else(|| format!("after {}", duration(point.seconds))),
    )
}
