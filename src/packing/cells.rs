//! Tables for bins that are too wide for a cell for each unit.

/// With cells of 2 to this power units, a table from 0 to `room` has at most `most_cells`.
pub(super) fn cell_shift(room: u64, most_cells: u64) -> u32 {
    u64::BITS - (room / most_cells).leading_zeros()
}
