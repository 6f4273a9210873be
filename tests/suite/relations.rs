//! Changes to an instance that must not move its optimum. They hold at any size, so they guard
//! the bounds where enumeration cannot.

use std::time::Duration;

use serde_json::{Value, json};
use stochpack::{Booking, Generator, Options, Solution, verify};

use crate::certified::{price, solve};
use crate::exactness::plan_of;
use crate::run::shipped;
use crate::support::random::{self, entries};
use crate::support::seeds;

/// One seed in so many is of a shipper's size.
const LARGE_EVERY: u64 = 50;
/// More than any volume, weight or cost in these instances.
const PLENTY: f64 = 1e7;

/// Departures of 15 to 45 items with every term; fewer of them than a year's, to be quick.
pub fn shipper(seed: u64) -> Value {
    let config = std::fs::read_to_string(shipped("configs/freight/shipper.toml")).unwrap();
    let mut family = config.parse::<toml::Table>().unwrap()["generator"].clone();
    family["scenarios"] = 6.into();
    let generator = Generator::from_toml(&toml::to_string(&family).unwrap(), seed + 1).unwrap();
    generator.instance().unwrap().to_json().unwrap().parse().unwrap()
}

fn cases() -> impl Iterator<Item = (u64, Value, Options)> {
    seeds(150).map(|seed| {
        let is_large = seed % LARGE_EVERY == 0;
        let document = if is_large { shipper(seed) } else { random::freight_document(seed) };
        // A solve that stops early still has a bound to check.
        let options = Options::new().risk(random::risk(seed)).time_limit(Duration::from_secs(10));
        (seed, document, options)
    })
}

/// Each one's bound is at most the other's cost. Where both are proven, they are equal.
fn assert_same_optimum(one: &Solution, other: &Solution, seed: u64) {
    let cost = [one, other].map(|solution| solution.objective().unwrap_or(f64::INFINITY));
    let (bound, cost) = (one.bound.max(other.bound), cost[0].min(cost[1]));
    assert!(bound <= cost * (1.0 + 1e-9), "seed {seed}: a bound of {bound}, a cost of {cost}");
}

fn solved(document: &Value, options: &Options) -> Solution {
    let instance = random::build(document);
    let solution = solve(&instance, options).unwrap();
    solution.booking.iter().for_each(|_| verify(&instance, &solution).unwrap());
    solution
}

/// `prepare` makes a document fit for the `change`, which must then leave its optimum alone.
fn assert_no_effect(prepare: fn(&mut Value), change: fn(&mut Value)) {
    for (seed, mut document, options) in cases() {
        prepare(&mut document);
        let before = solved(&document, &options);
        change(&mut document);
        assert_same_optimum(&before, &solved(&document, &options), seed);
    }
}

fn remove(document: &mut Value, list: &str, key: &str) {
    for entry in entries(document, list) {
        entry.as_object_mut().unwrap().remove(key);
    }
}

/// Frees the loose prices from volume and weight, and drops the one term that only volume has.
fn with_symmetric_terms(document: &mut Value) {
    let instance = random::build(document);
    for (entry, scenario) in entries(document, "scenarios").iter_mut().zip(instance.scenarios()) {
        let prices = (0..scenario.volumes().len()).map(|item| scenario.loose_price(item));
        entry["loose_cost"] = prices.map(|price| price.map_or(json!(false), Value::from)).collect();
        entry["weights"] = scenario.weights().map(|weight| weight.max(0.5)).collect();
    }
    for (entry, bin) in entries(document, "bins").iter_mut().zip(instance.bin_types()) {
        entry["payload"] = json!(bin.payload().unwrap_or(PLENTY).max(0.5));
    }
    remove(document, "scenarios", "booked_volume");
}

fn exchange_volumes_and_weights(document: &mut Value) {
    for (list, volume, weight) in [("bins", "volume", "payload"), ("scenarios", "items", "weights")]
    {
        for entry in entries(document, list) {
            (entry[volume], entry[weight]) = (entry[weight].take(), entry[volume].take());
        }
    }
}

fn payloads_of_plenty(document: &mut Value) {
    entries(document, "bins").iter_mut().for_each(|bin| bin["payload"] = json!(PLENTY));
}

