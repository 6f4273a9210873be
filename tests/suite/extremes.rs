//! Numbers at the ends of their ranges.

use serde_json::{Value, json};
use stochpack::{BinSpec, Instance, Method, Options, ScenarioSpec, pack};

use crate::certified::solve;
use crate::exactness::{awkward_instance, optimum, proven};
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

fn scale_prices(value: &mut Value, factor: f64, is_price: bool) {
    match value {
        Value::Number(price) if is_price => *value = json!(price.as_f64().unwrap() * factor),
        Value::Array(list) => {
            list.iter_mut().for_each(|inner| scale_prices(inner, factor, is_price))
        }
        Value::Object(table) => table.iter_mut().for_each(|(key, inner)| {
            scale_prices(inner, factor, is_price || key.ends_with("cost"))
        }),
        _ => {}
    }
}

#[test]
fn scaled_prices_give_the_same_plan_at_the_scaled_cost() {
    for replication in 1..=4 {
        let instance = awkward_instance(12, replication);
        let usual = solve(&instance, &Options::new()).unwrap().booking.unwrap();
        for factor in [1e10, 1e-6] {
            let mut document: Value = instance.to_json().unwrap().parse().unwrap();
            scale_prices(&mut document, factor, false);
            let instance = random::build(&document);
            let solution = solve(&instance, &Options::new()).unwrap();
            assert_close(proven(&instance, &solution), usual.objective * factor, factor);
            assert_eq!(solution.booking.unwrap().plan, usual.plan);
        }
    }
}

#[test]
fn prices_and_probabilities_far_apart_keep_the_optimum_exact() {
    for seed in seeds(400) {
        let mut document = random::document(seed);
        match seed % 4 {
            0 => scale_prices(&mut document, 0.0, false),
            1 => scale_prices(&mut document["bins"][0], 1e9, false),
            2 => scale_prices(&mut document["bins"][0], 1e-9, false),
            _ => {
                let rare = json!({ "probability": 1e-9, "items": [19, 19, 19, 19, 19], "spot_cost": { "T0": 1e11 } });
                document["scenarios"].as_array_mut().unwrap().push(rare);
                document["bins"][0]["available"] = json!(1_000_000_000);
            }
        }
        let instance = random::build(&document);
        assert_close(
            optimum(&instance, &Options::new()),
            Oracle::new(&instance).optimum(Default::default()),
            seed,
        );
    }
}

#[test]
fn decimals_are_exact() {
    let bins = |volume: f64, items: &[f64]| {
        pack([BinSpec::new("bin", volume).spot_cost(1.0)], items.iter().copied(), &Options::new())
            .unwrap()
            .objective()
    };
    assert_eq!(bins(0.3, &[0.1, 0.2]), Some(1.0));
    assert_eq!(bins(66.5, &[33.249_999, 33.250_001]), Some(1.0));
    assert_eq!(bins(66.5, &[33.25, 33.250_001]), Some(2.0));
    assert_eq!(bins(1.0, &[0.333_333, 0.333_334, 0.333_333, 0.499_999, 0.500_001]), Some(2.0));
}

#[test]
fn a_hundred_thousand_equal_items() {
    let instance = Instance::builder()
        .bin(BinSpec::new("three", 23.0).cost(3.0).spot_cost(5.0))
        .bin(BinSpec::new("one", 13.0).cost(2.0).spot_cost(4.0))
        .scenario(ScenarioSpec::new(vec![7.0; 100_000]))
        .build()
        .unwrap();
    assert_close(optimum(&instance, &Options::new()), 33_333.0 * 3.0 + 2.0, ());
}

#[test]
fn fifty_types() {
    // Each costs its volume and 1 more, and every load is a multiple of 10: the fewest bins win.
    let bins = (1..=50).map(|size| {
        BinSpec::new(format!("B{size}"), 10.0 * f64::from(size))
            .cost(10.0 * f64::from(size) + 1.0)
            .spot_cost(1e4)
    });
    let scenario = ScenarioSpec::new([250.0, 250.0, 300.0, 200.0, 120.0, 110.0]);
    let instance = bins
        .fold(Instance::builder(), |builder, bin| builder.bin(bin))
        .scenario(scenario)
        .build()
        .unwrap();
    assert_close(optimum(&instance, &Options::new()), 1_230.0 + 3.0, ());
}

#[test]
fn a_cut_summed_over_many_scenarios_survives_a_prohibitive_price() {
    let instance = Instance::builder()
        .bin(BinSpec::new("A", 10.0).cost(1.0).spot_cost(1e13))
        .bin(BinSpec::new("B", 23.0).cost(2.5))
        .scenarios(vec![ScenarioSpec::new([6.0; 7]); 30_000])
        .build()
        .unwrap();
    assert_close(optimum(&instance, &Options::new()), 6.0, ());
}

#[test]
fn the_mip_is_right_or_refuses_when_prices_are_far_apart() {
    let mut outcomes = [0, 0];
    for seed in seeds(60) {
        let mut document = random::document(seed);
        document["bins"][0]["spot_cost"] = json!([1e6, 1e8, 1e13][seed as usize % 3]);
        let instance = random::build(&document);
        let (truth, solved) = (
            optimum(&instance, &Options::new()),
            solve(&instance, &Options::new().method(Method::Mip)),
        );
        outcomes[usize::from(solved.is_ok())] += 1;
        match solved {
            Ok(solution) => assert!(solution.bound <= truth * (1.0 + 1e-7), "seed {seed}"),
            Err(error) => {
                assert!(error.to_string().contains("past the limit"), "seed {seed}: {error}")
            }
        }
    }
    assert!(outcomes.iter().all(|&count| count > 10));
}

#[test]
fn thousands_of_distinct_sizes() {
    let items = (1..=2_000).map(f64::from).chain([6e6; 4]);
    let solution = pack([BinSpec::new("bin", 1e7).spot_cost(1.0)], items, &Options::new()).unwrap();
    assert_eq!((solution.objective(), solution.bound), (Some(4.0), 4.0));
}
