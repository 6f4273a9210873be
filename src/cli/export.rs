//! `stochpack export`

use std::path::{Path, PathBuf};

use clap::{Args, ValueEnum};

use super::{Exit, Session};
use crate::error::{Error, Result};
use crate::experiment::SolverSettings;
use crate::experiment::config_file::Experiment;
use crate::export::{export_mps, export_smps, export_tender_mps};
use crate::formats::output;
use crate::formats::tender_file::Input;
use crate::problem::{Instance, Options};

pub(super) const ABOUT: &str = "Write the model for another solver";

#[derive(Args)]
#[command(about = ABOUT, long_about = None)]
#[command(
    after_help = "Example:\n  stochpack export instances/small.toml --format mps --out small.mps"
)]
#[command(allow_negative_numbers = true)]
pub(super) struct Command {
    /// The instance, or a tender
    #[arg(required_unless_present = "config", conflicts_with = "config")]
    instance: Option<PathBuf>,
    /// Export each instance of this experiment, into the folder --out
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    #[arg(long)]
    format: Syntax,
    /// The file to write; for smps, the name that the four files share
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// As for solve
    #[arg(long, value_name = "B")]
    cvar_level: Option<f64>,
    /// As for solve
    #[arg(long, value_name = "W")]
    cvar_weight: Option<f64>,
    /// Add ordering constraints to the MPS file
    #[arg(long)]
    ordering: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Syntax {
    /// The paper's model (9)-(15)
    Mps,
    /// The two-stage problem: .cor, .tim and .sto, and a .smps file that lists them
    Smps,
}

impl Command {
    pub(super) fn run(&self, session: &Session) -> Result<Exit> {
        let Self { cvar_level, cvar_weight, ordering, .. } = *self;
        let settings =
            SolverSettings { cvar_level, cvar_weight, ordering, ..SolverSettings::default() };
        let mut written = Vec::new();
        if let Some(path) = &self.instance {
            let (input, inputs) = (Input::load(path)?, std::slice::from_ref(path));
            written = self.export(&input, &settings.options()?, &self.out, inputs)?;
        } else if let Some(path) = &self.config {
            let experiment = Experiment::load(path, &settings, &Default::default())?;
            let (options, inputs) = (experiment.config.solver.options()?, experiment.inputs());
            let names = experiment.config.instance_names().into_iter().enumerate();
            for (index, name) in names.take_while(|_| !session.cancel.is_cancelled()) {
                let ending = if matches!(self.format, Syntax::Mps) { "mps" } else { "smps" };
                let out = self.out.join(format!("{name}.{ending}"));
                written.extend(self.export(&experiment.input(index)?, &options, &out, &inputs)?);
            }
        }
        session.print_files(&written)
    }

    fn export(
        &self,
        input: &Input,
        options: &Options,
        out: &Path,
        inputs: &[PathBuf],
    ) -> Result<Vec<PathBuf>> {
        let files = match (input, self.format) {
            (Input::Instance(it), Syntax::Mps) => vec![(out.to_owned(), export_mps(it, options)?)],
            (Input::Instance(it), Syntax::Smps) => smps_files(it, options, out)?,
            (Input::Tender(it), Syntax::Mps) => {
                vec![(out.to_owned(), export_tender_mps(it, options)?)]
            }
            (Input::Tender(_), Syntax::Smps) => {
                return Err(Error::input(
                    "each part of a tender has scenarios of its own, so write it as mps",
                ));
            }
        };
        output::check_distinct(inputs, files.iter().map(|(path, _)| path))?;
        files
            .into_iter()
            .map(|(path, text)| output::write(&path, text.as_bytes()).map(|()| path))
            .collect()
    }
}

fn smps_files(
    instance: &Instance,
    options: &Options,
    out: &Path,
) -> Result<Vec<(PathBuf, String)>> {
    let out = if out.is_dir() { &out.join("model") } else { out };
    let name = out.file_name().unwrap_or_default().to_string_lossy();
    let stem = name.strip_suffix(".smps").unwrap_or(&name);
    if stem.is_empty() || stem.contains(char::is_whitespace) {
        return Err(Error::input("SMPS readers need a file name without spaces").in_file(out));
    }
    let smps = export_smps(instance, options)?;
    let list = format!("{stem}.cor\n{stem}.tim\n{stem}.sto\n");
    let files = [("cor", smps.core), ("tim", smps.time), ("sto", smps.stochastic), ("smps", list)];
    Ok(files.map(|(ending, text)| (out.with_file_name(format!("{stem}.{ending}")), text)).into())
}
