//! An answer in one line, to stand beside others, with the terms that a user may want to change.

use serde::Serialize;

use super::formatter::booked_words;
use super::load_list::LoadAnswer;
use super::portfolio::Overview;
use super::rates::contract_price;
use super::year::YearAnswer;
use crate::experiment::Outcome;
use crate::planner::{self, Lane, Planning};
use crate::problem::{BinType, Booking};

#[derive(Serialize)]
pub(crate) struct Brief<'a> {
    /// None unless every lane has one.
    booking: Option<String>,
    /// Whether a search was cut short, so that the cost may be lower.
    is_cut_short: bool,
    /// What one booking is for: a departure, a week or a month.
    period: &'static str,
    currency: Option<&'a str>,
    cost: Option<f64>,
    cost_a_year: Option<f64>,
    lanes: Vec<LaneTerms<'a>>,
}

#[derive(Serialize)]
struct LaneTerms<'a> {
    name: &'a str,
    types: Vec<Terms>,
}

/// A type of container on one lane.
#[derive(Serialize)]
struct Terms {
    name: String,
    /// How a flag names it.
    key: String,
    contract_price: Option<f64>,
    spot_price: Option<f64>,
    booked: Option<u64>,
}

impl<'a> Brief<'a> {
    pub(crate) fn new(planning: &'a Planning) -> Self {
        let overview = Overview::new(&planning.portfolio, &planning.outcomes);
        let is_cut_short = planning.status().is_stopped();
        if let Some(year) = YearAnswer::of(planning) {
            let (booking, currency, cost) =
                (year.signed(), overview.formatter.currency(), planning.objective());
            return Self {
                booking,
                is_cut_short,
                period: "year",
                currency,
                cost,
                cost_a_year: cost,
                lanes: Vec::new(),
            };
        }
        let Overview { total, formatter, .. } = &overview;
        if let Some(list) = LoadAnswer::of(planning) {
            let (booking, currency, cost) =
                (list.loaded_and_left(), formatter.currency(), total.objective);
            return Self {
                booking,
                is_cut_short,
                period: "departure",
                currency,
                cost,
                cost_a_year: None,
                lanes: Vec::new(),
            };
        }
        let terms = |(lane, outcome): (&'a Lane, &Outcome)| {
            let counts = outcome.solution.booking.as_ref().map(|booking| booking.plan.counts());
            let types = lane.case.instance.bin_types().iter().enumerate();
            let types = types.map(|(index, bin)| Terms::new(lane, bin, counts.map(|it| it[index])));
            let is_offered = |terms: &Terms| terms.contract_price.or(terms.spot_price).is_some();
            LaneTerms { name: lane.name(), types: types.filter(is_offered).collect() }
        };
        Self {
            booking: total.expected_cost.map(|_| booked_words(total.booked())),
            is_cut_short,
            period: formatter.scenario,
            currency: formatter.currency(),
            cost: total.expected_cost,
            cost_a_year: overview.yearly(Booking::expected_cost),
            lanes: overview.lanes().map(terms).collect(),
        }
    }
}

impl Terms {
    fn new(lane: &Lane, bin: &BinType, booked: Option<u64>) -> Self {
        Self {
            name: bin.name().to_owned(),
            key: planner::type_key(lane.name(), bin.name()),
            contract_price: Some(contract_price(bin, 1)).filter(|price| price.is_finite()),
            spot_price: Some(bin.spot().price_of_bin(1)).filter(|price| price.is_finite()),
            booked,
        }
    }
}
