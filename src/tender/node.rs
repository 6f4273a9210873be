//! A set of awards that the search has yet to settle, and how it is divided.

use std::sync::Arc;

use super::links::Links;
use crate::problem::{Region, Tender};

#[derive(Clone)]
pub(super) struct Node {
    /// For each contract, 1 if it is signed and 0 if not. One whose signing does not matter is at 1.
    pub signing: Region,
    /// Each narrows the counts of one type in one part.
    pub ranges: Vec<CountRange>,
    /// For each linking row, the price to start from.
    pub prices: Arc<[f64]>,
    /// How often the lists of plans have been lengthened.
    pub longer_lists: i32,
    /// How often the choice among them has been given more room.
    pub wider_choices: u32,
}

#[derive(Clone, Copy)]
pub(super) struct CountRange {
    pub part: usize,
    pub bin_type: usize,
    pub lower: u64,
    pub upper: u64,
}

impl Node {
    pub(super) fn root(Links { tender, limits, rows, .. }: &Links<'_>) -> Option<Self> {
        let contracts = 0..tender.contracts().len();
        let is_within_reach = |it: usize| limits.units[it] >= tender.units.least[it].max(1);
        let upper = contracts
            .clone()
            .map(|it| u64::from(is_within_reach(it) || !tender.signing_matters(it)))
            .collect();
        let lower: Vec<u64> = contracts.map(|it| u64::from(!tender.signing_matters(it))).collect();
        let signing = Region { lower, upper };
        let prices = vec![0.0; rows.len()].into();
        Self { signing, ranges: Vec::new(), prices, longer_lists: 0, wider_choices: 0 }
            .narrowed(tender)
    }

    pub(super) fn open_contracts(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.signing.upper.len()).filter(|&contract| self.signing.width(contract) > 0)
    }

    /// The awards that sign `contract` or not, unless the rules on carriers leave none.
    pub(super) fn deciding(
        &self,
        tender: &Tender,
        contract: usize,
        is_signed: bool,
    ) -> Option<Self> {
        let mut child = self.clone();
        (child.signing.lower[contract], child.signing.upper[contract]) =
            (is_signed.into(), is_signed.into());
        if is_signed {
            tender.other_tiers(contract).for_each(|other| child.signing.upper[other] = 0);
        }
        child.narrowed(tender)
    }

    pub(super) fn within(&self, range: CountRange) -> Self {
        let ranges = self.ranges.iter().copied().chain([range]).collect();
        Self { ranges, longer_lists: 0, wider_choices: 0, ..self.clone() }
    }

    /// The plans of one `part`, of those up to `limits`.
    pub(super) fn plans_of(&self, tender: &Tender, part: usize, limits: &[u64]) -> Region {
        let mut plans = Region::up_to(limits.to_vec());
        for (upper, counted) in plans.upper.iter_mut().zip(&tender.units.types[part]) {
            if counted.contract.is_some_and(|contract| self.signing.upper[contract] == 0) {
                *upper = 0;
            }
        }
        for range in self.ranges.iter().filter(|range| range.part == part) {
            let t = range.bin_type;
            (plans.lower[t], plans.upper[t]) =
                (plans.lower[t].max(range.lower), plans.upper[t].min(range.upper));
        }
        plans
    }

    /// Applies the rules on the number of carriers.
    fn narrowed(mut self, tender: &Tender) -> Option<Self> {
        let (rules, Region { lower, upper }) = (tender.award_rules(), &mut self.signing);
        if rules.max_carriers.is_some_and(|most| lower.iter().sum::<u64>() >= most) {
            upper.clone_from(lower);
        }
        (tender.carriers_among(|contract| upper[contract] > 0) >= rules.min_carriers)
            .then_some(self)
    }
}
