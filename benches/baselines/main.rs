//! Runs the decomposition beside other methods, each on two threads and with the same time limit:
//! `make bench-baselines ARGS="[SECONDS [INSTANCES [CONFIG, FILE or FOLDER...]]]"`.
//!
//! It prints a table of the runs and one of the families, and writes each run to a file for `plot.py`.
//! `STOCHPACK_RIVALS` names the rivals to run, with commas between them, if not all.

mod child;
#[path = "../common/mod.rs"]
mod common;
mod rival;
mod run;
mod summary;

use std::fmt::Write;

use rival::{Rival, THREADS};
use run::Run;
use stochpack::Options;
use summary::Contest;

const USUAL_CONFIGS: [&str; 9] = [
    "sp1_a05_s25",
    "sp3_a20_s100",
    "hard/bulky",
    "hard/one-scenario",
    "freight/weights-small",
    "freight/loose-small",
    "freight/contracts-small",
    "freight/small",
    "freight/shipper",
];
const RUNS_FILE: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/baselines.csv");

fn main() {
    let ((limit, instances), rivals) = (common::arguments(1, &USUAL_CONFIGS), Rival::chosen());
    let names: Vec<String> = rivals.iter().map(Rival::to_string).collect();
    println!("| instance | stochpack | {} |", names.join(" | "));
    println!("| --- | --: |{}", " --: |".repeat(rivals.len()));

    let mut runs = String::from("instance,method,proven,seconds,bound,cost\n");
    let mut families = Vec::new();
    for (family, instances) in common::by_family(&instances) {
        let mut contests = Vec::new();
        for (name, instance) in instances {
            let contest = Contest {
                ours: Run::of(instance, &Options::new().threads(THREADS).time_limit(limit)),
                theirs: rivals.iter().map(|rival| rival.run(instance, limit)).collect(),
            };
            println!("| {name} | {} |", contest.cells().join(" | "));
            let theirs = names.iter().zip(&contest.theirs);
            let theirs = theirs.filter_map(|(method, run)| Some((&method[..], run.as_ref()?)));
            for (method, run) in [("stochpack", &contest.ours)].into_iter().chain(theirs) {
                run.assert_agrees_with(&contest.ours);
                let Run { proven, seconds, bound, cost } = run;
                writeln!(runs, "{name},{method},{proven},{seconds},{bound},{cost}").unwrap();
            }
            std::fs::write(RUNS_FILE, &runs).unwrap();
            contests.push(contest);
        }
        families.push((family, contests));
    }
    summary::print(&names, &families);
}
