//! Why this plan: the comparison, its neighbours, the carriers, the backtest, the leeway and the
//! price of safety.

use super::basis::CUT_SHORT;
use super::formatter::{Formatter, STOPPED_EARLY, Section, plan_words, policy_words};
use super::rules::with_breaches;
use super::{backtest, carriers, negotiation, rules, waiting};
use crate::analysis::{Analysis, Comparison, Neighbour};
use crate::experiment::Outcome;
use crate::problem::{Booking, Instance};
use crate::report::table::Table;

pub(crate) fn sections(
    instance: &Instance,
    Outcome { solution, analysis, .. }: &Outcome,
    formatter: Formatter<'_>,
) -> Vec<Section> {
    let Some(booking) = &solution.booking else { return Vec::new() };
    let of_waiting = analysis.waiting.iter().map(|it| waiting::section(it, booking, formatter));
    let mut sections = Vec::from_iter(of_waiting);
    if let Some(comparison) = &analysis.comparison {
        let mut policies = policies(instance, booking, comparison, formatter);
        policies.lead.extend(analysis.tolerance.map(|tolerance| {
            let percent = (100.0 * tolerance) as f32;
            format!(
                "Here and below, the figures for other bookings are proven to within {percent}%."
            )
        }));
        policies.warnings.extend(analysis.cut_short.then(|| CUT_SHORT.to_owned()));
        sections.push(policies);
        sections.extend(
            (!comparison.neighbours.is_empty()).then(|| neighbours(booking, comparison, formatter)),
        );
    }
    sections.extend(carriers::shares(instance, booking, formatter));
    sections.extend(rules::costs(analysis, formatter));
    sections.extend(backtest::section(analysis, booking, solution.plan_given, formatter));
    sections.extend(negotiation::sections(instance, analysis, booking, formatter));
    sections
        .extend(analysis.frontier.first().map(|first| frontier(analysis, first.level, formatter)));
    sections
}

fn policies(
    instance: &Instance,
    booking: &Booking,
    comparison: &Comparison,
    formatter: Formatter<'_>,
) -> Section {
    let mut table = Table::new(&["Way to book", "Books", "Cost", "You save"], 2);
    table.rows.push(vec![
        "This booking".to_owned(),
        plan_words(&booking.plan),
        formatter.number(booking.expected_cost()),
        String::new(),
    ]);
    for policy in &comparison.policies {
        let saving =
            policy.saving.zip(policy.cost.expected_cost).map_or(String::new(), |(saving, cost)| {
                format!(
                    "{} ({:.1}%)",
                    formatter.number(saving),
                    if cost > 0.0 { 100.0 * saving / cost } else { 0.0 }
                )
            });
        table.rows.push(vec![
            policy_words(policy.policy).to_owned(),
            with_breaches(plan_words(&policy.cost.plan), &policy.cost.breaks, formatter),
            formatter.cost(&policy.cost),
            saving,
        ]);
    }
    let loose = if instance.has_loose_cargo() { " and cargo sent loose" } else { "" };
    let mut lead = format!(
        "The expected cost per {}, with spot {}s bought{loose} as needed.",
        formatter.scenario, formatter.bin
    );
    if comparison.policies.iter().any(|policy| !policy.cost.unpackable.is_empty()) {
        lead += &format!(
            " A booking fails a {} if the spot {}s on offer cannot carry the rest.",
            formatter.scenario, formatter.bin
        );
    }
    Section {
        table: Some(table),
        ..Section::new("comparison", "Against other ways to book", vec![lead])
    }
}

fn neighbours(booking: &Booking, comparison: &Comparison, formatter: Formatter<'_>) -> Section {
    let mut table = Table::new(&["Type", "Booked", "One fewer", "One more"], 1);
    for (name, count) in booking.plan.iter() {
        let change = |change| {
            let neighbour =
                comparison.neighbours.iter().find(|n| n.bin_type == name && n.change == change);
            let Some(Neighbour { cost, extra_cost, .. }) = neighbour else { return "-".to_owned() };
            let change = match *extra_cost {
                Some(extra) if cost.proven => formatter.change(extra),
                Some(extra) => format!("at most {}", formatter.change(extra)),
                None => formatter.cost(cost),
            };
            with_breaches(change, &cost.breaks, formatter)
        };
        table.rows.push(vec![name.to_owned(), count.to_string(), change(-1), change(1)]);
    }
    let lead = format!("How the expected cost per {} would change.", formatter.scenario);
    Section {
        table: Some(table),
        ..Section::new("neighbours", format!("One {} more or fewer", formatter.bin), vec![lead])
    }
}

fn frontier(analysis: &Analysis, level: f64, formatter: Formatter<'_>) -> Section {
    let points = &analysis.frontier;
    let tail = format!("{}%", (100.0 * (1.0 - level)) as f32);
    let mut table =
        Table::new(&["Caution", "Books", "Expected cost", &format!("Dearest {tail}")], 2);
    for same in points.chunk_by(|a, b| a.plan == b.plan) {
        let (first, last) = (&same[0], &same[same.len() - 1]);
        let caution = if same.len() > 1 {
            format!("{} to {}", first.weight, last.weight)
        } else {
            first.weight.to_string()
        };
        table.rows.push(vec![
            caution,
            plan_words(&first.plan),
            formatter.number(first.expected_cost),
            formatter.number(first.tail_cost),
        ]);
    }
    let lead = format!(
        "Another booking can make the dearest {tail} of {}s cheaper, at some cost to the average. \
         A caution of 0 minds only the average, and 1 only the dearest. \
         To plan with caution, set the CVaR level to {level}, and the CVaR weight to that caution.",
        formatter.scenario
    );
    let unproven = points.iter().any(|point| !analysis.is_settled(point.status));
    Section {
        table: Some(table),
        warnings: Vec::from_iter(unproven.then(|| STOPPED_EARLY.to_owned())),
        ..Section::new("safety", "What safety costs", vec![lead])
    }
}
