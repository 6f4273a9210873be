//! Many items as one, from which an average item is made.

use std::ops::{AddAssign, Mul};

use crate::problem::{RESOURCES, Scenario};

/// Sums over some items, each counted with its scenario's probability. Amounts are in units.
#[derive(Clone, Copy, Default)]
pub(super) struct Blend {
    pub count: f64,
    pub amounts: [f64; RESOURCES],
    /// Of the items that may travel loose.
    loose_count: f64,
    loose_cost: f64,
}

impl Blend {
    pub(super) fn of(scenario: &Scenario, item: usize) -> Self {
        let (load, price) = (scenario.load(item), scenario.loose_price(item));
        let certain = Self {
            count: 1.0,
            amounts: load.0.map(|amount| amount as f64),
            loose_count: f64::from(price.is_some()),
            loose_cost: price.unwrap_or(0.0),
        };
        certain * (scenario.probability() * scenario.copies(item) as f64)
    }

    /// The same mixture, with a count of 1.
    pub(super) fn mean(self) -> Self {
        self * self.count.recip()
    }

    /// It may travel loose if at least half of it may, and then all of it pays their mean price.
    /// If it fits no bin, any part will do: one oversize piece can make a whole blend too large.
    pub(super) fn loose_price(self, fits_a_bin: bool) -> Option<f64> {
        // Exactly half may come out of its sum a hair short.
        let is_half = 2.0 * self.loose_count >= self.count * (1.0 - 1e-9);
        let may_go = (is_half || !fits_a_bin) && self.loose_count > 0.0;
        may_go.then(|| self.loose_cost / self.loose_count * self.count)
    }
}

/// Lays `blends` end to end, and cuts `number` slices from them, each with a count of `width`.
pub(super) fn slices(blends: impl Iterator<Item = Blend>, width: f64, number: usize) -> Vec<Blend> {
    let (mut slices, mut start) = (vec![Blend::default(); number], 0.0);
    for blend in blends {
        let end = start + blend.count / width;
        for index in (start as usize..number).take_while(|&index| (index as f64) < end) {
            let overlap = end.min(index as f64 + 1.0) - start.max(index as f64);
            slices[index] += blend * (overlap * width / blend.count);
        }
        start = end;
    }
    slices
}

impl Mul<f64> for Blend {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self {
            count: self.count * factor,
            amounts: self.amounts.map(|amount| amount * factor),
            loose_count: self.loose_count * factor,
            loose_cost: self.loose_cost * factor,
        }
    }
}

impl AddAssign for Blend {
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.amounts.iter_mut().zip(other.amounts).for_each(|(sum, amount)| *sum += amount);
        self.loose_count += other.loose_count;
        self.loose_cost += other.loose_cost;
    }
}
