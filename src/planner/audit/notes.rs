//! Sentences that bear on the figures: in a title, a footnote, a remark, or a sheet of explanations.

use super::Shipments;
use crate::planner::conditions::{Limitation, condition_in};
use crate::planner::diagnostics::Diagnostic;
use crate::planner::equipment::FEET;
use crate::planner::table::Table;
use crate::planner::unheeded::Unheeded;
use crate::sheet::{Phrase, Quantity, Unit, VOCABULARY, Word, YEARS, currencies_in, token_keys};

pub(super) fn in_rates(table: &Table) -> Option<Diagnostic> {
    first_note(table, bears_on_prices)
}

pub(super) fn in_shipments(shipments: &Shipments<'_>) -> Option<Diagnostic> {
    let mapping = &shipments.cargo.mapping;
    let figures = [Some(mapping.sizes.figure()), mapping.weights.map(|weights| weights.figure)];
    let units: Vec<Unit> = figures.iter().flatten().filter_map(|figure| figure.unit).collect();
    first_note(shipments.context.table, |text| bears_on_cargo(text, &units))
}

fn first_note(table: &Table, bears: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    let text = table.notes.iter().map(|note| note.shown()).find(|text| bears(text))?;
    Some(Unheeded::Note(table.kind).doubt(&text, "The rows are read as they stand"))
}

/// It has an amount, gives the prices another basis, or withdraws them.
pub(super) fn bears_on_prices(text: &str) -> bool {
    let has_amount = condition_in(text) == Some(Limitation::Amount)
        && !Phrase::of(text).has(Word::Included | Word::Days);
    has_amount || adds_a_charge(text) || has_other_basis(text) || VOCABULARY.cues.held.is_in(text)
}

/// Such as "per TEU", "per truck per hour", "€/km" or "USD '000".
pub(super) fn has_other_basis(text: &str) -> bool {
    use Word::*;
    let (phrase, cue) = (Phrase::of(text), &VOCABULARY.cues.other_bases);
    let has_slash = text.split_once('/').is_some_and(|(before, after)| {
        let word = after.split_whitespace().next().unwrap_or_default();
        currencies_in(before).next().is_some() && cue.is_in(word)
    });
    let is_per_unit = has_slash || phrase.has(Each) && cue.is_in(text);
    is_per_unit && !phrase.has(Loose) || phrase.has(Money | Price) && says_scaled(text)
}

/// Such as "plus BAF 300": a charge with a number, however small.
pub(super) fn adds_a_charge(text: &str) -> bool {
    let phrase = Phrase::of(text);
    phrase.has(Word::Surcharge)
        && !phrase.has(Word::Included | Word::Days | Word::Valid)
        && token_keys(text).iter().any(|word| figure(word).is_some())
}

/// Among words, a number that is too great for a day or a length, and no part of a code.
pub(super) fn has_a_stray_number(text: &str) -> bool {
    let words = text.split(|c: char| !c.is_ascii_alphanumeric() && !"-/.:".contains(c));
    let mut numbers = words.filter_map(|word| {
        figure(word.split('/').next()?.trim_end_matches(".00").trim_matches(['.', ':']))
    });
    !Phrase::of(text).has(Word::Included | Word::Days | Word::Valid | Word::Number)
        && text.contains(char::is_alphabetic)
        && numbers.any(|number| FEET.iter().all(|&feet| number > feet))
}

/// A whole number that is no year and no container's length. A greater one is a reference.
fn figure(word: &str) -> Option<u32> {
    let number = word.parse::<i16>().ok().filter(|number| !YEARS.contains(number))?;
    u32::try_from(number).ok().filter(|number| !FEET.contains(number))
}

/// It names another unit than these, scales the figures, or takes cargo out.
pub(super) fn bears_on_cargo(text: &str, units: &[Unit]) -> bool {
    use Word::{Count, Dimensions, Each, Size, Volume, Weight};
    let phrase = Phrase::of(text);
    let is_about_sizes = phrase.has(Volume | Weight | Dimensions | Count | Word::Unit | Size);
    let mut named = Quantity::ALL
        .iter()
        .flat_map(|quantity| quantity.units())
        .filter(|unit| unit.is_named_in(phrase));
    let has_other_unit = named
        .any(|unit| !units.contains(unit) && ![Unit::CUBIC_METRE, Unit::KILOGRAM].contains(unit));
    let changes_sizes =
        has_other_unit || says_scaled(text) || text.contains('%') || phrase.has(Each);
    is_about_sizes && changes_sizes || displaces(text)
}

/// Such as "rolled to the next vessel", "included in PO 12" or "sailed 20 May".
pub(super) fn displaces(text: &str) -> bool {
    let has_a_day = || {
        Phrase::of(text).has(Word::Departure)
            && Phrase::of(text).has_unknown
            && !Phrase::of(text).has(Word::Date)
    };
    VOCABULARY.cues.displaced.is_in(text) || text.contains(char::is_numeric) && has_a_day()
}

fn says_scaled(text: &str) -> bool {
    Phrase::of(text).has(Word::Scale)
        || text.contains("'000")
        || VOCABULARY.cues.multiples.is_in(text)
}
