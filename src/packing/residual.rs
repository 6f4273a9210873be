//! What is left of a cargo and a fleet during a search.

use super::cargo::Cargo;
use super::pattern::{Bins, Pattern};

/// Far more than the relative error in a product of an allowance and a ratio.
const ROUNDING: f64 = 1e-12;

/// The items still to pack, and the bins still empty.
#[derive(Clone, PartialEq)]
pub(crate) struct Residual {
    pub demand: Vec<u32>,
    pub fleet: Vec<u64>,
    /// The most that the items left out of the bins may cost; finite.
    pub allowance: f64,
}

impl Residual {
    /// All of `cargo` and of `fleet`, with nothing allowed to go loose.
    pub(super) fn whole<const N: usize>(cargo: &Cargo<N>, fleet: Vec<u64>) -> Self {
        Self { demand: cargo.demand.clone(), fleet, allowance: 0.0 }
    }

    pub(super) fn items(&self) -> u64 {
        self.demand.iter().copied().map(u64::from).sum()
    }

    /// The size of each item, bulkiest first.
    pub(super) fn sizes_of_items(&self) -> Vec<u32> {
        let copies = |(size, &count): (u32, &u32)| std::iter::repeat_n(size, count as usize);
        (0..).zip(&self.demand).flat_map(copies).collect()
    }

    pub(super) fn bins(&self) -> u64 {
        self.fleet.iter().fold(0, |sum, &count| sum.saturating_add(count))
    }

    /// Whether the items that are left, if any, may all go loose.
    pub(super) fn is_packed<const N: usize>(&self, cargo: &Cargo<N>) -> bool {
        if self.allowance > 0.0 {
            cargo.loose_cost(&self.demand) <= self.allowance
        } else {
            self.demand.iter().all(|&count| count == 0)
        }
    }

    /// No less than the sum of `value`, by size, over any items that may go loose together.
    pub(super) fn relief<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        value: impl Fn(usize) -> f64,
    ) -> u64 {
        let (mut best_ratio, mut total) = (0.0f64, 0.0);
        for (size, (&price, &count)) in cargo.loose_prices.iter().zip(&self.demand).enumerate() {
            if count > 0 && price <= self.allowance {
                best_ratio = best_ratio.max(value(size) / price);
                total += value(size) * f64::from(count);
            }
        }
        // The total's own error is far smaller than its double.
        ((self.allowance * best_ratio).min(2.0 * total) * (1.0 + ROUNDING)) as u64
    }

    /// How many bins could be filled with `pattern`.
    pub(super) fn copies_of(&self, pattern: &Pattern) -> u64 {
        let by_items = pattern.entries().map(|(size, count)| u64::from(self.demand[size] / count));
        by_items.fold(self.fleet[pattern.shape], u64::min)
    }

    pub(super) fn take(&mut self, pattern: &Pattern, copies: u64) {
        self.fleet[pattern.shape] -= copies;
        pattern.entries().for_each(|(size, count)| self.demand[size] -= count * copies as u32);
    }

    /// Fills as many of `bins` as it can, and returns those. An LP may cover a size too often, and
    /// then the last bins go without it.
    pub(super) fn fill(&mut self, bins: Bins) -> Bins {
        let mut placed = Bins::new();
        for (pattern, mut copies) in bins {
            while copies > 0 {
                let trimmed = pattern.trimmed_to(&self.demand);
                let taken = self.copies_of(&trimmed).min(copies);
                if trimmed.items.is_empty() || taken == 0 {
                    break;
                }
                self.take(&trimmed, taken);
                placed.push((trimmed, taken));
                copies -= taken;
            }
        }
        placed
    }

    pub(super) fn put_back(&mut self, pattern: &Pattern) {
        self.fleet[pattern.shape] += 1;
        pattern.entries().for_each(|(size, count)| self.demand[size] += count);
    }
}
