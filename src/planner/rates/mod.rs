//! The rate sheet.
//!
//! `layout` infers what its columns are, and `captions` what its rows are. From their `values`,
//! `reader` makes a `quote` for each row and type. Only the quotes that hold for a lane of the
//! shipments are then in use: `capacities` completes them and their `inside`, and `offers` turns those of
//! one lane into bin types, their `allocations` and a `loose` tariff. Their `validity` may divide the year.

mod allocations;
mod capacities;
mod captions;
mod inside;
mod layout;
mod loose;
mod offers;
mod quote;
mod reader;
mod validity;
mod values;

pub(super) use capacities::{MOST_CUBIC_METRES, payload, size};
pub(super) use inside::{SIDES, USUAL_SIDES};
pub(super) use layout::{is_listed, is_surcharge};
pub(super) use offers::{Offers, is_key_of, is_on_offer};
pub(super) use quote::{Quote, STAGES, names_a_carrier};
pub(super) use values::is_not_per_container;

use std::collections::{BTreeSet, HashMap};

use super::bad_rows;
use super::diagnostics::{Code, Diagnostic, Findings, PlanError};
use super::selection::Selection;
use super::settings::{Settings, same_name};
use super::table::{Column, Reading, Table};
use super::tables::several;
use crate::sheet::{Cell, check_currency, key};
use captions::unmerged;
use reader::Reader;
use values::Currency;

pub(super) struct Rates {
    /// One, or one for the contract and one for the spot market.
    pub sheets: Vec<RateSheet>,
    pub quotes: Vec<Quote>,
    /// That of the prices in use.
    pub currency: Option<String>,
}

pub(super) struct RateSheet {
    pub table: Table,
    pub findings: Findings,
    /// The rows that count: those that the filters keep, and later those that a lane uses.
    pub rows: Vec<usize>,
    /// The rows that are surcharges, with their labels.
    pub charge_rows: Vec<(usize, String)>,
    /// Whether the booking is for a year, in which a price may hold on some days alone.
    pub heeds_dates: bool,
    currencies: Vec<Currency>,
}

impl Rates {
    pub(super) fn read(
        tables: Vec<Table>,
        shipments: &Table,
        settings: &Settings,
    ) -> Result<Self, PlanError> {
        let mut rates = Self { sheets: Vec::new(), quotes: Vec::new(), currency: None };
        for table in tables {
            let mut findings = table.findings();
            findings.release(&unneeded_roles(shipments));
            let selection = Selection::meeting(&table, settings, &mut findings)?;
            selection.check_any(&table, &findings)?;
            findings.extend(selection.notes());
            let (mut currencies, mut charge_rows) = (Vec::new(), Vec::new());
            let mut reader = Reader {
                table: &table,
                settings,
                findings: &mut findings,
                currencies: &mut currencies,
                charge_rows: &mut charge_rows,
            };
            rates.quotes.extend(reader.quotes(rates.sheets.len(), &selection.rows));
            findings.faults.retain(|fault| selection.rows.binary_search(&fault.row).is_ok());
            rates.sheets.push(RateSheet {
                table,
                findings,
                rows: selection.rows,
                charge_rows,
                heeds_dates: false,
                currencies,
            });
        }
        if rates.sheets_overlap() {
            let tables: Vec<Table> = rates.sheets.into_iter().map(|sheet| sheet.table).collect();
            return Err(several(&tables).into());
        }
        let unknown = [
            ("surcharges", settings.surcharges.iter().find(|name| !rates.mentions(name))),
            ("without_type", settings.without_type.iter().find(|name| !rates.offered(name))),
        ];
        if let Some((key, name)) = unknown.into_iter().find_map(|(key, name)| Some((key, name?))) {
            let cause = format!("the rates have no column or row {name:?}");
            return Err(Diagnostic::error(Code::BadSetting, cause).in_setting(key).into());
        }
        rates
            .quotes
            .retain(|quote| !settings.without_type.iter().any(|it| same_name(it, &quote.name)));
        for (_, types) in settings.types_by_class() {
            let quotes = rates
                .quotes
                .iter_mut()
                .filter(|quote| types.split(',').any(|it| quote.is_called(it)));
            quotes.for_each(|quote| quote.is_asked_for = true);
        }
        rates.share_capacities();
        Ok(rates)
    }

    /// From here on only these quotes count, and so only the faults and currencies of their rows.
    pub(super) fn use_only(&mut self, quotes: impl Iterator<Item = usize>) {
        quotes.for_each(|index| self.quotes[index].is_in_use = true);
        let rows_where = |is_in_use: bool| -> BTreeSet<(usize, usize)> {
            self.quotes.iter().filter(|it| it.is_in_use == is_in_use).map(|it| it.source).collect()
        };
        let (used, unused) = (rows_where(true), rows_where(false));
        for (place, sheet) in self.sheets.iter_mut().enumerate() {
            let is_unused =
                |row: usize| unused.contains(&(place, row)) && !used.contains(&(place, row));
            bad_rows::excuse(&sheet.table, is_unused, &mut sheet.findings);
            sheet.rows.retain(|&row| used.contains(&(place, row)));
            for Currency { row, column, name } in sheet.currencies.drain(..) {
                if used.contains(&(place, row))
                    && let Err(cause) = check_currency(Some(name), &mut self.currency)
                {
                    sheet.table.column(column).fault(&mut sheet.findings, row, cause);
                }
            }
        }
    }

