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

#[test]
fn a_result_from_another_program_passes() {
    let folder = Folder::with(&[("i.toml", INSTANCE), ("r.json", &result().to_string())]);
    assert_eq!(
        folder.run("verify i.toml r.json --json").json(),
        json!({ "valid": true, "objective": 7.5 })
    );
}

#[test]
fn each_fault_is_named() {
    let folder = Folder::with(&[("i.toml", INSTANCE)]);
    let spot = json!({ "type": "A", "stage": "spot", "items": [] });
    for (pointer, value, complaint) in [
        ("/scenarios/0/bins/0/items", json!([0]), "item 1 is not packed"),
        ("/scenarios/0/bins/1/items", json!([1]), "item 1 is packed twice"),
        ("/scenarios/0/bins/0/items", json!([0, 2]), "overfull: 0.35"),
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
    ] {
        let mut faulty = result();
        *faulty.pointer_mut(pointer).unwrap() = value;
        folder.write("r.json", faulty.to_string());
        folder.run("verify i.toml r.json").ends(1).says(&["r.json", complaint]);
    }
    folder.write("r.json", &result().to_string()[..200]);
    folder.run("verify i.toml r.json").ends(2).says(&["the file ends inside"]);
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
