//! What each doubt is worth: how much the cost changes if the files are read in the other way.

use std::time::{Duration, Instant};

use super::{Reader, can_be_priced};
use crate::error::Result;
use crate::experiment::{Outcome, SolverSettings};
use crate::planner::amendments::by_lane;
use crate::planner::audit::Scope;
use crate::planner::diagnostics::{Diagnostic, Effect, Severity};
use crate::planner::history::{Lane, Portfolio};
use crate::planner::request::Request;
use crate::planner::settings::Settings;
use crate::problem::{
    Method, OPTIMALITY_TOLERANCE, Options, Solution, Status, Tender, TenderSolution,
};
use crate::solver::Solver;
use crate::tender::solve_tender;

/// The trials and the pricing together may add this share to the rest of the run. It leaves room,
/// within a fifth, for a last solve that ends a little late.
const SHARE_OF_THE_RUN: f64 = 0.17;
/// A run on so few rows takes milliseconds, and a share of those would depend on chance. Its doubts
/// get this long instead, and so the same verdicts each time.
const FEW_ROWS: usize = 200;
const TIME_FOR_FEW_ROWS: Duration = Duration::from_millis(500);

/// Gives each doubt its stake, and makes a note of one under whose other readings nothing changes. A
/// doubt for which there is no time stays a warning.
pub(in crate::planner) fn price(
    portfolio: &mut Portfolio,
    (outcomes, award): (&[Outcome], Option<&TenderSolution>),
    reader: &Reader,
    request: &Request,
    (started, end): (Instant, Option<Instant>),
) -> Result<()> {
    let least = if reader.files.rows() <= FEW_ROWS { TIME_FOR_FEW_ROWS } else { Duration::ZERO };
    let allowance =
        started.elapsed().saturating_sub(reader.time_in_trials).mul_f64(SHARE_OF_THE_RUN);
    let own_end = Instant::now() + allowance.saturating_sub(reader.time_in_trials).max(least);
    let deadline = end.map_or(own_end, |end| end.min(own_end));
    let Portfolio { lanes, diagnostics, year, .. } = portfolio;
    let known = &diagnostics.clone();
    let tender = year.as_ref().map(|year| &year.tender).zip(award);
    let pricer = Pricer { lanes, outcomes, tender, known, reader, request, deadline };
    request.options.on_threads(|| {
        diagnostics.iter_mut().filter(|it| can_be_priced(it)).for_each(|doubt| pricer.price(doubt));
        Ok(())
    })
}

struct Pricer<'a> {
    /// As they were read, and as they were solved.
    lanes: &'a [Lane],
    outcomes: &'a [Outcome],
    /// The same for all together, if they are one.
    tender: Option<(&'a Tender, &'a TenderSolution)>,
    known: &'a [Diagnostic],
    reader: &'a Reader,
    request: &'a Request,
    deadline: Instant,
}

/// How far the cost under another reading is from the answer's.
struct Change {
    amount: f64,
    /// Whether it is proven that there is none, and that reading has no doubts of its own.
    is_nil: bool,
}

impl Pricer<'_> {
    fn price(&self, doubt: &mut Diagnostic) {
        let others = doubt.fixes.iter().filter(|fix| fix.effect == Effect::OtherReading);
        let changes: Vec<Option<Change>> = others.map(|fix| self.change(&fix.settings)).collect();
        let are_all_nil = changes.iter().all(|change| change.as_ref().is_some_and(|it| it.is_nil));
        let greatest = changes.iter().flatten().map(|change| change.amount).reduce(f64::max);
        if doubt.has_all_readings && are_all_nil {
            (doubt.severity, doubt.stake) = (Severity::Note, Some(0.0));
        } else {
            doubt.stake = greatest.filter(|&amount| amount > 0.0);
            doubt.is_stake_yearly = self.tender.is_some();
        }
    }

    /// Nothing if time runs out, a lane has no booking, or only one of the readings is a tender.
    fn change(&self, further: &Settings) -> Option<Change> {
        if Instant::now() + self.reader.duration > self.deadline {
            return None;
        }
        let other = self.reader.read(further, Scope::All).ok()?;
        let (before, after, is_proven) = match (self.tender, &other.year) {
            (Some(own), Some(year)) => self.costs_of_tenders(own, &year.tender)?,
            (None, None) => self.costs_of_lanes(&other)?,
            _ => return None,
        };
        let is_new = |doubt: &Diagnostic| {
            doubt.is_warning() && !self.known.iter().any(|it| it.code == doubt.code)
        };
        let raises_more = other.diagnostics.iter().any(is_new);
        let amount = (after - before).abs();
        let is_nil = amount <= OPTIMALITY_TOLERANCE * before;
        Some(Change {
            amount: if is_nil { 0.0 } else { amount },
            is_nil: is_nil && is_proven && !raises_more,
        })
    }

    /// Of the lanes that differ: as they were read, as the `other` reading has them, and whether both are proven.
    fn costs_of_lanes(&self, other: &Portfolio) -> Option<(f64, f64, bool)> {
        let given = by_lane("book", self.request.book.as_ref(), &other.named_instances()).ok()?;
        let is_same =
            |a: &Lane, b: &Lane| a.name() == b.name() && a.case.instance == b.case.instance;
        let is_in = |lane: &Lane, lanes: &[Lane]| lanes.iter().any(|known| is_same(lane, known));
        let (mut before, mut after, mut is_proven) = (0.0, 0.0, true);
        for (_, outcome) in
            self.lanes.iter().zip(self.outcomes).filter(|it| !is_in(it.0, &other.lanes))
        {
            before += outcome.solution.objective()?;
            is_proven &= outcome.solution.status == Status::Optimal;
        }
        for (lane, book) in other.lanes.iter().zip(given).filter(|it| !is_in(it.0, self.lanes)) {
            let solution =
                self.solve(lane, &SolverSettings { book, ..SolverSettings::default() })?;
            after += solution.objective()?;
            is_proven &= solution.status == Status::Optimal;
        }
        Some((before, after, is_proven))
    }

    /// The same for a whole tender.
    fn costs_of_tenders(
        &self,
        (own, before): (&Tender, &TenderSolution),
        other: &Tender,
    ) -> Option<(f64, f64, bool)> {
        if own == other {
            return Some((0.0, 0.0, true));
        }
        let after =
            solve_tender(other, &self.options()?).ok().filter(|it| !it.status.is_stopped())?;
        let is_proven = before.status == Status::Optimal && after.status == Status::Optimal;
        Some((before.objective()?, after.objective()?, is_proven))
    }

    /// Nothing if time is up.
    fn options(&self) -> Option<Options> {
        Some(Options {
            method: Method::LShaped,
            time_limit: Some(self.deadline.checked_duration_since(Instant::now())?),
            threads: None,
            observer: None,
            ..self.request.options.clone()
        })
    }

    /// Nothing if it is cut short, since its cost could then be far off.
    fn solve(&self, lane: &Lane, settings: &SolverSettings) -> Option<Solution> {
        let options = self.options()?;
        let given = settings.given_plan(&lane.case.instance).ok()?;
        let solution = Solver::new(&lane.case.instance)
            .solve_until(given.as_ref(), &options, &options.stop())
            .ok()?;
        (!solution.status.is_stopped()).then_some(solution)
    }
}
