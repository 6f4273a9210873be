//! Where the tables come from: a file, its bytes, or rows in memory.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::formats::text::read_bytes;
use crate::limits;
use crate::problem::Stop;
use crate::sheet::{self, Cell, CodePage, Parsed, Row, Sheet, check_cells};

/// The planner's input.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Sources {
    /// One history, in one file or in several.
    pub shipments: Vec<Source>,
    /// If there is none, the rates are looked for beside the first shipments.
    pub rates: Option<Source>,
    /// The carriers' terms, if any.
    pub carriers: Vec<Source>,
    /// The yearly contracts on offer, if the booking is for a tender.
    pub contracts: Option<Source>,
    /// The level of spot prices over the time of the history, if they are to move with it.
    pub spot_index: Option<Source>,
    /// For [`load`](super::load), whose shipments are the open orders: the earlier ones, if any.
    pub history: Vec<Source>,
}

impl Sources {
    /// A history and a rate sheet.
    pub fn new(shipments: Source, rates: Source) -> Self {
        Self { rates: Some(rates), ..Self::workbook(shipments) }
    }

    /// One workbook that has both.
    pub fn workbook(both: Source) -> Self {
        Self { shipments: vec![both], ..Self::default() }
    }

    pub(crate) fn all_mut(&mut self) -> impl Iterator<Item = &mut Source> {
        let Self { shipments, rates, carriers, contracts, spot_index, history } = self;
        shipments
            .iter_mut()
            .chain(rates)
            .chain(carriers)
            .chain(contracts)
            .chain(spot_index)
            .chain(history)
    }

    /// The files on the disk among them.
    pub(crate) fn paths(&self) -> Vec<PathBuf> {
        let all = self
            .shipments
            .iter()
            .chain(&self.rates)
            .chain(&self.carriers)
            .chain(&self.contracts)
            .chain(&self.spot_index)
            .chain(&self.history);
        all.filter_map(|source| source.path().map(Path::to_owned)).collect()
    }
}

/// A spreadsheet in any format that the planner reads, or a table in memory.
#[derive(Clone)]
pub struct Source {
    name: String,
    contents: Contents,
    /// If its bytes are to be read many times. Clones share it.
    parsed: Option<Arc<Parsed>>,
}

impl fmt::Debug for Source {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Source").field("name", &self.name).finish_non_exhaustive()
    }
}

#[derive(Clone, PartialEq)]
enum Contents {
    Path(PathBuf),
    Bytes(Arc<Vec<u8>>),
    Rows(Vec<Vec<Value>>),
}

/// A cell of a table in memory. Dates are text, such as `2025-03-14`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// Nothing.
    Empty,
    /// Read as a cell of a text file would be.
    Text(String),
    /// NaN stands for nothing.
    Number(f64),
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl Source {
    /// A file, which is opened when it is read.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        let path = path.into();
        Self {
            name: path.to_string_lossy().into_owned(),
            contents: Contents::Path(path),
            parsed: None,
        }
    }

    /// A file's contents. The name is only for messages.
    pub fn bytes(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), contents: Contents::Bytes(Arc::new(bytes.into())), parsed: None }
    }

    /// Rows of cells, the header among them.
    pub fn rows(name: impl Into<String>, rows: Vec<Vec<Value>>) -> Self {
        Self { name: name.into(), contents: Contents::Rows(rows), parsed: None }
    }

    /// The same file, which keeps its parsed sheets from one reading to the next.
    pub(crate) fn parsed_once(self) -> Self {
        Self { parsed: Some(Arc::default()), ..self }
    }

    pub(crate) fn renamed(&self, name: &str) -> Self {
        Self { name: name.to_owned(), ..self.clone() }
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn has_same_contents(&self, other: &Self) -> bool {
        self.contents == other.contents
    }

    /// `score` rates the first `sample` rows of a text file, to choose its separator.
    pub(super) fn sheets<S: Ord>(
        &self,
        code_page: Option<CodePage>,
        sample: usize,
        score: impl Fn(&[Row]) -> S,
        stop: &Stop,
    ) -> Result<Vec<Sheet>> {
        let sheets = match &self.contents {
            Contents::Path(path) => read_bytes(path, limits::SHEET_BYTES)
                .and_then(|bytes| sheet::read(&bytes, code_page, sample, score, stop)),
            Contents::Bytes(bytes) => match &self.parsed {
                Some(parsed) => parsed.read(bytes, code_page, sample, score, stop),
                None => sheet::read(bytes, code_page, sample, score, stop),
            },
            Contents::Rows(rows) => in_memory(rows).map(|sheet| vec![sheet]),
        };
        sheets.map_err(|error: Error| error.in_file(Path::new(&self.name)))
    }

    fn path(&self) -> Option<&Path> {
        if let Contents::Path(path) = &self.contents { Some(path) } else { None }
    }
}

fn in_memory(rows: &[Vec<Value>]) -> Result<Sheet> {
    check_cells(rows.iter().map(Vec::len).sum())?;
    let cell = |value: &Value| match value {
        Value::Text(text) => Cell::text(text),
        Value::Number(number) if !number.is_nan() => Cell::Number(*number),
        _ => Cell::Empty,
    };
    let row =
        |(values, number): (&Vec<Value>, _)| Row::new(number, values.iter().map(cell).collect());
    Ok(Sheet { rows: rows.iter().zip(1..).filter_map(row).collect(), ..Sheet::default() })
}
