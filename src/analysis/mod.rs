//! What a solution is worth: against simpler plans, against foresight, and beyond the sample.

mod average;
mod backtest;
mod comparison;
mod evp;
mod frontier;
mod gap_bound;
mod interval;
mod measures;
mod options;
mod out_of_sample;
mod plan_cost;
mod wait_and_see;

use serde::Serialize;

pub use average::Rounding;
#[cfg(feature = "cli")]
pub(crate) use backtest::LEAST_HISTORY;
pub use backtest::{Backtest, PolicyTest, Verdict};
pub use comparison::{Comparison, Neighbour, Policy, PolicyCost};
pub use evp::Evp;
pub use frontier::FrontierPoint;
pub use gap_bound::GapBound;
pub use interval::Interval;
pub use measures::Measures;
pub use options::{AnalysisOptions, ScenarioSource};
pub use out_of_sample::{OutOfSample, SampledCost};
pub use plan_cost::PlanCost;
pub use wait_and_see::WaitAndSee;

use crate::error::Result;
use crate::problem::{Instance, Method, Options, Solution, Stop};
use crate::solver::{Solver, on_threads};

/// The analyses that were asked for. All are absent if the solution has no plan.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// How the solution's cost and cargo divide between the stages.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub measures: Option<Measures>,
    /// The expected value problem, and the value of the stochastic solution.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub evp: Option<Evp>,
    /// The cost with perfect foresight.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wait_and_see: Option<WaitAndSee>,
    /// The solution beside simple policies and nearby plans.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub comparison: Option<Comparison>,
    /// The best plan at each of several CVaR weights.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub frontier: Vec<FrontierPoint>,
    /// A choice made on the earlier scenarios and priced on the later ones.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub backtest: Option<Backtest>,
    /// The plans' costs on fresh scenarios.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub out_of_sample: Option<OutOfSample>,
    /// A confidence bound on the plan's true optimality gap.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gap_bound: Option<GapBound>,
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
    on_threads(options, || run(&mut Solver::new(instance), solution, wanted, options))
}

/// The settings that all analyses solve under.
struct Context<'a> {
    wanted: &'a AnalysisOptions,
    options: Options,
    stop: Stop,
}

impl Context<'_> {
    fn solve(&self, solver: &mut Solver<'_>) -> Result<Solution> {
        solver.solve_until(None, &self.options, &self.stop)
    }
}

/// [`analyse`], with what `solver` has learned already.
pub(crate) fn run(
    solver: &mut Solver<'_>,
    solution: &Solution,
    wanted: &AnalysisOptions,
    options: &Options,
) -> Result<Analysis> {
    let Some(booking) = &solution.booking else { return Ok(Analysis::default()) };
    let instance = solver.instance();
    let quiet = Options::new().method(Method::LShaped).gap(options.gap).risk(solution.risk);
    let context = Context { wanted, options: quiet, stop: options.stop() };
    let mut analysis =
        Analysis { measures: Some(Measures::of(instance, booking)), ..Analysis::default() };
    if wanted.evp || wanted.out_of_sample.is_some() {
        analysis.evp = Some(evp::run(solver, booking, &context)?);
    }
    if wanted.comparison {
        analysis.comparison = Some(comparison::run(solver, booking, &context)?);
    }
    if wanted.wait_and_see {
        analysis.wait_and_see = Some(wait_and_see::run(solver, booking, &context));
    }
    if wanted.backtest {
        analysis.backtest = backtest::run(instance, solution, &context)?;
    }
    if wanted.frontier {
        analysis.frontier = frontier::run(solver, &context)?;
    }
    if let Some(scenarios) = wanted.out_of_sample {
        let evp_plan = analysis.evp.as_ref().and_then(|evp| evp.plan.as_ref());
        let priced = out_of_sample::run(instance, &booking.plan, evp_plan, scenarios, &context)?;
        analysis.out_of_sample = Some(priced);
    }
    if let Some(replications) = wanted.replications {
        analysis.gap_bound = Some(gap_bound::run(instance, booking, replications, &context)?);
    }
    Ok(analysis)
}
