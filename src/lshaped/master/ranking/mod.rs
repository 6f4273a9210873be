//! The plans of one part of a tender, cheapest first, at prices that shift from query to query.
//!
//! The plans are divided into a tree of regions that lasts from one query to the next, since no cut depends
//! on booking prices. A query walks it best first, and grows it only where the lowest bound is. The
//! `groups` say how a region is split, `least` bounds one at the query's prices, and `day_costs` keeps
//! what the scenarios have said. `dominance` leaves out the types that are plainly dearer.

mod day_costs;
mod dominance;
mod groups;
mod least;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::queue::Queue;
use super::space::Space;
use crate::lshaped::fleet_cut::Group;
use crate::lshaped::minorant::Minorant;
use crate::lshaped::recourse::Recourse;
use crate::problem::{Booking, Instance, Region, Stop};
use day_costs::DayCosts;
use dominance::Dominance;
use least::{Least, Prices};

/// The trees of all parts keep so many regions between queries, which take about 300 MB.
const KEPT_REGIONS: usize = 400_000;

pub(crate) struct Ranking<'a> {
    instance: &'a Instance,
    space: Space<'a>,
    groups: Vec<Group>,
    /// For each type, whether all its booked bins always turn up.
    is_sure: Vec<bool>,
    day_costs: DayCosts<'a>,
    /// The root comes first. There is none if the part's own rules allow no plan.
    tree: Vec<Node>,
    most_nodes: usize,
}

struct Node {
    region: Region,
    cuts: Cuts,
    children: Option<Vec<usize>>,
}

#[derive(Clone)]
enum Cuts {
    /// Its parent's, and once it has been split, its own.
    Linear(Vec<Arc<Minorant>>),
    /// The region has one fleet, whose cut is kept under this number.
    Fleet(usize),
}

pub(crate) struct Query<'q> {
    /// For each type, what is added to the price of a booked bin. It may be of either sign.
    pub shifts: &'q [f64],
    /// The plans that may be given.
    pub limits: &'q Region,
    /// How much more than the cheapest a plan may cost.
    pub reach: f64,
    pub most_plans: usize,
}

pub(crate) struct Ranked {
    pub plans: Vec<RankedPlan>,
    /// No plan costs less at the shifted prices. It is infinite if there is none.
    pub least: f64,
    /// The same for the plans that are not listed.
    pub beyond: f64,
}

#[derive(Clone)]
pub(crate) struct RankedPlan {
    pub counts: Vec<u64>,
    /// What it costs at least, at the true prices.
    pub cost: f64,
}

impl<'a> Ranking<'a> {
    /// Of the plans up to `limits`. The tender has so many `parts`, with so many `scenarios` together.
    pub(crate) fn new(
        instance: &'a Instance,
        limits: &[u64],
        parts: usize,
        scenarios: usize,
    ) -> Self {
        let plans = Region::up_to(limits.to_vec());
        let space = Space::new(instance, &plans);
        let day_costs = DayCosts::new(instance, Recourse::among(scenarios, instance));
        let groups = groups::of(instance, &space, limits);
        let root = space.narrow(space.with_totals(plans));
        let root =
            root.map(|region| Node { region, cuts: Cuts::Linear(Vec::new()), children: None });
        let (tree, most_nodes) = (Vec::from_iter(root), KEPT_REGIONS / parts);
        let always_arrives =
            |t: usize| instance.scenarios().iter().all(|it| it.arrivals()[t].most >= limits[t]);
        let is_sure = (0..limits.len()).map(always_arrives).collect();
        Self { instance, space, groups, is_sure, day_costs, tree, most_nodes }
    }

    /// If `stop` comes first, the list is shorter, and both bounds still hold.
    pub(crate) fn rank(&mut self, query: &Query<'_>, stop: &Stop) -> Ranked {
        if self.tree.len() > self.most_nodes {
            self.tree.truncate(1);
            self.tree[0].children = None;
        }
        let (limits, mut queue) = (self.space.with_totals(query.limits.clone()), Queue::new());
        let dominance = Dominance::new(self.instance, &self.groups, &self.is_sure, query);
        let push = |this: &Self, queue: &mut Queue<_>, node: usize, inherited: f64| {
            let within = this.tree[node].region.shared_with(&limits);
            if let Some(region) = within.and_then(|region| dominance.narrow(region))
                && let Some(least) = this.bound(node, &region, query.shifts)
            {
                queue.push(least.value.max(inherited), (node, region, least.plan));
            }
        };
        if !self.tree.is_empty() {
            push(self, &mut queue, 0, f64::NEG_INFINITY);
        }
        let (mut plans, mut least) = (Vec::new(), f64::INFINITY);
        while plans.len() < query.most_plans
            && queue.bound() <= least + query.reach
            && !stop.is_due()
            && let Some((bound, (node, region, plan))) = queue.pop()
        {
            if self.learn(node, &region, stop) {
                push(self, &mut queue, node, bound);
            } else if self.space.plan(&region.lower) != self.space.plan(&region.upper) {
                let mut children = self.children(node, &region, &plan, stop);
                // Of equal bounds the last goes first, which leads straight to the plan among any number of ties.
                children.sort_by_key(|&child| self.tree[child].region.has(&plan));
                children.into_iter().for_each(|child| push(self, &mut queue, child, bound));
            } else if let plan = self.space.plan(&region.lower)
                && self.space.has(&region, plan)
                && self.instance.booking_rules().allows(plan)
            {
                least = least.min(bound);
                plans.push(RankedPlan { counts: plan.to_vec(), cost: self.least_cost(plan, stop) });
            }
        }
        let least = least.min(queue.bound());
        Ranked { plans, least, beyond: queue.bound().min(least + dominance.margin) }
    }

