//! Cartons: many copies of a few small sizes, which pour almost like a fluid.
//!
//! The fluid LP divides each size among the shapes, and each bin gets an even share of that, rounded
//! down. Exchanges then place the few copies that are left.

use super::exchange::exchange;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::columns::fluid_lp;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};

/// With fewer copies of the average size for each bin, rounding down would leave most of the cargo.
const LEAST_COPIES_PER_BIN: u64 = 2;
/// The shares of the fleet that the LP is asked to leave free, in turn. Room that is spread over all
/// shapes and resources takes the last copies most easily.
const MARGINS: [f64; 5] = [1.6e-2, 4e-3, 1e-3, 2.5e-4, 0.0];
/// At effort 0. That is some hundred trades for each bin.
const STEPS_PER_BIN: u64 = 100_000;

impl<const N: usize> Attempt<'_, N> {
    pub(crate) fn has_many_copies(&self) -> bool {
        self.root.items() / self.root.bins().max(1)
            >= LEAST_COPIES_PER_BIN * self.cargo.sizes.len() as u64
    }
}

pub(crate) fn step<const N: usize>(
    Attempt { cargo, root, effort, .. }: &Attempt<'_, N>,
    notes: &mut Notes<'_>,
) -> Outcome {
    let divide = |margin| fluid_lp::division(cargo, &root.fleet, margin);
    let Some(shares) = MARGINS.into_iter().find_map(divide) else { return Outcome::Unknown };
    // A class that must be apart from another cannot be in every bin.
    let sociable =
        || (0..cargo.sizes.len()).filter(|&size| cargo.class(size).apart_from.is_empty());
    let evenly = |(shape, &bins): (usize, &u64)| {
        let each =
            |size: usize| (shares[size][shape] * f64::from(root.demand[size]) / bins as f64) as u32;
        let items =
            sociable().map(|size| (size as u32, each(size))).filter(|&(_, count)| count > 0);
        (Pattern { shape, items: items.collect() }, bins)
    };
    let start: Bins =
        root.fleet.iter().enumerate().filter(|(_, bins)| **bins > 0).map(evenly).collect();
    let steps = effort.steps(STEPS_PER_BIN.saturating_mul(root.bins()));
    notes
        .budget
        .lend(steps, |budget| exchange(cargo, root, start, effort.level.into(), budget))
        .into()
}
