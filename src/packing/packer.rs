//! The packer of one cargo, which keeps every packing and every proof that it finds.

use std::sync::Arc;

use super::allowances::TIE;
use super::any_cargo::{AnyCargo, narrowed, with_cargo};
use super::attempt::{Attempt, Notes};
use super::bounds::known::{DualCertificate, Known};
use super::bounds::valuation::Valuation;
use super::budget::{Budget, Effort};
use super::cargo::{Cargo, Item};
use super::heuristics::greedy;
use super::loose_choice::LooseChoice;
use super::memory::Memory;
use super::outcome::Outcome;
use super::packed::{Assignment, Packing};
use super::residual::Residual;
use super::schedule;
use crate::problem::{Room, Stop};

/// What has come of a question about a fleet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum PackResult {
    /// A packing meets the lower bound that was known: no other leaves cheaper loose cargo.
    Packed,
    /// [`Packer::known`] has a better lower bound for the fleet, which is infinite if it is ruled out, or
    /// [`Packer::packings`] has a better packing.
    Narrowed,
    /// Nothing more is to be had with the effort given.
    Unknown,
}

#[derive(Clone)]
pub(crate) struct Packer {
    cargo: AnyCargo,
    memory: Memory,
    /// Fleets that were left unknown, with the effort spent on them.
    tried: Vec<(Vec<u64>, u32)>,
}

impl Packer {
    /// The items have so many `resources`. `useful` says for each shape how many bins hold all the items
    /// that fit it.
    pub(crate) fn new(
        items: impl Iterator<Item = Item>,
        (shapes, resources): (&[Room], usize),
        useful: Vec<u64>,
        keeps_certificates: bool,
    ) -> Self {
        let cargo = AnyCargo::new(items, shapes, resources);
        let memory = with_cargo!(&cargo, cargo => Memory::new(cargo, useful, keeps_certificates));
        Self { memory, cargo, tried: Vec::new() }
    }

    pub(crate) fn known(&self) -> &Known {
        &self.memory.known
    }

    /// Those of the known inequalities, with a price for each of `items`, the list that was packed.
    pub(crate) fn certificates(
        &self,
        items: impl ExactSizeIterator<Item = Item>,
    ) -> Vec<DualCertificate> {
        let mut size_of = vec![None; items.len()];
        with_cargo!(&self.cargo, cargo => {
            for (size, same) in cargo.in_order(&narrowed(items)).chunk_by(|a, b| a.0 == b.0).enumerate() {
                same.iter().for_each(|&(_, position)| size_of[position] = Some(size));
            }
        });
        let by_item = |DualCertificate { prices, worth, rate }: &DualCertificate| {
            let prices = size_of.iter().map(|size| size.map_or(0, |size| prices[size])).collect();
            DualCertificate { prices, worth: worth.clone(), rate: *rate }
        };
        self.known().certificates.iter().flatten().map(by_item).collect()
    }

    pub(crate) fn packings(&self) -> &[Arc<Packing>] {
        &self.memory.packings
    }

    /// Narrows down the least loose cost with which `fleet`, which is not ruled out, holds the
    /// rest, as far as it lies under `cost_limit`. With enough `effort` the answer is never unknown.
    pub(crate) fn pack(
        &mut self,
        fleet: &[u64],
        cost_limit: f64,
        effort: u32,
        stop: &Stop,
    ) -> PackResult {
        let (lower_bound, cost) = (self.known().lower_bound(fleet), self.memory.best_cost(fleet));
        let meets_lower_bound = |cost: f64| cost * (1.0 - 2.0 * TIE) <= lower_bound;
        let is_tried = self.tried.iter().any(|(tried, spent)| tried == fleet && *spent >= effort);
        if !meets_lower_bound(cost) && !is_tried {
            let (memory, attempt) = (&mut self.memory, Effort { level: effort, stop });
            let is_exhausted = with_cargo!(&self.cargo, cargo => attack(cargo, memory, fleet, cost_limit, attempt));
            self.tried.extend((is_exhausted && !stop.is_due()).then(|| (fleet.to_vec(), effort)));
        }
        let new_cost = self.memory.best_cost(fleet);
        if meets_lower_bound(new_cost) {
            PackResult::Packed
        } else if new_cost < cost || self.known().lower_bound(fleet) > lower_bound {
            PackResult::Narrowed
        } else {
            PackResult::Unknown
        }
    }

