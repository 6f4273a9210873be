//! Further resources, classes, copies and constraints against enumeration and the MIP, and under changes
//! that must not move the optimum.

use rand::RngExt;
use serde_json::{Value, json};
use stochpack::{
    BinSpec, Constraint, Generator, Instance, Method, Options, Risk, Rule, ScenarioSpec,
};

use crate::certified::{price, solve};
use crate::exactness::{assert_optima_equal_enumeration, optimum, proven, some_plan};
use crate::support::oracle::{Oracle, counts_up_to};
use crate::support::random::{self, entries};
use crate::support::{assert_close, seeds};

#[test]
fn the_optimum_equals_enumeration() {
    assert_optima_equal_enumeration(random::loading_instance);
}

#[test]
fn the_mip_agrees() {
    for seed in seeds(60) {
        let instance = random::loading_instance(seed);
        let options = Options::new().risk(random::risk(seed));
        let mip = options.clone().method(Method::Mip).ordering(seed % 2 == 0);
        assert_close(optimum(&instance, &mip), optimum(&instance, &options), seed);
    }
}

#[test]
fn a_given_plan_is_priced_or_names_the_constraints_that_it_breaks() {
    let mut broken = 0;
    for seed in seeds(300) {
        let (instance, risk) = (random::loading_instance(seed), random::risk(seed));
        let oracle = Oracle::new(&instance);
        let plan = some_plan(&instance, &oracle, seed);
        let method = if seed % 10 == 0 { Method::Mip } else { Method::LShaped };
        let solution = price(&instance, &plan, &Options::new().risk(risk).method(method)).unwrap();
        assert_close(proven(&instance, &solution), oracle.cost(plan.counts(), risk), seed);
        let named = solution.conflict.map_or(Vec::new(), |conflict| conflict.rules);
        assert_eq!(named, oracle.broken_rules(plan.counts()), "seed {seed}");
        broken += named.iter().filter(|rule| matches!(rule, Rule::Constraint { .. })).count();
    }
    assert!(broken > 0);
}

/// Brute force looks this far, and a few optima lie further still.
const FURTHEST: u64 = 30;

#[test]
fn idle_bins_are_booked_as_far_as_a_constraint_needs_them() {
    let mut idle = 0;
    for seed in seeds(150) {
        let (mut document, rng) = (random::unlimited_document(seed), &mut random::rng(seed));
        if rng.random_bool(0.7) {
            document["sourcing"] = json!({});
        }
        let mut names = Vec::new();
        for bin in entries(&mut document, "bins") {
            names.push(bin["name"].as_str().unwrap().to_owned());
            bin["cost"] = json!(bin["cost"].as_u64().unwrap() + 1);
        }
        document["constraints"] =
            (0..1 + seed as usize % 2).map(|it| random::constraint(rng, it, &names)).collect();
        let instance = random::build(&document);
        let oracle = Oracle::new(&instance);
        let costs = counts_up_to(&vec![FURTHEST; names.len()]).into_iter();
        let nearby =
            costs.map(|plan| oracle.cost(&plan, Risk::default())).fold(f64::INFINITY, f64::min);
        if nearby.is_finite() {
            let solution = solve(&instance, &Options::new()).unwrap();
            let found = proven(&instance, &solution);
            let most = *solution.booking.unwrap().plan.counts().iter().max().unwrap();
            assert!(found == nearby || found < nearby && most > FURTHEST, "seed {seed}");
            idle += u32::from(most > 7);
        }
    }
    assert!(idle > 0);
}

#[test]
fn free_bins_are_booked_just_as_far_as_a_chain_of_constraints_needs_them() {
    let free = |name: &str| BinSpec::new(name, 10.0).cost(0.0);
    let builder =
        Instance::builder().bin(free("A")).bin(free("B")).bin(BinSpec::new("C", 10.0).cost(5.0));
    let instance = builder
        .constraint(Constraint::new("some").term("C", 0.1).at_least(0.3))
        .constraint(Constraint::new("more").term("B", 1.0).term("C", -4.0).at_least(0.0))
        .constraint(Constraint::new("most").term("B", 2.0).term("A", -1.0).at_most(0.0))
        .scenario(ScenarioSpec::new([4.0]));
    let booking = solve(&instance.build().unwrap(), &Options::new()).unwrap().booking.unwrap();
    assert_eq!((booking.plan.counts(), booking.objective), (&[24, 12, 3][..], 15.0));
}

