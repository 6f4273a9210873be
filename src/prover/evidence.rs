//! What is known of one scenario, starting with the inequalities that the solver has learned.

use rustc_hash::FxHashMap;

use super::room_prices::with_room_prices;
use crate::check::bound::day::Day;
use crate::check::proof::{Facts, Inequality, Valuation};
use crate::packing::DualCertificate;
use crate::problem::{Piece, Scenario, Stop};

/// One scenario as the checker will see it, with the facts that it will be given.
pub(super) struct Evidence<'a> {
    pub day: &'a mut Day,
    pub facts: &'a mut Facts,
    pub clock: Clock<'a>,
}

#[derive(Clone, Copy)]
pub(super) struct Clock<'a> {
    pub stop: &'a Stop,
    /// Of the time that is left, one monotone bound may take this share.
    pub share_of_a_bound: f64,
}

impl Evidence<'_> {
    /// The `certificate` has a price for each item of `scenario`, and a worth for each of the same shapes.
    /// The worths are left for the checker to check.
    pub(super) fn add_certificate(&mut self, scenario: &Scenario, certificate: DualCertificate) {
        let mut by_piece: FxHashMap<Piece, u64> = FxHashMap::default();
        for (piece, price) in scenario.pieces().zip(certificate.prices) {
            by_piece.entry(piece).and_modify(|least| *least = price.min(*least)).or_insert(price);
        }
        let prices = self.day.cargo.sizes.iter().map(|size| by_piece[size]).collect();
        let valuation = Valuation { prices, worth: certificate.worth, room_prices: Vec::new() };
        let rate = certificate.rate.map(|rate| self.day.unit.scaled(rate));
        let inequality =
            Inequality { valuation: with_room_prices(self.day, valuation, self.clock.stop), rate };
        if let Ok(row) = self.day.row(&inequality) {
            self.day.rows.push(row);
            self.day.valuations.push(inequality.valuation.clone());
            self.facts.inequalities.push(inequality);
        }
    }
}
