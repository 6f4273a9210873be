//! Files with loading rules and constraints: what is refused, what is warned of, and what is named.

use serde_json::json;

use crate::run::Folder;

/// With `top` before the one type, `bin` in it, and `scenario` beside two items.
fn file(top: &str, bin: &str, scenario: &str) -> Folder {
    let text = format!(
        "format = 1\n{top}\n[[bins]]\nname = 'A'\nvolume = 10\ncost = 1\nspot_cost = 2\n{bin}\n\
         [[scenarios]]\nitems = [4, 5]\n{scenario}"
    );
    Folder::with(&[("i.toml", &text)])
}

#[test]
fn bad_input_is_refused_with_its_place_and_its_cause() {
    let many_resources: String = (0..11).map(|it| format!("limits.r{it} = 1\n")).collect();
    let many_classes =
        format!("refuses = {:?}", (0..65).map(|it| it.to_string()).collect::<Vec<_>>());
    for (top, bin, scenario, place, cause) in [
        ("", "", "demands.floor = [1]", "scenarios[0].demands.floor", "1 numbers for 2 items"),
        ("", "", "classes = ['a']", "scenarios[0].classes", "1 classes for 2 items"),
        ("", "", "copies = [1, 2, 3]", "scenarios[0].copies", "3 counts for 2 items"),
        ("", "", "demands.floor = [1, -2]", "scenarios[0].demands.floor[1]", "0 or more"),
        ("", "limits.floor = -1", "", "bins[0].limits.floor", "0 or more"),
        ("", "limits.floor = 5.00000000000000001", "", "bins[0].limits.floor", "more digits"),
        ("", "limits.'' = 1", "", "bins[0].limits", "needs a name"),
        ("", &many_resources, "", "bins[0].limits", "limit of 10 further resources"),
        ("", &many_classes, "", "bins", "65 classes, past the limit of 64"),
        ("", "refuses = ['']", "", "bins[0].refuses", "no class"),
        ("", "", "copies = [1, 0]", "scenarios[0].copies[1]", "1 copy or more"),
        ("", "", "copies = [1, 1.5]", "scenarios[0].copies[1]", "1.5"),
        ("", "", "copies = [1, 1000000]", "scenarios", "past the limit of 1000000"),
        ("apart = [['a', 'a']]", "", "", "apart[0]", "apart from itself"),
        ("apart = [['a', '']]", "", "", "apart[0]", "no class"),
        ("apart = [['a', 'b', 'c']]", "", "", "apart[0]", "two classes, not 3"),
        (
            "constraints = [{ terms.B = 1, at_most = 1 }]",
            "",
            "",
            "constraints[0].terms",
            "no bin type \"B\"",
        ),
        (
            "constraints = [{ terms.A = 1 }]",
            "",
            "",
            "constraints[0]",
            "give at_least, at_most or both",
        ),
        (
            "constraints = [{ terms.A = nan, at_most = 1 }]",
            "",
            "",
            "constraints[0].terms.A",
            "finite",
        ),
    ] {
        file(top, bin, scenario).run("solve i.toml").ends(2).says(&["i.toml", place, cause]);
    }
}

#[test]
fn a_name_that_only_one_side_has_is_warned_of() {
    let folder = file(
        "apart = [['food', 'acid']]",
        "limits.floor = 3",
        "demands.flor = [3, 3]\nclasses = ['food', 'acidd']",
    );
    folder.run("solve i.toml").ends(0).says(&[
        "limits \"floor\", but no item has a demand on it",
        "demands on \"flor\", but no bin type limits it",
        "names the class \"acid\", but no item has it",
        "the classes [\"acidd\"], which no rule names",
    ]);
    let sound = file(
        "apart = [['food', 'acid']]",
        "limits.floor = 3",
        "demands.floor = [3, 3]\nclasses = ['food', 'acid']",
    );
    assert!(!sound.run("solve i.toml").ends(0).err.contains("WARN"));
}

#[test]
fn the_rule_that_bars_an_item_is_named() {
    for (bin, scenario, reason) in [
        (
            "limits.floor = 3",
            "demands.floor = [1, 3.5]",
            "item 1 has floor 3.5, and no bin to be had holds more than 3",
        ),
        (
            "refuses = ['acid']",
            "classes = ['', 'acid']",
            "item 1 is of the class \"acid\", which every bin to be had refuses",
        ),
        (
            "available = 1\nspot_available = 1",
            "copies = [1, 4]",
            "its volume is 24, and all the bins to be had hold 20",
        ),
    ] {
        file("", bin, scenario).run("solve i.toml").ends(3).says(&[reason]);
    }
}

