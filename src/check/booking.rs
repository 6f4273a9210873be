//! The independent checker. It reads an instance's data and does all the arithmetic itself, so a
//! fault in the solver's costing cannot hide here too.

use std::collections::BTreeSet;

use super::replay::check_departures;
use crate::error::{Error, Result};
use crate::problem::{
    BinType, Booking, Fraction, Instance, Loading, Price, Risk, Scenario, Solution, Stage, Status,
    Tariff, Terms, VOLUME, WEIGHT,
};

/// Costs are sums of floats, whose order may differ.
const COST_TOLERANCE: f64 = 1e-9;
const OPTIMAL_GAP: f64 = 1.0001e-7;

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
    check_claims_agree(solution)?;

    check_bound(status, bound, check_booking(instance, booking, solution.risk)?)
}

/// Returns its objective.
pub(super) fn check_booking(instance: &Instance, booking: &Booking, risk: Risk) -> Result<f64> {
    let booked = check_plan(instance, booking).map_err(|error| error.at("plan"))?;
    let day_costs = check_scenarios(instance, booking)?;
    let expected: f64 = day_costs.iter().map(|(probability, cost)| probability * cost).sum();
    let (weight, tail) = (risk.weight(), tail_mean(day_costs, risk.level()));
    let objective = booked + (1.0 - weight) * expected + weight * tail;
    same_cost("first_stage_cost", booking.first_stage_cost, booked)?;
    same_cost("expected_recourse", booking.expected_recourse, expected)?;
    same_cost("cvar", booking.cvar.unwrap_or(tail), tail)?;
    same_cost("objective", booking.objective, objective).map(|()| objective)
}

pub(super) fn check_bound(status: Status, bound: f64, objective: f64) -> Result<()> {
    check!(bound <= objective * (1.0 + COST_TOLERANCE), "the bound {bound} exceeds the objective");
    let closed = objective - bound <= OPTIMAL_GAP * objective;
    check!(status != Status::Optimal || closed, "called optimal, but the bound is only {bound}");
    Ok(())
}

/// No field contradicts the status, or another field.
pub(crate) fn check_claims_agree(solution: &Solution) -> Result<()> {
    let (status, has_plan) = (solution.status, solution.booking.is_some());
    let has_cause = solution.obstacle.is_some() || solution.conflict.is_some();
    check!(
        status != Status::Infeasible || !has_plan,
        "the status is infeasible, but there is a plan"
    );
    check!(
        status == Status::Infeasible || !has_cause,
        "it has an obstacle or a conflict, but the status is {status}"
    );
    check!(has_plan || !solution.plan_proven, "plan_proven is true, but there is no plan");
    check!(
        !has_plan || solution.unpriced_plan.is_none(),
        "it has both a plan and an unpriced_plan"
    );
    Ok(())
}

fn check_plan(instance: &Instance, booking: &Booking) -> Result<f64> {
    let (counts, types) = (booking.plan.counts(), instance.bin_types());
    check!(counts.len() == types.len(), "{} counts for {} types", counts.len(), types.len());
    let bills = (types.iter().zip(counts))
        .map(|(bin, &count)| bill(bin.name(), bin.contract().terms(), count));
    let cost = bills.sum::<Result<f64>>()? + check_suppliers(instance, counts)?;
    check_constraints(instance, counts).map(|()| cost)
}

fn check_constraints(instance: &Instance, plan: &[u64]) -> Result<()> {
    for constraint in &instance.booking_rules().constraints {
        let terms = constraint
            .factors
            .iter()
            .zip(plan)
            .map(|(&factor, &count)| i128::from(factor) * i128::from(count));
        let (sum, name): (i128, _) = (terms.sum(), &constraint.given.name);
        let holds = constraint.at_least.is_none_or(|least| sum >= least.into())
            && constraint.at_most.is_none_or(|most| sum <= most.into());
        check!(holds, "breaks the constraint {name:?}, {}", constraint.given);
    }
    Ok(())
}

