//! Trying every way to pack the items with a list of patterns.
//!
//! Each level takes the size, or the shape that cannot stay empty, with the fewest patterns left. It
//! tries each of those, and hands down the patterns that still can be used.

use super::cargo::Cargo;
use super::rest::{PACKED, Rest};
use super::work::{CELLS_PER_STEP, Checked, Work, ensure_depth, ensure_room};
use crate::check::proof::Pattern;
use crate::problem::Load;

/// What the bins together may still fall short by, or what one pattern does.
#[derive(Clone, Copy)]
pub(super) struct Shortfall<const N: usize> {
    pub waste: Load<N>,
    pub loss: i128,
}

/// A set of shapes and sizes, which are numbered in that order. Those past its width are left out.
type Bits = u64;

fn bit(number: usize) -> Bits {
    Bits::checked_shl(1, number as u32).unwrap_or(0)
}

fn numbers_in(mut bits: Bits) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits > 0).then_some(bits.trailing_zeros() as usize)?;
        bits &= bits - 1;
        Some(lowest)
    })
}

#[derive(Clone, Copy)]
struct Entry<'a, const N: usize> {
    /// What the pattern takes. This mostly spares a look at the pattern, which is slow to fetch.
    bits: Bits,
    /// Whether it takes just one of each of those, and nothing else.
    is_told_by_bits: bool,
    shortfall: Shortfall<N>,
    pattern: &'a Pattern,
}

struct Search<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    /// How many are left of each shape, and then of each size.
    left: Vec<u64>,
    /// Those of each level follow those of the level above.
    entries: Vec<Entry<'a, N>>,
}

/// Shows that no choice of `patterns`, each with its loss, packs `rest` within what is `spare`.
pub(super) fn refute<const N: usize>(
    cargo: &Cargo<N>,
    rest: &Rest,
    patterns: &[(Pattern, i128)],
    spare: Shortfall<N>,
    work: &mut Work<'_>,
) -> Checked<()> {
    let left = [rest.usable_fleet(cargo)?, rest.demand.clone()].concat();
    let mut search = Search { cargo, left, entries: Vec::new() };
    for (pattern, loss) in patterns {
        let bits = search.needs(pattern).fold(0, |bits, (number, _)| bits | bit(number));
        let waste = cargo.shapes[pattern.shape].free - cargo.load(pattern.items.iter().copied());
        let is_told_by_bits = search.needs(pattern).all(|need| bit(need.0) > 0 && need.1 == 1);
        let shortfall = Shortfall { waste, loss: *loss };
        search.entries.push(Entry { bits, is_told_by_bits, shortfall, pattern });
    }
    search.level(0, spare, 0, work)
}

impl<'a, const N: usize> Search<'a, N> {
    /// The number of each shape and size that `pattern` takes, and how many of it.
    fn needs(&self, pattern: &'a Pattern) -> impl Iterator<Item = (usize, u64)> + use<'a, N> {
        let shapes = self.cargo.shapes.len();
        let items = pattern.items.iter().map(move |&(size, count)| (shapes + size, count));
        [(pattern.shape, 1)].into_iter().chain(items)
    }

    /// Its entries are those from `start` on, and are gone when it returns.
    fn level(
        &mut self,
        start: usize,
        spare: Shortfall<N>,
        depth: usize,
        work: &mut Work<'_>,
    ) -> Checked<()> {
        ensure_depth(depth)?;
        ensure_room(self.entries.len())?;
        let scarcest = self.scarcest(start, spare)?;
        for _ in 0..self.move_to_end(start, scarcest) {
            let end = self.entries.len();
            work.spend(self.left.len() + (end - start) / CELLS_PER_STEP)?;
            let Entry { pattern, shortfall, .. } = self.entries[end - 1];
            let spare = Shortfall {
                waste: spare.waste - shortfall.waste,
                loss: spare.loss - shortfall.loss,
            };
            self.needs(pattern).for_each(|(number, count)| self.left[number] -= count);
            self.hand_down(start, spare);
            work.spend(self.entries.len() - end)?;
            self.level(end, spare, depth + 1, work)?;
            self.needs(pattern).for_each(|(number, count)| self.left[number] += count);
            // No packing has this one, or it would have been found.
            self.entries.pop();
        }
        self.entries.truncate(start);
        Ok(())
    }

    /// Of all that every packing must take, the shape or size that is in the fewest entries.
    fn scarcest(&self, start: usize, spare: Shortfall<N>) -> Checked<usize> {
        let shapes = &self.cargo.shapes;
        if self.left[shapes.len()..].iter().all(|&count| count == 0) {
            return Err(PACKED);
        }
        let mut ways = vec![0usize; self.left.len()];
        for entry in &self.entries[start..] {
            if entry.is_told_by_bits {
                numbers_in(entry.bits).for_each(|number| ways[number] += 1);
            } else {
                self.needs(entry.pattern).for_each(|(number, _)| ways[number] += 1);
            }
        }
        // An empty bin wastes all its room.
        let is_needed =
            |number: usize| shapes.get(number).is_none_or(|it| !it.free.fits(spare.waste));
        let needed = (0..ways.len()).filter(|&number| self.left[number] > 0 && is_needed(number));
        needed.min_by_key(|&number| ways[number]).ok_or(PACKED)
    }

    /// Moves the entries that take this shape or size to the end, and counts them.
    fn move_to_end(&mut self, start: usize, number: usize) -> usize {
        let mut boundary = self.entries.len();
        for index in (start..self.entries.len()).rev() {
            let Entry { bits, pattern, .. } = self.entries[index];
            let takes_it = match bit(number) {
                0 => self.needs(pattern).any(|need| need.0 == number),
                bit => bits & bit > 0,
            };
            if takes_it {
                boundary -= 1;
                self.entries.swap(index, boundary);
            }
        }
        self.entries.len() - boundary
    }

    /// Appends the entries from `start` on that can still be used.
    fn hand_down(&mut self, start: usize, spare: Shortfall<N>) {
        let counts = self.left.iter().enumerate();
        let gone = counts.filter(|it| *it.1 == 0).fold(0, |gone, it| gone | bit(it.0));
        let may_follow = |entry: &Entry<N>| {
            let Shortfall { waste, loss } = entry.shortfall;
            (entry.bits & gone == 0) & (loss <= spare.loss) & waste.fits(spare.waste)
        };
        // A word at a time, since a branch for each entry is hard to predict.
        let end = self.entries.len();
        for first in (start..end).step_by(Bits::BITS as usize) {
            let word = self.entries[first..end].iter().take(Bits::BITS as usize);
            let following = word.rfold(0, |bits, entry| bits << 1 | Bits::from(may_follow(entry)));
            for offset in numbers_in(following) {
                let entry = self.entries[first + offset];
                let is_left = |(number, count): (usize, u64)| count <= self.left[number];
                if entry.is_told_by_bits || self.needs(entry.pattern).all(is_left) {
                    self.entries.push(entry);
                }
            }
        }
    }
}
