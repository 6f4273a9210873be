//! A validated instance.

use std::sync::Arc;

use super::{InstanceBuilder, Offer, Scale};

/// Bin types and the scenarios that they must serve. Make one with [`Instance::builder`] or
/// [`Instance::load`].
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(super) name: Option<String>,
    pub(super) bin_types: Vec<BinType>,
    pub(super) scenarios: Vec<Scenario>,
}

/// A kind of container.
#[derive(Clone, Debug, PartialEq)]
pub struct BinType {
    pub(super) name: String,
    pub(super) units: u64,
    pub(super) scale: Scale,
    pub(super) contract: Offer,
    pub(super) spot: Offer,
}

/// One cargo that may turn up, with the spot market on that day.
#[derive(Clone, Debug, PartialEq)]
pub struct Scenario {
    pub(super) name: Option<String>,
    pub(super) probability: f64,
    pub(super) units: Vec<u64>,
    pub(super) total_units: u64,
    pub(super) scale: Scale,
    pub(super) categories: Option<Vec<Arc<str>>>,
    /// Shared by all scenarios that have no market of their own.
    pub(super) market: Arc<[Offer]>,
}

impl Instance {
    /// Starts an instance with no bin types and no scenarios.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The bin types, in the order given. Plans and packings refer to them by position.
    pub fn bin_types(&self) -> &[BinType] {
        &self.bin_types
    }

    /// The scenarios, in the order given.
    pub fn scenarios(&self) -> &[Scenario] {
        &self.scenarios
    }

    pub(crate) fn capacities(&self) -> Vec<u64> {
        self.bin_types.iter().map(BinType::units).collect()
    }

    pub(crate) fn probabilities(&self) -> Vec<f64> {
        self.scenarios.iter().map(Scenario::probability).collect()
    }

    pub(crate) fn type_index(&self, name: &str) -> Option<usize> {
        self.bin_types.iter().position(|bin| bin.name == name)
    }

    /// The most bins of each type that are on offer and can be worth booking.
    pub(crate) fn booking_limits(&self) -> Vec<u64> {
        let limit = |bin: &BinType| {
            let useful = self.scenarios.iter().map(|scenario| scenario.useful_bins(bin.units));
            useful.max().unwrap_or(0).min(bin.contract.supply())
        };
        self.bin_types.iter().map(limit).collect()
    }

    /// The volume of `counts` bins of each type.
    pub(crate) fn capacity_of(&self, counts: &[u64]) -> f64 {
        self.bin_types.iter().zip(counts).map(|(bin, &count)| bin.volume() * count as f64).sum()
    }

    /// What booking `counts` bins of each type costs.
    pub(crate) fn booking_cost(&self, counts: &[u64]) -> f64 {
        self.bin_types.iter().zip(counts).map(|(bin, &count)| bin.contract.cost_of(count)).sum()
    }
}

impl BinType {
    /// The name, which is unique in its instance.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The volume that one bin holds.
    pub fn volume(&self) -> f64 {
        self.scale.volume(self.units)
    }

    /// The bins that can be booked ahead.
    pub fn contract(&self) -> &Offer {
        &self.contract
    }

    /// The bins that can be bought on the day, unless a scenario has its own market.
    pub fn spot(&self) -> &Offer {
        &self.spot
    }

    pub(crate) fn units(&self) -> u64 {
        self.units
    }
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
        self.units.iter().map(|&units| self.scale.volume(units))
    }

    /// The sum of the volumes.
    pub fn total_volume(&self) -> f64 {
        self.scale.volume(self.total_units)
    }

    /// The category of an item, if the scenario has categories.
    pub fn category(&self, item: usize) -> Option<&str> {
        Some(self.categories.as_ref()?.get(item)?)
    }

    /// The spot offer for each bin type.
    pub fn market(&self) -> &[Offer] {
        &self.market
    }

    pub(crate) fn units(&self) -> &[u64] {
        &self.units
    }

    pub(crate) fn shared_market(&self) -> Arc<[Offer]> {
        Arc::clone(&self.market)
    }

    pub(crate) fn total_units(&self) -> u64 {
        self.total_units
    }

    pub(crate) fn scale(&self) -> Scale {
        self.scale
    }

    /// So many bins of this capacity hold every item that fits one, so more are never needed.
    pub(crate) fn useful_bins(&self, capacity: u64) -> u64 {
        let (mut count, mut total, mut largest) = (0, 0, 0);
        for &size in self.units.iter().filter(|&&size| size <= capacity) {
            (count, total, largest) = (count + 1, total + size, largest.max(size));
        }
        // First fit leaves all bins but one more than half full, and without room for the largest.
        let least_load = (capacity - largest).max(capacity / 2) + 1;
        count.min(total / least_load + 1)
    }
}
