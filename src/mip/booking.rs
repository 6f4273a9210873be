//! Reading a plan and its packings from the values of the columns.

use super::layout::{Layout, ScenarioLayout};
use crate::problem::{Booking, Instance, LoadedBin, Loading, Plan, Risk, Scenario, Stage};

/// The rounded rows can let a bin hold too much, or a share fall short, and then there is none.
pub(super) fn read(
    instance: &Instance,
    layout: &Layout,
    risk: Risk,
    values: &[f64],
) -> Option<Booking> {
    let is_one = |column| is_set(values, column);
    let mut counts = vec![0; instance.bin_types().len()];
    for (j, slot) in layout.booked.iter().enumerate() {
        counts[slot.bin_type] += u64::from(is_one(j));
    }
    layout.sourcing.count_idle_bins(values, &mut counts);
    let loadings = (instance.scenarios().iter().zip(&layout.scenarios))
        .map(|(scenario, columns)| loading(instance, scenario, layout, columns, is_one))
        .collect::<Option<_>>()?;
    let plan = layout.given.clone().unwrap_or(Plan::from_counts(instance, counts));
    instance
        .booking_rules()
        .allows(plan.counts())
        .then(|| Booking::new(instance, risk, plan, loadings))
}

pub(super) fn is_set(values: &[f64], binary: usize) -> bool {
    values.get(binary).is_some_and(|&value| value > 0.5)
}

fn loading(
    instance: &Instance,
    scenario: &Scenario,
    layout: &Layout,
    columns: &ScenarioLayout,
    is_one: impl Fn(usize) -> bool,
) -> Option<Loading> {
    let (mut contents, mut loose) = (vec![Vec::new(); columns.bins], Vec::new());
    for (copy, (&item, l)) in columns.items.iter().zip(&columns.loose).enumerate() {
        if l.is_some_and(&is_one) {
            loose.push(item);
        } else {
            contents[(0..columns.bins).find(|&bin| is_one(columns.x(copy, bin)))?].push(item);
        }
    }
    let slots = layout.booked.iter().chain(&columns.spot).zip(contents).enumerate();
    let mut bins = Vec::new();
    for (bin, (slot, items)) in slots.filter(|(_, (_, items))| !items.is_empty()) {
        let (stage, shape) = if bin >= layout.booked.len() {
            (Stage::Spot, instance.bin_types()[slot.bin_type].shape())
        } else if is_one(columns.booked_opener(bin)) {
            (Stage::Booked, scenario.arrivals()[slot.bin_type].shape)
        } else {
            return None;
        };
        if !shape.holds(items.iter().map(|&item| scenario.piece(item))) {
            return None;
        }
        bins.push(LoadedBin { bin_type: slot.bin_type, stage, items });
    }
    Some(Loading::new(instance, scenario, bins, loose))
}
