//! The program over the plans. It has a coordinate for each type, and then one for each supplier,
//! which is 1 if that is selected.

use super::cover::Table;
use super::day::{Day, all_on_offer};
use super::exact::{INFINITE, MOST_BINS, Money, Prices, Units, times, weights};
use super::program::{MonotoneBound, Program};
use super::row::Row;
use super::work::{Checked, Work, ensure};
use crate::check::proof::{Cover, Cut};
use crate::problem::{Fraction, Instance, Region, Risk};

pub(crate) struct Plans<'a> {
    instance: &'a Instance,
    units: Units,
    risk: Risk,
    prices: Vec<Prices>,
    /// Those of the suppliers, then of the constraints, then of the cover, then of the cuts.
    pub rows: Vec<Row>,
    monotone: Vec<MonotoneBound>,
    table: Option<Table>,
    /// More bins of a type than this carry nothing in any scenario.
    pub ample: u64,
}

impl<'a> Plans<'a> {
    pub(crate) fn new(instance: &'a Instance, units: Units, risk: Risk) -> Self {
        let unit = units.of_plans;
        let contracts = instance
            .bin_types()
            .iter()
            .map(|bin| Prices::of_offer(bin.contract(), unit, MOST_BINS));
        let fees = instance.suppliers().iter().map(|it| Prices::new([(unit.money(it.fee), 1)], 1));
        let prices: Vec<Prices> = contracts.chain(fees).collect();
        let ample = instance.scenarios().iter().map(|it| it.copy_count()).max().unwrap_or(0);
        let mut rows = rules(instance, &prices);
        rows.extend(constraints(instance, prices.len()));
        Self { instance, units, risk, prices, rows, monotone: Vec::new(), table: None, ample }
    }

    pub(crate) fn program(&self) -> Program<'_> {
        let Self { prices, rows, monotone, table, .. } = self;
        Program { prices, rows, monotone, table: table.as_ref() }
    }

    /// All plans, or the one that is `given`.
    pub(crate) fn root(&self, given: Option<&[u64]>) -> Checked<Region> {
        let mut root = all_on_offer(&self.prices);
        if let Some(plan) = given {
            let is_in_range = plan.iter().zip(&root.upper).all(|(count, most)| count <= most);
            ensure(is_in_range, "the given plan has more than 2^24 bins of a type")?;
            root.lower[..plan.len()].copy_from_slice(plan);
            root.upper[..plan.len()].copy_from_slice(plan);
        }
        Ok(root)
    }

    /// From here on, the rows for the least share and for the constraints say nothing.
    pub(super) fn drop_rules_that_call_for_idle_bins(&mut self) {
        let (first, width) = (rules(self.instance, &self.prices).len(), self.prices.len());
        self.rows[first..][..constraints(self.instance, width).len()].fill(Row::zero(width));
        let is_for_share = |row: &&mut Row| matches!(row.only_if, Some((_, 1)));
        self.rows
            .iter_mut()
            .filter(is_for_share)
            .for_each(|row| *row = Row::zero(row.slopes.len()));
    }

    /// Returns what the table alone says of all plans.
    pub(crate) fn add_table(&mut self, cover: &Cover, work: &mut Work<'_>) -> Checked<Money> {
        let table = Table::new(self.instance, cover, (&self.units, self.risk), work)?;
        let least = table.least(&self.prices, work)?;
        self.rows.extend(table.rows(&cover.slopes, self.units.of_plans, self.prices.len())?);
        self.table = Some(table);
        Ok(least)
    }

    pub(crate) fn cut(&self, cut: &Cut, days: &[Day]) -> Checked<Row> {
        let (Cut::Optimality { plan, .. } | Cut::Feasibility { plan, .. }) = cut;
        self.check_plan(plan)?;
        let mut row = match cut {
            Cut::Feasibility { scenario, sum, .. } => days
                .get(*scenario)
                .ok_or("it names a scenario that there is not")?
                .cut(sum, plan, false)?,
            Cut::Optimality { sums, .. } => {
                let rows = days.iter().zip(sums).map(|(day, sum)| day.cut(sum, plan, true));
                let rows = rows.collect::<Checked<Vec<Row>>>()?;
                let costs: Vec<Money> = rows.iter().map(|row| row.at(plan)).collect();
                let mut weighted = self.weights(&costs).into_iter().zip(&rows);
                weighted
                    .try_fold(Row::zero(plan.len()), |sum, (weight, row)| sum.plus(weight, row))?
            }
        };
        row.slopes.resize(self.prices.len(), 0);
        Ok(row)
    }

    pub(super) fn check_plan(&self, plan: &[u64]) -> Checked<()> {
        let has_types = plan.len() == self.instance.bin_types().len();
        ensure(
            has_types && plan.iter().all(|&count| count <= MOST_BINS),
            "its plan is out of range",
        )
    }

    /// The first scenarios have these `costs` under `plan`. No plan with fewer bins does better.
    pub(crate) fn add_monotone_bound(&mut self, plan: &[u64], costs: &[Money]) {
        let or_more = |&count: &u64| if count >= self.ample { MOST_BINS } else { count };
        self.monotone.push((plan.iter().map(or_more).collect(), self.measure(costs)));
    }

    pub(crate) fn measure(&self, costs: &[Money]) -> Money {
        let terms = self.weights(costs).into_iter().zip(costs);
        let total = terms.map(|(weight, &cost)| times(weight, cost).unwrap_or(0));
        if costs.contains(&INFINITE) { INFINITE } else { total.sum() }
    }

    pub(crate) fn weights(&self, costs: &[Money]) -> Vec<f64> {
        self.units.converting(weights(
            self.risk,
            &self.instance.probabilities(),
            &self.units.comparable(costs),
        ))
    }
}

