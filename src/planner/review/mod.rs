//! Reading the files again under each fix: `trials` keeps only the fixes that work, and `stakes`
//! solves under the other readings, to see which doubts matter and by how much.

mod stakes;
mod trials;

use std::time::Duration;

pub(super) use stakes::price;
pub(super) use trials::{try_fixes_of_doubts, try_fixes_of_errors};

use super::audit::Scope;
use super::diagnostics::{Diagnostic, Effect, PlanError};
use super::history::Portfolio;
use super::saved;
use super::settings::Settings;
use super::tables::Files;

/// A fix that makes more pieces, and twice as many as there were, has misread a count. They would
/// take some 100 MB.
const MOST_PIECES_IN_A_TRIAL: usize = 1_000_000;

/// The files with their settings, ready to be read with further ones.
pub(super) struct Reader {
    files: Files,
    settings: Settings,
    most_pieces: usize,
    /// What the first reading took, once the files were open.
    duration: Duration,
    /// What the trials of the doubts' fixes took.
    time_in_trials: Duration,
}

impl Reader {
    /// `first` is what that reading gave, if it succeeded.
    pub(super) fn new(
        files: Files,
        settings: &Settings,
        first: Option<&Portfolio>,
        duration: Duration,
    ) -> Self {
        let usual = first.map_or(files.rows(), Portfolio::pieces);
        Self {
            files,
            settings: settings.clone(),
            most_pieces: MOST_PIECES_IN_A_TRIAL.max(2 * usual),
            duration,
            time_in_trials: Duration::ZERO,
        }
    }

    /// Nothing, if no doubt has another reading. The cells are then freed before the solver needs room.
    pub(super) fn kept_for(self, portfolio: &Portfolio) -> Option<Self> {
        if portfolio.diagnostics.iter().any(can_be_priced) {
            return Some(self);
        }
        // Freeing millions of cells takes long enough to leave it to another core.
        std::thread::spawn(|| {
            drop(self);
            crate::memory::release_freed_memory();
        });
        None
    }

    fn read(&self, further: &Settings, scope: Scope<'_>) -> Result<Portfolio, PlanError> {
        saved::read(&self.files, &self.settings.with(further), self.most_pieces, scope, &mut |_| {})
    }
}

fn can_be_priced(diagnostic: &Diagnostic) -> bool {
    diagnostic.is_warning() && diagnostic.fixes.iter().any(|fix| fix.effect == Effect::OtherReading)
}
