//! Cargo that is unlikely as it was read: too large or too small for the containers, too light or too
//! heavy for its volume, or with one row far from the rest.

use super::Shipments;
use super::objection::Objection;
use crate::planner::cargo::{Cargo, Consignment, DENSITIES};
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::measure::{Measure, median, quantile};
use crate::planner::rates::Rates;
use crate::planner::table::Column;
use crate::sheet::{Quantity, Unit};

/// A row stands apart at so many times what nearly all stay below, if no container holds it.
const FAR: f64 = 6.0;
/// One that fits a container must be this much further out.
const VERY_FAR: f64 = 50.0;
/// Among fewer rows, only one that no container holds can be said to stand apart.
const LEAST_ROWS: usize = 10;
/// If even the larger rows are below this share of a container, a unit is likely wrong.
const TINY: f64 = 1e-4;
/// Sides that give so many times the stated volume differ by more than its rounding.
const LARGER_BY_SIDES: f64 = 1.08;
/// In kg per m³. Where both units are stated, only what no packed goods come near is doubted.
const POSSIBLE_DENSITIES: std::ops::Range<f64> = 3.0..12_000.0;

pub(super) fn doubts(shipments: &Shipments<'_>, rates: &Rates) -> Vec<Diagnostic> {
    let mapping = &shipments.cargo.mapping;
    let largest = rates.largest(mapping.measure).unwrap_or(f64::INFINITY);
    let far_in_weight = || {
        let heaviest = rates.heaviest().filter(|most| most.is_finite())?;
        let column = mapping.weights.as_ref()?.figure.column();
        far_row(column, Measure::Weight, heaviest, Consignment::total_weight, shipments)
    };
    let far = far_row(
        mapping.sizes.column(),
        mapping.measure,
        largest,
        Consignment::total_size,
        shipments,
    );
    let unlikely = size(shipments, largest).or_else(|| density(shipments));
    unlikely.into_iter().chain(far.or_else(far_in_weight)).collect()
}

/// A volume may be rounded, or stale, where the sides beside it are not.
pub(super) fn sides_against_volume(shipments: &Shipments<'_>) -> Option<Objection> {
    let (mapping, context) = (&shipments.cargo.mapping, shipments.context);
    let (sizes, column) = (&mapping.sizes, mapping.sizes.column());
    let ratio = |row: usize| Some(sizes.of_sides(row).ok()? / sizes.stated(row)?);
    let usual =
        median(context.sample().filter_map(ratio)).filter(|_| !mapping.counting.is_witnessed)?;
    let message = format!(
        "By its sides, one piece is {usual:.2} times as large as {:?} says.",
        column.name()
    );
    (usual > LARGER_BY_SIDES).then(|| Objection {
        about: Some("sides"),
        spare_role: Some("volume"),
        ..message.into()
    })
}

/// Whether the usual row suits the containers.
fn size(shipments: &Shipments<'_>, largest: f64) -> Option<Diagnostic> {
    let (cargo, context) = (shipments.cargo, shipments.context);
    let (figure, measure) = (cargo.mapping.sizes.figure(), cargo.mapping.measure);
    let rows: Vec<usize> = context.sample().collect();
    let totals = || cargo.of(&rows).map(|(_, own)| own.total_size());
    let piece = median(cargo.of(&rows).map(|(_, own)| own.size / own.packages as f64))?;
    let (total, high) = (median(totals())?, quantile(totals(), 0.9)?);
    let has_units = cargo.mapping.sizes.has_units(&rows);
    let usual = match () {
        _ if context.settings.unit(figure.quantity).is_some() || largest.is_infinite() => {
            return None;
        }
        _ if piece > largest * if has_units { FAR } else { 1.0 } => piece,
        _ if !has_units && measure.symbol().is_some() && total > FAR * largest => total,
        _ if high < TINY * largest => high,
        _ => return None,
    };
    let (name, usual, unit) = (figure.column().name(), usual as f32, spaced(measure));
    let message = format!(
        "By {name:?}, a usual consignment is {usual}{unit}, and the largest container {largest}{unit}. Is the unit right?"
    );
    let doubt = figure.column().warning(Code::UnlikelyCargo, message);
    Some(
        suspect_unit(doubt, cargo, |factor| {
            factor * piece <= largest && factor * high >= TINY * largest
        })
        .or_accept(),
    )
}

