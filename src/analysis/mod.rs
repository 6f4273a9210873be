//! What a solution is worth: against simpler plans, against foresight, and beyond the sample.

#[cfg(feature = "cli")]
mod adoption;
#[cfg(feature = "cli")]
pub(crate) mod alternatives;
mod average;
#[cfg(feature = "cli")]
pub(crate) mod award_backtest;
mod backtest;
mod blend;
mod comparison;
mod context;
mod evp;
mod fills;
mod frontier;
mod gap_bound;
mod interval;
mod measures;
mod negotiation;
mod options;
mod out_of_sample;
mod plan_cost;
mod policy;
mod rounding;
mod rule_costs;
mod sensitivity;
mod wait_and_see;
mod waiting;

use serde::Serialize;

#[cfg(feature = "cli")]
pub(crate) use backtest::LEAST_HISTORY;
pub use backtest::{Backtest, PolicyTest, Verdict};
pub use comparison::{Comparison, Neighbour};
pub use evp::Evp;
pub use fills::Fill;
pub use frontier::FrontierPoint;
pub use gap_bound::GapBound;
pub use interval::Interval;
pub use measures::Measures;
pub use negotiation::Leeway;
pub use options::{AnalysisOptions, ScenarioSource};
pub use out_of_sample::{OutOfSample, SampledCost};
pub use plan_cost::PlanCost;
pub use policy::{Policy, PolicyCost};
pub use rounding::Rounding;
pub use rule_costs::RuleCost;
#[cfg(feature = "cli")]
pub(crate) use sensitivity::changed_copies;
pub use sensitivity::{Sensitivity, WhatIf};
pub use wait_and_see::WaitAndSee;
#[cfg(feature = "cli")]
pub(crate) use waiting::volume_percent_by_wait;
pub use waiting::{OtherWindows, Waiting};

use self::context::Context;
use crate::error::Result;
use crate::problem::{Instance, LoadingRule, Options, Risk, Solution, Status};
use crate::solver::Solver;

/// The analyses that were asked for. All are absent if the solution has no plan, and so is one for
/// which the memory limit leaves no room.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// If a tolerance was set: how far, relatively, a cost that counts as proven here may be above
    /// the true one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Whether a limit has cut some of the analyses short. A rule of thumb or the backtest may then be absent,
    /// or rest on a plan that is not proven best.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub cut_short: bool,
    /// How the solution's cost and cargo divide between the stages.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measures: Option<Measures>,
    /// Which resource fills the bins, if there are any beyond volume and weight.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fills: Vec<Fill>,
    /// The expected value problem, and the value of the stochastic solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evp: Option<Evp>,
    /// The cost with perfect foresight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_and_see: Option<WaitAndSee>,
    /// The solution beside simple policies and nearby plans.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison>,
    /// With the comparison, if cargo may wait: what that saves.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waiting: Option<Waiting>,
    /// With the comparison: what each rule on the booking costs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rule_costs: Vec<RuleCost>,
    /// And what each loading rule does.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub loading_rule_costs: Vec<RuleCost<LoadingRule>>,
    /// With the comparison, under a CVaR: the plan that is cheapest on average.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without_caution: Option<FrontierPoint>,
    /// The best plan at each of several CVaR weights.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frontier: Vec<FrontierPoint>,
    /// A choice made on the earlier scenarios and priced on the later ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backtest: Option<Backtest>,
    /// How the best plan moves with prices, supply and cargo.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sensitivity: Option<Sensitivity>,
    /// The plans' costs on fresh scenarios.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_sample: Option<OutOfSample>,
    /// A confidence bound on the plan's true optimality gap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_bound: Option<GapBound>,
}

impl Analysis {
    /// Whether one of its solves that ended so has proven all that it was asked to.
    pub fn is_settled(&self, status: Status) -> bool {
        !status.is_stopped() && (status != Status::GapLimit || self.tolerance.is_some())
    }
}

/// Runs the analyses that `wanted` names on a solution of `instance`.
///
/// They always use the decomposition, and share one time limit, that of `options`.
///
/// # Errors
/// If an option is out of range, sampling is asked for without a [`ScenarioSource`], or the
/// solution belongs to another instance.
pub fn analyse(
    instance: &Instance,
    solution: &Solution,
    wanted: &AnalysisOptions,
    options: &Options,
) -> Result<Analysis> {
    wanted.check(instance)?;
    if solution.booking.is_some() {
        crate::verify(instance, solution)?;
    }
    options.on_threads(|| {
        let (solver, context) =
            (&mut Solver::new(instance), Context::new(wanted, solution, options));
        let rivals = price_rivals(solver, solution, &context)?;
        test_plan(solver, solution, rivals, &context)
    })
}