    /// For each quote, its row's text in the column that `find` finds, if any sheet has one.
    pub(super) fn texts(
        &self,
        find: impl Fn(&Table) -> Option<Column<'_>>,
    ) -> Option<(Column<'_>, Vec<String>)> {
        let columns: Vec<Option<Column<'_>>> =
            self.sheets.iter().map(|it| find(&it.table)).collect();
        let first = *columns.iter().flatten().next()?;
        let texts: Vec<Option<Vec<String>>> =
            columns.into_iter().map(|it| it.map(unmerged)).collect();
        let text = |quote: &Quote| {
            let (sheet, row) = quote.source;
            texts[sheet].as_ref().map_or(String::new(), |texts| texts[row].clone())
        };
        Some((first, self.quotes.iter().map(text).collect()))
    }

    /// The columns that nothing is read from so far.
    pub(super) fn unused_columns(&self) -> impl Iterator<Item = Column<'_>> {
        self.sheets
            .iter()
            .flat_map(|sheet| sheet.table.columns().filter(|it| !sheet.findings.uses(it.index)))
    }

    /// Records that the column with this name says where the rates hold, in place of another.
    pub(super) fn use_column(&mut self, role: &'static str, name: &str) {
        for sheet in &mut self.sheets {
            if let Some(column) =
                sheet.table.named(name).filter(|it| !sheet.findings.uses(it.index))
            {
                sheet.findings.release(&[role]);
                sheet.findings.used.push((role, column.index));
            }
        }
    }

    /// Whether a column or a row has this name.
    pub(super) fn mentions(&self, name: &str) -> bool {
        let is_it = |text: &str| is_listed(text, &[name.to_owned()]);
        let has_it = |column: Column<'_>| {
            is_it(column.name()) || column.cells().any(|cell| is_it(&cell.to_string()))
        };
        self.sheets.iter().any(|sheet| sheet.table.columns().any(has_it))
    }

    /// Whether any row is this carrier's, be it one that is filtered out.
    pub(super) fn name_carrier(&self, name: &str) -> bool {
        let columns = self.sheets.iter().filter_map(|sheet| sheet.table.role("carrier"));
        columns.flat_map(Column::cells).any(|cell| key(&cell.shown()) == key(name))
    }

    /// Whether a title, a note or a sheet's name has this place in it.
    pub(super) fn are_titled(&self, place: &str) -> bool {
        let spaced = |cell: &Cell| format!(" {} ", cell.words().join(" "));
        let place = spaced(&Cell::text(place));
        self.sheets.iter().any(|RateSheet { table, .. }| {
            let name = Cell::text(table.sheet_name().unwrap_or_default());
            let mut titles = table.notes.iter().chain([&name]);
            titles.any(|cell| !cell.is_empty() && spaced(cell).contains(&place))
        })
    }

    /// Whether a carrier has two different prices of one kind for a type.
    pub(super) fn conflict_somewhere(&self) -> bool {
        let mut seen = HashMap::new();
        self.quotes.iter().any(|quote| {
            let mut prices = quote.prices.iter().enumerate();
            prices.any(|(stage, price)| {
                price.is_some_and(|price| {
                    *seen.entry((quote.identity(), stage, quote.days)).or_insert(price) != price
                })
            })
        })
    }

    /// The least that a container costs on any lane, be it one that the shipments lack.
    pub(super) fn cheapest_container(&self) -> Option<f64> {
        let containers = self.quotes.iter().filter(|quote| !quote.is_loose);
        containers.flat_map(|quote| quote.prices).flatten().reduce(f64::min)
    }

    /// What was read, from all the sheets together.
    pub(super) fn reading(&self) -> Reading {
        let readings = self.sheets.iter().map(|sheet| sheet.table.reading(&sheet.findings));
        let joined = readings.reduce(|mut all, next| {
            all.sheet =
                all.sheet.zip(next.sheet).map(|(first, second)| format!("{first} + {second}"));
            all.rows += next.rows;
            let is_new =
                |column: &&(&str, Vec<String>)| all.columns.iter().all(|known| known.0 != column.0);
            all.columns.extend(next.columns.iter().filter(is_new).cloned().collect::<Vec<_>>());
            all
        });
        joined.unwrap_or_default()
    }

    fn offered(&self, type_name: &str) -> bool {
        self.quotes.iter().any(|quote| same_name(&quote.name, type_name))
    }

    /// Records a fault in a quote's row, at the first of these roles that has a column.
    fn fault(&mut self, (sheet, row): (usize, usize), roles: &[&str], cause: &str) {
        let RateSheet { table, findings, .. } = &mut self.sheets[sheet];
        let column = roles.iter().find_map(|role| table.role(role)).unwrap_or(table.column(0));
        column.fault(findings, row, cause);
    }

    /// Sheets complete each other only if no two give the same kind of price.
    fn sheets_overlap(&self) -> bool {
        (0..STAGES.len()).any(|stage| {
            let offering =
                self.quotes.iter().filter(|quote| !quote.is_loose && quote.prices[stage].is_some());
            let mut sheets = offering.map(|quote| quote.source.0);
            sheets.next().is_some_and(|first| sheets.any(|other| other != first))
        })
    }
}

/// The capacities that nothing in the shipments could be held against.
fn unneeded_roles(shipments: &Table) -> Vec<&'static str> {
    let floor = ["pallets", "floor_places", "loading_metres", "stackable"];
    let sides = ["dimensions", "length", "width", "height"];
    let needs: [(&[&'static str], &[&[&str]]); 3] = [
        (&["payload"], &[&["weight"]]),
        (&["floor_places", "loading_metres"], &[&floor]),
        (&SIDES, &[&floor, &sides]),
    ];
    let is_idle = |wanted_by: &[&[&str]]| {
        wanted_by.concat().iter().all(|role| shipments.role(role).is_none())
    };
    needs.into_iter().filter(|it| is_idle(it.1)).flat_map(|it| it.0).copied().collect()
}
