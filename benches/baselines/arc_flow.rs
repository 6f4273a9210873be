//! Valério de Carvalho's arc-flow model, with one graph for each scenario, on HiGHS.
//!
//! A bin is a path from load 0 to its capacity. Items enter a path largest first and no more often
//! than they exist, and all types share the graph.

use std::collections::{BTreeMap, BTreeSet};
use std::time::Instant;

use highs::{Col, HighsModelStatus, HighsSolutionStatus, RowProblem, Sense};
use stochpack::{BinType, Instance, Offer, Scenario};

use crate::run::Run;

/// It takes whole volumes, one price to an offer, and neither freight terms nor suppliers.
pub fn can_model(instance: &Instance) -> bool {
    let is_flat = |offer: &Offer| {
        let count = offer.available().unwrap_or(1).max(1);
        offer.cost(count) == offer.cost(1).map(|price| price * count as f64)
    };
    let types = instance.bin_types();
    let is_plain_type = |bin: &BinType| {
        let has_terms = bin.payload().is_some() || bin.use_cost() > 0.0;
        bin.volume().fract() == 0.0 && is_flat(bin.contract()) && !has_terms
    };
    let is_plain_scenario = |scenario: &Scenario| {
        let mut items = scenario.volumes().enumerate();
        items.all(|(item, volume)| volume.fract() == 0.0 && scenario.loose_price(item).is_none())
            && scenario.market().iter().all(is_flat)
            && scenario.booked_available().all(|most| most.is_none())
            && scenario.booked_volumes().eq(types.iter().map(BinType::volume))
    };
    instance.suppliers().is_empty()
        && types.iter().all(is_plain_type)
        && instance.scenarios().iter().all(is_plain_scenario)
}

pub fn solve(instance: &Instance, seconds: f64) -> Run {
    let (start, mut problem) = (Instant::now(), RowProblem::default());
    let booked: Vec<Col> =
        instance.bin_types().iter().map(|bin| bins(&mut problem, bin.contract(), 1.0)).collect();
    for scenario in instance.scenarios() {
        add_scenario(&mut problem, instance, scenario, &booked);
    }
    let mut model = problem.optimise(Sense::Minimise);
    model.set_option("threads", 1);
    model.set_option("mip_rel_gap", 1e-7);
    model.set_option("time_limit", seconds);
    let solved = model.solve();
    let has_plan = solved.primal_solution_status() == HighsSolutionStatus::Feasible;
    Run {
        proven: solved.status() == HighsModelStatus::Optimal,
        seconds: start.elapsed().as_secs_f64(),
        bound: solved.double_info_value(c"mip_dual_bound").unwrap(),
        cost: if has_plan { solved.objective_value() } else { f64::INFINITY },
    }
}

fn bins(problem: &mut RowProblem, offer: &Offer, weight: f64) -> Col {
    let most = offer.available().map_or(f64::INFINITY, |count| count as f64);
    problem.add_integer_column(weight * offer.cost(1).unwrap_or(0.0), 0.0..=most)
}

fn whole(volume: f64) -> u64 {
    assert_eq!(volume.fract(), 0.0, "the arc-flow model needs whole volumes");
    volume as u64
}

fn add_scenario(
    problem: &mut RowProblem,
    instance: &Instance,
    scenario: &Scenario,
    booked: &[Col],
) {
    let capacities: Vec<u64> = instance.bin_types().iter().map(|bin| whole(bin.volume())).collect();
    let widest = capacities.iter().copied().max().unwrap();
    let mut demand: BTreeMap<u64, u64> = BTreeMap::new();
    scenario.volumes().for_each(|volume| *demand.entry(whole(volume)).or_default() += 1);

    // For each load, the arcs that leave it and those that reach it.
    let mut balance: BTreeMap<u64, Vec<(Col, f64)>> = BTreeMap::from([(0, Vec::new())]);
    let add_arc =
        |problem: &mut RowProblem, balance: &mut BTreeMap<u64, Vec<_>>, from: u64, to: u64| {
            let flow = problem.add_integer_column(0.0, 0.0..);
            balance.entry(from).or_default().push((flow, -1.0));
            balance.entry(to).or_default().push((flow, 1.0));
            flow
        };
    for (&size, &count) in demand.iter().rev() {
        let reached =
            balance.keys().flat_map(|&load| (0..count).map(move |copies| load + copies * size));
        let starts: BTreeSet<u64> = reached.filter(|load| load + size <= widest).collect();
        let arcs: Vec<_> = starts
            .into_iter()
            .map(|from| (add_arc(problem, &mut balance, from, from + size), 1.0))
            .collect();
        problem.add_row(count as f64.., arcs);
    }
    let loads: BTreeSet<u64> = balance.keys().chain(&capacities).copied().collect();
    for (&from, &to) in loads.iter().zip(loads.iter().skip(1)) {
        add_arc(problem, &mut balance, from, to);
    }
    for ((&capacity, offer), &booked) in capacities.iter().zip(scenario.market()).zip(booked) {
        let (used, spot) = (
            add_arc(problem, &mut balance, capacity, 0),
            bins(problem, offer, scenario.probability()),
        );
        problem.add_row(..=0.0, [(used, 1.0), (booked, -1.0), (spot, -1.0)]);
    }
    balance.into_values().for_each(|flows| problem.add_row(0.0..=0.0, flows));
}
