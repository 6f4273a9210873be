//! The best plan so far, with the real packings that it rests on.

use std::time::Duration;

use super::evaluation::Priced;
use super::recourse::Recourse;
use crate::problem::{Booking, Cancel, Instance, Options, Plan, Stop};

/// A plan must be cheaper by this much, relatively, to be worth finding.
pub(super) const PRECISION: f64 = 1e-9;
/// How long a solve that was stopped without a plan may take to make one up.
pub(crate) const GRACE: Duration = Duration::from_millis(500);

/// What a rival of a plan with this `objective` must cost less than.
pub(crate) fn cutoff(objective: f64, options: &Options) -> f64 {
    objective * (1.0 - options.gap.max(PRECISION))
}

pub(crate) struct Incumbent<'a> {
    instance: &'a Instance,
    options: &'a Options,
    best: Option<Best>,
}

struct Best {
    plan: Vec<u64>,
    packings: Vec<Priced>,
    objective: f64,
}

impl<'a> Incumbent<'a> {
    pub(super) fn new(instance: &'a Instance, options: &'a Options) -> Self {
        Self { instance, options, best: None }
    }

    pub(super) fn objective(&self) -> Option<f64> {
        self.best.as_ref().map(|best| best.objective)
    }

    pub(super) fn plan(&self) -> Option<&Vec<u64>> {
        self.best.as_ref().map(|best| &best.plan)
    }

    /// Plans whose bound reaches this are of no interest.
    pub(super) fn cutoff(&self) -> f64 {
        self.objective().map_or(f64::INFINITY, |objective| cutoff(objective, self.options))
    }

    /// Keeps `plan` if it has packings, obeys the rules and is the cheapest yet.
    pub(super) fn offer(&mut self, plan: Vec<u64>, packings: Option<Vec<Priced>>) {
        let Some(packings) = packings.filter(|_| self.instance.booking_rules().allows(&plan))
        else {
            return;
        };
        let costs: Vec<f64> = packings.iter().map(|priced| priced.cost).collect();
        let objective = self.instance.booking_cost(&plan)
            + self.options.risk.measure(&self.instance.probabilities(), &costs);
        self.keep_if_cheaper(plan, packings, objective);
    }

    pub(super) fn keep_if_cheaper(
        &mut self,
        plan: Vec<u64>,
        packings: Vec<Priced>,
        objective: f64,
    ) {
        if self.objective().is_none_or(|best| objective < best) {
            self.best = Some(Best { plan, packings, objective });
        }
    }

    /// Packs the first of `plans` that allows it greedily, and keeps the one under which that is cheapest.
    pub(super) fn improvise(&mut self, recourse: &mut Recourse<'_>, plans: Vec<Vec<u64>>) {
        let grace = Stop::new(Some(GRACE), Cancel::new());
        for plan in plans {
            let packings = recourse.improvise(&plan, &grace);
            self.offer(plan, packings);
            if self.best.is_some() && grace.is_due() {
                break;
            }
        }
    }

    pub(super) fn into_booking(self, recourse: &Recourse<'_>) -> Option<Booking> {
        let Best { plan, packings, .. } = self.best?;
        let scenarios = recourse.load(&plan, &packings);
        let plan = Plan::from_counts(self.instance, plan);
        Some(Booking::new(self.instance, self.options.risk, plan, scenarios))
    }
}
