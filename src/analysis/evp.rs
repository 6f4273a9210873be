//! The expected value problem and the value of the stochastic solution (the paper's Section 3).

use std::time::Instant;

use serde::Serialize;

use super::average::expected_value_instance;
use super::measures::percent;
use super::{Context, Measures, PlanCost, Rounding};
use crate::error::Result;
use crate::problem::{Booking, Instance, OPTIMALITY_TOLERANCE, Obstacle, Plan, Region, Status};
use crate::solver::Solver;

/// The plan for the average scenario, and what it costs on the real ones.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Evp {
    /// How the averages were rounded.
    pub rounding: Rounding,
    /// How pricing the plan ended. It is infeasible if the plan cannot pack some scenario, or if
    /// no plan can pack the average one.
    pub status: Status,
    /// The cheapest plan for the average scenario; of several, the one with fewest bins of the
    /// first type, then of the second, and so on.
    pub plan: Option<Plan>,
    /// What the plan costs on the real scenarios: the paper's z_EVP, also called EEV.
    pub objective: Option<f64>,
    /// The relative gap left in that cost.
    pub gap: Option<f64>,
    /// Equation (16): |z_EVP − z| / z in percent, where z is the solution's objective.
    pub vss_percent: Option<f64>,
    /// The stage measures of this plan.
    pub measures: Option<Measures>,
    /// The scenarios that the plan cannot pack, even with the whole spot market.
    pub unpackable: Vec<usize>,
    /// Why the first of them cannot be packed.
    pub obstacle: Option<Obstacle>,
    /// The time taken to find and to price the plan.
    pub seconds: f64,
}

impl Evp {
    pub(super) fn measure_against(&mut self, booking: &Booking) {
        let excess = self.objective.map(|z| (z - booking.objective).abs());
        self.vss_percent = excess.and_then(|excess| percent(excess, booking.objective));
    }
}

pub(super) fn run(
    solver: &mut Solver<'_>,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Evp> {
    let (start, instance) = (Instant::now(), solver.instance());
    let average = expected_value_instance(instance, context.wanted.rounding)?;
    let (status, plan) = least_optimal_plan(&average, context)?;
    let mut evp = Evp {
        rounding: context.wanted.rounding,
        status,
        plan: plan.clone(),
        objective: None,
        gap: None,
        vss_percent: None,
        measures: None,
        unpackable: Vec::new(),
        obstacle: None,
        seconds: 0.0,
    };
    if let Some(plan) = plan {
        let priced = solver.solve_until(Some(&plan), &context.options, &context.stop())?;
        if status == Status::Optimal || priced.status.is_stopped() || priced.booking.is_none() {
            evp.status = priced.status;
        }
        (evp.objective, evp.gap) = (priced.objective(), priced.gap());
        evp.measure_against(booking);
        evp.measures = priced.booking.as_ref().map(|booking| Measures::of(instance, booking));
        if priced.status == Status::Infeasible {
            evp.unpackable = PlanCost::of(solver, plan, context).unpackable;
            evp.obstacle = priced.obstacle;
        }
    }
    evp.seconds = start.elapsed().as_secs_f64();
    Ok(evp)
}

/// The lexicographically least of the optimal plans, found by bisecting each type's count in turn.
pub(super) fn least_optimal_plan(
    instance: &Instance,
    context: &Context<'_>,
) -> Result<(Status, Option<Plan>)> {
    let mut solver = Solver::new(instance);
    let solution = context.solve(&mut solver)?;
    let Some(Booking { mut plan, objective, .. }) = solution.booking else {
        return Ok((solution.status, None));
    };
    let (mut region, stop) = (Region::up_to(instance.booking_limits()), context.stop());
    for bin_type in 0..region.upper.len() {
        // Ties are rare, so one bin fewer is tried first.
        let (mut least, mut trial) = (0, plan.counts()[bin_type].saturating_sub(1));
        while least < plan.counts()[bin_type] && solution.status == Status::Optimal {
            region.upper[bin_type] = trial;
            match solver.search(region.clone(), &context.options, &stop)?.booking {
                Some(tie) if tie.objective <= objective * (1.0 + OPTIMALITY_TOLERANCE) => {
                    plan = tie.plan
                }
                _ => least = trial + 1,
            }
            trial = (least + plan.counts()[bin_type]) / 2;
        }
        region.upper[bin_type] = plan.counts()[bin_type];
    }
    let status = if stop.is_due() { stop.status() } else { solution.status };
    Ok((status, Some(plan)))
}
