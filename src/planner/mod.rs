//! From a planner's spreadsheets to a booking for each lane.
//!
//! [`plan`] reads the [`Sources`], solves and analyses, as a [`Request`] says. What the [`Settings`]
//! leave open is inferred from the files. Whatever is unclear or wrong comes back as a
//! [`Diagnostic`], whose fixes are further settings. [`load`] answers for the next departure alone.
//!
//! ```
//! use stochpack::planner::{Request, Settings, Source, Sources, plan};
//!
//! let shipments = "ETD,Status,CBM\n2025-03-03,Shipped,30\n2025-03-03,Cancelled,30\n";
//! let rates = "Type,Contract,Spot\n20GP,1400,2200\n40HC,2600,4200\n";
//! let sources = Sources::new(Source::bytes("s.csv", shipments), Source::bytes("r.csv", rates));
//!
//! let first = plan(&sources, &Request::new(Settings::default()))?;
//! let doubt = &first.diagnostics()[0];
//! assert_eq!((first.objective(), doubt.stake), (Some(2600.0), Some(1200.0)));
//!
//! let second = plan(&sources, &Request::new(doubt.fixes[0].settings.clone()))?;
//! assert_eq!((second.objective(), second.warnings().len()), (Some(1400.0), 0));
//! # Ok::<(), stochpack::planner::PlanError>(())
//! ```
//!
//! This module needs the default feature `cli`.

// `run` has the steps from end to end, and `reading` those from the tables to the instances. Each of
// `table`, `departures`, `lanes`, `cargo` and `rates` first infers what its columns mean, and then
// applies that. `loading` adds the rules on what may go where, and `pieces` makes the items.
// `audit` looks for what they may have missed, and `review` tries and prices its doubts. For a
// tender, `year` joins the lanes, and `awarding` takes the place of `booking`. `windows` says how
// long cargo may wait. For the `next_departure`, the rows are `open_orders`, and some are `left_behind`.
// Its answer is a `load_list`.
mod amendments;
mod answer;
mod assembly;
mod audit;
mod awarding;
mod bad_rows;
mod booking;
mod calendar;
mod cargo;
mod carriers;
mod conditions;
mod days;
mod departures;
mod diagnostics;
mod draft;
mod drafter;
mod equipment;
mod floor;
mod history;
mod lane_search;
mod lanes;
mod left_behind;
mod load_list;
mod loading;
pub(crate) mod loads;
mod measure;
mod names;
mod next_departure;
mod open_orders;
mod pieces;
mod planning;
mod preview;
mod purpose;
mod rates;
mod reading;
mod request;
mod review;
mod run;
mod saved;
mod selection;
mod settings;
mod source;
mod spot_index;
mod table;
mod tables;
#[cfg(test)]
mod tests;
mod total;
mod turns;
mod unheeded;
mod windows;
pub(crate) mod workbook;
mod year;

pub use diagnostics::{Code, Diagnostic, Fix, Guess, PlanError, Severity, TableKind, Wording};
pub use next_departure::load;
pub use planning::{LaneAnswer, Planning};
pub use request::{Event, Request};
pub use run::plan;
pub use settings::{Condition, FilteredPeriods, Per, Percent, Period, Settings};
pub use source::{Source, Sources, Value};

pub use crate::sheet::{DateOrder, DecimalMark};

pub(crate) use awarding::Awarded;
pub(crate) use history::{History, Lane, Portfolio, Year};
pub(crate) use load_list::{Consignment, LaneList, LoadList};
pub(crate) use preview::preview;
pub(crate) use settings::type_key;
pub(crate) use table::{Preview, Reading};
pub(crate) use total::Total;
pub(crate) use year::{Spending, spending, spread};
