//! Linear inequalities on whole counts, and their sums.

use super::exact::{LARGEST, Money, times};
use super::work::{Checked, ensure};
use crate::problem::Region;

const LARGEST_CONSTANT: Money = 1 << 116;

/// The function `constant − slopes · counts`. If the row is *soft*, the cost that is still to come
/// is at least that. If it is *hard*, the counts can only do where that is 0 or less.
#[derive(Clone)]
pub(crate) struct Row {
    pub constant: Money,
    pub slopes: Vec<Money>,
    pub is_soft: bool,
    /// It holds only where this coordinate has this count.
    pub only_if: Option<(usize, u64)>,
}

impl Row {
    /// The hard row that says nothing.
    pub(crate) fn zero(width: usize) -> Self {
        Self { constant: 0, slopes: vec![0; width], is_soft: false, only_if: None }
    }

    pub(super) fn soft(constant: Money, slopes: Vec<Money>) -> Checked<Self> {
        Self { constant, slopes, is_soft: true, only_if: None }.within_limits()
    }

    /// Divided by the slopes' common factor, with the constant rounded up as whole counts allow.
    pub(super) fn hard(constant: Money, mut slopes: Vec<Money>) -> Checked<Self> {
        let factor = slopes.iter().fold(0, |factor, slope| gcd(factor, slope.abs())).max(1);
        slopes.iter_mut().for_each(|slope| *slope /= factor);
        Self { constant: -(-constant).div_euclid(factor), slopes, ..Self::zero(0) }.within_limits()
    }

    fn within_limits(self) -> Checked<Self> {
        let has_small_slopes = self.slopes.iter().all(|slope| slope.abs() <= LARGEST);
        ensure(has_small_slopes && self.constant.abs() <= LARGEST_CONSTANT, "a row is too large")?;
        Ok(self)
    }

    /// Plus `factor` times `other`, rounded so that the function is nowhere higher.
    pub(super) fn plus(mut self, factor: f64, other: &Self) -> Checked<Self> {
        self.constant += times(factor, other.constant)?;
        for (sum, slope) in self.slopes.iter_mut().zip(&other.slopes) {
            *sum -= times(factor, -slope)?;
        }
        Self { is_soft: self.is_soft || other.is_soft, ..self }.within_limits()
    }

    /// A sum of `rows` that holds throughout `region`. It counts the cost to come at most once.
    pub(crate) fn sum(rows: &[Self], sum: &[(usize, f64)], region: &Region) -> Checked<Self> {
        const ONE: Money = 1 << 60;
        ensure(sum.len() <= rows.len(), "its sum has more terms than there are rows")?;
        let (mut total, mut share) = (Self::zero(region.lower.len()), 0);
        for &(position, factor) in sum {
            let row = rows.get(position).ok_or("it names a row that there is not")?;
            ensure(row.holds_in(&region.lower, &region.upper), "it names a row out of its place")?;
            total = total.plus(factor, row)?;
            share -= if row.is_soft { times(factor, -ONE)? } else { 0 };
            ensure(share <= ONE, "the multipliers of its soft rows add up to more than 1")?;
        }
        Ok(total)
    }

    pub(crate) fn holds_in(&self, lower: &[u64], upper: &[u64]) -> bool {
        self.only_if.is_none_or(|(place, count)| lower[place] == count && upper[place] == count)
    }

    pub(crate) fn at(&self, counts: &[u64]) -> Money {
        self.constant - dot(&self.slopes, counts)
    }
}

pub(super) fn dot<T: Copy + Into<i128>>(factors: &[T], counts: &[u64]) -> i128 {
    factors.iter().zip(counts).map(|(&factor, &count)| factor.into() * i128::from(count)).sum()
}

pub(super) fn gcd(a: i128, b: i128) -> i128 {
    if b == 0 || a == 1 { a } else { gcd(b, a % b) }
}
