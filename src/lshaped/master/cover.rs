//! The cover cut of the volume inequality: one table, over booked capacity, for all scenarios.
//!
//! "Volume" here is the resource by which the cargo fills most bins. The table takes no account of
//! use costs and lost capacity, which only add to the true cost.

use rayon::prelude::*;

use crate::check::proof::Cover;
use crate::lshaped::evaluation::FeasibilityCut;
use crate::lshaped::minorant::Minorant;
use crate::packing::{Inequality, doubling_parts};
use crate::problem::{Instance, Load, NO_LIMIT, Offer, Risk, Stop, VOLUME, gcd};

/// Past this length the table takes coarser steps, and weakens.
const LONGEST: u64 = 1 << 15;
/// Long price lists shorten it further, so that no knapsack has more cells than this.
const MOST_CELLS: u64 = 1 << 26;
/// Scenarios are summed in this many fixed parts, so that threads do not change the rounding.
const PARTS: usize = 16;
/// More than the relative error of an entry, a sum over up to 200,000 scenarios.
const ROUNDING: f64 = 1e-10;
/// More edges of the hull than this would only slow a proof's LP.
const HINTED_SLOPES: usize = 64;

pub(crate) struct CoverTable {
    resource: usize,
    /// In the instance's units.
    step: u64,
    /// Each type's volume in steps, rounded up.
    steps: Vec<u64>,
    /// For each booked capacity, the cost of the spot bins that cover the rest of the volume.
    costs: Vec<f64>,
}

/// Scenarios with one market, as pairs of a volume in steps and a weight.
type Group<'a> = (&'a [Offer], Vec<(usize, f64)>);

impl CoverTable {
    /// The table, unless time runs out, or loose cargo can take the place of bins.
    pub(crate) fn new(instance: &Instance, risk: Risk, stop: &Stop) -> Option<Self> {
        if instance.has_loose_cargo() {
            return None;
        }
        let resource = tightest_resource(instance);
        let measure = |load: Load| load[resource];
        let heaviest =
            instance.scenarios().iter().map(|scenario| measure(scenario.total())).max()?;
        let capacities: Vec<u64> =
            instance.bin_types().iter().map(|bin| measure(bin.shape().free)).collect();
        let exact = capacities.iter().fold(0, |step, &capacity| gcd(step, capacity));
        let longest = (MOST_CELLS / most_lots(instance)).clamp(1, LONGEST);
        let step = exact * heaviest.div_ceil(exact).div_ceil(longest).max(1);
        let length = heaviest.div_ceil(step) as usize + 1;
        let steps: Vec<u64> =
            capacities.iter().map(|room| room.div_ceil(step).min(length as u64)).collect();

        let groups = group_by_market(instance, risk, measure, step);
        let part = |groups: &[Group<'_>]| {
            let mut costs = vec![0.0; length];
            for (market, loads) in groups.iter().take_while(|_| !stop.is_due()) {
                let heaviest = loads.iter().map(|load| load.0).max().unwrap_or(0);
                let lots = lots(market.iter().map(|offer| (offer, u64::MAX)), &steps, heaviest);
                let cover = cheapest_covers(&lots, heaviest, |_, _| {});
                for &(need, weight) in loads.iter().filter(|load| load.1 > 0.0) {
                    costs
                        .iter_mut()
                        .zip(cover[..=need].iter().rev())
                        .for_each(|(sum, cost)| *sum += weight * cost);
                }
            }
            costs
        };
        let parts: Vec<Vec<f64>> =
            groups.par_chunks(groups.len().div_ceil(PARTS)).map(part).collect();
        let entry =
            |booked: usize| parts.iter().map(|part| part[booked]).sum::<f64>() * (1.0 - ROUNDING);
        (!stop.is_due()).then(|| Self {
            resource,
            step,
            costs: (0..length).map(entry).collect(),
            steps,
        })
    }

