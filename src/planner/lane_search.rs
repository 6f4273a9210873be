//! The work on one lane, which may be spread over several turns.

use std::time::Duration;

use super::history::{History, Lane};
use super::request::Request;
use crate::analysis::LEAST_HISTORY;
use crate::error::Result;
use crate::experiment::{AnalysisSettings, Booked, Outcome, SolverSettings};
use crate::problem::{Options, Plan, Solution, Status, Until};
use crate::solver::Solver;

pub(super) struct LaneSearch<'a> {
    /// Among the lanes that were read.
    pub place: usize,
    pub lane: &'a Lane,
    request: &'a Request,
    settings: SolverSettings,
    analysis: AnalysisSettings,
    given: Option<Plan>,
    solver: Solver<'a>,
    /// The best of its turns so far.
    solution: Option<Result<Solution>>,
    /// Whether a turn has proven all that was asked for, or has ended for another reason than time.
    is_finished: bool,
}

impl<'a> LaneSearch<'a> {
    /// All lanes have so many `scenarios` together. It prices the booking `book`, if there is one, and
    /// compares with the `current` one.
    pub(super) fn new(
        (place, lane): (usize, &'a Lane),
        request: &'a Request,
        scenarios: usize,
        [book, current]: [Option<Booked>; 2],
    ) -> Result<Self> {
        let instance = &lane.case.instance;
        let mut analysis = AnalysisSettings { current, ..request.analysis.clone() };
        if request.is_for_report && !instance.has_windows() {
            analysis.add_for_report();
        }
        let analysis = analysis_for(&lane.history, analysis);
        let settings = SolverSettings { book, ..SolverSettings::default() };
        let given = settings.given_plan(instance)?;
        lane.case.wanted(&analysis)?.check(instance)?;
        let (solver, solution) = (Solver::among(scenarios, instance), None);
        let is_finished = false;
        Ok(Self { place, lane, request, settings, analysis, given, solver, solution, is_finished })
    }

    /// Whether a further turn could prove more of what `until` names.
    pub(super) fn is_open(&self, until: Until) -> bool {
        let lacks_plan = |it: &Solution| it.status == Status::TimeLimit && !it.plan_proven;
        let is_plan_open = matches!(&self.solution, Some(Ok(solution)) if lacks_plan(solution));
        !self.is_finished && (until == Until::Cost || is_plan_open)
    }

    /// What a better booking or loading could still save over the history. It is infinite without a booking.
    pub(super) fn open_money(&self) -> f64 {
        let solution = self.solution.as_ref().and_then(|it| it.as_ref().ok());
        let gap = solution.and_then(|it| Some(it.objective()? - it.bound));
        gap.map_or(f64::INFINITY, |gap| gap * self.lane.history.departures.len() as f64)
    }

    /// Takes one turn, which goes on from the last. It aims to prove the booking or its cost, but never more
    /// than the `options` ask for.
    pub(super) fn search(&mut self, aim: Until, options: Options) {
        let has_booking = matches!(&self.solution, Some(Ok(it)) if it.booking.is_some());
        if has_booking && options.stop().time_left() == Some(Duration::ZERO) {
            return;
        } else if let Err(error) = self.request.check_awaited() {
            (self.solution, self.is_finished) = (Some(Err(error)), true);
            return;
        }
        let (final_aim, options) = (options.until, self.reporting(options));
        let is_last_stage = aim == Until::Cost || self.given.is_some();
        let options = if is_last_stage { options } else { options.until(Until::Plan) };
        let given = self.given.as_ref();
        let later = options.on_threads(|| match has_booking {
            true => self.solver.solve_and_explain(given, &options, &options.stop()),
            false => self.solver.solve(given, &options),
        });
        let solution = match (self.solution.take(), later) {
            (Some(Ok(earlier)), Ok(later)) => Ok(earlier.continued_by(later, &options)),
            (_, later) => later,
        };
        self.is_finished = solution.as_ref().map_or(true, |solution| match solution.status {
            Status::TimeLimit => false,
            Status::GapLimit => options.until == final_aim || solution.gap() <= Some(options.gap),
            _ => true,
        });
        self.solution = Some(solution);
    }

    /// Analyses its booking. A lane that has had no turn is solved first, with this `search_share` of the time.
    pub(super) fn conclude(mut self, search_share: f64, options: Options) -> Result<Outcome> {
        self.request.check_awaited()?;
        let (case, options) = (&self.lane.case, self.reporting(options));
        if let Some(solution) = self.solution {
            let (mut solution, wanted) = (solution?, case.wanted(&self.analysis)?);
            if !self.is_finished {
                solution.status = Status::TimeLimit;
            }
            let solver = &mut self.solver;
            return options.on_threads(|| case.conclude(solver, solution, &wanted, &options));
        }
        let time_limit = options.stop().time_left().map(|left| left.mul_f64(search_share));
        let (settings, options) = (&self.settings, &Options { time_limit, ..options });
        match case.instance.has_windows() {
            true => case.replay(settings, &self.analysis, options),
            false => case.run(settings, &self.analysis, options, self.request.wants_proofs),
        }
    }

    fn reporting(&self, options: Options) -> Options {
        self.request.reporting(options, self.place, self.lane.name())
    }
}

/// The comparison always, and the backtest wherever the history allows one.
fn analysis_for(history: &History, asked: AnalysisSettings) -> AnalysisSettings {
    let backtest =
        asked.backtest || history.in_time_order && history.departures.len() >= LEAST_HISTORY;
    AnalysisSettings { compare: true, backtest, ..asked }
}
