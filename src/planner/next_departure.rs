//! `load`: from the open orders and the booking to the loads of the next departure.
//!
//! The orders are read as a history is, and loaded by the policy of a replay.

use std::time::Instant;

use rayon::prelude::*;

use super::amendments::{by_lane, type_on};
use super::diagnostics::{Code, Diagnostic, PlanError, listed};
use super::history::{Lane, Portfolio};
use super::planning::Planning;
use super::purpose::{Purpose, Timetable};
use super::request::{Event, Request};
use super::run::{USUAL_TIME_LIMIT, read};
use super::source::Sources;
use super::table::Table;
use super::windows::interval;
use crate::analysis::Analysis;
use crate::check::verify;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, Booked, Outcome};
use crate::problem::{Booking, Instance, Loading, Method, Options, Plan, Recorder, Risk};
use crate::problem::{Origin, ScenarioSpec, Solution, Stop};
use crate::replay::{Departure, load_next};
use crate::solver::Solver;

/// Answers for the next departure alone: what goes in which container, what to buy or send loose, which booked
/// containers stay empty, and what stays behind.
///
/// The shipments are the open orders, and need no dates. The booking is that of [`Request::book`], or else there is
/// none. With [`Sources::history`], it decides what waits just as the replay of [`plan`](super::plan) does.
///
/// ```
/// use stochpack::planner::{Request, Settings, Source, Sources, load};
///
/// let orders = Source::bytes("orders.csv", "Order,CBM\nA,20\nB,10\nC,8\n");
/// let rates = Source::bytes("rates.csv", "Type,Contract,Spot\n20GP,1400,2200\n");
/// let request = Request::new(Settings::only(|it| it.may_wait = Some(1))).book(&[("20GP", 1)]);
/// let loads = load(&Sources::new(orders, rates), &request)?;
/// assert_eq!(loads.objective(), Some(1400.0));
/// # Ok::<(), stochpack::planner::PlanError>(())
/// ```
///
/// # Errors
/// As `plan`, and if something is asked for that needs more than one departure.
pub fn load(sources: &Sources, request: &Request) -> Result<Planning, PlanError> {
    let limit = request.options.time_limit.unwrap_or(USUAL_TIME_LIMIT);
    let options =
        Options { deadline: Instant::now().checked_add(limit), ..request.options.clone() };
    let (mut portfolio, history) = read_both(sources, request, &mut |_| {})?;
    let booked = request.book.as_ref().and_then(|it| booking_with_orders(it, &mut portfolio));
    let lanes = &portfolio.lanes;
    (request.listener)(Event::Read { lanes: &Vec::from_iter(lanes.iter().map(Lane::name)) });
    let booked = by_lane("book", booked.as_ref(), &portfolio.named_instances());
    let booked = booked.map_err(|error| error.worded(request.wording))?;
    let outcome = |(index, (lane, booked)): (usize, (&Lane, &Option<Booked>))| {
        request.check_awaited()?;
        let (instance, earlier) = (&lane.case.instance, history_of(lane, history.as_ref()));
        let nothing = Plan::from_counts(instance, vec![0; instance.bin_types().len()]);
        let plan = booked
            .as_ref()
            .map_or(Ok(nothing), |it| it.plan(instance).map_err(|it| it.at("book")))?;
        let solution = load_lane(instance, earlier, plan, &options)?;
        (request.listener)(Event::Solved { lane: index });
        Ok(Outcome { solution, analysis: Analysis::default(), proof: None })
    };
    let outcomes =
        options.on_threads(|| lanes.par_iter().zip(&booked).enumerate().map(outcome).collect());
    let outcomes = outcomes.map_err(|error| PlanError::from(error).worded(request.wording))?;
    portfolio.word(request.wording);
    let (settings, inputs) = (request.settings.clone(), sources.paths());
    Ok(Planning { portfolio, outcomes, awarded: None, settings, inputs })
}

/// The orders, with the doubts of both, and the history if there is one.
pub(super) fn read_both(
    sources: &Sources,
    request: &Request,
    show: &mut (dyn FnMut(&Table) + Send),
) -> Result<(Portfolio, Option<Portfolio>), PlanError> {
    check_request(sources, request)?;
    let of_history = Sources {
        shipments: sources.history.clone(),
        rates: sources.rates.clone().or(sources.shipments.first().cloned()),
        ..sources.clone()
    };
    let history = (!sources.history.is_empty())
        .then(|| read(&of_history, request, Purpose::History, &mut |_| {}));
    let history = history.transpose()?.map(|(portfolio, _)| portfolio);
    let timetable = history.as_ref().map_or(Timetable::default(), timetable);
    let purpose = Purpose::OpenOrders { timetable, has_booking: request.book.is_some() };
    let (mut orders, _) = read(sources, request, purpose, show)?;
    orders.diagnostics.retain(|it| it.code != Code::MissingPrice || it.values != ["contract"]);
    let of_history = history.iter().flat_map(|it| &it.diagnostics).filter(|it| it.is_warning());
    let is_said = |doubt: &Diagnostic| {
        orders.diagnostics.iter().any(|it| (&it.file, &it.message) == (&doubt.file, &doubt.message))
    };
    let further: Vec<Diagnostic> = of_history.filter(|it| !is_said(it)).cloned().collect();
    orders.diagnostics.extend(further);
    let lacks_history = |lane: &&Lane| {
        history_of(lane, history.as_ref()).is_none() && lane.case.instance.has_windows()
    };
    let lanes =
        Vec::from_iter(orders.lanes.iter().filter(lacks_history).map(|it| it.name().to_owned()));
    let message = "Without a history, the next departures are taken to about fill the booking.";
    let note = (!lanes.is_empty()).then(|| Diagnostic::note(Code::Assumed, message));
    orders.diagnostics.extend(note.map(|it| Diagnostic {
        lanes: lanes.into_iter().filter(|it| !it.is_empty()).collect(),
        ..it
    }));
    Ok((orders, history))
}

