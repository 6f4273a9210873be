//! Methods that can find a packing and never prove anything.
//!
//! `greedy` fills bins one by one, and an `auction` finishes its work where only volume counts.
//! `exchange` is the local search with several resources, and `dive` follows the pattern LP.
//!
//! Two serve where all bins must be nearly full. With many items to a bin, `least_slack` fills one after another,
//! with `fillings` that `meet_in_middle`. With few, a `beam` follows the `chances` of the `full_patterns`. Both
//! look loads up in a `grid`, and heed the `suitability` of the items for each shape.

pub(super) mod auction;
pub(super) mod beam;
pub(super) mod chances;
pub(super) mod dive;
pub(super) mod even_shares;
pub(super) mod exchange;
mod fillings;
pub(super) mod full_patterns;
pub(super) mod greedy;
mod grid;
pub(super) mod least_slack;
mod meet_in_middle;
mod subset_sum;
mod suitability;
