//! The second stage, which prices plans.
//!
//! `scenarios` runs each `subproblem` in parallel. A subproblem's `market` turns a plan into a
//! `stock` of bins by shape. It finds the `purchase` that seems cheapest, with `purchase_lp`, a
//! `covering_lp`, and `price_grid` for bounds and `purchase_walk` for the easy ones, and asks the
//! packer about it. `loading` names the bins of the answer, and `fleet_bound` serves a tender. A replay
//! loads each departure `alone`.

mod alone;
mod covering_lp;
mod fleet_bound;
mod loading;
mod market;
mod price_grid;
mod purchase;
mod purchase_lp;
mod purchase_walk;
mod scenarios;
mod stock;
mod subproblem;

pub(crate) use alone::{Diligence, load_alone};
pub(crate) use covering_lp::{CoveringLp, Demands};
pub(crate) use scenarios::Recourse;
pub(crate) use subproblem::Bracket;
