//! Cargo that may wait: what a replay claims, against brute force, and what the checker makes of it.

use rand::RngExt;
use serde_json::{Value, json};
use stochpack::{Instance, Options, Plan, Solution, Status, replay, solve, verify};

use crate::run::{Folder, shipped};
use crate::support::oracle::Oracle;
use crate::support::random::{build, rng};
use crate::support::waiting::{waiting_document, with_hindsight};
use crate::support::{assert_close, seeds};

fn plan_of(instance: &Instance, counts: &[u64]) -> Plan {
    let names = instance.bin_types().iter().map(|bin| bin.name());
    Plan::new(instance, names.zip(counts.iter().copied())).unwrap()
}

/// One that obeys the rules, if any does.
fn any_plan(instance: &Instance, seed: u64) -> Option<Plan> {
    let oracle = Oracle::new(instance);
    let mut plans = oracle.plans();
    plans.retain(|plan| oracle.broken_rules(plan).is_empty());
    let counts = plans.get(rng(seed).random_range(0..plans.len().max(1)))?;
    Some(plan_of(instance, counts))
}

fn checked(instance: &Instance, given: Option<&Plan>) -> Solution {
    let solution = replay(instance, given, &Options::new()).unwrap();
    if solution.booking.is_some() {
        let stored = Solution::from_json(&solution.to_json(instance).unwrap(), instance).unwrap();
        [&solution, &stored].into_iter().for_each(|it| verify(instance, it).unwrap());
    }
    solution
}

#[test]
fn the_optimum_with_hindsight_lies_between_the_bound_and_the_cost() {
    let (mut tight, mut feasible, mut without_plan) = (0, 0, 0);
    for seed in seeds(400) {
        let document = waiting_document(seed);
        let instance = build(&document);
        for given in [None, any_plan(&instance, seed)] {
            let best = with_hindsight(&document, given.as_ref().map(Plan::counts));
            let solution = checked(&instance, given.as_ref());
            let cost = solution.objective().unwrap_or(f64::INFINITY);
            assert!(
                solution.bound <= best * (1.0 + 1e-9),
                "seed {seed}: {} > {best}",
                solution.bound
            );
            assert!(best <= cost * (1.0 + 1e-9), "seed {seed}: {cost} < {best}");
            feasible += usize::from(best.is_finite());
            tight += usize::from(best.is_finite() && solution.bound >= 0.99 * best);
            without_plan += usize::from(best.is_finite() && cost.is_infinite());
        }
    }
    assert!(
        2 * tight > feasible && 20 * without_plan <= feasible,
        "{tight}, {without_plan} of {feasible}"
    );
}

#[test]
fn without_waiting_a_replay_has_the_optimum_of_a_solve() {
    for seed in seeds(300) {
        let mut document = waiting_document(seed);
        let scenarios = document["scenarios"].as_array_mut().unwrap();
        scenarios.iter_mut().for_each(|it| it["may_wait"].as_array_mut().unwrap().fill(json!(0)));
        let with_zeros = build(&document);
        let scenarios = document["scenarios"].as_array_mut().unwrap();
        scenarios.iter_mut().for_each(|it| _ = it.as_object_mut().unwrap().remove("may_wait"));
        let plain = build(&document);
        let solved = solve(&plain, &Options::new()).unwrap();
        let given = solved.booking.as_ref().map(|booking| &booking.plan);
        for (instance, given) in [(&with_zeros, None), (&plain, None), (&with_zeros, given)] {
            let replayed = checked(instance, given);
            assert_eq!(replayed.status, solved.status, "seed {seed}");
            assert_close(
                replayed.objective().unwrap_or(0.0),
                solved.objective().unwrap_or(0.0),
                seed,
            );
        }
    }
}

/// Weeks of about 15 items with weights, of which some may wait.
fn weeks(seed: u64, count: usize, decimals: i32) -> Vec<Value> {
    let (rng, steps) = (&mut rng(seed), 10f64.powi(decimals));
    let mut week = |_| {
        let items = rng.random_range(5..25);
        let mut list = |range: std::ops::Range<f64>, steps: f64| -> Vec<f64> {
            (0..items).map(|_| (rng.random_range(range.clone()) * steps).floor() / steps).collect()
        };
        let may_wait = Vec::from_iter(list(0.0..3.0, 1.0).into_iter().map(|it| it as u64));
        json!({ "items": list(1.0..20.0, steps), "weights": list(100.0..6e3, 1.0), "may_wait": may_wait })
    };
    (0..count).map(&mut week).collect()
}

fn history(weeks: Vec<Value>) -> Instance {
    let bins = json!([
        { "name": "20GP", "volume": 28, "payload": 21700, "cost": 1400, "spot_cost": 2200 },
        { "name": "40HC", "volume": 66.5, "payload": 26300, "cost": 500, "use_cost": 2000, "spot_cost": 3900 },
    ]);
    build(&json!({ "bins": bins, "wait_cost": 3, "scenarios": weeks }))
}

