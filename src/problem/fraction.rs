//! Shares and reliabilities as the decimals that they are, so that 3 of 10 meets a share of 0.3.

use super::gcd;
use crate::error::{Error, Result};

/// Enough for the 17 digits of a float, such as 1/15 written by a program.
const DECIMALS: usize = 18;

/// A number from 0 to 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Fraction {
    parts: u64,
}

impl Fraction {
    /// The parts in 1.
    pub(crate) const WHOLE: u128 = 10u128.pow(DECIMALS as u32);

    pub(crate) const ONE: Self = Self { parts: Self::WHOLE as u64 };

    /// The shortest decimal that reads as `value`.
    pub(crate) fn new(value: f64) -> Result<Self> {
        if !(0.0..=1.0).contains(&value) {
            return Err(Error::input(format!("must lie from 0 to 1, not {value}")));
        }
        let text = value.abs().to_string();
        let (units, decimals) = text.split_once('.').unwrap_or((&text, ""));
        let digits = (decimals.len() <= DECIMALS).then(|| format!("{units}{decimals:0<DECIMALS$}"));
        let parts = digits.and_then(|digits| digits.parse().ok()).ok_or_else(|| {
            Error::input(format!("{value:e} is past the limit of {DECIMALS} decimals"))
        })?;
        Ok(Self { parts })
    }

    pub(crate) fn parts(self) -> u128 {
        self.parts.into()
    }

    /// Its numerator and denominator, in lowest terms.
    pub(crate) fn reduced(self) -> (u64, u64) {
        let divisor = gcd(self.parts, Self::ONE.parts);
        (self.parts / divisor, Self::ONE.parts / divisor)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.parts == 0
    }

    /// This share of `total`, rounded up.
    pub(crate) fn of(self, total: u128) -> u128 {
        let (wholes, rest) = (total / Self::WHOLE, total % Self::WHOLE);
        wholes * self.parts() + (rest * self.parts()).div_ceil(Self::WHOLE)
    }

    /// How many such shares there is room for in 1.
    pub(crate) fn most_shares(self) -> u64 {
        (Self::WHOLE as u64).checked_div(self.parts).unwrap_or(u64::MAX)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_share_is_the_decimal_that_was_written() {
        let share = |value: f64, total: u128| Fraction::new(value).unwrap().of(total);
        // In floats, 0.07 × 100 is above 7.
        assert_eq!(
            [share(0.07, 100), share(0.07, 101), share(1.0, 5), share(0.0, 5)],
            [7, 8, 5, 0]
        );
        assert_eq!(share(0.5, u128::MAX - 1), u128::MAX / 2);
        assert_eq!(Fraction::new(1.0 / 3.0).unwrap().most_shares(), 3);
        assert_eq!(Fraction::new(0.3333334).unwrap().most_shares(), 2);
        assert!([1e-19, 1.01, -0.1, f64::NAN].iter().all(|&bad| Fraction::new(bad).is_err()));
    }
}
