//! `stochpack plan`, and the flags that `load` shares with it.

use std::path::{Path, PathBuf};

use clap::Args;
use serde_json::json;

use super::flags::{AS_FLAGS, AnalysisFlags, ReadingFlags, SolverFlags};
use super::results::write_proof;
use super::{Exit, Session};
use crate::check::{Proof, TenderProof};
use crate::error::{Error, Result};
use crate::formats::output;
use crate::planner::{
    self, Diagnostic, Event, PlanError, Planning, Request, Settings, Source, Sources, workbook,
};
use crate::problem::{Instance, Tender};

const OUTPUTS: &str = "What to write";

pub(super) const ABOUT: &str =
    "Recommend a booking for each lane, from a shipment history and a rate sheet";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(
    args_override_self = true,
    after_help = "Example:\n  stochpack plan --shipments history.xlsx --rates rates.csv --report plan.html"
)]
pub(super) struct Command {
    #[command(flatten)]
    flags: Flags,
}

/// In what `plan` and `load` differ.
pub(super) struct Job<'a> {
    pub answer: fn(&Sources, &Request) -> Result<Planning, PlanError>,
    /// From flags of its own.
    pub settings: Settings,
    pub history: &'a [PathBuf],
    pub left_behind: Option<&'a PathBuf>,
}

#[derive(Args)]
pub(super) struct Flags {
    /// A row per consignment, with its departure and its volume, sides or weight; several files are one history
    #[arg(long, value_name = "FILE", required = true, num_args = 1..)]
    shipments: Vec<PathBuf>,
    /// Contract and spot prices for each type of container [default: a sheet beside the shipments]
    #[arg(long, value_name = "FILE")]
    rates: Option<PathBuf>,
    /// Each carrier's fee, limits, reliability or rolled containers; may be repeated
    #[arg(long, value_name = "FILE")]
    carriers: Vec<PathBuf>,
    /// A row for each carrier or tier, with its yearly minimum; the answer is then the award for a year
    #[arg(long, value_name = "FILE")]
    contracts: Option<PathBuf>,
    /// A date and a level in each row; the spot prices move with it from departure to departure
    #[arg(long, value_name = "FILE")]
    spot_index: Option<PathBuf>,
    /// Read the files as an earlier run did; a flag overrides it
    #[arg(long, value_name = "FILE")]
    settings: Option<PathBuf>,

    /// Write a report, as one HTML page
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    report: Option<PathBuf>,
    /// Write which consignment goes in which container, as .csv or .xlsx
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    loads: Option<PathBuf>,
    /// Write how the files were read, guesses included, for --settings
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    save_settings: Option<PathBuf>,
    /// Write the errors, warnings and notes as JSON, even if there is no booking
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    diagnostics: Option<PathBuf>,
    /// Write the instance or the tender for the other commands, as .toml or else as JSON; several lanes are numbered
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    save_instance: Option<PathBuf>,
    /// Write the evidence that no booking costs less, to check against that instance; numbered likewise
    #[arg(long, value_name = "FILE", help_heading = OUTPUTS)]
    proof: Option<PathBuf>,

    #[command(flatten)]
    reading: ReadingFlags,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let job = Job {
            answer: planner::plan,
            settings: Settings::default(),
            history: &[],
            left_behind: None,
        };
        self.flags.run(&job, session)
    }
}

impl Flags {
    pub(super) fn run(&self, job: &Job<'_>, session: &Session) -> Result<Exit> {
        // The diagnostics are written after any other error, so they above all must not replace an input.
        output::check_distinct(self.spreadsheets(job).chain(&self.settings), &self.diagnostics)?;
        let planned = self.plan(job, session);
        let diagnostics =
            planned.as_ref().map_or_else(PlanError::diagnostics, Planning::diagnostics);
        let written = self.write_diagnostics(diagnostics);
        let planning = planned.map_err(|error| with_a_command_that_works(error, session))?;

        let printed = session.print(&planning.answer(), || text(&planning));
        let (files, by_lane) =
            (self.write_files(job, &planning), self.write_by_lane(job, &planning));
        output::all([files, by_lane, printed, written])?;
        Ok(Exit::worst(&planning.lanes().map(|lane| Exit::of(lane.solution)).collect::<Vec<_>>()))
    }

    fn plan(&self, job: &Job<'_>, session: &Session) -> Result<Planning, PlanError> {
        self.check_outputs(job, self.save_instance.iter().chain(&self.proof))?;
        self.loads
            .iter()
            .chain(job.left_behind)
            .try_for_each(|it| workbook::Syntax::of(it).map(drop))?;
        let files = [&self.report, &self.loads, &self.save_settings, &self.diagnostics];
        let files = files.into_iter().chain([&self.save_instance, &self.proof]).flatten();
        output::warn_of_unwritable(files.chain(job.left_behind));
        let saved = self.settings.as_ref().map(Settings::load).transpose()?.unwrap_or_default();
        let solver = self.solver.settings();
        let request = Request::new(saved.with(&self.reading.clone().into()).with(&job.settings))
            .options(session.background_options(&solver, "plan")?)
            .asking(&solver, self.analysis.settings())
            .for_report(self.report.is_some())
            .proofs(self.proof.is_some())
            .wording(AS_FLAGS);
        let sources = Sources {
            shipments: self.shipments.iter().map(Source::file).collect(),
            rates: self.rates.as_ref().map(Source::file),
            carriers: self.carriers.iter().map(Source::file).collect(),
            contracts: self.contracts.as_ref().map(Source::file),
            spot_index: self.spot_index.as_ref().map(Source::file),
            history: job.history.iter().map(Source::file).collect(),
        };
        let spinner = session.spinner("reading the files");
        let bar = spinner.clone();
        let request = request.on_event(move |event| match event {
            Event::Read { lanes } => Session::start_counting(&bar, lanes.len(), "lanes"),
            Event::Solved { .. } => bar.inc(1),
            Event::Iteration { .. } => {}
        });
        let planned = (job.answer)(&sources, &request);
        spinner.finish_and_clear();
        planned
    }

