//! One scenario: the least that a plan must pay on the day.

use std::sync::Arc;

use super::fleet_bound::fleet_bound;
use super::loading::loading;
use super::market::Market;
use super::purchase::{Purchase, cheapest};
use super::purchase_lp::PurchaseLp;
use super::stock::Stock;
use crate::lshaped::evaluation::{FeasibilityCut, Priced};
use crate::lshaped::fleet_cut::{FleetBound, Group};
use crate::lshaped::minorant::Minorant;
use crate::packing::{DualCertificate, Item, PackResult, Packer, Packing};
use crate::problem::{Instance, Loading, Region, Scenario, Stop};

/// Fleets that may be left unknown while looking for a dearer one that packs.
const MOST_DOUBTFUL: usize = 4;

/// What is proven about a cost. Either end may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bracket {
    pub lower: f64,
    pub upper: f64,
}

impl Bracket {
    pub(crate) const UNKNOWN: Self = Self { lower: 0.0, upper: f64::INFINITY };

    pub(super) fn narrow(&mut self, other: Self) {
        self.upper = self.upper.min(other.upper);
        self.lower = self.lower.max(other.lower).min(self.upper);
    }

    pub(crate) fn is_closed(self) -> bool {
        self.lower >= self.upper
    }

    pub(crate) fn is_impossible(self) -> bool {
        self.lower == f64::INFINITY
    }
}

/// A scenario's cost under one plan, with the packing behind the upper end.
pub(super) struct Settlement {
    pub cost: Bracket,
    pub packing: Option<Arc<Packing>>,
}

impl Settlement {
    pub(super) fn priced(self) -> Option<Priced> {
        self.packing.map(|packing| Priced { packing, cost: self.cost.upper })
    }
}

#[derive(Clone)]
pub(super) struct Subproblem {
    packer: Packer,
    pub market: Market,
}

impl Subproblem {
    pub(super) fn new(instance: &Instance, scenario: &Scenario, keeps_certificates: bool) -> Self {
        let market = Market::new(instance, scenario);
        let (items, useful) = (items(scenario, &market), market.useful().to_vec());
        let shapes = (market.shapes(), instance.resources().len());
        Self { packer: Packer::new(items, shapes, useful, keeps_certificates), market }
    }

    pub(super) fn certificates(&self, scenario: &Scenario) -> Vec<DualCertificate> {
        self.packer.certificates(items(scenario, &self.market))
    }

    /// The same scenario, if contract prices could still be had on the day.
    pub(super) fn with_foresight(&self, instance: &Instance) -> Self {
        Self { market: self.market.with_foresight(instance), ..self.clone() }
    }

    /// A feasibility cut, if `plan` is known to fail even with the whole spot market.
    pub(super) fn refusal(&self, plan: &[u64]) -> Option<FeasibilityCut> {
        self.market.refusal(self.packer.known(), plan)
    }

    /// The Benders cut at `plan`, from the known inequalities.
    pub(super) fn relax(&self, plan: &[u64], stop: &Stop) -> Minorant {
        match self.penalty_by_fleet(plan, stop) {
            Some(by_fleet) => self.market.cut(&by_fleet, plan),
            None => Minorant::zero(plan.len()),
        }
    }

    /// A bound from whole bins on every plan with no more bins of any shape than `plan`.
    pub(super) fn pooled_cut(&self, plan: &[u64], stop: &Stop) -> Minorant {
        let by_fleet = self.penalty_by_fleet(plan, stop);
        let worths = by_fleet.unwrap_or_else(|| Minorant::zero(self.market.shapes().len())).slopes;
        let prices = self.market.pooled_prices(&worths, plan);
        let cost = self.least_cost(&self.market.pooled_stock(&prices, plan), stop);
        if cost == f64::INFINITY {
            return Minorant { constant: cost, ..Minorant::zero(plan.len()) };
        }
        self.market.less_savings(cost, &Minorant { constant: 0.0, slopes: prices }, plan)
    }

    pub(super) fn fleet_bound(&self, groups: &[Group], counts: &[u64], stop: &Stop) -> FleetBound {
        fleet_bound(&self.market, self.packer.known(), groups, counts, stop)
    }

    /// The LP's bound on the loose cost, unless it is 0 at `plan` or time is up.
    fn penalty_by_fleet(&self, plan: &[u64], stop: &Stop) -> Option<Minorant> {
        if stop.is_due() {
            return None;
        }
        let stock = self.market.stock(plan);
        if self.packer.known().lower_bound(&stock.free) == 0.0 {
            return None;
        }
        let mut lp = PurchaseLp::new(&stock, self.packer.known());
        lp.solve(&Region::up_to(stock.supply.clone()));
        Some(lp.penalty_by_fleet())
    }

    /// A lower bound from whole bins and what is known, without packing anything.
    pub(super) fn screen(&self, plan: &[u64], stop: &Stop) -> f64 {
        self.least_cost(&self.market.stock(plan), stop)
    }

    fn least_cost(&self, stock: &Stock, stop: &Stop) -> f64 {
        if stop.is_due() {
            return 0.0;
        }
        let cost_limit = self.best_known(stock).cost.upper;
        match cheapest(stock, self.packer.known(), &[], cost_limit, stop) {
            Purchase::Cheapest(_, cost) | Purchase::Stopped(cost) => cost,
            Purchase::NoneCheaper => cost_limit,
        }
    }

    /// Asks the packer about the fleet that seems cheapest, until one is as cheap as it seems. Each
    /// answer raises a lower bound or brings a packing. The first that does neither fixes the lower bound.
    pub(super) fn settle(&mut self, plan: &[u64], effort: u32, stop: &Stop) -> Settlement {
        self.settle_within(0.0, &self.market.stock(plan), effort, stop)
    }

