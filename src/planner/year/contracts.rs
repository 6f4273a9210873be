//! The table of yearly contracts: a row for each carrier, or for each of its tiers.

use super::headings::{self, Unit};
use crate::planner::bad_rows;
use crate::planner::carriers::basis::says_share;
use crate::planner::carriers::figures::{self, is_blank, says_no_limit};
use crate::planner::conditions::condition_in;
use crate::planner::diagnostics::{Code, Findings, TableKind, listed};
use crate::planner::measure::tidy;
use crate::planner::rates::{Rates, names_a_carrier};
use crate::planner::settings::{Settings, same_name};
use crate::planner::table::{Column, Likely, Table};
use crate::planner::unheeded::Unheeded;
use crate::sheet::{Cell, Phrase, check_currency, currency, key};

/// More than the world ships in a year.
const MOST_UNITS: f64 = 1e9;

#[derive(Default)]
pub(in crate::planner) struct Contracts {
    pub table: Option<(Table, Findings)>,
    pub(super) rows: Vec<Terms>,
    /// Of the limits, if there are any.
    pub(super) unit: Option<Unit>,
}

/// All figures are for a year.
#[derive(Clone, Default)]
pub(super) struct Terms {
    pub carrier: String,
    /// As the row names it, or empty.
    pub tier: String,
    pub min_units: f64,
    pub max_units: Option<f64>,
    /// From 0 to 1.
    pub discount: f64,
    pub fee: f64,
    pub shortfall_fee: Option<ShortfallFee>,
}

/// What is paid for a booked container that is not used.
#[derive(Clone, Copy)]
pub(super) enum ShortfallFee {
    Each(f64, Unit),
    ShareOfPrice(f64),
}

impl Contracts {
    /// Its faults and doubts stay with the table.
    pub(in crate::planner) fn read(
        table: Option<Table>,
        rates: &Rates,
        settings: &Settings,
    ) -> Self {
        let Some(table) = table else { return Self::default() };
        let mut findings = table.findings();
        let mut contracts =
            Self { rows: vec![Terms::default(); table.rows.len()], ..Self::default() };
        let mut money = rates.currency.clone();
        for (role, index) in findings.used.clone() {
            contracts.read_column(role, table.column(index), &mut money, &mut findings);
        }
        contracts.check_rows(&table, rates, settings, &mut findings);
        contracts.check_later_tiers(&table, &mut findings);
        contracts.doubt_the_rest(&table, settings, &mut findings);
        bad_rows::refuse(&table, &Vec::from_iter(0..table.rows.len()), &mut findings);
        Self { table: Some((table, findings)), ..contracts }
    }

    /// Whether it has a column or a carrier with this name.
    pub(in crate::planner) fn mention(&self, name: &str) -> bool {
        self.table.iter().any(|(table, _)| table.named(name).is_some())
            || self.rows.iter().any(|terms| same_name(&terms.carrier, name))
    }

    /// `money` is the currency seen so far.
    fn read_column(
        &mut self,
        role: &'static str,
        column: Column<'_>,
        money: &mut Option<String>,
        findings: &mut Findings,
    ) {
        if !["carrier", "tier", "currency"].contains(&role) {
            headings::check_all_is_understood(role, column, findings);
            figures::doubt_open(role, column, &Vec::from_iter(0..self.rows.len()), findings);
        }
        let texts = || column.cells().map(|cell| cell.shown().into_owned()).collect();
        match role {
            "carrier" => self.set(texts(), |terms, name| terms.carrier = name),
            "tier" => self.set(texts(), |terms, name| terms.tier = name),
            "min_units" => {
                let limits = self.limits(role, column, findings);
                self.set(limits, |terms, least| terms.min_units = least.unwrap_or(0.0));
            }
            "max_units" => {
                let limits = self.limits(role, column, findings);
                self.set(limits, |terms, most| terms.max_units = most);
            }
            "discount" => {
                let shares =
                    column.numbers(is_blank, Likely::Smaller, findings, |_, value, written| {
                        share(column, value, written)
                    });
                self.set(shares, |terms, share| terms.discount = share.unwrap_or(0.0));
            }
            "fee" => {
                let periods = headings::periods_in_a_year(column).unwrap_or(1.0);
                let fees = figures::fees(column, money, findings);
                self.set(fees, |terms, fee| terms.fee = periods * fee.unwrap_or(0.0));
            }
            "shortfall_fee" => self.set(shortfall_fees(column, money, findings), |terms, fee| {
                terms.shortfall_fee = fee
            }),
            _ => {}
        }
    }

