//! The command on the habits of real exports.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;

use crate::run::{Folder, Run};
use crate::support::habits::{Habit, habits};

impl Habit {
    fn run(&self, more_flags: &[String]) -> Run {
        let folder = Folder::with(&[
            ("s.csv", &self.shipments),
            ("r.csv", &self.rates),
            ("c.csv", &self.carriers),
            ("k.csv", &self.contracts),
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

#[test]
fn each_gives_its_cost_or_says_why_not() {
    let all = habits();
    let failed =
        all.iter().filter_map(|(name, habit)| Some(format!("{name} {}", habit.check().err()?)));
    let failures: Vec<String> = failed.collect();
    assert!(!all.is_empty() && failures.is_empty(), "{}", failures.join("\n"));
}

/// Swaps a few cells or separators for awkward ones.
fn damaged(text: &str, random: &mut Pcg64) -> String {
    const AWKWARD: [&str; 12] =
        ["", "0", "-1", "1e300", "1e-300", "\n", "-", "%", "Spot", "LCL", "Total", "40HC"];
    let mut parts: Vec<&str> = text
        .split_inclusive([',', ';', '\n'])
        .flat_map(|cell| <[&str; 2]>::from(cell.split_at(cell.floor_char_boundary(cell.len() - 1))))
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
    for (name, habit) in habits() {
        let (shipments, rates) = (damaged(&habit.shipments, random), damaged(&habit.rates, random));
        let habit = Habit { shipments, rates, ..habit };
        let run = habit.run(&habit.settled_by);
        assert!([0, 2, 3].contains(&run.status), "{name}: {}", run.err);
    }
}