    /// The same, but a packing that saves no more than `tolerance` is not looked for.
    pub(super) fn settle_within(
        &mut self,
        tolerance: f64,
        stock: &Stock,
        effort: u32,
        stop: &Stop,
    ) -> Settlement {
        let mut best = self.best_known(stock);
        let (mut lower, mut doubtful) = (0.0, Vec::new());
        while doubtful.len() < MOST_DOUBTFUL && !stop.is_due() {
            let limit = (best.cost.upper - tolerance).max(0.0);
            let (fleet, cost) = match cheapest(stock, self.packer.known(), &doubtful, limit, stop) {
                Purchase::Cheapest(fleet, cost) => (Some(fleet), cost),
                Purchase::NoneCheaper => (None, limit),
                Purchase::Stopped(bound) => (None, bound),
            };
            if doubtful.is_empty() {
                lower = cost;
            }
            let Some(fleet) = fleet else { break };
            let effort = if doubtful.is_empty() { effort } else { effort.saturating_sub(1) };
            let result = self.packer.pack(&fleet, limit - stock.price(&fleet), effort, stop);
            best = self.best_known(stock);
            match result {
                PackResult::Packed if doubtful.is_empty() => lower = best.cost.upper,
                PackResult::Packed => {}
                PackResult::Narrowed => continue,
                PackResult::Unknown => {
                    doubtful.push(fleet);
                    continue;
                }
            }
            break;
        }
        if best.packing.is_none() && lower.is_finite() && !stop.is_due() {
            best = self.improvise_from(stock, doubtful.first().unwrap_or(&stock.free), stop);
        }
        while best.packing.is_none() && lower.is_finite() && !stop.is_due() {
            let largest = stock.largest_fleet();
            if !self.packer.known().admits(&largest) {
                lower = f64::INFINITY;
            } else if self.packer.pack(&largest, f64::INFINITY, effort, stop) == PackResult::Unknown
            {
                break;
            }
            best = self.best_known(stock);
        }
        best.cost.lower = lower.min(best.cost.upper);
        best
    }

    /// Forgets packings and LPs until about `bytes` are in use.
    pub(super) fn shrink_to(&mut self, bytes: usize) {
        self.packer.shrink_to(bytes);
    }

    /// A packing that is known, or else a greedy one.
    pub(super) fn improvise(&mut self, plan: &[u64], stop: &Stop) -> Settlement {
        self.improvise_with(&self.market.stock(plan), stop)
    }

    /// The best packing after a short try at each of the few fleets that seem cheapest.
    pub(super) fn pack_in_haste(&mut self, plan: &[u64], stop: &Stop) -> Settlement {
        let (stock, mut tried) = (self.market.stock(plan), Vec::new());
        while tried.len() < MOST_DOUBTFUL && !stop.is_due() {
            let limit = self.best_known(&stock).cost.upper;
            let purchase = cheapest(&stock, self.packer.known(), &tried, limit, stop);
            let Purchase::Cheapest(fleet, _) = purchase else { break };
            self.packer.pack_in_haste(&fleet, limit - stock.price(&fleet), stop);
            tried.push(fleet);
        }
        self.best_known(&stock)
    }

    /// Learns of a greedy packing that buys nothing, if the rest can go loose.
    pub(super) fn fill_free_bins(&mut self, stock: &Stock) {
        self.packer.improvise(&stock.free, &[], &Stop::default());
    }

    pub(super) fn improvise_with(&mut self, stock: &Stock, stop: &Stop) -> Settlement {
        let known = self.best_known(stock);
        if known.packing.is_some() { known } else { self.improvise_from(stock, &stock.free, stop) }
    }

    /// `packing`, with its items named and its bins taken from their cheapest sources under `plan`.
    pub(super) fn load(
        &self,
        instance: &Instance,
        scenario: &Scenario,
        plan: &[u64],
        packing: &Packing,
    ) -> Loading {
        let assignment = self.packer.assign(packing, items(scenario, &self.market));
        loading(instance, scenario, &self.market, plan, assignment)
    }

    /// Fills `fleet`, and then the other bins that are cheapest for their volume.
    fn improvise_from(&mut self, stock: &Stock, fleet: &[u64], stop: &Stop) -> Settlement {
        let left = stock.largest_fleet().into_iter().zip(fleet).map(|(most, taken)| most - taken);
        let mut reserves: Vec<(usize, u64)> =
            left.enumerate().filter(|&(_, count)| count > 0).collect();
        let rate = |shape: usize| {
            stock.offers[shape].price_of_bin(1) / self.market.shapes()[shape].free.volume() as f64
        };
        reserves.sort_by(|a, b| rate(a.0).total_cmp(&rate(b.0)));
        self.packer.improvise(fleet, &reserves, stop);
        self.best_known(stock)
    }

    fn best_known(&self, stock: &Stock) -> Settlement {
        let costs = self.packer.packings().iter().map(|packing| (stock.cost(packing), packing));
        let best = costs.filter(|(cost, _)| cost.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0));
        Settlement {
            cost: Bracket { lower: 0.0, upper: best.map_or(f64::INFINITY, |(cost, _)| cost) },
            packing: best.map(|(_, packing)| Arc::clone(packing)),
        }
    }
}

/// An item never goes loose if a spot bin of its own is sure to cost no more.
fn items<'a>(
    scenario: &'a Scenario,
    market: &'a Market,
) -> impl ExactSizeIterator<Item = Item> + 'a {
    scenario.pieces().enumerate().map(|(index, piece)| {
        let price =
            scenario.loose_price(index).filter(|&price| price < market.price_of_own_bin(piece));
        Item {
            piece,
            loose_price: price.unwrap_or(f64::INFINITY),
            copies: scenario.copies(index) as u32,
        }
    })
}
