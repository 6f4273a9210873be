//! Tenders against enumeration, and under changes that must not move their optimum.

use std::time::Duration;

use rand::seq::SliceRandom;
use serde_json::{Value, json};
use stochpack::{
    Method, Options, Part, Rule, Status, Tender, TenderSolution, solve_tender, verify_tender,
};

use crate::exactness::{awkward_instance, optimum};
use crate::support::tenders::{
    all_awards, cheapest_award, tender, tender_document, unlimited_tender_document,
};
use crate::support::{assert_close, random, seeds};

fn parse(document: &Value) -> Tender {
    document.to_string().parse().unwrap()
}

/// The proven optimum, which is infinite for an infeasible tender. It is checked as a file.
fn proven(tender: &Tender) -> f64 {
    let solution = solve_tender(tender, &Options::new()).unwrap();
    assert_eq!(
        TenderSolution::from_json(&solution.to_json(tender).unwrap(), tender).unwrap(),
        solution
    );
    if solution.status == Status::Infeasible {
        assert!(solution.infeasible_part.is_some() != solution.conflict.is_some());
        return f64::INFINITY;
    }
    assert_eq!(solution.status, Status::Optimal);
    verify_tender(tender, &solution).unwrap();
    solution.objective().unwrap()
}

#[test]
fn the_optimum_equals_enumeration() {
    let mut infeasible = 0;
    for seed in seeds(600) {
        let (tender, truth) = (tender(seed), cheapest_award(&tender(seed)));
        assert_close(proven(&tender), truth, seed);
        infeasible += u32::from(truth.is_infinite());
    }
    assert!(infeasible > 0);
}

#[test]
fn the_mip_agrees() {
    for seed in seeds(30) {
        let (tender, options) =
            (tender(seed), Options::new().method(Method::Mip).ordering(seed % 2 == 0));
        let solution = solve_tender(&tender, &options).unwrap();
        assert!(matches!(solution.status, Status::Optimal | Status::Infeasible), "seed {seed}");
        assert_close(solution.objective().unwrap_or(f64::INFINITY), proven(&tender), seed);
    }
}

#[test]
fn awards_that_turn_on_idle_bins_are_found() {
    let lane = |prices: [[f64; 2]; 2], constraints: Value| {
        let bin = |name: &str, [cost, use_cost]: [f64; 2]| json!({ "name": name, "contract": name, "volume": 10, "cost": cost, "use_cost": use_cost, "spot_cost": 100 });
        let (bins, scenarios) =
            ([bin("A", prices[0]), bin("B", prices[1])], json!([{ "items": [8, 8] }]));
        json!({ "name": format!("{prices:?}"), "departures": 1, "bins": bins, "scenarios": scenarios, "constraints": constraints })
    };
    let three_to_one = json!([{ "terms": { "A": 1, "B": -3 }, "at_least": 0 }]);
    for (parts, least, truth) in [
        // Bins that cost nothing to book can make up any share.
        (vec![lane([[0.0, 5.0], [0.0, 6.0]], json!([]))], 1.0, 10.0),
        (
            vec![
                lane([[5.0, 0.0], [6.0, 0.0]], three_to_one),
                lane([[5.0, 0.0], [60.0, 0.0]], json!([])),
            ],
            0.0,
            130.0,
        ),
    ] {
        let contracts = ["A", "B"].map(|name| json!({ "name": name, "min_units": least }));
        let document =
            json!({ "parts": parts, "contracts": contracts, "awards": { "max_share": 0.6 } });
        assert_close(proven(&parse(&document)), truth, document);
    }
}

#[test]
fn no_bound_is_claimed_that_an_award_past_the_limit_on_idle_bins_beats() {
    let bins = json!([
        { "name": "a", "volume": 10, "cost": 5, "units": 1e7, "contract": "A", "spot_cost": 100 },
        { "name": "b", "volume": 10, "cost": 50, "units": 1e7, "contract": "B" },
        { "name": "filler", "volume": 1, "cost": 1e-9 },
    ]);
    let part =
        json!({ "name": "p", "departures": 1, "bins": bins, "scenarios": [{ "items": [8, 8] }] });
    let contracts = json!([{ "name": "A" }, { "name": "B" }]);
    let tender =
        parse(&json!({ "parts": [part], "contracts": contracts, "awards": { "max_share": 0.5 } }));
    // Two of "a" and twenty million fillers cost 10.02.
    let solution = solve_tender(&tender, &Options::new()).unwrap();
    assert_eq!((solution.status, solution.objective()), (Status::GapLimit, Some(55.0)));
    assert!(solution.bound > 9.99 && solution.trace.iter().all(|point| point.bound <= 10.02));
}

