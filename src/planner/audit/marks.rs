//! Unused columns whose values set some rows apart: cancelled ones, air cargo, expired offers.
//!
//! The heading gives the column a [`Topic`], and each value is of a [`Kind`]. An alarming value is a
//! doubt under nearly any topic. One that is not known is a doubt unless the topic is known to be harmless.

use rustc_hash::FxHashMap;

use super::Shipments;
use super::figures::holds_years;
use super::loading::{or_keep_apart, special_cargo};
use super::notes::{adds_a_charge, has_a_stray_number, has_other_basis};
use super::suspicion::{LANE, or_use};
use super::topics::{Topic, are_few, topic};
use super::value_kinds::{Kind, kinds};
use super::values::Value;
use crate::planner::conditions::{Limitation, condition_in};
use crate::planner::diagnostics::{Code, Diagnostic, listed, rows_in_words};
use crate::planner::rates::{RateSheet, Rates};
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Phrase, VOCABULARY, Word};

pub(super) const BOOKED: &str = "are booked like the rest";

pub(super) fn in_shipments(
    column: Column<'_>,
    values: &[Value],
    shipments: &Shipments<'_>,
    rates: &Rates,
) -> Option<Diagnostic> {
    // Week 7 of two years would be one departure.
    let tells_years =
        (column.phrase().has(Word::Year) || holds_years(column)) && !shipments.departures.are_dates;
    // One of several carriers on a day may be a courier, or an airline.
    let has_strangers = column.phrase().has(Word::Carrier)
        && !VOCABULARY.cues.describing.is_in(column.heading())
        && values.iter().any(|value| !rates.name_carrier(&value.text))
        && divides_a_departure(column, shipments);
    let topic = match () {
        _ if tells_years => Topic::Selecting,
        _ if has_strangers => Topic::Unknown,
        _ => topic(column, values),
    };
    let kinds = kinds(column, values, topic);
    let special = special_cargo(column, values, &kinds);
    let mut doubt = doubt(column, values, topic, &kinds, BOOKED)
        .or_else(|| set_apart(column, &special, BOOKED))?;
    if !special.is_empty() {
        doubt = or_keep_apart(doubt, column, &special, shipments);
    }
    Some(if topic == Topic::Unknown { or_use(doubt, column, LANE, shipments) } else { doubt })
}

/// In the rates, a commodity or a remark may tie a row to other cargo.
pub(super) fn in_rates(
    column: Column<'_>,
    values: &[Value],
    sheet: &RateSheet,
) -> Option<Diagnostic> {
    let heading = column.phrase();
    let topic = match topic(column, values) {
        _ if heading.has(Word::Category) || heading.words == Word::Cargo.into() => Topic::Selecting,
        Topic::Remarks | Topic::Unknown if !follows_type_or_lane(column, sheet) => Topic::Unknown,
        Topic::Unknown => Topic::Remarks,
        topic => topic,
    };
    let mut kinds = kinds(column, values, topic);
    let is_about_time = |phrase: Phrase| phrase.has(Word::Days | Word::Valid | Word::Date);
    let is_the_same_in_all_rows = column.cells().all(|cell| cell == column.cell(0));
    let is_prose =
        !is_about_time(heading) && !column.holds(Holds::Numbers) && topic != Topic::Parties;
    for (value, kind) in values.iter().zip(&mut kinds).filter(|_| is_prose) {
        let phrase = Phrase::of(&value.text);
        let limits = match condition_in(&value.text) {
            Some(Limitation::Amount) => !phrase.has(Word::Days | Word::Included),
            Some(Limitation::Words) => !is_the_same_in_all_rows && topic != Topic::Describing,
            None if has_a_stray_number(&value.text)
                && [Topic::Unknown, Topic::Remarks].contains(&topic) =>
            {
                true
            }
            None => adds_a_charge(&value.text) || is_per_something_else(&value.text),
        };
        *kind = if limits { Kind::Alarming } else { *kind };
    }
    for (_, kind) in
        values.iter().zip(&mut kinds).filter(|(value, _)| VOCABULARY.cues.held.is_in(&value.text))
    {
        *kind = Kind::Alarming;
    }
    doubt(column, values, topic, &kinds, "of the rates are used like the rest")
}

