//! All that can be asked of `plan`, but for the files that it writes.

use clap::Args;

use super::settings::Settings;
use crate::experiment::{AnalysisSettings, SolverSettings};

/// A planner is better served by a stated gap than by an open-ended wait.
const USUAL_SECONDS: f64 = 60.0;

#[derive(Args, Clone)]
pub(crate) struct Order {
    #[command(flatten)]
    pub files: Settings,
    #[command(flatten)]
    pub solver: SolverSettings,
    #[command(flatten)]
    pub analysis: AnalysisSettings,
}

impl Order {
    /// The solver's settings, with the usual time limit unless they have one.
    pub(crate) fn timed_solver(&self) -> SolverSettings {
        let usual = SolverSettings { time_limit: Some(USUAL_SECONDS), ..SolverSettings::default() };
        self.solver.clone().over(usual)
    }
}
