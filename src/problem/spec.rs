//! Bin types and scenarios as the user describes them, before any check.

use std::sync::Arc;

use super::{Price, Resource, ResourceKind, Tariff, Terms};

/// A bin type to add to an [`InstanceBuilder`](super::InstanceBuilder). It starts with no offer in either stage.
#[derive(Clone, Debug)]
#[must_use]
pub struct BinSpec {
    pub(crate) name: String,
    pub(crate) volume: f64,
    pub(crate) payload: Option<f64>,
    pub(crate) limits: Vec<(String, f64)>,
    pub(crate) refuses: Vec<String>,
    pub(crate) contract: Terms,
    pub(crate) use_cost: Option<f64>,
    pub(crate) spot: Terms,
    pub(crate) supplier: Option<String>,
}

impl BinSpec {
    /// A type whose bins each hold `volume`.
    pub fn new(name: impl Into<String>, volume: f64) -> Self {
        let (contract, spot) = (Terms::default(), Terms::default());
        Self {
            name: name.into(),
            volume,
            payload: None,
            limits: Vec::new(),
            refuses: Vec::new(),
            contract,
            use_cost: None,
            spot,
            supplier: None,
        }
    }

    /// Limits the weight in one bin.
    pub fn payload(mut self, weight: f64) -> Self {
        self.payload = Some(weight);
        self
    }

    /// Limits a further resource in one bin, such as floor space. [`ScenarioSpec::demands`] says what
    /// the items take of it.
    pub fn limit(mut self, resource: impl Into<String>, amount: f64) -> Self {
        set(&mut self.limits, resource.into(), amount);
        self
    }

    /// Keeps the items of one class out of these bins.
    pub fn refuses(mut self, class: impl Into<String>) -> Self {
        self.refuses.push(class.into());
        self
    }

    /// Offers it for booking at one price.
    pub fn cost(mut self, price: f64) -> Self {
        self.contract.price = Some(Price::Each(price));
        self
    }

    /// Offers it for booking with one price per bin. Using k bins costs the k lowest.
    pub fn cost_list(mut self, prices: impl IntoIterator<Item = f64>) -> Self {
        self.contract.price = Some(Price::List(prices.into_iter().collect()));
        self
    }

    /// Charges `price` on the day for each booked bin that carries cargo. A contract price P with
    /// a no-show fee F is a [`cost`](Self::cost) of F and a use cost of P − F.
    pub fn use_cost(mut self, price: f64) -> Self {
        self.use_cost = Some(price);
        self
    }

    /// Limits how many can be booked.
    pub fn available(mut self, count: u64) -> Self {
        self.contract.available = Some(count);
        self
    }

    /// Names the [`Supplier`](super::Supplier) from whom it is booked. Spot bins have none.
    pub fn supplier(mut self, name: impl Into<String>) -> Self {
        self.supplier = Some(name.into());
        self
    }

    /// Offers it on the spot market at one price.
    pub fn spot_cost(mut self, price: f64) -> Self {
        self.spot.price = Some(Price::Each(price));
        self
    }

    /// Offers it on the spot market with one price per bin.
    pub fn spot_cost_list(mut self, prices: impl IntoIterator<Item = f64>) -> Self {
        self.spot.price = Some(Price::List(prices.into_iter().collect()));
        self
    }

    /// Limits how many can be bought on the spot market.
    pub fn spot_available(mut self, count: u64) -> Self {
        self.spot.available = Some(count);
        self
    }

    pub(super) fn limit_on(&self, resource: &Resource) -> Option<f64> {
        match &resource.kind {
            ResourceKind::Volume => Some(self.volume),
            ResourceKind::Weight => self.payload,
            ResourceKind::Named(name) => get(&self.limits, name).copied(),
        }
    }
}

/// A scenario to add to an [`InstanceBuilder`](super::InstanceBuilder).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ScenarioSpec {
    pub(crate) name: Option<String>,
    pub(crate) probability: Option<f64>,
    pub(crate) items: Vec<f64>,
    pub(crate) weights: Option<Vec<f64>>,
    pub(crate) demands: Vec<(String, Vec<f64>)>,
    pub(crate) classes: Option<Vec<Arc<str>>>,
    pub(crate) copies: Option<Vec<u64>>,
    pub(crate) may_wait: Option<Vec<u64>>,
    pub(crate) categories: Option<Vec<Arc<str>>>,
    pub(crate) tariff: Option<Tariff>,
    pub(crate) loose_costs: Option<Vec<Option<f64>>>,
    pub(crate) booked_available: Vec<(String, u64)>,
    pub(crate) booked_volume: Vec<(String, f64)>,
    pub(crate) spot_cost: Vec<(String, Price)>,
    pub(crate) spot_available: Vec<(String, u64)>,
}

impl ScenarioSpec {
    /// A scenario with items of these volumes.
    pub fn new(volumes: impl IntoIterator<Item = f64>) -> Self {
        Self { items: volumes.into_iter().collect(), ..Self::default() }
    }

    /// Names it, for reports.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets its probability. Set it in every scenario, or in none for equal probabilities.
    pub fn probability(mut self, probability: f64) -> Self {
        self.probability = Some(probability);
        self
    }

    /// Gives each item a weight, which may be 0.
    pub fn weights(mut self, weights: impl IntoIterator<Item = f64>) -> Self {
        self.weights = Some(weights.into_iter().collect());
        self
    }

