//! Where a method left the optimum, and how long it took.

use std::time::{Duration, Instant};

use stochpack::{Instance, Options, Status, solve};

/// The rivals' bounds and costs have their solvers' tolerances.
const TOLERANCE: f64 = 1e-6;

pub struct Run {
    pub proven: bool,
    pub seconds: f64,
    pub bound: f64,
    /// Infinite without a solution.
    pub cost: f64,
}

impl Run {
    pub fn of(instance: &Instance, options: &Options) -> Self {
        let (start, solution) = (Instant::now(), solve(instance, options).unwrap());
        Self {
            proven: solution.status != Status::TimeLimit,
            seconds: start.elapsed().as_secs_f64(),
            bound: solution.bound,
            cost: solution.objective().unwrap_or(f64::INFINITY),
        }
    }

    pub fn without_answer(limit: Duration) -> Self {
        Self { proven: false, seconds: limit.as_secs_f64(), bound: 0.0, cost: f64::INFINITY }
    }

    /// A run that is not proven within its limit counts for that, however far it overshoots.
    pub fn within(self, limit: Duration) -> Self {
        let proven = self.proven && self.seconds <= limit.as_secs_f64();
        Self { proven, seconds: if proven { self.seconds } else { limit.as_secs_f64() }, ..self }
    }

    /// The time of a proof, or else the gap.
    pub fn result(&self) -> String {
        if self.proven {
            format!("{:.1} ms", 1e3 * self.seconds)
        } else if self.cost.is_finite() {
            format!("gap {:.1}%", 100.0 * (1.0 - self.bound.max(0.0) / self.cost))
        } else {
            "no plan".to_owned()
        }
    }

    pub fn assert_agrees_with(&self, other: &Self) {
        let (bound, cost) = (self.bound.max(other.bound), self.cost.min(other.cost));
        assert!(bound <= cost * (1.0 + TOLERANCE), "a bound of {bound} against a cost of {cost}");
    }
}
