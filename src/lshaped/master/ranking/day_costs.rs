//! What the scenarios have said about the cost on the day, and whether they could now say more.

use rustc_hash::FxHashMap;

use crate::lshaped::cuts::{self, Bound, Cut};
use crate::lshaped::evaluation::{Depth, Evaluation, Priced, Request};
use crate::lshaped::fleet_cut::{FleetCut, Group};
use crate::lshaped::master::pool::Pool;
use crate::lshaped::minorant::Minorant;
use crate::lshaped::recourse::Recourse;
use crate::problem::{Booking, Instance, Options, Plan, Region, Risk, Stop};

/// Bounds this close, relatively, count as equal. That is well within the precision of a search.
const TIE: f64 = 1e-10;

pub(super) struct DayCosts<'a> {
    instance: &'a Instance,
    recourse: Recourse<'a>,
    /// For each type, no scenario can use more bins.
    useful: Vec<u64>,
    /// It holds the feasibility cuts alone.
    pool: Pool,
    /// By the plans' useful bins.
    plans: FxHashMap<Vec<u64>, PlanCost>,
    fleets: Vec<Fleet>,
    /// How often packing has raised a bound. What was worked out before that may be raised too.
    raised_bounds: u64,
}

#[derive(Default)]
struct PlanCost {
    lower: f64,
    /// When it was last screened.
    raised_bounds: Option<u64>,
    /// Of its next packing.
    effort: u32,
    /// With their expected cost.
    packings: Option<(Vec<Priced>, f64)>,
}

impl PlanCost {
    fn upper(&self) -> f64 {
        self.packings.as_ref().map_or(f64::INFINITY, |(_, cost)| *cost)
    }

    fn is_known(&self) -> bool {
        self.lower >= self.upper() * (1.0 - TIE)
    }
}

struct Fleet {
    counts: Vec<u64>,
    cut: FleetCut,
    raised_bounds: u64,
}

impl<'a> DayCosts<'a> {
    pub(super) fn new(instance: &'a Instance, recourse: Recourse<'a>) -> Self {
        let (useful, pool, plans) =
            (instance.useful_bookings(), Pool::default(), FxHashMap::default());
        Self { instance, recourse, useful, pool, plans, fleets: Vec::new(), raised_bounds: 0 }
    }

    pub(super) fn useful(&self) -> &[u64] {
        &self.useful
    }

    /// Whether the plans of `region` differ only in bins that no scenario can use.
    pub(super) fn is_constant_in(&self, region: &Region) -> bool {
        self.useful
            .iter()
            .enumerate()
            .all(|(t, &useful)| region.width(t) == 0 || region.lower[t] >= useful)
    }

    pub(super) fn may_be_feasible(&self, plan: &[u64]) -> bool {
        self.pool.feasibility.admits(plan)
    }

    pub(super) fn lower_bound(&self, plan: &[u64]) -> f64 {
        self.plans.get(&self.useful_bins(plan)).map_or(0.0, |known| known.lower)
    }

    pub(super) fn upper_bound(&self, plan: &[u64]) -> f64 {
        self.plans.get(&self.useful_bins(plan)).map_or(f64::INFINITY, PlanCost::upper)
    }

    /// The Benders cut at `plan`, unless that is infeasible.
    pub(super) fn linear_cut(&mut self, plan: Vec<u64>, stop: &Stop) -> Option<Minorant> {
        let (evaluation, mut linear) = (self.evaluate(plan, Depth::Relax, stop), None);
        for cut in cuts::derive(&evaluation, self.instance, &Options::new()) {
            match cut {
                Cut::Total(Bound::Linear(cut)) => linear = Some(cut),
                Cut::Feasibility(refusal) => _ = self.pool.refuse(refusal),
                _ => {}
            }
        }
        linear
    }

