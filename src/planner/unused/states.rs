//! Rows that a status or a mode says should not be counted.

use super::values::Value;
use crate::sheet::{Column, Word, Words, key, shell_word};

const MOST_SHOWN: usize = 4;

/// `"Status" says "Void" in 3 rows`, and the flags that leave those rows out.
pub(super) fn counted_too(column: Column<'_>, values: &[&Value], what: &str) -> Option<String> {
    let (heading, rows) = (column.heading(), values.iter().map(|value| value.rows).sum::<usize>());
    let shown = || values.iter().take(MOST_SHOWN).map(|value| &value.text);
    let texts: Vec<String> = shown().map(|text| format!("{text:?}")).collect();
    let flags: Vec<String> = shown()
        .map(|text| format!("--where {}", shell_word(&format!("{heading}!={text}"))))
        .collect();
    let rows = if rows == 1 { "1 row".to_owned() } else { format!("{rows} rows") };
    (!values.is_empty()).then(|| {
        format!(
            "{what}: {heading:?} says {} in {rows}. {} leaves them out",
            texts.join(" or "),
            flags.join(" ")
        )
    })
}

/// A state such as "Cancelled" or "Forecast", a yes under "Void", or a no under "Shipped".
pub(super) fn cancelled(column: Column<'_>, values: &[Value]) -> Option<String> {
    use Word::*;
    let heading = column.phrase();
    let says_no =
        |value: &Value| value.phrase.has(No) && value.phrase.is_only(Number) || value.text == "0";
    let asks_if_cancelled =
        heading.has(Cancelled) && !heading.has(Surcharge) || heading.words == Returned.into();
    let asks_if_shipped =
        heading.has(Ship | UnderWay | Valid) && heading.is_only(Ship | UnderWay | Valid);
    let is_cancelled = |value: &&Value| match (asks_if_cancelled, asks_if_shipped) {
        (true, _) => !says_no(value) && !value.phrase.has(Unknown) && !key(&value.text).is_empty(),
        (_, true) if says_no(value) && values.len() == 2 => true,
        _ => {
            let is_only_planned = value.phrase.has(Planned)
                && value.phrase.is_only(Planned | Ship | Order)
                && values.len() > 1
                && !heading.has(Date | Weight | Volume | Price);
            let never_left =
                is_only_planned || value.phrase.has(Not) && value.phrase.has(Ship | Departure);
            (never_left || value.phrase.has(Cancelled | NoShow | Returned))
                && (heading.has(Status | Remark) || !value.phrase.has_unknown)
        }
    };
    let cancelled: Vec<&Value> = values.iter().filter(is_cancelled).collect();
    counted_too(column, &cancelled, "Cargo that may never have left is counted")
}

/// Air cargo, or any mix of modes or of directions.
pub(super) fn modes(column: Column<'_>, values: &[Value]) -> Option<String> {
    let is_about_modes = column.phrase().has(Word::Mode);
    let all_modes = Word::Sea | Word::Air | Word::Road | Word::Rail;
    let mode = |value: &Value| {
        let words = value.phrase.words.among(all_modes | Word::Inbound | Word::Outbound);
        let words = match value.phrase.has(Word::Vehicle) && words.is_empty() && is_about_modes {
            true => Word::Road.into(),
            false => words,
        };
        // "Sea express" is a fast ship.
        let words = if words.has(Word::Sea) && value.phrase.has(Word::Courier) {
            words.without(Word::Air)
        } else {
            words
        };
        Some(words)
            .filter(|words| !words.is_empty() && (is_about_modes || !value.phrase.has_unknown))
    };
    let seen: Vec<Words> = values.iter().filter_map(mode).collect();
    let kinds = if seen.iter().any(|words| words.has(all_modes)) {
        all_modes
    } else {
        Word::Inbound | Word::Outbound
    };
    let by_sea =
        seen.iter().any(|words| words.among(kinds) == Word::Sea.into()).then_some(Word::Sea.into());
    let main = by_sea.or(seen
        .iter()
        .map(|words| words.among(kinds))
        .find(|words| !words.is_empty() && !words.has(Word::Air)));
    let is_other = |value: &&Value| {
        mode(value).is_some_and(|words| words.has(kinds) && Some(words.among(kinds)) != main)
    };
    let others: Vec<&Value> = values.iter().filter(is_other).collect();
    // Among words that are not known, "Air" stands out, and so does a courier among carriers.
    let stands_out = |value: &&Value| {
        value.phrase.has(Word::Air)
            && (!value.phrase.has(Word::Courier) || column.phrase().has(Word::Carrier))
    };
    let is_mixed = main.is_some() && 2 * seen.len() >= values.len()
        || others.len() < values.len() && others.iter().any(stands_out);
    let is_telling = is_about_modes || is_mixed && !column.phrase().has(Word::Party);
    counted_too(column, &others, "Cargo that goes another way is counted").filter(|_| is_telling)
}

/// Cargo for a reefer or a flat rack, or dangerous goods, among other cargo.
pub(super) fn special(column: Column<'_>, values: &[Value], rows: usize) -> Option<String> {
    let asks_if_special = column.phrase().has(Word::Special);
    let is_special = |value: &&Value| {
        let says_yes = asks_if_special && (value.phrase.has(Word::Yes) || value.text == "1");
        (says_yes || value.phrase.has(Word::Special)) && !value.phrase.has_unknown
    };
    let special: Vec<&Value> = values.iter().filter(is_special).collect();
    let has_others = special.len() < values.len()
        || asks_if_special && special.iter().map(|value| value.rows).sum::<usize>() < rows;
    let is_about_equipment = column.phrase().has(Word::Container | Word::Special | Word::Type);
    counted_too(
        column,
        &special,
        "Cargo that needs special equipment shares containers with the rest",
    )
    .filter(|_| is_about_equipment && has_others)
}
