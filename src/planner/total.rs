//! The sums over all lanes.

use serde::Serialize;
use serde_json::{Map, Value};

use crate::experiment::Outcome;
use crate::problem::{Booking, Method, Status, relative_gap};

/// The lanes together. A sum is absent unless every lane has the figure.
#[derive(Serialize)]
pub(crate) struct Total {
    method: Method,
    /// The weakest.
    pub status: Status,
    pub objective: Option<f64>,
    bound: Option<f64>,
    pub gap: Option<f64>,
    seconds: f64,
    plan: Option<Map<String, Value>>,
    pub plan_proven: bool,
    pub first_stage_cost: Option<f64>,
    expected_recourse: Option<f64>,
    pub expected_cost: Option<f64>,
}

impl Total {
    pub(crate) fn of(outcomes: &[Outcome]) -> Self {
        let solutions = || outcomes.iter().map(|outcome| &outcome.solution);
        let bookings: Option<Vec<&Booking>> =
            solutions().map(|solution| solution.booking.as_ref()).collect();
        let sum = |figure: fn(&Booking) -> f64| {
            bookings.as_ref().map(|all| all.iter().copied().map(figure).sum::<f64>())
        };
        let weakest_first = [
            Status::Infeasible,
            Status::Interrupted,
            Status::MemoryLimit,
            Status::TimeLimit,
            Status::GapLimit,
        ];
        let status = weakest_first
            .into_iter()
            .find(|&status| solutions().any(|solution| solution.status == status));
        let (objective, bound) = (
            sum(|booking| booking.objective),
            solutions().map(|solution| solution.bound).sum::<f64>(),
        );
        Self {
            method: solutions().next().map(|solution| solution.method).unwrap_or_default(),
            status: status.unwrap_or(Status::Optimal),
            objective,
            bound: Some(bound).filter(|bound| bound.is_finite()),
            gap: objective.map(|objective| relative_gap(objective, bound)),
            seconds: solutions().map(|solution| solution.seconds).sum(),
            plan: bookings.as_deref().map(summed_plan),
            plan_proven: solutions().all(|solution| solution.plan_proven),
            first_stage_cost: sum(|booking| booking.first_stage_cost),
            expected_recourse: sum(|booking| booking.expected_recourse),
            expected_cost: sum(Booking::expected_cost),
        }
    }

    /// Each type's name and count.
    pub(crate) fn booked(&self) -> impl Iterator<Item = (&str, u64)> {
        self.plan
            .iter()
            .flatten()
            .filter_map(|(name, count)| Some((name.as_str(), count.as_u64()?)))
    }
}

fn summed_plan(bookings: &[&Booking]) -> Map<String, Value> {
    let mut counts = Map::new();
    for (name, count) in bookings.iter().flat_map(|booking| booking.plan.iter()) {
        let so_far = counts.get(name).and_then(Value::as_u64).unwrap_or(0);
        counts.insert(name.to_owned(), (so_far + count).into());
    }
    counts
}