/// The plan obeys every rule. Returns the fees.
fn check_suppliers(instance: &Instance, plan: &[u64]) -> Result<f64> {
    let (booking_rules, rules) = (instance.booking_rules(), instance.sourcing());
    let booked = || instance.bin_types().iter().zip(plan.iter().map(|&count| u128::from(count)));
    let volume = |(bin, count): (&BinType, u128)| u128::from(bin.units()) * count;
    let whole: u128 = booked().map(volume).sum();
    let (mut selected, mut reliability, mut fees) = (0, 0, 0.0);
    for (index, supplier) in instance.suppliers().iter().enumerate() {
        let own = || booked().filter(|(bin, _)| bin.supplier() == Some(index));
        let (name, bins) = (&supplier.name, own().map(|(_, count)| count).sum::<u128>());
        if bins == 0 {
            continue;
        }
        let (least, most) = (supplier.min_bins, supplier.max_bins.map_or(u128::MAX, u128::from));
        check!(bins >= least.into(), "books {bins} bins of {name:?}, whose min_bins is {least}");
        check!(bins <= most, "books {bins} bins of {name:?}, whose max_bins is {most}");
        let has_share = product(own().map(volume).sum(), Fraction::WHOLE)
            >= product(whole, booking_rules.min_share.parts());
        check!(has_share, "gives {name:?} less than the min_share of {}", rules.min_share);
        selected += 1;
        reliability += booking_rules.reliabilities[index].parts();
        fees += supplier.fee;
    }
    let least = rules.min_suppliers;
    check!(selected >= least, "selects {selected} suppliers, but min_suppliers is {least}");
    let is_reliable = reliability >= u128::from(selected) * booking_rules.min_reliability.parts();
    check!(is_reliable, "its suppliers miss the min_reliability of {}", rules.min_reliability);
    Ok(fees)
}

/// In 256 bits, the higher half first.
pub(super) fn product(a: u128, b: u128) -> (u128, u128) {
    let (low, high) = a.carrying_mul(b, 0);
    (high, low)
}

/// Returns each scenario's probability and its cost on the day.
fn check_scenarios(instance: &Instance, booking: &Booking) -> Result<Vec<(f64, f64)>> {
    let (packed, given) = (booking.scenarios.len(), instance.scenarios().len());
    check!(packed == given, "{packed} scenarios are packed, but the instance has {given}");
    let is_replay = booking.scenarios.iter().any(|loading| loading.origins.is_some());
    let waiting = if is_replay { check_departures(instance, booking)? } else { vec![0.0; given] };
    let instance = &*instance.as_shipped(booking).map_err(Error::rejected)?;
    let check_one = |scenario: &Scenario, loading: &Loading, waiting: f64| {
        check_items(scenario, loading)?;
        check_loads(instance, scenario, loading)?;
        check_classes(instance, scenario, loading)?;
        let cost = check_bins(instance, scenario, loading, booking.plan.counts())?
            + check_loose(scenario, loading)?
            + waiting;
        same_cost("cost", loading.cost, cost)?;
        Ok((scenario.probability(), cost))
    };
    (instance.scenarios().iter().zip(&booking.scenarios).enumerate())
        .map(|(index, (scenario, loading))| {
            check_one(scenario, loading, waiting[index])
                .map_err(|e: Error| e.at(format!("scenarios[{index}]")))
        })
        .collect()
}

/// Every copy travels exactly once.
fn check_items(scenario: &Scenario, loading: &Loading) -> Result<()> {
    let mut packed = vec![0; scenario.item_count()];
    let in_bins = loading.bins.iter().map(|bin| &bin.items);
    for (index, items) in in_bins.chain([&loading.loose]).enumerate() {
        let holder = || match loading.bins.get(index) {
            Some(_) => format!("bin {index}"),
            None => "the loose cargo".to_owned(),
        };
        for &item in items {
            check!(item < packed.len(), "{} holds item {item}, which does not exist", holder());
            packed[item] += 1;
            let copies = scenario.copies(item);
            check!(copies > 1 || packed[item] == 1, "item {item} is packed twice");
            check!(
                packed[item] <= copies,
                "item {item} is packed more often than its {copies} copies"
            );
        }
    }
    for (item, &count) in packed.iter().enumerate() {
        let copies = scenario.copies(item);
        check!(count > 0, "item {item} is not packed");
        check!(count == copies, "only {count} of the {copies} copies of item {item} are packed");
    }
    Ok(())
}

