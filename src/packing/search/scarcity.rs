//! In how many ways an item's bin can be filled, where the patterns are too many to list.
//!
//! The search branches where the ways are fewest. It is then least likely to take a wrong one, and
//! soonest through the others. The counts only steer it, so they may be rough.

use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::doubling::doubling_parts;
use crate::packing::residual::Residual;

/// Wider bins are counted in coarser units, so that a count is quick beside the node's LP.
const MOST_CELLS: u64 = 1 << 24;
/// So many cells take as long as one step of a search.
const CELLS_PER_STEP: usize = 16;

/// By volume alone.
pub(crate) struct Ways<'a> {
    cargo: &'a Cargo,
    fleet: &'a [u64],
    most_waste: u64,
    /// A cell is 2 to this power units.
    shift: u32,
    /// For each volume, the sets of items that come to it. Too many to count is infinity.
    sets: Vec<f32>,
}

impl<'a> Ways<'a> {
    /// With the items of `residual`, in bins that leave at most `most_waste` free.
    pub(crate) fn count(
        cargo: &'a Cargo,
        residual: &'a Residual,
        most_waste: u64,
        budget: &mut Budget<'_>,
    ) -> Self {
        let widest = cargo.widest().volume;
        let stocks = cargo.sizes.iter().zip(&residual.demand);
        let lots = stocks.flat_map(|(size, &count)| {
            let fitting = u64::from(count).min(widest / size.volume);
            doubling_parts(fitting).map(|copies| size.volume * copies)
        });
        let lots: Vec<u64> = lots.collect();
        let most_width = (MOST_CELLS / lots.len().max(1) as u64).max(1);
        let shift = u64::BITS - (widest / most_width).leading_zeros();

        let mut sets = vec![0.0; (widest >> shift) as usize + 1];
        sets[0] = 1.0;
        let mut without = sets.clone();
        for &volume in &lots {
            without.copy_from_slice(&sets);
            let with_lot = &mut sets[(volume >> shift) as usize..];
            with_lot.iter_mut().zip(&without).for_each(|(sets, more)| *sets += more);
        }
        budget.spend(lots.len() * sets.len() / CELLS_PER_STEP);
        Self { cargo, fleet: &residual.fleet, most_waste, shift, sets }
    }

    /// The sets that fill any bin beside an item of `size`. That item may be counted among them.
    pub(crate) fn beside(&self, size: usize) -> f32 {
        let cell = |volume: u64| (volume >> self.shift) as usize;
        let bins = self.cargo.capacities.iter().zip(self.fleet).filter(|(_, bins)| **bins > 0);
        let rooms =
            bins.filter_map(|(bin, _)| bin.volume.checked_sub(self.cargo.sizes[size].volume));
        let fillings =
            |room: u64| &self.sets[cell(room.saturating_sub(self.most_waste))..=cell(room)];
        rooms.flat_map(fillings).sum()
    }
}
