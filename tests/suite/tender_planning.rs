//! `plan` for a year: how often each booking counts, what the answer says, and what is refused.

use calamine::{DataType, Reader, Xlsx, open_workbook};
use jiff::ToSpan;
use jiff::civil::{Date, date};
use serde_json::Value;

use crate::run::Folder;
use crate::support::habits::{THREE_WEEKS, TWO_CARRIERS};

const PLAN: &str = "plan --shipments s.csv --rates r.csv";
const MONDAY: Date = date(2025, 1, 6);
const TIERS: &str =
    "Carrier,MQC (TEU),Discount,Fee\nAlder,50,0%,0\nBirch,50,0%,0\nBirch,200,5%,100\n";

/// A row for each of so many departures from `port`, with so many days between them.
fn sailings(port: &str, first: Date, count: usize, days: i32) -> String {
    first.series(days.days()).take(count).map(|day| format!("{day},{port},60\n")).collect()
}

fn folder(rows: &str) -> Folder {
    Folder::with(&[
        ("s.csv", &format!("ETD,POL,CBM\n{rows}")),
        ("r.csv", TWO_CARRIERS),
        ("k.csv", TIERS),
    ])
}

/// Of each part, and the warnings.
fn departures(rows: &str, flags: &str) -> (Vec<f64>, String) {
    let folder = folder(rows);
    let answer = folder
        .run(&format!("{PLAN} --max-carriers 2 {flags} --save-instance t.json --json"))
        .json();
    let tender: Value = folder.read("t.json").parse().unwrap();
    let parts = tender["parts"].as_array().unwrap().iter();
    (
        parts.map(|part| part["departures"].as_f64().unwrap()).collect(),
        answer["warnings"].to_string(),
    )
}

#[test]
fn a_year_has_the_same_departures_from_a_history_of_any_length() {
    for weeks in [4, 26, 52, 53, 78, 104, 156] {
        for flags in ["", "--group-by week"] {
            assert_eq!(
                departures(&sailings("Ningbo", MONDAY, weeks, 7), flags).0,
                [52.0],
                "{weeks} {flags}"
            );
        }
    }
    assert_eq!(departures(&sailings("Ningbo", MONDAY, 26, 14), "").0, [26.0]);
    for count in [6, 12, 18] {
        let months: String =
            MONDAY.series(1.month()).take(count).map(|it| format!("{it},Ningbo,60\n")).collect();
        assert_eq!(departures(&months, "--group-by month").0, [12.0], "{count}");
    }
}

#[test]
fn each_season_counts_once_a_year() {
    let (peak, winter) = ("--season Peak=08-01..10-31", "--season Winter=12-15..01-31");
    assert_eq!(departures(&sailings("Ningbo", MONDAY, 52, 7), peak).0, [13.0, 39.0]);
    assert_eq!(departures(&sailings("Ningbo", MONDAY, 104, 7), peak).0, [13.0, 39.0]);
    assert_eq!(
        departures(&sailings("Ningbo", MONDAY, 52, 7), &format!("{peak} {winter}")).0,
        [13.0, 7.0, 32.0]
    );
    // These eighteen months have one peak, and the other days twice over in part.
    let (uneven, _) = departures(&sailings("Ningbo", MONDAY, 78, 7), peak);
    assert!((uneven[0] - 13.0).abs() < 0.1 && (uneven[1] - 39.0).abs() < 0.1, "{uneven:?}");
}

#[test]
fn a_lane_that_starts_late_is_new_unless_it_is_called_seasonal() {
    let rows = sailings("Ningbo", MONDAY, 52, 7) + &sailings("Busan", date(2025, 7, 7), 26, 7);
    for pooling in ["", "--group-by week"] {
        let (new, warnings) = departures(&rows, pooling);
        assert!(
            new == [52.0, 52.0] && warnings.contains("Busan has no cargo before 2025-07-07"),
            "{new:?} {warnings}"
        );
    }
    assert_eq!(departures(&rows, "--seasonal-lanes"), (vec![26.0, 52.0], "[]".to_owned()));
}

