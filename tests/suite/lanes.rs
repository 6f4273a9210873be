//! What `plan` answers and writes for several lanes, and where it shows its doubts.

use serde_json::json;

use crate::planner::plan;
use crate::run::{Folder, Run};

const SHIPMENTS: &str = "POL,POD,ETD,Status,CBM,Weight (kg)
Kobe,Oakland,2025-01-06,Shipped,30,4000
Kobe,Oakland,2025-01-06,Shipped,4,500
Kobe,Oakland,2025-01-13,Void,30,4000
Kobe,Sydney,2025-01-07,Shipped,30,4000
Kobe,<b>Suva,2025-01-07,Shipped,30,4000
";
const RATES: &str = "POL,POD,Type,Contract,Spot
Kobe,Oakland,20GP,1000,1500
Kobe,Oakland,LCL,,100
Kobe,Sydney,20GP,700,900
";

#[test]
fn the_document_has_each_lane_and_their_sums() {
    let (run, folder) = plan(SHIPMENTS, RATES, "--json --save-instance i.toml");
    let answer = run.json();
    // Oakland's 4 m³ go loose for 400, on one departure of two.
    for (key, expected) in [
        ("format", json!(1)),
        ("status", json!("optimal")),
        ("objective", json!(1900.0)),
        ("first_stage_cost", json!(1700.0)),
        ("expected_recourse", json!(200.0)),
        ("plan", json!({ "20GP": 2 })),
        ("lanes_without_rates", json!([{ "lane": "Kobe → <b>Suva", "rows": 1 }])),
    ] {
        assert_eq!(answer[key], expected, "{key}");
    }
    for (number, (name, cost)) in (1..).zip([("Kobe → Oakland", 1200.0), ("Kobe → Sydney", 700.0)])
    {
        let lane = &answer["lanes"][number - 1];
        assert_eq!((&lane["lane"], &lane["objective"]), (&json!(name), &json!(cost)));
        folder.write("result.json", lane.to_string());
        folder.run(&format!("verify i-{number}.toml result.json")).ends(0);
    }
}

#[test]
fn doubts_stand_on_top_wherever_the_answer_goes() {
    let (run, folder) = plan(SHIPMENTS, RATES, "--report p.html --loads l.csv");
    let run = run.ends(0).says(&[
        "Book 2 × 20GP per departure, over 2 lanes",
        "Kobe → <b>Suva no rates",
        "Total 2 × 20GP 1,900",
    ]);
    let (page, loads) = (folder.read("p.html"), folder.table("l.csv"));
    for (text, later) in [(&run.out, "THE LANES"), (&page, "<h2>The lanes")] {
        assert!(text.find("Void").unwrap() < text.find(later).unwrap());
    }
    assert!(!page.contains("<b>Suva"));
    assert!(
        loads[0]["warnings"].contains("Status!=Void") && loads[0]["warnings"].contains("no rates")
    );
    let loose = loads.iter().find(|load| load["stage"] == "loose").unwrap();
    assert_eq!(
        [&loose["weight_kg"], &loose["lane"], &loose["source_row"]],
        ["500", "Kobe → Oakland", "3"]
    );
    assert_eq!(loads.len(), 5);
    assert_eq!([&loads[4]["stage"], &loads[4]["lane"]], ["not loaded", "Kobe → <b>Suva"]);
}

#[test]
fn every_row_is_in_a_lane_or_left_out_for_a_reason() {
    let more =
        "Kobe,Sydney,2024-12-31,Shipped,1,1\nKobe,Sydney,2025-01-07,Shipped,?,1\nTotal,,,,125,\n";
    let flags = "--where Status!=void --from 2025-01-01 --skip-bad-rows --json";
    let answer = plan(format!("{SHIPMENTS}{more}"), RATES, flags).0.json();
    let reasons = [
        "it is a total, a note or a repeated header",
        "Status is void",
        "the departure is before 2025-01-01",
        "it cannot be read",
        "their lane has no rates",
    ];
    assert_eq!(
        answer["lanes"][0]["history"]["left_out"],
        json!(reasons.map(|reason| json!({ "reason": reason, "rows": 1 })))
    );
    assert_eq!(
        [0, 1].map(|lane| answer["lanes"][lane]["history"]["shipments"]["rows"].clone()),
        [2, 1]
    );
    assert_eq!(answer["skipped_rows"], json!(["row 8, column \"CBM\": \"?\" is not a number"]));
}

#[test]
fn a_lane_that_cannot_be_carried_leaves_no_total() {
    let rates = "POD,Type,Contract,Spot,Max contract\nOakland,20GP,1000,,1\nSydney,20GP,700,900,\n";
    plan(SHIPMENTS, rates, "").0.ends(3).says(&[
        "1 of 2 lanes could not be booked",
        "Oakland cannot be carried",
        "Sydney 1 × 20GP",
    ]);
    let answer: serde_json::Value =
        serde_json::from_str(&plan(SHIPMENTS, rates, "--json").0.out).unwrap();
    assert_eq!((&answer["status"], &answer["objective"]), (&json!("infeasible"), &json!(null)));
}

