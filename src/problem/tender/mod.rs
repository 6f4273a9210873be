//! A tender: instances whose bookings are tied together by yearly contracts.
//!
//! The user gives its `spec`, which `builder` checks and turns into whole `units`. The `rules` on an award
//! are linear rows, and set `booking_limits`. A search divides an `award_set`. The answer is a `solution`.

mod award_set;
mod booking_limits;
mod builder;
mod rules;
mod solution;
mod spec;
mod units;

pub(crate) use award_set::{AwardSet, Division};
pub(crate) use booking_limits::BookingLimits;
pub use builder::TenderBuilder;
pub(crate) use rules::LinkingRow;
pub use solution::{Award, InfeasiblePart, SignedContract, TenderSolution};
pub use spec::{AwardRules, Contract, Part, TenderConstraint};

use super::Fraction;
use units::Units;

/// Lanes and seasons that are awarded together. Make one with [`Tender::builder`] or [`Tender::load`].
#[derive(Clone, Debug, PartialEq)]
pub struct Tender {
    name: Option<String>,
    parts: Vec<Part>,
    contracts: Vec<Contract>,
    award_rules: AwardRules,
    pub(crate) max_share: Fraction,
    pub(crate) units: Units,
    pub(crate) constraints: Vec<ExactTenderConstraint>,
}

/// A constraint across parts, in whole units of its finest decimal.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ExactTenderConstraint {
    pub given: TenderConstraint,
    /// For each part, pairs of a type and its factor.
    pub factors: Vec<Vec<(usize, i64)>>,
    pub at_least: Option<i64>,
    pub at_most: Option<i64>,
}

impl Tender {
    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The parts, in the order given.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The contracts that can be signed, in the order given.
    pub fn contracts(&self) -> &[Contract] {
        &self.contracts
    }

    /// The buyer's rules on the award.
    pub fn award_rules(&self) -> AwardRules {
        self.award_rules
    }

    /// The constraints across parts, in the order given.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = &TenderConstraint> {
        self.constraints.iter().map(|constraint| &constraint.given)
    }

    /// How many carriers have a contract that `is_among` them.
    pub(crate) fn carriers_among(&self, is_among: impl Fn(usize) -> bool) -> u64 {
        let is_first = |&it: &usize| {
            is_among(it) && self.other_tiers(it).all(|other| other > it || !is_among(other))
        };
        (0..self.contracts.len()).filter(is_first).count() as u64
    }

    /// The other contracts of the same carrier.
    pub(crate) fn other_tiers(&self, contract: usize) -> impl Iterator<Item = usize> + '_ {
        let carrier = &self.contracts[contract].carrier;
        (0..self.contracts.len())
            .filter(move |&other| other != contract && self.contracts[other].carrier == *carrier)
    }
}