    /// Returns the number of the cut for these `counts` of the `groups`.
    pub(super) fn add_fleet_cut(
        &mut self,
        counts: Vec<u64>,
        groups: &[Group],
        stop: &Stop,
    ) -> usize {
        self.fleets.iter().position(|fleet| fleet.counts == counts).unwrap_or_else(|| {
            let cut = self.recourse.fleet_cut(groups, &counts, stop);
            self.fleets.push(Fleet { counts, cut, raised_bounds: self.raised_bounds });
            self.fleets.len() - 1
        })
    }

    pub(super) fn fleet_cut(&self, fleet: usize) -> &FleetCut {
        &self.fleets[fleet].cut
    }

    /// Returns false if nothing has been learned since it was made.
    pub(super) fn renew_fleet_cut(&mut self, fleet: usize, groups: &[Group], stop: &Stop) -> bool {
        let Fleet { counts, cut, raised_bounds } = &mut self.fleets[fleet];
        let is_stale = std::mem::replace(raised_bounds, self.raised_bounds) != self.raised_bounds;
        if is_stale {
            *cut = self.recourse.fleet_cut(groups, counts, stop);
        }
        is_stale
    }

    /// Bounds `plan` by whole bins. Returns false if that could tell nothing new.
    pub(super) fn screen(&mut self, plan: &[u64], stop: &Stop) -> bool {
        let (plan, instance) = (self.useful_bins(plan), self.instance);
        let known = self.plans.entry(plan.clone()).or_default();
        let is_stale = known.raised_bounds.replace(self.raised_bounds) != Some(self.raised_bounds)
            && !known.is_known();
        if is_stale {
            known.lower =
                known.lower.max(expected(instance, &self.recourse.lower_bounds(&plan, stop)));
        }
        is_stale
    }

    /// Returns false if its cost was known already.
    pub(super) fn pack(&mut self, plan: &[u64], stop: &Stop) -> bool {
        self.screen(plan, stop);
        let plan = self.useful_bins(plan);
        if self.plans[&plan].is_known() {
            return false;
        }
        let Evaluation { plan, refusals, lower, packings, .. } =
            self.evaluate(plan.clone(), Depth::Pack(self.plans[&plan].effort), stop);
        let lower =
            if refusals.is_empty() { expected(self.instance, &lower) } else { f64::INFINITY };
        let known = self.plans.entry(plan).or_default();
        self.raised_bounds += u64::from(lower > known.lower * (1.0 + TIE));
        (known.lower, known.raised_bounds) = (known.lower.max(lower), Some(self.raised_bounds));
        known.effort += 1;
        if let Some(packings) = packings {
            let cost = expected(self.instance, &Vec::from_iter(packings.iter().map(|it| it.cost)));
            if cost < known.upper() {
                known.packings = Some((packings, cost));
            }
        }
        true
    }

    pub(super) fn booking(&mut self, plan: &[u64], stop: &Stop) -> Option<Booking> {
        let packed =
            self.plans.get(&self.useful_bins(plan)).and_then(|known| known.packings.as_ref());
        let loadings = match packed {
            Some((packings, _)) => self.recourse.load(plan, packings),
            None => {
                let greedy = self.recourse.improvise(plan, stop)?;
                self.recourse.load(plan, &greedy)
            }
        };
        let plan = Plan::from_counts(self.instance, plan.to_vec());
        Some(Booking::new(self.instance, Risk::default(), plan, loadings))
    }

    fn evaluate(&mut self, plan: Vec<u64>, depth: Depth, stop: &Stop) -> Evaluation {
        let request = Request { plans: vec![plan], depth };
        self.recourse.evaluate(request, Risk::default(), f64::INFINITY, stop).remove(0)
    }

    fn useful_bins(&self, plan: &[u64]) -> Vec<u64> {
        plan.iter().zip(&self.useful).map(|(count, useful)| *count.min(useful)).collect()
    }
}

fn expected(instance: &Instance, costs: &[f64]) -> f64 {
    instance
        .scenarios()
        .iter()
        .zip(costs)
        .map(|(scenario, cost)| scenario.probability() * cost)
        .sum()
}