/// In a row of prices, unlike in a note, "TEU" or "per" anything but a container says enough. But
/// "per m³" may be the row for loose cargo.
fn is_per_something_else(text: &str) -> bool {
    use Word::*;
    let phrase = Phrase::of(text);
    let is_whole = phrase.has(Container | Carton | Vehicle | Unit | Voyage | Week | Dry | HighCube);
    let is_other = has_other_basis(text) || phrase.has(Each) && !is_whole;
    phrase.has(Teu) || is_other && !phrase.has(Loose | CubicMetres)
}

fn doubt(
    column: Column<'_>,
    values: &[Value],
    topic: Topic,
    kinds: &[Kind],
    effect: &str,
) -> Option<Diagnostic> {
    let could_be_states = match topic {
        Topic::Selecting => true,
        Topic::Unknown => are_few(values) && holds_words_or_flags(column, values),
        Topic::Remarks | Topic::Describing | Topic::Parties => false,
    };
    // Where none is known to be ordinary, the commonest is taken to be.
    let presumed = kinds
        .iter()
        .position(|&kind| kind == Kind::Unknown)
        .filter(|_| !kinds.contains(&Kind::Ordinary));
    let is_suspect = |&place: &usize| match kinds[place] {
        Kind::Alarming => topic != Topic::Describing || values.len() > 1,
        Kind::Unknown => could_be_states && Some(place) != presumed,
        Kind::Ordinary => false,
    };
    let suspects: Vec<&Value> =
        (0..values.len()).filter(is_suspect).map(|it| &values[it]).collect();
    let doubt = set_apart(column, &suspects, effect)?;
    Some(match presumed.filter(|_| !kinds.contains(&Kind::Alarming)) {
        Some(place) => doubt.or_read(format!("Leave out {:?}", values[place].text), |settings| {
            column.without([&values[place].text])(settings);
            settings.ignore.push(column.name().to_owned());
        }),
        None => doubt,
    })
}

/// The doubt whether the rows with these values count, if there are any. `effect` follows "Such rows".
pub(super) fn set_apart(
    column: Column<'_>,
    suspects: &[&Value],
    effect: &str,
) -> Option<Diagnostic> {
    let texts = suspects.iter().map(|it| &it.text);
    let (name, those) = (column.name(), rows_in_words(suspects.iter().map(|it| it.rows).sum()));
    let message =
        format!("{name:?} says {} in {those}. Such rows {effect}.", listed(texts.clone()));
    let mut doubt = column.warning(Code::RowsMayNotCount, message);
    // A mark on the first line of an order may be for the lines below it too. A figure may change its
    // row, and a gap may join it to another, and not just rule it out.
    let says_more = |text: &String| {
        text.is_empty()
            || text.contains(char::is_numeric)
                && text.contains(|c: char| !c.is_ascii_alphanumeric())
    };
    doubt.has_all_readings = !column.phrase().has(Word::Cancelled) && !texts.clone().any(says_more);
    (!suspects.is_empty()).then(|| doubt.or_read("Leave them out", column.without(texts)))
}

/// Other numbers are figures, and dates are no states. One number in only some rows is a flag too.
fn holds_words_or_flags(column: Column<'_>, values: &[Value]) -> bool {
    let is_flag = |cell: &Cell| ["0", "1"].contains(&&*cell.shown());
    let marks_some = matches!(values, [one, other] if one.text.is_empty() != other.text.is_empty());
    let is_numeric = column.holds(Holds::Numbers);
    !is_numeric && column.holds(Holds::Text)
        || is_numeric && marks_some
        || column.sample().all(is_flag)
}

/// Whether it only describes each type, or each lane, and so sets no offer apart from its rivals.
fn follows_type_or_lane(column: Column<'_>, sheet: &RateSheet) -> bool {
    let roles = ["type", "size", "basis", "origin", "destination", "lane"];
    let used = sheet.findings.used.iter().filter(|used| roles.contains(&used.0));
    let keys: Vec<Column<'_>> = used.map(|used| sheet.table.column(used.1)).collect();
    let mut seen = FxHashMap::default();
    sheet.rows.iter().all(|&row| {
        let key: Vec<_> = keys.iter().map(|key| key.cell(row).shown()).collect();
        let cell = column.cell(row);
        !cell.is_empty() && *seen.entry(key).or_insert(cell) == cell
    })
}

fn divides_a_departure(column: Column<'_>, shipments: &Shipments<'_>) -> bool {
    let mut seen = FxHashMap::default();
    shipments.routes.iter().enumerate().any(|(lane, route)| {
        route.rows.iter().any(|&row| {
            *seen.entry((lane, shipments.departures.label(row))).or_insert(column.cell(row))
                != column.cell(row)
        })
    })
}
