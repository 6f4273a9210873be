//! `plan` with cargo that may wait, and `load`.

use std::collections::BTreeSet;

use rand::RngExt;
use serde_json::{Value, json};

use crate::run::Folder;
use crate::support::random::rng;
use crate::support::seeds;

const RATES: &str = "Type,Volume (m3),Payload (kg),Contract,Spot\n20GP,33,21700,1400,2200\n40HC,76,26300,2600,4200\n";
const PLAN: &str = "plan --shipments s.csv --rates r.csv";
const LOAD: &str = "load --shipments s.csv --rates r.csv";

fn folder(shipments: &str) -> Folder {
    Folder::with(&[("s.csv", shipments), ("r.csv", RATES)])
}

/// So many days after Monday, 6 January 2025.
fn day(days: u64) -> String {
    let (mut month, mut day) = (0, 6 + days);
    for length in [31, 28, 31, 30, 31] {
        if day <= length {
            break;
        }
        (month, day) = (month + 1, day - length);
    }
    format!("2025-{:02}-{day:02}", month + 1)
}

/// 100 m³ and 40 m³ in turn, in rows that may wait so many days.
fn uneven_weeks(days: u64) -> String {
    let rows = (0..12).flat_map(|week| {
        let row = format!("{},10,{}\n", day(7 * week), day(7 * week + days));
        std::iter::repeat_n(row, [10, 4][week as usize % 2])
    });
    format!("ETD,CBM,Ship by\n{}", rows.collect::<String>())
}

#[test]
fn plan_says_what_waiting_saves() {
    let folder = folder(&uneven_weeks(9));
    for flags in [["--may-wait", "1"], ["--latest", "Ship by"]] {
        let output = folder.command(&format!("{PLAN} --json --loads l.csv")).args(flags).output();
        let result = crate::run::Run::from(output.unwrap()).ends(0).json();
        let waiting = &result["analysis"]["waiting"];
        assert_eq!((&result["objective"], &result["status"]), (&json!(2600.0), &json!("optimal")));
        assert_eq!(waiting["without_waiting"]["expected_cost"], 3700.0);
        assert_eq!(result["analysis"]["backtest"]["chosen"]["expected_cost"], 2600.0);
        let waited =
            folder.table("l.csv").into_iter().filter(|it| it["departure"] != it["ready_for"]);
        assert_eq!(waited.count(), 18);
    }
    let priced = folder.run(&format!("{PLAN} --may-wait 1 --wait-cost 2")).ends(0);
    priced.says(&[
        "2,600 contract + 0 spot + 30 waiting",
        "21.4% for 1 departure",
        "Waiting saves 1,070",
    ]);
}

#[test]
fn a_deadline_is_warned_of_only_if_it_lets_cargo_wait() {
    let doubt = &folder(&uneven_weeks(9)).run(&format!("{PLAN} --json")).json()["diagnostics"][0];
    assert_eq!((&doubt["code"], &doubt["stake"]), (&json!("may_wait"), &json!(1100.0)));
    assert_eq!(doubt["fixes"][0]["settings"], json!({ "latest": "Ship by" }));
    assert_eq!(
        folder(&uneven_weeks(6)).run(&format!("{PLAN} --json")).json()["warnings"],
        json!([])
    );
}

#[test]
fn bad_windows_in_a_history_are_named_with_their_place() {
    let header = "ETD,CBM,Until\n2025-01-13,10,2025-01-20\n";
    for (row, flags, fault) in [
        (
            "2025-01-20,10,2025-01-14",
            "--latest Until",
            "is before the cargo is ready, on 2025-01-20",
        ),
        ("2025-01-20,10,soon", "--latest Until", "is not a date"),
        ("2025-01-20,10,02/03/2025", "--latest Until", "day first or month first"),
    ] {
        folder(&format!("{header}{row}\n"))
            .run(&format!("{PLAN} {flags}"))
            .ends(2)
            .says(&["row 3", fault]);
    }
    folder(header).run(&format!("{PLAN} --may-wait -1")).ends(2).says(&["--may-wait"]);
    folder(header)
        .run(&format!("{PLAN} --may-wait 1 --wait-cost -1"))
        .ends(2)
        .says(&["--wait-cost"]);
    folder(header)
        .run(&format!("{PLAN} --latest Deadline"))
        .ends(2)
        .says(&["--latest", "Deadline"]);
    folder(header).run(&format!("{PLAN} --may-wait 1 --proof p.json")).ends(2).says(&["no proof"]);
}

