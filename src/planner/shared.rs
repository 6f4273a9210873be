//! Completing each lane's history with what concerns the files as a whole.

use super::carriers::Carriers;
use super::draft::Draft;
use super::history::{History, Lane};
use super::measure::{Measure, tidy};
use super::rates::Rates;
use super::selection::{LeftOut, Selection};
use super::settings::Settings;
use crate::error::Result;
use crate::sheet::{Findings, Reading, Table};

/// What the histories of all lanes have in common.
pub(super) struct Shared<'a> {
    shipments: Reading,
    rates: Reading,
    carriers: Vec<Reading>,
    left_out: Vec<LeftOut>,
    warnings: Vec<String>,
    currency: Option<String>,
    measure: Measure,
    settings: &'a Settings,
}

impl<'a> Shared<'a> {
    pub(super) fn new(
        table: &Table,
        mut findings: Findings,
        rates: &Rates,
        carriers: &Carriers,
        selection: Selection,
        measure: Measure,
        settings: &'a Settings,
    ) -> Self {
        findings.notices.extend(selection.notices());
        let mut left_out = selection.left_out;
        if !table.other_rows.is_empty() {
            let reason = "it is a total, a note or a repeated header".to_owned();
            left_out.insert(0, LeftOut { reason, rows: table.other_rows.len() });
        }
        let warnings = [&findings]
            .into_iter()
            .chain(rates.findings())
            .chain(carriers.findings())
            .flat_map(|found| found.doubts.clone())
            .collect();
        let (shipments, currency) = (table.reading(&findings), rates.currency.clone());
        Self {
            shipments,
            rates: rates.reading(),
            carriers: carriers.readings(),
            left_out,
            warnings,
            currency,
            measure,
            settings,
        }
    }

    /// A doubt that several lanes have is told once, and one that not all have names its lanes.
    pub(super) fn all_warnings(&self, drafts: &[Draft]) -> Vec<String> {
        let mut doubts: Vec<(&String, Vec<&str>)> = Vec::new();
        for draft in drafts {
            let name = draft.name.as_deref().unwrap_or_default();
            for doubt in draft.doubts() {
                match doubts.iter_mut().find(|known| known.0 == doubt) {
                    Some(known) => known.1.push(name),
                    None => doubts.push((doubt, vec![name])),
                }
            }
        }
        let told = |(doubt, lanes): (&String, Vec<&str>)| match lanes[..] {
            _ if lanes.len() == drafts.len() => doubt.clone(),
            [first, _, _, _, ..] => format!("{first} and {} more lanes: {doubt}", lanes.len() - 1),
            _ => format!("{}: {doubt}", lanes.join("; ")),
        };
        self.warnings.iter().cloned().chain(doubts.into_iter().map(told)).collect()
    }

    pub(super) fn lane(&self, draft: Draft, is_named: bool) -> Result<Lane> {
        let instance = draft.instance(is_named)?;
        let with = |reading: &Reading, own: &Findings| Reading {
            notices: [&reading.notices[..], &own.notices].concat(),
            ..reading.clone()
        };
        let history = History {
            shipments: Reading {
                rows: draft.calendar.of_row.len(),
                ..with(&self.shipments, &draft.of_cargo)
            },
            rates: with(&self.rates, &draft.of_rates),
            carriers: self.carriers.clone(),
            left_out: self.left_out.clone(),
            group_by: self.settings.group_by,
            empty_periods: draft.pieces.iter().filter(|pieces| pieces.is_empty()).count(),
            in_time_order: draft.calendar.in_time_order,
            per_year: draft.calendar.per_year,
            total_volume: tidy(
                instance.scenarios().iter().map(|scenario| scenario.total_volume()).sum(),
            ),
            volume_unit: self.measure.symbol(),
            weight_unit: draft.needs_weights().then_some("kg"),
            currency: self.currency.clone(),
            usable_percent: if self.measure == Measure::Weight {
                100.0
            } else {
                self.settings.usable_percent()
            },
            warnings: self.warnings.iter().chain(draft.doubts()).cloned().collect(),
            lane: draft.name,
            departures: draft.calendar.names,
            pieces: draft.pieces,
        };
        Ok(Lane { case: instance.into(), history })
    }
}
