//! The planner from end to end. The command, the page and Python all come through here.

use std::time::{Duration, Instant};

use super::audit::Scope;
use super::diagnostics::PlanError;
use super::history::Portfolio;
use super::planning::Planning;
use super::purpose::Purpose;
use super::request::Request;
use super::review::{self, Reader};
use super::source::Sources;
use super::table::Table;
use super::tables::Files;
use super::{awarding, booking, saved};
use crate::limits;

/// A planner is better served by a stated gap than by an open-ended wait.
pub(super) const USUAL_TIME_LIMIT: Duration = Duration::from_secs(60);

/// Reads the files, books each lane, analyses the bookings, and prices the doubts about the reading.
///
/// # Errors
/// If the files cannot be read as they are. Each fix of such an error has been tried, and reads them.
pub fn plan(sources: &Sources, request: &Request) -> Result<Planning, PlanError> {
    let started = Instant::now();
    let end = started.checked_add(request.options.time_limit.unwrap_or(USUAL_TIME_LIMIT));
    let (mut portfolio, reader) = read(sources, request, Purpose::Booking, &mut |_| {})?;
    tracing::debug!("read the files in {:.3} s", started.elapsed().as_secs_f64());
    let reader = reader.kept_for(&portfolio);
    let solved = match &portfolio.year {
        Some(year) => awarding::award(year, &portfolio.lanes, request, end)
            .map(|it| (it.outcomes(&year.tender), Some(it))),
        None => booking::book(&portfolio, request, end).map(|outcomes| (outcomes, None)),
    };
    let (outcomes, awarded) = solved.map_err(|error| error.worded(request.wording))?;
    if let Some(reader) = reader {
        let solved = (&outcomes[..], awarded.as_ref().map(|it| &it.solution));
        review::price(&mut portfolio, solved, &reader, request, (started, end))?;
    }
    portfolio.word(request.wording);
    Ok(Planning {
        portfolio,
        outcomes,
        awarded,
        settings: request.settings.clone(),
        inputs: sources.paths(),
    })
}

/// With every fix tried, and the reader by which the files can be read in other ways.
pub(super) fn read(
    sources: &Sources,
    request: &Request,
    purpose: Purpose,
    show: &mut (dyn FnMut(&Table) + Send),
) -> Result<(Portfolio, Reader), PlanError> {
    let settings = &request.settings;
    let mut work = || -> Result<_, PlanError> {
        settings.check().map_err(|error| *error)?;
        let files = Files::open(sources, purpose, settings, &request.reading_stop)?;
        let settings = &files.own_settings(settings);
        let started = Instant::now();
        let outcome = saved::read(&files, settings, limits::PIECES, Scope::All, show);
        let mut reader = Reader::new(files, settings, outcome.as_ref().ok(), started.elapsed());
        let mut portfolio = outcome.map_err(|error| review::try_fixes_of_errors(error, &reader))?;
        review::try_fixes_of_doubts(&mut portfolio.diagnostics, &mut reader);
        Ok((portfolio, reader))
    };
    let outcome =
        request.options.on_threads(|| Ok(work())).unwrap_or_else(|error| Err(error.into()));
    outcome.map_err(|error| error.worded(request.wording))
}
