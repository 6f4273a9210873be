//! From the quotes of one lane to its bin types and its tariff for loose cargo.

use std::collections::HashMap;

use super::layout::stem;
use super::loose::tariff;
use super::quote::names_a_carrier;
use super::quote::{Quote, STAGES, Surcharge, slot};
use super::{Rates, allocations, capacities, validity};
use crate::planner::days::Days;
use crate::planner::diagnostics::{Code, Findings};
use crate::planner::equipment::{Equipment, kind_of};
use crate::planner::measure::{Measure, round_down, tidy};
use crate::planner::settings::{Condition, Settings, same_name, type_key};
use crate::planner::table::Column;
use crate::problem::{BinSpec, Constraint, Price, Stage, Tariff, Terms};
use crate::sheet::{Phrase, Word};

/// An instance needs a bin type, so a lane with only a loose rate gets one that is not offered.
const NO_CONTAINER: &str = "Container";
/// More ways to choose between two rows would be a list of their cells.
const MOST_TELLING_COLUMNS: usize = 2;

pub(in crate::planner) struct Offers {
    /// Empty if the lane has no rates.
    pub bins: Vec<BinSpec>,
    pub tariff: Option<Tariff>,
    pub constraints: Vec<Constraint>,
    /// What the `bins` were made from, with the surcharges in the prices.
    pub types: Vec<Quote>,
}

impl Offers {
    pub(in crate::planner) fn can_be_booked(&self) -> bool {
        self.bins.iter().any(|bin| is_offered(&bin.contract))
    }

    /// The size and payload of each container that can be had.
    pub(in crate::planner) fn rooms(&self) -> impl Iterator<Item = (f64, f64)> {
        let offered = self.bins.iter().filter(|bin| is_on_offer(bin));
        offered.map(|bin| (bin.volume, bin.payload.unwrap_or(f64::INFINITY)))
    }
}

pub(in crate::planner) fn is_on_offer(bin: &BinSpec) -> bool {
    is_offered(&bin.contract) || is_offered(&bin.spot)
}

fn is_offered(terms: &Terms) -> bool {
    terms.price.is_some() && terms.available != Some(0)
}

impl Rates {
    /// `lane` gets the doubts and notes; faults stay with their sheet.
    pub(in crate::planner) fn offers(
        &mut self,
        (lane_name, quotes, period): (&str, &[usize], Days),
        measure: Measure,
        has_weights: bool,
        settings: &Settings,
        lane: &mut Findings,
    ) -> Offers {
        let quotes = quotes.iter().map(|&index| &self.quotes[index]);
        let mut quotes: Vec<Quote> = quotes.filter(|quote| quote.is_in_use).cloned().collect();
        validity::keep_in_force(&mut quotes, period, lane);
        if let Some(percent) = settings.spot_markup {
            mark_up(&mut quotes, percent.value(), lane);
        }
        let (loose, mut types): (Vec<Quote>, Vec<Quote>) =
            self.merged(&quotes, period).into_iter().partition(|quote| quote.is_loose);
        share_no_show_fees(&mut types);
        types.retain(|quote| capacities::size(quote, measure).is_some());
        let names: Vec<String> = types.iter().map(|quote| name_among(quote, &types)).collect();
        for (quote, name) in types.iter_mut().zip(&names) {
            reprice(quote, [lane_name, name], settings, lane);
        }
        let tariff = tariff(&loose, settings, measure, lane);
        let share = if measure.is_volume() { settings.usable_percent() / 100.0 } else { 1.0 };
        let mut bins = Vec::new();
        for (quote, name) in types.iter().zip(names) {
            let size = round_down(capacities::size(quote, measure).unwrap_or(0.0) * share);
            if !(1e-6..=1e9).contains(&size) {
                self.fault(quote.source, &["volume", "payload"], "is not from 0.000001 to 1e9");
            }
            let payload = capacities::payload(quote).filter(|_| has_weights).map(round_down);
            bins.push(priced(BinSpec { payload, ..BinSpec::new(name, size) }, quote));
        }
        if bins.is_empty() && tariff.is_some() && !loose.is_empty() {
            bins.push(BinSpec::new(NO_CONTAINER, 1.0));
            lane.assume(
                "There is a rate for loose cargo and none for a container, so all goes loose.",
            );
        }
        let constraints = allocations::shared(&types, &bins, lane);
        Offers { bins, tariff, constraints, types }
    }

