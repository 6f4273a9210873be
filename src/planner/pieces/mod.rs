//! From the rows of a lane to the items of its instance.
//!
//! The `cutter` makes pieces of each row, and says why a row is `oversize`. The pieces of one order can
//! then be put `together`.

mod cutter;
mod oversize;
mod together;

use compact_str::CompactString;

pub(super) use cutter::{Cutter, Room};
pub(super) use together::Orders;

use super::loading::Needs;

/// One item of an instance: so many equal copies, of which all figures describe one.
#[derive(Clone, Default)]
pub(crate) struct Piece {
    pub volume: f64,
    /// In kg; 0 if it is not known.
    pub weight: f64,
    pub needs: Needs,
    pub copies: usize,
    /// The consignment's id, or else its row.
    pub id: CompactString,
    pub category: CompactString,
    pub class: CompactString,
    /// As its sheet numbers it.
    pub row: usize,
    /// The place of that row in the table.
    pub index: usize,
    /// How many departures it may miss.
    pub may_wait: u64,
    /// Which of the row's pieces the first copy is, from 1, and how many there are.
    pub number: (usize, usize),
    /// What it consists of, if it is an order that is kept together.
    pub members: Vec<Piece>,
}

impl Piece {
    /// The sum of a figure over all copies of `pieces`.
    pub(super) fn total(pieces: &[Self], figure: impl Fn(&Self) -> f64) -> f64 {
        pieces.iter().fold(0.0, |sum, piece| sum + figure(piece) * piece.copies as f64)
    }

    pub(super) fn count(pieces: &[Self]) -> usize {
        pieces.iter().map(|piece| piece.copies).sum()
    }
}
