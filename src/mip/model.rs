//! Model (9)–(15) of Crainic et al. (2013), with the freight terms and the suppliers.

use super::layout::{Layout, ScenarioLayout};
use super::packing::{Bin, Item, PackingRows, add_use};
use super::row_scale::Precision;
use super::slot::Slot;
use crate::lp::{Column, Model, Row, Sense};
use crate::problem::{Instance, Risk, Room, Scenario};

/// The model as printed. The freight terms, suppliers, risk aversion and `ordering` add to it.
pub(crate) fn build(
    instance: &Instance,
    layout: &Layout,
    risk: Risk,
    ordering: bool,
    precision: Precision,
) -> Model {
    let packing = PackingRows::new(instance, precision);
    let mut model = Model::default();
    let lower = if layout.given.is_some() { 1.0 } else { 0.0 };
    model.columns.extend(layout.booked.iter().map(|j| Column { lower, ..Column::binary(j.price) }));
    if layout.given.is_none() {
        layout.sourcing.add(&mut model, instance, &layout.booked);
    }
    for (scenario, columns) in instance.scenarios().iter().zip(&layout.scenarios) {
        let weight = (1.0 - risk.weight()) * scenario.probability();
        model.columns.resize(columns.end, Column::binary(0.0));
        for &(column, price) in &columns.charges {
            model.columns[column].cost = weight * price;
        }
        let bins = bins(instance, scenario, &layout.booked, columns);
        packing.add(
            &mut model,
            &items(scenario, columns),
            &bins,
            |i, b| columns.x(i, b),
            |class, b| columns.c(class, b),
        );
        add_use(&mut model, &layout.booked, &columns.used, scenario.booked_available());
    }
    if ordering {
        add_ordering(&mut model, &layout.booked, Some);
        for columns in &layout.scenarios {
            add_ordering(&mut model, &columns.spot, |k| Some(columns.z(k)));
            add_ordering(&mut model, &layout.booked, |j| columns.used[j]);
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

fn items(scenario: &Scenario, columns: &ScenarioLayout) -> Vec<Item> {
    let items = columns.items.iter().zip(&columns.loose);
    items
        .map(|(&item, &loose)| Item { exists: true, piece: Some(scenario.piece(item)), loose })
        .collect()
}

/// The booked bins, and then the spot ones.
pub(super) fn bins(
    instance: &Instance,
    scenario: &Scenario,
    booked: &[Slot],
    columns: &ScenarioLayout,
) -> Vec<Bin> {
    let bin = |opener, shape: Room| Bin { opener, shape: scenario.view_of(shape) };
    let booked = (booked.iter().enumerate())
        .map(|(j, slot)| bin(columns.booked_opener(j), scenario.arrivals()[slot.bin_type].shape));
    let spot = (columns.spot.iter().enumerate())
        .map(|(k, slot)| bin(columns.z(k), instance.bin_types()[slot.bin_type].shape()));
    booked.chain(spot).collect()
}

/// A bin is taken only if the one before it, of the same type and no dearer, is.
fn add_ordering(model: &mut Model, slots: &[Slot], column: impl Fn(usize) -> Option<usize>) {
    for next in (1..slots.len()).filter(|&next| slots[next - 1].bin_type == slots[next].bin_type) {
        if let Some((before, after)) = column(next - 1).zip(column(next)) {
            model.rows.push(Row::new([(before, 1.0), (after, -1.0)], Sense::AtLeast, 0.0));
        }
    }
}

/// Rockafellar and Uryasev's form: CVaR = min η + E[(Q − η)⁺] / (1 − level). Both η and the
/// excesses count in units of the day's highest price, which keeps the rows well scaled.
fn add_cvar(model: &mut Model, instance: &Instance, layout: &Layout, risk: Risk) {
    let prices = layout.day_prices();
    let Some(unit) = prices.filter(|&price| price > 0.0).reduce(f64::max) else { return };
    let threshold = model.add_column(Column::continuous(risk.weight() * unit, f64::INFINITY));
    for (scenario, columns) in instance.scenarios().iter().zip(&layout.scenarios) {
        let weight = risk.weight() * scenario.probability() / (1.0 - risk.level());
        let excess = model.add_column(Column::continuous(weight * unit, f64::INFINITY));
        let cost = columns.charges.iter().map(|&(column, price)| (column, price / unit));
        let terms = cost.chain([(threshold, -1.0), (excess, -1.0)]);
        model.rows.push(Row::new(terms, Sense::AtMost, 0.0));
    }
}
