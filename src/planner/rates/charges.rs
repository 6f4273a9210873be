//! Unused columns of a rate sheet whose numbers could be charges.

use super::layout::{is_listed, is_surcharge};
use super::quote::Quote;
use crate::planner::measure::median;
use crate::sheet::{Cell, Column, Dates, Holds, Table, Word, Words, currency, shell_word};

/// Below this share of a price, an unknown column's numbers are more likely ranks or counts. A fee
/// for papers is about one percent.
const LEAST_SURCHARGE: f64 = 0.005;
/// An empty container weighs more in kg, and a fee for weighing or overweight is less.
const LEAST_CONTAINER_KG: f64 = 2_000.0;
/// A double-decked trailer takes 66 pallets, and nothing takes as many tonnes.
const MOST_PALLETS_OR_TONNES: f64 = 70.0;

pub(super) fn doubt(table: &Table, unused: &[Column<'_>], quotes: &[Quote]) -> Option<String> {
    let price = median(quotes.iter().flat_map(|quote| quote.prices).flatten()).unwrap_or(0.0);
    let payload = table.role("payload").map(|payload| payload.index);
    let headings: Vec<&str> = (unused.iter().copied())
        .filter(|&column| Some(column.index) != payload && could_be_charged(column, price))
        .map(Column::heading)
        .collect();
    let mut names: Vec<&str> = headings.iter().map(|heading| short_name(heading)).collect();
    names.dedup();
    let (list, all, first) =
        (headings.join("\", \""), shell_word(&names.join(",")), shell_word(names.first()?));
    Some(format!(
        "The rates have amounts that are not in the prices: \"{list}\". --surcharges {all} adds them; --ignore {first} says that one does not matter."
    ))
}

/// `price` is the usual one of a container.
fn could_be_charged(column: Column<'_>, price: f64) -> bool {
    use Word::*;
    let heading = column.phrase();
    let is_no_date = |cell: &&Cell| cell.is_plain_number() || !Dates::resembles(cell);
    let amounts: Vec<f64> = (column.sample().filter(is_no_date))
        .filter_map(|cell| cell.readings().0.choose(true))
        .collect();
    // A rebate changes the price as a fee does.
    let greatest = amounts.iter().map(|amount| amount.abs()).fold(0.0, f64::max);
    let holds_numbers = column.holds(Holds::Numbers);
    // One amount is enough, since the other cells may say "included".
    if is_surcharge(column) {
        let is_uncalculated = holds_numbers && amounts.is_empty();
        return greatest > 0.0 || is_uncalculated;
    }
    let is_money =
        heading.has(Money) || column.sample().any(|cell| currency(&cell.readings().1).is_some());
    let is_percentage =
        column.heading().contains('%') || column.sample().any(|cell| cell.readings().1 == "%");
    let could_be = match () {
        _ if heading.has(times() | Week) => false,
        _ if is_money => return greatest > 0.0 && (holds_numbers || !heading.has(Remark)),
        _ if heading.has(Remark | Max) => false,
        _ if heading.has(Pallet | Tonnes) && !heading.has(Kilograms | Pounds) => {
            greatest > MOST_PALLETS_OR_TONNES
        }
        _ if heading.has(measures() | Count) => false,
        _ if is_percentage => return holds_numbers && greatest > 0.0,
        _ if heading.has(Weight | Gross) => greatest < LEAST_CONTAINER_KG,
        // References differ from row to row, but the fee under "B/L" does not.
        _ if heading.has(Number) => {
            amounts.len() > 1 && greatest < price && amounts.iter().all(|&own| own == greatest)
        }
        _ => true,
    };
    could_be && holds_numbers && greatest >= LEAST_SURCHARGE * price
}

/// The "BAF" of "BAF 40'", which the flags take for all lengths.
fn short_name(heading: &str) -> &str {
    let start = heading.split(|c: char| c.is_ascii_digit()).next().unwrap_or_default().trim();
    if is_listed(heading, &[start.to_owned()]) { start } else { heading }
}

/// What says that a column's numbers are days or dates.
pub(super) fn times() -> Words {
    Word::Days | Word::Valid | Word::Date | Word::Year
}

/// What says that they measure the container.
pub(super) fn measures() -> Words {
    use Word::*;
    let sides = Length | Width | Height | Dimensions | Size;
    sides | Volume | CubicMetres | CubicFeet | Pallet | Payload | Tonnes | Kilograms | Pounds
}
