//! What is still to be packed, part of the way through a refusal.

use super::cargo::Cargo;
use super::row::dot;
use super::work::{Checked, ensure};
use crate::check::proof::{Pattern, Valuation};
use crate::problem::Load;

pub(crate) const PACKED: &str = "the fleet can hold the items";

/// The items and bins that are left.
#[derive(Clone)]
pub(crate) struct Rest {
    pub demand: Vec<u64>,
    pub fleet: Vec<u64>,
}

impl Rest {
    pub(crate) fn whole<const N: usize>(cargo: &Cargo<N>, fleet: &[u64]) -> Self {
        let items = cargo.demand.iter().sum();
        Self { demand: cargo.demand.clone(), fleet: fleet.iter().map(|&n| n.min(items)).collect() }
    }

    pub(super) fn has(&self, pattern: &Pattern) -> bool {
        let has = |counts: &[u64], place: usize, count| counts.get(place) >= Some(&count);
        has(&self.fleet, pattern.shape, 1)
            && pattern.items.iter().all(|&(size, count)| has(&self.demand, size, count))
    }

    pub(crate) fn without(&self, pattern: &Pattern) -> Self {
        let mut rest = self.clone();
        rest.fleet[pattern.shape] -= 1;
        pattern.items.iter().for_each(|&(size, count)| rest.demand[size] -= count);
        rest
    }

    fn items(&self) -> impl Iterator<Item = (usize, u64)> + '_ {
        self.demand.iter().copied().enumerate().filter(|item| item.1 > 0)
    }

    /// The fleet, without the bins that are too small for every item.
    pub(super) fn usable_fleet<const N: usize>(&self, cargo: &Cargo<N>) -> Checked<Vec<u64>> {
        let loads = self.items().map(|(size, _)| cargo.sizes[size].load);
        let smallest = loads.reduce(|a, b| a.zip(b, u64::min)).ok_or(PACKED)?;
        let bins = cargo.shapes.iter().zip(&self.fleet);
        Ok(bins.map(|(shape, &count)| if smallest.fits(shape.free) { count } else { 0 }).collect())
    }

    /// The room that is spare in the usable fleet; nothing if there is too little.
    pub(crate) fn most_waste<const N: usize>(&self, cargo: &Cargo<N>) -> Checked<Option<Load<N>>> {
        let bins = cargo.shapes.iter().map(|shape| shape.free).zip(self.usable_fleet(cargo)?);
        let (room, load) = (Load::room_in(bins), cargo.load(self.items()));
        ensure(!room.0.contains(&u64::MAX), "its fleet is too large")?;
        Ok(load.fits(room).then(|| room - load))
    }

    /// By how much the bins are worth more than the items.
    pub(crate) fn slack(&self, valuation: &Valuation) -> i128 {
        dot(&valuation.worth, &self.fleet) - dot(&valuation.prices, &self.demand)
    }
}
