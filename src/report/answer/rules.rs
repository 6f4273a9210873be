//! The rules on the booking and on loading: what each costs, and which cannot be met.

use super::formatter::{Formatter, NOT_WORKED_OUT, STOPPED_EARLY, Section, plan_words};
use crate::analysis::{Analysis, RuleCost};
use crate::problem::{Conflict, Rule};
use crate::report::table::Table;
use crate::report::words::short_percent;
use crate::report::words::{capitalised, counted};

pub(super) fn costs(analysis: &Analysis, formatter: Formatter<'_>) -> Option<Section> {
    let yearly = formatter.per_year().map(|_| "A year");
    let headings: Vec<&str> =
        ["Rule", "Best booking without it", "Saving"].into_iter().chain(yearly).collect();
    let on_booking =
        analysis.rule_costs.iter().map(|it| row(&rule_words(&it.rule, formatter), it, formatter));
    let on_loading =
        analysis.loading_rule_costs.iter().map(|it| row(&it.rule.to_string(), it, formatter));
    let (rows, proven): (Vec<_>, Vec<_>) = on_booking.chain(on_loading).unzip();
    let lead = format!(
        "What would be saved per {} if one rule were dropped and the others kept.",
        formatter.scenario
    );
    (!rows.is_empty()).then(|| Section {
        table: Some(Table { rows, ..Table::new(&headings, 2) }),
        warnings: Vec::from_iter(proven.contains(&false).then(|| STOPPED_EARLY.to_owned())),
        ..Section::new("rules", "What the rules cost", vec![lead])
    })
}

/// With whether it is proven.
fn row<R>(rule: &str, cost: &RuleCost<R>, formatter: Formatter<'_>) -> (Vec<String>, bool) {
    let saves = cost.saving > 0.0;
    let booking = match (saves, cost.proven) {
        (true, _) => plan_words(&cost.plan),
        (false, true) => "the same".to_owned(),
        (false, false) => "time ran out".to_owned(),
    };
    let saving = |times: f64| match (saves, cost.proven) {
        (true, true) => formatter.number(times * cost.saving),
        (true, false) => format!("at least {}", formatter.number(times * cost.saving)),
        (false, true) => "-".to_owned(),
        (false, false) => NOT_WORKED_OUT.to_owned(),
    };
    let savings = [1.0].into_iter().chain(formatter.per_year()).map(saving);
    ([capitalised(rule), booking].into_iter().chain(savings).collect(), cost.proven)
}

/// A headline and its reason.
pub(super) fn conflict(
    conflict: &Conflict,
    plan_given: bool,
    formatter: Formatter<'_>,
) -> [String; 2] {
    let rules = rules_words(&conflict.rules, formatter);
    if plan_given {
        return ["This booking breaks the rules".to_owned(), format!("They ask for {rules}.")];
    }
    let remedy = match (conflict.smallest, conflict.rules.len()) {
        (true, 1) => "Ease that rule.",
        (true, _) => "Ease one of them; no fewer rules are in conflict.",
        (false, _) => "Time ran out before it was known which of them are at fault.",
    };
    let reason = format!("No booking carries the cargo with {rules}. {remedy}");
    ["No booking can meet the rules".to_owned(), reason]
}

/// `text`, and the rules that its plan `breaks`, if any.
pub(super) fn with_breaches(text: String, breaks: &[Rule], formatter: Formatter<'_>) -> String {
    if breaks.is_empty() {
        text
    } else {
        format!("{text} (breaks: {})", rules_words(breaks, formatter))
    }
}

fn rules_words(rules: &[Rule], formatter: Formatter<'_>) -> String {
    rules.iter().map(|rule| rule_words(rule, formatter)).collect::<Vec<_>>().join(" and ")
}

pub(super) fn rule_words(rule: &Rule, formatter: Formatter<'_>) -> String {
    let bins = |count: &u64| counted(*count as usize, formatter.bin);
    match rule {
        Rule::MinSuppliers { value } => {
            format!("at least {}", counted(*value as usize, formatter.supplier))
        }
        Rule::MinShare { value } => format!("a share of {} each", short_percent(*value, 2)),
        Rule::MinReliability { value } => {
            format!("a mean reliability of {}", short_percent(*value, 2))
        }
        Rule::MinBins { supplier, value } => format!("at least {} from {supplier}", bins(value)),
        Rule::MaxBins { supplier, value } => format!("at most {} from {supplier}", bins(value)),
        Rule::Constraint { name } => format!("the limit \"{name}\""),
        Rule::MinCarriers { value } => {
            format!("at least {} in all", counted(*value as usize, "carrier"))
        }
        Rule::MaxCarriers { value } => {
            format!("at most {} in all", counted(*value as usize, "carrier"))
        }
        Rule::MaxShare { value } => format!("a share of at most {} each", short_percent(*value, 2)),
        Rule::MinUnits { contract, .. } => format!("the minimum of \"{contract}\""),
        Rule::MaxUnits { contract, .. } => format!("the maximum of \"{contract}\""),
    }
}
