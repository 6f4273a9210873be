//! One column of a table.

use std::sync::PoisonError;

use super::Table;
use super::heading::Fit;
use crate::planner::diagnostics::{Code, Diagnostic, Fault, Findings, PlanError, listed};
use crate::planner::settings::{Condition, Settings};
use crate::sheet::{Cell, Holds, Phrase, currencies_in, currency, sample};

#[derive(Clone, Copy)]
pub(crate) struct Column<'a> {
    pub table: &'a Table,
    pub index: usize,
}

impl PartialEq for Column<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.table, other.table) && self.index == other.index
    }
}

impl Table {
    pub(crate) fn role(&self, role: &str) -> Option<Column<'_>> {
        let taken = self.assigned.iter().find(|taken| taken.role == role)?;
        Some(self.column(taken.column))
    }

    pub(crate) fn column(&self, index: usize) -> Column<'_> {
        Column { table: self, index }
    }

    pub(crate) fn columns(&self) -> impl Iterator<Item = Column<'_>> + Clone {
        (0..self.headings.len()).map(|index| self.column(index))
    }

    /// The column with this heading or place, or else with this role.
    pub(crate) fn named(&self, name: &str) -> Option<Column<'_>> {
        let by_heading = self.columns().find(|column| self.headings[column.index].is(name));
        by_heading.or_else(|| self.role(&name.trim().to_lowercase()))
    }

    /// As [`named`](Self::named), for a name in the setting with this `key`.
    pub(crate) fn named_by(&self, key: &'static str, name: &str) -> Result<Column<'_>, PlanError> {
        let alike = self.columns().filter(|column| self.headings[column.index].is(name));
        let cause = match (self.named(name), &alike.map(Column::name).collect::<Vec<_>>()[..]) {
            (_, places @ [_, _, ..]) => {
                format!("several columns are headed {name:?}; name one of {}", listed(places))
            }
            (Some(column), _) => return Ok(column),
            (None, _) => format!("there is no column {name:?} among {}", self.all_names()),
        };
        Err(self.placed(Diagnostic::error(Code::BadSetting, cause).in_setting(key)).into())
    }

    /// The columns' names, for a message.
    pub(crate) fn all_names(&self) -> String {
        const MOST_NAMED: usize = 30;
        let filled = self.columns().filter(|it| !it.heading().is_empty() || !it.is_empty());
        let names = filled.take(MOST_NAMED).map(|column| Cell::text(column.name()).quoted());
        names.collect::<Vec<_>>().join(", ")
    }
}

impl Diagnostic {
    /// Offers to read the table as if the column that has this `role` were not there.
    pub(in crate::planner) fn or_do_without(self, role: &str, column: Column<'_>) -> Self {
        self.or_read("Do without the column", |settings| {
            column.table.kind.set_column(settings, role, "");
            settings.ignore.push(column.name().to_owned());
        })
    }
}

impl<'a> Column<'a> {
    pub(crate) fn heading(self) -> &'a str {
        &self.table.headings[self.index].text
    }

    /// Its heading or, if that would not tell it from the others, its place, such as `#D`.
    pub(crate) fn name(self) -> &'a str {
        self.table.headings[self.index].name()
    }

    pub(crate) fn phrase(self) -> Phrase {
        self.table.headings[self.index].phrase
    }

    /// Whether it has its role by one of the role's own names, or by the user's word.
    pub(crate) fn is_named(self) -> bool {
        self.fit().is_some_and(|fit| fit <= Fit::BY_NAME)
    }

    /// Whether the user has named it for its role.
    pub(crate) fn is_given(self) -> bool {
        self.fit() == Some(Fit::Given)
    }

    /// Whether its cells can be of nothing but its role, whatever its heading.
    pub(crate) fn is_told_by_its_cells(self) -> bool {
        self.fit() == Some(Fit::BY_CELLS)
    }

    /// What its heading says beyond its `role`.
    pub(crate) fn leftover(self, role: &str) -> Vec<String> {
        let role = self.table.kind.roles().iter().find(|known| known.name == role);
        role.map_or(Vec::new(), |role| self.table.headings[self.index].leftover(role))
    }

    pub(crate) fn holds(self, kind: Holds) -> bool {
        let mut known = self.table.contents.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry((self.index, kind)).or_insert_with(|| kind.suits(&self.table.rows, self.index))
    }

    /// Whether no cell says anything.
    pub(crate) fn is_empty(self) -> bool {
        self.sample().next().is_none()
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

    /// The change of the settings that gives it this role.
    pub(crate) fn as_role(self, role: &'a str) -> impl FnOnce(&mut Settings) {
        move |settings| self.table.kind.set_column(settings, role, self.name())
    }

    /// The change of the settings that leaves out the rows with these values.
    pub(crate) fn without<T: AsRef<str>>(
        self,
        values: impl IntoIterator<Item = T>,
    ) -> impl FnOnce(&mut Settings) {
        let conditions =
            values.into_iter().map(move |value| Condition::unequal(self.name(), value.as_ref()));
        move |settings| self.table.kind.conditions(settings).extend(conditions)
    }

    /// Records that one cell cannot be read. The `cause` follows the cell's text.
    pub(crate) fn fault(self, findings: &mut Findings, row: usize, cause: &str) {
        findings.faults.push(Fault { row, column: Some(self.index), cause: cause.to_owned() });
    }

    /// An error that one cell shows, and that leaving its row out would not mend.
    pub(crate) fn error(self, code: Code, row: usize, cause: &str) -> Diagnostic {
        let error = Diagnostic::error(code, format!("{} {cause}", self.cell(row).quoted()));
        self.placed(error.in_row(self.table, row))
    }

    pub(crate) fn warning(self, code: Code, message: impl Into<String>) -> Diagnostic {
        self.placed(Diagnostic::warning(code, message))
    }

    pub(crate) fn placed(self, diagnostic: Diagnostic) -> Diagnostic {
        self.table.placed(Diagnostic { column: Some(self.name().to_owned()), ..diagnostic })
    }

    fn fit(self) -> Option<Fit> {
        let own = self.table.assigned.iter().filter(|taken| taken.column == self.index);
        own.map(|taken| taken.fit).min()
    }
}
