//! The independent checker. It reads an instance's data and does all the arithmetic itself, so a
//! fault in the solver's costing cannot hide here too.

use crate::error::{Error, Result};
use crate::problem::{Booking, Instance, Loading, Price, Scenario, Solution, Stage, Status, Terms};

/// Costs are sums of floats, whose order may differ.
const COST_TOLERANCE: f64 = 1e-9;
const OPTIMAL_GAP: f64 = 1.0001e-7;

macro_rules! check {
    ($holds:expr, $($complaint:tt)+) => {
        if let false = $holds {
            return Err(Error::rejected(format!($($complaint)+)));
        }
    };
}

/// Checks a solution's packings and costs against the instance, without the solver.
///
/// It cannot check that the bound is true, only that it agrees with the objective and the status.
///
/// # Errors
/// Of kind [`Rejected`](crate::ErrorKind::Rejected), naming the first fault. A solution without a
/// plan has nothing to check, and is rejected too.
pub fn verify(instance: &Instance, solution: &Solution) -> Result<()> {
    let (status, bound) = (solution.status, solution.bound);
    let Some(booking) = &solution.booking else {
        return Err(Error::rejected(format!("the status is {status}, with no plan to check")));
    };
    check!(status != Status::Infeasible, "the status is infeasible, but there is a plan");
    let booked = check_plan(instance, booking).map_err(|error| error.at("plan"))?;
    let spot = check_scenarios(instance, booking)?;
    let expected: f64 = spot.iter().map(|(probability, cost)| probability * cost).sum();
    let (weight, tail) = (solution.risk.weight(), tail_mean(spot, solution.risk.level()));
    let objective = booked + (1.0 - weight) * expected + weight * tail;
    same_cost("first_stage_cost", booking.first_stage_cost, booked)?;
    same_cost("expected_recourse", booking.expected_recourse, expected)?;
    same_cost("cvar", booking.cvar.unwrap_or(tail), tail)?;
    same_cost("objective", booking.objective, objective)?;
    check!(bound <= objective * (1.0 + COST_TOLERANCE), "the bound {bound} exceeds the objective");
    let closed = objective - bound <= OPTIMAL_GAP * objective;
    check!(status != Status::Optimal || closed, "called optimal, but the bound is only {bound}");
    Ok(())
}

fn check_plan(instance: &Instance, booking: &Booking) -> Result<f64> {
    let (counts, types) = (booking.plan.counts(), instance.bin_types());
    check!(counts.len() == types.len(), "{} counts for {} types", counts.len(), types.len());
    (types.iter().zip(counts))
        .map(|(bin, &count)| bill(bin.name(), bin.contract().terms(), count))
        .sum()
}

/// Returns each scenario's probability and spot cost.
fn check_scenarios(instance: &Instance, booking: &Booking) -> Result<Vec<(f64, f64)>> {
    let (packed, given) = (booking.scenarios.len(), instance.scenarios().len());
    check!(packed == given, "{packed} scenarios are packed, but the instance has {given}");
    (instance.scenarios().iter().zip(&booking.scenarios).enumerate())
        .map(|(index, (scenario, loading))| {
            check_items(instance, scenario, loading)
                .and_then(|()| check_bins(instance, scenario, loading, booking.plan.counts()))
                .map(|cost| (scenario.probability(), cost))
                .map_err(|error| error.at(format!("scenarios[{index}]")))
        })
        .collect()
}

fn check_items(instance: &Instance, scenario: &Scenario, loading: &Loading) -> Result<()> {
    let sizes = scenario.units();
    let mut packed = vec![false; sizes.len()];
    for (index, bin) in loading.bins.iter().enumerate() {
        check!(bin.bin_type < instance.bin_types().len(), "bin {index} is of an unknown type");
        let mut load = 0;
        for &item in &bin.items {
            check!(item < sizes.len(), "bin {index} holds item {item}, which does not exist");
            check!(!packed[item], "item {item} is packed twice");
            packed[item] = true;
            load += sizes[item];
        }
        let bin_type = &instance.bin_types()[bin.bin_type];
        let (volume, room) = (scenario.scale().volume(load), bin_type.volume());
        check!(load <= bin_type.units(), "bin {index} is overfull: {volume} in a volume of {room}");
    }
    match packed.iter().position(|&packed| !packed) {
        Some(item) => Err(Error::rejected(format!("item {item} is not packed"))),
        None => Ok(()),
    }
}

/// Returns the spot cost.
fn check_bins(
    instance: &Instance,
    scenario: &Scenario,
    loading: &Loading,
    plan: &[u64],
) -> Result<f64> {
    let mut cost = 0.0;
    for (index, bin_type) in instance.bin_types().iter().enumerate() {
        let used = |stage| {
            let of_type = loading.bins.iter().filter(|bin| bin.bin_type == index);
            of_type.filter(|bin| bin.stage == stage).count() as u64
        };
        let (name, booked, planned) = (bin_type.name(), used(Stage::Booked), plan[index]);
        check!(booked <= planned, "uses {booked} booked bins of {name:?}; the plan has {planned}");
        cost += bill(name, scenario.market()[index].terms(), used(Stage::Spot))?;
    }
    same_cost("cost", loading.cost, cost)?;
    Ok(cost)
}

fn bill(name: &str, terms: &Terms, count: u64) -> Result<f64> {
    let (priced, cost) = match &terms.price {
        None => (0, 0.0),
        Some(Price::Each(price)) => (u64::MAX, price * count as f64),
        Some(Price::List(prices)) => {
            let mut prices = prices.clone();
            prices.sort_by(f64::total_cmp);
            (prices.len() as u64, prices.iter().take(count as usize).sum())
        }
    };
    let offered = priced.min(terms.available.unwrap_or(u64::MAX));
    check!(count <= offered, "takes {count} bins of {name:?}, but {offered} are on offer");
    Ok(cost)
}

/// The mean cost over the dearest `1 - level` of the probability.
fn tail_mean(mut outcomes: Vec<(f64, f64)>, level: f64) -> f64 {
    outcomes.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut counted, mut sum) = (0.0, 0.0);
    for (probability, cost) in outcomes {
        sum += cost * probability.min(1.0 - level - counted).max(0.0);
        counted += probability;
    }
    sum / (1.0 - level)
}

fn same_cost(field: &str, stated: f64, actual: f64) -> Result<()> {
    let agrees = (stated - actual).abs() <= COST_TOLERANCE * actual.abs();
    check!(agrees, "{field} is given as {stated}, but the plan and packings make it {actual}");
    Ok(())
}
