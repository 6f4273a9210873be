//! The tables in a file that have the wanted columns.

use super::cell::{Cell, Row, Sheet};
use super::data_rows::Sorted;
use super::findings::{Fault, Findings, Reading};
use super::header::{Grade, Parts, SEARCHED_ROWS};
use super::heading::{Fit, Heading};
use super::numbers::DecimalMark;
use super::phrase::Phrase;
use super::roles::{Assignment, Finder};
use super::schema::{Choices, Schema};
use super::suggestions::{Lack, shell_word};
use super::vocabulary::{Holds, Role};
use super::word::Words;
use super::{data_rows, files};
use crate::error::{Error, Result};

pub(crate) struct Table {
    pub rows: Vec<Row>,
    /// The numbers of the rows that are not data, and what they are.
    pub other_rows: Vec<(usize, &'static str)>,
    /// The cells above the header, and those of the notes at the end.
    pub notes: Vec<Cell>,
    /// The meanings of the sheet's name, and of the last line of its title.
    pub titles: [Words; 2],
    /// Whether day numbers count from 1904.
    pub from_1904: bool,
    /// The workbook's visible sheets that lack the columns.
    pub unread_sheets: Vec<String>,
    /// The columns that are missing or in dispute. Unless it is empty, the table cannot be read.
    pub lack: Lack,
    pub(super) choices: Choices,
    pub(super) headings: Vec<Heading>,
    pub(super) assigned: Vec<Assignment>,
    /// Those that its columns can have.
    pub(super) roles: &'static [Role],
    pub(super) file: String,
    /// The names of all the file's sheets.
    pub(super) all_sheets: Vec<String>,
    header: Row,
    /// Without its rows.
    sheet: Sheet,
}

impl Table {
    /// The sheet that was named, or else the visible ones that have the columns. If none has them,
    /// the nearest one, whose `lack` says more.
    pub(crate) fn all(
        bytes: &[u8],
        file: &str,
        schema: &Schema,
        choices: &Choices,
    ) -> Result<Vec<Self>> {
        let finder = Finder { schema, choices };
        finder.check_names()?;
        let likeness = |rows: &[Row]| finder.best_row(rows).map(|best| best.1);
        let sheets = files::read(bytes, choices.encoding, SEARCHED_ROWS, likeness)?;
        let names: Vec<String> = sheets.iter().filter_map(|sheet| sheet.name.clone()).collect();
        let mut rated: Vec<_> = eligible(sheets, &names, choices)?
            .into_iter()
            .map(|sheet| (likeness(&sheet.rows), sheet))
            .collect();
        let mut unread: Vec<String> =
            rated.iter().filter_map(|(likeness, sheet)| likeness.and(sheet.name.clone())).collect();
        let best = rated.iter().filter_map(|(likeness, _)| *likeness).max();
        let best = best.ok_or_else(|| Error::input("it is empty"))?;
        if best.grade == Grade::Incomplete {
            rated.retain(|(likeness, _)| *likeness == Some(best));
            rated.truncate(1);
        }
        rated.retain(|(likeness, _)| likeness.is_some_and(|likeness| likeness.grade == best.grade));
        let tables =
            rated.into_iter().filter_map(|(_, sheet)| Self::new(sheet, file, &names, finder));
        let (mut sound, mut unsound): (Vec<_>, Vec<_>) =
            tables.partition(|table| table.lack.causes.is_empty() && !table.rows.is_empty());
        unread.retain(|name| sound.iter().all(|table| table.sheet.name.as_ref() != Some(name)));
        sound.iter_mut().for_each(|table| table.unread_sheets.clone_from(&unread));
        unsound.truncate(1);
        match unsound.first() {
            _ if !sound.is_empty() => Ok(sound),
            Some(table) if !table.lack.causes.is_empty() => Ok(unsound),
            _ => Err(Error::input("there are no rows below the header")),
        }
    }

