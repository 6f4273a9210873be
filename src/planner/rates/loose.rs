//! One lane's tariff for loose cargo: per m³ or per tonne, whichever is more.

use super::quote::Quote;
use crate::planner::diagnostics::{Code, Diagnostic, Findings};
use crate::planner::measure::Measure;
use crate::planner::settings::Settings;
use crate::planner::unheeded::Unheeded;
use crate::problem::Tariff;
use crate::sheet::{Word, leftover};

const KG_IN_A_TONNE: f64 = 1000.0;

struct Rate {
    per_cubic_metre: f64,
    per_tonne: f64,
    minimum: f64,
}

pub(super) fn tariff(
    quotes: &[Quote],
    settings: &Settings,
    measure: Measure,
    lane: &mut Findings,
) -> Option<Tariff> {
    let told = settings.loose_rate.map(|rate| Rate {
        per_cubic_metre: rate,
        per_tonne: rate,
        minimum: rate,
    });
    let rate = told.or_else(|| quoted(quotes, lane))?;
    let (tariff, per_kg) = (Tariff::new().minimum(rate.minimum), rate.per_tonne / KG_IN_A_TONNE);
    Some(match measure {
        Measure::Floor(_) => {
            let message = "The rate for loose cargo is left out, as it needs volumes or weights.";
            lane.add(Diagnostic::warning(Code::MissingPrice, message).about(["loose"]).or_accept());
            return None;
        }
        Measure::Weight => tariff.per_volume(per_kg),
        Measure::Volume(_) => {
            tariff.per_volume(rate.per_cubic_metre * measure.step()).per_weight(per_kg)
        }
    })
}

/// The lowest rate. The one per tonne and the minimum may have rows of their own.
fn quoted(quotes: &[Quote], lane: &mut Findings) -> Option<Rate> {
    use Word::*;
    let says_more = |quote: &&Quote| {
        let expected = Loose
            | Each
            | Min
            | Price
            | Surcharge
            | Cargo
            | Volume
            | Weight
            | Sea
            | Width
            | Spot
            | Contract
            | Pallet;
        quote.has_price()
            && (quote.phrase().has_unknown || !leftover(&quote.name, expected).is_empty())
    };
    for Quote { name, .. } in quotes.iter().filter(says_more) {
        lane.add(Unheeded::TypeName.doubt(name, "It is used for any loose cargo, per m³ or tonne"));
    }
    let is_minimum = |quote: &&Quote| {
        quote.phrase().has(Min)
            && quote.phrase().is_only(Min | Loose | Price | Surcharge)
            && !quote.phrase().has(CubicMetres | Tonnes)
    };
    let is_per_tonne =
        |quote: &&Quote| quote.phrase().has(Tonnes) && !quote.phrase().has(CubicMetres);
    let (minima, rates): (Vec<&Quote>, Vec<&Quote>) = quotes.iter().partition(is_minimum);
    let (by_weight, others): (Vec<&Quote>, Vec<&Quote>) = rates.into_iter().partition(is_per_tonne);
    let per_tonne = lowest(&by_weight, lane);
    let (rate, quote) = lowest(&others, lane).or(per_tonne)?;
    if quote.phrase().has(Kilograms | Pounds | Pallet | CubicFeet) || rate == 0.0 {
        let name = &quote.name;
        let message =
            format!("The rate for {name:?} is left out, as loose cargo is priced per m³ or tonne.");
        let doubt =
            Diagnostic::warning(Code::MissingPrice, message).about([name]).in_setting("loose_rate");
        lane.add(doubt.or_confirm(|it| it.without_type.push(name.clone())));
        return None;
    }
    let minimum = quote.minimum.or(lowest(&minima, lane).map(|least| least.0));
    Some(Rate {
        per_cubic_metre: rate,
        per_tonne: per_tonne.map_or(rate, |own| own.0),
        minimum: minimum.unwrap_or(rate),
    })
}

fn lowest<'a>(quotes: &[&'a Quote], lane: &mut Findings) -> Option<(f64, &'a Quote)> {
    let prices = || {
        quotes
            .iter()
            .flat_map(|&quote| quote.prices.into_iter().flatten().map(move |price| (price, quote)))
    };
    let (least, quote) = prices().min_by(|a, b| a.0.total_cmp(&b.0))?;
    if prices().any(|other| other.0 != least) {
        lane.assume(format!("Of the rates for loose cargo, the lowest is used: {least}."));
    }
    Some((least, quote))
}
