//! The prices of the linking rows that bound a node best. The LP sets prices, and each part answers with its
//! cheapest plan, until none has a new one.

use super::linked::{Extent, LinkedParts};
use super::mixes::{Mix, Mixes};
use super::node::Node;
use crate::error::Result;
use crate::problem::Stop;

/// While contracts are open, a bound is good enough within this share of the LP's cost.
const PRECISION_FOR_BRANCHING: f64 = 1e-4;
/// After that, what the bound lacks lengthens every list of plans.
const PRECISION_FOR_LISTING: f64 = 1e-8;
/// A row's penalty grows by the first factor in each round that leaves it short, and by the second if no
/// plan can help at that penalty.
const PENALTY_GROWTH: [f64; 2] = [1.5, 8.0];

pub(super) struct Relaxed {
    /// The best for the node that was found.
    pub prices: Vec<f64>,
    /// What the parts cost at least at those.
    pub of_parts: f64,
    /// The same with the rows' constant. No award of the node costs less.
    pub bound: f64,
    /// It is empty if the LP was not solved.
    pub mix: Mix,
}

/// Gives up once the bound reaches `cutoff`.
pub(super) fn relax(
    parts: &mut LinkedParts<'_>,
    node: &Node,
    cutoff: f64,
    stop: &Stop,
) -> Result<Relaxed> {
    let (links, mut prices) = (parts.links, node.prices.to_vec());
    let precision = if node.awards.signing.is_point() {
        PRECISION_FOR_LISTING
    } else {
        PRECISION_FOR_BRANCHING
    };
    let none = f64::NEG_INFINITY;
    let mut best =
        Relaxed { prices: prices.clone(), of_parts: none, bound: none, mix: Mix::default() };
    let mut lp = None;
    loop {
        let answers = parts.rank(node, &prices, Extent::CHEAPEST, stop);
        let of_parts = answers.iter().fold(0.0, |sum, answer| sum + answer.least);
        let bound = of_parts + links.constant(&prices, &node.awards.signing);
        if bound > best.bound {
            (best.prices, best.of_parts, best.bound) = (prices, of_parts, bound);
        }
        if best.bound >= cutoff || links.rows.is_empty() || stop.is_due() {
            return Ok(best);
        }
        let mut plans: Vec<_> =
            answers.into_iter().map(|answer| answer.plans).enumerate().collect();
        let is_first_round = lp.is_none();
        let lp = match &mut lp {
            Some(lp) => lp,
            None => {
                plans.extend(parts.starting_plans(node, stop).into_iter().enumerate());
                lp.insert(Mixes::new(links, node)?)
            }
        };
        let plans =
            plans.into_iter().flat_map(|(part, own)| own.into_iter().map(move |plan| (part, plan)));
        let new_plans = plans.map(|(part, plan)| usize::from(lp.add(part, plan))).sum::<usize>();
        if !is_first_round {
            let is_settled =
                new_plans == 0 || best.mix.cost - best.bound <= precision * best.mix.cost;
            let is_short = lp.raise_penalties(&best.mix, PENALTY_GROWTH[usize::from(is_settled)]);
            if is_settled && !is_short {
                return Ok(best);
            }
        }
        let Some(mix) = lp.solve(stop) else { return Ok(best) };
        (prices, best.mix) = (mix.prices.clone(), mix);
    }
}
