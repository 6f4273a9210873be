//! What has been found out about one cargo.

use std::sync::Arc;

use super::bounds::inequality::at_most;
use super::bounds::known::Known;
use super::bounds::valuation::Valuation;
use super::bounds::worth_bound::WorthBound;
use super::cargo::Cargo;
use super::columns::pattern_lp::PatternLp;
use super::packed::Packing;
use super::pattern::Bins;

/// The prices at which the LP has chosen the loose cargo for a fleet.
#[derive(Clone)]
pub(super) struct FleetPrices {
    pub fleet: Vec<u64>,
    /// That of the whole LP, since more can give sharper prices. `None` if they are from the small bins' LP.
    pub effort: Option<u32>,
    pub valuation: Valuation,
}

#[derive(Clone)]
pub(super) struct Memory {
    pub known: Known,
    pub packings: Vec<Arc<Packing>>,
    pub lp: Option<Box<PatternLp>>,
    /// The newest last.
    pub valuations: Vec<FleetPrices>,
    /// More bins of a shape than this are never needed.
    pub useful: Vec<u64>,
}

impl Memory {
    pub(super) fn new<const N: usize>(
        cargo: &Cargo<N>,
        useful: Vec<u64>,
        keeps_certificates: bool,
    ) -> Self {
        Self {
            known: Known::from_loads(cargo, keeps_certificates),
            packings: Vec::new(),
            lp: None,
            valuations: Vec::new(),
            useful,
        }
    }

    /// The least loose cost of the packings within `fleet`; infinite if there is none.
    pub(super) fn best_cost(&self, fleet: &[u64]) -> f64 {
        let within = self.packings.iter().filter(|packing| at_most(packing.fleet(), fleet));
        within.map(|packing| packing.loose_cost()).fold(f64::INFINITY, f64::min)
    }

    pub(super) fn valuation_for(&self, fleet: &[u64]) -> Option<&FleetPrices> {
        self.valuations.iter().rfind(|prices| prices.fleet == fleet)
    }

    pub(super) fn keep<const N: usize>(&mut self, cargo: &Cargo<N>, bins: Bins) {
        self.packings.push(Arc::new(Packing::new(cargo, bins)));
    }

    /// Notes that loose cargo costs at least `lower_bound` beside `fleet`, unless that is known.
    pub(super) fn raise_lower_bound(&mut self, fleet: &[u64], lower_bound: f64) {
        if lower_bound > self.known.lower_bound(fleet) {
            let or_more = |(&count, &useful)| if count >= useful { u64::MAX } else { count };
            self.known.raise_lower_bound(
                fleet.iter().zip(&self.useful).map(or_more).collect(),
                lower_bound,
            );
        }
    }

    /// Drops the oldest packings and valuations, and the LP, until about `bytes` are in use.
    pub(super) fn shrink_to(&mut self, bytes: usize) {
        let mut used = 0;
        let fitting = self.packings.iter().rev().take_while(|packing| {
            used += packing.bytes();
            used <= bytes / 2
        });
        let kept = fitting.count().max(1).min(self.packings.len());
        self.packings.drain(..self.packings.len() - kept);
        self.lp.take_if(|lp| lp.bytes() > bytes / 2);
        let bytes_of = |FleetPrices { valuation, .. }: &FleetPrices| {
            let of_bounds: usize = valuation.worth_bounds.iter().map(WorthBound::bytes).sum();
            of_bounds + size_of_val(&valuation.prices[..])
        };
        let each = self.valuations.iter().map(bytes_of).max().unwrap_or(0);
        self.valuations.drain(..self.valuations.len().saturating_sub(bytes / 4 / each.max(1)));
    }
}
