//! Looking for what the reading may have missed, so that nothing passes merely by being unknown.
//!
//! | rule | the doubt, and its fixes | the checks that lead to it |
//! | --- | --- | --- |
//! | Account for every sheet and charge | `sheets`, `charges` | |
//! | An unused column may have a role | `suspicion` | `figures`, `rate_figures`, `loading`, `other_departures`, `places` |
//! | Its `values` may set rows apart | `marks` | `topics`, `value_kinds`, `odd_rows` |
//! | Consume the whole heading and the whole cell | `leftovers`, and the planner's `unheeded` | `notes`, `prices`, `sheets` |
//! | A weak guess is a question | `objection`, `dates`, and each guess where it is made | `roles`, `counts`, `physics` |
//! | Check the physics | `physics`, `prices`, `lane`, `loading`, `repeats` | |
//!
//! These ask freely. `review` then prices each doubt, and makes a note of one that changes nothing.

mod charges;
mod counts;
mod dates;
mod deadlines;
mod figures;
mod lane;
mod leftovers;
mod loading;
mod marks;
mod notes;
mod objection;
mod odd_rows;
mod other_departures;
mod physics;
mod places;
mod prices;
mod rate_figures;
mod repeats;
mod roles;
mod sheets;
mod suspicion;
mod topics;
mod value_kinds;
mod values;

use rayon::prelude::*;

pub(super) use lane::of_lane;
pub(super) use physics::suspect_unit;
pub(super) use sheets::of_sheets;

use super::cargo::{Cargo, Context};
use super::departures::Departures;
use super::diagnostics::{Code, Diagnostic, Effect, Findings, TableKind};
use super::lanes::Route;
use super::rates::{RateSheet, Rates, is_listed};
use super::settings::{Condition, Percent, Settings, same_name};
use super::table::Column;
use suspicion::Suspicion;
use values::values;

/// What has been made of the shipments.
pub(super) struct Shipments<'a> {
    pub context: Context<'a>,
    pub departures: &'a Departures<'a>,
    pub cargo: &'a Cargo<'a>,
    pub routes: &'a [Route],
    /// The columns that tell the routes apart.
    pub lanes: Vec<Column<'a>>,
}

/// Which doubts are looked for. Others may be raised too, where they cost little.
#[derive(Clone, Copy)]
pub(super) enum Scope<'a> {
    All,
    /// The trial of a fix only asks whether its own doubt is gone.
    Like(&'a Diagnostic),
}

impl Scope<'_> {
    fn has_table(self, kind: TableKind) -> bool {
        self.has(|doubt| doubt.table == Some(kind))
    }

    fn has(self, is_sought: impl FnOnce(&Diagnostic) -> bool) -> bool {
        match self {
            Self::All => true,
            Self::Like(doubt) => is_sought(doubt),
        }
    }
}

pub(super) fn of_shipments(
    shipments: &Shipments<'_>,
    rates: &Rates,
    scope: Scope<'_>,
    findings: &mut Findings,
) {
    if !scope.has_table(TableKind::Shipments) {
        return;
    }
    let Context { table, rows, settings } = shipments.context;
    // An id or a category only labels the cargo, and may say more than that.
    let is_read = |column: &Column<'_>| {
        let mut roles = findings.used.iter().filter(|used| used.1 == column.index);
        roles.any(|used| !["id", "category"].contains(&used.0))
    };
    let is_sought =
        |column: &Column<'_>| scope.has(|it| it.column.as_deref() == Some(column.name()));
    let unused: Vec<Column<'_>> = table
        .columns()
        .filter(|it| is_sought(it) && !is_read(it) && !is_chosen(*it, &settings.conditions))
        .collect();
    let of_column = |column: Column<'_>| {
        let values = values(column, rows);
        let suspect = |suspicion: Suspicion| suspicion.doubt(column, shipments);
        let doubt = loading::rule(column, &values)
            .or_else(|| figures::in_shipments(column, shipments, rates))
            .map(suspect)
            .or_else(|| deadlines::unused(column, shipments))
            .or_else(|| odd_rows::doubt(column, &values))
            .or_else(|| other_departures::regrouped(column, shipments).map(suspect))
            .or_else(|| other_departures::other_year(column, shipments))
            .or_else(|| places::pooled(column, &values, shipments).map(suspect))
            .or_else(|| marks::in_shipments(column, &values, shipments, rates))
            .or_else(|| loading::unexplained_answer(column, &values).map(suspect));
        doubt.map(|doubt| doubt.or_ignore(column.name()))
    };
    let of_columns = || unused.into_par_iter().filter_map(of_column).collect::<Vec<_>>();
    let seeks_repeats = scope.has(|doubt| doubt.code == Code::RepeatedRows);
    let of_rows =
        || (dates::doubts(shipments), seeks_repeats.then(|| repeats::doubt(shipments)).flatten());
    let (of_columns, (of_dates, of_repeats)) = rayon::join(of_columns, of_rows);
    findings.extend(of_columns);
    findings.extend(leftovers::in_headings(table, findings));
    findings.extend(roles::doubts(shipments, rates));
    findings.extend(notes::in_shipments(shipments));
    findings.extend(of_dates);
    findings.extend(physics::doubts(shipments, rates));
    findings.extend(loading::crowded_floor(shipments, rates));
    findings.extend(of_repeats);
}

