//! The rules of thumb, the room to negotiate, and how the answer is put.

use serde_json::Value;
use stochpack::{
    AnalysisOptions, Instance, Options, Policy, ScenarioSpec, Solution, analyse, solve,
};

use crate::analysis::{analysed, full_loads, van};
use crate::exactness::awkward_instance;
use crate::run::Folder;
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

pub fn policy_plan(instance: &Instance, policy: Policy) -> String {
    let comparison = analysed(instance, &AnalysisOptions::new().comparison()).comparison.unwrap();
    comparison.policies.iter().find(|each| each.policy == policy).unwrap().cost.plan.to_string()
}

#[test]
fn the_planners_average_keeps_the_cargo_whatever_its_categories() {
    // By category, the first history rounds to nothing, and the second to more than its peak.
    let day = |kinds: &[usize]| {
        ScenarioSpec::new(vec![9.0; kinds.len()]).categories(kinds.iter().map(usize::to_string))
    };
    let rotating: Vec<_> = (0..12).map(|kind| day(&[kind, kind])).collect();
    for (days, papers) in [(rotating, "none"), (vec![day(&[0, 1]), day(&[2, 3])], "van=4")] {
        let instance = Instance::builder().bin(van()).scenarios(days).build().unwrap();
        assert_eq!(policy_plan(&instance, Policy::Average), "van=2");
        let evp = analysed(&instance, &AnalysisOptions::new().evp()).evp.unwrap();
        assert_eq!(evp.plan.unwrap().to_string(), papers);
    }
}

#[test]
fn no_analysis_shows_a_cheaper_plan_than_a_stopped_solve_ends_with() {
    let (folder, mut adopted) = (Folder::with(&[]), 0);
    for replication in 1..=6 {
        folder.write("i.json", awkward_instance(12, replication).to_json().unwrap());
        for stop in ["--gap 0.5", "--time-limit 0"] {
            let solve = |flags| folder.run(&format!("solve i.json --json {stop} {flags}")).json();
            let (alone, result) = (solve(""), solve("--compare --evp --frontier"));
            let comparison = &result["analysis"]["comparison"];
            let listed = |key: &str| comparison[key].as_array().unwrap().iter();
            let costs = (listed("policies").chain(listed("neighbours")).chain(listed("curve")))
                .filter_map(|rival: &Value| rival["expected_cost"].as_f64());
            let objective = result["objective"].as_f64().unwrap();
            assert!(costs.fold(objective, f64::min) >= objective * (1.0 - 1e-7), "{replication}");
            let neutral = result["analysis"]["frontier"][0]["expected_cost"].as_f64().unwrap();
            assert_close(neutral, objective, replication);
            adopted += u32::from(result["plan"] != alone["plan"]);
            folder.write("r.json", result.to_string());
            folder.run("verify i.json r.json").ends(0);
        }
    }
    assert!(adopted > 0);
}

#[test]
fn the_break_even_price_equals_enumeration() {
    for seed in seeds(300) {
        let (instance, risk) = (random::any_instance(seed), random::risk(seed));
        let (oracle, options) = (Oracle::new(&instance), Options::new().risk(risk));
        let solution = solve(&instance, &options).unwrap();
        let Some(booking) = &solution.booking else { continue };
        let wanted = AnalysisOptions::new().sensitivity();
        let analysis = analyse(&instance, &solution, &wanted, &options).unwrap();
        let booked = booking.plan.counts().iter().enumerate().filter(|&(_, &count)| count > 0);
        let leeways = analysis.sensitivity.unwrap().contracts;
        assert_eq!(leeways.len(), booked.clone().count());
        for ((bin_type, &count), leeway) in booked.zip(leeways) {
            let fewer = oracle.plans().into_iter().filter(|plan| plan[bin_type] < count);
            let rises = fewer.map(|plan| {
                (oracle.cost(&plan, risk) - booking.objective) / (count - plan[bin_type]) as f64
            });
            // The objective is added to give the tolerance a scale.
            let [found, truth] =
                [leeway.price_rise.unwrap_or(f64::INFINITY), rises.fold(f64::INFINITY, f64::min)];
            assert_close(found + booking.objective, truth + booking.objective, seed);
        }
    }
}

