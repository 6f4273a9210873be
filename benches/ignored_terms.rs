//! What it costs to plan as if a freight term or a loading rule did not exist:
//! `cargo bench --bench ignored_terms -- [SECONDS [INSTANCES [CONFIG or FILE...]]]`.
//!
//! Each instance that has the term is solved without it, and that plan is priced with it.

mod common;

use serde_json::{Value, json};
use stochpack::{Booking, Instance, LoadedBin, Options, Scenario, Solution, Status, price, solve};

/// Far more than a sum of amounts can be off by.
const SUMMING_ERROR: f64 = 1e-6;

/// Takes a term out of an instance file.
type Removal = fn(&mut Value);

const TERMS: [(&str, &[Removal]); 9] = [
    ("payloads", &[payloads]),
    ("loose cargo", &[loose_cargo]),
    ("no-show fees", &[no_show_fees]),
    ("lost capacity", &[lost_capacity]),
    ("all freight terms", &[payloads, loose_cargo, no_show_fees, lost_capacity]),
    ("floor space", &[further_limits]),
    ("classes apart", &[classes_apart]),
    ("refused classes", &[refused_classes]),
    ("constraints", &[constraints]),
];

fn remove(document: &mut Value, list: &str, keys: &[&str]) {
    for entry in document[list].as_array_mut().unwrap() {
        entry.as_object_mut().unwrap().retain(|key, _| !keys.contains(&key.as_str()));
    }
}

fn payloads(document: &mut Value) {
    remove(document, "bins", &["payload"]);
}

fn loose_cargo(document: &mut Value) {
    document.as_object_mut().unwrap().remove("loose");
    remove(document, "scenarios", &["loose", "loose_cost"]);
}

/// The whole contract price is taken to be due on booking.
fn no_show_fees(document: &mut Value) {
    for bin in document["bins"].as_array_mut().unwrap() {
        if let Some(use_cost) = bin.as_object_mut().unwrap().remove("use_cost") {
            let fee = bin["cost"].as_f64().expect("one price for each type");
            bin["cost"] = json!(fee + use_cost.as_f64().unwrap());
        }
    }
}

fn lost_capacity(document: &mut Value) {
    remove(document, "scenarios", &["booked_available", "booked_volume"]);
}

fn further_limits(document: &mut Value) {
    remove(document, "bins", &["limits"]);
}

fn classes_apart(document: &mut Value) {
    document.as_object_mut().unwrap().remove("apart");
}

fn refused_classes(document: &mut Value) {
    remove(document, "bins", &["refuses"]);
}

fn constraints(document: &mut Value) {
    document.as_object_mut().unwrap().remove("constraints");
}

/// Whether `bin` is past a limit of its type, or has cargo that it must not have.
fn is_unloadable(instance: &Instance, scenario: &Scenario, bin: &LoadedBin) -> bool {
    let bin_type = &instance.bin_types()[bin.bin_type];
    let exceeds = |amounts: Vec<f64>, limit: f64| {
        bin.items.iter().map(|&item| amounts[item]).sum::<f64>() > limit + SUMMING_ERROR
    };
    let has = |class: &String| bin.items.iter().any(|&item| scenario.class(item) == Some(class));
    bin_type.payload().is_some_and(|limit| exceeds(scenario.weights().collect(), limit))
        || bin_type
            .limits()
            .any(|(name, limit)| exceeds(scenario.demands(name).unwrap().collect(), limit))
        || bin_type.refuses().iter().any(has)
        || instance.apart().iter().any(|pair| pair.iter().all(has))
}

#[derive(Default)]
struct Tally {
    /// For each instance with all three solves proven; infinite if its plan fails a scenario or a rule.
    extra_percent: Vec<f64>,
    /// How much too low the cost without the term is.
    understated_percent: Vec<f64>,
    unloadable: usize,
    bins: usize,
}

impl Tally {
    fn add(&mut self, instance: &Instance, optimum: f64, removals: &[Removal], options: &Options) {
        let mut document: Value = instance.to_json().unwrap().parse().unwrap();
        removals.iter().for_each(|removal| removal(&mut document));
        let simpler: Instance = document.to_string().parse().unwrap();
        if simpler == *instance {
            return;
        }
        let Some(naive) = proven(solve(&simpler, options).unwrap()) else { return };
        let priced = price(instance, &naive.plan, options).unwrap();
        if matches!(priced.status, Status::Optimal | Status::Infeasible) {
            let cost = priced.objective().unwrap_or(f64::INFINITY);
            self.extra_percent.push(100.0 * (cost / optimum - 1.0).max(0.0));
            self.understated_percent.push(100.0 * (1.0 - naive.objective / optimum));
            for (scenario, loading) in instance.scenarios().iter().zip(&naive.scenarios) {
                self.unloadable += loading
                    .bins
                    .iter()
                    .filter(|bin| is_unloadable(instance, scenario, bin))
                    .count();
                self.bins += loading.bins.len();
            }
        }
    }

    fn cells(&self) -> String {
        let extras = || self.extra_percent.iter().copied();
        // "Optimal" leaves 1e-7 of the cost open.
        let (wrong, count) = (extras().filter(|&percent| percent > 1e-5).count(), extras().len());
        let (mean, most) = (extras().sum::<f64>() / count as f64, extras().fold(0.0, f64::max));
        let understated = self.understated_percent.iter().sum::<f64>() / count as f64;
        let (unloadable, bins) = (self.unloadable, self.bins);
        format!(
            "{wrong} of {count} | {mean:.2}% | {most:.2}% | {understated:.1}% | {unloadable} of {bins}"
        )
    }
}

fn proven(solution: Solution) -> Option<Booking> {
    solution.booking.filter(|_| solution.status == Status::Optimal)
}

fn main() {
    let (limit, instances) =
        common::arguments(20, &["freight/small", "loading/road", "loading/mixed"]);
    let options = Options::new().time_limit(limit);
    println!(
        "| family | ignored | wrong bookings | mean extra cost | worst | cost understated | unloadable bins |"
    );
    println!("| --- | --- | --: | --: | --: | --: | --: |");
    for (family, own) in common::by_family(&instances) {
        let mut tallies = TERMS.map(|_| Tally::default());
        for (name, instance) in own {
            let Some(best) = proven(solve(instance, &options).unwrap()) else {
                eprintln!("{name} has no proven optimum, and is left out");
                continue;
            };
            for ((_, removals), tally) in TERMS.iter().zip(&mut tallies) {
                tally.add(instance, best.objective, removals, &options);
            }
        }
        for ((term, _), tally) in TERMS.iter().zip(tallies).filter(|(_, tally)| tally.bins > 0) {
            println!("| {family} | {term} | {} |", tally.cells());
        }
    }
}
