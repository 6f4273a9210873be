//! What the analyses and the summaries make of the freight terms, in cases worked by hand.

use stochpack::{AnalysisOptions, BinSpec, Generator, Instance, Options, Policy, ScenarioSpec};
use stochpack::{Tariff, analyse, solve};

use crate::advice::policy_plan;
use crate::analysis::{analysed, full_loads, van};
use crate::run::{Folder, shipped};
use crate::support::oracle::Oracle;
use crate::support::{assert_close, random, seeds};

fn instance(bin: BinSpec, days: impl IntoIterator<Item = ScenarioSpec>) -> Instance {
    Instance::builder().bin(bin).scenarios(days).build().unwrap()
}

/// Both averages must lead to this plan.
#[track_caller]
fn assert_average_books(instance: &Instance, plan: &str) {
    let evp = analysed(instance, &AnalysisOptions::new().evp()).evp.unwrap();
    assert_eq!([evp.plan.unwrap().to_string(), policy_plan(instance, Policy::Average)], [plan; 2]);
}

#[test]
fn the_average_has_the_mean_weight() {
    let days = [2.0, 6.0].map(|weight| ScenarioSpec::new([1.0; 6]).weights([weight; 6]));
    let days = days.map(|day| day.categories(["ingot"; 6]));
    assert_average_books(&instance(van().payload(8.0), days), "van=3");
}

#[test]
fn an_average_item_travels_loose_if_half_of_its_kind_may() {
    let days = |prices: [Option<f64>; 3]| {
        prices.map(|price| ScenarioSpec::new([9.0]).loose_costs([price]))
    };
    assert_average_books(&instance(van(), days([Some(30.0), Some(80.0), None])), "none");
    assert_average_books(&instance(van(), days([Some(50.0), Some(80.0), None])), "van=1");
    assert_average_books(&instance(van(), days([Some(1.0), None, None])), "van=1");
}

#[test]
fn an_average_item_that_fits_no_bin_travels_loose_if_any_of_its_kind_may() {
    let usual = ScenarioSpec::new([1.0, 1.0]);
    let oversize = ScenarioSpec::new([40.0, 1.0]).loose_costs([Some(5.0), None]);
    assert_average_books(&instance(van(), [usual.clone(), usual, oversize]), "van=1");
}

#[test]
fn a_replication_that_meets_the_tolerance_has_not_stopped_early() {
    let generator =
        Generator::from_toml("scenarios = 4\nfreight.loose.per_volume = 0.2", 1).unwrap();
    let instance = generator.instance().unwrap();
    let options = Options::new().gap(0.5);
    let solution = solve(&instance, &options).unwrap();
    let unproven = |tolerance| {
        let wanted = AnalysisOptions::new().source(generator.clone()).gap_bound(4);
        let analysis = analyse(&instance, &solution, &wanted.tolerance(tolerance), &options);
        analysis.unwrap().gap_bound.unwrap().unproven_replications
    };
    assert!(unproven(0.0) > 0 && unproven(0.5) == 0);
}

#[test]
fn the_average_loses_the_mean_capacity() {
    let days = || full_loads(&[4, 4]);
    let rolled = days().zip([1, 3]).map(|(day, count)| day.booked_available("van", count));
    assert_average_books(&instance(van(), rolled), "van=2");
    let halves = ScenarioSpec::new([4.0; 4]);
    let squeezed = [4.0, 10.0].map(|room| halves.clone().booked_volume("van", room));
    assert_average_books(&instance(van().cost(10.0), squeezed), "van=4");
}

#[test]
fn the_peak_is_booked_by_volume_and_by_weight_with_nothing_loose_that_fits() {
    let bulky = ScenarioSpec::new([9.0, 9.0, 30.0]).booked_available("van", 0);
    let peak_with = |ingots: usize| {
        let heavy = ScenarioSpec::new(vec![1.0; ingots]).weights(vec![5.0; ingots]);
        let builder = Instance::builder().bin(van().payload(8.0)).loose(Tariff::new().fee(1.0));
        policy_plan(&builder.scenarios([bulky.clone(), heavy]).build().unwrap(), Policy::Peak)
    };
    assert_eq!([peak_with(1), peak_with(4)], ["van=2", "van=4"]);
}

#[test]
fn the_measures_count_use_costs_weight_and_loose_cargo() {
    let day = ScenarioSpec::new([8.0, 4.0]).weights([5.0, 1.0]).loose_costs([None, Some(20.0)]);
    let instance = instance(van().cost(10.0).use_cost(50.0).payload(20.0), [day]);
    let measures = analysed(&instance, &AnalysisOptions::new()).measures.unwrap();
    assert_eq!((measures.o_fs, measures.f_fs, measures.f_ss), (Some(75.0), Some(80.0), None));
    assert_eq!((measures.f_fs_weight, measures.spot_probability), (Some(25.0), 0.0));
    assert_close(measures.loose_percent.unwrap(), 100.0 / 3.0, "loose");
}

