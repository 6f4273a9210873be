//! Can this fleet hold these items? A fleet is a count of bins for each type. Nothing here knows
//! of scenarios or prices.

mod budget;
mod cargo;
mod catalogue;
mod completions;
mod dive;
mod greedy;
mod inequality;
mod knapsack;
mod lp_search;
mod packer;
mod pattern;
mod pattern_lp;
mod quick_bounds;
mod repair;
mod rounding_cut;
mod search;
mod strategy;

pub(crate) use inequality::{Inequality, Known, at_most};
pub(crate) use knapsack::doubling_parts;
pub(crate) use packer::{Packer, Verdict};
pub(crate) use pattern::Packing;
#[cfg(test)]
mod tests;
