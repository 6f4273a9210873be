//! Watching a solve, and the record that it leaves.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::relative_gap;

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

impl Statistics {
    pub(super) fn add(&mut self, more: Self) {
        self.iterations += more.iterations;
        self.cuts.add(more.cuts);
        self.master_seconds += more.master_seconds;
        self.subproblem_seconds += more.subproblem_seconds;
    }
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

impl fmt::Display for CutCounts {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { integer, monotone, linear, cover, feasibility } = self;
        write!(out, "{integer} integer, {monotone} monotone, {linear} linear, ")?;
        write!(out, "{cover} cover, {feasibility} feasibility")
    }
}
