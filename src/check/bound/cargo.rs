//! Items and bins as a proof counts them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::exact::{INFINITE, Money};
use super::row::gcd;
use crate::problem::{Load, RESOURCES};

#[derive(Clone)]
pub(crate) struct Cargo {
    /// By falling amounts, resource by resource, and then loose price.
    pub sizes: Vec<Load>,
    /// For each size; infinite if it needs a bin.
    pub loose_prices: Vec<Money>,
    /// The items of each size.
    pub demand: Vec<u64>,
    /// For each shape, without the room that no items can fill.
    pub capacities: Vec<Load>,
}

impl Cargo {
    /// `items` are triples of a load, a loose price and a count.
    pub(crate) fn new(items: impl Iterator<Item = (Load, Money, u64)>, shapes: &[Load]) -> Self {
        let (mut sizes, mut total, mut step) = (BTreeMap::new(), Load::default(), Load::default());
        for (load, loose_price, count) in items.filter(|item| item.2 > 0) {
            *sizes.entry(Reverse((load, loose_price))).or_insert(0) += count;
            total += load * count;
            step = step.zip(load, |step, amount| gcd(step.into(), amount.into()) as u64);
        }
        let usable = |room: &Load| {
            room.zip(total, u64::min).zip(step, |room, step| room - room % step.max(1))
        };
        Self {
            sizes: sizes.keys().map(|size| size.0.0).collect(),
            loose_prices: sizes.keys().map(|size| size.0.1).collect(),
            demand: sizes.into_values().collect(),
            capacities: shapes.iter().map(usable).collect(),
        }
    }

    /// So many items of each size, all in need of a bin, with 0 for a resource that does not count.
    /// Items that then take no room are left out, since dominance would be false with them.
    pub(crate) fn part(&self, demand: &[u64], counts: [bool; RESOURCES]) -> Self {
        let kept = Load(counts.map(u64::from));
        let seen = |load: &Load| load.zip(kept, |amount, kept| amount * kept);
        let items =
            self.sizes.iter().zip(demand).map(|(size, &count)| (seen(size), INFINITE, count));
        let items = items.filter(|item| item.0 != Load::default());
        Self::new(items, &self.capacities.iter().map(seen).collect::<Vec<_>>())
    }

    /// A count for each size, from pairs of a size and a count; no more than there are.
    pub(crate) fn by_size(&self, items: &[(usize, u64)]) -> Vec<u64> {
        let mut counts = vec![0; self.sizes.len()];
        for &(size, count) in items.iter().filter(|item| item.0 < self.sizes.len()) {
            counts[size] = count.min(self.demand[size]);
        }
        counts
    }

    pub(crate) fn load(&self, items: impl IntoIterator<Item = (usize, u64)>) -> Load {
        items.into_iter().map(|(size, count)| self.sizes[size] * count).sum()
    }
}