#[test]
fn a_booking_that_breaks_a_constraint_is_told_which() {
    let folder =
        file("constraints = [{ name = 'allocation', terms.A = 0.1, at_most = 0.3 }]", "", "");
    folder.run("solve i.toml --book A=3").ends(0);
    folder
        .run("solve i.toml --book A=4")
        .ends(3)
        .says(&["\"allocation\"", "0.1 × A ≤ 0.3 and it has 0.4"]);
}

#[test]
fn the_verifier_names_each_broken_rule() {
    let lax = file("", "", "copies = [2, 1]");
    let mut result = lax.run("solve i.toml --json").json();
    let bin = |items: &[usize]| json!({ "type": "A", "stage": "booked", "items": items });
    result["scenarios"][0]["bins"] = json!([bin(&[0, 1]), bin(&[0])]);
    for (top, bin, scenario, fault) in [
        (
            "",
            "limits.floor = 3",
            "copies = [2, 1]\ndemands.floor = [2, 2]",
            "its floor is 4, and may be 3",
        ),
        (
            "",
            "refuses = ['a']",
            "copies = [2, 1]\nclasses = ['a', 'b']",
            "holds \"a\", which \"A\" refuses",
        ),
        (
            "apart = [['a', 'b']]",
            "",
            "copies = [2, 1]\nclasses = ['a', 'b']",
            "which must be apart",
        ),
        ("", "", "copies = [3, 1]", "only 2 of the 3 copies of item 0"),
        ("", "", "", "item 0 is packed twice"),
        (
            "constraints = [{ name = 'few', terms.A = 1, at_most = 1 }]",
            "",
            "copies = [2, 1]",
            "the constraint \"few\"",
        ),
    ] {
        let strict = file(top, bin, scenario);
        strict.write("r.json", result.to_string());
        strict.run("verify i.toml r.json").ends(1).says(&[fault]);
    }
    lax.write("r.json", result.to_string());
    lax.run("verify i.toml r.json").ends(0);
}

#[test]
fn an_item_may_lack_volume_where_a_further_resource_counts() {
    let run = |volume: u64, scenario: serde_json::Value| {
        let bin =
            json!({ "name": "bin", "volume": volume, "limits": { "floor": 10 }, "spot_cost": 1 });
        let document = json!({ "format": 1, "bins": [bin], "scenarios": [scenario] });
        Folder::with(&[("i.json", &document.to_string())]).run("solve i.json --json")
    };
    for (items, floor, bins) in
        [([0, 0, 10], [6, 6, 4], 2.0), ([0, 0, 10], [5, 5, 0], 1.0), ([0, 0, 0], [0, 0, 0], 1.0)]
    {
        let result = run(10, json!({ "items": items, "demands": { "floor": floor } })).json();
        assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(bins)));
    }
    let vast = 100_000_000_000_000;
    run(vast, json!({ "items": [vast, 0], "copies": [1, 20_000], "demands": { "floor": [0, 0] } }))
        .ends(2)
        .says(&["scenarios[0].items", "the 20000 items that have none"]);
}

#[test]
fn a_vbp_file_is_one_scenario_with_bins_that_cost_one() {
    for (name, text, bins) in [
        ("third-binds.vbp", "3\n10 10 10\n2\n1 1 6 3\n2 2 4 1\n", 3.0),
        ("told-by-content.txt", "3\n10 10 10\n2\n1 1 6 3\n2 2 4 1\n", 3.0),
        ("one-dimension.vbp", "1\n10\n2\n6 2\n4 2\n", 2.0),
        ("first-is-zero.vbp", "2\r\n10 10\r\n2\r\n0 6 2\r\n6 0 2\r\n", 2.0),
        ("free-form.vbp", "2 10 10\n1\n\t5 6   3", 3.0),
    ] {
        let result = Folder::with(&[(name, text)]).run(&format!("solve {name} --json")).json();
        assert_eq!(
            (&result["status"], &result["objective"]),
            (&json!("optimal"), &json!(bins)),
            "{name}"
        );
    }
    for (text, fault) in [
        ("2\n10 10\n2\n1 1 1\n", "line 4: the file ends here; expected an item's size"),
        ("2\n10 10\n1\n1 x 1\n", "line 4: expected an item's size, 0 or more, not x"),
        ("2\n10 10\n1\n1 1 0\n", "line 4: an item's copies must be a whole number from 1"),
        ("2\n10 10\n1\n1 1 1\n7\n", "line 5: 7 comes after the last item"),
        ("13\n", "line 1: the number of dimensions must be a whole number from 1 to 12"),
    ] {
        Folder::with(&[("bad.vbp", text)]).run("solve bad.vbp").ends(2).says(&[fault]);
    }
}
