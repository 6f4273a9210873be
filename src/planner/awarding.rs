//! Solving the lanes together, as a tender.

use std::time::{Duration, Instant};

use super::amendments::by_lane;
use super::diagnostics::{Code, Diagnostic, PlanError};
use super::history::{Lane, Year};
use super::request::{Event, Request};
use super::year::week_number;
use crate::analysis::Analysis;
use crate::analysis::alternatives::{Alternative, Change, Estimate, alternatives, priced_award};
use crate::analysis::award_backtest::{AwardBacktest, backtest_award};
use crate::check::TenderProof;
use crate::experiment::{AnalysisSettings, Booked, Outcome};
use crate::problem::{Options, Part, Plan, Recorder, Solution, Stop, Tender, TenderSolution};
use crate::tender::{replay_tender, solve_tender, solve_tender_and_prove_if};

/// Of the time, the search for the award may take this share, and the comparisons the rest.
const SEARCH_SHARE: f64 = 0.6;
/// Where cargo may wait, it takes longer, and has fewer comparisons.
const SHARE_OF_A_REPLAY: f64 = 0.85;
/// Of the time that is left, today's booking may take this share, and then the cheapest quotes and the backtest.
const COMPARISON_SHARE: f64 = 0.5;
/// A tender with one change seldom takes longer to solve than so many times the tender itself.
const TIMES_THE_SEARCH: f64 = 2.0;
/// What the progress of the search is reported under.
const NAME: &str = "the year";

pub(crate) struct Awarded {
    pub solution: TenderSolution,
    pub proof: Option<TenderProof>,
    pub alternatives: Vec<Alternative>,
    /// Each is there if it was asked for, and then holds nothing if it could not be worked out.
    pub current: Option<Option<Estimate>>,
    pub backtest: Option<Option<AwardBacktest>>,
    /// If cargo may wait: the best award if it could not.
    pub without_waiting: Option<Estimate>,
}

/// By `end`, if there is one. The `lanes` are the parts of the `year`.
pub(super) fn award(
    year: &Year,
    lanes: &[Lane],
    request: &Request,
    end: Option<Instant>,
) -> Result<Awarded, PlanError> {
    let (tender, asked) = (&year.tender, &request.analysis);
    check_request(request)?;
    let current = asked.current.as_ref().map(|booked| current_plans(year, booked)).transpose()?;
    let until_the_end = Options { time_limit: None, deadline: end, ..request.options.clone() };
    let with_share = |share: f64| Options {
        time_limit: until_the_end.stop().time_left().map(|left| left.mul_f64(share)),
        ..until_the_end.clone()
    };

    (request.listener)(Event::Read { lanes: &[NAME] });
    if tender.has_windows() {
        let options = request.reporting(until_the_end, 0, NAME);
        return award_with_waiting(tender, current.as_deref(), request, &options);
    }
    let options = request.reporting(with_share(SEARCH_SHARE), 0, NAME);
    let (solution, proof) = solve_tender_and_prove_if(request.wants_proofs, tender, &options)?;
    let mut awarded = Awarded {
        solution,
        proof,
        alternatives: Vec::new(),
        current: None,
        backtest: None,
        without_waiting: None,
    };
    if let Some(award) = &awarded.solution.award {
        if let Some(plans) = &current {
            awarded.current = Some(priced_award(tender, plans, &with_share(COMPARISON_SHARE))?);
        }
        let likely = Duration::from_secs_f64(TIMES_THE_SEARCH * awarded.solution.seconds);
        let of_quotes = Vec::from_iter(has_rivals(tender).then_some(Change::CheapestQuotes));
        awarded.alternatives =
            alternatives(tender, award, of_quotes, likely, &with_share(COMPARISON_SHARE));
        if asked.backtest || request.is_for_report && (current.is_some() || has_rivals(tender)) {
            let weeks = lanes.iter().map(|it| it.history.dates.iter().map(week_number).collect());
            let (weeks, options) = (Vec::from_iter(weeks), with_share(COMPARISON_SHARE));
            awarded.backtest = Some(backtest_award(tender, current.as_deref(), &weeks, &options)?);
        }
        if request.is_for_report {
            let changes = Change::to_negotiate(tender, award);
            awarded.alternatives.extend(alternatives(
                tender,
                award,
                changes,
                likely,
                &until_the_end,
            ));
        }
    }
    (request.listener)(Event::Solved { lane: 0 });
    Ok(awarded)
}

