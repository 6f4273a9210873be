//! Seeded instances that reach every corner of the freight terms, alone and together.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use super::random::{document, price, rng};

type Term = fn(&mut Pcg64, &mut Value);

/// A volume-only document with some of the terms added: one alone for a third of the seeds.
pub fn freight_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_f4e1_6475);
    let mut document = document(rng.random());
    let terms: [Term; 6] = [weights, tariffs, loose_prices, use_costs, no_shows, lost_room];
    let (certain, chance) = (rng.random_range(0..terms.len()), pick(rng, &[0.0, 0.45, 0.8]));
    for (index, term) in terms.iter().enumerate() {
        if index == certain || rng.random_bool(chance) {
            term(rng, &mut document);
        }
    }
    if rng.random_bool(0.25) {
        second_carrier(rng, &mut document);
    }
    if rng.random_bool(0.3) {
        repeated_items(rng, &mut document);
    }
    document
}

pub(super) fn pick<T: Copy>(rng: &mut Pcg64, choices: &[T]) -> T {
    *choices.choose(rng).unwrap()
}

pub fn entries<'a>(document: &'a mut Value, key: &str) -> &'a mut Vec<Value> {
    document[key].as_array_mut().unwrap()
}

fn volumes(scenario: &Value) -> Vec<f64> {
    serde_json::from_value(scenario["items"].clone()).unwrap()
}

fn cents(amount: f64) -> f64 {
    (amount * 100.0).round() / 100.0
}

/// A scenario is light, heavy or mixed, so that either limit can bind, or both.
fn weights(rng: &mut Pcg64, document: &mut Value) {
    let steps = pick(rng, &[1.0, 1.0, 10.0, 1000.0]);
    let rounded = |weight: f64| (weight * steps).round() / steps;
    for bin in entries(document, "bins") {
        match rng.random_range(0..40) {
            0 => bin["payload"] = json!(0),
            1..8 => {}
            _ => bin["payload"] = json!(rounded(rng.random_range(15.0..32.0))),
        }
    }
    for scenario in entries(document, "scenarios") {
        let kind = rng.random_range(0..10);
        let weight = |volume: f64| match kind {
            _ if rng.random_bool(0.1) => 0.0,
            0 => rng.random_range(0.0..2.0),
            1 => volume,
            2..5 => (22.0 - volume) * rng.random_range(0.7..1.0),
            5..7 => rng.random_range(7.0..16.0),
            _ => rng.random_range(0.0..20.0),
        };
        let weights: Vec<f64> = volumes(scenario).into_iter().map(weight).map(rounded).collect();
        if rng.random_bool(0.92) {
            scenario["weights"] = json!(weights);
        }
    }
}

/// A unit of volume costs about 1 in a booked bin, and 1.5 in a spot bin.
fn tariff(rng: &mut Pcg64) -> Value {
    let level = pick(rng, &[0.6, 1.3, 1.3, 2.0, 2.0, 3.0, 20.0]);
    let mut tariff = json!({});
    for (key, around, chance) in [
        ("per_volume", 1.0, 0.9),
        ("per_weight", 1.0, 0.5),
        ("minimum", 8.0, 0.5),
        ("fee", 2.0, 0.5),
    ] {
        if rng.random_bool(chance) {
            tariff[key] = json!(cents(level * around * rng.random_range(0.7..1.3)));
        }
    }
    tariff
}

fn tariffs(rng: &mut Pcg64, document: &mut Value) {
    let shared = rng.random_bool(0.75);
    if shared {
        document["loose"] = tariff(rng);
    }
    for scenario in entries(document, "scenarios") {
        if rng.random_bool(if shared { 0.2 } else { 0.7 }) {
            scenario["loose"] = tariff(rng);
        }
    }
}

fn loose_prices(rng: &mut Pcg64, document: &mut Value) {
    for scenario in entries(document, "scenarios") {
        let price = |volume: f64| match rng.random_range(0..20) {
            0 => json!(0),
            1..7 => json!(false),
            7..11 => json!(5 * rng.random_range(1..=6)),
            _ => json!(cents(volume * rng.random_range(0.5..3.5))),
        };
        let prices: Vec<Value> = volumes(scenario).into_iter().map(price).collect();
        if rng.random_bool(0.7) {
            scenario["loose_cost"] = json!(prices);
        }
    }
}

/// Mostly a no-show fee, with the rest due on use; at times dearer to use than a spot bin.
fn use_costs(rng: &mut Pcg64, document: &mut Value) {
    for bin in entries(document, "bins") {
        if bin.get("cost").is_some() && rng.random_bool(0.8) {
            let room = bin["volume"].as_f64().unwrap();
            let share = pick(rng, &[0.0, 0.3, 0.7, 0.7, 0.9, 1.5, 2.2]);
            bin["use_cost"] = json!(cents(room * share * rng.random_range(0.8..1.2)));
            if rng.random_bool(0.8) {
                bin["cost"] = price(rng, 0.2 * room);
            }
        }
    }
}

/// Sets `key` for some of the types, in some of the scenarios.
fn by_type(rng: &mut Pcg64, document: &mut Value, key: &str, draw: fn(&mut Pcg64, f64) -> Value) {
    let bins = entries(document, "bins").clone();
    for scenario in entries(document, "scenarios") {
        for bin in &bins {
            if rng.random_bool(0.4) {
                let (name, room) = (bin["name"].as_str().unwrap(), bin["volume"].as_f64().unwrap());
                scenario[key][name] = draw(rng, room);
            }
        }
    }
}

fn no_shows(rng: &mut Pcg64, document: &mut Value) {
    by_type(rng, document, "booked_available", |rng, _| json!(rng.random_range(0..=3)));
}

fn lost_room(rng: &mut Pcg64, document: &mut Value) {
    by_type(rng, document, "booked_volume", |rng, room| match rng.random_range(0..12) {
        0 => json!(0),
        1 => json!(room),
        2 | 3 => json!(10),
        4..8 => json!((room * rng.random_range(0.4..1.0)).floor()),
        _ => json!((room * rng.random_range(4.0..10.0)).floor() / 10.0),
    });
}

/// Gives the last type the shape of the first, at its own prices.
fn second_carrier(rng: &mut Pcg64, document: &mut Value) {
    let bins = entries(document, "bins");
    let (first, last) = (bins[0].clone(), bins.last_mut().unwrap());
    let name = last["name"].as_str().unwrap().to_owned();
    last["volume"] = first["volume"].clone();
    if rng.random_bool(0.8) {
        last.as_object_mut().unwrap().remove("payload");
        first.get("payload").into_iter().for_each(|payload| last["payload"] = payload.clone());
    }
    let full = first["volume"].as_f64().unwrap();
    for scenario in entries(document, "scenarios") {
        if let Some(room) = scenario.pointer_mut(&format!("/booked_volume/{name}")) {
            *room = json!(room.as_f64().unwrap().min(full));
        }
    }
}

/// Makes items copies of earlier ones: whole, or alike in all but one respect.
fn repeated_items(rng: &mut Pcg64, document: &mut Value) {
    for scenario in entries(document, "scenarios") {
        for item in 1..volumes(scenario).len() {
            let (original, copied) = (rng.random_range(0..item), rng.random_bool(0.6));
            for key in ["items", "weights", "loose_cost"] {
                if copied && scenario.get(key).is_some() && rng.random_bool(0.85) {
                    scenario[key][item] = scenario[key][original].clone();
                }
            }
        }
    }
}
