//! What booked bins count for in a year, as whole numbers, so that limits and shares are exact.

use super::{Contract, Part};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::problem::{Fraction, Resource, gcd};

/// Sums of units, times the denominator of a share, stay this far within an `i128`.
const GREATEST_SUM: f64 = 1e37;

/// All is counted in steps. A step is the most that divides every type's departures × units.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Units {
    /// For each part, and each of its bin types.
    pub types: Vec<Vec<CountedType>>,
    /// For each contract, its `min_units` rounded up.
    pub least: Vec<i128>,
    /// Its `max_units` rounded down.
    pub most: Vec<Option<i128>>,
    /// One step is the first of these over the second.
    step: (u64, u128),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CountedType {
    pub contract: Option<usize>,
    /// What one booked bin adds to the year. It is 0 for a type that cannot be booked.
    pub steps: u64,
}

impl Units {
    pub(super) fn new(parts: &[Part], contracts: &[Contract], max_share: Fraction) -> Result<Self> {
        let mut decimals = Decimals { departures: Resource::number(), units: Resource::number() };
        let in_part = |index: usize| move |error: Error| error.at(format!("parts[{index}]"));
        for (index, part) in parts.iter().enumerate() {
            decimals.admit(part).map_err(in_part(index))?;
        }
        let counted = |(index, part)| decimals.count(part, contracts).map_err(in_part(index));
        let mut types: Vec<Vec<CountedType>> =
            parts.iter().enumerate().map(counted).collect::<Result<_>>()?;
        let step = types.iter().flatten().fold(0, |step, it| gcd(step, it.steps)).max(1);
        types.iter_mut().flatten().for_each(|it| it.steps /= step);

        let step = (step, decimals.departures.units_in_one() * decimals.units.units_in_one());
        let mut units = Self { types, least: Vec::new(), most: Vec::new(), step };
        for (index, contract) in contracts.iter().enumerate() {
            let added = units.add_limits(contract, parts);
            added.map_err(|error| error.at(format!("contracts[{index}]")))?;
        }
        let steps: f64 = units.types.iter().flatten().map(|it| it.steps as f64).sum();
        let is_in_range =
            steps * limits::BOOKED_BINS as f64 * max_share.reduced().1 as f64 <= GREATEST_SUM;
        let cause =
            "together with the departures and the units, it has too many decimals; round them";
        require!(is_in_range, "awards.max_share", "{cause}");
        Ok(units)
    }

    /// So many `steps` in the user's units, rounded.
    pub(crate) fn amount(&self, steps: i128) -> f64 {
        steps as f64 * self.step.0 as f64 / self.step.1 as f64
    }

    /// For the next contract.
    fn add_limits(&mut self, contract: &Contract, parts: &[Part]) -> Result<()> {
        let (least, _) = self.steps_around(contract.min_units).map_err(|e| e.at("min_units"))?;
        let most = contract.max_units.map(|most| self.steps_around(most)).transpose();
        let most = most.map_err(|error| error.at("max_units"))?.map(|(_, below)| below);
        for (part, types) in parts.iter().zip(&self.types) {
            for (bin, counted) in part.instance.bin_types().iter().zip(types) {
                let (name, limit) = (bin.name(), limits::IDLE_BINS);
                let is_past = counted.contract == Some(self.least.len())
                    && bin.contract().supply() > limit
                    && least > i128::from(counted.steps) * i128::from(limit);
                require!(
                    !is_past,
                    "min_units",
                    "that is past the limit of {limit} bins of {name:?} in {:?}; state how many are `available`",
                    part.name
                );
            }
        }
        self.least.push(least);
        self.most.push(most);
        Ok(())
    }

    /// The fewest steps that reach `amount`, and the most that keep within it.
    fn steps_around(&self, amount: f64) -> Result<(i128, i128)> {
        let mut unit = Resource::number();
        unit.admit(amount)?;
        let above = u128::from(unit.units(amount)?).checked_mul(self.step.1);
        let above = above.filter(|&it| it as f64 <= GREATEST_SUM).ok_or_else(too_many_decimals)?;
        let below = unit.units_in_one() * u128::from(self.step.0);
        Ok((above.div_ceil(below) as i128, (above / below) as i128))
    }
}

/// The finest decimals of all parts.
struct Decimals {
    departures: Resource,
    units: Resource,
}

impl Decimals {
    fn admit(&mut self, part: &Part) -> Result<()> {
        let departures = part.departures;
        require!(departures > 0.0, "departures", "must be above 0, not {departures}");
        self.departures.admit(departures).map_err(|error| error.at("departures"))?;
        for (name, units) in &part.units {
            let bin_type = part.instance.type_named(name).map_err(|error| error.at("units"))?;
            self.units
                .admit(*units)
                .map_err(|error| error.at(format!("bins[{bin_type}].units")))?;
        }
        Ok(())
    }

    /// In the finest decimal, and not yet in steps.
    fn count(&self, part: &Part, contracts: &[Contract]) -> Result<Vec<CountedType>> {
        for (name, _) in &part.contracts {
            part.instance.type_named(name).map_err(|error| error.at("contracts"))?;
        }
        let departures = self.departures.units(part.departures).map_err(|e| e.at("departures"))?;
        let count = |name: &str, can_be_booked: bool| {
            let contract = last_for(name, &part.contracts).map(|it| position_of(it, contracts));
            let units = self.units.units(*last_for(name, &part.units).unwrap_or(&1.0));
            let (contract, units) = (contract.transpose()?, units.map_err(|e| e.at("units"))?);
            require!(units > 0 || contract.is_none(), "units", "must be above 0 under a contract");
            let steps =
                departures.checked_mul(units).ok_or_else(|| too_many_decimals().at("units"))?;
            Ok(CountedType { contract, steps: if can_be_booked { steps } else { 0 } })
        };
        let counted = part.instance.bin_types().iter().enumerate().map(|(index, bin)| {
            count(bin.name(), bin.contract().supply() > 0)
                .map_err(|error: Error| error.at(format!("bins[{index}]")))
        });
        counted.collect()
    }
}

fn last_for<'a, T>(bin_type: &str, pairs: &'a [(String, T)]) -> Option<&'a T> {
    pairs.iter().rfind(|(name, _)| name == bin_type).map(|(_, value)| value)
}

fn position_of(name: &str, contracts: &[Contract]) -> Result<usize> {
    contracts.iter().position(|contract| contract.name == name).ok_or_else(|| {
        let known: Vec<&str> = contracts.iter().map(|contract| contract.name.as_str()).collect();
        Error::input(format!("there is no contract {name:?}; the contracts are {known:?}"))
            .at("contract")
    })
}

fn too_many_decimals() -> Error {
    Error::input(
        "counted in the finest decimals of all departures and units, it is too large; round those",
    )
}
