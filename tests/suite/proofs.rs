//! No proof certifies more than the optimum, however it is forged; and the commands around proofs.

use rand::RngExt;
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use stochpack::{BinSpec, Instance, Options, Proof, ScenarioSpec, certify, solve_with_proof};

use crate::exactness::{awkward_instance, optimum, some_plan};
use crate::run::Folder;
use crate::support::oracle::Oracle;
use crate::support::{random, seeds};

const FORGERIES_OF_EACH: usize = 12;

fn any_instance(seed: u64) -> Instance {
    [
        random::instance,
        random::freight_instance,
        random::supplier_instance,
        random::loading_instance,
        random::loading_instance,
    ][seed as usize % 5](seed)
}

fn proof_of(instance: &Instance, options: &Options) -> Value {
    solve_with_proof(instance, None, options).unwrap().1.to_json().unwrap().parse().unwrap()
}

/// The JSON pointers of all that is inside `value`.
fn places(value: &Value, place: &str, found: &mut Vec<String>) {
    let keys: Vec<String> = match value {
        Value::Array(list) => (0..list.len()).map(|index| index.to_string()).collect(),
        Value::Object(table) => table.keys().cloned().collect(),
        _ => Vec::new(),
    };
    for key in keys {
        found.push(format!("{place}/{key}"));
        places(value.pointer(&format!("/{key}")).unwrap(), &format!("{place}/{key}"), found);
    }
}

fn pick(
    value: &Value,
    rng: &mut Pcg64,
    is_wanted: impl Fn(&str, &Value) -> bool,
) -> Option<String> {
    let mut found = Vec::new();
    places(value, "", &mut found);
    found.retain(|place| is_wanted(place, value.pointer(place).unwrap()));
    (!found.is_empty()).then(|| found.swap_remove(rng.random_range(..found.len())))
}

/// With its claims as they are, a proof could not overshoot whatever else is wrong with it.
fn raise_claims(proof: &mut Value) {
    match proof {
        Value::Array(list) => list.iter_mut().for_each(raise_claims),
        Value::Object(table) => {
            if let Some(claim) = table.get("at_least").and_then(Value::as_f64) {
                table["at_least"] = json!(2.0 * claim + 10.0);
            }
            table.values_mut().for_each(raise_claims);
        }
        _ => {}
    }
}

fn change_a_number(proof: &mut Value, rng: &mut Pcg64) {
    let place = pick(proof, rng, |_, value| value.is_number()).unwrap();
    let number = proof.pointer_mut(&place).unwrap();
    *number = match (number.as_u64(), number.as_f64().unwrap()) {
        (Some(whole), _) => {
            let others = [0, whole / 2, whole.saturating_sub(1), whole + 1, 2 * whole, u64::MAX];
            json!(others[rng.random_range(..others.len())])
        }
        (None, real) => {
            json!(real * [0.0, -1.0, 0.5, 1.01, 2.0, 1e200][rng.random_range(..6usize)])
        }
    };
}

fn remove_a_part(proof: &mut Value, rng: &mut Pcg64) {
    let is_list = |_: &str, value: &Value| value.as_array().is_some_and(|list| !list.is_empty());
    if let Some(place) = pick(proof, rng, is_list) {
        let list = proof.pointer_mut(&place).unwrap().as_array_mut().unwrap();
        list.remove(rng.random_range(..list.len()));
    }
}

/// 0 if the proof is refused as malformed.
fn certified(instance: &Instance, proof: &Value, options: &Options) -> f64 {
    let proof = Proof::from_json(&proof.to_string());
    proof.map_or(0.0, |proof| certify(instance, &proof, None, options).unwrap().bound)
}

/// The oracle sums floats.
fn is_sound(bound: f64, optimum: f64) -> bool {
    bound <= optimum * (1.0 + 1e-12)
}

