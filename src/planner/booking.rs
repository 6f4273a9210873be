//! Solving the lanes side by side, within one time limit.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::history::{History, Lane, Portfolio};
use crate::analysis::LEAST_HISTORY;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, Outcome, SolverSettings, in_parallel};
use crate::problem::{Cancel, Options};

/// Of a lane's time, the search for the booking may take this share, and the comparisons the rest.
const SEARCH_SHARE: f64 = 0.8;

pub(crate) struct Request<'a> {
    pub solver: &'a SolverSettings,
    pub analysis: &'a AnalysisSettings,
    /// Its time limit is for everything since `started`.
    pub options: &'a Options,
    pub started: Instant,
    pub wants_proofs: bool,
}

/// An outcome for each lane. `on_done` is called as each one ends, from any thread.
pub(crate) fn book(
    portfolio: &Portfolio,
    request: &Request<'_>,
    on_done: impl Fn(&Lane) + Sync,
) -> Result<Vec<Outcome>> {
    let lanes = &portfolio.lanes;
    if lanes.len() > 1 && (request.solver.book.is_some() || request.analysis.current.is_some()) {
        return Err(Error::input(format!(
            "--book and --current are for one lane, but there are {}, such as {}; choose one with --where, or pool them with --lane-by none",
            lanes.len(),
            lanes[0].name()
        )));
    }
    let threads = request.options.threads.unwrap_or_else(rayon::current_num_threads);
    let clock = Clock::new(request, lanes.len(), threads.min(lanes.len()));
    let outcomes: Vec<OnceLock<Result<Outcome>>> = lanes.iter().map(|_| OnceLock::new()).collect();
    let mut jobs: Vec<_> = lanes.iter().zip(&outcomes).collect();
    // Small lanes come first, so that the time which they leave over goes to the large ones.
    jobs.sort_by_key(|(lane, _)| lane.history.pieces.iter().map(Vec::len).sum::<usize>());
    // After Ctrl-C the remaining lanes still start, and return at once as interrupted.
    in_parallel(&jobs, clock.workers, &Cancel::new(), |(lane, outcome)| {
        let mut options = clock.next_turn(request.options);
        if lanes.len() > 1 {
            options.threads = Some(threads.div_ceil(clock.workers));
        }
        let analysis = analysis_for(&lane.history, request.analysis);
        outcome.get_or_init(|| {
            lane.case.run(request.solver, &analysis?, &options, request.wants_proofs)
        });
        on_done(lane);
    });
    outcomes.into_iter().filter_map(OnceLock::into_inner).collect()
}

/// Shares the time that is left among the lanes that are waiting.
struct Clock {
    end: Option<Instant>,
    waiting: AtomicUsize,
    workers: usize,
}

impl Clock {
    fn new(request: &Request<'_>, lanes: usize, workers: usize) -> Self {
        let end = request.options.time_limit.and_then(|limit| request.started.checked_add(limit));
        Self { end, waiting: AtomicUsize::new(lanes), workers }
    }

    fn next_turn(&self, options: &Options) -> Options {
        let rounds = self.waiting.fetch_sub(1, Ordering::Relaxed).div_ceil(self.workers);
        let Some(end) = self.end else { return options.clone() };
        let turn = end.saturating_duration_since(Instant::now()) / rounds as u32;
        Options {
            time_limit: Some(turn.mul_f64(SEARCH_SHARE)),
            deadline: Some(Instant::now() + turn),
            ..options.clone()
        }
    }
}

/// The comparison always, and the backtest wherever the history allows one.
fn analysis_for(history: &History, asked: &AnalysisSettings) -> Result<AnalysisSettings> {
    if asked.backtest && !history.in_time_order {
        return Err(Error::input(
            "--backtest needs the order of the dates; give --dates day-first or --dates month-first",
        ));
    }
    let backtest =
        asked.backtest || history.in_time_order && history.departures.len() >= LEAST_HISTORY;
    Ok(AnalysisSettings { compare: true, backtest, ..asked.clone() })
}
