//! Model (9)–(15) of Crainic et al. (2013).

use super::layout::{Layout, ScenarioLayout, Slot};
use crate::lp::{Column, Model, Row, Sense};
use crate::problem::{Instance, Risk, Scenario};

/// The model as printed. Risk aversion and `ordering` add to it.
pub(crate) fn build(instance: &Instance, layout: &Layout, risk: Risk, ordering: bool) -> Model {
    let mut model = Model::default();
    let lower = if layout.given.is_some() { 1.0 } else { 0.0 };
    model.columns.extend(layout.booked.iter().map(|j| Column { lower, ..Column::binary(j.price) }));
    for (scenario, columns) in instance.scenarios().iter().zip(&layout.scenarios) {
        let weight = (1.0 - risk.weight()) * scenario.probability();
        model.columns.extend(columns.spot.iter().map(|k| Column::binary(weight * k.price)));
        model.columns.resize(columns.x(scenario.units().len(), 0), Column::binary(0.0));
        add_packing(&mut model, instance, scenario, &layout.booked, columns);
    }
    if ordering {
        add_ordering(&mut model, &layout.booked, 0);
        for columns in &layout.scenarios {
            add_ordering(&mut model, &columns.spot, columns.z(0));
        }
    }
    if !risk.is_neutral() {
        add_cvar(&mut model, instance, layout, risk);
    }
    if model.columns.is_empty() {
        // HiGHS calls a model without columns empty, feasible or not.
        model.add_column(Column::binary(0.0));
    }
    model
}

/// Constraints (10), (11) and (12).
fn add_packing(
    model: &mut Model,
    instance: &Instance,
    scenario: &Scenario,
    booked: &[Slot],
    columns: &ScenarioLayout,
) {
    let bins = booked.len() + columns.spot.len();
    for item in 0..scenario.units().len() {
        let somewhere = (0..bins).map(|bin| (columns.x(item, bin), 1.0));
        model.rows.push(Row::new(somewhere, Sense::Equal, 1.0));
    }
    let openers = (0..booked.len()).chain((0..columns.spot.len()).map(|k| columns.z(k)));
    for (bin, (slot, opener)) in booked.iter().chain(&columns.spot).zip(openers).enumerate() {
        let load = scenario.volumes().enumerate().map(|(item, v)| (columns.x(item, bin), v));
        let room = (opener, -instance.bin_types()[slot.bin_type].volume());
        model.rows.push(Row::new(load.chain([room]), Sense::AtMost, 0.0));
    }
}

/// A bin is taken only if the one before it, of the same type and no dearer, is.
fn add_ordering(model: &mut Model, slots: &[Slot], first_column: usize) {
    for (column, pair) in (first_column..).zip(slots.windows(2)) {
        if pair[0].bin_type == pair[1].bin_type {
            model.rows.push(Row::new([(column, 1.0), (column + 1, -1.0)], Sense::AtLeast, 0.0));
        }
    }
}

/// Rockafellar and Uryasev's form: CVaR = min η + E[(Q − η)⁺] / (1 − level). Both η and the
/// excesses count in units of the dearest spot bin, which keeps the rows well scaled.
fn add_cvar(model: &mut Model, instance: &Instance, layout: &Layout, risk: Risk) {
    let prices = layout.scenarios.iter().flat_map(|columns| &columns.spot).map(|k| k.price);
    let Some(unit) = prices.filter(|&price| price > 0.0).reduce(f64::max) else { return };
    let threshold = model.add_column(Column::continuous(risk.weight() * unit, f64::INFINITY));
    for (scenario, columns) in instance.scenarios().iter().zip(&layout.scenarios) {
        let weight = risk.weight() * scenario.probability() / (1.0 - risk.level());
        let excess = model.add_column(Column::continuous(weight * unit, f64::INFINITY));
        let cost = columns.spot.iter().enumerate().map(|(k, bin)| (columns.z(k), bin.price / unit));
        let terms = cost.chain([(threshold, -1.0), (excess, -1.0)]);
        model.rows.push(Row::new(terms, Sense::AtMost, 0.0));
    }
}