#[test]
fn the_backtest_keeps_the_terms_and_notices_heavier_cargo() {
    let day = |weight| ScenarioSpec::new([1.0, 1.0]).weights([weight; 2]);
    let instance = instance(van().payload(8.0), [4.0, 4.0, 4.0, 4.0, 6.0, 6.0].map(day));
    let test = analysed(&instance, &AnalysisOptions::new().backtest()).backtest.unwrap();
    assert_eq!((test.volume_change_percent, test.weight_change_percent), (0.0, Some(50.0)));
    assert_eq!((test.chosen.expected_cost, test.drifts), (Some(160.0), true));
}

#[test]
fn under_a_tolerance_every_rival_is_priced_within_it() {
    for seed in seeds(200) {
        let instance = random::freight_instance(seed);
        let (oracle, wanted) = (Oracle::new(&instance), AnalysisOptions::new().tolerance(0.1));
        let Some(comparison) = analysed(&instance, &wanted.comparison()).comparison else {
            continue;
        };
        let neighbours = comparison.neighbours.into_iter().map(|neighbour| neighbour.cost);
        for rival in neighbours.chain(comparison.policies.into_iter().map(|policy| policy.cost)) {
            let truth = oracle.cost(rival.plan.counts(), Default::default());
            let cost = rival.expected_cost.unwrap_or(f64::INFINITY);
            assert!(truth * (1.0 - 1e-9) <= cost && 0.9 * cost <= truth, "seed {seed}");
            assert!(
                rival.proven && rival.unpackable.is_empty() == truth.is_finite(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn foresight_keeps_to_the_tolerance_and_has_a_bound_without_time() {
    let mut bounded = 0;
    for seed in seeds(200) {
        let (instance, wanted) =
            (random::freight_instance(seed), AnalysisOptions::new().wait_and_see());
        let Some(exact) = analysed(&instance, &wanted).wait_and_see else { continue };
        let rough = analysed(&instance, &wanted.clone().tolerance(0.1)).wait_and_see.unwrap();
        assert!(rough.proven && rough.objective >= 0.9 * exact.objective, "seed {seed}");

        let solution = solve(&instance, &Options::new()).unwrap();
        let no_time = Options::new().time_limit(std::time::Duration::ZERO);
        let hasty = analyse(&instance, &solution, &wanted, &no_time).unwrap().wait_and_see.unwrap();
        assert!(
            rough.objective.max(hasty.objective) <= exact.objective * (1.0 + 1e-9),
            "seed {seed}"
        );
        bounded += u32::from(hasty.objective > 0.0);
    }
    assert!(bounded > 100, "{bounded}");
}

#[test]
fn the_summary_and_a_sweeps_rows_split_the_cost_by_kind() {
    let example = shipped("instances/freight.toml");
    let folder = Folder::with(&[("c.toml", "instances = ['freight.toml']")]);
    std::fs::copy(example, folder.path("freight.toml")).unwrap();
    folder.run("sweep c.toml --out run").ends(0);
    let row = &folder.table("run/results.csv")[0];
    let kinds = ["use_costs", "spot_bins", "loose_cargo"].map(|kind| row[kind].parse().unwrap());
    assert_close(kinds.iter().sum(), row["expected_recourse"].parse().unwrap(), "the kinds");
    assert!(kinds.iter().all(|&cost: &f64| cost > 0.0) && row["plan_proven"] == "true");
    folder.run("solve freight.toml").ends(0).says(&["booked +", "on use +", "spot +", "by weight"]);
}

#[test]
fn the_obstacle_is_named() {
    let bins = "[[bins]]\nname = 'A'\nvolume = 10\npayload = 5\ncost = 3\navailable = 2\n\
        [[bins]]\nname = 'B'\nvolume = 2\npayload = 7\ncost = 3\navailable = 1\n[[scenarios]]\n";
    let folder = Folder::with(&[]);
    for (scenario, reason) in [
        (
            "items = [1, 1]\nweights = [9, 8]\nloose_cost = [1, false]",
            "item 1 has weight 8, and no bin to be had holds more than 7",
        ),
        (
            "items = [3]\nweights = [6]",
            "volume 3 and weight 6, and no bin to be had takes that together",
        ),
        (
            "items = [1, 1, 1, 1]\nweights = [5, 5, 5, 5]",
            "its weight is 20, and all the bins to be had hold 17",
        ),
        ("items = [9]\nbooked_volume = { A = 8 }", "no bin to be had holds more than 8"),
        (
            "items = [7, 7]\nbooked_available = { A = 1 }",
            "its volume is 14, and all the bins to be had hold 12",
        ),
    ] {
        folder.write("i.toml", format!("{bins}{scenario}"));
        for method in ["l-shaped", "mip"] {
            folder.run(&format!("solve i.toml --method {method}")).ends(3).says(&[reason]);
        }
    }
}
