//! Cells, rows and sheets, whatever file they came from.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use compact_str::CompactString;
use jiff::civil::Date;
use unicode_normalization::UnicodeNormalization;

use super::numbers::{self, Readings};
use super::phrase::Phrase;
use super::word::Word;
use crate::error::{Error, Result};
use crate::limits;

pub(crate) fn check_cells(count: usize) -> Result<()> {
    if count > limits::SHEET_CELLS {
        return Err(Error::input(format!("it is past the limit of {} cells", limits::SHEET_CELLS)));
    }
    Ok(())
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Cell {
    Empty,
    /// Trimmed, and never empty.
    Text(CompactString),
    Number(f64),
    /// A number whose format shows a unit, a currency or `%`.
    Formatted(f64, Arc<String>),
    Date(Date),
    /// A formula's error, such as `#REF!`.
    Fault(Box<str>),
}

impl Cell {
    pub(crate) fn text(text: &str) -> Self {
        let is_bare = |end: Option<&u8>| end.is_some_and(u8::is_ascii_graphic);
        if text.is_ascii() && is_bare(text.as_bytes().first()) && is_bare(text.as_bytes().last()) {
            return Self::Text(text.into());
        }
        match text.trim_matches(|c: char| {
            c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
        }) {
            "" => Self::Empty,
            // An accent may be a sign of its own, and must still compare equal.
            trimmed => Self::Text(trimmed.nfc().collect()),
        }
    }

    pub(super) fn iso_date(text: &str) -> Self {
        text.get(..10).and_then(|day| day.parse().ok()).map_or_else(|| Self::text(text), Self::Date)
    }

    /// A formula that the program which wrote the file did not work out.
    pub(super) fn uncalculated() -> Self {
        Self::Fault("a formula with no stored value".into())
    }

    pub(crate) fn is_empty(&self) -> bool {
        matches!(self, Self::Empty)
    }

    /// Whether it only says that nothing is known, as "-" and "TBA" do.
    pub(crate) fn is_placeholder(&self) -> bool {
        let Self::Text(text) = self else { return false };
        let says_unknown = || !text.contains(char::is_numeric) && self.phrase().has(Word::Unknown);
        !text.contains(char::is_alphanumeric) || says_unknown()
    }

    /// Whether it is a number without a unit, as a value or as text.
    pub(crate) fn is_plain_number(&self) -> bool {
        match self {
            Self::Text(text) => {
                matches!(numbers::parse(text), (n, unit) if n.is_possible() && unit.is_empty())
            }
            cell => matches!(cell, Self::Number(_)),
        }
    }

    /// Its number in either convention, and the unit beside it.
    pub(crate) fn readings(&self) -> (Readings<f64>, String) {
        let stored = |number: f64| Some(number).filter(|number| number.is_finite());
        match self {
            Self::Text(text) => numbers::parse(text),
            Self::Number(n) => (Readings(stored(*n), stored(*n)), String::new()),
            Self::Formatted(n, unit) => (Readings(stored(*n), stored(*n)), unit.to_string()),
            _ => (Readings(None, None), String::new()),
        }
    }

    /// Its number, with a decimal point if it can be read in both ways. It is for judging, not for booking.
    pub(crate) fn number(&self) -> Option<f64> {
        self.readings().0.choose(true)
    }

    /// As it displays, without a copy where it is text already.
    pub(crate) fn shown(&self) -> Cow<'_, str> {
        if let Self::Text(text) = self { Cow::Borrowed(text) } else { Cow::Owned(self.to_string()) }
    }

    /// What its text means.
    pub(crate) fn phrase(&self) -> Phrase {
        if let Self::Text(text) = self { Phrase::of(text) } else { Phrase::default() }
    }

    /// For a message.
    pub(crate) fn quoted(&self) -> String {
        match self {
            Self::Empty => "the empty cell".to_owned(),
            cell => format!("{:?}", cell.to_string().chars().take(60).collect::<String>()),
        }
    }

    /// Its words, in lower case.
    pub(crate) fn words(&self) -> Vec<String> {
        let Self::Text(text) = self else { return Vec::new() };
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        words.map(str::to_lowercase).collect()
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => out.write_str(text),
            Self::Fault(text) => out.write_str(text),
            Self::Formatted(percent, sign) if **sign == "%" => write!(out, "{}%", *percent as f32),
            Self::Number(number) | Self::Formatted(number, _) => number.fmt(out),
            Self::Date(date) => date.fmt(out),
        }
    }
}

/// A row with something in it. Its copies share their cells.
#[derive(Clone)]
pub(crate) struct Row {
    /// As a spreadsheet program or an editor shows it, from 1.
    pub number: usize,
    /// Whether it takes several lines of a text file.
    pub wraps: bool,
    /// How many cells it was written with, the empty ones at its end included.
    pub width: u32,
    cells: Arc<[Cell]>,
}

impl Row {
    pub(crate) fn new(number: usize, cells: Vec<Cell>) -> Option<Self> {
        Self::from_fn(number, cells.len(), |column| cells[column].clone())
    }

    /// Allocates once, which matters in a long file.
    pub(crate) fn from_fn(
        number: usize,
        width: usize,
        cell: impl Fn(usize) -> Cell,
    ) -> Option<Self> {
        let filled = (0..width).rfind(|&column| !cell(column).is_empty())? + 1;
        let (width, cells) =
            (u32::try_from(width).unwrap_or(u32::MAX), (0..filled).map(cell).collect());
        Some(Self { number, wraps: false, width, cells })
    }

    pub(crate) fn cell(&self, column: usize) -> &Cell {
        self.cells.get(column).unwrap_or(&Cell::Empty)
    }

    /// Up to the last one that is not empty.
    pub(crate) fn cells(&self) -> &[Cell] {
        &self.cells
    }
}

#[derive(Clone, Default)]
pub(crate) struct Sheet {
    /// Only sheets of a workbook have one.
    pub name: Option<String>,
    pub hidden: bool,
    pub rows: Vec<Row>,
    /// Whether its day numbers count from 1904.
    pub from_1904: bool,
    /// The code page, if one had to be guessed.
    pub code_page: Option<&'static str>,
    /// The fields of each row are counted off, so a stray separator shifts them.
    pub separator: Option<u8>,
}
