//! Unused columns of numbers in the shipments that could fill a role: by their heading's words, or, where the role is
//! vacant and the heading not known, by their values.

use super::suspicion::Suspicion;
use super::values::number;
use super::{Shipments, counts};
use crate::planner::cargo::{DENSITIES, marked};
use crate::planner::diagnostics::Code;
use crate::planner::measure::median;
use crate::planner::rates::Rates;
use crate::planner::settings::Per;
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Quantity, VOCABULARY, Word, Words, YEARS};

/// A count that would make the usual row fill more containers is something else.
const MOST_CONTAINERS_IN_A_ROW: f64 = 100.0;
/// Two columns that are one figure in two units keep their ratio this closely, rounding aside.
const SAME_RATIO: f64 = 0.02;
/// A size that is measured again comes out within these shares of the first.
const CORRECTIONS: std::ops::Range<f64> = 0.4..2.5;
/// Packaging seldom weighs more than a quarter of the whole. A weighbridge's gross includes the truck.
const LEAST_NET_SHARE: f64 = 0.75;
/// Numbers near 2000 that lie further apart are figures, and not years.
const LONGEST_HISTORY_YEARS: i16 = 10;

pub(super) fn in_shipments(
    column: Column<'_>,
    shipments: &Shipments<'_>,
    rates: &Rates,
) -> Option<Suspicion> {
    if let Some(found) = other_sides(column, shipments).or_else(|| correction(column, shipments)) {
        return Some(found);
    } else if !column.holds(Holds::Numbers) {
        return None;
    }
    let (table, mapping) = (column.table, &shipments.cargo.mapping);
    let roles = [
        ("quantity", may_count(column, shipments, rates)),
        ("weight", may_weigh(column, shipments)),
        ("volume", may_measure(column, shipments)),
    ];
    let roles: Vec<&'static str> =
        roles.iter().filter(|it| it.1 && !table.is_told(it.0)).map(|it| it.0).collect();
    if roles.is_empty() {
        return factor(column);
    }
    // No setting tries a second weight that adds to the first, or a unit that is not known.
    let may_add = roles.contains(&"weight") && mapping.weights.is_some_and(|it| it.could_bind);
    let says_more = column.phrase().has_unknown && !is_unknown(column);
    let reason = format!("may be the {}", roles.join(" or the "));
    Some(Suspicion {
        code: Code::UnusedFigures,
        reason,
        roles,
        has_all_readings: !may_add && !says_more,
    })
}

