//! Spreadsheets as people save them, read into columns of cells.

mod archive;
mod cell;
mod column;
mod data_rows;
mod dates;
mod delimited;
mod faults;
mod header;
mod numbers;
mod table;
mod units;
mod workbook;

pub(super) use cell::Cell;
pub(super) use column::Amount;
pub(crate) use dates::DateOrder;
pub(super) use dates::Dates;
pub(super) use faults::Faults;
pub(super) use header::Role;
pub(crate) use numbers::DecimalMark;
pub(super) use table::Table;
pub(crate) use table::{Choices, Reading};
pub(super) use units::VolumeUnit;
