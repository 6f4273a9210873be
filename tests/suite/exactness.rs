//! The optimum against enumeration, against the MIP, and under changes that must not move it.

use rand::seq::SliceRandom;
use serde_json::{Value, json};
use stochpack::{
    Aggregation, CutFamily, Generator, Instance, Method, Options, Plan, Solution, Status, verify,
};

use crate::certified::{price, solve};
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

/// The proven optimum, which is infinite for an infeasible instance.
pub fn proven(instance: &Instance, solution: &Solution) -> f64 {
    if solution.status == Status::Infeasible {
        assert!(
            solution.obstacle.is_some() != solution.conflict.is_some()
                && solution.booking.is_none()
        );
        return f64::INFINITY;
    }
    assert_eq!(solution.status, Status::Optimal);
    verify(instance, solution).unwrap();
    solution.objective().unwrap()
}

pub fn optimum(instance: &Instance, options: &Options) -> f64 {
    proven(instance, &solve(instance, options).unwrap())
}

pub fn plan_of(instance: &Instance, counts: &[u64]) -> stochpack::Result<Plan> {
    let names = instance.bin_types().iter().map(|bin| bin.name());
    Plan::new(instance, names.zip(counts.iter().copied()))
}

pub fn some_plan(instance: &Instance, oracle: &Oracle<'_>, seed: u64) -> Plan {
    let plans = oracle.plans();
    plan_of(instance, &plans[seed as usize % plans.len()]).unwrap()
}

pub fn awkward_instance(scenarios: usize, replication: u64) -> Instance {
    let table = format!(
        "bin_volumes = [50, 80, 120]\nbase_prices = [36, 64, 108]\nprice_noise = 0.03\nspread = 'sp3'\nalpha = 0.25\n\
         spot_noise = 0.25\nsupply = 'random-spot'\nscenarios = {scenarios}"
    );
    Generator::from_toml(&table, replication).unwrap().instance().unwrap()
}

pub fn assert_optima_equal_enumeration(draw: fn(u64) -> Instance) {
    let mut infeasible = 0;
    for seed in seeds(1_000) {
        let (instance, risk) = (draw(seed), random::risk(seed));
        let truth = Oracle::new(&instance).optimum(risk);
        assert_close(optimum(&instance, &Options::new().risk(risk)), truth, seed);
        infeasible += u32::from(truth.is_infinite());
    }
    assert!(infeasible > 0);
}

#[test]
fn the_optimum_equals_enumeration() {
    assert_optima_equal_enumeration(random::instance);
}

#[test]
fn the_mip_agrees() {
    for seed in seeds(40) {
        let (instance, options) = (random::instance(seed), Options::new().risk(random::risk(seed)));
        let mip = options.clone().method(Method::Mip).ordering(seed % 2 == 0);
        assert_close(optimum(&instance, &mip), optimum(&instance, &options), seed);
    }
}

#[test]
fn a_given_plan_is_priced_exactly_by_both_methods() {
    for seed in seeds(200) {
        let (instance, risk) = (random::instance(seed), random::risk(seed));
        let oracle = Oracle::new(&instance);
        let plan = some_plan(&instance, &oracle, seed);
        let method = if seed % 5 == 0 { Method::Mip } else { Method::LShaped };
        let solution = price(&instance, &plan, &Options::new().risk(risk).method(method)).unwrap();
        assert_close(proven(&instance, &solution), oracle.cost(plan.counts(), risk), seed);
    }
}

#[test]
fn shuffling_and_splitting_leave_the_optimum() {
    for seed in seeds(300) {
        let small = seed % 20 > 0;
        let mut document = if small {
            random::document(seed)
        } else {
            awkward_instance(8, seed).to_json().unwrap().parse().unwrap()
        };
        let options = Options::new().risk(random::risk(seed));
        let before = optimum(&random::build(&document), &options);

        let rng = &mut random::rng(seed);
        let mut shuffle = |list: &mut Value| list.as_array_mut().unwrap().shuffle(rng);
        let scenarios = document["scenarios"].as_array_mut().unwrap();
        for scenario in scenarios.iter_mut() {
            scenario["probability"] = json!(scenario["probability"].as_f64().unwrap_or(0.125));
            shuffle(&mut scenario["items"]);
        }
        let whole = scenarios[0]["probability"].as_f64().unwrap();
        scenarios[0]["probability"] = json!(0.25 * whole);
        scenarios.push(scenarios[0].clone());
        scenarios[0]["probability"] = json!(0.75 * whole);
        shuffle(&mut document["scenarios"]);
        shuffle(&mut document["bins"]);
        assert_close(optimum(&random::build(&document), &options), before, seed);
    }
}

#[test]
fn the_classical_cuts_alone_reach_the_same_optimum() {
    for instance in
        [Generator::from_toml("", 1).unwrap().instance().unwrap(), awkward_instance(6, 1)]
    {
        for aggregation in [Aggregation::Single, Aggregation::PerScenario] {
            let classical = solve(
                &instance,
                &Options::new().cuts([CutFamily::Integer]).aggregation(aggregation),
            )
            .unwrap();
            let cuts = classical.statistics.cuts;
            assert!(cuts.integer > 10 && cuts.monotone + cuts.linear + cuts.cover == 0);
            assert_close(
                proven(&instance, &classical),
                optimum(&instance, &Options::new()),
                aggregation,
            );
        }
    }
}

#[test]
fn threads_change_neither_plan_nor_packings() {
    for replication in 1..=3 {
        let instance = awkward_instance(40, replication);
        // These also run at once, in one process.
        let bookings = std::thread::scope(|scope| {
            let instance = &instance;
            let solves = [1, 2, 5].map(|threads| {
                scope.spawn(move || solve(instance, &Options::new().threads(threads)))
            });
            solves.map(|solve| solve.join().unwrap().unwrap().booking.unwrap())
        });
        assert!(bookings[0] == bookings[1] && bookings[0] == bookings[2]);
    }
}
