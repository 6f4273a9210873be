//! What a buyer can negotiate with: the cost of each rule, and how far each losing contract is from winning.

use super::formatter::{Formatter, Section};
use super::rules::rule_words;
use crate::analysis::alternatives::{Alternative, Change, Estimate};
use crate::planner::{Awarded, Year, spending};
use crate::problem::{Award, OPTIMALITY_TOLERANCE, Status};
use crate::report::table::Table;
use crate::report::words::short_percent;

/// A discount is rounded up to this, so that it is enough.
const DISCOUNT_STEP: f64 = 1e-3;

pub(super) fn sections(
    year: &Year,
    awarded: &Awarded,
    award: &Award,
    formatter: Formatter<'_>,
) -> Vec<Section> {
    let mut rules = Table::new(&["Change", "Difference in a year"], 1);
    let mut losers = Table::new(
        &["Contract", "Extra cost in a year if signed", "Further discount that would win"],
        1,
    );
    let own = Estimate::of(&awarded.solution);
    for Alternative { change, solution } in &awarded.alternatives {
        let other = solution.as_ref().and_then(Estimate::of);
        let cost = match (&other, &own) {
            (Some(other), Some(own)) => difference(other, own, change, formatter),
            _ if solution.as_ref().is_some_and(|it| it.status == Status::Infeasible) => {
                "not possible".to_owned()
            }
            _ => "needs more time".to_owned(),
        };
        match change {
            Change::CheapestQuotes => {}
            Change::Without(rule) => {
                rules.rows.push(vec![format!("Drop: {}", rule_words(rule, formatter)), cost])
            }
            Change::OneCarrierFewer => {
                rules.rows.push(vec!["Sign one carrier fewer".to_owned(), cost])
            }
            Change::Signing(name) => {
                let discount =
                    other.and_then(|other| discount(year, &other.award, name, award.objective));
                losers.rows.push(vec![
                    name.clone(),
                    cost,
                    discount.map_or("-".to_owned(), |it| short_percent(it, 1)),
                ]);
            }
        }
    }
    let about_losers = "The cheapest award that signs each of the other contracts, and a discount on all its containers that \
                        would make up for it. A smaller one may do, if it wins more lanes.";
    let sections = [
        (
            "rules",
            "What the rules cost",
            "How the cheapest award changes, one change at a time.",
            rules,
        ),
        ("losers", "The contracts that lose", about_losers, losers),
    ];
    let filled = sections.into_iter().filter(|(.., table)| !table.rows.is_empty());
    filled
        .map(|(id, title, lead, table)| Section {
            table: Some(table),
            ..Section::new(id, title, vec![lead.to_owned()])
        })
        .collect()
}

/// Between the two optima. It is a range unless both are proven.
fn difference(
    other: &Estimate,
    own: &Estimate,
    change: &Change,
    formatter: Formatter<'_>,
) -> String {
    let more = other.award.objective - own.award.objective;
    if other.is_proven() && own.is_proven() {
        let is_nil = more.abs() <= OPTIMALITY_TOLERANCE * own.award.objective;
        return if is_nil { "the same".to_owned() } else { formatter.change(more) };
    }
    let (least, most) = (other.bound - own.award.objective, other.award.objective - own.bound);
    let (least, most) = match change {
        Change::Without(_) => (least, most.min(0.0)),
        Change::Signing(_) => (least.max(0.0), most),
        Change::CheapestQuotes | Change::OneCarrierFewer => (least, most),
    };
    format!("{} to {}", formatter.change(least), formatter.change(most))
}

/// The share of what the `other` award spends on the containers of one contract by which it exceeds `best`.
fn discount(year: &Year, other: &Award, contract: &str, best: f64) -> Option<f64> {
    let own = spending(year, other).into_iter().find(|it| it.contract.name == contract)?;
    let share = (other.objective - best).max(0.0) / (own.spend - own.contract.fee);
    Some((share / DISCOUNT_STEP).ceil() * DISCOUNT_STEP).filter(|&share| share <= 1.0)
}
