//! What a container holds besides volume and weight: its floor, its sides, and any further limit.

use std::array;

use crate::planner::equipment::FEET;
use crate::planner::floor::{Floor, FloorUnit};
use crate::planner::measure::Amount;
use crate::sheet::{Container, Unit};

/// The roles of the length, the width and the height, in either file.
pub(in crate::planner) const SIDES: [&str; 3] = ["length", "width", "height"];
/// Those of a 20GP, in m. A piece within them fits nearly any container or vehicle.
pub(in crate::planner) const USUAL_SIDES: [f64; 3] = [5.9, 2.35, 2.39];
/// No vehicle is longer, wider or taller inside, in m. That tells the unit where none is named.
const LONGEST_SIDES: [f64; 3] = [17.0, 4.0, 4.0];

#[derive(Clone, Default)]
pub(in crate::planner) struct Inside {
    /// As the rates state it.
    pub floor: Floor,
    /// In m.
    pub sides: [Option<f64>; 3],
    /// How many pallets such a container usually takes.
    pub(super) typical_places: Option<f64>,
    /// Pairs of a further limit's place in the settings, and its amount.
    pub further: Vec<(usize, f64)>,
}

impl Inside {
    /// A length of "40" or "40 ft" names the container, and is not what it has inside.
    pub(super) fn set_side(&mut self, side: usize, amount: Amount) {
        let is_nominal = FEET.iter().any(|&feet| f64::from(feet) == amount.value);
        let in_each_unit = [Unit::METRE, Unit::CENTIMETRE, Unit::MILLIMETRE]
            .map(|unit| Amount { unit: amount.unit.or(Some(unit)), ..amount }.metric());
        self.sides[side] =
            in_each_unit.into_iter().find(|&it| it <= LONGEST_SIDES[side] && !is_nominal);
    }

    /// With what it lacks taken from `other`.
    pub(super) fn or(&self, other: &Self) -> Self {
        Self {
            floor: self.floor.or(other.floor),
            sides: array::from_fn(|side| self.sides[side].or(other.sides[side])),
            typical_places: self.typical_places.or(other.typical_places),
            further: [&self.further[..], &other.further].concat(),
        }
    }

    pub(super) fn typical(container: &Container) -> Self {
        Self {
            sides: container.inside.map(Some),
            typical_places: Some(container.places),
            ..Self::default()
        }
    }

    /// Its floor in this unit, from the nearest thing that is known.
    pub(in crate::planner) fn floor_in(&self, unit: FloorUnit) -> Option<f64> {
        let [length, width, _] = self.sides;
        let (stated, area) =
            (self.floor.get(unit), length.zip(width).map(|(long, wide)| long * wide));
        match unit {
            FloorUnit::Metres => stated.or(length),
            FloorUnit::Places => stated
                .or(self.typical_places)
                .or(area.map(|it| (it / unit.square_metres()).floor())),
            FloorUnit::Area => area.or(stated),
        }
    }

    pub(in crate::planner) fn further_limit(&self, place: usize) -> Option<f64> {
        self.further.iter().find(|limit| limit.0 == place).map(|limit| limit.1)
    }
}