#[test]
fn a_tender_is_priced_by_replay() {
    let folder = folder(&uneven_weeks(0));
    let flags = "--season Winter=01-01..02-16 --may-wait 1 --save-instance t.json";
    let result = folder.run(&format!("{PLAN} {flags} --json")).ends(0).json();
    assert_eq!(result["parts"][0]["plan"], json!({ "20GP": 0, "40HC": 1 }));
    folder.write("result.json", result.to_string());
    folder.run("verify t.json result.json").ends(0);
    assert_eq!(folder.run("replay t.json --json").ends(0).json()["objective"], result["objective"]);
    folder.run("solve t.json").ends(2).says(&["parts[0].scenarios[0].may_wait"]);
    folder.run(&format!("{PLAN} {flags}")).ends(0).says(&["Waiting saves", "per year"]);
}

#[test]
fn a_packing_list_without_a_booking_gets_the_cheapest_containers() {
    let folder = folder("Order,CBM\nA,40\nB,36\nC,30\n");
    let result = folder.run(&format!("{LOAD} --json")).ends(0).json();
    assert_eq!((&result["status"], &result["objective"]), (&json!("optimal"), &json!(6400.0)));
    assert_eq!(
        (&result["lanes"][0]["buy"], &result["warnings"]),
        (&json!({ "20GP": 1, "40HC": 1 }), &json!([]))
    );
    folder.write("r.csv", "Type,Volume (m3),Contract\n20GP,33,1400\n40HC,76,2600\n");
    assert_eq!(folder.run(&format!("{LOAD} --json")).ends(0).json()["objective"], 4000.0);
    folder.run(&format!("{LOAD} --book 40HC=1")).ends(3).says(&["does not fit", "NOT LOADED"]);
}

#[test]
fn load_says_what_to_cancel_and_to_send_loose() {
    let folder = folder("Order,CBM\nA,40\nB,36\nC,2\n");
    let cancelling = folder.run(&format!("{LOAD} --book 40HC=3 --json")).ends(0).json();
    assert_eq!(cancelling["lanes"][0]["cancel"], json!({ "40HC": 1 }));
    let loose = folder.run(&format!("{LOAD} --book 40HC=1 --loose-rate 90 --json")).ends(0).json();
    assert_eq!(
        (&loose["lanes"][0]["loose"][0]["id"], &loose["objective"]),
        (&json!("C"), &json!(2780.0))
    );
}

#[test]
fn overdue_cargo_goes_first_with_a_warning() {
    let orders = "Order,CBM,Deadline\nA,30,2025-03-24\nB,20,2025-03-01\nC,10,2025-03-12\n";
    let (folder, flags) = (folder(orders), "--book 20GP=1 --departure 2025-03-03");
    let result = folder.run(&format!("{LOAD} {flags} --latest Deadline --json")).ends(0).json();
    let (doubt, left) = (&result["diagnostics"][0], &result["lanes"][0]["left_behind"]);
    assert_eq!((&doubt["code"], &doubt["row"]), (&json!("overdue"), &json!(3)));
    assert_eq!(
        (&left[0]["id"], &left[0]["until"], &left[1]),
        (&json!("A"), &json!("2025-03-24"), &Value::Null)
    );
    // Such a column does not say when the cargo is ready.
    folder.write("s.csv", orders.replace("Deadline", "Latest ship date"));
    folder
        .run(&format!("{LOAD} {flags}"))
        .ends(0)
        .says(&["Load 2 × 20GP", "--latest 'Latest ship date'"]);
}

#[test]
fn a_row_that_is_left_in_part_comes_back_in_part() {
    let folder = folder("Order,Pieces,Volume per piece (m3)\nA,10,5\n");
    let flags = "--rates r.csv --book 20GP=1 --may-wait 1";
    for name in ["left.csv", "left.xlsx"] {
        folder.run(&format!("load --shipments s.csv {flags} --left-behind {name}")).ends(0);
        let next = folder.run(&format!("load --shipments {name} {flags} --json")).ends(0).json();
        let item = &next["lanes"][0]["containers"][0]["items"][0];
        assert_eq!(
            (&item["pieces"], &item["volume"], &item["may_wait"]),
            (&json!("7-10 of 10"), &json!(20.0), &json!(0))
        );
    }
    let other_reading = folder.run(&format!("load --shipments left.csv {flags} --volume-unit ft3"));
    other_reading.ends(2).says(&["row 2", "read it with the settings of the run that left it"]);
}

