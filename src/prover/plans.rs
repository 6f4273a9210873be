//! The evidence for the plans: cuts where those do, and each scenario's price where they do not.

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::evidence::{Clock, Evidence};
use super::scenario::relax;
use super::tree::Guide;
use crate::check::bound::day::Day;
use crate::check::bound::exact::{INFINITE, Money};
use crate::check::bound::plans::Plans;
use crate::check::bound::program::Program;
use crate::check::proof::{Cut, PricedPlan, Proof, Step, Sum, Tree};
use crate::lshaped::Recourse;
use crate::problem::{Instance, Region};

/// A scenario is claimed to cost this share less than the solver has found, which settles its ties.
const TIE: f64 = 1e-9;
/// A plan's scenarios are asked for this share more than it needs, against rounding.
const SURPLUS: f64 = 1e-10;
/// A cut is kept if it closes this share of its plan's gap. Others would only lengthen the proof.
const WORTHWHILE: f64 = 0.02;
/// So many scenarios that refuse a plan give it a cut each.
const MOST_REFUSALS: usize = 3;
/// Work of some microseconds is shared out in batches of at least this many scenarios.
const LIGHT_BATCH: usize = 16;
/// Less than a bin, so that a supplier's own coordinate only breaks ties.
const TIE_BREAKER: f64 = 1e-6;

pub(super) struct Master<'a> {
    pub instance: &'a Instance,
    pub recourse: &'a Recourse<'a>,
    pub plans: Plans<'a>,
    pub days: Vec<Day>,
    /// For each type, the most bins that can carry cargo.
    pub useful: Vec<u64>,
    pub proof: &'a mut Proof,
    /// Those that have been relaxed for a cut, and those that have been priced for a whole box.
    pub probed: FxHashSet<Vec<u64>>,
    pub cornered: FxHashSet<Vec<u64>>,
    /// It is priced as soon as the root has its cuts. It needs the highest monotone bounds, which then serve
    /// its rivals too.
    pub best: Option<Vec<u64>>,
    pub clock: Clock<'a>,
}

impl Guide for Master<'_> {
    fn program(&self) -> Program<'_> {
        self.plans.program()
    }

    fn justify(&mut self, point: &[u64], needed: Money) {
        let relaxed = self.add_cuts(point, needed);
        if self.program().at(&Region::point(point), needed) < needed {
            self.price(point, relaxed, needed);
        }
    }

    fn probe(&mut self, region: &Region, counts: &[f64], needed: Money) -> bool {
        let is_idle = |place| region.width(place) == 0 || region.lower[place] >= self.plans.ample;
        if !region.is_point()
            && (0..counts.len()).all(is_idle)
            && self.cornered.insert(region.lower.clone())
        {
            // All plans here cost the same on the day.
            self.justify(&region.lower, needed);
            return true;
        }
        let (point, rows) = (region.snap(counts, f64::round), self.plans.rows.len());
        if self.probed.insert(self.plan(&point).to_vec()) {
            self.add_cuts(&point, needed);
        }
        if self.plans.rows.len() > rows {
            return true;
        }
        let Some(best) = self.best.take() else { return false };
        self.justify(&best, needed);
        true
    }

    fn first_split(&self, region: &Region, counts: &[f64]) -> Option<(usize, u64)> {
        let supplier = self.busiest_open_supplier(region, counts);
        supplier.map(|place| (place, 0)).or_else(|| self.split_for_free_bins(region))
    }
}