/// Too large for brute force.
fn larger_document(seed: u64) -> Value {
    let config = ["road", "mixed"][seed as usize % 2];
    let path = crate::run::shipped(&format!("configs/loading/{config}.toml"));
    let mut config: toml::Table = std::fs::read_to_string(path).unwrap().parse().unwrap();
    let family = config["generator"].as_table_mut().unwrap();
    family.extend("items = [12, 22]\nscenarios = 4".parse::<toml::Table>().unwrap());
    let instance = Generator::from_toml(&family.to_string(), seed).unwrap().instance().unwrap();
    instance.to_json().unwrap().parse().unwrap()
}

fn assert_unmoved_by(change: impl Fn(&mut Value)) {
    for seed in seeds(200) {
        let mut document =
            if seed % 25 < 2 { larger_document(seed) } else { random::loading_document(seed) };
        let before = optimum(&random::build(&document), &Options::new());
        change(&mut document);
        assert_close(optimum(&random::build(&document), &Options::new()), before, seed);
    }
}

/// Moves what each bin and scenario has under one key to another. The second of each pair is inside a table.
fn swap(document: &mut Value, list: &str, key: &str, (table, name): (&str, &str)) {
    for entry in entries(document, list) {
        let own = entry.as_object_mut().unwrap().remove(key);
        let further = entry[table].as_object_mut().and_then(|table| table.remove(name));
        own.into_iter().for_each(|value| entry[table][name] = value);
        further.into_iter().for_each(|value| entry[key] = value);
        entry.as_object_mut().unwrap().retain(|_, value| !value.is_null());
    }
}

#[test]
fn weight_is_one_resource_among_the_others() {
    assert_unmoved_by(|document| {
        // A tariff goes by weight, and by no other resource.
        if !document.to_string().contains("per_weight") {
            let name = if document.to_string().contains("floor") { "floor" } else { "r0" };
            // An item without volume needs its scenario to keep some demands.
            for scenario in entries(document, "scenarios") {
                if scenario.get("weights").is_none() {
                    scenario["weights"] = json!(vec![0; entries(scenario, "items").len()]);
                }
            }
            swap(document, "bins", "payload", ("limits", name));
            swap(document, "scenarios", "weights", ("demands", name));
        }
    });
}

#[test]
fn writing_the_copies_out_changes_nothing() {
    fn repeat(list: &mut Value, copies: &[usize]) {
        let each = list.as_array().unwrap().iter().zip(copies);
        *list = each.flat_map(|(value, &count)| vec![value.clone(); count]).collect();
    }
    assert_unmoved_by(|document| {
        for scenario in
            entries(document, "scenarios").iter_mut().map(|it| it.as_object_mut().unwrap())
        {
            let Some(copies) = scenario.remove("copies") else { continue };
            let copies: Vec<usize> = serde_json::from_value(copies).unwrap();
            for (key, value) in scenario {
                match value {
                    Value::Array(_) => repeat(value, &copies),
                    Value::Object(lists) if key == "demands" => {
                        lists.values_mut().for_each(|list| repeat(list, &copies));
                    }
                    _ => {}
                }
            }
        }
    });
}

#[test]
fn a_limit_that_cannot_bind_changes_nothing() {
    assert_unmoved_by(|document| {
        if !document.to_string().contains("r9") {
            for bin in entries(document, "bins") {
                bin["limits"]["again"] = bin["volume"].clone();
            }
            for scenario in entries(document, "scenarios") {
                scenario["demands"]["again"] = scenario["items"].clone();
            }
        }
    });
}

