//! The contents of one bin.

use smallvec::SmallVec;

use super::cargo::Cargo;
use crate::problem::{Load, Piece};

/// Grouping takes a step for each pair of items, so a bin with more rules out only its own parts.
const MOST_GROUPED: u32 = 32;

/// Pairs of a size's index and a count above 0, largest size first. Most bins of a hard cargo hold
/// so few sizes that they need no memory of their own.
pub(super) type Items = SmallVec<[(u32, u32); 6]>;

/// The contents of a bin, by size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    pub shape: usize,
    pub items: Items,
}

/// What one item takes up, in a bin or among the loose cargo.
#[derive(Clone, Copy)]
struct Place<const N: usize> {
    piece: Piece<N>,
    loose_price: f64,
}

impl Pattern {
    /// The pattern of `items`, pairs of a size and a count, in any order and with repeats.
    pub(super) fn gathered(shape: usize, items: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut items: Items = items.collect();
        items.sort_unstable();
        items.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        Self { shape, items }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (usize, u32)> + '_ {
        self.items.iter().map(|&(size, count)| (size as usize, count))
    }

    pub(super) fn largest(&self) -> Option<usize> {
        self.entries().next().map(|(size, _)| size)
    }

    pub(super) fn load<const N: usize>(&self, cargo: &Cargo<N>) -> Load<N> {
        self.entries().map(|(size, count)| cargo.sizes[size] * u64::from(count)).sum()
    }

    pub(super) fn worth(&self, prices: &[f64]) -> f64 {
        self.entries().map(|(size, count)| prices[size] * f64::from(count)).sum()
    }

    pub(super) fn is_within(&self, demand: &[u32]) -> bool {
        self.entries().all(|(size, count)| count <= demand[size])
    }

    /// The pairs of a size and a count, without the items that `demand` lacks; some may be 0.
    pub(super) fn within(&self, demand: &[u32]) -> impl Iterator<Item = (usize, u32)> {
        self.entries().map(|(size, count)| (size, count.min(demand[size])))
    }

    pub(super) fn load_within<const N: usize>(&self, cargo: &Cargo<N>, demand: &[u32]) -> Load<N> {
        self.within(demand).map(|(size, count)| cargo.sizes[size] * u64::from(count)).sum()
    }

    /// This pattern without the items that `demand` lacks.
    pub(super) fn trimmed_to(&self, demand: &[u32]) -> Self {
        let left = self.within(demand).filter(|&(_, count)| count > 0);
        Self { shape: self.shape, items: left.map(|(size, count)| (size as u32, count)).collect() }
    }

    /// Whether a packing with the bin `other` could be made into one with this bin, so that where no
    /// packing has this, none has that. It could if that bin takes all that this does, and its items form
    /// groups that can each change places with an item here (Martello and Toth, 1990). The groups
    /// are sought greedily, so some are missed.
    pub(super) fn rules_out<const N: usize>(&self, cargo: &Cargo<N>, other: &Self) -> bool {
        self.rules_out_with(cargo, other, Load::default())
    }

    /// The same, whatever items without a class are added to `other` that come to at most `more` and stay in bins.
    pub(super) fn rules_out_with<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        other: &Self,
        more: Load<N>,
    ) -> bool {
        let bulkiest = |pattern: &Self| pattern.largest().unwrap_or(usize::MAX);
        if bulkiest(other) < bulkiest(self)
            || !cargo.empty_bin(self.shape).is_within(cargo.empty_bin(other.shape))
            || !(other.load(cargo) + more).fits(self.load(cargo))
        {
            return false;
        }
        if self.items.iter().map(|item| item.1).sum::<u32>() > MOST_GROUPED {
            return more == Load::default()
                && other.items.iter().all(|&(size, count)| {
                    self.items.iter().any(|own| own.0 == size && own.1 >= count)
                });
        }
        // What is left of each item here. It might be loose, and then its group goes loose instead.
        let mut places: SmallVec<[Place<N>; 8]> = self.one_by_one(cargo).collect();
        other.one_by_one(cargo).all(|item| {
            let suitable = places.iter_mut().filter(|place| {
                place.piece.makes_way_for(item.piece) && item.loose_price <= place.loose_price
            });
            let Some(place) = suitable.min_by_key(|place| place.piece.load) else { return false };
            place.piece.load -= item.piece.load;
            if place.loose_price.is_finite() {
                place.loose_price = (place.loose_price - item.loose_price).next_down();
            }
            true
        }) && places.iter().any(|place| more.fits(place.piece.load))
    }

    pub(super) fn is_ruled_out_by<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        forbidden: &[Self],
    ) -> bool {
        forbidden.iter().any(|failed| failed.rules_out(cargo, self))
    }

    fn one_by_one<const N: usize>(&self, cargo: &Cargo<N>) -> impl Iterator<Item = Place<N>> {
        self.entries().flat_map(|(size, count)| {
            let item = Place { piece: cargo.piece(size), loose_price: cargo.loose_price(size) };
            std::iter::repeat_n(item, count as usize)
        })
    }
}

/// Patterns, each with the number of bins that it fills.
pub(super) type Bins = Vec<(Pattern, u64)>;

/// The same, as an LP has them: a number of bins need not be whole.
pub(super) type Shares = Vec<(Pattern, f64)>;
