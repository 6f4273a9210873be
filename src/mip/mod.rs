//! The baseline: the paper's deterministic equivalent, handed whole to HiGHS.

mod layout;
mod model;

pub(crate) use layout::{Layout, Slot};
pub(crate) use model::build;

use crate::error::{Error, Result};
use crate::lp::{MipEnd, MipEvent, solve_mip};
use crate::problem::{Booking, Instance, Options, Plan, Recorder, Solution, Statistics, Stop};

/// Costs are scaled so that the dearest bin costs about this: HiGHS's tolerances are absolute.
const DEAREST_BIN: f64 = 1024.0;

pub(crate) fn solve(
    instance: &Instance,
    given: Option<&Plan>,
    options: &Options,
    stop: &Stop,
) -> Result<Solution> {
    let mut recorder = Recorder::start(options);
    let layout = Layout::new(instance, given)?;
    let mut model = build(instance, &layout, options.risk, options.ordering);
    let scale = cost_scale(&layout);
    model.columns.iter_mut().for_each(|column| column.cost *= scale);

    let (mut best, mut bound): (Option<Booking>, f64) = (None, 0.0);
    let end = solve_mip(model, options.gap, stop, |event| {
        match event {
            MipEvent::Bound(scaled) => bound = bound.max(scaled / scale + layout.idle_cost),
            MipEvent::Incumbent(values) => {
                let found = layout.booking(instance, options.risk, &values);
                let candidates = best.take().into_iter().chain(found);
                best = candidates.min_by(|a, b| a.objective.total_cmp(&b.objective));
            }
        }
        recorder.record(bound, best.as_ref().map(|best| best.objective), Statistics::default());
    })?;
    match (end, &best) {
        (MipEnd::Infeasible, None) => bound = f64::INFINITY,
        (MipEnd::Solved, None) => {
            return Err(Error::failure(
                "HiGHS's packings overfill a bin within its tolerances; use the l-shaped method",
            ));
        }
        _ => {}
    }
    Ok(Solution::conclude(best, bound, options, stop, recorder))
}

/// A power of two, so that scaling rounds nothing.
fn cost_scale(layout: &Layout) -> f64 {
    let spot = layout.scenarios.iter().flat_map(|scenario| &scenario.spot);
    let dearest =
        layout.booked.iter().chain(spot).fold(0.0, |most: f64, slot| most.max(slot.price));
    if dearest.is_normal() { (DEAREST_BIN / dearest).log2().floor().min(900.0).exp2() } else { 1.0 }
}
