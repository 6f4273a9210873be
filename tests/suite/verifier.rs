//! `verify` rejects each kind of fault.

use serde_json::{Value, json};

use crate::run::Folder;

const INSTANCE: &str = "[[bins]]\nname = 'A'\nvolume = 0.3\ncost = [5, 4]\nspot_cost = 7\nspot_available = 1\n\
    [[scenarios]]\nitems = [0.1, 0.2, 0.25]\n[[scenarios]]\nitems = []";

fn result() -> Value {
    json!({
        "format": 1, "method": "l-shaped", "status": "optimal", "objective": 7.5, "bound": 7.5, "gap": 0.0, "seconds": 0.1,
        "plan": { "A": 1 }, "first_stage_cost": 4, "expected_recourse": 3.5,
        "scenarios": [
            { "cost": 7, "bins": [{ "type": "A", "stage": "booked", "items": [0, 1] }, { "type": "A", "stage": "spot", "items": [2] }] },
            { "cost": 0, "bins": [] },
        ],
    })
}

/// Each fault is a place in `result`, a value to put there, and the complaint that must follow.
fn assert_rejected<'a>(
    folder: &Folder,
    result: &Value,
    faults: impl IntoIterator<Item = (&'a str, Value, &'a str)>,
) {
    for (pointer, value, complaint) in faults {
        let mut faulty = result.clone();
        *faulty.pointer_mut(pointer).unwrap() = value;
        folder.write("r.json", faulty.to_string());
        folder.run("verify i.toml r.json").ends(1).says(&["r.json", complaint]);
    }
}

#[test]
fn a_result_from_another_program_passes() {
    let folder = Folder::with(&[("i.toml", INSTANCE), ("r.json", &result().to_string())]);
    assert_eq!(
        folder.run("verify i.toml r.json --json").json(),
        json!({
            "valid": true, "objective": 7.5,
            "checked": ["plan", "scenarios", "objective"], "unchecked": ["bound", "status", "plan_proven"],
        })
    );
}

#[test]
fn each_fault_is_named() {
    let spot = json!({ "type": "A", "stage": "spot", "items": [] });
    let overfull = json!({ "type": "A", "stage": "booked", "items": [0, 1, 2] });
    let faults = [
        ("/scenarios/0/bins/0/items", json!([0]), "item 1 is not packed"),
        ("/scenarios/0/bins/1/items", json!([1]), "item 1 is packed twice"),
        ("/scenarios/0/bins", json!([overfull]), "overfull: its volume is 0.55"),
        ("/scenarios/0/bins/1/items", json!([9]), "item 9, which does not exist"),
        ("/scenarios/0/bins/1/stage", json!("booked"), "the plan has 1"),
        ("/scenarios/0/bins/1/type", json!("B"), "no bin type \"B\""),
        ("/scenarios/1/bins", json!([spot, spot]), "but 1 are on offer"),
        ("/scenarios/0/cost", json!(6), "cost is given as 6"),
        ("/scenarios", json!([]), "0 scenarios are packed"),
        ("/plan/A", json!(3), "2 are on offer"),
        ("/plan", json!(null), "no plan"),
        ("/first_stage_cost", json!(5), "first_stage_cost"),
        ("/expected_recourse", json!(7), "expected_recourse"),
        ("/objective", json!(7.4), "objective"),
        ("/bound", json!(7.6), "exceeds the objective"),
        ("/bound", json!(7.499_995), "called optimal"),
        ("/gap", json!(0.5), "gap"),
    ];
    let folder = Folder::with(&[("i.toml", INSTANCE)]);
    assert_rejected(&folder, &result(), faults);
    folder.write("r.json", &result().to_string()[..200]);
    folder.run("verify i.toml r.json").ends(2).says(&["the file ends inside"]);
}

