//! The numbers in one column of a rate sheet: prices, charges, capacities or limits.

use super::captions::Caption;
use super::layout::{Field, Figures, stage_in};
use super::quote::{Charge, Value};
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::equipment::{FEET, stated_volume};
use crate::planner::measure::Amount;
use crate::planner::table::{Column, Likely, Table};
use crate::problem::Stage;
use crate::sheet::{Cell, Phrase, Quantity, Unit, Word, currency, leftover};

/// A double-decked trailer takes 66 pallets. A greater number under "Pallets" is a fee.
const MOST_FLOOR: f64 = 70.0;

/// The currency that one price names.
pub(super) struct Currency {
    pub row: usize,
    pub column: usize,
    pub name: String,
}

type CellResult<T> = Result<T, &'static str>;

/// A value for each row, or nothing where the cell is blank or faulty.
pub(super) fn read(
    table: &Table,
    figures: &Figures<'_>,
    captions: &[Option<Caption>],
    currencies: &mut Vec<Currency>,
    findings: &mut Findings,
) -> Vec<Option<Value>> {
    let column = figures.column;
    let is_price = matches!(figures.field, None | Some(Field::Price(_)));
    if is_price && figures.type_name.is_none() && is_not_per_container(column) {
        let cause = "is not the price of one whole container, going by its heading";
        findings.add(column.error(Code::UnsureUnit, 0, cause));
    }
    let beside =
        |role, row| table.role(role).map_or(String::new(), |column| column.cell(row).to_string());
    let likely = match figures.field {
        Some(Field::Volume | Field::Further(_)) => Likely::Neither,
        Some(Field::Floor(_)) => Likely::Smaller,
        Some(Field::Side(_)) if Quantity::Length.unit_in(column.phrase()) == Some(Unit::METRE) => {
            Likely::Smaller
        }
        _ => Likely::Larger,
    };
    let accept = |row: usize, value: f64, unit: &str| {
        let caption = captions[row].clone().unwrap_or_default();
        let told = Phrase { words: column.phrase().words | caption.words, has_unknown: false };
        let is_percent = unit == "%" || column.heading().contains('%');
        match field_of(figures, &caption) {
            Field::Volume => size(Quantity::Volume, value, [unit, &beside("unit", row)], told),
            Field::Payload => size(Quantity::Weight, value, [unit, ""], told),
            Field::Side(_) => size(Quantity::Length, value, [unit, ""], told),
            Field::Floor(_) if value <= 0.0 || value > MOST_FLOOR => {
                Err("is not the floor of one vehicle")
            }
            Field::Further(_) if value <= 0.0 => Err("is not above 0, as it must be"),
            Field::Floor(_) | Field::Further(_) => Ok(Value::Amount(Amount { value, unit: None })),
            Field::Limit(_) => limit(value, unit, told),
            _ if !(0.0..=1e15).contains(&value) => Err("is not a price from 0 to 1e15"),
            Field::Surcharge | Field::NoShowFee if is_percent => {
                Ok(Value::Charge(Charge::Percent(value)))
            }
            _ if is_percent => {
                Err("is a percentage, not a price; spot prices can be given as a markup")
            }
            _ => {
                let name = Phrase::of(figures.type_name.as_ref().unwrap_or(&caption.type_name));
                let in_cell = currency_in(unit, name.has(Word::Loose))?;
                let named = in_cell.or_else(|| column.currency(row));
                currencies.extend(named.map(|name| Currency { row, column: column.index, name }));
                Ok(Value::Charge(Charge::Money(value)))
            }
        }
    };
    let earlier_faults = findings.faults.len();
    let values = column.numbers(|cell| is_blank(cell, figures), likely, findings, accept);
    let is_extra = matches!(
        figures.field,
        Some(
            Field::Limit(_)
                | Field::Payload
                | Field::Floor(_)
                | Field::Side(_)
                | Field::NoShowFee
                | Field::Minimum
        )
    );
    if is_extra && !column.is_named() {
        excuse(earlier_faults, column, findings);
    }
    values
}

