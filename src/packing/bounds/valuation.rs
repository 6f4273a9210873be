//! Prices for the items, from which every inequality is made.

use super::inequality::{Inequality, SoftInequality};
use super::worth_bound::{Grain, Group, WorthBound};
use crate::packing::cargo::Cargo;
use crate::packing::residual::Residual;
use crate::packing::surrogate::Surrogate;
use crate::problem::Load;

/// What a whole cargo is worth. Sums of such prices are exact in an `f64`, with room to spare.
pub(crate) const CARGO_WORTH: f64 = (1u64 << 48) as f64;
/// Far more than the relative error of a few products and quotients.
const ROUNDING: f64 = 1e-14;
/// Prices that sum to less than this say nothing, and cannot be scaled up safely.
const LEAST_TOTAL: f64 = 1e-100;

/// Prices for the items, with no less than the most that one bin of each shape can hold at them.
/// All are whole numbers, and all sums within a bin stay below 2^53, so `f64` holds them exactly.
#[derive(Clone)]
pub(crate) struct Valuation {
    pub prices: Vec<f64>,
    pub worth: Vec<f64>,
    /// For each shape, by size. They pay only in a long search, so there are none at first.
    pub worth_bounds: Vec<WorthBound>,
}

/// What a valuation proves of all fleets.
pub(crate) enum FleetInequality {
    Hard(Inequality),
    Soft(SoftInequality),
}

impl Valuation {
    pub(crate) fn new(prices: Vec<f64>, worth: Vec<f64>) -> Self {
        Self { prices, worth, worth_bounds: Vec::new() }
    }

    pub(crate) fn with_worth_bounds<const N: usize>(self, cargo: &Cargo<N>) -> Self {
        let sizes = self.prices.iter().zip(&cargo.demand).enumerate();
        let group = |(size, (&price, &count)): (usize, (&f64, &u32))| Group {
            piece: cargo.piece(size),
            price,
            count: count.into(),
        };
        let groups: Vec<Group<N>> = sizes.take(cargo.sizes.len()).map(group).collect();
        let worth_bound = |shape| WorthBound::new(&groups, cargo.empty_bin(shape), Grain::Coarse);
        Self { worth_bounds: (0..cargo.capacities.len()).map(worth_bound).collect(), ..self }
    }

    /// Items and bins at their bulk.
    pub(crate) fn by_bulk<const N: usize>(cargo: &Cargo<N>, surrogate: Surrogate) -> Self {
        let own_bulks: Vec<f64> = cargo.sizes.iter().map(|&size| surrogate.bulk(size)).collect();
        Self::by_room_prices(cargo, &vec![surrogate; cargo.capacities.len()], &own_bulks)
    }

    /// Each bin is worth the price of its room, and each item the least that its room costs in any. A
    /// size that fits no bin may have any price, and has its entry in `otherwise`, or 0 if that is
    /// infinite.
    pub(crate) fn by_room_prices<const N: usize>(
        cargo: &Cargo<N>,
        room_prices: &[Surrogate],
        otherwise: &[f64],
    ) -> Self {
        let price =
            |(size, &otherwise): (usize, &f64)| match cargo.cheapest_shape(room_prices, size) {
                Some((_, room_price)) => room_price,
                None if otherwise.is_finite() => otherwise,
                None => 0.0,
            };
        let prices: Vec<f64> = otherwise.iter().enumerate().map(price).collect();
        let total: f64 =
            prices.iter().zip(&cargo.demand).map(|(price, &count)| price * f64::from(count)).sum();
        let scale = if total > LEAST_TOTAL { CARGO_WORTH / total } else { 0.0 };
        // No bin holds more than the whole cargo, which keeps the numbers small.
        let worth = |(room_price, &room): (&Surrogate, &Load<N>)| {
            (room_price.bulk(room) * scale * (1.0 + ROUNDING)).min(2.0 * CARGO_WORTH).floor()
        };
        Self::new(
            prices.iter().map(|price| (price * scale * (1.0 - ROUNDING)).floor()).collect(),
            room_prices.iter().zip(&cargo.capacities).map(worth).collect(),
        )
    }

    /// These whole `prices`, and each bin as if it were full of what is dearest for its amount of `resource`.
    pub(crate) fn by_dearest_rate<const N: usize>(
        cargo: &Cargo<N>,
        prices: Vec<f64>,
        resource: usize,
    ) -> Self {
        let priced = prices.iter().zip(&cargo.sizes).filter(|(price, _)| **price > 0.0);
        let rate = priced.map(|(price, size)| price / size[resource] as f64).fold(0.0, f64::max);
        let worth = |room: &Load<N>| {
            (rate * room[resource] as f64 * (1.0 + ROUNDING)).min(2.0 * CARGO_WORTH).floor()
        };
        let worth = cargo.capacities.iter().map(worth).collect();
        Self::new(prices, worth)
    }

