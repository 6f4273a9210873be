//! The freight terms in files, builders and the generator.

use serde_json::Value;
use stochpack::{BinSpec, Generator, Instance, Method, Options, ScenarioSource, ScenarioSpec};
use stochpack::{Solution, Tariff, pack_cargo, solve};

use crate::run::{Folder, shipped};
use crate::support::{random, seeds};

#[test]
fn the_builders_say_what_the_keys_say() {
    let file = "loose = { per_volume = 1, per_weight = 2, minimum = 3, fee = 4 }\n\
        [[bins]]\nname = 'A'\nvolume = 10\npayload = 7.5\ncost = 5\nuse_cost = 6\n\
        [[scenarios]]\nitems = [1, 8, 2]\nweights = [0, 1, 2.25]\nbooked_available = { A = 2 }\n\
        [[scenarios]]\nitems = [1, 2]\nloose_cost = [false, 9]\nbooked_volume = { A = 9.5 }\n\
        [[scenarios]]\nitems = [1]\nloose = { fee = 0.5 }";
    let weighed = ScenarioSpec::new([1.0, 8.0, 2.0]).weights([0.0, 1.0, 2.25]);
    let priced = ScenarioSpec::new([1.0, 2.0]).loose_costs([None, Some(9.0)]);
    let built = Instance::builder()
        .bin(BinSpec::new("A", 10.0).payload(7.5).cost(5.0).use_cost(6.0))
        .loose(Tariff::new().per_volume(1.0).per_weight(2.0).minimum(3.0).fee(4.0))
        .scenario(weighed.booked_available("A", 2))
        .scenario(priced.booked_volume("A", 9.5))
        .scenario(ScenarioSpec::new([1.0]).loose(Tariff::new().fee(0.5)))
        .build()
        .unwrap();
    assert_eq!(built, file.parse().unwrap());

    let (bin, days) = (&built.bin_types()[0], built.scenarios());
    assert_eq!((bin.payload(), bin.use_cost()), (Some(7.5), 6.0));
    let prices = days.iter().flat_map(|day| (0..day.volumes().len()).map(|i| day.loose_price(i)));
    let expected = [Some(7.0), Some(12.0), Some(8.5), None, Some(9.0), Some(0.5)];
    assert_eq!(prices.collect::<Vec<_>>(), expected);
    assert!(days.iter().map(|day| day.total_weight()).eq([3.25, 0.0, 0.0]));
    assert!(days.iter().flat_map(|day| day.booked_available()).eq([Some(2), None, None]));
    assert!(days.iter().flat_map(|day| day.booked_volumes()).eq([10.0, 9.5, 10.0]));
}

#[test]
fn packing_one_cargo_refuses_the_terms_of_booking() {
    let (bin, cargo) = (BinSpec::new("A", 10.0).spot_cost(1.0), ScenarioSpec::new([1.0]));
    for (bin, cargo, key) in [
        (bin.clone().use_cost(1.0), cargo.clone(), "use_cost"),
        (bin.clone(), cargo.clone().booked_available("A", 1), "booked_available"),
        (bin, cargo.booked_volume("A", 1.0), "booked_volume"),
    ] {
        assert!(pack_cargo([bin], cargo, &Options::new()).unwrap_err().to_string().contains(key));
    }
}

pub fn assert_both_syntaxes_keep(draw: fn(u64) -> Instance) {
    for seed in seeds(300) {
        let instance = draw(seed);
        for text in [instance.to_json().unwrap(), instance.to_toml().unwrap()] {
            assert_eq!(text.parse::<Instance>().unwrap(), instance, "seed {seed}");
        }
    }
}

#[test]
fn instances_survive_both_syntaxes() {
    assert_both_syntaxes_keep(random::freight_instance);
}

#[test]
fn a_result_keeps_its_loose_cargo_and_its_costs_by_kind() {
    let instance = Instance::load(shipped("instances/freight.toml")).unwrap();
    let solution = solve(&instance, &Options::new().method(Method::Mip)).unwrap();
    let json = solution.to_json(&instance).unwrap();
    let folder = Folder::with(&[("r.json", &json)]);
    assert_eq!(Solution::load(folder.path("r.json"), &instance).unwrap(), solution);

    let result: Value = json.parse().unwrap();
    let kinds = ["spot_bins", "use_costs", "loose_cargo"];
    let kinds = kinds.map(|kind| result["recourse_by_kind"][kind].as_f64().unwrap());
    assert!(kinds.iter().all(|&cost| cost > 0.0) && result["plan_proven"] == true);
    assert!(
        (kinds.iter().sum::<f64>() - result["expected_recourse"].as_f64().unwrap()).abs() < 1e-9
    );
}

const FREIGHT: &str = "payloads = [500, 900, 1000]\ndensity = [4, 12]\nloose = { per_volume = 0.3 }\n\
    no_show_fee = 0.25\nrolled = 0.2\nsqueezed = 0.1\nroom_left = [0.5, 0.8]";

fn generator(freight: &str) -> Generator {
    Generator::from_toml(&format!("scenarios = 1000\n[freight]\n{freight}"), 1).unwrap()
}

#[test]
fn the_generator_adds_the_terms_to_the_same_cargo_and_prices() {
    let [plain, freight] = ["", FREIGHT].map(|table| generator(table).instance().unwrap());
    assert_eq!(plain, Generator::from_toml("scenarios = 1000", 1).unwrap().instance().unwrap());
    let types = plain.bin_types().iter().zip(freight.bin_types());
    for ((before, after), payload) in types.zip([500.0, 900.0, 1000.0]) {
        let [price, fee] = [before, after].map(|bin| bin.contract().cost(1).unwrap());
        assert!((fee + after.use_cost() - price).abs() < 1e-9 && (fee / price - 0.25).abs() < 1e-4);
        assert_eq!((after.payload(), after.spot()), (Some(payload), before.spot()));
    }
    let (mut rolled, mut squeezed) = (0, 0);
    for (before, after) in plain.scenarios().iter().zip(freight.scenarios()) {
        assert!(before.volumes().eq(after.volumes()));
        assert!(after.weights().zip(after.volumes()).all(|(w, v)| (4.0..=12.0).contains(&(w / v))));
        assert_eq!(after.loose_price(0), after.volumes().next().map(|volume| 0.3 * volume));
        rolled += after.booked_available().flatten().count();
        let kept = after.booked_volumes().zip(before.booked_volumes()).map(|(a, b)| a / b);
        squeezed += kept.filter(|share| (0.5..=0.8).contains(share)).count();
    }
    assert!((530..670).contains(&rolled) && (250..350).contains(&squeezed), "{rolled} {squeezed}");
}

#[test]
fn fresh_scenarios_have_the_terms_too() {
    let fresh = format!("{:?}", generator(FREIGHT).draw(0, 20));
    for drawn in ["weights: Some", "booked_available: [(", "booked_volume: [("] {
        assert!(fresh.contains(drawn), "{drawn}");
    }
}

#[test]
fn a_sweep_tells_instances_apart_by_their_tariff() {
    let folder = Folder::with(&[]);
    for fee in [1, 2] {
        let config =
            format!("[generator]\nreplications = 1\nitems = [2, 4]\nfreight.loose.fee = {fee}");
        folder.write(&format!("c/{fee}.toml"), config);
    }
    folder.run("sweep c --out run").ends(0);
    let rows = folder.table("run/results.csv");
    assert_ne!(rows[0]["instance_hash"], rows[1]["instance_hash"]);
}
