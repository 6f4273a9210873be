//! Bringing the sizes of both files to one unit and to six decimals.

use super::floor::FloorUnit;
use crate::sheet::Unit;

const STEPS: f64 = 1e6;
/// Within so many steps of a whole one, a size differs only by a formula's rounding.
const NOISE: f64 = 1e-3;

/// A number with its unit.
#[derive(Clone, Copy)]
pub(super) struct Amount {
    pub value: f64,
    pub unit: Option<Unit>,
}

impl Amount {
    /// In m³, kg or m, or as it stands if it has no unit.
    pub(super) fn metric(self) -> f64 {
        self.value * self.unit.map_or(1.0, |unit| unit.size)
    }
}

/// What stands as the volume in the instances.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Measure {
    /// In this unit, if the files name any.
    Volume(Option<Unit>),
    /// In kg, where one of the files has no volumes.
    Weight,
    /// Where they have no weights in common either.
    Floor(FloorUnit),
}

impl Measure {
    /// The one unit of these volumes, or m³ if they have several.
    pub(super) fn common(volumes: impl Iterator<Item = Amount>) -> Self {
        let units = volumes.filter_map(|amount| amount.unit);
        Self::Volume(units.reduce(|a, b| if a == b { a } else { Unit::CUBIC_METRE }))
    }

    pub(super) fn symbol(self) -> Option<&'static str> {
        self.unit().map(|unit| unit.symbol).or(self.floor().map(FloorUnit::symbol))
    }

    pub(super) fn is_volume(self) -> bool {
        matches!(self, Self::Volume(_))
    }

    pub(super) fn floor(self) -> Option<FloorUnit> {
        if let Self::Floor(unit) = self { Some(unit) } else { None }
    }

    /// One of its units, in m³ or kg.
    pub(super) fn step(self) -> f64 {
        self.unit().map_or(1.0, |unit| unit.size)
    }

    pub(super) fn of(self, amount: Amount) -> f64 {
        match amount.unit {
            Some(unit) if Some(unit) != self.unit() => amount.value * unit.size,
            _ => amount.value,
        }
    }

    fn unit(self) -> Option<Unit> {
        match self {
            Self::Volume(unit) => unit,
            Self::Weight => Some(Unit::KILOGRAM),
            Self::Floor(_) => None,
        }
    }
}

/// The value that this share of the others do not exceed.
pub(super) fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let place = (values.len().checked_sub(1)? as f64 * share) as usize;
    Some(*values.select_nth_unstable_by(place, f64::total_cmp).1)
}

pub(super) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    quantile(values, 0.5)
}

/// Cargo is rounded up and containers down, so that what is said to fit does fit.
pub(super) fn round_up(volume: f64) -> f64 {
    (volume * STEPS - NOISE).ceil().max(1.0) / STEPS
}

pub(super) fn round_down(volume: f64) -> f64 {
    (volume * STEPS + NOISE).floor() / STEPS
}

/// A sum or difference of rounded volumes, without its own rounding error.
pub(super) fn tidy(volume: f64) -> f64 {
    (volume * STEPS).round() / STEPS
}
