//! The items of a knapsack.

use crate::packing::cargo::Cargo;
use crate::packing::doubling::doubling_parts;
use crate::packing::pattern::Pattern;
use crate::problem::Piece;

/// Copies of one size, taken together or not at all.
#[derive(Clone, Copy)]
pub(super) struct Lot<const N: usize> {
    size: u32,
    count: u32,
    pub piece: Piece<N>,
    pub worth: f64,
}

/// A pattern of much worth, and how much any other can be worth.
pub(super) struct Filling {
    pub patterns: Vec<Pattern>,
    /// No pattern is worth more than this whole number, which stays below 2^51.
    pub bound: f64,
    /// Whether the search for it ran to its end.
    pub is_finished: bool,
}

/// Lots from which any number of each size in `demand` that has a price can be made up.
pub(super) fn lots<const N: usize>(
    cargo: &Cargo<N>,
    demand: &[u32],
    prices: &[f64],
) -> Vec<Lot<N>> {
    let (mut lots, widest) = (Vec::with_capacity(2 * demand.len()), cargo.widest());
    for (index, (&size, &price)) in cargo.sizes.iter().zip(prices).enumerate() {
        let most =
            if price > 0.0 { u64::from(demand[index]).min(size.copies_in(widest)) } else { 0 };
        lots.extend(doubling_parts(most).map(|count| Lot {
            size: index as u32,
            count: count as u32,
            piece: Piece { load: size * count, class: cargo.class(index) },
            worth: count as f64 * price,
        }));
    }
    lots
}

pub(super) fn pattern_of<'a, const N: usize>(
    shape: usize,
    lots: impl Iterator<Item = &'a Lot<N>>,
) -> Pattern {
    Pattern::gathered(shape, lots.map(|lot| (lot.size, lot.count)))
}
