//! What is unlikely about one lane, with its cargo and its rates side by side.

use super::loading::unknown_side;
use super::{Scope, prices};
use crate::planner::diagnostics::{Code, Diagnostic, TableKind, listed};
use crate::planner::draft::Draft;
use crate::planner::measure::{Measure, median};
use crate::planner::pieces::Piece;
use crate::planner::rates::{Quote, Rates};
use crate::planner::settings::{Period, Settings};
use crate::problem::{BinSpec, Tariff};

/// A load that is heavier in all, or for each m³, is beyond many trucks and containers.
const HEAVY_LOAD_KG: f64 = 24_000.0;
const HEAVY_KG_PER_M3: f64 = 850.0;
/// ISO 668 allows 30,480 kg with the container, which weighs up to 5 t itself.
const LEAST_GROSS_KG: f64 = 30_000.0;
const HEAVIEST_TARE_KG: f64 = 5_000.0;
/// In containers. Nobody books one for less cargo on the usual departure, and few ship more.
const LIKELY_DEPARTURES: std::ops::Range<f64> = 0.005..500.0;

pub(in crate::planner) fn of_lane(
    draft: &mut Draft,
    rates: &Rates,
    measure: Measure,
    settings: &Settings,
    scope: Scope<'_>,
) {
    let of_cargo = [amount(draft, settings), settings.group_by.and_then(|_| short_history(draft))];
    if scope.has_table(TableKind::Rates) {
        draft.of_rates.extend(prices::doubts(&draft.offers, rates, measure));
    }
    draft.of_rates.extend(unsure_payloads(draft, measure));
    draft.of_rates.extend(missing_containers(draft, rates));
    draft.of_rates.extend(unknown_side(draft));
    draft.of_cargo.extend(of_cargo.into_iter().flatten());
    let minimum_counts = |tariff: Tariff| {
        let is_small_part = |piece: &Piece| {
            piece.number.1 > 1
                && tariff.price(piece.volume, piece.weight)
                    > tariff.minimum(0.0).price(piece.volume, piece.weight)
        };
        draft.pieces.iter().flatten().any(is_small_part)
    };
    if draft.offers.tariff.is_some_and(minimum_counts) {
        draft.of_rates.assume("Each piece that goes loose pays the minimum charge on its own, even beside others of its row.");
    }
}

/// How many containers the usual departure fills.
fn amount(draft: &Draft, settings: &Settings) -> Option<Diagnostic> {
    let largest = draft.offers.rooms().map(|(size, _)| size).reduce(f64::max)?;
    let volumes =
        draft.pieces.iter().filter(|pieces| !pieces.is_empty()).map(|pieces| totals(pieces).0);
    let containers = median(volumes)? / largest;
    let message = format!(
        "The usual departure fills {} containers. Are its sizes and dates read rightly?",
        containers as f32
    );
    let doubt = Diagnostic::warning(Code::UnlikelyCargo, message).about(["departures"]);
    match () {
        _ if containers >= LIKELY_DEPARTURES.end => Some(doubt.or_accept()),
        _ if containers >= LIKELY_DEPARTURES.start || draft.offers.tariff.is_some() => None,
        _ if settings.group_by.is_some() => Some(doubt.or_accept()),
        _ => Some(
            doubt.or_read("Pool them by week", |it| it.group_by = Some(Period::Week)).or_accept(),
        ),
    }
}

/// A lane whose cargo spans less than two thirds of the periods that it is booked for.
fn short_history(draft: &Draft) -> Option<Diagnostic> {
    let first = draft.pieces.iter().position(|pieces| !pieces.is_empty())?;
    let last = draft.pieces.iter().rposition(|pieces| !pieces.is_empty())?;
    let (from, to) = (&draft.calendar.names[first], &draft.calendar.names[last]);
    let message = format!(
        "There is cargo only from {from} to {to}, but it is booked for the whole history. Plan such a lane alone, or narrow the history."
    );
    (3 * (last - first + 1) < 2 * draft.pieces.len())
        .then(|| Diagnostic::warning(Code::EmptyPeriods, message).or_accept())
}

/// The lane's container rates may only be spelled otherwise, which matters if one could pay.
fn missing_containers(draft: &Draft, rates: &Rates) -> Option<Diagnostic> {
    let (tariff, container) = draft.offers.tariff.zip(rates.cheapest_container())?;
    let loose_cost =
        |pieces: &Vec<Piece>| Piece::total(pieces, |it| tariff.price(it.volume, it.weight));
    let could_pay = draft.offers.types.is_empty()
        && draft.pieces.iter().any(|pieces| loose_cost(pieces) > container);
    let message = "The only rate is for loose cargo, at which a departure costs more than a container on another lane. Are the places spelled alike?";
    could_pay.then(|| {
        Diagnostic::warning(Code::LaneWithoutRates, message).about(["containers"]).or_accept()
    })
}

/// Containers that a full load may overload: those without a payload, and those whose payload may be
/// the weight on the door, which is with the container itself.
fn unsure_payloads(draft: &Draft, measure: Measure) -> Vec<Diagnostic> {
    let loads: Vec<(f64, f64)> = draft.pieces.iter().map(|pieces| totals(pieces)).collect();
    let is_at_risk = |(bin, quote): &(&BinSpec, &Quote)| {
        let safe = match bin.payload {
            None => HEAVY_LOAD_KG.min(HEAVY_KG_PER_M3 * bin.volume * measure.step()),
            Some(limit) if limit >= LEAST_GROSS_KG && quote.teu().is_some() => {
                limit - HEAVIEST_TARE_KG
            }
            Some(_) => return false,
        };
        loads.iter().any(|(volume, weight)| weight * (bin.volume / volume).min(1.0) > safe)
    };
    let at_risk = draft.offers.bins.iter().zip(&draft.offers.types).filter(is_at_risk);
    let (gross, lacking): (Vec<_>, Vec<_>) =
        at_risk.map(|it| it.0).partition(|bin| bin.payload.is_some());
    let doubt = |bins: Vec<&BinSpec>, code, what: &str| {
        let message =
            format!("The cargo is heavy, and {what} {}.", listed(bins.iter().map(|bin| &bin.name)));
        let doubt =
            Diagnostic::warning(code, message).about(["payload"]).in_setting("rates_column");
        (!bins.is_empty()).then(|| doubt.or_accept())
    };
    let of_gross =
        doubt(gross, Code::UnsureCapacity, "the container's own weight may be in the payload of");
    doubt(lacking, Code::MissingSizes, "no payload is given for")
        .into_iter()
        .chain(of_gross)
        .collect()
}

/// The volume and the weight.
fn totals(pieces: &[Piece]) -> (f64, f64) {
    (Piece::total(pieces, |piece| piece.volume), Piece::total(pieces, |piece| piece.weight))
}
