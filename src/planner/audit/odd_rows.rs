//! Rows that an unused column fills in otherwise than the rest, whatever its words mean.

use super::marks::{BOOKED, set_apart};
use super::values::Value;
use crate::planner::diagnostics::Diagnostic;
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, VOCABULARY, Word};

pub(super) fn doubt(column: Column<'_>, values: &[Value]) -> Option<Diagnostic> {
    use Word::*;
    let holds_numbers = column.holds(Holds::Numbers);
    let numbers_packages = holds_numbers
        && values.len() > 1
        && column.phrase().has(Number)
        && column.phrase().is_only(Number | Carton | Pallet);
    let those =
        |is_odd: &dyn Fn(&str) -> bool| values.iter().filter(|it| is_odd(&it.text)).collect();
    let oddities: [(Vec<&Value>, _); 4] = [
        (
            those(&|text| numbers_packages && text.is_empty()),
            "they may belong to the rows above them",
        ),
        (those(&|text| holds_numbers && is_prose(text)), "the others have numbers there"),
        (those(&|text| !holds_numbers && counts_packages(text)), "they may head or sum other rows"),
        (of_the_rarer_payer(values), "the other party books their freight"),
    ];
    let (odd, why) = oddities.iter().find(|(odd, _)| !odd.is_empty())?;
    set_apart(column, odd, &format!("{BOOKED}, though {why}"))
}

fn is_prose(text: &str) -> bool {
    let cell = Cell::text(text);
    cell.words().len() > 1 && !text.contains(char::is_numeric) && !cell.is_placeholder()
}

/// Such as "12 pallets".
fn counts_packages(text: &str) -> bool {
    let cell = Cell::text(text);
    text.starts_with(char::is_numeric)
        && cell.phrase().has(Word::Pallet | Word::Carton)
        && cell.is_amount()
}

/// Under some Incoterms the seller books the freight, and under the others the buyer.
fn of_the_rarer_payer(values: &[Value]) -> Vec<&Value> {
    let groups = [&VOCABULARY.cues.buyer_books, &VOCABULARY.cues.seller_books].map(|terms| {
        let is_one = |value: &&Value| {
            value.text.split(' ').next().is_some_and(|first| terms.is_all_of(first))
        };
        values.iter().filter(is_one).collect::<Vec<_>>()
    });
    let rows = |group: &Vec<&Value>| group.iter().map(|value| value.rows).sum::<usize>();
    groups.into_iter().min_by_key(rows).unwrap_or_default()
}
