//! The knapsack by volume alone, tabulated for every room and for the sizes from each on.

use crate::packing::cells::cell_shift;
use crate::packing::doubling::doubling_parts;

/// A size that may go in a pattern.
#[derive(Clone, Copy)]
pub(super) struct Stock {
    pub size: u32,
    pub volume: u64,
    /// At least 1, and no more than the widest bin holds.
    pub count: u64,
    pub price: f64,
}

/// Upper bounds on what can be added to a bin that already holds a larger item. With cells of more
/// than one unit, volumes are rounded down, which keeps them bounds. With single units they are exact.
#[derive(Default)]
pub(super) struct VolumeTable {
    /// A cell is 2 to this power units.
    shift: u32,
    /// Where each row begins. A row ends at the room that the size before it leaves.
    starts: Vec<usize>,
    cells: Vec<f64>,
}

impl VolumeTable {
    /// Starts again from `stocks`, the largest first, with at most `most_width` cells in a row.
    /// No bin may leave more than `most_waste` free,
    /// and a room that cannot be filled so far is worth minus infinity. Returns the cells filled.
    pub(super) fn tabulate(
        &mut self,
        stocks: &[Stock],
        widest: u64,
        most_waste: u64,
        most_width: u64,
    ) -> usize {
        let shift = cell_shift(widest, most_width);
        let width_after = |stock: &Stock| ((widest - stock.volume) >> shift) as usize + 1;
        self.shift = shift;
        self.starts.clear();
        self.starts.resize(stocks.len(), 0);
        let Some(smallest) = stocks.last() else { return 0 };
        let needed: usize = stocks.iter().map(width_after).sum();
        if self.cells.len() < needed {
            self.cells.resize(needed, 0.0);
        }
        let mut end = width_after(smallest);
        // Rounding hides how much room is really left.
        let finished = if shift == 0 { most_waste.min(end as u64 - 1) as usize + 1 } else { end };
        self.cells[..finished].fill(0.0);
        self.cells[finished..end].fill(f64::NEG_INFINITY);
        for index in (1..stocks.len()).rev() {
            let (stock, width) = (&stocks[index], width_after(&stocks[index - 1]));
            if stock.volume > widest - stocks[index - 1].volume {
                self.starts[index - 1] = self.starts[index];
                continue;
            }
            let (before, row) = self.cells.split_at_mut(end);
            add_stock(&mut row[..width], &before[self.starts[index]..][..width], stock, shift);
            self.starts[index - 1] = end;
            end += width;
        }
        end
    }

    pub(super) fn is_exact(&self) -> bool {
        self.shift == 0
    }

    /// No items that are smaller than the stock at `index` are worth more in `room`, which is what
    /// is left beside an item at least that large.
    pub(super) fn after(&self, index: usize, room: u64) -> f64 {
        self.cells[self.starts[index] + (room >> self.shift) as usize]
    }

    /// The number of `stock`, which is at `index` and fits `room`, with which the room can be worth
    /// most, and that worth.
    #[inline]
    pub(super) fn best_count(&self, index: usize, stock: &Stock, mut room: u64) -> (u64, f64) {
        let row = &self.cells[self.starts[index]..];
        let (mut own, mut best) = (0.0, (0, f64::NEG_INFINITY));
        for count in 0..stock.count {
            let Some(left) = room.checked_sub(stock.volume) else { break };
            (room, own) = (left, own + stock.price);
            let worth = own + row[(room >> self.shift) as usize];
            if worth >= best.1 {
                best = (count + 1, worth);
            }
        }
        best
    }
}

#[multiversion::multiversion(targets("x86_64+avx2"))]
fn add_stock(row: &mut [f64], without: &[f64], stock: &Stock, shift: u32) {
    let mut lots = doubling_parts(stock.count)
        .map(|copies| (((stock.volume * copies) >> shift) as usize, stock.price * copies as f64));
    let Some((cells, worth)) = lots.next() else { return };
    row[..cells].copy_from_slice(&without[..cells]);
    for ((best, &skipped), &rest) in row[cells..].iter_mut().zip(&without[cells..]).zip(without) {
        *best = greater(rest + worth, skipped);
    }
    for (cells, worth) in lots {
        add_lot(row, cells, worth);
    }
}

/// Adds a lot in place. From the top down, each stretch reads only what is still unchanged.
#[inline(always)]
fn add_lot(row: &mut [f64], cells: usize, worth: f64) {
    if cells == 0 {
        return row.iter_mut().for_each(|best| *best += worth);
    }
    let mut end = row.len();
    while end > cells {
        let start = (end - cells).max(cells);
        let (below, stretch) = row[..end].split_at_mut(start);
        for (best, &rest) in stretch.iter_mut().zip(&below[start - cells..]) {
            *best = greater(rest + worth, *best);
        }
        end = start;
    }
}

/// Unlike `f64::max`, this is a single instruction.
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
