//! The open regions of the tree, within a bounded memory.
//!
//! They are taken best first. Once there are too many, the parts of a region go before all others,
//! depth first, so that their number stops growing.
//!
//! Under rules on suppliers few plans are allowed, and best first is late to meet a good one. There
//! the search now and then dives: it follows a region's best part down to the plans.

use super::queue::Queue;
use crate::problem::Region;

/// A dive takes a few dozen regions, so with this many between them it is a small part of the work.
/// Unit tests lower it, so that small instances dive too.
const REGIONS_BETWEEN_DIVES: u64 = if cfg!(test) { 3 } else { 128 };

pub(super) struct Regions {
    best_first: Queue<Region>,
    depth_first: Vec<(f64, Region)>,
    /// With so many waiting, further ones go depth first.
    pub most: usize,
    may_dive: bool,
    /// The regions taken so far, except on the way down of a dive.
    taken: u64,
    /// Where the dive goes on.
    deeper: Option<(f64, Region)>,
}

impl Regions {
    pub(super) fn new(may_dive: bool) -> Self {
        let (best_first, depth_first) = (Queue::new(), Vec::new());
        Self { best_first, depth_first, most: usize::MAX, may_dive, taken: 0, deeper: None }
    }

    pub(super) fn is_diving(&self) -> bool {
        self.may_dive && self.taken % REGIONS_BETWEEN_DIVES == 1
    }

    pub(super) fn push(&mut self, bound: f64, region: Region) {
        let is_deeper = self.is_diving() && self.deeper.as_ref().is_none_or(|best| bound <= best.0);
        let waiting =
            if is_deeper { self.deeper.replace((bound, region)) } else { Some((bound, region)) };
        match waiting {
            Some((bound, region)) if self.best_first.len() < self.most => {
                self.best_first.push(bound, region);
            }
            _ => self.depth_first.extend(waiting),
        }
    }

    pub(super) fn pop(&mut self) -> Option<(f64, Region)> {
        self.taken += u64::from(self.deeper.is_none());
        self.deeper.take().or_else(|| self.depth_first.pop()).or_else(|| self.best_first.pop())
    }

    /// The lowest bound; infinite if there is no region.
    pub(super) fn bound(&self) -> f64 {
        let out_of_turn = self.depth_first.iter().chain(&self.deeper);
        out_of_turn.map(|&(bound, _)| bound).fold(self.best_first.bound(), f64::min)
    }
}