    pub(crate) fn at(&self, plan: &[u64]) -> f64 {
        let booked =
            self.steps.iter().zip(plan).fold(0, |sum: u64, (&steps, &count)| {
                sum.saturating_add(steps.saturating_mul(count))
            });
        self.costs.get(booked as usize).copied().unwrap_or(0.0)
    }

    /// The capacity below which some scenario's volume cannot be covered, if there is one.
    pub(crate) fn refusal(&self) -> Option<FeasibilityCut> {
        let least =
            self.costs.iter().position(|cost| cost.is_finite()).filter(|&least| least > 0)?;
        Some(FeasibilityCut::Unless(Inequality::new(self.steps.clone(), least as u128)))
    }

    /// The table's lower convex hull, as linear cuts.
    pub(crate) fn hull(&self) -> Vec<Minorant> {
        let cut = |(constant, slope): (f64, f64)| {
            let mut cut = Minorant::zero(self.steps.len());
            cut.add(1.0, constant, self.steps.iter().map(|&steps| slope * steps as f64));
            cut
        };
        self.edges().into_iter().map(cut).collect()
    }

    /// The edges of that hull, each as its height at 0 and its fall for a step.
    fn edges(&self) -> Vec<(f64, f64)> {
        let mut corners: Vec<(f64, f64)> = Vec::new();
        let fall = |from: (f64, f64), to: (f64, f64)| (from.1 - to.1) / (to.0 - from.0);
        for (booked, &cost) in self.costs.iter().enumerate().filter(|(_, cost)| cost.is_finite()) {
            let point = (booked as f64, cost);
            while matches!(corners[..], [.., before, last] if fall(before, last) <= fall(last, point))
            {
                corners.pop();
            }
            corners.push(point);
        }
        let edge = |ends: &[(f64, f64)]| {
            let slope = fall(ends[0], ends[1]).max(0.0);
            (ends[0].1 + slope * ends[0].0, slope)
        };
        corners.windows(2).map(edge).collect()
    }

    /// How a checker can make this table, and most of its hull.
    pub(crate) fn hint(&self) -> Cover {
        let edges = self.edges();
        let slopes = edges.iter().step_by(edges.len().div_ceil(HINTED_SLOPES).max(1));
        Cover::new(self.resource, self.step, slopes.map(|it| it.1).collect())
    }

    /// What this table alone says of all plans.
    pub(crate) fn least(&self, instance: &Instance) -> f64 {
        let contracts: Vec<Offer> =
            instance.bin_types().iter().map(|bin| bin.contract().clone()).collect();
        self.best_plan(&contracts, &vec![u64::MAX; contracts.len()]).1
    }

    /// The plan up to `limits` that is cheapest by this table alone, and that cost. No plan costs
    /// less. It is a knapsack, so the master solves it exactly before any branching.
    pub(crate) fn best_plan(&self, contracts: &[Offer], limits: &[u64]) -> (Vec<u64>, f64) {
        let most = self.costs.len() - 1;
        let lots = lots(contracts.iter().zip(limits.iter().copied()), &self.steps, most);
        let mut taken: Vec<Vec<bool>> = Vec::new();
        let booking = cheapest_covers(&lots, most, |before, after| {
            taken.push(before.iter().zip(after).map(|(without, with)| with < without).collect());
        });
        let totals = booking
            .iter()
            .zip(&self.costs)
            .map(|(booking, spot)| booking * (1.0 - ROUNDING) + spot);
        let (mut need, bound) =
            totals.enumerate().min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 0.0));
        let mut plan = vec![0; limits.len()];
        for (lot, taken) in lots.iter().zip(&taken).rev() {
            if taken[need] {
                plan[lot.bin_type] += lot.count;
                need = need.saturating_sub(lot.steps);
            }
        }
        (plan, bound)
    }
}

