//! Seeded instances that reach every corner of the loading rules, and of the constraints on the booking.

use rand::RngExt;
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use super::freight::{entries, freight_document, pick};
use super::random::{document, rng};
use super::suppliers::supplier_document;

const CLASSES: [&str; 4] = ["food", "flammable", "chilled", "toys"];
/// Brute force tries every way to share out the copies of a scenario.
const MOST_COPIES: u64 = 9;
/// And every plan, so a type that a constraint could call for has a limited supply.
const MOST_SUPPLY: u64 = 5;

type Term = fn(&mut Pcg64, &mut Value);

/// A document of any earlier kind, with some of the terms added: one alone for a third of the seeds.
pub fn loading_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_10ad_1465);
    let mut document =
        pick(rng, &[document, freight_document, freight_document, supplier_document])(rng.random());
    let terms: [Term; 4] = [resources, classes, copies, constraints];
    let (certain, chance) = (rng.random_range(0..terms.len()), pick(rng, &[0.0, 0.5, 1.0]));
    for (index, term) in terms.iter().enumerate() {
        if index == certain || rng.random_bool(chance) {
            term(rng, &mut document);
        }
    }
    document
}

fn item_count(scenario: &Value) -> usize {
    scenario["items"].as_array().unwrap().len()
}

/// Enough of them, at times, for each width that the searches are compiled for.
fn resources(rng: &mut Pcg64, document: &mut Value) {
    for resource in 0..pick(rng, &[1, 1, 2, 3, 10]) {
        let name = format!("r{resource}");
        let limit = |rng: &mut Pcg64| f64::from(rng.random_range(8..=24)) / 2.0;
        let (usual, most) = (limit(rng), pick(rng, &[4, 9, 14]));
        for bin in entries(document, "bins") {
            match rng.random_range(0..30) {
                0 => bin["limits"][&name] = json!(0),
                1..6 => {}
                6..18 => bin["limits"][&name] = json!(usual),
                _ => bin["limits"][&name] = json!(limit(rng)),
            }
        }
        for scenario in entries(document, "scenarios") {
            let demands =
                (0..item_count(scenario)).map(|_| f64::from(rng.random_range(0..=most)) / 2.0);
            let demands: Value = demands.collect();
            if rng.random_bool(0.9) {
                scenario["demands"][&name] = demands;
            }
        }
    }
    let chance_of_no_volume = pick(rng, &[0.0, 0.0, 0.3, 0.9]);
    for scenario in entries(document, "scenarios") {
        if scenario.get("demands").is_some() {
            let volumes = entries(scenario, "items").iter_mut();
            volumes.filter(|_| rng.random_bool(chance_of_no_volume)).for_each(|it| *it = json!(0));
        }
    }
}

fn classes(rng: &mut Pcg64, document: &mut Value) {
    let (chance_apart, chance_of_none) = (pick(rng, &[0.0, 0.3, 0.6]), pick(rng, &[0.0, 0.4]));
    let pairs =
        (0..CLASSES.len()).flat_map(|a| (0..a).map(move |b| json!([CLASSES[a], CLASSES[b]])));
    document["apart"] = pairs.filter(|_| rng.random_bool(chance_apart)).collect();
    for bin in entries(document, "bins") {
        bin["refuses"] = CLASSES.into_iter().filter(|_| rng.random_bool(0.12)).collect();
    }
    for scenario in entries(document, "scenarios") {
        let class = |_| if rng.random_bool(chance_of_none) { "" } else { pick(rng, &CLASSES) };
        scenario["classes"] = (0..item_count(scenario)).map(class).collect();
    }
}

fn copies(rng: &mut Pcg64, document: &mut Value) {
    for scenario in entries(document, "scenarios") {
        let mut copies = vec![1; item_count(scenario)];
        for _ in copies.len() as u64..if copies.is_empty() { 0 } else { MOST_COPIES } {
            let item = rng.random_range(0..copies.len());
            copies[item] += u64::from(rng.random_bool(0.7));
        }
        scenario["copies"] = json!(copies);
    }
}

fn constraints(rng: &mut Pcg64, document: &mut Value) {
    let bins = entries(document, "bins");
    for bin in bins.iter_mut().filter(|bin| bin.get("available").is_none()) {
        bin["available"] = json!(MOST_SUPPLY);
    }
    let names: Vec<String> =
        bins.iter().map(|bin| bin["name"].as_str().unwrap().to_owned()).collect();
    document["constraints"] =
        (0..rng.random_range(1..=2)).map(|index| constraint(rng, index, &names)).collect();
}

pub fn constraint(rng: &mut Pcg64, index: usize, types: &[String]) -> Value {
    let mut constraint = json!({ "name": format!("C{index}"), "terms": {} });
    for name in types {
        if rng.random_bool(0.75) {
            // Sums of tenths fall exactly on the limits, where floats would miss.
            constraint["terms"][name] =
                json!(pick(rng, &[1.0, 1.0, 2.0, 0.1, 0.7, 2.5, -1.0, -0.3, 0.0]));
        }
    }
    let least = pick(rng, &[-1.0, 0.0, 0.3, 0.8, 1.0, 2.0, 4.5]);
    let sides = [("at_least", least), ("at_most", least + pick(rng, &[0.0, 1.0, 2.0, 4.0]))];
    for (key, limit) in pick(rng, &[&sides[..1], &sides[1..], &sides[1..], &sides[..]]) {
        constraint[key] = json!(limit);
    }
    constraint
}
