//! The items grouped by size, and the shapes that they go in.

use std::cmp::Reverse;

use super::reduction::Reduction;
use super::surrogate::Surrogate;
use crate::problem::Load;

/// One item, as the packer is told of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Item {
    pub load: Load,
    /// What it pays to travel without a bin; infinite if it needs one.
    pub loose_price: f64,
}

/// A cargo in its simplest terms. Items are of one *size* if load and loose price are the same.
#[derive(Clone)]
pub(crate) struct Cargo {
    /// Bulkiest first. Every volume is above 0.
    pub sizes: Vec<Load>,
    /// For each size, and above 0; empty if every item needs a bin.
    pub loose_prices: Vec<f64>,
    /// The items of each size.
    pub demand: Vec<u32>,
    /// What a bin of each shape holds.
    pub capacities: Vec<Load>,
    pub surrogate: Surrogate,
    reduction: Reduction,
}

impl Cargo {
    /// Items that travel loose for nothing are left out.
    pub(super) fn new(items: &[Item], shapes: &[Load]) -> Self {
        let paying = items.iter().filter(|item| item.loose_price > 0.0);
        let (reduction, capacities) =
            Reduction::new(&paying.map(|item| item.load).collect::<Vec<_>>(), shapes);
        let mut cargo = Self {
            sizes: Vec::new(),
            loose_prices: Vec::new(),
            demand: Vec::new(),
            surrogate: Surrogate::even(Load::most_of(capacities.iter().copied())),
            capacities,
            reduction,
        };
        for same in cargo.in_order(items).chunk_by(|a, b| a.0 == b.0) {
            cargo.sizes.push(same[0].0.load);
            cargo.loose_prices.push(same[0].0.loose_price);
            cargo.demand.push(same.len() as u32);
        }
        if cargo.loose_prices.iter().all(|price| price.is_infinite()) {
            cargo.loose_prices = Vec::new();
        }
        cargo
    }

    /// The items that this was made from, reduced and in the order of the sizes, each with its
    /// position in `items`.
    pub(super) fn in_order(&self, items: &[Item]) -> Vec<(Item, usize)> {
        let reduced =
            items.iter().map(|item| Item { load: self.reduction.apply(item.load), ..*item });
        let mut ordered: Vec<_> =
            reduced.zip(0..).filter(|(item, _)| item.loose_price > 0.0).collect();
        if !self.is_by_volume() {
            ordered.sort_by_cached_key(|(item, _)| {
                Reverse((
                    self.surrogate.bulk(item.load).to_bits(),
                    item.load,
                    item.loose_price.to_bits(),
                ))
            });
        } else {
            ordered
                .sort_by_key(|(item, _)| Reverse((item.load.volume(), item.loose_price.to_bits())));
        }
        ordered
    }

    /// Whether one resource alone decides what fits. The amounts of those that cannot bind are all 0 here.
    pub(super) fn is_by_volume(&self) -> bool {
        self.resources() == 1
    }

    /// How many resources can bind. They come first in every load.
    pub(super) fn resources(&self) -> usize {
        self.binding().count()
    }

    /// Their positions among the instance's.
    pub(super) fn binding(&self) -> impl Iterator<Item = usize> {
        self.reduction.binding()
    }

    pub(super) fn has_loose_prices(&self) -> bool {
        !self.loose_prices.is_empty()
    }

    /// Whether volume alone counts, and every item needs a bin.
    pub(super) fn is_plain(&self) -> bool {
        self.is_by_volume() && !self.has_loose_prices()
    }

    pub(super) fn loose_price(&self, size: usize) -> f64 {
        self.loose_prices.get(size).copied().unwrap_or(f64::INFINITY)
    }

    /// What it costs to send all of `demand` loose.
    pub(super) fn loose_cost(&self, demand: &[u32]) -> f64 {
        let left = demand.iter().enumerate().filter(|(_, count)| **count > 0);
        left.fold(0.0, |cost, (size, &count)| cost + self.loose_price(size) * f64::from(count))
    }

    pub(super) fn load(&self, demand: &[u32]) -> Load {
        self.sizes.iter().zip(demand).map(|(&size, &count)| size * u64::from(count)).sum()
    }

    /// What `fleet` holds in all; at most 2^62, which is beyond any cargo.
    pub(super) fn room(&self, fleet: &[u64]) -> Load {
        self.capacities.iter().zip(fleet).fold(Load::default(), |room, (&capacity, &count)| {
            room.zip(capacity, |room, each| {
                room.saturating_add(each.saturating_mul(count)).min(1 << 62)
            })
        })
    }

    /// Of the shapes that `size` fits, the one in which its room costs least, and that cost.
    pub(super) fn cheapest_shape(
        &self,
        room_prices: &[Surrogate],
        size: Load,
    ) -> Option<(usize, f64)> {
        let fitting = (0..room_prices.len()).filter(|&shape| size.fits(self.capacities[shape]));
        fitting
            .map(|shape| (shape, room_prices[shape].bulk(size)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The most of each resource that any shape holds.
    pub(super) fn widest(&self) -> Load {
        Load::most_of(self.capacities.iter().copied())
    }

    /// The shapes from the smallest to the largest. Each comes after all that fit within it.
    pub(super) fn shapes_by_capacity(&self) -> Vec<usize> {
        let mut shapes: Vec<usize> = (0..self.capacities.len()).collect();
        shapes.sort_by_key(|&shape| self.capacities[shape]);
        shapes
    }
}
