//! Each method, bound and dominance rule against brute force.

use rand::RngExt;

use super::budget::Budget;
use super::cargo::{Cargo, Residual};
use super::inequality::Valuation;
use super::pattern::{Bins, Packing};
use super::pattern_lp::{PatternLp, Patterns};
use super::repair::repair;
use super::rounding_cut::separate;
use super::search::{Outcome, search};
use super::{Packer, Verdict, at_most, catalogue, greedy, lp_search, quick_bounds};
use crate::problem::Stop;
use crate::support::oracle::{can_hold, counts_up_to, least_fleets};
use crate::support::random::rng;
use crate::support::seeds;

struct Case {
    seed: u64,
    items: Vec<u64>,
    capacities: Vec<u64>,
}

impl Case {
    fn new(seed: u64) -> Self {
        let rng = &mut rng(seed);
        let unit = [1, 1, 1, 7, 100_003][rng.random_range(0..5)];
        let (least, most) = [(2, 20), (5, 12), (7, 16), (6, 9)][rng.random_range(0..4)];
        let capacities =
            (0..rng.random_range(1..=3)).map(|_| rng.random_range(14 * unit..=30 * unit)).collect();
        let items = (0..rng.random_range(1..=12))
            .map(|_| rng.random_range(least * unit..=most * unit))
            .collect();
        Self { seed, items, capacities }
    }

    /// The fleets on both sides of the border, each with whether it holds the items.
    fn close_calls(&self) -> Vec<(Vec<u64>, bool)> {
        let mut calls = Vec::new();
        for fleet in least_fleets(&self.items, &self.capacities) {
            for bin_type in (0..fleet.len()).filter(|&bin_type| fleet[bin_type] > 0) {
                let mut fewer = fleet.clone();
                fewer[bin_type] -= 1;
                calls.push((fewer, false));
            }
            calls.push((fleet, true));
        }
        calls
    }

    fn check_packing(&self, packing: &Packing, fleet: &[u64]) {
        let mut seen = Vec::new();
        for (bin_type, items) in packing.assign(&self.items) {
            assert!(
                items.iter().map(|&item| self.items[item]).sum::<u64>()
                    <= self.capacities[bin_type],
                "seed {}",
                self.seed
            );
            seen.extend(items);
        }
        seen.sort_unstable();
        assert!(
            seen.into_iter().eq(0..self.items.len()) && at_most(packing.fleet(), fleet),
            "seed {}",
            self.seed
        );
    }
}

