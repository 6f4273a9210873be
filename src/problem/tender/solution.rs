//! The answer to a tender.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Tender;
use crate::problem::{Booking, Conflict, Rule, Statistics, Status, TracePoint, relative_gap};

/// The best award found, and how good it is proven to be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TenderSolution {
    /// How it ended.
    pub status: Status,
    /// The best award, unless the tender is infeasible or the solve stopped before it had one.
    pub award: Option<Award>,
    /// A proven lower bound on the objective; infinite if the tender is infeasible.
    pub bound: f64,
    /// Why it is infeasible, if one part is so on its own.
    pub infeasible_part: Option<InfeasiblePart>,
    /// Why it is infeasible, if the cause is the rules across parts.
    pub conflict: Option<Conflict>,
    /// How long it took.
    pub seconds: f64,
    /// The work done. An iteration is one step of the search over the contracts.
    pub statistics: Statistics,
    /// The bound and the incumbent over time.
    pub trace: Vec<TracePoint>,
}

impl TenderSolution {
    /// What the best award costs.
    pub fn objective(&self) -> Option<f64> {
        self.award.as_ref().map(|award| award.objective)
    }

    /// (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        self.objective().map(|objective| relative_gap(objective, self.bound))
    }
}

/// A booking for every part, and the contracts that they sign.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Award {
    /// The fees plus, for each part, its departures times its own objective.
    pub objective: f64,
    /// In the order of [`Tender::contracts`].
    pub contracts: Vec<SignedContract>,
    /// In the order of [`Tender::parts`]. Their costs are those of one departure.
    pub parts: Vec<Booking>,
}

impl Award {
    pub(crate) fn new(tender: &Tender, parts: Vec<Booking>) -> Self {
        let sums = tender.sums(parts.iter().map(|it| it.plan.counts()).enumerate());
        let signed = tender.contracts.iter().zip(&sums).filter(|(_, units)| **units > 0);
        let contracts = signed.map(|(contract, &units)| SignedContract {
            name: contract.name.clone(),
            carrier: contract.carrier.clone(),
            units: tender.units.amount(units),
            share: units as f64 / sums[tender.sum_of_all_units()] as f64,
            fee: contract.fee,
        });
        let costs =
            tender.parts.iter().zip(&parts).map(|(part, own)| part.departures * own.objective);
        let objective = tender.fees(&sums) + costs.sum::<f64>();
        Self { objective, contracts: contracts.collect(), parts }
    }
}

impl Tender {
    /// The rules that `award` breaks, each once.
    pub(crate) fn broken_by(&self, award: &Award) -> Vec<Rule> {
        let sums = self.sums(award.parts.iter().map(|booking| booking.plan.counts()).enumerate());
        let mut rules: Vec<Rule> =
            self.broken_rows(&sums).into_iter().filter_map(|row| row.rule).collect();
        rules.dedup();
        rules
    }
}

/// What an award gives a contract that it signs.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SignedContract {
    /// The contract's.
    pub name: String,
    /// With whom it is signed.
    pub carrier: String,
    /// The sum, over all parts, of departures × units × booked bins.
    pub units: f64,
    /// Of all booked units, from 0 to 1.
    pub share: f64,
    /// What signing it costs.
    pub fee: f64,
}

/// A part that has no plan, whatever is signed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct InfeasiblePart {
    /// The part's.
    pub name: String,
    /// Its obstacle or its conflict, in words.
    pub reason: String,
}

impl fmt::Display for InfeasiblePart {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "in {:?}, {}", self.name, self.reason)
    }
}
