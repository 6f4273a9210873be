//! Prices in whole cents leave gaps between the costs that a purchase can have, and a bound that
//! falls in a gap can be rounded up. Without that, prices in proportion to volume would tie whole
//! planes of purchases.

use crate::problem::{Offer, PriceUnit, Region, gcd};

#[derive(Clone)]
pub(super) struct PriceGrid {
    /// For each shape, how many units all its prices are a multiple of.
    steps: Vec<u64>,
    unit: PriceUnit,
}

impl PriceGrid {
    /// The grid of the prices on offer, if they have at most nine digits between them.
    pub(super) fn new(offers: &[Offer], supply: &[u64]) -> Option<Self> {
        let prices = |shape: usize| offers[shape].runs(supply[shape]).map(|run| run.price);
        let unit = PriceUnit::for_prices((0..offers.len()).flat_map(prices));
        let steps = (0..offers.len()).map(|shape| unit.common_step(prices(shape)));
        Some(Self { steps: steps.collect::<Option<_>>()?, unit })
    }

    /// The least cost from `bound` up that a purchase in `region` can have.
    pub(super) fn round_up(&self, bound: f64, offers: &[Offer], region: &Region) -> f64 {
        let base: f64 =
            offers.iter().zip(&region.lower).map(|(offer, &count)| offer.cost_of(count)).sum();
        let step = self.unit.price(self.step(region, None));
        if step > 0.0 {
            bound.max(base + ((bound * (1.0 - 1e-11) - base) / step).ceil() * step)
        } else {
            bound
        }
    }

    /// A shape without which the grid of `region` is coarser.
    pub(super) fn odd_one_out(&self, region: &Region) -> Option<usize> {
        let step = self.step(region, None);
        let free = (0..self.steps.len()).filter(|&shape| region.width(shape) > 0);
        free.filter(|&shape| self.step(region, Some(shape)) > step)
            .min_by_key(|&shape| region.width(shape))
    }

    fn step(&self, region: &Region, without: Option<usize>) -> u64 {
        let free = (0..self.steps.len()).filter(|&t| region.width(t) > 0 && Some(t) != without);
        free.fold(0, |step, shape| gcd(step, self.steps[shape]))
    }
}
