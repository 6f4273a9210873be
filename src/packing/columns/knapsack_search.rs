//! The knapsack by depth-first search, for several resources or classes.

use super::lots::{Filling, Lot, pattern_of};
use crate::packing::bounds::worth_bound::{Grain, Group, WorthBound};
use crate::packing::budget::Budget;
use crate::packing::pattern::Pattern;
use crate::problem::Room;

/// The search skips gains smaller than this, relatively, and allows for them in its bound.
const NEGLIGIBLE_GAIN: f64 = 1e-10;
/// Of the patterns that were the best for a while, so many of the last are returned.
const KEPT_PATTERNS: usize = 3;

/// A lot is free until it is in so many of a round's varied patterns.
const MOST_USES: u8 = 6;
/// The search for one may take about as long as the pivot that it causes, which grows with the square of the lots.
const SQUARED_LOTS_PER_STEP: u64 = 24;

/// What a search has found.
struct Records {
    /// Each is worth more than the one before.
    sets: Vec<Vec<usize>>,
    best: f64,
    is_finished: bool,
}

/// One shape, and the lots that fit it.
pub(super) struct Knapsack<'a, const N: usize> {
    shape: usize,
    bin: Room<N>,
    /// Bulkiest first, as they come: the small ones then only fill gaps, which the worth bound foresees.
    lots: Vec<&'a Lot<N>>,
    worth_bound: WorthBound,
}

impl<'a, const N: usize> Knapsack<'a, N> {
    pub(super) fn new(
        lots: &'a [Lot<N>],
        shape: usize,
        bin: Room<N>,
        grain: Grain,
        budget: &mut Budget<'_>,
    ) -> Self {
        let lots: Vec<&Lot<N>> = lots.iter().filter(|lot| bin.admits(lot.piece)).collect();
        let groups: Vec<Group<N>> =
            lots.iter().map(|lot| Group { piece: lot.piece, price: lot.worth, count: 1 }).collect();
        let worth_bound = WorthBound::new(&groups, bin, grain);
        budget.spend(worth_bound.steps());
        Self { shape, bin, lots, worth_bound }
    }

    /// The best filling, unless none is worth more than `to_beat`.
    pub(super) fn search(&self, to_beat: f64, budget: &mut Budget<'_>) -> Filling {
        let Records { sets, best, is_finished } = self.complete(None, |_| true, to_beat, budget);
        let worth_bound = self.worth_bound.at(0, self.bin.free);
        let bound = if is_finished {
            worth_bound.min(best * (1.0 + 2.0 * NEGLIGIBLE_GAIN))
        } else {
            worth_bound
        };
        let patterns = sets.iter().map(|set| self.pattern(set)).collect();
        Filling { patterns, bound: bound.floor(), is_finished }
    }

    /// Many different patterns that are worth more than `to_beat`, so that the LP learns about all its
    /// prices at once. Each lot in turn leads a search of at least so many `steps`, as the bulkiest in the bin.
    pub(super) fn varied_patterns(
        &self,
        to_beat: f64,
        steps: u64,
        budget: &mut Budget<'_>,
    ) -> Vec<Pattern> {
        let (mut uses, mut patterns) = (vec![0; self.lots.len()], Vec::new());
        let steps = steps.max((self.lots.len() as u64).pow(2) / SQUARED_LOTS_PER_STEP);
        for lead in 0..self.lots.len() {
            let is_free = |lot: usize| uses[lot] < MOST_USES;
            let search =
                |budget: &mut Budget<'_>| self.complete(Some(lead), is_free, to_beat, budget);
            if is_free(lead)
                && let Some(best) = budget.lend(steps, search).sets.pop()
            {
                best.iter().for_each(|&lot| uses[lot] += 1);
                patterns.push(self.pattern(&best));
            }
        }
        patterns
    }

    /// Searches the sets of lots that are free, and begin with `lead` if there is one.
    fn complete(
        &self,
        lead: Option<usize>,
        is_free: impl Fn(usize) -> bool,
        to_beat: f64,
        budget: &mut Budget<'_>,
    ) -> Records {
        let (lots, mut taken, mut sets) = (&self.lots, Vec::from_iter(lead), Vec::new());
        // The room before each lot that is taken, but for the lead.
        let mut rooms = Vec::new();
        let (mut next, mut room, mut worth) = match lead {
            Some(lead) => (lead + 1, self.bin.after(lots[lead].piece, 1), lots[lead].worth),
            None => (0, self.bin, 0.0),
        };
        let mut best = to_beat;
        let is_finished = loop {
            let from = next;
            let may_enter = |&lot: &usize| room.admits(lots[lot].piece) && is_free(lot);
            next = (next..lots.len()).find(may_enter).unwrap_or(lots.len());
            if !budget.spend(2 + (next - from) / 4) {
                break false;
            }
            if next < lots.len()
                && worth + self.worth_bound.at(next, room.free) > best * (1.0 + NEGLIGIBLE_GAIN)
            {
                taken.push(next);
                rooms.push(room);
                (next, room, worth) =
                    (next + 1, room.after(lots[next].piece, 1), worth + lots[next].worth);
                continue;
            }
            if worth > best {
                best = worth;
                sets.drain(..(sets.len() + 1).saturating_sub(KEPT_PATTERNS));
                sets.push(taken.clone());
            }
            let Some((last, before)) = taken.pop().zip(rooms.pop()) else { break true };
            (next, room, worth) = (last + 1, before, worth - lots[last].worth);
        };
        Records { sets, best, is_finished }
    }

    fn pattern(&self, set: &[usize]) -> Pattern {
        pattern_of(self.shape, set.iter().map(|&lot| self.lots[lot]))
    }
}
