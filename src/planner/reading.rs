//! From the bytes of the files to a portfolio, step by step.

use super::amendments;
use super::calendar::{Calendar, Pooling};
use super::cargo::{Cargo, Cutter};
use super::carriers::{Carriers, LaneCarriers};
use super::departures::Departures;
use super::draft::Draft;
use super::history::{Portfolio, Unpriced};
use super::lanes::{self, Route};
use super::rates::{NOTES, Rates};
use super::selection::{LeftOut, Selection};
use super::settings::Settings;
use super::shared::Shared;
use super::tables::{self, Files, Tables};
use super::unused;
use crate::error::{Error, Result};
use crate::sheet::{Findings, Table};

const MOST_NAMED: usize = 10;

/// `show` is given each table as soon as it is open, even if it then cannot be read.
pub(crate) fn parse(
    files: &Files,
    settings: &Settings,
    show: impl FnMut(&Table),
) -> Result<Portfolio> {
    let Tables { shipments: table, rates: rate_sheets, carriers } =
        tables::open(files, settings, show)?;
    let settings = &Settings {
        lane_by: rejoined(&settings.lane_by, std::slice::from_ref(&table)),
        surcharges: rejoined(&settings.surcharges, &rate_sheets),
        ..settings.clone()
    };
    let mut rates = Rates::read(rate_sheets, table.role("weight").is_some(), settings)?;
    let carriers = Carriers::read(carriers, &rates, settings)?;
    check_ignored(&table, &rates, &carriers, settings)?;
    let mut findings = table.findings();
    let lacks_column =
        || Error::input("it has no departure or no size").in_file(&settings.shipments);

    let mut selection = Selection::meeting(&table, &settings.conditions, "--where", &mut findings)?;
    let column = table.role("departure").ok_or_else(lacks_column)?;
    let departures = Departures::read(&table, column, &selection.rows, settings, &mut findings);
    departures.restrict(&mut selection, settings, &mut findings);
    selection.check_any(&table, &findings)?;
    let cargo = Cargo::read(&table, &selection.rows, settings, &mut rates, &mut findings)
        .ok_or_else(lacks_column)?;
    let skipped = selection.drop_faulty(settings.skip_bad_rows, &mut findings);

    let routes = lanes::find(&table, &selection.rows, &rates, settings, &mut findings)?;
    departures.doubt(&table, &selection.rows, settings, &mut findings);
    unused::doubt(&table, &selection.rows, &routes, departures.are_dates, settings, &mut findings);

    let pooling =
        settings.group_by.and_then(|period| Pooling::new(period, &departures, &selection.rows));
    let mut cutter = Cutter { cargo: &cargo, table: &table, settings, count: 0 };
    let (mut drafts, mut unpriced) = (Vec::new(), Vec::new());
    for Route { name, rows, quotes } in routes {
        let (mut of_cargo, mut of_rates) = (Findings::default(), Findings::default());
        let on_lane = (name.as_deref().unwrap_or_default(), &quotes[..]);
        let offers =
            rates.offers(on_lane, cargo.measure, cargo.has_weights, settings, &mut of_rates);
        if offers.bins.is_empty() {
            unpriced.push(Unpriced { lane: name.unwrap_or_default(), rows: rows.len() });
            continue;
        }
        let calendar = Calendar::new(&departures, &rows, pooling, &mut findings);
        let mut pieces = vec![Vec::new(); calendar.names.len()];
        for (row, &scenario) in cutter
            .cut(&rows, &offers, &mut findings, &mut of_cargo)
            .into_iter()
            .zip(&calendar.of_row)
        {
            pieces[scenario].extend(row);
        }
        let mut draft = Draft {
            name,
            calendar,
            offers,
            carriers: LaneCarriers::default(),
            pieces,
            of_cargo,
            of_rates,
        };
        carriers.serve(&mut draft, settings);
        draft.doubt(cargo.measure, pooling.is_some());
        drafts.push(draft);
    }
    carriers.note_exemptions(&drafts, &mut findings);
    Findings::check(rates.findings().chain([&findings]))?;
    selection.check_any(&table, &findings)?;

    leave_out_unpriced(&unpriced, drafts.is_empty(), &mut selection, &mut findings)
        .map_err(|error| error.in_file(&settings.rates))?;
    amendments::check_prices(settings, &drafts)?;
    let shared =
        Shared::new(&table, findings, &rates, &carriers, selection, cargo.measure, settings);
    let (warnings, is_named) = (shared.all_warnings(&drafts), drafts.len() + unpriced.len() > 1);
    let lanes =
        drafts.into_iter().map(|draft| shared.lane(draft, is_named)).collect::<Result<_>>()?;
    // Freeing millions of cells takes long enough to leave it to another core.
    rayon::spawn(|| drop(table));
    Ok(Portfolio { lanes, unpriced, warnings, skipped })
}

/// The `pieces` of a list of columns, with those put together again that a comma within a heading has parted.
fn rejoined(mut pieces: &[String], tables: &[Table]) -> Vec<String> {
    let is_heading = |text: &str| tables.iter().any(|table| table.named(text).is_some());
    let mut names = Vec::new();
    while !pieces.is_empty() {
        let count = (2..=pieces.len()).rfind(|&count| is_heading(&pieces[..count].join(",")));
        let (name, rest) = pieces.split_at(count.unwrap_or(1));
        names.push(name.join(","));
        pieces = rest;
    }
    names
}

fn check_ignored(
    table: &Table,
    rates: &Rates,
    carriers: &Carriers,
    settings: &Settings,
) -> Result<()> {
    settings
        .ignore
        .iter()
        .filter(|name| !rates.mentions(name) && !carriers.mention(name) && *name != NOTES)
        .try_for_each(|name| table.named_by("--ignore", name).map(drop))
}

fn leave_out_unpriced(
    unpriced: &[Unpriced],
    are_all: bool,
    selection: &mut Selection,
    findings: &mut Findings,
) -> Result<()> {
    let mut names: Vec<String> =
        unpriced.iter().take(MOST_NAMED).map(|lane| lane.lane.clone()).collect();
    names.extend(
        (unpriced.len() > MOST_NAMED).then(|| format!("and {} more", unpriced.len() - MOST_NAMED)),
    );
    let (names, rows) = (names.join("; "), unpriced.iter().map(|lane| lane.rows).sum());
    if are_all {
        let lanes = if names.is_empty() { "the shipments" } else { &names };
        return Err(Error::input(format!("no container has a price for {lanes}")));
    } else if rows > 0 {
        selection.left_out.push(LeftOut { reason: "their lane has no rates".to_owned(), rows });
        findings.doubt(format!(
            "There are no rates for {names}, so that cargo is neither booked nor in the total. Add rates with the places spelled alike, or leave it out with --where."
        ));
    }
    Ok(())
}
