//! How many cells a file may spread out to, so that reading takes memory in proportion to its size.
//!
//! A few bytes can place a cell far from the others, or repeat one a million times.

use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{Status, Stop};
use crate::sheet::cell::{Cell, check_cells};

/// Enough for a stray cell in the last row of an xls sheet with thirty columns.
const CELLS_OF_ANY_FILE: usize = 2_000_000;
/// A cell takes six bytes or more in every format, so a sheet can be mostly empty.
const CELLS_PER_BYTE: usize = 2;

/// The default is the room of an empty file.
#[derive(Clone, Default)]
pub(super) struct Room {
    file_bytes: usize,
    pub stop: Stop,
}

impl Room {
    /// For a file of so many bytes, once unpacked.
    pub(super) fn of_file(bytes: usize, stop: &Stop) -> Self {
        Self { file_bytes: bytes, stop: stop.clone() }
    }

    pub(super) fn cells(&self) -> usize {
        self.in_proportion().min(limits::SHEET_CELLS)
    }

    /// Checks the `cells`, empty ones included, and the bytes of `text` that they hold.
    pub(super) fn check(&self, cells: usize, text: usize) -> Result<()> {
        check_cells(cells)?;
        if cells.saturating_add(text / size_of::<Cell>()) > self.in_proportion() {
            Err(self.refusal())
        } else {
            Ok(())
        }
    }

    pub(super) fn refusal(&self) -> Error {
        Error::input(format!(
            "it spreads past the limit of {} cells for a file of its size; \
             delete any stray cells far from the table (Ctrl+End finds the last), or save the table as CSV",
            self.cells()
        ))
    }

    fn in_proportion(&self) -> usize {
        CELLS_OF_ANY_FILE + CELLS_PER_BYTE * self.file_bytes
    }
}

pub(super) fn text_bytes(cell: &Cell) -> usize {
    match cell {
        Cell::Text(text) if text.is_heap_allocated() => text.len(),
        _ => 0,
    }
}

/// Fails if the reading is to stop, or if the memory limit has no room for so many more `bytes`.
pub(crate) fn check_stop(stop: &Stop, bytes: usize) -> Result<()> {
    if !stop.is_due() && stop.claim(|| bytes as u64) {
        return Ok(());
    }
    Err(Error::input(match stop.status() {
        Status::MemoryLimit => "reading it would pass the memory limit",
        _ => "the reading was stopped",
    }))
}
