//! All the scenarios together: evaluating plans in parallel.
//!
//! A scenario only ever reads its own knowledge, and plans are abandoned at fixed places, so the
//! results do not depend on the number of threads.

use rayon::prelude::*;

use super::subproblem::{Bracket, Settlement, Subproblem};
use crate::lshaped::evaluation::{Depth, Evaluation, FeasibilityCut, Priced, Request};
use crate::lshaped::fleet_cut::{FleetCut, Group};
use crate::lshaped::minorant::Minorant;
use crate::packing::DualCertificate;
use crate::problem::{Instance, Loading, Risk, Stop};

/// What all scenarios together may keep of packings and LPs.
const MEMORY_BYTES: usize = 400 << 20;
/// Under a memory limit, they keep to this part of what is spare.
const PARTS_OF_SPARE: usize = 2;
/// A plan can be abandoned after each of this many rounds of packing.
const ROUNDS: usize = 4;
/// A round waits for its slowest scenario, which costs more than abandoning a smaller one saves.
const SMALLEST_ROUND: usize = 128;
/// Work of a microsecond is shared out in batches of at least this many scenarios.
const LIGHT_BATCH: usize = 128;
/// Sorting items is shared out in batches of about this many, which take as long.
const ITEMS_PER_BATCH: usize = 2_000;

pub(crate) struct Recourse<'a> {
    instance: &'a Instance,
    probabilities: Vec<f64>,
    /// Made on first use, which the MIP may never come to.
    subproblems: Vec<Subproblem>,
    /// Whether they keep the prices behind each inequality, for a proof.
    keeps_certificates: bool,
    /// The memory is divided among so many scenarios: its own, and those of instances beside it.
    shares: usize,
}

