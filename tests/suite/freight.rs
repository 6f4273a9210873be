//! Weights, loose cargo, use costs and lost capacity, against enumeration and the MIP.

use stochpack::{Aggregation, CutFamily, Method, Options, Until, verify};

use crate::certified::{price, solve};
use crate::exactness::{assert_optima_equal_enumeration, optimum, proven, some_plan};
use crate::relations::shipper;
use crate::run::Folder;
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

#[test]
fn the_oracle_knows_each_term() {
    let day_cost = |bin: &str, scenario: &str, booked: u64| {
        let text = format!(
            "[[bins]]\nname = 'A'\nvolume = 10\ncost = 1\nspot_cost = 50\n{bin}\n\
             [[scenarios]]\nitems = [4, 5]\n{scenario}"
        );
        Oracle::new(&text.parse().unwrap()).spot_costs(&[booked])[0]
    };
    assert_eq!(day_cost("payload = 0.3", "weights = [0.1, 0.2]", 1), 0.0);
    assert_eq!(day_cost("payload = 0.3", "weights = [0.101, 0.2]", 1), 50.0);
    assert_eq!(day_cost("payload = 0.3", "weights = [0.4, 0]", 1), f64::INFINITY);
    assert_eq!(day_cost("", "loose = { per_volume = 2, minimum = 9, fee = 1 }", 0), 21.0);
    assert_eq!(day_cost("", "loose_cost = [3, false]\nbooked_volume = { A = 8 }", 1), 3.0);
    assert_eq!(day_cost("use_cost = 7", "", 2), 7.0);
    assert_eq!(day_cost("use_cost = 70", "", 2), 50.0);
    assert_eq!(day_cost("", "booked_available = { A = 0 }", 2), 50.0);
}

#[test]
fn the_optimum_equals_enumeration() {
    assert_optima_equal_enumeration(random::freight_instance);
}

#[test]
fn every_choice_of_cuts_reaches_it() {
    use CutFamily::{Cover, Integer, Linear, Monotone};
    let choices: [&[CutFamily]; 5] = [
        &[Integer],
        &[Monotone],
        &[Integer, Linear],
        &[Monotone, Cover],
        &[Integer, Linear, Cover],
    ];
    for seed in seeds(200) {
        let (instance, risk) = (random::freight_instance(seed), random::risk(seed));
        let options = (Options::new().risk(risk))
            .cuts(choices[seed as usize % 5].iter().copied())
            .aggregation([Aggregation::Single, Aggregation::PerScenario][seed as usize % 2]);
        assert_close(optimum(&instance, &options), Oracle::new(&instance).optimum(risk), seed);
    }
}

#[test]
fn a_given_plan_is_priced_exactly() {
    for seed in seeds(500) {
        let (instance, risk) = (random::freight_instance(seed), random::risk(seed));
        let oracle = Oracle::new(&instance);
        let plan = some_plan(&instance, &oracle, seed);
        let solution = price(&instance, &plan, &Options::new().risk(risk)).unwrap();
        assert_close(proven(&instance, &solution), oracle.cost(plan.counts(), risk), seed);
        assert!(!solution.plan_proven);
    }
}

#[test]
fn a_plan_that_is_called_proven_is_the_best() {
    for seed in seeds(500) {
        let (instance, risk) = (random::freight_instance(seed), random::risk(seed));
        let (oracle, options) = (Oracle::new(&instance), Options::new().risk(risk));
        let truth = oracle.optimum(risk);
        for (options, must_prove) in
            [(options.clone().until(Until::Plan), true), (options.gap(0.2), false)]
        {
            let solution = solve(&instance, &options).unwrap();
            assert!(solution.bound <= truth * (1.0 + 1e-9), "seed {seed}");
            let Some(booking) = &solution.booking else {
                assert!(truth.is_infinite() && !solution.plan_proven, "seed {seed}");
                continue;
            };
            verify(&instance, &solution).unwrap();
            assert!(solution.plan_proven || !must_prove, "seed {seed}");
            if solution.plan_proven {
                assert_close(oracle.cost(booking.plan.counts(), risk), truth, seed);
            }
        }
    }
}

#[test]
fn until_plan_stops_with_the_best_plan_and_says_so() {
    let folder = Folder::with(&[]);
    let solve = |flags: &str| folder.run(&format!("solve i.json {flags}"));
    let mut results = (0..40).map(|seed| {
        folder.write("i.json", shipper(seed).to_string());
        solve("--json --until plan").json()
    });
    let early = results.find(|result| result["status"] != "optimal").expect("a gap left open");
    assert!(early["status"] == "gap_limit" && early["plan_proven"] == true);
    assert_eq!(early["plan"], solve("--json").json()["plan"]);
    solve("--until plan").ends(0).says(&["no other plan is cheaper; only its own cost has a gap"]);
}

#[test]
fn the_mip_equals_enumeration() {
    let mut infeasible = 0;
    for seed in seeds(60) {
        let (instance, risk) = (random::freight_instance(seed), random::risk(seed));
        let (oracle, mip) = (Oracle::new(&instance), Options::new().method(Method::Mip).risk(risk));
        let (solution, truth) = if seed % 4 == 0 {
            let plan = some_plan(&instance, &oracle, seed);
            (price(&instance, &plan, &mip).unwrap(), oracle.cost(plan.counts(), risk))
        } else {
            (solve(&instance, &mip.ordering(seed % 2 == 0)).unwrap(), oracle.optimum(risk))
        };
        assert_close(proven(&instance, &solution), truth, seed);
        infeasible += u32::from(truth.is_infinite());
    }
    assert!(infeasible > 0);
}
