//! Errors, doubts and notes as data: their places, their stakes and their fixes.

use serde_json::{Value, json};

use crate::planner::{RATES, plan, workbook};
use crate::run::{Folder, Run};

/// The diagnostics that the command writes, whatever its status.
fn diagnostics(shipments: &str, rates: &str, flags: &str) -> Vec<Value> {
    let folder = plan(shipments, rates, &format!("{flags} --diagnostics d.json")).1;
    let written: Value = serde_json::from_str(&folder.read("d.json")).unwrap();
    written["diagnostics"].as_array().unwrap().clone()
}

fn codes(diagnostics: &[Value], severity: &str) -> Vec<String> {
    let own = diagnostics.iter().filter(|it| it["severity"] == severity);
    own.map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

/// Runs the command that an error ends with.
pub fn pasted(run: &Run, folder: &Folder) -> Run {
    let line = run.err.lines().last().unwrap();
    #[cfg(unix)]
    let words = ["sh", "-c", line];
    #[cfg(windows)]
    let words = shlex::split(line).unwrap();
    let mut command = std::process::Command::new(words.first().unwrap());
    command.args(&words[1..]).current_dir(folder.path("")).output().unwrap().into()
}

const TWO_DOUBTS: &str =
    "ETD,Mode,Status,CBM\nV1,Sea,Shipped,9\nV1,Air,Shipped,9\nV1,Sea,Void,8\nV1,Sea,Void,7\n";

#[test]
fn the_dearest_doubt_comes_first_with_its_place_and_its_fixes() {
    let all = diagnostics(TWO_DOUBTS, RATES, "");
    let brief = |it: &Value| {
        json!([it["code"], it["file"], it["column"], it["stake"], it["fixes"][0]["settings"]])
    };
    assert_eq!(
        brief(&all[0]),
        json!(["rows_may_not_count", "s.csv", "Status", 120.0, { "where": ["Status!=Void"] }])
    );
    assert_eq!(
        brief(&all[1]),
        json!(["rows_may_not_count", "s.csv", "Mode", 60.0, { "where": ["Mode!=Air"] }])
    );
    let result = plan(TWO_DOUBTS, RATES, "--json").0.json();
    assert_eq!(result["diagnostics"], json!(all));
    assert_eq!(result["warnings"], json!([all[0]["message"], all[1]["message"]]));
}

#[test]
fn a_doubt_that_changes_nothing_is_a_note_unless_there_is_no_time_to_see_that() {
    let shipments = "ETD,Status,CBM\nV1,Shipped,6\nV1,Void,1\n";
    let priced = diagnostics(shipments, RATES, "");
    assert!(
        codes(&priced, "warning").is_empty()
            && codes(&priced, "note").contains(&"rows_may_not_count".into())
    );
    assert_eq!(
        codes(&diagnostics(shipments, RATES, "--time-limit 0"), "warning"),
        ["rows_may_not_count"]
    );
}

#[test]
fn a_doubt_of_several_lanes_is_said_once() {
    let shipments = "POD,ETD,CBM\nOslo,V1,5\nRiga,V1,5\nCork,V1,5\n";
    assert_eq!(
        codes(&diagnostics(shipments, &RATES.replace(",100", ","), ""), "warning"),
        ["missing_price"]
    );
}

#[test]
fn errors_are_written_too_but_never_over_an_input() {
    let error = &diagnostics("ETD,CBM\nV1,5\nV2,five\n", RATES, "")[0];
    assert_eq!(
        json!([error["code"], error["severity"], error["row"], error["column"]]),
        json!(["bad_cell", "error", 3, "CBM"])
    );
    assert_eq!(diagnostics(TWO_DOUBTS, RATES, "--usable 400")[0]["setting"], "usable");
    assert_eq!(diagnostics(TWO_DOUBTS, RATES, "--carriers none.csv")[0]["file"], "none.csv");
    let (run, folder) = plan(TWO_DOUBTS, RATES, "--diagnostics s.csv");
    assert_eq!((run.status, folder.read("s.csv").as_str()), (2, TWO_DOUBTS));
}

#[test]
fn sheets_and_columns_that_nothing_reads_are_doubts() {
    let shipments =
        "ETD,CBM,Stackable,Food grade,Commodity\nV1,5,No,Yes,Flammable\nV1,5,No,Yes,Toys\n";
    let folder = Folder::with(&[("s.csv", shipments)]);
    let rates = "Type,CBM,Contract,Spot\nTrailer,90,900,1400\n";
    let others =
        [("MQC", "Carrier,TEU a year\nAlder,400\n"), ("Spot index", "Month,Index\nJuly,130\n")];
    folder.write("r.xlsx", workbook(&[("Rates", rates), others[0], others[1]]));
    let warnings =
        folder.run("plan --shipments s.csv --rates r.xlsx --json").json()["warnings"].to_string();
    for name in ["MQC", "Spot index", "Stackable", "Food grade", "Flammable"] {
        assert!(warnings.contains(name), "{name}: {warnings}");
    }
}

#[test]
fn cells_that_contradict_their_heading_or_the_other_rows_are_doubts() {
    for (shipments, code) in [
        ("ETD,Volume (m3),Unit\nV1,50,cft\n", "unsure_unit"),
        ("ETD,CBM,Incoterm\nV1,9,FOB\nV2,9,FOB\nV2,9,CIF\n", "rows_may_not_count"),
        ("ETD,CBM,Freight cost\nV1,9,90\nV2,9,80\nV2,9,supplier pays\n", "rows_may_not_count"),
    ] {
        let rates = "Type,CBM,Contract,Spot\nbox,10,60,100\n";
        assert_eq!(codes(&diagnostics(shipments, rates, ""), "warning"), [code], "{shipments}");
    }
}

#[test]
fn a_surcharge_with_a_condition_is_not_suggested_with_the_others_and_stays_a_doubt() {
    let rates = "Type,CBM,Contract,Spot,BAF,PSS (Jul-Sep),DG Surcharge\nbox,10,60,100,10,15,5\n";
    let first = diagnostics("ETD,CBM\nV1,5\n", rates, "");
    let plain = first.iter().find(|it| it["code"] == "unused_charge").unwrap();
    assert_eq!(plain["fixes"][0]["settings"], json!({ "surcharges": ["BAF"] }));
    let (_, folder) = plan("ETD,CBM\nV1,5\n", rates, "");
    let mut command = folder.command("plan --shipments s.csv --rates r.csv --json --surcharges");
    let result = Run::from(command.arg("BAF,PSS (Jul-Sep),DG Surcharge").output().unwrap()).json();
    assert_eq!(codes(result["diagnostics"].as_array().unwrap(), "warning"), ["conditional"; 2]);
}

#[test]
fn an_allocation_in_teu_keeps_its_unit() {
    let rates = "Type,Contract,Spot,Allocation(TEU)\n40HC,1900,3000,4\n";
    let flags = "--rates-column max_contract=Allocation(TEU) --json";
    assert_eq!(
        plan("ETD,CBM each,Qty\nV1,70,4\n", rates, flags).0.json()["plan"],
        json!({ "40HC": 2 })
    );
}

#[test]
fn weeks_that_a_filter_empties_are_a_doubt_with_its_fix() {
    let season = |week| if week % 4 == 0 { "Peak" } else { "Low" };
    let row = |week: i32| {
        format!(
            "{},{},9\n",
            jiff::civil::date(2025, 1, 13) + jiff::Span::new().weeks(week),
            season(week)
        )
    };
    let shipments = "ETD,Season,CBM\n".to_owned() + &(0..9).map(row).collect::<String>();
    let flags = "--where Season=Peak --group-by week";
    let doubt = &diagnostics(&shipments, RATES, flags)[0];
    assert_eq!(
        (&doubt["code"], &doubt["fixes"][0]["settings"]),
        (&json!("empty_periods"), &json!({ "filtered_periods": "skip" }))
    );
    let settled =
        plan(&shipments, RATES, &format!("{flags} --filtered-periods skip --json")).0.json();
    assert_eq!((&settled["plan"], &settled["warnings"]), (&json!({ "box": 1 }), &json!([])));
}

#[test]
fn an_undated_packing_list_is_one_departure_below_its_form() {
    let list = "PACKING LIST\nShipper,Lotus Ltd,Invoice date,2025-01-13\nTotal volume,12,Gross weight,900\n\nWaybill,Item,CBM\nW1,Chairs,6\nW2,Desks,6\n";
    let result = plan(list, RATES, "--json").0.json();
    assert_eq!(
        (&result["history"]["shipments"]["header_row"], &result["objective"]),
        (&json!(5), &json!(120.0))
    );
    assert!(result["warnings"].to_string().contains("all of it is taken as one departure"));
}

#[test]
fn an_error_ends_with_a_command_that_has_been_tried() {
    let sea_rates = "Type,Contract,Spot\n20GP,1000,1500\n";
    for (shipments, suggested) in [
        (
            "ETD,Status,CBM\nV1,Shipped,25\nV1,Cancelled,\nV2,Cancelled,\n",
            "--where 'Status!=Cancelled'",
        ),
        ("ETD,Volume\nV1,520\nV1,410\nV2,880\n", "--volume-unit ft3"),
    ] {
        let (run, folder) = plan(shipments, sea_rates, "--json");
        assert!(
            run.err.trim_end().ends_with(suggested) && run.err.lines().count() < 12,
            "{}",
            run.err
        );
        assert_eq!(pasted(&run, &folder).json()["objective"], 1000.0);
    }
    let nothing_helps = plan("ETD,Item\nV1,Chairs\n", RATES, "").0.ends(2);
    assert!(!nothing_helps.err.contains("--shipments s.csv"), "{}", nothing_helps.err);
}

#[test]
fn settings_that_are_likely_slips_are_doubts() {
    let shipments = "ETD,Buyer,CBM\nV1,Ash,9\nV2,Ash,9\nV2,Oak,9\n";
    let rates = "Type,CBM,Contract\nbox,10,60\n";
    assert_eq!(
        codes(&diagnostics(shipments, rates, "--spot-markup 0.5"), "warning"),
        ["unlikely_price"]
    );
    assert!(codes(&diagnostics(shipments, rates, "--spot-markup 0.5%"), "warning").is_empty());
    assert_eq!(
        codes(&diagnostics(shipments, RATES, "--where Buyer!=Oka"), "warning"),
        ["filter_finds_nothing"]
    );
}

#[test]
fn a_limit_is_put_in_a_planners_words() {
    let types: String = (0..2_000).map(|number| format!("box{number},10,60,100\n")).collect();
    let run = plan("ETD,CBM\nV1,5\n", format!("{RATES}{types}"), "").0.ends(2);
    assert!(!run.says(&["r.csv: 2001 container types are past the limit"]).err.contains("bin"));
}

#[test]
fn the_manual_lists_every_code() {
    let (source, manual) = (
        include_str!("../../src/planner/diagnostics/code.rs"),
        include_str!("../../docs/diagnostics.md").replace('_', ""),
    );
    let variants: Vec<&str> =
        source.lines().filter_map(|line| line.strip_prefix("    ")?.strip_suffix(',')).collect();
    assert!(variants.contains(&"BadCell"));
    for variant in variants {
        assert!(manual.contains(&format!("`{}`", variant.to_lowercase())), "{variant}");
    }
}