impl<'a> Recourse<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        let probabilities = instance.probabilities();
        let shares = probabilities.len();
        Self { instance, probabilities, subproblems: Vec::new(), keeps_certificates: false, shares }
    }

    /// For one of several instances that are solved at once, and have so many `scenarios` together.
    pub(crate) fn among(scenarios: usize, instance: &'a Instance) -> Self {
        Self { shares: scenarios, ..Self::new(instance) }
    }

    pub(crate) fn keeping_certificates(instance: &'a Instance) -> Self {
        Self { keeps_certificates: true, ..Self::new(instance) }
    }

    /// Those of one scenario's inequalities, with a price for each item.
    pub(crate) fn certificates(&self, scenario: usize) -> Vec<DualCertificate> {
        let subproblem = self.subproblems.get(scenario);
        subproblem.map_or(Vec::new(), |it| it.certificates(&self.instance.scenarios()[scenario]))
    }

    /// What is known so far of each scenario's cost under `plan`.
    pub(crate) fn lower_bounds(&self, plan: &[u64], stop: &Stop) -> Vec<f64> {
        let screened = self.subproblems.par_iter().map(|subproblem| subproblem.screen(plan, stop));
        let mut bounds: Vec<f64> = screened.collect();
        bounds.resize(self.probabilities.len(), 0.0);
        bounds
    }

    /// For the plans that have at most `counts` bins of the `groups`.
    pub(crate) fn fleet_cut(&mut self, groups: &[Group], counts: &[u64], stop: &Stop) -> FleetCut {
        let subproblems = self.prepare().par_iter().with_min_len(LIGHT_BATCH);
        let bounds: Vec<_> = subproblems.map(|it| it.fleet_bound(groups, counts, stop)).collect();
        FleetCut::expected(counts, &bounds, &self.probabilities)
    }

    /// Whether the subproblems are made, or there is the memory to make them.
    pub(crate) fn fits(&self, stop: &Stop) -> bool {
        !self.subproblems.is_empty() || stop.claim(|| self.instance.subproblem_bytes())
    }

    /// Evaluates the plans, giving each up once its cost is proven to reach `cutoff`.
    pub(crate) fn evaluate(
        &mut self,
        request: Request,
        risk: Risk,
        cutoff: f64,
        stop: &Stop,
    ) -> Vec<Evaluation> {
        self.prepare();
        self.shed(stop);
        let (plans, instance) = (request.plans, self.instance);
        let allowance = |plan: &[u64]| cutoff - instance.booking_cost(plan);
        match request.depth {
            Depth::Relax => plans.into_iter().map(|plan| self.relax(plan, stop)).collect(),
            Depth::Pooled => plans.into_iter().map(|plan| self.pool(plan, stop)).collect(),
            Depth::Screen => plans
                .into_par_iter()
                .map(|plan| self.screen(allowance(&plan), plan, risk, stop))
                .collect(),
            Depth::Pack(effort) => plans
                .into_iter()
                .map(|plan| self.pack(allowance(&plan), plan, effort, risk, stop))
                .collect(),
        }
    }

    /// Each scenario's cost on the day under `plan`, exact unless `stop` comes first.
    pub(crate) fn settle_all(&mut self, plan: &[u64], stop: &Stop) -> Vec<Bracket> {
        if !self.fits(stop) {
            return vec![Bracket::UNKNOWN; self.probabilities.len()];
        }
        settle_evenly(self.prepare(), plan, |_| false, stop)
    }

    /// Each scenario's whole cost if it were known before booking, narrowed until they `suffice`.
    pub(crate) fn with_foresight(
        &mut self,
        suffice: impl Fn(&[Bracket]) -> bool,
        stop: &Stop,
    ) -> Vec<Bracket> {
        let (instance, nothing) = (self.instance, vec![0; self.instance.bin_types().len()]);
        let foreseeing = |subproblem: &Subproblem| subproblem.with_foresight(instance);
        let mut subproblems: Vec<_> = self.prepare().par_iter().map(foreseeing).collect();
        let mut costs = settle_evenly(&mut subproblems, &nothing, suffice, stop);
        // A scenario that the time did not reach still has the bound of its LP.
        let open = costs.par_iter_mut().zip(&subproblems).filter(|(cost, _)| !cost.is_closed());
        open.for_each(|(cost, subproblem)| {
            cost.lower = cost.lower.max(subproblem.relax(&nothing, &Stop::default()).at(&nothing));
        });
        costs
    }

    /// A scenario that `plan` cannot pack with the whole spot market.
    pub(crate) fn first_unpackable(&mut self, plan: &[u64], stop: &Stop) -> Option<usize> {
        (self.prepare().iter().position(|subproblem| subproblem.refusal(plan).is_some()))
            .or_else(|| self.settle_all(plan, stop).iter().position(|cost| cost.is_impossible()))
    }

    /// Quick packings for `plan`, with no claim to be cheap.
    pub(crate) fn improvise(&mut self, plan: &[u64], stop: &Stop) -> Option<Vec<Priced>> {
        let subproblems = self.prepare().par_iter_mut();
        subproblems.map(|subproblem| subproblem.improvise(plan, stop).priced()).collect()
    }

    /// Better ones, for a few milliseconds each. A scenario that `stop` does not leave time for keeps what it has.
    pub(crate) fn pack_in_haste(&mut self, plan: &[u64], stop: &Stop) -> Option<Vec<Priced>> {
        let subproblems = self.prepare().par_iter_mut();
        subproblems.map(|subproblem| subproblem.pack_in_haste(plan, stop).priced()).collect()
    }

    /// The scenarios' `packings` under `plan`, with their items and bins named.
    pub(crate) fn load(&self, plan: &[u64], packings: &[Priced]) -> Vec<Loading> {
        let scenarios = self.subproblems.par_iter().zip(self.instance.scenarios()).zip(packings);
        (scenarios.with_min_len(self.sorting_batch()))
            .map(|((subproblem, scenario), priced)| {
                subproblem.load(self.instance, scenario, plan, &priced.packing)
            })
            .collect()
    }

    fn prepare(&mut self) -> &mut [Subproblem] {
        if self.subproblems.is_empty() {
            let scenarios = self.instance.scenarios();
            let subproblem =
                |scenario| Subproblem::new(self.instance, scenario, self.keeps_certificates);
            self.subproblems =
                scenarios.par_iter().with_min_len(self.sorting_batch()).map(subproblem).collect();
        }
        &mut self.subproblems
    }

    /// The scenarios that a thread takes at once, where it sorts their items.
    fn sorting_batch(&self) -> usize {
        let scenarios = self.instance.scenarios();
        let items: usize = scenarios.iter().map(|scenario| scenario.volumes().len()).sum();
        (ITEMS_PER_BATCH * scenarios.len() / items.max(1)).clamp(1, LIGHT_BATCH)
    }

    /// Where memory is short, also the scenarios that are not packed again must forget.
    fn shed(&mut self, stop: &Stop) {
        let bytes = cache_bytes(self.shares, stop);
        if bytes < MEMORY_BYTES / self.shares {
            let subproblems = self.subproblems.par_iter_mut().with_min_len(LIGHT_BATCH);
            subproblems.for_each(|subproblem| subproblem.shrink_to(bytes));
        }
    }

    fn relax(&self, plan: Vec<u64>, stop: &Stop) -> Evaluation {
        let subproblems = || self.subproblems.par_iter().with_min_len(LIGHT_BATCH);
        let refusals: Vec<FeasibilityCut> =
            subproblems().filter_map(|subproblem| subproblem.refusal(&plan)).collect();
        let linear: Vec<Minorant> = if refusals.is_empty() {
            subproblems().map(|subproblem| subproblem.relax(&plan, stop)).collect()
        } else {
            Vec::new()
        };
        let lower = linear.iter().map(|cut| cut.at(&plan).max(0.0)).collect();
        Evaluation { plan, depth: Depth::Relax, refusals, lower, linear, packings: None }
    }

    fn pool(&self, plan: Vec<u64>, stop: &Stop) -> Evaluation {
        let cuts = self.subproblems.par_iter().map(|subproblem| subproblem.pooled_cut(&plan, stop));
        let linear: Vec<Minorant> = cuts.collect();
        let lower = linear.iter().map(|cut| cut.at(&plan).max(0.0)).collect();
        let refusals = Vec::new();
        Evaluation { plan, depth: Depth::Pooled, refusals, lower, linear, packings: None }
    }

    /// Raises the scenarios' bounds one by one, until they use up the `allowance` for the day.
    fn screen(&self, allowance: f64, plan: Vec<u64>, risk: Risk, stop: &Stop) -> Evaluation {
        let mut evaluation = Evaluation { depth: Depth::Screen, ..self.relax(plan, stop) };
        let Evaluation { plan, lower, .. } = &mut evaluation;
        let weights = risk.weights(&self.probabilities[..lower.len()], lower);
        let mut total = risk.measure(&self.probabilities[..lower.len()], lower);
        for ((subproblem, lower), weight) in self.subproblems.iter().zip(lower).zip(weights) {
            if total > allowance || stop.is_due() {
                break;
            }
            let raised = subproblem.screen(plan, stop).max(*lower);
            total += weight * (raised - *lower);
            *lower = raised;
        }
        evaluation
    }

    fn pack(
        &mut self,
        allowance: f64,
        plan: Vec<u64>,
        effort: u32,
        risk: Risk,
        stop: &Stop,
    ) -> Evaluation {
        let count = self.subproblems.len();
        // Before there is a plan to beat, nothing can be abandoned.
        let (mut lower, round) = if allowance.is_finite() {
            (self.lower_bounds(&plan, stop), count.div_ceil(ROUNDS).max(SMALLEST_ROUND))
        } else {
            (vec![0.0; count], count)
        };
        let mut packings = Vec::new();
        for start in (0..count).step_by(round) {
            if lower.contains(&f64::INFINITY)
                || risk.measure(&self.probabilities, &lower) > allowance
            {
                break;
            }
            let subproblems =
                self.subproblems[start..(start + round).min(count)].par_iter_mut().with_max_len(1);
            let settled: Vec<_> = subproblems
                .map(|subproblem| settle(subproblem, &plan, effort, self.shares, stop))
                .collect();
            for (lower, settlement) in lower[start..].iter_mut().zip(settled) {
                *lower = lower.max(settlement.cost.lower);
                packings.extend(settlement.priced());
            }
        }
        // Packing has taught new inequalities, so the linear cuts come last.
        let relaxed = self.relax(plan, stop);
        let lower =
            relaxed.lower.iter().zip(lower).map(|(relaxed, packed)| relaxed.max(packed)).collect();
        Evaluation {
            depth: Depth::Pack(effort),
            lower,
            packings: (packings.len() == count).then_some(packings),
            ..relaxed
        }
    }
}

