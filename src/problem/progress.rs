//! Watching a solve, and the record that it leaves.

use std::fmt;
use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::{Options, relative_gap};

/// Numbers of cuts, by family.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CutCounts {
    /// Laporte–Louveaux cuts.
    pub integer: u64,
    /// Monotone cuts.
    pub monotone: u64,
    /// Benders cuts.
    pub linear: u64,
    /// Cover cuts.
    pub cover: u64,
    /// Feasibility cuts.
    pub feasibility: u64,
}

impl CutCounts {
    /// The cuts of all families.
    pub fn total(&self) -> u64 {
        self.integer + self.monotone + self.linear + self.cover + self.feasibility
    }

    fn add(&mut self, more: Self) {
        self.integer += more.integer;
        self.monotone += more.monotone;
        self.linear += more.linear;
        self.cover += more.cover;
        self.feasibility += more.feasibility;
    }
}

/// The work done, in one iteration or in a whole solve.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Statistics {
    /// Exchanges between master and subproblems; for the MIP, changes of bound or incumbent.
    pub iterations: u64,
    /// The cuts added.
    pub cuts: CutCounts,
    /// Time in the master.
    pub master_seconds: f64,
    /// Time in the subproblems.
    pub subproblem_seconds: f64,
}

/// The bound and the incumbent at one moment.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TracePoint {
    /// Time since the solve began.
    pub seconds: f64,
    /// The proven lower bound.
    pub bound: f64,
    /// The cost of the best plan so far.
    pub incumbent: Option<f64>,
}

/// What an observer is told after each iteration.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The number of the iteration, from 1.
    pub iteration: u64,
    /// Where the solve stands.
    pub point: TracePoint,
    /// The work of this iteration alone.
    pub work: Statistics,
}

impl Progress {
    /// (incumbent − bound) / incumbent, once there is an incumbent.
    pub fn gap(&self) -> Option<f64> {
        self.point.incumbent.map(|incumbent| relative_gap(incumbent, self.point.bound))
    }
}

/// Sums the iterations up, and passes each on to the observer.
pub(crate) struct Recorder<'a> {
    options: &'a Options,
    start: Instant,
    pub statistics: Statistics,
    pub trace: Vec<TracePoint>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn start(options: &'a Options) -> Self {
        Self { options, start: Instant::now(), statistics: Statistics::default(), trace: vec![] }
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub(crate) fn record(&mut self, bound: f64, incumbent: Option<f64>, work: Statistics) {
        self.statistics.iterations += 1;
        self.statistics.cuts.add(work.cuts);
        self.statistics.master_seconds += work.master_seconds;
        self.statistics.subproblem_seconds += work.subproblem_seconds;
        let bound = bound.min(incumbent.unwrap_or(f64::INFINITY));
        let point = TracePoint { seconds: self.seconds(), bound, incumbent };
        if bound.is_finite() && self.trace.last().is_none_or(|last| is_news(last, &point)) {
            self.trace.push(point);
        }
        if let Some(observer) = &self.options.observer {
            let work = Statistics { iterations: 1, ..work };
            observer(&Progress { iteration: self.statistics.iterations, point, work });
        }
    }
}

/// Keeps the trace short: a bound alone counts once it has closed 1% of the gap.
fn is_news(last: &TracePoint, next: &TracePoint) -> bool {
    let gap = next.incumbent.unwrap_or(next.bound * 1.1) - last.bound;
    next.incumbent != last.incumbent || next.bound - last.bound > 0.01 * gap
}

impl fmt::Display for CutCounts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { integer, monotone, linear, cover, feasibility } = self;
        write!(out, "{integer} integer, {monotone} monotone, {linear} linear, ")?;
        write!(out, "{cover} cover, {feasibility} feasibility")
    }
}