/// Beside the sides that are used, those of a package or of a pallet.
fn other_sides(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Suspicion> {
    let used = shipments.cargo.mapping.sizes.figure();
    let differs =
        || shipments.context.sample().any(|row| column.cell(row) != used.column().cell(row));
    let has_same_unit = || {
        Quantity::Length.unit_in(column.phrase())
            == Quantity::Length.unit_in(used.column().phrase())
    };
    let is_a_length =
        column.phrase().has(Word::Length) && column.holds(Holds::Numbers) && has_same_unit();
    let is_open = used.quantity == Quantity::Length
        && !used.column().is_given()
        && (is_a_length || column.holds(Holds::Dimensions));
    let reason = format!("may measure what is loaded, where {:?} does not", used.column().name());
    (is_open && differs()).then(|| Suspicion::new(Code::UnusedFigures, reason))
}

/// Figures in only some rows, and near the sizes of those rows, may correct them.
fn correction(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Suspicion> {
    let (used, rows) = (shipments.cargo.mapping.sizes.column(), shipments.context.sample());
    let ratio = |row: usize| Some(number(column, row)? / number(used, row)?);
    let ratios: Vec<f64> = rows.clone().filter_map(ratio).collect();
    let is_near = !ratios.is_empty()
        && ratios.iter().all(|it| CORRECTIONS.contains(it))
        && ratios.iter().any(|&it| it != 1.0);
    let is_something_else = column.phrase().has(
        Word::Count | Word::Price | Word::Money | Word::Number | Word::Days | Word::Chargeable,
    );
    let has_gaps = rows.clone().any(|row| column.cell(row).is_empty());
    let reason = format!("may correct {:?} where it is filled in", used.name());
    (is_near && has_gaps && !is_something_else && column.holds(Holds::Numbers))
        .then(|| Suspicion::new(Code::UnusedFigures, reason))
}

/// Shares under a heading that is not known may say how much of a row, or of a container, counts.
fn factor(column: Column<'_>) -> Option<Suspicion> {
    let is_percentage = |cell: &Cell| column.heading().contains('%') || cell.readings().1 == "%";
    let is_fraction = |cell: &Cell| cell.number().is_some_and(|it| it <= 1.0);
    let has_decimals = |cell: &Cell| cell.number().is_some_and(|it| it.fract() != 0.0);
    let are_shares = column.sample().all(is_percentage)
        || column.sample().all(is_fraction) && column.sample().any(has_decimals);
    let is_about_the_cargo = is_unknown(column)
        || column.phrase().has(Word::Ship | Word::Volume)
            && !VOCABULARY.cues.describing.is_in(column.heading());
    let reason = "may be the share of each row that counts";
    (are_shares && is_about_the_cargo && !column.phrase().has(Words::UNITS))
        .then(|| Suspicion::new(Code::UnusedFigures, reason))
}

fn may_count(column: Column<'_>, shipments: &Shipments<'_>, rates: &Rates) -> bool {
    use Word::*;
    let (mapping, heading) = (&shipments.cargo.mapping, column.phrase());
    let (counting, size) = (&mapping.counting, mapping.sizes.column());
    let numbers: Vec<f64> = column.sample().filter_map(Cell::number).collect();
    let is_whole = numbers.iter().all(|it| it.fract() == 0.0) && numbers.iter().any(|&it| it > 1.0);
    let says_count = heading.has(Count) && !heading.has(Each | Days | Container | Price | Teu);
    if !is_whole || counting.is_witnessed || counting.per == Per::Row {
        return false;
    }
    if let Some(used) = counting.column() {
        let says_shipped = |it: Column<'_>| it.phrase().has(Ship | Actual | UnderWay | Arrival);
        let names_its_holder = size.phrase().has(Carton | Pallet)
            && packages(size) == packages(used)
            || size.phrase().has(Piece | Unit) && packages(used).is_empty();
        let is_for_packages =
            !packages(size).is_empty() && packages(used).is_empty() && !counting.has_ratio();
        let is_rival = says_count
            && (!names_its_holder && !counting.has_ratio() || packages(column) == packages(used));
        return (is_rival && (says_shipped(column) || !says_shipped(used))
            || is_for_packages && is_unknown(column))
            && shipments.context.sample().any(|row| column.cell(row) != used.cell(row));
    }
    let row_size =
        |row: usize| Some(number(column, row)? * shipments.cargo.of(&[row]).next()?.1.size);
    let most = rates.largest(mapping.measure).map(|size| MOST_CONTAINERS_IN_A_ROW * size);
    let is_possible = !(numbers.len() > 2 && is_running(&numbers))
        && (most.is_none() || median(shipments.context.sample().filter_map(row_size)) <= most);
    let is_vague = counting.is_settled && VOCABULARY.cues.vague_counts.is_all_of(column.heading());
    says_count
        || is_vague
        || is_possible
            && (is_unknown(column) || counting.is_settled && heading.has(Carton | Pallet))
}

fn may_weigh(column: Column<'_>, shipments: &Shipments<'_>) -> bool {
    use Word::*;
    let (heading, measure) = (column.phrase(), shipments.cargo.mapping.measure);
    let says_weight = heading.has(Weight | Kilograms | Tonnes | Pounds | Grams)
        && !heading.has(
            Chargeable | Price | Max | Payload | Remark | Money | Volume | CubicMetres | Container,
        )
        && !(heading.has(Each) && heading.has(CubicFeet | Metres));
    if let Some(used) = column.table.role("weight") {
        let share = |row: usize| Some(number(column, row)? / number(used, row)?);
        let is_only_unpacked = heading.has(Net)
            && (Quantity::Weight.unit_in(heading) != Quantity::Weight.unit_in(used.phrase())
                || median(shipments.context.sample().filter_map(share))
                    .is_none_or(|it| it >= LEAST_NET_SHARE));
        return says_weight
            && !is_only_unpacked
            && !heading.has(Planned)
            && is_rival(column, used, shipments);
    }
    let density = |row: usize| {
        Some(
            number(column, row)?
                / (shipments.cargo.of(&[row]).next()?.1.total_size() * measure.step()),
        )
    };
    let usual = || median(shipments.context.sample().filter_map(density));
    let has_its_unit = column.table.role("weight_unit").is_some();
    says_weight
        || is_unknown(column)
            && (has_its_unit || usual().is_some_and(|density| DENSITIES.contains(&density)))
}

fn may_measure(column: Column<'_>, shipments: &Shipments<'_>) -> bool {
    use Word::*;
    let (mapping, heading) = (&shipments.cargo.mapping, column.phrase());
    let says_volume = (heading.has(Volume)
        || Quantity::Volume.unit_in(heading).is_some() && !heading.has(Length))
        && !heading.has(
            Chargeable
                | Price
                | Max
                | Capacity
                | Weight
                | Kilograms
                | Money
                | Container
                | Net
                | Planned
                | Teu,
        )
        && !VOCABULARY.cues.describing.is_in(column.heading());
    match mapping.sizes.figure().quantity {
        _ if !mapping.measure.is_volume() => {
            column.table.role("volume").is_none() && (says_volume || is_unknown(column))
        }
        Quantity::Length => says_volume,
        // A total that had agreed would be in use.
        _ => {
            column.table.role("total_volume") == Some(column)
                || says_volume && is_rival(column, mapping.sizes.column(), shipments)
        }
    }
}

/// Whether it is a figure of the same kind as the one that is `used`, with other values.
fn is_rival(column: Column<'_>, used: Column<'_>, shipments: &Shipments<'_>) -> bool {
    let is_for_each = |it: Column<'_>| marked(it.phrase()) == Some(Per::Piece);
    let ratio =
        |row: usize| Some(number(column, row)? / number(used, row)?).filter(|it| it.is_finite());
    let ratios: Vec<f64> = shipments.context.sample().filter_map(ratio).collect();
    let keeps_ratio = |usual: f64| ratios.iter().all(|it| (it / usual - 1.0).abs() <= SAME_RATIO);
    let has_same_unit =
        column.phrase().words.among(Words::UNITS) == used.phrase().words.among(Words::UNITS);
    let usual = if has_same_unit { Some(1.0) } else { median(ratios.iter().copied()) };
    is_for_each(column) == is_for_each(used) && !usual.is_none_or(keeps_ratio)
}

/// Whether nothing in its heading says what its numbers are.
fn is_unknown(column: Column<'_>) -> bool {
    use Word::*;
    let vague =
        Filler | No | Total | Sum | Each | Cargo | Ship | Actual | Gross | Size | Piece | Unit;
    column.phrase().words.without(vague).is_empty()
        && !holds_years(column)
        && !VOCABULARY.cues.describing.is_in(column.heading())
}

fn packages(column: Column<'_>) -> Words {
    counts::packages(column.phrase())
}

pub(super) fn holds_years(column: Column<'_>) -> bool {
    let years: Option<Vec<i16>> = column.sample().map(|cell| cell.shown().parse().ok()).collect();
    let span = years.and_then(|years| Some((*years.iter().min()?, *years.iter().max()?)));
    span.is_some_and(|(first, last)| {
        YEARS.contains(&first) && (1..=LONGEST_HISTORY_YEARS).contains(&(last - first))
    })
}

/// Whether it only numbers the rows.
pub(super) fn is_running(numbers: &[f64]) -> bool {
    numbers.len() > 1 && numbers.windows(2).all(|pair| pair[1] == pair[0] + 1.0)
}
