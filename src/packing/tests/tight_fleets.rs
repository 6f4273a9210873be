//! The beam, and the chances that it follows.

use rand::RngExt;

use super::case::{Case, Load, holds, item, shape, subsets};
use crate::packing::attempt::Attempt;
use crate::packing::budget::{Budget, Effort};

use crate::packing::heuristics::chances::Chances;
use crate::packing::heuristics::{beam, full_patterns};
use crate::packing::packed::Packing;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::problem::Stop;
use crate::support::random::rng;
use crate::support::{fits, seeds};

fn pairs(sizes: &[[u32; 2]]) -> Vec<Pattern> {
    sizes.iter().map(|pair| Pattern::gathered(0, pair.iter().map(|&size| (size, 1)))).collect()
}

/// Of four items in two bins.
fn settled<'a>(patterns: &'a [Pattern], wastes: &[f32], waste: f32) -> Option<Chances<'a, 1>> {
    let root = Residual { demand: vec![1; 4], fleet: vec![2], allowance: 0.0 };
    Chances::new(root, [waste], patterns.iter().zip(wastes.iter().map(|&it| [it]))).settled(300)
}

#[test]
fn the_chances_are_the_shares_of_the_packings() {
    // Two packings, and a pattern that is in none.
    let patterns = pairs(&[[0, 1], [2, 3], [0, 2], [1, 3], [0, 3]]);
    let chances = settled(&patterns, &[0.0; 5], 0.0).unwrap();
    let mut surest: Vec<f32> = chances.of_surest_size().map(|entry| entry.chance).collect();
    surest.retain(|&chance| chance > 0.01);
    assert!(surest.len() == 2 && surest.iter().all(|it| (it - 0.5).abs() < 0.01), "{surest:?}");
    // Each of the two bins is either of two patterns.
    assert!((chances.entropy - 2.0 * 2f32.ln()).abs() < 0.02, "{}", chances.entropy);
}

#[test]
fn patterns_that_make_no_packing_have_no_chances() {
    assert!(settled(&pairs(&[[0, 1], [1, 2]]), &[0.0; 2], 0.0).is_none());
    assert!(settled(&pairs(&[[0, 1], [0, 2], [0, 3]]), &[0.0; 3], 0.0).is_none());
    assert!(settled(&pairs(&[[0, 1], [2, 3]]), &[3.0, 4.0], 6.0).is_none());
    assert!(settled(&pairs(&[[0, 1], [2, 3]]), &[3.0, 4.0], 7.0).is_some());
}

fn assert_the_beam_packs(case: &Case, fleet: &[u64]) {
    let (cargo, stop) = (case.cargo(), Stop::default());
    let root = Residual::whole(&cargo, fleet.to_vec());
    let bins = beam::search(&Attempt::new(&cargo, &root, Effort { level: 0, stop: &stop }));
    let bins = bins.unwrap_or_else(|| panic!("seed {} is not packed", case.seed));
    assert_eq!(case.check(&cargo, &Packing::new(&cargo, bins), fleet), 0.0);
}

#[test]
fn the_beam_fills_forty_containers_to_within_two_litres_each() {
    for seed in 0..6 {
        let fit = fits::finely_measured(seed, [14, 26], 80);
        let case = Case { seed, ..Case::of_volumes(&fit.items, &fit.capacities) };
        assert_the_beam_packs(&case, &fit.fleet);
    }
}

#[test]
fn the_beam_fills_containers_that_are_measured_to_twelve_decimals() {
    const FINER: u64 = 1_000_000_000;
    let fit = fits::finely_measured(0, [14, 26], 80);
    let rng = &mut rng(0);
    let items: Vec<u64> =
        fit.items.iter().map(|item| item * FINER - rng.random_range(0..FINER / 2)).collect();
    let capacities: Vec<u64> = fit.capacities.iter().map(|capacity| capacity * FINER).collect();
    assert_the_beam_packs(&Case::of_volumes(&items, &capacities), &fit.fleet);
}

#[test]
fn the_beam_fills_bins_in_both_volume_and_weight() {
    const BINS: u64 = 45;
    const ROOM: [u64; 2] = [100, 90];
    for seed in 0..6 {
        let rng = &mut rng(seed);
        let cut_up = |_| {
            let [first, second] = [(); 2]
                .map(|()| Load::ZERO.with([rng.random_range(25..42), rng.random_range(20..38)]));
            [first, second, Load::ZERO.with(ROOM) - first - second]
        };

        let items = (0..BINS).flat_map(cut_up).map(|load| item(load.0)).collect();
        assert_the_beam_packs(&Case { seed, items, shapes: vec![shape(ROOM)] }, &[BINS]);
    }
}

#[test]
fn the_list_has_every_exact_fit_however_fine_the_unit() {
    for seed in seeds(200) {
        let rng = &mut rng(seed);
        let unit = [1, 9_001, 1_000_000_007][seed as usize % 3];
        let items: Vec<u64> = (0..10).map(|_| rng.random_range(5 * unit..30 * unit)).collect();
        let cargo = Case::of_volumes(&items, &[items[..5].iter().sum()]).cargo();
        let (root, stop) = (Residual::whole(&cargo, vec![3]), Stop::default());
        let budget = &mut Budget::new(u64::MAX, &stop);
        let listed = full_patterns::list(&cargo, &root, &[(0, Load::ZERO)], 999, budget);
        let fits = subsets(&cargo).into_iter().filter(|it| cargo.load(it) == cargo.capacities[0]);
        assert_eq!(listed.unwrap().len(), fits.count(), "seed {seed}");
    }
}

#[test]
fn the_list_has_each_pattern_within_the_waste_once() {
    for case in seeds(600).map(Case::new) {
        let (cargo, stop) = (case.cargo(), Stop::default());
        let (shape, root) = (0, Residual::whole(&cargo, vec![2; case.shapes.len()]));
        let (room, budget) = (cargo.capacities[shape], &mut Budget::new(u64::MAX, &stop));
        let waste = Load::from_fn(|resource| room[resource] / 2);
        let listed = full_patterns::list(&cargo, &root, &[(shape, waste)], usize::MAX, budget);
        let is_wanted = |counts: &&Vec<u32>| {
            counts.iter().any(|&count| count > 0)
                && holds(&cargo, shape, counts.iter().copied().enumerate())
                && (room - cargo.load(counts)).fits(waste)
        };
        let wanted = subsets(&cargo).iter().filter(is_wanted).count();
        assert_eq!(listed.unwrap().len(), wanted, "{case:?}");
    }
}

/// Class 9 of Caprara and Toth, which leaves a unit or two of each bin free in either resource.
#[test]
fn the_beam_packs_two_hundred_items_that_were_not_cut_to_fit() {
    let rng = &mut rng(1);
    let items: Vec<_> =
        (0..200).map(|_| item([(); 2].map(|()| rng.random_range(100..=400)))).collect();
    let total: Load = items.iter().map(|item| item.piece.load).sum();
    let bins = total[0].max(total[1]).div_ceil(1_000);
    let limits = [0, 1].map(|resource| total[resource] / bins + 2);
    assert_the_beam_packs(&Case { seed: 1, items, shapes: vec![shape(limits)] }, &[bins]);
}
