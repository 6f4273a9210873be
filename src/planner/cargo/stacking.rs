//! Whether each row's cargo can be stacked.

use super::Context;
use crate::planner::diagnostics::{Code, Findings, listed};
use crate::planner::settings::same_name;
use crate::sheet::{Cell, Word};

/// For each row of the table, if a column says so. What is not clear cannot be stacked, which errs on
/// the side of room.
pub(super) fn read(context: Context<'_>, findings: &mut Findings) -> Option<Vec<bool>> {
    let is_ignored = |name: &str| context.settings.ignore.iter().any(|it| same_name(it, name));
    let column = context.table.role("stackable");
    let column = column.filter(|it| !it.is_empty() && (it.is_given() || !is_ignored(it.name())))?;
    let is_negated = column.phrase().has(Word::No | Word::Not);
    let answers: Vec<Option<bool>> = column.cells().map(|cell| answer(cell, is_negated)).collect();
    let is_unclear = |&&row: &&usize| answers[row].is_none() && !column.cell(row).is_empty();
    let mut unclear: Vec<_> =
        context.rows.iter().filter(is_unclear).map(|&row| column.cell(row).shown()).collect();
    unclear.sort_unstable();
    unclear.dedup();
    if !unclear.is_empty() {
        let message = format!(
            "{:?} says {}, which is taken as not stackable.",
            column.name(),
            listed(&unclear)
        );
        findings.add(column.warning(Code::BadCell, message).or_accept());
    }
    // A column may mark only the exceptions.
    let if_empty = !answers.contains(&Some(true)) && unclear.is_empty();
    let empty = context.rows.iter().filter(|&&row| column.cell(row).is_empty()).count();
    let taken = if if_empty { "stackable" } else { "not stackable" };
    findings
        .tally(&format!("Rows with nothing under {:?}, taken as {taken}", column.name()), empty);
    findings.used.push(("stackable", column.index));
    let settled =
        |(cell, answer): (&Cell, Option<bool>)| answer.unwrap_or(cell.is_empty() && if_empty);
    Some(column.cells().zip(answers).map(settled).collect())
}

/// "Not stackable" speaks for itself, and "yes" answers the heading, which may be negated.
fn answer(cell: &Cell, is_negated: bool) -> Option<bool> {
    use Word::*;
    let phrase = cell.phrase();
    match &*cell.shown() {
        "1" => Some(!is_negated),
        "0" => Some(is_negated),
        text if phrase.has_unknown || text.contains(char::is_numeric) => None,
        _ if phrase.has(Stackable) => Some(!phrase.has(No | Not)),
        _ if phrase.has(Unknown) || phrase.has(Yes) == phrase.has(No | Not) => None,
        _ => Some(phrase.has(Yes) != is_negated),
    }
}