#[test]
fn orders_that_are_not_ready_stay_behind() {
    let folder = folder("Order,ETD,CBM\nA,2025-03-03,10\nB,2025-03-10,12\n");
    folder
        .run(LOAD)
        .ends(0)
        .says(&["dated from 2025-03-03 to 2025-03-10", "--departure 2025-03-03"]);
    folder
        .run(&format!("{LOAD} --departure 2025-03-03 --left-behind left.csv"))
        .ends(0)
        .says(&["Not loaded"]);
    assert_eq!(Vec::from_iter(folder.table("left.csv").iter().map(|it| &it["Order"])), ["B"]);
}

#[test]
fn a_row_that_is_in_both_files_is_warned_of() {
    let folder = folder("Order,CBM\nA,30\nB,8\n");
    folder.run(&format!("{LOAD} --book 20GP=1 --may-wait 1 --left-behind left.csv")).ends(0);
    folder.write("s.csv", "Order,CBM\nC,12\nB,8\n");
    let twice = folder.run(&format!("{LOAD} --shipments left.csv --json")).ends(0).json();
    assert_eq!(
        (&twice["diagnostics"][0]["code"], &twice["diagnostics"][0]["row"]),
        (&json!("repeated_rows"), &json!(3))
    );
    folder.write("s.csv", "Order,CBM\n");
    let alone = folder.run(&format!("{LOAD} --shipments left.csv --json")).ends(0).json();
    assert_eq!((&alone["objective"], &alone["warnings"]), (&json!(2200.0), &json!([])));
}

#[test]
fn what_was_left_behind_is_never_read_in_another_way() {
    let folder = folder("Order;CBM;Weight (kg)\nA;30,5;900\nB;8;1.250\n");
    for name in ["left.csv", "left.xlsx"] {
        folder.run(&format!("{LOAD} --book 20GP=1 --may-wait 1 --left-behind {name}")).ends(0);
        let next = format!("load --shipments {name} --rates r.csv --json");
        folder.run(&format!("{next} --decimal point")).ends(2).says(&["weight of 1.25"]);
        let right = folder.run(&format!("{next} --decimal comma")).ends(0).json();
        assert_eq!(right["lanes"][0]["containers"][0]["weight"], 1250.0);
    }
}

#[test]
fn what_was_left_behind_is_read_again_with_any_separator() {
    let orders = "Order;Latest;CBM;Weight (kg)\nA;2025-03-17;30,5;900\nB;2025-03-31;8,5;300\nC;2025-03-24;9,5;400\n";
    for separator in [";", "\t", "|"] {
        let (folder, flags) =
            (folder(&orders.replace(';', separator)), "--latest Latest --book 20GP=1");
        folder
            .run(&format!("{LOAD} {flags} --departure 2025-03-17 --left-behind left.csv"))
            .ends(0);
        // A spreadsheet program saves it without the quotes.
        folder.write("saved.csv", folder.read("left.csv").replace('"', ""));
        for name in ["left.csv", "saved.csv"] {
            let next = folder.run(&format!("load --shipments {name} --rates r.csv {flags} --json"));
            assert_eq!(next.ends(0).json()["lanes"][0]["containers"][0]["volume"], 18.0);
        }
    }
}

#[test]
fn a_week_that_is_skipped_does_not_lengthen_a_wait() {
    let folder = folder("Order,ETD,CBM\nA,2025-03-03,30\nB,2025-03-03,8\n");
    let flags = "--book 20GP=1 --may-wait 2";
    folder
        .run(&format!("{LOAD} {flags} --left-behind left.csv"))
        .ends(0)
        .says(&["until 2025-03-17"]);
    folder.write("s.csv", "Order,ETD,CBM\nC,2025-03-17,31\n");
    let later = folder.run(&format!("{LOAD} --shipments left.csv {flags} --json")).ends(0).json();
    assert_eq!(later["lanes"][0]["containers"][0]["items"][0]["id"], "B");
}

#[test]
fn no_open_order_is_lost_or_late_in_silence() {
    let folder = folder(
        "Order,POL,POD,ETD,CBM,Until\nA,Ningbo,Gdansk,2025-03-03,10,\nA,Ningbo,Gdansk,2025-03-05,9,2025-03-07\n\
         B,Ningbo,Gdansk,2025-03-03,8,ASAP\nC,Busan,Genoa,2025-03-03,7,\n",
    );
    folder.write("r.csv", "POL,POD,Type,Contract,Spot\nNingbo,Gdansk,20GP,1400,2200\nHaiphong,Gdansk,20GP,1500,2300\n");
    let flags = "--latest Until --keep-together Order --skip-bad-rows --departure 2025-03-03 --left-behind left.csv --json";
    let output = folder
        .command(&format!("{LOAD} {flags}"))
        .args(["--book", "Haiphong -> Gdansk: 20GP=1"])
        .output();
    let result = crate::run::Run::from(output.unwrap()).ends(0).json();
    assert_eq!(
        Vec::from_iter(folder.table("left.csv").iter().map(|it| &it["CBM"])),
        ["9", "8", "7"]
    );
    for phrase in ["before its latest date", "not kept together", "no open orders for", "no rates"]
    {
        assert!(
            result["warnings"].to_string().contains(phrase),
            "{phrase}: {}",
            result["warnings"]
        );
    }
}

