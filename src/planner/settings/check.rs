//! The range of each setting, and the values of those that are written as text.

use jiff::civil::Date;

use super::{Percent, Settings};
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::problem::{AwardRules, Sourcing};
use crate::sheet::{Cell, CodePage, Dates, Quantity, Unit};

const HIGHEST_PRICE: f64 = 1e9;

impl Settings {
    /// Fails at the first setting that is out of its range.
    pub(in crate::planner) fn check(&self) -> Result<(), Box<Diagnostic>> {
        let is_price = |price: f64| (0.0..=HIGHEST_PRICE).contains(&price);
        let are_prices = |given: &[(String, f64)]| given.iter().all(|it| is_price(it.1));
        let is_share =
            |it: Percent| (0.0..=100.0).contains(&it.value()) && !it.could_be_a_fraction();
        let is_growth =
            |it: Percent| (-90.0..=400.0).contains(&it.value()) && !it.could_be_a_fraction();
        let is_day = |text: &Option<String>| text.is_none() || day(text).is_some();
        let (price, date) = ("a number from 0 to 1e9", "a date such as 2025-03-14");
        let share = "a percentage up to 100, such as 20; write 1 or less with its % sign";
        let usable = self.usable_percent();
        let has_unit =
            |quantity| self.unit_name(quantity).is_none() || self.unit(quantity).is_some();
        let are_pairs = |list: &[String]| list.iter().all(|entry| halves(entry).is_some());
        let ranges = [
            ("usable", usable > 1.0 && usable <= 100.0, "a percentage above 1 and up to 100"),
            ("from", is_day(&self.from), date),
            ("to", is_day(&self.to), date),
            ("departure", is_day(&self.departure), date),
            ("every", self.every != Some(0), "a number of days from 1 on"),
            ("wait_cost", self.wait_cost.is_none_or(is_price), price),
            ("length_unit", has_unit(Quantity::Length), "mm, cm, m, ft or in"),
            ("volume_unit", has_unit(Quantity::Volume), "m3, ft3, l, cm3, in3 or yd3"),
            ("weight_unit", has_unit(Quantity::Weight), "kg, lb, t or g"),
            ("split", self.split.is_none_or(|it| (1e-3..=1e9).contains(&it)), "at least 0.001 m³"),
            (
                "growth",
                self.growth.is_none_or(is_growth),
                "a percentage from -90 to 400, such as 10; write 1 or less with its % sign",
            ),
            ("spot_markup", self.spot_markup.is_none_or(|it| is_price(it.value())), price),
            ("loose_rate", self.loose_rate.is_none_or(is_price), price),
            ("contract_price", are_prices(&self.contract_price), price),
            ("spot_price", are_prices(&self.spot_price), price),
            ("only", are_pairs(&self.only), "CLASS=TYPE, with commas between several types"),
            ("limit", are_pairs(&self.limit), "COLUMN=RATES_COLUMN"),
            ("min_share", self.min_share.is_none_or(is_share), share),
            ("max_share", self.max_share.is_none_or(is_share), share),
            (
                "min_contracts",
                self.min_contracts <= self.max_carriers.or(self.min_contracts),
                "no more than the most carriers",
            ),
            ("min_reliability", self.min_reliability.is_none_or(is_share), share),
            (
                "encoding",
                self.encoding.is_none() || self.code_page().is_some(),
                "a code page such as windows-1250, cp850 or shift_jis",
            ),
        ];
        match ranges.into_iter().find(|(_, holds, _)| !holds) {
            Some((key, _, expected)) => Err(Box::new(
                Diagnostic::error(Code::BadSetting, format!("expected {expected}")).in_setting(key),
            )),
            None => self.guessed.as_deref().map_or(Ok(()), Self::check),
        }
    }

    pub(in crate::planner) fn first_day(&self) -> Option<Date> {
        day(&self.from)
    }

    pub(in crate::planner) fn last_day(&self) -> Option<Date> {
        day(&self.to)
    }

    pub(in crate::planner) fn departure_day(&self) -> Option<Date> {
        day(&self.departure)
    }

    pub(in crate::planner) fn unit(&self, quantity: Quantity) -> Option<Unit> {
        quantity.unit(self.unit_name(quantity)?)
    }

    pub(in crate::planner) fn set_unit(&mut self, quantity: Quantity, unit: Unit) {
        let name = match quantity {
            Quantity::Volume => &mut self.volume_unit,
            Quantity::Weight => &mut self.weight_unit,
            Quantity::Length => &mut self.length_unit,
        };
        *name = Some(unit.name());
    }

    /// Pairs of a class and the list of its types.
    pub(in crate::planner) fn types_by_class(&self) -> impl Iterator<Item = (&str, &str)> {
        self.only.iter().filter_map(|entry| halves(entry))
    }

    /// Pairs of a column of the shipments and one of the rates.
    pub(in crate::planner) fn limits(&self) -> impl Iterator<Item = (&str, &str)> {
        self.limit.iter().filter_map(|entry| halves(entry))
    }

    pub(in crate::planner) fn code_page(&self) -> Option<CodePage> {
        CodePage::named(self.encoding.as_deref()?)
    }

    pub(in crate::planner) fn sourcing(&self) -> Sourcing {
        Sourcing {
            min_suppliers: self.min_carriers.unwrap_or(0),
            min_share: self.min_share.map_or(0.0, Percent::fraction),
            min_reliability: self.min_reliability.map_or(0.0, Percent::fraction),
        }
    }

    pub(in crate::planner) fn award_rules(&self) -> AwardRules {
        AwardRules {
            min_carriers: self.min_contracts.unwrap_or(0),
            max_carriers: self.max_carriers,
            max_share: self.max_share.map(Percent::fraction),
        }
    }

    fn unit_name(&self, quantity: Quantity) -> Option<&str> {
        match quantity {
            Quantity::Volume => self.volume_unit.as_deref(),
            Quantity::Weight => self.weight_unit.as_deref(),
            Quantity::Length => self.length_unit.as_deref(),
        }
    }
}

fn day(text: &Option<String>) -> Option<Date> {
    Dates::of(&Cell::text(text.as_deref()?), true).certain()
}

fn halves(entry: &str) -> Option<(&str, &str)> {
    entry
        .split_once('=')
        .filter(|(left, right)| !left.trim().is_empty() && !right.trim().is_empty())
}
