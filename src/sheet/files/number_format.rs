//! The unit that a cell's number format shows beside its number.

use std::ops::Range;
use std::sync::Arc;

use crate::sheet::cell::Cell;
use crate::sheet::units::{Quantity, currency};

#[derive(Clone, Default)]
pub(super) struct NumberFormat(Option<Arc<String>>);

impl NumberFormat {
    /// Reads a code such as `0.0 "kg"`, `#,##0\ [$€-407]` or `0%`.
    pub(super) fn new(code: &str) -> Self {
        let (mut shown, mut letters) = (String::new(), code.chars());
        while let Some(letter) = letters.next() {
            match letter {
                '"' => shown.extend(letters.by_ref().take_while(|&c| c != '"')),
                '\\' => shown.extend(letters.next()),
                '_' | '*' => _ = letters.next(),
                '[' => {
                    let inside: String = letters.by_ref().take_while(|&c| c != ']').collect();
                    shown.extend(inside.strip_prefix('$').and_then(|sign| sign.split('-').next()));
                }
                '%' => return Self::showing("%"),
                ';' => break,
                '0' | '#' | '?' | '.' | ',' => {}
                other => shown.push(other),
            }
        }
        Self::showing(shown.trim())
    }

    /// The format that shows this beside its number.
    pub(super) fn showing(shown: &str) -> Self {
        let quantities = [Quantity::Volume, Quantity::Weight, Quantity::Length];
        let is_unit =
            shown == "%" || quantities.iter().any(|quantity| quantity.unit(shown).is_some());
        Self((is_unit || currency(shown).is_some()).then(|| Arc::new(shown.to_owned())))
    }

    /// A percentage is stored as a fraction, and is given here as it shows.
    pub(super) fn apply(&self, cell: Cell) -> Cell {
        match (cell, &self.0) {
            (Cell::Number(number), Some(unit)) => {
                let factor = if **unit == "%" { 100.0 } else { 1.0 };
                Cell::Formatted(number * factor, Arc::clone(unit))
            }
            (cell, _) => cell,
        }
    }
}

/// The formats of one sheet that show something, by the rows and columns that each covers.
#[derive(Clone, Default)]
pub(super) struct SheetFormats(Vec<(Range<usize>, Range<usize>, NumberFormat)>);

impl SheetFormats {
    pub(super) fn add(&mut self, rows: Range<usize>, columns: Range<usize>, format: &NumberFormat) {
        if format.0.is_some() {
            self.0.push((rows, columns, format.clone()));
        }
    }

    /// Needed unless they were added in reading order.
    pub(super) fn sorted(mut self) -> Self {
        self.0.sort_by_key(|(rows, columns, _)| (rows.start, columns.start));
        self
    }

    pub(super) fn at(&self, row: usize, column: usize) -> Option<&NumberFormat> {
        let earlier = self.0.partition_point(|(rows, columns, _)| {
            rows.end <= row || rows.start <= row && columns.end <= column
        });
        let (rows, columns, format) = self.0.get(earlier)?;
        (rows.contains(&row) && columns.contains(&column)).then_some(format)
    }
}