    fn set<T>(&mut self, values: Vec<T>, set: impl Fn(&mut Terms, T)) {
        self.rows.iter_mut().zip(values).for_each(|(terms, value)| set(terms, value));
    }

    fn limits(
        &mut self,
        role: &'static str,
        column: Column<'_>,
        findings: &mut Findings,
    ) -> Vec<Option<f64>> {
        let (unit, periods) = headings::of_a_limit(role, column, findings);
        if self.unit.replace(unit).is_some_and(|other| other != unit) {
            let error = column.error(
                Code::UnsureTerms,
                0,
                "is in another unit than the contracts' other limit",
            );
            findings.add(error.or_do_without(role, column));
        }
        let each = headings::units_in_each(column);
        let is_absent = |cell: &Cell| is_blank(cell) || says_no_limit(cell);
        column.numbers(is_absent, Likely::Larger, findings, |_, value, written| {
            let is_its_unit = written.is_empty()
                || each == 1.0
                    && written.split_whitespace().count() == 1
                    && !written.contains('/')
                    && Unit::named_in(Phrase::of(written)) == Some(unit);
            match (0.0..=MOST_UNITS).contains(&value) && is_its_unit {
                true => Ok(tidy(periods * each * value)),
                false => Err("is not a quantity of 0 or more in the unit of its heading"),
            }
        })
    }

    fn check_rows(
        &self,
        table: &Table,
        rates: &Rates,
        settings: &Settings,
        findings: &mut Findings,
    ) {
        let Some(names) = table.role("carrier") else { return };
        for (row, terms) in self.rows.iter().enumerate() {
            let is_repeated = self.rows[..row].iter().any(|earlier| {
                let is_same_tier = if terms.tier.is_empty() {
                    earlier.min_units == terms.min_units
                } else {
                    same_name(&earlier.tier, &terms.tier)
                };
                key(&earlier.carrier) == key(&terms.carrier) && is_same_tier
            });
            if !names_a_carrier(&terms.carrier) {
                names.fault(
                    findings,
                    row,
                    "names no carrier; every row needs one, also below a merged cell",
                );
            } else if terms.max_units.is_some_and(|most| terms.min_units > most) {
                names.fault(findings, row, "has a minimum above its maximum");
            } else if is_repeated {
                names.fault(
                    findings,
                    row,
                    "has a row for this tier already; tiers differ in their minimum, or in a name",
                );
            } else if !rates.name_carrier(&terms.carrier)
                && !settings.ignore.iter().any(|it| same_name(it, &terms.carrier))
            {
                let mut quoted: Vec<&String> =
                    rates.quotes.iter().map(|quote| &quote.carrier).collect();
                quoted.sort_unstable();
                quoted.dedup();
                quoted.retain(|name| !name.is_empty());
                let cause = match quoted.is_empty() {
                    true => "has no rates, as those name no carriers".to_owned(),
                    false => format!(
                        "has no rates. Is it spelled as there? They name {}",
                        listed(quoted)
                    ),
                };
                findings.add(names.error(Code::UnsureTerms, row, &cause).or_ignore(&terms.carrier));
            }
        }
    }

