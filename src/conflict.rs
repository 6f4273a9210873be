//! The fewest rules that no plan can meet.
//!
//! Every plan that carries the cargo breaks a rule of each conflict. So the search takes a smallest
//! set with a rule that each plan so far breaks, and solves under that set alone. Either the set is
//! a conflict, and none is smaller, or there is a new plan.

use crate::error::Result;
use crate::problem::{Conflict, Instance, Rule, Solution, Status, Stop};

/// For an infeasible instance; `None` if it is infeasible without any rule. `solve_without` looks
/// for any plan, with the given rules dropped.
pub(crate) fn smallest_conflict(
    instance: &Instance,
    mut solve_without: impl FnMut(&[Rule]) -> Result<Solution>,
    stop: &Stop,
) -> Result<Option<Conflict>> {
    let rules = instance.rules();
    let (mut kept, mut broken_by_plans) = (Vec::new(), Vec::new());
    while kept.len() < rules.len() {
        let dropped: Vec<Rule> =
            rules.iter().filter(|rule| !kept.contains(*rule)).cloned().collect();
        let solution = solve_without(&dropped)?;
        if solution.status == Status::Infeasible {
            break;
        }
        let next = solution.booking.and_then(|booking| {
            broken_by_plans.push(instance.booking_rules().broken_by(booking.plan.counts()));
            let mut sizes = kept.len()..=rules.len();
            sizes.find_map(|size| hitting_set(&broken_by_plans, Vec::new(), size, stop))
        });
        match next {
            Some(next) => kept = next,
            None => return Ok(Some(Conflict::between(rules, false))),
        }
    }
    let in_order: Vec<Rule> = rules.into_iter().filter(|rule| kept.contains(rule)).collect();
    Ok((!in_order.is_empty()).then(|| Conflict::between(in_order, true)))
}

/// `chosen` and further rules, up to `size` in all, so that each of `sets` has one of them.
fn hitting_set(
    sets: &[Vec<Rule>],
    chosen: Vec<Rule>,
    size: usize,
    stop: &Stop,
) -> Option<Vec<Rule>> {
    let missed = sets.iter().filter(|set| !set.iter().any(|rule| chosen.contains(rule)));
    let Some(shortest) = missed.min_by_key(|set| set.len()) else { return Some(chosen) };
    if chosen.len() == size || stop.is_due() {
        return None;
    }
    let with = |rule: &Rule| chosen.iter().chain([rule]).cloned().collect();
    shortest.iter().find_map(|rule| hitting_set(sets, with(rule), size, stop))
}
