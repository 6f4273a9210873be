//! What every command shares: the output's form, the logs, Ctrl-C and the memory limit.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use serde::Serialize;

use super::logs::Logs;
use super::shell::Shell;
use super::{Exit, console};
use crate::error::Result;
use crate::experiment::SolverSettings;
use crate::memory::MemoryLimit;
use crate::problem::{Cancel, Options};
use crate::report::printable;
use crate::system;

/// How the command was started.
pub struct Invocation {
    /// The first is the command's name.
    pub arguments: Vec<OsString>,
    /// A path that starts it again, to run a MIP.
    pub program: Option<PathBuf>,
}

impl Invocation {
    /// As a shell would take it.
    pub(super) fn line(&self) -> String {
        Shell::of_the_user().line(self.arguments.iter().map(|word| word.to_string_lossy()))
    }
}

pub(super) struct Session {
    pub invocation: Invocation,
    pub json: bool,
    pub logs: Logs,
    pub cancel: Cancel,
    pub memory: Option<MemoryLimit>,
}

impl Session {
    /// Starts the logs. From here a signal stops the solver, and not the process.
    pub(super) fn start(
        invocation: Invocation,
        json: bool,
        logs: Logs,
        memory_bytes: Option<u64>,
    ) -> Self {
        logs.start();
        let cancel = Cancel::new();
        if let Err(error) = system::cancel_on_signals(cancel.flag(), Exit::Interrupted as u8) {
            tracing::warn!("a signal will end the process without a result: {error}");
        }
        let memory = memory_bytes.map(MemoryLimit::new);
        Self { invocation, json, logs, cancel, memory }
    }

    /// Options for a solve that logs each iteration.
    pub(super) fn options(&self, settings: &SolverSettings, instance: &str) -> Result<Options> {
        let (logs, name) = (self.logs, printable(instance));
        let mut options = settings.options()?.cancel(self.cancel.clone());
        options.mip_worker.clone_from(&self.invocation.program);
        options.memory_limit = self.memory.clone();
        Ok(options.on_progress(move |progress| logs.iteration(&name, progress)))
    }

    /// Options for a solve whose iterations are logged only under `-v`.
    pub(super) fn background_options(
        &self,
        settings: &SolverSettings,
        instance: &str,
    ) -> Result<Options> {
        let mut options = self.options(settings, instance)?;
        options.observer.take_if(|_| !tracing::enabled!(tracing::Level::DEBUG));
        Ok(options)
    }

    /// Counts `things`. Drawn only on a terminal, and only beside the default logs.
    pub(super) fn progress_bar(&self, count: usize, things: &str) -> ProgressBar {
        let bar = self.spinner(things);
        Self::start_counting(&bar, count, things);
        bar
    }

    /// As [`progress_bar`](Self::progress_bar), for a `task` that has nothing to count.
    pub(super) fn spinner(&self, task: &str) -> ProgressBar {
        if !self.logs.are_default() {
            return ProgressBar::hidden();
        }
        let bar = ProgressBar::no_length()
            .with_style(style(&format!("{{spinner}} {task}, {{elapsed}} so far")));
        bar.enable_steady_tick(Duration::from_millis(500));
        bar
    }

    /// Makes a progress bar of a spinner.
    pub(super) fn start_counting(spinner: &ProgressBar, count: usize, things: &str) {
        spinner.set_length(count as u64);
        spinner.set_style(style(&format!(
            "{{wide_bar}} {{pos}}/{{len}} {things}, {{elapsed}} so far, {{eta}} to go"
        )));
    }

    /// Lists the files that a command has written.
    pub(super) fn print_files(&self, files: &[PathBuf]) -> Result<Exit> {
        let names: Vec<_> = files.iter().map(|file| file.to_string_lossy()).collect();
        let text = || names.iter().map(|name| printable(name) + "\n").collect();
        self.print(&serde_json::json!({ "files": names }), text).map(|()| Exit::Done)
    }

    /// Prints `document` under `--json`, and else the text.
    pub(super) fn print(
        &self,
        document: &impl Serialize,
        text: impl FnOnce() -> String,
    ) -> Result<()> {
        if self.json { console::print_json(document) } else { console::print(&text()) }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or(ProgressStyle::default_bar())
}
