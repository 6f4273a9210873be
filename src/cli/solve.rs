//! `stochpack solve`

use std::path::{Path, PathBuf};

use clap::Args;

use super::flags::{AnalysisFlags, SolverFlags};
use super::{Exit, Session};
use crate::check::{Proof, TenderProof};
use crate::error::{Error, Result};
use crate::experiment::Case;
use crate::formats::award_file::AwardFile;
use crate::formats::output;
use crate::formats::result_file::ResultFile;
use crate::formats::tender_file::Input;
use crate::problem::{Options, Tender};
use crate::report::{self, Page};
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
        let mut analysis = self.analysis.settings();
        if self.report.is_some() {
            analysis.add_for_report();
        }
        let outcome = case.run(&solver, &analysis, &options, self.proof.is_some())?;
        let result = ResultFile::new(&case.instance, &outcome.solution, Some(&outcome.analysis));
        // A terminal that has hung up must not cost the report.
        let printed = session.print(&result, || {
            report::one_solution(case.instance.name().unwrap_or(&stem), &case.instance, &outcome)
        });
        if let Some(path) = &self.report {
            output::write(path, Page::new(&case.instance, &outcome, None)?.document()?.as_bytes())?;
        }
        write_proof(self.proof.as_deref(), outcome.proof.as_ref().map(Proof::to_json))?;
        printed.map(|()| Exit::of(&outcome.solution))
    }

    fn run_tender(
        &self,
        tender: &Tender,
        stem: &str,
        options: &Options,
        session: &Session,
    ) -> Result<Exit> {
        check_for_a_tender(self.report.is_some(), &self.solver, &self.analysis)?;
        let (solution, proof) = solve_tender_and_prove_if(self.proof.is_some(), tender, options)?;
        let text = || report::award_text(tender.name().unwrap_or(stem), tender, &solution);
        let printed = session.print(&AwardFile::new(tender, &solution), text);
        write_proof(self.proof.as_deref(), proof.as_ref().map(TenderProof::to_json))?;
        printed?;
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

/// If there is both a path and the text of a proof.
pub(super) fn write_proof(path: Option<&Path>, proof: Option<Result<String>>) -> Result<()> {
    let Some((path, proof)) = path.zip(proof) else { return Ok(()) };
    output::write(path, proof.map_err(|error| error.in_file(path))?.as_bytes())
}