#[test]
fn an_edited_proof_never_certifies_more_than_the_optimum() {
    let (mut weakened, mut whole) = (0, 0);
    for seed in seeds(400) {
        let (instance, risk, rng) =
            (any_instance(seed), random::risk(seed), &mut random::rng(seed));
        let (options, truth) = (Options::new().risk(risk), Oracle::new(&instance).optimum(risk));
        let mut proof = proof_of(&instance, &options);
        raise_claims(&mut proof);
        for forgery in 0..FORGERIES_OF_EACH {
            let mut forged = proof.clone();
            [change_a_number, change_a_number, remove_a_part][forgery % 3](&mut forged, rng);
            let bound = certified(&instance, &forged, &options);
            assert!(is_sound(bound, truth), "seed {seed}: {bound} above {truth} by {forged}");
            *if bound < truth * (1.0 - 1e-7) { &mut weakened } else { &mut whole } += 1;
        }
    }
    assert!(weakened > 0 && whole > 0);
}

#[test]
fn a_proof_for_a_dearer_instance_never_certifies_more_than_the_optimum() {
    let mut cheaper = 0;
    for seed in seeds(600) {
        let (instance, risk, rng) =
            (any_instance(seed), random::risk(seed), &mut random::rng(seed));
        let options = Options::new().risk(risk);
        let (mut proof, before) =
            (proof_of(&instance, &options), Oracle::new(&instance).optimum(risk));
        raise_claims(&mut proof);
        for _ in 0..FORGERIES_OF_EACH / 2 {
            let mut document: Value = instance.to_json().unwrap().parse().unwrap();
            let is_amount = |place: &str, value: &Value| value.is_number() && place != "/format";
            let place = pick(&document, rng, is_amount).unwrap();
            let is_room = ["volume", "payload", "available", "max_bins"]
                .iter()
                .any(|key| place.contains(key));
            let number = document.pointer_mut(&place).unwrap();
            *number = match (number.as_u64(), is_room) {
                (Some(whole), true) => json!(whole + 1),
                (Some(whole), false) => json!(whole / 2),
                (None, _) => {
                    json!((number.as_f64().unwrap() * if is_room { 1.5 } else { 0.5 }).floor())
                }
            };
            let Ok(other) = document.to_string().parse::<Instance>() else { continue };
            let (bound, truth) =
                (certified(&other, &proof, &options), Oracle::new(&other).optimum(risk));
            assert!(is_sound(bound, truth), "seed {seed}, {place}: {bound} above {truth}");
            cheaper += u32::from(truth < before);
        }
    }
    assert!(cheaper > 100);
}

#[test]
fn a_proof_for_one_plan_or_another_risk_is_sound_for_all_plans() {
    for seed in seeds(400) {
        let instance = any_instance(seed);
        let oracle = Oracle::new(&instance);
        let given = Some(some_plan(&instance, &oracle, seed)).filter(|_| seed % 2 == 0);
        let (_, proof) =
            solve_with_proof(&instance, given.as_ref(), &Options::new().risk(random::risk(seed)))
                .unwrap();
        let bound = certify(&instance, &proof, None, &Options::new()).unwrap().bound;
        assert!(is_sound(bound, oracle.optimum(Default::default())), "seed {seed}");
    }
}

#[test]
fn an_edited_proof_with_cuts_and_splits_stays_below_the_optimum() {
    let (instance, options) = (awkward_instance(6, 2), Options::new());
    let (truth, rng) = (optimum(&instance, &options), &mut random::rng(0));
    let mut proof = proof_of(&instance, &options);
    assert!(proof["cuts"].as_array().unwrap().len() > 1);
    raise_claims(&mut proof);
    proof["plans"]["at_least"] = json!(1.01 * truth);
    for forgery in 0..60 {
        let mut forged = proof.clone();
        [change_a_number, remove_a_part][forgery % 2](&mut forged, rng);
        assert!(is_sound(certified(&instance, &forged, &options), truth), "{forgery}");
    }
}

fn solved(file: &str, flags: &str, status: i32) -> Folder {
    let folder = Folder::with(&[]);
    folder.copy_in(&format!("instances/{file}"), "case.toml");
    let run = folder.run(&format!("solve case.toml --json --proof proof.json {flags}"));
    folder.write("result.json", run.ends(status).out);
    folder
}

const VERIFY: &str = "verify case.toml result.json --proof proof.json";
const BOUND: &str = "bound case.toml --proof proof.json --json";

