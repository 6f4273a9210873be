//! Parts, contracts and the rules of an award, as the user describes them.

use serde::{Deserialize, Serialize};

use crate::problem::Instance;

/// An instance within a tender, such as one lane in one season.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Part {
    /// Unique in its tender.
    pub name: String,
    /// How often its booking is repeated.
    pub departures: f64,
    /// Its bins and its cargo.
    pub instance: Instance,
    /// Pairs of a bin type and the contract under which it is booked.
    pub contracts: Vec<(String, String)>,
    /// Pairs of a bin type and what one booked bin counts for. Other types count for 1.
    pub units: Vec<(String, f64)>,
}

impl Part {
    /// One whose bins are under no contract yet.
    pub fn new(name: impl Into<String>, departures: f64, instance: Instance) -> Self {
        Self { name: name.into(), departures, instance, contracts: Vec::new(), units: Vec::new() }
    }

    /// Books one bin type under a contract.
    pub fn contract(mut self, bin_type: impl Into<String>, contract: impl Into<String>) -> Self {
        self.contracts.push((bin_type.into(), contract.into()));
        self
    }

    /// Says what a booked bin of one type counts for, such as 2 TEU.
    pub fn units(mut self, bin_type: impl Into<String>, units: f64) -> Self {
        self.units.push((bin_type.into(), units));
        self
    }
}

/// A carrier's offer for the year. It is *signed* if one of its bins is booked, and only then do its fee
/// and limits apply. The limits are on the sum, over all parts, of departures × units × booked bins.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Contract {
    /// Unique in its tender.
    pub name: String,
    /// At most one contract is signed with a carrier. Its contracts are its *tiers*.
    pub carrier: String,
    /// Paid once.
    pub fee: f64,
    /// The fewest units that may be booked under it.
    pub min_units: f64,
    /// The most.
    pub max_units: Option<f64>,
}

impl Contract {
    /// One with no fee and no limits, with a carrier of the same name.
    pub fn new(name: impl Into<String>) -> Self {
        let name = name.into();
        Self { carrier: name.clone(), name, fee: 0.0, min_units: 0.0, max_units: None }
    }

    /// Names its carrier.
    pub fn carrier(self, carrier: impl Into<String>) -> Self {
        Self { carrier: carrier.into(), ..self }
    }

    /// Sets what it costs to sign it.
    pub fn fee(self, fee: f64) -> Self {
        Self { fee, ..self }
    }

    /// Sets the fewest units that may be booked under it, if any are.
    pub fn min_units(self, min_units: f64) -> Self {
        Self { min_units, ..self }
    }

    /// Sets the most units that may be booked under it.
    pub fn max_units(self, max_units: f64) -> Self {
        Self { max_units: Some(max_units), ..self }
    }
}

/// The buyer's rules on the signed contracts. At first they ask nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "the rules of the award")]
#[non_exhaustive]
#[must_use]
pub struct AwardRules {
    /// At least so many carriers are signed.
    pub min_carriers: u64,
    /// At most so many.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_carriers: Option<u64>,
    /// No contract has a greater share of all booked units, those without a contract included.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_share: Option<f64>,
}

impl AwardRules {
    /// Rules that ask nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for at least so many carriers.
    pub fn min_carriers(self, min_carriers: u64) -> Self {
        Self { min_carriers, ..self }
    }

    /// Allows at most so many carriers.
    pub fn max_carriers(self, max_carriers: u64) -> Self {
        Self { max_carriers: Some(max_carriers), ..self }
    }

    /// Allows each contract at most this share, from 0 to 1, of all booked units.
    pub fn max_share(self, max_share: f64) -> Self {
        Self { max_share: Some(max_share), ..self }
    }
}

/// A limit on a sum over the booked bins of several parts. Departures and units do not count in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct TenderConstraint {
    /// Unique in its tender.
    pub name: String,
    /// Each names a part and one of its bin types, and has a factor of either sign.
    pub terms: Vec<(String, String, f64)>,
    /// The least that the sum may be. It needs this, or the next, or both.
    pub at_least: Option<f64>,
    /// The most that it may be.
    pub at_most: Option<f64>,
}

impl TenderConstraint {
    /// One with no terms and no limits yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), terms: Vec::new(), at_least: None, at_most: None }
    }

    /// Counts each booked bin of one type in one part so many times.
    pub fn term(
        mut self,
        part: impl Into<String>,
        bin_type: impl Into<String>,
        factor: f64,
    ) -> Self {
        self.terms.push((part.into(), bin_type.into(), factor));
        self
    }

    /// Counts once each bin that is booked in one of the `parts` under a contract that `is_meant` there.
    #[cfg(feature = "cli")]
    pub(crate) fn on_contracts(
        mut self,
        parts: &[Part],
        is_meant: impl Fn(usize, &str) -> bool,
    ) -> Self {
        for (index, part) in parts.iter().enumerate() {
            let own = part.contracts.iter().filter(|(_, contract)| is_meant(index, contract));
            self.terms.extend(own.map(|(bin_type, _)| (part.name.clone(), bin_type.clone(), 1.0)));
        }
        self
    }

    /// Sets the least that the sum may be.
    pub fn at_least(self, limit: f64) -> Self {
        Self { at_least: Some(limit), ..self }
    }

    /// Sets the most that the sum may be.
    pub fn at_most(self, limit: f64) -> Self {
        Self { at_most: Some(limit), ..self }
    }
}