    /// One quote for each carrier and type, with the surcharges in its prices.
    fn merged(&mut self, quotes: &[Quote], period: Days) -> Vec<Quote> {
        let mut merged: Vec<Quote> = Vec::new();
        for own in quotes {
            let is_own_surcharge_row =
                |other: &&Quote| !other.has_price() && other.identity() == own.identity();
            let rows = quotes.iter().filter(is_own_surcharge_row).chain([own]);
            let quote = with_surcharges(own, rows.flat_map(|row| &row.surcharges).collect());
            let Some(known) = merged.iter_mut().find(|known| known.identity() == quote.identity())
            else {
                merged.push(quote);
                continue;
            };
            for stage in 0..STAGES.len() {
                if known.prices[stage].zip(quote.prices[stage]).is_some_and(|(a, b)| a != b) {
                    self.conflict(known, &quote, period);
                }
                known.prices[stage] = known.prices[stage].or(quote.prices[stage]);
                known.limits[stage] = known.limits[stage].or(quote.limits[stage]);
                known.teu_limits[stage] = known.teu_limits[stage].or(quote.teu_limits[stage]);
            }
            known.inside = known.inside.or(&quote.inside);
            known.volume = known.volume.or(quote.volume);
            known.payload = known.payload.or(quote.payload);
            known.no_show_fee = known.no_show_fee.or(quote.no_show_fee);
            known.minimum = known.minimum.or(quote.minimum);
        }
        merged
    }

    /// Offers to keep either row, by each column in which the two differ.
    fn conflict(&mut self, known: &Quote, quote: &Quote, period: Days) {
        let sheet = &mut self.sheets[quote.source.0];
        let (table, rows) = (&sheet.table, [known.source.1, quote.source.1]);
        let mut cause = format!("has a row already for {}, at another price", quote.name);
        if period != Days::default() {
            cause += &format!(", and their dates do not say which holds on {period}");
        } else if !sheet.heeds_dates && table.columns().any(|it| it.phrase().has(Word::Valid)) {
            cause += "; rates are chosen by their dates only for a year, with contracts or seasons";
        }
        let naming = table.role("type").unwrap_or(table.column(0));
        let mut error =
            naming.error(Code::ConflictingRates, rows[1], &cause).in_setting("rates_where");
        let is_telling = |column: &Column<'_>| {
            let [first, second] = rows.map(|row| column.cell(row));
            first != second && !first.is_amount() && !second.is_amount()
        };
        let columns = table.columns().filter(|_| known.source.0 == quote.source.0);
        for column in columns.filter(is_telling).take(MOST_TELLING_COLUMNS) {
            for cell in rows.map(|row| column.cell(row)) {
                let label =
                    format!("Keep the rates whose {:?} is {}", column.name(), cell.quoted());
                let condition = Condition::equal(column.name(), &cell.shown());
                error = error.or_read(label, |settings| settings.rates_where.push(condition));
            }
        }
        if sheet.findings.diagnostics.iter().all(|earlier| earlier.code != Code::ConflictingRates) {
            sheet.findings.add(error);
        }
    }
}

/// Of "THC", "THC 40'" and "THC 40HC", the nearest to the quote's type counts.
fn with_surcharges(quote: &Quote, surcharges: Vec<&Surcharge>) -> Quote {
    let own = Equipment::of(&quote.name);
    // A charge's own name need not be known.
    let type_in = |name: &str| {
        Equipment::of(name).or_else(|| Equipment::of(&name[name.find(char::is_numeric)?..]))
    };
    let nearness = |surcharge: &Surcharge| match (type_in(&surcharge.name), own) {
        (None, _) => Some(0),
        (Some(named), Some(own)) if named.label() == own.label() => Some(2),
        (Some(named), Some(own)) if named.feet == own.feet => Some(1),
        _ => None,
    };
    let is_nearest = |surcharge: &&&Surcharge| {
        let is_nearer = |other: &&Surcharge| {
            stem(&other.name) == stem(&surcharge.name) && nearness(other) > nearness(surcharge)
        };
        nearness(surcharge).is_some() && !surcharges.iter().any(is_nearer)
    };
    let times = |surcharge: &Surcharge| {
        let is_per_teu = Phrase::of(&surcharge.name).has(Word::Teu);
        quote.teu().filter(|_| is_per_teu).unwrap_or(1) as f64
    };
    let total = |stage: Stage| {
        let price = quote.prices[slot(stage)]?;
        let stage = if quote.is_marked_up { Stage::Booked } else { stage };
        let due = surcharges
            .iter()
            .filter(is_nearest)
            .filter(|due| due.stage.is_none_or(|only| only == stage));
        Some(due.fold(price, |sum, due| tidy(sum + times(due) * due.charge.on(price))))
    };
    Quote { prices: STAGES.map(total), ..quote.clone() }
}

