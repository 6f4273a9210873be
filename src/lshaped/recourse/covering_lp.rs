//! A small LP: the cheapest fractional counts that meet some demands, where money spent on loose
//! cargo can make up for a shortfall.
//!
//! It is solved through its dual, which has a row for each shape and a column for each constraint.
//! Branching then changes only costs, so the basis stays feasible from node to node.

use crate::lp::Basis;
use crate::problem::{Offer, Region};

const TOLERANCE: f64 = 1e-9;
/// More than the relative error in a sum of multipliers.
const ROUNDING: f64 = 1e-13;
/// Few purchases have more inequalities to meet than this.
const USUAL_OPEN: usize = 4;

/// A constraint of the purchase, which is a column of the dual.
#[derive(Clone, Copy)]
enum Constraint {
    Inequality(usize),
    AtLeast(usize),
    AtMost(usize),
    /// The cost of a listed shape above its cheapest price is at least the line through this bin.
    Surcharge {
        listed: usize,
        bin: u64,
    },
    /// Loose cargo costs 0 or more.
    LooseCost,
}

/// An inequality that the counts must meet, scaled so that its greatest worth is about 1.
pub(crate) struct Demand {
    /// The caller's number for it.
    pub source: usize,
    pub scale: f64,
    pub shortfall: f64,
    /// How much of the shortfall a unit of money for loose cargo makes up; 0 unless it is soft.
    relief: f64,
    /// Where its worths begin.
    start: usize,
}

#[derive(Default)]
pub(crate) struct Demands {
    open: Vec<Demand>,
    /// For each of those, the scaled worth of each shape.
    worths: Vec<f64>,
}

impl Demands {
    pub(super) fn with_room(shapes: usize) -> Self {
        Self {
            open: Vec::with_capacity(USUAL_OPEN),
            worths: Vec::with_capacity(USUAL_OPEN * shapes),
        }
    }

    /// The counts times their `worth` must reach `shortfall`, or pay `rate` for each unit that they
    /// lack. Both are divided by `unit`.
    pub(crate) fn push(
        &mut self,
        source: usize,
        worth: impl Iterator<Item = f64>,
        shortfall: f64,
        unit: f64,
        rate: f64,
    ) {
        let (scale, start) = (1.0 / unit, self.worths.len());
        self.worths.extend(worth.map(|worth| worth * scale));
        self.open.push(Demand {
            source,
            scale,
            shortfall: shortfall * scale,
            relief: scale / rate,
            start,
        });
    }
}

pub(crate) struct CoveringLp<'a> {
    offers: &'a [Offer],
    open: Vec<Demand>,
    worths: Vec<f64>,
    /// The shapes with more than one price. Each has a further row, for its surcharge.
    listed: Vec<usize>,
    /// The last row, if any inequality is soft.
    loose_row: Option<usize>,
    price_unit: f64,
    basis: Basis<Constraint>,
}

impl<'a> CoveringLp<'a> {
    pub(crate) fn new(offers: &'a [Offer], supply: &[u64], demands: Demands) -> Self {
        let Demands { open, worths } = demands;
        let shapes = 0..offers.len();
        let first_price =
            |shape: usize| if supply[shape] > 0 { offers[shape].price_of_bin(1) } else { 0.0 };
        let is_listed = |&shape: &usize| {
            supply[shape] > 1 && offers[shape].price_of_bin(supply[shape]) > first_price(shape)
        };
        let listed: Vec<usize> = shapes.clone().filter(is_listed).collect();
        let loose_price = open.iter().map(|row| 1.0 / row.relief).find(|price| price.is_finite());
        let loose_row = loose_price.map(|_| offers.len() + listed.len());
        let positive = shapes.clone().map(first_price).filter(|&price| price > 0.0);
        let price_unit = positive.reduce(f64::min).or(loose_price).unwrap_or(1.0);

        let keys = (shapes.clone().map(Constraint::AtLeast))
            .chain((0..listed.len()).map(|listed| Constraint::Surcharge { listed, bin: 1 }))
            .chain(loose_row.map(|_| Constraint::LooseCost));
        let mut basis = Basis::identity(keys.collect());
        basis.set_rhs(
            shapes.map(|shape| first_price(shape) / price_unit).chain(std::iter::repeat(1.0)),
        );
        Self { offers, open, worths, listed, loose_row, price_unit, basis }
    }

    /// Optimises over `region`, whose upper corner satisfies the hard inequalities.
    pub(crate) fn solve(&mut self, region: &Region) {
        let (open, offers, listed, unit) = (&self.open, self.offers, &self.listed, self.price_unit);
        self.basis.set_costs(|constraint| match constraint {
            Constraint::Inequality(index) => -open[index].shortfall,
            Constraint::AtLeast(shape) => -(region.lower[shape] as f64),
            Constraint::AtMost(shape) => region.upper[shape] as f64,
            Constraint::Surcharge { listed: index, bin } => {
                surcharge_line(&offers[listed[index]], bin, unit).1
            }
            Constraint::LooseCost => 0.0,
        });
        for _ in 0..20 * self.basis.keys.len() + 20 {
            let Some((violation, constraint)) = self.most_violated(region) else { return };
            if !self.enter(constraint, -violation) {
                return;
            }
        }
    }

