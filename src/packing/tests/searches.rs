use super::case::{Call, Cargo, Case, item, shape, solved_lp};
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::{Budget, Effort};

use crate::packing::heuristics::{auction::auction, exchange::exchange, greedy};
use crate::packing::outcome::Outcome;
use crate::packing::packed::Packing;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::search;
use crate::packing::search::parallel_search::ParallelSearch;
use crate::packing::search::with_lp::Tree;
use crate::packing::search::{catalogue, exact_cover};
use crate::problem::Stop;
use crate::support::{fits, seeds};

/// Runs an exact method on the close calls of many cases.
fn assert_exact(method: impl Fn(&Cargo, &Residual, &mut Budget<'_>) -> Outcome) {
    for case in seeds(2_400).map(Case::new) {
        let cargo = case.cargo();
        for Call { root, holds } in case.close_calls() {
            match method(&cargo, &root, &mut Budget::new(u64::MAX, &Stop::default())) {
                Outcome::Packed(bins) => {
                    let cost = case.check(&cargo, &Packing::new(&cargo, bins), &root.fleet);
                    assert!(cost <= root.allowance, "{case:?}");
                }
                Outcome::Impossible => assert!(!holds, "{:?} was refused in {case:?}", root.fleet),
                Outcome::Unknown => panic!("seed {}: unknown without a budget", case.seed),
            }
        }
    }
}

/// The LP's prices, with worth bounds for some fleets and without for the others.
fn valuation(cargo: &Cargo, root: &Residual, budget: &mut Budget<'_>) -> Valuation {
    let (_, valuation) = solved_lp(cargo, root, budget);
    if root.fleet[0] == 1 { valuation } else { valuation.with_worth_bounds(cargo) }
}

#[test]
fn the_exact_cover_is_exact_with_prices_and_without() {
    for is_priced in [false, true] {
        assert_exact(|cargo, root, budget| {
            let valuation = is_priced.then(|| valuation(cargo, root, budget));
            let outcome = exact_cover::search(cargo, root, valuation.as_ref(), usize::MAX, budget);
            // It declines where items may go loose.
            if root.allowance > 0.0 {
                outcome.or_else(|| search(cargo, root.clone(), None, budget))
            } else {
                outcome
            }
        });
    }
}

#[test]
fn bin_completion_is_exact() {
    assert_exact(|cargo, root, budget| search(cargo, root.clone(), None, budget));
}

#[test]
fn pruning_by_reduced_cost_loses_no_packing() {
    assert_exact(|cargo, root, budget| {
        search(cargo, root.clone(), Some(&valuation(cargo, root, budget)), budget)
    });
}

/// The search with the LP. It prices by the knapsack if it can and `most_patterns` is 0.
/// There may be none where the bounds rule the root out.
fn tree(
    cargo: &Cargo,
    root: &Residual,
    most_patterns: usize,
    budget: &mut Budget<'_>,
) -> Option<Tree> {
    let (lp, valuation) = solved_lp(cargo, root, budget);
    let mut tree = |most_patterns| Tree::new(cargo, root, &lp, &valuation, most_patterns, budget);
    tree(most_patterns).or_else(|| tree(usize::MAX))
}

#[test]
fn the_search_with_the_lp_is_exact_with_a_catalogue_and_without() {
    for most_patterns in [usize::MAX, 0] {
        assert_exact(|cargo, root, budget| {
            tree(cargo, root, most_patterns, budget)
                .map_or(Outcome::Impossible, |mut tree| tree.search(cargo, budget))
        });
    }
}

#[test]
fn a_search_that_runs_out_of_budget_refuses_nothing_that_packs() {
    let mut unknown = 0;
    for case in seeds(600).map(Case::new) {
        let (cargo, stop) = (case.cargo(), Stop::default());
        for Call { root, .. } in case.close_calls().into_iter().filter(|call| call.holds) {
            let budget = || Budget::new(5 * case.seed % 700, &stop);
            let (lp, valuation) = solved_lp(&cargo, &root, &mut budget());
            assert!(valuation.slack(&cargo, &root) >= 0, "seed {}", case.seed);
            let tree = Tree::new(&cargo, &root, &lp, &valuation, 1_000, &mut budget());
            let with_lp = tree.map(|mut tree| tree.search(&cargo, &mut budget()));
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

/// Too large for brute force, so the exact searches check each other.
#[test]
fn the_searches_agree_where_the_lp_cannot_tell() {
    let mut outcomes = [0, 0];
    for seed in seeds(300) {
        let (fit, stop) = (fits::half_integral(seed, 9..=15), Stop::default());
        let cargo = Case::of_volumes(&fit.items, &fit.capacities).cargo();
        let root = Residual::whole(&cargo, fit.fleet);
        let budget = &mut Budget::new(u64::MAX, &stop);
        let packs = matches!(search(&cargo, root.clone(), None, budget), Outcome::Packed(_));
        for most_patterns in [usize::MAX, 0] {
            // Short stints make the trees stop, split and go on at all manner of places.
            let mut parallel_search =
                ParallelSearch::new(tree(&cargo, &root, most_patterns, budget).unwrap());
            let effort = Effort { level: 0, stop: &stop };
            let rounds = (1..)
                .map(|round| parallel_search.search_in_rounds(&cargo, 32, 1_000 * round, effort));
            match rounds.take(100).find(|outcome| !matches!(outcome, Outcome::Unknown)) {
                Some(Outcome::Packed(bins)) => {
                    let mut rest = root.clone();
                    for (pattern, copies) in &bins {
                        assert!(pattern.load(&cargo).fits(cargo.capacities[pattern.shape]));
                        rest.take(pattern, *copies);
                    }
                    assert!(rest.is_packed(&cargo), "seed {seed}");
                }
                other => assert!(other.is_some() && !packs, "seed {seed}"),
            }
        }
        let covered = exact_cover::search(&cargo, &root, None, usize::MAX, budget);
        assert_eq!(matches!(covered, Outcome::Packed(_)), packs, "seed {seed}");
        outcomes[usize::from(packs)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 20), "{outcomes:?}");
}

#[test]
fn a_pattern_that_a_failure_rules_out_would_have_made_it_succeed() {
    let mut ruled_out = 0;
    for case in seeds(400).map(Case::new) {
        let (cargo, stop) = (case.cargo(), Stop::default());
        let budget = &mut Budget::new(u64::MAX, &stop);
        let free = Valuation::new(vec![0.0; cargo.sizes.len()], vec![0.0; cargo.capacities.len()]);
        for Call { root, .. } in case.close_calls().into_iter().filter(|call| call.holds) {
            let patterns = catalogue::list(&cargo, &root, &free, usize::MAX, budget).unwrap();
            let (good, failed): (Vec<_>, Vec<_>) = patterns.iter().partition(|pattern| {
                let mut rest = root.clone();
                rest.take(pattern, 1);
                matches!(search(&cargo, rest, None, budget), Outcome::Packed(_))
            });
            let is_ruled_out =
                |p: &&Pattern| failed.iter().any(|f| f != p && f.rules_out(&cargo, p));
            assert!(!good.iter().any(is_ruled_out), "seed {}", case.seed);
            ruled_out += failed.iter().copied().filter(is_ruled_out).count();
        }
    }
    assert!(ruled_out > 0);
}

#[test]
fn a_search_fifty_thousand_bins_deep_fits_a_small_stack() {
    let deep = || {
        let cargo = Case::of_volumes(&[[7, 3]; 50_000].concat(), &[10]).cargo();
        let root = Residual::whole(&cargo, vec![50_000]);
        search(&cargo, root, None, &mut Budget::new(u64::MAX, &Stop::default()))
    };
    let outcome = std::thread::Builder::new().stack_size(64 << 10).spawn(deep).unwrap().join();
    assert!(matches!(outcome, Ok(Outcome::Packed(bins)) if bins.len() == 50_000));
}

#[test]
fn the_local_searches_return_only_real_packings() {
    let mut found = [0, 0];
    for case in seeds(1_500).map(Case::new) {
        let (cargo, stop) = (case.cargo(), Stop::default());
        for (fleet, _) in case.truths() {
            let (root, budget) = (Residual::whole(&cargo, fleet), || Budget::new(3_000, &stop));
            let mut rest = root.clone();
            let filled = greedy::fill(&cargo, &mut rest, cargo.shapes_by_capacity(), &mut budget());
            if rest.is_packed(&cargo) {
                continue;
            }
            let ended = (cargo.is_by_volume())
                .then(|| auction(&cargo, &filled, &rest, case.seed, &mut budget()))
                .flatten();
            let repaired = ended.filter(|(_, rest)| rest.is_packed(&cargo)).map(|(bins, _)| bins);
            for (count, bins) in found
                .iter_mut()
                .zip([repaired, exchange(&cargo, &root, Vec::new(), case.seed, &mut budget())])
            {
                if let Some(bins) = bins {
                    assert_eq!(case.check(&cargo, &Packing::new(&cargo, bins), &root.fleet), 0.0);
                    *count += 1;
                }
            }
        }
    }
    assert!(found.iter().all(|&count| count > 0), "{found:?}");
}

#[test]
fn the_exact_cover_does_not_refuse_a_fleet_whose_room_is_too_large_to_add_up() {
    const VOLUME: u64 = 999_000_000_000_000_000;
    // Each small item takes all the floor of a bin, and leaves nearly all its volume.
    let items = [vec![item([VOLUME, 0])], vec![item([1, 1]); 20]].concat();
    let cargo = Cargo::new(&items, &[shape([VOLUME, 1])]);
    let (root, stop) = (Residual::whole(&cargo, vec![20]), Stop::default());
    let budget = &mut Budget::new(1 << 20, &stop);
    let outcome = exact_cover::search(&cargo, &root, None, 1 << 10, budget);
    assert!(!matches!(outcome, Outcome::Impossible));
}
