//! Seeded cargo that fills a fleet, or all but fills it.

use std::ops::RangeInclusive;

use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use super::random::rng;

/// Volumes of items and of shapes, and the bins of each shape.
pub struct Fit {
    pub items: Vec<u64>,
    pub capacities: Vec<u64>,
    pub fleet: Vec<u64>,
}

/// Items of 12 to 24 m³, in litres, that leave just `waste` litres free in a `fleet` of containers of
/// 58 and of 66.5 m³.
pub fn finely_measured(seed: u64, fleet: [u64; 2], waste: u64) -> Fit {
    let (rng, volumes, capacities) = (&mut rng(seed), 12_000..=24_000, [58_000, 66_500]);
    let room = fleet[0] * capacities[0] + fleet[1] * capacities[1];
    loop {
        let (mut items, mut left) = (Vec::new(), room - waste);
        while left > *volumes.end() {
            items.push(rng.random_range(volumes.clone()));
            left -= items[items.len() - 1];
        }
        if volumes.contains(&left) {
            items.push(left);
            return Fit { items, capacities: capacities.to_vec(), fleet: fleet.to_vec() };
        }
    }
}

/// Items that the LP packs without waste, and that often cannot be packed. They are the edges of a
/// graph with three at each vertex, and each vertex is half a bin that its edges fill exactly.
pub fn half_integral(seed: u64, bins: RangeInclusive<usize>) -> Fit {
    let rng = &mut rng(seed);
    let (bins, third) = (rng.random_range(bins), [150, 400, 1_000][rng.random_range(0..3)]);
    let mut edges = Vec::new();
    for _ in 0..3 {
        let mut vertices: Vec<usize> = (0..2 * bins).collect();
        vertices.shuffle(rng);
        edges.extend(vertices.chunks(2).map(|ends| [ends[0], ends[1]]));
    }
    let wider = rng.random_range(0..bins);
    let mut sizes: Vec<i64> =
        (0..3 * bins).map(|edge| third + if edge < wider { 3 } else { 0 }).collect();
    for _ in 0..150 {
        // Adding and subtracting by turns along a closed walk of even length keeps every sum.
        let (start, mut step, mut changed) =
            (rng.random_range(0..2 * bins), rng.random_range(1..=third / 4), sizes.clone());
        let (mut at, mut edge) = (start, usize::MAX);
        for length in 1..=30 {
            let onward = (0..edges.len()).filter(|&next| next != edge && edges[next].contains(&at));
            edge = *onward.collect::<Vec<_>>().choose(rng).unwrap();
            (changed[edge], step, at) =
                (changed[edge] + step, -step, edges[edge][0] + edges[edge][1] - at);
            if at == start && length % 2 == 0 && changed.iter().all(|&size| size > third / 2) {
                sizes.clone_from(&changed);
            }
        }
    }
    Fit {
        items: sizes.into_iter().map(|size| size as u64).collect(),
        capacities: vec![3 * third as u64, 3 * third as u64 + 3],
        fleet: vec![(bins - wider) as u64, wider as u64],
    }
}
