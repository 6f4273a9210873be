//! Two plans priced on the same fresh scenarios.

use serde::Serialize;

use super::{Context, Interval, PlanCost};
use crate::error::Result;
use crate::problem::{Instance, Plan};
use crate::solver::Solver;

/// The replications of the gap bound take the streams after this one.
pub(super) const STREAM: u64 = 0;

/// A plan's cost on fresh scenarios.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SampledCost {
    /// The mean cost over the scenarios that the plan packs. It is the expected cost only if the
    /// unpackable share is 0.
    pub cost_when_packed: Option<Interval>,
    /// The share of the scenarios that the plan cannot pack, even with the whole spot market.
    pub unpackable_share: Interval,
    /// Whether every scenario is settled. If time ran out first, the figures are not to be trusted.
    pub proven: bool,
}

/// The solution's plan and the EVP plan on fresh scenarios.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OutOfSample {
    /// How many were drawn.
    pub scenarios: usize,
    /// The confidence of the intervals.
    pub confidence: f64,
    /// The solution's plan.
    pub stochastic: SampledCost,
    /// The EVP plan, if there is one.
    pub evp: Option<SampledCost>,
    /// How many scenarios both plans pack. The VSS is measured on those.
    pub packed_by_both: usize,
    /// The EVP plan's mean cost less the solution's. It can be negative.
    pub vss: Option<Interval>,
    /// The same, in percent of the solution's mean cost.
    pub vss_percent: Option<Interval>,
}

pub(super) fn run(
    instance: &Instance,
    plan: &Plan,
    evp_plan: Option<&Plan>,
    scenarios: usize,
    context: &Context<'_>,
) -> Result<OutOfSample> {
    let confidence = context.wanted.confidence;
    let fresh = context.wanted.redraw(instance, STREAM, scenarios)?;
    let mut solver = Solver::new(&fresh);
    let stochastic = PlanCost::of(&mut solver, plan.clone(), context);
    let evp = evp_plan.map(|plan| PlanCost::of(&mut solver, plan.clone(), context));
    let evp_costs = evp.iter().flat_map(|evp| &evp.by_scenario);
    let (savings, costs): (Vec<f64>, Vec<f64>) = (evp_costs.zip(&stochastic.by_scenario))
        .map(|(evp, own)| (evp - own, *own))
        .filter(|(saving, _)| saving.is_finite())
        .unzip();
    Ok(OutOfSample {
        scenarios,
        confidence,
        stochastic: summarise(&stochastic, confidence),
        evp: evp.map(|evp| summarise(&evp, confidence)),
        packed_by_both: savings.len(),
        vss: Interval::of_mean(&savings, confidence),
        vss_percent: Interval::of_percent(&savings, &costs, confidence),
    })
}

fn summarise(cost: &PlanCost, confidence: f64) -> SampledCost {
    let packed: Vec<f64> = cost.by_scenario.iter().copied().filter(|c| c.is_finite()).collect();
    SampledCost {
        cost_when_packed: Interval::of_mean(&packed, confidence),
        unpackable_share: Interval::of_share(
            cost.unpackable.len(),
            cost.by_scenario.len(),
            confidence,
        ),
        proven: cost.proven,
    }
}
