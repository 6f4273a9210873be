//! The open regions of the tree, within a bounded memory.
//!
//! They are taken best first. Once there are too many, the parts of a region go before all others,
//! depth first, so that their number stops growing.

use super::queue::Queue;
use crate::problem::Region;

pub(super) struct Regions {
    best_first: Queue<Region>,
    depth_first: Vec<(f64, Region)>,
    /// With so many waiting, further ones go depth first.
    pub most: usize,
}

impl Regions {
    pub(super) fn new() -> Self {
        Self { best_first: Queue::new(), depth_first: Vec::new(), most: usize::MAX }
    }

    pub(super) fn push(&mut self, bound: f64, region: Region) {
        if self.best_first.len() < self.most {
            self.best_first.push(bound, region);
        } else {
            self.depth_first.push((bound, region));
        }
    }

    pub(super) fn pop(&mut self) -> Option<(f64, Region)> {
        self.depth_first.pop().or_else(|| self.best_first.pop())
    }

    /// The lowest bound; infinite if there is no region.
    pub(super) fn bound(&self) -> f64 {
        self.depth_first.iter().map(|&(bound, _)| bound).fold(self.best_first.bound(), f64::min)
    }
}
