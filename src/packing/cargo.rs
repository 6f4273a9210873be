//! The items grouped by size, and the shapes that they go in.

use std::cmp::Reverse;

use super::reduction::Reduction;
use super::surrogate::Surrogate;
use crate::problem::{Class, ClassSet, Load, Piece, RESOURCES, Room};

/// A shape is small if, in any one resource, it has no more than this share of the most that a shape has.
const SMALL_SHARE: f64 = 2.0 / 3.0;

/// One item, as the packer is told of it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Item<const N: usize = RESOURCES> {
    pub piece: Piece<N>,
    /// What a copy pays to travel without a bin; infinite if it needs one.
    pub loose_price: f64,
    pub copies: u32,
}

/// A cargo in its simplest terms. Items are of one *size* if load, class and loose price are the same.
#[derive(Clone)]
pub(crate) struct Cargo<const N: usize> {
    /// Bulkiest first. Every volume is above 0.
    pub sizes: Vec<Load<N>>,
    /// For each size; empty if no rule on classes can bind.
    pub classes: Vec<Class>,
    /// For each size, and above 0; empty if every item needs a bin.
    pub loose_prices: Vec<f64>,
    /// The copies of each size.
    pub demand: Vec<u32>,
    /// What a bin of each shape holds.
    pub capacities: Vec<Load<N>>,
    /// The classes that each shape refuses; empty as `classes` is.
    refused: Vec<ClassSet>,
    pub surrogate: Surrogate,
    reduction: Reduction<N>,
}

/// What tells one size from another, in the order of the sizes.
type SizeKey<const N: usize> = Reverse<(u64, Load<N>, ClassSet, u64)>;

impl<const N: usize> Item<N> {
    pub(super) fn resized<const M: usize>(self) -> Item<M> {
        Item { piece: self.piece.resized(), loose_price: self.loose_price, copies: self.copies }
    }
}

impl<const N: usize> Cargo<N> {
    /// Items that travel loose for nothing are left out.
    pub(super) fn new(items: &[Item<N>], shapes: &[Room<N>]) -> Self {
        let paying = items.iter().filter(|item| item.loose_price > 0.0);
        let lots: Vec<_> = paying.map(|item| (item.piece, u64::from(item.copies))).collect();
        let (reduction, rooms) = Reduction::new(&lots, shapes);
        let capacities: Vec<Load<N>> = rooms.iter().map(|room| room.free).collect();
        let mut cargo = Self {
            sizes: Vec::new(),
            classes: Vec::new(),
            loose_prices: Vec::new(),
            demand: Vec::new(),
            surrogate: Surrogate::even(Load::most_of(capacities.iter().copied())),
            capacities,
            refused: rooms
                .iter()
                .filter(|_| reduction.keeps_classes)
                .map(|room| room.barred)
                .collect(),
            reduction,
        };
        for same in cargo.in_order(items).chunk_by(|a, b| a.0 == b.0) {
            let Item { piece, loose_price, .. } = items[same[0].1];
            cargo.sizes.push(reduction.apply(piece.load));
            cargo.classes.extend(reduction.keeps_classes.then_some(piece.class));
            cargo.loose_prices.push(loose_price);
            cargo.demand.push(same.iter().map(|&(_, position)| items[position].copies).sum());
        }
        if cargo.loose_prices.iter().all(|price| price.is_infinite()) {
            cargo.loose_prices = Vec::new();
        }
        cargo
    }

    /// The positions in `items`, from which this was made, in the order of the sizes. Those of one size
    /// have the same key.
    pub(super) fn in_order(&self, items: &[Item<N>]) -> Vec<(SizeKey<N>, usize)> {
        let key = |Item { piece, loose_price, .. }: &Item<N>| {
            let load = self.reduction.apply(piece.load);
            let class = if self.has_classes() { piece.class.own } else { ClassSet::NONE };
            Reverse((self.surrogate.bulk(load).to_bits(), load, class, loose_price.to_bits()))
        };
        let paying = items.iter().zip(0..).filter(|(item, _)| item.loose_price > 0.0);
        let mut ordered: Vec<_> = paying.map(|(item, position)| (key(item), position)).collect();
        if self.is_plain_list(items) {
            ordered.sort_by_key(|(Reverse((bulk, ..)), _)| Reverse(*bulk));
        } else {
            ordered.sort_unstable();
        }
        ordered
    }

