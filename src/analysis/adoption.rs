//! Taking up a cheaper plan that an analysis comes across after a solve has stopped early.

use super::{Analysis, Context, Measures, comparison, fills};
use crate::error::Result;
use crate::problem::{Booking, OPTIMALITY_TOLERANCE, Plan, Risk, Solution};
use crate::solver::Solver;

/// Each move prices the new plan's neighbours, perhaps after the deadline, so the walk is short.
const MOST_MOVES: usize = 8;

/// Afterwards no plan in `analysis` is cheaper than the solution's, and all savings are its own.
pub(super) fn adopt_cheaper_plans(
    solver: &mut Solver<'_>,
    solution: &mut Solution,
    analysis: &mut Analysis,
    context: &Context<'_>,
) -> Result<()> {
    let instance = solver.instance();
    for moves in 1..=MOST_MOVES {
        let Some(booking) = cheaper_booking(solver, solution, analysis, context)? else { break };
        let shipped = instance.as_shipped(&booking)?;
        analysis.measures = Some(Measures::of(&shipped, &booking));
        analysis.fills = fills::of(&shipped, &booking);
        analysis.evp.iter_mut().for_each(|evp| evp.measure_against(&booking));
        analysis.wait_and_see.iter_mut().for_each(|foresight| foresight.measure_against(&booking));
        analysis.frontier.iter_mut().try_for_each(|point| point.offer(instance, &booking))?;
        if let Some(comparison) = &mut analysis.comparison {
            comparison.measure_against(instance, &booking);
            comparison.neighbours.clear();
            if moves < MOST_MOVES {
                comparison.neighbours = comparison::neighbours(solver, &booking, context);
            }
        }
        solution.improve(booking);
    }
    Ok(())
}

fn cheaper_booking(
    solver: &mut Solver<'_>,
    solution: &Solution,
    analysis: &Analysis,
    context: &Context<'_>,
) -> Result<Option<Booking>> {
    let to_beat = solution.objective().unwrap_or(0.0) * (1.0 - OPTIMALITY_TOLERANCE);
    let seen = plans_seen(analysis, solution.risk, &solver.instance().probabilities());
    let allowed = seen.into_iter().filter(|&(plan, objective)| {
        let is_own = solution.booking.as_ref().is_some_and(|booking| booking.plan == *plan);
        objective < to_beat && (is_own || !solution.plan_given)
    });
    let Some((plan, _)) = allowed.min_by(|a, b| a.1.total_cmp(&b.1)) else { return Ok(None) };
    let priced = solver.solve_until(Some(plan), &context.options, &context.stop())?;
    Ok(priced.booking.filter(|booking| booking.objective < to_beat))
}

/// Every allowed plan that was priced on the instance, with the objective that it is known to reach.
fn plans_seen<'a>(
    analysis: &'a Analysis,
    risk: Risk,
    probabilities: &[f64],
) -> Vec<(&'a Plan, f64)> {
    let compared = (analysis.comparison.iter().flat_map(|comparison| comparison.priced_plans()))
        .filter(|cost| cost.expected_cost.is_some() && cost.breaks.is_empty())
        .map(|cost| (&cost.plan, risk.measure(probabilities, &cost.by_scenario)));
    let evp = analysis.evp.iter().filter_map(|evp| evp.plan.as_ref().zip(evp.objective));
    // The frontier has the risk's level, unless that is 0, where the CVaR is the mean.
    let weight = if risk.level() > 0.0 { risk.weight() } else { 0.0 };
    let frontier = analysis.frontier.iter().map(|point| (&point.plan, point.objective(weight)));
    compared.chain(evp).chain(frontier).collect()
}
