//! Settings as a TOML file that a person can edit.

use std::path::Path;
use std::str::FromStr;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::Settings;
use crate::error::{Error, Result};
use crate::formats::{FORMAT, document, text};
use crate::limits;
use crate::planner::diagnostics::Guess;

impl Settings {
    /// Reads a file of settings.
    ///
    /// # Errors
    /// If it is malformed, has a key that is not known, or is of a later format.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::TOML_BYTES, str::parse)
    }
}

/// From TOML or JSON.
impl FromStr for Settings {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        #[derive(Deserialize)]
        #[serde(transparent)]
        struct File(toml::Table);

        let format = |file: &File| file.0.get("format")?.as_integer()?.try_into().ok();
        document::parse(text, format, |File(mut table)| {
            table.remove("format");
            for (_, value) in table.iter_mut() {
                if let toml::Value::Datetime(day) = value {
                    *value = day.to_string().into();
                }
            }
            document::from_value(serde_json::to_value(table).map_err(Error::input)?)
        })
    }
}

/// The text of a file with what the user has `told`, and with the `guesses` and their evidence.
pub(crate) fn saved(told: &Settings, guesses: &[Guess]) -> String {
    let mut text = format!("# How stochpack reads these spreadsheets.\nformat = {FORMAT}\n");
    text += &lines(&Settings { guessed: None, departure: None, ..told.clone() }.entries());
    text += "\n# What was inferred. Change a line to correct it. A doubt about it remains until you\n\
             # move the line up, above this table.\n[guessed]\n";
    let mut written = Settings::default();
    for Guess { settings, evidence } in guesses {
        // Two sheets may have a guess each, and a key stands once.
        let before = written.one_by_one().len();
        written = written.with(settings);
        if written.one_by_one().len() == before {
            continue;
        }
        let evidence = evidence.replace(char::is_control, " ");
        text += &format!("# {evidence}\n{}", lines(&settings.entries()));
    }
    text
}

/// With dotted keys, so that each line can be moved on its own.
fn lines(entries: &Map<String, Value>) -> String {
    let line = |key: String, value: &Value| {
        toml::Value::try_from(value).map_or(String::new(), |value| format!("{key} = {value}\n"))
    };
    let of_entry = |(key, value): (&String, &Value)| match value {
        Value::Object(table) => table
            .iter()
            .map(|(inner, value)| line(format!("{key}.{}", bare(inner)), value))
            .collect(),
        value => line(key.clone(), value),
    };
    entries.iter().map(of_entry).collect()
}

/// A key, in quotes unless TOML needs none. JSON's escapes are TOML's too.
fn bare(key: &str) -> String {
    let is_bare = !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    if is_bare { key.to_owned() } else { Value::from(key).to_string() }
}
