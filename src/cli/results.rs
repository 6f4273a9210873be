//! Printing and writing what a solve has found.

use std::path::Path;

use super::Session;
use crate::error::Result;
use crate::experiment::Outcome;
use crate::formats::award_file::AwardFile;
use crate::formats::output;
use crate::formats::result_file::ResultFile;
use crate::problem::{Instance, Tender, TenderSolution};
use crate::report::{self, Page};

/// An instance without a name goes by its file's `stem`.
pub(super) fn print_outcome(
    stem: &str,
    instance: &Instance,
    outcome: &Outcome,
    session: &Session,
) -> Result<()> {
    let result = ResultFile::new(instance, &outcome.solution, Some(&outcome.analysis));
    let text = || report::one_solution(instance.name().unwrap_or(stem), instance, outcome);
    session.print(&result, text)
}

pub(super) fn print_award(
    stem: &str,
    tender: &Tender,
    solution: &TenderSolution,
    session: &Session,
) -> Result<()> {
    let text = || report::award_text(tender.name().unwrap_or(stem), tender, solution);
    session.print(&AwardFile::new(tender, solution), text)
}

/// If there is a path.
pub(super) fn write_report(
    path: Option<&Path>,
    instance: &Instance,
    outcome: &Outcome,
) -> Result<()> {
    let Some(path) = path else { return Ok(()) };
    output::write(path, Page::new(instance, outcome, None)?.document()?.as_bytes())
}

/// If there is both a path and the text of a proof.
pub(super) fn write_proof(path: Option<&Path>, proof: Option<Result<String>>) -> Result<()> {
    let Some((path, proof)) = path.zip(proof) else { return Ok(()) };
    output::write(path, proof.map_err(|error| error.in_file(path))?.as_bytes())
}