/// Gives all open scenarios the same effort in turn, so that a hard one cannot starve the others.
fn settle_evenly(
    subproblems: &mut [Subproblem],
    plan: &[u64],
    suffice: impl Fn(&[Bracket]) -> bool,
    stop: &Stop,
) -> Vec<Bracket> {
    let count = subproblems.len();
    let mut costs = vec![Bracket::UNKNOWN; count];
    for effort in 0.. {
        let open =
            costs.par_iter_mut().zip(&mut *subproblems).filter(|(cost, _)| !cost.is_closed());
        open.for_each(|(cost, subproblem)| {
            cost.narrow(settle(subproblem, plan, effort, count, stop).cost)
        });
        if costs.iter().all(|cost| cost.is_closed()) || suffice(&costs) || stop.is_due() {
            break;
        }
    }
    costs
}

/// Settles one of so many `scenarios`, and cuts what it keeps down to its share.
fn settle(
    subproblem: &mut Subproblem,
    plan: &[u64],
    effort: u32,
    scenarios: usize,
    stop: &Stop,
) -> Settlement {
    let settlement = subproblem.settle(plan, effort, stop);
    subproblem.shrink_to(cache_bytes(scenarios, stop));
    settlement
}

/// What each of so many `scenarios` may keep.
fn cache_bytes(scenarios: usize, stop: &Stop) -> usize {
    MEMORY_BYTES.min(stop.spare_bytes() / PARTS_OF_SPARE) / scenarios
}
