//! Instance files: one schema, in TOML or JSON.

use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::fields::{Amount, ByName, Entry, List, LoosePrice, Names, Pair};
use super::{FORMAT, digits, document, plain, text, vbp};
use crate::error::{Error, Result, require};
use crate::problem::{BinSpec, Instance, InstanceBuilder, Price, ScenarioSpec};
use crate::problem::{Constraint, Part, Sourcing, Supplier, Tariff, Terms};
use crate::{keyed, limits};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an instance")]
pub(super) struct InstanceFile {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub format: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    /// Only in a part of a tender, as are a bin's `contract` and `units`.
    #[serde(skip_serializing_if = "Option::is_none")]
    departures: Option<Amount>,
    /// A sweep's hash of an instance covers this key and all that follow.
    bins: List<BinEntry, { limits::BIN_TYPES }>,
    #[serde(skip_serializing_if = "Option::is_none")]
    suppliers: Option<List<Supplier, { limits::SUPPLIERS }>>,
    #[serde(default, deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    sourcing: Option<Sourcing>,
    #[serde(default, deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    loose: Option<Tariff>,
    #[serde(skip_serializing_if = "Option::is_none")]
    apart: Option<List<Pair, { limits::APART }>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<List<ConstraintEntry, { limits::CONSTRAINTS }>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    wait_cost: Option<f64>,
    scenarios: List<ScenarioEntry, { limits::SCENARIOS }>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a bin type")]
struct BinEntry {
    name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    supplier: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contract: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    units: Option<Amount>,
    volume: Amount,
    #[serde(skip_serializing_if = "Option::is_none")]
    payload: Option<Amount>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    limits: ByName<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    refuses: Option<List<String, { limits::APART }>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cost: Option<Price>,
    #[serde(skip_serializing_if = "Option::is_none")]
    use_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    available: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spot_cost: Option<Price>,
    #[serde(skip_serializing_if = "Option::is_none")]
    spot_available: Option<u64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a scenario")]
struct ScenarioEntry {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    probability: Option<f64>,
    items: PerItem<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    weights: Option<PerItem<Amount>>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    demands: ByName<PerItem<Amount>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    classes: Option<Names>,
    #[serde(skip_serializing_if = "Option::is_none")]
    copies: Option<PerItem<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    may_wait: Option<PerItem<u64>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loose_cost: Option<PerItem<LoosePrice>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    categories: Option<Names>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    spot_cost: ByName<Price>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    spot_available: ByName<u64>,
    #[serde(default, deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    loose: Option<Tariff>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    booked_available: ByName<u64>,
    #[serde(default, skip_serializing_if = "ByName::is_empty")]
    booked_volume: ByName<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a constraint")]
pub(super) struct ConstraintEntry<Terms = ByName<Amount>> {
    pub name: Option<String>,
    pub terms: Terms,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_least: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub at_most: Option<Amount>,
}

type PerItem<T> = List<T, { limits::ITEMS_PER_SCENARIO }>;

impl Entry for BinEntry {}
impl Entry for Supplier {}
impl<Terms> Entry for ConstraintEntry<Terms> {}

impl Entry for InstanceFile {
    fn items(&self) -> usize {
        self.scenarios.0.iter().map(Entry::items).sum()
    }
}

impl Entry for ScenarioEntry {
    fn items(&self) -> usize {
        let lengths = [
            self.weights.as_ref().map(|weights| weights.0.len()),
            self.loose_cost.as_ref().map(|prices| prices.0.len()),
            self.categories.as_ref().map(|names| names.0.len()),
            self.classes.as_ref().map(|names| names.0.len()),
            self.copies.as_ref().map(|counts| counts.0.len()),
            self.may_wait.as_ref().map(|waits| waits.0.len()),
            self.demands.0.iter().map(|(_, amounts)| amounts.0.len()).max(),
        ];
        lengths.into_iter().flatten().fold(self.items.0.len(), usize::max)
    }
}

impl InstanceFile {
    fn into_instance(self) -> Result<Instance> {
        let cause = "only a part of a tender has this key";
        require!(self.departures.is_none(), "departures", "{cause}");
        for (index, bin) in self.bins.0.iter().enumerate() {
            require!(bin.contract.is_none(), format!("bins[{index}].contract"), "{cause}");
            require!(bin.units.is_none(), format!("bins[{index}].units"), "{cause}");
        }
        self.build()
    }

