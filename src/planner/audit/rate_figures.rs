//! Unused columns of numbers in the rates that could be a limit, a capacity or a term.

use super::figures::is_running;
use super::suspicion::Suspicion;
use super::values::number;
use crate::planner::diagnostics::Code;
use crate::planner::rates::RateSheet;
use crate::planner::table::Column;
use crate::sheet::{Holds, Quantity, VOCABULARY, Word, Words};

/// A higher limit is that of any sea container, and heavy cargo is warned of anyway.
const USUAL_PAYLOAD_KG: f64 = 26_000.0;

pub(super) fn limit_or_term(
    column: Column<'_>,
    sheet: &RateSheet,
    has_weights: bool,
) -> Option<Suspicion> {
    use Word::*;
    let (heading, table) = (column.phrase(), column.table);
    let numbers = || sheet.rows.iter().filter_map(|&row| number(column, row));
    if !column.holds(Holds::Numbers) || numbers().next().is_none() {
        return None;
    }
    let is_vacant = |role| table.role(role).is_none() && !table.is_told(role);
    let is_a_charge = heading.has(Price | Surcharge | Money);
    let unit = Quantity::Weight.unit_in(heading).map_or(1.0, |unit| unit.size);
    let is_commitment = heading.has(Min)
        && heading.has(Container | Count | Teu | Week | Departure | Contract | Order)
        || VOCABULARY.cues.unlikely_spans.is_in(column.heading());
    let (role, meaning) = match () {
        _ if is_a_charge || heading.has(times()) => return None,
        _ if VOCABULARY.cues.tare.is_in(column.heading()) && !heading.has(Max | Gross) => {
            let is_gross = |limit: Column<'_>| {
                !limit.phrase().has(Payload | Cargo | Net | Capacity) && !limit.is_given()
            };
            (has_weights && table.role("payload").is_some_and(is_gross))
                .then_some((None, "a part of the greatest weight"))?
        }
        _ if is_commitment => {
            (None, "the least that must be booked; a carrier's terms can say that")
        }
        _ if heading.has(Max)
            && !heading.has(measures() | Weight | Gross | Number | Remark | Special) =>
        {
            (Some("max_contract"), "the most that can be booked for a departure")
        }
        _ if heading.has(Weight | Payload | Kilograms | Tonnes | Pounds)
            && (!heading.has(Remark) || heading.has(Max)) =>
        {
            let could_bind = has_weights && numbers().any(|limit| limit * unit < USUAL_PAYLOAD_KG);
            let is_limit =
                is_vacant("payload") || heading.has(Max | Payload) && !table.is_told("payload");
            (could_bind && is_limit).then_some((Some("payload"), "the payload"))?
        }
        _ if heading.has(Volume | CubicMetres | CubicFeet | Capacity)
            && !table.is_told("volume") =>
        {
            let is_other_unit = |used: Column<'_>| {
                Quantity::Volume.unit_in(used.phrase()) != Quantity::Volume.unit_in(heading)
            };
            (!table.role("volume").is_some_and(is_other_unit))
                .then_some((Some("volume"), "the capacity"))?
        }
        _ => return None,
    };
    let suspicion = Suspicion::new(Code::UnusedFigures, format!("may be {meaning}"));
    Some(Suspicion { roles: Vec::from_iter(role), ..suspicion })
}

/// Numbers in the rates that are too small for a charge, and that nothing explains.
pub(super) fn unexplained(column: Column<'_>, sheet: &RateSheet) -> Option<Suspicion> {
    use Word::*;
    let numbers: Vec<f64> =
        (0..sheet.table.rows.len()).filter_map(|row| number(column, row)).collect();
    let heading = column.phrase();
    let is_explained = heading.has(times() | measures() | Teu | Number | Remark)
        || VOCABULARY.cues.describing.is_in(column.heading());
    let is_open = !is_explained && (heading.has_unknown || heading.has(Count | Container | Each));
    let says_something = numbers.iter().any(|&it| it != 0.0 && (it != 1.0 || heading.has_unknown))
        && !is_running(&numbers);
    (column.holds(Holds::Numbers) && is_open && says_something)
        .then(|| Suspicion::new(Code::UnusedFigures, "may change the prices or the capacities"))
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
