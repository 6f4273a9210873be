//! Looking up sets of items by their load.

use crate::problem::Load;

/// With so many cells for each entry, few entries share one.
const CELLS_PER_ENTRY: u64 = 2;

/// Entries, filed in cells by two resources.
pub(super) struct Grid<T> {
    entries: Vec<T>,
    axes: [Axis; 2],
    /// Where each cell begins, row by row, and then where the last one ends.
    starts: Vec<u32>,
}

#[derive(Clone, Copy)]
struct Axis {
    resource: usize,
    most: u64,
    /// A cell is 2 to this power units.
    shift: u32,
}

impl Axis {
    fn cells(self) -> u64 {
        (self.most >> self.shift) + 1
    }

    fn cell<const N: usize>(self, load: Load<N>) -> usize {
        (load[self.resource].min(self.most) >> self.shift) as usize
    }
}

impl<T: Copy> Grid<T> {
    /// No entry's `load` is above `most`. A lookup is expected to span about `window`. The axes are the two
    /// resources in which that window is narrowest, since they rule out the most.
    pub(super) fn new<const N: usize>(
        entries: &[T],
        load: impl Fn(&T) -> Load<N>,
        most: Load<N>,
        window: Load<N>,
    ) -> Self {
        let axes = axes(most, window, CELLS_PER_ENTRY * entries.len() as u64);
        let [rows, columns] = axes;
        let cell = |it: &T| rows.cell(load(it)) * columns.cells() as usize + columns.cell(load(it));
        let mut starts = vec![0; (rows.cells() * columns.cells()) as usize + 1];
        entries.iter().for_each(|entry| starts[cell(entry)] += 1);
        for index in 1..starts.len() {
            starts[index] += starts[index - 1];
        }
        let mut filed = entries.to_vec();
        for entry in entries {
            let start = &mut starts[cell(entry)];
            *start -= 1;
            filed[*start as usize] = *entry;
        }
        Self { entries: filed, axes, starts }
    }

    /// All entries that fit `room` and leave at most `waste` free, and some around them, row by row.
    pub(super) fn near<const N: usize>(
        &self,
        room: Load<N>,
        waste: Load<N>,
    ) -> impl Iterator<Item = &[T]> {
        let ([rows, columns], least) = (self.axes, room.zip(waste, u64::saturating_sub));
        let (first, last) = (columns.cell(least), columns.cell(room));
        (rows.cell(least)..rows.cell(room) + 1).map(move |row| {
            let starts = &self.starts[row * columns.cells() as usize..];
            &self.entries[starts[first] as usize..starts[last + 1] as usize]
        })
    }
}

/// Cells as large as the `window`, or as much larger as keeps them to `most_cells`. The axis with more cells
/// comes last, so that a lookup reads few rows.
fn axes<const N: usize>(most: Load<N>, window: Load<N>, most_cells: u64) -> [Axis; 2] {
    let axis = |resource: usize| {
        let shift = window[resource].clamp(1, most[resource].max(1)).ilog2();
        Axis { resource, most: most[resource], shift }
    };
    let mut all: [Axis; N] = std::array::from_fn(axis);
    all.sort_by_key(|axis| axis.cells());
    let mut axes = [all[N - 2], all[N - 1]];
    while axes[0].cells().saturating_mul(axes[1].cells()) > most_cells.max(1) {
        axes.iter_mut().filter(|axis| axis.cells() > 1).for_each(|axis| axis.shift += 1);
    }
    axes
}

/// Whether `load` fits `room`, and leaves at most `waste` free.
pub(super) fn nearly_fills<const N: usize>(load: Load<N>, room: Load<N>, waste: Load<N>) -> bool {
    // What does not fit wraps round to more than any waste, which spares a branch that is hard to predict.
    (0..N).fold(true, |all, it| all & (room[it].wrapping_sub(load[it]) <= waste[it]))
}
