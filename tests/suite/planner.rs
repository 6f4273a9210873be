//! What `plan` answers and writes.

use serde_json::{Value, json};

use crate::run::{Folder, Run};

pub const RATES: &str = "type,volume,contract_price,spot_price\nbox,10,60,100\n";

pub fn plan(shipments: impl AsRef<[u8]>, rates: impl AsRef<[u8]>, flags: &str) -> (Run, Folder) {
    let folder = Folder::with(&[]);
    folder.write("s.csv", shipments);
    folder.write("r.csv", rates);
    (folder.run(&format!("plan --shipments s.csv --rates r.csv {flags}")), folder)
}

fn answer(shipments: &str, rates: &str, flags: &str) -> Value {
    plan(shipments, rates, &format!("{flags} --json")).0.json()
}

#[test]
fn a_case_worked_by_hand() {
    let shipments = "departure,volume,quantity\nV1,9,1\nV2,9,\nV3,9,7\nV4,9,3\n";
    plan(shipments, RATES, "--current box=2").0.ends(0).says(&[
        "Book 1 × box per departure",
        "260.00 expected: 60.00 contract + 200.00 spot",
        "50% of the time, in 2 of 4 departures",
        "90% full",
        "660.00 for V3, with a volume of 63",
        "Present contract 2 × box 270.00 10.00 (3.7%)",
        "Book for the average 3 × box 280.00",
        "Book for the peak 7 × box 420.00",
        "Buy all on spot nothing 300.00",
        "box 1 +40.00 +10.00",
        "too short to tell",
        "come from the history given",
        "Only volume is modelled",
        "12 pieces with a total volume of 108",
    ]);
    assert_eq!(answer(shipments, RATES, "--book BOX=2")["objective"], 270.0);
}

#[test]
fn empty_cells_mean_not_offered_and_unlimited() {
    let rates = "type,volume,contract_price,spot_price,max_contract,max_spot\na,10,60,,1,\nb,10,,100,,1\nc,10,200,n/a,,\n";
    let answer = answer("departure,volume,qty\n1,9,4\n", rates, "");
    assert_eq!(
        (&answer["plan"], &answer["objective"]),
        (&json!({ "a": 1, "b": 0, "c": 2 }), &json!(560.0))
    );
}

#[test]
fn periods_without_cargo_are_scenarios() {
    let shipments =
        "departure,volume\n2024-12-29,5\n2024-12-30,5\n2025-01-05,5\n2025-01-20,5\n2025-03-01,5\n";
    let weeks = answer(shipments, RATES, "--group-by week");
    assert_eq!(
        weeks["history"]["departures"].as_array().unwrap()[..3],
        ["2024-W52", "2025-W01", "2025-W02"]
    );
    assert_eq!(
        (&weeks["history"]["empty_periods"], &weeks["objective"]),
        (&json!(6), &json!(40.0))
    );
    plan(shipments, RATES, "--group-by month")
        .0
        .ends(0)
        .says(&["4 months, from 2024-12 to 2025-03", "this history has 1"]);
}

#[test]
fn usable_volume_and_oversize_consignments() {
    let shipments = "id,departure,volume\nPO-1,1,8.5\nPO-2,1,20\n";
    plan(shipments, RATES, "--usable 85").0.ends(2).says(&[
        "row 3",
        "\"20\" (PO-2) is larger than every container",
        "at 20 against 8.5",
        "--split-oversize",
    ]);
    let (run, folder) =
        plan(shipments, RATES, "--usable 85% --split-oversize --save-instance i.toml --json");
    assert!(folder.read("i.toml").contains("items = [8.5, 8.5, 3]\ncopies = [1, 2, 1]"));
    folder.write("result.json", &run.out);
    folder.run("verify i.toml result.json").ends(0);
    assert_eq!(folder.run("solve i.toml --json").json()["objective"], run.json()["objective"]);
}

#[test]
fn the_loads_list_every_piece_once_and_as_text() {
    let shipments =
        "id,departure,volume,quantity\n=1+1,@x,4,3\n007,@x,6,1\n\u{1b}[2J,\u{1b}[31m,9.5,2\n";
    let (run, folder) = plan(shipments, RATES.replace("box", "\u{1b}]0;box"), "--loads l.csv");
    assert!(!run.ends(0).says(&["\\u{1b}]0;box"]).out.contains('\u{1b}'));
    let loads = folder.table("l.csv");
    let mut ids: Vec<&str> = loads
        .iter()
        .filter(|load| load["departure"] == "'@x")
        .map(|load| &load["id"][..])
        .collect();
    ids.sort_unstable();
    assert_eq!((loads.len(), ids), (6, vec!["'=1+1", "'=1+1", "'=1+1", "007"]));
    for load in &loads {
        let together = loads
            .iter()
            .filter(|other| ["departure", "container"].iter().all(|&key| other[key] == load[key]));
        assert!(together.map(|other| other["volume"].parse::<f64>().unwrap()).sum::<f64>() <= 10.0);
    }
}

#[test]
fn no_output_replaces_an_input_or_another_output() {
    let shipments = "departure,volume\n1,5\n";
    for flags in ["--loads ./s.csv", "--report new/../r.csv", "--report x --save-instance x"] {
        let (run, folder) = plan(shipments, RATES, flags);
        run.ends(2);
        assert_eq!([folder.read("s.csv"), folder.read("r.csv")], [shipments, RATES]);
    }
}

#[test]
fn cargo_that_cannot_be_carried_is_named() {
    let rates = "type,volume,contract_price,spot_price,max_contract\nbox,10,60,,1\n";
    let (run, folder) = plan("departure,volume\nV1,5\nV2,6\nV2,6\n", rates, "--report p.html");
    run.ends(3).says(&["The cargo of V2 does not fit", "its volume is 12"]);
    assert!(folder.read("p.html").contains("No booking can carry the cargo"));
}

/// From pairs of a sheet's name and its cells as CSV.
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = rust_xlsxwriter::Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        let rows = csv::ReaderBuilder::new()
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        for (row, cells) in (0..).zip(rows.into_records()) {
            sheet.write_row(row, 0, &cells.unwrap()).unwrap();
        }
    }
    book.save_to_buffer().unwrap()
}