impl Master<'_> {
    /// The coordinate of the one that has most bins in the LP.
    fn busiest_open_supplier(&self, region: &Region, counts: &[f64]) -> Option<usize> {
        let types = self.instance.bin_types().len();
        let bins = |place: usize| {
            let own = self.instance.booking_rules().types[place - types].iter().map(|&t| counts[t]);
            own.sum::<f64>() + counts[place] * TIE_BREAKER
        };
        let open = (types..counts.len()).filter(|&place| region.width(place) > 0);
        open.max_by(|&a, &b| bins(a).total_cmp(&bins(b)))
    }

    /// Idle bins that are free are too many to list. So they are split off, and then all other counts
    /// are fixed, until one monotone bound covers the box.
    fn split_for_free_bins(&self, region: &Region) -> Option<(usize, u64)> {
        let (ample, prices) = (self.plans.ample, self.program().prices);
        let open = || (0..self.instance.bin_types().len()).filter(|&t| region.width(t) > 0);
        let reach_idle =
            |&t: &usize| region.upper[t] > ample && prices[t].cost(region.upper[t]) == 0;
        let first = open().filter(reach_idle).min_by_key(|&t| region.lower[t])?;
        if region.lower[first] < ample {
            return Some((first, ample - 1));
        }
        let widest =
            open().filter(|&t| region.lower[t] < ample).max_by_key(|&t| region.width(t))?;
        Some((widest, region.lower[widest].midpoint(region.upper[widest]).min(ample - 1)))
    }

    fn plan<'p>(&self, point: &'p [u64]) -> &'p [u64] {
        &point[..self.instance.bin_types().len()]
    }

    /// Returns each scenario's sum, and its bound.
    fn add_cuts(&mut self, point: &[u64], needed: Money) -> Vec<(Sum, Money)> {
        let plan = self.plan(point).to_vec();
        let days = self.days.par_iter().with_min_len(LIGHT_BATCH);
        let relaxed: Vec<(Sum, Money)> = days.map(|day| relax(day, &plan)).collect();
        let costs: Vec<Money> = relaxed.iter().map(|(_, bound)| *bound).collect();
        let cuts = || self.plans.rows.iter().rev().take(self.proof.cuts.len());
        if cuts().any(|row| !row.is_soft && row.at(point) > 0) {
            return relaxed;
        }
        let refusing = (0..costs.len()).filter(|&scenario| costs[scenario] == INFINITE);
        for scenario in refusing.take(MOST_REFUSALS) {
            let sum = relaxed[scenario].0.iter().map(|&(row, _)| (row, 1.0)).collect();
            self.add_cut(Cut::Feasibility { plan: plan.clone(), scenario, sum }, point, 0);
        }
        let soft = self.plans.rows.iter().filter(|row| row.is_soft);
        let before = soft.map(|row| row.at(point)).fold(0, Money::max);
        let gap = needed - self.program().price(point) - before;
        let worthwhile = before + (WORTHWHILE * gap as f64) as Money;
        if needed < INFINITE
            && gap > 0
            && (worthwhile + 1..INFINITE).contains(&self.plans.measure(&costs))
        {
            let sums = relaxed.iter().map(|(sum, _)| sum.clone()).collect();
            self.add_cut(Cut::Optimality { plan, sums }, point, worthwhile);
        }
        relaxed
    }

    /// Keeps `cut` if its row is above `least` at `point`.
    fn add_cut(&mut self, cut: Cut, point: &[u64], least: Money) {
        if let Some(row) = self.plans.cut(&cut, &self.days).ok().filter(|row| row.at(point) > least)
        {
            self.plans.rows.push(row);
            self.proof.cuts.push(cut);
        }
    }

    /// Asks every scenario for the same share of what the solver knows beyond its `relaxed` bound.
    /// A lower claim has a shorter proof.
    fn price(&mut self, point: &[u64], relaxed: Vec<(Sum, Money)>, needed: Money) {
        let (plan, stop) = (self.plan(point), self.clock.stop);
        let lowest: Vec<Money> = relaxed.iter().map(|(_, bound)| *bound).collect();
        // The solver has not looked at bins that carry nothing, and its bounds would credit them.
        let useful: Vec<u64> =
            plan.iter().zip(&self.useful).map(|(&n, &most)| n.min(most)).collect();
        let known = self.recourse.lower_bounds(&useful, stop).into_iter().zip(&lowest);
        let known = known.zip(&self.days).map(|((cost, &lowest), day)| {
            day.unit.claim(cost.is_finite().then_some(cost * (1.0 - TIE))).max(lowest)
        });
        let highest: Vec<Money> = known.collect();
        let impossible = highest.iter().position(|&cost| cost == INFINITE);
        let weights = self.plans.weights(&highest);
        let total = |costs: &[Money]| -> f64 {
            costs.iter().zip(&weights).map(|(&cost, weight)| cost as f64 * weight).sum()
        };
        let lacking =
            needed as f64 * (1.0 + SURPLUS) - self.program().price(point) as f64 - total(&lowest);
        let share = (lacking / (total(&highest) - total(&lowest))).clamp(0.0, 1.0);

        let clock = self.clock;
        let days = self.days.par_iter_mut().zip(&mut self.proof.scenarios).zip(relaxed).enumerate();
        let trees = days.map(|(scenario, ((day, facts), (sum, lowest)))| {
            let unit = day.unit;
            let more = (share * (highest[scenario] - lowest) as f64) as Money;
            match impossible {
                Some(only) if only == scenario => Evidence { day, facts, clock }.price(plan, None),
                None if more > 0 => {
                    Evidence { day, facts, clock }.price(plan, unit.cost(lowest + more))
                }
                None if lowest > 0 => {
                    Tree { at_least: unit.cost(lowest), steps: vec![Step::List(sum)] }
                }
                _ => Tree { at_least: Some(0.0), steps: Vec::new() },
            }
        });
        let scenarios: Vec<Tree> = trees.collect();
        let costs: Vec<Money> = scenarios
            .iter()
            .zip(&self.days)
            .map(|(tree, day)| day.unit.claim(tree.at_least))
            .collect();
        self.plans.add_monotone_bound(plan, &costs);
        self.proof.priced.push(PricedPlan { plan: plan.to_vec(), scenarios });
    }
}
