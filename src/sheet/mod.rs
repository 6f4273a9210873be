//! Spreadsheets as people save them, read into columns of cells.
//!
//! `files/` turns bytes into sheets. `header` finds each sheet's header row, and `roles` the column
//! for each purpose, by the words of vocabulary.toml as `phrase` reads them. The result is a
//! [`Table`], whose [`Column`]s give numbers, dates and units, and note what is wrong or unsure in
//! its [`Findings`].

mod amounts;
mod cell;
mod column;
mod cues;
mod data_rows;
mod dates;
mod files;
mod findings;
mod glance;
mod header;
mod heading;
mod numbers;
mod phrase;
mod roles;
mod samples;
mod schema;
mod suggestions;
mod table;
mod units;
mod vocabulary;
mod word;

pub(crate) use amounts::{Amount, Likely};
pub(crate) use cell::Cell;
pub(crate) use column::Column;
pub(crate) use dates::{DateOrder, Dates, YEARS};
pub(crate) use files::CodePage;
pub(crate) use findings::{Findings, Reading};
pub(crate) use glance::Glance;
pub(crate) use numbers::DecimalMark;
pub(crate) use phrase::Phrase;
pub(crate) use schema::{Choices, Found, Schema};
pub(crate) use suggestions::shell_word;
pub(crate) use table::Table;
pub(crate) use units::{Quantity, Unit, check_currency, currencies_in, currency, same_currency};
pub(crate) use vocabulary::{Container, Holds, VOCABULARY, key};
pub(crate) use word::{Word, Words};
