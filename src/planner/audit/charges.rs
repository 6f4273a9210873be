//! Amounts in the rates that are not in the prices, and charges that are due only sometimes.

use super::is_ignored;
use super::rate_figures::{measures, times};
use crate::planner::conditions::{condition_in, months_of_charge};
use crate::planner::diagnostics::{Code, Diagnostic, Effect, listed};
use crate::planner::equipment::{Equipment, leftover_of_type};
use crate::planner::measure::median;
use crate::planner::rates::{Quote, RateSheet, is_listed, is_surcharge};
use crate::planner::settings::Settings;
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Phrase, Word, currency};

/// Below this share of a price, an unknown column's numbers are more likely ranks or counts. A fee
/// for papers is about one percent.
const LEAST_SURCHARGE: f64 = 0.005;
/// An empty container weighs more in kg, and a fee for weighing or overweight is less.
const LEAST_CONTAINER_KG: f64 = 2_000.0;
/// Nothing takes as many pallets, or tonnes.
const MOST_PALLETS_OR_TONNES: f64 = 70.0;

/// `columns` are those that could be charged. The plain ones are offered together, and each that has
/// a condition on its own, whether or not it is added.
pub(super) fn doubts(columns: &[&str], sheet: &RateSheet, settings: &Settings) -> Vec<Diagnostic> {
    let in_use = sheet.charge_rows.iter().filter(|(row, _)| sheet.rows.binary_search(row).is_ok());
    let added = sheet.findings.used.iter().filter(|used| used.0 == "surcharges");
    let mut names: Vec<&str> = columns.to_vec();
    for name in
        in_use.map(|(_, label)| &label[..]).chain(added.map(|it| sheet.table.column(it.1).name()))
    {
        names.extend((!names.contains(&name)).then_some(name));
    }
    names.retain(|name| !is_ignored(name, settings));
    let is_added = |name: &str| is_listed(name, &settings.surcharges);
    let is_dated = |name: &str| sheet.heeds_dates && months_of_charge(name).is_some();
    let (conditional, mut plain): (Vec<&str>, Vec<&str>) =
        names.into_iter().partition(|name| has_condition(name) && !is_dated(name));
    plain.retain(|name| !is_added(name));

    let of_condition = |name: &str| {
        let effect =
            if is_added(name) { "is added to every container" } else { "is not in the prices" };
        let message =
            format!("{name:?} in the rates {effect}, but seems to be due only sometimes.");
        let doubt = Diagnostic::warning(Code::Conditional, message).about([name]).or_ignore(name);
        match is_added(name) {
            true => doubt,
            false => doubt.with_all_readings().or_read("Add it to every container", |settings| {
                settings.surcharges.push(name.to_owned());
                settings.ignore.push(name.to_owned());
            }),
        }
    };
    let mut short: Vec<String> = plain.iter().map(|name| short_name(name).to_owned()).collect();
    short.dedup();
    let message = format!("The rates have amounts that are not in the prices: {}.", listed(&plain));
    let of_plain = Diagnostic::warning(Code::UnusedCharge, message)
        .about(&plain)
        .or_read("Add them", |settings| settings.surcharges.clone_from(&short))
        .with_fix(
            "Ignore them".to_owned(),
            |settings| settings.ignore.clone_from(&short),
            Effect::Dismissal,
        );
    conditional
        .into_iter()
        .map(of_condition)
        .chain((!plain.is_empty()).then_some(of_plain))
        .collect()
}

/// Such as "PSS (Jul-Sep)", "DG surcharge" or "Doc fee per B/L", but not "THC 40' (USD)".
fn has_condition(name: &str) -> bool {
    let aside = name.split_once('(').map_or("", |(_, aside)| aside);
    let is_expected = |term: &String| {
        Phrase::of(term).has(Word::Surcharge | Word::Teu | Word::Origin | Word::Destination)
    };
    let is_for_special = Phrase::of(name).has(Word::Special) && Equipment::of(name).is_none();
    condition_in(name).is_some()
        || is_for_special
        || !leftover_of_type(aside).iter().all(is_expected)
}

/// Whether an unused column may hold a charge that the prices lack.
pub(super) fn could_be_charged(column: Column<'_>, sheet: &RateSheet, quotes: &[Quote]) -> bool {
    use Word::*;
    let (heading, table) = (column.phrase(), column.table);
    let is_all_in = |role| {
        table.role(role).is_some_and(|it| sheet.findings.uses(it.index) && it.phrase().has(Total))
    };
    let is_in_a_price = match heading.has(Spot) {
        true => is_all_in("spot_price"),
        false => is_all_in("contract_price") || is_all_in("price"),
    };
    if is_in_a_price && !has_condition(column.name()) || table.role("payload") == Some(column) {
        return false;
    }
    let cells = || sheet.rows.iter().map(|&row| column.cell(row)).filter(|cell| !cell.is_date());
    let amounts: Vec<f64> = cells().filter_map(Cell::number).collect();
    // A rebate changes the price as a fee does.
    let greatest = amounts.iter().map(|amount| amount.abs()).fold(0.0, f64::max);
    let is_amount_or_none = |cell: &Cell| cell.is_amount() || cell.phrase().has(Included | No);
    let holds_numbers = column.holds(Holds::Numbers) || column.sample().all(is_amount_or_none);
    // One amount is enough, since the other cells may say "included".
    if is_surcharge(column) {
        return greatest > 0.0 || cells().any(|cell| matches!(cell, Cell::Fault(_)));
    }
    let price = median(quotes.iter().flat_map(|quote| quote.prices).flatten()).unwrap_or(0.0);
    let is_money = heading.has(Money) || cells().any(|cell| currency(&cell.readings().1).is_some());
    let is_percentage =
        column.heading().contains('%') || cells().any(|cell| cell.readings().1 == "%");
    let could_be = match () {
        _ if heading.has(times() | Week) => false,
        _ if is_money => return greatest > 0.0 && (holds_numbers || !heading.has(Remark)),
        _ if heading.has(Remark | Max) && !heading.has(Origin | Destination | Arrival) => false,
        _ if heading.has(Pallet | Tonnes) && !heading.has(Kilograms | Pounds) => {
            greatest > MOST_PALLETS_OR_TONNES
        }
        _ if heading.has(measures() | Count | Scale) => false,
        _ if is_percentage => return holds_numbers && greatest > 0.0 && !heading.has(UnderWay),
        _ if heading.has(Weight | Gross) => greatest < LEAST_CONTAINER_KG,
        _ if heading.has(Number) && heading.has_unknown => greatest < price,
        // References differ from row to row, but the fee under "B/L" does not.
        _ if heading.has(Number) => {
            amounts.len() > 1 && greatest < price && amounts.iter().all(|&own| own == greatest)
        }
        _ => true,
    };
    could_be && holds_numbers && greatest >= LEAST_SURCHARGE * price
}

/// The "BAF" of "BAF 40'", which the settings take for all lengths.
fn short_name(heading: &str) -> &str {
    let start = heading.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default().trim();
    if is_listed(heading, &[start.to_owned()]) { start } else { heading }
}
