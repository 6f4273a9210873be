//! Describing an instance, and checking the description.

use std::collections::BTreeSet;

use super::constraint::check_name;
use super::offer::checked_price;
use super::scenario_builder::Defaults;
use super::{BinSpec, BinType, Instance, Load, Offer, Resource, ResourceKind, Resources};
use super::{BookingRules, ScenarioSpec, Sourcing, Supplier, Tariff, VOLUME};
use super::{ClassRules, Constraint, Room};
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
    pub(crate) suppliers: Vec<Supplier>,
    pub(crate) sourcing: Sourcing,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) apart: Vec<[String; 2]>,
    pub(crate) tariff: Option<Tariff>,
    pub(crate) wait_cost: f64,
    pub(crate) scenarios: Vec<ScenarioSpec>,
}

impl Instance {
    /// Starts an instance with no bin types and no scenarios.
    pub fn builder() -> InstanceBuilder {
        InstanceBuilder::default()
    }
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

    /// Adds a supplier, which bin types can name.
    pub fn supplier(mut self, supplier: Supplier) -> Self {
        self.suppliers.push(supplier);
        self
    }

    /// Sets the buyer's rules on the suppliers.
    pub fn sourcing(mut self, rules: Sourcing) -> Self {
        self.sourcing = rules;
        self
    }

    /// Adds a constraint on the booking.
    pub fn constraint(mut self, constraint: Constraint) -> Self {
        self.constraints.push(constraint);
        self
    }

    /// Keeps the items of two [classes](ScenarioSpec::classes) from sharing a bin.
    pub fn apart(mut self, first: impl Into<String>, second: impl Into<String>) -> Self {
        self.apart.push([first.into(), second.into()]);
        self
    }

    /// Lets items travel without a bin, at this tariff.
    pub fn loose(mut self, tariff: Tariff) -> Self {
        self.tariff = Some(tariff);
        self
    }

    /// Sets what it costs for a unit of volume to [miss a departure](ScenarioSpec::may_wait).
    pub fn wait_cost(mut self, price: f64) -> Self {
        self.wait_cost = price;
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
        let resources = self.resources()?;
        let class_rules =
            ClassRules::new(self.apart, self.bins.iter().flat_map(|bin| &bin.refuses))?;
        let mut bin_types = Vec::new();
        for (index, bin) in self.bins.into_iter().enumerate() {
            let bin = bin_type(bin, &resources, &class_rules, &bin_types, &self.suppliers);
            bin_types.push(bin.map_err(|error| error.at(format!("bins[{index}]")))?);
        }
        let booking_rules =
            BookingRules::new(self.suppliers, self.sourcing, self.constraints, &bin_types)?;
        let tariff = self.tariff.map(Tariff::checked).transpose()?;
        let defaults =
            Defaults::new(&bin_types, &resources, &class_rules, tariff, self.scenarios.len());
        let scenarios = self.scenarios.into_iter().enumerate().map(|(index, spec)| {
            defaults.scenario(spec).map_err(|error| error.at(format!("scenarios[{index}]")))
        });
        let scenarios = scenarios.collect::<Result<_>>()?;
        let instance = Instance {
            name: self.name,
            resources,
            class_rules,
            bin_types,
            tariff,
            wait_cost: checked_price(self.wait_cost).map_err(|error| error.at("wait_cost"))?,
            booking_rules,
            scenarios,
        };
        instance.check_windows().map(|()| instance)
    }

    fn check_sizes(&self) -> Result<()> {
        require!(!self.bins.is_empty(), "bins", "there must be at least one bin type");
        require!(!self.scenarios.is_empty(), "scenarios", "there must be at least one scenario");
        let counts = || self.scenarios.iter().map(ScenarioSpec::copy_count);
        let most_items = counts().max().unwrap_or(0);
        for (place, what, found, limit) in [
            ("bins", "bin types", self.bins.len(), limits::BIN_TYPES),
            ("suppliers", "suppliers", self.suppliers.len(), limits::SUPPLIERS),
            ("constraints", "constraints", self.constraints.len(), limits::CONSTRAINTS),
            ("scenarios", "scenarios", self.scenarios.len(), limits::SCENARIOS),
            ("scenarios", "items in one scenario", most_items, limits::ITEMS_PER_SCENARIO),
            ("scenarios", "items in all", counts().fold(0, usize::saturating_add), limits::ITEMS),
        ] {
            require!(found <= limit, place, "{found} {what} are past the limit of {limit}");
        }
        Ok(())
    }

