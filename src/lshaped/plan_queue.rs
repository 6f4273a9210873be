//! The master, for a second stage other than the scenarios' own, which brings its own cuts.

use super::cuts::{Bound, Cut};
use super::evaluation::{Depth, FeasibilityCut};
use super::incumbent::Incumbent;
use super::master::Master;
use super::minorant::Minorant;
use crate::error::Result;
use crate::problem::{CutCounts, CutFamily, Instance, Options, Region, Stop};

/// How often a plan has had the lowest bound.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Turn {
    First,
    Second,
    Later,
}

/// The plans that obey the rules, in the order of their booking cost plus their bound on the day.
pub(crate) struct PlanQueue<'a> {
    master: Master<'a>,
    incumbent: Incumbent<'a>,
    pub cuts: CutCounts,
}

impl<'a> PlanQueue<'a> {
    /// What [`new`](Self::new) must be given. The cover cuts are left out, as they take each scenario on its own.
    pub(crate) fn options(gap: f64) -> Options {
        Options::new().gap(gap).cuts([CutFamily::Linear, CutFamily::Monotone])
    }

    pub(crate) fn new(
        instance: &'a Instance,
        region: Region,
        options: &'a Options,
        stop: &Stop,
    ) -> Self {
        let mut cuts = CutCounts::default();
        let master = Master::new(instance, region, options, &mut cuts, stop);
        Self { master, incumbent: Incumbent::new(instance, options), cuts }
    }

    /// The plan of lowest bound, unless that reaches the cost to beat.
    pub(crate) fn next(&mut self, stop: &Stop) -> Result<Option<(Vec<u64>, Turn)>> {
        let Some(mut request) = self.master.propose(&self.incumbent, stop)? else {
            return Ok(None);
        };
        let turn = match request.depth {
            Depth::Pack(0) => Turn::Second,
            Depth::Pack(_) => Turn::Later,
            _ => Turn::First,
        };
        self.master.drop_cuts(&request, stop);
        Ok(request.plans.pop().map(|plan| (plan, turn)))
    }

    /// On all plans that are still in the queue.
    pub(crate) fn bound(&self) -> f64 {
        self.master.bound()
    }

    /// Every plan costs at least `cut` on the day. It was made at `plan`.
    pub(crate) fn add_linear(&mut self, plan: &[u64], cut: Minorant) {
        self.add(plan, Cut::Total(Bound::Linear(cut)));
    }

    /// `plan` costs so much on the day, and so does any with fewer bins.
    pub(crate) fn add_monotone(&mut self, plan: &[u64], cost: f64) {
        let cut = match cost {
            f64::INFINITY => Cut::Feasibility(FeasibilityCut::UpTo(plan.to_vec())),
            _ => Cut::Total(Bound::Monotone(plan.to_vec(), cost)),
        };
        self.add(plan, cut);
    }

    pub(crate) fn remove(&mut self, plan: &[u64]) {
        self.add(plan, Cut::Total(Bound::Integer(plan.to_vec(), f64::INFINITY)));
    }

    /// Plans whose bound reaches the `cost` of this one are of no more interest.
    pub(crate) fn set_cost_to_beat(&mut self, plan: &[u64], cost: f64) {
        self.incumbent.keep_if_cheaper(plan.to_vec(), Vec::new(), cost);
    }

    /// The plans to try if none has had its turn, likeliest first.
    pub(crate) fn fallback_plans(&self) -> Vec<Vec<u64>> {
        self.master.fallback_plans()
    }

    fn add(&mut self, plan: &[u64], cut: Cut) {
        self.master.add_cuts(vec![cut], plan, &mut self.cuts);
    }
}
