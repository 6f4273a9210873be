//! Collecting the cells of a sheet, which come row by row.

use super::room::{Room, check_stop, text_bytes};
use crate::error::Result;
use crate::sheet::cell::{Cell, Row};

#[derive(Clone, Default)]
pub(super) struct Grid {
    rows: Vec<(usize, Vec<Cell>)>,
    room: Room,
    /// The counts for all the sheets of the file so far.
    cells: usize,
    text_bytes: usize,
}

impl Grid {
    pub(super) fn new(room: Room) -> Self {
        Self { room, ..Self::default() }
    }

    /// Rows and columns count from 0.
    pub(super) fn put(&mut self, row: usize, column: usize, cell: Cell) -> Result<()> {
        if cell.is_empty() {
            return Ok(());
        } else if self.rows.last().is_none_or(|last| last.0 != row) {
            check_stop(&self.room.stop, 0)?;
            let likely_width = self.rows.last().map_or(0, |last| last.1.len());
            self.rows.push((row, Vec::with_capacity(likely_width)));
        }
        let last = self.rows.len() - 1;
        let cells = &mut self.rows[last].1;
        let width = column.saturating_add(1);
        self.cells = self.cells.saturating_add(width.saturating_sub(cells.len()));
        self.text_bytes += text_bytes(&cell);
        self.room.check(self.cells, self.text_bytes)?;
        cells.resize(cells.len().max(width), Cell::Empty);
        cells[column] = cell;
        Ok(())
    }

    /// Ends a sheet.
    pub(super) fn take_rows(&mut self) -> Vec<Row> {
        let rows = self.rows.drain(..);
        rows.filter_map(|(index, cells)| Row::new(index.saturating_add(1), cells)).collect()
    }
}
