//! What reading has to tell the user, as data.
//!
//! A [`Diagnostic`] has a `code`, a place, its facts and its fixes. A fix is a change of the
//! settings, which each front end puts in its own `wording`. While a table is read, its diagnostics
//! and its guesses gather in its `findings`. Errors end the run as a `PlanError`.

mod code;
mod findings;
mod plan_error;
mod wording;

use serde::{Serialize, Serializer};

pub use code::Code;
pub(crate) use findings::{Fault, Findings};
pub use plan_error::PlanError;
pub use wording::Wording;

use super::settings::Settings;

/// How much a [`Diagnostic`] matters. The gravest is the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    /// The files cannot be read until it is settled.
    Error,
    /// A doubt: under another reading, the answer could change.
    Warning,
    /// What was assumed or left out, or a doubt that does not change the answer.
    Note,
}

/// One of the planner's tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum TableKind {
    /// The history of shipments.
    Shipments,
    /// The rate sheet.
    Rates,
    /// The carriers' terms.
    Carriers,
    /// The yearly contracts of a tender.
    Contracts,
    /// The level of spot prices over time.
    #[serde(rename = "spot_index")]
    SpotIndex,
}

/// An error, a doubt or a note about the files.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind, which stays the same from release to release.
    pub code: Code,
    /// How much it matters.
    pub severity: Severity,
    /// For people, with the fixes in the front end's [`Wording`]. It may change between releases.
    pub message: String,
    /// The table that it is about.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub table: Option<TableKind>,
    /// That table's file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// Its sheet.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// The first row that it is about, as a spreadsheet program numbers it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub row: Option<usize>,
    /// The column, by the name that a setting would give it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub column: Option<String>,
    /// The lanes that it is about, unless it is about all.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lanes: Vec<String>,
    /// The cells or names that it is about.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub values: Vec<String>,
    /// How much the cost of a departure, or of an award's year, changes under the other reading that changes it most.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub stake: Option<f64>,
    /// Each settles it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub fixes: Vec<Fix>,
    /// The key of a setting that is at fault, or that settles it with a value of the user's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub setting: Option<&'static str>,
    /// Whether its fixes try every other reading, so that it is harmless if none changes the answer.
    #[serde(skip)]
    pub(super) has_all_readings: bool,
    #[serde(skip)]
    pub(super) is_stake_yearly: bool,
}

/// A change of the settings that settles a [`Diagnostic`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fix {
    /// What it does, as on a button.
    pub label: String,
    /// To be applied by [`Settings::with`].
    #[serde(serialize_with = "only_those_set")]
    pub settings: Settings,
    #[serde(skip)]
    pub(super) effect: Effect,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Effect {
    /// The files are read in another way, whose cost can be compared.
    OtherReading,
    /// They are read as before, by the user's word.
    Confirmation,
    /// The diagnostic is ignored, which cannot fail.
    Dismissal,
}

/// One thing that was inferred about the files.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Guess {
    /// The setting that says the same.
    #[serde(serialize_with = "only_those_set")]
    pub settings: Settings,
    /// What it rests on.
    pub evidence: String,
}

fn only_those_set<S: Serializer>(settings: &Settings, out: S) -> Result<S::Ok, S::Error> {
    settings.entries().serialize(out)
}

impl Diagnostic {
    /// An error's message is a cause, without a full stop, that follows its place.
    pub(super) fn error(code: Code, cause: impl Into<String>) -> Self {
        Self {
            code,
            severity: Severity::Error,
            message: cause.into(),
            table: None,
            file: None,
            sheet: None,
            row: None,
            column: None,
            lanes: Vec::new(),
            values: Vec::new(),
            stake: None,
            is_stake_yearly: false,
            fixes: Vec::new(),
            setting: None,
            has_all_readings: false,
        }
    }

    pub(super) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    pub(super) fn note(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Note, ..Self::error(code, message) }
    }

    pub(super) fn about<T: ToString>(mut self, values: impl IntoIterator<Item = T>) -> Self {
        self.values.extend(values.into_iter().map(|value| value.to_string()));
        self
    }

    pub(super) fn in_setting(self, key: &'static str) -> Self {
        Self { setting: Some(key), ..self }
    }

    /// Offers another reading.
    pub(super) fn or_read(self, label: impl Into<String>, set: impl FnOnce(&mut Settings)) -> Self {
        self.with_fix(label.into(), set, Effect::OtherReading)
    }

    /// Offers to confirm the present reading.
    pub(super) fn or_confirm(self, set: impl FnOnce(&mut Settings)) -> Self {
        self.with_fix("Confirm it".to_owned(), set, Effect::Confirmation)
    }

    /// Offers to ignore this column, sheet or name.
    pub(super) fn or_ignore(self, name: &str) -> Self {
        let label = format!("Ignore {name:?}");
        self.with_fix(label, |it| it.ignore.push(name.to_owned()), Effect::Dismissal)
    }

    /// Offers to accept the files as they are, by ignoring its code.
    pub(super) fn or_accept(self) -> Self {
        let code = self.code.to_string();
        self.with_fix("Accept it".to_owned(), |it| it.ignore.push(code), Effect::Dismissal)
    }

    pub(super) fn with_all_readings(self) -> Self {
        Self { has_all_readings: true, ..self }
    }

    pub(super) fn is_warning(&self) -> bool {
        self.severity == Severity::Warning
    }

    /// Whether both ask the same question, be it on other lanes or about other rows.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        (self.code, self.table, &self.column, &self.values)
            == (other.code, other.table, &other.column, &other.values)
    }

    pub(super) fn with_fix(
        mut self,
        label: String,
        set: impl FnOnce(&mut Settings),
        effect: Effect,
    ) -> Self {
        self.fixes.push(Fix { label, settings: Settings::only(set), effect });
        self
    }
}

/// `"a", "b" and 3 more`, for a message.
pub(super) fn listed<T: AsRef<str>>(texts: impl IntoIterator<Item = T>) -> String {
    const MOST_LISTED: usize = 6;
    let mut texts = texts.into_iter();
    let first = texts.by_ref().take(MOST_LISTED).map(|text| format!("{:?}", text.as_ref()));
    let first = first.collect::<Vec<_>>().join(", ");
    match texts.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// "1 row", or "3 rows".
pub(super) fn rows_in_words(count: usize) -> String {
    if count == 1 { "1 row".to_owned() } else { format!("{count} rows") }
}
