//! One lane, between being read and being an instance.

use super::calendar::Calendar;
use super::cargo::Piece;
use super::carriers::LaneCarriers;
use super::measure::Measure;
use super::rates::Offers;
use crate::error::Result;
use crate::problem::{Instance, ScenarioSpec, Tariff};
use crate::sheet::Findings;

/// A load that is heavier in all, or for each m³, is beyond many trucks and containers.
const HEAVY_LOAD_KG: f64 = 24_000.0;
const HEAVY_KG_PER_M3: f64 = 850.0;

pub(super) struct Draft {
    pub name: Option<String>,
    pub calendar: Calendar,
    pub offers: Offers,
    pub carriers: LaneCarriers,
    /// For each scenario.
    pub pieces: Vec<Vec<Piece>>,
    /// The lane's own doubts and notices, about its shipments and about its rates.
    pub of_cargo: Findings,
    pub of_rates: Findings,
}

impl Draft {
    /// Whether the weights can change what anything costs.
    pub(super) fn needs_weights(&self) -> bool {
        let has_limit = self.offers.tariff.is_some()
            || self.offers.bins.iter().any(|bin| bin.payload.is_some());
        has_limit && self.pieces.iter().flatten().any(|piece| piece.weight > 0.0)
    }

    pub(super) fn doubts(&self) -> impl Iterator<Item = &String> {
        self.of_cargo.doubts.iter().chain(&self.of_rates.doubts)
    }

    pub(super) fn instance(&self, is_named: bool) -> Result<Instance> {
        let categorised = self.pieces.iter().flatten().any(|piece| !piece.category.is_empty());
        let weighed = self.needs_weights();
        let scenario = |(name, pieces): (&String, &Vec<Piece>)| {
            let mut spec = ScenarioSpec::new(pieces.iter().map(|piece| piece.volume)).name(name);
            if categorised {
                spec = spec.categories(pieces.iter().map(|piece| piece.category.to_lowercase()));
            }
            if weighed {
                spec = spec.weights(pieces.iter().map(|piece| piece.weight));
            }
            spec
        };
        let mut builder = Instance::builder()
            .scenarios(self.calendar.names.iter().zip(&self.pieces).map(scenario));
        (builder.bins, builder.tariff) = (self.offers.bins.clone(), self.offers.tariff);
        builder.suppliers.clone_from(&self.carriers.suppliers);
        builder.sourcing = self.carriers.sourcing;
        for (scenario, bin_type) in &self.carriers.rolled {
            builder.scenarios[*scenario].booked_available.push((bin_type.clone(), 0));
        }
        builder.name = self.name.clone().filter(|_| is_named);
        builder.build().map_err(|error| {
            if is_named { error.at(self.name.as_deref().unwrap_or_default()) } else { error }
        })
    }

    pub(super) fn doubt(&mut self, measure: Measure, is_pooled: bool) {
        self.doubt_missing_payloads(measure);
        self.doubt_missing_containers();
        let (first, last) = (
            self.pieces.iter().position(|pieces| !pieces.is_empty()),
            self.pieces.iter().rposition(|pieces| !pieces.is_empty()),
        );
        if let Some((first, last)) = first
            .zip(last)
            .filter(|(first, last)| is_pooled && 3 * (last - first + 1) < 2 * self.pieces.len())
        {
            let (first, last) = (&self.calendar.names[first], &self.calendar.names[last]);
            self.of_cargo.doubt(format!(
                "It has cargo only from {first} to {last}, but is booked for the whole history. Plan it alone with --where, or narrow the history with --from and --to."
            ));
        }
        let minimum_counts = |tariff: Tariff| {
            let is_small_part = |piece: &Piece| {
                piece.number.1 > 1
                    && tariff.price(piece.volume, piece.weight)
                        > tariff.minimum(0.0).price(piece.volume, piece.weight)
            };
            self.pieces.iter().flatten().any(is_small_part)
        };
        if self.offers.tariff.is_some_and(minimum_counts) {
            self.of_rates.notice("Each piece that goes loose pays the minimum charge on its own, even beside others of its row.");
        }
    }

    /// The lane's container rates may only be spelled otherwise, which matters if one could pay.
    fn doubt_missing_containers(&mut self) {
        let Some((tariff, container)) = self.offers.tariff.zip(self.offers.container_elsewhere)
        else {
            return;
        };
        let loose_cost = |pieces: &Vec<Piece>| -> f64 {
            pieces.iter().map(|piece| tariff.price(piece.volume, piece.weight)).sum()
        };
        if self.pieces.iter().any(|pieces| loose_cost(pieces) > container) {
            self.of_rates.doubt(
                "The only rate is for loose cargo, at which a departure costs more than a container on another lane. Add container rates with the places spelled alike, or leave the lane out with --where.",
            );
        }
    }

    fn doubt_missing_payloads(&mut self, measure: Measure) {
        let is_overloaded = |room: f64| {
            self.pieces.iter().any(|pieces| {
                let (volume, weight) = pieces.iter().fold((0.0, 0.0), |(volume, weight), piece| {
                    (volume + piece.volume, weight + piece.weight)
                });
                let load = weight * (room / volume).min(1.0);
                weight > 0.0 && load > HEAVY_LOAD_KG.min(HEAVY_KG_PER_M3 * room * measure.step())
            })
        };
        let unlimited = self
            .offers
            .bins
            .iter()
            .filter(|_| self.offers.container_elsewhere.is_none())
            .filter(|bin| bin.payload.is_none() && is_overloaded(bin.volume));
        let names: Vec<&str> = unlimited.map(|bin| bin.name.as_str()).collect();
        if !names.is_empty() {
            self.of_rates.doubt(format!(
                "The cargo is heavy, and no payload is given for {}. Add a column for it or name it with --rates-column payload=HEADING; --shipments-column weight= plans without weights.",
                names.join(", ")
            ));
        }
    }
}
