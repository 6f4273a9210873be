//! A planner's answer in the terminal.

use crate::experiment::Outcome;
use crate::planner::History;
use crate::problem::Instance;
use crate::report::answer::advice::Advice;
use crate::report::answer::basis::basis;
use crate::report::answer::evidence;
use crate::report::answer::findings::for_analysts;
use crate::report::answer::formatter::{Fact, Formatter, Section};
use crate::report::answer::rates::rates;
use crate::report::words::wrapped;

pub(super) fn of_one_lane(
    instance: &Instance,
    outcome: &Outcome,
    history: &History,
) -> (Advice, Vec<Section>) {
    let formatter = Formatter::new(outcome.solution.booking.as_ref(), Some(history));
    let mut sections = evidence::sections(instance, outcome, formatter);
    sections.extend([rates(instance, formatter), basis(instance, formatter)]);
    let has_findings = outcome.analysis.evp.is_some() || outcome.analysis.wait_and_see.is_some();
    sections.extend(has_findings.then(|| for_analysts(outcome)));
    (Advice::new(instance, outcome, formatter), sections)
}

/// The headline, the doubts and the figures.
pub(super) fn opening(advice: Advice) -> String {
    let Advice { headline, standing, doubts, business_case, running } = advice;
    let mut text = wrapped(&headline, 2) + &wrapped(&standing, 0);
    text.extend(doubts.iter().map(|doubt| wrapped(&format!("Warning: {doubt}"), 2)));
    for facts in [business_case, running].into_iter().filter(|facts| !facts.is_empty()) {
        text += "\n";
        for Fact { label, value, detail } in facts {
            text += &wrapped(&format!("{label:<23} {value} {detail}"), 24);
        }
    }
    text
}
