//! A tender through the commands: its answer, its checks, and what is refused.

use serde_json::{Value, json};

use crate::run::Folder;

fn example() -> Folder {
    let folder = Folder::with(&[]);
    folder.copy_in("instances/tender.toml", "t.toml");
    folder
}

/// With `top` before the one contract, `contract` in it, `part` in the one part, and `bin` in its type.
fn file([top, contract, part, bin]: [&str; 4]) -> Folder {
    let text = format!(
        "{top}\n[[contracts]]\nname = 'K'\n{contract}\n[[parts]]\nname = 'P'\n{part}\n\
         scenarios = [{{ items = [4, 7] }}]\n[[parts.bins]]\nname = 'A'\nvolume = 10\ncost = 1\n{bin}"
    );
    Folder::with(&[("t.toml", &text)])
}

#[test]
fn the_example_signs_the_larger_tier_and_its_result_is_checked() {
    let folder = example();
    folder.run("solve t.toml").ends(0).says(&[
        "optimal",
        "Birch large Birch 208 100.0%",
        "iteration 1",
    ]);
    let result = folder.run("solve t.toml --json").json();
    assert_eq!(result["objective"], 52.0 * (2.0 * 2470.0 + 0.5 * 4200.0));
    assert_eq!(result["parts"][1]["plan"]["Birch large 40HC"], 1);
    folder.write("r.json", result.to_string());
    folder.run("verify t.toml r.json").ends(0).says(&["valid", "not checked: bound, status"]);
    assert_eq!(
        folder.run("verify t.toml r.json --json").json()["unchecked"],
        json!(["bound", "status"])
    );
}

#[test]
fn a_forged_result_is_rejected() {
    let folder = example();
    let result = folder.run("solve t.toml --json").json();
    let forgeries: [(&str, Value, &str); 8] = [
        ("/objective", json!(300_000), "objective is given as 300000"),
        ("/bound", json!(1), "gap"),
        ("/status", json!("infeasible"), "called infeasible"),
        ("/contracts/0/units", json!(300), "not those that the plans sign"),
        ("/contracts", json!([]), "not those that the plans sign"),
        ("/parts/0/name", json!("Busan"), "parts[0].name"),
        ("/parts/1/plan/Birch large 40HC", json!(0), "parts[1].scenarios[0]"),
        ("/parts/0/scenarios/1/bins/0/items", json!([0, 1, 2]), "parts[0].scenarios[1]"),
    ];
    for (place, value, fault) in forgeries {
        let mut forged = result.clone();
        *forged.pointer_mut(place).unwrap() = value;
        folder.write("r.json", forged.to_string());
        folder.run("verify t.toml r.json").ends(1).says(&[fault]);
    }
}

#[test]
fn an_award_is_rejected_under_a_rule_that_it_breaks() {
    let folder = example();
    folder.write("r.json", folder.run("solve t.toml --json").ends(0).out);
    let (text, tier) = (folder.read("t.toml"), "carrier = \"Birch\"\nmin_units = 200");
    let limit = "[[constraints]]\nname = 'ship'\nterms.Busan.'Birch large 40HC' = 2\nat_most = 1.5";
    for (stricter, fault) in [
        (text.replace(tier, "carrier = 'Birch'\nmin_units = 208.001"), "min_units is 208.001"),
        (text.replace(tier, "carrier = 'Birch'\nmax_units = 207.999"), "max_units is 207.999"),
        (format!("{text}[awards]\nmax_share = 0.999"), "above max_share"),
        (format!("{text}[awards]\nmin_carriers = 2"), "min_carriers is 2"),
        (format!("{text}[awards]\nmax_carriers = 0"), "max_carriers is 0"),
        (format!("{text}{limit}"), "the constraint \"ship\""),
    ] {
        folder.write("stricter.toml", stricter);
        folder.run("verify stricter.toml r.json").ends(1).says(&[fault]);
    }
    folder.write(
        "apart.toml",
        text.replace("carrier = \"Birch\"", "") + "[awards]\nmin_carriers = 3",
    );
    folder.write("r.json", folder.run("solve apart.toml --json").ends(0).out);
    folder.run("verify t.toml r.json").ends(1).says(&["two contracts with \"Birch\""]);
}

#[test]
fn an_infeasible_tender_names_its_cause() {
    let under = "contract = 'K'\navailable = 5";
    for (texts, cause) in [
        (["", "max_units = 3", "departures = 2", under], "under max_units = 3 of \"K\""),
        (["awards.max_share = 0.5", "fee = 1", "departures = 2", under], "under max_share = 0.5"),
        (
            ["awards.max_share = 0.5", "", "departures = 2", "contract = 'K'"],
            "under max_share = 0.5",
        ),
        (["", "", "departures = 2", "available = 1"], "in \"P\", scenario 0 cannot be packed"),
    ] {
        file(texts).run("solve t.toml").ends(3).says(&[cause]);
    }
}

