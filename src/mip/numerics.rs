//! Costs at a scale that suits HiGHS, and how far its answer is believed.

use crate::error::{Error, Result};
use crate::limits;
use crate::lp::MipEnd;

/// HiGHS's tolerances are absolute, so costs are scaled until the dearest bin costs about this, and
/// no cost is below 1.
pub(super) const DEAREST_BIN: f64 = 1024.0;
/// HiGHS's own, on a scaled cost.
const TOLERANCE: f64 = 1e-6;

/// A power of two, so that scaling rounds nothing.
pub(super) fn cost_scale(costs: impl Iterator<Item = f64>) -> Result<f64> {
    let costs = costs.filter(|&cost| cost > 0.0);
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

/// HiGHS's `bound`, unless that or its `end` contradicts the `objective` of the best true plan that it has found.
pub(super) fn checked_bound(
    end: MipEnd,
    objective: Option<f64>,
    bound: f64,
    scale: f64,
) -> Result<f64> {
    let is_above = |objective: f64| bound > objective * (1.0 + TOLERANCE) + TOLERANCE / scale;
    let fault = match (end, objective) {
        (MipEnd::Infeasible, None) => return Ok(f64::INFINITY),
        (MipEnd::Solved, None) => "HiGHS's solution is no packing, or breaks a rule",
        (_, Some(objective)) if is_above(objective) || end == MipEnd::Infeasible => {
            "HiGHS's bound contradicts its own plan"
        }
        _ => return Ok(bound),
    };
    Err(Error::failure(format!("{fault}; use the l-shaped method")))
}
