//! Words that may change a rate or a figure, and that the reading passes over. Where they stand
//! decides how to do without them, and how to dismiss the doubt.

use super::diagnostics::{Code, Diagnostic, TableKind};
use super::settings::NOTES;
use super::table::Column;

/// Where such words stand.
#[derive(Clone, Copy)]
pub(super) enum Unheeded<'a> {
    /// In some rows of the rates, under this column.
    Cell(Column<'a>),
    /// In the name of a type of container, or of a rate for loose cargo.
    TypeName,
    SheetName,
    /// Above or below a table.
    Note(TableKind),
}

impl Unheeded<'_> {
    /// `effect` is a sentence that says how the files are read in spite of the `text`.
    pub(super) fn doubt(self, text: &str, effect: &str) -> Diagnostic {
        /// Enough to find a note by.
        const MOST_SHOWN: usize = 60;
        let (place, code) = match self {
            Self::Cell(column) => {
                (format!("the rates' column {:?}", column.name()), Code::Conditional)
            }
            Self::TypeName => ("the name of a rate".to_owned(), Code::Conditional),
            Self::SheetName => ("the name of a sheet".to_owned(), Code::Conditional),
            Self::Note(TableKind::Carriers) => {
                ("a note of the carriers' terms".to_owned(), Code::UnsureTerms)
            }
            Self::Note(kind) => (format!("a note of the {}", kind.name()), Code::Conditional),
        };
        let shown: String = text.chars().take(MOST_SHOWN).collect();
        let doubt = Diagnostic::warning(
            code,
            format!("{shown:?} in {place} is not fully heeded. {effect}."),
        );
        match self {
            Self::Cell(column) => (column.placed(doubt).about([text]))
                .or_read("Leave out such rows", column.without([text]))
                .or_ignore(column.name()),
            Self::TypeName => (doubt.about([text]))
                .or_read(format!("Do without {text}"), |it| it.without_type.push(text.to_owned()))
                .or_accept(),
            Self::SheetName => doubt.about([text]).in_setting("rates_sheet").or_ignore(text),
            Self::Note(_) => doubt.about([NOTES]).or_ignore(NOTES),
        }
    }
}
