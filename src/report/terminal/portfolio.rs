//! The answer to `plan` in the terminal, for one lane, for several or for a tender.

use super::advice::{of_one_lane, opening};
use crate::planner::Planning;
use crate::report::answer::load_list::LoadAnswer;
use crate::report::answer::portfolio::Overview;
use crate::report::answer::year::YearAnswer;

pub(in crate::report) fn planning_text(planning: &Planning) -> String {
    let Planning { portfolio, outcomes, .. } = planning;
    let (advice, sections) = if let Some(year) = YearAnswer::of(planning) {
        (year.advice(), year.sections())
    } else if let Some(list) = LoadAnswer::of(planning) {
        (list.advice(), list.sections(false))
    } else if let Some(lane) = portfolio.only_lane() {
        of_one_lane(&lane.case.instance, &outcomes[0], &lane.history)
    } else {
        let overview = Overview::new(portfolio, outcomes);
        (overview.advice(), overview.sections())
    };
    let opening = opening(advice.with_given_prices(&planning.settings));
    sections.iter().fold(opening, |text, section| text + &section.terminal())
}
