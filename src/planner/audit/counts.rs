//! Counts that may not be those of what a size is for.

use super::Shipments;
use super::objection::Objection;
use super::values::{Value, number, values};
use crate::planner::cargo::marked;
use crate::planner::settings::Per;
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Phrase, Quantity, Word, Words, token_keys};

pub(super) fn objection(shipments: &Shipments<'_>) -> Option<Objection> {
    let mapping = &shipments.cargo.mapping;
    let (size, counting) = (mapping.sizes.column(), &mapping.counting);
    let Some(count) = counting.column() else { return count_in_a_text(shipments) };
    if counting.per == Per::Row {
        return None;
    } else if let Some(objection) = gaps(count, shipments) {
        return Some(objection);
    } else if counting.has_ratio() {
        return uneven_cartons(count, shipments).filter(|_| !counting.is_witnessed);
    } else if let Some(objection) = unused_ratio(count, shipments) {
        return Some(objection);
    } else if counting.is_witnessed {
        return None;
    }
    let counts_contents = !packages(size.phrase()).is_empty()
        && packages(count.phrase()).is_empty()
        && count.phrase().has(Word::Piece | Word::Unit);
    let (size_name, name) = (size.name(), count.name());
    let message = match counts_contents {
        true => {
            format!("{size_name:?} is for each package, but {name:?} may count what is in them.")
        }
        false => format!(
            "{size_name:?} is multiplied by {name:?}, though that counts {:?}.",
            other_unit(size, count, shipments)?
        ),
    };
    Some(message.into())
}

/// The count above an empty cell may be for its row too.
fn gaps(count: Column<'_>, shipments: &Shipments<'_>) -> Option<Objection> {
    let rows = shipments.context.rows;
    let is_below_a_count =
        |pair: &&[usize]| count.cell(pair[1]).is_empty() && number(count, pair[0]) > Some(1.0);
    let row = rows.windows(2).find(is_below_a_count)?[1];
    let message = format!(
        "Where {:?} is empty, as in {}, it is taken as 1.",
        count.name(),
        count.table.row_name(row)
    );
    Some(Objection { row: Some(row), ..message.into() })
}

/// Sides are mostly those of a carton, and then the count must be divided by what a carton holds.
fn unused_ratio(count: Column<'_>, shipments: &Shipments<'_>) -> Option<Objection> {
    use Word::*;
    let (table, size) = (count.table, shipments.cargo.mapping.sizes.column());
    let is_of_a_carton = |role| table.role(role).is_some_and(|it| it.phrase().has(Carton));
    let has_carton_sides = shipments.cargo.mapping.counting.is_witnessed
        && ["dimensions", "length"].into_iter().any(is_of_a_carton);
    let may_be_a_carton = has_carton_sides
        || !size.phrase().has(Piece | Unit) && !shipments.cargo.mapping.counting.is_witnessed;
    let is_a_ratio = |it: &Column<'_>| {
        *it != count
            && it.phrase().words.has_all(Count | Each)
            && it.holds(Holds::Numbers)
            && it.sample().any(|cell| cell.shown() != "1")
    };
    let ratio = table
        .columns()
        .find(is_a_ratio)
        .filter(|_| may_be_a_carton && packages(count.phrase()).is_empty())?;
    let message = format!(
        "{:?} is multiplied by {:?}, but may be for as many as {:?} says.",
        size.name(),
        count.name(),
        ratio.name()
    );
    Some(message.into())
}

/// Goods are ordered by the carton. A count that fills none evenly may be that of the cartons.
fn uneven_cartons(count: Column<'_>, shipments: &Shipments<'_>) -> Option<Objection> {
    let ratio = count.table.role("per_carton")?;
    let is_uneven = |row: &usize| {
        number(count, *row).zip(number(ratio, *row)).is_some_and(|(all, each)| all % each != 0.0)
    };
    let rows = shipments.context.sample();
    let message = format!(
        "{:?} is divided by {:?} to give the cartons, but seldom evenly.",
        count.name(),
        ratio.name()
    );
    (2 * rows.clone().filter(is_uneven).count() > rows.count())
        .then(|| Objection { spare_role: Some("per_carton"), ..message.into() })
}

/// A unit of the count, such as "dozen" or "pallet", that is not what the size is for.
fn other_unit(size: Column<'_>, count: Column<'_>, shipments: &Shipments<'_>) -> Option<String> {
    use Word::*;
    let is_for_any_unit = size.phrase().has(Unit) || !size.phrase().has(Piece | Carton | Pallet);
    let is_other = |value: &Value| {
        let unit = Phrase::of(&value.text);
        let is_a_measure = Quantity::ALL.iter().any(|it| it.unit(&value.text).is_some());
        match () {
            _ if unit.has_unknown || value.text.contains(char::is_numeric) => !is_a_measure,
            _ if is_a_measure || unit.words.is_empty() || is_for_any_unit => false,
            _ => packages(unit) != packages(size.phrase()),
        }
    };
    let is_of_the_count = |column: &Column<'_>| {
        let heading = column.phrase();
        heading.has(Unit)
            && heading.is_only(Unit | Number | Count | Order | Party | Base)
            && *column != count
            && !column.holds(Holds::Numbers)
    };
    let units = count
        .table
        .columns()
        .filter(is_of_the_count)
        .flat_map(|it| values(it, shipments.context.rows));
    units.filter(is_other).map(|value| value.text).next()
}

/// Where no column counts, "12 x chairs" or the cartons "1-30" may.
fn count_in_a_text(shipments: &Shipments<'_>) -> Option<Objection> {
    let (table, figure) = (shipments.context.table, shipments.cargo.mapping.sizes.figure());
    let is_for_each =
        figure.quantity == Quantity::Length || marked(figure.column().phrase()) == Some(Per::Piece);
    if !is_for_each {
        return None;
    }
    let is_free = |column: &Column<'_>| {
        *column != figure.column()
            && Some(*column) != shipments.departures.column
            && !column.holds(Holds::Dimensions)
    };
    let example = |column: Column<'_>| {
        Some((column.name().to_owned(), column.sample().find(|cell| has_a_count(cell))?.quoted()))
    };
    let (name, cell) = table.columns().filter(is_free).find_map(example)?;
    let message = format!(
        "Each row is taken as one piece, as no column counts them, but {name:?} says {cell}."
    );
    Some(Objection { column: Some(figure.column().name().to_owned()), ..message.into() })
}

fn has_a_count(cell: &Cell) -> bool {
    let text = cell.shown();
    let number =
        |part: &str| part.trim().trim_start_matches(|c: char| !c.is_numeric()).parse::<u32>().ok();
    let ends = ["-", "–", "~", " to "].iter().find_map(|sign| text.split_once(sign));
    let is_a_range = ends
        .and_then(|(from, to)| number(from).zip(number(to)))
        .is_some_and(|(from, to)| from < to);
    let has_times = text.contains('×') || token_keys(&text).iter().any(|token| token == "x");
    let counts_things =
        (has_times || cell.phrase().has(Word::Count)) && text.contains(char::is_numeric);
    (is_a_range || counts_things) && !cell.is_date()
}

pub(super) fn packages(phrase: Phrase) -> Words {
    phrase.words.among(Word::Carton | Word::Pallet)
}
