//! The master: one best-first search tree over the plans, which lasts the whole solve.
//!
//! Large regions are bounded by the LP and split. Small ones are listed plan by plan. A plan is
//! sent to the scenarios at a greater depth each time that it has the lowest bound. The cuts that
//! are not linear act where branching has fixed their y variables.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::cover::CoverTable;
use super::free_bins::FreeBins;
use super::known_allotments::Allotments;
use super::newsvendor;
use super::pool::{Pool, Theta};
use super::queue::Queue;
use super::regions::Regions;
use super::relaxation::Relaxation;
use super::repair::repaired;
use super::rest::{Resting, Rests};
use super::room::{room_for, spare_part};
use super::space::Space;
use crate::error::Result;
use crate::lshaped::cuts::Cut;
use crate::lshaped::evaluation::{Depth, Request};
use crate::lshaped::incumbent::Incumbent;
use crate::problem::{Aggregation, CutCounts, CutFamily, Instance, Options, Region, Stop};
use crate::problem::{OPTIMALITY_TOLERANCE, Until, relative_gap};
use crate::technique::Technique;

/// Plans screened in one iteration, or fewer if their cuts would take more than so many bytes.
const BATCH: usize = 32;
const BATCH_BYTES: usize = 64 << 20;
/// With more plans than this waiting, or than there is room for, they go before any region.
const MOST_WAITING: usize = 200_000;

pub(crate) struct Master<'a> {
    pub(super) instance: &'a Instance,
    pub(super) options: &'a Options,
    pub(super) space: Space<'a>,
    pub(super) root: Region,
    pub(super) free_bins: FreeBins,
    pub(super) pool: Pool,
    /// Made on first use: the cover table often settles an instance alone.
    pub(super) relaxation: Option<Relaxation>,
    pub(super) allotments: Allotments,
    pub(super) regions: Regions,
    /// All obey the rules.
    plans: Queue<Vec<u64>>,
    rests: Rests,
    /// The greatest depth at which each delivery has been sent.
    sent: FxHashMap<Vec<u64>, Depth>,
    /// The best of these is packed next, out of turn, to teach inequalities early.
    promising: Vec<Vec<u64>>,
    last_packed: Option<Vec<u64>>,
    /// The lowest bound of anything dropped for reaching the cutoff.
    dropped: f64,
    /// Cuts are not dropped before there are more than this, so that the search always moves on.
    next_shedding: usize,
}

impl<'a> Master<'a> {
    pub(crate) fn new(
        instance: &'a Instance,
        plans: Region,
        options: &'a Options,
        counts: &mut CutCounts,
        stop: &Stop,
    ) -> Self {
        let thetas = if options.aggregation == Aggregation::PerScenario {
            instance.scenarios().len()
        } else {
            0
        };
        let space = Space::new(instance, &plans);
        let root = space.with_totals(plans.clone());
        let narrowed = space.narrow(root.clone());
        let pool = Pool {
            twins: space.twins.clone(),
            scenarios: vec![Theta::default(); thetas],
            probabilities: instance.probabilities(),
            risk: options.risk,
            ..Pool::default()
        };
        let mut master = Self {
            instance,
            options,
            space,
            root: narrowed.clone().unwrap_or(root),
            free_bins: FreeBins::new(instance, &plans),
            pool,
            relaxation: None,
            allotments: Allotments::default(),
            regions: Regions::new(),
            plans: Queue::new(),
            rests: Rests::default(),
            sent: FxHashMap::default(),
            promising: Vec::new(),
            last_packed: None,
            dropped: f64::INFINITY,
            next_shedding: 0,
        };
        if plans.is_point() {
            master.promising.push(plans.upper.clone());
            master.queue_plan(&plans.upper, 0.0, f64::INFINITY);
        } else if let Some(root) = narrowed {
            let table = (options.uses(CutFamily::Cover) && Technique::CoverTable.is_on())
                .then(|| CoverTable::new(instance, options.risk, stop));
            let bound = table.flatten().map_or(0.0, |table| master.adopt(table, counts));
            master.regions.push(bound, root);
        }
        master
    }

    /// Takes in the cover table, and returns the bound that it gives on all plans.
    fn adopt(&mut self, table: CoverTable, counts: &mut CutCounts) -> f64 {
        let (plan, bound) = table.best_plan(&self.space.offers, self.space.plan(&self.root.upper));
        self.promising.extend(repaired(&self.space, plan, &self.root.upper));
        self.pool.total.linear = table.hull();
        counts.cover += 1;
        counts.feasibility +=
            u64::from(table.refusal().is_some_and(|refusal| self.pool.refuse(refusal)));
        self.pool.table = Some(table);
        bound
    }

