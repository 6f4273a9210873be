//! The cheapest whole bins, loose cargo included, by what is known: a branch and bound over the
//! shapes, which first tries to finish its root by a walk.

use super::price_grid::PriceGrid;
use super::purchase_lp::PurchaseLp;
use super::purchase_walk::Walk;
use super::stock::Stock;
use crate::packing::{Known, at_most};
use crate::problem::{Region, Stop};
use crate::technique::Technique;

/// Costs this close, relatively, count as equal.
const TIE: f64 = 1e-10;
/// A search that takes more nodes than this starts again with the price grid. Unit tests lower
/// it, so that small instances use the grid too.
const PLAIN_NODES: u64 = if cfg!(test) { 2 } else { 2_000 };
const NODES_BETWEEN_CLOCKS: u64 = 256;

/// The result of a search for a purchase below some cost.
pub(super) enum Purchase {
    /// The cheapest fleet, free bins included, and the least that it costs with its loose cargo.
    Cheapest(Vec<u64>, f64),
    NoneCheaper,
    /// Time ran out, and this lower bound is all that is proven.
    Stopped(f64),
}

/// The cheapest purchase under `cost_limit`, with the lower bound that `known` puts on its loose
/// cargo, whose fleet is not within one of `doubtful`.
pub(super) fn cheapest(
    stock: &Stock,
    known: &Known,
    doubtful: &[Vec<u64>],
    cost_limit: f64,
    stop: &Stop,
) -> Purchase {
    let lower_bound = |fleet: &[u64]| {
        if doubtful.iter().any(|other| at_most(fleet, other)) {
            f64::INFINITY
        } else {
            known.lower_bound(fleet)
        }
    };
    if cost_limit <= 0.0 {
        return Purchase::NoneCheaper;
    } else if lower_bound(&stock.free) == 0.0 {
        return Purchase::Cheapest(stock.free.clone(), 0.0);
    }
    let (offers, mut lp) = (&stock.offers[..], PurchaseLp::new(stock, known));
    let mut best = Best { stock, purchase: Purchase::NoneCheaper, cutoff: just_below(cost_limit) };
    let root = (Region::up_to(stock.supply.clone()), 0.0);
    let (mut open, mut grid, mut nodes) = (vec![root.clone()], None, 0u64);
    while let Some((mut region, parent_bound)) = open.pop() {
        nodes += 1;
        if nodes % NODES_BETWEEN_CLOCKS == 0 && stop.is_due() {
            return Purchase::Stopped(
                open.iter().fold(best.cutoff.min(parent_bound), |least, node| least.min(node.1)),
            );
        } else if nodes == PLAIN_NODES
            // Loose cargo has costs between the steps of the grid.
            && !known.has_lower_bounds()
            && Technique::PriceGrid.is_on() && let Some(found) = PriceGrid::new(offers, &stock.supply)
        {
            (open, grid) = (vec![root.clone()], Some(found));
            continue;
        } else if parent_bound > best.cutoff
            || lower_bound(&stock.fleet(&region.upper)) > best.cutoff
        {
            continue;
        }
        lp.solve(&region);
        let penalty = lp.penalty();
        let lp_bound = penalty.least_with_cost(offers, &region);
        let bound = grid.as_ref().map_or(lp_bound, |grid| grid.round_up(lp_bound, offers, &region));
        if bound > best.cutoff {
            continue;
        }
        let counts: Vec<f64> = lp.counts().collect();
        let rounded = region.snap(&counts, |count| (count - 1e-7).ceil());
        if bound > best.offer(&rounded, lower_bound) || region.is_point() {
            continue;
        }
        penalty.tighten(offers, &mut region, best.cutoff - lp_bound);
        if nodes == 1 && !known.has_lower_bounds() && Technique::PurchaseWalk.is_on() {
            let inequalities: Vec<_> = lp.shortfalls().chain([penalty]).collect();
            let walk = Walk::new(offers, &region, &rounded, &inequalities);
            if walk.run(best.cutoff, |bought| best.offer(bought, lower_bound)).is_ok() {
                break;
            }
        }
        let forced = grid.as_ref().and_then(|grid| grid.odd_one_out(&region));
        open.extend(branch(region, &counts, forced).into_iter().map(|part| (part, bound)));
    }
    best.purchase
}

/// The cheapest purchase so far.
struct Best<'a> {
    stock: &'a Stock,
    purchase: Purchase,
    /// The most that a better one can cost.
    cutoff: f64,
}

impl Best<'_> {
    /// Keeps the purchase of the bins `bought` if it is better, and returns the cutoff.
    fn offer(&mut self, bought: &[u64], lower_bound: impl Fn(&[u64]) -> f64) -> f64 {
        let fleet = self.stock.fleet(bought);
        let price = self.stock.price(&fleet);
        let cost = if price <= self.cutoff { price + lower_bound(&fleet) } else { price };
        if cost <= self.cutoff {
            (self.purchase, self.cutoff) = (Purchase::Cheapest(fleet, cost), just_below(cost));
        }
        self.cutoff
    }
}

/// The most that a purchase cheaper than `cost` can cost.
fn just_below(cost: f64) -> f64 {
    if cost > 0.0 { (cost * (1.0 - TIE)).min(f64::MAX) } else { f64::NEG_INFINITY }
}

/// The parts of `region`, the one to search first last. If no count is fractional the LP's point
/// was refused, and the split takes it towards a corner, where it is cut off.
fn branch(region: Region, counts: &[f64], forced: Option<usize>) -> Vec<Region> {
    let below = region.snap(counts, |count| (count + 1e-7).floor());
    let free = || (0..counts.len()).filter(|&t| region.width(t) > 0);
    let fractional =
        free().filter(|&t| below[t] < region.upper[t] && counts[t] - below[t] as f64 > 1e-7);
    let chosen = (forced.or(fractional.max_by_key(|&t| region.width(t))))
        .or_else(|| free().find(|&t| below[t] < region.upper[t]))
        .or_else(|| free().next());
    let Some(shape) = chosen else { return vec![region] };
    let count = below[shape].min(region.upper[shape] - 1);
    let [fewer, more] = region.split(shape, count);
    if counts[shape] - count as f64 > 0.5 { vec![fewer, more] } else { vec![more, fewer] }
}
