//! What was checked of a result that is valid, and what was not.

use serde_json::{Value, json};

use super::award::verify_tender;
use super::booking::verify;
use super::claims::verify_proof;
use super::proof::Proof;
use crate::error::Result;
use crate::problem::{Instance, Options, Solution, Status, Tender, TenderSolution};

pub(crate) struct Report<'a> {
    solution: &'a Solution,
    /// If there was a proof.
    pub certified_bound: Option<f64>,
}

pub(crate) fn verify_and_report<'a>(
    instance: &Instance,
    solution: &'a Solution,
    proof: Option<&Proof>,
    options: &Options,
) -> Result<Report<'a>> {
    let certified_bound = match proof {
        Some(proof) => Some(verify_proof(instance, solution, proof, options)?),
        None => verify(instance, solution).map(|()| None)?,
    };
    Ok(Report { solution, certified_bound })
}

/// As the JSON of a [`Report`]. A tender has no proof, so its bound is taken on trust.
pub(crate) fn verify_tender_and_report(
    tender: &Tender,
    solution: &TenderSolution,
) -> Result<Value> {
    verify_tender(tender, solution)?;
    Ok(json!({
        "valid": true,
        "objective": solution.objective(),
        "checked": ["parts", "contracts", "objective"],
        "unchecked": ["bound", "status"],
    }))
}

impl Report<'_> {
    pub(crate) fn to_json(&self) -> Value {
        let Solution { plan_given, risk, .. } = *self.solution;
        let mut document = json!({
            "valid": true,
            "objective": self.solution.objective(),
            "checked": self.claims(true),
            "unchecked": self.unchecked(),
        });
        if let Some(bound) = self.certified_bound {
            document["certified_bound"] = bound.is_finite().then_some(bound).into();
            document["plan_given"] = plan_given.into();
            document["cvar_level"] = risk.level().into();
            document["cvar_weight"] = risk.weight().into();
        }
        document
    }

    pub(crate) fn unchecked(&self) -> Vec<&'static str> {
        self.claims(false)
    }

    /// The keys under which the result claims something that was `checked`, or that was not.
    fn claims(&self, checked: bool) -> Vec<&'static str> {
        let solution = self.solution;
        let (has_plan, has_proof) = (solution.booking.is_some(), self.certified_bound.is_some());
        let is_best_of_all =
            has_proof && solution.status == Status::Optimal && !solution.plan_given;
        // Each with whether it is claimed, and whether it was checked.
        let all = [
            ("plan", has_plan, true),
            ("scenarios", has_plan, true),
            ("objective", has_plan, true),
            ("bound", true, has_proof),
            ("status", true, has_proof),
            ("plan_proven", solution.plan_proven, is_best_of_all),
            ("obstacle", solution.obstacle.is_some(), false),
            ("conflict", solution.conflict.is_some(), false),
        ];
        let own = all
            .into_iter()
            .filter(|&(_, is_claimed, is_checked)| is_claimed && is_checked == checked);
        own.map(|(key, ..)| key).collect()
    }
}
