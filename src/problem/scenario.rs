//! A validated scenario.

use std::sync::Arc;

use super::tally::Tally;
use super::{Load, Offer, Scales, Tariff};

/// One cargo that may turn up, with the spot market and the state of the booked bins on that day.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(super) name: Option<String>,
    pub(super) probability: f64,
    pub(super) units: Vec<u64>,
    pub(super) weight_units: Option<Vec<u64>>,
    pub(super) tally: Tally,
    pub(super) scales: Scales,
    pub(super) categories: Option<Vec<Arc<str>>>,
    /// Its own tariff, or else the instance's.
    pub(super) tariff: Option<Tariff>,
    /// A price for each item, which overrides the tariff.
    pub(super) loose_costs: Option<Vec<Option<f64>>>,
    /// Shared by all scenarios that have no market of their own.
    pub(super) market: Arc<[Offer]>,
    /// Shared by all scenarios that lose no capacity.
    pub(super) arrivals: Arc<[Arrival]>,
}

/// How the booked bins of one type turn up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Arrival {
    /// No more than so many do; `u64::MAX` if all do.
    pub most: u64,
    /// What each of them holds.
    pub shape: Load,
}

impl Scenario {
    /// The name, such as a departure date, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// How likely it is.
    pub fn probability(&self) -> f64 {
        self.probability
    }

    /// The volumes of its items.
    pub fn volumes(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.units.iter().map(|&units| self.scales.volume.amount(units))
    }

    /// The weights of its items, which are 0 where none are given.
    pub fn weights(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.loads().map(|load| self.scales.weight.amount(load.weight))
    }

    /// The sum of the volumes.
    pub fn total_volume(&self) -> f64 {
        self.scales.volume.amount(self.tally.total.volume)
    }

    /// The sum of the weights.
    pub fn total_weight(&self) -> f64 {
        self.scales.weight.amount(self.tally.total.weight)
    }

    /// The category of an item, if the scenario has categories.
    pub fn category(&self, item: usize) -> Option<&str> {
        Some(self.categories.as_ref()?.get(item)?)
    }

    /// What an item pays to travel loose, or `None` if it needs a bin.
    pub fn loose_price(&self, item: usize) -> Option<f64> {
        if let Some(prices) = &self.loose_costs {
            return *prices.get(item)?;
        }
        let tariff = self.tariff.as_ref().filter(|_| item < self.units.len())?;
        let (load, scales) = (self.load(item), self.scales);
        Some(tariff.price(scales.volume.amount(load.volume), scales.weight.amount(load.weight)))
    }

    /// The spot offer for each bin type.
    pub fn market(&self) -> &[Offer] {
        &self.market
    }

    /// For each bin type, the most booked bins that turn up, if there is a limit.
    pub fn booked_available(&self) -> impl ExactSizeIterator<Item = Option<u64>> + '_ {
        self.arrivals.iter().map(|arrival| Some(arrival.most).filter(|&most| most < u64::MAX))
    }

    /// For each bin type, the room in a booked bin.
    pub fn booked_volumes(&self) -> impl ExactSizeIterator<Item = f64> + '_ {
        self.arrivals.iter().map(|arrival| self.scales.volume.amount(arrival.shape.volume))
    }

    /// The volumes, in units.
    pub(crate) fn units(&self) -> &[u64] {
        &self.units
    }

    pub(crate) fn load(&self, item: usize) -> Load {
        let weight = self.weight_units.as_ref().map_or(0, |weights| weights[item]);
        Load { volume: self.units[item], weight }
    }

    pub(crate) fn loads(&self) -> impl ExactSizeIterator<Item = Load> + '_ {
        (0..self.units.len()).map(|item| self.load(item))
    }

    pub(crate) fn total(&self) -> Load {
        self.tally.total
    }

    pub(crate) fn has_loose_prices(&self) -> bool {
        match &self.loose_costs {
            Some(prices) => prices.iter().any(Option::is_some),
            None => self.tariff.is_some(),
        }
    }

    /// The tariff, and the prices by item that override it.
    pub(crate) fn loose_terms(&self) -> (Option<&Tariff>, Option<&[Option<f64>]>) {
        (self.tariff.as_ref(), self.loose_costs.as_deref())
    }

    pub(crate) fn arrivals(&self) -> &[Arrival] {
        &self.arrivals
    }

    pub(crate) fn shared_market(&self) -> Arc<[Offer]> {
        Arc::clone(&self.market)
    }

    pub(crate) fn scales(&self) -> Scales {
        self.scales
    }

    /// `shape` without a payload that the whole cargo cannot reach, so that more shapes are equal.
    pub(crate) fn view_of(&self, shape: Load) -> Load {
        if shape.weight >= self.total().weight {
            Load { weight: Load::NO_PAYLOAD, ..shape }
        } else {
            shape
        }
    }

    /// So many bins of this shape hold every item that fits one, so more are never needed.
    pub(crate) fn useful_bins(&self, shape: Load) -> u64 {
        if self.tally.largest.fits(shape) {
            self.tally.enough_bins(shape)
        } else {
            Tally::of(self.loads().filter(|load| load.fits(shape))).enough_bins(shape)
        }
    }
}
