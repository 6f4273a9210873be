//! Calls into HiGHS. The `highs` crate owns each model; `highs-sys` does what that crate cannot:
//! solving in place, changing bounds by index, and callbacks.

use std::ffi::{c_char, c_int, c_void};
use std::ptr::null_mut;
use std::time::Duration;

use highs_sys as sys;
use serde::{Deserialize, Serialize};

use super::{Model, Row};
use crate::error::{Error, Result};

fn load(model: Model) -> Result<highs::Model> {
    let mut problem = highs::RowProblem::default();
    let columns: Vec<highs::Col> = (model.columns.iter())
        .map(|c| problem.add_column_with_integrality(c.cost, c.lower..=c.upper, c.integer))
        .collect();
    for row in model.rows {
        problem.add_row(row.range(), row.terms.iter().map(|&(j, value)| (columns[j], value)));
    }
    let mut loaded = (problem.try_optimise(highs::Sense::Minimise))
        .map_err(|status| Error::failure(format!("HiGHS refused the model: {status:?}")))?;
    // The first solve on a thread fixes its scheduler's size, so every model must agree.
    set(&mut loaded, "threads", 1)?;
    Ok(loaded)
}

fn set(model: &mut highs::Model, option: &str, value: impl highs::HighsOptionValue) -> Result<()> {
    (model.try_set_option(option, value))
        .map_err(|_| Error::failure(format!("HiGHS refused the option {option}")))
}

/// Solves, and returns the model status.
fn run(model: &mut highs::Model) -> sys::HighsInt {
    // SAFETY: the pointer is valid while `model` lives.
    unsafe {
        sys::Highs_run(model.as_mut_ptr());
        sys::Highs_getModelStatus(model.as_ptr())
    }
}

/// The column values and row duals of the last solve.
fn solution(model: &highs::Model) -> LpSolution {
    let (mut values, mut duals) = (vec![0.0; model.num_cols()], vec![0.0; model.num_rows()]);
    // SAFETY: the buffers have the model's dimensions, and HiGHS skips null ones.
    unsafe {
        let (values, duals) = (values.as_mut_ptr(), duals.as_mut_ptr());
        sys::Highs_getSolution(model.as_ptr(), values, null_mut(), null_mut(), duals);
    }
    LpSolution { values, duals }
}

pub(crate) struct LpSolution {
    pub values: Vec<f64>,
    pub duals: Vec<f64>,
}

/// An LP that keeps its basis while rows are added and bounds change.
pub(crate) struct WarmLp(highs::Model);

impl WarmLp {
    pub(crate) fn new(model: Model) -> Result<Self> {
        let mut model = load(model)?;
        set(&mut model, "presolve", "off")?;
        Ok(Self(model))
    }

    /// For an LP that gains columns and changes costs, after which its basis is still feasible.
    pub(crate) fn for_column_generation(model: Model) -> Result<Self> {
        /// HiGHS then takes the primal simplex method wherever the basis is feasible.
        const CHOOSE: i32 = 0;
        let mut lp = Self::new(model)?;
        set(&mut lp.0, "simplex_strategy", CHOOSE).map(|()| lp)
    }

    /// One of 0 or more, with a coefficient for each of some rows. Returns whether HiGHS took it.
    pub(crate) fn add_column(&mut self, cost: f64, terms: &[(usize, f64)]) -> bool {
        let (rows, values): (Vec<sys::HighsInt>, Vec<f64>) =
            terms.iter().map(|&(row, value)| (row as sys::HighsInt, value)).unzip();
        let (before, highs, count) =
            (self.0.num_cols(), self.0.as_mut_ptr(), rows.len() as sys::HighsInt);
        // SAFETY: both arrays hold `count` entries, and HiGHS checks the indices.
        unsafe {
            sys::Highs_addCol(
                highs,
                cost,
                0.0,
                f64::INFINITY,
                count,
                rows.as_ptr(),
                values.as_ptr(),
            )
        };
        self.0.num_cols() > before
    }

    pub(crate) fn set_cost(&mut self, column: usize, cost: f64) {
        let (highs, column) = (self.0.as_mut_ptr(), column as sys::HighsInt);
        // SAFETY: HiGHS checks the index.
        unsafe { sys::Highs_changeColCost(highs, column, cost) };
    }

    /// Returns whether HiGHS took the row; it refuses coefficients of extreme size.
    pub(crate) fn add_row(&mut self, row: &Row) -> bool {
        let (columns, values): (Vec<sys::HighsInt>, Vec<f64>) =
            row.terms.iter().map(|&(column, value)| (column as sys::HighsInt, value)).unzip();
        let (before, (lower, upper)) = (self.0.num_rows(), row.range().into_inner());
        let (highs, count) = (self.0.as_mut_ptr(), columns.len() as sys::HighsInt);
        // SAFETY: both arrays hold `count` entries, and HiGHS checks the indices.
        unsafe { sys::Highs_addRow(highs, lower, upper, count, columns.as_ptr(), values.as_ptr()) };
        self.0.num_rows() > before
    }

    pub(crate) fn set_bounds(&mut self, column: usize, lower: f64, upper: f64) {
        let (highs, column) = (self.0.as_mut_ptr(), column as sys::HighsInt);
        // SAFETY: HiGHS checks the index.
        unsafe { sys::Highs_changeColBounds(highs, column, lower, upper) };
    }

