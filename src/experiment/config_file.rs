//! Config files.

use std::path::{Path, PathBuf};

use super::{AnalysisSettings, Case, Config, SolverSettings};
use crate::error::{Error, Result};
use crate::formats::tender_file::Input;
use crate::formats::{FORMAT, document, output, text};
use crate::limits;
use crate::problem::Instance;

/// A config, with the flags laid over it, and the file that it came from.
pub(crate) struct Experiment {
    pub path: PathBuf,
    pub config: Config,
}

pub(crate) fn parse(text: &str) -> Result<Config> {
    document::parse(text, |config: &Config| config.format, |config| config.check().map(|()| config))
}

impl Experiment {
    pub(crate) fn load(
        path: &Path,
        solver: &SolverSettings,
        analysis: &AnalysisSettings,
    ) -> Result<Self> {
        let mut config = text::parse_file(path, limits::TOML_BYTES, parse)?;
        if config.name.is_empty() {
            config.name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        }
        // The name becomes part of file names.
        if config.name.starts_with('.') || config.name.contains(['/', '\\', '\0']) {
            let cause = format!("{:?} cannot be a file name", config.name);
            return Err(Error::input(cause).at("name").in_file(path));
        }
        config.format = Some(FORMAT);
        config.solver = solver.clone().over(config.solver);
        config.analysis = analysis.clone().over(config.analysis);
        config.analysis.evp.get_or_insert(true);
        config.solver.options().and(config.analysis.checked()).map(drop)?;
        Ok(Self { path: path.to_owned(), config })
    }

    /// The config and the instance files that it names.
    pub(crate) fn inputs(&self) -> Vec<PathBuf> {
        let files = (0..self.config.instances.len()).map(|index| self.instance_path(index));
        files.chain([self.path.clone()]).collect()
    }

    /// As [`case`](Self::case), or the tender at `index`.
    pub(crate) fn input(&self, index: usize) -> Result<Input> {
        match self.config.generate_tender(index) {
            Some(tender) => tender.map(Input::Tender).map_err(|error| error.in_file(&self.path)),
            None => self.case(index).map(|case| Input::Instance(case.instance)),
        }
    }

    /// For the commands that run instances.
    pub(crate) fn without_tenders(self) -> Result<Self> {
        let cause = "this config makes tenders; write them with `generate`, and then `solve` each";
        match self.config.tender {
            Some(_) => Err(Error::input(cause).at("tender").in_file(&self.path)),
            None => Ok(self),
        }
    }

    /// Generates or loads the instance at `index`.
    pub(crate) fn case(&self, index: usize) -> Result<Case> {
        match self.config.generate(index) {
            Some(case) => case.map_err(|error| error.in_file(&self.path)),
            None => Instance::load(self.instance_path(index)).map(Case::from),
        }
    }

    fn instance_path(&self, index: usize) -> PathBuf {
        self.path.parent().unwrap_or(Path::new("")).join(&self.config.instances[index])
    }
}

/// The given files, with each folder replaced by the configs directly in it.
pub(crate) fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let mut found = output::list(path)?;
        found.retain(|file| file.is_file() && file.extension().is_some_and(|end| end == "toml"));
        if found.is_empty() {
            return Err(Error::input("this folder holds no .toml configs").in_file(path));
        }
        files.extend(found);
    }
    Ok(files)
}
