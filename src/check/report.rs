//! What was checked of a result that is valid, and what was not.

use serde_json::{Value, json};

use super::award::verify_tender;
use super::booking::verify;
use super::claims::{verify_proof, verify_tender_proof};
use super::proof::Proof;
use super::tender_proof::TenderProof;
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

/// As the JSON of a [`Report`].
pub(crate) fn verify_tender_and_report(
    tender: &Tender,
    solution: &TenderSolution,
    proof: Option<&TenderProof>,
    options: &Options,
) -> Result<Value> {
    let mut document = json!({ "valid": true, "objective": solution.objective() });
    let mut checked =
        solution.award.as_ref().map_or(vec![], |_| vec!["parts", "contracts", "objective"]);
    let mut unchecked = vec!["bound", "status"];
    if let Some(proof) = proof {
        let bound = verify_tender_proof(tender, solution, proof, options)?;
        document["certified_bound"] = bound.is_finite().then_some(bound).into();
        checked.append(&mut unchecked);
    } else {
        verify_tender(tender, solution)?;
    }
    unchecked.extend(solution.infeasible_part.as_ref().map(|_| "infeasible_part"));
    unchecked.extend(solution.conflict.as_ref().map(|_| "conflict"));
    (document["checked"], document["unchecked"]) = (checked.into(), unchecked.into());
    Ok(document)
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
