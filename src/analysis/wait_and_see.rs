//! The cost with perfect foresight.

use rayon::prelude::*;
use serde::Serialize;

use super::Context;
use super::measures::percent;
use crate::error::Result;
use crate::lshaped::Bracket;
use crate::problem::{Booking, Instance, Status, relative_gap};
use crate::solver::Solver;

/// What it would cost to book for each scenario alone.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct WaitAndSee {
    /// The scenarios' own optima, summed as the solution's objective sums them.
    pub objective: f64,
    /// The expected value of perfect information: the solution's objective less this one.
    pub evpi: f64,
    /// The same, in percent of the solution's objective.
    pub evpi_percent: Option<f64>,
    /// Whether the objective is proven, to the analysis's tolerance. It is a lower bound in any case.
    pub proven: bool,
}

pub(super) fn run(
    solver: &mut Solver<'_>,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<WaitAndSee> {
    let probabilities = solver.instance().probabilities();
    let total = |brackets: &[Bracket], end: fn(&Bracket) -> f64| {
        context.options.risk.measure(&probabilities, &brackets.iter().map(end).collect::<Vec<_>>())
    };
    let is_within_tolerance = |brackets: &[Bracket]| {
        let (lower, upper) =
            (total(brackets, |cost| cost.lower), total(brackets, |cost| cost.upper));
        context.wanted.tolerance > 0.0
            && upper.is_finite()
            && relative_gap(upper, lower) <= context.options.gap
    };
    let brackets = if solver.instance().booking_rules().matters() {
        each_alone(solver.instance(), context)?
    } else {
        solver.foresight_costs(is_within_tolerance, &context.stop())
    };
    let objective = total(&brackets, |cost| cost.lower);
    let proven = brackets.iter().all(|cost| cost.is_closed()) || is_within_tolerance(&brackets);
    let mut foresight = WaitAndSee { objective, evpi: 0.0, evpi_percent: None, proven };
    foresight.measure_against(booking);
    Ok(foresight)
}

/// Fees and rules bind with foresight too, and only the master knows them.
fn each_alone(instance: &Instance, context: &Context<'_>) -> Result<Vec<Bracket>> {
    let stop = context.stop();
    let solve = |index: usize| {
        let alone = instance.same_bins().scenario(instance.scenario_spec(index)).build()?;
        let solution = Solver::new(&alone).solve_until(None, &context.options, &stop)?;
        let upper = solution.objective().unwrap_or(f64::INFINITY);
        let lower = if solution.status == Status::Optimal { upper } else { solution.bound };
        Ok(Bracket { lower, upper })
    };
    (0..instance.scenarios().len()).into_par_iter().map(solve).collect()
}

impl WaitAndSee {
    pub(super) fn measure_against(&mut self, booking: &Booking) {
        self.evpi = (booking.objective - self.objective).max(0.0);
        self.evpi_percent = percent(self.evpi, booking.objective);
    }
}
