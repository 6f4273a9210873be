//! Words that tie a rate or a charge to some cargo or some months alone.

use super::days::Days;
use super::equipment::leftover_of_type;
use crate::sheet::{Cell, Phrase, Quantity, VOCABULARY, Word, currency, key, token_keys};

/// Why a text may limit the rate that it stands beside.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Limitation {
    /// It has an amount of money, a percentage or a weight.
    Amount,
    /// It has a word such as "only", a season, or a kind of cargo that needs care.
    Words,
}

pub(super) fn condition_in(text: &str) -> Option<Limitation> {
    let cues = &VOCABULARY.cues;
    let words = token_keys(text);
    let months = words.iter().filter(|word| month(word).is_some()).count();
    // Alone, "May" or "Mar" is likelier a name.
    let has_months = months > 1 || months == 1 && text.contains('(');
    let has_words = || {
        cues.conditions.is_in(text)
            || cues.seasons.is_in(text)
            || Phrase::of(text).has(Word::Sensitive)
    };
    match () {
        _ if has_amount(text) => Some(Limitation::Amount),
        _ => (has_months || has_words()).then_some(Limitation::Words),
    }
}

/// Those of "PSS (Jul-Sep)" or "GRI 40' (August)", if each other word only names the charge. "Waived Jul-Sep" has none.
pub(super) fn months_of_charge(name: &str) -> Option<Days> {
    let spaced = name.replace(['-', '–'], " to ").replace('.', " ");
    let words: Vec<&str> = spaced.split([' ', '(', ')']).filter(|it| !it.is_empty()).collect();
    let month_in = |word: &str| month(&key(word));
    let start = words.iter().position(|word| month_in(word).is_some())?;
    let (days, others) = match &words[start..] {
        [first, "to", last, others @ ..] => {
            (Days::of_months(month_in(first)?, month_in(last)?), others)
        }
        [only, others @ ..] if name.contains(&format!("({only})")) => {
            (Days::of_months(month_in(only)?, month_in(only)?), others)
        }
        _ => return None,
    };
    let (rest, cues) = ([&words[..start], others].concat().join(" "), &VOCABULARY.cues);
    let names_it = |term: &String| {
        Phrase::of(term).has(Word::Surcharge | Word::Teu) || cues.seasons.is_in(term)
    };
    let has_more = cues.conditions.is_in(&rest)
        || Phrase::of(&rest).has(Word::Sensitive | Word::Special)
        || words[..start].last().is_some_and(|it| it.parse::<u8>().is_ok())
        || others.first().is_some_and(|it| it.parse::<u8>().is_ok());
    (!has_more && leftover_of_type(&rest).iter().all(names_it)).then_some(days)
}

/// January is 1.
fn month(word: &str) -> Option<i8> {
    let is_it = |names: &str| {
        let is_short = word.len() == 3 && names.starts_with(word);
        is_short || names.split(' ').any(|name| name == word)
    };
    (1..).zip(&VOCABULARY.months).find(|(_, names)| is_it(names)).map(|(number, _)| number)
}

fn has_amount(text: &str) -> bool {
    let words: Vec<&str> = text.split([' ', '/', ':', ';', '(', ')', '<', '>']).collect();
    let is_amount = |text: &str| {
        let (readings, unit) = Cell::text(text.trim_end_matches([',', '.'])).readings();
        readings.is_possible()
            && (unit == "%" || currency(&unit).is_some() || Quantity::Weight.unit(&unit).is_some())
    };
    // In Chinese and Japanese, no spaces set an amount off.
    let tokens = token_keys(text);
    let is_money = |pair: &[String]| {
        pair.iter().any(|it| it.starts_with(char::is_numeric))
            && pair.iter().any(|it| currency(it).is_some())
    };
    text.contains(char::is_numeric)
        && (!text.is_ascii() && tokens.windows(2).any(is_money)
            || words.iter().any(|word| is_amount(word))
            || words.windows(2).any(|pair| is_amount(&pair.join(" "))))
}
