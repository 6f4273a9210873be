//! `stochpack generate`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{Exit, Session};
use crate::error::Result;
use crate::experiment::config_file::Experiment;
use crate::formats::output;

/// Write an experiment's instances
#[derive(Args)]
#[command(
    after_help = "Example:\n  stochpack generate --config configs/sp1_a05_s25.toml --out runs/instances"
)]
pub(super) struct Command {
    /// The experiment
    #[arg(long, value_name = "FILE")]
    config: PathBuf,
    /// The folder for the instances
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// The files' syntax
    #[arg(long, default_value = "json")]
    format: Syntax,
}

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    Json,
    Toml,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let experiment = Experiment::load(&self.config, &Default::default(), &Default::default())?;
        let (ending, render): (_, fn(&_) -> _) = match self.format {
            Syntax::Json => ("json", crate::Instance::to_json),
            Syntax::Toml => ("toml", crate::Instance::to_toml),
        };
        let names = experiment.config.instance_names();
        let paths: Vec<PathBuf> =
            names.iter().map(|name| self.out.join(format!("{name}.{ending}"))).collect();
        output::check_distinct(&experiment.inputs(), &paths)?;
        let mut written = Vec::new();
        for (index, path) in
            paths.into_iter().enumerate().take_while(|_| !session.cancel.is_cancelled())
        {
            output::write(&path, render(&experiment.case(index)?.instance)?.as_bytes())?;
            written.push(path);
        }
        session.print_files(&written)
    }
}
