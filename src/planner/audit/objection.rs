//! What speaks against the column that was chosen for a role, or against having none.

use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::table::{Column, Table};

#[derive(Default)]
pub(super) struct Objection {
    pub message: String,
    pub row: Option<usize>,
    /// The column that it is about, where the role has none.
    pub column: Option<String>,
    /// Tells it from other doubts of its code about the column.
    pub about: Option<&'static str>,
    /// The key of a setting that may help.
    pub setting: Option<&'static str>,
    /// A role whose column may be the one that misleads.
    pub spare_role: Option<&'static str>,
}

impl From<String> for Objection {
    fn from(message: String) -> Self {
        Self { message, ..Self::default() }
    }
}

impl Objection {
    /// The user settles it by naming the `chosen` column, or by saying that there is none.
    pub(super) fn doubt(
        self,
        code: Code,
        table: &Table,
        role: &str,
        chosen: Option<Column<'_>>,
    ) -> Diagnostic {
        let name = chosen.map(Column::name);
        let mut doubt = Diagnostic::warning(code, self.message).about(self.about);
        (doubt.column, doubt.setting) = (name.map(str::to_owned).or(self.column), self.setting);
        if let Some(row) = self.row {
            doubt = doubt.in_row(table, row);
        }
        if let Some((spare, column)) = self.spare_role.and_then(|it| Some((it, table.role(it)?))) {
            doubt = doubt.or_do_without(spare, column);
            doubt.has_all_readings = spare == role;
        }
        doubt.or_confirm(|it| table.kind.set_column(it, role, name.unwrap_or_default()))
    }
}
