//! The exact search for a few dozen items in bins that must be nearly full.
//!
//! Then the usable patterns are few enough to list. Each level takes the size, or the shape, with
//! the fewest patterns left, tries each of them, and hands down those that still can be used.

use super::bin_completion::targets;
use super::catalogue::{most_patterns, patterns};
use super::completions::Kind;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::problem::Load;

/// There is a bit for each item and each shape. A pattern sets the first c bits of a size of which
/// it holds c, and a level blocks those past the number that is left.
type Bits = u128;

/// So many entries are sifted in the time of one step of a search.
const SIFTED_PER_STEP: usize = 2;
/// At effort 0. The LP's prices shorten its list so much that it is worth more steps with them.
const STEPS_WITHOUT_PRICES: u64 = 1 << 18;
const STEPS_WITH_PRICES: u64 = 1 << 21;

/// What the bins together may still fall short by, or what one pattern does.
#[derive(Clone, Copy)]
struct Shortfall<const N: usize> {
    waste: Load<N>,
    loss: u64,
}

#[derive(Clone, Copy)]
struct Entry<const N: usize> {
    bits: Bits,
    shortfall: Shortfall<N>,
    pattern: u32,
}

/// Its entries are `entries[start..]`, up to the next level's.
struct Level<const N: usize> {
    start: usize,
    /// Those that are still to try stand last, the best at the very end.
    untried: usize,
    spare: Shortfall<N>,
}

struct Search<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    residual: Residual,
    /// The first bit of each size, then of each shape, and then the end.
    first_bits: Vec<u32>,
    entries: Vec<Entry<N>>,
}

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let Attempt { cargo, root, effort, valuation } = *attempt;
    let steps =
        effort.steps(if valuation.is_some() { STEPS_WITH_PRICES } else { STEPS_WITHOUT_PRICES });
    notes.budget.lend(steps, |budget| search(cargo, root, valuation, most_patterns(effort), budget))
}

/// Packs all of `root` or proves that it cannot be, unless it has over `most` usable patterns.
pub(crate) fn search<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    valuation: Option<&Valuation>,
    most: usize,
    budget: &mut Budget<'_>,
) -> Outcome {
    let Some(mut search) = Search::new(cargo, root) else { return Outcome::Unknown };
    let Some(targets) = targets(cargo, root, valuation) else { return Outcome::Impossible };
    // The waste is shared out below, which takes its true amount.
    let bins = cargo.capacities.iter().copied().zip(root.fleet.iter().copied());
    if Load::room_in(bins).0.contains(&u64::MAX) {
        return Outcome::Unknown;
    }
    let Some(patterns) = patterns(cargo, root, valuation, &targets, Kind::Any, most, budget) else {
        return Outcome::Unknown;
    };
    search.enter(&patterns, valuation);
    // The waste leaves out the bins that no item fits, so those may stay empty.
    for (count, &capacity) in search.residual.fleet.iter_mut().zip(&cargo.capacities) {
        let mut left = cargo.sizes.iter().zip(&root.demand).filter(|(_, count)| **count > 0);
        *count = if left.any(|(size, _)| size.fits(capacity)) { *count } else { 0 };
    }
    let loss = valuation.map_or(0, |v| u64::try_from(v.slack(cargo, root)).unwrap_or(u64::MAX));
    let mut levels = vec![search.open_level(0, Shortfall { waste: targets[0].waste, loss })];
    let mut path: Vec<&Pattern> = Vec::new();
    while !search.residual.is_packed(cargo) {
        let Some(level) = levels.last_mut() else { return Outcome::Impossible };
        if level.untried == 0 {
            search.entries.truncate(level.start);
            levels.pop();
            path.pop().into_iter().for_each(|pattern| search.residual.put_back(pattern));
            continue;
        }
        level.untried -= 1;
        // It stays for the level below, which may fill a second bin alike.
        let (end, entry) = (search.entries.len(), search.entries[search.entries.len() - 1]);
        let pattern = &patterns[entry.pattern as usize];
        search.residual.take(pattern, 1);
        path.push(pattern);
        let spare = Shortfall {
            waste: level.spare.waste - entry.shortfall.waste,
            loss: level.spare.loss - entry.shortfall.loss,
        };
        search.replace_last_by_usable(level.start, spare);
        let handed_down = search.entries.len() + 1 - end;
        if !budget
            .spend(cargo.sizes.len() + (end - level.start) / SIFTED_PER_STEP + 2 * handed_down)
        {
            return Outcome::Unknown;
        }
        levels.push(search.open_level(end - 1, spare));
    }
    Outcome::Packed(path.into_iter().map(|pattern| (pattern.clone(), 1)).collect())
}

