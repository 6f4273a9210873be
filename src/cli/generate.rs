//! `stochpack generate`

use std::path::PathBuf;

use clap::{Args, ValueEnum};

use super::{Exit, Session};
use crate::error::Result;
use crate::experiment::config_file::Experiment;
use crate::formats::output;
use crate::formats::tender_file::Input;

pub(super) const ABOUT: &str = "Write an experiment's instances or tenders";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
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
        let ending = if matches!(self.format, Syntax::Json) { "json" } else { "toml" };
        let names = experiment.config.instance_names();
        let paths: Vec<PathBuf> =
            names.iter().map(|name| self.out.join(format!("{name}.{ending}"))).collect();
        output::check_distinct(&experiment.inputs(), &paths)?;
        let mut written = Vec::new();
        for (index, path) in
            paths.into_iter().enumerate().take_while(|_| !session.cancel.is_cancelled())
        {
            let text = match (experiment.input(index)?, self.format) {
                (Input::Instance(instance), Syntax::Json) => instance.to_json(),
                (Input::Instance(instance), Syntax::Toml) => instance.to_toml(),
                (Input::Tender(tender), Syntax::Json) => tender.to_json(),
                (Input::Tender(tender), Syntax::Toml) => tender.to_toml(),
            };
            output::write(&path, text?.as_bytes())?;
            written.push(path);
        }
        session.print_files(&written)
    }
}
