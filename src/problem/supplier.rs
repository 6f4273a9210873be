//! Suppliers and the buyer's rules for them, as the user describes them.

use serde::{Deserialize, Serialize};

/// Someone from whom bins are booked. It is *selected* if a plan books one of its bins, and only
/// then do its fee and limits apply. [`BinSpec::supplier`](super::BinSpec::supplier) gives it bins.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a supplier")]
#[non_exhaustive]
#[must_use]
pub struct Supplier {
    /// Unique in its instance.
    pub name: String,
    /// Part of the first-stage cost.
    #[serde(default)]
    pub fee: f64,
    /// The fewest bins that may be booked from it, of all types together.
    #[serde(default)]
    pub min_bins: u64,
    /// The most, likewise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_bins: Option<u64>,
    /// From 0 to 1. Only [`Sourcing::min_reliability`] looks at it.
    #[serde(default = "fully_reliable")]
    pub reliability: f64,
}

fn fully_reliable() -> f64 {
    1.0
}

impl Supplier {
    /// A fully reliable supplier, with no fee and no limits.
    pub fn new(name: impl Into<String>) -> Self {
        let reliability = fully_reliable();
        Self { name: name.into(), fee: 0.0, min_bins: 0, max_bins: None, reliability }
    }

    /// Sets what it costs to select it.
    pub fn fee(self, fee: f64) -> Self {
        Self { fee, ..self }
    }

    /// Sets the fewest bins that may be booked from it, if any are.
    pub fn min_bins(self, min_bins: u64) -> Self {
        Self { min_bins, ..self }
    }

    /// Sets the most bins that may be booked from it.
    pub fn max_bins(self, max_bins: u64) -> Self {
        Self { max_bins: Some(max_bins), ..self }
    }

    /// Sets its reliability, from 0 to 1.
    pub fn reliability(self, reliability: f64) -> Self {
        Self { reliability, ..self }
    }

    /// The fewest bins with which it is selected.
    pub(crate) fn least_bins(&self) -> u64 {
        self.min_bins.max(1)
    }

    pub(crate) fn most_bins(&self) -> u64 {
        self.max_bins.unwrap_or(u64::MAX)
    }
}

/// The buyer's rules on the selected suppliers. Each starts at 0, which asks nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "sourcing rules")]
#[non_exhaustive]
#[must_use]
pub struct Sourcing {
    /// At least so many are selected.
    pub min_suppliers: u64,
    /// Each has at least this share of all booked volume.
    pub min_share: f64,
    /// Their plain mean reliability is at least this.
    pub min_reliability: f64,
}

impl Sourcing {
    /// Rules that ask nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for at least so many suppliers.
    pub fn min_suppliers(self, min_suppliers: u64) -> Self {
        Self { min_suppliers, ..self }
    }

    /// Asks that each selected supplier has this share, from 0 to 1, of all booked volume.
    pub fn min_share(self, min_share: f64) -> Self {
        Self { min_share, ..self }
    }

    /// Asks for this mean reliability, from 0 to 1, of the selected suppliers.
    pub fn min_reliability(self, min_reliability: f64) -> Self {
        Self { min_reliability, ..self }
    }
}
