//! Tender files: one schema, in TOML or JSON.

use std::path::Path;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::fields::{Amount, ByName, Entry, List};
use super::instance_file::{ConstraintEntry, InstanceFile};
use super::{FORMAT, digits, document, text};
use crate::error::{Error, Result};
use crate::problem::{AwardRules, Contract, Instance, Tender, TenderBuilder, TenderConstraint};
use crate::{keyed, limits};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a tender")]
struct TenderFile {
    format: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(default, deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    awards: Option<AwardRules>,
    #[serde(skip_serializing_if = "Option::is_none")]
    contracts: Option<List<ContractEntry, { limits::CONTRACTS }>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    constraints: Option<List<ConstraintEntry<TermsByPart>, { limits::CONSTRAINTS }>>,
    parts: List<InstanceFile, { limits::PARTS }>,
}

type TermsByPart = ByName<ByName<Amount>, { limits::PARTS }>;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a contract")]
struct ContractEntry {
    name: String,
    carrier: Option<String>,
    #[serde(default)]
    fee: f64,
    min_units: Option<Amount>,
    #[serde(skip_serializing_if = "Option::is_none")]
    max_units: Option<Amount>,
}

impl Entry for ContractEntry {}

impl TenderFile {
    fn build(self) -> Result<Tender> {
        let parts = self.parts.0.into_iter().enumerate().map(|(index, file)| {
            let part = document::check_format(file.format).and_then(|()| file.into_part());
            part.map_err(|error| error.at(format!("parts[{index}]")))
        });
        let contracts = List::or_empty(self.contracts).into_iter().map(|entry| Contract {
            carrier: entry.carrier.unwrap_or_else(|| entry.name.clone()),
            name: entry.name,
            fee: entry.fee,
            min_units: entry.min_units.map_or(0.0, |units| units.0),
            max_units: entry.max_units.map(|units| units.0),
        });
        let constraints = List::or_empty(self.constraints).into_iter().enumerate();
        let builder = TenderBuilder {
            name: self.name,
            parts: parts.collect::<Result<_>>()?,
            contracts: contracts.collect(),
            award_rules: self.awards.unwrap_or_default(),
            constraints: constraints.map(|(index, entry)| constraint(index, entry)).collect(),
        };
        builder.build()
    }

    fn of(tender: &Tender) -> Self {
        let contracts = tender.contracts().iter().cloned().map(|contract| ContractEntry {
            name: contract.name,
            carrier: Some(contract.carrier),
            fee: contract.fee,
            min_units: Some(Amount(contract.min_units)),
            max_units: contract.max_units.map(Amount),
        });
        Self {
            format: Some(FORMAT),
            name: tender.name().map(str::to_owned),
            awards: Some(tender.award_rules()).filter(|&rules| rules != AwardRules::default()),
            contracts: List::unless_empty(contracts.collect()),
            constraints: List::unless_empty(tender.constraints().map(constraint_entry).collect()),
            parts: List(tender.parts().iter().map(InstanceFile::of_part).collect()),
        }
    }
}

fn constraint(index: usize, entry: ConstraintEntry<TermsByPart>) -> TenderConstraint {
    let terms = entry.terms.0.into_iter().flat_map(|(part, own)| {
        own.0.into_iter().map(move |(bin_type, factor)| (part.clone(), bin_type, factor.0))
    });
    TenderConstraint {
        name: entry.name.unwrap_or_else(|| format!("constraints[{index}]")),
        terms: terms.collect(),
        at_least: entry.at_least.map(|limit| limit.0),
        at_most: entry.at_most.map(|limit| limit.0),
    }
}

fn constraint_entry(constraint: &TenderConstraint) -> ConstraintEntry<TermsByPart> {
    let mut terms = constraint.terms.clone();
    terms.sort_by(|a, b| a.0.cmp(&b.0));
    let by_part = terms.chunk_by(|a, b| a.0 == b.0).map(|own| {
        let factors = own.iter().map(|(_, bin_type, factor)| (bin_type.clone(), Amount(*factor)));
        (own[0].0.clone(), ByName(factors.collect()))
    });
    ConstraintEntry {
        name: Some(constraint.name.clone()),
        terms: ByName(by_part.collect()),
        at_least: constraint.at_least.map(Amount),
        at_most: constraint.at_most.map(Amount),
    }
}

impl Tender {
    /// Reads a tender file, in TOML or JSON.
    ///
    /// # Errors
    /// Names the file, the place and the cause.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::INSTANCE_BYTES, str::parse)
    }

    /// The tender as a JSON file.
    ///
    /// # Errors
    /// None at present; later additions to a tender may not all fit the format.
    pub fn to_json(&self) -> Result<String> {
        document::to_json(&TenderFile::of(self))
    }

    /// The tender as a TOML file.
    ///
    /// # Errors
    /// If it is too large to be read back as TOML.
    pub fn to_toml(&self) -> Result<String> {
        document::to_toml(&TenderFile::of(self))
    }
}

/// Parses the text of a tender file.
impl FromStr for Tender {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let tender = document::parse(text, |file: &TenderFile| file.format, TenderFile::build)?;
        digits::check_document(text)?;
        for part in tender.parts() {
            part.instance
                .warnings()
                .iter()
                .for_each(|it| tracing::warn!("in {:?}, {it}", part.name));
        }
        Ok(tender)
    }
}

/// The file of a command that takes both kinds.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) enum Input {
    Instance(Instance),
    Tender(Tender),
}

#[cfg_attr(not(feature = "cli"), allow(dead_code))]
impl Input {
    pub(crate) fn load(path: &Path) -> Result<Self> {
        text::parse_file(path, limits::INSTANCE_BYTES, |text| match document::has_parts(text) {
            true => text.parse().map(Self::Tender),
            false => Instance::parse_as(path, text).map(Self::Instance),
        })
    }
}
