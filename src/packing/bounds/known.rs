//! What is proven about the fleets that can hold a cargo, and about the loose cargo beside them.

use super::inequality::{Inequality, SoftInequality, at_most};
use super::valuation::{Lesson, Valuation};
use crate::packing::cargo::Cargo;
use crate::packing::gauge::Gauge;
use crate::problem::Load;

/// With many shapes, only so many of their capacities give an inequality at the start.
const MOST_THRESHOLDS: usize = 6;
/// A soft inequality is kept only if it raises the floor at its fleet by this much, relatively.
const WORTHWHILE: f64 = 1e-6;

#[derive(Clone, Default)]
pub(crate) struct Known {
    pub inequalities: Vec<Inequality>,
    /// No fleet with at most these counts holds the items that need a bin.
    pub refused: Vec<Vec<u64>>,
    pub soft_inequalities: Vec<SoftInequality>,
    /// Beside a fleet with at most these counts, loose cargo costs at least so much.
    floors: Vec<(Vec<u64>, f64)>,
    /// Kept only for a proof.
    pub grounds: Option<Vec<Grounds>>,
}

/// What an inequality was made from: a valuation, and the rate of a soft one.
#[derive(Clone, PartialEq)]
pub(crate) struct Grounds {
    pub prices: Vec<u64>,
    pub worth: Vec<u64>,
    pub rate: Option<f64>,
}

impl Known {
    /// What volume and weight say on their own.
    pub(crate) fn from_loads(cargo: &Cargo, keeps_grounds: bool) -> Self {
        let mut known = Self { grounds: keeps_grounds.then(Vec::new), ..Self::default() };
        known.add_dimension(cargo, |load| load.volume, Gauge::VOLUME);
        if cargo.has_weights() {
            known.add_dimension(cargo, |load| load.weight, Gauge::WEIGHT);
        }
        known.inequalities.dedup();
        known.grounds.iter_mut().for_each(Vec::dedup);
        known
    }

    /// The items that are too large for the smaller shapes need the room of the larger ones.
    fn add_dimension(&mut self, cargo: &Cargo, measure: impl Fn(&Load) -> u64, gauge: Gauge) {
        let needing_bins = || {
            let sizes = cargo.sizes.iter().map(&measure).zip(&cargo.demand).enumerate();
            sizes.filter(|&(size, _)| cargo.loose_price(size).is_infinite()).map(|(_, entry)| entry)
        };
        let largest = needing_bins().map(|(size, _)| size).max().unwrap_or(0);
        let mut thresholds: Vec<u64> = cargo.capacities.iter().map(&measure).chain([0]).collect();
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
            let rooms = cargo.capacities.iter().map(&measure);
            let worth: Vec<u64> =
                rooms.map(|room| if room >= smallest { room } else { 0 }).collect();
            if let Some(grounds) = &mut self.grounds {
                let price = |(size, load)| {
                    let is_counted =
                        cargo.loose_price(size).is_infinite() && measure(load) > threshold;
                    if is_counted { measure(load) } else { 0 }
                };
                let prices = cargo.sizes.iter().enumerate().map(price).collect();
                grounds.push(Grounds { prices, worth: worth.clone(), rate: None });
            }
            self.inequalities.push(Inequality::new(worth, total.into()));
        }
        if cargo.has_loose_prices() {
            let valuation = Valuation::by_bulk(cargo, gauge);
            if let lesson @ Lesson::Soft(_) = valuation.lesson(cargo, 1) {
                self.keep(lesson, &valuation);
            }
        }
    }

    /// Keeps what `valuation` proves, if that is news at `fleet`. Returns whether it is.
    pub(crate) fn learn(&mut self, cargo: &Cargo, valuation: &Valuation, fleet: &[u64]) -> bool {
        let shortfall = valuation.shortfall(&cargo.demand, fleet);
        if shortfall <= 0 {
            return false;
        }
        let (lesson, mut is_news) = (valuation.lesson(cargo, shortfall), true);
        if let Lesson::Soft(soft) = &lesson {
            let floor = soft.floor(fleet);
            if floor <= self.linear_floor(fleet) * (1.0 + WORTHWHILE) {
                return false;
            }
            is_news = floor > self.floor(fleet) * (1.0 + WORTHWHILE);
        }
        self.keep(lesson, valuation);
        is_news
    }

    fn keep(&mut self, lesson: Lesson, valuation: &Valuation) {
        if let Some(grounds) = &mut self.grounds {
            let whole = |amounts: &[f64]| amounts.iter().map(|&amount| amount as u64).collect();
            let rate = if let Lesson::Soft(soft) = &lesson { Some(soft.rate) } else { None };
            grounds.push(Grounds {
                prices: whole(&valuation.prices),
                worth: whole(&valuation.worth),
                rate,
            });
        }
        match lesson {
            Lesson::Hard(inequality) => self.inequalities.push(inequality),
            Lesson::Soft(soft) => self.soft_inequalities.push(soft),
        }
    }

    /// Notes that beside all fleets up to `fleet`, loose cargo costs at least `floor`, which is
    /// infinite if they cannot do.
    pub(crate) fn raise_floor(&mut self, fleet: Vec<u64>, floor: f64) {
        if floor == f64::INFINITY {
            self.refused.push(fleet);
        } else {
            self.floors.retain(|(other, lower)| !(*lower <= floor && at_most(other, &fleet)));
            self.floors.push((fleet, floor));
        }
    }

    /// A lower bound on the loose cost beside `fleet`; infinite if it is ruled out.
    pub(crate) fn floor(&self, fleet: &[u64]) -> f64 {
        if !self.admits(fleet) {
            return f64::INFINITY;
        }
        let covering = self.floors.iter().filter(|(other, _)| at_most(fleet, other));
        covering.fold(self.linear_floor(fleet), |floor, &(_, other)| floor.max(other))
    }

    fn linear_floor(&self, fleet: &[u64]) -> f64 {
        self.soft_inequalities.iter().fold(0.0, |floor, soft| floor.max(soft.floor(fleet)))
    }

    /// Whether some fleet is known to leave loose cargo.
    pub(crate) fn has_floors(&self) -> bool {
        !(self.floors.is_empty() && self.soft_inequalities.is_empty())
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
