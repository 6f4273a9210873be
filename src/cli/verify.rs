//! `stochpack verify`

use std::path::PathBuf;

use clap::Args;
use serde_json::json;

use super::{Exit, Session, console};
use crate::error::{ErrorKind, Result};
use crate::problem::{Instance, Solution};
use crate::report::figure;
use crate::verify::verify;

/// Check a result's packings and costs, without the solver
#[derive(Args)]
#[command(after_help = "Example:\n  stochpack verify instances/small.toml result.json")]
pub(super) struct Command {
    /// The instance that was solved
    instance: PathBuf,
    /// The result, as --json prints it or a sweep stores it
    result: PathBuf,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let instance = Instance::load(&self.instance)?;
        let checked = Solution::load(&self.result, &instance).and_then(|solution| {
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
