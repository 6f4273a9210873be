//! One search with the LP, shared out between trees that run side by side.
//!
//! They take a fixed number of steps between meetings, so the answer is the same on any number of
//! threads. Where one has ended, the other hands it some of its own branches.

use rayon::prelude::*;

use super::with_lp::{Mark, Tree};
use crate::packing::budget::Effort;
use crate::packing::cargo::Cargo;
use crate::packing::lp_difficulty::hard_lp;
use crate::packing::outcome::Outcome;

/// Each tree may take as long as so many hard LPs, at effort 0. Its nodes start warm, so that is hundreds.
const LPS_PER_SEARCH: u64 = 4;
/// The trees meet after each of so many rounds. One that ends waits for half a round, on average, but
/// each meeting interrupts an LP.
const MOST_ROUNDS: u64 = 32;
/// In steps: enough for a pass over the catalogue, without which a round gets nowhere.
const SHORTEST_ROUND: u64 = 1 << 18;

/// What each tree may spend at effort 0.
pub(crate) fn steps<const N: usize>(cargo: &Cargo<N>) -> u64 {
    LPS_PER_SEARCH * hard_lp(cargo.sizes.len())
}

#[derive(Clone)]
struct Part {
    tree: Tree,
    /// The marks of the parts after this one that have ended.
    later_marks: Vec<Mark>,
}

#[derive(Clone)]
pub(crate) struct ParallelSearch {
    /// One or two, in the order in which a single tree would search them. None once it has ended.
    parts: Vec<Part>,
    /// The marks of the parts before these.
    trail: Vec<Mark>,
}

impl ParallelSearch {
    pub(crate) fn new(tree: Tree) -> Self {
        Self { parts: vec![Part { tree, later_marks: Vec::new() }], trail: Vec::new() }
    }

    /// Whether it has an answer, or has met an LP that it cannot solve.
    pub(crate) fn has_ended(&self) -> bool {
        self.parts.is_empty()
    }

    /// After a refusal: the trail that a single tree would have left.
    pub(crate) fn take_trail(&mut self) -> Vec<Mark> {
        std::mem::take(&mut self.trail)
    }

    /// Goes on from where it was.
    pub(crate) fn search<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        effort: Effort<'_>,
    ) -> Outcome {
        let rounds = (steps(cargo) / SHORTEST_ROUND).min(MOST_ROUNDS);
        self.search_in_rounds(cargo, rounds, steps(cargo) / rounds, effort)
    }

    /// Each tree has so many `steps` in each round, at effort 0.
    pub(crate) fn search_in_rounds<const N: usize>(
        &mut self,
        cargo: &Cargo<N>,
        rounds: u64,
        steps: u64,
        effort: Effort<'_>,
    ) -> Outcome {
        for _ in 0..rounds {
            if self.has_ended() || effort.stop.is_due() {
                break;
            }
            self.share_out(cargo);
            let search = |part: &mut Part| {
                let budget = &mut effort.budget(steps);
                (part.tree.search(cargo, budget), budget.is_spent())
            };
            let ends: Vec<(Outcome, bool)> = self.parts.par_iter_mut().map(search).collect();
            let mut is_stuck = false;
            for (place, (outcome, is_spent)) in ends.into_iter().enumerate().rev() {
                match outcome {
                    Outcome::Packed(bins) => {
                        self.parts.clear();
                        return Outcome::Packed(bins);
                    }
                    Outcome::Impossible => self.close(place),
                    Outcome::Unknown => is_stuck |= !is_spent,
                }
            }
            if is_stuck {
                self.parts.clear();
            } else if self.parts.is_empty() {
                return Outcome::Impossible;
            }
        }
        Outcome::Unknown
    }

    fn share_out<const N: usize>(&mut self, cargo: &Cargo<N>) {
        if let [only] = &mut self.parts[..]
            && let Some(tree) = only.tree.split(cargo)
        {
            let later_marks = std::mem::take(&mut only.later_marks);
            self.parts.push(Part { tree, later_marks });
        }
    }

    /// Removes a part that holds no packing, and keeps its marks in their place.
    fn close(&mut self, place: usize) {
        let Part { mut tree, later_marks } = self.parts.remove(place);
        let before = self.parts[..place].last_mut().map(|part| &mut part.later_marks);
        before.unwrap_or(&mut self.trail).extend(tree.take_trail().into_iter().chain(later_marks));
    }
}