/// A booking can do without a column that the user did not ask for, so its bad cells are doubts.
fn excuse(earlier_faults: usize, column: Column<'_>, findings: &mut Findings) {
    let role = findings.used.iter().find(|used| used.1 == column.index).map_or("", |used| used.0);
    if let Some(fault) = findings.faults.split_off(earlier_faults).first() {
        let (table, cell) = (column.table, column.cell(fault.row).quoted());
        let (row, name, cause) = (table.row_name(fault.row), column.name(), &fault.cause);
        let message = format!(
            "In {row} of the rates, {cell} under {name:?} {cause}, so it is taken as empty."
        );
        let doubt = column.warning(Code::BadCell, message).in_row(table, fault.row);
        findings.add(doubt.or_do_without(role, column).or_ignore(name));
    }
}

pub(super) fn field_of(figures: &Figures<'_>, caption: &Caption) -> Field {
    let mut heading = figures.column.phrase().words;
    if stated_volume(figures.column.heading()).is_some() {
        heading = heading.without(Word::CubicMetres);
    }
    let stage = stage_in(heading).or(caption.stage).unwrap_or(Stage::Booked);
    let named = || Field::named_by(caption.words, stage).or(Field::named_by(heading, stage));
    match figures.field {
        // A column "Allocation" is for whatever the row is for.
        Some(Field::Limit(_)) if !figures.column.is_named() => Field::Limit(stage),
        Some(field) => field,
        None if caption.is_surcharge => Field::Surcharge,
        None => named().unwrap_or(Field::Price(stage)),
    }
}

fn is_blank(cell: &Cell, figures: &Figures<'_>) -> bool {
    let phrase = cell.phrase();
    let is_absent = ["-", "–", "—", "/"].contains(&&*cell.shown()) || phrase.has(Word::Unknown);
    let means_none = match figures.field {
        Some(Field::Limit(_) | Field::Further(_)) => {
            phrase.has(Word::Unlimited) || cell.shown() == "∞"
        }
        Some(Field::Surcharge) => is_absent || phrase.has(Word::Included),
        Some(Field::Volume | Field::Payload) => is_absent || phrase.has(Word::Each | Word::Loose),
        _ => is_absent,
    };
    let heads_a_block = figures.column.index == 0 && stage_in(phrase.words).is_some();
    cell.is_empty() || means_none || heads_a_block
}

fn limit(value: f64, unit: &str, heading: Phrase) -> CellResult<Value> {
    let (is_in_teu, cause) = (Phrase::of(unit).has(Word::Teu), "is not a whole number, 0 or more");
    let count = Column::count(value, if is_in_teu { "" } else { unit }).ok_or(cause)?;
    match is_in_teu || heading.has(Word::Teu) {
        true => Ok(Value::Teu(count)),
        false => Ok(Value::Count(count)),
    }
}

fn size(
    quantity: Quantity,
    value: f64,
    [unit, beside]: [&str; 2],
    heading: Phrase,
) -> CellResult<Value> {
    match quantity.unit(unit) {
        None if !unit.is_empty() => Err(quantity.expectation()),
        _ if value <= 0.0 => Err("is not above 0, as it must be"),
        named => Ok(Value::Amount(Amount {
            value,
            unit: named.or(quantity.unit(beside)).or(quantity.unit_in(heading)),
        })),
    }
}

/// The currency beside a price, which may be followed by what it is for, as in "USD/cbm".
fn currency_in(unit: &str, is_loose: bool) -> CellResult<Option<String>> {
    let (sign, per) = unit.split_once("per ").or(unit.split_once('/')).unwrap_or((unit, ""));
    let allowed = match is_loose {
        true => Word::Loose | Word::CubicMetres | Word::Tonnes,
        false => Word::Container | Word::Vehicle | Word::Carton | Word::Filler,
    };
    // "4400/4250" is two prices.
    let is_plain =
        leftover(per, allowed).iter().all(|term| term.parse().is_ok_and(|it| FEET.contains(&it)))
            && Phrase::of(per).words.without(allowed).is_empty();
    match currency(sign) {
        named if is_plain && (named.is_some() || sign.trim().is_empty()) => Ok(named),
        _ => Err("is not a price"),
    }
}

pub(in crate::planner) fn is_not_per_container(column: Column<'_>) -> bool {
    let changes_meaning = |word: &String| {
        [Quantity::Volume, Quantity::Weight].iter().any(|quantity| quantity.unit(word).is_some())
            || ["000", "000s", "1000"].contains(&word.as_str())
    };
    column.phrase().has(Word::Teu | Word::Scale)
        || Cell::text(column.heading()).words().iter().any(changes_meaning)
}
