//! `stochpack plan`

use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::Args;

use super::solve::write_proof;
use super::{Exit, Session};
use crate::error::Result;
use crate::experiment::Outcome;
use crate::formats::output;
use crate::planner::{self, Answer, News, Order, Portfolio, Request, Settings, loads};
use crate::report::{self, Page};

/// Recommend a booking for each lane, from a shipment history and a rate sheet
#[derive(Args)]
#[command(
    after_help = "Example:\n  stochpack plan --shipments history.xlsx --rates rates.csv --report plan.html"
)]
pub(super) struct Command {
    /// Write a report, as one HTML page
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,
    /// Write which consignment goes in which container, as .csv or .xlsx
    #[arg(long, value_name = "FILE")]
    loads: Option<PathBuf>,
    /// Write the instance for the other commands, as .toml or else as JSON; several lanes are numbered
    #[arg(long, value_name = "FILE")]
    save_instance: Option<PathBuf>,
    /// Write the evidence that no booking costs less, to check against that instance; numbered likewise
    #[arg(long, value_name = "FILE")]
    proof: Option<PathBuf>,
    #[command(flatten)]
    order: Order,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let started = Instant::now();
        self.check_outputs(self.save_instance.iter().chain(&self.proof))?;
        let loads_syntax = self.loads.as_deref().map(loads::Syntax::of).transpose()?;
        let mut order = self.order.clone();
        order.files.command = session.invocation.line();
        if self.report.is_some() {
            order.analysis.add_for_report();
        }
        let options = session.background_options(&order.timed_solver(), "plan")?;

        let spinner = session.spinner("reading the files");
        let portfolio = planner::load(&order.files);
        spinner.finish_and_clear();
        let portfolio = portfolio?;
        tracing::debug!("read the files in {}", report::duration(started.elapsed().as_secs_f64()));
        let [instances, proofs] = [&self.save_instance, &self.proof]
            .map(|path| for_each_lane(path.as_deref(), &portfolio));
        self.check_outputs(instances.iter().chain(&proofs))?;
        save_instances(&portfolio, &instances)?;
        let request = Request {
            order: &order,
            options: &options,
            started,
            wants_proofs: self.proof.is_some(),
        };
        let bar = session.progress_bar(portfolio.lanes.len(), "lanes");
        let counter = bar.clone();
        let count_lanes = move |_, news| counter.inc(matches!(news, News::Done).into());
        let outcomes = planner::book(&portfolio, &request, count_lanes);
        bar.finish_and_clear();
        let outcomes = outcomes?;

        // A terminal that has hung up must not cost the files.
        let printed = session.print(&Answer::new(&portfolio, &outcomes), || {
            report::portfolio_text(&portfolio, &outcomes)
        });
        if let Some(path) = &self.report {
            output::write(path, Page::of_portfolio(&portfolio, &outcomes)?.document()?.as_bytes())?;
        }
        if let Some((path, syntax)) = self.loads.as_ref().zip(loads_syntax) {
            write_loads(path, syntax, &portfolio, &outcomes)?;
        }
        for (path, outcome) in proofs.iter().zip(&outcomes) {
            write_proof(Some(path), outcome)?;
        }
        printed?;
        Ok(Exit::worst(
            &outcomes.iter().map(|outcome| Exit::of(&outcome.solution)).collect::<Vec<_>>(),
        ))
    }

    fn check_outputs<'a>(&'a self, by_lane: impl Iterator<Item = &'a PathBuf>) -> Result<()> {
        let outputs = self.report.iter().chain(&self.loads).chain(by_lane);
        let Settings { shipments, rates, carriers, .. } = &self.order.files;
        output::check_distinct([shipments, rates].into_iter().chain(carriers), outputs)
    }
}

/// With several lanes, `lane.toml` becomes `lane-1.toml`, `lane-2.toml` and so on.
fn for_each_lane(path: Option<&Path>, portfolio: &Portfolio) -> Vec<PathBuf> {
    let Some(path) = path else { return Vec::new() };
    let numbered = |number: usize| {
        let mut name = path.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{number}"));
        path.with_file_name(name).with_added_extension(path.extension().unwrap_or_default())
    };
    match portfolio.only_lane() {
        Some(_) => vec![path.to_owned()],
        None => (1..=portfolio.lanes.len()).map(numbered).collect(),
    }
}

fn save_instances(portfolio: &Portfolio, paths: &[PathBuf]) -> Result<()> {
    portfolio.lanes.iter().zip(paths).try_for_each(|(lane, path)| {
        let is_toml = path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        let instance = &lane.case.instance;
        let text = if is_toml { instance.to_toml() } else { instance.to_json() };
        output::write(path, text.map_err(|error| error.in_file(path))?.as_bytes())
    })
}

fn write_loads(
    path: &Path,
    syntax: loads::Syntax,
    portfolio: &Portfolio,
    outcomes: &[Outcome],
) -> Result<()> {
    if outcomes.iter().all(|outcome| outcome.solution.booking.is_none()) {
        tracing::warn!("there is no booking, so the loads were not written");
        return Ok(());
    }
    output::write(path, &loads::render(syntax, portfolio, outcomes)?)
}
