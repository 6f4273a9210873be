//! The answer to a solve.

use super::{Booking, Conflict, Method, Obstacle, Options, Plan, Recorder, Risk};
use super::{OPTIMALITY_TOLERANCE, Statistics, Status, Stop, TracePoint, relative_gap};

/// The best plan found, and how good it is proven to be.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The method that ran.
    pub method: Method,
    /// How it ended.
    pub status: Status,
    /// The best plan, unless the instance is infeasible or the solve stopped before it had one.
    pub booking: Option<Booking>,
    /// A proven lower bound on the objective; infinite if the instance is infeasible.
    pub bound: f64,
    /// Why the instance is infeasible, if the cause is a scenario.
    pub obstacle: Option<Obstacle>,
    /// Why it is infeasible, if the cause is its rules.
    pub conflict: Option<Conflict>,
    /// The attitude to risk behind the objective.
    pub risk: Risk,
    /// Whether the plan was given, so that status and bound speak of that plan alone.
    pub plan_given: bool,
    /// The plan that was given, if there is no booking to name it.
    pub unpriced_plan: Option<Plan>,
    /// Whether no other plan can be cheaper, even if this plan's own cost still has a gap. It is
    /// false for a plan that was given.
    pub plan_proven: bool,
    /// How long it took.
    pub seconds: f64,
    /// The work done.
    pub statistics: Statistics,
    /// The bound and the incumbent over time.
    pub trace: Vec<TracePoint>,
}

impl Solution {
    /// What the best plan costs.
    pub fn objective(&self) -> Option<f64> {
        self.booking.as_ref().map(|booking| booking.objective)
    }

    /// (objective − bound) / objective.
    pub fn gap(&self) -> Option<f64> {
        self.objective().map(|objective| relative_gap(objective, self.bound))
    }

    /// Takes a cheaper booking in place of its own. The bound still holds.
    pub(crate) fn improve(&mut self, booking: Booking) {
        self.bound = self.bound.min(booking.objective);
        if relative_gap(booking.objective, self.bound) <= OPTIMALITY_TOLERANCE {
            (self.status, self.plan_proven) = (Status::Optimal, !self.plan_given);
        }
        self.booking = Some(booking);
    }

    /// The best of this and of a `later` solve of the same question, under these `options`.
    #[cfg(feature = "cli")]
    pub(crate) fn continued_by(mut self, mut later: Self, options: &Options) -> Self {
        let cost = |solution: &Self| solution.objective().unwrap_or(f64::INFINITY);
        let (bound, earlier_cost) = (self.bound, self.objective());
        let continued = later.trace.iter().map(|point| TracePoint {
            seconds: self.seconds + point.seconds,
            bound: point.bound.max(bound),
            incumbent: point.incumbent.into_iter().chain(earlier_cost).reduce(f64::min),
        });
        self.trace.extend(continued);
        self.statistics.add(later.statistics);
        let plan = |solution: &Self| solution.booking.as_ref().map(|it| it.plan.clone());
        let is_same_plan = plan(&self) == plan(&later);
        let is_proven = is_same_plan && (self.plan_proven || later.plan_proven);
        if cost(&self) < cost(&later) {
            (later.booking, later.plan_proven) = (self.booking, self.plan_proven);
            later.unpriced_plan = None;
        }
        later.bound = later.bound.max(bound).min(cost(&later));
        later.status = match later.gap() {
            Some(gap) if gap <= OPTIMALITY_TOLERANCE => Status::Optimal,
            Some(gap) if gap <= options.gap => Status::GapLimit,
            _ => later.status,
        };
        later.plan_proven |= is_proven || later.status == Status::Optimal && !later.plan_given;
        let seconds = self.seconds + later.seconds;
        Self { seconds, statistics: self.statistics, trace: self.trace, ..later }
    }

    /// Takes into account that some plan which was not looked at may cost only `least`. Returns whether
    /// that could beat its own.
    pub(crate) fn admit(&mut self, least: f64) -> bool {
        self.bound = self.bound.min(least);
        self.trace.iter_mut().for_each(|point| point.bound = point.bound.min(least));
        let is_rival =
            self.objective().is_none_or(|own| relative_gap(own, least) > OPTIMALITY_TOLERANCE);
        self.plan_proven &= !is_rival;
        if is_rival && self.status == Status::Optimal {
            self.status = Status::GapLimit;
        }
        is_rival
    }

    pub(crate) fn conclude(
        booking: Option<Booking>,
        bound: f64,
        options: &Options,
        stop: &Stop,
        recorder: Recorder<'_>,
    ) -> Self {
        let objective = booking.as_ref().map(|booking| booking.objective);
        let (status, bound) = conclude(objective, bound, options, stop);
        Self {
            method: options.method,
            status,
            booking,
            bound,
            obstacle: None,
            conflict: None,
            risk: options.risk,
            plan_given: false,
            unpriced_plan: None,
            plan_proven: status == Status::Optimal,
            seconds: recorder.seconds(),
            statistics: recorder.statistics,
            trace: recorder.trace,
        }
    }
}

/// Derives the status from the figures, so that no method can claim more than it has proven. Returns
/// it with the bound, which is brought into range.
pub(crate) fn conclude(
    objective: Option<f64>,
    bound: f64,
    options: &Options,
    stop: &Stop,
) -> (Status, f64) {
    let bound = bound.max(0.0).min(objective.unwrap_or(f64::INFINITY));
    let status = match objective.map(|objective| relative_gap(objective, bound)) {
        None if bound == f64::INFINITY => Status::Infeasible,
        Some(gap) if gap <= OPTIMALITY_TOLERANCE => Status::Optimal,
        Some(gap) if gap <= options.gap || !stop.is_due() => Status::GapLimit,
        _ => stop.status(),
    };
    (status, bound)
}
