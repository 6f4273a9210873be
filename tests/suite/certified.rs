//! `solve` and `price` for the property tests: every answer of the decomposition must come with a
//! proof that the checker accepts.

use stochpack::{Instance, Options, Plan, Proof, Result, Solution, solve_with_proof, verify_proof};

pub fn solve(instance: &Instance, options: &Options) -> Result<Solution> {
    certified(instance, None, options).unwrap_or_else(|| stochpack::solve(instance, options))
}

pub fn price(instance: &Instance, plan: &Plan, options: &Options) -> Result<Solution> {
    certified(instance, Some(plan), options)
        .unwrap_or_else(|| stochpack::price(instance, plan, options))
}

/// Nothing for the MIP, which has no proofs.
fn certified(
    instance: &Instance,
    given: Option<&Plan>,
    options: &Options,
) -> Option<Result<Solution>> {
    let (solution, proof) = match solve_with_proof(instance, given, options) {
        Err(error) if error.place() == Some("proof") => return None,
        Err(error) => return Some(Err(error)),
        Ok(proven) => proven,
    };
    let proof = Proof::from_json(&proof.to_json().unwrap()).unwrap();
    if let Err(fault) = verify_proof(instance, &solution, &proof, &Options::new()) {
        panic!("{fault}, with {options:?} and {given:?} in {}", instance.to_json().unwrap());
    }
    Some(Ok(solution))
}