/// Runs an exact method on the close calls of many cases.
fn assert_exact(method: impl Fn(&Cargo, &Residual, &mut Budget<'_>) -> Outcome) {
    for case in seeds(1_500).map(Case::new) {
        let cargo = Cargo::new(&case.items, &case.capacities);
        for (fleet, holds) in case.close_calls() {
            let root = Residual { demand: cargo.demand.clone(), fleet: fleet.clone() };
            match method(&cargo, &root, &mut Budget::new(u64::MAX, &Stop::default())) {
                Outcome::Packed(bins) => case.check_packing(&Packing::new(&cargo, bins), &fleet),
                Outcome::Impossible => assert!(!holds, "seed {}: {fleet:?} was refused", case.seed),
                Outcome::Unknown => panic!("seed {}: unknown without a budget", case.seed),
            }
        }
    }
}

fn lp_for(cargo: &Cargo) -> PatternLp {
    PatternLp::new(cargo.sizes.len(), &cargo.capacities, Vec::new())
}

#[test]
fn bin_completion_is_exact() {
    assert_exact(|cargo, root, budget| search(cargo, root.clone(), None, budget));
}

#[test]
fn pruning_by_reduced_cost_loses_no_packing() {
    assert_exact(|cargo, root, budget| {
        search(cargo, root.clone(), Some(&lp_for(cargo).solve(root, cargo, budget)), budget)
    });
}

#[test]
fn the_search_with_the_lp_is_exact() {
    assert_exact(|cargo, root, budget| {
        let valuation = lp_for(cargo).solve(root, cargo, budget);
        catalogue::list(cargo, root, &valuation, usize::MAX, budget)
            .map_or(Outcome::Impossible, |patterns| {
                lp_search::search(cargo, root, &patterns, budget)
            })
    });
}

#[test]
fn a_search_that_runs_out_of_budget_refuses_nothing_that_packs() {
    let mut unknown = 0;
    for case in seeds(300).map(Case::new) {
        let (cargo, stop) = (Cargo::new(&case.items, &case.capacities), Stop::default());
        for fleet in least_fleets(&case.items, &case.capacities) {
            let root = Residual { demand: cargo.demand.clone(), fleet };
            let budget = || Budget::new(5 * case.seed % 700, &stop);
            let valuation = lp_for(&cargo).solve(&root, &cargo, &mut budget());
            assert!(valuation.slack(&root.demand, &root.fleet) >= 0, "seed {}", case.seed);
            let patterns = catalogue::list(&cargo, &root, &valuation, usize::MAX, &mut budget());
            let with_lp =
                patterns.map(|patterns| lp_search::search(&cargo, &root, &patterns, &mut budget()));
            for outcome in
                with_lp.into_iter().chain([search(&cargo, root, Some(&valuation), &mut budget())])
            {
                assert!(!matches!(outcome, Outcome::Impossible), "seed {}", case.seed);
                unknown += usize::from(matches!(outcome, Outcome::Unknown));
            }
        }
    }
    assert!(unknown > 0);
}

#[test]
fn the_packer_is_exact_and_learns_only_what_is_true() {
    for case in seeds(1_500).map(Case::new) {
        let mut packer = Packer::new(
            &case.items,
            &case.capacities,
            vec![case.items.len() as u64; case.capacities.len()],
        );
        let calls = case.close_calls();
        for (fleet, holds) in &calls {
            match packer.pack(fleet, 1, &Stop::default()) {
                Verdict::Packed(packing) => case.check_packing(&packing, fleet),
                Verdict::Impossible => {
                    assert!(!holds && !packer.known().admits(fleet), "seed {}", case.seed)
                }
                Verdict::Unknown => panic!("seed {}: {fleet:?} is unknown", case.seed),
            }
        }
        assert!(
            calls.iter().all(|(fleet, holds)| packer.known().admits(fleet) == *holds),
            "seed {}",
            case.seed
        );
    }
}

#[test]
fn no_pattern_is_worth_more_than_the_knapsack_says() {
    for case in seeds(1_000).map(Case::new) {
        let (cargo, rng) = (Cargo::new(&case.items, &case.capacities), &mut rng(case.seed));
        let prices: Vec<f64> =
            cargo.sizes.iter().map(|&size| (size * rng.random_range(0..=1_000)) as f64).collect();
        let enough = vec![f64::INFINITY; cargo.capacities.len()];
        let bounds = cargo.price(
            &cargo.demand,
            &prices,
            &enough,
            &mut Vec::new(),
            &mut Budget::new(u64::MAX, &Stop::default()),
        );
        let subsets =
            counts_up_to(&cargo.demand.iter().map(|&count| count.into()).collect::<Vec<_>>());
        for (bound, &room) in bounds.into_iter().zip(&cargo.capacities) {
            let fitting = subsets.iter().filter(|counts| {
                counts.iter().zip(&cargo.sizes).map(|(n, size)| n * size).sum::<u64>() <= room
            });
            let best = fitting
                .map(|counts| counts.iter().zip(&prices).map(|(&n, price)| n as f64 * price).sum())
                .fold(0.0, f64::max);
            assert!(
                best <= bound && bound <= best * (1.0 + 1e-9),
                "seed {}: {bound} against {best}",
                case.seed
            );
        }
    }
}

#[test]
fn rounding_cuts_hold_for_real_packings() {
    let mut checked = 0;
    for case in seeds(3_000).map(Case::new) {
        let (cargo, stop) = (Cargo::new(&case.items, &case.capacities), Stop::default());
        let budget = &mut Budget::new(u64::MAX, &stop);
        for fleet in least_fleets(&case.items, &case.capacities) {
            let (root, mut lp) = (Residual { demand: cargo.demand.clone(), fleet }, lp_for(&cargo));
            lp.solve(&root, &cargo, budget);
            let solution: Vec<_> =
                lp.solution().map(|(pattern, bins)| (pattern.clone(), bins)).collect();
            let Outcome::Packed(bins): Outcome = search(&cargo, root.clone(), None, budget) else {
                panic!("seed {}", case.seed)
            };
            for cut in separate(&root, &solution) {
                let held = |bins: &Bins| {
                    bins.iter().map(|(p, _)| cut.coefficient(p.bin_type, p.entries())).sum::<u32>()
                };
                assert!(held(&bins) >= cut.demand(&root), "seed {}", case.seed);
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} cuts were found");
}

/// Its LP fills the bins exactly, and yet one more is needed.
#[test]
fn a_fleet_that_only_the_lp_can_fill_is_refused() {
    let items: Vec<u64> = [(15, 1), (10, 2), (6, 4), (1, 1)]
        .iter()
        .flat_map(|&(size, count)| vec![size; count])
        .collect();
    assert!(!can_hold(&items, &[30], &[2]));
    let mut packer = Packer::new(&items, &[30], vec![8]);
    assert!(matches!(packer.pack(&[2], 0, &Stop::default()), Verdict::Impossible));
    assert!(matches!(packer.pack(&[3], 0, &Stop::default()), Verdict::Packed(_)));
}

/// Too large for brute force, so the two exact searches check each other, on fleets that the LP
/// only just admits.
#[test]
fn the_searches_agree_on_larger_cargo() {
    let mut refused_after_the_lp = 0;
    for seed in seeds(1_500) {
        let (rng, stop) = (&mut rng(seed), Stop::default());
        let items: Vec<u64> =
            (0..rng.random_range(14..=24)).map(|_| rng.random_range(22..=62)).collect();
        let (cargo, budget) =
            (Cargo::new(&items, &[70, 100, 120]), &mut Budget::new(u64::MAX, &stop));
        let mut root = Residual {
            demand: cargo.demand.clone(),
            fleet: vec![0, rng.random_range(0..4), rng.random_range(0..6)],
        };
        let mut lp = lp_for(&cargo);
        let patterns = loop {
            let valuation = lp.solve(&root, &cargo, budget);
            match catalogue::list(&cargo, &root, &valuation, usize::MAX, budget) {
                Some(patterns) => break patterns,
                None => root.fleet[rng.random_range(0..2)] += 1,
            }
        };
        let with_lp = lp_search::search(&cargo, &root, &patterns, budget);
        let packs = matches!(search(&cargo, root, None, budget), Outcome::Packed(_));
        assert_eq!(matches!(with_lp, Outcome::Packed(_)), packs, "seed {seed}");
        refused_after_the_lp += usize::from(!packs);
    }
    assert!(refused_after_the_lp > 5, "only {refused_after_the_lp} fleets were close calls");
}

#[test]
fn a_search_fifty_thousand_bins_deep_fits_a_small_stack() {
    let deep = || {
        let cargo = Cargo::new(&[[7, 3]; 50_000].concat(), &[10]);
        let root = Residual { demand: cargo.demand.clone(), fleet: vec![50_000] };
        search(&cargo, root, None, &mut Budget::new(u64::MAX, &Stop::default()))
    };
    let outcome = std::thread::Builder::new().stack_size(64 << 10).spawn(deep).unwrap().join();
    assert!(matches!(outcome, Ok(Outcome::Packed(bins)) if bins.len() == 50_000));
}

#[test]
fn the_quick_bounds_hold_for_every_fleet_that_packs() {
    let mut found = 0;
    for case in seeds(1_500).map(Case::new) {
        let (cargo, calls) = (Cargo::new(&case.items, &case.capacities), case.close_calls());
        for inequality in
            calls.iter().filter_map(|(fleet, _)| quick_bounds::violated(&cargo, fleet))
        {
            assert!(
                calls.iter().all(|(fleet, holds)| !holds || inequality.shortfall(fleet) <= 0),
                "seed {}",
                case.seed
            );
            found += 1;
        }
    }
    assert!(found > 0);
}

/// A tiny item with a price makes the knapsack's fallback bound enormous.
#[test]
fn an_unfinished_knapsack_refuses_nothing() {
    let (cargo, stop) = (
        Cargo::new(&[6_000_000_000_000, 4_000_000_000_000, 1], &[7_000_000_000_000]),
        Stop::default(),
    );
    let prices = vec![2f64.powi(46); 3];
    let worth =
        cargo.price(&cargo.demand, &prices, &[0.0], &mut Vec::new(), &mut Budget::new(1, &stop));
    let (root, valuation) =
        (Residual { demand: cargo.demand.clone(), fleet: vec![2] }, Valuation { prices, worth });
    assert!(matches!(
        search(&cargo, root, Some(&valuation), &mut Budget::new(u64::MAX, &stop)),
        Outcome::Packed(_)
    ));
}

#[test]
fn local_search_returns_only_real_packings() {
    let mut repaired = 0;
    for case in seeds(1_500).map(Case::new) {
        let (cargo, stop) = (Cargo::new(&case.items, &case.capacities), Stop::default());
        for (fleet, _) in case.close_calls() {
            let (mut rest, budget) = (
                Residual { demand: cargo.demand.clone(), fleet: fleet.clone() },
                &mut Budget::new(3_000, &stop),
            );
            let filled = greedy::fill(&cargo, &mut rest, cargo.types_by_capacity(), budget);
            if !rest.is_packed()
                && let Some(bins) = repair(&cargo, &filled, rest, case.seed, budget)
            {
                case.check_packing(&Packing::new(&cargo, bins), &fleet);
                repaired += 1;
            }
        }
    }
    assert!(repaired > 0);
}