#[test]
fn a_clear_season_or_trend_is_a_doubt_with_its_setting() {
    let year = sailings("Ningbo", MONDAY, 52, 7);
    let winter = sailings("Ningbo", MONDAY, 8, 7) + &sailings("Ningbo", date(2025, 12, 1), 5, 7);
    let rising: String = MONDAY
        .series(1.week())
        .zip(20..72)
        .map(|(day, it)| format!("{day},Ningbo,{it}\n"))
        .collect();
    let noisy: String = MONDAY
        .series(1.week())
        .zip(0..52)
        .map(|(day, it)| format!("{day},Ningbo,{}\n", 20 + it * 37 % 50))
        .collect();
    for (rows, fix) in [
        (year + &winter.replace(",60", ",55"), "--season Peak=12-01..02-29"),
        (rising, "--growth 113%"),
    ] {
        assert!(departures(&rows, "").1.contains(fix), "{}", departures(&rows, "").1);
        assert_eq!(departures(&rows, fix).1, "[]");
    }
    assert_eq!(departures(&noisy, "").1, "[]");
}

#[test]
fn a_long_pause_is_a_doubt() {
    let year = sailings("Ningbo", MONDAY, 52, 7);
    for rows in ["2023-03-06,Ningbo,60\n".to_owned(), sailings("Busan", MONDAY, 20, 7)] {
        let warnings = departures(&(rows + &year), "").1;
        assert!(warnings.contains("has no cargo between"), "{warnings}");
    }
}

#[test]
fn a_term_that_can_be_read_in_two_ways_is_refused() {
    for (contracts, cause) in [
        ("Carrier,Discount\nAlder,50\nBirch,0\n", "% sign"),
        ("Carrier,Discount\nAlder,0.5\nBirch,0\n", "% sign"),
        ("Carrier,Shortfall fee per TEU\nAlder,200\nBirch,none\n", "write 0 if"),
        ("Carrier,MQC (TEU),Fee\nAlder,10,500\nAlder,90,\nBirch,10,0\n", "below a figure"),
    ] {
        let folder = folder(&sailings("Ningbo", MONDAY, 4, 7));
        folder.write("k.csv", contracts);
        folder.run(&format!("{PLAN} --contracts k.csv")).ends(2).says(&[cause]);
    }
}

#[test]
fn an_feu_is_two_teu() {
    let cost = |contracts: &str| {
        let folder = folder(&sailings("Ningbo", MONDAY, 4, 7));
        folder.write("k.csv", contracts);
        let answer = folder.run(&format!("{PLAN} --contracts k.csv --json")).json();
        assert_eq!(answer["warnings"], Value::Array(Vec::new()));
        answer["objective"].as_f64().unwrap()
    };
    // Alder's minimum takes a second container each week, which stays unused for 100.
    for contracts in [
        "Carrier,MQC (TEU),Shortfall fee per TEU\nAlder,200,50\nBirch,0,50\n",
        "Carrier,MQC (FEU),Shortfall fee per FFE\nAlder,100,100\nBirch,0,100\n",
    ] {
        assert_eq!(cost(contracts), 52.0 * 2500.0, "{contracts}");
    }
}

#[test]
fn a_comparison_without_time_gives_no_figure() {
    let folder = folder(&sailings("Ningbo", MONDAY, 20, 7));
    let output = folder.run(&format!("{PLAN} --contracts k.csv --time-limit 0 --report r.html"));
    output.ends(0).says(&["Allow more time before you sign", "not worked out", "needs more time"]);
}

#[test]
fn rules_that_leave_no_contract_are_named() {
    let folder = folder(&sailings("Ningbo", MONDAY, 4, 7));
    let output = folder.run(&format!("{PLAN} --max-share 40"));
    output.ends(0).says(&["Sign no contract", "2 carriers with 40% each"]);
}

#[test]
fn growth_repeats_or_drops_pieces() {
    let folder = folder(&sailings("Ningbo", MONDAY, 20, 7));
    let cost = |flags: &str| {
        folder.run(&format!("{PLAN} {flags} --json")).json()["objective"].as_f64().unwrap()
    };
    assert!((cost("--growth 100") - 2.0 * 2400.0).abs() < 1e-6);
    // The share of departures that gain or lose their one piece is right to within one of the twenty.
    let one_departure = 4200.0 / 20.0 + 1e-6;
    assert!((cost("--growth 25") - (2400.0 + 0.25 * 4200.0)).abs() < one_departure);
    assert!((cost("--growth -50%") - 0.5 * 4200.0).abs() < one_departure);
    folder.run(&format!("{PLAN} --growth 0.1")).ends(2).says(&["--growth", "% sign"]);
}

