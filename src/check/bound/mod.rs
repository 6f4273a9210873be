//! The checker of proofs. docs/proofs.md has the format, and the argument for each rule.
//!
//! A `program` bounds the cost of a box of whole counts from `row`s and floors. The one over the
//! `plans` has its rows from the `cover` table and from each `day`, whose floors are programs too.
//! A day's rows rest on the `patterns` of its `cargo`, and its floors also on a `refusal`. All
//! arithmetic is `exact`, and all `work` is limited.

pub(crate) mod cargo;
mod cover;
pub(crate) mod day;
pub(crate) mod exact;
pub(crate) mod patterns;
pub(crate) mod plans;
pub(crate) mod program;
pub(crate) mod refusal;
pub(crate) mod row;
pub(crate) mod work;

use rayon::prelude::*;

use super::proof::{PricedPlan, Proof};
use crate::problem::{Instance, Risk, Stop};
use day::Day;
use exact::{Money, Unit};
use plans::Plans;
use work::Audit;

/// What a proof shows.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// No plan costs less; infinite if none can do.
    pub bound: f64,
    /// The first step that has failed, or else that the bound is less than the proof claims.
    pub flaw: Option<String>,
}

/// What `proof` shows of all plans, or of the one that is `given`.
pub(crate) fn certify(
    instance: &Instance,
    proof: &Proof,
    given: Option<&[u64]>,
    risk: Risk,
    stop: &Stop,
) -> Certificate {
    let (unit, audit) = (Unit(proof.bits), &Audit { stop, flaw: Default::default() });
    let learned = instance.scenarios().par_iter().zip(&proof.scenarios).enumerate();
    let days = learned.map(|(index, (scenario, facts))| {
        let place = format_args!("scenarios[{index}]");
        let mut day = audit.attempt(place, |_| Ok(Day::new(instance, scenario, unit)))?;
        day.learn(facts, unit, audit, index);
        Some(day)
    });
    let days: Vec<Day> = days.collect::<Option<_>>().unwrap_or_default();

    let mut plans = Plans::new(instance, unit, risk);
    let by_table = proof.cover.as_ref().and_then(|cover| {
        audit.attempt(format_args!("cover"), |work| plans.add_table(cover, work))
    });
    for (index, cut) in proof.cuts.iter().enumerate() {
        let row = audit.attempt(format_args!("cuts[{index}]"), |_| plans.cut(cut, &days));
        let Some(row) = row else { break };
        plans.rows.push(row);
    }
    for (index, priced) in proof.priced.iter().enumerate() {
        let is_plan =
            audit.attempt(format_args!("priced[{index}]"), |_| plans.check_plan(&priced.plan));
        if is_plan.is_some() {
            plans.add_floor(&priced.plan, &day_costs(&days, priced, unit, audit, index));
        }
    }
    let root = audit.attempt(format_args!("plans"), |_| plans.root(given));
    let by_tree = root
        .map(|root| plans.program().least(root, &proof.plans, unit, audit, format_args!("plans")));

    let least = by_table.max(by_tree).unwrap_or(0);
    let is_short = least < unit.claim(proof.plans.at_least);
    let shortfall = is_short.then(|| "its steps leave a cheaper case open".to_owned());
    let flaw = audit.flaw.get().cloned().or(shortfall);
    Certificate { bound: unit.cost(least).unwrap_or(f64::INFINITY), flaw }
}

fn day_costs(
    days: &[Day],
    priced: &PricedPlan,
    unit: Unit,
    audit: &Audit<'_>,
    index: usize,
) -> Vec<Money> {
    let costs =
        days.par_iter().zip(&priced.scenarios).enumerate().map(|(scenario, (day, tree))| {
            let place = format_args!("priced[{index}].scenarios[{scenario}]");
            let stock = audit.attempt(place, |_| Ok(day.stock(&priced.plan)));
            stock.map_or(0, |(stock, fleets)| {
                day.program(&stock).least(fleets, tree, unit, audit, place)
            })
        });
    costs.collect()
}
