//! Putting the lanes together into a portfolio, with each diagnostic said once.

use rustc_hash::FxHashMap;

use super::audit::is_dismissed;
use super::carriers::Carriers;
use super::diagnostics::{Diagnostic, Findings, PlanError, TableKind};
use super::draft::Draft;
use super::history::{History, Lane, Portfolio};
use super::loading::Loading;
use super::measure::{Measure, tidy};
use super::rates::{Quote, Rates};
use super::selection::{LeftOut, Selection};
use super::settings::Settings;
use super::table::{Reading, Table};

/// What all lanes were read from.
pub(super) struct Parts<'a> {
    pub table: &'a Table,
    pub findings: &'a Findings,
    pub selection: Selection,
    pub rates: &'a Rates,
    pub carriers: &'a Carriers,
    pub measure: Measure,
    pub loading: &'a Loading<'a>,
    pub settings: &'a Settings,
}

/// Adds the lanes and the diagnostics to `rest`. The `general` ones concern all lanes.
pub(super) fn portfolio(
    parts: Parts<'_>,
    mut drafts: Vec<Draft>,
    general: Vec<Diagnostic>,
    rest: Portfolio,
) -> Result<Portfolio, PlanError> {
    let Parts { table, findings, selection, rates, carriers, measure, loading, settings } = parts;
    let table_of =
        |kind| if kind == Some(TableKind::Rates) { &rates.sheets[0].table } else { table };
    let mut diagnostics = general;
    diagnostics.extend(selection.notes().map(|note| table.placed(note)));
    diagnostics.extend(of_lanes(&mut drafts, [table, &rates.sheets[0].table]));
    diagnostics.retain(|diagnostic| !is_dismissed(diagnostic, settings));

    let mut left_out = selection.left_out;
    if table.other_rows > 0 {
        let reason = "it is a total, a note or a repeated header".to_owned();
        left_out.insert(0, LeftOut { reason, rows: table.other_rows });
    }
    let (shipments, of_rates) = (table.reading(findings), rates.reading());
    let of_carriers: Vec<Reading> =
        carriers.tables.iter().map(|(it, findings)| it.reading(findings)).collect();
    let is_named = count_lanes(&drafts) + rest.unpriced.len() > 1;
    let lane = |draft: Draft| {
        let placed = |error: Box<Diagnostic>| {
            table_of(error.table).placed(Diagnostic { table: None, ..*error })
        };
        let instance = draft.instance(loading, is_named).map_err(placed)?;
        let history = History {
            shipments: Reading { rows: draft.calendar.of_row.len(), ..shipments.clone() },
            rates: of_rates.clone(),
            carriers: of_carriers.clone(),
            left_out: left_out.clone(),
            group_by: settings.group_by,
            empty_periods: draft.pieces.iter().filter(|pieces| pieces.is_empty()).count(),
            in_time_order: draft.calendar.in_time_order,
            per_year: draft.calendar.per_year,
            total_volume: tidy(instance.scenarios().iter().map(|it| it.total_volume()).sum()),
            volume_unit: measure.symbol(),
            weight_unit: draft.needs_weights().then_some("kg"),
            currency: rates.currency.clone(),
            usable_percent: if measure.is_volume() { settings.usable_percent() } else { 100.0 },
            warnings: Vec::new(),
            lane: draft.name,
            departures: draft.calendar.names,
            pieces: draft.pieces,
            resources: loading.resource_names(),
            dates: draft.calendar.dates,
            days_of_rates: draft.days,
            teu: draft.offers.types.iter().map(Quote::teu).collect(),
        };
        Ok(Lane { case: instance.into(), history })
    };
    let lanes = drafts.into_iter().map(lane).collect::<Result<_, PlanError>>()?;
    Ok(Portfolio { lanes, diagnostics, ..rest })
}

fn count_lanes(drafts: &[Draft]) -> usize {
    drafts.chunk_by(|a, b| a.name == b.name).count()
}

/// What several lanes have is said once, and what not all have names its lanes.
fn of_lanes(drafts: &mut [Draft], [shipments, rates]: [&Table; 2]) -> Vec<Diagnostic> {
    let (mut merged, mut places) = (Vec::<Diagnostic>::new(), FxHashMap::default());
    for draft in drafts.iter_mut() {
        let name = draft.name.clone().unwrap_or_default();
        let of_cargo = draft.of_cargo.diagnostics.drain(..).map(|it| shipments.placed(it));
        for own in of_cargo.chain(draft.of_rates.diagnostics.drain(..).map(|it| rates.placed(it))) {
            // A doubt is the same whatever its figures, but a note's figures are all that it says.
            let text = (!own.is_warning()).then(|| own.message.clone());
            let place = *places
                .entry((own.code, own.column.clone(), own.values.clone(), text))
                .or_insert(merged.len());
            merged.extend((place == merged.len()).then_some(own));
            let lanes = &mut merged[place].lanes;
            lanes.extend((lanes.last() != Some(&name)).then(|| name.clone()));
        }
    }
    for diagnostic in merged.iter_mut().filter(|it| it.lanes.len() == count_lanes(drafts)) {
        diagnostic.lanes.clear();
    }
    merged
}
