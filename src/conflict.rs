//! The fewest rules that no plan can meet.
//!
//! Every plan that carries the cargo breaks a rule of each conflict. So the search takes a smallest
//! set with a rule that each plan so far breaks, and solves under that set alone. Either the set is
//! a conflict, and none is smaller, or there is a new plan.

use crate::error::Result;
use crate::problem::{Conflict, Rule, Status, Stop};

/// What a search for any plan has come to, with some rules dropped.
pub(crate) enum Trial {
    Infeasible,
    /// It has found a plan, which breaks these of the dropped rules.
    Breaks(Vec<Rule>),
    Stopped,
}

impl Trial {
    pub(crate) fn new(status: Status, broken: Option<Vec<Rule>>) -> Self {
        match broken {
            _ if status == Status::Infeasible => Self::Infeasible,
            Some(broken) => Self::Breaks(broken),
            None => Self::Stopped,
        }
    }
}

/// Of `rules` that no plan can meet together; `None` if there is no plan even without any.
pub(crate) fn smallest_conflict(
    rules: Vec<Rule>,
    mut try_without: impl FnMut(&[Rule]) -> Result<Trial>,
    stop: &Stop,
) -> Result<Option<Conflict>> {
    let (mut kept, mut broken_by_plans) = (Vec::new(), Vec::new());
    while kept.len() < rules.len() {
        let dropped: Vec<Rule> =
            rules.iter().filter(|rule| !kept.contains(*rule)).cloned().collect();
        let next = match try_without(&dropped)? {
            Trial::Infeasible => break,
            Trial::Stopped => None,
            Trial::Breaks(broken) => {
                broken_by_plans.push(broken);
                let mut sizes = kept.len()..=rules.len();
                sizes.find_map(|size| hitting_set(&broken_by_plans, Vec::new(), size, stop))
            }
        };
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
