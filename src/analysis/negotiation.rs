//! What a contract's terms are worth: how far a price may rise, and what one more bin would save.

use serde::Serialize;

use super::Context;
use crate::error::Result;
use crate::problem::{Booking, Instance, Price, Region, Solution, Status};
use crate::solver::Solver;

/// What to know when the contract for one type is negotiated.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Leeway {
    /// The name of a type that the plan books.
    #[serde(rename = "type")]
    pub bin_type: String,
    /// The plan stays the best while each booking of this type costs up to so much more. It is
    /// absent if no plan can do with fewer.
    pub price_rise: Option<f64>,
    /// If the plan books all that are on offer: what one more, at the highest of their prices,
    /// would take off the objective.
    pub one_more_saves: Option<f64>,
    /// Whether both figures are proven, to the gap and the tolerance that were set. A gap makes
    /// them too low. If time ran out first, they are not to be trusted.
    pub proven: bool,
}

/// Empty unless the plan is proven the best.
pub(super) fn leeways(
    solver: &mut Solver<'_>,
    solution: &Solution,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Vec<Leeway>> {
    if !solution.plan_proven {
        return Ok(Vec::new());
    }
    let mut leeways = Vec::new();
    for (index, (name, count)) in booking.plan.iter().enumerate().filter(|(_, (_, n))| *n > 0) {
        let (price_rise, mut proven) = price_rise(solver, booking, index, context)?;
        let mut one_more_saves = None;
        if count == solver.instance().bin_types()[index].contract().supply() {
            let wider = with_one_more_on_offer(solver.instance(), index)?;
            let rival = context.solve(&mut Solver::new(&wider))?;
            one_more_saves =
                rival.objective().map(|best| (least_cost(solution, booking) - best).max(0.0));
            proven &= !rival.status.is_stopped();
        }
        leeways.push(Leeway { bin_type: name.to_owned(), price_rise, one_more_saves, proven });
    }
    Ok(leeways)
}

/// The least, over the plans with fewer bins of the type, of the extra cost per bin given up; and
/// whether that is proven.
fn price_rise(
    solver: &mut Solver<'_>,
    booking: &Booking,
    bin_type: usize,
    context: &Context<'_>,
) -> Result<(Option<f64>, bool)> {
    let booked = booking.plan.counts()[bin_type];
    let mut region = Region::up_to(solver.instance().booking_limits());
    let (mut rise, mut least_given_up) = (f64::INFINITY, 1);
    while least_given_up <= booked && rise > 0.0 {
        region.upper[bin_type] = region.upper[bin_type].min(booked - least_given_up);
        let solution = solver.search(region.clone(), &context.options, &context.stop())?;
        let rival = match (solution.status, &solution.booking) {
            (Status::Optimal | Status::GapLimit, Some(rival)) => rival,
            (Status::Infeasible, _) => break,
            _ => return Ok((None, false)),
        };
        let extra = (least_cost(&solution, rival) - booking.objective).max(0.0);
        let given_up = booked - rival.plan.counts()[bin_type];
        rise = rise.min(extra / given_up as f64);
        // With fewer still, a plan costs at least `extra` more, and must give up enough to matter.
        least_given_up = (given_up + 1).max((extra / rise).ceil() as u64);
    }
    Ok((Some(rise).filter(|rise| rise.is_finite()), true))
}

/// What a solve's plans cost at least. Counting from its objective instead would pass its gap off
/// as a difference between plans.
pub(super) fn least_cost(solution: &Solution, booking: &Booking) -> f64 {
    if solution.status == Status::Optimal { booking.objective } else { solution.bound }
}

fn with_one_more_on_offer(instance: &Instance, bin_type: usize) -> Result<Instance> {
    let offer = instance.bin_types()[bin_type].contract();
    let mut builder = instance.same_bins();
    let terms = &mut builder.bins[bin_type].contract;
    terms.available = Some(offer.supply() + 1);
    if let Some(Price::List(prices)) = &mut terms.price {
        prices.push(offer.price_of_bin(offer.supply()));
    }
    instance.with_scenarios(builder, |_, spec| spec)
}