/// [`analyse`], with what `solver` has learned already. If that turns up a cheaper plan than the
/// solution's, the solution takes it.
#[cfg(feature = "cli")]
pub(crate) fn analyse_and_improve(
    solver: &mut Solver<'_>,
    solution: &mut Solution,
    wanted: &AnalysisOptions,
    options: &Options,
) -> Result<Analysis> {
    let context = Context::new(wanted, solution, options);
    let mut rivals = price_rivals(solver, solution, &context)?;
    adoption::adopt_cheaper_plans(solver, solution, &mut rivals, &context)?;
    test_plan(solver, solution, rivals, &context)
}

/// The analyses that price other plans, and so may come across a cheaper one.
fn price_rivals(
    solver: &mut Solver<'_>,
    solution: &Solution,
    context: &Context<'_>,
) -> Result<Analysis> {
    let Some(booking) = &solution.booking else { return Ok(Analysis::default()) };
    let (instance, wanted) = (solver.instance(), context.wanted);
    let shipped = instance.as_shipped(booking)?;
    let mut analysis = Analysis {
        tolerance: (wanted.tolerance > 0.0).then_some(context.options.gap),
        measures: Some(Measures::of(&shipped, booking)),
        fills: fills::of(&shipped, booking),
        ..Analysis::default()
    };
    let copy_fits = || context.has_room_for(instance.scenarios().len(), instance);
    // What a planner needs most comes first, in case the time runs out.
    if wanted.comparison {
        analysis.comparison = Some(comparison::run(solver, booking, context)?);
    }
    if wanted.comparison && !solution.risk.is_neutral() && !solution.plan_given {
        let neutral = Risk::cvar(solution.risk.level(), 0.0)?;
        analysis.without_caution = Some(frontier::point(solver, neutral, booking, context)?);
    }
    if wanted.backtest && copy_fits() {
        analysis.backtest = backtest::run(instance, solution, context)?;
    }
    if wanted.evp || wanted.out_of_sample.is_some() {
        analysis.evp = Some(evp::run(solver, booking, context)?);
    }
    if wanted.frontier {
        analysis.frontier = frontier::run(solver, booking, context)?;
    }
    if wanted.wait_and_see && copy_fits() {
        analysis.wait_and_see = Some(wait_and_see::run(solver, booking, context)?);
    }
    Ok(analysis)
}

/// Adds the analyses that try the final plan on other rules, scenarios and prices.
fn test_plan(
    solver: &mut Solver<'_>,
    solution: &Solution,
    mut analysis: Analysis,
    context: &Context<'_>,
) -> Result<Analysis> {
    let Some(booking) = &solution.booking else { return Ok(analysis) };
    let (instance, wanted) = (solver.instance(), context.wanted);
    let (sampling, own) = (context.undivided(), instance.scenarios().len());
    let fit = |scenarios: usize| context.has_room_for(scenarios, instance);
    if wanted.comparison && instance.has_windows() && fit(own) {
        analysis.waiting = Some(waiting::run(instance, solution, booking, context)?);
    }
    if wanted.comparison {
        analysis.rule_costs = rule_costs::on_the_booking(solver, solution, booking, context)?;
        if fit(own) {
            analysis.loading_rule_costs =
                rule_costs::on_loading(solver, solution, booking, context)?;
        }
    }
    if let Some(scenarios) = wanted.out_of_sample
        && fit(scenarios)
    {
        let evp_plan = analysis.evp.as_ref().and_then(|evp| evp.plan.as_ref());
        let priced = out_of_sample::run(instance, &booking.plan, evp_plan, scenarios, &sampling)?;
        analysis.out_of_sample = Some(priced);
    }
    if let Some(replications) = wanted.replications
        && fit(rayon::current_num_threads() * wanted.replication_scenarios.unwrap_or(own))
    {
        analysis.gap_bound = Some(gap_bound::run(instance, booking, replications, &sampling)?);
    }
    if wanted.sensitivity && fit(own) {
        analysis.sensitivity = Some(sensitivity::run(solver, solution, booking, context)?);
    }
    analysis.cut_short = context.is_cut_short();
    Ok(analysis)
}
