//! What a plan costs, where it may fail some scenarios.

use serde::Serialize;

use super::Context;
use crate::problem::{Plan, Risk, Rule};
use crate::solver::Solver;

/// A plan, priced on every scenario.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PlanCost {
    /// The plan.
    pub plan: Plan,
    /// The volume of its bins.
    pub capacity: f64,
    /// The first-stage cost plus the expected cost on the day; absent unless every scenario is
    /// packed.
    pub expected_cost: Option<f64>,
    /// The scenarios that it cannot pack, even with the whole spot market.
    pub unpackable: Vec<usize>,
    /// The rules on the booking that it breaks. It is priced all the same.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub breaks: Vec<Rule>,
    /// Whether every scenario is settled, to the analysis's tolerance. If time ran out first, the
    /// true cost may be lower.
    pub proven: bool,
    /// The whole cost in each scenario, infinite where no packing is known.
    #[serde(skip)]
    pub(super) by_scenario: Vec<f64>,
}

impl PlanCost {
    pub(super) fn of(solver: &mut Solver<'_>, plan: Plan, context: &Context<'_>) -> Self {
        let instance = solver.instance();
        let (day_costs, unpackable, proven) = within_tolerance(solver, &plan, context)
            .unwrap_or_else(|| exactly(solver, &plan, context));
        context.note_cut_short(!proven);
        let booked = instance.booking_cost(plan.counts());
        let expected_cost = booked + Risk::default().measure(&instance.probabilities(), &day_costs);
        Self {
            capacity: instance.capacity_of(plan.counts()),
            expected_cost: Some(expected_cost).filter(|cost| cost.is_finite()),
            unpackable,
            breaks: instance.booking_rules().broken_by(plan.counts()),
            proven,
            by_scenario: day_costs.iter().map(|cost| booked + cost).collect(),
            plan,
        }
    }

    /// What this plan costs more than `other`, in each scenario that both pack.
    pub(super) fn excess_over(&self, other: &Self) -> Vec<f64> {
        let differences = self.by_scenario.iter().zip(&other.by_scenario).map(|(a, b)| a - b);
        differences.filter(|difference| difference.is_finite()).collect()
    }
}

/// Each scenario's cost on the day, those that cannot be packed, and whether all that is proven.
type Pricing = (Vec<f64>, Vec<usize>, bool);

/// `None` if no tolerance is set, there is no time, or some scenario is left without a packing.
fn within_tolerance(
    solver: &mut Solver<'_>,
    plan: &Plan,
    context: &Context<'_>,
) -> Option<Pricing> {
    let neutral = (context.wanted.tolerance > 0.0 && !context.deadline.is_due())
        .then(|| context.options.clone().risk(Risk::default()))?;
    let (instance, rules) = (solver.instance(), solver.instance().rules());
    let stop = context.stop().reserving(|| instance.answer_bytes());
    let priced = solver.search_without(&rules, Some(plan), &neutral, &stop).ok()?;
    let day_costs = priced.booking?.scenarios.iter().map(|loading| loading.cost).collect();
    Some((day_costs, Vec::new(), !priced.status.is_stopped()))
}

fn exactly(solver: &mut Solver<'_>, plan: &Plan, context: &Context<'_>) -> Pricing {
    let brackets = solver.spot_costs(plan, &context.stop());
    (
        brackets.iter().map(|bracket| bracket.upper).collect(),
        (0..brackets.len()).filter(|&s| brackets[s].is_impossible()).collect(),
        brackets.iter().all(|bracket| bracket.is_closed()),
    )
}
