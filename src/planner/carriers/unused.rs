//! What a table of terms says that its figures do not take in.

use super::basis;
use super::figures::says_no_limit;
use super::qualifiers::Qualifiers;
use crate::planner::rates::{NOTES, doubt_carrier_sheets};
use crate::planner::settings::Settings;
use crate::sheet::{Cell, Column, Findings, Holds, Table, VOCABULARY, Word, shell_word};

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
    for column in table.columns().filter(|column| !settings.ignores(table, *column)) {
        if findings.uses(column.index) {
            continue;
        }
        let doubt = (lanes(column))
            .or_else(|| barred(table, column, rows).filter(|_| !is_history))
            .or_else(|| qualifiers.in_column(column, rows))
            .or_else(|| term(column, is_history));
        if let Some(doubt) = doubt {
            let (heading, word) = (column.heading(), shell_word(column.heading()));
            findings.doubt(format!(
                "The carriers' column {heading:?} is not used. {doubt}, or give --ignore {word}."
            ));
        }
    }
    let sheet = Cell::text(table.sheet_name().unwrap_or_default());
    let in_notes = table.notes.iter().chain([&sheet]).find_map(|note| qualifiers.in_remark(note));
    let heeds_notes = !settings.ignore.iter().any(|name| name.eq_ignore_ascii_case(NOTES));
    if let Some(doubt) = in_notes.filter(|_| heeds_notes) {
        findings.doubt(format!(
            "A title or note of the carriers' terms is not used. {doubt}, or give --ignore {NOTES}."
        ));
    }
    doubt_carrier_sheets(table, "--carriers-sheet", findings);
}

fn lanes(column: Column<'_>) -> Option<String> {
    use Word::*;
    (column.phrase().has(Lane | Port | Origin | Destination))
        .then(|| "The terms count on every lane; plan one alone with --where".to_owned())
}

/// Any numbers may be a term under another name, unless they only label the row.
fn term(column: Column<'_>, is_history: bool) -> Option<String> {
    use Word::*;
    let heading = column.phrase();
    let labels = Number | Date | Year | Valid;
    let labels = if is_history { labels | Departure | Week | Voyage } else { labels };
    let is_label = heading.has(labels)
        && heading.is_only(labels | Contract | Order | Carrier | Party | Ship | Sea | Container);
    let is_filled = column.cells().any(|cell| !says_no_limit(cell));
    let may_be_a_term = column.holds(Holds::Numbers) && !is_label
        || is_filled && heading.has(Min | Max | Surcharge | NoShow);
    let remedy = match basis::names_a_surcharge(column.heading()) {
        true => {
            "If it is due for each container, move it to the rates and name it with --surcharges"
        }
        false => "If it is a term, give it its role with --carriers-column ROLE=HEADING",
    };
    may_be_a_term.then(|| remedy.to_owned())
}

/// A state such as "Blocked", any that is not known to be harmless, or a no under "Approved".
fn barred(table: &Table, column: Column<'_>, rows: &[usize]) -> Option<String> {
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
    let (state, carrier) = (column.cell(row).quoted(), table.role("carrier")?.cell(row));
    let condition = shell_word(&format!("carrier!={carrier}"));
    Some(format!(
        "It says {state} of {carrier}, which may still be booked. Leave its rates out with --rates-where {condition}"
    ))
}