    pub(super) fn into_part(self) -> Result<Part> {
        let missing = |key: &str| Error::input(format!("missing key `{key}`"));
        let name = self.name.clone().ok_or_else(|| missing("name"))?;
        let departures = self.departures.ok_or_else(|| missing("departures"))?.0;
        let bins = || self.bins.0.iter();
        let contracts =
            bins().filter_map(|it| Some((it.name.clone(), it.contract.clone()?))).collect();
        let units = bins().filter_map(|it| Some((it.name.clone(), it.units?.0))).collect();
        Ok(Part { name, departures, contracts, units, instance: self.build()? })
    }

    pub(super) fn of_part(part: &Part) -> Self {
        let mut file = Self::of(&part.instance);
        for bin in &mut file.bins.0 {
            bin.contract =
                part.contracts.iter().rfind(|it| it.0 == bin.name).map(|it| it.1.clone());
            bin.units = part.units.iter().rfind(|it| it.0 == bin.name).map(|it| Amount(it.1));
        }
        let (name, departures) = (Some(part.name.clone()), Some(Amount(part.departures)));
        Self { format: None, name, departures, ..file }
    }

    fn build(self) -> Result<Instance> {
        let bins = self.bins.0.into_iter().map(|bin| BinSpec {
            name: bin.name,
            supplier: bin.supplier,
            volume: bin.volume.0,
            payload: bin.payload.map(|weight| weight.0),
            limits: bin.limits.map(|limit| limit.0).0,
            refuses: List::or_empty(bin.refuses),
            use_cost: bin.use_cost,
            contract: Terms { price: bin.cost, available: bin.available },
            spot: Terms { price: bin.spot_cost, available: bin.spot_available },
        });
        let scenarios = self.scenarios.0.into_iter().map(|scenario| ScenarioSpec {
            name: scenario.name,
            probability: scenario.probability,
            items: scenario.items.unwrapped(|volume| volume.0),
            weights: scenario.weights.map(|weights| weights.unwrapped(|weight| weight.0)),
            demands: scenario.demands.map(|amounts| amounts.unwrapped(|amount| amount.0)).0,
            classes: scenario.classes.map(|names| names.0),
            copies: scenario.copies.map(|counts| counts.0),
            may_wait: scenario.may_wait.map(|waits| waits.0),
            tariff: scenario.loose,
            loose_costs: scenario.loose_cost.map(|prices| prices.unwrapped(|price| price.0)),
            booked_available: scenario.booked_available.0,
            booked_volume: scenario.booked_volume.0,
            categories: scenario.categories.map(|names| names.0),
            spot_cost: scenario.spot_cost.0,
            spot_available: scenario.spot_available.0,
        });
        let constraints =
            List::or_empty(self.constraints).into_iter().enumerate().map(|(index, entry)| {
                Constraint {
                    name: entry.name.unwrap_or_else(|| format!("constraints[{index}]")),
                    terms: entry.terms.map(|factor| factor.0).0,
                    at_least: entry.at_least.map(|limit| limit.0),
                    at_most: entry.at_most.map(|limit| limit.0),
                }
            });
        InstanceBuilder {
            name: self.name,
            bins: bins.collect(),
            suppliers: List::or_empty(self.suppliers),
            constraints: constraints.collect(),
            apart: List::or_empty(self.apart).into_iter().map(|pair| pair.0).collect(),
            sourcing: self.sourcing.unwrap_or_default(),
            tariff: self.loose,
            wait_cost: self.wait_cost.unwrap_or(0.0),
            scenarios: scenarios.collect(),
        }
        .build()
    }

