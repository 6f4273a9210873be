//! Cargo that may wait: loading the departures one after another, and the booking that is cheapest so.
//!
//! The `policy` loads one departure. It draws `futures` from the history, for an `outlook` on what a `backlog`
//! will cost. By that it makes a `purchase` of bins, and has the packer fill them.
//!
//! The `search` replays the bookings whose bounds are lowest. Those hold even with hindsight: the `price_bound` is
//! linear in the booking, and the `backlog_bound` counts whole bins. All but the packer take the cargo as `fluid`,
//! and choose bins from a `frontier`. docs/method.md has the reasons.

mod backlog;
mod backlog_bound;
mod fluid;
mod frontier;
mod futures;
mod outlook;
mod policy;
mod price_bound;
mod purchase;
mod search;

#[cfg(feature = "cli")]
pub(crate) use policy::{Departure, load_next};
pub(crate) use search::Replays;