#[test]
fn verify_and_bound_certify_what_solve_has_claimed() {
    let risk = "--cvar-level 0.5 --cvar-weight 0.5";
    for (file, flags) in
        [("freight.toml", ""), ("suppliers.toml", risk), ("small.toml", "--book truck=2")]
    {
        let folder = solved(file, flags, 0);
        let verdict = folder.run(&format!("{VERIFY} --json")).json();
        let (objective, bound) =
            (verdict["objective"].as_f64().unwrap(), &verdict["certified_bound"]);
        assert!((objective * (1.0 - 1e-7)..=objective).contains(&bound.as_f64().unwrap()));
        assert_eq!(&folder.run(&format!("{BOUND} {flags}")).json()["certified_bound"], bound);
    }
}

#[test]
fn infeasibility_is_certified_also_for_a_given_plan() {
    let case =
        "format = 1\n[[bins]]\nname = 'box'\nvolume = 10\ncost = 1\navailable = 3\n[[scenarios]]\n";
    for (items, flags) in [("[6, 6, 6, 6]", ""), ("[6, 6, 6]", "--book box=2")] {
        let folder = Folder::with(&[("case.toml", &format!("{case}items = {items}"))]);
        let run = folder.run(&format!("solve case.toml --json --proof proof.json {flags}"));
        folder.write("result.json", run.ends(3).out);
        folder.run(VERIFY).ends(0).says(&["certified:", "infeasible"]);
        assert_eq!(
            folder.run(&format!("{BOUND} {flags}")).json(),
            json!({ "certified_bound": null })
        );
        folder.write("case.toml", format!("{case}items = [6, 4, 6, 4]"));
        folder.run(VERIFY).ends(1).says(&["claims infeasibility, but the proof certifies only"]);
    }
}

#[test]
fn a_dearer_plan_that_is_called_optimal_is_rejected() {
    let folder = solved("small.toml", "--book truck=2", 0);
    folder.write(
        "result.json",
        folder.read("result.json").replace("\"plan_given\":true", "\"plan_given\":false"),
    );
    folder.run("verify case.toml result.json").ends(0);
    folder.run(VERIFY).ends(1).says(&["the proof certifies only"]);
}

#[test]
fn a_run_that_is_cut_short_proves_the_bound_that_it_has() {
    for flags in ["--time-limit 0", "--gap 0.2", "--until plan"] {
        solved("freight.toml", flags, 0).run(VERIFY).ends(0);
    }
}

#[test]
fn a_damaged_proof_is_refused_with_its_place() {
    let folder = solved("freight.toml", "", 0);
    let proof = folder.read("proof.json");
    let nested = format!("{{\"cuts\": {}", "[".repeat(100_000));
    for damaged in
        ["", &proof[..proof.len() / 2], &nested, &proof.replace("\"format\":1", "\"format\":9")]
    {
        folder.write("proof.json", damaged);
        folder.run(BOUND).ends(2).says(&["proof.json:"]);
    }
    folder.write("proof.json", proof.replace("\"worth\":[", "\"worth\":[1,"));
    folder.run(VERIFY).ends(1).says(&[".inequalities[0]: it is for another cargo"]);
    folder.run("solve case.toml --method mip --proof other.json").ends(2).says(&["no evidence"]);
    folder.run("solve case.toml --proof case.toml").ends(2).says(&["is an input"]);
}

#[test]
fn a_sweep_keeps_a_proof_beside_each_result_and_no_stale_one() {
    let folder = Folder::with(&[("one.toml", "instances = ['case.toml']")]);
    folder.copy_in("instances/freight.toml", "case.toml");
    let sweep =
        |flags: &str| folder.run(&format!("sweep one.toml --out runs --json {flags}")).json();
    let (run, proof) = ("runs/one/l-shaped", "runs/one/l-shaped/proofs/case.json");
    assert_eq!(["", "--proof", "--proof"].map(|flags| sweep(flags)["reused"].clone()), [0, 0, 1]);
    folder.run(&format!("verify case.toml {run}/results/case.json --proof {proof}")).ends(0);
    sweep("--gap 0.5");
    assert!(!folder.path(proof).exists());
    folder.run("--config one.toml --proof proof.json").ends(0);
    assert!(folder.run(BOUND).json()["certified_bound"].as_f64() > Some(0.0));
}