    fn write_diagnostics(&self, diagnostics: &[Diagnostic]) -> Result<()> {
        let Some(path) = &self.diagnostics else { return Ok(()) };
        output::write(path, format!("{:#}\n", json!({ "diagnostics": diagnostics })).as_bytes())
    }

    fn write_files(&self, job: &Job<'_>, planning: &Planning) -> Result<()> {
        let write_loads = |path: &PathBuf| {
            if planning.has_loads() {
                return planning.save_loads(path);
            }
            tracing::warn!("there is no booking, so the loads were not written");
            Ok(())
        };
        let attempts = [
            self.save_settings.as_ref().map(|path| planning.save_settings(path)),
            self.report.as_ref().map(|path| output::write(path, planning.report()?.as_bytes())),
            job.left_behind.map(|path| planning.save_left_behind(path)),
            self.loads.as_ref().map(write_loads),
        ];
        output::all(attempts.into_iter().flatten())
    }

    /// The instances and their proofs, whose names are known only once the lanes are.
    fn write_by_lane(&self, job: &Job<'_>, planning: &Planning) -> Result<()> {
        let [instances, proofs] =
            [&self.save_instance, &self.proof].map(|path| for_each_lane(path.as_deref(), planning));
        self.check_outputs(job, instances.iter().chain(&proofs))?;
        let saved = planning.lanes().zip(&instances).map(|(lane, path)| match planning.tender() {
            Some((tender, _)) => save(tender, [Tender::to_toml, Tender::to_json], path),
            None => save(lane.instance, [Instance::to_toml, Instance::to_json], path),
        });
        let proven = planning.lanes().zip(&proofs).map(|(lane, path)| {
            let of_tender = planning.tender_proof().map(TenderProof::to_json);
            write_proof(Some(path), of_tender.or(lane.proof.map(Proof::to_json)))
        });
        output::all(saved.chain(proven))
    }

    fn spreadsheets<'a>(&'a self, job: &Job<'a>) -> impl Iterator<Item = &'a PathBuf> + use<'a> {
        self.shipments
            .iter()
            .chain(&self.rates)
            .chain(&self.carriers)
            .chain(&self.contracts)
            .chain(&self.spot_index)
            .chain(job.history)
    }

    /// Only the saved settings may replace the file that they were read from.
    fn check_outputs<'a>(
        &'a self,
        job: &Job<'a>,
        by_lane: impl Iterator<Item = &'a PathBuf>,
    ) -> Result<()> {
        let others: Vec<&PathBuf> = [&self.report, &self.loads, &self.diagnostics]
            .into_iter()
            .flatten()
            .chain(job.left_behind)
            .chain(by_lane)
            .collect();
        output::check_distinct(&self.settings, others.iter().copied())?;
        output::check_distinct(
            self.spreadsheets(job),
            others.into_iter().chain(&self.save_settings),
        )
    }
}

fn text(planning: &Planning) -> String {
    match planning.portfolio.only_lane() {
        _ if planning.tender().is_some() || planning.portfolio.is_of_open_orders() => {
            planning.text()
        }
        Some(_) => planning.text(),
        None => planning.text() + "\n--report has each lane in full, and --where shows one here.\n",
    }
}

/// Adds the first fix, which has been tried, to the command that was given.
fn with_a_command_that_works(error: PlanError, session: &Session) -> Error {
    let Some(fix) = error.diagnostics().iter().find_map(|it| it.fixes.first()) else {
        return error.into();
    };
    let command = format!("{} {}", session.invocation.line(), AS_FLAGS.spell(&fix.settings));
    Error::input(format!("{error}\nIf the first of these is right, run:\n{command}"))
}

/// With several lanes, `lane.toml` becomes `lane-1.toml`, `lane-2.toml` and so on.
fn for_each_lane(path: Option<&Path>, planning: &Planning) -> Vec<PathBuf> {
    let Some(path) = path else { return Vec::new() };
    let numbered = |number: usize| output::with_suffix(path, &format!("-{number}"));
    match planning.portfolio.only_lane() {
        _ if planning.tender().is_some() => vec![path.to_owned()],
        Some(_) => vec![path.to_owned()],
        None => (1..=planning.lanes().len()).map(numbered).collect(),
    }
}

fn save<T>(
    problem: &T,
    [to_toml, to_json]: [fn(&T) -> Result<String>; 2],
    path: &Path,
) -> Result<()> {
    let is_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
    let text = if is_toml { to_toml(problem) } else { to_json(problem) };
    output::write(path, text.map_err(|error| error.in_file(path))?.as_bytes())
}

/// What these flags of the command say about reading.
#[cfg(test)]
pub(crate) fn settings_of(flags: &[String]) -> Settings {
    use clap::FromArgMatches;

    let words = ["plan", "--shipments=-"].into_iter().chain(flags.iter().map(String::as_str));
    let matches = Command::augment_args(clap::Command::new("plan")).get_matches_from(words);
    Command::from_arg_matches(&matches).unwrap().flags.reading.into()
}
