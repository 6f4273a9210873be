//! The contents of a whole fleet.

use std::cmp::Reverse;

use super::cargo::{Cargo, Item};
use super::pattern::Bins;

/// Bins that hold each item at most once. The other items go loose.
#[derive(Debug)]
pub(crate) struct Packing {
    bins: Bins,
    fleet: Vec<u64>,
    loose_cost: f64,
}

/// A packing with its items named by their positions, once for each copy.
pub(crate) struct Assignment {
    /// Each bin's shape and items; by shape, fullest first.
    pub bins: Vec<(usize, Vec<usize>)>,
    pub loose: Vec<usize>,
}

impl Packing {
    pub(super) fn new<const N: usize>(cargo: &Cargo<N>, mut bins: Bins) -> Self {
        let (mut fleet, mut left) = (vec![0; cargo.capacities.len()], cargo.demand.clone());
        for (pattern, copies) in &bins {
            fleet[pattern.shape] += copies;
            pattern.entries().for_each(|(size, count)| left[size] -= count * *copies as u32);
        }
        bins.shrink_to_fit();
        Self { bins, fleet, loose_cost: cargo.loose_cost(&left) }
    }

    /// The bins that it uses.
    pub(crate) fn fleet(&self) -> &[u64] {
        &self.fleet
    }

    pub(crate) fn loose_cost(&self) -> f64 {
        self.loose_cost
    }

    pub(super) fn bytes(&self) -> usize {
        self.bins.iter().map(|(pattern, _)| 56 + 8 * pattern.items.len()).sum()
    }

    /// `items` is the list that `cargo` was made from.
    pub(super) fn assign<const N: usize>(&self, cargo: &Cargo<N>, items: &[Item<N>]) -> Assignment {
        let ordered = cargo.in_order(items);
        let copies = |&(_, position): &(_, usize)| {
            std::iter::repeat_n(position, items[position].copies as usize)
        };
        let mut queues: Vec<_> =
            ordered.chunk_by(|a, b| a.0 == b.0).map(|same| same.iter().flat_map(copies)).collect();
        let mut bins = Vec::new();
        for (pattern, copies) in &self.bins {
            for _ in 0..*copies {
                let mut content =
                    Vec::with_capacity(pattern.entries().map(|(_, n)| n as usize).sum());
                for (size, count) in pattern.entries() {
                    content.extend(queues[size].by_ref().take(count as usize));
                }
                content.sort_unstable();
                bins.push((pattern.shape, content));
            }
        }
        let volume =
            |content: &[usize]| content.iter().map(|&i| items[i].piece.load.volume()).sum::<u64>();
        bins.sort_by_cached_key(|(shape, content)| (*shape, Reverse(volume(content))));
        let free = (0..items.len()).filter(|&item| items[item].loose_price == 0.0);
        let free = free.flat_map(|item| std::iter::repeat_n(item, items[item].copies as usize));
        let mut loose: Vec<usize> = queues.into_iter().flatten().chain(free).collect();
        loose.sort_unstable();
        Assignment { bins, loose }
    }
}