#[test]
fn spot_prices_move_with_an_index_around_their_mean() {
    // A second container is needed in the last of four weeks.
    let folder = folder(&(sailings("Ningbo", MONDAY, 4, 7) + "2025-01-27,Ningbo,55\n"));
    let run = |index: &str| {
        folder.write("i.csv", index);
        folder.run(&format!("{PLAN} --spot-index i.csv --json"))
    };
    let answer = run("Date,Index\n2025-01-25,200\n2025-01-01,100\n").json();
    assert_eq!(
        (&answer["objective"], &answer["warnings"]),
        (&(2400.0 + 0.25 * 4200.0 * 1.6).into(), &Value::Array(Vec::new()))
    );
    run("Date,Index\n2024-01-25,200\n2024-01-01,100\n").ends(0).says(&["no level near 2025-01-06"]);
    run("Date,Index,Trade\n2025-01-01,100,Asia\n").ends(0).says(&["Trade", "is not used"]);
    for (rows, cause) in
        [("2025-01-01,0", "above 0"), ("2025-01-02,5", "a level already"), ("soon,5", "not a date")]
    {
        run(&format!("Date,Index\n2025-01-02,5\n2025-01-09,5\n2025-01-16,5\n{rows}\n"))
            .ends(2)
            .says(&["i.csv", "row 5", cause]);
    }
}

#[test]
fn the_answer_has_the_award_and_what_to_negotiate_with() {
    let folder = folder(THREE_WEEKS.split_once('\n').unwrap().1);
    let command = format!("{PLAN} --contracts k.csv --report r.html --save-instance t.toml");
    folder.run(&command).ends(0).says(&[
        "Sign Birch from 200 TEU No other award costs less",
        "Cost of a year 256,980 on 2 lanes",
        "Saving 3,020 against giving each lane to its cheapest quote",
        "Birch from 200 TEU 208 100% 2 0 256,980",
        "Drop: the minimum of \"Birch from 200 TEU\" -3,640",
        "Alder +3,020 2.5%",
        "Busan 1 × Birch 40HC 52 128,440",
        "Birch from 200 TEU 200 5% as in the rates 100",
    ]);
    assert!(folder.read("r.html").contains("<h1>Sign Birch from 200 TEU</h1>"));
    folder.write("result.json", folder.run(&format!("{command} --json")).ends(0).out);
    folder.run("verify t.toml result.json").ends(0).says(&["256980"]);
    folder.run(&format!("{command} --sign Alder")).ends(0).says(&["Cost of a year 260,000"]);
}

#[test]
fn the_saving_against_todays_booking_is_tested_on_the_last_third() {
    let (busy, quiet) = (sailings("Ningbo", MONDAY, 12, 7), sailings("Ningbo", MONDAY, 8, 7));
    let run = |rows: &str| {
        let folder = folder(rows);
        folder.write("r.csv", "Carrier,Type,CBM,Contract,Spot\nAlder,40HC,76,1000,1800\n");
        folder.run(&format!("{PLAN} --max-carriers 1 --current 40HC=1 --backtest")).ends(0)
    };
    // Two pieces every week: a second booking saves 800 each time.
    run(&(busy.clone() + &busy.replace(",60", ",55"))).says(&[
        "Saving 41,600 against today's booking",
        "held? yes",
        "saves 41,600 a year against today's booking",
    ]);
    // In the last third the second piece stays away, and its booking loses 1,000 each time.
    run(&(busy + &quiet.replace(",60", ",55"))).says(&["held? no", "52,000 a year"]);
    run(&sailings("Ningbo", MONDAY, 4, 7)).says(&["held? not tested"]);
}

#[test]
fn the_proof_of_an_award_is_for_the_saved_tender() {
    let folder = folder(THREE_WEEKS.split_once('\n').unwrap().1);
    let command = format!("{PLAN} --contracts k.csv --proof p.json --save-instance t.json --json");
    folder.write("result.json", folder.run(&command).ends(0).out);
    folder.run("verify t.json result.json --proof p.json").ends(0).says(&["less than 256979.99"]);
}