#[test]
fn later_departures_never_change_earlier_loads() {
    let loads = |instance: &Instance, plan: &Plan, threads: usize, count: usize| {
        let solution = replay(instance, Some(plan), &Options::new().threads(threads)).unwrap();
        solution.booking.map(|booking| booking.scenarios[..count].to_vec())
    };
    for seed in seeds(24) {
        let (own, same) = (weeks(seed, 10, 1), 1 + seed as usize % 8);
        // The later ones have finer decimals too.
        let other = [&own[..same], &weeks(!seed, 10, 3)[same..]].concat();
        let (first, second) = (history(own), history(other));
        let plan = plan_of(&first, &[seed % 2, seed % 3]);
        assert_eq!(
            loads(&first, &plan, 1, same).unwrap(),
            loads(&second, &plan, 2, same).unwrap(),
            "seed {seed}"
        );
    }
    let mut compared = 0;
    for seed in seeds(300) {
        let mut document = waiting_document(seed);
        let first = build(&document);
        let scenarios = document["scenarios"].as_array_mut().unwrap();
        let last = scenarios.len() - 1;
        scenarios[last] = json!({ "items": [0.001], "may_wait": [3] });
        let Some(plan) = any_plan(&first, seed) else { continue };
        if let Some((own, other)) =
            loads(&first, &plan, 1, last).zip(loads(&build(&document), &plan, 1, last))
        {
            assert_eq!(own, other, "seed {seed}");
            compared += 1;
        }
    }
    assert!(compared > 0);
}

#[test]
fn waiting_saves_money_on_a_year_of_weeks() {
    let waiting = history(weeks(7, 52, 1));
    let mut fixed = weeks(7, 52, 1);
    fixed.iter_mut().for_each(|week| _ = week.as_object_mut().unwrap().remove("may_wait"));
    let (with, without) =
        (checked(&waiting, None), solve(&history(fixed), &Options::new()).unwrap());
    assert!(with.objective().unwrap() < 0.95 * without.objective().unwrap());
    assert!(
        with.status == Status::GapLimit && with.gap().unwrap() < 0.06 && !with.plan_proven,
        "{:?}",
        with.gap()
    );
}

#[test]
fn a_replay_without_time_still_has_loads_and_a_true_bound() {
    let instance = history(weeks(3, 30, 2));
    let hurried =
        replay(&instance, None, &Options::new().time_limit(std::time::Duration::ZERO)).unwrap();
    verify(&instance, &hurried).unwrap();
    assert_eq!(hurried.status, Status::TimeLimit);
    assert!(hurried.bound <= checked(&instance, None).objective().unwrap());
}

/// One item, which may wait to the last of so many `departures`. A bin is to be had only on one of them.
fn one_chance(departures: usize, chance: usize) -> Instance {
    let mut scenarios = vec![json!({ "items": [], "spot_available": { "van": 0 } }); departures];
    (scenarios[0]["items"], scenarios[0]["may_wait"]) = (json!([5]), json!([1_000_000_000]));
    scenarios[chance]["spot_available"]["van"] = json!(1);
    build(
        &json!({ "bins": [{ "name": "van", "volume": 10, "spot_cost": 100 }], "scenarios": scenarios }),
    )
}

#[test]
fn the_bound_holds_for_a_window_of_any_length() {
    for departures in 2..40 {
        let solution = checked(&one_chance(departures, departures - 1), None);
        assert_close(solution.objective().unwrap(), 100.0 / departures as f64, departures);
        assert_eq!(solution.status, Status::Optimal);
    }
}

#[test]
fn a_policy_that_strands_cargo_is_not_said_to_lack_time() {
    let scenarios =
        json!([{ "items": [1], "may_wait": [1] }, { "items": [], "spot_available": { "van": 0 } }]);
    let bins =
        json!([{ "name": "van", "volume": 10, "spot_cost": 100, "cost": 90, "available": 1 }]);
    let instance = build(&json!({ "bins": bins, "scenarios": scenarios }));
    let stranded = checked(&instance, Some(&plan_of(&instance, &[0])));
    assert_eq!((stranded.status, stranded.objective()), (Status::GapLimit, None));
    assert!(checked(&instance, None).objective().is_some());
}

#[test]
fn windows_have_limits() {
    let built = |scenarios: Value| {
        json!({ "bins": [{ "name": "van", "volume": 10 }], "scenarios": scenarios })
            .to_string()
            .parse::<Instance>()
    };
    let crowded =
        json!([{ "items": [1], "copies": [1_000_000], "may_wait": [1] }, { "items": [1] }]);
    assert!(built(crowded).unwrap_err().to_string().contains("scenarios[1].may_wait"));
    let endless = vec![json!({ "items": [1], "may_wait": [20_000] }); 20_000];
    assert!(built(json!(endless)).unwrap_err().to_string().contains("departures in all"));
}

