//! `stochpack load`

use std::path::PathBuf;

use clap::Args;

use super::plan::{self, Job};
use super::{Exit, Session};
use crate::error::Result;
use crate::planner::{self, Settings};

const DEPARTURE: &str = "The next departure";

pub(super) const ABOUT: &str = "Load the next departure: what goes in which container, what to buy, and what to leave for later";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(
    args_override_self = true,
    mut_arg("shipments", |it| it.help("The open orders, which need no dates; add last week's --left-behind file")),
    mut_arg("book", |it| it.help("The containers that are booked for this departure [default: none]")),
    mut_arg("report", |it| it.help("Write the loading list as one HTML page, for printing")),
    after_help = "Example:\n  stochpack load --shipments orders.csv --rates rates.csv --book 40HC=2 --may-wait 1 \\\n    --history history.csv --loads loads.xlsx --left-behind left.xlsx"
)]
pub(super) struct Command {
    /// The earlier shipments, from which it learns what is worth leaving behind
    #[arg(long, value_name = "FILE", num_args = 1.., help_heading = DEPARTURE)]
    history: Vec<PathBuf>,
    /// Its day [default: the last date of the orders, or the one after the history]
    #[arg(long, value_name = "DATE", help_heading = DEPARTURE)]
    departure: Option<String>,
    /// The days until the one after it [default: as in the history, or 7]
    #[arg(long, value_name = "DAYS", help_heading = DEPARTURE)]
    every: Option<u16>,
    /// Write the rows that stay behind, as .xlsx or .csv, for the next run's --shipments
    #[arg(long, value_name = "FILE", help_heading = DEPARTURE)]
    left_behind: Option<PathBuf>,
    #[command(flatten, next_help_heading = None)]
    shared: plan::Flags,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let job = Job {
            answer: planner::load,
            settings: Settings::only(|it| {
                (it.departure, it.every) = (self.departure.clone(), self.every);
            }),
            history: &self.history,
            left_behind: self.left_behind.as_ref(),
        };
        self.shared.run(&job, session)
    }
}
