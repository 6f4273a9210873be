//! From the opened files to an instance for each lane, step by step.

use super::assembly::{self, Parts};
use super::audit::{self, Scope, Shipments};
use super::calendar::Pooling;
use super::cargo::{self, Cargo, Context};
use super::carriers::Carriers;
use super::departures::Departures;
use super::diagnostics::{Code, Diagnostic, PlanError, Severity, listed};
use super::drafter::Drafter;
use super::history::{Portfolio, Unpriced};
use super::lanes;
use super::loading::Loading;
use super::open_orders::OpenOrders;
use super::pieces::Orders;
use super::rates::Rates;
use super::selection::{LeftOut, Selection};
use super::settings::Settings;
use super::spot_index::SpotIndex;
use super::table::Table;
use super::tables::{Files, Tables};
use super::windows::Windows;
use super::year::{self, Contracts};
use super::{amendments, bad_rows, names};

/// The lanes may have `most_pieces` together. `show` is given each table as soon as it is found.
pub(super) fn read(
    files: &Files,
    settings: &Settings,
    most_pieces: usize,
    scope: Scope<'_>,
    show: &mut dyn FnMut(&Table),
) -> Result<Portfolio, PlanError> {
    files.check_stop()?;
    let tables = files.tables(settings, show)?;
    let settings = &names::resolved(settings, &tables);
    let mut general = audit::of_sheets(files, &tables, settings);
    general.extend(audit::of_settings(settings));
    let Tables { shipments: table, rates, carriers, contracts, spot_index } = tables;
    let mut rates = Rates::read(rates, &table, settings)?;
    if year::is_asked_for(contracts.is_some(), settings) {
        rates.heed_dates(settings);
    }
    files.check_stop()?;

    // Which rows count, and when they left.
    let mut findings = table.findings();
    let mut selection = Selection::meeting(&table, settings, &mut findings)?;
    if let Some(name) = &settings.once_per {
        selection.keep_once_per(table.named_by("once_per", name)?);
    }
    let departures = Departures::infer(
        &table,
        (&selection.rows, files.purpose.timetable().is_some()),
        settings,
        &mut findings,
    );
    departures.restrict(&mut selection, settings, &mut findings);
    selection.check_any(&table, &findings)?;
    departures.check(&selection.rows, settings, &mut findings);
    let windows = Windows::read(&table, &departures, &selection.rows, settings, &mut findings)?;
    let open_orders = files.purpose.timetable().map(|timetable| {
        OpenOrders::read(
            &table,
            (&departures, &windows),
            timetable,
            &mut selection,
            settings,
            &mut findings,
        )
    });
    match open_orders {
        Some(_) => selection.check_any(&table, &findings)?,
        None => windows.check_history(&selection.rows, &mut findings),
    }
    files.check_stop()?;

    // Their lanes, and so the rates that matter.
    let context = Context { table: &table, rows: &selection.rows.clone(), settings };
    let mut routes =
        lanes::Mapping::infer(context, &mut rates, &mut findings)?.routes(context, &rates)?;
    rates.use_only(routes.iter().flat_map(|route| route.quotes.iter().copied()));
    let mut carriers = Carriers::read(carriers, &rates, settings)?;
    let mut contracts = Contracts::read(contracts, &rates, settings);
    let mut spot_index = SpotIndex::read(spot_index, settings);
    names::check_ignored(settings, files, &table, &rates, (&carriers, &contracts, &spot_index))?;
    files.check_stop()?;

    // Their cargo.
    let mapping = cargo::Mapping::infer(context, &mut rates, &mut findings);
    let lacks_sizes = || table.placed(Diagnostic::error(Code::MissingColumn, "it has no sizes"));
    let cargo = Cargo::read(mapping.ok_or_else(lacks_sizes)?, context, &mut findings);
    let loading = Loading::read(&cargo, &rates, context, &mut findings)?;
    let orders = Orders::new(&table, settings, &mut findings)?;
    let skipped = bad_rows::settle(&table, &mut selection, settings.skip_bad_rows, &mut findings);
    for route in &mut routes {
        route.rows.retain(|row| selection.rows.binary_search(row).is_ok());
    }
    routes.retain(|route| !route.rows.is_empty());
    files.check_stop()?;

    let context = Context { rows: &selection.rows, ..context };
    let lanes = table.columns().filter(|it| findings.used.contains(&("lane", it.index))).collect();
    let shipments =
        Shipments { context, departures: &departures, cargo: &cargo, routes: &routes, lanes };
    audit::of_shipments(&shipments, &rates, scope, &mut findings);
    audit::of_rates(&mut rates, &shipments, scope);
    let pooling = Pooling::infer(&table, &departures, &selection, settings, &mut findings);
    files.check_stop()?;
    let drafter = Drafter {
        shipments: &shipments,
        pooling: pooling.as_ref(),
        loading: &loading,
        orders,
        carriers: &carriers,
        windows: &windows,
        open_orders: open_orders.as_ref(),
        wait_cost: windows.cost(
            cargo.mapping.measure,
            open_orders.as_ref().is_some_and(OpenOrders::may_any_wait),
            &mut findings,
        ),
        scope,
    };
    let (mut drafts, unpriced) = drafter.draft_lanes(&mut rates, most_pieces, &mut findings);
    spot_index.apply(&mut drafts);
    carriers.note_exemptions(&drafts, &mut findings);

    for sheet in &mut rates.sheets {
        bad_rows::refuse(
            &sheet.table,
            &Vec::from_iter(0..sheet.table.rows.len()),
            &mut sheet.findings,
        );
    }
    let of_rates = rates.sheets.iter_mut().map(|sheet| (&sheet.table, &mut sheet.findings));
    let of_carriers = carriers
        .tables
        .iter_mut()
        .chain(&mut contracts.table)
        .chain(&mut spot_index.table)
        .map(|(table, findings)| (&*table, findings));
    let (mut errors, mut guesses) = (Vec::new(), Vec::new());
    for (table, findings) in
        [(&table, &mut findings)].into_iter().chain(of_rates).chain(of_carriers)
    {
        let own = findings.diagnostics.drain(..).map(|diagnostic| table.placed(diagnostic));
        own.for_each(|it| {
            if it.severity == Severity::Error { errors.push(it) } else { general.push(it) }
        });
        guesses.extend(table.guessed_roles(findings));
        guesses.append(&mut findings.guesses);
    }
    PlanError::check(errors)?;
    selection.check_any(&table, &findings)?;
    general.extend(leave_out_unpriced(&unpriced, drafts.is_empty(), &mut selection, &rates)?);
    amendments::check_prices(settings, &drafts)?;
    files.check_stop()?;
    let measure = cargo.mapping.measure;
    let parts = Parts {
        table: &table,
        findings: &findings,
        selection,
        rates: &rates,
        carriers: &carriers,
        measure,
        loading: &loading,
        settings,
    };
    let rest = Portfolio { unpriced, guesses, skipped, open_orders, ..Portfolio::default() };
    year::if_asked_for(assembly::portfolio(parts, drafts, general, rest)?, &contracts, settings)
}

fn leave_out_unpriced(
    unpriced: &[Unpriced],
    are_all: bool,
    selection: &mut Selection,
    rates: &Rates,
) -> Result<Option<Diagnostic>, PlanError> {
    let names = || unpriced.iter().map(|lane| &lane.lane).filter(|name| !name.is_empty());
    let (table, rows) = (&rates.sheets[0].table, unpriced.iter().map(|lane| lane.rows).sum());
    if are_all {
        let lanes =
            if names().next().is_none() { "the shipments".to_owned() } else { listed(names()) };
        let cause = format!("no container has a price for {lanes}");
        return Err(table
            .placed(Diagnostic::error(Code::LaneWithoutRates, cause).about(names()))
            .into());
    } else if rows == 0 {
        return Ok(None);
    }
    selection.left_out.push(LeftOut { reason: "their lane has no rates".to_owned(), rows });
    let message = format!(
        "There are no rates for {}, so that cargo is neither booked nor in the total.",
        listed(names())
    );
    let doubt = Diagnostic::warning(Code::LaneWithoutRates, message).about(names());
    Ok(Some(table.placed(doubt.in_setting("same_place").or_accept())))
}
