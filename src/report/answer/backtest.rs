//! Whether the saving would have held on departures that the choice had not seen.

use super::formatter::{Formatter, Section, plan_words, policy_words};
use super::rules::with_breaches;
use crate::analysis::{Analysis, Backtest, Interval, LEAST_HISTORY, Verdict};
use crate::problem::Booking;
use crate::report::table::Table;

pub(super) fn section(
    analysis: &Analysis,
    booking: &Booking,
    plan_given: bool,
    formatter: Formatter<'_>,
) -> Option<Section> {
    let mut section = Section::new("backtest", "Would the saving have held?", Vec::new());
    match &analysis.backtest {
        Some(test) => {
            section.lead.push(lead(test, booking, plan_given, formatter));
            (section.table, section.warnings) =
                (Some(table(test, formatter)), warnings(test, formatter));
        }
        None if formatter.history.is_some() && booking.scenarios.len() < LEAST_HISTORY => {
            let least = formatter.scenarios(LEAST_HISTORY);
            let warning =
                format!("The history is too short to tell: the test needs at least {least}.");
            section.warnings.push(warning);
        }
        None if analysis.cut_short && formatter.history.is_some_and(|it| it.in_time_order) => {
            section.warnings.push("This was not tested, as time ran out.".to_owned());
        }
        None => return None,
    }
    Some(section)
}

fn lead(test: &Backtest, booking: &Booking, plan_given: bool, formatter: Formatter<'_>) -> String {
    let (earlier, plan) = (formatter.scenarios(test.earlier), plan_words(&test.chosen.plan));
    let choice = if plan_given {
        format!("The other ways to book saw only the first {earlier}.")
    } else if test.chosen.plan == booking.plan {
        format!("From the first {earlier} alone, the choice would have been {plan} too.")
    } else {
        format!(
            "From the first {earlier} alone, the choice would have been {plan}. \
             So this tests the way of choosing, and not the booking recommended above."
        )
    };
    let result = match (test.chosen.expected_cost, test.chosen.unpackable.len()) {
        (Some(_), _) => format!("costs {} each", formatter.cost(&test.chosen)),
        (None, 0) => "could not be priced in time".to_owned(),
        (None, failed) => format!("fails {}", formatter.scenarios(failed)),
    };
    let later = test.later;
    format!(
        "{choice} On the last {later}, booking {plan} {result}, and the savings below are its own."
    )
}

fn table(test: &Backtest, formatter: Formatter<'_>) -> Table {
    let range = format!("Saving ({}% range)", (100.0 * test.confidence) as f32);
    let mut table = Table::new(&["Against", "Saving held?", "Its cost", &range], 2);
    for policy in &test.policies {
        let comparable = policy.verdict != Verdict::SamePlan
            && policy.cost.expected_cost.and(test.chosen.expected_cost).is_some();
        let saving = policy.saving.filter(|_| comparable).map_or(
            String::new(),
            |Interval { mean, lower, upper }| {
                format!(
                    "{} ({} to {})",
                    formatter.number(mean),
                    formatter.number(lower),
                    formatter.number(upper)
                )
            },
        );
        table.rows.push(vec![
            with_breaches(policy_words(policy.policy).to_owned(), &policy.cost.breaks, formatter),
            verdict_words(policy.verdict).to_owned(),
            formatter.cost(&policy.cost),
            saving,
        ]);
    }
    table
}

pub(super) fn verdict_words(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Held => "yes",
        Verdict::Unclear => "cannot tell",
        Verdict::Reversed => "no",
        Verdict::SamePlan => "same booking",
    }
}

fn warnings(test: &Backtest, formatter: Formatter<'_>) -> Vec<String> {
    let too_short = test.too_short.then(|| {
        let later = formatter.scenarios(test.later);
        format!(
            "The history is too short to tell with any certainty: only {later} are left to test on."
        )
    });
    let drifts = test.drifts.then(|| {
        let change = |percent: f64| {
            format!("{:.0}% {}", percent.abs(), if percent > 0.0 { "more" } else { "less" })
        };
        let mut changes = change(test.volume_change_percent);
        changes.extend(test.weight_change_percent.map(|w| format!(" volume and {} weight", change(w))));
        format!(
            "The history drifts too much to tell: the later {}s carry {changes} than the earlier ones. \
             If that lasts, plan from recent ones only.",
            formatter.scenario
        )
    });
    too_short.into_iter().chain(drifts).collect()
}
