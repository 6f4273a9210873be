//! The page for `plan`: a tender's, one lane's, or an overview in which each lane unfolds.

use super::{Page, Part};
use crate::error::Result;
use crate::experiment::Outcome;
use crate::planner::{Lane, Planning};
use crate::report::answer::portfolio::Overview;
use crate::report::answer::year::YearAnswer;

impl<'a> Page<'a> {
    pub(crate) fn of_planning(planning: &'a Planning) -> Result<Self> {
        let Planning { portfolio, outcomes, .. } = planning;
        if let Some(year) = YearAnswer::of(planning) {
            let main =
                Part { name: "Yearly tender", advice: year.advice(), sections: year.sections() };
            return Ok(Self { main, lanes: Vec::new(), scenario: "", loads: String::new() });
        } else if let Some(lane) = portfolio.only_lane() {
            return Self::new(&lane.case.instance, &outcomes[0], Some(&lane.history));
        }
        let overview = Overview::new(portfolio, outcomes);
        let mut sections = overview.sections();
        sections[0].lead.push("Each lane follows in full at the end.".to_owned());
        let main = Part { name: "Container booking", advice: overview.advice(), sections };
        let lanes = overview.lanes().map(|(lane, outcome)| lane_part(lane, outcome)).collect();
        Ok(Self { main, lanes, scenario: "", loads: String::new() })
    }
}

/// Without the drawing of the loads, which for fifty lanes would make the page too heavy to send.
fn lane_part<'a>(lane: &'a Lane, outcome: &Outcome) -> Part<'a> {
    Part::new(&lane.case.instance, outcome, Some(&lane.history), None)
}
