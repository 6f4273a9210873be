//! The beam, and the chances that it follows.

use rand::RngExt;

use super::case::Case;
use crate::packing::budget::Effort;
use crate::packing::cargo::Item;
use crate::packing::heuristics::beam;
use crate::packing::heuristics::chances::Chances;
use crate::packing::packed::Packing;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::problem::{Load, Stop};
use crate::support::fits;
use crate::support::random::rng;

fn pairs(sizes: &[[u32; 2]]) -> Vec<Pattern> {
    sizes.iter().map(|pair| Pattern::gathered(0, pair.iter().map(|&size| (size, 1)))).collect()
}

/// Of four items in two bins.
fn settled<'a>(patterns: &'a [Pattern], wastes: &[f32], waste: f32) -> Option<Chances<'a>> {
    let root = Residual { demand: vec![1; 4], fleet: vec![2], allowance: 0.0 };
    Chances::new(root, waste, patterns.iter().zip(wastes.iter().copied())).settled(300)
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
    let bins = beam::search(&cargo, &root, Effort { level: 0, stop: &stop });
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
fn the_beam_fills_bins_in_both_volume_and_weight() {
    const BINS: u64 = 45;
    const ROOM: Load = Load { volume: 100, weight: 90 };
    for seed in 0..6 {
        let rng = &mut rng(seed);
        let cut_up = |_| {
            let [first, second] = [(); 2].map(|()| Load {
                volume: rng.random_range(25..42),
                weight: rng.random_range(20..38),
            });
            [first, second, ROOM - first - second]
        };
        let item = |load| Item { load, loose_price: f64::INFINITY };
        let items = (0..BINS).flat_map(cut_up).map(item).collect();
        assert_the_beam_packs(&Case { seed, items, shapes: vec![ROOM] }, &[BINS]);
    }
}
