//! The checker of a tender's result. Like that of a booking, it does its own arithmetic.

use super::booking::{check_booking, check_bound, product, same_cost};
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{
    Award, Contract, Fraction, Risk, SignedContract, Status, Tender, TenderSolution,
};

/// Another program may write units and shares with six digits.
const FIGURE_TOLERANCE: f64 = 1e-6;

/// Checks an award's packings, rules and costs against the tender, without the solver.
///
/// It cannot check that the bound is true, only that it agrees with the objective and the status.
///
/// # Errors
/// Of kind [`Rejected`](crate::ErrorKind::Rejected), naming the first fault. A solution without an
/// award has nothing to check, and is rejected too.
pub fn verify_tender(tender: &Tender, solution: &TenderSolution) -> Result<()> {
    let status = solution.status;
    let Some(award) = &solution.award else {
        return Err(Error::rejected(format!("the status is {status}, with no award to check")));
    };
    let has_cause = solution.infeasible_part.is_some() || solution.conflict.is_some();
    check!(status != Status::Infeasible && !has_cause, "it is called infeasible, but has an award");
    let (booked, given) = (award.parts.len(), tender.parts().len());
    check!(booked == given, "{booked} parts are booked, but the tender has {given}");

    let mut objective = 0.0;
    for (index, (part, booking)) in tender.parts().iter().zip(&award.parts).enumerate() {
        let cost = check_booking(&part.instance, booking, Risk::default());
        objective += part.departures * cost.map_err(|error| error.at(format!("parts[{index}]")))?;
        let is_in_range = booking.plan.counts().iter().all(|&count| count <= limits::BOOKED_BINS);
        check!(is_in_range, "the plan of {:?} is past the limit on bins", part.name);
    }
    objective += check_contracts(tender, award)?;
    check_constraints(tender, award)?;
    same_cost("objective", award.objective, objective)?;
    check_bound(status, solution.bound, objective)
}

/// The award obeys the contracts' limits and the buyer's rules. Returns the fees.
fn check_contracts(tender: &Tender, award: &Award) -> Result<f64> {
    let (mut of_contracts, mut in_all) = (vec![0; tender.contracts().len()], 0);
    for (types, booking) in tender.units.types.iter().zip(&award.parts) {
        for (counted, &count) in types.iter().zip(booking.plan.counts()) {
            let steps = i128::from(counted.steps) * i128::from(count);
            counted.contract.into_iter().for_each(|contract| of_contracts[contract] += steps);
            in_all += steps;
        }
    }
    let (rules, mut signed) = (tender.award_rules(), Vec::<SignedContract>::new());
    for (index, &steps) in of_contracts.iter().enumerate().filter(|(_, steps)| **steps > 0) {
        let Contract { name, carrier, fee, min_units, max_units } =
            tender.contracts()[index].clone();
        let (units, share) = (tender.units.amount(steps), steps as f64 / in_all as f64);
        check!(
            signed.iter().all(|it| it.carrier != carrier),
            "it signs two contracts with {carrier:?}"
        );
        let booked = format!("it books {units} units under {name:?}");
        check!(steps >= tender.units.least[index], "{booked}, whose min_units is {min_units}");
        let is_within = tender.units.most[index].is_none_or(|most| steps <= most);
        check!(is_within, "{booked}, whose max_units is {}", max_units.unwrap_or_default());
        let is_within_share = product(steps as u128, Fraction::WHOLE)
            <= product(in_all as u128, tender.max_share.parts());
        check!(is_within_share, "{booked}, a share of {share}, which is above max_share");
        signed.push(SignedContract { name, carrier, units, share, fee });
    }
    let (count, least, most) =
        (signed.len() as u64, rules.min_carriers, rules.max_carriers.unwrap_or(u64::MAX));
    check!(count >= least, "it signs {count} carriers, but min_carriers is {least}");
    check!(count <= most, "it signs {count} carriers, but max_carriers is {most}");
    let are_stated = signed.len() == award.contracts.len()
        && signed.iter().all(|own| award.contracts.iter().any(|stated| agree(stated, own)));
    check!(are_stated, "its contracts are not those that the plans sign");
    Ok(signed.iter().map(|contract| contract.fee).sum())
}

fn agree(stated: &SignedContract, own: &SignedContract) -> bool {
    let figures = [(stated.units, own.units), (stated.share, own.share), (stated.fee, own.fee)];
    (&stated.name, &stated.carrier) == (&own.name, &own.carrier)
        && figures
            .iter()
            .all(|(stated, own)| (stated - own).abs() <= FIGURE_TOLERANCE * own.max(1.0))
}

fn check_constraints(tender: &Tender, award: &Award) -> Result<()> {
    for constraint in &tender.constraints {
        let terms = constraint.factors.iter().zip(&award.parts).flat_map(|(own, booking)| {
            own.iter().map(|&(t, factor)| i128::from(factor) * i128::from(booking.plan.counts()[t]))
        });
        let sum: i128 = terms.sum();
        let holds = constraint.at_least.is_none_or(|least| sum >= least.into())
            && constraint.at_most.is_none_or(|most| sum <= most.into());
        check!(holds, "it breaks the constraint {:?}", constraint.given.name);
    }
    Ok(())
}
