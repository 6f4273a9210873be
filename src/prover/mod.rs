//! Writes the proof of a bound, in a second pass that seeks only what that bound needs.
//!
//! It holds the checker's own view of the instance, and adds `evidence` until that is satisfied. A
//! `tree` is grown over the `plans`, over the fleets of each `scenario`, and over the loose cargo of
//! those that need `loose_bounds`; an LP for its `multipliers` has each box `relaxed`. What is left takes
//! `refusals`, some by bin `completion`. `room_prices` speed up the checker's knapsack.

mod completion;
mod evidence;
mod loose_bounds;
mod multipliers;
mod plans;
mod refusals;
mod relaxed;
mod room_prices;
mod scenario;
#[cfg(test)]
mod tests;
mod tree;

use rayon::prelude::*;

use crate::check::bound::day::Day;
use crate::check::bound::exact::Units;
use crate::check::bound::plans::Plans;
use crate::check::bound::work::Work;
use crate::check::proof::{FORMAT, Facts, Proof, Tree};
use crate::lshaped::{CoverTable, Recourse};
use crate::problem::{Instance, Plan, Risk, Solution, Stop};
use evidence::{Clock, Evidence};
use plans::Master;

/// The proof is of this share less than the solver's bound, which leaves room for every rounding.
const MARGIN: f64 = 1e-8;
/// The bound is about 2 to this power units, which is fine enough to sum 200,000 scenarios.
const BITS_OF_BOUND: f64 = 56.0;
/// A rare scenario can cost the bound over its probability. Its unit grows to keep that within so
/// many bits.
const BITS_OF_DEAREST: f64 = 84.0;
/// The bound of a solve that was stopped may fall a little, so no hard monotone bound gets to starve the others.
const SHARE_OF_A_BOUND_IF_STOPPED: f64 = 0.1;

/// The proof of the bound of `solution`, which `recourse` has helped to find, as far as it gets
/// before `stop`.
pub(crate) fn prove(
    instance: &Instance,
    recourse: &Recourse<'_>,
    solution: &Solution,
    given: Option<&Plan>,
    stop: &Stop,
) -> Proof {
    let claim = solution.bound.is_finite().then_some(solution.bound * (1.0 - MARGIN));
    let bits =
        claim.filter(|&cost| cost > 0.0).map_or(0, |cost| (BITS_OF_BOUND - cost.log2()) as i16);
    let coarser = coarser_units(instance, solution.risk);
    let plans = Tree { at_least: claim, steps: Vec::new() };
    let mut proof = Proof { format: FORMAT, bits, coarser, plans, ..Proof::default() };
    if claim == Some(0.0) {
        return proof;
    }
    let table = CoverTable::new(instance, solution.risk, stop);
    proof.cover = table.as_ref().map(CoverTable::hint);
    if let Some((table, cover)) = table.zip(proof.cover.as_mut())
        && table.least(instance) >= claim.unwrap_or(f64::INFINITY)
    {
        cover.slopes.clear();
        return proof;
    }
    proof.plans = prove_plans(instance, recourse, solution, given, &mut proof, stop);
    proof
}

/// For each scenario up to the last rare one, by how many bits its unit must be coarser.
fn coarser_units(instance: &Instance, risk: Risk) -> Vec<u16> {
    let in_tail = 1.0 - risk.weight() + risk.weight() / (1.0 - risk.level());
    let excess = |probability: f64| {
        (BITS_OF_BOUND - (probability * in_tail).log2() - BITS_OF_DEAREST) as u16
    };
    let mut coarser: Vec<u16> = instance.probabilities().into_iter().map(excess).collect();
    coarser.truncate(coarser.iter().rposition(|&bits| bits > 0).map_or(0, |last| last + 1));
    coarser
}

fn prove_plans(
    instance: &Instance,
    recourse: &Recourse<'_>,
    solution: &Solution,
    given: Option<&Plan>,
    proof: &mut Proof,
    stop: &Stop,
) -> Tree {
    let (units, claim) = (Units::new(proof), proof.plans.at_least);
    let mut plans = Plans::new(instance, units.clone(), solution.risk);
    let Ok(root) = plans.root(given.map(Plan::counts)) else {
        return Tree { at_least: Some(0.0), steps: Vec::new() };
    };
    proof.cover.take_if(|cover| plans.add_table(cover, &mut Work::new(Work::MOST, stop)).is_err());
    let share_of_a_bound =
        if solution.status.is_stopped() { SHARE_OF_A_BOUND_IF_STOPPED } else { 1.0 };
    let clock = Clock { stop, share_of_a_bound };
    let learned = instance.scenarios().par_iter().enumerate().map(|(index, scenario)| {
        let (mut day, mut facts) =
            (Day::new(instance, scenario, units.of_scenario(index)), Facts::default());
        let mut evidence = Evidence { day: &mut day, facts: &mut facts, clock };
        for certificate in recourse.certificates(index).into_iter().take_while(|_| !stop.is_due()) {
            evidence.add_certificate(scenario, certificate);
        }
        (day, facts)
    });
    let days;
    (days, proof.scenarios) = learned.unzip();
    let (useful, (probed, cornered)) = (instance.useful_bookings(), Default::default());
    let best = solution.booking.as_ref().map(|booking| {
        let (booking_rules, plan) = (instance.booking_rules(), booking.plan.counts());
        let selection =
            (0..booking_rules.suppliers.len()).map(|k| u64::from(booking_rules.bins(k, plan) > 0));
        plan.iter().copied().chain(selection).collect()
    });
    let mut master =
        Master { instance, recourse, plans, days, useful, proof, probed, cornered, best, clock };
    tree::grow(&mut master, root, claim, units.of_plans, stop)
}