#[test]
fn the_history_and_the_orders_need_not_have_the_same_columns() {
    let folder = folder("Order,State,CBM,Deadline\nA,Open,30,2025-02-17\nB,Open,8,2025-03-03\n");
    folder.write("h.csv", "Left on,CBM\n2025-01-06,20\n2025-01-20,24\n2025-02-03,22\n");
    folder.write("saved.toml", "format = 1\nshipments_column.departure = \"Left on\"\n");
    let flags = "--history h.csv --settings saved.toml --latest Deadline --where State=Open --book 20GP=1 --json";
    let result = folder.run(&format!("{LOAD} {flags}")).ends(0).json();
    assert_eq!(
        (&result["departure"], &result["lanes"][0]["left_behind"][0]["may_wait"]),
        (&json!("2025-02-17"), &json!(1))
    );
}

#[test]
fn waiting_through_a_long_pause_is_warned_of() {
    let rows = ["01-06", "01-13", "01-20", "01-27", "04-14", "04-21"]
        .map(|day| format!("2025-{day},20\n"));
    let folder = folder(&format!("ETD,CBM\n{}", rows.concat()));
    folder
        .run(&format!("{PLAN} --may-wait 1"))
        .ends(0)
        .says(&["between 2025-01-27 and 2025-04-14", "--group-by week"]);
}

/// The rows of each week. The last ones may wait no longer than the history lasts, which only a replay knows.
fn weeks(seed: u64, count: u64) -> Vec<String> {
    let rng = &mut rng(seed);
    let mut week = |week: u64| -> String {
        let rows = (0..rng.random_range(4..14)).map(|row| {
            let latest = day(7 * (week + rng.random_range(0..3)).min(count - 1));
            let (pieces, volume) =
                (rng.random_range(1..4), f64::from(rng.random_range(5..120)) / 10.0);
            let weight = (volume * f64::from(rng.random_range(100..500))).round();
            format!("PO-{week}-{row},{},{pieces},{volume},{weight},{latest}\n", day(7 * week))
        });
        rows.collect()
    };
    (0..count).map(&mut week).collect()
}

#[test]
fn loading_week_by_week_gives_the_loads_of_the_replay() {
    const HEADER: &str = "Order,ETD,Pieces,Volume per piece (m3),Weight per piece (kg),Until\n";
    const FIELDS: [&str; 6] = ["departure", "container", "type", "stage", "id", "piece"];
    let mut weeks_that_leave_cargo = 0;
    for seed in seeds(6) {
        let (weeks, book) = (weeks(seed, 9), format!("--book 40HC=1,20GP={}", seed % 2));
        let folder = folder(&format!("{HEADER}{}", weeks.concat()));
        let loads = || {
            let lines = folder.table("loads.csv").into_iter();
            BTreeSet::from_iter(lines.map(|line| FIELDS.map(|field| line[field].clone())))
        };
        let flags = "--latest Until --wait-cost 2 --save-settings settings.toml --loads loads.csv";
        folder.run(&format!("{PLAN} {book} {flags}")).ends(0);
        let (replayed, mut loaded) = (loads(), BTreeSet::new());
        for (week, orders) in weeks.iter().enumerate() {
            folder.write("orders.csv", format!("{HEADER}{orders}"));
            folder.write("history.csv", format!("{HEADER}{}", weeks[..week].concat()));
            let files = match week {
                0 => "--shipments orders.csv".to_owned(),
                _ => format!("--shipments left-{week}.xlsx orders.csv --history history.csv"),
            };
            let outputs = format!("--loads loads.csv --left-behind left-{}.xlsx --json", week + 1);
            let run = folder.run(&format!(
                "load {files} --rates r.csv --settings settings.toml {book} {outputs}"
            ));
            weeks_that_leave_cargo +=
                usize::from(run.ends(0).json()["lanes"][0]["left_behind"] != json!([]));
            loaded.extend(loads());
        }
        assert_eq!(loaded, replayed, "seed {seed}");
    }
    assert!(weeks_that_leave_cargo > 0);
}