    /// The fractional count of each shape.
    pub(crate) fn counts(&self) -> impl Iterator<Item = f64> + '_ {
        self.basis.duals[..self.offers.len()].iter().map(|dual| -dual)
    }

    pub(super) fn demands(&self) -> &[Demand] {
        &self.open
    }

    /// Those of the soft inequalities are scaled down if they count loose cargo more than once.
    pub(crate) fn multipliers(&self) -> impl Iterator<Item = (&Demand, f64)> {
        let suggested = || {
            let columns = self.basis.keys.iter().zip(&self.basis.values);
            columns.filter_map(|(&constraint, &value)| match constraint {
                Constraint::Inequality(index) if value > 0.0 && value < 1e100 => {
                    Some((&self.open[index], value * self.price_unit))
                }
                _ => None,
            })
        };
        let claimed = self
            .loose_row
            .map_or(0.0, |_| suggested().map(|(demand, weight)| weight * demand.relief).sum());
        let divisor = (claimed * (1.0 + ROUNDING)).max(1.0);
        suggested().map(move |(demand, weight)| {
            (demand, if demand.relief > 0.0 { weight / divisor } else { weight })
        })
    }

    pub(super) fn worth(&self, demand: &Demand) -> &[f64] {
        &self.worths[demand.start..][..self.offers.len()]
    }

    fn most_violated(&self, region: &Region) -> Option<(f64, Constraint)> {
        let (duals, surcharge_duals) = self.basis.duals.split_at(self.offers.len());
        let mut worst = (TOLERANCE, None);
        let mut consider = |violation: f64, constraint| {
            if violation > worst.0 {
                worst = (violation, Some(constraint));
            }
        };
        for (shape, dual) in duals.iter().enumerate() {
            consider(region.lower[shape] as f64 + dual, Constraint::AtLeast(shape));
            consider(-dual - region.upper[shape] as f64, Constraint::AtMost(shape));
        }
        let loose_cost = self.loose_row.map_or(0.0, |row| -self.basis.duals[row]);
        consider(-loose_cost, Constraint::LooseCost);
        for (index, (row, worth)) in
            self.open.iter().zip(self.worths.chunks_exact(duals.len())).enumerate()
        {
            let covered: f64 = worth.iter().zip(duals).map(|(worth, dual)| -worth * dual).sum();
            let relieved = row.relief * self.price_unit * loose_cost;
            consider(row.shortfall - covered - relieved, Constraint::Inequality(index));
        }
        for (listed, (&shape, dual)) in self.listed.iter().zip(surcharge_duals).enumerate() {
            let count = -duals[shape];
            let bin = (count.ceil() as u64).min(region.upper[shape]).max(1);
            let (slope, offset) = surcharge_line(&self.offers[shape], bin, self.price_unit);
            consider(slope * count - offset + dual, Constraint::Surcharge { listed, bin });
        }
        worst.1.map(|constraint| (worst.0, constraint))
    }

    fn enter(&mut self, constraint: Constraint, reduced_cost: f64) -> bool {
        let (shapes, basis) = (self.offers.len(), &mut self.basis);
        match constraint {
            Constraint::AtLeast(shape) => basis.enter(constraint, [(shape, 1.0)], reduced_cost),
            Constraint::AtMost(shape) => basis.enter(constraint, [(shape, -1.0)], reduced_cost),
            Constraint::LooseCost => {
                basis.enter(constraint, self.loose_row.map(|row| (row, 1.0)), reduced_cost)
            }
            Constraint::Inequality(index) => {
                let worth = self.worths[index * shapes..][..shapes].iter().copied().enumerate();
                let relief =
                    self.loose_row.map(|row| (row, self.open[index].relief * self.price_unit));
                basis.enter(constraint, worth.chain(relief), reduced_cost)
            }
            Constraint::Surcharge { listed, bin } => {
                let shape = self.listed[listed];
                let (slope, _) = surcharge_line(&self.offers[shape], bin, self.price_unit);
                basis.enter(constraint, [(shape, -slope), (shapes + listed, 1.0)], reduced_cost)
            }
        }
    }
}

/// The slope and offset in `surcharge ≥ slope · count − offset`, which is exact at `bin`.
fn surcharge_line(offer: &Offer, bin: u64, price_unit: f64) -> (f64, f64) {
    let price = offer.price_of_bin(bin);
    (
        (price - offer.price_of_bin(1)) / price_unit,
        (price * bin as f64 - offer.cost_of(bin)) / price_unit,
    )
}
