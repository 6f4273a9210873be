//! `stochpack verify`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::{Exit, Session, console};
use crate::check::verify;
use crate::error::{ErrorKind, Result};
use crate::problem::{Instance, Risk, Solution};
use crate::report::figure;

/// Check a result's packings and costs, without the solver
#[derive(Args)]
#[command(after_help = "Example:\n  stochpack verify instances/small.toml result.json")]
pub(super) struct Command {
    /// The instance that was solved
    instance: PathBuf,
    /// The result, as --json prints it or a sweep stores it
    result: PathBuf,
    /// Check the objective at this CVaR level instead of the result's own
    #[arg(long, value_name = "B", requires = "cvar_weight", allow_negative_numbers = true)]
    cvar_level: Option<f64>,
    /// Check the objective at this CVaR weight instead of the result's own
    #[arg(long, value_name = "W", requires = "cvar_level", allow_negative_numbers = true)]
    cvar_weight: Option<f64>,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let instance = Instance::load(&self.instance)?;
        let risk = self
            .cvar_level
            .zip(self.cvar_weight)
            .map(|(level, weight)| Risk::cvar(level, weight))
            .transpose()?;
        let checked = Solution::load(&self.result, &instance).and_then(|mut solution| {
            solution.risk = risk.unwrap_or(solution.risk);
            verify(&instance, &solution).map(|()| solution.objective().unwrap_or_default())
        });
        match checked.map_err(|error| error.in_file(&self.result)) {
            Ok(objective) => {
                let text = || {
                    format!(
                        "valid: every scenario is packed, and the objective is {}\n",
                        figure(objective)
                    )
                };
                session
                    .print(&json!({ "valid": true, "objective": objective }), text)
                    .map(|()| Exit::Done)
            }
            Err(fault) if session.json && fault.kind() == ErrorKind::Rejected => {
                console::print_json(&json!({ "valid": false, "fault": fault.to_string() }))?;
                Err(fault)
            }
            Err(error) => Err(error),
        }
    }
}
