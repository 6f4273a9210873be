//! Suppliers and sourcing rules against enumeration and the MIP.

use stochpack::{BinSpec, Proof, ScenarioSpec, Sourcing, Supplier};
use stochpack::{Generator, Instance, Method, Options, Risk, Rule, Status, verify};

use crate::certified::{price, solve};
use crate::exactness::{assert_optima_equal_enumeration, optimum, plan_of, proven, some_plan};
use crate::run::Folder;
use crate::support::oracle::{Oracle, counts_up_to};
use crate::support::{assert_close, random, seeds};

#[test]
fn the_optimum_equals_enumeration() {
    assert_optima_equal_enumeration(random::supplier_instance);
}

#[test]
fn the_mip_agrees() {
    for seed in seeds(60) {
        let instance = random::supplier_instance(seed);
        let options = Options::new().risk(random::risk(seed));
        let mip = options.clone().method(Method::Mip).ordering(seed % 2 == 0);
        assert_close(optimum(&instance, &mip), optimum(&instance, &options), seed);
    }
}

#[test]
fn a_given_plan_pays_its_fees_or_names_the_rules_that_it_breaks() {
    let mut broken = 0;
    for seed in seeds(300) {
        let (instance, risk) = (random::supplier_instance(seed), random::risk(seed));
        let oracle = Oracle::new(&instance);
        let plan = some_plan(&instance, &oracle, seed);
        let method = if seed % 5 == 0 { Method::Mip } else { Method::LShaped };
        let solution = price(&instance, &plan, &Options::new().risk(risk).method(method)).unwrap();
        assert_close(proven(&instance, &solution), oracle.cost(plan.counts(), risk), seed);
        let named = solution.conflict.map_or(Vec::new(), |conflict| conflict.rules);
        assert_eq!(named, oracle.broken_rules(plan.counts()), "seed {seed}");
        broken += named.len();
    }
    assert!(broken > 0);
}

/// Brute force looks this far, and a few optima lie further still.
const FURTHEST: u64 = 30;

#[test]
fn idle_bins_are_booked_as_far_as_a_rule_needs_them() {
    let mut padded = 0;
    for seed in seeds(150) {
        let instance = random::build(&random::unlimited_document(seed));
        let (oracle, solution) =
            (Oracle::new(&instance), solve(&instance, &Options::new()).unwrap());
        let plans = counts_up_to(&vec![FURTHEST; instance.bin_types().len()]);
        let costs = plans.iter().map(|plan| oracle.cost(plan, Risk::default()));
        let (nearby, found) = (costs.fold(f64::INFINITY, f64::min), proven(&instance, &solution));
        let counts = solution.booking.iter().flat_map(|booking| booking.plan.counts());
        let most = counts.copied().max().unwrap_or(0);
        assert!(found == nearby || found < nearby && most > FURTHEST, "seed {seed}");
        padded += u32::from(most > 7);
    }
    assert!(padded > 0);
}

#[test]
fn a_conflict_is_one_and_none_is_smaller() {
    let mut sizes = Vec::new();
    for seed in seeds(1_000) {
        let instance = random::supplier_instance(seed);
        let Some(conflict) = solve(&instance, &Options::new()).unwrap().conflict else { continue };
        let (oracle, rules) = (Oracle::new(&instance), instance.rules());
        let carrying = oracle
            .plans()
            .into_iter()
            .filter(|plan| oracle.spot_costs(plan).iter().all(|cost| cost.is_finite()));
        let broken: Vec<Vec<Rule>> = carrying.map(|plan| oracle.broken_rules(&plan)).collect();
        let is_conflict =
            |set: &[Rule]| broken.iter().all(|own| own.iter().any(|rule| set.contains(rule)));
        let subset = |bits: u32| -> Vec<Rule> {
            (0..rules.len()).filter(|i| bits >> i & 1 == 1).map(|i| rules[i].clone()).collect()
        };
        let fewest = (0..1 << rules.len()).map(subset).filter(|set| is_conflict(set));
        assert!(conflict.smallest && is_conflict(&conflict.rules), "seed {seed}");
        assert_eq!(fewest.map(|set| set.len()).min(), Some(conflict.rules.len()), "seed {seed}");
        sizes.push(conflict.rules.len());
    }
    assert!([1, 2].iter().all(|size| sizes.contains(size)));
}

