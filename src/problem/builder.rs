//! Describing an instance, and checking the description.

use std::sync::Arc;

use super::{BinSpec, BinType, Instance, Offer, Price, Scale, Scenario, ScenarioSpec, Terms};
use crate::error::{Error, Result, require};
use crate::limits;

/// Lets probabilities be written with six decimals, as in 0.333333.
const PROBABILITY_TOLERANCE: f64 = 2e-6;

/// Collects bin types and scenarios; [`build`](Self::build) checks them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct InstanceBuilder {
    pub(crate) name: Option<String>,
    pub(crate) bins: Vec<BinSpec>,
    pub(crate) scenarios: Vec<ScenarioSpec>,
}

impl InstanceBuilder {
    /// Names the instance.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Adds a bin type.
    pub fn bin(mut self, bin: BinSpec) -> Self {
        self.bins.push(bin);
        self
    }

    /// Adds a scenario.
    pub fn scenario(self, scenario: ScenarioSpec) -> Self {
        self.scenarios([scenario])
    }

    /// Adds several scenarios.
    pub fn scenarios(mut self, scenarios: impl IntoIterator<Item = ScenarioSpec>) -> Self {
        self.scenarios.extend(scenarios);
        self
    }

    /// Checks the description.
    ///
    /// # Errors
    /// Names the first value that is out of range, repeated, unknown or past a limit.
    pub fn build(self) -> Result<Instance> {
        self.check_sizes()?;
        self.check_probabilities()?;
        let scale = self.scale()?;
        let mut bin_types = Vec::new();
        for (index, bin) in self.bins.into_iter().enumerate() {
            let bin = bin_type(bin, scale, &bin_types);
            bin_types.push(bin.map_err(|error| error.at(format!("bins[{index}]")))?);
        }
        let market: Arc<[Offer]> = bin_types.iter().map(|bin| bin.spot.clone()).collect();
        let equal_share = 1.0 / self.scenarios.len() as f64;
        let scenarios = self.scenarios.into_iter().enumerate().map(|(index, spec)| {
            scenario(spec, scale, equal_share, &bin_types, &market)
                .map_err(|error| error.at(format!("scenarios[{index}]")))
        });
        let scenarios = scenarios.collect::<Result<_>>()?;
        Ok(Instance { name: self.name, bin_types, scenarios })
    }

    fn check_sizes(&self) -> Result<()> {
        require!(!self.bins.is_empty(), "bins", "there must be at least one bin type");
        require!(!self.scenarios.is_empty(), "scenarios", "there must be at least one scenario");
        let counts = || self.scenarios.iter().map(|scenario| scenario.items.len());
        let most_items = counts().max().unwrap_or(0);
        for (place, what, found, limit) in [
            ("bins", "bin types", self.bins.len(), limits::BIN_TYPES),
            ("scenarios", "scenarios", self.scenarios.len(), limits::SCENARIOS),
            ("scenarios", "items in one scenario", most_items, limits::ITEMS_PER_SCENARIO),
            ("scenarios", "items in all", counts().sum(), limits::ITEMS),
        ] {
            require!(found <= limit, place, "{found} {what} are past the limit of {limit}");
        }
        Ok(())
    }

    fn check_probabilities(&self) -> Result<()> {
        if self.scenarios.iter().all(|scenario| scenario.probability.is_none()) {
            return Ok(());
        }
        let mut sum = 0.0;
        for (index, scenario) in self.scenarios.iter().enumerate() {
            let place = || format!("scenarios[{index}].probability");
            let Some(probability) = scenario.probability else {
                return Err(
                    Error::input("missing; give it in every scenario or in none").at(place())
                );
            };
            let in_range = probability > 0.0 && probability <= 1.0;
            require!(in_range, place(), "must be above 0 and at most 1, not {probability}");
            sum += probability;
        }
        let sums_to_one = (sum - 1.0).abs() <= PROBABILITY_TOLERANCE;
        require!(sums_to_one, "scenarios", "the probabilities sum to {}, not 1", sum as f32);
        Ok(())
    }

    fn scale(&self) -> Result<Scale> {
        let mut scale = Scale::default();
        for (index, bin) in self.bins.iter().enumerate() {
            scale.admit(bin.volume).map_err(|error| error.at(format!("bins[{index}].volume")))?;
        }
        for (index, scenario) in self.scenarios.iter().enumerate() {
            for (item, &volume) in scenario.items.iter().enumerate() {
                let place = || format!("scenarios[{index}].items[{item}]");
                scale.admit(volume).map_err(|error| error.at(place()))?;
            }
        }
        Ok(scale)
    }
}

fn bin_type(spec: BinSpec, scale: Scale, earlier: &[BinType]) -> Result<BinType> {
    let name = spec.name;
    require!(!name.trim().is_empty(), "name", "a bin type needs a name, not {name:?}");
    require!(earlier.iter().all(|bin| bin.name != name), "name", "the name {name:?} is repeated");
    Ok(BinType {
        name,
        units: scale.units(spec.volume).map_err(|error| error.at("volume"))?,
        scale,
        contract: Offer::new(spec.contract).map_err(|error| error.at("cost"))?,
        spot: Offer::new(spec.spot).map_err(|error| error.at("spot_cost"))?,
    })
}

fn scenario(
    spec: ScenarioSpec,
    scale: Scale,
    equal_share: f64,
    bin_types: &[BinType],
    usual_market: &Arc<[Offer]>,
) -> Result<Scenario> {
    let items = spec.items.len();
    let categories = spec.categories.as_ref().map_or(items, Vec::len);
    require!(categories == items, "categories", "{categories} categories for {items} items");
    let units = (spec.items.into_iter().enumerate())
        .map(|(item, volume)| scale.units(volume).map_err(|e| e.at(format!("items[{item}]"))))
        .collect::<Result<Vec<_>>>()?;
    let total_units = units.iter().fold(0, |sum: u64, &size| sum.saturating_add(size));
    let summable = total_units <= limits::SCENARIO_UNITS;
    require!(summable, "items", "the total volume is past the limit of 18 digits");
    let market = if spec.spot_cost.is_empty() && spec.spot_available.is_empty() {
        Arc::clone(usual_market)
    } else {
        own_market(bin_types, spec.spot_cost, spec.spot_available)?
    };
    let probability = spec.probability.unwrap_or(equal_share);
    let (name, categories) = (spec.name, spec.categories);
    Ok(Scenario { name, probability, units, total_units, scale, categories, market })
}

fn own_market(
    bin_types: &[BinType],
    prices: Vec<(String, Price)>,
    supplies: Vec<(String, u64)>,
) -> Result<Arc<[Offer]>> {
    let index_of = |key: &str, name: &str| {
        (bin_types.iter().position(|bin| bin.name == name))
            .ok_or_else(|| Error::input(format!("there is no bin type {name:?}")).at(key))
    };
    let mut terms: Vec<Terms> = bin_types.iter().map(|bin| bin.spot.terms().clone()).collect();
    for (name, price) in prices {
        terms[index_of("spot_cost", &name)?].price = Some(price);
    }
    for (name, supply) in supplies {
        terms[index_of("spot_available", &name)?].available = Some(supply);
    }
    (terms.into_iter().zip(bin_types))
        .map(|(terms, bin)| Offer::new(terms).map_err(|error| error.at(&bin.name).at("spot_cost")))
        .collect()
}