    /// Those of `names` that are sheets of this file.
    pub(crate) fn sheets_among<'a>(
        names: &'a [String],
        bytes: &[u8],
        choices: &Choices,
    ) -> Result<Vec<&'a String>> {
        let sheets = files::read(bytes, choices.encoding, SEARCHED_ROWS, |_| Some(()))?;
        let own = || sheets.iter().flat_map(|sheet| &sheet.name);
        Ok(names.iter().filter(|name| own().any(|own| plain(own) == plain(name))).collect())
    }

    /// The error for several tables of which only one can be read.
    pub(crate) fn too_many(tables: Vec<Self>) -> Error {
        let names: Vec<_> = tables.iter().flat_map(|table| &table.sheet.name).collect();
        let flag = tables.first().map_or("", |table| table.choices.flag);
        Error::input(format!(
            "the sheets {names:?} all have the columns; choose one with {flag}-sheet"
        ))
    }

    fn new(
        mut sheet: Sheet,
        file: &str,
        all_sheets: &[String],
        finder: Finder<'_>,
    ) -> Option<Self> {
        let Parts { title, header, below } = finder.divide(std::mem::take(&mut sheet.rows))?;
        let headings = Heading::all(&header);
        let assigned = finder.assign(&headings, Some(&below[..]).filter(|rows| !rows.is_empty()));
        let lack = finder.lack(&header, &below, &assigned);
        let column = |role: usize| {
            let name = &finder.schema.roles[role].name;
            assigned.iter().find(|taken| taken.role == name).map(|taken| taken.column)
        };
        let name = column(0).unwrap_or(0);
        let holds_numbers =
            |&column: &usize| column != name && Holds::Numbers.suits(&below, column);
        let size = column(1).or_else(|| (0..headings.len()).find(holds_numbers)).unwrap_or(0);
        let Sorted { data: rows, others: other_rows, notes } =
            data_rows::sort(below, &header, name, size);
        let notes = title.iter().chain(&notes).flat_map(Row::cells).cloned().collect();
        let title = title
            .last()
            .iter()
            .flat_map(|row| row.cells())
            .fold(Words::default(), |all, cell| all | cell.phrase().words);
        Some(Self {
            rows,
            other_rows,
            notes,
            titles: [Phrase::of(sheet.name.as_deref().unwrap_or_default()).words, title],
            from_1904: sheet.from_1904,
            unread_sheets: Vec::new(),
            lack,
            choices: finder.choices.clone(),
            headings,
            assigned,
            header,
            roles: finder.schema.roles,
            file: file.to_owned(),
            all_sheets: all_sheets.to_vec(),
            sheet,
        })
    }

    /// Whether the user has named the role's column, or said that it has none.
    pub(crate) fn is_told(&self, role: &str) -> bool {
        self.choices.columns.iter().any(|(name, _)| name == role)
    }

    pub(crate) fn sheet_name(&self) -> Option<&str> {
        self.sheet.name.as_deref()
    }

    pub(crate) fn place(&self) -> String {
        let file = &self.file;
        self.sheet.name.as_ref().map_or(file.clone(), |sheet| format!("{file}, sheet {sheet:?}"))
    }

    pub(super) fn separator(&self) -> Option<u8> {
        self.sheet.separator
    }

    pub(super) fn decimal(&self) -> Option<DecimalMark> {
        self.choices.decimal
    }

    /// What is known before any column is read.
    pub(crate) fn findings(&self) -> Findings {
        let used = self.assigned.iter().map(|taken| (taken.role, taken.column)).collect();
        let mut findings = Findings { place: self.place(), used, ..Findings::default() };
        if let Some(name) = self.sheet.code_page {
            findings.notice(format!("Read as {name}; if names look wrong, give --encoding."));
        }
        findings.notices.extend(data_rows::notices(&self.other_rows));
        // Two stray quotation marks make one cell of all the rows between them, and that is valid CSV.
        if let Some(Row { number, .. }) = self.rows.iter().find(|row| row.wraps) {
            findings.notice(format!(
                "Some quoted cells run over several lines, first in row {number}; check that they swallow no rows."
            ));
        }
        for Assignment { role, column, .. } in
            self.assigned.iter().filter(|taken| taken.fit >= Fit::Guessed(0))
        {
            let (heading, flag) = (&self.headings[*column].text, self.choices.flag);
            let named = shell_word(&format!("{role}={heading}"));
            findings.doubt(format!(
                "{heading:?} is taken as the {role}, though not all its words are known. Confirm it with {flag}-column {named}."
            ));
        }
        if let Some(separator) = self.sheet.separator {
            findings.faults.extend(self.overlong_rows(char::from(separator)));
        }
        findings
    }

    pub(crate) fn reading(&self, findings: &Findings) -> Reading {
        let mut columns: Vec<(&'static str, Vec<String>)> = Vec::new();
        for &(role, column) in &findings.used {
            let heading = &self.headings[column].text;
            match columns.iter_mut().find(|known| known.0 == role) {
                Some(known) => known.1.push(heading.clone()),
                None => columns.push((role, vec![heading.clone()])),
            }
        }
        let unused = self.columns().filter(|column| !findings.uses(column.index));
        Reading {
            file: self.file.clone(),
            sheet: self.sheet.name.clone(),
            header_row: self.header.number,
            rows: self.rows.len(),
            columns,
            ignored_columns: unused
                .map(|column| column.heading().to_owned())
                .filter(|text| !text.is_empty())
                .collect(),
            notices: findings.notices.clone(),
        }
    }

    /// A cell beyond the header may be the second half of a decimal that lacks its quotes.
    fn overlong_rows(&self, separator: char) -> impl Iterator<Item = Fault> {
        let rows = self.rows.iter().enumerate();
        rows.filter(|(_, row)| row.cells().len() > self.header.cells().len()).map(move |(index, row)| {
            let extra = row.cells().last().map_or(String::new(), Cell::quoted);
            let message = format!(
                ": {extra} has no heading; put quotes around any value with {separator:?} in it, or add a heading"
            );
            Fault { index: Some(index), number: row.number, message }
        })
    }
}

fn plain(name: &str) -> String {
    name.trim().to_lowercase()
}

/// The sheet that was named, or else the visible ones: a hidden sheet is likely an old one.
fn eligible(mut sheets: Vec<Sheet>, all: &[String], choices: &Choices) -> Result<Vec<Sheet>> {
    sheets.retain(|sheet| match (&choices.sheet, &sheet.name) {
        (Some(wanted), Some(name)) => plain(wanted) == plain(name),
        _ => !sheet.hidden,
    });
    match &choices.sheet {
        _ if !sheets.is_empty() => Ok(sheets),
        Some(wanted) => Err(Error::input(format!("there is no sheet {wanted:?} among {all:?}"))),
        None => Err(Error::input(format!(
            "it has no visible sheet; name one of {all:?} with {}-sheet",
            choices.flag
        ))),
    }
}
