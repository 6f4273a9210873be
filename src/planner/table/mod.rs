//! From a sheet to a table whose columns have roles.
//!
//! `header` finds the header row in a sheet of a `workbook`, and `roles` the column for each purpose of
//! the table's `schema`, by each `heading` and the cells below it. `data_rows` tells data from totals,
//! and `missing` says what is lacking. Several tables can be `joined` into one. A [`Column`] gives its
//! `numbers`.

mod column;
mod data_rows;
mod header;
mod heading;
mod joined;
mod missing;
mod numbers;
mod preview;
mod roles;
mod schema;
mod workbook;

use std::sync::Mutex;

use rustc_hash::FxHashMap;
use serde::Serialize;

pub(crate) use column::Column;
pub(super) use header::{Grade, SEARCHED_ROWS};
pub(super) use numbers::{Likely, Numbers};
pub(crate) use preview::Preview;
pub(super) use roles::Finder;
pub(super) use workbook::Workbook;

use super::diagnostics::{Code, Diagnostic, Fault, Findings, Guess, TableKind};
use super::settings::Settings;
use crate::sheet::{Cell, DecimalMark, Holds, Phrase, Row, Sheet, Words};
use data_rows::Sorted;
use header::Parts;
use heading::{Fit, Heading};
use roles::Assignment;

pub(crate) struct Table {
    pub kind: TableKind,
    pub rows: Vec<Row>,
    /// Where the rows come from, in their order.
    pub parts: Vec<Part>,
    /// How many rows are totals, notes or repeated headers.
    pub other_rows: usize,
    /// The cells above the header, and those of the notes at the end.
    pub notes: Vec<Cell>,
    /// The meanings of the sheet's name, and of the last line of its title.
    pub titles: [Words; 2],
    /// Whether day numbers count from 1904.
    pub from_1904: bool,
    /// For the columns that are missing or in dispute. With any, the table cannot be read.
    pub errors: Vec<Diagnostic>,
    /// What was noticed in finding its rows.
    remarks: Vec<Diagnostic>,
    /// The rows with more cells than the header, by their index.
    overlong: Vec<usize>,
    headings: Vec<Heading>,
    assigned: Vec<Assignment>,
    /// The roles that the user has given a column, or denied one.
    told: Vec<String>,
    header_row: usize,
    pub separator: Option<u8>,
    decimal: Option<DecimalMark>,
    /// The names of all the file's sheets.
    all_sheets: Vec<String>,
    /// Whether a column holds a kind of cell, as far as that has been asked.
    contents: Mutex<FxHashMap<(usize, Holds), bool>>,
}

/// One sheet of one file.
#[derive(Clone, PartialEq)]
pub(crate) struct Part {
    pub file: String,
    pub sheet: Option<String>,
    /// The index of its first row in the table.
    start: usize,
}

/// What was read, for the user to check.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Reading {
    pub file: String,
    pub sheet: Option<String>,
    pub header_row: usize,
    pub rows: usize,
    /// Pairs of a role and its headings.
    #[serde(serialize_with = "as_map")]
    pub columns: Vec<(&'static str, Vec<String>)>,
    pub ignored_columns: Vec<String>,
    pub notices: Vec<String>,
}