    fn check_probabilities(&self) -> Result<()> {
        let Some(first) = self.scenarios.iter().position(|it| it.probability.is_some()) else {
            return Ok(());
        };
        require!(
            self.scenarios.iter().all(|scenario| scenario.may_wait.is_none()),
            format!("scenarios[{first}].probability"),
            "where cargo may wait, the scenarios are consecutive departures, and have no probabilities"
        );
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

    /// Each with the decimals that its amounts need.
    fn resources(&self) -> Result<Resources> {
        let named =
            self.resource_names()?.into_iter().map(|name| ResourceKind::Named(name.to_owned()));
        let kinds = [ResourceKind::Volume, ResourceKind::Weight].into_iter().chain(named);
        let mut resources: Vec<Resource> = kinds.map(Resource::new).collect();
        for (index, bin) in self.bins.iter().enumerate() {
            admit_bin(&mut resources, bin).map_err(|error| error.at(format!("bins[{index}]")))?;
        }
        for (index, scenario) in self.scenarios.iter().enumerate() {
            admit_scenario(&mut resources, scenario)
                .map_err(|error| error.at(format!("scenarios[{index}]")))?;
        }
        Ok(resources.into())
    }

    /// Sorted, so that the order of a file's keys does not matter.
    fn resource_names(&self) -> Result<BTreeSet<&str>> {
        let of_bins = self.bins.iter().enumerate().flat_map(|(index, bin)| {
            bin.limits.iter().map(move |(name, _)| (("bins", index, "limits"), name))
        });
        let of_items = self.scenarios.iter().enumerate().flat_map(|(index, scenario)| {
            scenario.demands.iter().map(move |(name, _)| (("scenarios", index, "demands"), name))
        });
        let (mut names, limit) = (BTreeSet::new(), limits::NAMED_RESOURCES);
        for ((list, index, key), name) in of_bins.chain(of_items) {
            let place = || format!("{list}[{index}].{key}");
            names.insert(name.as_str());
            require!(!name.trim().is_empty(), place(), "a resource needs a name, not {name:?}");
            require!(
                names.len() <= limit,
                place(),
                "{name:?} is past the limit of {limit} further resources"
            );
        }
        Ok(names)
    }
}

fn admit_bin(resources: &mut [Resource], bin: &BinSpec) -> Result<()> {
    for resource in resources {
        if let Some(limit) = bin.limit_on(resource) {
            resource.admit_own(limit).map_err(|error| error.at(resource.bin_key()))?;
        }
    }
    Ok(())
}

fn admit_scenario(resources: &mut [Resource], scenario: &ScenarioSpec) -> Result<()> {
    // Where volume and weight alone count, a volume of 0 is far more often one that is missing.
    let has_further = !scenario.demands.is_empty();
    for resource in resources.iter_mut() {
        for (item, &amount) in scenario.amounts_of(resource).into_iter().flatten().enumerate() {
            let admitted =
                if has_further { resource.admit(amount) } else { resource.admit_own(amount) };
            admitted.map_err(|error| error.at(format!("{}[{item}]", resource.items_key())))?;
        }
    }
    for (name, volume) in &scenario.booked_volume {
        resources[VOLUME].admit(*volume).map_err(|error| error.at(name).at("booked_volume"))?;
    }
    Ok(())
}

fn bin_type(
    spec: BinSpec,
    resources: &Resources,
    class_rules: &ClassRules,
    earlier: &[BinType],
    suppliers: &[Supplier],
) -> Result<BinType> {
    require!(spec.refuses.iter().all(|class| !class.is_empty()), "refuses", "\"\" is no class");
    let mut shape = Room { free: Load::UNLIMITED, barred: class_rules.set_of(&spec.refuses) };
    for (index, resource) in resources.iter().enumerate() {
        if let Some(limit) = spec.limit_on(resource) {
            shape.free[index] =
                resource.units(limit).map_err(|error| error.at(resource.bin_key()))?;
        }
    }
    let name = spec.name;
    check_name("bin type", &name, earlier.iter().map(|bin| &bin.name))?;
    require!(
        spec.use_cost.is_none() || spec.contract.price.is_some(),
        "use_cost",
        "only booked bins pay it, and {name:?} cannot be booked; give it a cost, which may be 0"
    );
    Ok(BinType {
        name,
        shape,
        refuses: spec.refuses,
        resources: resources.clone(),
        contract: Offer::new(spec.contract).map_err(|error| error.at("cost"))?,
        use_cost: spec.use_cost.map(checked_price).transpose().map_err(|e| e.at("use_cost"))?,
        spot: Offer::new(spec.spot).map_err(|error| error.at("spot_cost"))?,
        supplier: spec.supplier.map(|name| position_of(&name, suppliers)).transpose()?,
    })
}

fn position_of(name: &str, suppliers: &[Supplier]) -> Result<usize> {
    suppliers.iter().position(|supplier| supplier.name == name).ok_or_else(|| {
        let known: Vec<&str> = suppliers.iter().map(|supplier| supplier.name.as_str()).collect();
        Error::input(format!("there is no supplier {name:?}; the suppliers are {known:?}"))
            .at("supplier")
    })
}
