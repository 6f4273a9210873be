//! What it saves that cargo may wait, and how much of it does.

use serde::Serialize;

use super::Context;
use crate::error::Result;
use crate::problem::{Booking, Instance, Plan, Solution, VOLUME};
use crate::solver::Solver;

/// The best that is found if the windows are different. A plan that was given stays as it is.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct OtherWindows {
    /// Its plan.
    pub plan: Plan,
    /// Its expected cost.
    pub expected_cost: f64,
    /// Whether the search was cut short, so that the cost may be lower.
    pub is_cut_short: bool,
}

/// A replay beside those with less waiting and with more.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Waiting {
    /// The share of the volume that misses 0 departures, 1 departure and so on, in percent.
    pub volume_percent_by_wait: Vec<f64>,
    /// If nothing may wait. It is absent if no plan is found.
    pub without_waiting: Option<OtherWindows>,
    /// If every item may miss one departure more.
    pub with_one_more: Option<OtherWindows>,
}

pub(super) fn run(
    instance: &Instance,
    solution: &Solution,
    booking: &Booking,
    context: &Context<'_>,
) -> Result<Waiting> {
    let given = Some(&booking.plan).filter(|_| solution.plan_given);
    let with_windows = |change| -> Result<Option<OtherWindows>> {
        let other = instance.with_windows(change)?;
        let found = context.solve_or_price(&mut Solver::new(&other), given)?;
        Ok(found.booking.map(|booking| OtherWindows {
            expected_cost: booking.expected_cost(),
            plan: booking.plan,
            is_cut_short: found.status.is_stopped(),
        }))
    };
    Ok(Waiting {
        volume_percent_by_wait: volume_percent_by_wait(instance, booking),
        without_waiting: with_windows(None)?,
        with_one_more: with_windows(Some(|wait| wait.saturating_add(1)))?,
    })
}

pub(crate) fn volume_percent_by_wait(instance: &Instance, booking: &Booking) -> Vec<f64> {
    let mut volumes = vec![0.0];
    for (today, loading) in booking.scenarios.iter().enumerate() {
        for origin in loading.each_copy().map(|item| loading.origin(today, item)) {
            let wait = today - origin.scenario;
            volumes.resize(volumes.len().max(wait + 1), 0.0);
            volumes[wait] += instance.scenarios()[origin.scenario].amount(VOLUME, origin.item);
        }
    }
    let total = volumes.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    volumes.iter().map(|volume| 100.0 * volume / total).collect()
}
