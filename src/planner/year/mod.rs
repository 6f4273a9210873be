//! The lanes as a tender for a year.
//!
//! Each lane has a part for each of the `seasons`, with its `departures` in a year. The `contracts`, whose
//! `headings` say what they count, give its containers their `tiers`. `figures` adds an award up, and `sheets`
//! lays that out for the workbook. `pattern` looks for a season that nobody has named.

mod contracts;
mod departures;
mod figures;
mod headings;
mod pattern;
mod seasons;
mod sheets;
mod tiers;

pub(super) use contracts::Contracts;
pub(super) use figures::week_number;
pub(crate) use figures::{Spending, spending, spread};
pub(super) use sheets::award_sheets;

use super::audit::is_dismissed;
use super::diagnostics::{Code, Diagnostic, PlanError, listed};
use super::history::{History, Lane, Portfolio, Year};
use super::measure::tidy;
use super::settings::{Settings, same_name};
use crate::problem::{AwardRules, Part, Tender, TenderBuilder, TenderConstraint};
use departures::{SeasonOfLane, Span};
use seasons::Season;
use tiers::Tiers;

/// Contracts, seasons and rules on the award each ask for a year.
pub(super) fn is_asked_for(has_contracts: bool, settings: &Settings) -> bool {
    is_about_carriers(has_contracts, settings) || !settings.season.is_empty()
}

fn is_about_carriers(has_contracts: bool, settings: &Settings) -> bool {
    has_contracts
        || settings.award_rules() != AwardRules::default()
        || !(settings.sign.is_empty() && settings.do_not_sign.is_empty())
}

/// `portfolio` as it is, unless a year [`is_asked_for`].
pub(super) fn if_asked_for(
    mut portfolio: Portfolio,
    contracts: &Contracts,
    settings: &Settings,
) -> Result<Portfolio, PlanError> {
    if !is_asked_for(contracts.table.is_some(), settings) {
        return Ok(portfolio);
    }
    let (lanes, mut doubts) = (std::mem::take(&mut portfolio.lanes), Vec::new());
    let (seasons, span) = (Season::all(settings)?, Span::of(&lanes)?);
    let needs_carriers = is_about_carriers(contracts.table.is_some(), settings);
    let tiers = Tiers::new(&lanes, contracts, needs_carriers, &mut doubts)?;
    let (mut builder, mut places) =
        (Tender::builder().award_rules(settings.award_rules()), Vec::new());
    builder.contracts = tiers.contracts().collect();
    // A lane whose rates change in the year stands there once for each period.
    let distinct = || lanes.chunk_by(|a, b| a.name() == b.name()).map(|periods| &periods[0]);
    doubts.extend(distinct().flat_map(|lane| span.doubts(lane, settings)));
    for lane in &lanes {
        for season in span.divide(lane, &seasons, settings, &mut doubts) {
            let part = tiers.part(lane, &season, part_name(lane.name(), &season.name))?;
            portfolio.lanes.push(lane_of(&part, &season, &lane.history));
            places.push([lane.name(), &season.name].map(str::to_owned));
            builder.parts.push(part);
        }
    }
    for (key, names) in [("sign", &settings.sign), ("do_not_sign", &settings.do_not_sign)] {
        for name in names {
            builder.constraints.push(signing(key, name, &builder)?);
        }
    }
    doubts.extend(span.note());
    if settings.season.is_empty() && settings.growth.is_none() {
        doubts.extend(pattern::doubt(distinct().filter(|lane| span.late_start(lane).is_none())));
    }
    portfolio.diagnostics.extend(doubts.into_iter().filter(|doubt| !is_dismissed(doubt, settings)));
    let reading = contracts.table.as_ref().map(|(table, findings)| table.reading(findings));
    portfolio.year = Some(Year {
        tender: builder.build()?,
        places,
        terms: tiers.in_words(),
        seasons: settings.season.clone(),
        unit: tiers.unit.name(),
        contracts: reading,
    });
    Ok(portfolio)
}

fn part_name(lane: &str, season: &str) -> String {
    match (lane, season) {
        ("", "") => "the year".to_owned(),
        (name, "") | ("", name) => name.to_owned(),
        _ => format!("{lane}, {season}"),
    }
}

/// With those departures of the `whole` history that are in the `season`.
fn lane_of(part: &Part, season: &SeasonOfLane, whole: &History) -> Lane {
    fn pick<T: Clone>(all: &[T], scenarios: &[usize]) -> Vec<T> {
        scenarios.iter().map(|&scenario| all[scenario].clone()).collect()
    }
    let pieces = pick(&whole.pieces, &season.scenarios);
    let history = History {
        lane: Some(part.name.clone()),
        departures: pick(&whole.departures, &season.scenarios),
        dates: pick(&whole.dates, &season.scenarios),
        empty_periods: pieces.iter().filter(|pieces| pieces.is_empty()).count(),
        total_volume: tidy(part.instance.scenarios().iter().map(|it| it.total_volume()).sum()),
        per_year: Some(part.departures),
        pieces,
        ..whole.clone()
    };
    Lane { case: part.instance.clone().into(), history }
}

/// The constraint that a `name` under the setting `key` stands for.
fn signing(
    key: &'static str,
    name: &str,
    builder: &TenderBuilder,
) -> Result<TenderConstraint, PlanError> {
    let meant = builder
        .contracts
        .iter()
        .filter(|it| same_name(&it.name, name) || same_name(&it.carrier, name));
    let meant: Vec<&str> = meant.map(|contract| contract.name.as_str()).collect();
    if meant.is_empty() {
        let known = listed(builder.contracts.iter().map(|contract| &contract.name));
        let cause = format!("there is no carrier or tier {name:?} among {known}");
        return Err(Diagnostic::error(Code::BadSetting, cause).in_setting(key).into());
    }
    let constraint = match key {
        "sign" => TenderConstraint::new(format!("sign {name}")).at_least(1.0),
        _ => TenderConstraint::new(format!("do not sign {name}")).at_most(0.0),
    };
    Ok(constraint.on_contracts(&builder.parts, |_, contract| meant.contains(&contract)))
}
