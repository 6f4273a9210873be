//! One lane's prices and capacities that are unlikely, missing, or for other cargo.

use crate::planner::conditions::{Limitation, condition_in};
use crate::planner::diagnostics::{Code, Diagnostic, listed};
use crate::planner::equipment::{Equipment, is_in_feet, kind_of, leftover_of_type};
use crate::planner::measure::Measure;
use crate::planner::rates::{
    MOST_CUBIC_METRES, Offers, Quote, RateSheet, Rates, STAGES, payload, size,
};
use crate::planner::settings::{Percent, Settings};
use crate::planner::unheeded::Unheeded;
use crate::problem::BinSpec;
use crate::sheet::{Phrase, Word};

/// Beside a container of so many m³, one of 1 m³ is more likely a rate per m³.
const LEAST_CONTAINER: f64 = 25.0;
/// Spot prices have been five times the contract's in bad years, but not twenty.
const MOST_MARKUP: f64 = 20.0;
/// A type that is so many times cheaper than another, whole and by volume, has likely lost a digit.
const MOST_BARGAIN: f64 = 4.0;
/// In no currency does a cubic metre travel for less than one unit.
const LEAST_PRICE_PER_M3: f64 = 1.0;
/// A standard container's stated capacity lies within these shares of the typical one.
const LIKELY_CAPACITIES: std::ops::Range<f64> = 0.5..1.25;
/// What is suggested where there is no spot price, in percent: the size of a usual premium.
const SUGGESTED_MARKUP: f64 = 50.0;

pub(super) fn doubts(offers: &Offers, rates: &Rates, measure: Measure) -> Vec<Diagnostic> {
    let mut doubts = Vec::new();
    for quote in &offers.types {
        let figures =
            [price(quote, &offers.types, rates, measure), capacity(quote, &offers.types, measure)];
        let of_figures = figures.into_iter().flatten().map(|it| it.about([&quote.name]));
        let (own, table) = (condition(quote, rates, measure), &rates.sheets[quote.source.0].table);
        doubts.extend(own.into_iter().chain(of_figures).map(|it| it.in_row(table, quote.source.1)));
    }
    doubts.extend(cheap_loose_cargo(offers));
    doubts.extend((0..STAGES.len()).flat_map(|stage| missing_stage(offers, stage)));
    doubts
}

/// What its name or its row says besides the type of container.
fn condition(quote: &Quote, rates: &Rates, measure: Measure) -> Option<Diagnostic> {
    let name = &quote.name;
    if let Some((column, per)) = &quote.per {
        let column = rates.sheets[quote.source.0].table.column(*column);
        let effect = format!("The prices of {name} are taken as those of a whole container");
        return Some(Unheeded::Cell(column).doubt(per, &effect));
    }
    let says_more = match (Equipment::of(name), condition_in(name)) {
        (Some(_), _) => !leftover_of_type(name).is_empty(),
        // "20' TN" is a container of a kind that is not known, unlike "53' trailer".
        (None, _) if is_in_feet(name) && !Phrase::of(name).has(Word::Vehicle) => true,
        (None, Some(Limitation::Amount)) => measure != Measure::Weight && payload(quote).is_none(),
        (None, limitation) => limitation.is_some(),
    };
    (says_more && !quote.is_asked_for)
        .then(|| Unheeded::TypeName.doubt(name, "It is used for any cargo").with_all_readings())
}

fn price(quote: &Quote, types: &[Quote], rates: &Rates, measure: Measure) -> Option<Diagnostic> {
    let size = |quote: &Quote| size(quote, measure).unwrap_or(0.0);
    let undercuts = |other: &&Quote| {
        let share = (size(quote) / size(other)).min(1.0);
        let mut prices =
            (0..STAGES.len()).filter_map(|stage| quote.prices[stage].zip(other.prices[stage]));
        !Equipment::of(&other.name).is_some_and(Equipment::is_special)
            && prices.any(|(own, its)| MOST_BARGAIN * own < share * its)
    };
    let cubic_metres = if matches!(measure, Measure::Volume(Some(_))) {
        size(quote) * measure.step()
    } else {
        0.0
    };
    let name = format!("{} {}", quote.carrier, quote.name).trim().to_owned();
    let doubt = |message: String| Diagnostic::warning(Code::UnlikelyPrice, message);
    let doubt = match quote.prices {
        [Some(0.0), _] | [_, Some(0.0)] => doubt(format!(
            "{name} has a price of 0, and is taken to be free. Empty the cell if it is not offered."
        ))
        .or_read(format!("Do without {}", quote.name), |it| {
            it.without_type.push(quote.name.clone())
        }),
        [Some(contract), Some(spot)] if spot < contract => swapped(
            doubt(format!(
                "{name} costs less on the spot market, {spot}, than by contract, {contract}."
            )),
            quote,
            rates,
        ),
        [Some(contract), Some(spot)] if spot > MOST_MARKUP * contract => {
            doubt(format!("{name} costs {contract} by contract, and {spot} on the spot market."))
        }
        prices
            if prices.iter().flatten().any(|&price| price < LEAST_PRICE_PER_M3 * cubic_metres) =>
        {
            doubt(format!("{name} costs less than 1 for each m³. Is that its whole price?"))
        }
        _ => doubt(format!(
            "{name} costs a small fraction of {}, for its size.",
            types.iter().find(undercuts)?.name
        )),
    };
    Some(doubt.or_accept())
}

