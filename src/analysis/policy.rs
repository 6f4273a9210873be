//! The rules of thumb by which planners book.

use serde::Serialize;

use super::average::average_departure;
use super::evp::least_optimal_plan;
use super::{Context, PlanCost};
use crate::error::Result;
use crate::problem::{Instance, Piece, Plan, ScenarioSpec, VOLUME};
use crate::solver::Solver;

/// A simple way to book.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Policy {
    /// The cheapest plan for a scenario with the mean of each resource.
    Average,
    /// The cheapest plan that holds the scenario with most of each resource by itself; if
    /// there is none, the cheapest plan for those scenarios.
    Peak,
    /// Nothing booked.
    AllSpot,
    /// The present contract.
    Current,
}

/// What a policy costs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PolicyCost {
    /// The policy.
    pub policy: Policy,
    /// Its plan and cost.
    #[serde(flatten)]
    pub cost: PlanCost,
    /// Its expected cost less that of the chosen plan.
    pub saving: Option<f64>,
}

pub(super) fn policy_plans(
    instance: &Instance,
    context: &Context<'_>,
) -> Result<Vec<(Policy, Plan)>> {
    let nothing = Plan::from_counts(instance, vec![0; instance.bin_types().len()]);
    let (average, peak) = match context.has_run_out() {
        true => (None, None),
        false => (
            least_optimal_plan(&average_departure(instance)?, context)?.1,
            plan_for_peak(instance, context)?,
        ),
    };
    let plans = [
        (Policy::Current, context.wanted.current.clone()),
        (Policy::Average, average),
        (Policy::Peak, peak),
        (Policy::AllSpot, Some(nothing)),
    ];
    Ok(plans.into_iter().filter_map(|(policy, plan)| Some((policy, plan?))).collect())
}

pub(super) fn price_policies(
    solver: &mut Solver<'_>,
    plans: Vec<(Policy, Plan)>,
    context: &Context<'_>,
) -> Vec<PolicyCost> {
    let priced = |(policy, plan)| PolicyCost {
        policy,
        cost: PlanCost::of(solver, plan, context),
        saving: None,
    };
    plans.into_iter().map(priced).collect()
}

fn plan_for_peak(instance: &Instance, context: &Context<'_>) -> Result<Option<Plan>> {
    let scenarios = instance.scenarios();
    let peak_in = |resource| (0..scenarios.len()).max_by_key(|&s| scenarios[s].total()[resource]);
    let limiting =
        (0..instance.resources().len()).filter(|&it| it == VOLUME || instance.is_limited_by(it));
    let mut peaks: Vec<usize> = limiting.filter_map(peak_in).collect();
    peaks.sort_unstable();
    peaks.dedup();
    for describe in [with_booked_bins_alone, with_no_loss] {
        let days = peaks.iter().map(|&index| describe(instance, index));
        let peak = instance.same_bins().scenarios(days).build()?;
        if let (_, Some(plan)) = least_optimal_plan(&peak, context)? {
            return Ok(Some(plan));
        }
    }
    Ok(None)
}

/// Whoever books for the peak expects the booked bins to turn up whole.
fn with_no_loss(instance: &Instance, index: usize) -> ScenarioSpec {
    let spec = instance.scenario_spec(index);
    ScenarioSpec { booked_available: Vec::new(), booked_volume: Vec::new(), ..spec }
}

/// No spot bins, and no loose cargo but what fits no bin that can be booked.
fn with_booked_bins_alone(instance: &Instance, index: usize) -> ScenarioSpec {
    let (scenario, types) = (&instance.scenarios()[index], instance.bin_types());
    let can_be_booked = |piece: Piece| {
        types.iter().any(|bin| bin.contract().supply() > 0 && bin.shape().admits(piece))
    };
    let prices = (scenario.pieces().enumerate())
        .map(|(item, piece)| scenario.loose_price(item).filter(|_| !can_be_booked(piece)));
    let spec = with_no_loss(instance, index).loose_costs(prices);
    types.iter().fold(spec, |spec, bin| spec.spot_available(bin.name(), 0))
}
