//! Describing a tender, and checking the description.

use rustc_hash::FxHashMap;

use super::units::Units;
use super::{AwardRules, Contract, ExactTenderConstraint, Part, Tender, TenderConstraint};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::problem::Fraction;
use crate::problem::constraint::{check_name, finest_unit};
use crate::problem::offer::checked_price;

/// Collects parts and contracts; [`build`](Self::build) checks them.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TenderBuilder {
    pub(crate) name: Option<String>,
    pub(crate) parts: Vec<Part>,
    pub(crate) contracts: Vec<Contract>,
    pub(crate) award_rules: AwardRules,
    pub(crate) constraints: Vec<TenderConstraint>,
}

impl Tender {
    /// Starts a tender with no parts and no contracts.
    pub fn builder() -> TenderBuilder {
        TenderBuilder::default()
    }

    /// Its description, to build a changed copy.
    pub(crate) fn to_builder(&self) -> TenderBuilder {
        let Self { name, parts, contracts, award_rules, .. } = self.clone();
        let constraints = self.constraints().cloned().collect();
        TenderBuilder { name, parts, contracts, award_rules, constraints }
    }
}

impl TenderBuilder {
    /// Names the tender.
    pub fn name(self, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..self }
    }

    /// Adds a part.
    pub fn part(mut self, part: Part) -> Self {
        self.parts.push(part);
        self
    }

    /// Adds a contract, which the parts' bin types can name.
    pub fn contract(mut self, contract: Contract) -> Self {
        self.contracts.push(contract);
        self
    }

    /// Sets the buyer's rules on the award.
    pub fn award_rules(self, award_rules: AwardRules) -> Self {
        Self { award_rules, ..self }
    }

    /// Adds a constraint across parts.
    pub fn constraint(mut self, constraint: TenderConstraint) -> Self {
        self.constraints.push(constraint);
        self
    }

    /// Checks the description.
    ///
    /// # Errors
    /// Names the first value that is out of range, repeated, unknown or past a limit.
    pub fn build(self) -> Result<Tender> {
        let Self { name, parts, contracts, award_rules, constraints } = self;
        require!(!parts.is_empty(), "parts", "there must be at least one part");
        for (key, found, limit) in [
            ("parts", parts.len(), limits::PARTS),
            ("contracts", contracts.len(), limits::CONTRACTS),
            ("constraints", constraints.len(), limits::CONSTRAINTS),
        ] {
            require!(found <= limit, key, "{found} {key} are past the limit of {limit}");
        }
        check_names("parts", "part", parts.iter().map(|it| &it.name))?;
        check_names("contracts", "contract", contracts.iter().map(|it| &it.name))?;
        check_names("constraints", "constraint", constraints.iter().map(|it| &it.name))?;
        for (index, contract) in contracts.iter().enumerate() {
            check_contract(contract).map_err(|error| error.at(format!("contracts[{index}]")))?;
        }
        let max_share = check_award_rules(award_rules).map_err(|error| error.at("awards"))?;
        let units = Units::new(&parts, &contracts, max_share)?;
        let places =
            parts.iter().enumerate().map(|(index, part)| (&part.name[..], index)).collect();
        let constraints = constraints.into_iter().enumerate().map(|(index, constraint)| {
            exact(constraint, &parts, &places).map_err(|e| e.at(format!("constraints[{index}]")))
        });
        let constraints = constraints.collect::<Result<_>>()?;
        Ok(Tender { name, parts, contracts, award_rules, max_share, units, constraints })
    }
}

fn check_names<'a>(
    key: &str,
    noun: &str,
    names: impl Iterator<Item = &'a String> + Clone,
) -> Result<()> {
    names.clone().enumerate().try_for_each(|(index, name)| {
        check_name(noun, name, names.clone().take(index))
            .map_err(|e| e.at(format!("{key}[{index}]")))
    })
}

fn check_contract(contract: &Contract) -> Result<()> {
    let Contract { carrier, min_units, .. } = contract;
    require!(!carrier.trim().is_empty(), "carrier", "a carrier needs a name, not {carrier:?}");
    checked_price(contract.fee).map_err(|error| error.at("fee"))?;
    let most = contract.max_units.filter(|&most| most >= 0.0).unwrap_or(f64::INFINITY);
    let is_above = *min_units > most;
    require!(!is_above, "min_units", "{min_units} is above max_units, which is {most}");
    Ok(())
}

/// Returns the greatest share.
fn check_award_rules(rules: AwardRules) -> Result<Fraction> {
    let (least, most) = (rules.min_carriers, rules.max_carriers.unwrap_or(u64::MAX));
    require!(least <= most, "min_carriers", "{least} is above max_carriers, which is {most}");
    Fraction::new(rules.max_share.unwrap_or(1.0)).map_err(|error| error.at("max_share"))
}

/// `places` has the position of each part, by its name.
fn exact(
    given: TenderConstraint,
    parts: &[Part],
    places: &FxHashMap<&str, usize>,
) -> Result<ExactTenderConstraint> {
    let terms = given.terms.iter().map(|(part, name, factor)| (format!("{part}.{name}"), *factor));
    let unit = finest_unit(terms, given.at_least, given.at_most)?;
    let mut factors = vec![Vec::new(); parts.len()];
    for (part, name, factor) in &given.terms {
        let unknown = || Error::input(format!("there is no part {part:?}")).at("terms");
        let index = *places.get(&part[..]).ok_or_else(unknown)?;
        let place = || format!("terms.{part}");
        let bin_type = parts[index].instance.type_named(name).map_err(|error| error.at(place()))?;
        let is_new = factors[index].iter().all(|&(earlier, _)| earlier != bin_type);
        require!(is_new, place(), "the name {name:?} is repeated");
        factors[index].push((bin_type, unit.signed_units(*factor)?));
    }
    let [at_least, at_most] = [given.at_least, given.at_most]
        .map(|limit| limit.map(|it| unit.signed_units(it)).transpose());
    Ok(ExactTenderConstraint { factors, at_least: at_least?, at_most: at_most?, given })
}