#[test]
fn a_sensitivity_worked_by_hand() {
    // Each of the first 20 vans is always needed, and saves 100 − 60.
    let with = |bin| Instance::builder().bin(bin).scenarios(full_loads(&[20, 40])).build().unwrap();
    let of = |bin| analysed(&with(bin), &AnalysisOptions::new().sensitivity()).sensitivity.unwrap();
    let capped = &of(van().available(12)).contracts[0];
    assert_eq!((capped.price_rise, capped.one_more_saves), (Some(40.0), Some(40.0)));

    let free = of(van());
    assert_eq!(free.contracts[0].one_more_saves, None);
    let outcomes = |cases: &[stochpack::WhatIf]| -> Vec<_> {
        let outcome = |case: &stochpack::WhatIf| {
            (case.plan.as_ref().unwrap().counts()[0], case.kept.expected_cost.unwrap().round())
        };
        cases.iter().map(outcome).collect()
    };
    assert_eq!(
        outcomes(&free.spot_prices),
        [(20, 1950.0), (20, 2100.0), (20, 2300.0), (40, 2450.0)]
    );
    assert_eq!(outcomes(&free.cargo), [(15, 1700.0), (18, 2000.0), (22, 2500.0), (25, 2950.0)]);
}

#[test]
fn the_gap_of_a_proven_plan_is_no_saving_from_one_more_bin() {
    let day = ScenarioSpec::new([4.0, 5.0]).loose_costs([Some(70.0), None]);
    let instance = Instance::builder().bin(van().available(1)).scenario(day).build().unwrap();
    // The best plan, with an item sent loose that its van has room for.
    let result = r#"{
        "status": "gap_limit", "plan": { "van": 1 }, "plan_proven": true, "bound": 60,
        "objective": 130, "first_stage_cost": 60, "expected_recourse": 70,
        "scenarios": [
            { "cost": 70, "loose": [0], "bins": [{ "type": "van", "stage": "booked", "items": [1] }] }
        ]
    }"#;
    let solution = Solution::from_json(result, &instance).unwrap();
    let wanted = AnalysisOptions::new().sensitivity();
    let analysis = analyse(&instance, &solution, &wanted, &Options::new()).unwrap();
    assert_eq!(analysis.sensitivity.unwrap().contracts[0].one_more_saves, Some(0.0));
}

/// Weekly departures with so many full loads each, and a box that costs 60, or 100 on spot.
fn weekly(loads: &[usize]) -> Folder {
    let mut shipments = "departure,volume\n".to_owned();
    for (week, &count) in (0..).zip(loads) {
        let day = jiff::civil::date(2024, 1, 1) + jiff::Span::new().weeks(week);
        shipments += &format!("{day},9\n").repeat(count);
    }
    let rates = "type,volume,contract_price,spot_price\nbox,10,60,100";
    Folder::with(&[("s.csv", &shipments), ("r.csv", rates)])
}

const PLAN: &str = "plan --shipments s.csv --rates r.csv --group-by week";

#[test]
fn a_manager_hears_the_year_and_how_sure_it_is() {
    let steady = weekly(&[4, 4, 4, 4, 4, 12].repeat(12));
    steady.run(&format!("{PLAN} --evpi --sensitivity")).ends(0).says(&[
        "Commitment a year 208 containers",
        "less than booking for the average",
        "How sure It held against booking for the average, in a test on the last 24 weeks Cost per week",
        "box 60.00 100.00 (+66.7%)",
        "taken to hold 100% of its volume",
        "the EVPI is 53.33333",
    ]);
    let grown = weekly(&[[2; 20], [6; 20], [6; 20]].concat());
    let alike = "Saving a year None against booking for the peak, but 346.67 less than booking for";
    grown.run(PLAN).ends(0).says(&[
        alike,
        "How sure It did not hold",
        "it judged another booking, 2 × box",
    ]);
}
