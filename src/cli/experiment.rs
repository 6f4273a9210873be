//! `stochpack --config FILE`

use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};

use super::flags::{AnalysisFlags, SolverFlags};
use super::results::{write_proof, write_report};
use super::{Exit, Session};
use crate::check::Proof;
use crate::error::{Error, Result};
use crate::experiment::Case;
use crate::experiment::config_file::Experiment;
use crate::formats::result_file::ResultFile;
use crate::formats::{FORMAT, output};
use crate::limits;
use crate::report::Summary;

#[derive(Args, Debug, Default)]
#[group(skip)]
pub(super) struct Command {
    /// Run one experiment: make its instances, solve and analyse each, and print a summary
    #[arg(long, value_name = "FILE", required = true)]
    config: Option<PathBuf>,
    /// Write an HTML report; with several instances, their numbers join the file's name
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write the evidence for the lower bound; several instances are numbered likewise
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

#[derive(Serialize)]
struct Results<'a> {
    format: u32,
    config: &'a str,
    results: Vec<Box<RawValue>>,
}

impl Command {
    /// These flags would be lost on a command that follows them.
    pub(super) fn check_unused(&self) -> Result<()> {
        if format!("{self:?}") == format!("{:?}", Self::default()) {
            return Ok(());
        }
        Err(Error::input("put a command's flags after its name"))
    }

    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let path =
            self.config.as_ref().ok_or_else(|| Error::input("give --config FILE or a command"))?;
        let mut experiment =
            Experiment::load(path, &self.solver.settings(), &self.analysis.settings())?
                .without_tenders()?;
        let names = experiment.config.instance_names();
        let reports: Vec<PathBuf> =
            self.report.iter().flat_map(|path| numbered(path, names.len(), "html")).collect();
        let proofs: Vec<PathBuf> =
            self.proof.iter().flat_map(|path| numbered(path, names.len(), "json")).collect();
        output::check_distinct(&experiment.inputs(), reports.iter().chain(&proofs))?;
        if self.report.is_some() {
            experiment.config.analysis.add_for_report();
        }
        let mut loaded = load_files(&experiment)?.into_iter();
        output::warn_of_unwritable(reports.first().into_iter().chain(proofs.first()));

        let config = &experiment.config;
        let mut document = Results { format: FORMAT, config: &config.name, results: Vec::new() };
        let (mut summary, mut exits, mut outputs) = (Summary::default(), Vec::new(), Vec::new());
        for (index, name) in names.iter().enumerate().take_while(|_| !session.cancel.is_cancelled())
        {
            let case = loaded.next().map_or_else(|| experiment.case(index), Ok)?;
            let outcome = case.run(
                &config.solver,
                &config.analysis,
                &session.options(&config.solver, name)?,
                self.proof.is_some(),
            )?;
            let [proof, report] = [&proofs, &reports].map(|it| it.get(index).map(PathBuf::as_path));
            outputs.push(write_proof(proof, outcome.proof.as_ref().map(Proof::to_json)));
            outputs.push(write_report(report, &case.instance, &outcome));
            if session.json {
                let result =
                    ResultFile::new(&case.instance, &outcome.solution, Some(&outcome.analysis));
                document.results.push(to_raw_value(&result).map_err(Error::failure)?);
            }
            summary.add(name, &case.instance, &outcome);
            exits.push(Exit::of(&outcome.solution));
        }
        outputs.push(session.print(&document, || summary.text(&config.name)));
        output::all(outputs)?;
        Ok(Exit::worst(&exits))
    }
}

/// Reads every instance file, so that a bad one stops the run before the work. Keeps the first
/// ones, until together they are as large as one instance may be.
fn load_files(experiment: &Experiment) -> Result<Vec<Case>> {
    let (mut kept, mut items) = (Vec::new(), 0);
    for index in 0..experiment.config.instances.len() {
        let case = experiment.case(index)?;
        items += case.instance.scenarios().iter().map(|day| day.volumes().len()).sum::<usize>();
        if items <= limits::ITEMS {
            kept.push(case);
        }
    }
    Ok(kept)
}

fn numbered(path: &Path, count: usize, ending: &str) -> Vec<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    match count {
        1 => vec![path.to_owned()],
        _ => (1..=count)
            .map(|number| path.with_file_name(format!("{stem}-{number:02}.{ending}")))
            .collect(),
    }
}