/// A column "No-show 40'" is for the high cube too.
fn share_no_show_fees(types: &mut [Quote]) {
    let length = |quote: &Quote| Some((quote.carrier.clone(), Equipment::of(&quote.name)?.feet));
    let apart = types.iter().filter(|quote| !quote.has_price());
    let fees: HashMap<_, _> =
        apart.filter_map(|quote| length(quote).zip(quote.no_show_fee)).collect();
    for quote in types {
        quote.no_show_fee = quote.no_show_fee.or_else(|| fees.get(&length(quote)?).copied());
    }
}

/// Before the surcharges, which are the same for both prices.
fn mark_up(types: &mut [Quote], percent: f64, lane: &mut Findings) {
    let on_spot: Vec<String> = types
        .iter()
        .filter(|quote| quote.prices[1].is_some())
        .map(|quote| kind_of(&quote.name))
        .collect();
    let lacks_spot = |quote: &&mut Quote| {
        !quote.is_loose && quote.has_price() && !on_spot.contains(&kind_of(&quote.name))
    };
    for quote in types.iter_mut().filter(lacks_spot) {
        quote.is_marked_up = true;
        quote.prices[1] = quote.prices[0].map(|price| tidy(price * (1.0 + percent / 100.0)));
        lane.assume(format!(
            "Where a type has no spot price, it is taken as {percent}% above the contract's."
        ));
    }
}

/// A type that several carriers offer has its carrier's name in front.
fn name_among(quote: &Quote, types: &[Quote]) -> String {
    let is_alike = |other: &&Quote| other.name.to_lowercase() == quote.name.to_lowercase();
    let carrier = if types.iter().filter(is_alike).count() > 1 { &quote.carrier[..] } else { "" };
    format!("{carrier} {}", quote.name).trim().to_owned()
}

/// Takes the prices that the user gives for it. Of several, the last counts.
fn reprice(
    quote: &mut Quote,
    [lane, name]: [&str; 2],
    settings: &Settings,
    findings: &mut Findings,
) {
    let stages = [("contract", &settings.contract_price), ("spot", &settings.spot_price)];
    for ((stage, given), price) in stages.into_iter().zip(&mut quote.prices) {
        if let Some((key, given)) = given.iter().rfind(|(key, _)| is_key_of(key, lane, name)) {
            *price = Some(*given);
            findings.assume(format!(
                "The {stage} price of {key} is {given}, as given, whatever the rates say."
            ));
        }
    }
}

/// Whether the `key` of a given price names this type on this lane.
pub(in crate::planner) fn is_key_of(key: &str, lane: &str, bin_type: &str) -> bool {
    same_name(key, bin_type) || same_name(key, &type_key(lane, bin_type))
}

/// With a no-show fee F, booking a container at the price P costs F, and using it P − F.
fn priced(bin: BinSpec, quote: &Quote) -> BinSpec {
    let [contract, spot] = quote.prices;
    let fee = contract.zip(quote.no_show_fee).map(|(price, fee)| fee.on(price).min(price));
    let terms = |price: Option<f64>, available| Terms { price: price.map(Price::Each), available };
    BinSpec {
        contract: terms(fee.or(contract), quote.limits[0]),
        use_cost: contract.zip(fee).map(|(price, fee)| tidy(price - fee)),
        spot: terms(spot, quote.limits[1]),
        supplier: contract.and(Some(quote.carrier.clone())).filter(|name| names_a_carrier(name)),
        ..bin
    }
}
