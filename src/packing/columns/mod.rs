//! Column generation. `pattern_lp` goes back and forth between the `restricted_lp`, whose rows and
//! columns are its `model`, and a `trial` of the prices that this suggests.
//!
//! `pricing` is what a trial asks of a source of patterns, and `knapsack` is the source of all that
//! fit a bin. It works `by_volume`, `completing` patterns along a `volume_table`, or with several resources by
//! a `knapsack_search` over `lots`. `fluid_lp` suggests weaker prices far sooner, and the LP of the
//! `small_bins` lies between the two.

mod by_volume;
mod completing;
pub(super) mod fluid_lp;
pub(super) mod knapsack;
mod knapsack_search;
mod lots;
mod model;
pub(super) mod pattern_lp;
pub(super) mod pricing;
mod restricted_lp;
pub(super) mod small_bins;
mod trial;
mod volume_table;
