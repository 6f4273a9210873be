//! From one sheet of rates to its quotes.

use super::captions::{self, Caption};
use super::layout::{Field, Figures, Layout, is_listed, stage_in};
use super::quote::{Quote, Value, slot};
use super::values::{self, Currency, field_of};
use crate::planner::diagnostics::Findings;
use crate::planner::settings::Settings;
use crate::planner::table::Table;

pub(super) struct Reader<'a> {
    pub table: &'a Table,
    pub settings: &'a Settings,
    pub findings: &'a mut Findings,
    pub currencies: &'a mut Vec<Currency>,
    /// The rows that are surcharges, with their labels, whether or not they are added.
    pub charge_rows: &'a mut Vec<(usize, String)>,
}

impl Reader<'_> {
    /// A quote for each of these rows and each of its types.
    pub(super) fn quotes(&mut self, sheet: usize, rows: &[usize]) -> Vec<Quote> {
        let layout = Layout::of(self.table, self.settings, self.findings);
        let captions = captions::read(self.table, &layout, self.findings);
        let read =
            |figures| values::read(self.table, figures, &captions, self.currencies, self.findings);
        let values: Vec<Vec<Option<Value>>> = layout.figures.iter().map(read).collect();
        let mut quotes = Vec::new();
        for (row, caption) in rows.iter().filter_map(|&row| Some((row, captions[row].as_ref()?))) {
            for name in layout.type_names(&caption.type_name) {
                let (name, carrier) = (name.to_owned(), caption.carrier.clone());
                let per = caption.per.clone().filter(|_| name == caption.type_name);
                let mut quote =
                    Quote { source: (sheet, row), carrier, name, per, ..Quote::default() };
                for (figures, values) in layout.figures.iter().zip(&values) {
                    if let Some(value) = values[row].filter(|_| applies(figures, &quote, caption)) {
                        self.enter(&mut quote, figures, caption, value);
                    }
                }
                quote.is_loose = quote.looks_loose();
                if !quote.is_loose {
                    quote.volume = quote.volume.or_else(|| layout.volume_in_name(&quote.name));
                }
                quotes.push(quote);
            }
        }
        quotes
    }

    fn enter(&mut self, quote: &mut Quote, figures: &Figures<'_>, caption: &Caption, value: Value) {
        let (field, column) = (field_of(figures, caption), figures.column);
        match field {
            Field::Surcharge if figures.field.is_some() => {
                quote.set(field, value, column.heading(), stage_in(column.phrase().words))
            }
            Field::Surcharge => {
                self.charge_rows.push((quote.source.1, caption.label.clone()));
                if is_listed(&caption.label, &self.settings.surcharges) {
                    let stage = stage_in(column.phrase().words).or(caption.stage);
                    quote.set(field, value, &caption.label, stage);
                }
            }
            Field::Price(stage) if quote.prices[slot(stage)].is_some() => {
                let cause = format!(
                    "is a second price for {}; keep one column, or head them Contract and Spot",
                    quote.name
                );
                column.fault(self.findings, quote.source.1, &cause);
            }
            _ => quote.set(field, value, &caption.label, None),
        }
    }
}

/// A column without a type of its own is for the row's containers, and not for the loose cargo in
/// a column beside them.
fn applies(figures: &Figures<'_>, quote: &Quote, caption: &Caption) -> bool {
    match &figures.type_name {
        Some(name) => *name == quote.name,
        None => {
            quote.name == caption.type_name
                || !quote.looks_loose()
                || figures.field == Some(Field::Minimum)
        }
    }
}