    /// Changes what a row that has no upper limit must reach.
    pub(crate) fn set_least(&mut self, row: usize, least: f64) {
        let (highs, row) = (self.0.as_mut_ptr(), row as sys::HighsInt);
        // SAFETY: HiGHS checks the index.
        unsafe { sys::Highs_changeRowBounds(highs, row, least, f64::INFINITY) };
    }

    /// If the last solve found the LP infeasible: multipliers of the rows that are meant to show it.
    pub(crate) fn infeasibility_ray(&mut self) -> Option<Vec<f64>> {
        let (mut has_ray, mut ray) = (0, vec![0.0; self.0.num_rows()]);
        // SAFETY: the pointer is valid while the model lives, and `ray` has an entry for each row.
        unsafe {
            if sys::Highs_getModelStatus(self.0.as_ptr()) == sys::MODEL_STATUS_INFEASIBLE {
                sys::Highs_getDualRay(self.0.as_mut_ptr(), &raw mut has_ray, ray.as_mut_ptr());
            }
        }
        (has_ray != 0).then_some(ray)
    }

    /// An optimal solution, if HiGHS finds one in time.
    pub(crate) fn solve(&mut self, time_left: Option<Duration>) -> Option<LpSolution> {
        if let Some(time_left) = time_left {
            // SAFETY: the pointer is valid while the model lives.
            let earlier_solves = unsafe { sys::Highs_getRunTime(self.0.as_ptr()) };
            set(&mut self.0, "time_limit", earlier_solves + time_left.as_secs_f64()).ok()?;
        }
        (run(&mut self.0) == sys::MODEL_STATUS_OPTIMAL).then(|| solution(&self.0))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum MipEnd {
    Solved,
    Infeasible,
    Stopped,
    OutOfMemory,
}

/// Hears the dual bound and any new incumbent, and returns whether to stop.
pub(super) type Listener<'a> = &'a mut dyn FnMut(f64, Option<&[f64]>) -> bool;

/// Runs branch and cut on this thread until it ends or `listener` stops it.
pub(super) fn run_mip(
    model: Model,
    gap: f64,
    time_left: Option<Duration>,
    mut listener: Listener<'_>,
) -> Result<MipEnd> {
    let mut model = load(model)?;
    // Presolve and sub-MIPs never call the listener, so HiGHS's own limit is a backstop. It comes
    // later than ours, as HiGHS reads the wall clock, which can jump.
    set(
        &mut model,
        "time_limit",
        time_left.map_or(f64::INFINITY, |left| 1.1 * left.as_secs_f64() + 1.0),
    )?;
    set(&mut model, "mip_rel_gap", gap)?;
    set(&mut model, "mip_abs_gap", 0.0)?;
    // SAFETY: `listener` outlives `model`, which calls it on this thread alone.
    unsafe {
        sys::Highs_setCallback(model.as_mut_ptr(), Some(relay), (&raw mut listener).cast());
        sys::Highs_startCallback(model.as_mut_ptr(), sys::kHighsCallbackMipImprovingSolution);
        sys::Highs_startCallback(model.as_mut_ptr(), sys::kHighsCallbackMipInterrupt);
    }
    match run(&mut model) {
        sys::MODEL_STATUS_OPTIMAL => {
            let mut bound = f64::NEG_INFINITY;
            let name = c"mip_dual_bound".as_ptr();
            // SAFETY: the name ends in a null byte, and `bound` is a valid place to write.
            unsafe { sys::Highs_getDoubleInfoValue(model.as_ptr(), name, &raw mut bound) };
            listener(bound, Some(&solution(&model).values));
            Ok(MipEnd::Solved)
        }
        sys::MODEL_STATUS_INFEASIBLE => Ok(MipEnd::Infeasible),
        sys::MODEL_STATUS_REACHED_TIME_LIMIT
        | sys::MODEL_STATUS_REACHED_INTERRUPT
        | sys::MODEL_STATUS_HIGHS_INTERRUPT => Ok(MipEnd::Stopped),
        sys::MODEL_STATUS_REACHED_MEMORY_LIMIT => Ok(MipEnd::OutOfMemory),
        status => Err(Error::failure(format!("HiGHS ended with model status {status}"))),
    }
}

unsafe extern "C" fn relay(
    kind: c_int,
    _message: *const c_char,
    news: *const sys::HighsCallbackDataOut,
    reply: *mut sys::HighsCallbackDataIn,
    listener: *mut c_void,
) {
    // SAFETY: `listener` is the one that `run_mip` passed, and HiGHS keeps `news`, its solution
    // and `reply` alive during the call.
    unsafe {
        let (news, listener) = (&*news, &mut *listener.cast::<Listener<'_>>());
        if kind == sys::kHighsCallbackMipInterrupt {
            (*reply).user_interrupt = c_int::from(listener(news.mip_dual_bound, None));
        } else if !news.mip_solution.is_null() {
            let size = news.mip_solution_size as usize;
            listener(
                news.mip_dual_bound,
                Some(std::slice::from_raw_parts(news.mip_solution, size)),
            );
        }
    }
}
