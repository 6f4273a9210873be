//! Every cut and every bound against the true recourse cost at every plan.

use rand::RngExt;

use super::Recourse;
use super::cuts::{Bound, Cut, derive};
use super::evaluation::{Depth, FeasibilityCut, Request};
use super::master::{CoverTable, Twins};
use crate::packing::at_most;
use crate::problem::{Aggregation, CutCounts, CutFamily, Instance, Options, Risk, Stop};
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

fn instance(seed: u64) -> Instance {
    match seed % 5 {
        0 => random::instance(seed),
        1 => random::supplier_instance(seed),
        2 | 3 => random::freight_instance(seed),
        _ => random::loading_instance(seed),
    }
}

fn is_below(bound: f64, truth: f64) -> bool {
    bound <= truth * (1.0 + 1e-9)
}

fn holds(cut: &Cut, plan: &[u64], costs: &[f64], total: f64) -> bool {
    let bounds = |bound: &Bound, truth: f64| match bound {
        Bound::Integer(at, value) | Bound::Cover(at, value) => {
            at != plan || is_below(*value, truth)
        }
        Bound::Monotone(at, value) => !at_most(plan, at) || is_below(*value, truth),
        Bound::Linear(minorant) => is_below(minorant.at(plan), truth),
    };
    match cut {
        Cut::Feasibility(FeasibilityCut::Unless(inequality)) => {
            inequality.shortfall(plan) <= 0 || total.is_infinite()
        }
        Cut::Feasibility(FeasibilityCut::UpTo(counts)) => {
            !at_most(plan, counts) || total.is_infinite()
        }
        Cut::Total(bound) => bounds(bound, total),
        Cut::Scenario(scenario, bound) => bounds(bound, costs[*scenario]),
        Cut::Pooled(minorant) => is_below(minorant.at(plan), total),
    }
}

fn truths(oracle: &Oracle<'_>, risk: Risk) -> Vec<(Vec<u64>, Vec<f64>, f64)> {
    let truth = |plan: Vec<u64>| {
        let costs = oracle.spot_costs(&plan);
        (plan, costs.clone(), oracle.measure(&costs, risk))
    };
    oracle.plans().into_iter().map(truth).collect()
}

#[test]
fn every_cut_holds_at_every_plan() {
    let mut seen = CutCounts::default();
    for seed in seeds(900) {
        let (instance, risk, rng) = (instance(seed), random::risk(seed), &mut random::rng(seed));
        let (truths, mut recourse) =
            (truths(&Oracle::new(&instance), risk), Recourse::new(&instance));
        for depth in [Depth::Relax, Depth::Screen, Depth::Pack(0)].repeat(4) {
            let (plan, _, total) = &truths[rng.random_range(0..truths.len().div_ceil(2))];
            // A low cutoff makes the evaluation stop halfway.
            let cutoff = if rng.random() {
                f64::INFINITY
            } else {
                instance.booking_cost(plan) + 0.9 * total
            };
            let evaluation = &recourse.evaluate(
                Request { plans: vec![plan.clone()], depth },
                risk,
                cutoff,
                &Stop::default(),
            )[0];
            for aggregation in [Aggregation::Single, Aggregation::PerScenario] {
                for cut in derive(
                    evaluation,
                    &instance,
                    &Options::new().risk(risk).aggregation(aggregation),
                ) {
                    let broken = truths
                        .iter()
                        .find(|(plan, costs, total)| !holds(&cut, plan, costs, *total));
                    assert!(broken.is_none(), "seed {seed}: {cut:?} fails at {broken:?}");
                    *counter(&mut seen, &cut) += 1;
                }
            }
        }
    }
    assert!(
        [seen.integer, seen.monotone, seen.linear, seen.cover, seen.feasibility]
            .iter()
            .all(|&count| count > 0)
    );
}

fn counter<'a>(counts: &'a mut CutCounts, cut: &Cut) -> &'a mut u64 {
    match cut {
        Cut::Feasibility(_) => &mut counts.feasibility,
        Cut::Pooled(_) => &mut counts.cover,
        Cut::Total(bound) | Cut::Scenario(_, bound) => match bound {
            Bound::Integer(..) => &mut counts.integer,
            Bound::Monotone(..) => &mut counts.monotone,
            Bound::Linear(_) => &mut counts.linear,
            Bound::Cover(..) => &mut counts.cover,
        },
    }
}

