//! `stochpack sweep`

use std::path::PathBuf;
use std::sync::{Mutex, RwLock};
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::ProgressBar;
use serde::Serialize;

use super::flags::{AnalysisFlags, SolverFlags};
use super::results::write_proof;
use super::{Exit, Session, console};
use crate::check::Proof;
use crate::error::{Error, Result};
use crate::experiment::config_file::{self, Experiment};
use crate::experiment::sweep_folder::{SweepFolder, instance_hash};
use crate::experiment::{Outcome, Row, Shard, in_parallel};
use crate::formats::output;
use crate::formats::result_file::ResultFile;
use crate::memory::MemoryLimit;
use crate::problem::Status;
use crate::report::printable;
use crate::system::is_open_elsewhere;

/// How often results.csv is brought up to date while a sweep runs.
const TABLE_INTERVAL: Duration = Duration::from_secs(30);

pub(super) const ABOUT: &str = "Run many experiments, keeping each result; run it again to resume";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(after_help = "Example:\n  stochpack sweep configs --out runs/paper")]
pub(super) struct Command {
    /// Configs; a folder stands for the configs directly in it
    #[arg(required = true, value_name = "CONFIG")]
    configs: Vec<PathBuf>,
    /// The folder for the results
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Take share K of N of the instances; shards can write to one folder at once
    #[arg(long, value_name = "K/N", default_value = "1/1")]
    shard: Shard,
    /// Keep the evidence for each lower bound, in a folder `proofs` beside the results
    #[arg(long)]
    proof: bool,
    #[command(flatten)]
    solver: SolverFlags,
    #[command(flatten)]
    analysis: AnalysisFlags,
}

struct Job<'a> {
    experiment: &'a Experiment,
    index: usize,
    name: String,
    wants_proof: bool,
}

#[derive(Default, Serialize)]
struct Tally {
    instances: usize,
    optimal: usize,
    open: usize,
    infeasible: usize,
    no_plan: usize,
    failed: usize,
    reused: usize,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let experiments = self.experiments()?;
        let folder = SweepFolder(self.out.clone());
        experiments.iter().try_for_each(|experiment| folder.begin(&experiment.config))?;
        let jobs = self.jobs(&experiments);
        let cores = std::thread::available_parallelism().map_or(1, usize::from);
        let threads = self.solver.settings().threads.unwrap_or(cores);
        let threads_per_job = (threads / jobs.len().max(1)).max(1);

        let bar = session.progress_bar(jobs.len(), "instances");
        let tally =
            Mutex::new((Tally { instances: jobs.len(), ..Tally::default() }, Instant::now()));
        let neighbours = Neighbours((threads.min(jobs.len()) > 1).then(RwLock::default));
        in_parallel(jobs.iter(), threads, &session.cancel, |job| {
            let done = job.run(&folder, threads_per_job, &neighbours, session);
            let (tally, table_written) =
                &mut *tally.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            match done {
                Ok(Some((row, reused))) => tally.count(&row, reused, &bar),
                Ok(None) => {}
                Err(error) => {
                    tally.failed += 1;
                    bar.suspend(|| console::error(&format_args!("{}: {error}", job.name)));
                }
            }
            bar.inc(1);
            // A failure here shows again in the last write.
            let is_due = table_written.elapsed() > TABLE_INTERVAL;
            if is_due && !is_open_elsewhere(&folder.table_path()) && folder.write_table().is_ok() {
                *table_written = Instant::now();
            }
        });
        bar.finish_and_clear();
        folder.write_table()?;
        let (tally, _) = tally.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        session.print(&tally, || tally.summary(&folder))?;
        Ok(tally.exit())
    }

    fn experiments(&self) -> Result<Vec<Experiment>> {
        let mut experiments: Vec<Experiment> = Vec::new();
        for path in config_file::expand(&self.configs)? {
            let experiment =
                Experiment::load(&path, &self.solver.settings(), &self.analysis.settings())?
                    .without_tenders()?;
            let key = |e: &Experiment| {
                (e.config.name.clone(), e.config.solver.method.unwrap_or_default())
            };
            if let Some(twin) = experiments.iter().find(|twin| key(twin) == key(&experiment)) {
                let twin = twin.path.display();
                let cause =
                    format!("has the name and method of {twin}; give one of them another `name`");
                return Err(Error::input(cause).in_file(&path));
            }
            output::check_distinct(
                &experiment.inputs(),
                [&SweepFolder(self.out.clone()).table_path()],
            )?;
            experiments.push(experiment);
        }
        Ok(experiments)
    }

    fn jobs<'a>(&self, experiments: &'a [Experiment]) -> Vec<Job<'a>> {
        let all = experiments.iter().flat_map(|experiment| {
            let names = experiment.config.instance_names().into_iter().enumerate();
            names.map(move |(index, name)| Job { experiment, index, name, wants_proof: self.proof })
        });
        all.enumerate().filter(|(place, _)| self.shard.takes(*place)).map(|(_, job)| job).collect()
    }
}

