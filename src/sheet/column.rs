//! One column of a table.

use super::cell::Cell;
use super::findings::{Fault, Findings};
use super::heading::Fit;
use super::phrase::Phrase;
use super::samples::sample;
use super::suggestions::shell_word;
use super::table::Table;
use super::units::{currencies_in, currency};
use super::vocabulary::Holds;
use crate::error::{Error, Result};

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub(super) table: &'a Table,
    pub index: usize,
}

impl Table {
    pub(crate) fn role(&self, role: &str) -> Option<Column<'_>> {
        let taken = self.assigned.iter().find(|taken| taken.role == role)?;
        Some(Column { table: self, index: taken.column })
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = Column<'_>> + Clone {
        (0..self.headings.len()).map(|index| Column { table: self, index })
    }

    /// The column with this heading, or else with this role.
    pub(crate) fn named(&self, name: &str) -> Option<Column<'_>> {
        let by_heading = self.columns().find(|column| self.headings[column.index].is(name));
        by_heading.or_else(|| self.role(&name.trim().to_lowercase()))
    }

    /// As [`named`](Self::named), for the value of a flag.
    pub(crate) fn named_by(&self, flag: &str, name: &str) -> Result<Column<'_>> {
        self.named(name).ok_or_else(|| {
            let headings: Vec<&str> = self.columns().map(Column::heading).collect();
            Error::input(format!("{} has no column {name:?} among {headings:?}", self.place()))
                .at(flag)
        })
    }
}

impl<'a> Column<'a> {
    pub(crate) fn heading(self) -> &'a str {
        &self.table.headings[self.index].text
    }

    pub(crate) fn phrase(self) -> Phrase {
        self.table.headings[self.index].phrase
    }

    /// Whether it has its role by one of the role's own names, or by the user's word.
    pub(crate) fn is_named(self) -> bool {
        let mut assigned = self.table.assigned.iter();
        assigned.any(|taken| taken.column == self.index && taken.fit <= Fit::BY_NAME)
    }

    pub(crate) fn holds(self, kind: Holds) -> bool {
        kind.suits(&self.table.rows, self.index)
    }

    /// Its first cells that say something.
    pub(crate) fn sample(self) -> impl Iterator<Item = &'a Cell> {
        sample(&self.table.rows, self.index)
    }

    pub(crate) fn cell(self, row: usize) -> &'a Cell {
        self.table.rows[row].cell(self.index)
    }

    pub(crate) fn cells(self) -> impl Iterator<Item = &'a Cell> + Clone {
        self.table.rows.iter().map(move |row| row.cell(self.index))
    }

    /// The currency of a price whose cell names none: its row's, or else the heading's.
    pub(crate) fn currency(self, row: usize) -> Option<String> {
        let beside = self.table.role("currency").map(|column| column.cell(row).to_string());
        let in_row = beside.filter(|text| !text.is_empty());
        let in_row = in_row.map(|text| currency(&text).unwrap_or(text.to_uppercase()));
        in_row.or_else(|| currencies_in(self.heading()).next())
    }

    /// Whether the user has named it for its role.
    pub(crate) fn is_given(self) -> bool {
        self.table
            .assigned
            .iter()
            .any(|taken| taken.column == self.index && taken.fit == Fit::Given)
    }

    /// The flag that gives this column a role.
    pub(crate) fn flag_for(self, role: &str) -> String {
        format!(
            "{}-column {}",
            self.table.choices.flag,
            shell_word(&format!("{role}={}", self.heading()))
        )
    }

    /// Records a fault in one cell.
    pub(crate) fn fault(self, findings: &mut Findings, row: usize, cause: &str) {
        findings.faults.push(self.fault_at(row, cause));
    }

    /// Records a fault that leaving the row out would not mend.
    pub(crate) fn ask(self, findings: &mut Findings, row: usize, cause: &str) {
        findings.faults.push(Fault { index: None, ..self.fault_at(row, cause) });
    }

    fn fault_at(self, row: usize, cause: &str) -> Fault {
        let message = format!(", column {:?}: {} {cause}", self.heading(), self.cell(row).quoted());
        Fault { index: Some(row), number: self.table.rows[row].number, message }
    }
}