    /// What `plan` costs at least, by all that is known now.
    pub(crate) fn least_cost(&mut self, plan: &[u64], stop: &Stop) -> f64 {
        self.day_costs.screen(plan, stop);
        self.instance.booking_cost(plan) + self.day_costs.lower_bound(plan)
    }

    /// What it costs with the best packings so far; infinite if some scenario has none.
    pub(crate) fn packed_cost(&self, plan: &[u64]) -> f64 {
        self.instance.booking_cost(plan) + self.day_costs.upper_bound(plan)
    }

    /// Packs the scenarios with more effort than before. Returns false if its cost was known already.
    pub(crate) fn pack(&mut self, plan: &[u64], stop: &Stop) -> bool {
        self.day_costs.pack(plan, stop)
    }

    /// With the best packings so far, or else with greedy ones.
    pub(crate) fn booking(&mut self, plan: &[u64], stop: &Stop) -> Option<Booking> {
        self.day_costs.booking(plan, stop)
    }

    /// Of a `region` within the node's, unless it is infinite.
    fn bound(&self, node: usize, region: &Region, shifts: &[f64]) -> Option<Least> {
        if !self.day_costs.may_be_feasible(self.space.plan(&region.upper)) {
            return None;
        }
        let prices = Prices { instance: self.instance, groups: &self.groups, shifts };
        let mut least = match &self.tree[node].cuts {
            Cuts::Linear(cuts) => prices.least_by_linear_cuts(region, cuts)?,
            Cuts::Fleet(fleet) => {
                prices.least_by_fleet_cut(region, self.day_costs.fleet_cut(*fleet))?
            }
        };
        if self.day_costs.is_constant_in(region) {
            let on_the_day = self.day_costs.lower_bound(self.space.plan(&region.lower));
            least.value =
                least.value.max(prices.least_by_linear_cuts(region, &[])?.value + on_the_day);
        }
        least.value += self.instance.booking_rules().fees(self.space.plan(&region.lower));
        (least.value < f64::INFINITY).then_some(least)
    }

    /// Asks the scenarios about the node's fleet, or else about the one cost on the day of `region`. Returns
    /// false if they have nothing new to say.
    fn learn(&mut self, node: usize, region: &Region, stop: &Stop) -> bool {
        let Node { region: whole, cuts, .. } = &mut self.tree[node];
        let is_renewed = match cuts {
            Cuts::Fleet(fleet) => self.day_costs.renew_fleet_cut(*fleet, &self.groups, stop),
            Cuts::Linear(_) if let Some(counts) = groups::fleet_of(&self.groups, whole) => {
                *cuts = Cuts::Fleet(self.day_costs.add_fleet_cut(counts, &self.groups, stop));
                true
            }
            Cuts::Linear(_) => false,
        };
        is_renewed
            || self.day_costs.is_constant_in(region)
                && self.day_costs.screen(self.space.plan(&region.lower), stop)
    }

    /// Splits the node, unless it is split. The query sees `region` of it, whose lowest bound is at `plan`.
    fn children(&mut self, node: usize, region: &Region, plan: &[u64], stop: &Stop) -> Vec<usize> {
        let Node { region: whole, cuts, children } = &mut self.tree[node];
        if let Some(children) = children {
            return children.clone();
        }
        let (mut inherited, split) = (cuts.clone(), groups::split_of_fleets(&self.groups, whole));
        if let Cuts::Linear(cuts) = cuts {
            let own = self.day_costs.linear_cut(groups::middle(&self.groups, whole, plan), stop);
            cuts.extend(own.map(Arc::new));
            inherited = Cuts::Linear(Vec::from_iter(cuts.last().cloned()));
        }
        let (coordinate, count) = split.unwrap_or_else(|| {
            let is_allowed = self.instance.booking_rules().allows(plan);
            groups::split_around(plan, is_allowed, region, self.day_costs.useful())
        });
        let halves = whole.clone().split(coordinate, count).into_iter();
        let first = self.tree.len();
        for region in halves.filter_map(|half| self.space.narrow(half)) {
            self.tree.push(Node { region, cuts: inherited.clone(), children: None });
        }
        let children = Vec::from_iter(first..self.tree.len());
        self.tree[node].children.insert(children).clone()
    }
}