    /// A price on one size alone, if there is one that needs a bin and fits none of the fleet's.
    pub(crate) fn by_unfitting_size<const N: usize>(
        cargo: &Cargo<N>,
        fleet: &[u64],
    ) -> Option<Self> {
        let admits = |shape: usize, size: usize| cargo.empty_bin(shape).admits(cargo.piece(size));
        let fits =
            |size: usize| (0..fleet.len()).any(|shape| fleet[shape] > 0 && admits(shape, size));
        let sizes = 0..cargo.sizes.len();
        let unfitting =
            sizes.clone().find(|&size| cargo.loose_price(size).is_infinite() && !fits(size))?;
        let held = |shape: usize| {
            let copies = cargo.empty_bin(shape).copies_of(cargo.piece(unfitting));
            copies.min(cargo.demand[unfitting].into()) as f64
        };
        let prices = sizes.map(|size| f64::from(size == unfitting)).collect();
        Some(Self::new(prices, (0..fleet.len()).map(held).collect()))
    }

    /// By how much the worth of the fleet, and of what may go loose, exceeds the items'. All bins
    /// together can fall short of their worth by no more, and if it is negative there is no packing.
    pub(crate) fn slack<const N: usize>(&self, cargo: &Cargo<N>, residual: &Residual) -> i128 {
        let relief = residual.relief(cargo, |size| self.prices[size]);
        i128::from(relief) - self.shortfall(&residual.demand, &residual.fleet)
    }

    /// The same without its worth bounds, and with prices of 0 for further demands up to `count`.
    pub(crate) fn padded(&self, count: usize) -> Self {
        let prices = self.prices.iter().copied().chain(std::iter::repeat(0.0));
        Self::new(prices.take(count).collect(), self.worth.clone())
    }

    /// About how many times the fleet holds the demand's worth.
    pub(crate) fn excess(&self, residual: &Residual) -> f64 {
        self.held_by(&residual.fleet).max(1.0) / self.worth_of(&residual.demand).max(1.0)
    }

    pub(crate) fn worth_of(&self, demand: &[u32]) -> f64 {
        self.prices.iter().zip(demand).map(|(price, &count)| price * f64::from(count)).sum()
    }

    /// About the most that `fleet` holds.
    pub(crate) fn held_by(&self, fleet: &[u64]) -> f64 {
        self.worth.iter().zip(fleet).map(|(worth, &count)| worth * count as f64).sum()
    }

    /// The worth of `demand` that `fleet` cannot hold; 0 or less if there is none.
    pub(crate) fn shortfall(&self, demand: &[u32], fleet: &[u64]) -> i128 {
        let times = |whole: f64, count: u64| i128::from(whole as u64) * i128::from(count);
        let need =
            self.prices.iter().zip(demand).map(|(&price, &count)| times(price, count.into()));
        let held = self.worth.iter().zip(fleet).map(|(&worth, &count)| times(worth, count));
        need.sum::<i128>() - held.sum::<i128>()
    }

    /// The inequality that is strongest where the fleet has this `shortfall`. Its rate is that of
    /// the last item to go loose, if those go first that pay least for their price.
    pub(crate) fn inequality<const N: usize>(
        &self,
        cargo: &Cargo<N>,
        shortfall: i128,
    ) -> FleetInequality {
        let mut by_rate: Vec<(f64, f64)> =
            (cargo.loose_prices.iter().zip(&self.prices).zip(&cargo.demand))
                .filter(|((loose, price), _)| loose.is_finite() && **price > 0.0)
                .map(|((loose, price), &count)| (loose / price, price * f64::from(count)))
                .collect();
        by_rate.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut left = shortfall as f64;
        let last = by_rate.into_iter().find(|(_, worth)| {
            left -= worth;
            left <= 0.0
        });
        let worth = self.worth.iter().map(|&worth| worth as u64).collect();
        match last {
            Some((rate, _)) => {
                let inequality = Inequality { worth, need: self.need(cargo, rate) };
                FleetInequality::Soft(SoftInequality { inequality, rate })
            }
            None => FleetInequality::Hard(Inequality::new(worth, self.need(cargo, f64::INFINITY))),
        }
    }

    /// The cargo's worth, with no item priced above what it pays loose at `rate`.
    fn need<const N: usize>(&self, cargo: &Cargo<N>, rate: f64) -> u128 {
        let worth = |(size, &count): (usize, &u32)| {
            let (price, loose) = (self.prices[size], cargo.loose_price(size));
            let capped =
                if loose.is_finite() { price.min(loose / rate * (1.0 - ROUNDING)) } else { price };
            u128::from(capped as u64) * u128::from(count)
        };
        cargo.demand.iter().enumerate().map(worth).sum()
    }
}