#[test]
fn no_award_with_many_idle_bins_beats_a_bound() {
    let mut proven = 0;
    for seed in seeds(300) {
        let tender = parse(&unlimited_tender_document(seed));
        let (best_tried, options) =
            (cheapest_award(&tender), Options::new().time_limit(Duration::from_secs(2)));
        match solve_tender(&tender, &options) {
            Ok(solution) => {
                let bounds = solution.trace.iter().map(|point| point.bound).chain([solution.bound]);
                assert!(bounds.fold(0.0, f64::max) <= best_tried * (1.0 + 1e-7), "seed {seed}");
                proven += u32::from(solution.status == Status::Optimal);
            }
            Err(error) => assert!(best_tried.is_infinite(), "seed {seed}: {error}"),
        }
    }
    assert!(proven > 150, "{proven}");
}

#[test]
fn a_conflict_has_the_fewest_rules_that_no_award_meets() {
    let mut sizes = Vec::new();
    for seed in seeds(400) {
        let tender = tender(seed);
        let Some(conflict) = solve_tender(&tender, &Options::new()).unwrap().conflict else {
            continue;
        };
        let (awards, rules) = (all_awards(&tender), tender.rules());
        let can_meet = |kept: &[&Rule]| {
            awards.iter().any(|(_, broken)| broken.iter().all(|it| !kept.contains(&it)))
        };
        assert!(conflict.smallest && !can_meet(&Vec::from_iter(&conflict.rules)), "seed {seed}");
        for subset in
            (0..1u32 << rules.len()).filter(|it| (it.count_ones() as usize) < conflict.rules.len())
        {
            let kept = rules.iter().enumerate().filter(|(bit, _)| subset >> bit & 1 == 1);
            assert!(can_meet(&Vec::from_iter(kept.map(|(_, rule)| rule))), "seed {seed}");
        }
        sizes.push(conflict.rules.len());
    }
    assert!(sizes.contains(&1) && sizes.contains(&2), "{sizes:?}");
}

#[test]
fn order_and_syntax_leave_the_optimum_and_dropping_a_rule_never_raises_it() {
    for seed in seeds(150) {
        let (mut document, rng) = (tender_document(seed), &mut random::rng(seed));
        let (tender, before) = (parse(&document), proven(&parse(&document)));
        for key in ["parts", "contracts"] {
            random::entries(&mut document, key).shuffle(rng);
        }
        assert_close(proven(&parse(&document).to_toml().unwrap().parse().unwrap()), before, seed);
        assert_close(proven(&tender.to_json().unwrap().parse().unwrap()), before, seed);
        for rule in tender.rules() {
            assert!(proven(&tender.without_rules(&[rule])) <= before * (1.0 + 1e-7), "seed {seed}");
        }
    }
}

#[test]
fn without_rules_it_is_the_sum_of_its_parts_and_so_it_is_with_a_rule_that_cannot_bind() {
    let instances = [1, 2, 3].map(|replication| awkward_instance(6, replication));
    let (mut builder, mut sum) = (Tender::builder(), 0.0);
    for (instance, departures) in instances.into_iter().zip([52.0, 17.5, 1.0]) {
        sum += departures * optimum(&instance, &Options::new());
        builder = builder.part(Part::new(departures.to_string(), departures, instance));
    }
    let separate = builder.build().unwrap();
    assert_close(proven(&separate), sum, "separate");
    let mut linked: Value = separate.to_json().unwrap().parse().unwrap();
    let terms = json!({ "52": { "B50": 1 }, "17.5": { "B80": 1 }, "1": { "B120": 1 } });
    linked["constraints"] = json!([{ "terms": terms, "at_most": 1_000 }]);
    assert_close(proven(&parse(&linked)), sum, "linked");
}

#[test]
fn a_solve_that_is_stopped_has_a_true_bound_and_threads_change_nothing() {
    for seed in seeds(150) {
        let (tender, truth) = (tender(seed), cheapest_award(&tender(seed)));
        let limit = Duration::from_micros(seed % 10 * 300);
        let stopped = solve_tender(&tender, &Options::new().time_limit(limit)).unwrap();
        assert!(stopped.bound <= truth * (1.0 + 1e-7), "seed {seed}");
        assert!(
            stopped.trace.iter().all(|point| point.bound <= truth * (1.0 + 1e-7)),
            "seed {seed}"
        );
        let [one, three] =
            [1, 3].map(|it| solve_tender(&tender, &Options::new().threads(it)).unwrap().award);
        assert_eq!(one, three, "seed {seed}");
    }
}
