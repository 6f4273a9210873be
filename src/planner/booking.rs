//! Solving the lanes side by side, within one time limit.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::amendments::by_lane;
use super::history::{History, Portfolio};
use super::order::Order;
use crate::analysis::LEAST_HISTORY;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, Outcome, SolverSettings, in_parallel};
use crate::problem::{Cancel, Options, Progress};

/// Of a lane's time, the search for the booking may take this share, and the comparisons the rest.
const SEARCH_SHARE: f64 = 0.8;

pub(crate) struct Request<'a> {
    pub order: &'a Order,
    /// Its time limit is for everything since `started`.
    pub options: &'a Options,
    pub started: Instant,
    pub wants_proofs: bool,
}

/// What has happened on a lane.
#[derive(Clone, Copy)]
pub(crate) enum News {
    Iteration(Progress),
    Done,
}

/// An outcome for each lane. `tell` gets the news, with the lane's index, from any thread.
pub(crate) fn book(
    portfolio: &Portfolio,
    request: &Request<'_>,
    tell: impl Fn(usize, News) + Clone + Send + Sync + 'static,
) -> Result<Vec<Outcome>> {
    let (lanes, Order { solver, analysis, .. }) = (&portfolio.lanes, request.order);
    let given = by_lane("book", solver.book.as_ref(), lanes)?;
    let current = by_lane("current", analysis.current.as_ref(), lanes)?;
    let threads = request.options.threads.unwrap_or_else(rayon::current_num_threads);
    let clock = Clock::new(request, lanes.len(), threads.min(lanes.len()));
    let outcomes: Vec<OnceLock<Result<Outcome>>> = lanes.iter().map(|_| OnceLock::new()).collect();
    let mut jobs: Vec<_> = lanes.iter().enumerate().collect();
    // Small lanes come first, so that the time which they leave over goes to the large ones.
    jobs.sort_by_key(|(_, lane)| lane.history.pieces.iter().map(Vec::len).sum::<usize>());
    // After Ctrl-C the remaining lanes still start, and return at once as interrupted.
    in_parallel(&jobs, clock.workers, &Cancel::new(), |&(index, lane)| {
        let mut options = clock.next_turn(request.options);
        if lanes.len() > 1 {
            options.threads = Some(threads.div_ceil(clock.workers));
        }
        let (observer, tell_iteration) = (options.observer.take(), tell.clone());
        let options = options.on_progress(move |progress| {
            observer.iter().for_each(|observer| observer(progress));
            tell_iteration(index, News::Iteration(*progress));
        });
        let solver = SolverSettings { book: given[index].clone(), ..solver.clone() };
        let analysis = AnalysisSettings { current: current[index].clone(), ..analysis.clone() };
        let analysis = analysis_for(&lane.history, analysis);
        outcomes[index]
            .get_or_init(|| lane.case.run(&solver, &analysis?, &options, request.wants_proofs));
        tell(index, News::Done);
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
fn analysis_for(history: &History, asked: AnalysisSettings) -> Result<AnalysisSettings> {
    if asked.backtest && !history.in_time_order {
        return Err(Error::input(
            "--backtest needs the order of the dates; give --dates day-first or --dates month-first",
        ));
    }
    let backtest =
        asked.backtest || history.in_time_order && history.departures.len() >= LEAST_HISTORY;
    Ok(AnalysisSettings { compare: true, backtest, ..asked })
}