fn as_map<S: serde::Serializer>(
    pairs: &[(&'static str, Vec<String>)],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(role, headings)| (role, headings.join(", "))))
}

impl Table {
    /// Nothing if the sheet is empty.
    pub(super) fn new(
        book: &Workbook,
        sheet: &Sheet,
        kind: TableKind,
        settings: &Settings,
    ) -> Option<Self> {
        let finder = Finder::new(kind, settings);
        let Parts { title, header, below } =
            finder.divide(&sheet.rows, book.best_row(sheet, &finder)?);
        // In a text file, a cell beyond the header may be the second half of a decimal.
        let widest = below.iter().map(|row| row.cells().len()).max().unwrap_or(0);
        let limit = sheet.separator.map_or(usize::MAX, |_| header.as_ref().map_or(widest, width));
        let headings = Heading::all(header.as_ref(), widest.min(limit));
        let assigned = finder.assign(&headings, Some(below).filter(|rows| !rows.is_empty()));
        let column = |role: usize| {
            let name = &kind.roles()[role].name;
            assigned.iter().find(|taken| taken.role == name).map(|taken| taken.column)
        };
        let name = column(0).unwrap_or(0);
        let holds_numbers = |&column: &usize| column != name && Holds::Numbers.suits(below, column);
        let size = column(1).or_else(|| (0..headings.len()).find(holds_numbers)).unwrap_or(0);
        let Sorted { data, others, notes } = data_rows::sort(below, header.as_ref(), name, size);
        let last_title = title.last().into_iter().flat_map(Row::cells);
        let mut table = Self {
            kind,
            overlong: (0..data.len()).filter(|&row| data[row].cells().len() > limit).collect(),
            rows: data,
            parts: vec![Part { file: book.name.clone(), sheet: sheet.name.clone(), start: 0 }],
            other_rows: others.len(),
            notes: title.iter().chain(&notes).flat_map(Row::cells).cloned().collect(),
            titles: [
                Phrase::of(sheet.name.as_deref().unwrap_or_default()).words,
                last_title.fold(Words::default(), |all, cell| all | cell.phrase().words),
            ],
            from_1904: sheet.from_1904,
            errors: Vec::new(),
            remarks: Vec::new(),
            headings,
            assigned,
            told: finder.told().collect(),
            header_row: header.map_or(0, |header| header.number),
            separator: sheet.separator,
            decimal: settings.decimal,
            contents: Mutex::default(),
            all_sheets: book.sheets.iter().filter_map(|sheet| sheet.name.clone()).collect(),
        };
        table.errors = missing::errors(&table, &finder);
        let remarks = data_rows::notes(&others).into_iter().chain(table.file_notes(sheet));
        table.remarks = remarks.map(|note| table.placed(note)).collect();
        Some(table)
    }

    /// Whether it has its columns, and rows.
    pub(super) fn is_sound(&self) -> bool {
        self.errors.is_empty() && !self.rows.is_empty()
    }

    /// Whether the user has named the role's column, or said that it has none.
    pub(super) fn is_told(&self, role: &str) -> bool {
        self.told.iter().any(|name| name == role)
    }

    pub(super) fn sheet_name(&self) -> Option<&str> {
        self.parts[0].sheet.as_deref()
    }

    /// The place in `parts` of the one that a row comes from.
    pub(super) fn part_of(&self, row: usize) -> usize {
        self.parts.partition_point(|part| part.start <= row) - 1
    }

    /// What tells a part from the others: its file, its sheet, or both.
    pub(super) fn part_name(&self, place: usize) -> String {
        let Part { file, sheet, .. } = &self.parts[place];
        let file_name =
            std::path::Path::new(file).file_name().unwrap_or_default().to_string_lossy();
        match sheet {
            Some(sheet) if self.parts.iter().all(|other| other.file == *file) => sheet.clone(),
            Some(sheet) => format!("{file_name}, {sheet}"),
            None => file_name.into_owned(),
        }
    }

    /// "row 7", or with several parts "row 7 of March".
    pub(super) fn row_name(&self, row: usize) -> String {
        match (self.rows[row].number, &self.parts[..]) {
            (number, [_]) => format!("row {number}"),
            (number, _) => format!("row {number} of {}", self.part_name(self.part_of(row))),
        }
    }

    /// With this table as its place, unless it has one.
    pub(super) fn placed(&self, diagnostic: Diagnostic) -> Diagnostic {
        match (diagnostic.table, &self.parts[0]) {
            (Some(_), _) => diagnostic,
            (None, Part { file, sheet, .. }) => Diagnostic {
                table: Some(self.kind),
                file: Some(file.clone()),
                sheet: sheet.clone(),
                ..diagnostic
            },
        }
    }

    /// What is known before any column is read.
    pub(super) fn findings(&self) -> Findings {
        let overlong = |&row: &usize| {
            let extra = self.rows[row].cells().last().map_or(String::new(), Cell::quoted);
            let separator = char::from(self.separator.unwrap_or(b','));
            let cause = format!(
                "{extra} has no heading; put quotes around any value with {separator:?} in it, or add a heading"
            );
            Fault { row, column: None, cause }
        };
        Findings {
            diagnostics: self.remarks.clone(),
            faults: self.overlong.iter().map(overlong).collect(),
            guesses: Vec::new(),
            used: self.assigned.iter().map(|taken| (taken.role, taken.column)).collect(),
        }
    }

    /// A fault as an error, with its place.
    pub(super) fn error_for(&self, fault: &Fault) -> Diagnostic {
        match fault.column {
            Some(index) => self.column(index).error(Code::BadCell, fault.row, &fault.cause),
            None => Diagnostic::error(Code::BadCell, &fault.cause).in_row(self, fault.row),
        }
    }

    /// The role that was inferred for each column in use.
    pub(super) fn guessed_roles(&self, findings: &Findings) -> Vec<Guess> {
        let guess = |Assignment { role, column, fit }: &Assignment| {
            let evidence = match fit {
                _ if !findings.used.contains(&(role, *column)) => return None,
                Fit::Given => return None,
                Fit::Named(_) => "The heading is a usual name for it.",
                &Fit::BY_CELLS => "The cells are of this kind.",
                Fit::Meant(_) => "The heading's words say so, and the cells agree.",
                Fit::Guessed(_) => {
                    "Some of the heading's words say so, and the others are not known."
                }
            };
            let settings = Settings::only(self.column(*column).as_role(role));
            Some(Guess { settings, evidence: evidence.to_owned() })
        };
        self.assigned.iter().filter_map(guess).collect()
    }

    pub(super) fn reading(&self, findings: &Findings) -> Reading {
        let mut columns: Vec<(&'static str, Vec<String>)> = Vec::new();
        for &(role, column) in &findings.used {
            let name = self.column(column).name().to_owned();
            match columns.iter_mut().find(|known| known.0 == role) {
                Some(known) => known.1.push(name),
                None => columns.push((role, vec![name])),
            }
        }
        let is_ignored = |it: &Column<'_>| {
            !findings.uses(it.index) && (!it.heading().is_empty() || !it.is_empty())
        };
        let all = |of_part: fn(&Part) -> Option<&str>| {
            let mut names: Vec<&str> = self.parts.iter().filter_map(of_part).collect();
            names.dedup();
            Some(names.join(" + ")).filter(|names| !names.is_empty())
        };
        Reading {
            file: all(|part| Some(&part.file)).unwrap_or_default(),
            sheet: all(|part| part.sheet.as_deref()),
            header_row: self.header_row,
            rows: self.rows.len(),
            columns,
            ignored_columns: self.columns().filter(is_ignored).map(|it| it.name().into()).collect(),
            notices: Vec::new(),
        }
    }

    fn file_notes(&self, sheet: &Sheet) -> impl Iterator<Item = Diagnostic> {
        let encoding = sheet.code_page.map(|name| {
            let message = format!("Read as {name}; if names look wrong, choose another encoding.");
            Diagnostic::note(Code::Assumed, message).in_setting("encoding")
        });
        // Two stray quotation marks make one cell of all the rows between them, and that is valid CSV.
        let wrapping = self.rows.iter().find(|row| row.wraps).map(|Row { number, .. }| {
            Diagnostic::note(Code::Assumed, format!(
                "Some quoted cells run over several lines, first in row {number}; check that they swallow no rows."
            ))
        });
        encoding.into_iter().chain(wrapping)
    }
}

fn width(header: &Row) -> usize {
    header.width as usize
}

impl Diagnostic {
    /// With this row of the table as its place.
    pub(super) fn in_row(self, table: &Table, row: usize) -> Self {
        let Part { file, sheet, .. } = table.parts[table.part_of(row)].clone();
        let (table, row) = (Some(table.kind), Some(table.rows[row].number));
        Self { table, file: Some(file), sheet, row, ..self }
    }
}
