//! Can this fleet hold these items, and what must go loose if not? A fleet is a count of bins for
//! each shape. Nothing here knows of scenarios, or of what bins cost.
//!
//! The `packer` keeps what is learned in its `memory`. Each try at a fleet is an `attempt`. The `schedule`
//! says which techniques it runs and in which order, and the `lp_stage` follows if they fail. There two
//! may run `side_by_side`. `loose_choice` chooses the loose cargo around a fleet, and a
//! `refuter` finds evidence for a checker.
//!
//! The techniques themselves are in four folders. `heuristics` build on `search`, that on `columns`, and
//! that on `bounds`. Each technique's file has its constants, and its `budget` in steps of a few nanoseconds.

mod allowances;
mod any_cargo;
mod attempt;
mod bounds;
mod budget;
mod cargo;
mod cells;
mod columns;
mod doubling;
mod heuristics;
mod loose_choice;
mod lp_difficulty;
mod lp_stage;
mod memory;
mod outcome;
mod packed;
mod packer;
mod pattern;
mod reduction;
mod refuter;
mod residual;
mod schedule;
mod search;
mod side_by_side;
mod sums;
mod surrogate;
#[cfg(test)]
mod tests;

pub(crate) use bounds::inequality::{Inequality, at_most};
pub(crate) use bounds::known::{DualCertificate, Known};
pub(crate) use cargo::Item;
pub(crate) use doubling::doubling_parts;
pub(crate) use packed::{Assignment, Packing};
pub(crate) use packer::{PackResult, Packer};
pub(crate) use refuter::Refuter;