impl Job<'_> {
    /// The job's row and whether it was stored already, or nothing if it was interrupted.
    fn run(
        &self,
        folder: &SweepFolder,
        threads: usize,
        neighbours: &Neighbours,
        session: &Session,
    ) -> Result<Option<(Row, bool)>> {
        let config = &self.experiment.config;
        let started = Row::start(config, &self.name);
        let failed = |error: Error| {
            folder.store(config, started.clone().failed(error.to_string()), None)?;
            Err(error)
        };
        let case = match self.experiment.case(self.index) {
            Ok(case) => case,
            Err(error) => return failed(error),
        };
        let row = Row { instance_hash: instance_hash(&case.instance)?, ..started.clone() };
        let proof_path = folder.proof_path(config, &self.name);
        let has_all = !self.wants_proof || proof_path.is_file();
        if let Some(stored) = folder.finished(config, &row).filter(|_| has_all) {
            return Ok(Some((stored, true)));
        }
        let options = session.background_options(&config.solver, &self.name)?.threads(threads);
        let solve = || case.run(&config.solver, &config.analysis, &options, self.wants_proof);
        let (outcome, ran_short) = match neighbours.run_beside(solve, session) {
            Ok(_) if session.cancel.is_cancelled() => return Ok(None),
            Ok(done) => done,
            Err(error) => return failed(error),
        };
        let error = ran_short.then(|| "cut short by the memory limit".to_owned());
        let row = Row { error, ..row.finished(&case.instance, &outcome) };
        let result = ResultFile::new(&case.instance, &outcome.solution, Some(&outcome.analysis));
        folder.store(config, row.clone(), Some(result))?;
        write_proof(Some(&proof_path), outcome.proof.as_ref().map(Proof::to_json))?;
        Ok(Some((row, false)))
    }
}

/// The jobs that run at once, if there are several. They share the memory limit.
struct Neighbours(Option<RwLock<()>>);

impl Neighbours {
    /// The outcome, and whether memory ran short. If that may be for its neighbours' sake, the job
    /// runs again, alone.
    fn run_beside(
        &self,
        job: impl Fn() -> Result<Outcome>,
        session: &Session,
    ) -> Result<(Outcome, bool)> {
        let refusals = || session.memory.as_ref().map(MemoryLimit::refusals);
        let attempt = || {
            let (before, outcome) = (refusals(), job()?);
            let ran_short = refusals() != before || outcome.solution.status == Status::MemoryLimit;
            Ok((outcome, ran_short))
        };
        let Some(turns) = &self.0 else { return attempt() };
        {
            let _shared = turns.read();
            if let done @ (_, false) = attempt()? {
                return Ok(done);
            }
        }
        let _alone = turns.write();
        attempt()
    }
}

impl Tally {
    fn count(&mut self, row: &Row, reused: bool, bar: &ProgressBar) {
        let counter = match row.objective {
            _ if row.status == Status::Optimal.to_string() => &mut self.optimal,
            _ if row.status == Status::Infeasible.to_string() => &mut self.infeasible,
            Some(_) => &mut self.open,
            None => &mut self.no_plan,
        };
        *counter += 1;
        self.reused += usize::from(reused);
        if bar.is_hidden() && !reused {
            let instance = printable(&row.instance);
            tracing::info!(%instance, status = %row.status, objective = row.objective, gap = row.gap, seconds = row.seconds);
        }
    }

    fn summary(&self, folder: &SweepFolder) -> String {
        let Self { instances, optimal, open, infeasible, no_plan, failed, reused } = self;
        format!(
            "{instances} instances: {optimal} optimal, {open} with a gap, {infeasible} infeasible, \
             {no_plan} without a plan, {failed} failed\n{reused} were done already. Results: {}\n",
            printable(&folder.table_path().to_string_lossy())
        )
    }

    fn exit(&self) -> Exit {
        let causes = [
            (self.failed, Exit::Failure),
            (self.infeasible, Exit::Infeasible),
            (self.no_plan, Exit::NoPlan),
        ];
        Exit::worst(&causes.map(|(count, exit)| if count > 0 { exit } else { Exit::Done }))
    }
}
