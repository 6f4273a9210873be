//! The settings that all analyses solve under, and how they share their time.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::AnalysisOptions;
use crate::error::Result;
use crate::problem::{Instance, Method, Options, Plan, Solution, Stop};
use crate::solver::Solver;

/// Where there are dozens of solves, each gets at most this share of the time left, so that one
/// hard proof cannot starve the rest.
const SHARE_OF_ONE_SOLVE: f64 = 0.2;
/// A plan that is stopped with a wider gap is a makeshift, and nothing is concluded from it.
const MAKESHIFT_GAP: f64 = 0.05;

#[derive(Clone)]
pub(super) struct Context<'a> {
    pub wanted: &'a AnalysisOptions,
    pub options: Options,
    /// For all analyses together.
    pub deadline: Stop,
    share: f64,
    /// Shared by its copies.
    is_cut_short: Arc<AtomicBool>,
}

impl<'a> Context<'a> {
    pub(super) fn new(wanted: &'a AnalysisOptions, solution: &Solution, options: &Options) -> Self {
        let gap = options.gap.max(wanted.tolerance);
        let has_many =
            wanted.comparison || wanted.backtest || wanted.frontier || wanted.sensitivity;
        Self {
            wanted,
            options: Options::new().method(Method::LShaped).gap(gap).risk(solution.risk),
            deadline: options.stop(),
            share: if has_many { SHARE_OF_ONE_SOLVE } else { 1.0 },
            is_cut_short: Arc::default(),
        }
    }

    /// For an analysis that may take all the time left.
    pub(super) fn undivided(&self) -> Self {
        Self { share: 1.0, ..self.clone() }
    }

    /// When a solve that starts now must stop.
    pub(super) fn stop(&self) -> Stop {
        self.deadline.after_share(self.share)
    }

    /// Whether a limit has stopped one of the solves, or kept one from starting.
    pub(super) fn is_cut_short(&self) -> bool {
        self.is_cut_short.load(Ordering::Relaxed)
    }

    pub(super) fn note_cut_short(&self, is_so: bool) {
        self.is_cut_short.fetch_or(is_so, Ordering::Relaxed);
    }

    /// Whether the time for all analyses is up. It is to be asked before work that is then left undone.
    pub(super) fn has_run_out(&self) -> bool {
        let is_due = self.deadline.is_due();
        self.note_cut_short(is_due);
        is_due
    }

    /// Whether there is the memory for an analysis that makes so many `scenarios` like the instance's.
    pub(super) fn has_room_for(&self, scenarios: usize, instance: &Instance) -> bool {
        self.stop().claim(|| instance.sample_bytes(scenarios))
    }

    pub(super) fn solve(&self, solver: &mut Solver<'_>) -> Result<Solution> {
        self.solve_or_price(solver, None)
    }

    pub(super) fn solve_or_price(
        &self,
        solver: &mut Solver<'_>,
        given: Option<&Plan>,
    ) -> Result<Solution> {
        let mut solution = solver.solve_until(given, &self.options, &self.stop())?;
        self.note_cut_short(solution.status.is_stopped());
        if solution.status.is_stopped() && solution.gap().is_some_and(|gap| gap > MAKESHIFT_GAP) {
            solution.booking = None;
        }
        Ok(solution)
    }
}
