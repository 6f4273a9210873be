//! Filling bins almost exactly, one after another.

use rand::RngExt;

use super::case::{Case, Item, item, shape};
use crate::packing::budget::Budget;
use crate::packing::heuristics::least_slack::search;
use crate::packing::packed::Packing;
use crate::packing::residual::Residual;
use crate::problem::Stop;
use crate::support::random::rng;
use crate::support::seeds;

/// Whether it finds a packing within so many `steps`. One that it finds must be right.
fn packs(case: &Case, fleet: &[u64], steps: u64) -> bool {
    let (cargo, stop) = (case.cargo(), Stop::default());
    let root = Residual::whole(&cargo, fleet.to_vec());
    let bins = search(&cargo, &root, 0, &mut Budget::new(steps, &stop));
    bins.map(|bins| case.check(&cargo, &Packing::new(&cargo, bins), fleet)).is_some()
}

/// Of 1 to 25 m³ in litres, and of 100 to 660 kg a m³.
fn consignments(seed: u64, count: usize) -> Vec<Item> {
    let rng = &mut rng(seed);
    let consignment = |_| {
        let litres = rng.random_range(1_000..25_000);
        item([litres, litres * rng.random_range(100..660) / 1_000])
    };
    (0..count).map(consignment).collect()
}

/// So many equal `bins` that have this share of each resource to spare.
fn snug(items: Vec<Item>, bins: u64, spare: [f64; 2]) -> Case {
    let total = |it: usize| items.iter().map(|item| item.piece.load[it]).sum::<u64>() as f64;
    let limits = [0, 1].map(|it| (total(it) * (1.0 + spare[it]) / bins as f64).ceil() as u64);
    Case { seed: 0, items, shapes: vec![shape(limits)] }
}

#[test]
fn it_returns_only_real_packings() {
    let mut found = 0;
    for case in seeds(600).map(Case::new) {
        for (fleet, cost) in case.truths() {
            let has_packed = packs(&case, &fleet, 20_000);
            assert!(!has_packed || cost == 0.0, "{fleet:?} in {case:?}");
            found += usize::from(has_packed);
        }
    }
    assert!(found > 0);
}

#[test]
fn it_fills_twenty_bins_to_a_thousandth_of_both_volume_and_weight() {
    for seed in 0..5 {
        assert!(packs(&snug(consignments(seed, 105), 20, [1e-3; 2]), &[20], 20_000_000), "{seed}");
    }
}

#[test]
fn it_fills_fifty_bins_to_the_last_litres() {
    for seed in 0..5 {
        assert!(packs(&snug(consignments(seed, 300), 50, [0.0, 0.2]), &[50], 20_000_000), "{seed}");
    }
}

/// A 20-foot container has the payload of a 40-foot one, and only the dense half of the cargo can use it.
#[test]
fn it_keeps_the_dense_items_for_the_bins_with_payload_to_spare() {
    for seed in 0..5 {
        let rng = &mut rng(seed);
        let mut items = Vec::new();
        for (bins, pieces, room) in [(8, 5, [28_000, 21_000]), (12, 9, [66_000, 19_000])] {
            for _ in 0..bins {
                let cuts =
                    [(); 2].map(|()| Vec::from_iter((0..pieces).map(|_| rng.random_range(2..9))));
                let part = |it: usize, piece: usize| {
                    room[it] * cuts[it][piece] / cuts[it].iter().sum::<u64>()
                };
                items.extend((0..pieces).map(|piece| item([part(0, piece), part(1, piece)])));
            }
        }
        let shapes = vec![shape([28_030, 21_020]), shape([66_070, 19_020])];
        assert!(packs(&Case { seed, items, shapes }, &[8, 12], 20_000_000), "{seed}");
    }
}
