//! The baseline: the paper's deterministic equivalent, handed whole to HiGHS.
//!
//! `layout` numbers the columns, `model` writes the rows with the help of `packing`, `row_scale` and
//! `sourcing`, and `booking` reads the answer, or `overfill` cuts it off. `padded` is the same problem
//! as one scenario's model, for SMPS, and `tender` joins the models of several parts.

mod booking;
mod layout;
mod model;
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
pub(crate) use tender::build_tender;

use crate::error::{Error, Result};
use crate::limits;
use crate::lp::{MipEnd, MipEvent, Model, Row, solve_mip};
use crate::problem::{
    Booking, Instance, OPTIMALITY_TOLERANCE, Options, Plan, Recorder, Solution, Statistics, Status,
    Stop, relative_gap,
};

/// HiGHS's tolerances are absolute, so costs are scaled until the dearest bin costs about this, and
/// no cost is below 1.
const DEAREST_BIN: f64 = 1024.0;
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
    match (end, &best) {
        (MipEnd::Infeasible, None) => bound = f64::INFINITY,
        (MipEnd::Solved, None) => {
            return Err(Error::failure(
                "HiGHS's solution is no packing, or breaks a rule; use the l-shaped method",
            ));
        }
        (_, Some(best))
            if bound > best.objective * (1.0 + 1e-6) + 1e-6 / scale
                || end == MipEnd::Infeasible =>
        {
            return Err(Error::failure(
                "HiGHS's bound contradicts its own plan; use the l-shaped method",
            ));
        }
        _ => {}
    }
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
    let scale = cost_scale(layout, &model)?;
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

/// A power of two, so that scaling rounds nothing.
fn cost_scale(layout: &Layout, model: &Model) -> Result<f64> {
    let prices = layout.booked.iter().map(|slot| slot.price).chain(layout.day_prices());
    let costs =
        prices.chain(model.columns.iter().map(|column| column.cost)).filter(|&cost| cost > 0.0);
    let Some((least, most)) =
        costs.map(|cost| (cost, cost)).reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))
    else {
        return Ok(1.0);
    };
    if most > limits::MIP_COST_RATIO * least {
        return Err(Error::input(format!(
            "the MIP's costs run from {least:e} to {most:e}, past the limit of a factor {:e} within which \
             HiGHS's bound can be trusted; use the l-shaped method",
            limits::MIP_COST_RATIO
        )));
    }
    Ok((DEAREST_BIN / most).log2().floor().max(-least.log2().floor()).min(1000.0).exp2())
}