    /// An empty cell below a carrier's figure may mean "the same" as well as "none".
    fn check_later_tiers(&self, table: &Table, findings: &mut Findings) {
        for column in
            ["max_units", "discount", "fee"].into_iter().filter_map(|role| table.role(role))
        {
            let is_empty = |row: usize| column.cell(row).shown().is_empty();
            for (row, terms) in self.rows.iter().enumerate().filter(|&(row, _)| is_empty(row)) {
                if (0..row).any(|above| {
                    !is_empty(above) && key(&self.rows[above].carrier) == key(&terms.carrier)
                }) {
                    column.fault(findings, row, "is empty below a figure of the same carrier; repeat that, or write \"none\"");
                }
            }
        }
    }

    /// A contract has few harmless things to say, so every column that is not read is a doubt.
    fn doubt_the_rest(&self, table: &Table, settings: &Settings, findings: &mut Findings) {
        let unused: Vec<Column<'_>> =
            table.columns().filter(|it| !findings.uses(it.index) && !it.is_empty()).collect();
        for column in unused {
            let message = format!(
                "The contracts' column {:?} is not used. Each row is taken as a tier for all lanes and the whole year.",
                column.name()
            );
            findings.add(
                column
                    .warning(Code::UnsureTerms, message)
                    .in_setting("contracts_column")
                    .or_ignore(column.name()),
            );
        }
        let is_a_term =
            |note: &&Cell| says_share(&note.shown()) || condition_in(&note.shown()).is_some();
        let doubt = |note: &Cell| {
            Unheeded::Note(TableKind::Contracts)
                .doubt(&note.shown(), "The contracts are read without it")
        };
        findings.extend(table.notes.iter().find(is_a_term).map(doubt));
        if let Some(column) = table.role("discount").filter(|_| !settings.surcharges.is_empty()) {
            let message = "The discount is taken off the whole contract price, with its surcharges. It still is if you ignore this.";
            findings.add(column.warning(Code::UnsureTerms, message).or_ignore(column.name()));
        }
    }
}

/// From 0 to 1. Without a % sign, 50 may be an amount, and 0.5 either a half or 0.5%.
fn share(column: Column<'_>, value: f64, written: &str) -> Result<f64, &'static str> {
    let is_bare_percentage =
        written.is_empty() && (value == 0.0 || value > 1.0 && says_share(column.heading()));
    let is_percentage = (written == "%" || is_bare_percentage) && (0.0..=100.0).contains(&value);
    is_percentage
        .then(|| tidy(value / 100.0))
        .ok_or("is not a percentage up to 100, with its % sign")
}

/// Once the user has named the column, an amount whose heading does not say what it is for is per TEU.
fn shortfall_fees(
    column: Column<'_>,
    money: &mut Option<String>,
    findings: &mut Findings,
) -> Vec<Option<ShortfallFee>> {
    let (unit, mut has_amounts) = (Unit::in_heading(column), false);
    let fees = column.numbers(is_blank, Likely::Larger, findings, |row, value, written| {
        if written == "%" || written.is_empty() && says_share(column.heading()) {
            return share(column, value, written).map(ShortfallFee::ShareOfPrice);
        }
        let named = if written.is_empty() {
            column.currency(row)
        } else {
            Some(currency(written).ok_or("is not a price")?)
        };
        check_currency(named.filter(|_| value > 0.0), money)
            .map_err(|_| "is in another currency than the rates")?;
        has_amounts |= value > 0.0;
        if value >= 0.0 {
            Ok(ShortfallFee::Each(
                value / headings::units_in_each(column),
                unit.unwrap_or(Unit::Teu),
            ))
        } else {
            Err("is below 0")
        }
    });
    for (row, _) in column.cells().enumerate().filter(|(_, cell)| is_blank(cell)) {
        column.fault(findings, row, "gives no fee; write 0 if an unused container is free, or 100% if its whole price is due");
    }
    if has_amounts && unit.is_none() && !column.is_given() {
        let cause =
            "may be per TEU, but its heading does not say whether it is per TEU or per container";
        findings.add(
            column.error(Code::UnsureTerms, 0, cause).or_confirm(column.as_role("shortfall_fee")),
        );
    }
    fees
}
