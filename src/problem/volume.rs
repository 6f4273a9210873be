//! Decimal volumes as exact integers, so that 0.1 + 0.2 fits in 0.3.

use crate::error::{Error, Result};
use crate::limits;

/// The decimal place in which an instance counts its volumes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Scale {
    decimals: u32,
}

impl Scale {
    /// Adds the decimals that `volume` needs.
    pub(crate) fn admit(&mut self, volume: f64) -> Result<()> {
        if !(volume.is_finite() && volume > 0.0) {
            return Err(Error::input(format!(
                "a volume must be positive and finite, not {volume}"
            )));
        }
        while volume * self.factor() <= limits::VOLUME_UNITS as f64
            && (volume * self.factor()).round() / self.factor() != volume
        {
            if self.decimals == limits::VOLUME_DECIMALS {
                return Err(self.too_many_digits(volume));
            }
            self.decimals += 1;
        }
        self.units(volume).map(drop)
    }

    /// `volume`, which was admitted, as a whole number of the smallest decimal.
    pub(crate) fn units(self, volume: f64) -> Result<u64> {
        let units = (volume * self.factor()).round();
        if units > limits::VOLUME_UNITS as f64 {
            return Err(self.too_many_digits(volume));
        }
        Ok(units as u64)
    }

    pub(crate) fn volume(self, units: u64) -> f64 {
        units as f64 / self.factor()
    }

    fn factor(self) -> f64 {
        10u64.pow(self.decimals) as f64
    }

    fn too_many_digits(self, volume: f64) -> Error {
        Error::input(format!(
            "the volume {volume} is past the limit of {} decimals and 15 digits, counted down to \
             the finest decimal of any volume; round the volumes",
            limits::VOLUME_DECIMALS
        ))
    }
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
