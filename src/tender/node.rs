//! A set of awards that the search has yet to settle.

use std::sync::Arc;

use super::links::Links;
use crate::problem::{AwardSet, Division, Tender};

#[derive(Clone)]
pub(super) struct Node {
    pub awards: AwardSet,
    /// For each linking row, the price to start from.
    pub prices: Arc<[f64]>,
    /// How often the lists of plans have been lengthened.
    pub longer_lists: i32,
    /// How often the choice among them has been given more room.
    pub wider_choices: u32,
}

impl Node {
    pub(super) fn root(links: &Links<'_>, may_be_signed: impl Fn(usize) -> bool) -> Option<Self> {
        let awards = AwardSet::all(links.tender, may_be_signed)?;
        Some(Self::new(awards, vec![0.0; links.rows.len()].into()))
    }

    pub(super) fn halves(&self, tender: &Tender, division: Division) -> [Option<Self>; 2] {
        let halves = self.awards.halves(tender, division);
        halves.map(|half| Some(Self::new(half?, self.prices.clone())))
    }

    fn new(awards: AwardSet, prices: Arc<[f64]>) -> Self {
        Self { awards, prices, longer_lists: 0, wider_choices: 0 }
    }
}