/// No bin holds too much.
fn check_loads(instance: &Instance, scenario: &Scenario, loading: &Loading) -> Result<()> {
    for (index, bin) in loading.bins.iter().enumerate() {
        check!(bin.bin_type < instance.bin_types().len(), "bin {index} is of an unknown type");
        let room = match bin.stage {
            Stage::Booked => scenario.arrivals()[bin.bin_type].shape.free,
            Stage::Spot => instance.bin_types()[bin.bin_type].shape().free,
        };
        let load = scenario.load_of(&bin.items);
        for (at, resource) in scenario.resources().iter().enumerate() {
            let (name, held, most) =
                (resource.name(), resource.amount(load[at]), resource.amount(room[at]));
            check!(
                load[at] <= room[at],
                "bin {index} is overfull: its {name} is {held}, and may be {most}"
            );
        }
    }
    Ok(())
}

/// No bin holds a class that its type refuses, or two that must be apart. It goes by their names.
fn check_classes(instance: &Instance, scenario: &Scenario, loading: &Loading) -> Result<()> {
    for (index, bin) in loading.bins.iter().enumerate() {
        let held: BTreeSet<&str> =
            bin.items.iter().filter_map(|&item| scenario.class(item)).collect();
        let bin_type = &instance.bin_types()[bin.bin_type];
        for class in bin_type.refuses() {
            let name = bin_type.name();
            check!(
                !held.contains(class.as_str()),
                "bin {index} holds {class:?}, which {name:?} refuses"
            );
        }
        for [first, second] in instance.apart() {
            let has_both = held.contains(first.as_str()) && held.contains(second.as_str());
            check!(!has_both, "bin {index} holds {first:?} and {second:?}, which must be apart");
        }
    }
    Ok(())
}

/// Returns what the spot bins and the use of booked ones cost.
fn check_bins(
    instance: &Instance,
    scenario: &Scenario,
    loading: &Loading,
    plan: &[u64],
) -> Result<f64> {
    let mut cost = 0.0;
    for (index, bin_type) in instance.bin_types().iter().enumerate() {
        let listed = |stage| {
            loading.bins.iter().filter(move |bin| bin.bin_type == index && bin.stage == stage)
        };
        let (name, planned) = (bin_type.name(), plan[index]);
        let booked = listed(Stage::Booked).count() as u64;
        check!(booked <= planned, "uses {booked} booked bins of {name:?}; the plan has {planned}");
        let used = listed(Stage::Booked).filter(|bin| !bin.items.is_empty()).count() as u64;
        let arrived = scenario.arrivals()[index].most;
        check!(used <= arrived, "uses {used} booked bins of {name:?}; only {arrived} turn up");
        cost += bin_type.use_cost() * used as f64;
        cost += bill(name, scenario.market()[index].terms(), listed(Stage::Spot).count() as u64)?;
    }
    Ok(cost)
}

/// Returns what the loose cargo costs.
fn check_loose(scenario: &Scenario, loading: &Loading) -> Result<f64> {
    let by_tariff = |tariff: &Tariff, item: usize| {
        let by_volume = tariff.per_volume * scenario.amount(VOLUME, item);
        let by_weight = tariff.per_weight * scenario.amount(WEIGHT, item);
        tariff.fee + by_volume.max(by_weight).max(tariff.minimum)
    };
    let price = |&item: &usize| {
        let price = match scenario.loose_terms() {
            (_, Some(prices)) => prices[item],
            (tariff, None) => tariff.map(|tariff| by_tariff(tariff, item)),
        };
        price.ok_or_else(|| Error::rejected(format!("item {item} travels loose, but needs a bin")))
    };
    loading.loose.iter().map(price).sum()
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

pub(super) fn same_cost(field: &str, stated: f64, actual: f64) -> Result<()> {
    let agrees = (stated - actual).abs() <= COST_TOLERANCE * actual.abs();
    check!(agrees, "{field} is given as {stated}, but the plan and packings make it {actual}");
    Ok(())
}
