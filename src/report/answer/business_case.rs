//! What a manager asks: the commitment, the spend, the saving, and how sure that is.

use super::formatter::{Fact, Formatter, plan_words};
use super::rules::with_breaches;
use crate::analysis::{Analysis, Backtest, Comparison, Policy, PolicyCost, Verdict};
use crate::problem::Booking;
use crate::report::words::grouped;

pub(super) const HOW_SURE: &str = "How sure";
pub(super) const HELD: &str = "It held";
pub(super) const REVERSED: &str = "It did not hold";

pub(super) fn facts(analysis: &Analysis, booking: &Booking, formatter: Formatter<'_>) -> Vec<Fact> {
    let mut facts = Vec::new();
    if let Some(per_year) = formatter.per_year() {
        facts.extend([
            commitment(booking, per_year, formatter),
            spend(booking, per_year, formatter),
        ]);
    }
    let Some(comparison) = &analysis.comparison else { return facts };
    let Some(rival) = rival(comparison, booking) else { return facts };
    let alike = comparison.policies.iter().find(|policy| policy.cost.plan == booking.plan);
    let alike = alike.filter(|_| rival.policy != Policy::Current).map(|alike| alike.policy);
    facts.extend(saving(rival, alike, formatter));
    // Caution may cost more on purpose, and then there is no saving to be sure of.
    let is_dearer_on_purpose = analysis.without_caution.is_some() && rival.saving < Some(0.0);
    if !is_dearer_on_purpose && (formatter.history.is_some() || analysis.backtest.is_some()) {
        let (value, detail) =
            certainty(analysis.backtest.as_ref(), rival.policy, booking, formatter);
        facts.push(Fact { label: HOW_SURE.to_owned(), value: value.to_owned(), detail });
    }
    facts
}

fn commitment(booking: &Booking, per_year: f64, formatter: Formatter<'_>) -> Fact {
    let bins: f64 = booking.plan.counts().iter().map(|&count| count as f64).sum();
    let owed = formatter.money(per_year * booking.first_stage_cost);
    Fact {
        label: "Commitment a year".to_owned(),
        value: format!("{} {}s", grouped(per_year * bins, 0), formatter.bin),
        detail: format!("with {owed} owed even if nothing is shipped"),
    }
}

fn spend(booking: &Booking, per_year: f64, formatter: Formatter<'_>) -> Fact {
    Fact {
        label: "Spend a year".to_owned(),
        value: formatter.money(per_year * booking.expected_cost()),
        detail: format!("expected, at this history's pace of {per_year} {}s", formatter.scenario),
    }
}

/// The present contract, or else the cheapest rule of thumb that books otherwise and is allowed.
fn rival<'a>(comparison: &'a Comparison, booking: &Booking) -> Option<&'a PolicyCost> {
    let policies = || comparison.policies.iter();
    let others = policies()
        .filter(|policy| policy.cost.plan != booking.plan && policy.cost.breaks.is_empty());
    let savings = others.filter_map(|policy| Some((policy, policy.saving?)));
    let cheapest = savings.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(policy, _)| policy);
    policies().find(|policy| policy.policy == Policy::Current).or(cheapest)
}

/// Where a rule of thumb books `alike`, the saving against a worse one would flatter.
fn saving(rival: &PolicyCost, alike: Option<Policy>, formatter: Formatter<'_>) -> Option<Fact> {
    let (saving, its_cost) = rival.saving.zip(rival.cost.expected_cost)?;
    let (times, period) = match formatter.per_year() {
        Some(per_year) => (per_year, "a year".to_owned()),
        None => (1.0, format!("per {}", formatter.scenario)),
    };
    let (what, direction) = if saving < 0.0 { ("Extra cost", "more") } else { ("Saving", "less") };
    let (amount, hedge) = (
        formatter.money(times * saving.abs()),
        if rival.cost.proven { "" } else { ", whose cost is not proven" },
    );
    let rival_words = with_breaches(doing(rival.policy).to_owned(), &rival.cost.breaks, formatter);
    let against = format!("{direction} than {rival_words}{hedge}");
    let share = if its_cost > 0.0 { 100.0 * saving.abs() / its_cost } else { 0.0 };
    let (value, detail) = match alike.filter(|_| saving >= 0.0) {
        Some(alike) => {
            ("None".to_owned(), format!("against {}, but {amount} {against}", doing(alike)))
        }
        None => (amount, format!("or {share:.1}% {against}")),
    };
    Some(Fact { label: format!("{what} {period}"), value, detail })
}

pub(super) fn doing(policy: Policy) -> &'static str {
    match policy {
        Policy::Current => "the present contract",
        Policy::Average => "booking for the average",
        Policy::Peak => "booking for the peak",
        Policy::AllSpot => "buying all on spot",
    }
}

/// The backtest's verdict on the saving against `rival`, and what it rests on.
pub(super) fn certainty(
    test: Option<&Backtest>,
    rival: Policy,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> (&'static str, String) {
    let Some(test) = test else {
        return ("Not tested", format!("on {}s that the choice had not seen", formatter.scenario));
    };
    let verdict = test.policies.iter().find(|tested| tested.policy == rival).map(|t| t.verdict);
    let mut detail = format!(
        "against {}, in a test on the last {}",
        doing(rival),
        formatter.scenarios(test.later)
    );
    let (value, reason) = match verdict {
        Some(Verdict::Reversed) => (REVERSED, ""),
        _ if test.drifts => ("Cannot tell", ", whose cargo differs from the earlier ones'"),
        _ if test.too_short => ("Cannot tell", ", which are too few"),
        Some(Verdict::Held) => (HELD, ""),
        _ => ("Cannot tell", ""),
    };
    detail += reason;
    if test.chosen.plan != booking.plan {
        detail += &format!("; it judged another booking, {}", plan_words(&test.chosen.plan));
    }
    (value, detail)
}