/// Beside the award without waiting, and the `current` one. Other changes to the tender would each take a search with replays.
fn award_with_waiting(
    tender: &Tender,
    current: Option<&[Plan]>,
    request: &Request,
    options: &Options,
) -> Result<Awarded, PlanError> {
    if request.wants_proofs || request.analysis.backtest {
        let cause = "a tender whose cargo may wait has neither a proof nor a backtest";
        return Err(Diagnostic::error(Code::BadSetting, cause).into());
    }
    let with_share = |share: f64| Options {
        time_limit: options.stop().time_left().map(|left| left.mul_f64(share)),
        ..options.clone()
    };
    let solution = replay_tender(tender, &with_share(SHARE_OF_A_REPLAY))?;
    let current = current.map(|plans| priced_award(tender, plans, &with_share(COMPARISON_SHARE)));
    let current = current.transpose()?;
    let mut builder = tender.to_builder();
    for part in &mut builder.parts {
        part.instance = part.instance.with_windows(None)?;
    }
    let unobserved = Options { observer: None, ..options.clone() };
    let without_waiting = Estimate::of(&solve_tender(&builder.build()?, &unobserved)?);
    (request.listener)(Event::Solved { lane: 0 });
    Ok(Awarded {
        solution,
        proof: None,
        alternatives: Vec::new(),
        current,
        backtest: None,
        without_waiting,
    })
}

fn check_request(request: &Request) -> Result<(), PlanError> {
    let of_one_lane =
        AnalysisSettings { current: None, backtest: false, ..request.analysis.clone() };
    let what = match () {
        _ if request.book.is_some() => "a booking that is given",
        _ if of_one_lane != AnalysisSettings::default() => "an analysis of one lane",
        _ => return Ok(()),
    };
    Err(Diagnostic::error(Code::BadSetting, format!("{what} does not apply to a tender")).into())
}

/// For each part. A lane has the same booking in every season, and none if it is not named.
fn current_plans(year: &Year, booked: &Booked) -> Result<Vec<Plan>, PlanError> {
    let parts = || year.places.iter().zip(year.tender.parts());
    let mut lanes: Vec<_> = parts().map(|([lane, _], part)| (&lane[..], &part.instance)).collect();
    lanes.dedup_by_key(|(name, _)| *name);
    let of_lanes = match booked.entries().is_ok_and(|entries| entries.is_empty()) {
        true => vec![None; lanes.len()],
        false => by_lane("current", Some(booked), &lanes)?,
    };
    let plan = |([lane, _], part): (&[String; 2], &Part)| {
        let own = lanes.iter().zip(&of_lanes).find(|((name, _), _)| name == lane);
        let plan = match own.and_then(|(_, own)| own.as_ref()) {
            Some(own) => own.plan(&part.instance),
            None => Plan::new(&part.instance, Vec::<(&str, u64)>::new()),
        };
        plan.map_err(|error| PlanError::of_setting("current", format!("on {}, {error}", part.name)))
    };
    parts().map(plan).collect()
}

fn has_rivals(tender: &Tender) -> bool {
    tender.contracts().windows(2).any(|pair| pair[0].carrier != pair[1].carrier)
}

impl Awarded {
    /// For each part, what its own plan costs. No packing of that can save more than the whole award's gap.
    pub(super) fn outcomes(&self, tender: &Tender) -> Vec<Outcome> {
        let (whole, options) = (&self.solution, Options::new());
        let outcome = |(index, part): (usize, &Part)| {
            let booking = whole.award.as_ref().map(|award| award.parts[index].clone());
            let gap = whole.objective().map_or(0.0, |objective| objective - whole.bound);
            let bound = booking.as_ref().map_or(0.0, |it| it.objective - gap / part.departures);
            let own = Solution::conclude(
                booking,
                bound,
                &options,
                &Stop::default(),
                Recorder::start(&options),
            );
            let status = if whole.award.is_some() { own.status } else { whole.status };
            let solution = Solution { status, plan_given: true, plan_proven: false, ..own };
            Outcome { solution, analysis: Analysis::default(), proof: None }
        };
        tender.parts().iter().enumerate().map(outcome).collect()
    }
}
