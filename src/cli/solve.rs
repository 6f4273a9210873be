//! `stochpack solve`

use std::path::PathBuf;

use clap::Args;

use super::flags::{AnalysisFlags, SolverFlags};
use super::results::{print_award, print_outcome, write_proof, write_report};
use super::{Exit, Session};
use crate::check::{Proof, TenderProof};
use crate::error::{Error, Result};
use crate::experiment::Case;
use crate::formats::output;
use crate::formats::tender_file::Input;
use crate::problem::{Options, Tender};
use crate::tender::solve_tender_and_prove_if;

pub(super) const ABOUT: &str = "Solve one instance, or a tender";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack solve instances/small.toml --json > result.json")]
pub(super) struct Command {
    /// A TOML or JSON instance or tender, or a plain bin packing benchmark
    instance: PathBuf,
    /// Write an HTML report; this turns on --evp, --evpi, --compare, --frontier and --sensitivity
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the evidence for the lower bound, for `verify` and `bound` to check
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        output::check_distinct([&self.instance], self.report.iter().chain(&self.proof))?;
        let stem = self.instance.file_stem().unwrap_or_default().to_string_lossy();
        let solver = self.solver.settings();
        let options = session.options(&solver, &stem)?;
        let case = match Input::load(&self.instance)? {
            Input::Instance(instance) => Case::from(instance),
            Input::Tender(tender) => return self.run_tender(&tender, &stem, &options, session),
        };
        output::warn_of_unwritable(self.report.iter().chain(&self.proof));
        let mut analysis = self.analysis.settings();
        if self.report.is_some() {
            analysis.add_for_report();
        }
        let outcome = case.run(&solver, &analysis, &options, self.proof.is_some())?;
        output::all([
            print_outcome(&stem, &case.instance, &outcome, session),
            write_report(self.report.as_deref(), &case.instance, &outcome),
            write_proof(self.proof.as_deref(), outcome.proof.as_ref().map(Proof::to_json)),
        ])?;
        Ok(Exit::of(&outcome.solution))
    }

    fn run_tender(
        &self,
        tender: &Tender,
        stem: &str,
        options: &Options,
        session: &Session,
    ) -> Result<Exit> {
        check_for_a_tender(self.report.is_some(), &self.solver, &self.analysis)?;
        output::warn_of_unwritable(&self.proof);
        let (solution, proof) = solve_tender_and_prove_if(self.proof.is_some(), tender, options)?;
        output::all([
            print_award(stem, tender, &solution, session),
            write_proof(self.proof.as_deref(), proof.as_ref().map(TenderProof::to_json)),
        ])?;
        Ok(Exit::of_status(solution.status, solution.award.is_some()))
    }
}

pub(super) fn check_for_a_tender(
    has_report: bool,
    solver: &SolverFlags,
    analysis: &AnalysisFlags,
) -> Result<()> {
    let asked = [
        ("--report", has_report),
        ("--book", solver.settings().book.is_some()),
        ("an analysis", *analysis != AnalysisFlags::default()),
    ];
    match asked.into_iter().find(|&(_, is_asked)| is_asked) {
        Some((option, _)) => Err(Error::input(format!("{option} does not apply to a tender"))),
        None => Ok(()),
    }
}