fn capacity(quote: &Quote, types: &[Quote], measure: Measure) -> Option<Diagnostic> {
    let (name, volume) = (&quote.name, quote.volume.filter(|_| measure.is_volume())?);
    let is_container = |other: &Quote| other.volume.is_some_and(|it| it.value >= LEAST_CONTAINER);
    let typical =
        Equipment::of(name).and_then(Equipment::standard).filter(|_| measure.symbol().is_some());
    let doubt = |message: String| Diagnostic::warning(Code::UnsureCapacity, message);
    let doubt = match volume.metric() {
        _ if volume.value == 1.0 && types.iter().any(is_container) => {
            let message = format!(
                "{name} is taken as a container with a volume of 1, but may be the rate for loose cargo."
            );
            doubt(message).or_read("Read it so", |settings| {
                settings.loose_rate = quote.prices.into_iter().flatten().reduce(f64::min);
                settings.without_type.push(name.clone());
            })
        }
        size if size > MOST_CUBIC_METRES && volume.unit.is_none() && measure.symbol().is_some() => {
            doubt(format!(
                "{name} is taken to hold {size} m³. Put the unit in the heading, as in \"Capacity (ft3)\"."
            ))
        }
        size => {
            let typical =
                typical.filter(|it| !LIKELY_CAPACITIES.contains(&(size / it.volume)))?.volume;
            doubt(format!(
                "{name} is taken to hold {} m³, but usually holds {typical}.",
                size as f32
            ))
        }
    };
    Some(doubt.or_accept())
}

/// Loose cargo costs more for each m³ than a full container does, so such a rate is likely per kg.
fn cheap_loose_cargo(offers: &Offers) -> Option<Diagnostic> {
    let tariff = offers.tariff?;
    let mut types = offers.bins.iter().zip(&offers.types);
    let is_far_dearer = |(bin, quote): (&BinSpec, &Quote)| {
        quote
            .prices
            .iter()
            .flatten()
            .all(|&price| price > MOST_BARGAIN * tariff.price(bin.volume, 0.0))
    };
    let message = "A container's load costs a small fraction of the container if it goes loose. Is that rate per m³ or tonne?";
    (!offers.types.is_empty() && types.all(is_far_dearer)).then(|| {
        Diagnostic::warning(Code::UnlikelyPrice, message)
            .about(["loose"])
            .in_setting("loose_rate")
            .or_accept()
    })
}

/// What the empty prices were taken to mean, since a merged cell can look empty.
fn missing_stage(offers: &Offers, stage: usize) -> Vec<Diagnostic> {
    let (types, word) = (&offers.types, ["contract", "spot"][stage]);
    let is_offered = |name: &str| {
        types.iter().any(|it| it.prices[stage].is_some() && kind_of(&it.name) == kind_of(name))
    };
    let lacking: Vec<&str> =
        types.iter().map(|quote| &quote.name[..]).filter(|name| !is_offered(name)).collect();
    if lacking.is_empty() {
        return Vec::new();
    }
    let note = Diagnostic::note(
        Code::Assumed,
        format!("No {word} price, so not offered that way: {}.", listed(&lacking)),
    );
    let effect = match (word, offers.tariff) {
        ("contract", _) => "nothing can be booked",
        (_, Some(_)) => "all that the booking cannot hold goes loose",
        (_, None) => "the booking must hold the heaviest departure",
    };
    let mut doubt =
        Diagnostic::warning(Code::MissingPrice, format!("There is no {word} price, so {effect}."))
            .about([word]);
    if word == "spot" {
        let mark_up =
            |settings: &mut Settings| settings.spot_markup = Some(Percent::new(SUGGESTED_MARKUP));
        doubt = doubt.or_read(format!("Take {SUGGESTED_MARKUP}% more on the spot"), mark_up);
    }
    [note].into_iter().chain((lacking.len() == types.len()).then(|| doubt.or_accept())).collect()
}

fn swapped(doubt: Diagnostic, quote: &Quote, rates: &Rates) -> Diagnostic {
    let table = &rates.sheets[quote.source.0].table;
    let Some((contract, spot)) = table.role("contract_price").zip(table.role("spot_price")) else {
        return doubt;
    };
    doubt.or_read("Swap the two columns", |settings| {
        spot.as_role("contract_price")(settings);
        contract.as_role("spot_price")(settings);
    })
}

/// A row without any price, below one that has some, may share those as a merged cell does.
pub(super) fn unpriced_row(sheet: &RateSheet) -> Option<Diagnostic> {
    let is_a_price =
        |used: &&(&str, usize)| ["contract_price", "spot_price", "price"].contains(&used.0);
    let columns =
        || sheet.findings.used.iter().filter(is_a_price).map(|used| sheet.table.column(used.1));
    let is_unpriced = |row: usize| columns().all(|column| column.cell(row).is_empty());
    let &row = sheet.rows.iter().find(|&&row| row > 0 && is_unpriced(row) && !is_unpriced(0))?;
    let message = format!(
        "In {} of the rates there is no price, so it is not on offer. Is that of a row above meant?",
        sheet.table.row_name(row)
    );
    Some(Diagnostic::warning(Code::MissingPrice, message).in_row(&sheet.table, row).or_accept())
}