#[test]
fn exchanging_volumes_and_weights() {
    assert_no_effect(with_symmetric_terms, exchange_volumes_and_weights);
}

#[test]
fn moving_the_volumes_into_the_weights() {
    let without_payloads = |document: &mut Value| {
        with_symmetric_terms(document);
        remove(document, "bins", "payload");
    };
    assert_no_effect(without_payloads, |document| {
        payloads_of_plenty(document);
        exchange_volumes_and_weights(document);
    });
}

#[test]
fn a_payload_that_cannot_bind() {
    assert_no_effect(|document| remove(document, "bins", "payload"), payloads_of_plenty);
}

#[test]
fn a_tariff_that_is_never_worth_paying() {
    for (seed, mut document, options) in cases() {
        document.as_object_mut().unwrap().remove("loose");
        let before = solved(&document, &options);
        document["loose"] = json!({ "fee": PLENTY });
        // Any tariff is worth paying where nothing else carries the cargo.
        if before.booking.is_some() {
            assert_same_optimum(&before, &solved(&document, &options), seed);
        }
    }
}

/// The first type's twin takes half of its contract, and all of its spot market.
fn split_the_first_type(document: &mut Value) {
    let offer = random::build(document).bin_types()[0].contract().clone();
    let first = &mut document["bins"][0];
    let (name, mut twin) = (first["name"].as_str().unwrap().to_owned(), first.clone());
    twin["name"] = json!("twin");
    first.as_object_mut().unwrap().retain(|key, _| !key.starts_with("spot"));
    if let Some(supply @ 1..) = offer.available() {
        let price = |count| offer.cost(count).unwrap() - offer.cost(count - 1).unwrap();
        first["cost"] = (1..=supply).step_by(2).map(price).collect();
        twin["cost"] = (2..=supply).step_by(2).map(price).collect();
    }
    entries(document, "bins").push(twin);
    for scenario in entries(document, "scenarios") {
        for key in ["spot_cost", "spot_available", "booked_volume"] {
            let Some(by_type) = scenario.get_mut(key).and_then(Value::as_object_mut) else {
                continue;
            };
            let own = if key.starts_with("spot") {
                by_type.remove(&name)
            } else {
                by_type.get(&name).cloned()
            };
            by_type.extend(own.map(|value| ("twin".to_owned(), value)));
        }
    }
}

#[test]
fn splitting_a_type_into_two_equal_ones() {
    // A limit on the bins that turn up would hold for each twin, and so for twice as many.
    assert_no_effect(
        |document| remove(document, "scenarios", "booked_available"),
        split_the_first_type,
    );
}

#[test]
fn the_plan_costs_what_was_said_and_no_neighbour_costs_less() {
    for (seed, document, options) in cases() {
        let (instance, best) = (random::build(&document), solved(&document, &options));
        let Some(Booking { plan, .. }) = &best.booking else { continue };
        assert_same_optimum(&best, &price(&instance, plan, &options).unwrap(), seed);
        // Only a neighbour's packings matter here, and its proof would take most of the time.
        let options = options.gap(1e-3);
        for counts in neighbours(plan.counts()) {
            let Ok(neighbour) = plan_of(&instance, &counts) else { continue };
            let cost = price(&instance, &neighbour, &options).unwrap().objective();
            assert!(cost.is_none_or(|cost| best.bound <= cost * (1.0 + 1e-9)), "seed {seed}");
        }
    }
}

/// With one bin more, one fewer, or one of another type.
fn neighbours(counts: &[u64]) -> Vec<Vec<u64>> {
    let choices = || (0..counts.len()).map(Some).chain([None]);
    let moves = choices().flat_map(|from| choices().map(move |to| (from, to)));
    let moved = |(from, to): (Option<usize>, Option<usize>)| {
        let change = |bin_type| i64::from(to == Some(bin_type)) - i64::from(from == Some(bin_type));
        (0..counts.len()).map(|t| counts[t].checked_add_signed(change(t))).collect()
    };
    moves.filter(|(from, to)| from != to).filter_map(moved).collect()
}
