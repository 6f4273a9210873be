//! How the best plan moves with the contract, the spot prices and the cargo.

use serde::Serialize;

use super::negotiation::leeways;
use super::{Context, Leeway, PlanCost};
use crate::error::{ErrorKind, Result};
use crate::limits;
use crate::problem::{Booking, Instance, Plan, Price, Solution, Status};
use crate::solver::Solver;

const CHANGES_PERCENT: [f64; 4] = [-25.0, -10.0, 10.0, 25.0];
/// The golden ratio's fraction, whose multiples spread evenly over any run of scenarios.
const PHASE_STEP: f64 = 0.618_033_988_749_895;

/// What a planner negotiates with.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Sensitivity {
    /// For each type that the plan books. Empty unless the plan is proven the best.
    pub contracts: Vec<Leeway>,
    /// With every spot price 25% and 10% lower and higher. Empty if there is no spot market.
    pub spot_prices: Vec<WhatIf>,
    /// With 25% and 10% fewer and more items in every scenario.
    pub cargo: Vec<WhatIf>,
}

/// The instance, solved again after a change.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct WhatIf {
    /// The size of the change.
    pub change_percent: f64,
    /// How the solve ended.
    pub status: Status,
    /// The best plan then, if there is one.
    pub plan: Option<Plan>,
    /// Its expected cost.
    pub expected_cost: Option<f64>,
    /// What the solution's own plan would cost then.
    pub kept: PlanCost,
}

pub(super) fn run(
    solver: &mut Solver<'_>,
    solution: &Solution,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Sensitivity> {
    let instance = solver.instance();
    let what_ifs = |change: fn(&Instance, f64) -> Result<Instance>| {
        let mut what_ifs = Vec::new();
        for percent in CHANGES_PERCENT.into_iter().take_while(|_| !context.deadline.is_due()) {
            match change(instance, percent / 100.0) {
                Ok(changed) => what_ifs.push(what_if(&changed, percent, booking, context)?),
                // The change took the instance past a limit.
                Err(error) if error.kind() == ErrorKind::Input => {}
                Err(error) => return Err(error),
            }
        }
        Ok(what_ifs)
    };
    let mut offers = instance.scenarios().iter().flat_map(|scenario| scenario.market());
    let has_spot = offers.any(|offer| offer.supply() > 0);
    Ok(Sensitivity {
        contracts: leeways(solver, solution, booking, context)?,
        spot_prices: if has_spot { what_ifs(with_spot_prices_changed)? } else { Vec::new() },
        cargo: what_ifs(with_cargo_changed)?,
    })
}

fn what_if(
    changed: &Instance,
    change_percent: f64,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<WhatIf> {
    let mut solver = Solver::new(changed);
    let solution = context.solve(&mut solver)?;
    let kept = PlanCost::of(&mut solver, booking.plan.clone(), context);
    let kept_objective = context.options.risk.measure(&changed.probabilities(), &kept.by_scenario);
    let (plan, expected_cost) = match solution.booking {
        // A solve that leaves a gap may not have come as far as the plan that is kept.
        Some(found) if kept_objective <= found.objective => {
            (Some(kept.plan.clone()), kept.expected_cost)
        }
        Some(found) => (Some(found.plan.clone()), Some(found.expected_cost())),
        None => (None, None),
    };
    Ok(WhatIf { change_percent, status: solution.status, plan, expected_cost, kept })
}

fn with_spot_prices_changed(instance: &Instance, change: f64) -> Result<Instance> {
    let moved = |price: &mut Price| {
        *price = price.map(|each| (each * (1.0 + change)).min(limits::PRICE));
    };
    let mut builder = instance.same_bins();
    builder.bins.iter_mut().filter_map(|bin| bin.spot.price.as_mut()).for_each(moved);
    instance.with_scenarios(builder, |_, mut spec| {
        spec.spot_cost.iter_mut().for_each(|(_, price)| moved(price));
        spec
    })
}

fn with_cargo_changed(instance: &Instance, change: f64) -> Result<Instance> {
    instance.with_scenarios(instance.same_bins(), |index, spec| {
        let (scenario, mut by_size) =
            (&instance.scenarios()[index], Vec::from_iter(0..spec.items.len()));
        by_size.sort_by_key(|&item| scenario.load(item));
        let copies =
            changed_copies(by_size.iter().map(|&item| scenario.copies(item)), index, change);
        let (kept, copies): (Vec<usize>, Vec<u64>) =
            by_size.iter().zip(copies).filter(|it| it.1 > 0).unzip();
        spec.with_items(&kept).copies(copies)
    })
}

/// Repeats or drops copies at even steps through the items of one `scenario`, which come by rising size. Making
/// the items larger instead would not do, as they would no longer fit.
pub(crate) fn changed_copies(
    copies: impl Iterator<Item = u64>,
    scenario: usize,
    change: f64,
) -> impl Iterator<Item = u64> {
    let phase = ((scenario + 1) as f64 * PHASE_STEP).fract();
    let kept_before = move |rank: u64| (phase + rank as f64 * (1.0 + change)) as u64;
    copies.scan(0, move |rank, own| {
        let before = std::mem::replace(rank, *rank + own);
        Some(kept_before(*rank) - kept_before(before))
    })
}
