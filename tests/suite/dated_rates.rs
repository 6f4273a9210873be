//! Rates and surcharges that hold for some dates, in a year's booking.

use jiff::ToSpan;
use jiff::civil::date;
use serde_json::{Value, json};

use crate::run::{Folder, Run};

const PLAN: &str = "plan --shipments s.csv --rates r.csv --max-carriers 1";
const DATED: &str = "Carrier,Type,CBM,Valid from,Valid to,Contract,Spot\n";

/// With one container's cargo on each of 52 Mondays, 26 of them before July.
fn folder(rates: &str) -> Folder {
    let mondays = date(2025, 1, 6).series(1.week()).take(52);
    let rows: String = mondays.map(|day| format!("{day},60\n")).collect();
    Folder::with(&[("s.csv", &format!("ETD,CBM\n{rows}")), ("r.csv", rates)])
}

/// The cost of the year, and the warnings.
fn year(rates: &str, flags: &[&str]) -> (f64, Value) {
    let folder = folder(rates);
    let answer = Run::from(folder.command(PLAN).args(flags).arg("--json").output().unwrap()).json();
    (answer["objective"].as_f64().unwrap().round(), answer["warnings"].clone())
}

#[test]
fn each_departure_pays_the_rate_of_its_day() {
    for [first, second] in [
        ["2025-01-01,2025-06-30", "2025-07-01,2025-12-31"],
        ["01/01/2026,30/06/2026", "01/07/2026,31/12/2026"],
        ["1/1/2026,6/30/2026", "7/1/2025,12/31/2025"],
    ] {
        let rates = format!("{DATED}A,40HC,76,{first},2000,4000\nA,40HC,76,{second},3000,4500\n");
        for seasons in [&[][..], &["--season", "Peak=06-01..08-31"]] {
            assert_eq!(
                year(&rates, seasons),
                (26.0 * 2000.0 + 26.0 * 3000.0, json!([])),
                "{first}"
            );
        }
    }
}

#[test]
fn a_season_is_divided_where_the_rates_change() {
    let folder = folder(&format!(
        "{DATED}A,40HC,76,2025-01-01,2025-06-30,2000,4000\nA,40HC,76,2025-07-01,2025-12-31,3000,4500\n"
    ));
    folder.run(&format!("{PLAN} --season Peak=06-01..08-31")).ends(0).says(&[
        "Peak 06-01..06-30",
        "Peak 07-01..08-31",
        "rest of the year 09-01..12-31",
    ]);
}

#[test]
fn rates_whose_dates_do_not_say_which_holds_are_refused() {
    for (second, cause) in [
        ("2025-06-01,2025-12-31", "which holds on 06-01..06-30"),
        ("2025-08-01,2025-12-31", "which holds on 07-01..07-31"),
        ("2023-07-01,2023-12-31", "at another price"),
        ("2025-07-01,until notice", "at another price"),
        ("2025-12-31,2025-07-01", "at another price"),
    ] {
        let rates = format!(
            "{DATED}A,40HC,76,2025-01-01,2025-06-30,2000,4000\nA,40HC,76,{second},3000,4500\n"
        );
        folder(&rates).run(PLAN).ends(2).says(&["r.csv", "row 3", cause]);
    }
}

#[test]
fn a_rate_that_nothing_follows_is_used_all_year_in_doubt() {
    let rates = format!(
        "{DATED}A,40HC,76,2025-01-01,2025-03-31,2000,4000\nB,40HC,76,2025-01-01,2025-12-31,3000,4000\n"
    );
    let (cost, warnings) = year(&rates, &[]);
    assert_eq!(cost, 52.0 * 2000.0);
    assert!(warnings[0].to_string().contains("A 40HC holds on 01-01..03-31"), "{warnings}");
}

#[test]
fn a_surcharge_is_added_in_its_months() {
    let run = |name: &str, flags: &[&str]| {
        year(&format!("Carrier,Type,CBM,Contract,Spot,{name}\nA,40HC,76,2000,4000,500\n"), flags)
    };
    for (name, mondays) in [
        ("PSS (Jul-Sep)", 13.0),
        ("Peak season surcharge July to September (USD)", 13.0),
        ("GRI (Dec – Jan)", 9.0),
        ("PSS (August)", 4.0),
    ] {
        assert!(run(name, &[]).1[0].to_string().contains("not in the prices"), "{name}");
        let cost = 52.0 * 2000.0 + mondays * 500.0;
        assert_eq!(run(name, &["--surcharges", name]), (cost, json!([])), "{name}");
    }
    for name in [
        "PSS (waived Jul-Sep)",
        "PSS (from Jul)",
        "PSS (Jul/Sep)",
        "PSS (20 Jul-Sep)",
        "DG surcharge (Jul-Sep)",
    ] {
        let warnings = run(name, &["--surcharges", name]).1.to_string();
        assert!(warnings.contains("due only sometimes"), "{name}: {warnings}");
    }
}
