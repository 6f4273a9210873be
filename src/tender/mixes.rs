//! The LP that mixes some plans of each part so as to meet the linking rows: Dantzig and Wolfe's master.
//!
//! Its columns are the signing of each contract, a shortfall for each linking row, and the plans. A shortfall
//! pays a penalty, which keeps the LP feasible, and the row's price from leaping while plans are few.

use super::links::Links;
use super::node::Node;
use crate::error::Result;
use crate::lp::{Column, Model, Row, Sense, WarmLp};
use crate::lshaped::RankedPlan;
use crate::problem::Stop;

/// A weight or a shortfall below this is HiGHS's rounding.
const NOISE: f64 = 1e-9;
/// A penalty starts at this share of the dearest bin's cost in a year, as carriers' prices differ by about that.
const FIRST_PENALTY: f64 = 0.05;
/// Or at so many times the row's last price, if that is more.
const ABOVE_LAST_PRICE: f64 = 1.5;
/// In costs of the dearest bin. HiGHS cannot solve with much more.
const MOST_PENALTY: f64 = 1e10;

pub(super) struct Mixes<'a> {
    links: &'a Links<'a>,
    lp: WarmLp,
    /// HiGHS sees costs divided by this, as its tolerances are absolute.
    cost_unit: f64,
    penalties: Vec<f64>,
    /// For each linked part, its plans with their columns.
    plans: Vec<Vec<(usize, RankedPlan)>>,
    columns: usize,
}

/// The LP's solution.
#[derive(Default)]
pub(super) struct Mix {
    pub cost: f64,
    /// For each linking row.
    pub prices: Vec<f64>,
    /// For each linked part, the plans in use with their weights.
    pub plans: Vec<Vec<(RankedPlan, f64)>>,
    /// The rows that have a shortfall.
    short_rows: Vec<usize>,
}

impl<'a> Mixes<'a> {
    pub(super) fn new(links: &'a Links<'a>, node: &Node) -> Result<Self> {
        let (cost_unit, mut model) = (dearest_bin(links), Model::default());
        for (index, contract) in links.tender.contracts().iter().enumerate() {
            let [lower, upper] = node.awards.signing.range(index).map(|signed| signed as f64);
            model.add_column(Column {
                lower,
                ..Column::continuous(contract.fee / cost_unit, upper)
            });
        }
        let penalty = |(price, scale): (&f64, &f64)| {
            (ABOVE_LAST_PRICE * price * scale / cost_unit).clamp(FIRST_PENALTY, MOST_PENALTY)
        };
        let penalties: Vec<f64> = node.prices.iter().zip(&links.scales).map(penalty).collect();
        for ((row, scale), &penalty) in links.rows.iter().zip(&links.scales).zip(&penalties) {
            let shortfall = model.add_column(Column::continuous(penalty, f64::INFINITY));
            let signing =
                row.by_contract.iter().map(|&(contract, factor)| (contract, factor as f64 / scale));
            model.rows.push(Row::new(
                signing.chain([(shortfall, 1.0)]),
                Sense::AtLeast,
                row.least as f64 / scale,
            ));
        }
        model.rows.extend(links.linked_parts.iter().map(|_| Row::new([], Sense::Equal, 1.0)));
        let (plans, columns) = (vec![Vec::new(); links.linked_parts.len()], model.columns.len());
        Ok(Self {
            links,
            lp: WarmLp::for_column_generation(model)?,
            cost_unit,
            penalties,
            plans,
            columns,
        })
    }

    /// Adds a `plan` of the linked part with this `index`. Returns whether it is new.
    pub(super) fn add(&mut self, index: usize, plan: RankedPlan) -> bool {
        if self.plans[index].iter().any(|(_, known)| known.counts == plan.counts) {
            return false;
        }
        let links = self.links;
        let activity = links.activity(links.linked_parts[index], &plan.counts);
        let terms =
            activity.iter().zip(&links.scales).map(|(&amount, scale)| amount as f64 / scale);
        let terms =
            terms.enumerate().filter(|term| term.1 != 0.0).chain([(links.rows.len() + index, 1.0)]);
        let is_taken = self.lp.add_column(plan.cost / self.cost_unit, &Vec::from_iter(terms));
        if is_taken {
            self.plans[index].push((self.columns, plan));
            self.columns += 1;
        }
        is_taken
    }

    /// Multiplies the penalties of the rows that `mix` leaves short. Returns whether there is one left to raise.
    pub(super) fn raise_penalties(&mut self, mix: &Mix, factor: f64) -> bool {
        let mut is_raised = false;
        for &row in &mix.short_rows {
            is_raised |= self.penalties[row] < MOST_PENALTY;
            self.penalties[row] = (self.penalties[row] * factor).min(MOST_PENALTY);
            self.lp.set_cost(self.links.tender.contracts().len() + row, self.penalties[row]);
        }
        is_raised
    }

    /// `None` if HiGHS fails, or time is up.
    pub(super) fn solve(&mut self, stop: &Stop) -> Option<Mix> {
        let (solution, contracts) =
            (self.lp.solve(stop.time_left())?, self.links.tender.contracts());
        let (signing, shortfalls) = solution.values.split_at(contracts.len());
        let in_use = |own: &Vec<(usize, RankedPlan)>| {
            let weighed = own.iter().map(|(column, plan)| (plan, solution.values[*column]));
            weighed
                .filter(|&(_, weight)| weight > NOISE)
                .map(|(plan, weight)| (plan.clone(), weight))
                .collect()
        };
        let plans: Vec<Vec<(RankedPlan, f64)>> = self.plans.iter().map(in_use).collect();
        let fees = contracts.iter().zip(signing).map(|(contract, signed)| contract.fee * signed);
        let penalties =
            self.penalties.iter().zip(shortfalls).map(|(it, short)| it * short * self.cost_unit);
        let costs = plans.iter().flatten().map(|(plan, weight)| plan.cost * weight);
        let prices = solution.duals.iter().zip(&self.links.scales);
        Some(Mix {
            cost: costs.chain(fees).chain(penalties).sum(),
            prices: prices.map(|(dual, scale)| dual.max(0.0) * self.cost_unit / scale).collect(),
            short_rows: (0..self.penalties.len()).filter(|&row| shortfalls[row] > NOISE).collect(),
            plans,
        })
    }
}

/// What it costs to book and use one bin of the dearest type for a year, or else 1.
fn dearest_bin(links: &Links<'_>) -> f64 {
    let parts = links.linked_parts.iter().map(|&position| &links.tender.parts()[position]);
    let costs = parts.flat_map(|part| {
        let types = part.instance.bin_types().iter();
        types.filter_map(|bin| Some(part.departures * (bin.contract().cost(1)? + bin.use_cost())))
    });
    costs.filter(|&cost| cost > 0.0).reduce(f64::max).unwrap_or(1.0)
}