fn example() -> (Folder, Value) {
    let folder = Folder::with(&[]);
    folder.copy_in("instances/waiting.toml", "i.toml");
    let result = folder.run("replay i.toml --json").ends(0).json();
    (folder, result)
}

#[test]
fn the_result_names_each_item_by_its_scenario() {
    let (folder, result) = example();
    assert_eq!(result["scenarios"][3]["bins"][0]["items"], json!([[2, 1], [3, 0]]));
    assert_eq!(
        (&result["objective"], &result["recourse_by_kind"]["waiting"]),
        (&json!(62.25), &json!(2.25))
    );
    folder.write("r.json", result.to_string());
    folder.run("verify i.toml r.json").ends(0).says(&["valid"]);
    folder
        .run("replay i.toml --report r.html")
        .ends(0)
        .says(&["What waiting saves".to_uppercase().as_str()]);
    assert!(folder.read("r.html").contains("item 1 of scenario 2"));
}

#[test]
fn the_checker_rejects_a_forged_replay() {
    let (folder, result) = example();
    let items = |day: usize| format!("/scenarios/{day}/bins/0/items");
    for (changes, fault) in [
        (vec![(items(3), json!([[3, 0]]))], "item [2, 1] never leaves"),
        (vec![(items(3), json!([[2, 1], [2, 1], [3, 0]]))], "leaves more often than it has copies"),
        (
            vec![(items(2), json!([[2, 0], [3, 0]])), (items(3), json!([[2, 1]]))],
            "before it is ready",
        ),
        (
            vec![(items(2), json!([[2, 1]])), (items(3), json!([[2, 0], [3, 0]]))],
            "misses 1 departures, and may miss 0",
        ),
        (vec![(items(2), json!([[2, 0], [2, 1]])), (items(3), json!([[3, 0]]))], "overfull"),
        (vec![(items(3), json!([[2, 1], [3, 7]]))], "item [3, 7] does not exist"),
        (vec![(items(2), json!([0]))], "some items are pairs"),
        (vec![("/scenarios/3/cost".to_owned(), json!(0))], "cost is given as 0"),
    ] {
        let mut forged = result.clone();
        forged.as_object_mut().unwrap().remove("recourse_by_kind");
        changes.into_iter().for_each(|(place, value)| *forged.pointer_mut(&place).unwrap() = value);
        folder.write("r.json", forged.to_string());
        folder.run("verify i.toml r.json").ends(1).says(&[fault]);
    }
}

#[test]
fn what_takes_each_scenario_on_its_own_refuses_windows() {
    let (folder, result) = example();
    folder.write("r.json", result.to_string());
    folder.copy_in("instances/two-days.toml", "plain.toml");
    folder.run("solve plain.toml --proof p.json").ends(0);
    for command in [
        "solve i.toml",
        "export i.toml --format mps --out m.mps",
        "bound i.toml --proof p.json",
        "verify i.toml r.json --proof p.json",
    ] {
        folder.run(command).ends(2).says(&["scenarios[0].may_wait", "`replay`"]);
    }
    for (flags, place) in [
        ("--method mip", "method"),
        ("--cvar-level 0.9 --cvar-weight 1", "cvar"),
        ("--evpi", "evpi"),
    ] {
        folder.run(&format!("replay i.toml {flags}")).ends(2).says(&[place]);
    }
}

#[test]
fn bad_windows_are_named_with_their_place() {
    let text = std::fs::read_to_string(shipped("instances/waiting.toml")).unwrap();
    for (old, new, place) in [
        ("[0, 1, 1]", "[0, -1, 1]", "scenarios[0].may_wait[1]"),
        ("[0, 1, 1]", "[0, 1.5, 1]", "scenarios[0].may_wait[1]"),
        ("[0, 1]\n", "[0]\n", "scenarios[2].may_wait: 1 numbers for 2 items"),
        ("items = [5]", "items = [5]\nprobability = 0.25", "scenarios[1].probability"),
        ("wait_cost = 1", "wait_cost = -1", "wait_cost"),
    ] {
        Folder::with(&[("i.toml", &text.replace(old, new))])
            .run("replay i.toml")
            .ends(2)
            .says(&[place]);
    }
    let unequal = text
        .replace("may_wait", "# may_wait")
        .replace("items = [", "probability = 0.2\nitems = [")
        .replacen("0.2", "0.4", 1);
    Folder::with(&[("i.toml", &unequal)])
        .run("replay i.toml")
        .ends(2)
        .says(&["scenarios[1].probability"]);
    let oversize = Folder::with(&[("i.toml", &text.replace("[7, 6]", "[7, 16]"))]);
    oversize.run("replay i.toml").ends(3).says(&["item 1 has volume 16"]);
}
