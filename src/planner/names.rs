//! The names of columns in the settings, held against the files.

use serde::Deserialize;
use serde::de::{IntoDeserializer, value};

use super::carriers::Carriers;
use super::diagnostics::{Code, PlanError};
use super::rates::Rates;
use super::settings::NOTES;
use super::settings::{Settings, same_name};
use super::spot_index::SpotIndex;
use super::table::Table;
use super::tables::{Files, Tables};
use super::year::Contracts;

/// With each list of columns divided at its commas, and each ignored column under its own name.
pub(super) fn resolved(settings: &Settings, tables: &Tables) -> Settings {
    let own_names =
        settings.ignore.iter().flat_map(|name| tables.all().filter_map(|table| table.named(name)));
    Settings {
        lane_by: divided(&settings.lane_by, |name| tables.shipments.named(name).is_some()),
        surcharges: divided(&settings.surcharges, |name| {
            tables.rates.iter().any(|it| it.named(name).is_some())
        }),
        ignore: settings
            .ignore
            .iter()
            .cloned()
            .chain(own_names.map(|it| it.name().to_owned()))
            .collect(),
        ..settings.clone()
    }
}

/// A comma parts two names, unless it stands within one that `is_known`.
pub(super) fn divided(lists: &[String], is_known: impl Fn(&str) -> bool) -> Vec<String> {
    let all: Vec<&str> = lists.iter().flat_map(|list| list.split(',')).collect();
    let (mut pieces, mut names) = (&all[..], Vec::new());
    while !pieces.is_empty() {
        let count = (2..=pieces.len()).rfind(|&count| is_known(&pieces[..count].join(",")));
        let (name, rest) = pieces.split_at(count.unwrap_or(1));
        names.push(name.join(","));
        pieces = rest;
    }
    names
}

/// Fails at a name to be ignored that nothing has, since it is likely a slip.
pub(super) fn check_ignored(
    settings: &Settings,
    files: &Files,
    shipments: &Table,
    rates: &Rates,
    (carriers, contracts, index): (&Carriers, &Contracts, &SpotIndex),
) -> Result<(), PlanError> {
    let sheets = || files.books.iter().flat_map(|book| &book.sheets).flat_map(|sheet| &sheet.name);
    let is_code = |name: &str| {
        Code::deserialize(IntoDeserializer::<value::Error>::into_deserializer(name)).is_ok()
    };
    let is_known = |name: &str| {
        same_name(name, NOTES)
            || is_code(name)
            || shipments.named(name).is_some()
            || sheets().any(|sheet| same_name(sheet, name))
            || rates.mentions(name)
            || carriers.mention(name)
            || contracts.mention(name)
            || index.table.iter().any(|(table, _)| table.named(name).is_some())
    };
    let unknown = settings.ignore.iter().find(|name| !is_known(name));
    unknown.map_or(Ok(()), |name| shipments.named_by("ignore", name).map(drop))
}
