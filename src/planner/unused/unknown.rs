//! A status or a mode that differs from row to row, in words that are not known to be harmless.

use super::states::counted_too;
use super::values::Value;
use crate::planner::lanes::port;
use crate::sheet::{Cell, Column, Phrase, VOCABULARY, Word, Words};

/// With more values, a column likelier holds products or names, such as "Draft beer".
const MOST_MARKS: usize = 12;

/// `rows` is how many count, with or without a value.
pub(super) fn doubt(column: Column<'_>, values: &[Value], rows: usize) -> Option<String> {
    let heading = column.phrase();
    let is_harmless = match () {
        _ if names_a_status(heading) || holds_states(heading, values) => is_harmless_state,
        _ if names_a_mode(heading) => is_known_mode,
        _ => return None,
    };
    let mut unknown: Vec<&Value> =
        values.iter().rev().filter(|value| !is_harmless(value)).collect();
    // Where none is known, the commonest is likely the harmless one, unless it marks a few rows.
    let is_a_mark = heading.has(Word::Status) && matches!(values, [only] if only.rows < rows);
    if unknown.len() == values.len() && !is_a_mark {
        unknown.pop();
    }
    counted_too(column, &unknown, "Every row is counted, whatever its state or mode")
}

/// Under a heading that is not known, some rows say "On hold" or "Void, see mail", and the rest do not.
pub(super) fn marks(column: Column<'_>, values: &[Value], rows: usize) -> Option<String> {
    use Word::*;
    let heading = column.phrase();
    let is_open = (heading.has_unknown || heading.words.is_empty() || heading.has(Remark))
        && !heading.has(Party | Price | Place | Port);
    if !is_open || values.len() > MOST_MARKS {
        return None;
    }
    let is_mark = |value: &&Value| {
        let is_pending = value.phrase.has(Not) && value.phrase.is_only(Not);
        is_pending || value.phrase.has(Cancelled) || VOCABULARY.cues.held.is_in(&value.text)
    };
    let marks: Vec<&Value> = values.iter().filter(is_mark).collect();
    let has_others = marks.iter().map(|value| value.rows).sum::<usize>() < rows;
    counted_too(column, &marks, "Cargo that may never have left is counted").filter(|_| has_others)
}

/// "Line status" does, but not "Payment status", "Destination state" or "Days in status".
fn names_a_status(heading: Phrase) -> bool {
    use Word::*;
    heading.has(Status)
        && !heading.has(Date | Price | Origin | Destination | Place)
        && (!heading.has(Party) || heading.has(Order | Ship))
        && (!heading.has(Days) || heading.has(UnderWay))
}

/// Under a heading that is not known, half of the rows or more say "Shipped" or the like.
fn holds_states(heading: Phrase, values: &[Value]) -> bool {
    use Word::*;
    let is_state = |value: &&Value| {
        value.phrase.has(UnderWay | Ship | Departure | Arrival) && value.phrase.is_only(progress())
    };
    let states: usize = values.iter().filter(is_state).map(|value| value.rows).sum();
    (heading.has_unknown || heading.words.is_empty())
        && !heading.has(Party | Remark | Date | Price | Place | Port)
        && 2 * states >= values.iter().map(|value| value.rows).sum()
}

fn names_a_mode(heading: Phrase) -> bool {
    use Word::*;
    heading.has(Mode)
        && !heading.has_unknown
        && !heading.has(Date | Price | Days | Number | Carrier | Party | UnderWay | Order)
}

fn progress() -> Words {
    use Word::*;
    UnderWay | Ship | Departure | Arrival | Sea | Port
}

/// "Arrived at Tema" is, but not "Not loaded" or "Closed short": only a place may be unknown.
fn is_harmless_state(value: &Value) -> bool {
    let words = Cell::text(&value.text).words();
    let leads_to_a_place = |word: &String| {
        Phrase::of(word).has(Word::Filler | Word::Origin | Word::Destination)
            || port(word).is_some()
    };
    let length = 1 + words.iter().skip(1).take_while(|word| !leads_to_a_place(word)).count();
    let start = Phrase::of(&words[..length.min(words.len())].join(" "));
    let is_harmless = |state: Phrase| state.has(progress()) && !state.has_unknown;
    !value.phrase.has(Word::Not) && (is_harmless(value.phrase) || is_harmless(start))
}

fn is_known_mode(value: &Value) -> bool {
    use Word::*;
    value.phrase.has(Sea | Air | Road | Rail | Ship | Vehicle | Loose | Container | Dry)
        && !value.phrase.has(Not)
}
