//! Seeded instances that reach every corner of the suppliers' terms and the sourcing rules.

use rand::RngExt;
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use super::freight::{entries, freight_document, pick};
use super::random::{document, price, rng};

/// Brute force tries every plan, so more types get less supply.
const MOST_SUPPLY: [u64; 6] = [0, 9, 8, 6, 4, 3];

/// A document with a limited supply of every type, half of them with freight terms.
pub fn supplier_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_5a99_11e4);
    let mut document =
        if rng.random() { document(rng.random()) } else { freight_document(rng.random()) };
    for _ in 0..rng.random_range(0..=2) {
        twin(rng, &mut document);
    }
    let bins = entries(&mut document, "bins");
    let most = MOST_SUPPLY[bins.len()];
    for bin in bins {
        bin["available"] =
            json!(if rng.random_bool(0.7) { most } else { rng.random_range(0..=most) });
    }
    add_suppliers(rng, &mut document);
    document
}

/// Two or three types of whole volumes, each from its own supplier, with no limit on supply.
pub fn unlimited_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_0f1e_e700);
    let bins: Vec<Value> = (0..rng.random_range(2..=3))
        .map(|index| {
            let (volume, cost) = (rng.random_range(2..=12), pick(rng, &[0, 1, 1, 2, 9]));
            let supplier = format!("S{index}");
            json!({ "name": format!("T{index}"), "supplier": supplier, "volume": volume, "cost": cost })
        })
        .collect();
    let supplier =
        |bin: &Value| json!({ "name": bin["supplier"], "min_bins": pick(rng, &[0, 0, 7]) });
    let suppliers: Vec<Value> = bins.iter().map(supplier).collect();
    let share = pick(rng, &[0.2, 0.3, 1.0 / 3.0, 0.45, 0.5]);
    let items: Vec<u32> = (0..rng.random_range(0..=4)).map(|_| rng.random_range(1..=6)).collect();
    json!({
        "format": 1, "bins": bins, "suppliers": suppliers, "scenarios": [{ "items": items }],
        "sourcing": { "min_suppliers": rng.random_range(1..=bins.len()), "min_share": share },
    })
}

/// Adds a type that arrives in the shape of another, at the same prices or at its own.
fn twin(rng: &mut Pcg64, document: &mut Value) {
    let bins = entries(document, "bins");
    let mut bin = bins[rng.random_range(0..bins.len())].clone();
    let (original, name) = (bin["name"].as_str().unwrap().to_owned(), format!("T{}", bins.len()));
    let volume = bin["volume"].as_f64().unwrap();
    bin["name"] = json!(name);
    if rng.random_bool(0.7) || bin.get("cost").is_none() {
        bin["cost"] = price(rng, if bin.get("use_cost").is_some() { 0.2 * volume } else { volume });
    }
    if rng.random_bool(0.35) {
        bin["use_cost"] = json!(rng.random_range(0..=volume as u32));
    }
    bins.push(bin);
    for scenario in entries(document, "scenarios") {
        if let Some(room) = scenario["booked_volume"].get(&original).cloned() {
            scenario["booked_volume"][&name] = room;
        }
        if rng.random_bool(0.15) {
            scenario["booked_available"][&name] = json!(rng.random_range(0..=3));
        }
        scenario.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    }
}

fn add_suppliers(rng: &mut Pcg64, document: &mut Value) {
    let types = entries(document, "bins").len();
    let count = rng.random_range(1..=types.min(4));
    for (index, bin) in entries(document, "bins").iter_mut().enumerate() {
        if rng.random_bool(0.9) {
            let supplier = if index < count { index } else { rng.random_range(0..count) };
            bin["supplier"] = json!(format!("S{supplier}"));
        }
    }
    document["suppliers"] = (0..count).map(|index| supplier(rng, index)).collect();
    let rules = [
        ("min_suppliers", json!(rng.random_range(1..=count.min(3)))),
        ("min_share", json!(pick(rng, &[0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 1.0]))),
        ("min_reliability", json!(pick(rng, &[0.6, 0.7, 0.75, 0.8]))),
    ];
    for (key, value) in rules.into_iter().filter(|_| rng.random_bool(0.55)) {
        document["sourcing"][key] = value;
    }
}

fn supplier(rng: &mut Pcg64, index: usize) -> Value {
    let (mut supplier, least) = (json!({ "name": format!("S{index}") }), rng.random_range(0..=4));
    for (key, chance, value) in [
        ("fee", 0.6, json!(f64::from(rng.random_range(0..2_000)) / 100.0)),
        ("min_bins", 0.35, json!(least)),
        ("max_bins", 0.3, json!(least + rng.random_range(0..=2))),
        // Means of these fall exactly on the rule's values, where floats would miss.
        ("reliability", 0.7, json!(pick(rng, &[0.5, 0.6, 0.7, 0.8, 0.9]))),
    ] {
        if rng.random_bool(chance) {
            supplier[key] = value;
        }
    }
    supplier
}
