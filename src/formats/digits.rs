//! Numbers that have more digits than a double keeps, where they are promised to be exact.

use std::ops::Range;

use serde_json::Value;

use super::document;
use crate::error::{Error, Result};

/// A decimal of so many digits always survives as a double.
const KEPT_DIGITS: usize = f64::DIGITS as usize;
/// Prices and probabilities may be rounded, but what stands under these keys decides what fits.
const EXACT_KEYS: [&str; 18] = [
    "volume",
    "payload",
    "items",
    "weights",
    "limits",
    "demands",
    "terms",
    "at_least",
    "at_most",
    "booked_volume",
    "reliability",
    "min_share",
    "min_reliability",
    "departures",
    "units",
    "min_units",
    "max_units",
    "max_share",
];
/// Stands in for the rounded numbers, so that the parser shows which keys they are under.
const STAND_IN: f64 = 1.25e-299;
const CAUSE: &str = "this number has more digits than can be kept exactly; round it to 15";

/// In TOML or JSON.
pub(super) fn check_document(text: &str) -> Result<()> {
    let (mut marked, mut end) = (String::new(), 0);
    for number in rounded_numbers(text) {
        marked += &format!("{}{STAND_IN:e}", &text[end..number.start]);
        end = number.end;
    }
    if marked.is_empty() {
        return Ok(());
    }
    document::parse(&(marked + &text[end..]), |_: &Value| None, |tree| check_value(&tree, false))
}

pub(super) fn check_amount(number: &str) -> Result<()> {
    if is_rounded(number) { Err(Error::input(CAUSE)) } else { Ok(()) }
}

fn check_value(value: &Value, is_exact: bool) -> Result<()> {
    match value {
        Value::Array(list) => list.iter().enumerate().try_for_each(|(index, entry)| {
            check_value(entry, is_exact).map_err(|error| error.at(format!("[{index}]")))
        }),
        // Spot prices stand under the names of types, which may be any of those keys.
        Value::Object(table) => table
            .iter()
            .filter(|(key, _)| is_exact || *key != "spot_cost")
            .try_for_each(|(key, entry)| {
                check_value(entry, is_exact || EXACT_KEYS.contains(&key.as_str()))
                    .map_err(|error| error.at(key))
            }),
        _ if is_exact && value.as_f64() == Some(STAND_IN) => Err(Error::input(CAUSE)),
        _ => Ok(()),
    }
}

/// Long whole numbers are left out: they may be parts of names, and are past the limit as amounts.
fn rounded_numbers(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_of_a_number =
        |byte: &u8| matches!(byte, b'0'..=b'9' | b'.' | b'_' | b'e' | b'E' | b'-' | b'+');
    let words = text.as_bytes().split(move |byte| !is_of_a_number(byte));
    let places = words.scan(0, |next, word| {
        let start = std::mem::replace(next, *next + word.len() + 1);
        Some(start..start + word.len())
    });
    places.filter(|place| {
        place.len() > KEPT_DIGITS
            && !text[..place.start].ends_with(char::is_alphabetic)
            && text[place.clone()].contains(['.', 'e', 'E'])
            && is_rounded(&text[place.clone()])
    })
}

/// Programs print the double 0.1 as 0.10000000000000001 too, so a double's own digits are no loss.
fn is_rounded(number: &str) -> bool {
    if number.len() <= KEPT_DIGITS {
        return false;
    }
    let number = number.replace('_', "");
    let (Ok(value), written) = (number.parse::<f64>(), digits(&number)) else { return false };
    written.len() > KEPT_DIGITS
        && written != digits(&format!("{value:e}"))
        && !is_print_of(value, &written)
}

fn is_print_of(value: f64, written: &str) -> bool {
    /// No double has more.
    const MOST_DIGITS: usize = 767;
    written.len() <= MOST_DIGITS && written == digits(&format!("{value:.*e}", written.len() - 1))
}

/// The significant ones.
fn digits(number: &str) -> String {
    let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
    mantissa.replace(['.', '-', '+'], "").trim_matches('0').to_owned()
}
