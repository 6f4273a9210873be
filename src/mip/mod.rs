//! The baseline: the paper's deterministic equivalent, handed whole to HiGHS.
//!
//! `layout` numbers the columns, `model` writes the rows with the help of `packing`, `row_scale` and
//! `sourcing`, and `booking` reads the answer, or `overfill` cuts it off. `padded` is the same problem
//! as one scenario's model, for SMPS, and `tender` joins the models of several parts. `numerics` allows
//! for HiGHS's tolerances.

mod booking;
mod layout;
mod model;
mod numerics;
mod overfill;
mod packing;
mod padded;
mod row_scale;
mod slot;
mod sourcing;
mod tender;

pub(crate) use layout::Layout;
pub(crate) use model::build;
pub(crate) use padded::Padded;
pub(crate) use row_scale::Precision;
pub(crate) use slot::Slot;
pub(crate) use tender::{build_tender, solve_tender};

use crate::error::Result;
use crate::lp::{MipEnd, MipEvent, Model, Row, solve_mip};
use crate::problem::{
    Booking, Instance, OPTIMALITY_TOLERANCE, Options, Plan, Recorder, Solution, Statistics, Status,
    Stop, relative_gap,
};
use numerics::{DEAREST_BIN, checked_bound, cost_scale};

/// For building the model and handing it over, which cannot be cut short.
const BYTES_TO_LOAD_A_COLUMN: u64 = 300;

pub(crate) fn solve(
    instance: &Instance,
    given: Option<&Plan>,
    options: &Options,
    stop: &Stop,
) -> Result<Solution> {
    let mut recorder = Recorder::start(options);
    let layout = Layout::new(instance, given)?;
    let columns = layout.scenarios.last().map_or(0, |last| last.end as u64);
    if !stop.claim(|| columns * BYTES_TO_LOAD_A_COLUMN) {
        return Ok(Solution::conclude(None, 0.0, options, stop, recorder));
    }
    let (mut best, mut bound): (Option<Booking>, f64) = (None, 0.0);
    let mut cuts = Vec::new();
    let (end, scale) = loop {
        let (model, scale) = scaled_model(instance, &layout, options, &cuts)?;
        let earlier_cuts = cuts.len();
        let end = solve_mip(model, options.gap, options.mip_worker.as_deref(), stop, |event| {
            match event {
                MipEvent::Bound(scaled) => bound = bound.max(scaled / scale + layout.idle_cost),
                MipEvent::Incumbent(values) => {
                    cuts.extend(overfill::cuts(instance, &layout, &values));
                    let found = booking::read(instance, &layout, options.risk, &values);
                    let candidates = best.take().into_iter().chain(found);
                    best = candidates.min_by(|a, b| a.objective.total_cmp(&b.objective));
                }
            }
            recorder.record(bound, best.as_ref().map(|best| best.objective), Statistics::default());
        })?;
        let gap = best.as_ref().map(|best| relative_gap(best.objective, bound));
        let is_closed = gap.is_some_and(|gap| gap <= options.gap.max(OPTIMALITY_TOLERANCE));
        if end != MipEnd::Solved || is_closed || cuts.len() == earlier_cuts {
            break (end, scale);
        }
    };
    let bound = checked_bound(end, best.as_ref().map(|best| best.objective), bound, scale)?;
    let mut solution = Solution::conclude(best, bound, options, stop, recorder);
    if end == MipEnd::Stopped && solution.status == Status::GapLimit {
        solution.status = stop.status();
    }
    Ok(solution)
}

/// The model for HiGHS, and the factor on its costs.
fn scaled_model(
    instance: &Instance,
    layout: &Layout,
    options: &Options,
    cuts: &[Row],
) -> Result<(Model, f64)> {
    let mut model = build(instance, layout, options.risk, options.ordering, Precision::Relaxed);
    model.rows.extend_from_slice(cuts);
    let prices = layout.booked.iter().map(|slot| slot.price).chain(layout.day_prices());
    let scale = cost_scale(prices.chain(model.columns.iter().map(|column| column.cost)))?;
    model.columns.iter_mut().for_each(|column| column.cost *= scale);
    refine_continuous_columns(&mut model);
    Ok((model, scale))
}

/// HiGHS lets a continuous column fall short by 1e-6, and takes the saving off its bound. So those
/// of the CVaR count in units that cost about 1, where a bin's price would leave a gap.
fn refine_continuous_columns(model: &mut Model) {
    let Model { columns, rows } = model;
    for row in rows.iter_mut().filter(|row| row.terms.iter().any(|&(j, _)| !columns[j].integer)) {
        let binaries = row.terms.iter_mut().filter(|(j, _)| columns[*j].integer);
        binaries.for_each(|(_, coefficient)| *coefficient *= DEAREST_BIN);
    }
    columns
        .iter_mut()
        .filter(|column| !column.integer)
        .for_each(|column| column.cost /= DEAREST_BIN);
}