/// Offers each other unit for the sizes under whose `factor` the cargo would be likely.
pub(in crate::planner) fn suspect_unit(
    doubt: Diagnostic,
    cargo: &Cargo<'_>,
    is_likely: impl Fn(f64) -> bool,
) -> Diagnostic {
    let figure = cargo.mapping.sizes.figure();
    let present = figure.unit.map_or(1.0, |unit| unit.size);
    let power = if figure.quantity == Quantity::Length { 3 } else { 1 };
    let suits = |unit: &Unit| unit.size != present && is_likely((unit.size / present).powi(power));
    doubt.or_read_in(figure.quantity, figure.quantity.usual_units().iter().copied().filter(suits))
}

fn density(shipments: &Shipments<'_>) -> Option<Diagnostic> {
    let (cargo, context) = (shipments.cargo, shipments.context);
    let (weights, step) = (cargo.mapping.weights.as_ref()?.figure, cargo.mapping.measure.step());
    let rows: Vec<usize> = context.sample().collect();
    let densities = cargo.of(&rows).map(|(_, own)| own.total_weight() / (own.total_size() * step));
    let usual = median(densities.filter(|&density| density > 0.0))?;
    let are_stated = cargo.mapping.sizes.has_units(&rows) && weights.is_unit_stated;
    if context.settings.weight_unit.is_some()
        || if are_stated { POSSIBLE_DENSITIES } else { DENSITIES }.contains(&usual)
    {
        return None;
    }
    let column = weights.column();
    let message = format!(
        "By {:?}, the usual row has {usual:.1} kg per m³, which is unlikely.",
        column.name()
    );
    let doubt = suspect_unit(column.warning(Code::UnlikelyCargo, message), cargo, |it| {
        DENSITIES.contains(&(usual / it))
    });
    let present = weights.unit.map_or(1.0, |unit| unit.size);
    let units = Quantity::Weight.usual_units().iter().copied();
    Some(
        doubt
            .or_read_in(
                Quantity::Weight,
                units.filter(|it| DENSITIES.contains(&(usual * it.size / present))),
            )
            .or_accept(),
    )
}

/// `largest` is what the largest container holds, by this `measure`.
fn far_row(
    column: Column<'_>,
    measure: Measure,
    largest: f64,
    total: fn(Consignment) -> f64,
    shipments: &Shipments<'_>,
) -> Option<Diagnostic> {
    let table = column.table;
    let totals: Vec<(usize, f64)> =
        shipments.cargo.of(shipments.context.rows).map(|(row, own)| (row, total(own))).collect();
    // A fiftieth of the rows, or three, but no more than a third.
    let few = (totals.len() / 50).max(3).min(totals.len() / 3);
    let nearly_all = (1.0 - few as f64 / totals.len() as f64).min(0.9);
    let high = quantile(totals.iter().map(|row| row.1), nearly_all)?;
    // A heavy row that a container can carry is just dense cargo.
    let is_weight = table.role("weight") == Some(column);
    let if_it_fits = if is_weight || totals.len() < LEAST_ROWS { f64::INFINITY } else { VERY_FAR };
    let is_far = |&&(_, total): &&(usize, f64)| {
        total > high * if total > largest { FAR } else { if_it_fits }
    };
    let far: Vec<_> = totals.iter().filter(is_far).collect();
    let &&(row, total) =
        far.iter().max_by(|a, b| a.1.total_cmp(&b.1)).filter(|_| far.len() <= few)?;

    let has_own_id = |id: &Column<'_>| far.iter().all(|&&(row, _)| !id.cell(row).is_empty());
    let naming = table.role("id").filter(has_own_id).unwrap_or(column);
    let (total, high, unit) = (total as f32, high as f32, spaced(measure));
    let others =
        if far.len() > 1 { format!(" Rows that far out: {}.", far.len()) } else { String::new() };
    let message = format!(
        "In {} there are {total}{unit}, where most rows have up to {high}.{others}",
        table.row_name(row)
    );
    let names = far.iter().map(|&&(row, _)| naming.cell(row).shown());
    let doubt = column.warning(Code::Outlier, message).in_row(table, row);
    Some(doubt.or_read("Leave out such rows", naming.without(names)).or_ignore(column.name()))
}

fn spaced(measure: Measure) -> String {
    measure.symbol().map_or(String::new(), |symbol| format!(" {symbol}"))
}
