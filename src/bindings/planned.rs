//! The answer for a planner's spreadsheets.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Instant;

use super::{Call, Flag, Iteration, Problem};
use crate::error::{Error, Result};
use crate::experiment::{Outcome, flags};
use crate::formats::output;
use crate::planner::{self, Answer, Files, News, Order, Portfolio, Request, loads};
use crate::report::{self, Page};
use crate::solver::on_threads;

/// A file, or a table in memory with a name for the messages.
pub struct Sheet {
    pub name: PathBuf,
    pub contents: Option<Vec<u8>>,
}

pub struct Planned {
    portfolio: Portfolio,
    outcomes: Vec<Outcome>,
    /// The files that were read, which must not be overwritten.
    inputs: Vec<PathBuf>,
}

impl Planned {
    /// What `plan` does.
    pub fn new(shipments: Sheet, rates: Sheet, carriers: Vec<Sheet>, call: &Call) -> Result<Self> {
        let (started, mut flags, mut inputs) = (Instant::now(), call.flags.clone(), Vec::new());
        let mut contents = |flag: &str, Sheet { name, contents }| {
            flags.push(Flag::new(flag, name.to_string_lossy()));
            inputs.extend(contents.is_none().then(|| name.clone()));
            contents.map_or_else(|| planner::read(&name), Ok)
        };
        let files = Files {
            shipments: contents("shipments", shipments)?,
            rates: contents("rates", rates)?,
            carriers: carriers
                .into_iter()
                .map(|sheet| contents("carriers", sheet))
                .collect::<Result<_>>()?,
        };
        let mut order: Order = flags::parse(&flags)?;
        order.analysis = call.analysis(order.analysis);
        let options = &call.options(&order.timed_solver())?;
        let portfolio = on_threads(options, || planner::parse(&files, &order.files, |_| {}))?;
        portfolio.warnings.iter().for_each(|doubt| tracing::warn!("{}", report::printable(doubt)));

        let names: Arc<[String]> = portfolio.lanes.iter().map(|lane| lane.name().into()).collect();
        let listener = Arc::clone(&call.listener);
        let request = Request { order: &order, options, started, wants_proofs: false };
        let outcomes = planner::book(&portfolio, &request, move |lane, news| {
            if let News::Iteration(progress) = news {
                listener(Iteration::new(&names[lane], &progress));
            }
        })?;
        Ok(Self { portfolio, outcomes, inputs })
    }

    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(&Answer::new(&self.portfolio, &self.outcomes)).map_err(Error::failure)
    }

    pub fn text(&self) -> String {
        report::portfolio_text(&self.portfolio, &self.outcomes)
    }

    pub fn report(&self) -> Result<String> {
        Page::of_portfolio(&self.portfolio, &self.outcomes)?.document()
    }

    /// The header and the lines, as JSON.
    pub fn loads(&self) -> Result<String> {
        loads::to_json(&self.portfolio, &self.outcomes)
    }

    pub fn save_loads(&self, path: &Path) -> Result<()> {
        output::check_distinct(&self.inputs, [&path.to_owned()])?;
        let syntax = loads::Syntax::of(path)?;
        output::write(path, &loads::render(syntax, &self.portfolio, &self.outcomes)?)
    }

    /// One for each lane.
    pub fn problems(&self) -> Vec<Problem> {
        self.portfolio.lanes.iter().map(|lane| Problem::of(lane.case.instance.clone())).collect()
    }
}
