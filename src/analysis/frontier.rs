//! What safety costs: the best plan over a range of CVaR weights.

use serde::Serialize;

use super::Context;
use crate::error::Result;
use crate::problem::{Booking, Instance, Plan, Risk, Solution, Status};
use crate::solver::Solver;

/// The level for a solution that sets none.
const USUAL_LEVEL: f64 = 0.9;
const WEIGHTS: [f64; 7] = [0.0, 0.1, 0.2, 0.35, 0.5, 0.75, 1.0];

/// The best plan at one CVaR weight.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct FrontierPoint {
    /// The CVaR level: the solution's, or else 0.9.
    pub level: f64,
    /// The CVaR weight.
    pub weight: f64,
    /// How the solve ended.
    pub status: Status,
    /// The plan.
    pub plan: Plan,
    /// The first-stage cost plus the expected cost on the day.
    pub expected_cost: f64,
    /// The first-stage cost plus the CVaR of the cost on the day.
    pub tail_cost: f64,
}

impl FrontierPoint {
    fn of(instance: &Instance, booking: &Booking, risk: Risk, status: Status) -> Self {
        let costs: Vec<f64> = booking.scenarios.iter().map(|loading| loading.cost).collect();
        let cvar = risk.tail().measure(&instance.probabilities(), &costs);
        Self {
            level: risk.level(),
            weight: risk.weight(),
            status,
            plan: booking.plan.clone(),
            expected_cost: booking.expected_cost(),
            tail_cost: booking.first_stage_cost + cvar,
        }
    }

    /// Takes `booking` if it is better, as it can be where the solve left a gap.
    pub(super) fn offer(&mut self, instance: &Instance, booking: &Booking) -> Result<()> {
        let other = Self::of(instance, booking, Risk::cvar(self.level, self.weight)?, self.status);
        let is_better = other.objective(self.weight) < self.objective(self.weight);
        if is_better && self.status != Status::Optimal {
            *self = other;
        }
        Ok(())
    }

    /// What its plan comes to at its level, and at any `weight`.
    pub(super) fn objective(&self, weight: f64) -> f64 {
        (1.0 - weight) * self.expected_cost + weight * self.tail_cost
    }
}

pub(super) fn run(
    solver: &mut Solver<'_>,
    own: &Booking,
    context: &Context<'_>,
) -> Result<Vec<FrontierPoint>> {
    let asked = context.options.risk;
    let level = if asked.level() > 0.0 { asked.level() } else { USUAL_LEVEL };
    let mut weights = Vec::from(WEIGHTS);
    weights.push(asked.weight());
    weights.sort_by(f64::total_cmp);
    weights.dedup();
    weights.into_iter().map(|it| point(solver, Risk::cvar(level, it)?, own, context)).collect()
}

/// The best plan under this `risk`. If none is found in time, it is the solution's `own`.
pub(super) fn point(
    solver: &mut Solver<'_>,
    risk: Risk,
    own: &Booking,
    context: &Context<'_>,
) -> Result<FrontierPoint> {
    let (instance, options) = (solver.instance(), context.options.clone().risk(risk));
    let Solution { status, booking, .. } = solver.solve_until(None, &options, &context.stop())?;
    let mut point = FrontierPoint::of(instance, booking.as_ref().unwrap_or(own), risk, status);
    point.offer(instance, own)?;
    Ok(point)
}
