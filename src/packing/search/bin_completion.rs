//! The exact depth-first branch and bound, by bin completion.
//!
//! Each level fills the bin that holds the largest item left or, failing that, sends all items of
//! its size loose. Items of one size and bins of one shape are never told apart. The stack is
//! explicit, so depth cannot overflow it.

use super::completions::{Fillings, Kind, Target};
use super::remaining_items::RemainingItems;
use crate::packing::bounds::valuation::Valuation;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::problem::{Load, Room, VOLUME};

/// Completions of one shape are sorted in batches of this many, least wasteful first.
const BATCH: usize = 32;
/// Losses that differ only in so many low bits are rounding in the prices, and count as equal.
const NOISE_BITS: u32 = 20;

/// What a level does with the largest item.
enum Step {
    Fill(Pattern),
    SendLoose { size: usize, count: u32, allowance_before: f64 },
}

/// The steps that one level has still to try.
#[derive(Default)]
struct Level<const N: usize> {
    /// One for each shape that has completions left.
    fillings: Vec<Fillings<N>>,
    /// The best is last.
    batch: Vec<Pattern>,
    last_resort: Option<Step>,
}

struct Search<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    valuation: Option<&'a Valuation>,
    shapes_by_capacity: Vec<usize>,
    residual: Residual,
}

/// Packs `residual` or proves that it cannot be. A `valuation` prunes by reduced cost.
pub(crate) fn search<const N: usize>(
    cargo: &Cargo<N>,
    residual: Residual,
    valuation: Option<&Valuation>,
    budget: &mut Budget<'_>,
) -> Outcome {
    let shapes_by_capacity = cargo.shapes_by_capacity();
    let mut search = Search { cargo, valuation, shapes_by_capacity, residual };
    let (mut levels, mut path) = (Vec::<Level<N>>::new(), Vec::<Step>::new());
    while !search.residual.is_packed(cargo) {
        let (level, mut remaining) = search.open_level();
        levels.push(level);
        loop {
            let Some(level) = levels.last_mut() else { return Outcome::Impossible };
            let step = search.next_step(level, remaining.take(), budget);
            if !budget.spend(8 + 2 * cargo.sizes.len()) {
                return Outcome::Unknown;
            }
            if let Some(step) = step {
                search.take(&step);
                path.push(step);
                break;
            }
            levels.pop();
            if let Some(step) = path.pop() {
                search.undo(&step);
            }
        }
    }
    let bin = |step| if let Step::Fill(pattern) = step { Some((pattern, 1)) } else { None };
    Outcome::Packed(path.into_iter().filter_map(bin).collect())
}

impl<'a, const N: usize> Search<'a, N> {
    fn take(&mut self, step: &Step) {
        match *step {
            Step::Fill(ref pattern) => self.residual.take(pattern, 1),
            Step::SendLoose { size, count, .. } => {
                self.residual.demand[size] = 0;
                self.residual.allowance -= self.cargo.loose_price(size) * f64::from(count);
            }
        }
    }

    fn undo(&mut self, step: &Step) {
        match *step {
            Step::Fill(ref pattern) => self.residual.put_back(pattern),
            Step::SendLoose { size, count, allowance_before } => {
                self.residual.demand[size] = count;
                self.residual.allowance = allowance_before;
            }
        }
    }

    fn remaining(&self) -> RemainingItems<'a, N> {
        RemainingItems::new(self.cargo, &self.residual, self.valuation)
    }

    fn open_level(&self) -> (Level<N>, Option<RemainingItems<'a, N>>) {
        let mut level = Level::default();
        let Some(targets) = targets(self.cargo, &self.residual, self.valuation) else {
            return (level, None);
        };
        let (remaining, mut before) = (self.remaining(), None::<Room<N>>);
        for &shape in
            self.shapes_by_capacity.iter().filter(|&&shape| self.residual.fleet[shape] > 0)
        {
            let (bin, mut target) = (self.cargo.empty_bin(shape), targets[shape]);
            // A load that fits a smaller bin goes there: the two bins could swap their contents.
            match before
                .replace(bin)
                .filter(|smaller| smaller.barred == bin.barred)
                .map(|it| it.free)
            {
                Some(smaller) if smaller == bin.free => continue,
                Some(smaller) if smaller.with([bin.free.volume()]) == bin.free => {
                    let waste = &mut target.waste[VOLUME];
                    *waste = (*waste).min(bin.free.volume() - smaller.volume() - 1);
                }
                _ => {}
            }
            level.fillings.push(Fillings::new(
                self.cargo,
                &remaining,
                shape,
                target,
                Kind::OfLargest,
            ));
        }
        let (largest, allowance_before) = (&remaining.rows[0], self.residual.allowance);
        if largest.loose_price * f64::from(largest.count) <= allowance_before {
            let (size, count) = (largest.index as usize, largest.count);
            level.last_resort = Some(Step::SendLoose { size, count, allowance_before });
        }
        (level, Some(remaining))
    }

    fn next_step(
        &self,
        level: &mut Level<N>,
        remaining: Option<RemainingItems<'a, N>>,
        budget: &mut Budget<'_>,
    ) -> Option<Step> {
        if level.batch.is_empty() && !level.fillings.is_empty() {
            let remaining = remaining.unwrap_or_else(|| self.remaining());
            let mut found = Vec::new();
            level.fillings.retain_mut(|fillings| {
                let before = found.len();
                found.extend(std::iter::from_fn(|| fillings.next(&remaining, budget)).take(BATCH));
                found.len() == before + BATCH
            });
            let loss = |pattern: &Pattern| {
                self.valuation.map_or(0, |v| {
                    (v.worth[pattern.shape] - pattern.worth(&v.prices)) as u64 >> NOISE_BITS
                })
            };
            found.sort_by_cached_key(|(pattern, waste)| {
                (loss(pattern), remaining.surrogate.bulk(*waste).to_bits())
            });
            level.batch.extend(found.into_iter().rev().map(|(pattern, _)| pattern));
        }
        level.batch.pop().map(Step::Fill).or_else(|| level.last_resort.take())
    }
}

/// What a bin of each shape must reach, or nothing if the bounds rule `residual` out.
pub(super) fn targets<const N: usize>(
    cargo: &Cargo<N>,
    residual: &Residual,
    valuation: Option<&Valuation>,
) -> Option<Vec<Target<N>>> {
    let waste = most_waste(cargo, residual)?;
    let slack = valuation.map_or(0, |valuation| valuation.slack(cargo, residual));
    let worth = |shape| valuation.map_or(0, |v| (v.worth[shape] as i128 - slack).max(0)) as f64;
    let target = |shape| Target { waste, worth: worth(shape) };
    (slack >= 0).then(|| (0..residual.fleet.len()).map(target).collect())
}

/// The room that all bins together can leave, or nothing if there is too little.
pub(crate) fn most_waste<const N: usize>(cargo: &Cargo<N>, residual: &Residual) -> Option<Load<N>> {
    let (mut total, mut smallest) = (Load::default(), cargo.widest());
    for (&size, &count) in cargo.sizes.iter().zip(&residual.demand).filter(|(_, count)| **count > 0)
    {
        (total, smallest) = (total + size * u64::from(count), smallest.zip(size, u64::min));
    }
    let mut room = Load::from_fn(|it| residual.relief(cargo, |size| cargo.sizes[size][it] as f64));
    for (&capacity, &count) in cargo.capacities.iter().zip(&residual.fleet) {
        if smallest.fits(capacity) {
            room = room.zip(capacity, |room, each| room.saturating_add(each.saturating_mul(count)));
        }
    }
    total.fits(room).then(|| room - total)
}