    fn of(instance: &Instance) -> Self {
        let bins = instance.same_bins().bins.into_iter().map(|bin| BinEntry {
            name: bin.name,
            supplier: bin.supplier,
            contract: None,
            units: None,
            volume: Amount(bin.volume),
            payload: bin.payload.map(Amount),
            limits: ByName(bin.limits).map(Amount),
            refuses: List::unless_empty(bin.refuses),
            cost: bin.contract.price,
            use_cost: bin.use_cost,
            available: bin.contract.available,
            spot_cost: bin.spot.price,
            spot_available: bin.spot.available,
        });
        let probabilities = instance.probabilities();
        let equal = probabilities.iter().all(|&p| p == 1.0 / probabilities.len() as f64);
        let scenarios = probabilities.iter().enumerate().map(|(index, &probability)| {
            let spec = instance.scenario_spec(index);
            ScenarioEntry {
                name: spec.name,
                probability: (!equal).then_some(probability),
                items: List::wrapped(spec.items, Amount),
                weights: spec.weights.map(|weights| List::wrapped(weights, Amount)),
                demands: ByName(spec.demands).map(|amounts| List::wrapped(amounts, Amount)),
                classes: spec.classes.map(Names),
                copies: spec.copies.map(List),
                may_wait: spec.may_wait.map(List),
                loose_cost: spec.loose_costs.map(|prices| List::wrapped(prices, LoosePrice)),
                categories: spec.categories.map(Names),
                spot_cost: ByName(spec.spot_cost),
                spot_available: ByName(spec.spot_available),
                loose: spec.tariff,
                booked_available: ByName(spec.booked_available),
                booked_volume: ByName(spec.booked_volume),
            }
        });
        let constraints = instance.constraints().cloned().map(|constraint| ConstraintEntry {
            name: Some(constraint.name),
            terms: ByName(constraint.terms).map(Amount),
            at_least: constraint.at_least.map(Amount),
            at_most: constraint.at_most.map(Amount),
        });
        let name = instance.name().map(str::to_owned);
        Self {
            format: Some(FORMAT),
            name,
            departures: None,
            loose: instance.tariff().copied(),
            wait_cost: Some(instance.wait_cost()).filter(|&price| price > 0.0),
            bins: List(bins.collect()),
            suppliers: List::unless_empty(instance.suppliers().to_vec()),
            apart: List::unless_empty(instance.apart().iter().cloned().map(Pair).collect()),
            constraints: List::unless_empty(constraints.collect()),
            sourcing: Some(instance.sourcing()).filter(|&rules| rules != Sourcing::default()),
            scenarios: List(scenarios.collect()),
        }
    }
}

impl Instance {
    /// Reads an instance file: TOML, JSON or a plain benchmark format such as `.vbp`, told apart by content.
    ///
    /// # Errors
    /// Names the file, the place and the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::INSTANCE_BYTES, |text| {
            Self::parse_as(path.as_ref(), text)
        })
    }

    /// The `text` of the file at `path`.
    pub(super) fn parse_as(path: &Path, text: &str) -> Result<Self> {
        let is_vbp = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("vbp"));
        if is_vbp { vbp::parse(text) } else { text.parse() }
    }

    /// The instance as a JSON file.
    ///
    /// # Errors
    /// None at present; later additions to an instance may not all fit the format.
    pub fn to_json(&self) -> Result<String> {
        document::to_json(&InstanceFile::of(self))
    }

    /// The instance as a TOML file.
    ///
    /// # Errors
    /// If it is too large to be read back as TOML.
    pub fn to_toml(&self) -> Result<String> {
        document::to_toml(&InstanceFile::of(self))
    }
}

/// Parses the text of an instance file.
impl FromStr for Instance {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        if text.trim_start().starts_with(|first: char| first.is_ascii_digit()) {
            return if vbp::is_vbp(text) { vbp::parse(text) } else { plain::parse(text) };
        }
        let parsed =
            document::parse(text, |file: &InstanceFile| file.format, InstanceFile::into_instance);
        if parsed.is_err() && document::has_parts(text) {
            return Err(Error::input("it has `parts`, so it is a tender, and not one instance"));
        }
        let instance = parsed?;
        digits::check_document(text)?;
        instance.warnings().iter().for_each(|warning| tracing::warn!("{warning}"));
        Ok(instance)
    }
}
