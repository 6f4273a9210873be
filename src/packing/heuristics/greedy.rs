//! Filling one bin after another.

use super::subset_sum::fullest;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::packing::sums::Sums;
use crate::problem::Load;

/// So many of the bulkiest sizes that fit compete for each place in a bin with several resources.
const RIVALS: usize = 32;
/// Small items go in by the batch, of at most one part in so many of the room.
const BATCHES: u64 = 8;
/// With more sizes than this in a bin, one pass over the list is quicker than removing each.
const MOST_DROPPED_SINGLY: usize = 16;

pub(crate) fn step(attempt: &Attempt<'_>, notes: &mut Notes<'_>) -> Outcome {
    let (filled, rest) = fill_fleet(attempt);
    if rest.is_packed(attempt.cargo) {
        return Outcome::Packed(filled);
    }
    notes.greedy = Some((filled, rest));
    Outcome::Unknown
}

/// The bins that it makes of the whole fleet, the smallest first, and what it leaves.
pub(crate) fn fill_fleet(Attempt { cargo, root, effort, .. }: &Attempt<'_>) -> (Bins, Residual) {
    let mut rest = (*root).clone();
    (fill(cargo, &mut rest, cargo.shapes_by_capacity(), &mut effort.unlimited()), rest)
}

/// Fills the bins of `residual`, taking the shapes in `order`, and returns what it placed.
pub(crate) fn fill(
    cargo: &Cargo,
    residual: &mut Residual,
    order: impl IntoIterator<Item = usize>,
    budget: &mut Budget<'_>,
) -> Bins {
    let mut left: Vec<u32> = (0..cargo.sizes.len() as u32).collect();
    left.retain(|&size| residual.demand[size as usize] > 0);
    let (mut bins, mut sums) = (Bins::new(), Sums::default());
    for shape in order {
        while residual.fleet[shape] > 0 {
            let capacity = cargo.capacities[shape];
            let room = cargo.surrogate.bulk(capacity);
            let too_bulky = |&size: &u32| cargo.surrogate.bulk(cargo.sizes[size as usize]) > room;
            let within = &left[left.partition_point(too_bulky)..];
            if within.is_empty() || !budget.spend(within.len() + sums.len() / 4) {
                break;
            }
            let pattern = if !cargo.is_by_volume() {
                best_aligned(cargo, &residual.demand, within, shape, budget)
            } else {
                let items = fullest(cargo, &residual.demand, within, capacity.volume(), &mut sums);
                Pattern { shape, items }
            };
            if pattern.items.is_empty() {
                break;
            }
            let copies = residual.copies_of(&pattern);
            residual.take(&pattern, copies);
            drop_finished(&mut left, &pattern, &residual.demand);
            bins.push((pattern, copies));
        }
    }
    bins
}

/// Takes the sizes that `pattern` has used up out of `left`, in one pass if there may be many.
fn drop_finished(left: &mut Vec<u32>, pattern: &Pattern, demand: &[u32]) {
    if pattern.items.len() > MOST_DROPPED_SINGLY {
        return left.retain(|&size| demand[size as usize] > 0);
    }
    for &(size, _) in pattern.items.iter().filter(|item| demand[item.0 as usize] == 0) {
        left.remove(left.partition_point(|&other| other < size));
    }
}

/// Adds again and again the item that best matches the room left, in all resources at once.
fn best_aligned(
    cargo: &Cargo,
    demand: &[u32],
    sizes: &[u32],
    shape: usize,
    budget: &mut Budget<'_>,
) -> Pattern {
    let (mut room, mut taken) = (cargo.capacities[shape], Vec::new());
    let mut waiting =
        sizes.iter().map(|&size| (cargo.sizes[size as usize], size, demand[size as usize]));
    let mut rivals = Vec::with_capacity(RIVALS);
    while budget.spend(RIVALS) {
        rivals.retain(|&(load, _, spare): &(Load, u32, u32)| spare > 0 && load.fits(room));
        rivals.extend(
            waiting.by_ref().filter(|(load, ..)| load.fits(room)).take(RIVALS - rivals.len()),
        );
        let alignment = |load: Load| cargo.surrogate.alignment(load, room);
        let best = rivals.iter_mut().max_by(|a, b| alignment(a.0).total_cmp(&alignment(b.0)));
        let Some((load, size, spare)) = best else { break };
        let count = (load.copies_in(room) / BATCHES).clamp(1, u64::from(*spare));
        room -= *load * count;
        *spare -= count as u32;
        taken.push((*size, count as u32));
    }
    Pattern::gathered(shape, taken.into_iter())
}
