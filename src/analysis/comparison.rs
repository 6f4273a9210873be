//! The chosen plan beside the rules of thumb, and beside the plans next to it.

use serde::Serialize;

use super::policy::{policy_plans, price_policies};
use super::{Context, PlanCost, PolicyCost};
use crate::error::Result;
use crate::problem::{Booking, Instance, Load, Plan};
use crate::solver::Solver;

/// Steps of the capacity curve, from nothing booked to the chosen plan.
const CURVE_STEPS: u64 = 8;
/// A replay shares no work with another, so its curve has only one point in so many.
const STEPS_BETWEEN_REPLAYS: usize = 3;

/// The chosen plan with one bin more or fewer.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Neighbour {
    /// The name of the type that changes.
    #[serde(rename = "type")]
    pub bin_type: String,
    /// 1 or −1.
    pub change: i64,
    /// The changed plan and its cost.
    #[serde(flatten)]
    pub cost: PlanCost,
    /// Its expected cost less that of the chosen plan.
    pub extra_cost: Option<f64>,
}

/// The chosen plan among its alternatives, by expected cost.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The simple policies that have a plan.
    pub policies: Vec<PolicyCost>,
    /// The neighbours whose bins are on offer.
    pub neighbours: Vec<Neighbour>,
    /// The chosen mix of types, scaled from nothing up to the heaviest scenario.
    pub curve: Vec<PlanCost>,
    /// The position of the dearest scenario; of several, the heaviest.
    pub worst_scenario: usize,
}

pub(super) fn run(
    solver: &mut Solver<'_>,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Comparison> {
    let instance = solver.instance();
    let plans = policy_plans(instance, context)?;
    let mix = (std::iter::once(&booking.plan).chain(plans.iter().map(|(_, plan)| plan)))
        .find(|plan| plan.counts().iter().any(|&count| count > 0));
    let mut curve = scaled_plans(instance, mix.unwrap_or(&booking.plan));
    if instance.can_wait() {
        curve = curve.into_iter().step_by(STEPS_BETWEEN_REPLAYS).collect();
    }
    let policies = price_policies(solver, plans, context);
    let mut comparison = Comparison {
        policies,
        neighbours: neighbours(solver, booking, context),
        curve: curve.into_iter().map(|plan| PlanCost::of(solver, plan, context)).collect(),
        worst_scenario: 0,
    };
    comparison.measure_against(instance, booking);
    Ok(comparison)
}

impl Comparison {
    /// Sets the savings and the worst scenario.
    pub(super) fn measure_against(&mut self, instance: &Instance, booking: &Booking) {
        for policy in &mut self.policies {
            policy.saving = policy.cost.expected_cost.map(|cost| cost - booking.expected_cost());
        }
        let burden = |s: usize| (booking.scenarios[s].cost, instance.scenarios()[s].total_volume());
        let worst =
            (0..booking.scenarios.len()).reduce(|a, b| if burden(b) > burden(a) { b } else { a });
        self.worst_scenario = worst.unwrap_or(0);
    }

    #[cfg(feature = "cli")]
    pub(super) fn priced_plans(&self) -> impl Iterator<Item = &PlanCost> {
        let policies = self.policies.iter().map(|policy| &policy.cost);
        policies.chain(self.neighbours.iter().map(|neighbour| &neighbour.cost)).chain(&self.curve)
    }
}

pub(super) fn neighbours(
    solver: &mut Solver<'_>,
    booking: &Booking,
    context: &Context<'_>,
) -> Vec<Neighbour> {
    let instance = solver.instance();
    let mut neighbours = Vec::new();
    for (index, bin) in instance.bin_types().iter().enumerate() {
        for change in [-1, 1] {
            let mut counts = booking.plan.counts().to_vec();
            match counts[index].checked_add_signed(change) {
                Some(count) if count <= bin.contract().supply() => counts[index] = count,
                _ => continue,
            }
            let cost = PlanCost::of(solver, Plan::from_counts(instance, counts), context);
            let extra_cost = cost.expected_cost.map(|cost| cost - booking.expected_cost());
            neighbours.push(Neighbour {
                bin_type: bin.name().to_owned(),
                change,
                cost,
                extra_cost,
            });
        }
    }
    neighbours
}

/// Multiples of `mix` in eighths, up to three times it or just past the heaviest scenario.
fn scaled_plans(instance: &Instance, mix: &Plan) -> Vec<Plan> {
    let totals = instance.scenarios().iter().map(|scenario| scenario.total());
    let peak = Load::most_of(totals);
    let mut plans = Vec::new();
    for step in 0..=3 * CURVE_STEPS {
        let scaled =
            |count: &u64| (*count as f64 * step as f64 / CURVE_STEPS as f64).round() as u64;
        let counts = within_supply(instance, mix.counts().iter().map(scaled).collect());
        let shapes = instance.bin_types().iter().map(|bin| bin.shape().free);
        let room = Load::room_in(shapes.zip(counts.iter().copied()));
        plans.push(Plan::from_counts(instance, counts));
        if step > CURVE_STEPS && peak.fits(room) && room.volume() > peak.volume() {
            break;
        }
    }
    plans.dedup();
    plans
}

/// `counts`, with the volume of the bins that are not on offer moved to the largest that are.
fn within_supply(instance: &Instance, mut counts: Vec<u64>) -> Vec<u64> {
    let (types, wanted) = (instance.bin_types(), instance.capacity_of(&counts));
    counts
        .iter_mut()
        .zip(types)
        .for_each(|(count, bin)| *count = bin.contract().supply().min(*count));
    let mut largest_first: Vec<usize> = (0..types.len()).collect();
    largest_first.sort_by_key(|&index| std::cmp::Reverse(types[index].units()));
    for index in largest_first {
        let more =
            ((wanted - instance.capacity_of(&counts)) / types[index].volume()).round() as u64;
        counts[index] = counts[index].saturating_add(more).min(types[index].contract().supply());
    }
    counts
}
