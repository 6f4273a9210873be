//! The rows that the master's LP can have: what each says, where it holds, and which are violated.

use super::pool::{Pool, Theta};
use super::selection::Selection;
use super::shares::ShareRow;
use super::space::Space;
use crate::lshaped::minorant::Minorant;
use crate::problem::{Region, Side};

/// HiGHS's own tolerance: it would not mend a smaller violation.
const VIOLATION: f64 = 1e-7;

/// What a row stands for.
#[derive(PartialEq)]
pub(super) enum Origin {
    /// A total is the sum of its members. Its dual may have either sign.
    Total(usize),
    Share(ShareRow),
    /// One side of a constraint on the booking.
    Side(usize),
    Feasibility(usize),
    /// A linear cut, by its θ and its place there. Θ is θ number 0.
    Linear(usize, usize),
    /// A pooled cut on Θ, by the twins' sums for which it holds and its place among theirs.
    Pooled(Vec<u64>, usize),
    /// Θ ≥ Σ weight · θ.
    Sum(Vec<f64>),
}

impl Origin {
    /// Whether there can be regions in which it does not hold.
    pub(super) fn is_local(&self) -> bool {
        matches!(self, Self::Share(_) | Self::Pooled(..))
    }
}

/// The rows as one region sees them.
pub(super) struct Scope<'a> {
    pub space: &'a Space<'a>,
    pub pool: &'a Pool,
    selection: Selection<'a>,
    /// The twins' sums, if the region is an allotment.
    sums: Option<Vec<u64>>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(space: &'a Space<'a>, pool: &'a Pool, region: &Region) -> Self {
        let sums =
            space.is_allotment(region).then(|| space.twins.sums(&space.cheapest_bins(region)));
        Self { space, pool, selection: Selection::new(space, region), sums }
    }

    /// Whether the row holds in the region.
    pub(super) fn has(&self, origin: &Origin) -> bool {
        match origin {
            Origin::Share(row) => {
                row.holds_with(self.selection.chosen(), self.space.booking_rules())
            }
            Origin::Pooled(sums, _) => self.sums.as_ref() == Some(sums),
            _ => true,
        }
    }

    /// The cut behind a row, if there is one, with the number of its θ.
    pub(super) fn cut(&self, origin: &Origin) -> Option<(usize, &'a Minorant)> {
        match origin {
            Origin::Linear(number, index) => Some((*number, &self.theta(*number).linear[*index])),
            Origin::Pooled(sums, index) => Some((0, &self.pool.pooled[sums][*index].1)),
            _ => None,
        }
    }

    /// What a row without a θ needs, and its coefficients on the first coordinates, of about 1 at most.
    pub(super) fn constraint(&self, origin: &Origin) -> (f64, Vec<f64>) {
        match origin {
            Origin::Total(index) => {
                let mut coefficients = vec![0.0; self.space.offers.len()];
                self.space.totals[*index].iter().for_each(|&member| coefficients[member] = 1.0);
                coefficients[self.space.types + index] = -1.0;
                (0.0, coefficients)
            }
            Origin::Share(row) => (0.0, row.coefficients(self.space.booking_rules())),
            Origin::Side(index) => {
                let Side { factors, least, .. } = &self.space.booking_rules().sides[*index];
                // Dividing by a power of two rounds nothing.
                let unit = factors
                    .iter()
                    .map(|it| it.unsigned_abs())
                    .fold(1, u64::max)
                    .next_power_of_two() as f64;
                (*least as f64 / unit, factors.iter().map(|&factor| factor as f64 / unit).collect())
            }
            Origin::Feasibility(index) => {
                let inequality = &self.pool.feasibility.inequalities[*index];
                let unit = inequality.worth.iter().copied().max().unwrap_or(1).max(1) as f64;
                let worth = inequality.worth.iter().map(|&worth| worth as f64 / unit);
                (inequality.need as f64 / unit, worth.collect())
            }
            Origin::Linear(..) | Origin::Pooled(..) | Origin::Sum(_) => (0.0, Vec::new()),
        }
    }

    pub(super) fn pooled_cuts(&self) -> impl Iterator<Item = (Origin, &'a Minorant)> {
        self.sums.iter().flat_map(|sums| {
            let cuts = self.pool.pooled_cuts(sums).iter().enumerate();
            cuts.map(|(index, (_, cut))| (Origin::Pooled(sums.clone(), index), cut))
        })
    }

    /// The violated constraints and sum, and the most violated cut of each θ. The `thetas` count in
    /// `cost_unit`.
    pub(super) fn violated(&self, counts: &[f64], thetas: &[f64], cost_unit: f64) -> Vec<Origin> {
        let exceeds = |bound: f64, theta: f64| bound > theta + VIOLATION * (1.0 + theta.abs());
        let at_counts = |slopes: &[f64]| slopes.iter().zip(counts).map(|(s, n)| s * n).sum::<f64>();
        let shares =
            ShareRow::candidates(self.space.booking_rules(), self.selection.chosen(), counts);
        let mut violated: Vec<Origin> = (0..self.pool.feasibility.inequalities.len())
            .map(Origin::Feasibility)
            .chain(shares.into_iter().map(Origin::Share))
            .chain((0..self.space.booking_rules().sides.len()).map(Origin::Side))
            .filter(|origin| {
                let (need, coefficients) = self.constraint(origin);
                exceeds(need, at_counts(&coefficients))
            })
            .collect();
        for (number, &theta) in thetas.iter().enumerate() {
            let linear = self.theta(number).linear.iter().enumerate();
            let highest = (linear.map(|(index, cut)| (Origin::Linear(number, index), cut)))
                .chain(self.pooled_cuts().filter(|_| number == 0))
                .map(|(origin, cut)| (origin, cut.constant - at_counts(&cut.slopes)))
                .max_by(|a, b| a.1.total_cmp(&b.1));
            let cutting = highest.filter(|&(_, bound)| exceeds(bound / cost_unit, theta));
            violated.extend(cutting.map(|(origin, _)| origin));
        }
        let Pool { risk, probabilities, .. } = self.pool;
        if let [total, each @ ..] = thetas
            && !each.is_empty()
            && exceeds(risk.measure(probabilities, each), *total)
        {
            violated.push(Origin::Sum(risk.weights(probabilities, each)));
        }
        violated
    }

    fn theta(&self, number: usize) -> &'a Theta {
        number.checked_sub(1).map_or(&self.pool.total, |scenario| &self.pool.scenarios[scenario])
    }
}