#[test]
fn verify_rejects_a_plan_under_a_rule_that_it_breaks() {
    let mut rejected = 0;
    for seed in seeds(300) {
        let instance = random::supplier_instance(seed);
        let free = instance.without_rules(&instance.rules());
        let solution = solve(&free, &Options::new()).unwrap();
        let Some(booking) = &solution.booking else { continue };
        let is_allowed = Oracle::new(&instance).broken_rules(booking.plan.counts()).is_empty();
        assert_eq!(verify(&instance, &solution).is_ok(), is_allowed, "seed {seed}");
        rejected += u32::from(!is_allowed);
    }
    assert!(rejected > 0);
}

#[test]
fn shares_and_reliabilities_are_compared_exactly() {
    let instance = |share: &str, reliability: &str| -> Instance {
        let file = format!(
            "bins = [{{ name = 'A', supplier = 'a', volume = 0.07, cost = 1 }},\n\
             {{ name = 'B', supplier = 'b', volume = 0.93, cost = 1 }}]\n\
             suppliers = [{{ name = 'a', reliability = 0.1 }}, {{ name = 'b', reliability = 0.7 }}]\n\
             sourcing = {{ min_share = {share}, min_reliability = {reliability} }}\n\
             scenarios = [{{ items = [] }}]"
        );
        file.parse().unwrap()
    };
    for (share, reliability, status) in [
        ("0.07", "0.4", Status::Optimal),
        ("0.07000000000000002", "0.4", Status::Infeasible),
        ("0.07", "0.4000000000000001", Status::Infeasible),
    ] {
        let instance = instance(share, reliability);
        let plan = plan_of(&instance, &[1, 1]).unwrap();
        assert_eq!(price(&instance, &plan, &Options::new()).unwrap().status, status);
    }
}

/// With 30 offers of one price for each shape, billions of plans tie with the best.
#[test]
fn plans_that_differ_only_in_their_suppliers_are_not_examined_one_by_one() {
    for (noise, freight) in [(0.0, ""), (0.002, ""), (0.002, "[freight]\nno_show_fee = 0.2")] {
        let table = format!(
            "scenarios = 10\nitems = [60, 90]\nalpha = 1.0\nprice_noise = {noise}\n\
             [suppliers]\ncount = 10\nmin_suppliers = 3\nmin_share = 0.1\n{freight}"
        );
        let instance = Generator::from_toml(&table, 1).unwrap().instance().unwrap();
        // A proof would have to examine them.
        let solution = stochpack::solve(&instance, &Options::new()).unwrap();
        proven(&instance, &solution);
        assert!(solution.statistics.iterations < 500, "{table}: {:?}", solution.statistics);
    }
}

/// Each supplier has one type, with a volume, a price and a use cost, and all must have equal shares.
fn equal_shares(types: &[(f64, f64, f64)], min_bins: u64) -> Instance {
    let rules =
        Sourcing::new().min_suppliers(types.len() as u64).min_share(1.0 / types.len() as f64);
    let mut builder = Instance::builder().sourcing(rules);
    for (index, &(volume, cost, use_cost)) in types.iter().enumerate() {
        let name = format!("s{index}");
        builder = builder
            .bin(BinSpec::new(&name, volume).cost(cost).use_cost(use_cost).supplier(&name))
            .supplier(Supplier::new(name).min_bins(min_bins));
    }
    let days = [ScenarioSpec::new([5.0, 6.0, 7.0]), ScenarioSpec::new([3.0])];
    days.into_iter().fold(builder, |builder, day| builder.scenario(day)).build().unwrap()
}

#[test]
fn free_bins_are_not_booked_by_the_hundred() {
    let few = [(10.0, 0.0, 5.0), (10.0, 0.0, 4.0)];
    let awkward = [(10.0, 0.0, 5.0), (7.0, 0.0, 4.0), (6.0, 0.0, 3.0)];
    for (types, cost, most) in [(&few[..], 8.0, 3), (&awkward[..], 6.5, 35)] {
        let instance = equal_shares(types, 0);
        let solution = solve(&instance, &Options::new()).unwrap();
        assert_eq!(proven(&instance, &solution), cost);
        let plan = solution.booking.unwrap().plan;
        assert!(plan.counts().iter().all(|&count| count <= most), "{plan}");
    }
}

