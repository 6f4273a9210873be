//! From an instance back to its description, to write it or to build a changed copy.

use super::{BinSpec, Instance, InstanceBuilder, ScenarioSpec};
use crate::error::Result;

impl Instance {
    /// A builder with this instance's bin types, rules and tariff, and no scenarios.
    pub(crate) fn same_bins(&self) -> InstanceBuilder {
        let bins = self.bin_types.iter().map(|bin| BinSpec {
            name: bin.name.clone(),
            volume: bin.volume(),
            payload: bin.payload(),
            limits: bin.limits().map(|(name, limit)| (name.to_owned(), limit)).collect(),
            refuses: bin.refuses.clone(),
            contract: bin.contract.terms().clone(),
            use_cost: bin.use_cost,
            spot: bin.spot.terms().clone(),
            supplier: bin.supplier.map(|index| self.suppliers()[index].name.clone()),
        });
        InstanceBuilder {
            bins: bins.collect(),
            suppliers: self.suppliers().to_vec(),
            sourcing: self.sourcing(),
            constraints: self.constraints().cloned().collect(),
            apart: self.apart().to_vec(),
            tariff: self.tariff,
            wait_cost: self.wait_cost,
            ..InstanceBuilder::default()
        }
    }

    /// `bins`, with this instance's scenarios and probabilities, each after `change`.
    pub(crate) fn with_scenarios(
        &self,
        bins: InstanceBuilder,
        change: impl Fn(usize, ScenarioSpec) -> ScenarioSpec,
    ) -> Result<Self> {
        let has_probabilities = !self.has_windows();
        let scenarios = self.scenarios.iter().enumerate().map(|(index, scenario)| {
            let probability = has_probabilities.then_some(scenario.probability);
            change(index, ScenarioSpec { probability, ..self.scenario_spec(index) })
        });
        bins.scenarios(scenarios).build()
    }

    /// The description of one scenario, without its probability.
    pub(crate) fn scenario_spec(&self, index: usize) -> ScenarioSpec {
        let scenario = &self.scenarios[index];
        let mut spec = self.terms_of_the_day(index);
        for (position, resource) in self.resources.iter().enumerate() {
            if scenario.columns[position].units.is_some() {
                spec = spec.with_amounts_of(resource, scenario.amounts(position).collect());
            }
        }
        spec.classes.clone_from(&scenario.class_names);
        spec.copies.clone_from(&scenario.copies);
        spec.categories.clone_from(&scenario.categories);
        spec.may_wait.clone_from(&scenario.may_wait);
        spec.loose_costs.clone_from(&scenario.loose_costs);
        spec
    }

    /// The same, without its items.
    pub(super) fn terms_of_the_day(&self, index: usize) -> ScenarioSpec {
        let scenario = &self.scenarios[index];
        let tariff = scenario.tariff.filter(|_| scenario.tariff != self.tariff);
        let mut spec = ScenarioSpec { name: scenario.name.clone(), tariff, ..Default::default() };
        let arrivals = scenario.booked_available().zip(scenario.booked_volumes());
        for (bin, (most, volume)) in self.bin_types.iter().zip(arrivals) {
            spec.booked_available.extend(most.map(|count| (bin.name.clone(), count)));
            spec.booked_volume.extend((volume < bin.volume()).then(|| (bin.name.clone(), volume)));
        }
        for (bin, offer) in self.bin_types.iter().zip(scenario.market()) {
            let (usual, own) = (bin.spot.terms(), offer.terms());
            if own.price != usual.price {
                spec.spot_cost.extend(own.price.clone().map(|price| (bin.name.clone(), price)));
            }
            if own.available != usual.available {
                spec.spot_available.extend(own.available.map(|count| (bin.name.clone(), count)));
            }
        }
        spec
    }
}
