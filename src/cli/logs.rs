//! Logs on standard error.

use std::io::IsTerminal;

use clap::{ArgAction, Args, ValueEnum};
use tracing::Level;
use tracing_subscriber::EnvFilter;

use crate::problem::Progress;
use crate::report::iteration_line;

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Logs")]
pub(super) struct Logs {
    /// Log only warnings; RUST_LOG applies when neither -q nor -v is given
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,
    /// Log more; repeat for more still
    #[arg(short, long, global = true, action = ArgAction::Count)]
    verbose: u8,
    /// The form of the log lines
    #[arg(long, global = true, value_name = "FORM", default_value = "text")]
    log_format: LogFormat,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum LogFormat {
    Text,
    Json,
}

impl Logs {
    pub(super) fn start(self) {
        let filter = match (self.quiet, self.verbose) {
            (true, _) => EnvFilter::new("warn"),
            (_, 0) => {
                EnvFilter::builder().with_default_directive(Level::INFO.into()).from_env_lossy()
            }
            (_, 1) => EnvFilter::new("debug"),
            _ => EnvFilter::new("trace"),
        };
        let colour = std::io::stderr().is_terminal()
            && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
            // An old console of Windows would show the codes themselves.
            && anstyle_query::windows::enable_ansi_colors() != Some(false);
        let logs = (tracing_subscriber::fmt().with_env_filter(filter))
            .with_writer(std::io::stderr)
            .log_internal_errors(false)
            .with_target(false);
        match self.log_format {
            LogFormat::Text => logs.with_ansi(colour).without_time().init(),
            LogFormat::Json => logs.json().flatten_event(true).init(),
        }
    }

    pub(super) fn are_default(self) -> bool {
        !self.quiet && self.verbose == 0 && !self.are_json()
    }

    pub(super) fn are_json(self) -> bool {
        self.log_format == LogFormat::Json
    }

    /// One line for an iteration: columns for people, fields for programs.
    pub(super) fn iteration(self, instance: &str, progress: &Progress) {
        let (Progress { iteration, point, work }, gap) = (*progress, progress.gap());
        if self.are_json() {
            tracing::info!(
                instance,
                iteration,
                seconds = point.seconds,
                bound = point.bound,
                incumbent = point.incumbent,
                gap,
                integer_cuts = work.cuts.integer,
                monotone_cuts = work.cuts.monotone,
                linear_cuts = work.cuts.linear,
                cover_cuts = work.cuts.cover,
                feasibility_cuts = work.cuts.feasibility,
                master_seconds = work.master_seconds,
                subproblem_seconds = work.subproblem_seconds,
                "iteration"
            );
        } else {
            tracing::info!("{}", iteration_line(instance, progress));
        }
    }
}