#[test]
fn the_mip_is_refused_where_equal_shares_leave_no_limit() {
    let instance = equal_shares(&[(64.86, 9.0, 0.0), (28.22, 6.0, 0.0), (58.57, 8.0, 0.0)], 0);
    let by_mip = solve(&instance, &Options::new().method(Method::Mip)).unwrap_err();
    assert!(by_mip.to_string().contains("idle bins, past the limit"), "{by_mip}");
    assert!(stochpack::export_mps(&instance, &Options::new()).is_err());
}

#[test]
fn shares_that_need_idle_bins_past_the_limit_are_refused_and_not_called_infeasible() {
    let instance = equal_shares(&[(10.0, 10.0, 0.0), (7.0, 9.0, 0.0)], 1_000_000);
    let error = stochpack::solve(&instance, &Options::new()).unwrap_err().to_string();
    assert!(error.contains("with up to 1000000 idle bins of a type"), "{error}");
}

#[test]
fn rules_without_any_supplier_are_infeasible() {
    let instance = Instance::builder()
        .bin(BinSpec::new("box", 10.0).cost(10.0))
        .sourcing(Sourcing::new().min_suppliers(5).min_share(0.5))
        .scenario(ScenarioSpec::new([5.0, 6.0, 7.0]));
    let conflict = solve(&instance.build().unwrap(), &Options::new()).unwrap().conflict.unwrap();
    assert_eq!(conflict.rules, [Rule::MinSuppliers { value: 5 }]);
}

#[test]
fn no_bound_overlooks_the_plans_past_the_limit_on_idle_bins() {
    let instance = |small: f64| {
        let bin =
            |name, volume, cost, supplier| BinSpec::new(name, volume).cost(cost).supplier(supplier);
        let builder = Instance::builder().supplier(Supplier::new("A")).supplier(Supplier::new("B"));
        (builder.sourcing(Sourcing::new().min_suppliers(2).min_share(0.5)))
            .bin(bin("big", 2e7, 1.0, "A"))
            .bin(bin("small", 1.0, small, "B"))
            .bin(bin("dear", 2e7, 100.0, "B"))
            .scenario(ScenarioSpec::new([1.0]))
            .build()
            .unwrap()
    };
    // One big bin and twenty million small ones cost 1.
    let (free, options) = (instance(0.0), Options::new());
    let solution = stochpack::solve(&free, &options).unwrap();
    assert_eq!(
        (solution.status, solution.bound, solution.plan_proven),
        (Status::GapLimit, 1.0, false)
    );
    // It shows that no plan with up to 2^24 bins of a type costs less than 101.
    let proof = r#"{"format": 1, "bits": 49, "cover": null, "scenarios": [], "cuts": [], "priced": [],
        "plans": {"at_least": 100.9, "steps": [
            {"split": [4, 0]}, {"list": [[0, 0]]}, {"split": [3, 0]}, {"list": [[0, 0]]}, {"split": [1, 0]},
            {"list": [[2, 5.7e16], [9, 2.8e9]]}, {"split": [2, 0]}, {"list": [[2, 8.5e17], [9, 4.3e10]]},
            {"list": [[5, 28147497]]}]}}"#;
    let certificate =
        stochpack::certify(&free, &Proof::from_json(proof).unwrap(), None, &options).unwrap();
    assert!(certificate.bound <= 1.0 && certificate.flaw.unwrap().contains("16777216 bins"));

    // At any real price, so many bins are beyond question.
    let priced = instance(0.01);
    assert_eq!(proven(&priced, &solve(&priced, &options).unwrap()), 101.0);
}

#[test]
fn a_rules_cost_is_not_called_proven_if_plans_past_that_limit_could_change_it() {
    let instance = "suppliers = [{name = 'A'}, {name = 'B', max_bins = 5}]\n\
        sourcing = {min_suppliers = 2, min_share = 0.5}\nscenarios = [{items = [1]}]\n\
        bins = [{name = 'big', volume = 2e7, cost = 1, supplier = 'A'},\n\
        {name = 'small', volume = 1, cost = 0, supplier = 'B'},\n\
        {name = 'dear', volume = 2e7, cost = 100, supplier = 'B'}]";
    let result = Folder::with(&[("i.toml", instance)]).run("solve i.toml --compare --json").json();
    let costs = result["analysis"]["rule_costs"].as_array().unwrap();
    let of_limit = costs.iter().find(|cost| cost.to_string().contains("max_bins")).unwrap();
    assert_eq!((&result["status"], &of_limit["proven"]), (&"optimal".into(), &false.into()));
}
