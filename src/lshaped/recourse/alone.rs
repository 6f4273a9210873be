//! Loading one scenario on its own, for a caller that keeps nothing of it.

use super::subproblem::Subproblem;
use crate::problem::{Instance, Loading, Stage, Stop};

/// A scenario that has no packing yet gets up to this effort, however little was asked for.
const EFFORT_TO_PACK_AT_ALL: u32 = 3;

/// How hard to look for the cheapest loading.
#[derive(Clone, Copy)]
pub(crate) struct Diligence {
    /// More effort is made, up to this, while the cost is further than `close_enough` from its bound.
    pub most_effort: u32,
    pub close_enough: f64,
    /// A loading that costs only so much more than the cheapest will do.
    pub tolerance: f64,
}

impl Diligence {
    pub(crate) const EXACT: Self =
        Self { most_effort: u32::MAX, close_enough: 0.0, tolerance: 0.0 };
}

/// The first scenario of `instance` under `plan`, and a bound on its cost, if a packing is found.
/// Once `stop` is due, that is a greedy one.
/// The `paid` bins, each a stage, a type and a count, are packed as if they cost nothing.
pub(crate) fn load_alone(
    instance: &Instance,
    plan: &[u64],
    paid: &[(Stage, usize, u64)],
    Diligence { most_effort, close_enough, tolerance }: Diligence,
    stop: &Stop,
) -> Option<(Loading, f64)> {
    let scenario = &instance.scenarios()[0];
    let mut subproblem = Subproblem::new(instance, scenario, false);
    let (market, mut of_shapes) = (&subproblem.market, vec![0; subproblem.market.shapes().len()]);
    for &(stage, bin_type, count) in paid {
        match stage {
            Stage::Booked => of_shapes[market.booked_shape(bin_type)] += count,
            Stage::Spot => of_shapes[market.spot_shape(bin_type)] += count,
        }
    }
    let stock = market.stock(plan).having_paid_for(&of_shapes);
    // The searches may find no packing of a full fleet, and would then buy more bins for everything.
    subproblem.fill_free_bins(&stock);
    let mut bound = 0.0f64;
    for effort in 0..=most_effort.max(EFFORT_TO_PACK_AT_ALL) {
        let best = subproblem.settle_within(tolerance, &stock, effort, stop);
        bound = bound.max(best.cost.lower);
        let is_good_enough = best.cost.lower + close_enough >= best.cost.upper;
        if is_good_enough || effort >= most_effort && best.packing.is_some() || stop.is_due() {
            break;
        }
    }
    let packing = subproblem.improvise_with(&stock, &Stop::default()).packing?;
    Some((subproblem.load(instance, scenario, plan, &packing), bound))
}