/// Two hard rows on the selection as a whole, and four for each supplier.
fn rules(instance: &Instance, prices: &[Prices]) -> Vec<Row> {
    let (types, booking_rules, width) =
        (instance.bin_types(), instance.booking_rules(), prices.len());
    let row = |constant, by_type: &dyn Fn(usize) -> Money, by_supplier: &dyn Fn(usize) -> Money| {
        let slopes = (0..types.len()).map(by_type).chain((0..width - types.len()).map(by_supplier));
        Row::hard(constant, slopes.collect()).unwrap_or_else(|_| Row::zero(width))
    };
    let surplus = |k: usize| {
        booking_rules.reliabilities[k].parts() as Money
            - booking_rules.min_reliability.parts() as Money
    };
    let mut rows = vec![
        row(instance.sourcing().min_suppliers.into(), &|_| 0, &|_| 1),
        row(0, &|_| 0, &surplus),
    ];
    for (k, supplier) in instance.suppliers().iter().enumerate() {
        let own = |t: usize| Money::from(types[t].supplier() == Some(k));
        let if_selected = |bins: Money| move |other| if other == k { bins } else { 0 };
        let supply: Money =
            (0..types.len()).map(|t| own(t) * Money::from(prices[t].supply())).sum();
        let most = supplier.max_bins.map_or(supply, |most| supply.min(most.into()));
        let share = |t: usize| {
            let parts =
                own(t) * Fraction::WHOLE as Money - booking_rules.min_share.parts() as Money;
            parts * Money::from(types[t].units())
        };
        rows.extend([
            row(0, &own, &if_selected(-Money::from(supplier.min_bins.max(1)))),
            row(0, &|t| -own(t), &if_selected(most)),
            Row { only_if: Some((types.len() + k, 0)), ..row(0, &|t| -own(t), &|_| 0) },
            Row { only_if: Some((types.len() + k, 1)), ..row(0, &share, &|_| 0) },
        ]);
    }
    rows
}

/// A hard row for each limit of each constraint, the lower one first.
fn constraints(instance: &Instance, width: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for constraint in &instance.booking_rules().constraints {
        for (sign, limit) in [(1, constraint.at_least), (-1, constraint.at_most)] {
            let mut slopes: Vec<Money> =
                constraint.factors.iter().map(|&it| sign * Money::from(it)).collect();
            slopes.resize(width, 0);
            let row = limit.map(|limit| Row::hard(sign * Money::from(limit), slopes));
            rows.extend(row.map(|row| row.unwrap_or_else(|_| Row::zero(width))));
        }
    }
    rows
}
