//! Why there is no answer.

use std::fmt;

use super::{Code, Diagnostic, Wording};
use crate::error::{Error, ErrorKind};

/// The errors that stopped the planner. It displays their messages.
#[derive(Clone, Debug, thiserror::Error)]
pub struct PlanError {
    pub(in crate::planner) diagnostics: Vec<Diagnostic>,
    wording: Worded,
}

/// Whether the messages have their places and their fixes.
#[derive(Clone, Debug)]
enum Worded {
    No,
    /// In the solver's words, until this diagnostic is put in a front end's.
    ForNow(Box<Diagnostic>),
    Yes,
}

/// The places in the solver's errors that a user sets, each with its setting.
const SETTINGS_OF_THE_SOLVER: [(&str, &str); 3] =
    [("book", "book"), ("current", "current"), ("cvar", "cvar_weight")];

impl PlanError {
    /// At least one.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The diagnostics, as a list in JSON.
    pub fn to_json(&self) -> String {
        serde_json::json!(self.diagnostics).to_string()
    }

    /// Whose fault it is.
    pub fn kind(&self) -> ErrorKind {
        let has_failed = self.diagnostics.iter().any(|it| it.code == Code::Failure);
        if has_failed { ErrorKind::Failure } else { ErrorKind::Input }
    }

    /// Fails if there are any `errors`.
    pub(in crate::planner) fn check(errors: Vec<Diagnostic>) -> Result<(), Self> {
        if errors.is_empty() {
            Ok(())
        } else {
            Err(Self { diagnostics: errors, wording: Worded::No })
        }
    }

    /// That the value of the setting with this `key` is at fault.
    pub(crate) fn of_setting(key: &'static str, cause: impl Into<String>) -> Self {
        Diagnostic::error(Code::BadSetting, cause).in_setting(key).into()
    }

    pub(crate) fn worded(self, wording: Wording) -> Self {
        let mut diagnostics = match self.wording {
            Worded::No => self.diagnostics,
            Worded::ForNow(diagnostic) => vec![*diagnostic],
            Worded::Yes => return self,
        };
        diagnostics.iter_mut().for_each(|diagnostic| wording.complete(diagnostic));
        Self { diagnostics, wording: Worded::Yes }
    }
}

impl fmt::Display for PlanError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.diagnostics[..] {
            [only] => out.write_str(&only.message),
            all => {
                out.write_str("these things need correcting:")?;
                all.iter().try_for_each(|error| write!(out, "\n  {}", error.message))
            }
        }
    }
}

impl From<Diagnostic> for PlanError {
    fn from(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error], wording: Worded::No }
    }
}

impl From<Error> for PlanError {
    fn from(error: Error) -> Self {
        let code = if error.kind() == ErrorKind::Input { Code::BadInput } else { Code::Failure };
        let outermost = error.place().and_then(|place| place.split(['.', '[']).next());
        let setting = SETTINGS_OF_THE_SOLVER.iter().find(|it| Some(it.0) == outermost);
        let at_fault = setting.map(|it| {
            Diagnostic::error(Code::BadSetting, error.cause().replace("bin type", "container"))
                .in_setting(it.1)
        });
        let (file, cause) = error.split_off_file();
        let wording =
            at_fault.filter(|_| file.is_none()).map(Box::new).map_or(Worded::Yes, Worded::ForNow);
        let plain = Self::from(Diagnostic { file, ..Diagnostic::error(code, cause) });
        Self { wording, ..plain.worded(Wording::default()) }
    }
}

impl From<PlanError> for Error {
    fn from(error: PlanError) -> Self {
        if error.kind() == ErrorKind::Input { Self::input(error) } else { Self::failure(error) }
    }
}