#[test]
fn bad_input_is_refused_with_its_place_and_its_cause() {
    let (often, again) = ("departures = 2", "[[contracts]]\nname = 'K'");
    let [no_part, no_type] =
        ["Q.A", "P.B"].map(|it| format!("constraints = [{{ terms.{it} = 1, at_most = 1 }}]"));
    for (texts, place, cause) in [
        (
            ["", "", often, "contract = 'L'"],
            "line 13, parts[0].bins[0].contract",
            "no contract \"L\"",
        ),
        ([&no_part, "", often, ""], "constraints[0].terms", "no part \"Q\""),
        ([&no_type, "", often, ""], "constraints[0].terms.P", "no bin type \"B\""),
        (
            ["constraints = [{ terms.P.A = 1 }]", "", often, ""],
            "constraints[0]",
            "at_least, at_most or both",
        ),
        (["", again, often, ""], "contracts[1].name", "repeated"),
        (["", "", "departures = 0", ""], "parts[0].departures", "above 0"),
        (["", "", "departures = inf", ""], "parts[0].departures", "finite"),
        (["", "", "", ""], "parts[0]", "missing key `departures`"),
        (
            ["", "min_units = 5\nmax_units = 4", often, ""],
            "contracts[0].min_units",
            "above max_units",
        ),
        (["", "max_units = -1", often, ""], "contracts[0].max_units", "0 or more"),
        (
            ["", "min_units = 5.00000000000000001", often, ""],
            "contracts[0].min_units",
            "more digits",
        ),
        (
            ["", "min_units = 1e7", often, "contract = 'K'"],
            "contracts[0].min_units",
            "past the limit",
        ),
        (["", "fee = -1", often, ""], "contracts[0].fee", "a price must lie"),
        (["", "minimum = 5", often, ""], "contracts[0]", "unknown key `minimum`"),
        (["", "", often, "contract = 'K'\nunits = 0"], "parts[0].bins[0].units", "above 0"),
        (["", "", often, "units = -2"], "parts[0].bins[0].units", "0 or more"),
        (["awards.max_share = 50", "", often, ""], "awards.max_share", "from 0 to 1"),
        (
            ["awards = { min_carriers = 2, max_carriers = 1 }", "", often, ""],
            "awards.min_carriers",
            "above",
        ),
        (["awards = [1, 2]", "", often, ""], "awards", "one table"),
        (["", "", often, "payload = -1"], "parts[0].bins[0].payload", "0 or more"),
    ] {
        file(texts).run("solve t.toml").ends(2).says(&[place, cause]);
    }
}

#[test]
fn an_instance_cannot_have_the_keys_of_a_part() {
    let text =
        "bins = [{ name = 'A', volume = 1, cost = 1, units = 2 }]\nscenarios = [{ items = [1] }]";
    Folder::with(&[("i.toml", text)])
        .run("solve i.toml")
        .ends(2)
        .says(&["bins[0].units", "a part of a tender"]);
}

#[test]
fn an_option_that_a_tender_cannot_honour_is_refused() {
    let folder = example();
    let flags = "--until plan, --cvar-level 0.5 --cvar-weight 1, --book A=1, --evp, --evpi, \
                 --cuts integer, --aggregation per-scenario, --ordering, --report r.html";
    for flag in flags.split(',') {
        folder.run(&format!("solve t.toml {flag}")).ends(2).says(&["does not apply to a tender"]);
    }
    folder.run("export t.toml --format smps --out t").ends(2).says(&["write it as mps"]);
    folder.write("c.toml", "instances = ['t.toml']");
    folder.run("--config c.toml").ends(2).says(&["it is a tender"]);
}

#[test]
fn a_config_makes_tenders_that_solve() {
    let folder = Folder::with(&[]);
    folder.copy_in("configs/tenders", "tenders");
    folder.run("generate --config tenders/large.toml --out made").ends(0).says(&["large-01.json"]);
    folder.run("generate --config tenders/small.toml --out made --format toml").ends(0);
    let answer = folder.run("solve made/small-02.toml --json").json();
    assert_eq!(answer["status"], "optimal");
    assert_eq!(["parts", "contracts"].map(|key| answer[key].as_array().unwrap().len()), [6, 2]);
    assert_ne!(
        folder.read("made/small-01.toml").replace("-01", "-02"),
        folder.read("made/small-02.toml")
    );

    folder.run("--config tenders/small.toml").ends(2).says(&["makes tenders"]);
    folder.write("c.toml", "[generator]\n[tender]\ntiers = [{ discount = 5 }]");
    folder
        .run("generate --config c.toml --out made")
        .ends(2)
        .says(&["tender.tiers", "from 0 to 1"]);
}
