//! How `plan` shares its time among several lanes, and what it answers when there is none.

use std::fmt::Write;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg32;
use serde_json::Value;

use crate::planner::plan;

const PORTS: [&str; 3] = ["Busan", "Kobe", "Ningbo"];

/// Twelve weeks from each of the `PORTS`, with 8, 16 and 24 consignments a week.
fn shipments() -> String {
    let (mut text, mut rng) = (String::from("POL,ETD,CBM,Weight (kg)\n"), Pcg32::seed_from_u64(1));
    for (port, consignments) in PORTS.into_iter().zip([8, 16, 24]) {
        for day in (1..=3).flat_map(|month| [3, 10, 17, 24].map(|day| (month, day))) {
            for _ in 0..consignments {
                let volume = rng.random_range(1..=25);
                let weight = volume * rng.random_range(100..350);
                writeln!(text, "{port},2025-{:02}-{:02},{volume},{weight}", day.0, day.1).unwrap();
            }
        }
    }
    text
}

const RATES: &str = "Type,Volume (m3),Payload (kg),Contract,Spot
20GP,33,28200,1450,2250
40HC,76,26500,2650,4300
";

fn answer(flags: &str) -> Value {
    plan(shipments(), RATES, &format!("--json {flags}")).0.json()
}

fn of_lanes(answer: &Value, key: &str) -> Vec<f64> {
    answer["lanes"].as_array().unwrap().iter().map(|lane| lane[key].as_f64().unwrap()).collect()
}

#[test]
fn lanes_that_take_turns_cost_what_each_costs_alone() {
    let together = answer("--loose-rate 90");
    assert_eq!(together["status"], "optimal");
    for (port, cost) in PORTS.into_iter().zip(of_lanes(&together, "objective")) {
        let alone = answer(&format!("--loose-rate 90 --where POL={port}"))["objective"].as_f64();
        assert!((alone.unwrap() / cost - 1.0).abs() < 1e-7, "{port}");
    }
}

#[test]
fn without_time_every_lane_has_a_near_best_booking_and_bound() {
    for loose in ["", "--loose-rate 90"] {
        let (best, hasty) = (answer(loose), answer(&format!("{loose} --time-limit 0")));
        let [costs, bounds] = ["objective", "bound"].map(|key| of_lanes(&hasty, key));
        for ((best, cost), bound) in of_lanes(&best, "objective").into_iter().zip(costs).zip(bounds)
        {
            assert!(cost <= 1.03 * best, "{cost} against {best} {loose}");
            assert!(0.9 * best <= bound && bound <= best * (1.0 + 1e-9), "{bound} against {best}");
        }
    }
}

#[test]
fn without_time_loose_cargo_makes_no_lane_dearer() {
    let without = of_lanes(&answer("--time-limit 0"), "objective");
    for rate in [60, 90, 400] {
        let with = of_lanes(&answer(&format!("--time-limit 0 --loose-rate {rate}")), "objective");
        for (with, without) in with.into_iter().zip(&without) {
            assert!(with <= without * (1.0 + 1e-9), "{with} against {without} at {rate}");
        }
    }
}

#[test]
fn analyses_that_the_limit_has_cut_say_so() {
    for (flags, is_cut) in [("--time-limit 0", true), ("", false)] {
        let analysis = &answer(flags)["lanes"][0]["analysis"];
        assert_eq!(analysis["cut_short"] == true, is_cut);
        assert_eq!(analysis["backtest"].is_null(), is_cut);
        for lanes in ["", "--where POL=Kobe"] {
            let summary = plan(shipments(), RATES, &format!("{flags} {lanes}")).0.out;
            assert_eq!(summary.contains("Time ran out"), is_cut, "{summary}");
        }
    }
}