impl<'a, const N: usize> Search<'a, N> {
    /// Nothing if there are too many items, or some may go loose.
    fn new(cargo: &'a Cargo<N>, root: &Residual) -> Option<Self> {
        let mut first_bits = vec![0];
        for width in root.demand.iter().copied().chain(root.fleet.iter().map(|_| 1)) {
            first_bits.push(first_bits[first_bits.len() - 1] + width);
        }
        let is_suited = first_bits[first_bits.len() - 1] < Bits::BITS && root.allowance == 0.0;
        is_suited.then(|| Self { cargo, residual: root.clone(), first_bits, entries: Vec::new() })
    }

    /// The bits of a size or shape, from the one after the first `skipped` up to the `last`.
    fn bits(&self, owner: usize, skipped: u32, last: u32) -> Bits {
        ((1 << last) - (1 << skipped)) << self.first_bits[owner]
    }

    fn enter(&mut self, patterns: &[Pattern], valuation: Option<&Valuation>) {
        for (index, pattern) in patterns.iter().enumerate() {
            let owners = pattern.entries().chain([(self.cargo.sizes.len() + pattern.shape, 1)]);
            let bits = owners.fold(0, |bits, (owner, count)| bits | self.bits(owner, 0, count));
            let waste = self.cargo.capacities[pattern.shape] - pattern.load(self.cargo);
            let loss =
                valuation.map_or(0, |v| (v.worth[pattern.shape] - pattern.worth(&v.prices)) as u64);
            self.entries.push(Entry {
                bits,
                shortfall: Shortfall { waste, loss },
                pattern: index as u32,
            });
        }
    }

    /// How many are left of each size, and then whether any are of each shape.
    fn left(&self) -> impl Iterator<Item = u32> + '_ {
        let shapes = self.residual.fleet.iter().map(|&count| u32::from(count > 0));
        self.residual.demand.iter().copied().chain(shapes)
    }

    /// Takes the last entry out of the level at `start`, since every packing that has it will have
    /// been seen, and appends those of that level that can follow it.
    fn replace_last_by_usable(&mut self, start: usize, spare: Shortfall<N>) {
        let blocked = self.left().enumerate().fold(0, |blocked, (owner, left)| {
            blocked | self.bits(owner, left, self.first_bits[owner + 1] - self.first_bits[owner])
        });
        let is_usable = |entry: &Entry<N>| {
            entry.bits & blocked == 0
                && entry.shortfall.waste.fits(spare.waste)
                && entry.shortfall.loss <= spare.loss
        };
        let tried = self.entries.pop();
        for index in start..self.entries.len() {
            if is_usable(&self.entries[index]) {
                self.entries.push(self.entries[index]);
            }
        }
        self.entries.extend(tried.filter(is_usable));
    }

    /// Moves the entries of the scarcest size or shape to the end, in the order of their promise.
    fn open_level(&mut self, start: usize, spare: Shortfall<N>) -> Level<N> {
        let mut counts = [0u32; Bits::BITS as usize];
        for entry in &self.entries[start..] {
            let mut bits = entry.bits;
            while bits != 0 {
                counts[bits.trailing_zeros() as usize] += 1;
                bits &= bits - 1;
            }
        }
        // A bin must be used if leaving it empty would waste too much.
        let is_needed = |owner: usize| {
            let shape = owner.checked_sub(self.cargo.sizes.len());
            shape.is_none_or(|shape| !self.cargo.capacities[shape].fits(spare.waste))
        };
        let owners = self.left().enumerate().filter(|&(owner, left)| left > 0 && is_needed(owner));
        let bit =
            owners.map(|(owner, _)| self.first_bits[owner]).min_by_key(|&bit| counts[bit as usize]);
        let Some(bit) = bit else { return Level { start, untried: 0, spare } };
        let entries = &mut self.entries[start..];
        let mut boundary = entries.len();
        for index in (0..entries.len()).rev() {
            if entries[index].bits >> bit & 1 == 1 {
                boundary -= 1;
                entries.swap(index, boundary);
            }
        }
        let share = |used: u64, spare: u64| used as f32 / (spare as f32 + 1.0);
        let cost = |entry: &Entry<N>| {
            let Shortfall { waste, loss } = entry.shortfall;
            let of_room =
                waste.0.into_iter().zip(spare.waste.0).map(|(used, spare)| share(used, spare));
            of_room.sum::<f32>() + share(loss, spare.loss)
        };
        entries[boundary..].sort_unstable_by(|a, b| cost(b).total_cmp(&cost(a)));
        Level { start, untried: entries.len() - boundary, spare }
    }
}