    pub(crate) fn add_cuts(&mut self, cuts: Vec<Cut>, origin: &[u64], counts: &mut CutCounts) {
        cuts.into_iter().for_each(|cut| self.pool.add(cut, origin, counts));
    }

    /// Forgets cuts if there is no room for them. Every region and plan keeps the bound that it has.
    pub(crate) fn drop_cuts(&mut self, asked: &Request, stop: &Stop) {
        let room = room_for(self.space.types, stop).max(self.next_shedding);
        if self.pool.len() + self.sent.len() + self.allotments.len() <= room {
            return;
        }
        let waiting = self.plans.values().chain(self.rests.plans());
        let open: FxHashSet<_> =
            waiting.chain(&asked.plans).map(|plan| self.space.twins.delivery(plan)).collect();
        self.pool.shed(|delivery| open.contains(delivery));
        self.sent.retain(|sent, depth| open.contains(&sent[..]) || matches!(depth, Depth::Pack(_)));
        (self.relaxation, self.allotments) = Default::default();
        let kept = self.pool.len() + self.sent.len();
        self.next_shedding = (kept + kept / 2).max(self.next_shedding + 1);
        tracing::debug!(kept, "the master sheds cuts");
    }

    /// A lower bound on the cost of every plan.
    pub(crate) fn bound(&self) -> f64 {
        self.dropped.min(self.lowest_waiting()).min(self.rests.bound())
    }

    /// Whether the last plan that it wanted packed has the lowest bound, and was not just a promising one.
    pub(crate) fn has_asked_to_pack_the_lowest(&self) -> bool {
        let is_lowest = |bound: f64| relative_gap(bound, self.bound()) <= OPTIMALITY_TOLERANCE;
        self.last_packed.as_ref().is_some_and(|plan| is_lowest(self.plan_bound(plan)))
    }

    /// The plans to pack in haste if time runs out before any is priced, likeliest first.
    pub(crate) fn fallback_plans(&self) -> Vec<Vec<u64>> {
        let known = self.last_packed.iter().chain(&self.promising).take(1);
        let most = self.root.nearest(&self.instance.useful_bookings());
        let fluid = self.root.nearest(&newsvendor::plan(self.instance, &most));
        let plans = known.cloned().chain([fluid, self.space.plan(&self.root.lower).to_vec(), most]);
        plans.filter_map(|plan| repaired(&self.space, plan, &self.root.upper)).collect()
    }

    /// What to ask the scenarios next; nothing once all is proven that is to be proven.
    pub(crate) fn propose(
        &mut self,
        incumbent: &Incumbent<'_>,
        stop: &Stop,
    ) -> Result<Option<Request>> {
        let cutoff = incumbent.cutoff();
        let rested = self.rests.tick();
        self.requeue(rested);
        while !stop.is_due() {
            if self.lowest_waiting() >= cutoff {
                let resting = self.rests.wake_all();
                self.requeue(resting);
                if self.lowest_waiting() >= cutoff
                    || self.options.until == Until::Plan && self.proves_plan(incumbent)
                {
                    break;
                }
            }
            self.regions.most = room_for(2 * self.space.offers.len(), stop);
            let most_waiting = room_for(self.space.types, stop).min(MOST_WAITING);
            let crowded = self.plans.len() > most_waiting && self.plans.bound() < cutoff;
            let request = if !self.promising.is_empty() {
                self.most_promising(cutoff)
            } else if self.plans.bound() <= self.regions.bound() || crowded {
                self.next_plans(cutoff, stop)
            } else {
                self.next_region(cutoff, stop)?
            };
            if let Some(request) = request {
                let deliveries = request.plans.iter().map(|plan| self.space.twins.delivery(plan));
                let deliveries = deliveries.filter(|_| request.depth != Depth::Pooled);
                self.sent.extend(deliveries.map(|sent| (sent.into_owned(), request.depth)));
                match request.depth {
                    Depth::Pooled | Depth::Screen if Technique::EarlyPacking.is_on() => {
                        self.promising.clone_from(&request.plans)
                    }
                    Depth::Pack(_) => self.last_packed = request.plans.first().cloned(),
                    _ => {}
                }
                return Ok(Some(request));
            }
        }
        let resting = self.rests.wake_all();
        self.requeue(resting);
        self.refresh_lowest_plans();
        Ok(None)
    }

