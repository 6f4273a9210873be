//! The exact searches.
//!
//! `bin_completion` fills one bin after another, with the `completions` that can be taken from the
//! `remaining_items`; `short_search` does so briefly. `with_lp` solves the pattern LP at each node, over a `catalogue` of the usable
//! patterns if there is one; `rounding` finishes its solutions, `branching` chooses among their
//! patterns by their `scarcity`, and a `parallel_search` shares its branches between threads.
//! `exact_cover` sifts such a list without the LP. `loose_sets` lists what could go loose, cheapest
//! first.

pub(super) mod bin_completion;
mod branching;
pub(super) mod catalogue;
mod completions;
pub(super) mod exact_cover;
pub(super) mod loose_sets;
pub(super) mod parallel_search;
mod remaining_items;
pub(super) mod rounding;
pub(super) mod scarcity;
pub(super) mod short_search;
pub(super) mod with_lp;
