//! The rows that pack one scenario. The deterministic equivalent and the padded model share them.

use super::ruler::{Precision, Ruler};
use super::slot::Slot;
use crate::lp::{Model, Row, Sense};
use crate::problem::{Instance, Load, NO_LIMIT, VOLUME};

/// Every random entry of SMPS must exist in the core, so the core holds this, and so does padding.
pub(super) const PLACEHOLDER: f64 = 1.0;

pub(super) struct Item {
    /// False for one that only pads the model.
    pub exists: bool,
    /// None for a placeholder.
    pub load: Option<Load>,
    /// The column l, which sends it loose.
    pub loose: Option<usize>,
}

pub(super) struct Bin {
    /// The column y, u or z, without which it holds nothing.
    pub opener: usize,
    /// It gets a row for each resource that this limits.
    pub shape: Load,
}

/// Writes the same rows for every scenario of an instance.
pub(super) struct PackingRows {
    /// For each resource.
    rulers: Vec<Ruler>,
    /// Whether an item is so small that the volume row might let it into a closed bin.
    has_dust: bool,
}

impl PackingRows {
    pub(super) fn new(instance: &Instance, precision: Precision) -> Self {
        let resources = 0..instance.resources().len();
        let rulers: Vec<Ruler> = resources.map(|it| Ruler::new(instance, it, precision)).collect();
        let arrivals = instance.scenarios().iter().flat_map(|scenario| scenario.arrivals());
        let nominal = instance.bin_types().iter().map(|bin| bin.shape());
        let mut shapes = nominal.chain(arrivals.map(|arrival| arrival.shape));
        Self { has_dust: shapes.any(|shape| rulers[VOLUME].overlooks_an_item(shape)), rulers }
    }

    /// The paper's constraints (10), (11) and (12), and the last two again for each further resource.
    pub(super) fn add(
        &self,
        model: &mut Model,
        items: &[Item],
        bins: &[Bin],
        x: impl Fn(usize, usize) -> usize,
    ) {
        for (i, item) in items.iter().enumerate() {
            let ways =
                (0..bins.len()).map(|b| x(i, b)).chain(item.loose).map(|column| (column, 1.0));
            model.rows.push(Row::new(ways, Sense::Equal, f64::from(item.exists)));
        }
        for (b, bin) in bins.iter().enumerate() {
            let mut add_limit = |size: &dyn Fn(Load) -> f64, capacity: f64| {
                let sizes = items.iter().map(|item| item.load.map_or(PLACEHOLDER, size));
                let load = sizes.enumerate().map(|(i, size)| (x(i, b), size));
                model.rows.push(Row::new(
                    load.chain([(bin.opener, -capacity)]),
                    Sense::AtMost,
                    0.0,
                ));
            };
            for (ruler, _) in self.rulers.iter().zip(bin.shape.0).filter(|it| it.1 != NO_LIMIT) {
                add_limit(&|load| ruler.size(load, bin.shape), ruler.capacity(bin.shape));
            }
            if self.has_dust {
                add_limit(&|_| 1.0, items.len() as f64);
            }
        }
    }
}

/// A bin is used only if it is booked, and no more of a type are used than turn up. `used` has the
/// column u of each booked bin that needs one.
pub(super) fn add_use(
    model: &mut Model,
    booked: &[Slot],
    used: &[Option<usize>],
    turn_up: impl Iterator<Item = Option<u64>>,
) {
    let columns = || used.iter().enumerate().filter_map(|(y, &u)| Some((y, u?)));
    model.rows.extend(columns().map(|(y, u)| Row::new([(u, 1.0), (y, -1.0)], Sense::AtMost, 0.0)));
    for (bin_type, most) in turn_up.enumerate() {
        let of_type = columns().filter(|&(y, _)| booked[y].bin_type == bin_type);
        let terms: Vec<_> = of_type.map(|(_, u)| (u, 1.0)).collect();
        if let Some(most) = most.filter(|_| !terms.is_empty()) {
            model.rows.push(Row::new(terms, Sense::AtMost, most as f64));
        }
    }
}
