//! Spreadsheets as people save them, read into rows of cells.
//!
//! `files/` turns bytes into sheets. A `cell` gives its `numbers`, `dates` and `units`, and its
//! `phrase`: what its words mean, by vocabulary.toml. Nothing here decides what a column is for.

mod cell;
mod cues;
mod dates;
mod files;
#[cfg(test)]
pub(crate) mod forgetting;
mod numbers;
mod phrase;
mod samples;
mod tokens;
mod units;
mod vocabulary;
mod word;

pub(crate) use cell::{Cell, Row, Sheet, check_cells};
pub use dates::DateOrder;
pub(crate) use dates::Dates;
pub(crate) use files::{CodePage, Parsed, check_stop, read};
pub use numbers::DecimalMark;
pub(crate) use numbers::{Readings, YEARS};
pub(crate) use phrase::{Phrase, leftover};
pub(crate) use samples::{SAMPLE, is_product, sample, sides};
pub(crate) use tokens::{key, token_keys};
pub(crate) use units::{Quantity, Unit, check_currency, currencies_in, currency, same_currency};

pub(crate) use vocabulary::{Container, Holds, Role, VOCABULARY};
pub(crate) use word::{Word, Words};
