//! The rate sheet. `layout` finds out what its columns are, and `captions` what its rows are. From
//! their `values`, `reader` makes a `quote` for each row and type. `capacities` completes the quotes,
//! and `offers` turns those of one lane into bin types and a `loose` tariff. `unused` and `charges`
//! warn of what is passed over, and `doubts` of unlikely prices.

mod capacities;
mod captions;
mod charges;
mod doubts;
mod equipment;
mod layout;
mod loose;
mod offers;
mod quote;
mod reader;
mod unused;
mod values;

pub(super) use capacities::without_unit;
pub(super) use equipment::names_a_type;
pub(super) use offers::Offers;
pub(super) use unused::{NOTES, doubt_carrier_sheets};
pub(super) use values::is_not_per_container;

use std::collections::HashSet;

use super::selection::Selection;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::sheet::{Cell, Column, Findings, Holds, Reading, Table, key};
use captions::unmerged;
use layout::is_listed;
use quote::{Quote, STAGES};
use reader::Reader;

pub(super) struct Rates {
    /// One, or one for the contract and one for the spot market.
    sheets: Vec<(Table, Findings)>,
    pub quotes: Vec<Quote>,
    pub currency: Option<String>,
}

impl Rates {
    pub(super) fn read(
        tables: Vec<Table>,
        needs_payloads: bool,
        settings: &Settings,
    ) -> Result<Self> {
        let mut rates = Self { sheets: Vec::new(), quotes: Vec::new(), currency: None };
        for table in tables {
            let mut findings = table.findings();
            if !needs_payloads {
                findings.release(&["payload"]);
            }
            let selection =
                Selection::meeting(&table, &settings.rates_where, "--rates-where", &mut findings)?;
            selection.check_any(&table, &findings)?;
            let mut reader = Reader {
                table: &table,
                settings,
                findings: &mut findings,
                money: &mut rates.currency,
            };
            let quotes = reader.quotes(rates.sheets.len(), &selection.rows);
            selection.forgive(&mut findings);
            findings.notices.extend(selection.notices());
            unused::doubt(
                &table,
                &selection.rows,
                &quotes,
                needs_payloads,
                settings,
                &mut findings,
            );
            rates.quotes.extend(quotes);
            rates.sheets.push((table, findings));
        }
        if rates.sheets_overlap() {
            let tables = rates.sheets.into_iter().map(|sheet| sheet.0).collect();
            return Err(Table::too_many(tables).in_file(&settings.rates));
        }
        rates.check_surcharges(&settings.surcharges)?;
        Ok(rates)
    }

    /// For each quote, its row's text in the column that `find` finds, if any sheet has one.
    pub(super) fn texts(
        &self,
        find: impl Fn(&Table) -> Option<Column<'_>>,
    ) -> Option<(&str, Vec<String>)> {
        let columns: Vec<Option<Column<'_>>> =
            self.sheets.iter().map(|sheet| find(&sheet.0)).collect();
        let heading = columns.iter().flatten().next()?.heading();
        let texts: Vec<Option<Vec<String>>> =
            columns.into_iter().map(|column| column.map(unmerged)).collect();
        let text = |quote: &Quote| {
            let (sheet, row) = quote.source;
            texts[sheet].as_ref().map_or(String::new(), |texts| texts[row].clone())
        };
        Some((heading, self.quotes.iter().map(text).collect()))
    }

    /// Whether a column or a row has this name.
    pub(super) fn mentions(&self, name: &str) -> bool {
        let is_it = |text: &str| is_listed(text, &[name.to_owned()]);
        let has_it = |column: Column<'_>| {
            is_it(column.heading()) || column.cells().any(|cell| is_it(&cell.to_string()))
        };
        self.sheets.iter().any(|sheet| sheet.0.columns().any(has_it))
    }

    /// Whether any row is this carrier's, be it one that is filtered out.
    pub(super) fn name_carrier(&self, name: &str) -> bool {
        let columns = self.sheets.iter().filter_map(|sheet| sheet.0.role("carrier"));
        columns.flat_map(Column::cells).any(|cell| key(&cell.shown()) == key(name))
    }

    /// Whether a title, a note or a sheet's name has this place in it.
    pub(super) fn are_titled(&self, place: &str) -> bool {
        let spaced = |cell: &Cell| format!(" {} ", cell.words().join(" "));
        let place = spaced(&Cell::text(place));
        self.sheets.iter().any(|(table, _)| {
            let name = Cell::text(table.sheet_name().unwrap_or_default());
            table
                .notes
                .iter()
                .chain([&name])
                .any(|cell| !cell.is_empty() && spaced(cell).contains(&place))
        })
    }

    /// Whether a carrier has two prices of one kind for a type.
    pub(super) fn repeat_a_type(&self) -> bool {
        let mut seen = HashSet::new();
        let is_repeat = |quote: &Quote| {
            (0..STAGES.len()).any(|stage| {
                quote.prices[stage].is_some() && !seen.insert((quote.identity(), stage))
            })
        };
        self.quotes.iter().any(is_repeat)
    }

    /// Whether they have a column of text with this heading, and no use for it.
    pub(super) fn leave_unused(&self, heading: &str) -> bool {
        self.sheets.iter().any(|(table, findings)| {
            table
                .named(heading)
                .is_some_and(|column| !findings.uses(column.index) && column.holds(Holds::Text))
        })
    }

    pub(super) fn findings(&self) -> impl Iterator<Item = &Findings> {
        self.sheets.iter().map(|sheet| &sheet.1)
    }

    /// What was read, from all the sheets together.
    pub(super) fn reading(&self) -> Reading {
        let readings = self.sheets.iter().map(|(table, findings)| table.reading(findings));
        let joined = readings.reduce(|mut all, next| {
            all.sheet =
                all.sheet.zip(next.sheet).map(|(first, second)| format!("{first} + {second}"));
            all.rows += next.rows;
            let is_new =
                |column: &&(&str, Vec<String>)| all.columns.iter().all(|known| known.0 != column.0);
            all.columns.extend(next.columns.iter().filter(is_new).cloned().collect::<Vec<_>>());
            all.notices.extend(next.notices);
            all
        });
        joined.unwrap_or_default()
    }

    /// Records a fault in a quote's row, at the first of these roles that has a column.
    fn fault(&mut self, (sheet, row): (usize, usize), roles: &[&str], cause: &str) {
        let (table, findings) = &mut self.sheets[sheet];
        let column = roles.iter().find_map(|role| table.role(role)).or(table.columns().next());
        column.into_iter().for_each(|column| column.fault(findings, row, cause));
    }

    /// Sheets complete each other only if no two give the same kind of price.
    fn sheets_overlap(&self) -> bool {
        (0..2).any(|stage| {
            let offering =
                self.quotes.iter().filter(|quote| !quote.is_loose && quote.prices[stage].is_some());
            let mut sheets = offering.map(|quote| quote.source.0);
            sheets.next().is_some_and(|first| sheets.any(|other| other != first))
        })
    }

    fn check_surcharges(&self, listed: &[String]) -> Result<()> {
        match listed.iter().find(|name| !self.mentions(name)) {
            Some(name) => Err(Error::input(format!("the rates have no column or row {name:?}"))
                .at("--surcharges")),
            None => Ok(()),
        }
    }
}
