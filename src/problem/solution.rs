//! The answer to a solve.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Instance, Method, Obstacle, Options, Plan, Recorder, Risk, Scenario};
use super::{Statistics, Stop, TracePoint};

/// "Optimal" means that the bound is this close to the objective, relatively.
pub(crate) const OPTIMALITY_TOLERANCE: f64 = 1e-7;

pub(crate) fn relative_gap(objective: f64, bound: f64) -> f64 {
    if objective > bound { (objective - bound) / objective } else { 0.0 }
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// The bound is within 1e-7 of the objective, relatively.
    Optimal,
    /// The gap that was asked for is reached.
    GapLimit,
    /// The time ran out.
    TimeLimit,
    /// The solve was cancelled.
    Interrupted,
    /// Some scenario is proven impossible to pack.
    Infeasible,
}

impl fmt::Display for Status {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Optimal => "optimal",
            Self::GapLimit => "gap_limit",
            Self::TimeLimit => "time_limit",
            Self::Interrupted => "interrupted",
            Self::Infeasible => "infeasible",
        })
    }
}

/// When a bin was acquired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stage {
    /// Ahead, as part of the plan.
    Booked,
    /// Once the items were known.
    Spot,
}

/// One bin and what is in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedBin {
    /// The position of its type in [`Instance::bin_types`].
    pub bin_type: usize,
    /// When it was acquired.
    pub stage: Stage,
    /// The positions of its items in the scenario.
    pub items: Vec<usize>,
}

/// How one scenario is packed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loading {
    /// What its spot bins cost.
    pub cost: f64,
    /// The bins that hold something.
    pub bins: Vec<LoadedBin>,
}

impl Loading {
    /// Whether it needs any spot bins.
    pub fn uses_spot(&self) -> bool {
        self.bins.iter().any(|bin| bin.stage == Stage::Spot)
    }

    /// The bins in the order in which reports number them.
    #[cfg(feature = "cli")]
    pub(crate) fn booked_first(&self) -> Vec<&LoadedBin> {
        let mut bins: Vec<&LoadedBin> = self.bins.iter().collect();
        bins.sort_by_key(|bin| bin.stage == Stage::Spot);
        bins
    }

    fn new(scenario: &Scenario, bins: Vec<LoadedBin>) -> Self {
        let mut bought = vec![0; scenario.market().len()];
        for bin in bins.iter().filter(|bin| bin.stage == Stage::Spot) {
            bought[bin.bin_type] += 1;
        }
        let costs = scenario.market().iter().zip(bought).map(|(spot, count)| spot.cost_of(count));
        Self { cost: costs.sum(), bins }
    }
}

/// A plan with a packing of every scenario, and what they cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Booking {
    /// The bins to book.
    pub plan: Plan,
    /// The first-stage cost plus the spot costs, as the [`Risk`] counts them.
    pub objective: f64,
    /// What the booked bins cost.
    pub first_stage_cost: f64,
    /// The expected spot cost.
    pub expected_recourse: f64,
    /// The CVaR of the spot cost, if a [`Risk`] other than the default was set.
    pub cvar: Option<f64>,
    /// The packings, in the order of [`Instance::scenarios`].
    pub scenarios: Vec<Loading>,
}

impl Booking {
    /// The first-stage cost plus the expected spot cost.
    pub fn expected_cost(&self) -> f64 {
        self.first_stage_cost + self.expected_recourse
    }

    pub(crate) fn new(
        instance: &Instance,
        risk: Risk,
        plan: Plan,
        bins: Vec<Vec<LoadedBin>>,
    ) -> Self {
        let scenarios: Vec<Loading> = (instance.scenarios().iter().zip(bins))
            .map(|(scenario, bins)| Loading::new(scenario, bins))
            .collect();
        let costs: Vec<f64> = scenarios.iter().map(|loading| loading.cost).collect();
        let probabilities = instance.probabilities();
        let first_stage_cost = instance.booking_cost(plan.counts());
        Self {
            plan,
            objective: first_stage_cost + risk.measure(&probabilities, &costs),
            first_stage_cost,
            expected_recourse: Risk::default().measure(&probabilities, &costs),
            cvar: (risk != Risk::default()).then(|| risk.tail().measure(&probabilities, &costs)),
            scenarios,
        }
    }
}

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
    /// Why the instance is infeasible, if it is.
    pub obstacle: Option<Obstacle>,
    /// The attitude to risk behind the objective.
    pub risk: Risk,
    /// Whether the plan was given, so that status and bound speak of that plan alone.
    pub plan_given: bool,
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

    /// Derives the status from the figures, so that no method can claim more than it has proven.
    pub(crate) fn conclude(
        booking: Option<Booking>,
        bound: f64,
        options: &Options,
        stop: &Stop,
        recorder: Recorder<'_>,
    ) -> Self {
        let objective = booking.as_ref().map(|booking| booking.objective);
        let bound = bound.max(0.0).min(objective.unwrap_or(f64::INFINITY));
        let status = match objective.map(|objective| relative_gap(objective, bound)) {
            None if bound == f64::INFINITY => Status::Infeasible,
            Some(gap) if gap <= OPTIMALITY_TOLERANCE => Status::Optimal,
            Some(gap) if gap <= options.gap || !stop.is_due() => Status::GapLimit,
            _ => stop.status(),
        };
        Self {
            method: options.method,
            status,
            booking,
            bound,
            obstacle: None,
            risk: options.risk,
            plan_given: false,
            seconds: recorder.seconds(),
            statistics: recorder.statistics,
            trace: recorder.trace,
        }
    }
}
