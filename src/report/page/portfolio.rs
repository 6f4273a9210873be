//! The page for `plan`: a tender's, one lane's, or an overview in which each lane unfolds.

use super::{Page, Part, demand};
use crate::error::Result;
use crate::experiment::Outcome;
use crate::planner::{Lane, Planning};
use crate::report::answer::advice::Advice;
use crate::report::answer::formatter::Formatter;
use crate::report::answer::load_list::LoadAnswer;
use crate::report::answer::portfolio::Overview;
use crate::report::answer::rates::rates;
use crate::report::answer::year::YearAnswer;

impl<'a> Page<'a> {
    pub(crate) fn of_planning(planning: &'a Planning) -> Result<Self> {
        let mut page = Self::by_kind_of_answer(planning)?;
        page.main.advice = page.main.advice.with_given_prices(&planning.settings);
        Ok(page)
    }

    fn by_kind_of_answer(planning: &'a Planning) -> Result<Self> {
        let Planning { portfolio, outcomes, .. } = planning;
        if let Some(year) = YearAnswer::of(planning) {
            let main =
                Part { name: "Yearly tender", advice: year.advice(), sections: year.sections() };
            let parts = portfolio.lanes.iter().zip(outcomes).zip(year.bookings());
            let lanes = parts.filter_map(|((lane, it), booked)| awarded_part(lane, it, &booked));
            return Ok(Self { main, lanes: lanes.collect(), scenario: "", loads: String::new() });
        } else if let Some(list) = LoadAnswer::of(planning) {
            let main =
                Part { name: "Loading list", advice: list.advice(), sections: list.sections(true) };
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

/// One lane of a tender in one season.
fn awarded_part<'a>(lane: &'a Lane, outcome: &Outcome, booked: &str) -> Option<Part<'a>> {
    let (instance, booking) = (&lane.case.instance, outcome.solution.booking.as_ref()?);
    let formatter = Formatter::new(Some(booking), Some(&lane.history));
    let (period, cost) = (formatter.scenario, formatter.money(booking.objective));
    let advice = Advice {
        headline: format!("Book {booked} per {period}"),
        standing: format!(
            "That costs {cost} per {period}. It is chosen with all other lanes, for the award's sake."
        ),
        ..Advice::default()
    };
    let mut sections = demand::sections(instance, booking, formatter);
    sections.push(rates(instance, formatter));
    Some(Part { name: lane.name(), advice, sections })
}
