//! The master's LP on HiGHS.
//!
//! Its columns are the count n of each type and its totals, the bin-selection variables y, the spot cost Θ and,
//! with cuts per scenario, each scenario's θ. Bins of one type and price are alike, so one column
//! stands for the sum of their y: that removes the symmetry. Cuts enter as rows when violated.

use super::pool::Pool;
use super::rows::{Origin, Scope};
use super::space::Space;
use crate::error::Result;
use crate::lp::{Column, Model, Row, Sense, WarmLp};
use crate::lshaped::minorant::Minorant;
use crate::problem::{Region, Stop};

const ROUNDS_OF_ROWS: usize = 60;
/// Rows that hold in only some regions are dense, and soon of no use. Beside one for each supplier,
/// the LP starts afresh when it has more than this.
const MOST_LOCAL_ROWS: usize = 48;

/// What the LP says of a region. If HiGHS fails, that is 0 and the middle of the region.
pub(super) struct Relaxed {
    /// A bound on the cost on the day, for the plans in the region that are feasible and allowed.
    pub minorant: Minorant,
    pub counts: Vec<f64>,
}

pub(super) struct Relaxation {
    lp: WarmLp,
    /// The rows that define the counts come first, and have no entry here.
    rows: Vec<Origin>,
    types: usize,
    first_theta: usize,
    /// HiGHS sees costs divided by this, as its tolerances are absolute.
    cost_unit: f64,
}