fn check_request(sources: &Sources, request: &Request) -> Result<(), PlanError> {
    let asked = [
        ("a file of contracts", sources.contracts.is_some()),
        ("a spot index", sources.spot_index.is_some()),
        ("a proof", request.wants_proofs),
        ("an analysis", request.analysis != AnalysisSettings::default()),
        ("caution", !request.options.risk.is_neutral()),
        ("the MIP", request.options.method == Method::Mip),
    ];
    let refusal = |(what, _)| {
        Diagnostic::error(Code::BadSetting, format!("{what} does not apply to one departure"))
    };
    PlanError::check(asked.into_iter().filter(|it| it.1).map(refusal).collect())
}

/// The booking of the lanes that have orders. One for any other lane is a doubt.
fn booking_with_orders(booked: &Booked, portfolio: &mut Portfolio) -> Option<Booked> {
    let Ok(entries) = booked.entries() else { return Some(booked.clone()) };
    let lanes = portfolio.named_instances();
    let has_orders = |(key, _): &&(String, u64)| {
        let is_on = |(lane, instance): &(&str, &Instance)| {
            type_on(lane, key).is_some() || instance.type_index(key).is_some()
        };
        !key.contains(": ") || lanes.iter().any(is_on)
    };
    let (used, idle): (Vec<_>, Vec<_>) = entries.iter().partition(has_orders);
    if !idle.is_empty() {
        let message = format!(
            "There are no open orders for {}. Those containers can be cancelled, and are not in the cost.",
            listed(idle.iter().map(|it| &it.0))
        );
        portfolio
            .diagnostics
            .push(Diagnostic::warning(Code::UnsureLanes, message).in_setting("book"));
    }
    let used = Vec::from_iter(used.iter().map(|(key, count)| (key.as_str(), *count)));
    (!used.is_empty()).then(|| Booked::of(&used))
}

/// By the lane with the most departures.
fn timetable(history: &Portfolio) -> Timetable {
    let busiest = history.lanes.iter().map(|lane| &lane.history).max_by_key(|it| it.dates.len());
    let Some(lane) = busiest.filter(|it| it.dates.len() > 1) else { return Timetable::default() };
    let step = interval(&lane.dates, lane.group_by);
    Timetable {
        next: lane.dates.last().map(|last| last.saturating_add(step)),
        interval: Some(step),
    }
}

fn history_of<'a>(lane: &Lane, history: Option<&'a Portfolio>) -> Option<&'a Instance> {
    let history = history?;
    // Orders need not name the lane, if there is only one.
    let unnamed =
        history.only_lane().filter(|only| lane.name().is_empty() || only.name().is_empty());
    Some(&history.lanes.iter().find(|it| it.name() == lane.name()).or(unnamed)?.case.instance)
}

/// The loads of the one scenario of `orders`. Items that are in none of them stay behind.
fn load_lane(
    orders: &Instance,
    history: Option<&Instance>,
    plan: Plan,
    options: &Options,
) -> Result<Solution> {
    let (stop, recorder) = (options.stop(), Recorder::start(options));
    // The booking is made, whatever rules it was chosen by.
    let orders = &orders.without_rules(&orders.rules());
    let cargo_of = |history: &Instance, index| ScenarioSpec {
        booked_available: Vec::new(),
        booked_volume: Vec::new(),
        ..history.scenario_spec(index)
    };
    let earlier =
        history.iter().flat_map(|it| (0..it.scenarios().len()).map(|index| cargo_of(it, index)));
    let whole = orders.same_bins().scenarios(earlier).scenario(orders.scenario_spec(0)).build()?;
    let Some(Departure { loading, bound, .. }) = load_next(&whole, plan.counts(), &stop)? else {
        return why_nothing_fits(orders, &plan, options, &stop);
    };
    let origins =
        loading.origins.iter().flatten().map(|it| Origin { scenario: 0, ..*it }).collect();
    let booking =
        Booking::new(orders, Risk::default(), plan, vec![loading.replayed(orders, 0, origins)]);
    let bound = booking.first_stage_cost + bound;
    let solution = Solution::conclude(Some(booking), bound, options, &stop, recorder);
    let solution = Solution { plan_given: true, plan_proven: false, ..solution };
    check(orders, &solution)
        .map_err(|fault| Error::failure(format!("the solver's answer is faulty: {fault}")))?;
    Ok(solution)
}

/// What leaves is packed rightly, and costs what is said.
fn check(orders: &Instance, solution: &Solution) -> Result<()> {
    let Some(booking) = &solution.booking else { return Ok(()) };
    let plain =
        booking.scenarios.iter().map(|it| Loading { origins: None, ..it.clone() }).collect();
    let plain = Some(Booking { scenarios: plain, ..booking.clone() });
    verify(&*orders.as_shipped(booking)?, &Solution { booking: plain, ..solution.clone() })
}

/// A solution without loads, which says what the cargo that is due lacks.
fn why_nothing_fits(
    orders: &Instance,
    plan: &Plan,
    options: &Options,
    stop: &Stop,
) -> Result<Solution> {
    let due = orders.new_lots(0).filter(|lot| orders.scenarios()[0].may_wait(lot.0.item) == 0);
    let due =
        orders.same_bins().scenario(orders.departure_with(0, &Vec::from_iter(due))).build()?;
    let priced = Solver::new(&due).solve_until(Some(plan), options, stop)?;
    if priced.booking.is_none() {
        return Ok(priced);
    }
    Ok(Solution::conclude(None, 0.0, options, stop, Recorder::start(options)))
}
