//! Seeded instances that reach every corner of the format.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use stochpack::{Instance, Risk};

pub use super::freight::{entries, freight_document};
pub use super::loading::{constraint, loading_document};
pub use super::suppliers::{supplier_document, unlimited_document};

pub fn rng(seed: u64) -> Pcg64 {
    Pcg64::seed_from_u64(seed)
}

pub fn instance(seed: u64) -> Instance {
    build(&document(seed))
}

pub fn freight_instance(seed: u64) -> Instance {
    build(&freight_document(seed))
}

pub fn supplier_instance(seed: u64) -> Instance {
    build(&supplier_document(seed))
}

pub fn loading_instance(seed: u64) -> Instance {
    build(&loading_document(seed))
}

/// Of volume alone for even seeds, and with freight terms for odd ones.
pub fn any_instance(seed: u64) -> Instance {
    if seed.is_multiple_of(2) { instance(seed) } else { freight_instance(seed) }
}

pub fn build(document: &Value) -> Instance {
    document.to_string().parse().unwrap()
}

/// Neutral for half of the seeds.
pub fn risk(seed: u64) -> Risk {
    let rng = &mut rng(!seed);
    match rng.random_range(0..4) {
        0 => Risk::cvar(rng.random_range(0.0..0.99), 1.0).unwrap(),
        1 => Risk::cvar(rng.random_range(0.0..0.99), rng.random()).unwrap(),
        _ => Risk::default(),
    }
}

pub fn document(seed: u64) -> Value {
    let rng = &mut rng(seed);
    let steps = [1, 1, 10, 1000][rng.random_range(0..4)];
    let volume = |rng: &mut Pcg64, least: u32, most: u32| {
        f64::from(rng.random_range(least * steps..=most * steps)) / f64::from(steps)
    };
    let proportional = rng.random_bool(0.2);
    let bins: Vec<Value> = (0..rng.random_range(1..=3))
        .map(|index| {
            let room = volume(rng, if index == 0 { 20 } else { 10 }, 32);
            let mut bin = json!({ "name": format!("T{index}"), "volume": room });
            for (cost, available, premium) in
                [("cost", "available", 1.0), ("spot_cost", "spot_available", 1.5)]
            {
                if rng.random_bool(0.88) {
                    bin[cost] = if proportional {
                        json!(premium * room)
                    } else {
                        price(rng, premium * room)
                    };
                }
                if rng.random_bool(0.35) {
                    bin[available] = json!(rng.random_range(0..=4));
                }
            }
            bin
        })
        .collect();
    let weights: Vec<u32> = (0..rng.random_range(1..=4)).map(|_| rng.random_range(1..=9)).collect();
    let (least, most) = [(1, 21), (6, 13), (8, 18)][rng.random_range(0..3)];
    let scenario = |weight: &u32| {
        let items: Vec<f64> =
            (0..rng.random_range(0..=8)).map(|_| volume(rng, least, most)).collect();
        let probability = f64::from(*weight) / f64::from(weights.iter().sum::<u32>());
        let mut scenario = json!({ "probability": probability, "items": items });
        if rng.random_bool(0.3) {
            scenario["spot_cost"] =
                json!({ format!("T{}", rng.random_range(0..bins.len())): price(rng, 35.0) });
            scenario["spot_available"] =
                json!({ format!("T{}", rng.random_range(0..bins.len())): rng.random_range(0..=3) });
        }
        scenario
    };
    let scenarios: Vec<Value> = weights.iter().map(scenario).collect();
    json!({ "format": 1, "bins": bins, "scenarios": scenarios })
}

pub(super) fn price(rng: &mut Pcg64, around: f64) -> Value {
    let draw = |rng: &mut Pcg64| (around * rng.random_range(60.0..140.0)).round() / 100.0;
    match rng.random_range(0..30) {
        0 => json!(0),
        1..8 => (0..rng.random_range(1..=5)).map(|_| draw(rng)).collect(),
        _ => json!(draw(rng)),
    }
}
