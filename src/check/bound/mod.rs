//! The checker of proofs. docs/proofs.md has the format, and the argument for each rule.
//!
//! A `program` bounds the cost of a box of whole counts from `row`s and monotone bounds. The one over the
//! `plans` has its rows from the `cover` table and from each `day`, whose monotone bounds are programs too.
//! A day's rows rest on the `patterns` of its `cargo`, and its monotone bounds also on a `refusal`,
//! which tries an `exact_cover` of each `rest` of the items. All arithmetic is `exact`, and all `work` is limited.
//!
//! A tender's proof divides the `awards` into sets. As `priced_awards`, each comes to an instance for each part.

pub(crate) mod awards;
pub(crate) mod cargo;
mod cover;
pub(crate) mod day;
pub(crate) mod exact;
mod exact_cover;
pub(crate) mod patterns;
pub(crate) mod plans;
pub(crate) mod priced_awards;
pub(crate) mod program;
pub(crate) mod refusal;
pub(crate) mod rest;
pub(crate) mod row;
pub(crate) mod work;

use rayon::prelude::*;

use super::proof::{PricedPlan, Proof};
use crate::problem::{Instance, Risk, Stop};
use day::Day;
use exact::{INFINITE, MOST_BINS, Money, Units};
use plans::Plans;
use work::Audit;

/// Far more than a sum of prices can be off by in floats.
const SUMMING_ERROR: f64 = 1e-9;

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
    let (units, audit) = (Units::new(proof), &Audit { stop, flaw: Default::default() });
    let unit = units.of_plans;
    let learned = instance.scenarios().par_iter().zip(&proof.scenarios).enumerate();
    let days = learned.map(|(index, (scenario, facts))| {
        let place = format_args!("scenarios[{index}]");
        let mut day =
            audit.attempt(place, |_| Ok(Day::new(instance, scenario, units.of_scenario(index))))?;
        day.learn(facts, audit, index);
        Some(day)
    });
    let days: Vec<Day> = days.collect::<Option<_>>().unwrap_or_default();

    let mut plans = Plans::new(instance, units, risk);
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
            plans.add_monotone_bound(&priced.plan, &day_costs(&days, priced, audit, index));
        }
    }
    let root = audit.attempt(format_args!("plans"), |_| plans.root(given));
    let walk = |plans: &Plans<'_>, audit: &Audit<'_>| {
        let least =
            |root| plans.program().least(root, &proof.plans, unit, audit, format_args!("plans"));
        root.clone().map_or(0, least)
    };
    let within_limit = walk(&plans, audit);

    // The tree stops short of the plans with the most bins, which only a share or a constraint can call for. They cost
    // at least their bins, and at least the optimum without those rules, which lies within the tree.
    let limits = vec![MOST_BINS; instance.bin_types().len()];
    let of_bins = if given.is_none() { instance.cost_beyond(&limits) } else { None };
    let mut beyond_limit = of_bins.map_or(INFINITE, |cost| {
        unit.claim(cost.is_finite().then_some(cost * (1.0 - SUMMING_ERROR)))
    });
    if beyond_limit < within_limit {
        plans.drop_rules_that_call_for_idle_bins();
        beyond_limit = beyond_limit.max(walk(&plans, &Audit { stop, flaw: Default::default() }));
    }

    let least = within_limit.min(beyond_limit).max(by_table.unwrap_or(0));
    let is_short = least < unit.claim(proof.plans.at_least);
    let shortfall = is_short.then(|| match beyond_limit < within_limit {
        true => {
            format!("the rules may call for a plan past the limit of {MOST_BINS} bins of a type")
        }
        false => "its steps leave a cheaper case open".to_owned(),
    });
    let flaw = audit.flaw.get().cloned().or(shortfall);
    Certificate { bound: unit.cost(least).unwrap_or(f64::INFINITY), flaw }
}

fn day_costs(days: &[Day], priced: &PricedPlan, audit: &Audit<'_>, index: usize) -> Vec<Money> {
    let costs =
        days.par_iter().zip(&priced.scenarios).enumerate().map(|(scenario, (day, tree))| {
            let place = format_args!("priced[{index}].scenarios[{scenario}]");
            let stock = audit.attempt(place, |_| Ok(day.stock(&priced.plan)));
            stock.map_or(0, |(stock, fleets)| {
                day.program(&stock).least(fleets, tree, day.unit, audit, place)
            })
        });
    costs.collect()
}