#[test]
fn a_further_tier_shares_the_allocation_and_the_rollovers_of_the_first() {
    let rates = "Carrier,Type,CBM,Contract,Spot,Allocation (TEU)\nBirch,20GP,33,1500,2500,2\nBirch,40HC,76,2600,4200,2\n";
    let folder = folder(
        &(sailings("Ningbo", MONDAY, 4, 7)
            + &sailings("Ningbo", MONDAY, 4, 7).replace(",60", ",30")),
    );
    folder.write("r.csv", rates);
    folder.write("k.csv", "Carrier,MQC (TEU),Discount\nBirch,10,0%\nBirch,100,10%\n");
    let cost = |flags: &str| {
        folder.run(&format!("{PLAN} --contracts k.csv {flags} --json")).json()["objective"].clone()
    };
    assert_eq!(cost(""), 52.0 * (2340.0 + 2500.0));
    folder.write("c.csv", "Carrier,Rollover rate\nBirch,25%\n");
    assert_eq!(cost("--carriers c.csv"), 52.0 * (2340.0 + 2500.0 + 0.25 * 4200.0));
}

#[test]
fn the_workbook_of_the_example_adds_up() {
    let folder = Folder::with(&[]);
    for name in ["shipments", "rates", "contracts"] {
        folder.copy_in(
            &format!("instances/planner/tender-{name}.csv"),
            &format!("{}.csv", &name[..1]),
        );
    }
    let answer = folder
        .run(&format!("{PLAN} --contracts c.csv --max-carriers 2 --season P=08-01..10-31 --loads l.xlsx --json"))
        .json();
    assert_eq!(
        (&answer["status"], &answer["warnings"]),
        (&Value::from("optimal"), &Value::Array(Vec::new()))
    );
    let mut book: Xlsx<_> = open_workbook(folder.path("l.xlsx")).unwrap();
    assert_eq!(book.sheet_names(), ["Award", "Bookings", "Costs", "Loads"]);
    let mut sum = |sheet: &str, column: usize| -> f64 {
        book.worksheet_range(sheet).unwrap().rows().filter_map(|row| row[column].as_f64()).sum()
    };
    let (objective, costs) =
        (answer["objective"].as_f64().unwrap(), [sum("Award", 6), sum("Costs", 6)]);
    assert!(costs.iter().all(|cost| (cost - objective).abs() < 0.01), "{costs:?}");
    assert!(sum("Award", 2) > 0.0 && sum("Award", 2) == sum("Bookings", 6));
}

#[test]
fn bad_contracts_and_settings_are_refused_with_their_place_and_their_cause() {
    let folder = folder(&sailings("Ningbo", MONDAY, 4, 7));
    for (contracts, flags, phrases) in [
        (
            "Carrier,MQC (TEU),Max TEU per year\nAlder,200,100\n",
            "",
            ["row 2", "minimum above its maximum"],
        ),
        ("Carrier,MQC (TEU)\nAlder,200\nAlder,200\n", "", ["row 3", "tier already"]),
        ("Carrier,MQC (TEU)\nAlder,200\n,300\n", "", ["row 3", "names no carrier"]),
        ("Carrier,MQC (TEU)\nAdler,200\n", "", ["row 2", "\"Alder\""]),
        ("Carrier,MQC (TEU)\nAlder,-5\n", "", ["row 2", "0 or more"]),
        ("Carrier,MQC (TEU)\nAlder,4 TEU/week\n", "", ["row 2", "unit of its heading"]),
        ("Carrier,MQC (TEU),Max containers per year\nAlder,2,100\n", "", ["row 2", "another unit"]),
        ("Carrier,Remarks\nAlder,none\n", "", ["k.csv", "no min_units column"]),
        (
            TIERS,
            "--season A=01-01..03-01 --season B=03-01..04-01",
            ["--season", "overlap, as on 03-01"],
        ),
        (TIERS, "--season A=31-01..03-01", ["--season", "month first"]),
        (TIERS, "--sign Cedar", ["--sign", "no carrier or tier \"Cedar\""]),
        (TIERS, "--min-contracts 3 --max-carriers 2", ["--min-contracts", "most carriers"]),
        (TIERS, "--max-share 0.5", ["--max-share", "percentage"]),
        (TIERS, "--dates labels", ["--dates", "departures that are dates"]),
        (TIERS, "--book 40HC=1", ["given", "does not apply to a tender"]),
        (TIERS, "--current 53FT=1", ["--current", "53FT"]),
        (TIERS, "--frontier", ["analysis", "does not apply to a tender"]),
        (TIERS, "--cvar-level 0.9 --cvar-weight 0.5", ["cvar", "does not apply to a tender"]),
    ] {
        folder.write("k.csv", contracts);
        folder.run(&format!("{PLAN} --contracts k.csv {flags}")).ends(2).says(&phrases);
    }
    folder
        .run(&format!("{PLAN} --min-contracts 3"))
        .ends(3)
        .says(&["None can meet at least 3 carriers in all"]);
}
