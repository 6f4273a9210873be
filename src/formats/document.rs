//! TOML and JSON documents, with errors that point into the file.

use serde::de::{DeserializeOwned, IgnoredAny};
use serde::{Deserialize, Serialize};

use super::FORMAT;
use super::text::{check_size, line_of};
use super::toml_tree::Outline;
use crate::error::{Error, Result};
use crate::limits;

/// Parses JSON if the text opens with a brace, else TOML, and converts the file's shape to a
/// checked value. `format` tells which format the shape claims.
pub(crate) fn parse<Shape: DeserializeOwned, T>(
    text: &str,
    format: impl FnOnce(&Shape) -> Option<u32>,
    convert: impl FnOnce(Shape) -> Result<T>,
) -> Result<T> {
    #[derive(Deserialize)]
    struct Version {
        format: Option<u32>,
    }
    if text.trim().is_empty() && deserialize::<Shape>(text).is_err() {
        return Err(Error::input("it is empty"));
    }
    let checked = match deserialize::<Shape>(text) {
        Ok(shape) => check_format(format(&shape)).and_then(|()| convert(shape)),
        // A newer format explains unknown keys better than the keys do.
        Err(error) => {
            match deserialize::<Version>(text).map(|version| check_format(version.format)) {
                Ok(Err(newer)) => Err(newer),
                _ => return Err(error),
            }
        }
    };
    checked.map_err(|error| match error.place().and_then(|place| toml_line(text, place)) {
        Some(line) => error.on_line(line),
        None => error,
    })
}

/// From a value that has no text, and so no lines to point to.
#[cfg(feature = "cli")]
pub(crate) fn from_value<Shape: DeserializeOwned>(value: serde_json::Value) -> Result<Shape> {
    serde_path_to_error::deserialize(value)
        .map_err(|error| at_path(&error.inner().to_string(), Some(error.path())))
}

/// Whether it is a document with the key `parts`, as a tender is.
pub(super) fn has_parts(text: &str) -> bool {
    #[derive(Deserialize)]
    struct Keys {
        parts: Option<IgnoredAny>,
    }
    let text = text.trim_start_matches('\u{feff}');
    text.contains("parts") && deserialize::<Keys>(text).is_ok_and(|keys| keys.parts.is_some())
}

pub(super) fn to_json(shape: &impl Serialize) -> Result<String> {
    serde_json::to_string(shape).map(|json| json + "\n").map_err(Error::failure)
}

/// Fails if it is too large to be read back.
pub(super) fn to_toml(shape: &impl Serialize) -> Result<String> {
    let toml = toml::to_string(shape).map_err(Error::failure)?;
    check_size(toml.len() as u64, limits::TOML_BYTES)
        .map_err(|error| Error::input(format!("as TOML, {error}; write JSON")))?;
    Ok(toml)
}

fn is_json(text: &str) -> bool {
    text.trim_start().starts_with('{')
}

pub(super) fn check_format(format: Option<u32>) -> Result<()> {
    let cause = match format {
        None | Some(1..=FORMAT) => return Ok(()),
        Some(0) => "there is no format 0".to_owned(),
        Some(newer) => {
            format!("format {newer} is newer than this stochpack, which reads format {FORMAT}")
        }
    };
    Err(Error::input(cause).at("format"))
}

fn deserialize<Shape: DeserializeOwned>(text: &str) -> Result<Shape> {
    if is_json(text) {
        // Tracking the path is slow, so it waits for a fault.
        return serde_json::from_str(text).map_err(|error| {
            let reader = &mut serde_json::Deserializer::from_str(text);
            let path = serde_path_to_error::deserialize::<_, Shape>(reader).err();
            let (line, column, message) = (error.line(), error.column(), error.to_string());
            let cause = message.trim_end_matches(&format!(" at line {line} column {column}"));
            located(cause, path.as_ref().map(|e| e.path()), line).in_column(column)
        });
    }
    check_size(text.len() as u64, limits::TOML_BYTES)?;
    let outline = Outline::of(text);
    let tree = outline.parse().map_err(|error| {
        let line = line_of(text, error.span().map_or(0, |span| span.start));
        let excerpt: String =
            text.lines().nth(line - 1).unwrap_or("").trim().chars().take(60).collect();
        located(&format!("{}, in {excerpt:?}", error.message()), None, line)
    })?;
    serde_path_to_error::deserialize(tree.root()).map_err(|error| {
        let start = error.inner().span().map(|span| span.start);
        let offset = start.or_else(|| tree.offset_of(&error.path().to_string())).unwrap_or(0);
        located(error.inner().message(), Some(error.path()), line_of(text, offset))
    })
}

fn located(cause: &str, path: Option<&serde_path_to_error::Path>, line: usize) -> Error {
    at_path(cause, path).on_line(line)
}

fn at_path(cause: &str, path: Option<&serde_path_to_error::Path>) -> Error {
    let plain_words = [
        ("expected f64", "expected a number"),
        ("expected u64", "expected a whole number, 0 or more"),
        ("expected u32", "expected a whole number, 0 or more"),
        ("expected u16", "expected a whole number, 0 or more"),
        ("expected usize", "expected a whole number, 0 or more"),
        ("unknown field", "unknown key"),
        ("missing field", "missing key"),
        ("unknown variant", "unknown value"),
        ("EOF while parsing", "the file ends inside"),
    ];
    let cause =
        plain_words.iter().fold(cause.to_owned(), |text, (from, to)| text.replace(from, to));
    // The library writes "." for the root, and "?" for a key that it never got to read.
    let path = path.map(ToString::to_string).unwrap_or_default();
    match path.trim_end_matches(['.', '?']) {
        "" => Error::input(cause),
        place => Error::input(cause).at(place),
    }
}

fn toml_line(text: &str, place: &str) -> Option<usize> {
    let outline = Outline::of(Some(text).filter(|text| !is_json(text))?);
    let offset = outline.parse().ok()?.offset_of(place)?;
    Some(line_of(text, offset))
}
