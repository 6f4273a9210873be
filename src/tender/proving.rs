//! Writes the proof of a tender's bound, by a search of its own that only divides and prices.
//!
//! The set of lowest bound is divided first, so the proof is whole whenever time runs out.

use rustc_hash::FxHashMap;

use super::branching::{busiest_contract, on_a_count};
use super::column_generation::{Relaxed, relax};
use super::linked::LinkedParts;
use super::links::Links;
use super::node::Node;
use super::part_proofs::PartProofs;
use crate::check::bound::priced_awards::{PricedAwards, linking_rows};
use crate::check::proof::FORMAT;
use crate::check::tender_proof::{AwardStep, TenderProof};
use crate::error::{Error, Result};
use crate::lshaped::Queue;
use crate::problem::{Division, LinkingRow, OPTIMALITY_TOLERANCE, Options, Stop, Tender};

/// A tree that has not closed by then seldom does, and is slow to check.
const MOST_SETS: usize = 4_000;
/// The checker allows twice this shortfall.
const NEAR_ENOUGH: f64 = OPTIMALITY_TOLERANCE / 2.0;
/// Prices are sought until the bound is this share past the claim, since that lets the parts' proofs be short.
const SURPLUS: f64 = 0.02;
/// The parts' proofs may lose this share of the distance from a set's bound to the claim, up to a gap at which they
/// are short anyway.
const SHARE_OF_THE_DISTANCE: f64 = 0.5;
const COARSEST_GAP: f64 = 0.05;
/// So often at most, the LP's plans are packed and the prices sought again.
const PACKING_ROUNDS: usize = 4;
/// The search limits idle bins and the checker does not, so prices are cut by the first of these shares at which
/// no bin pays for being booked without end.
const PRICE_CUTS: [f64; 7] = [0.0, 1e-9, 1e-6, 1e-3, 0.1, 0.5, 1.0];

struct Prover<'a> {
    parts: LinkedParts<'a>,
    /// As the checker has them.
    rows: Vec<LinkingRow>,
    proofs: PartProofs,
    /// Each with the places of its halves.
    tree: Vec<(AwardStep, Vec<usize>)>,
    claim: f64,
    options: &'a Options,
    stop: &'a Stop,
}

/// A set that is priced and not divided.
struct Leaf {
    place: usize,
    node: Node,
    division: Option<Division>,
}

/// Returns the proof, and how near it has come to the `claim` by `stop`.
pub(super) fn prove(
    tender: &Tender,
    claim: f64,
    options: &Options,
    stop: &Stop,
) -> Result<(TenderProof, f64)> {
    let (links, options) =
        (Links::over_the_whole_supply(tender), &Options { observer: None, ..options.clone() });
    let (parts, rows) = (LinkedParts::new(&links), linking_rows(tender));
    let (proofs, tree, mut leaves) = (PartProofs::default(), Vec::new(), Queue::new());
    let mut prover = Prover { parts, rows, proofs, tree, claim, options, stop };
    if let Some(root) = Node::root(&links, |_| true) {
        let (bound, leaf) = prover.price(root)?;
        leaves.push(bound, leaf);
    }
    while leaves.bound() < claim * (1.0 - NEAR_ENOUGH)
        && let Some((bound, leaf)) = leaves.pop()
    {
        let Some(halves) = prover.divide(&leaf)? else {
            leaves.push(bound, leaf);
            break;
        };
        halves.into_iter().for_each(|(bound, half)| leaves.push(bound, half));
    }
    Ok((prover.into_proof(), leaves.bound()))
}

