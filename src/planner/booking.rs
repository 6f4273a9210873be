//! Solving the lanes side by side, within one time limit.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::amendments::by_lane;
use super::diagnostics::{Code, Diagnostic, PlanError};
use super::history::{History, Lane, Portfolio};
use super::request::{Event, Request};
use crate::analysis::LEAST_HISTORY;
use crate::error::Result;
use crate::experiment::{AnalysisSettings, Outcome, SolverSettings, in_parallel};
use crate::problem::{Cancel, Options};

/// Of a lane's time, the search for the booking may take this share, and the comparisons the rest.
const SEARCH_SHARE: f64 = 0.8;

/// An outcome for each lane, by `end` if there is one.
pub(super) fn book(
    portfolio: &Portfolio,
    request: &Request,
    end: Option<Instant>,
) -> Result<Vec<Outcome>, PlanError> {
    let lanes = &portfolio.lanes;
    (request.listener)(Event::Read { lanes: &Vec::from_iter(lanes.iter().map(Lane::name)) });
    let named = portfolio.named_instances();
    let given = by_lane("book", request.book.as_ref(), &named)?;
    let current = by_lane("current", request.analysis.current.as_ref(), &named)?;
    if request.analysis.backtest && lanes.iter().any(|lane| !lane.history.in_time_order) {
        let cause = "the backtest needs to know whether the dates have the day or the month first";
        return Err(Diagnostic::error(Code::AmbiguousDate, cause).in_setting("dates").into());
    }
    if request.wants_proofs && lanes.iter().any(|lane| lane.case.instance.has_windows()) {
        return Err(
            Diagnostic::error(Code::BadSetting, "there is no proof where cargo may wait").into()
        );
    }
    let threads = request.options.threads.unwrap_or_else(rayon::current_num_threads);
    let clock =
        Clock { end, waiting: AtomicUsize::new(lanes.len()), workers: threads.min(lanes.len()) };
    let outcomes: Vec<OnceLock<Result<Outcome>>> = lanes.iter().map(|_| OnceLock::new()).collect();
    let mut jobs: Vec<_> = lanes.iter().enumerate().collect();
    // Small lanes come first, so that the time which they leave over goes to the large ones.
    jobs.sort_by_key(|(_, lane)| Lane::pieces(lane));
    // After Ctrl-C the remaining lanes still start, and return at once as interrupted.
    in_parallel(&jobs, clock.workers, &Cancel::new(), |&(index, lane)| {
        let mut options = clock.next_turn(&request.options);
        if lanes.len() > 1 {
            options.threads = Some(threads.div_ceil(clock.workers));
        }
        let options = request.reporting(options, index, lane.name());
        let solver = SolverSettings { book: given[index].clone(), ..SolverSettings::default() };
        let mut analysis =
            AnalysisSettings { current: current[index].clone(), ..request.analysis.clone() };
        let may_wait = lane.case.instance.has_windows();
        if request.is_for_report && !may_wait {
            analysis.add_for_report();
        }
        let analysis = analysis_for(&lane.history, analysis);
        outcomes[index].get_or_init(|| match may_wait {
            true => lane.case.replay(&solver, &analysis, &options),
            false => lane.case.run(&solver, &analysis, &options, request.wants_proofs),
        });
        (request.listener)(Event::Solved { lane: index });
    });
    Ok(outcomes.into_iter().filter_map(OnceLock::into_inner).collect::<Result<_>>()?)
}

/// Shares the time that is left among the lanes that are waiting.
struct Clock {
    end: Option<Instant>,
    waiting: AtomicUsize,
    workers: usize,
}

impl Clock {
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
fn analysis_for(history: &History, asked: AnalysisSettings) -> AnalysisSettings {
    let backtest =
        asked.backtest || history.in_time_order && history.departures.len() >= LEAST_HISTORY;
    AnalysisSettings { compare: true, backtest, ..asked }
}