pub(super) fn of_rates(rates: &mut Rates, shipments: &Shipments<'_>, scope: Scope<'_>) {
    if !scope.has_table(TableKind::Rates) {
        return;
    }
    let Context { table, rows, settings } = shipments.context;
    let has_weights = table.role("weight").is_some();
    let dates = rows
        .iter()
        .filter(|_| shipments.departures.are_dates)
        .filter_map(|&row| shipments.departures.date(row));
    let last_departure = dates.max();
    let doubts = |sheet: &RateSheet| {
        let RateSheet { table, findings, rows, .. } = sheet;
        let (mut doubts, mut amounts) = (Vec::new(), Vec::new());
        for column in table
            .columns()
            .filter(|&it| !findings.uses(it.index) && !is_chosen(it, &settings.rates_where))
        {
            let values = values(column, rows);
            let suspect = |suspicion: Suspicion| suspicion.doubt(column, shipments);
            let doubt = loading::rule(column, &values)
                .or_else(|| loading::exceeded_side(column, rows, shipments))
                .or_else(|| rate_figures::limit_or_term(column, sheet, has_weights))
                .map(suspect);
            if doubt.is_none() && charges::could_be_charged(column, sheet, &rates.quotes) {
                amounts.push(column.name());
            } else {
                let doubt = doubt
                    .or_else(|| marks::in_rates(column, &values, sheet))
                    .or_else(|| dates::validity(column, rows, last_departure))
                    .or_else(|| rate_figures::unexplained(column, sheet).map(suspect));
                doubts.extend(doubt.map(|doubt| doubt.or_ignore(column.name())));
            }
        }
        doubts.extend(charges::doubts(&amounts, sheet, settings));
        doubts.extend(leftovers::in_headings(table, findings));
        doubts.extend(leftovers::in_labels(sheet));
        doubts.extend(prices::unpriced_row(sheet));
        doubts.extend(notes::in_rates(table));
        doubts.extend(sheets::special_rates(table, settings));
        doubts
    };
    let all: Vec<Vec<Diagnostic>> = rates.sheets.iter().map(doubts).collect();
    rates.sheets.iter_mut().zip(all).for_each(|(sheet, doubts)| sheet.findings.extend(doubts));
}

/// Whether a filter keeps only some of its values, so that the user has seen to it.
fn is_chosen(column: Column<'_>, conditions: &[Condition]) -> bool {
    conditions.iter().any(|it| it.is_equal && column.table.named(&it.column) == Some(column))
}

/// A markup of 0.5 is more likely meant as a half than as half a percent.
pub(super) fn of_settings(settings: &Settings) -> Option<Diagnostic> {
    let markup = settings.spot_markup.filter(|markup| markup.could_be_a_fraction())?.value();
    let set = |percent| move |it: &mut Settings| it.spot_markup = Some(Percent::new(percent));
    let message = format!("The spot markup of {markup} is taken as {markup}%.");
    let percent = (markup * 1e8).round() / 1e6;
    let doubt = Diagnostic::warning(Code::UnlikelyPrice, message).with_all_readings();
    Some(doubt.or_read(format!("Read it as {percent}%"), set(percent)).or_confirm(set(markup)))
}

/// Whether the user has said to ignore it, by its code or by the name that it offers for that.
pub(super) fn is_dismissed(diagnostic: &Diagnostic, settings: &Settings) -> bool {
    let mut dismissals = diagnostic.fixes.iter().filter(|fix| fix.effect == Effect::Dismissal);
    let is_all_ignored = |names: &[String]| names.iter().all(|name| is_ignored(name, settings));
    diagnostic.is_warning()
        && (dismissals.any(|fix| is_all_ignored(&fix.settings.ignore))
            || is_ignored(&diagnostic.code.to_string(), settings))
}

/// "BAF" also stands for "BAF (USD)" and "BAF 20'".
pub(super) fn is_ignored(name: &str, settings: &Settings) -> bool {
    settings.ignore.iter().any(|ignored| same_name(ignored, name))
        || is_listed(name, &settings.ignore)
}
