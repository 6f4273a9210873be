//! The bins to be had in one scenario under one plan, by shape.

use std::sync::Arc;

use crate::packing::Packing;
use crate::problem::Offer;

pub(super) struct Stock {
    /// The booked bins that cost nothing more.
    pub free: Vec<u64>,
    /// All others: spot bins, and booked bins at their use cost.
    pub offers: Arc<[Offer]>,
    /// How many of those can be of use.
    pub supply: Vec<u64>,
}

impl Stock {
    /// What the bins of `fleet` cost; infinite if they are not to be had.
    pub(super) fn price(&self, fleet: &[u64]) -> f64 {
        let bought = fleet.iter().zip(&self.free).map(|(count, free)| count.saturating_sub(*free));
        let costs = self.offers.iter().zip(bought).map(|(offer, count)| offer.cost(count));
        costs.map(|cost| cost.unwrap_or(f64::INFINITY)).sum()
    }

    pub(super) fn cost(&self, packing: &Packing) -> f64 {
        self.price(packing.fleet()) + packing.loose_cost()
    }

    /// The free bins, and those `bought`.
    pub(super) fn fleet(&self, bought: &[u64]) -> Vec<u64> {
        self.free.iter().zip(bought).map(|(free, bought)| free.saturating_add(*bought)).collect()
    }

    /// The same, once the cheapest so many offers of each shape have been paid for.
    pub(super) fn having_paid_for(mut self, counts: &[u64]) -> Self {
        let mut offers = self.offers.to_vec();
        for (shape, &count) in counts.iter().enumerate() {
            let count = count.min(self.supply[shape]);
            offers[shape] = offers[shape].without_cheapest(count);
            self.free[shape] = self.free[shape].saturating_add(count);
            self.supply[shape] -= count;
        }
        Self { offers: offers.into(), ..self }
    }

    pub(super) fn largest_fleet(&self) -> Vec<u64> {
        self.fleet(&self.supply)
    }
}
