//! Seeded tenders that reach every corner of the format, and their answers by enumeration.

use rand::RngExt;
use rand_pcg::Pcg64;
use serde_json::{Value, json};
use stochpack::{Part, Risk, Rule, Tender};

use super::freight::{entries, freight_document, pick};
use super::loading::loading_document;
use super::oracle::{Oracle, counts_up_to};
use super::random::{document, rng};
use super::suppliers::supplier_document;

/// Brute force tries every award, so a part with more types gets less supply.
const MOST_SUPPLY: [u64; 7] = [0, 8, 4, 2, 2, 1, 1];
/// Where supply has no limit, brute force tries so many bins of a type.
const TRIED_WITHOUT_LIMIT: u64 = 16;

pub fn tender(seed: u64) -> Tender {
    tender_document(seed).to_string().parse().unwrap()
}

/// One to three parts of any kind, with a limited supply of every type.
pub fn tender_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_7e4d_e200);
    let kinds =
        [document, document, freight_document, twins_document, supplier_document, loading_document];
    let parts = (0..pick(rng, &[1, 2, 2, 3])).map(|_| {
        let mut part = pick(rng, &kinds)(rng.random());
        let bins = entries(&mut part, "bins");
        let most = MOST_SUPPLY[bins.len()];
        bins.iter_mut().for_each(|bin| bin["available"] = json!(most - pick(rng, &[0, 0, 0, 1])));
        part
    });
    let parts = parts.collect();
    with_contracts(rng, parts)
}

/// Three types in all, with no limit on their supply.
pub fn unlimited_tender_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_7e4d_e211);
    let parts = [1, 2].map(|types| {
        let bin = |index| {
            let (volume, cost) = (pick(rng, &[6, 10]), pick(rng, &[0, 1, 2, 9]));
            json!({ "name": format!("T{index}"), "volume": volume, "cost": cost, "spot_cost": 12 })
        };
        let bins: Vec<Value> = (0..types).map(bin).collect();
        let items: Vec<u32> =
            (0..rng.random_range(0..=4)).map(|_| rng.random_range(1..=6)).collect();
        json!({ "bins": bins, "scenarios": [{ "items": items }] })
    });
    with_contracts(rng, parts.into())
}

/// Two shapes from two carriers each, who differ widely in what they ask on booking and on use.
pub fn twins_document(seed: u64) -> Value {
    let rng = &mut rng(seed ^ 0x5eed_7e4d_e222);
    let bins = [10, 10, 22, 22].into_iter().enumerate().map(|(index, volume)| {
        let [cost, use_cost] = [volume / 2, volume].map(|most| rng.random_range(0..=most));
        let spot_cost = volume + rng.random_range(0..=volume);
        json!({ "name": format!("T{index}"), "volume": volume, "cost": cost, "use_cost": use_cost, "spot_cost": spot_cost })
    });
    let bins: Vec<Value> = bins.collect();
    let scenarios = (0..rng.random_range(1..=4)).map(|_| {
        let items: Vec<u32> =
            (0..rng.random_range(0..=8)).map(|_| rng.random_range(2..=11)).collect();
        json!({ "items": items })
    });
    json!({ "bins": bins, "scenarios": Value::from_iter(scenarios) })
}

fn with_contracts(rng: &mut Pcg64, mut parts: Vec<Value>) -> Value {
    let contracts: Vec<Value> =
        (0..rng.random_range(0..=4)).map(|index| contract(rng, index)).collect();
    for (index, part) in parts.iter_mut().enumerate() {
        part["name"] = json!(format!("P{index}"));
        part["departures"] = json!(pick(rng, &[1.0, 1.0, 2.0, 3.0, 0.5, 6.5]));
        for bin in entries(part, "bins") {
            let has_contract = !contracts.is_empty() && rng.random_bool(0.8);
            if has_contract {
                bin["contract"] = contracts[rng.random_range(0..contracts.len())]["name"].clone();
            }
            if rng.random_bool(0.5) {
                bin["units"] =
                    json!(pick(rng, &[2.0, 2.0, 2.25, if has_contract { 0.1 } else { 0.0 }]));
            }
        }
    }
    let constraints: Vec<Value> =
        (0..pick(rng, &[0, 0, 1, 2])).map(|_| constraint(rng, &parts)).collect();
    let mut document =
        json!({ "format": 1, "parts": parts, "contracts": contracts, "constraints": constraints });
    let least = rng.random_range(0..=2);
    for (key, chance, value) in [
        ("min_carriers", 0.25, json!(least)),
        ("max_carriers", 0.3, json!(least + rng.random_range(0..=1))),
        ("max_share", 0.35, json!(pick(rng, &[0.0, 0.3, 0.4, 0.5, 0.5, 0.6, 0.75, 1.0]))),
    ] {
        if rng.random_bool(chance) {
            document["awards"][key] = value;
        }
    }
    document
}

fn contract(rng: &mut Pcg64, index: usize) -> Value {
    let (mut contract, least) =
        (json!({ "name": format!("K{index}") }), f64::from(rng.random_range(0..=24)) / 2.0);
    for (key, chance, value) in [
        ("carrier", 0.4, json!("shared")),
        ("fee", 0.5, json!(f64::from(rng.random_range(0..2_000)) / 100.0)),
        ("min_units", 0.45, json!(least)),
        ("max_units", 0.35, json!(least + f64::from(rng.random_range(0..=8)))),
    ] {
        if rng.random_bool(chance) {
            contract[key] = value;
        }
    }
    contract
}

