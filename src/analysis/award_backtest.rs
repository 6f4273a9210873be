//! Awarding a tender on the earlier part of its history, and pricing that award on the later part.

use std::collections::BTreeMap;
use std::ops::Range;

use super::alternatives::{Change, Estimate, priced_award};
use super::backtest::{LEAST_HISTORY, earlier_count};
use super::{Interval, Verdict};
use crate::error::Result;
use crate::problem::{Award, Options, Plan, Tender};
use crate::tender::solve_tender;

pub(crate) const CONFIDENCE: f64 = 0.95;
/// Of the time that is left, choosing the award may take this share, and each of the quicker steps after it less.
const CHOOSING_SHARE: f64 = 0.7;
const LATER_SHARE: f64 = 0.5;

pub(crate) struct AwardBacktest {
    /// The contracts that the earlier departures lead to.
    pub signed: Vec<String>,
    /// What that award saves against the rival's in a year like the later departures.
    pub saving: Interval,
    pub verdict: Verdict,
}

/// Each part is split on its own, so that every season is in both halves. `weeks` has a number for each of its
/// scenarios, the same as for the other parts' in that week. The rival is the `current` booking, or else the cheapest quotes.
///
/// There is no test if the history is too short, or an award is not found in time or cannot carry the later cargo.
pub(crate) fn backtest_award(
    tender: &Tender,
    current: Option<&[Plan]>,
    weeks: &[Vec<i32>],
    options: &Options,
) -> Result<Option<AwardBacktest>> {
    let counts = || weeks.iter().map(Vec::len);
    if counts().any(|count| earlier_count(count) == count) || counts().all(|it| it < LEAST_HISTORY)
    {
        return Ok(None);
    }
    let stop = options.stop();
    let with_share = |share| {
        let time_limit = stop.after_share(share).time_left();
        Options { time_limit, observer: None, ..options.clone() }
    };
    let earlier = with_scenarios(tender, |count| 0..earlier_count(count))?;
    let later = with_scenarios(tender, |count| earlier_count(count)..count)?;

    let Some(chosen) = Estimate::of(&solve_tender(&earlier, &with_share(CHOOSING_SHARE))?) else {
        return Ok(None);
    };
    let (mut is_proven, chosen) = (chosen.is_proven(), &chosen.award);
    let rival_plans = match current {
        Some(plans) => plans.to_vec(),
        None => {
            let by_quotes = solve_tender(
                &Change::CheapestQuotes.apply(&earlier, chosen)?,
                &with_share(LATER_SHARE),
            )?;
            let Some(rival) = Estimate::of(&by_quotes) else { return Ok(None) };
            is_proven &= rival.is_proven();
            plans_of(&rival.award)
        }
    };
    let (Some(own), Some(rival)) = (
        priced_award(&later, &plans_of(chosen), &with_share(LATER_SHARE))?,
        priced_award(&later, &rival_plans, &with_share(1.0))?,
    ) else {
        return Ok(None);
    };
    let Some(saving) = saving(&later, [&own.award, &rival.award], weeks) else { return Ok(None) };
    let verdict = match () {
        _ if plans_of(chosen) == rival_plans => Verdict::SamePlan,
        _ if !(is_proven && own.is_proven() && rival.is_proven()) => Verdict::Unclear,
        _ => Verdict::of_saving(saving),
    };
    let signed = chosen.contracts.iter().map(|contract| contract.name.clone()).collect();
    Ok(Some(AwardBacktest { signed, saving, verdict }))
}

fn plans_of(award: &Award) -> Vec<Plan> {
    award.parts.iter().map(|booking| booking.plan.clone()).collect()
}

/// `kept` says which of so many scenarios a part keeps.
fn with_scenarios(tender: &Tender, kept: impl Fn(usize) -> Range<usize>) -> Result<Tender> {
    let mut builder = tender.to_builder();
    for part in &mut builder.parts {
        let own = &part.instance;
        let scenarios = kept(own.scenarios().len()).map(|it| own.scenario_spec(it));
        part.instance = own.same_bins().scenarios(scenarios).build()?;
    }
    builder.build()
}

/// A week is one draw for all lanes together, since a busy week is often so on several.
fn saving(later: &Tender, [own, rival]: [&Award; 2], weeks: &[Vec<i32>]) -> Option<Interval> {
    let mut deviations = BTreeMap::new();
    for (index, part) in later.parts().iter().enumerate() {
        let (own, rival) = (&own.parts[index], &rival.parts[index]);
        let mean = rival.expected_recourse - own.expected_recourse;
        let days = own.scenarios.iter().zip(&rival.scenarios).rev();
        for ((ours, theirs), week) in days.zip(weeks[index].iter().rev()) {
            *deviations.entry(week).or_insert(0.0) +=
                part.departures * (theirs.cost - ours.cost - mean) / own.scenarios.len() as f64;
        }
    }
    let (mean, count) = (rival.objective - own.objective, deviations.len() as f64);
    let sample: Vec<f64> = deviations.values().map(|deviation| mean + count * deviation).collect();
    Interval::of_mean(&sample, CONFIDENCE)
}
