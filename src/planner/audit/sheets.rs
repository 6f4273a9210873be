//! The sheets that no table is read from, and those whose names say that none should be.

use super::notes;
use crate::planner::conditions::condition_in;
use crate::planner::diagnostics::{Code, Diagnostic, TableKind};
use crate::planner::settings::Settings;
use crate::planner::table::Table;
use crate::planner::tables::{Files, Tables};
use crate::planner::unheeded::Unheeded;
use crate::sheet::{Cell, Row, SAMPLE, Sheet, VOCABULARY, Word};

/// A shorter text is a heading, and no sentence.
const LEAST_WORDS: usize = 4;

/// A sheet with figures is a doubt, unless it is hidden, its name says that it repeats the others, or
/// the user has chosen another sheet of its workbook. Every other one is a note.
pub(in crate::planner) fn of_sheets(
    files: &Files,
    tables: &Tables,
    settings: &Settings,
) -> Vec<Diagnostic> {
    let mut diagnostics = Vec::new();
    for (place, book) in files.books.iter().enumerate() {
        let read_as = |kind: TableKind| -> Vec<String> {
            let parts =
                tables.all().filter(|table| table.kind == kind).flat_map(|table| &table.parts);
            parts
                .filter(|part| part.file == book.name)
                .filter_map(|part| part.sheet.clone())
                .collect()
        };
        let read = TableKind::ALL.map(read_as);
        let table = Some(match () {
            _ if place == files.rates => TableKind::Rates,
            _ if files.shipments.contains(&place) => TableKind::Shipments,
            _ if files.contracts == Some(place) => TableKind::Contracts,
            _ if files.spot_index == Some(place) => TableKind::SpotIndex,
            _ => TableKind::Carriers,
        });
        let in_sheet = |diagnostic: Diagnostic, name: &str| Diagnostic {
            table,
            file: Some(book.name.clone()),
            sheet: Some(name.to_owned()),
            ..diagnostic
        };
        for sheet in book.sheets.iter().filter(|sheet| !sheet.rows.is_empty()) {
            let Some(name) =
                sheet.name.as_ref().filter(|name| !read.iter().flatten().any(|it| it == *name))
            else {
                continue;
            };
            let could_be =
                |kind| Table::new(book, sheet, kind, settings).is_some_and(|it| it.is_sound());
            let has_shipments = files.shipments.contains(&place);
            let is_passed_over = place == files.rates && settings.rates_sheet.is_some()
                || has_shipments
                    && !settings.shipments_sheet.is_empty()
                    && (place != files.rates || could_be(TableKind::Shipments));
            let repeats_others = VOCABULARY.cues.harmless_sheets.is_in(name);
            let sentence = bearing_sentence(sheet, has_shipments, place == files.rates);
            let is_harmless =
                sheet.hidden || sentence.is_none() && (repeats_others || !has_figures(sheet));
            if is_passed_over || is_harmless {
                let note =
                    Diagnostic::note(Code::LeftOut, format!("The sheet {name:?} is not read."));
                diagnostics.push(in_sheet(note, name));
                continue;
            }
            let holds =
                sentence.map_or("has figures".to_owned(), |cell| format!("says {}", cell.quoted()));
            let message = format!("The sheet {name:?} {holds}, and is not read.");
            let mut doubt = Diagnostic::warning(Code::UnusedSheet, message).about([name]);
            let and_this = |read: &[String]| read.iter().chain([name]).cloned().collect();
            if tables.contracts.is_none() && place == files.rates && could_be(TableKind::Contracts)
            {
                doubt = doubt.or_read("Read it as the contracts of a tender", |it| {
                    it.contracts_sheet = Some(name.clone())
                });
            }
            if tables.spot_index.is_none() && place == files.rates && could_be(TableKind::SpotIndex)
            {
                doubt = doubt.or_read("Move the spot prices with it", |it| {
                    it.spot_index_sheet = Some(name.clone())
                });
            }
            if could_be(TableKind::Carriers) {
                doubt = doubt.or_read("Read it as the carriers' terms", |it| {
                    it.carriers_sheet = and_this(&read[2])
                });
            }
            if has_shipments && could_be(TableKind::Shipments) {
                doubt = doubt.or_read("Read it as shipments too", |it| {
                    it.shipments_sheet = and_this(&read[0])
                });
            }
            diagnostics.push(in_sheet(doubt.or_ignore(name), name));
        }
    }
    diagnostics
}

/// A sheet of surcharges, or of rates for cargo that needs care, has the same columns as the freight.
pub(super) fn special_rates(table: &Table, settings: &Settings) -> Option<Diagnostic> {
    let (name, words) = (table.sheet_name()?, table.titles[0]);
    let is_special =
        words.has(Word::Sensitive) || words.has(Word::Surcharge) && !words.has(Word::Price);
    (is_special && settings.rates_sheet.is_none())
        .then(|| Unheeded::SheetName.doubt(name, "It is read as the freight for all cargo"))
}

/// A line of prose that would be a doubt if it stood below the table.
fn bearing_sentence(sheet: &Sheet, has_shipments: bool, has_rates: bool) -> Option<&Cell> {
    let bears = |cell: &&Cell| {
        let text = cell.shown();
        cell.words().len() >= LEAST_WORDS
            && (has_shipments && notes::bears_on_cargo(&text, &[])
                || has_rates && notes::bears_on_prices(&text))
    };
    sheet.rows.iter().take(SAMPLE).flat_map(Row::cells).find(bears)
}

/// Whether it has a number with a label, or a text with an amount.
fn has_figures(sheet: &Sheet) -> bool {
    let cells = || sheet.rows.iter().take(SAMPLE).flat_map(Row::cells);
    let is_label = |cell: &Cell| matches!(cell, Cell::Text(_)) && !cell.is_amount();
    let has_amount = |cell: &Cell| {
        is_label(cell)
            && cell.shown().contains(char::is_numeric)
            && condition_in(&cell.shown()).is_some()
    };
    cells().any(Cell::is_amount) && cells().any(is_label) || cells().any(has_amount)
}
