//! What each rule on the booking, and each loading rule, costs.

use serde::Serialize;

use super::Context;
use super::negotiation::least_cost;
use crate::error::Result;
use crate::problem::{Booking, LoadingRule, OPTIMALITY_TOLERANCE, Plan, Rule, Solution};
use crate::solver::Solver;

/// The instance, solved again with one rule dropped and the others kept.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RuleCost<R = Rule> {
    /// The rule.
    #[serde(flatten)]
    pub rule: R,
    /// The best plan without it, which is the solution's own unless another is cheaper.
    pub plan: Plan,
    /// What that takes off the objective.
    pub saving: f64,
    /// Whether the saving is proven, to the gap and the tolerance that were set. Otherwise it may be
    /// greater.
    pub proven: bool,
}

/// Empty for a plan that was given.
pub(super) fn on_the_booking(
    solver: &mut Solver<'_>,
    solution: &Solution,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Vec<RuleCost>> {
    let rules = if solution.plan_given { Vec::new() } else { solver.instance().rules() };
    let cost_of = |rule: Rule| {
        let dropped = std::slice::from_ref(&rule);
        let freer = solver.search_without(dropped, None, &context.options, &context.stop())?;
        Ok(RuleCost::new(rule, freer, (solution, booking), context))
    };
    rules.into_iter().map(cost_of).collect()
}

/// A plan that was given is kept.
pub(super) fn on_loading(
    solver: &Solver<'_>,
    solution: &Solution,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Vec<RuleCost<LoadingRule>>> {
    let cost_of = |rule: LoadingRule| {
        let instance = solver.instance().without_loading_rules(std::slice::from_ref(&rule))?;
        let given = Some(&booking.plan).filter(|_| solution.plan_given);
        let freer = Solver::new(&instance).solve_until(given, &context.options, &context.stop())?;
        Ok(RuleCost::new(rule, freer, (solution, booking), context))
    };
    solver.instance().loading_rules().into_iter().map(cost_of).collect()
}

impl<R> RuleCost<R> {
    fn new(
        rule: R,
        freer: Solution,
        (solution, booking): (&Solution, &Booking),
        context: &Context<'_>,
    ) -> Self {
        let least = least_cost(solution, booking);
        let is_closed = |gap: f64| gap <= context.options.gap.max(OPTIMALITY_TOLERANCE);
        let proven = freer.gap().is_some_and(is_closed)
            && !freer.status.is_stopped()
            && !solution.status.is_stopped();
        context.note_cut_short(freer.status.is_stopped());
        let cheaper =
            freer.booking.filter(|it| it.objective < least * (1.0 - OPTIMALITY_TOLERANCE));
        let (plan, saving) =
            cheaper.map_or((booking.plan.clone(), 0.0), |it| (it.plan, least - it.objective));
        Self { rule, plan, saving, proven }
    }
}
