//! Results for people: terminal text, tables, charts and the HTML page.

mod findings;
mod summary;
mod table;
mod words;

pub(crate) use summary::{Summary, one_solution};
pub(crate) use words::{duration, figure, printable};
pub(crate) fn page(
    _: &crate::Instance,
    _: &crate::experiment::Outcome,
    _: Option<()>,
) -> crate::Result<String> {
    todo!()
}
