//! Items and bins as a proof counts them.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::exact::{INFINITE, Money};
use super::row::gcd;
use crate::problem::{Class, ClassSet, FinerVolume, Load, Piece, RESOURCES, Room};

#[derive(Clone)]
pub(crate) struct Cargo<const N: usize = RESOURCES> {
    /// By falling amounts, resource by resource, and then by class and loose price.
    pub sizes: Vec<Piece<N>>,
    /// For each size; infinite if it needs a bin.
    pub loose_prices: Vec<Money>,
    /// The copies of each size.
    pub demand: Vec<u64>,
    /// Without the room that no items can fill.
    pub shapes: Vec<Room<N>>,
    /// The instance has so many.
    pub resources: usize,
}

impl<const N: usize> Cargo<N> {
    /// `items` are triples of a piece, a loose price and a count.
    pub(crate) fn new(
        items: impl Iterator<Item = (Piece<N>, Money, u64)>,
        shapes: &[Room<N>],
        resources: usize,
    ) -> Self {
        let (mut sizes, mut total, mut step) = (BTreeMap::new(), Load::ZERO, Load::ZERO);
        for (piece, loose_price, count) in items.filter(|item| item.2 > 0) {
            *sizes.entry(Reverse((piece, loose_price))).or_insert(0) += count;
            total += piece.load * count;
            step = step.zip(piece.load, |step, amount| gcd(step.into(), amount.into()) as u64);
        }
        let usable = |shape: &Room<N>| {
            let free =
                shape.free.zip(total, u64::min).zip(step, |room, step| room - room % step.max(1));
            Room { free, ..*shape }
        };
        Self {
            sizes: sizes.keys().map(|size| size.0.0).collect(),
            loose_prices: sizes.keys().map(|size| size.0.1).collect(),
            demand: sizes.into_values().collect(),
            shapes: shapes.iter().map(usable).collect(),
            resources,
        }
    }

    /// The same, for a width that holds all its resources.
    pub(crate) fn resized<const M: usize>(&self) -> Cargo<M> {
        Cargo {
            sizes: self.sizes.iter().map(|size| size.resized()).collect(),
            loose_prices: self.loose_prices.clone(),
            demand: self.demand.clone(),
            shapes: self.shapes.iter().map(|shape| shape.resized()).collect(),
            resources: self.resources,
        }
    }

    /// So many items of each size, all in need of a bin. Only the resources that `counts` marks count, and
    /// the classes only `with_classes`. Items that then take no room are left out, since dominance would
    /// be false with them.
    pub(crate) fn part(&self, demand: &[u64], counts: &[bool], with_classes: bool) -> Self {
        let kept = Load::ZERO.with(counts.iter().map(|&counts| counts.into()));
        let lots: Vec<_> = self.sizes.iter().copied().zip(demand.iter().copied()).collect();
        let finer = FinerVolume::of(&lots);
        let seen = |load: Load<N>| load.zip(kept, |amount, kept| amount * kept);
        let item = |&(size, count): &(Piece<N>, u64)| {
            let class = if with_classes { size.class } else { Class::default() };
            (Piece { load: seen(finer.of_item(size.load)), class }, INFINITE, count)
        };
        let items = lots.iter().map(item).filter(|item| item.0.load != Load::ZERO);
        let shape = |shape: &Room<N>| Room {
            free: seen(finer.of_bin(shape.free)),
            barred: if with_classes { shape.barred } else { ClassSet::NONE },
        };
        Self::new(items, &self.shapes.iter().map(shape).collect::<Vec<_>>(), self.resources)
    }

    /// A count for each size, from pairs of a size and a count; no more than there are.
    pub(crate) fn by_size(&self, items: &[(usize, u64)]) -> Vec<u64> {
        let mut counts = vec![0; self.sizes.len()];
        for &(size, count) in items.iter().filter(|item| item.0 < self.sizes.len()) {
            counts[size] = count.min(self.demand[size]);
        }
        counts
    }

    pub(crate) fn load(&self, items: impl IntoIterator<Item = (usize, u64)>) -> Load<N> {
        items.into_iter().map(|(size, count)| self.sizes[size].load * count).sum()
    }

    pub(crate) fn has_classes(&self) -> bool {
        self.sizes.iter().any(|size| !size.class.own.is_empty())
    }
}
