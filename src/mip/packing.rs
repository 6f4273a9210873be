//! The rows that pack one scenario. The deterministic equivalent and the padded model share them.

use super::row_scale::{Precision, RowScale};
use super::slot::Slot;
use crate::lp::{Model, Row, Sense};
use crate::problem::{Class, ClassSet, Instance, NO_LIMIT, Piece, Room, VOLUME};

/// Every random entry of SMPS must exist in the core, so the core holds this, and so does padding.
pub(super) const PLACEHOLDER: f64 = 1.0;

pub(super) struct Item {
    /// False for one that only pads the model.
    pub exists: bool,
    /// None for a placeholder.
    pub piece: Option<Piece>,
    /// The column l, which sends it loose.
    pub loose: Option<usize>,
}

pub(super) struct Bin {
    /// The column y, u or z, without which it holds nothing.
    pub opener: usize,
    /// It gets a row for each resource that this limits.
    pub shape: Room,
}

/// Writes the same rows for every scenario of an instance.
pub(super) struct PackingRows {
    /// For each resource.
    scales: Vec<RowScale>,
    classes_apart: Vec<Class>,
    /// Whether an item is so small that the volume row might let it into a closed bin.
    has_dust: bool,
}

impl PackingRows {
    pub(super) fn new(instance: &Instance, precision: Precision) -> Self {
        let resources = 0..instance.resources().len();
        let scales: Vec<RowScale> =
            resources.map(|it| RowScale::new(instance, it, precision)).collect();
        let arrivals = instance.scenarios().iter().flat_map(|scenario| scenario.arrivals());
        let nominal = instance.bin_types().iter().map(|bin| bin.shape());
        let mut shapes = nominal.chain(arrivals.map(|arrival| arrival.shape));
        Self {
            has_dust: shapes.any(|shape| scales[VOLUME].overlooks_an_item(shape.free)),
            scales,
            classes_apart: classes_apart(instance),
        }
    }

    /// The paper's constraints (10), (11) and (12), and the last two again for each further resource. Then the rules on classes.
    pub(super) fn add(
        &self,
        model: &mut Model,
        items: &[Item],
        bins: &[Bin],
        x: impl Fn(usize, usize) -> usize,
        c: impl Fn(usize, usize) -> usize,
    ) {
        for (i, item) in items.iter().enumerate() {
            let ways =
                (0..bins.len()).map(|b| x(i, b)).chain(item.loose).map(|column| (column, 1.0));
            model.rows.push(Row::new(ways, Sense::Equal, f64::from(item.exists)));
        }
        for (b, bin) in bins.iter().enumerate() {
            let limit = |size: &dyn Fn(Piece) -> f64, capacity: f64, opener: usize| {
                let sizes = items.iter().map(|item| item.piece.map_or(PLACEHOLDER, size));
                let load = sizes.enumerate().map(|(i, size)| (x(i, b), size));
                Row::new(load.chain([(opener, -capacity)]), Sense::AtMost, 0.0)
            };
            let (Room { free, barred }, all) = (bin.shape, items.len() as f64);
            for (scale, _) in self.scales.iter().zip(free.0).filter(|it| it.1 != NO_LIMIT) {
                model.rows.push(limit(
                    &|it| scale.size(it.load, free),
                    scale.capacity(free),
                    bin.opener,
                ));
            }
            model.rows.extend(self.has_dust.then(|| limit(&|_| 1.0, all, bin.opener)));
            let is_of = |classes: ClassSet| {
                move |piece: Piece| f64::from(piece.class.own.overlaps(classes))
            };
            model.rows.extend((!barred.is_empty()).then(|| limit(&is_of(barred), 0.0, bin.opener)));
            for (k, class) in self.classes_apart.iter().enumerate() {
                model.rows.push(limit(&is_of(class.own), all, c(k, b)));
                let rivals =
                    (0..k).filter(|&it| self.classes_apart[it].own.overlaps(class.apart_from));
                model.rows.extend(
                    rivals
                        .map(|it| Row::new([(c(it, b), 1.0), (c(k, b), 1.0)], Sense::AtMost, 1.0)),
                );
            }
        }
    }
}

/// Those that must be apart from another. Each has a column c for each bin, which lets it in.
pub(super) fn classes_apart(instance: &Instance) -> Vec<Class> {
    instance
        .class_rules()
        .iter()
        .map(|(_, class)| class)
        .filter(|it| !it.apart_from.is_empty())
        .collect()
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