    /// Whether their bulk alone tells `items` apart, which is quicker to sort by.
    fn is_plain_list(&self, items: &[Item<N>]) -> bool {
        self.is_by_volume() && items.iter().all(|item| item.loose_price.is_infinite())
    }

    /// Whether one resource alone decides what fits. The amounts of those that cannot bind are all 0 here.
    pub(super) fn is_by_volume(&self) -> bool {
        self.resources() == 1 && !self.has_classes()
    }

    /// How many resources can bind. They come first in every load.
    pub(super) fn resources(&self) -> usize {
        self.binding().count()
    }

    /// Their positions among the instance's.
    pub(super) fn binding(&self) -> impl Iterator<Item = usize> {
        self.reduction.binding()
    }

    pub(super) fn has_classes(&self) -> bool {
        self.reduction.keeps_classes
    }

    pub(super) fn has_loose_prices(&self) -> bool {
        !self.loose_prices.is_empty()
    }

    /// Whether volume alone counts, and every item needs a bin.
    pub(super) fn is_plain(&self) -> bool {
        self.is_by_volume() && !self.has_loose_prices()
    }

    pub(super) fn piece(&self, size: usize) -> Piece<N> {
        Piece { load: self.sizes[size], class: self.class(size) }
    }

    pub(super) fn class(&self, size: usize) -> Class {
        self.classes.get(size).copied().unwrap_or_default()
    }

    pub(super) fn empty_bin(&self, shape: usize) -> Room<N> {
        Room {
            free: self.capacities[shape],
            barred: self.refused.get(shape).copied().unwrap_or_default(),
        }
    }

    pub(super) fn loose_price(&self, size: usize) -> f64 {
        self.loose_prices.get(size).copied().unwrap_or(f64::INFINITY)
    }

    /// What it costs to send all of `demand` loose.
    pub(super) fn loose_cost(&self, demand: &[u32]) -> f64 {
        let left = demand.iter().enumerate().filter(|(_, count)| **count > 0);
        left.fold(0.0, |cost, (size, &count)| cost + self.loose_price(size) * f64::from(count))
    }

    pub(super) fn load(&self, demand: &[u32]) -> Load<N> {
        self.sizes.iter().zip(demand).map(|(&size, &count)| size * u64::from(count)).sum()
    }

    /// What `fleet` holds in all; at most 2^62, which is beyond any cargo.
    pub(super) fn room(&self, fleet: &[u64]) -> Load<N> {
        let room = Load::room_in(self.capacities.iter().copied().zip(fleet.iter().copied()));
        Load(room.0.map(|amount| amount.min(1 << 62)))
    }

    /// Of the shapes that admit `size`, the one in which its room costs least, and that cost.
    pub(super) fn cheapest_shape(
        &self,
        room_prices: &[Surrogate],
        size: usize,
    ) -> Option<(usize, f64)> {
        let piece = self.piece(size);
        let admitting = (0..room_prices.len()).filter(|&shape| self.empty_bin(shape).admits(piece));
        admitting
            .map(|shape| (shape, room_prices[shape].bulk(piece.load)))
            .min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The same items, with only these `shapes`.
    pub(super) fn with_shapes(&self, shapes: &[usize]) -> Self {
        let capacities = shapes.iter().map(|&shape| self.capacities[shape]).collect();
        let refused = shapes.iter().filter_map(|&shape| self.refused.get(shape)).copied().collect();
        Self { capacities, refused, ..self.clone() }
    }

    /// The most of each resource that any shape holds.
    pub(super) fn widest(&self) -> Load<N> {
        Load::most_of(self.capacities.iter().copied())
    }

    pub(super) fn is_small(&self, shape: usize) -> bool {
        let shares = self.capacities[shape].shares_of(self.widest());
        shares[..self.resources()].iter().any(|&share| share <= SMALL_SHARE)
    }

    /// The shapes from the smallest to the largest. Each comes after all that fit within it.
    pub(super) fn shapes_by_capacity(&self) -> Vec<usize> {
        let mut shapes: Vec<usize> = (0..self.capacities.len()).collect();
        shapes.sort_by_key(|&shape| self.capacities[shape]);
        shapes
    }

    /// How many shapes and classes keep a size out, which makes it harder to place.
    pub(super) fn restrictions(&self, size: usize) -> usize {
        let class = self.class(size);
        self.refused.iter().filter(|refused| refused.overlaps(class.own)).count()
            + class.apart_from.len()
    }
}
