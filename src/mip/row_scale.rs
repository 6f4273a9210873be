//! Amounts of a resource as coefficients that HiGHS's absolute tolerances can tell apart, and that
//! are the same in whatever unit the instance is written.

use crate::problem::{Instance, Load, Scenario, gcd};

/// The largest capacity in a row. A binary may be off by 1e-6, which is then far less than 1.
const MOST_STEPS: u64 = 1 << 17;

/// What becomes of a row that needs more steps than that.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Precision {
    /// It is divided by a power of two, which changes nothing.
    Exact,
    /// It is also rounded down to whole numbers. Every true packing stays, so bounds hold, but a
    /// solution can overfill a bin.
    Relaxed,
}

#[derive(Clone, Copy)]
pub(super) struct RowScale {
    resource: usize,
    /// Every item is a whole number of these. If all are 0, so is every capacity.
    step: u64,
    smallest_item: u64,
    largest_cargo: u64,
    precision: Precision,
}

impl RowScale {
    pub(super) fn new(instance: &Instance, resource: usize, precision: Precision) -> Self {
        let loads = || instance.scenarios().iter().flat_map(Scenario::loads);
        let items = || loads().map(|load| load[resource]);
        let cargoes = instance.scenarios().iter().map(|scenario| scenario.total()[resource]);
        Self {
            resource,
            step: items().filter(|&item| item > 0).reduce(gcd).unwrap_or(u64::MAX),
            smallest_item: items().min().unwrap_or(u64::MAX),
            largest_cargo: cargoes.max().unwrap_or(0),
            precision,
        }
    }

    /// The right side of the row for a bin of this `shape`.
    pub(super) fn capacity(self, shape: Load) -> f64 {
        self.shrink(self.steps_in(shape), shape)
    }

    /// An item's coefficient in that row.
    pub(super) fn size(self, item: Load, shape: Load) -> f64 {
        let plainly_too_large = 2 * self.steps_in(shape).max(MOST_STEPS);
        self.shrink((item[self.resource] / self.step).min(plainly_too_large), shape)
    }

    /// Whether some item counts for less than 1 in that row.
    pub(super) fn overlooks_an_item(self, shape: Load) -> bool {
        self.shrink(self.smallest_item / self.step, shape) < 1.0
    }

    fn steps_in(self, shape: Load) -> u64 {
        let steps = shape[self.resource] / self.step;
        if steps > MOST_STEPS { steps.min(self.largest_cargo / self.step) } else { steps }
    }

    fn shrink(self, steps: u64, shape: Load) -> f64 {
        let divisor = self.steps_in(shape).div_ceil(MOST_STEPS).next_power_of_two();
        let shrunk = steps as f64 / divisor as f64;
        if self.precision == Precision::Relaxed { shrunk.floor() } else { shrunk }
    }
}
