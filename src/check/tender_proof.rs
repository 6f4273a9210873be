//! What the proof of a tender's bound holds. docs/proofs.md says what the checker makes of it.

use serde::{Deserialize, Serialize};

use super::proof::Proof;
use crate::problem::Division;

/// The evidence for a lower bound on all awards of a tender.
///
/// Get one from [`solve_tender_with_proof`](crate::solve_tender_with_proof) or [`TenderProof::load`], and check
/// it with [`verify_tender_proof`](crate::verify_tender_proof) or [`certify_tender`](crate::certify_tender).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "the proof of a tender")]
pub struct TenderProof {
    pub(crate) format: u32,
    /// A tree over all awards, depth first. A half that holds no award has no step.
    pub(crate) awards: Vec<AwardStep>,
    /// Each is of some part at some prices.
    pub(crate) parts: Vec<Proof>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum AwardStep {
    Divide(Division),
    Price {
        /// For each linking row.
        prices: Vec<f64>,
        /// For each part, a position among the proofs. A set that the prices show to be empty needs none.
        proofs: Vec<usize>,
    },
}
