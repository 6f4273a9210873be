//! What one row of a rate sheet says about one type of container.

use super::inside::Inside;
use super::layout::Field;
use crate::planner::days::Days;
use crate::planner::equipment::{Equipment, kind_of};
use crate::planner::measure::Amount;
use crate::planner::settings::same_name;
use crate::problem::Stage;
use crate::sheet::{Phrase, Word, key};

#[derive(Clone, Default)]
pub(in crate::planner) struct Quote {
    /// The sheet and the index of the row.
    pub source: (usize, usize),
    pub carrier: String,
    pub name: String,
    /// What the prices are for, if the row says that it is not a container: a column, and "per kg".
    pub per: Option<(usize, String)>,
    /// For the contract and for the spot market.
    pub prices: [Option<f64>; 2],
    pub(super) limits: [Option<u64>; 2],
    pub volume: Option<Amount>,
    pub(super) payload: Option<Amount>,
    pub inside: Inside,
    pub(super) no_show_fee: Option<Charge>,
    pub(super) minimum: Option<f64>,
    pub(super) surcharges: Vec<Surcharge>,
    /// Those on which its row holds.
    pub(super) days: Days,
    /// Whether it is the rate for loose cargo, and not a container.
    pub is_loose: bool,
    /// Whether it holds for a lane of the shipments.
    pub is_in_use: bool,
    /// Whether a rule sends some cargo in it, so that it counts even as special equipment.
    pub is_asked_for: bool,
    /// Its limits as they were given, where that was in TEU.
    pub(super) teu_limits: [Option<u64>; 2],
    /// Whether its spot price is made from the contract's.
    pub(super) is_marked_up: bool,
}

/// A cell's number, once its field is known.
#[derive(Clone, Copy)]
pub(super) enum Value {
    Amount(Amount),
    Count(u64),
    Teu(u64),
    Charge(Charge),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Charge {
    Money(f64),
    /// Of the price that it goes with.
    Percent(f64),
}

#[derive(Clone)]
pub(super) struct Surcharge {
    /// Its heading or label.
    pub name: String,
    pub charge: Charge,
    /// Otherwise it goes with both prices.
    pub stage: Option<Stage>,
    pub days: Days,
}

pub(in crate::planner) const STAGES: [Stage; 2] = [Stage::Booked, Stage::Spot];

pub(super) fn slot(stage: Stage) -> usize {
    usize::from(stage == Stage::Spot)
}

impl Charge {
    pub(super) fn on(self, price: f64) -> f64 {
        match self {
            Self::Money(money) => money,
            Self::Percent(percent) => price * percent / 100.0,
        }
    }
}

impl Quote {
    pub(super) fn set(&mut self, field: Field, value: Value, label: &str, stage: Option<Stage>) {
        match (field, value) {
            (Field::Price(stage), Value::Charge(price)) => {
                self.prices[slot(stage)] = Some(price.on(0.0))
            }
            (Field::Limit(stage), Value::Count(most)) => self.limits[slot(stage)] = Some(most),
            (Field::Limit(stage), Value::Teu(most)) => {
                self.limits[slot(stage)] = Some(most / self.teu().unwrap_or(1));
                self.teu_limits[slot(stage)] = Some(most);
            }
            (Field::Volume, Value::Amount(volume)) => self.volume = Some(volume),
            (Field::Payload, Value::Amount(payload)) => self.payload = Some(payload),
            (Field::Floor(unit), Value::Amount(floor)) => {
                self.inside.floor.set(unit, Some(floor.value))
            }
            (Field::Side(side), Value::Amount(length)) => self.inside.set_side(side, length),
            (Field::Further(place), Value::Amount(limit)) => {
                self.inside.further.push((place, limit.value))
            }
            (Field::NoShowFee, Value::Charge(fee)) => self.no_show_fee = Some(fee),
            (Field::Minimum, Value::Charge(least)) => self.minimum = Some(least.on(0.0)),
            (Field::Surcharge, Value::Charge(charge)) => {
                let (name, days) = (label.to_owned(), Days::default());
                self.surcharges.push(Surcharge { name, charge, stage, days })
            }
            _ => {}
        }
    }

    /// Whether it has a price of the same carrier, type and stage as `other`.
    pub(in crate::planner) fn replaces(&self, other: &Self) -> bool {
        let share_a_stage =
            self.prices.iter().zip(other.prices).any(|(own, its)| own.and(its).is_some());
        share_a_stage && self.identity() == other.identity()
    }

    /// Whether a setting means it by this name: "40HC", "40HQ", or with its carrier in front.
    pub(in crate::planner) fn is_called(&self, name: &str) -> bool {
        same_name(name, &self.name)
            || same_name(name, &format!("{} {}", self.carrier, self.name))
            || kind_of(name.trim()) == kind_of(&self.name)
    }

    pub(super) fn identity(&self) -> (String, String) {
        (self.carrier.to_lowercase(), self.name.to_lowercase())
    }

    /// How many twenty-foot units it counts for, if it is a container.
    pub(in crate::planner) fn teu(&self) -> Option<u64> {
        Equipment::of(&self.name).map(|known| if known.feet > 20 { 2 } else { 1 })
    }

    pub(in crate::planner) fn is_container_in_use(&self) -> bool {
        self.is_in_use && !self.is_loose && self.has_price()
    }

    pub(in crate::planner) fn has_price(&self) -> bool {
        self.prices.iter().any(Option::is_some)
    }

    /// Of its name and what its prices are for.
    pub(super) fn phrase(&self) -> Phrase {
        Phrase::of(&format!("{} {}", self.name, self.per.as_ref().map_or("", |per| &per.1)))
    }

    /// A name such as "LCL" or "per CBM", unless it is given a volume like a container.
    pub(super) fn looks_loose(&self) -> bool {
        let phrase = self.phrase();
        let per_unit = phrase.has(Word::Each)
            && phrase.has(Word::CubicMetres | Word::Tonnes | Word::Kilograms);
        (phrase.has(Word::Loose) || per_unit)
            && Equipment::of(&self.name).is_none()
            && self.volume.is_none_or(|volume| volume.value <= 1.0)
    }
}

/// "TBD" and "n/a" do not, but "TBC Logistics" does.
pub(in crate::planner) fn names_a_carrier(name: &str) -> bool {
    use Word::*;
    let phrase = Phrase::of(name);
    // "n/a" is also the Polish for "per".
    let is_open = phrase.has(Unknown) && phrase.is_only(Unknown | Carrier | Each);
    !key(name).is_empty() && !is_open
}