#[test]
fn dropping_a_rule_never_raises_the_cost() {
    let mut lowered = 0;
    for seed in seeds(150) {
        let document =
            if seed % 25 < 2 { larger_document(seed) } else { random::loading_document(seed) };
        let instance = random::build(&document);
        let cost = optimum(&instance, &Options::new());
        let on_loading = instance.loading_rules().into_iter().take(3);
        let freer = on_loading.map(|rule| instance.without_loading_rules(&[rule]).unwrap());
        for freer in
            freer.chain(instance.rules().into_iter().map(|rule| instance.without_rules(&[rule])))
        {
            let without = optimum(&freer, &Options::new());
            assert!(without <= cost * (1.0 + 1e-7), "seed {seed}");
            lowered += u32::from(without < cost);
        }
    }
    assert!(lowered > 20);
}

#[test]
fn every_key_survives_a_file() {
    for instance in seeds(200).map(random::loading_instance) {
        assert_eq!(instance.to_json().unwrap().parse::<Instance>().unwrap(), instance);
        assert_eq!(instance.to_toml().unwrap().parse::<Instance>().unwrap(), instance);
    }
}

/// Each pair doubles the sets of classes that may travel together.
#[test]
fn sixty_four_classes_in_pairs_need_two_bins() {
    let name = |class: usize| format!("class {class}");
    let builder =
        (0..32).fold(Instance::builder(), |it, pair| it.apart(name(2 * pair), name(2 * pair + 1)));
    let cargo = ScenarioSpec::new([1.0; 64]).classes((0..64).map(name));
    let instance =
        builder.bin(BinSpec::new("box", 100.0).spot_cost(1.0)).scenario(cargo).build().unwrap();
    assert_eq!(optimum(&instance, &Options::new()), 2.0);
}

/// Types A and B at 1 each, without a limit, under these constraints.
fn two_types(constraints: impl IntoIterator<Item = Constraint>) -> Instance {
    let bin = |name: &str| BinSpec::new(name, 10.0).cost(1.0);
    let builder =
        Instance::builder().bin(bin("A")).bin(bin("B")).scenario(ScenarioSpec::new([4.0]));
    constraints.into_iter().fold(builder, |builder, it| builder.constraint(it)).build().unwrap()
}

#[test]
fn constraints_that_contradict_each_other_are_certified_infeasible() {
    let more = |own: &str, other: &str| {
        Constraint::new(own).term(own, 1.0).term(other, -1.0).at_least(1.0)
    };
    let instance = two_types([more("A", "B"), more("B", "A")]);
    assert_eq!(optimum(&instance, &Options::new()), f64::INFINITY);
}

#[test]
fn an_instance_that_needs_bins_past_the_limit_is_refused_and_not_called_infeasible() {
    let instance = two_types([Constraint::new("many").term("A", 1.0).at_least(3e6)]);
    let error = stochpack::solve(&instance, &Options::new()).unwrap_err().to_string();
    assert!(error.contains("\"many\", with up to 1000000 idle bins"), "{error}");
}

#[test]
fn the_mip_refuses_factors_that_its_tolerance_could_hide() {
    let instance =
        two_types([Constraint::new("fine").term("A", 1e7).term("B", -1.0).at_least(1.0)]);
    let error = stochpack::solve(&instance, &Options::new().method(Method::Mip)).unwrap_err();
    assert_eq!(error.place(), Some("constraints[0].terms"));
    assert_eq!(stochpack::solve(&instance, &Options::new()).unwrap().objective(), Some(1.0));
}

/// Twelve shapes make more fleets than could be refused one by one.
#[test]
fn an_item_that_floor_and_class_keep_out_rules_out_all_fleets_at_once() {
    let narrow = (0..12).map(|it| {
        json!({ "name": format!("T{it}"), "volume": 30 + it, "limits": { "floor": 5 }, "spot_cost": 30 + it })
    });
    let wide = json!({ "name": "wide", "volume": 30, "limits": { "floor": 9 }, "refuses": ["food"], "spot_cost": 1 });
    let scenario = json!({
        "items": [19, 17], "copies": [1, 20], "demands": { "floor": [7, 2] }, "classes": ["food", ""],
    });
    let bins: Vec<Value> = narrow.chain([wide]).collect();
    let instance = random::build(&json!({ "format": 1, "bins": bins, "scenarios": [scenario] }));
    assert_eq!(optimum(&instance, &Options::new()), f64::INFINITY);
}
