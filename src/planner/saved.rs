//! Reading by the guesses that an earlier run saved.
//!
//! A guess that is made again needs no telling, and so keeps its doubt. Only one that these files
//! would not lead to is imposed on them, as if the user had given it.

use super::audit::Scope;
use super::diagnostics::{Code, Diagnostic, Guess, PlanError};
use super::history::Portfolio;
use super::reading;
use super::settings::Settings;
use super::table::Table;
use super::tables::Files;

/// As [`reading::read`], and by [`Settings::guessed`] too.
pub(super) fn read(
    files: &Files,
    settings: &Settings,
    most_pieces: usize,
    scope: Scope<'_>,
    show: &mut dyn FnMut(&Table),
) -> Result<Portfolio, PlanError> {
    let mut told = Settings { guessed: None, ..settings.clone() };
    let mut pending = settings.guessed.as_deref().map_or(Vec::new(), Settings::one_by_one);
    // What the user says now overrides what was guessed then.
    pending.retain(|guess| guess.with(&told).one_by_one().len() > told.one_by_one().len());
    let mut imposed = Vec::new();
    loop {
        let outcome = reading::read(files, &told, most_pieces, scope, show);
        let is_needed = |saved: &mut Settings| match &outcome {
            Ok(portfolio) => !portfolio.guesses.iter().any(|guess| guess.settings == *saved),
            Err(error) => error.diagnostics.iter().any(|error| may_settle(saved, error)),
        };
        let needed: Vec<Settings> = pending.extract_if(.., is_needed).collect();
        if needed.is_empty() {
            return outcome.map(|portfolio| with_imposed(portfolio, imposed));
        }
        told = needed.iter().fold(told, |told, saved| saved.with(&told));
        imposed.extend(needed);
    }
}

/// Whether the error is about this setting or, in a table of columns, about this role.
fn may_settle(saved: &Settings, error: &Diagnostic) -> bool {
    saved.entries().iter().any(|(key, value)| match value.as_object() {
        Some(roles) => {
            error.setting == Some(key) && error.values.iter().any(|it| roles.contains_key(it))
        }
        None => {
            error.setting == Some(key)
                || error.fixes.iter().any(|it| it.settings.entries().contains_key(key))
        }
    })
}

fn with_imposed(mut portfolio: Portfolio, imposed: Vec<Settings>) -> Portfolio {
    for settings in imposed {
        let key = settings.entries().keys().next().cloned().unwrap_or_default();
        let message = format!(
            "The saved guess about \"{}\" is followed, which these files alone would not suggest.",
            key.replace('_', " ")
        );
        portfolio.diagnostics.push(Diagnostic::note(Code::Assumed, message));
        portfolio.guesses.push(Guess { settings, evidence: "It was saved so.".to_owned() });
    }
    portfolio
}
