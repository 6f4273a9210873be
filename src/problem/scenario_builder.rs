//! Checking the description of one scenario.

use std::sync::Arc;

use super::offer::checked_price;
use super::scenario::Column;
use super::tally::Tally;
use super::{Arrival, BinType, Offer, Price, Resource, Resources, Scenario, ScenarioSpec};
use super::{Class, ClassRules, ClassSet, Tariff, Terms, VOLUME};
use crate::error::{Error, Result, require};
use crate::limits;

/// What holds in a scenario that does not say otherwise.
pub(super) struct Defaults<'a> {
    bin_types: &'a [BinType],
    resources: &'a Resources,
    class_rules: &'a ClassRules,
    tariff: Option<Tariff>,
    probability: f64,
    market: Arc<[Offer]>,
    arrivals: Arc<[Arrival]>,
}

impl<'a> Defaults<'a> {
    pub(super) fn new(
        bin_types: &'a [BinType],
        resources: &'a Resources,
        class_rules: &'a ClassRules,
        tariff: Option<Tariff>,
        scenarios: usize,
    ) -> Self {
        let in_full = |bin: &BinType| Arrival { most: u64::MAX, shape: bin.shape };
        Self {
            bin_types,
            resources,
            class_rules,
            tariff,
            probability: 1.0 / scenarios as f64,
            market: bin_types.iter().map(|bin| bin.spot.clone()).collect(),
            arrivals: bin_types.iter().map(in_full).collect(),
        }
    }

    pub(super) fn scenario(&self, spec: ScenarioSpec) -> Result<Scenario> {
        check_lists(&spec)?;
        let columns: Vec<Column> =
            self.resources.iter().map(|it| column(&spec, it)).collect::<Result<_>>()?;
        check_finer_volume(&spec, columns[VOLUME].tally.total)?;
        let classes = spec.classes.iter().flatten().map(|name| self.class_rules.class(name));
        let present_classes: ClassSet = classes.clone().map(|class| class.own).collect();
        let classes: Vec<Class> =
            if present_classes.is_empty() { Vec::new() } else { classes.collect() };
        Ok(Scenario {
            classes,
            present_classes,
            class_names: spec.classes,
            copies: spec.copies,
            may_wait: spec.may_wait,
            name: spec.name,
            probability: spec.probability.unwrap_or(self.probability),
            resources: self.resources.clone(),
            columns,
            categories: spec.categories,
            tariff: spec.tariff.map(Tariff::checked).transpose()?.or(self.tariff),
            loose_costs: spec.loose_costs.map(checked_loose_costs).transpose()?,
            market: self.market(spec.spot_cost, spec.spot_available)?,
            arrivals: self.arrivals(&spec.booked_available, &spec.booked_volume)?,
        })
    }

    fn market(
        &self,
        prices: Vec<(String, Price)>,
        supplies: Vec<(String, u64)>,
    ) -> Result<Arc<[Offer]>> {
        if prices.is_empty() && supplies.is_empty() {
            return Ok(Arc::clone(&self.market));
        }
        let mut terms: Vec<Terms> = self.market.iter().map(|spot| spot.terms().clone()).collect();
        for (name, price) in prices {
            terms[self.index_of("spot_cost", &name)?].price = Some(price);
        }
        for (name, supply) in supplies {
            terms[self.index_of("spot_available", &name)?].available = Some(supply);
        }
        (terms.into_iter().zip(self.bin_types))
            .map(|(terms, bin)| Offer::new(terms).map_err(|e| e.at(&bin.name).at("spot_cost")))
            .collect()
    }

    fn arrivals(
        &self,
        counts: &[(String, u64)],
        volumes: &[(String, f64)],
    ) -> Result<Arc<[Arrival]>> {
        if counts.is_empty() && volumes.is_empty() {
            return Ok(Arc::clone(&self.arrivals));
        }
        let mut arrivals = self.arrivals.to_vec();
        for (name, count) in counts {
            arrivals[self.index_of("booked_available", name)?].most = *count;
        }
        for (name, volume) in volumes {
            let bin_type = self.index_of("booked_volume", name)?;
            let whole = self.bin_types[bin_type].volume();
            let place = format!("booked_volume.{name}");
            require!(*volume <= whole, place, "{volume} is more than the bin's volume of {whole}");
            arrivals[bin_type].shape.free[VOLUME] = self.resources[VOLUME].units(*volume)?;
        }
        Ok(arrivals.into())
    }

    fn index_of(&self, key: &str, name: &str) -> Result<usize> {
        (self.bin_types.iter().position(|bin| bin.name == name))
            .ok_or_else(|| Error::input(format!("there is no bin type {name:?}")).at(key))
    }
}

fn column(spec: &ScenarioSpec, resource: &Resource) -> Result<Column> {
    let Some(amounts) = spec.amounts_of(resource) else { return Ok(Column::default()) };
    let (length, items) = (amounts.len(), spec.items.len());
    require!(
        length == items,
        resource.items_key(),
        "{length} {}s for {items} items",
        resource.noun()
    );
    let copies = |item: usize| copies_of(spec, item);
    let units =
        resource.all_units(amounts, copies).map_err(|error| error.at(resource.items_key()))?;
    Ok(Column {
        tally: Tally::of(units.iter().enumerate().map(|(item, &units)| (units, copies(item)))),
        units: Some(units),
    })
}

fn copies_of(spec: &ScenarioSpec, item: usize) -> u64 {
    spec.copies.as_ref().map_or(1, |copies| copies[item])
}

/// The `total` volume must keep to its limit in the unit of [`FinerVolume`](super::FinerVolume) too.
fn check_finer_volume(spec: &ScenarioSpec, total: u64) -> Result<()> {
    let copies = |item: usize| copies_of(spec, item);
    let without: u64 = (0..spec.items.len()).filter(|&it| spec.items[it] == 0.0).map(copies).sum();
    require!(
        total.saturating_mul(without + 1).saturating_add(without) <= limits::SCENARIO_UNITS,
        "items",
        "the total volume, times the {without} items that have none, is past the limit of 18 digits; round the volumes"
    );
    Ok(())
}

fn check_lists(spec: &ScenarioSpec) -> Result<()> {
    let items = spec.items.len();
    for (key, what, length) in [
        ("categories", "categories", spec.categories.as_ref().map(Vec::len)),
        ("classes", "classes", spec.classes.as_ref().map(Vec::len)),
        ("copies", "counts", spec.copies.as_ref().map(Vec::len)),
        ("may_wait", "numbers", spec.may_wait.as_ref().map(Vec::len)),
        ("loose_cost", "prices", spec.loose_costs.as_ref().map(Vec::len)),
    ] {
        let length = length.unwrap_or(items);
        require!(length == items, key, "{length} {what} for {items} items");
    }
    for (item, &count) in spec.copies.iter().flatten().enumerate() {
        require!(count > 0, format!("copies[{item}]"), "an item needs 1 copy or more, not 0");
    }
    Ok(())
}

fn checked_loose_costs(prices: Vec<Option<f64>>) -> Result<Vec<Option<f64>>> {
    let checked = prices.into_iter().enumerate().map(|(item, price)| {
        price.map(checked_price).transpose().map_err(|e| e.at(format!("loose_cost[{item}]")))
    });
    checked.collect()
}
