//! One lane, between being read and being an instance.

use super::calendar::Calendar;
use super::days::Days;
use super::diagnostics::{Code, Diagnostic, Findings, TableKind};
use super::loading::{Hold, Loading};
use super::measure::tidy;
use super::pieces::Piece;
use super::rates::Offers;
use crate::analysis::changed_copies;
use crate::error::Error;
use crate::limits;
use crate::problem::{BinSpec, Instance, ScenarioSpec, Sourcing, Supplier};

/// The carriers of one lane.
#[derive(Default)]
pub(super) struct LaneCarriers {
    pub suppliers: Vec<Supplier>,
    pub sourcing: Sourcing,
    /// Pairs of a scenario and a bin type of which no booked container turns up in it.
    pub rolled: Vec<(usize, String)>,
}

pub(super) struct Draft {
    pub name: Option<String>,
    /// When its offers hold. A lane whose rates change in the year has a draft for each period, with all its cargo.
    pub days: Days,
    pub calendar: Calendar,
    pub offers: Offers,
    /// For each of its bin types.
    pub holds: Vec<Hold>,
    pub carriers: LaneCarriers,
    /// For each scenario.
    pub pieces: Vec<Vec<Piece>>,
    /// If the pieces may wait, what that costs for a unit of volume and a departure.
    pub wait_cost: Option<f64>,
    /// For each scenario, the factor on its spot prices. It is empty if they stay as they are.
    pub spot_factors: Vec<f64>,
    /// The lane's own doubts and notes, about its shipments and about its rates.
    pub of_cargo: Findings,
    pub of_rates: Findings,
}

impl Draft {
    /// With more or fewer pieces of the same kinds, by this share.
    pub(super) fn grow(&mut self, growth: f64) {
        for (scenario, pieces) in self.pieces.iter_mut().enumerate() {
            pieces.sort_by(|a, b| a.volume.total_cmp(&b.volume));
            let copies =
                changed_copies(pieces.iter().map(|piece| piece.copies as u64), scenario, growth);
            for (copies, piece) in Vec::from_iter(copies).into_iter().zip(pieces.iter_mut()) {
                piece.number.1 += (copies as usize).saturating_sub(piece.copies);
                piece.copies = copies as usize;
            }
            pieces.retain(|piece| piece.copies > 0);
            pieces.sort_by_key(|piece| (piece.row, piece.number));
        }
        let change = if growth < 0.0 { "dropping" } else { "repeating" };
        self.of_cargo.assume(format!(
            "The cargo is changed by {}%, by {change} some pieces of every size.",
            tidy(100.0 * growth)
        ));
    }

    /// Whether the weights can change what anything costs.
    pub(super) fn needs_weights(&self) -> bool {
        let has_limit = self.offers.tariff.is_some()
            || self.offers.bins.iter().any(|bin| bin.payload.is_some());
        has_limit && self.pieces.iter().flatten().any(|piece| piece.weight > 0.0)
    }

    /// The error names no file, as the instance draws on all.
    pub(super) fn instance(
        &self,
        loading: &Loading<'_>,
        is_named: bool,
    ) -> Result<Instance, Box<Diagnostic>> {
        let on_lane = self.name.as_ref().map_or(String::new(), |name| format!(" on {name}"));
        let past_limit = |cause: String, table| {
            Box::new(Diagnostic { table: Some(table), ..Diagnostic::error(Code::PastLimit, cause) })
        };
        let busiest = self.pieces.iter().map(|pieces| Piece::count(pieces)).max().unwrap_or(0);
        for (count, what, limit, table) in [
            (self.offers.bins.len(), "container types", limits::BIN_TYPES, TableKind::Rates),
            (self.carriers.suppliers.len(), "carriers", limits::SUPPLIERS, TableKind::Rates),
            (self.pieces.len(), "departures", limits::SCENARIOS, TableKind::Shipments),
            (busiest, "pieces of one departure", limits::ITEMS_PER_SCENARIO, TableKind::Shipments),
        ] {
            if count > limit {
                return Err(past_limit(
                    format!("{count} {what}{on_lane} are past the limit of {limit}"),
                    table,
                ));
            }
        }
        let categorised = self.pieces.iter().flatten().any(|piece| !piece.category.is_empty());
        let weighed = self.needs_weights();
        let scenario = |(name, pieces): (&String, &Vec<Piece>)| {
            let mut spec = ScenarioSpec::new(pieces.iter().map(|piece| piece.volume)).name(name);
            if categorised {
                spec = spec.categories(pieces.iter().map(|piece| piece.category.to_lowercase()));
            }
            if pieces.iter().any(|piece| piece.copies > 1) {
                spec = spec.copies(pieces.iter().map(|piece| piece.copies as u64));
            }
            if weighed {
                spec = spec.weights(pieces.iter().map(|piece| piece.weight));
            }
            if self.wait_cost.is_some() {
                spec = spec.may_wait(pieces.iter().map(|piece| piece.may_wait));
            }
            spec
        };
        let mut builder = Instance::builder()
            .scenarios(self.calendar.names.iter().zip(&self.pieces).map(scenario));
        (builder.bins, builder.tariff) = (self.offers.bins.clone(), self.offers.tariff);
        builder.suppliers.clone_from(&self.carriers.suppliers);
        builder.wait_cost = self.wait_cost.unwrap_or(0.0);
        builder.sourcing = self.carriers.sourcing;
        builder.constraints.clone_from(&self.offers.constraints);
        let needs = self.pieces.iter().map(|pieces| pieces.iter().map(|piece| &piece.needs));
        loading.add_rules(&mut builder, &self.holds, needs);
        for (scenario, bin_type) in &self.carriers.rolled {
            builder.scenarios[*scenario].booked_available.push((bin_type.clone(), 0));
        }
        for (scenario, factor) in builder.scenarios.iter_mut().zip(&self.spot_factors) {
            let moved = |bin: &BinSpec| {
                Some((bin.name.clone(), bin.spot.price.as_ref()?.map(|it| tidy(it * factor))))
            };
            scenario.spot_cost.extend(self.offers.bins.iter().filter_map(moved));
        }
        builder.name = self.name.clone().filter(|_| is_named);
        // All that is left to fail is a figure with too many digits, or too many resources or classes.
        let refused =
            |error: Error| past_limit(format!("{}{on_lane}", error.cause()), TableKind::Shipments);
        builder.build().map_err(refused)
    }
}
