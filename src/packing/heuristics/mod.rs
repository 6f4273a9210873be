//! Methods that can find a packing and never prove anything.
//!
//! `greedy` fills bins one by one, and an `auction` finishes its work where only volume counts.
//! `exchange` is the local search with several resources, and `dive` follows the pattern LP. Where all bins
//! must be nearly full, a `beam` follows the `chances` of the patterns.

pub(super) mod auction;
pub(super) mod beam;
pub(super) mod chances;
pub(super) mod dive;
pub(super) mod even_shares;
pub(super) mod exchange;
pub(super) mod greedy;
mod subset_sum;