#[test]
fn a_pooled_cut_holds_whoever_supplies_the_twins_and_a_delivery_fixes_the_cost() {
    let (mut rivals, mut equals) = (0, 0);
    for seed in seeds(400) {
        let (instance, risk) = (random::supplier_instance(seed), random::risk(seed));
        let (truths, rng) = (truths(&Oracle::new(&instance), risk), &mut random::rng(seed));
        let twins = Twins::new(&instance, &instance.booking_limits());
        let mut recourse = Recourse::new(&instance);
        for depth in [Depth::Pooled, Depth::Pack(0)].repeat(4) {
            let (plan, _, own) = &truths[rng.random_range(0..truths.len())];
            let request = Request { plans: vec![plan.clone()], depth };
            let evaluation = &recourse.evaluate(request, risk, f64::INFINITY, &Stop::default())[0];
            let cuts = derive(evaluation, &instance, &Options::new().risk(risk));
            for (other, costs, total) in &truths {
                if twins.sums(other) == twins.sums(plan) {
                    assert!(cuts.iter().all(|cut| holds(cut, other, costs, *total)), "seed {seed}");
                    rivals += u32::from(other != plan);
                }
                if at_most(&twins.delivery(other), &twins.delivery(plan)) {
                    assert!(is_below(*own, *total), "seed {seed}: {other:?} and {plan:?}");
                    equals += u32::from(!at_most(other, plan));
                }
            }
        }
    }
    assert!(rivals > 0 && equals > 0);
}

#[test]
fn the_cover_table_and_its_hull_hold_at_every_plan() {
    for seed in seeds(1_000) {
        let (instance, risk) = (instance(seed), random::risk(seed));
        let Some(table) = CoverTable::new(&instance, risk, &Stop::default()) else {
            assert!(instance.has_loose_cargo());
            continue;
        };
        let oracle = Oracle::new(&instance);
        let linear = table.hull().into_iter().map(|cut| Cut::Total(Bound::Linear(cut)));
        let cuts: Vec<Cut> = linear.chain(table.refusal().map(Cut::Feasibility)).collect();
        for (plan, costs, total) in truths(&oracle, risk) {
            assert!(is_below(table.at(&plan), total), "seed {seed}, plan {plan:?}");
            assert!(
                cuts.iter().all(|cut| holds(cut, &plan, &costs, total)),
                "seed {seed}, plan {plan:?}"
            );
        }
        let contracts: Vec<_> =
            instance.bin_types().iter().map(|bin| bin.contract().clone()).collect();
        assert!(
            is_below(
                table.best_plan(&contracts, &instance.booking_limits()).1,
                oracle.optimum(risk)
            ),
            "seed {seed}"
        );
    }
}

#[test]
fn each_scenario_settles_at_its_true_cost() {
    for seed in seeds(900) {
        let instance = instance(seed);
        let (oracle, mut recourse) = (Oracle::new(&instance), Recourse::new(&instance));
        for plan in oracle.plans().iter().step_by(7).take(12) {
            for (found, truth) in
                recourse.settle_all(plan, &Stop::default()).iter().zip(oracle.spot_costs(plan))
            {
                assert_close(found.lower, truth, seed);
                assert_close(found.upper, truth, seed);
            }
        }
    }
}

/// Under test the master splits regions down to a few plans, so this reaches its whole tree.
#[test]
fn the_tree_finds_the_optimum_under_every_choice_of_cuts() {
    use CutFamily::{Cover, Integer, Linear, Monotone};
    let choices: [&[CutFamily]; 6] = [
        &[Integer],
        &[Monotone],
        &[Integer, Linear],
        &[Integer, Cover],
        &[Monotone, Linear],
        &[Integer, Monotone, Linear, Cover],
    ];
    for seed in seeds(700) {
        let draw = if seed % 2 == 0 { instance(seed / 2) } else { random::supplier_instance(seed) };
        let (instance, risk) = (draw, random::risk(seed));
        let optimum = Oracle::new(&instance).optimum(risk);
        for (cuts, aggregation) in choices
            .iter()
            .flat_map(|cuts| [(cuts, Aggregation::Single), (cuts, Aggregation::PerScenario)])
        {
            let options =
                Options::new().risk(risk).cuts(cuts.iter().copied()).aggregation(aggregation);
            let (solution, proof) = crate::solve_with_proof(&instance, None, &options).unwrap();
            crate::verify_proof(&instance, &solution, &proof, &options).unwrap();
            assert_close(
                solution.objective().unwrap_or(f64::INFINITY),
                optimum,
                (seed, cuts, aggregation),
            );
            assert_close(solution.bound, optimum, (seed, cuts, aggregation));
            assert!(
                solution.trace.iter().all(|point| is_below(point.bound, optimum)),
                "seed {seed}"
            );
        }
    }
}