impl Prover<'_> {
    /// Its halves with their bounds, unless it cannot be divided in the time and the room that are left.
    fn divide(&mut self, leaf: &Leaf) -> Result<Option<Vec<(f64, Leaf)>>> {
        let has_room = self.tree.len() < MOST_SETS && !self.proofs.is_full();
        let Some(division) = leaf.division.filter(|_| has_room) else { return Ok(None) };
        let halves = leaf.node.halves(self.parts.links.tender, division).into_iter().flatten();
        let halves: Vec<_> = halves.map(|half| self.price(half)).collect::<Result<_>>()?;
        if self.stop.is_due() {
            return Ok(None);
        }
        let places = halves.iter().map(|(_, half)| half.place).collect();
        self.tree[leaf.place] = (AwardStep::Divide(division), places);
        Ok(Some(halves))
    }

    fn price(&mut self, mut node: Node) -> Result<(f64, Leaf)> {
        let (links, relaxed) = (self.parts.links, self.relax(&mut node)?);
        let division = match busiest_contract(links, &node, &relaxed.mix) {
            Some((contract, _)) => Some(Division::Contract(contract)),
            None => on_a_count(&self.parts, &node, &relaxed.mix),
        };
        let (prices, priced) = self.for_the_checker(&node, &relaxed.prices, division.is_some())?;
        let (mut bound, mut proofs) = (f64::INFINITY, Vec::new());
        if let Some(priced) = priced {
            let options = self.options.clone().gap(self.gap_for_parts(&relaxed, division));
            proofs = self.proofs.prove(links.tender, &priced.parts, &options, self.stop)?;
            bound = priced.bound(&Vec::from_iter(proofs.iter().map(|&it| self.proofs.bound(it))));
        }
        self.tree.push((AwardStep::Price { prices, proofs }, Vec::new()));
        Ok((bound, Leaf { place: self.tree.len() - 1, node, division }))
    }

    /// Prices near the search's that the checker accepts, and what it makes of the set at those.
    fn for_the_checker(
        &self,
        node: &Node,
        prices: &[f64],
        can_be_divided: bool,
    ) -> Result<(Vec<f64>, Option<PricedAwards>)> {
        let links = self.parts.links;
        let accepted = |prices: Vec<f64>| {
            let priced = PricedAwards::new(links.tender, &self.rows, &node.awards, &prices).ok()?;
            Some((prices, priced))
        };
        let cut_by = |cut: f64| {
            // The search's rows know how many units are within reach, and the checker's do not.
            let rows = self.rows.iter().zip(&links.rows).zip(prices);
            let cut_price = |((row, known), price): ((&LinkingRow, &LinkingRow), &f64)| {
                if row.by_contract <= known.by_contract { price * (1.0 - cut) } else { 0.0 }
            };
            rows.map(cut_price).collect()
        };
        // A single award is ruled out by any one row that it breaks.
        let of_one_row = |row| (0..prices.len()).map(|it| f64::from(it == row)).collect();
        let of_rows = (0..prices.len()).filter(|_| !can_be_divided).map(of_one_row);
        (of_rows.filter_map(accepted).find(|(_, priced)| priced.is_none()))
            .or_else(|| PRICE_CUTS.map(cut_by).into_iter().find_map(accepted))
            .ok_or_else(|| Error::failure("a set of awards has no bound at prices of 0"))
    }

    /// The farther a set's bound is from the claim, on either side, the less exact its parts' proofs need be.
    fn gap_for_parts(&self, relaxed: &Relaxed, division: Option<Division>) -> f64 {
        let distance = (relaxed.bound - self.claim).abs() / relaxed.of_parts.abs().max(self.claim);
        match division {
            Some(_) if distance.is_finite() => (SHARE_OF_THE_DISTANCE * distance).min(COARSEST_GAP),
            _ => 0.0,
        }
    }

    /// Finds the prices for `node`. Until a plan is packed, the LP has only a lower bound on its cost.
    fn relax(&mut self, node: &mut Node) -> Result<Relaxed> {
        let cutoff = (self.claim * (1.0 + SURPLUS)).min(self.parts.ceiling());
        let mut rounds_left = PACKING_ROUNDS;
        loop {
            let relaxed = relax(&mut self.parts, node, cutoff, self.stop)?;
            node.prices = relaxed.prices[..].into();
            let heaviest = relaxed.mix.plans.iter().map_while(|own| {
                own.iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(plan, _)| plan.counts.clone())
            });
            let is_settled = relaxed.bound >= cutoff || !node.awards.signing.is_point();
            if is_settled
                || rounds_left == 0
                || !self.parts.pack(&Vec::from_iter(heaviest), self.stop)
            {
                return Ok(relaxed);
            }
            rounds_left -= 1;
        }
    }

    /// With only those proofs of parts that the leaves use.
    fn into_proof(mut self) -> TenderProof {
        let (mut awards, mut parts, mut new_places) =
            (Vec::new(), Vec::new(), FxHashMap::default());
        let mut open = Vec::from_iter((!self.tree.is_empty()).then_some(0));
        while let Some(place) = open.pop() {
            let (mut step, halves) = self.tree[place].clone();
            if let AwardStep::Price { proofs, .. } = &mut step {
                for proof in proofs {
                    *proof = *new_places.entry(*proof).or_insert_with(|| {
                        parts.push(std::mem::take(&mut self.proofs.all[*proof]));
                        parts.len() - 1
                    });
                }
            }
            awards.push(step);
            open.extend(halves.into_iter().rev());
        }
        TenderProof { format: FORMAT, awards, parts }
    }
}