fn constraint(rng: &mut Pcg64, parts: &[Value]) -> Value {
    let (mut constraint, least) = (json!({ "terms": {} }), rng.random_range(-2..=4));
    for part in parts {
        for bin in part["bins"].as_array().unwrap() {
            if rng.random_bool(0.5) {
                let [part, bin] = [part, bin].map(|it| it["name"].as_str().unwrap());
                constraint["terms"][part][bin] =
                    json!(pick(rng, &[1.0, 1.0, 2.0, 2.5, -1.0, -0.5]));
            }
        }
    }
    let sides = [("at_least", least), ("at_most", least + rng.random_range(0..=4))];
    for (key, limit) in pick(rng, &[&sides[..1], &sides[1..], &sides[1..], &sides[..]]) {
        constraint[key] = json!(limit);
    }
    constraint
}

/// Numbers may have up to three decimals.
fn whole(number: f64) -> i64 {
    (number * 1e3).round() as i64
}

/// What some plans come to.
#[derive(Clone)]
struct Totals {
    cost: f64,
    /// In millionths, for each contract and then for the bins without one.
    units: Vec<i64>,
    /// In thousandths, for each constraint.
    terms: Vec<i64>,
}

/// The cost of every award that signs one contract with a carrier, and the rules that it breaks.
pub fn all_awards(tender: &Tender) -> Vec<(f64, Vec<Rule>)> {
    let (units, terms) =
        (vec![0; tender.contracts().len() + 1], vec![0; tender.constraints().len()]);
    let mut awards = vec![Totals { cost: 0.0, units, terms }];
    for part in tender.parts() {
        let plans = plans_of(tender, part);
        let add = |a: &[i64], b: &[i64]| a.iter().zip(b).map(|(a, b)| a + b).collect();
        let with = |award: &Totals, plan: &Totals| Totals {
            cost: award.cost + plan.cost,
            units: add(&award.units, &plan.units),
            terms: add(&award.terms, &plan.terms),
        };
        awards =
            awards.iter().flat_map(|award| plans.iter().map(|plan| with(award, plan))).collect();
    }
    awards.iter().filter_map(|award| judge(tender, award)).collect()
}

pub fn cheapest_award(tender: &Tender) -> f64 {
    let allowed = all_awards(tender).into_iter().filter(|(_, broken)| broken.is_empty());
    allowed.map(|(cost, _)| cost).fold(f64::INFINITY, f64::min)
}

/// The feasible ones.
fn plans_of(tender: &Tender, part: &Part) -> Vec<Totals> {
    let (oracle, types) = (Oracle::new(&part.instance), part.instance.bin_types());
    let supply: Vec<u64> =
        types.iter().map(|it| it.contract().available().unwrap_or(TRIED_WITHOUT_LIMIT)).collect();
    let totals = |plan: Vec<u64>| {
        let (mut units, mut terms) =
            (vec![0; tender.contracts().len() + 1], vec![0; tender.constraints().len()]);
        for (bin, &count) in types.iter().zip(&plan) {
            let contract = part.contracts.iter().find(|it| it.0 == bin.name());
            let place =
                tender.contracts().iter().position(|it| Some(&it.name) == contract.map(|it| &it.1));
            let each = part.units.iter().find(|it| it.0 == bin.name()).map_or(1.0, |it| it.1);
            units[place.unwrap_or(tender.contracts().len())] +=
                whole(part.departures) * whole(each) * count as i64;
            for (sum, constraint) in terms.iter_mut().zip(tender.constraints()) {
                let own =
                    constraint.terms.iter().find(|it| it.0 == part.name && it.1 == bin.name());
                *sum += own.map_or(0, |it| whole(it.2)) * count as i64;
            }
        }
        Totals { cost: part.departures * oracle.cost(&plan, Risk::default()), units, terms }
    };
    counts_up_to(&supply).into_iter().map(totals).filter(|plan| plan.cost.is_finite()).collect()
}

fn judge(tender: &Tender, award: &Totals) -> Option<(f64, Vec<Rule>)> {
    let signed: Vec<_> =
        tender.contracts().iter().zip(&award.units).filter(|it| *it.1 > 0).collect();
    let (rules, count, mut broken) = (tender.award_rules(), signed.len() as u64, Vec::new());
    for (place, &(given, &units)) in signed.iter().enumerate() {
        if signed[..place].iter().any(|(earlier, _)| earlier.carrier == given.carrier) {
            return None;
        }
        let contract = || given.name.clone();
        let least = Some(given.min_units).filter(|&it| units < 1_000 * whole(it));
        let most = given.max_units.filter(|&it| units > 1_000 * whole(it));
        let share = rules
            .max_share
            .filter(|&it| 1_000 * units > whole(it) * award.units.iter().sum::<i64>());
        broken.extend(least.map(|value| Rule::MinUnits { contract: contract(), value }));
        broken.extend(most.map(|value| Rule::MaxUnits { contract: contract(), value }));
        broken.extend(share.map(|value| Rule::MaxShare { value }));
    }
    broken.extend(
        Some(rules.min_carriers).filter(|&it| count < it).map(|value| Rule::MinCarriers { value }),
    );
    broken.extend(
        rules.max_carriers.filter(|&it| count > it).map(|value| Rule::MaxCarriers { value }),
    );
    for (constraint, &sum) in tender.constraints().zip(&award.terms) {
        let is_broken = constraint.at_least.is_some_and(|it| sum < whole(it))
            || constraint.at_most.is_some_and(|it| sum > whole(it));
        broken.extend(is_broken.then(|| Rule::Constraint { name: constraint.name.clone() }));
    }
    Some((award.cost + signed.iter().map(|(contract, _)| contract.fee).sum::<f64>(), broken))
}
