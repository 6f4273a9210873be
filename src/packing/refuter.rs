//! What the packer can tell a checker about a fleet that cannot hold some items.

use std::cmp::Reverse;

use super::attempt::Attempt;
use super::bounds::rounding_cut::RoundingCut;
use super::bounds::valuation::Valuation;
use super::budget::Effort;
use super::cargo::{Cargo, Item};
use super::heuristics::greedy;
use super::memory::Memory;
use super::outcome::Outcome;
use super::residual::Residual;
use super::search::parallel_search::ParallelSearch;
use super::search::with_lp::{Mark, Tree};
use crate::check::proof::{self, Charge, Move};
use crate::problem::{Piece, Room, Stop};

pub(crate) struct Refuter<const N: usize> {
    cargo: Cargo<N>,
    root: Residual,
    memory: Memory,
    /// The prices of the LP, once it has been solved to its end.
    solved: Option<Valuation>,
    parallel_search: Option<ParallelSearch>,
    has_packed: bool,
}

impl<const N: usize> Refuter<N> {
    /// `sizes` are pairs of a piece and a count. All need a bin.
    pub(crate) fn new(
        sizes: impl Iterator<Item = (Piece<N>, u64)>,
        shapes: &[Room<N>],
        fleet: &[u64],
    ) -> Self {
        let item =
            |(piece, copies)| Item { piece, loose_price: f64::INFINITY, copies: copies as u32 };
        let items: Vec<Item<N>> = sizes.filter(|&(_, copies)| copies > 0).map(item).collect();
        let copies = items.iter().map(|item| u64::from(item.copies)).sum();
        let cargo = Cargo::new(&items, shapes);
        let fleet: Vec<u64> = fleet.iter().map(|&bins| bins.min(copies)).collect();
        let (memory, root) =
            (Memory::new(&cargo, fleet.clone(), false), Residual::whole(&cargo, fleet));
        Self { cargo, root, memory, solved: None, parallel_search: None, has_packed: false }
    }

    /// For each of so many `resources`, whether it can bind. Sizes are those of the loads that are left.
    pub(crate) fn counts(&self, resources: usize) -> Vec<bool> {
        (0..resources).map(|resource| self.cargo.binding().any(|it| it == resource)).collect()
    }

    /// Whether the rules on classes can.
    pub(crate) fn counts_classes(&self) -> bool {
        self.cargo.has_classes()
    }

    /// The LP's prices, unless they are known already or out of reach.
    pub(crate) fn prices(&mut self, effort: u32, stop: &Stop) -> Option<proof::Valuation> {
        if self.solved.is_some() {
            return None;
        }
        let Self { cargo, root, memory, .. } = self;
        let attempt = Attempt::new(cargo, root, Effort { level: effort, stop });
        let (valuation, is_solved) = attempt.solve_lp(memory, greedy::fill_fleet(&attempt).0)?;
        let prices = self.for_checker(&valuation, &[]).0;
        self.solved = is_solved.then_some(valuation);
        Some(prices)
    }

    /// Only the search by volume alone has prices that hold without its catalogue.
    pub(crate) fn can_branch(&self) -> bool {
        let has_given_up = self.parallel_search.as_ref().is_some_and(ParallelSearch::has_ended);
        self.solved.is_some() && self.cargo.is_by_volume() && !has_given_up
    }

    /// The moves of a search with the LP, if it ends with this effort.
    pub(crate) fn branch(&mut self, effort: u32, stop: &Stop) -> Option<Vec<Move>> {
        let Self { cargo, root, .. } = self;
        let (lp, valuation) = (self.memory.lp.as_deref()?, self.solved.as_ref()?);
        let new_parallel_search = || ParallelSearch::new(Tree::with_trail(root, lp, valuation));
        let parallel_search = self.parallel_search.get_or_insert_with(new_parallel_search);
        match parallel_search.search(cargo, Effort { level: effort, stop }) {
            Outcome::Impossible => {
                let trail = parallel_search.take_trail();
                Some(trail.into_iter().map(|mark| self.to_move(mark)).collect())
            }
            outcome => {
                self.has_packed = matches!(outcome, Outcome::Packed(_));
                None
            }
        }
    }

    /// Whether that search has found that the fleet can do after all.
    pub(crate) fn has_packed(&self) -> bool {
        self.has_packed
    }

    fn to_move(&self, mark: Mark) -> Move {
        match mark {
            Mark::Take(pattern) => Move::Bin(proof::Pattern {
                shape: pattern.shape,
                items: pattern.entries().map(|(size, count)| (size, count.into())).collect(),
            }),
            Mark::Refute(valuation, cuts) => {
                let (valuation, charges) = self.for_checker(&valuation, &cuts);
                Move::Search(valuation, charges)
            }
        }
    }

    /// A cut's price becomes a credit for each item that it weighs, and a charge on what that is too
    /// much, as in a ledger.
    fn for_checker(
        &self,
        valuation: &Valuation,
        cuts: &[RoundingCut],
    ) -> (proof::Valuation, Vec<Charge>) {
        let (own, of_cuts) = valuation.prices.split_at(self.cargo.sizes.len());
        let (mut prices, mut charges) = (own.to_vec(), Vec::new());
        for (cut, &price) in cuts.iter().zip(of_cuts).filter(|(_, price)| **price > 0.0) {
            let (modulus, weighed) = (cut.modulus as u8, cut.weights.iter().enumerate());
            let marks = weighed
                .filter(|(_, weight)| **weight > 0)
                .map(|(size, weight)| (size, modulus - weight));
            let marks: Vec<(usize, u8)> = marks.collect();
            marks.iter().for_each(|&(size, _)| prices[size] += price);
            charges.push(Charge {
                price: price as u64,
                modulus,
                marks,
                offsets: cut.offsets.clone(),
            });
        }
        // Unless it is by volume the checker has another order of sizes, and there are no cuts.
        let pieces = (0..self.cargo.sizes.len()).map(|size| self.cargo.piece(size));
        let mut by_size: Vec<(Piece<N>, f64)> = pieces.zip(prices).collect();
        by_size.sort_by_key(|&(size, _)| Reverse(size));
        let prices = by_size.into_iter().map(|(_, price)| price as u64).collect();
        let worth = valuation.worth.iter().map(|&worth| worth as u64).collect();
        (proof::Valuation { prices, worth, room_prices: Vec::new() }, charges)
    }
}