#[test]
fn each_fault_in_the_freight_terms_is_named() {
    let instance = "[[bins]]\nname = 'A'\nvolume = 10\npayload = 0.3\ncost = 1\nuse_cost = 4\nspot_cost = 9\n\
        [[scenarios]]\nitems = [3, 3, 5, 1]\nweights = [0.1, 0.2, 0, 0.1]\nloose_cost = [false, 6, 6, 2]\n\
        booked_available = { A = 1 }\nbooked_volume = { A = 7 }";
    let bin = |stage, items: &[usize]| json!({ "type": "A", "stage": stage, "items": items });
    let result = json!({
        "format": 1, "status": "gap_limit", "objective": 17, "bound": 0, "plan": { "A": 2 },
        "first_stage_cost": 2, "expected_recourse": 15, "recourse_by_kind": null,
        "scenarios": [{ "cost": 15, "bins": [bin("booked", &[0, 1]), bin("spot", &[2])], "loose": [3] }],
    });
    let folder = Folder::with(&[("i.toml", instance), ("r.json", &result.to_string())]);
    folder.run("verify i.toml r.json").ends(0);
    let misstated = json!({ "spot_bins": 9, "use_costs": 5, "loose_cargo": 1 });
    let day = |bins: &[Value], loose: &[usize]| json!({ "cost": 15, "bins": bins, "loose": loose });
    let faults = [
        (
            "/scenarios/0",
            day(&[bin("spot", &[0, 1, 3])], &[2]),
            "its weight is 0.4, and may be 0.3",
        ),
        ("/scenarios/0", day(&[bin("booked", &[0, 2])], &[1, 3]), "its volume is 8, and may be 7"),
        ("/scenarios/0", day(&[], &[0, 1, 2, 3]), "item 0 travels loose, but needs a bin"),
        ("/scenarios/0/bins/1/stage", json!("booked"), "only 1 turn up"),
        ("/scenarios/0/loose", json!([]), "item 3 is not packed"),
        ("/scenarios/0/loose", json!([2, 3]), "item 2 is packed twice"),
        ("/scenarios/0/loose", json!([3, 4]), "the loose cargo holds item 4, which does not exist"),
        ("/scenarios/0/cost", json!(11), "given as 11, but the plan and packings make it 15"),
        ("/scenarios/0/cost", json!(13), "given as 13, but the plan and packings make it 15"),
        ("/recourse_by_kind", misstated, "recourse_by_kind.use_costs: is given as 5"),
    ];
    assert_rejected(&folder, &result, faults);
}

#[test]
fn a_risk_adjusted_objective_is_checked_as_such() {
    let folder = Folder::with(&[("i.toml", INSTANCE)]);
    let mut solved =
        folder.run("solve i.toml --json --book A=1 --cvar-level 0.6 --cvar-weight 0.5").json();
    assert_eq!([&solved["objective"], &solved["expected_cost"], &solved["cvar"]], [9.25, 7.5, 7.0]);
    folder.write("r.json", solved.to_string());
    folder.run("verify i.toml r.json").ends(0);
    folder.run("verify i.toml r.json --cvar-level 0.6 --cvar-weight 0.4").ends(1);
    solved["cvar_weight"] = json!(0.6);
    folder.write("r.json", solved.to_string());
    folder.run("verify i.toml r.json").ends(1).says(&["objective"]);
}

#[test]
fn what_a_genuine_proof_does_not_bear_out_is_rejected_or_named() {
    let instance = "[[suppliers]]\nname = 'A'\nfee = 5\n[[scenarios]]\nitems = [6]\n\
        [[bins]]\nname = 'box'\nvolume = 10\ncost = 60\nspot_cost = 100\nsupplier = 'A'";
    let folder = Folder::with(&[("i.toml", instance)]);
    let genuine = folder.run("solve i.toml --json --proof p.json").json();
    let verify = |result: &Value| {
        folder.write("r.json", result.to_string());
        folder.run("verify i.toml r.json --proof p.json --json")
    };
    let with = |changes: Value| {
        let mut result = genuine.clone();
        result.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
        result
    };
    assert_eq!(verify(&genuine).json()["unchecked"], json!([]));
    let open = with(json!({ "status": "gap_limit", "bound": 0, "gap": 1 }));
    assert_eq!(verify(&open).json()["unchecked"], json!(["plan_proven"]));

    let supplier = |name, bins| json!([{ "name": name, "bins": bins, "share": 1, "fee": 5 }]);
    let conflict = json!({ "rules": [], "smallest": true, "reason": "none" });
    let stopped = |key: &str, value| json!({ "status": "time_limit", "bound": 0, key: value });
    for (result, complaint) in [
        (stopped("objective", json!(1)), "objective: is given, but there is no plan"),
        (stopped("suppliers", supplier("A", 1)), "suppliers: is given, but there is no plan"),
        (stopped("plan_proven", json!(true)), "plan_proven is true, but there is no plan"),
        (with(json!({ "suppliers": supplier("B", 1) })), "suppliers: are not those of the plan"),
        (with(json!({ "suppliers": supplier("A", 2) })), "suppliers: are not those of the plan"),
        (with(json!({ "suppliers": [] })), "suppliers: are not those of the plan"),
        (with(json!({ "obstacle": { "scenario": 0, "reason": "none" } })), "the status is optimal"),
        (with(json!({ "conflict": conflict })), "the status is optimal"),
    ] {
        verify(&result).ends(1).says(&[complaint]);
    }
}
