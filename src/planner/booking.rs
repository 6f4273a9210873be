//! Solving the lanes side by side, within one time limit.
//!
//! Every lane first gets a booking. Then the time goes to proving the bookings, after that to proving their
//! costs, and last to the analyses.

use std::sync::OnceLock;
use std::time::Instant;

use super::amendments::by_lane;
use super::diagnostics::{Code, Diagnostic, PlanError};
use super::history::{Lane, Portfolio};
use super::lane_search::LaneSearch;
use super::request::{Event, Request};
use super::turns::{after_share, take_turns};
use crate::error::Result;
use crate::experiment::Outcome;
use crate::problem::{Options, Until};

/// Of the time, the search for the bookings may take this share, and the analyses the rest.
const SEARCH_SHARE: f64 = 0.8;
/// Of a later round's time, this share goes by the money that is open, and the rest evenly. Even a small gap
/// takes time to close.
const SHARE_BY_MONEY: f64 = 0.75;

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
    let has_windows = lanes.iter().any(|lane| lane.case.instance.has_windows());
    if request.wants_proofs && has_windows {
        return Err(
            Diagnostic::error(Code::BadSetting, "there is no proof where cargo may wait").into()
        );
    }
    let scenarios = lanes.iter().map(|lane| lane.case.instance.scenarios().len()).sum();
    let search_of =
        |(lane, (given, current))| LaneSearch::new(lane, request, scenarios, [given, current]);
    let searches = lanes.iter().enumerate().zip(given.into_iter().zip(current)).map(search_of);
    let mut searches: Vec<LaneSearch<'_>> = searches.collect::<Result<_>>()?;
    // Small lanes come first, so that the time which they leave over goes to the large ones.
    searches.sort_by_key(|search| search.lane.pieces());
    // A proof and a replay are made in one go. Rounds also keep all the lanes' searches in memory at once.
    let is_one_go = request.wants_proofs || has_windows || request.options.memory_limit.is_some();
    if lanes.len() > 1 && !is_one_go {
        search_in_rounds(&mut searches, &request.options, after_share(end, SEARCH_SHARE));
    }
    let outcomes: Vec<OnceLock<Result<Outcome>>> = lanes.iter().map(|_| OnceLock::new()).collect();
    let evenly = searches.into_iter().map(|search| (search, 1.0)).collect();
    take_turns(evenly, &request.options, end, |search, options| {
        let place = search.place;
        outcomes[place].get_or_init(|| search.conclude(SEARCH_SHARE, options));
        (request.listener)(Event::Solved { lane: place });
    });
    Ok(outcomes.into_iter().filter_map(OnceLock::into_inner).collect::<Result<_>>()?)
}

/// Every lane has a first turn, even if there is no time.
fn search_in_rounds(searches: &mut [LaneSearch<'_>], options: &Options, end: Option<Instant>) {
    let evenly = searches.iter_mut().map(|search| (search, 1.0)).collect();
    take_turns(evenly, options, end, |search, options| search.search(Until::Plan, options));
    for until in [Until::Plan, Until::Cost] {
        while end.is_none_or(|end| Instant::now() < end) {
            let open: Vec<_> = searches.iter_mut().filter(|it| it.is_open(until)).collect();
            if open.is_empty() {
                break;
            }
            take_turns(by_money(open), options, end, |it, options| it.search(until, options));
        }
    }
}

/// The lanes with the most money open first, each with its claim on the time.
fn by_money<'s, 'a>(mut open: Vec<&'s mut LaneSearch<'a>>) -> Vec<(&'s mut LaneSearch<'a>, f64)> {
    open.sort_by(|a, b| b.open_money().total_cmp(&a.open_money()));
    // A lane without a booking counts as much as the most open of the others.
    let most = open.iter().map(|it| it.open_money()).find(|it| it.is_finite()).unwrap_or(1.0);
    let money = |search: &LaneSearch<'_>| search.open_money().min(most).max(f64::MIN_POSITIVE);
    let mean = open.iter().map(|it| money(it)).sum::<f64>() / open.len() as f64;
    let claim =
        |search: &LaneSearch<'_>| 1.0 - SHARE_BY_MONEY + SHARE_BY_MONEY * money(search) / mean;
    open.into_iter()
        .map(|search| {
            let claim = claim(search);
            (search, claim)
        })
        .collect()
}
