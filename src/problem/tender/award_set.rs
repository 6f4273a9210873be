//! A set of awards, and how it is divided. The search and the checker of a proof walk the same sets.

use serde::{Deserialize, Serialize};

use super::Tender;
use crate::problem::Region;

#[derive(Clone)]
pub(crate) struct AwardSet {
    /// For each contract, 1 if it is signed and 0 if not. One whose signing does not matter is at 1.
    pub signing: Region,
    ranges: Vec<CountRange>,
}

/// Narrows the counts of one type in one part.
#[derive(Clone, Copy)]
struct CountRange {
    part: usize,
    bin_type: usize,
    lower: u64,
    upper: u64,
}

/// What tells the two halves of a set apart. The first half has fewer bins.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum Division {
    /// Whether the contract at this position is signed.
    Contract(usize),
    /// Whether a part books more than so many bins of a type.
    Count { part: usize, bin_type: usize, at_most: u64 },
}

impl AwardSet {
    /// Those that sign only contracts that `may_be_signed`, unless the rules on carriers leave none.
    pub(crate) fn all(tender: &Tender, may_be_signed: impl Fn(usize) -> bool) -> Option<Self> {
        let contracts = || 0..tender.contracts().len();
        let lower = contracts().map(|it| u64::from(!tender.signing_matters(it))).collect();
        let upper = contracts().map(|it| may_be_signed(it) || !tender.signing_matters(it));
        let signing = Region { lower, upper: upper.map(u64::from).collect() };
        Self { signing, ranges: Vec::new() }.narrowed(tender)
    }

    pub(crate) fn open_contracts(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.signing.upper.len()).filter(|&contract| self.signing.width(contract) > 0)
    }

    /// How many numbers it keeps.
    pub(crate) fn size(&self) -> usize {
        2 * self.signing.upper.len() + size_of_val(&self.ranges[..]) / size_of::<u64>()
    }

    /// Whether `division` names an open contract, or a type that there is.
    pub(crate) fn can_be_divided(&self, tender: &Tender, division: Division) -> bool {
        match division {
            Division::Contract(contract) => self.open_contracts().any(|it| it == contract),
            Division::Count { part, bin_type, .. } => {
                tender.units.types.get(part).is_some_and(|types| bin_type < types.len())
            }
        }
    }

    /// A half is missing if the rules on carriers leave it no award.
    pub(crate) fn halves(&self, tender: &Tender, division: Division) -> [Option<Self>; 2] {
        match division {
            Division::Contract(it) => [false, true].map(|signs| self.deciding(tender, it, signs)),
            Division::Count { part, bin_type, at_most } => {
                [(0, at_most), (at_most.saturating_add(1), u64::MAX)].map(|(lower, upper)| {
                    let mut half = self.clone();
                    half.ranges.push(CountRange { part, bin_type, lower, upper });
                    Some(half)
                })
            }
        }
    }

    /// The plans of one `part`, of those up to `limits`.
    pub(crate) fn plans_of(&self, tender: &Tender, part: usize, limits: &[u64]) -> Region {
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

    fn deciding(&self, tender: &Tender, contract: usize, is_signed: bool) -> Option<Self> {
        let mut half = self.clone();
        (half.signing.lower[contract], half.signing.upper[contract]) =
            (is_signed.into(), is_signed.into());
        if is_signed {
            tender.other_tiers(contract).for_each(|other| half.signing.upper[other] = 0);
        }
        half.narrowed(tender)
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
