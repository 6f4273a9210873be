//! The knapsack by depth-first search, for several resources or classes.

use super::lots::{Filling, Lot, pattern_of};
use crate::packing::bounds::worth_bound::{Grain, Group, WorthBound};
use crate::packing::budget::Budget;
use crate::problem::Room;

/// The search skips gains smaller than this, relatively, and allows for them in its bound.
const NEGLIGIBLE_GAIN: f64 = 1e-10;
/// Of the patterns that were the best for a while, so many of the last are returned.
const KEPT_PATTERNS: usize = 3;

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
        let (lots, mut taken, mut records) = (&self.lots, Vec::<usize>::new(), Vec::new());
        // The room before each lot that is taken.
        let mut rooms = Vec::new();
        let (mut next, mut room, mut worth, mut best) = (0, self.bin, 0.0, to_beat);
        let is_finished = loop {
            let from = next;
            next += lots[next..].iter().take_while(|lot| !room.admits(lot.piece)).count();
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
                records.drain(..(records.len() + 1).saturating_sub(KEPT_PATTERNS));
                records.push(taken.clone());
            }
            let Some((last, before)) = taken.pop().zip(rooms.pop()) else { break true };
            (next, room, worth) = (last + 1, before, worth - lots[last].worth);
        };
        let worth_bound = self.worth_bound.at(0, self.bin.free);
        let bound = if is_finished {
            worth_bound.min(best * (1.0 + 2.0 * NEGLIGIBLE_GAIN))
        } else {
            worth_bound
        };
        let pattern =
            |taken: &Vec<usize>| pattern_of(self.shape, taken.iter().map(|&index| lots[index]));
        Filling {
            patterns: records.iter().map(pattern).collect(),
            bound: bound.floor(),
            is_finished,
        }
    }
}
