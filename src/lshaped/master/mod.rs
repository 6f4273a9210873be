//! The master, which chooses plans.
//!
//! The `tree` searches its `regions` and plans in the order of a `queue`, and gives hard plans a
//! `rest`. Regions are boxes in a `space`; `narrowing` shrinks them, and `division` bounds and splits
//! them. The bounds come from the `pool` of cuts, from the LP `relaxation` with its `rows`, and from the
//! `cover` table. All keeps to the `room` that there is. With no time for any of it, the `newsvendor` has a plan.
//!
//! For suppliers, a region's `selection` and the LP's `shares` apply the rules, and `repair` makes
//! a plan obey them. Types that are `twins` are searched by their sum, and then by `allotment`,
//! which keeps `known_allotments`. `free_bins` keeps a share from calling for more of those than it needs.
//!
//! A part of a tender is asked again and again at other prices, and has a `ranking` in place of the tree.

mod allotment;
mod cover;
mod division;
mod free_bins;
mod known_allotments;
mod narrowing;
mod newsvendor;
mod pool;
mod queue;
mod ranking;
mod regions;
mod relaxation;
mod repair;
mod rest;
mod room;
mod rows;
mod selection;
mod shares;
mod space;
mod tree;
mod twins;

pub(crate) use cover::CoverTable;
pub(super) use free_bins::FreeBins;
pub(crate) use queue::Queue;
pub(crate) use ranking::{Query, Ranked, RankedPlan, Ranking};
pub(super) use tree::Master;
#[cfg(test)]
pub(super) use twins::Twins;