/// Of the resources that every type has and limits, the one by which the cargo fills most of the largest bins.
fn tightest_resource(instance: &Instance) -> usize {
    let shapes = || instance.bin_types().iter().map(|bin| bin.shape().free);
    let bins_filled = |resource: usize| {
        let total: f64 = instance.scenarios().iter().map(|it| it.total()[resource] as f64).sum();
        total / Load::most_of(shapes())[resource] as f64
    };
    let is_limited = |&resource: &usize| shapes().all(|it| (1..NO_LIMIT).contains(&it[resource]));
    let tighter = |best, other| if bins_filled(other) > bins_filled(best) { other } else { best };
    (0..instance.resources().len()).filter(is_limited).fold(VOLUME, tighter)
}

/// No stage of any scenario has more lots than this.
fn most_lots(instance: &Instance) -> u64 {
    let lots = |offer: &Offer| {
        offer.runs(u64::MAX).map(|run| u64::from(run.count.min(LONGEST).ilog2()) + 1).sum::<u64>()
    };
    let booked: u64 = instance.bin_types().iter().map(|bin| lots(bin.contract())).sum();
    let markets = instance.scenarios().chunk_by(|a, b| std::ptr::eq(a.market(), b.market()));
    markets.map(|same| same[0].market().iter().map(lots).sum()).fold(booked.max(1), u64::max)
}

fn group_by_market(
    instance: &Instance,
    risk: Risk,
    measure: impl Fn(Load) -> u64,
    step: u64,
) -> Vec<Group<'_>> {
    let scenarios = instance.scenarios();
    // Any ranking gives valid weights; by volume is the right one where all markets are alike.
    let volumes: Vec<f64> =
        scenarios.iter().map(|scenario| measure(scenario.total()) as f64).collect();
    let mut groups: Vec<Group<'_>> = Vec::new();
    for (scenario, weight) in
        scenarios.iter().zip(risk.weights(&instance.probabilities(), &volumes))
    {
        let load = (measure(scenario.total()).div_ceil(step) as usize, weight);
        match groups.last_mut() {
            Some((market, loads)) if std::ptr::eq(*market, scenario.market()) => loads.push(load),
            _ => groups.push((scenario.market(), vec![load])),
        }
    }
    for (_, loads) in &mut groups {
        loads.sort_by_key(|load| load.0);
        *loads = loads
            .chunk_by(|a, b| a.0 == b.0)
            .map(|same| (same[0].0, same.iter().map(|load| load.1).sum()))
            .collect();
    }
    groups
}

/// Bins of one type and price, taken together or not at all.
struct Lot {
    bin_type: usize,
    count: u64,
    steps: usize,
    cost: f64,
}

/// Lots of 1, 2, 4, … bins of each offer, up to its limit and to what `most` steps can need.
fn lots<'a>(
    offers: impl Iterator<Item = (&'a Offer, u64)>,
    steps: &[u64],
    most: usize,
) -> Vec<Lot> {
    let mut lots = Vec::new();
    for (bin_type, ((offer, limit), &steps)) in offers.zip(steps).enumerate() {
        for run in offer.runs(limit.min((most as u64).div_ceil(steps))) {
            lots.extend(doubling_parts(run.count).map(|count| Lot {
                bin_type,
                count,
                steps: (count * steps) as usize,
                cost: count as f64 * run.price,
            }));
        }
    }
    lots
}

/// The least cost of lots with at least 0, 1, …, `most` steps. `watch` sees it before and after
/// each lot.
fn cheapest_covers(lots: &[Lot], most: usize, mut watch: impl FnMut(&[f64], &[f64])) -> Vec<f64> {
    let mut before = vec![f64::INFINITY; most + 1];
    before[0] = 0.0;
    let mut after = before.clone();
    for lot in lots {
        let alone = lot.steps.min(most + 1);
        after[..alone]
            .iter_mut()
            .zip(&before)
            .for_each(|(best, &without)| *best = without.min(lot.cost));
        for ((best, &without), &rest) in
            after[alone..].iter_mut().zip(&before[alone..]).zip(&before)
        {
            let with = rest + lot.cost;
            *best = if with < without { with } else { without };
        }
        watch(&before, &after);
        std::mem::swap(&mut before, &mut after);
    }
    before
}
