//! Small histories whose cargo may wait, and their optimum with hindsight by brute force.

use rand::RngExt;
use serde_json::{Map, Value, json};
use stochpack::Risk;

use super::freight::{entries, freight_document};
use super::loading::loading_document;
use super::oracle::{Oracle, counts_up_to};
use super::random::{build, document, rng};
use super::suppliers::supplier_document;

/// The keys of a scenario that have an entry for each item, beside its demands.
const PER_ITEM: [&str; 7] =
    ["items", "weights", "classes", "copies", "categories", "loose_cost", "may_wait"];
const MOST_DEPARTURES: usize = 4;
const MOST_ITEMS: usize = 3;
/// Brute force tries every departure for each of these.
const MOST_WAITING_COPIES: u64 = 4;

/// With every other kind of term in turn.
pub fn waiting_document(seed: u64) -> Value {
    let kinds = [document, freight_document, loading_document, supplier_document];
    let (mut document, rng) = (kinds[seed as usize % kinds.len()](seed), &mut rng(!seed));
    document["wait_cost"] = json!([0.0, 0.01, 0.5][rng.random_range(0..3)]);
    let (scenarios, mut waiting) = (entries(&mut document, "scenarios"), 0);
    if scenarios.len() == 1 {
        scenarios.push(scenarios[0].clone());
    }
    scenarios.truncate(MOST_DEPARTURES);
    for scenario in scenarios {
        scenario.as_object_mut().unwrap().remove("probability");
        lists(scenario).into_iter().for_each(|list| list.truncate(MOST_ITEMS));
        let copies = scenario.get_mut("copies").and_then(Value::as_array_mut).into_iter().flatten();
        copies.for_each(|count| *count = json!(count.as_u64().unwrap().min(2)));
        let may_wait = (0..scenario["items"].as_array().unwrap().len()).map(|item| {
            let (wait, copies) = (rng.random_range(0..3), copies_of(scenario, item));
            let is_waiting = wait > 0 && waiting + copies <= MOST_WAITING_COPIES;
            waiting += if is_waiting { copies } else { 0 };
            if is_waiting { wait } else { 0 }
        });
        scenario["may_wait"] = json!(may_wait.collect::<Vec<u64>>());
    }
    document
}

fn lists(scenario: &mut Value) -> Vec<&mut Vec<Value>> {
    let mut lists = Vec::new();
    for (key, value) in scenario.as_object_mut().unwrap() {
        match value {
            Value::Array(list) if PER_ITEM.contains(&key.as_str()) => lists.push(list),
            Value::Object(demands) if key == "demands" => {
                lists.extend(demands.values_mut().filter_map(Value::as_array_mut))
            }
            _ => {}
        }
    }
    lists
}

fn copies_of(scenario: &Value, item: usize) -> u64 {
    scenario["copies"][item].as_u64().unwrap_or(1)
}

/// The least cost of `plan`, or of any plan, if all departures were known beforehand.
pub fn with_hindsight(document: &Value, plan: Option<&[u64]>) -> f64 {
    let scenarios = document["scenarios"].as_array().unwrap();
    let mut copies = Vec::new();
    for (ready, scenario) in scenarios.iter().enumerate() {
        for item in 0..scenario["items"].as_array().unwrap().len() {
            copies.extend((0..copies_of(scenario, item)).map(|_| (ready, item)));
        }
    }
    let longest = |&(ready, item): &(usize, usize)| {
        scenarios[ready]["may_wait"][item]
            .as_u64()
            .unwrap()
            .min((scenarios.len() - 1 - ready) as u64)
    };
    let cost = |waits: Vec<u64>| {
        let leaving = |today: usize| {
            let all = copies.iter().zip(&waits);
            Vec::from_iter(all.filter(|(it, wait)| it.0 + **wait as usize == today).map(|it| *it.0))
        };
        let mut fixed = document.clone();
        fixed["scenarios"] =
            (0..scenarios.len()).map(|it| departure(document, it, &leaving(it))).collect();
        let volume =
            |&(ready, item): &(usize, usize)| scenarios[ready]["items"][item].as_f64().unwrap();
        let waited: f64 =
            copies.iter().zip(&waits).map(|(it, &wait)| volume(it) * wait as f64).sum();
        let instance = build(&fixed);
        let (oracle, neutral) = (Oracle::new(&instance), Risk::default());
        plan.map_or_else(|| oracle.optimum(neutral), |plan| oracle.cost(plan, neutral))
            + waited * document["wait_cost"].as_f64().unwrap() / scenarios.len() as f64
    };
    let all_waits = counts_up_to(&Vec::from_iter(copies.iter().map(longest)));
    all_waits.into_iter().map(cost).fold(f64::INFINITY, f64::min)
}

/// The scenario `today` with this cargo: pairs of a scenario and an item, one for each copy.
fn departure(document: &Value, today: usize, cargo: &[(usize, usize)]) -> Value {
    let scenarios = &document["scenarios"];
    let mut day = scenarios[today].as_object().unwrap().clone();
    day.retain(|key, _| !PER_ITEM.contains(&key.as_str()) && key != "demands");
    let list = |entry: &dyn Fn(&Value, usize) -> Value| -> Value {
        cargo.iter().map(|&(ready, item)| entry(&scenarios[ready], item)).collect()
    };
    let or = |value: &Value, usual: Value| if value.is_null() { usual } else { value.clone() };
    let tariff = or(&scenarios[today]["loose"], document["loose"].clone());
    let by_tariff = |own: &Value, item: usize| {
        let term = |key: &str| tariff[key].as_f64().unwrap_or(0.0);
        let [volume, weight] = ["items", "weights"].map(|it| own[it][item].as_f64().unwrap_or(0.0));
        let charge = (term("per_volume") * volume).max(term("per_weight") * weight);
        if tariff.is_null() {
            json!(false)
        } else {
            json!(term("fee") + charge.max(term("minimum")))
        }
    };
    let all = scenarios.as_array().unwrap().iter();
    let names = all.filter_map(|it| it["demands"].as_object()).flat_map(Map::keys);
    let demands =
        names.map(|name| (name.clone(), list(&|own, it| or(&own["demands"][name][it], json!(0)))));
    day.extend([
        ("items".into(), list(&|own, it| own["items"][it].clone())),
        ("weights".into(), list(&|own, it| or(&own["weights"][it], json!(0)))),
        ("classes".into(), list(&|own, it| or(&own["classes"][it], json!("")))),
        ("loose_cost".into(), list(&|own, it| or(&own["loose_cost"][it], by_tariff(own, it)))),
        ("demands".into(), Value::Object(demands.collect())),
    ]);
    day.into()
}
