//! Choosing on the earlier part of a history, and pricing that choice on the later part.

use std::ops::Range;

use serde::Serialize;

use super::policy::{policy_plans, price_policies};
use super::{Context, Interval, PlanCost, Policy, PolicyCost};
use crate::error::Result;
use crate::problem::{Instance, Scenario, Solution};
use crate::solver::Solver;

/// The last third must hold two scenarios for an interval.
pub(crate) const LEAST_HISTORY: usize = 6;
/// With fewer scenarios to test on, the verdicts come with a warning.
const SHORT_TEST: usize = 10;
/// A change in mean volume or weight counts as drift if it is significant and at least this large.
const DRIFT_PERCENT: f64 = 10.0;

/// Whether a saving held on the later scenarios.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// The whole interval of the saving is above 0, or the policy fails more scenarios.
    Held,
    /// The interval includes 0, or time ran out.
    Unclear,
    /// The whole interval is below 0, or the chosen plan fails more scenarios.
    Reversed,
    /// The policy leads to the chosen plan.
    SamePlan,
}

/// A policy, fitted to the earlier scenarios and priced on the later ones.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PolicyTest {
    /// The policy.
    pub policy: Policy,
    /// Its plan and its cost on the later scenarios.
    #[serde(flatten)]
    pub cost: PlanCost,
    /// What the chosen plan saved against it, on the later scenarios that both pack.
    pub saving: Option<Interval>,
    /// What that says.
    pub verdict: Verdict,
}

/// A plan chosen on the first two thirds of the scenarios, and priced on the rest. All scenarios
/// count as equally likely.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// How many scenarios the choice saw.
    pub earlier: usize,
    /// How many it was priced on.
    pub later: usize,
    /// The confidence of the intervals.
    pub confidence: f64,
    /// The plan chosen, or the plan given, and its cost on the later scenarios.
    pub chosen: PlanCost,
    /// The simple policies.
    pub policies: Vec<PolicyTest>,
    /// How much the mean volume grew from the earlier scenarios to the later, in percent.
    pub volume_change_percent: f64,
    /// The same for the mean weight, where payloads limit it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub weight_change_percent: Option<f64>,
    /// Whether there are fewer than 10 later scenarios.
    pub too_short: bool,
    /// Whether the change in volume or in weight is significant, and 10% or more.
    pub drifts: bool,
}

impl Verdict {
    pub(super) fn of_saving(saving: Interval) -> Self {
        match () {
            _ if saving.lower > 0.0 => Self::Held,
            _ if saving.upper < 0.0 => Self::Reversed,
            _ => Self::Unclear,
        }
    }
}

/// How many of so many scenarios the choice sees.
pub(super) fn earlier_count(scenarios: usize) -> usize {
    scenarios - scenarios / 3
}

pub(super) fn run(
    instance: &Instance,
    solution: &Solution,
    context: &Context<'_>,
) -> Result<Option<Backtest>> {
    if !solution.plan_given && context.has_run_out() {
        return Ok(None);
    }
    let (count, confidence) = (instance.scenarios().len(), context.wanted.confidence);
    let part = |range: Range<usize>| {
        instance.same_bins().scenarios(range.map(|s| instance.scenario_spec(s))).build()
    };
    let split = earlier_count(count);
    let (earlier, later) = (part(0..split)?, part(split..count)?);
    let plan = match &solution.booking {
        Some(booking) if solution.plan_given => Some(booking.plan.clone()),
        _ => context.solve(&mut Solver::new(&earlier))?.booking.map(|booking| booking.plan),
    };
    let Some(plan) = plan else { return Ok(None) };
    let mut solver = Solver::new(&later);
    let chosen = PlanCost::of(&mut solver, plan, context);
    let policies = price_policies(&mut solver, policy_plans(&earlier, context)?, context);
    let change_in = |amount| drift([&earlier, &later], amount, confidence);
    let (volume_change_percent, volume_drifts) = change_in(Scenario::total_volume);
    let (weight_change_percent, weight_drifts) =
        instance.has_weight_limits().then(|| change_in(Scenario::total_weight)).unzip();
    Ok(Some(Backtest {
        earlier: split,
        later: count - split,
        confidence,
        policies: policies.into_iter().map(|policy| judge(policy, &chosen, confidence)).collect(),
        chosen,
        volume_change_percent,
        weight_change_percent,
        too_short: count - split < SHORT_TEST,
        drifts: volume_drifts || weight_drifts == Some(true),
    }))
}

fn judge(
    PolicyCost { policy, cost, .. }: PolicyCost,
    chosen: &PlanCost,
    confidence: f64,
) -> PolicyTest {
    use std::cmp::Ordering::{Equal, Greater, Less};
    let saving = Interval::of_mean(&cost.excess_over(chosen), confidence);
    let verdict = match (cost.unpackable.len().cmp(&chosen.unpackable.len()), saving) {
        _ if cost.plan == chosen.plan => Verdict::SamePlan,
        _ if !(cost.proven && chosen.proven) => Verdict::Unclear,
        (Greater, _) => Verdict::Held,
        (Less, _) => Verdict::Reversed,
        (Equal, saving) => saving.map_or(Verdict::Unclear, Verdict::of_saving),
    };
    PolicyTest { policy, cost, saving, verdict }
}

/// The change in the mean `amount` between two parts, in percent, and whether it counts as drift.
fn drift(parts: [&Instance; 2], amount: fn(&Scenario) -> f64, confidence: f64) -> (f64, bool) {
    let [before, after] = parts.map(|part| part.scenarios().iter().map(amount).collect::<Vec<_>>());
    let mean_before = before.iter().sum::<f64>() / before.len() as f64;
    let Some(change) = Interval::of_change(&before, &after, confidence) else {
        return (0.0, false);
    };
    // Growth from nothing has no percentage; it counts as a doubling.
    let percent = super::measures::percent(change.mean, mean_before)
        .unwrap_or(if change.mean > 0.0 { 100.0 } else { 0.0 });
    (percent, (change.lower > 0.0 || change.upper < 0.0) && percent.abs() >= DRIFT_PERCENT)
}