    /// Whether no plan but the incumbent's own can cost less than the incumbent.
    pub(crate) fn proves_plan(&mut self, incumbent: &Incumbent<'_>) -> bool {
        let Some((plan, objective)) = incumbent.plan().zip(incumbent.objective()) else {
            return false;
        };
        let anonymous = self.dropped.min(self.regions.bound()).min(self.rests.bound());
        relative_gap(objective, anonymous.min(self.plans.bound_without(plan)))
            <= OPTIMALITY_TOLERANCE
    }

    fn lowest_waiting(&self) -> f64 {
        self.regions.bound().min(self.plans.bound())
    }

    fn requeue(&mut self, rested: Vec<Resting>) {
        for Resting { bound, plan, .. } in rested {
            self.plans.push(self.plan_bound(&plan).max(bound), plan);
        }
    }

    /// Lets the last cuts count in the bound of a search that is stopped.
    fn refresh_lowest_plans(&mut self) {
        let lowest: Vec<_> = std::iter::from_fn(|| self.plans.pop()).take(BATCH).collect();
        for (stale, plan) in lowest {
            self.plans.push(self.plan_bound(&plan).max(stale), plan);
        }
    }

    /// Queues `plan`, unless it breaks a rule, is ruled out, or has a cheaper twin.
    pub(super) fn queue_plan(&mut self, plan: &[u64], inherited: f64, cutoff: f64) {
        if !self.instance.booking_rules().allows(plan) {
            return;
        }
        if let Cow::Owned(delivery) = self.space.twins.delivery(plan)
            && !self.allotments.is_cheapest(delivery, self.instance.booking_cost(plan))
        {
            return;
        }
        let bound = inherited.max(self.plan_bound(plan));
        if !self.drops(bound, cutoff) {
            self.plans.push(bound, plan.to_vec());
        }
    }

    fn plan_bound(&self, plan: &[u64]) -> f64 {
        self.instance.booking_cost(plan) + self.pool.at(plan)
    }

    /// Whether `bound` rules out what it bounds. If so, it counts towards [`bound`](Self::bound).
    pub(super) fn drops(&mut self, bound: f64, cutoff: f64) -> bool {
        if bound >= cutoff {
            self.dropped = self.dropped.min(bound);
        }
        bound >= cutoff
    }

    fn most_promising(&mut self, cutoff: f64) -> Option<Request> {
        let bounded = std::mem::take(&mut self.promising)
            .into_iter()
            .filter(|plan| self.instance.booking_rules().allows(plan))
            .map(|plan| (self.plan_bound(&plan), plan));
        let (_, plan) =
            bounded.filter(|(bound, _)| *bound < cutoff).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some(Request { plans: vec![plan], depth: Depth::Pack(0) })
    }

    pub(super) fn depth_sent(&self, plan: &[u64]) -> Option<Depth> {
        self.sent.get(&self.space.twins.delivery(plan)[..]).copied()
    }

    pub(super) fn next_depth(&self, plan: &[u64]) -> Depth {
        match self.depth_sent(plan) {
            Some(Depth::Pack(effort)) => Depth::Pack(effort + 1),
            None | Some(Depth::Relax) if self.options.uses(CutFamily::Cover) => Depth::Screen,
            None if self.options.uses(CutFamily::Linear) => Depth::Relax,
            _ => Depth::Pack(0),
        }
    }

    /// The plan of lowest bound, with the next few if all are to be screened.
    fn next_plans(&mut self, cutoff: f64, stop: &Stop) -> Option<Request> {
        let (mut chosen, mut waiting) = (Vec::new(), Vec::new());
        let mut depth = Depth::Screen;
        let cut_bytes = self.instance.scenarios().len() * (64 + 8 * self.space.types);
        let batch = (spare_part(stop).min(BATCH_BYTES) / cut_bytes).clamp(2, BATCH);
        while depth == Depth::Screen && waiting.len() < batch && self.plans.bound() < cutoff {
            let (stale, plan) = self.plans.pop()?;
            let bound = self.plan_bound(&plan).max(stale);
            if self.drops(bound, cutoff) {
                continue;
            }
            let wanted = self.next_depth(&plan);
            let is_lowest = waiting.is_empty() && bound == stale;
            if wanted == Depth::Screen || is_lowest {
                depth = wanted;
                chosen.push(plan.clone());
            }
            waiting.push((bound, plan));
        }
        // A plan that is to be packed is the only one here. Its first try is too short to need a rest.
        if let Depth::Pack(effort @ 1..) = depth
            && let Some((bound, plan)) = waiting.pop()
        {
            self.rests.begin(bound, plan, effort);
        }
        waiting.into_iter().for_each(|(bound, plan)| self.plans.push(bound, plan));
        (!chosen.is_empty()).then_some(Request { plans: chosen, depth })
    }
}