    /// A short try by the heuristics alone to pack `fleet`, with loose cargo under `cost_limit`.
    pub(crate) fn pack_in_haste(&mut self, fleet: &[u64], cost_limit: f64, stop: &Stop) {
        let (memory, effort) = (&mut self.memory, Effort { level: 0, stop });
        with_cargo!(&self.cargo, cargo => pack_in_haste(cargo, memory, fleet, cost_limit, effort));
    }

    /// Fills `fleet` greedily, and then `reserves`, pairs of a shape and a count, in their order.
    /// What is left goes loose, if it can.
    pub(crate) fn improvise(&mut self, fleet: &[u64], reserves: &[(usize, u64)], stop: &Stop) {
        with_cargo!(&self.cargo, cargo => improvise(cargo, &mut self.memory, fleet, reserves, stop));
    }

    /// Names the items of `packing` by their positions in `items`, the list that was packed.
    pub(crate) fn assign(
        &self,
        packing: &Packing,
        items: impl Iterator<Item = Item>,
    ) -> Assignment {
        with_cargo!(&self.cargo, cargo => packing.assign(cargo, &narrowed(items)))
    }

    /// Forgets packings and LPs until about `bytes` are in use.
    pub(crate) fn shrink_to(&mut self, bytes: usize) {
        self.memory.shrink_to(bytes);
    }
}

/// Returns whether the effort is used up with the question still open.
fn attack<const N: usize>(
    cargo: &Cargo<N>,
    memory: &mut Memory,
    fleet: &[u64],
    cost_limit: f64,
    effort: Effort<'_>,
) -> bool {
    // No one resource may show this, and a search would refuse such fleets one by one.
    if let Some(valuation) = Valuation::by_unfitting_size(cargo, fleet) {
        memory.known.learn(cargo, &valuation, fleet);
        return false;
    }
    let root = root(cargo, memory, fleet);
    if cargo.has_loose_prices() {
        let is_exhausted = LooseChoice::new(cargo, memory, root.clone(), cost_limit, effort).run();
        // An inequality credits the bins that are of no use, which the root does not have.
        memory.raise_lower_bound(fleet, memory.known.lower_bound(&root.fleet));
        return is_exhausted;
    }
    let (attempt, mut notes) = (Attempt::new(cargo, &root, effort), Notes::new(effort.unlimited()));
    let techniques = schedule::suited(&attempt, memory.lp.is_some());
    let outcome = schedule::run(techniques, &attempt, &mut notes);
    if let Some(valuation) = notes.refutation {
        memory.known.learn(cargo, &valuation, &root.fleet);
    }
    if let Some(bins) = notes.larger_packing {
        memory.keep(cargo, bins);
    }
    let seed = notes.greedy.map_or(Vec::new(), |(bins, _)| bins);
    match outcome.or_else(|| attempt.with_lp(memory, seed)) {
        Outcome::Packed(bins) => memory.keep(cargo, bins),
        Outcome::Impossible => memory.raise_lower_bound(fleet, f64::INFINITY),
        Outcome::Unknown => return true,
    }
    false
}

fn pack_in_haste<const N: usize>(
    cargo: &Cargo<N>,
    memory: &mut Memory,
    fleet: &[u64],
    cost_limit: f64,
    effort: Effort<'_>,
) {
    let root = root(cargo, memory, fleet);
    if cargo.has_loose_prices() {
        LooseChoice::new(cargo, memory, root, cost_limit, effort).run_in_haste();
    } else if let Outcome::Packed(bins) = schedule::in_haste(&Attempt::new(cargo, &root, effort)) {
        memory.keep(cargo, bins);
    }
}

fn improvise<const N: usize>(
    cargo: &Cargo<N>,
    memory: &mut Memory,
    fleet: &[u64],
    reserves: &[(usize, u64)],
    stop: &Stop,
) {
    let (mut residual, budget) = (root(cargo, memory, fleet), &mut Budget::new(u64::MAX, stop));
    let mut bins = greedy::fill(cargo, &mut residual, cargo.shapes_by_capacity(), budget);
    for &(shape, count) in reserves {
        residual.fleet[shape] = count;
        bins.extend(greedy::fill(cargo, &mut residual, [shape], budget));
    }
    if cargo.loose_cost(&residual.demand).is_finite() {
        memory.keep(cargo, bins);
    }
}

/// All of `cargo`, and the bins of `fleet` that can be of use.
fn root<const N: usize>(cargo: &Cargo<N>, memory: &Memory, fleet: &[u64]) -> Residual {
    let fleet = fleet.iter().zip(&memory.useful).map(|(&count, &useful)| count.min(useful));
    Residual::whole(cargo, fleet.collect())
}
