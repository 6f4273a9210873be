//! The rules that a plan must obey, one by one, for naming those that it cannot.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A rule on a plan, or on the award of a tender. It displays as it is written in a file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "rule", rename_all = "snake_case")]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant speaks for its fields")]
pub enum Rule {
    /// At least `value` suppliers are selected.
    MinSuppliers { value: u64 },
    /// Each selected supplier has the share `value` of all booked volume, or more.
    MinShare { value: f64 },
    /// The selected suppliers' mean reliability is at least `value`.
    MinReliability { value: f64 },
    /// If `supplier` is selected, at least `value` bins are booked from it.
    MinBins { supplier: String, value: u64 },
    /// At most `value` bins are booked from `supplier`.
    MaxBins { supplier: String, value: u64 },
    /// The constraint of this `name` holds.
    Constraint { name: String },
    /// An award signs at least `value` carriers.
    MinCarriers { value: u64 },
    /// It signs at most `value` carriers.
    MaxCarriers { value: u64 },
    /// It gives no contract more than the share `value` of all booked units.
    MaxShare { value: f64 },
    /// If `contract` is signed, at least `value` units are booked under it.
    MinUnits { contract: String, value: f64 },
    /// At most `value` units are booked under `contract`.
    MaxUnits { contract: String, value: f64 },
}

impl fmt::Display for Rule {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::MinSuppliers { value } => write!(out, "min_suppliers = {value}"),
            Self::MinShare { value } => write!(out, "min_share = {value}"),
            Self::MinReliability { value } => write!(out, "min_reliability = {value}"),
            Self::MinBins { supplier, value } => write!(out, "min_bins = {value} of {supplier:?}"),
            Self::MaxBins { supplier, value } => write!(out, "max_bins = {value} of {supplier:?}"),
            Self::Constraint { name } => write!(out, "the constraint {name:?}"),
            Self::MinCarriers { value } => write!(out, "min_carriers = {value}"),
            Self::MaxCarriers { value } => write!(out, "max_carriers = {value}"),
            Self::MaxShare { value } => write!(out, "max_share = {value}"),
            Self::MinUnits { contract, value } => {
                write!(out, "min_units = {value} of {contract:?}")
            }
            Self::MaxUnits { contract, value } => {
                write!(out, "max_units = {value} of {contract:?}")
            }
        }
    }
}

/// Rules that make an instance infeasible, or that a given plan breaks.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Conflict {
    /// For an instance: rules under which no plan carries the cargo, even with all others dropped.
    /// For a given plan: all that it breaks.
    pub rules: Vec<Rule>,
    /// Whether no set of fewer rules is in conflict. It is false if time ran out before that was
    /// proven, and for a given plan.
    pub smallest: bool,
    /// The same, in words.
    pub reason: String,
}

impl Conflict {
    pub(crate) fn between(rules: Vec<Rule>, smallest: bool) -> Self {
        let named: Vec<String> = rules.iter().map(Rule::to_string).collect();
        let doubt = if smallest { "" } else { "; there was no time to look for fewer such rules" };
        let reason = format!("no plan carries the cargo under {}{doubt}", named.join(" and "));
        Self { rules, smallest, reason }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.reason)
    }
}
