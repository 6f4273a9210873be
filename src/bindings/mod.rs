//! What the Python package calls, in terms of text, JSON and flags. This module is not part of the
//! library's interface.
//!
//! A [`Call`] is one piece of work with its settings. It makes a [`Problem`] into a [`Solved`], or
//! spreadsheets into a [`Planned`], by the same steps as the commands.

#![allow(missing_docs)]

mod planned;
mod problem;
mod solved;

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;

pub use crate::experiment::flags::Flag;
pub use planned::{Planned, Sheet};
pub use problem::Problem;
pub use solved::Solved;

use crate::error::Result;
use crate::experiment::{AnalysisSettings, SolverSettings};
use crate::problem::{Cancel, Options, Progress};
use crate::report::{iteration_line, printable};

pub struct Call {
    pub flags: Vec<Flag>,
    /// Whether to run the analyses that a report shows.
    pub is_for_report: bool,
    pub cancel: Cancel,
    /// The installed command, in whose process a MIP runs.
    pub mip_worker: Option<PathBuf>,
    pub listener: Arc<dyn Fn(Iteration) + Send + Sync>,
}

pub struct Iteration {
    /// For the log.
    pub line: String,
    pub json: String,
}

impl Call {
    fn analysis(&self, mut asked: AnalysisSettings) -> AnalysisSettings {
        if self.is_for_report {
            asked.add_for_report();
        }
        asked
    }

    /// Every call has threads of its own: those of a global pool are lost when Python forks.
    fn options(&self, settings: &SolverSettings) -> Result<Options> {
        let mut options = settings.options()?.cancel(self.cancel.clone());
        options.threads.get_or_insert(std::thread::available_parallelism().map_or(1, usize::from));
        options.mip_worker.clone_from(&self.mip_worker);
        Ok(options)
    }
}

impl Iteration {
    fn new(name: &str, progress: &Progress) -> Self {
        let Progress { iteration, point, .. } = progress;
        let fields = json!({
            "name": name,
            "iteration": iteration,
            "seconds": point.seconds,
            "bound": point.bound,
            "incumbent": point.incumbent,
            "gap": progress.gap(),
        });
        Self { line: iteration_line(&printable(name), progress), json: fields.to_string() }
    }
}
