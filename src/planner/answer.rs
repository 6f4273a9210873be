//! The result of `plan` as a JSON document.

use serde::Serialize;
use serde_json::{Map, Value};

use super::diagnostics::{Diagnostic, Guess};
use super::history::{History, Lane, Portfolio, Unpriced};
use crate::analysis::Analysis;
use crate::experiment::Outcome;
use crate::formats::FORMAT;
use crate::formats::award_file::AwardFile;
use crate::formats::result_file::ResultFile;
use crate::problem::{Booking, Method, Status, Tender, TenderSolution, relative_gap};

#[derive(Serialize)]
pub(crate) struct Answer<'a> {
    #[serde(flatten)]
    body: Body<'a>,
    warnings: &'a [String],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    skipped_rows: &'a [String],
    /// Only at the top of the document.
    #[serde(skip_serializing_if = "Option::is_none")]
    diagnostics: Option<&'a [Diagnostic]>,
    #[serde(skip_serializing_if = "Option::is_none")]
    guesses: Option<&'a [Guess]>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Body<'a> {
    One(Box<LaneResult<'a>>),
    Several {
        format: u32,
        #[serde(flatten)]
        total: Box<Total>,
        lanes: Vec<Answer<'a>>,
        lanes_without_rates: &'a [Unpriced],
    },
    Tender {
        #[serde(flatten)]
        result: Box<AwardFile<'a>>,
        /// For each part.
        histories: Vec<&'a History>,
        lanes_without_rates: &'a [Unpriced],
    },
}

#[derive(Serialize)]
struct LaneResult<'a> {
    #[serde(flatten)]
    result: ResultFile<'a, Analysis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lane: Option<&'a str>,
    history: &'a History,
}

/// The lanes together. A sum is absent unless every lane has the figure.
#[derive(Serialize)]
pub(crate) struct Total {
    method: Method,
    /// The weakest.
    pub status: Status,
    pub objective: Option<f64>,
    bound: Option<f64>,
    pub gap: Option<f64>,
    seconds: f64,
    plan: Option<Map<String, Value>>,
    pub plan_proven: bool,
    pub first_stage_cost: Option<f64>,
    expected_recourse: Option<f64>,
    pub expected_cost: Option<f64>,
}

impl<'a> Answer<'a> {
    pub(crate) fn new(
        portfolio: &'a Portfolio,
        outcomes: &'a [Outcome],
        tender: Option<(&'a Tender, &'a TenderSolution)>,
    ) -> Self {
        let one = |lane: &'a Lane, outcome: &'a Outcome| {
            let result =
                ResultFile::new(&lane.case.instance, &outcome.solution, Some(&outcome.analysis));
            Body::One(Box::new(LaneResult {
                result,
                lane: lane.history.lane.as_deref(),
                history: &lane.history,
            }))
        };
        let of_lane = |(lane, outcome): (&'a Lane, _)| Self {
            body: one(lane, outcome),
            warnings: &lane.history.warnings,
            skipped_rows: &[],
            diagnostics: None,
            guesses: None,
        };
        let body = match portfolio.only_lane() {
            _ if let Some((tender, solution)) = tender => Body::Tender {
                result: Box::new(AwardFile::new(tender, solution)),
                histories: portfolio.lanes.iter().map(|lane| &lane.history).collect(),
                lanes_without_rates: &portfolio.unpriced,
            },
            Some(lane) => one(lane, &outcomes[0]),
            None => Body::Several {
                format: FORMAT,
                total: Box::new(Total::of(outcomes)),
                lanes: portfolio.lanes.iter().zip(outcomes).map(of_lane).collect(),
                lanes_without_rates: &portfolio.unpriced,
            },
        };
        Self {
            body,
            warnings: &portfolio.warnings,
            skipped_rows: &portfolio.skipped,
            diagnostics: Some(&portfolio.diagnostics),
            guesses: Some(&portfolio.guesses),
        }
    }
}

impl Total {
    pub(crate) fn of(outcomes: &[Outcome]) -> Self {
        let solutions = || outcomes.iter().map(|outcome| &outcome.solution);
        let bookings: Option<Vec<&Booking>> =
            solutions().map(|solution| solution.booking.as_ref()).collect();
        let sum = |figure: fn(&Booking) -> f64| {
            bookings.as_ref().map(|all| all.iter().copied().map(figure).sum::<f64>())
        };
        let weakest_first = [
            Status::Infeasible,
            Status::Interrupted,
            Status::MemoryLimit,
            Status::TimeLimit,
            Status::GapLimit,
        ];
        let status = weakest_first
            .into_iter()
            .find(|&status| solutions().any(|solution| solution.status == status));
        let (objective, bound) = (
            sum(|booking| booking.objective),
            solutions().map(|solution| solution.bound).sum::<f64>(),
        );
        Self {
            method: solutions().next().map(|solution| solution.method).unwrap_or_default(),
            status: status.unwrap_or(Status::Optimal),
            objective,
            bound: Some(bound).filter(|bound| bound.is_finite()),
            gap: objective.map(|objective| relative_gap(objective, bound)),
            seconds: solutions().map(|solution| solution.seconds).sum(),
            plan: bookings.as_deref().map(summed_plan),
            plan_proven: solutions().all(|solution| solution.plan_proven),
            first_stage_cost: sum(|booking| booking.first_stage_cost),
            expected_recourse: sum(|booking| booking.expected_recourse),
            expected_cost: sum(Booking::expected_cost),
        }
    }

    /// Each type's name and count.
    pub(crate) fn booked(&self) -> impl Iterator<Item = (&str, u64)> {
        self.plan
            .iter()
            .flatten()
            .filter_map(|(name, count)| Some((name.as_str(), count.as_u64()?)))
    }
}

fn summed_plan(bookings: &[&Booking]) -> Map<String, Value> {
    let mut counts = Map::new();
    for (name, count) in bookings.iter().flat_map(|booking| booking.plan.iter()) {
        let so_far = counts.get(name).and_then(Value::as_u64).unwrap_or(0);
        counts.insert(name.to_owned(), (so_far + count).into());
    }
    counts
}
