//! The parts that no rule links to another. Each is an instance like any other.

use rayon::prelude::*;

use super::links::Links;
use crate::error::Result;
use crate::problem::{Booking, Options, Solution, Status, Stop};
use crate::solver::Solver;

pub(super) struct Separate<'a> {
    parts: Vec<SeparatePart<'a>>,
    /// The linked ones included.
    all_parts: usize,
    options: Options,
}

struct SeparatePart<'a> {
    position: usize,
    departures: f64,
    /// While it is open.
    solver: Option<Solver<'a>>,
    bound: f64,
    booking: Option<Booking>,
}

impl<'a> Separate<'a> {
    pub(super) fn new(links: &Links<'a>, options: &Options) -> Self {
        let all = links.tender.parts();
        let own =
            all.iter().enumerate().filter(|(position, _)| !links.linked_parts.contains(position));
        let parts = own.map(|(position, part)| SeparatePart {
            position,
            departures: part.departures,
            solver: Some(Solver::new(&part.instance)),
            bound: 0.0,
            booking: None,
        });
        let options = Options { observer: None, ..options.clone() };
        Self { parts: parts.collect(), all_parts: all.len(), options }
    }

    /// Each gets its share of the time of all parts. That brings it a booking even if time is up.
    pub(super) fn begin(&mut self, stop: &Stop) -> Result<()> {
        self.take_turns(self.all_parts, stop)
    }

    /// Those that are still open share the time that is left.
    pub(super) fn finish(&mut self, stop: &Stop) -> Result<()> {
        while self.is_open() && !stop.is_due() {
            self.take_turns(self.parts.iter().filter(|part| part.solver.is_some()).count(), stop)?;
        }
        Ok(())
    }

    /// With so many parts `waiting`, so that a hard one cannot starve the others.
    fn take_turns(&mut self, waiting: usize, stop: &Stop) -> Result<()> {
        let share = (rayon::current_num_threads() as f64 / waiting as f64).min(1.0);
        let parts = self.parts.par_iter_mut().with_max_len(1);
        parts.try_for_each(|part| part.solve(&self.options, &stop.after_share(share)))
    }

    pub(super) fn is_open(&self) -> bool {
        self.parts.iter().any(|part| part.solver.is_some())
    }

    /// For a year of them all.
    pub(super) fn bound(&self) -> f64 {
        self.parts.iter().fold(0.0, |sum, part| sum + part.departures * part.bound)
    }

    pub(super) fn objective(&self) -> Option<f64> {
        self.parts.iter().map(|part| Some(part.departures * part.booking.as_ref()?.objective)).sum()
    }

    /// Each with the position of its part, if all have one.
    pub(super) fn into_bookings(self) -> Option<Vec<(usize, Booking)>> {
        self.parts.into_iter().map(|part| Some((part.position, part.booking?))).collect()
    }
}

impl SeparatePart<'_> {
    fn solve(&mut self, options: &Options, stop: &Stop) -> Result<()> {
        let Some(solver) = &mut self.solver else { return Ok(()) };
        let Solution { status, bound, booking, .. } = solver.solve_until(None, options, stop)?;
        self.solver.take_if(|_| status != Status::TimeLimit);
        self.bound = self.bound.max(bound);
        let bookings = self.booking.take().into_iter().chain(booking);
        self.booking = bookings.min_by(|a, b| a.objective.total_cmp(&b.objective));
        Ok(())
    }
}