    /// Says what each item takes of a further resource, which [`BinSpec::limit`] limits.
    pub fn demands(
        mut self,
        resource: impl Into<String>,
        amounts: impl IntoIterator<Item = f64>,
    ) -> Self {
        set(&mut self.demands, resource.into(), amounts.into_iter().collect());
        self
    }

    /// Gives each item a class, or "" for none. Classes can be kept
    /// [apart](super::InstanceBuilder::apart), or [out of a type](BinSpec::refuses).
    pub fn classes<S: Into<Arc<str>>>(mut self, names: impl IntoIterator<Item = S>) -> Self {
        self.classes = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Says how many there are of each item. All other lists describe one copy, and copies may travel apart.
    pub fn copies(mut self, counts: impl IntoIterator<Item = u64>) -> Self {
        self.copies = Some(counts.into_iter().collect());
        self
    }

    /// Says how many departures each item may miss. The scenarios are then consecutive departures, to
    /// [`replay`](crate::replay()).
    pub fn may_wait(mut self, departures: impl IntoIterator<Item = u64>) -> Self {
        self.may_wait = Some(departures.into_iter().collect());
        self
    }

    /// Replaces the instance's whole tariff for loose cargo in this scenario.
    pub fn loose(mut self, tariff: Tariff) -> Self {
        self.tariff = Some(tariff);
        self
    }

    /// Gives each item its own price for travelling loose, or `None` if it needs a bin. This
    /// overrides any tariff.
    pub fn loose_costs(mut self, prices: impl IntoIterator<Item = Option<f64>>) -> Self {
        self.loose_costs = Some(prices.into_iter().collect());
        self
    }

    /// Lets at most `count` of the booked bins of one type turn up.
    pub fn booked_available(mut self, bin_type: impl Into<String>, count: u64) -> Self {
        self.booked_available.push((bin_type.into(), count));
        self
    }

    /// Leaves only `volume` of room in each booked bin of one type. Spot bins keep theirs.
    pub fn booked_volume(mut self, bin_type: impl Into<String>, volume: f64) -> Self {
        self.booked_volume.push((bin_type.into(), volume));
        self
    }

    /// Gives each item a category, by which the expected value problem averages.
    pub fn categories<S: Into<Arc<str>>>(mut self, names: impl IntoIterator<Item = S>) -> Self {
        self.categories = Some(names.into_iter().map(Into::into).collect());
        self
    }

    /// Sets the spot price of one bin type in this scenario.
    pub fn spot_cost(mut self, bin_type: impl Into<String>, price: f64) -> Self {
        self.spot_cost.push((bin_type.into(), Price::Each(price)));
        self
    }

    /// Sets one spot price per bin of one bin type in this scenario.
    pub fn spot_cost_list(
        mut self,
        bin_type: impl Into<String>,
        prices: impl IntoIterator<Item = f64>,
    ) -> Self {
        self.spot_cost.push((bin_type.into(), Price::List(prices.into_iter().collect())));
        self
    }

    /// Sets the spot supply of one bin type in this scenario.
    pub fn spot_available(mut self, bin_type: impl Into<String>, count: u64) -> Self {
        self.spot_available.push((bin_type.into(), count));
        self
    }

    /// What each item takes of `resource`, if that is given.
    pub(super) fn amounts_of(&self, resource: &Resource) -> Option<&[f64]> {
        match &resource.kind {
            ResourceKind::Volume => Some(&self.items),
            ResourceKind::Weight => self.weights.as_deref(),
            ResourceKind::Named(name) => get(&self.demands, name).map(Vec::as_slice),
        }
    }

    /// Its items with all their copies, or the most that a `usize` holds.
    pub(crate) fn copy_count(&self) -> usize {
        let sum = |copies: &Vec<u64>| {
            copies.iter().fold(0, |sum: usize, &it| sum.saturating_add(it as usize))
        };
        self.copies.as_ref().map_or(0, sum).max(self.items.len())
    }

    /// With these of its items alone, which may be repeated.
    pub(crate) fn with_items(self, items: &[usize]) -> Self {
        fn pick<T: Clone>(values: Vec<T>, items: &[usize]) -> Vec<T> {
            items.iter().map(|&item| values[item].clone()).collect()
        }
        Self {
            items: pick(self.items, items),
            weights: self.weights.map(|it| pick(it, items)),
            demands: self.demands.into_iter().map(|(name, it)| (name, pick(it, items))).collect(),
            classes: self.classes.map(|it| pick(it, items)),
            copies: self.copies.map(|it| pick(it, items)),
            may_wait: self.may_wait.map(|it| pick(it, items)),
            categories: self.categories.map(|it| pick(it, items)),
            loose_costs: self.loose_costs.map(|it| pick(it, items)),
            ..self
        }
    }

    pub(crate) fn with_amounts_of(self, resource: &Resource, amounts: Vec<f64>) -> Self {
        match &resource.kind {
            ResourceKind::Volume => Self { items: amounts, ..self },
            ResourceKind::Weight => self.weights(amounts),
            ResourceKind::Named(name) => self.demands(name, amounts),
        }
    }
}

fn get<'a, T>(table: &'a [(String, T)], name: &str) -> Option<&'a T> {
    table.iter().find(|(own, _)| own == name).map(|(_, value)| value)
}

fn set<T>(table: &mut Vec<(String, T)>, name: String, value: T) {
    table.retain(|(own, _)| *own != name);
    table.push((name, value));
}
