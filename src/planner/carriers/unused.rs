//! What a table of terms says that its figures do not take in.

use super::basis;
use super::figures::says_no_limit;
use super::qualifiers::Qualifiers;
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::settings::{Condition, Settings};
use crate::planner::table::{Column, Table};
use crate::planner::unheeded::Unheeded;
use crate::sheet::{Cell, Holds, VOCABULARY, Word};

/// `rows` are those of the carriers that have rates, and `money` is the currency of the prices.
pub(super) fn doubt(
    table: &Table,
    rows: &[usize],
    money: Option<&str>,
    settings: &Settings,
    findings: &mut Findings,
) {
    let qualifiers = Qualifiers::new(findings, money, settings.group_by);
    let is_history = findings.used.iter().any(|used| used.0 == "booked");
    let unused: Vec<Column<'_>> = table.columns().filter(|it| !findings.uses(it.index)).collect();
    for column in unused {
        let doubt = (lanes(column))
            .or_else(|| barred(column, rows).filter(|_| !is_history))
            .or_else(|| qualifiers.in_column(column, rows).map(|advice| not_used(column, &advice)))
            .or_else(|| term(column, is_history));
        findings.extend(doubt.map(|doubt| doubt.or_ignore(column.name())));
    }
    let sheet = Cell::text(table.sheet_name().unwrap_or_default());
    let doubt = |note: &Cell| {
        Some(Unheeded::Note(table.kind).doubt(&note.shown(), &qualifiers.in_remark(note)?))
    };
    findings.extend(table.notes.iter().chain([&sheet]).find_map(doubt));
}

fn not_used(column: Column<'_>, advice: &str) -> Diagnostic {
    let message = format!("The carriers' column {:?} is not used. {advice}.", column.name());
    column.warning(Code::UnsureTerms, message)
}

fn lanes(column: Column<'_>) -> Option<Diagnostic> {
    use Word::*;
    let names_lanes = column.phrase().has(Lane | Port | Origin | Destination);
    names_lanes.then(|| not_used(column, "The terms count on every lane"))
}

/// Any numbers may be a term under another name, unless they only label the row.
fn term(column: Column<'_>, is_history: bool) -> Option<Diagnostic> {
    use Word::*;
    let heading = column.phrase();
    let labels = Number | Date | Year | Valid;
    let labels = if is_history { labels | Departure | Week | Voyage } else { labels };
    let is_label = heading.has(labels)
        && heading.is_only(labels | Contract | Order | Carrier | Party | Ship | Sea | Container);
    let is_filled = column.cells().any(|cell| !says_no_limit(cell));
    let may_be_a_term = column.holds(Holds::Numbers) && !is_label
        || is_filled && heading.has(Min | Max | Surcharge | NoShow);
    let advice = match basis::names_a_surcharge(column.heading()) {
        true => "If it is due for each container, move it to the rates, as a surcharge",
        false => "If it is a term, give it its role",
    };
    let doubt = Diagnostic { code: Code::UnusedFigures, ..not_used(column, advice) };
    may_be_a_term.then(|| doubt.in_setting("carriers_column"))
}

/// A state such as "Blocked", any that is not known to be harmless, or a no under "Approved".
fn barred(column: Column<'_>, rows: &[usize]) -> Option<Diagnostic> {
    use Word::*;
    let (heading, held) = (column.phrase(), &VOCABULARY.cues.held);
    let asks_if_barred = held.is_in(column.heading()) || heading.words == Cancelled.into();
    let is_barred = |&&row: &&usize| {
        let (text, state) = (column.cell(row).shown(), column.cell(row).phrase());
        let is_harmless = state.has(UnderWay | Valid | Yes | Contract) && !state.has(Not | No);
        match () {
            _ if text.is_empty() => false,
            _ if asks_if_barred => !state.has(No),
            _ if heading.has(Status) && !is_harmless => true,
            _ if heading.has(UnderWay | Valid) && state.has(No) && state.is_only(Number) => true,
            _ => held.is_in(&text) || state.has(Cancelled) && !state.has(Surcharge),
        }
    };
    let &row = rows.iter().find(is_barred)?;
    let (state, carrier) = (column.cell(row).quoted(), column.table.role("carrier")?.cell(row));
    let doubt =
        not_used(column, &format!("It says {state} of {carrier}, which may still be booked"));
    let condition = Condition::unequal("carrier", &carrier.shown());
    Some(
        doubt.or_read(format!("Leave out the rates of {carrier}"), |it| {
            it.rates_where.push(condition)
        }),
    )
}
