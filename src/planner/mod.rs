//! A planner's two spreadsheets, turned into an instance for each lane, booked, and written back.
//!
//! [`load`] opens the `tables`, reads the `rates` and the terms of the `carriers`, makes a `selection`
//! of the shipments, reads their `departures` and `cargo`, and finds the `lanes`. [`book`] solves them
//! as an [`Order`] says, with its `amendments`, and [`Answer`] and `loads` are the results as files.
//! Nothing here prints or writes.
//!
//! What cannot be read is a fault, and stops the run. A reading that could change the answer is a
//! doubt, and is warned of with the flag that settles it. The rest are notices.

mod amendments;
mod answer;
mod booking;
mod calendar;
mod cargo;
mod carriers;
mod departures;
mod draft;
mod history;
mod lanes;
pub(crate) mod loads;
mod measure;
mod order;
mod rates;
mod reading;
mod selection;
mod settings;
mod shared;
mod tables;
mod unused;

pub(crate) use answer::{Answer, Total};
pub(crate) use booking::{News, Request, book};
pub(crate) use history::{History, Lane, Portfolio};
pub(crate) use order::Order;
pub(crate) use reading::parse;
pub(crate) use settings::{Period, Settings, type_key};
pub(crate) use tables::Files;

use std::path::Path;

use crate::error::Result;
use crate::formats::text::read_bytes;
use crate::limits;

pub(crate) fn load(settings: &Settings) -> Result<Portfolio> {
    let files = Files {
        carriers: settings.carriers.iter().map(|path| read(path)).collect::<Result<_>>()?,
        shipments: read(&settings.shipments)?,
        rates: read(&settings.rates)?,
    };
    parse(&files, settings, |_| {})
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>> {
    read_bytes(path, limits::SHEET_BYTES)
}
