//! A solution's claims against what a proof shows.

use std::time::Duration;

use super::award::verify_tender;
use super::booking::{check_claims_agree, verify};
use super::bound::awards::certify_awards;
use super::bound::{self, Certificate};
use super::proof::Proof;
use super::tender_proof::TenderProof;
use crate::error::{Error, Result};
use crate::problem::{Instance, OPTIMALITY_TOLERANCE, Options, Plan, Solution, Status};
use crate::problem::{Stop, Tender, TenderSolution};

/// A proof is untrusted, and must not keep its checker busy for ever.
const CHECKING_TIME: Duration = Duration::from_secs(60);

/// What `proof` shows of all plans of `instance`, or of the `given` one, without the solver.
///
/// Of the `options` it takes the risk, the threads, and when to stop, which is after 60 s unless
/// they say otherwise. Any step that fails or is not reached only weakens the bound.
///
/// # Errors
/// If an option is out of range, or the plan's bins are not on offer in `instance`.
pub fn certify(
    instance: &Instance,
    proof: &Proof,
    given: Option<&Plan>,
    options: &Options,
) -> Result<Certificate> {
    instance.refuse_windows("a proof")?;
    given.map_or(Ok(()), |plan| plan.check(instance))?;
    let (given, stop) = (given.map(Plan::counts), checking_stop(options));
    options.on_threads(|| Ok(bound::certify(instance, proof, given, options.risk, &stop)))
}

/// [`verify`], and that `proof` supports the solution's bound and status. Returns the certified bound.
///
/// The risk is the solution's own, and so is the plan if one was given. Otherwise the `options` are as
/// for [`certify`].
///
/// # Errors
/// Of kind [`Rejected`](crate::ErrorKind::Rejected), naming the first fault; and as [`certify`].
pub fn verify_proof(
    instance: &Instance,
    solution: &Solution,
    proof: &Proof,
    options: &Options,
) -> Result<f64> {
    let own = solution.booking.as_ref().map(|booking| &booking.plan);
    check_claims_agree(solution)?;
    if own.is_some() || solution.status == Status::Optimal {
        verify(instance, solution)?;
    }
    let plan = own.or(solution.unpriced_plan.as_ref()).filter(|_| solution.plan_given);
    let certificate = certify(instance, proof, plan, &options.clone().risk(solution.risk))?;
    supported(certificate, solution.status, solution.objective(), solution.bound)
}

/// What `proof` shows of all awards of `tender`, without the solver. The `options` are as for [`certify`], and
/// their risk does not count.
///
/// # Errors
/// If an option is out of range.
pub fn certify_tender(
    tender: &Tender,
    proof: &TenderProof,
    options: &Options,
) -> Result<Certificate> {
    tender.refuse_windows("a proof")?;
    let stop = checking_stop(options);
    options.on_threads(|| Ok(certify_awards(tender, proof, &stop)))
}

/// [`verify_tender`], and that `proof` supports the solution's bound and status. Returns the certified bound.
///
/// # Errors
/// Of kind [`Rejected`](crate::ErrorKind::Rejected), naming the first fault; and as [`certify_tender`].
pub fn verify_tender_proof(
    tender: &Tender,
    solution: &TenderSolution,
    proof: &TenderProof,
    options: &Options,
) -> Result<f64> {
    let has_cause = solution.infeasible_part.is_some() || solution.conflict.is_some();
    if solution.award.is_some() || solution.status == Status::Optimal {
        verify_tender(tender, solution)?;
    } else if has_cause && solution.status != Status::Infeasible {
        let status = solution.status;
        return Err(Error::rejected(format!(
            "it names a cause of infeasibility, but the status is {status}"
        )));
    }
    let certificate = certify_tender(tender, proof, options)?;
    supported(certificate, solution.status, solution.objective(), solution.bound)
}

fn checking_stop(options: &Options) -> Stop {
    options.clone().time_limit(options.time_limit.unwrap_or(CHECKING_TIME)).stop()
}

/// The certified bound, if it bears out a result's `status` and `own_bound`.
fn supported(
    Certificate { bound, flaw }: Certificate,
    status: Status,
    objective: Option<f64>,
    own_bound: f64,
) -> Result<f64> {
    let claimed = match status {
        Status::Infeasible => f64::INFINITY,
        Status::Optimal => objective.unwrap_or(own_bound),
        _ => own_bound,
    };
    if bound >= claimed * (1.0 - OPTIMALITY_TOLERANCE) {
        return Ok(bound);
    }
    let claim = if claimed.is_finite() {
        format!("a bound of {claimed:?}")
    } else {
        "infeasibility".into()
    };
    let flaw = flaw.unwrap_or_else(|| "the proof claims no more".to_owned());
    Err(Error::rejected(format!(
        "the result claims {claim}, but the proof certifies only {bound:?}: {flaw}"
    )))
}
