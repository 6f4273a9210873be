//! The result of `plan` as a JSON document.

use serde::Serialize;

use super::diagnostics::{Diagnostic, Guess};
use super::history::{History, Lane, Portfolio, Unpriced};
use super::load_list::LoadList;
use super::total::Total;
use crate::analysis::Analysis;
use crate::experiment::Outcome;
use crate::formats::FORMAT;
use crate::formats::award_file::AwardFile;
use crate::formats::result_file::ResultFile;
use crate::problem::{Tender, TenderSolution};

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
    Departure(Box<LoadList<'a>>),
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
            _ if let Some(list) = LoadList::new(portfolio, outcomes) => {
                Body::Departure(Box::new(list))
            }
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