#[test]
fn a_price_or_a_booking_holds_on_the_lane_that_it_names_or_else_on_all() {
    let folder = plan(SHIPMENTS, RATES, "").1;
    let run = |flags: &[&str]| -> Run {
        let mut command = folder.command("plan --shipments s.csv --rates r.csv");
        command.args(flags).output().unwrap().into()
    };
    for (flags, costs) in [
        (["--contract-price", "20gp=600"], [800.0, 600.0]),
        (["--contract-price", "Kobe → Sydney: 20GP=800"], [1200.0, 800.0]),
        (["--spot-price", "Kobe → Sydney: 20GP=650"], [1200.0, 650.0]),
        (["--book", "Kobe → Sydney: 20GP=3"], [1200.0, 2100.0]),
        (["--book", "Kobe → Sydney: 20GP=0,Kobe → Oakland: 20GP=2"], [2000.0, 900.0]),
    ] {
        let lanes = &run(&[flags[0], flags[1], "--json"]).json()["lanes"];
        assert_eq!(
            [0, 1].map(|lane| lanes[lane]["objective"].as_f64().unwrap()),
            costs,
            "{flags:?}"
        );
    }
    let given = run(&["--book", "Kobe → Sydney: 20GP=3"]).ends(0);
    assert!(!given.out.contains("no other booking costs less"), "{}", given.out);
    given.says(&[
        "For Kobe → Sydney, this is the booking that was asked for",
        "3 × 20GP (as asked)",
    ]);
    run(&["--book", "Kobe: 20GP=3"]).ends(2).says(&["\"Kobe: 20GP\" names none of the 2"]);
}

#[test]
fn a_heading_with_a_comma_can_stand_in_a_list() {
    let shipments = "departure,volume,\"Site,Hall\"\nA,4,North\nA,4,South\n";
    let rates = "type,volume,contract_price,spot_price,\"BAF,EBS\",THC\nbox,10,60,100,5,2\n";
    let flags = "--lane-by Site,Hall --surcharges BAF,EBS,THC --json";
    assert_eq!(plan(shipments, rates, flags).0.json()["objective"], json!(134.0));
}

#[test]
fn a_given_price_keeps_the_no_show_share_and_settles_a_missing_price() {
    let rates = "type,volume,contract_price,no_show_fee\nbox,10,60,50%\n";
    let flags = "--contract-price box=80 --spot-price box=500 --json";
    let answer = plan("departure,volume\nA,9\nA,9\nB,9\n", rates, flags).0.json();
    // Two are booked for 40 each, and on average one and a half are used, for 40 more.
    assert_eq!((&answer["first_stage_cost"], &answer["objective"]), (&json!(80.0), &json!(140.0)));
    assert_eq!(answer["warnings"], json!([]));
}

#[test]
fn flags_that_cannot_apply_are_refused() {
    for (flags, message) in [
        ("--current 20GP=1", "is for one lane"),
        ("--book none", "is for one lane"),
        ("--spot-price 40HC=1", "--spot-price: there is no container \"40HC\""),
        ("--contract-price 20GP=5%", "not a percentage"),
        ("--lane-by none", "have different rates"),
        ("--lane-by Depot", "there is no column \"Depot\""),
        ("--where Status=Lost", "no row is left"),
        ("--surcharges BAF", "no column or row \"BAF\""),
        ("--ignore Colour", "there is no column \"Colour\""),
        ("--to 03/04/2025", "expected a date"),
    ] {
        plan(SHIPMENTS, RATES, flags).0.ends(2).says(&[message]);
    }
    plan(SHIPMENTS, RATES.replace("700,900", ","), "--where POD=Sydney")
        .0
        .ends(2)
        .says(&["no container has a price for \"Kobe → Sydney\""]);
    plan("ETD,CBM\n1,5\n", RATES, "")
        .0
        .ends(2)
        .says(&["the rates differ by \"POD\"", "--rates-where POD=Oakland"]);
}

#[test]
fn the_guides_example_runs_without_a_doubt() {
    let guide = include_str!("../../docs/planners.md").replace("\\\n", "").replace('\'', "");
    let command = guide.lines().find_map(|line| line.strip_prefix("stochpack plan")).unwrap();
    let folder = Folder::with(&[]);
    folder.copy_in("instances", "instances");
    let answer = folder.run(&format!("plan {command} --json")).json();
    assert_eq!((&answer["status"], &answer["warnings"]), (&json!("optimal"), &json!([])));
    assert_eq!(answer["lanes"].as_array().unwrap().len(), 3);
    assert!(answer["lanes"][0]["recourse_by_kind"]["loose_cargo"].as_f64().unwrap() > 0.0);
}

/// On the steady lane, booking for the average is the recommendation itself.
#[test]
fn how_sure_judges_the_saving_that_is_shown() {
    let mut shipments = "POD,ETD,Qty,CBM each\n".to_owned();
    for week in 0..72 {
        let day = jiff::civil::date(2024, 1, 1) + jiff::Span::new().weeks(week);
        let uneven = [4, 4, 16][week as usize % 3];
        shipments += &format!("Steady,{day},2,10\nUneven,{day},{uneven},10\n");
    }
    let rates = "Type,CBM,Contract,Spot,Max contract\nbox,10,60,100,9\n";
    plan(shipments, rates, "--sensitivity").0.ends(0).says(&[
        // Eight boxes and 8/3 on spot cost 746.67; four and 12/3 cost 640.
        "Saving a year 5,546.67 against booking for the average on every lane",
        "How sure It held on the 1 lane with a saving",
        "Uneven 4 × box 60.00 100.00 100.00 (+66.7%)",
    ]);
}

#[test]
fn a_row_without_rates_is_one_line_of_the_loads_whatever_its_count() {
    let shipments =
        "ETD,POL,POD,Cartons,CBM per carton\nV1,Kobe,Oslo,2,1\nV1,Kobe,Lima,900000000,0.5\n";
    let rates = "POL,POD,Type,CBM,Contract,Spot\nKobe,Oslo,box,10,60,100\n";
    let loads = plan(shipments, rates, "--loads l.csv").1.table("l.csv");
    assert_eq!((loads.len(), &loads[2]["volume"][..]), (3, "450000000"));
}
