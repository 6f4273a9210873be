//! `stochpack replay`

use std::path::PathBuf;

use clap::Args;

use super::flags::{AnalysisFlags, SolverFlags};
use super::results::{print_award, print_outcome, write_report};
use super::solve::check_for_a_tender;
use super::{Exit, Session};
use crate::error::Result;
use crate::experiment::Case;
use crate::formats::output;
use crate::formats::tender_file::Input;
use crate::tender::replay_tender;

pub(super) const ABOUT: &str = "Choose a booking for cargo that may wait, and load its departures one by one without looking ahead";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack replay instances/waiting.toml --json > result.json")]
pub(super) struct Command {
    /// A TOML or JSON instance or tender, whose scenarios are consecutive departures
    instance: PathBuf,
    /// Write an HTML report; this turns on --compare
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        output::check_distinct([&self.instance], &self.report)?;
        let stem = self.instance.file_stem().unwrap_or_default().to_string_lossy();
        let (solver, mut analysis) = (self.solver.settings(), self.analysis.settings());
        let options = session.options(&solver, &stem)?;
        let case = match Input::load(&self.instance)? {
            Input::Instance(instance) => Case::from(instance),
            Input::Tender(tender) => {
                check_for_a_tender(self.report.is_some(), &self.solver, &self.analysis)?;
                let solution = replay_tender(&tender, &options)?;
                print_award(&stem, &tender, &solution, session)?;
                return Ok(Exit::of_status(solution.status, solution.award.is_some()));
            }
        };
        analysis.compare |= self.report.is_some();
        output::warn_of_unwritable(&self.report);
        let outcome = case.replay(&solver, &analysis, &options)?;
        output::all([
            print_outcome(&stem, &case.instance, &outcome, session),
            write_report(self.report.as_deref(), &case.instance, &outcome),
        ])?;
        Ok(Exit::of(&outcome.solution))
    }
}
