//! Small pairs of files, each with one habit of real exports, from tests/fixtures/habits. Their
//! figures are made up, and each cost is worked out from the figures, not by the program. Headings
//! and layouts follow SAP's delivery tables, forwarders' rate templates and public order histories.

use std::collections::BTreeMap;

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde::Deserialize;
use serde_json::Value;

use crate::run::{Folder, Run, shipped};

const USUAL_RATES: &str =
    "Equipment,Capacity (m3),Contract,Spot\n20DV,32,1100,1700\n40HQ,75,1900,3000\n";
const USUAL_SHIPMENTS: &str = "Sailing,Volume\nV1,50\nV2,50\nV3,50\nV4,50\nV4,20\n";
pub(crate) const FULL_SAILINGS: &str =
    "Sailing,CBM each,Pieces\nV1,60,4\nV2,60,4\nV3,60,4\nV4,60,4\n";
pub(crate) const THREE_CARRIERS: &str = "Carrier,Type,CBM,Contract,Spot\nAlder,40HC,70,1000,2000\n\
    Birch,40HC,70,1100,\nCedar,40HC,70,1300,\n";

/// Unless it `warns` or `stops`, a case gives its cost unaided, and without a warning.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Habit {
    shipments: Option<String>,
    rates: Option<String>,
    /// Is written as `c.csv`, for the flags to name.
    #[serde(default)]
    carriers: String,
    /// For every run.
    #[serde(default)]
    flags: Vec<String>,
    /// A part of a warning, or of the error.
    warns: Option<String>,
    stops: Option<String>,
    /// With these flags too, it gives its cost without a warning.
    #[serde(default)]
    settled_by: Vec<String>,
    cost: f64,
}

impl Habit {
    fn run(&self, more_flags: &[String]) -> Run {
        let folder = Folder::with(&[
            ("s.csv", self.shipments.as_deref().unwrap_or(USUAL_SHIPMENTS)),
            ("r.csv", self.rates.as_deref().unwrap_or(USUAL_RATES)),
            ("c.csv", &self.carriers),
        ]);
        let mut command = folder.command("plan --shipments s.csv --rates r.csv --json");
        command.args(&self.flags).args(more_flags).output().unwrap().into()
    }

    fn check(&self) -> Result<(), String> {
        if let Some(phrase) = &self.stops {
            let run = self.run(&[]);
            if run.status != 2 || !run.err.contains(phrase) {
                return Err(format!("does not stop with {phrase:?}: {}", run.err));
            }
        }
        if let Some(phrase) = &self.warns {
            let (_, warnings) = answer(self.run(&[]))?;
            if !warnings.iter().any(|warning| warning.contains(phrase)) {
                return Err(format!("does not warn of {phrase:?}: {warnings:?}"));
            }
        }
        match answer(self.run(&self.settled_by))? {
            (cost, warnings) if (cost - self.cost).abs() < 1e-6 && warnings.is_empty() => Ok(()),
            (cost, warnings) => Err(format!("costs {cost} for {}, with {warnings:?}", self.cost)),
        }
    }
}

fn answer(run: Run) -> Result<(f64, Vec<String>), String> {
    let result: Value = serde_json::from_str(&run.out).map_err(|_| run.err)?;
    let warnings = serde_json::from_value(result["warnings"].clone()).unwrap();
    Ok((result["objective"].as_f64().ok_or("has no booking")?, warnings))
}

fn habits(file: &str) -> BTreeMap<String, Habit> {
    let text = std::fs::read_to_string(shipped(&format!("tests/fixtures/habits/{file}"))).unwrap();
    toml::from_str(&text).unwrap()
}

fn check_all(file: &str) {
    check_each(habits(file));
}

fn check_each(habits: BTreeMap<String, Habit>) {
    let failed =
        habits.iter().filter_map(|(name, habit)| Some(format!("{name} {}", habit.check().err()?)));
    let failures: Vec<String> = failed.collect();
    assert!(!habits.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn lanes_and_filters() {
    check_all("lanes.toml");
}

#[test]
fn cargo_as_it_is_recorded() {
    check_all("cargo.toml");
}

#[test]
fn rates_as_they_are_sent() {
    check_all("rates.toml");
}

#[test]
fn carriers_and_their_terms() {
    check_all("carriers.toml");
}

#[test]
fn terms_that_say_more_than_their_figures() {
    let mut habits = habits("terms.toml");
    for habit in habits.values_mut() {
        habit.shipments.get_or_insert_with(|| FULL_SAILINGS.to_owned());
        habit.rates.get_or_insert_with(|| THREE_CARRIERS.to_owned());
    }
    check_each(habits);
}

#[test]
fn exports_in_many_languages() {
    check_all("exports.toml");
}

#[test]
fn files_of_the_first_release_keep_their_right_answers() {
    check_all("first-release.toml");
}

/// Swaps a few cells or separators for awkward ones.
fn damaged(text: &str, random: &mut Pcg64) -> String {
    const AWKWARD: [&str; 12] =
        ["", "0", "-1", "1e300", "1e-300", "\n", "-", "%", "Spot", "LCL", "Total", "40HC"];
    let mut parts: Vec<&str> = text
        .split_inclusive([',', ';', '\n'])
        .flat_map(|cell| <[&str; 2]>::from(cell.split_at(cell.len() - 1)))
        .collect();
    for _ in 0..random.random_range(0..3) {
        let place = random.random_range(0..parts.len());
        parts[place] = AWKWARD[random.random_range(0..AWKWARD.len())];
    }
    parts.concat()
}

#[test]
fn damaged_files_get_an_answer_or_an_error_and_never_a_crash() {
    let random = &mut Pcg64::seed_from_u64(1);
    for (name, habit) in ["lanes.toml", "cargo.toml", "rates.toml"].into_iter().flat_map(habits) {
        let shipments =
            Some(damaged(habit.shipments.as_deref().unwrap_or(USUAL_SHIPMENTS), random));
        let rates = Some(damaged(habit.rates.as_deref().unwrap_or(USUAL_RATES), random));
        let habit = Habit { shipments, rates, ..habit };
        let run = habit.run(&habit.settled_by);
        assert!([0, 2, 3].contains(&run.status), "{name}: {}", run.err);
    }
}