#[test]
fn each_lane_of_a_plan_gets_a_proof_for_its_saved_instance() {
    let folder = Folder::with(&[]);
    folder.copy_in("instances/planner", "in");
    let files = "--shipments in/synthetic-export.csv --rates in/synthetic-tariff.csv";
    let answer = folder
        .run(&format!("plan {files} --json --save-instance lane.json --proof proof.json"))
        .json();
    for (number, lane) in (1..).zip(answer["lanes"].as_array().unwrap()) {
        folder.write("result.json", lane.to_string());
        folder
            .run(&format!("verify lane-{number}.json result.json --proof proof-{number}.json"))
            .ends(0);
    }
}

#[test]
fn an_item_without_weight_does_not_make_one_bin_too_few() {
    let document = json!({ "format": 1, "bins": [{ "name": "A", "volume": 10, "payload": 9, "cost": 1, "available": 1 }], "scenarios": [{ "items": [1, 1], "weights": [5, 0] }] });
    let (search, unproven) = (
        json!({ "search": [{ "prices": [0, 0], "worth": [0] }, []] }),
        json!({ "at_least": null, "steps": [] }),
    );
    let moves = json!([{ "bin": { "shape": 0, "items": [[0, 1]] } }, search, search]);
    let refusal = json!({ "fleet": [1], "without": [], "counts": [false, true], "moves": moves });
    let facts = json!({ "inequalities": [], "refusals": [refusal], "floors": [{ "fleet": [1], "loose": unproven }] });
    let priced = json!([{ "plan": [1], "scenarios": [unproven] }]);
    let forged = json!({ "format": 1, "bits": 20, "scenarios": [facts], "cuts": [], "priced": priced, "plans": unproven });
    let proof = Proof::from_json(&forged.to_string()).unwrap();
    let certificate = certify(&random::build(&document), &proof, None, &Options::new()).unwrap();
    assert!(certificate.bound <= 1.0 && certificate.flaw.unwrap().contains("refusals[0]"));
}

#[test]
fn stored_proofs_still_pass() {
    let folder = Folder::with(&[]);
    folder.copy_in("tests/fixtures/proofs-1", "in");
    for (name, ending) in [("freight", "toml"), ("suppliers", "toml"), ("refusals", "json")] {
        let files = format!("in/{name}.{ending} in/{name}.result.json");
        folder.run(&format!("verify {files} --proof in/{name}.proof.json")).ends(0);
    }
}

#[test]
fn a_cost_that_lies_in_very_rare_scenarios_is_certified() {
    for seed in seeds(150) {
        let mut document: Value = any_instance(seed).to_json().unwrap().parse().unwrap();
        let scenarios = document["scenarios"].as_array_mut().unwrap();
        for (scenario, rarity) in scenarios.iter_mut().zip([1e-20, 1e-21, 1e-200].iter().cycle()) {
            scenario["probability"] = json!(rarity);
        }
        scenarios.push(json!({ "probability": 1, "items": [] }));
        let instance: Instance = document.to_string().parse().unwrap();
        let (solution, proof) = solve_with_proof(&instance, None, &Options::new()).unwrap();
        let certified = stochpack::verify_proof(&instance, &solution, &proof, &Options::new());
        let certified = certified.unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        assert!(certified <= solution.objective().unwrap_or(f64::INFINITY), "seed {seed}");
    }
}

#[test]
fn the_greatest_room_prices_on_every_resource_are_rejected() {
    let (mut bin, mut cargo) =
        (BinSpec::new("box", 10.0).spot_cost(1.0), ScenarioSpec::new([6.0, 6.0]));
    for name in (0..10).map(|resource| format!("r{resource}")) {
        (bin, cargo) = (bin.limit(&name, 10.0), cargo.demands(name, [10.0, 10.0]));
    }
    let instance = Instance::builder().bin(bin).scenario(cargo).build().unwrap();
    let mut proof = proof_of(&instance, &Options::new());
    let valuation = json!({ "prices": [1], "worth": [1], "tolls": [vec![1u64 << 60; 12]] });
    let inequalities = json!([{ "valuation": valuation, "rate": null }]);
    proof["scenarios"] = json!([{ "inequalities": inequalities, "refusals": [], "floors": [] }]);
    let proof = Proof::from_json(&proof.to_string()).unwrap();
    let flaw = certify(&instance, &proof, None, &Options::new()).unwrap().flaw.unwrap();
    assert!(flaw.contains("its prices are too high"), "{flaw}");
}
