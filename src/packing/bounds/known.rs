//! What is proven about the fleets that can hold a cargo, and about the loose cargo beside them.

use super::inequality::{Inequality, SoftInequality, at_most};
use super::valuation::{FleetInequality, Valuation};
use crate::packing::cargo::Cargo;
use crate::packing::surrogate::Surrogate;
use crate::problem::Load;

/// With many shapes, only so many of their capacities give an inequality at the start.
const MOST_THRESHOLDS: usize = 6;
/// A soft inequality is kept only if it raises the lower bound at its fleet by this much, relatively.
const WORTHWHILE: f64 = 1e-6;

#[derive(Clone, Default)]
pub(crate) struct Known {
    pub inequalities: Vec<Inequality>,
    /// No fleet with at most these counts holds the items that need a bin.
    pub refused: Vec<Vec<u64>>,
    pub soft_inequalities: Vec<SoftInequality>,
    /// Beside a fleet with at most these counts, loose cargo costs at least so much.
    lower_bounds: Vec<(Vec<u64>, f64)>,
    /// Kept only for a proof.
    pub certificates: Option<Vec<DualCertificate>>,
}

/// What an inequality was made from: a valuation, and the rate of a soft one.
#[derive(Clone, PartialEq)]
pub(crate) struct DualCertificate {
    pub prices: Vec<u64>,
    pub worth: Vec<u64>,
    pub rate: Option<f64>,
}

impl Known {
    /// What each resource says on its own.
    pub(crate) fn from_loads<const N: usize>(cargo: &Cargo<N>, keeps_certificates: bool) -> Self {
        let mut known = Self { certificates: keeps_certificates.then(Vec::new), ..Self::default() };
        (0..cargo.resources()).for_each(|resource| known.add_resource(cargo, resource));
        known.inequalities.dedup();
        known.certificates.iter_mut().for_each(Vec::dedup);
        known
    }

    /// The items that are too large for the smaller shapes need the room of the larger ones.
    fn add_resource<const N: usize>(&mut self, cargo: &Cargo<N>, resource: usize) {
        let measure = |load: &Load<N>| load[resource];
        let needing_bins = || {
            let sizes = cargo.sizes.iter().map(measure).zip(&cargo.demand).enumerate();
            sizes.filter(|&(size, _)| cargo.loose_price(size).is_infinite()).map(|(_, entry)| entry)
        };
        let largest = needing_bins().map(|(size, _)| size).max().unwrap_or(0);
        let mut thresholds: Vec<u64> = cargo.capacities.iter().map(measure).chain([0]).collect();
        thresholds.sort_unstable();
        thresholds.dedup();
        thresholds.retain(|&threshold| threshold < largest);
        for &threshold in
            thresholds.iter().step_by(thresholds.len().div_ceil(MOST_THRESHOLDS).max(1))
        {
            let (mut smallest, mut total) = (largest, 0);
            for (size, &count) in needing_bins().filter(|&(size, _)| size > threshold) {
                (smallest, total) = (smallest.min(size), total + size * u64::from(count));
            }
            let rooms = cargo.capacities.iter().map(measure);
            let worth: Vec<u64> =
                rooms.map(|room| if room >= smallest { room } else { 0 }).collect();
            if let Some(certificates) = &mut self.certificates {
                let price = |(size, load)| {
                    let is_counted =
                        cargo.loose_price(size).is_infinite() && measure(load) > threshold;
                    if is_counted { measure(load) } else { 0 }
                };
                let prices = cargo.sizes.iter().enumerate().map(price).collect();
                certificates.push(DualCertificate { prices, worth: worth.clone(), rate: None });
            }
            self.inequalities.push(Inequality::new(worth, total.into()));
        }
        if cargo.has_loose_prices() {
            let valuation = Valuation::by_bulk(cargo, Surrogate::of(resource));
            if let inequality @ FleetInequality::Soft(_) = valuation.inequality(cargo, 1) {
                self.keep(inequality, &valuation);
            }
        }
    }

    /// Keeps what `valuation` proves, if that is news at `fleet`. Returns whether it is.
    pub(crate) fn learn<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        valuation: &Valuation,
        fleet: &[u64],
    ) -> bool {
        let shortfall = valuation.shortfall(&cargo.demand, fleet);
        if shortfall <= 0 {
            return false;
        }
        let (inequality, mut is_news) = (valuation.inequality(cargo, shortfall), true);
        if let FleetInequality::Soft(soft) = &inequality {
            let lower_bound = soft.lower_bound(fleet);
            if lower_bound <= self.linear_lower_bound(fleet) * (1.0 + WORTHWHILE) {
                return false;
            }
            is_news = lower_bound > self.lower_bound(fleet) * (1.0 + WORTHWHILE);
        }
        self.keep(inequality, valuation);
        is_news
    }

    fn keep(&mut self, inequality: FleetInequality, valuation: &Valuation) {
        if let Some(certificates) = &mut self.certificates {
            let whole = |amounts: &[f64]| amounts.iter().map(|&amount| amount as u64).collect();
            let rate =
                if let FleetInequality::Soft(soft) = &inequality { Some(soft.rate) } else { None };
            certificates.push(DualCertificate {
                prices: whole(&valuation.prices),
                worth: whole(&valuation.worth),
                rate,
            });
        }
        match inequality {
            FleetInequality::Hard(inequality) => self.inequalities.push(inequality),
            FleetInequality::Soft(soft) => self.soft_inequalities.push(soft),
        }
    }

    /// Notes that beside all fleets up to `fleet`, loose cargo costs at least `lower_bound`, which is
    /// infinite if they cannot do.
    pub(crate) fn raise_lower_bound(&mut self, fleet: Vec<u64>, lower_bound: f64) {
        if lower_bound == f64::INFINITY {
            self.refused.push(fleet);
        } else {
            self.lower_bounds
                .retain(|(other, lower)| !(*lower <= lower_bound && at_most(other, &fleet)));
            self.lower_bounds.push((fleet, lower_bound));
        }
    }

    /// A lower bound on the loose cost beside `fleet`; infinite if it is ruled out.
    pub(crate) fn lower_bound(&self, fleet: &[u64]) -> f64 {
        if !self.admits(fleet) {
            return f64::INFINITY;
        }
        let covering = self.lower_bounds.iter().filter(|(other, _)| at_most(fleet, other));
        covering
            .fold(self.linear_lower_bound(fleet), |lower_bound, &(_, other)| lower_bound.max(other))
    }

    fn linear_lower_bound(&self, fleet: &[u64]) -> f64 {
        self.soft_inequalities
            .iter()
            .fold(0.0, |lower_bound, soft| lower_bound.max(soft.lower_bound(fleet)))
    }

    /// Whether some fleet is known to leave loose cargo.
    pub(crate) fn has_lower_bounds(&self) -> bool {
        !(self.lower_bounds.is_empty() && self.soft_inequalities.is_empty())
    }

    pub(crate) fn admits(&self, fleet: &[u64]) -> bool {
        self.violated_by(fleet).is_none() && self.refusal_of(fleet).is_none()
    }

    pub(crate) fn violated_by(&self, fleet: &[u64]) -> Option<&Inequality> {
        self.inequalities.iter().find(|inequality| inequality.shortfall(fleet) > 0)
    }

    pub(crate) fn refusal_of(&self, fleet: &[u64]) -> Option<&[u64]> {
        self.refused.iter().map(Vec::as_slice).find(|refused| at_most(fleet, refused))
    }
}
