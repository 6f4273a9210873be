//! What a heading or a label says beyond what was read from it.

use crate::planner::conditions::condition_in;
use crate::planner::diagnostics::{Code, Diagnostic, Findings, listed};
use crate::planner::equipment::{Equipment, leftover_of_type};
use crate::planner::rates::RateSheet;
use crate::planner::table::Table;
use crate::planner::unheeded::Unheeded;
use crate::sheet::{Holds, Phrase, VOCABULARY, Word};

/// The headings of the figures and of the departure, unless the user has named the column.
pub(super) fn in_headings(table: &Table, findings: &Findings) -> Vec<Diagnostic> {
    let doubt = |&(role, index): &(&'static str, usize)| {
        let column = table.column(index);
        let known = table.kind.roles().iter().find(|known| known.name == role);
        let bears = known.is_some_and(|it| {
            matches!(it.holds, Holds::Numbers | Holds::Dimensions | Holds::Departures)
        });
        let left = match Equipment::of(column.heading()) {
            _ if column.is_given() || column.is_told_by_its_cells() => return None,
            Some(kind) if role == "prices" && !kind.is_special() => {
                leftover_of_type(column.heading())
            }
            _ if bears => column.leftover(role),
            _ => return None,
        };
        let (name, meaning) = (column.name(), role.replace('_', " "));
        let message =
            format!("{name:?} is taken as the {meaning}, though it also says {}.", listed(&left));
        let doubt = column.warning(Code::HeadingNotUnderstood, message).about(&left);
        let doubt =
            if bears { doubt.or_confirm(column.as_role(role)) } else { doubt.or_ignore(name) };
        (!left.is_empty()).then_some(doubt)
    };
    findings.used.iter().filter_map(doubt).collect()
}

/// An aside to a carrier or to a kind of price, as in "Birch (reefer only)".
pub(super) fn in_labels(sheet: &RateSheet) -> Vec<Diagnostic> {
    let labels = sheet.findings.used.iter().filter(|used| ["carrier", "basis"].contains(&used.0));
    let mut doubts = Vec::new();
    for column in labels.map(|used| sheet.table.column(used.1)) {
        let is_charge = |row: &usize| sheet.charge_rows.iter().any(|charge| charge.0 == *row);
        for &row in sheet.rows.iter().filter(|row| !is_charge(row)) {
            let text = column.cell(row).shown();
            let aside = text.find(['(', ',', '-', '–', '*']).map_or("", |start| &text[start..]);
            let is_lapsed =
                Phrase::of(aside).has(Word::Cancelled) || VOCABULARY.cues.held.is_in(aside);
            let is_no_offer = VOCABULARY.cues.unreal.is_in(&text)
                || Phrase::of(&text).has(Word::Planned | Word::Sum);
            if is_lapsed
                || is_no_offer && sheet.table.role("carrier") == Some(column)
                || condition_in(aside).is_some()
            {
                let doubt =
                    Unheeded::Cell(column).doubt(&text, "Those rates are used for all cargo");
                doubts.push(doubt.with_all_readings());
            }
        }
    }
    doubts
}