impl Relaxation {
    /// The LP that is `kept`, or a new one if there is none or that would be quicker.
    pub(super) fn tidy<'k>(
        kept: &'k mut Option<Self>,
        space: &Space<'_>,
        root: &Region,
        pool: &Pool,
    ) -> Result<&'k mut Self> {
        let most_rows = 100 + 20 * space.offers.len() + 8 * pool.scenarios.len();
        let is_tidy = |lp: &Self| {
            let local = lp.rows.iter().filter(|origin| origin.is_local()).count();
            lp.rows.len() <= most_rows && local <= MOST_LOCAL_ROWS + space.suppliers().len()
        };
        let relaxation = match kept.take().filter(is_tidy) {
            Some(relaxation) => relaxation,
            None => Self::new(space, &root.upper, pool)?,
        };
        Ok(kept.insert(relaxation))
    }

    fn new(space: &Space<'_>, limits: &[u64], pool: &Pool) -> Result<Self> {
        let offered = || space.offers.iter().zip(space.plan(limits));
        let prices = offered().flat_map(|(offer, &limit)| offer.runs(limit)).map(|run| run.price);
        let cost_unit = prices.filter(|&price| price > 0.0).reduce(f64::min).unwrap_or(1.0);
        let mut model = Model::default();
        model.columns.extend(limits.iter().map(|&limit| Column::continuous(0.0, limit as f64)));
        for (count, (offer, &limit)) in offered().enumerate() {
            let selections: Vec<usize> = (offer.runs(limit))
                .map(|run| {
                    model.add_column(Column::continuous(
                        (run.price / cost_unit).min(1e15),
                        run.count as f64,
                    ))
                })
                .collect();
            let terms = selections.into_iter().map(|y| (y, 1.0)).chain([(count, -1.0)]);
            model.rows.push(Row::new(terms, Sense::Equal, 0.0));
        }
        let first_theta = model.add_column(Column::continuous(1.0, f64::INFINITY));
        model.columns.extend(pool.scenarios.iter().map(|_| Column::continuous(0.0, f64::INFINITY)));
        let rows: Vec<Origin> = (0..space.totals.len()).map(Origin::Total).collect();
        for (total, members) in (space.types..).zip(&space.totals) {
            let terms = members.iter().map(|&member| (member, 1.0)).chain([(total, -1.0)]);
            model.rows.push(Row::new(terms, Sense::Equal, 0.0));
        }
        Ok(Self { lp: WarmLp::new(model)?, rows, types: space.types, first_theta, cost_unit })
    }

    /// Solves over `region`; `None` if that proves that it has no feasible and allowed plan.
    pub(super) fn solve(
        &mut self,
        space: &Space<'_>,
        region: &Region,
        pool: &Pool,
        stop: &Stop,
    ) -> Option<Relaxed> {
        let scope = &Scope::new(space, pool, region);
        if scope.pooled_cuts().any(|(_, cut)| cut.constant == f64::INFINITY) {
            return None;
        }
        self.confine_to(region, scope);
        let middle = (region.lower.iter().zip(&region.upper))
            .map(|(&lower, &upper)| (lower + upper) as f64 / 2.0);
        let coordinates = space.offers.len();
        let mut relaxed =
            Relaxed { minorant: Minorant::zero(coordinates), counts: middle.collect() };
        for _ in 0..ROUNDS_OF_ROWS {
            let Some(solution) = self.lp.solve(stop.time_left()) else {
                return (!self.is_refuted(region, scope)).then_some(relaxed);
            };
            let duals = &solution.duals[self.types..];
            let mut minorant = self.penalty(duals, scope);
            self.add_cuts(&mut minorant, duals, scope);
            relaxed = Relaxed { minorant, counts: solution.values[..coordinates].to_vec() };
            let thetas = &solution.values[self.first_theta..];
            let rows = self.rows.len();
            for origin in scope.violated(space.plan(&relaxed.counts), thetas, self.cost_unit) {
                if !self.rows.contains(&origin) && self.lp.add_row(&self.row(&origin, scope)) {
                    self.rows.push(origin);
                }
            }
            if self.rows.len() == rows || stop.is_due() {
                break;
            }
        }
        Some(relaxed)
    }

    /// Sets the columns' bounds, and switches off the rows that do not hold in `region`.
    fn confine_to(&mut self, region: &Region, scope: &Scope<'_>) {
        for (column, (&lower, &upper)) in region.lower.iter().zip(&region.upper).enumerate() {
            self.lp.set_bounds(column, lower as f64, upper as f64);
        }
        for (row, origin) in (self.types..).zip(&self.rows) {
            if origin.is_local() {
                let need = scope.cut(origin).map_or(0.0, |(_, cut)| cut.constant / self.cost_unit);
                self.lp.set_least(row, if scope.has(origin) { need } else { f64::NEG_INFINITY });
            }
        }
    }

    /// Whether HiGHS's reason for calling the LP infeasible stands up: a sum of constraints that
    /// no point of `region` meets.
    fn is_refuted(&mut self, region: &Region, scope: &Scope<'_>) -> bool {
        let ray = self.lp.infeasibility_ray();
        ray.is_some_and(|ray| self.penalty(&ray[self.types..], scope).least(region) > 0.0)
    }

    fn row(&self, origin: &Origin, scope: &Scope<'_>) -> Row {
        if let Some((number, cut)) = scope.cut(origin) {
            let slopes = cut.slopes.iter().map(|slope| slope / self.cost_unit).enumerate();
            let terms = slopes.chain([(self.first_theta + number, 1.0)]);
            Row::new(terms, Sense::AtLeast, cut.constant / self.cost_unit)
        } else if let Origin::Sum(weights) = origin {
            let terms = [1.0].into_iter().chain(weights.iter().map(|weight| -weight));
            Row::new((self.first_theta..).zip(terms), Sense::AtLeast, 0.0)
        } else {
            let (need, coefficients) = scope.constraint(origin);
            let terms = coefficients.into_iter().enumerate().filter(|term| term.1 != 0.0);
            Row::new(terms, Sense::AtLeast, need)
        }
    }

    /// Sums the constraints by the duals. That is 0 or less at every feasible and allowed plan.
    fn penalty(&self, duals: &[f64], scope: &Scope<'_>) -> Minorant {
        let mut penalty = Minorant::zero(scope.space.offers.len());
        for (origin, &dual) in self.rows.iter().zip(duals).filter(|(_, dual)| dual.is_normal()) {
            let is_usable = match origin {
                Origin::Total(_) => true,
                Origin::Share(_) | Origin::Side(_) | Origin::Feasibility(_) => {
                    dual > 0.0 && scope.has(origin)
                }
                Origin::Linear(..) | Origin::Pooled(..) | Origin::Sum(_) => false,
            };
            if is_usable {
                let (need, coefficients) = scope.constraint(origin);
                let signed = coefficients.into_iter().map(|it| it * dual.signum());
                penalty.add(dual.abs() * self.cost_unit, need, signed);
            }
        }
        penalty
    }

    /// Adds the cuts by the duals, scaled down wherever they would count a θ more than it weighs.
    fn add_cuts(&self, minorant: &mut Minorant, duals: &[f64], scope: &Scope<'_>) {
        let is_active = |&(origin, dual): &(&Origin, &f64)| {
            *dual > 0.0 && dual.is_finite() && scope.has(origin)
        };
        let active = || self.rows.iter().zip(duals).filter(is_active);
        let mut claimed = vec![0.0; 1 + scope.pool.scenarios.len()];
        for (origin, dual) in active() {
            match origin {
                Origin::Linear(number, _) => claimed[*number] += dual,
                Origin::Pooled(..) | Origin::Sum(_) => claimed[0] += dual,
                Origin::Total(_) | Origin::Share(_) | Origin::Side(_) | Origin::Feasibility(_) => {}
            }
        }
        let mut granted = vec![0.0; claimed.len()];
        granted[0] = 1.0;
        for (origin, dual) in active() {
            if let Origin::Sum(weights) = origin {
                granted[1..]
                    .iter_mut()
                    .zip(weights)
                    .for_each(|(sum, w)| *sum += w * dual / claimed[0].max(1.0));
            }
        }
        for (origin, dual) in active() {
            if let Some((number, cut)) = scope.cut(origin) {
                let share = (granted[number] / claimed[number]).min(1.0);
                minorant.add_minorant(dual * share, cut);
            }
        }
    }
}
