//! Solving the lanes together, as a tender.

use std::time::Instant;

use super::diagnostics::{Code, Diagnostic, PlanError};
use super::history::Year;
use super::request::{Event, Request};
use crate::analysis::Analysis;
use crate::analysis::alternatives::{Alternative, Change, alternatives};
use crate::experiment::{AnalysisSettings, Outcome};
use crate::problem::{Options, Part, Recorder, Solution, Stop, Tender, TenderSolution};
use crate::tender::solve_tender;

/// Of the time, the search for the award may take this share, and the alternatives the rest.
const SEARCH_SHARE: f64 = 0.6;
/// What the progress of the search is reported under.
const NAME: &str = "the year";

pub(crate) struct Awarded {
    pub solution: TenderSolution,
    pub alternatives: Vec<Alternative>,
}

/// By `end`, if there is one.
pub(super) fn award(
    Year { tender, .. }: &Year,
    request: &Request,
    end: Option<Instant>,
) -> Result<Awarded, PlanError> {
    for (what, is_asked) in [
        ("a booking that is given", request.book.is_some()),
        ("a proof", request.wants_proofs),
        ("an analysis of one lane", request.analysis != AnalysisSettings::default()),
    ] {
        if is_asked {
            return Err(Diagnostic::error(
                Code::BadSetting,
                format!("{what} does not apply to a tender"),
            )
            .into());
        }
    }
    (request.listener)(Event::Read { lanes: &[NAME] });
    let until_the_end = Options { time_limit: None, deadline: end, ..request.options.clone() };
    let time_limit = until_the_end.stop().time_left().map(|left| left.mul_f64(SEARCH_SHARE));
    let solution = solve_tender(
        tender,
        &request.reporting(Options { time_limit, ..until_the_end.clone() }, 0, NAME),
    )?;
    let others = solution.award.as_ref().map(|award| {
        let mut changes = Vec::from_iter(has_rivals(tender).then_some(Change::CheapestQuotes));
        if request.is_for_report {
            changes.extend(Change::to_negotiate(tender, award));
        }
        alternatives(tender, award, changes, &until_the_end)
    });
    (request.listener)(Event::Solved { lane: 0 });
    Ok(Awarded { solution, alternatives: others.unwrap_or_default() })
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
