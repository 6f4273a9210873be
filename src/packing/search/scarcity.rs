//! In how many ways an item's bin can be filled, where the patterns are too many to list.
//!
//! The search branches where the ways are fewest. It is then least likely to take a wrong one, and
//! soonest through the others. The counts only steer it, so they may be rough.

use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::cells::cell_shift;
use crate::packing::doubling::doubling_parts;
use crate::packing::residual::Residual;

/// So many cells take no time to speak of.
const SMALL_WIDTH: u64 = 1 << 10;
/// With many sizes, the count keeps to so many cells in all: a few milliseconds.
const MOST_CELLS: u64 = 1 << 24;
/// So many cells take as long as one step of a search.
const CELLS_PER_STEP: usize = 16;

/// For each size, the sets of the items of `residual` that fill a bin beside it, by volume alone, to
/// within `most_waste`. The item itself may be counted among them. Too many to count is infinity.
pub(crate) fn ways<const N: usize>(
    cargo: &Cargo<N>,
    residual: &Residual,
    most_waste: u64,
    budget: &mut Budget<'_>,
) -> Vec<f32> {
    let widest = cargo.widest().volume();
    let lots = cargo.sizes.iter().zip(&residual.demand).flat_map(|(size, &count)| {
        let fitting = u64::from(count).min(widest / size.volume());
        doubling_parts(fitting).map(|copies| size.volume() * copies)
    });
    let lots: Vec<u64> = lots.collect();

    // A lot takes no longer than a pivot, which reads the square of the sizes. Wider bins are
    // counted in coarser cells.
    let pivot = (cargo.sizes.len() as u64).pow(2);
    let most_width = pivot.min(MOST_CELLS / lots.len().max(1) as u64).max(SMALL_WIDTH);
    let shift = cell_shift(widest, most_width);
    let cell = |volume: u64| (volume >> shift) as usize;
    let sets = sets_by_sum(lots.iter().map(|&volume| cell(volume)), cell(widest));

    let (mut ways, mut cells) = (vec![0.0; cargo.sizes.len()], lots.len() * sets.len());
    for (bin, _) in cargo.capacities.iter().zip(&residual.fleet).filter(|(_, bins)| **bins > 0) {
        for (ways, size) in ways.iter_mut().zip(&cargo.sizes) {
            let Some(room) = bin.volume().checked_sub(size.volume()) else { continue };
            let fillings = &sets[cell(room.saturating_sub(most_waste))..=cell(room)];
            *ways += fillings.iter().sum::<f32>();
            cells += fillings.len();
        }
    }
    budget.spend(cells / CELLS_PER_STEP);
    ways
}

/// For each sum up to `most`, how many sets of `amounts` come to it. No amount is above `most`.
fn sets_by_sum(amounts: impl Iterator<Item = usize>, most: usize) -> Vec<f32> {
    let mut sets = vec![0.0; most + 1];
    sets[0] = 1.0;
    let mut without = sets.clone();
    for amount in amounts {
        without.copy_from_slice(&sets);
        sets[amount..].iter_mut().zip(&without).for_each(|(sets, more)| *sets += more);
    }
    sets
}
