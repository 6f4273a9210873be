use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_pcg::Pcg64;

use super::case::{Cargo, Case, holds, subsets};
use crate::packing::bounds::rounding_cut::RoundingCut;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;

use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pricing::{Patterns, Pricing};
use crate::packing::outcome::Outcome;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::search;
use crate::problem::Stop;
use crate::support::random::rng;
use crate::support::seeds;

/// Every pattern that holds something and fits its bin.
fn all_patterns(cargo: &Cargo) -> Vec<Pattern> {
    let mut patterns = Vec::new();
    for counts in subsets(cargo) {
        let items = || (0..).zip(counts.iter().copied()).filter(|&(_, count)| count > 0);
        patterns.extend((0..cargo.capacities.len()).map(|shape| Pattern::gathered(shape, items())));
    }
    patterns.retain(|it| !it.items.is_empty() && holds(cargo, it.shape, it.entries()));
    patterns
}

/// Whether the items of `other` fit into the volumes of those of `pattern`, in a bin no smaller.
fn dominates(cargo: &Cargo, pattern: &Pattern, other: &Pattern) -> bool {
    let volumes = |pattern: &Pattern| -> Vec<u64> {
        pattern
            .entries()
            .flat_map(|(size, n)| vec![cargo.sizes[size].volume(); n as usize])
            .collect()
    };
    let places = volumes(pattern);
    cargo.capacities[pattern.shape].fits(cargo.capacities[other.shape])
        && Case::of_volumes(&volumes(other), &places).least_cost(&vec![1; places.len()]) == 0.0
}

fn random_cut(cargo: &Cargo, rng: &mut Pcg64) -> RoundingCut {
    let modulus: u8 = rng.random_range(2..=3);
    let mut residues = |count| (0..count).map(|_| rng.random_range(0..modulus)).collect();
    let (weights, offsets) = (residues(cargo.sizes.len()), residues(cargo.capacities.len()));
    RoundingCut { modulus: modulus.into(), weights, offsets }
}

/// Where only volume counts there are also cuts, a limit on waste and forbidden patterns.
#[test]
fn the_knapsack_finds_a_pattern_that_helps_or_proves_that_none_does() {
    for case in seeds(2_000).map(Case::new) {
        let (cargo, rng, stop) = (case.cargo(), &mut rng(case.seed), Stop::default());
        let (mut patterns, mut knapsacks) = (all_patterns(&cargo), Knapsacks::new(&cargo));
        let (mut cuts, mut forbidden) = (Vec::new(), Vec::new());
        if cargo.is_by_volume() && case.seed % 8 >= 2 {
            cuts.extend((0..case.seed % 3).map(|_| random_cut(&cargo, rng)));
            forbidden.extend(patterns.sample(rng, 2).cloned());
            knapsacks.restrict(rng.random_range(0..=2 * cargo.widest().volume()), &forbidden);
            patterns.retain(|pattern| knapsacks.allows(pattern));
        }
        let prices: Vec<f64> = (0..cargo.sizes.len() + cuts.len())
            .map(|_| f64::from(rng.random_range(-200..1_000).max(0)))
            .collect();
        let worth = |pattern: &Pattern| {
            let in_cuts = cuts.iter().zip(&prices[cargo.sizes.len()..]);
            let in_cuts = in_cuts.map(|(cut, price)| price * f64::from(cut.coefficient(pattern)));
            pattern.worth(&prices) + in_cuts.sum::<f64>()
        };
        let best_of = |is_counted: &dyn Fn(&Pattern) -> bool| {
            let mut best = vec![0.0f64; cargo.capacities.len()];
            for pattern in patterns.iter().filter(|pattern| is_counted(pattern)) {
                best[pattern.shape] = best[pattern.shape].max(worth(pattern));
            }
            best
        };
        // Some dominated patterns pass for allowed. The knapsack may return those, or pass them over.
        let best_allowed = best_of(&|_| true);
        let best = best_of(&|it| !forbidden.iter().any(|failed| dominates(&cargo, failed, it)));
        let nearly_best: Vec<f64> = best.iter().map(|best| (best - 1.0).max(0.0)).collect();

        let mut price = |enough: &[f64], steps: u64| {
            let (demand, cuts, mut found) = (&cargo.demand, &cuts[..], Vec::new());
            let pricing = Pricing { demand, prices: &prices, cuts, enough, leeway: 0.0 };
            let bounds = knapsacks.price(&pricing, &mut found, &mut Budget::new(steps, &stop));
            assert!(best.iter().zip(&bounds).all(|(best, bound)| best <= bound), "{case:?}");
            let helps = |it: &Pattern| patterns.contains(it) && worth(it) > enough[it.shape];
            assert!(found.iter().all(helps), "{case:?}");
            (bounds, found)
        };
        let (bounds, _) = price(&best_allowed, u64::MAX);
        assert!(bounds.iter().zip(&best_allowed).all(|(bound, best)| bound <= best), "{case:?}");
        assert!(nearly_best == best || !price(&nearly_best, u64::MAX).1.is_empty(), "{case:?}");
        price(&nearly_best, case.seed % 200);
    }
}

#[test]
fn an_item_without_a_price_can_lift_a_ban() {
    let (cargo, stop) = (Case::of_volumes(&[5, 3, 2], &[10]).cargo(), Stop::default());
    let (mut knapsacks, mut found) = (Knapsacks::new(&cargo), Vec::new());
    knapsacks.restrict(10, &[Pattern::gathered(0, [(0, 1), (1, 1)].into_iter())]);
    let (demand, prices) = (&cargo.demand, &[1.0, 1.0, 0.0]);
    let pricing = Pricing { demand, prices, cuts: &[], enough: &[1.5], leeway: 0.0 };
    assert_eq!(knapsacks.price(&pricing, &mut found, &mut Budget::new(u64::MAX, &stop)), [2.0]);
    assert_eq!(found, [Pattern::gathered(0, (0..3).map(|size| (size, 1)))]);
}

/// A tiny item with a price has an enormous density.
#[test]
fn an_unfinished_knapsack_refuses_nothing() {
    let case = Case::of_volumes(&[6_000_000_000_000, 4_000_000_000_000, 1], &[7_000_000_000_000]);
    let (cargo, stop, prices) = (case.cargo(), Stop::default(), vec![2f64.powi(46); 3]);
    let pricing =
        Pricing { demand: &cargo.demand, prices: &prices, cuts: &[], enough: &[0.0], leeway: 0.0 };
    let worth = Knapsacks::new(&cargo).price(&pricing, &mut Vec::new(), &mut Budget::new(1, &stop));
    let (root, valuation) = (Residual::whole(&cargo, vec![2]), Valuation::new(prices, worth));
    let outcome = search(&cargo, root, Some(&valuation), &mut Budget::new(u64::MAX, &stop));
    assert!(matches!(outcome, Outcome::Packed(_)));
}

#[test]
fn a_pattern_rules_out_those_that_split_its_items() {
    let cargo = Case::of_volumes(&[60, 40, 31, 30, 25, 15, 9], &[100]).cargo();
    let pattern = |sizes: &[u32]| Pattern::gathered(0, sizes.iter().map(|&size| (size, 1)));
    let (pair, triple) = (pattern(&[0, 1]), pattern(&[0, 4, 5]));
    assert!(pair.rules_out(&cargo, &triple) && pair.rules_out(&cargo, &pattern(&[1, 2, 4])));
    assert!(!triple.rules_out(&cargo, &pair) && !triple.rules_out(&cargo, &pattern(&[0, 2, 6])));
}
