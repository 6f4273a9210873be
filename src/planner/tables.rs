//! Opening the files, and saying at once all the columns that they lack.

use std::path::Path;

use super::rates::names_a_type;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::sheet::{Choices, Found, Schema, Table, VOCABULARY};

pub(super) struct Tables {
    pub shipments: Table,
    /// Each sheet that could hold rates.
    pub rates: Vec<Table>,
    pub carriers: Vec<Table>,
}

/// The contents of the files that the settings name.
#[derive(Default)]
pub(crate) struct Files {
    pub shipments: Vec<u8>,
    pub rates: Vec<u8>,
    pub carriers: Vec<Vec<u8>>,
}

pub(super) fn open(
    files: &Files,
    settings: &Settings,
    mut show: impl FnMut(&Table),
) -> Result<Tables> {
    let Files { shipments, rates, carriers } = files;
    let tables = |bytes, path: &Path, schema: Schema, choices: &Choices| {
        Table::all(bytes, &path.to_string_lossy(), &schema, choices)
            .map_err(|error| error.in_file(path))
    };
    let [for_shipments, for_rates, for_carriers] = settings.choices();
    let history = tables(shipments, &settings.shipments, shipments_schema(), &for_shipments)?;
    history.iter().take(1).for_each(&mut show);
    let [history] = <[Table; 1]>::try_from(history)
        .map_err(|all| Table::too_many(all).in_file(&settings.shipments))?;
    let mut terms = carrier_tables(carriers, rates, &for_carriers, settings)?;
    let mut rates = tables(rates, &settings.rates, rates_schema(), &for_rates)?;
    let others = || [&history].into_iter().chain(&terms);
    for other in others() {
        if rates.len() > 1 {
            rates.retain(|table| table.place() != other.place());
        }
    }
    for table in &mut rates {
        table.unread_sheets.retain(|name| others().all(|other| other.sheet_name() != Some(name)));
    }
    for table in &mut terms {
        let is_read = |name: &String| {
            rates.iter().chain([&history]).any(|other| other.sheet_name() == Some(name))
        };
        table.unread_sheets.retain(|name| !is_read(name));
    }
    rates.iter().chain(&terms).for_each(show);
    check_columns(&[&history, &rates[0]].into_iter().chain(&terms).collect::<Vec<_>>(), settings)?;
    Ok(Tables { shipments: history, rates, carriers: terms })
}

/// A sheet that is named is taken from the carriers' files that have it, or else from the `rates`.
fn carrier_tables(
    files: &[Vec<u8>],
    rates: &[u8],
    choices: &Choices,
    settings: &Settings,
) -> Result<Vec<Table>> {
    let table = |bytes: &[u8], path: &Path, sheet: Option<&String>| {
        let choices = Choices { sheet: sheet.cloned(), ..choices.clone() };
        let all = Table::all(bytes, &path.to_string_lossy(), &carriers_schema(), &choices);
        let one = all.and_then(|all| <[Table; 1]>::try_from(all).map_err(Table::too_many));
        one.map(|[table]| table).map_err(|error| error.in_file(path))
    };
    let (mut tables, mut found) = (Vec::new(), Vec::new());
    for (bytes, path) in files.iter().zip(&settings.carriers) {
        let own = Table::sheets_among(&settings.carriers_sheet, bytes, choices)
            .map_err(|error| error.in_file(path))?;
        if own.is_empty() {
            tables.push(table(bytes, path, None)?);
        }
        for sheet in own {
            tables.push(table(bytes, path, Some(sheet))?);
            found.push(sheet);
        }
    }
    for sheet in settings.carriers_sheet.iter().filter(|sheet| !found.contains(sheet)) {
        let in_rates = table(rates, &settings.rates, Some(sheet))?;
        if in_rates.sheet_name().is_none() {
            let cause = format!("there is no sheet {sheet:?} in the rates' or the carriers' files");
            return Err(Error::input(cause).at("--carriers-sheet"));
        }
        tables.push(in_rates);
    }
    Ok(tables)
}

fn shipments_schema() -> Schema {
    let needs = |found: &Found<'_>| {
        let has_sides = found.has("dimensions")
            || ["length", "width", "height"].iter().all(|side| found.has(side));
        let has_size = found.has("volume") || has_sides || found.has("weight");
        lacking([("departure", found.has("departure")), ("volume", has_size)])
    };
    Schema {
        roles: &VOCABULARY.shipments,
        usual: &["departure", "volume"],
        needs,
        names_a_type: |_| false,
    }
}

fn rates_schema() -> Schema {
    let needs = |found: &Found<'_>| {
        let has_size = found.has("volume") || found.has("payload") || found.types_in_cells;
        let has_price =
            ["contract_price", "spot_price", "price"].iter().any(|role| found.has(role));
        let needed = [
            ("type", found.has("type")),
            ("volume", has_size),
            ("contract_price", has_price),
            ("spot_price", has_price),
        ];
        if found.types_in_header { Vec::new() } else { lacking(needed) }
    };
    let usual = &["type", "volume", "contract_price", "spot_price"];
    Schema { roles: &VOCABULARY.rates, usual, needs, names_a_type }
}

fn carriers_schema() -> Schema {
    let needs = |found: &Found<'_>| {
        let terms = ["fee", "min_containers", "max_containers", "reliability", "rollover_rate"];
        let has_terms = terms.iter().any(|role| found.has(role)) || found.has("rolled");
        lacking([("carrier", found.has("carrier")), ("fee", has_terms)])
    };
    Schema {
        roles: &VOCABULARY.carriers,
        usual: &["carrier", "fee"],
        needs,
        names_a_type: |_| false,
    }
}

fn lacking<const N: usize>(roles: [(&'static str, bool); N]) -> Vec<&'static str> {
    roles.into_iter().filter(|(_, is_found)| !is_found).map(|(role, _)| role).collect()
}

fn check_columns(tables: &[&Table], settings: &Settings) -> Result<()> {
    let (mut causes, mut flags) = (Vec::new(), Vec::new());
    for table in tables {
        causes.extend(table.lack.causes.iter().map(|cause| format!("{}: {cause}", table.place())));
        flags.extend(table.lack.flags.iter().map(String::as_str));
    }
    if causes.is_empty() {
        return Ok(());
    }
    let (causes, flags) = (causes.join("\n"), flags.join(" "));
    let remedy = match &settings.command[..] {
        "" => format!("use {flags}"),
        command => format!("run:\n  {command} {flags}"),
    };
    Err(Error::input(format!("{causes}\nIf the first suggestion for each is right, {remedy}")))
}
