//! Filling one bin after another.

use std::borrow::Cow;
use std::cmp::Reverse;

use super::subset_sum::fullest;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::packing::sums::Sums;
use crate::problem::Piece;

/// So many of the bulkiest sizes that fit compete for each place in a bin with several resources.
const RIVALS: usize = 32;
/// Small items go in by the batch, of at most one part in so many of the room.
const BATCHES: u64 = 8;
/// With more sizes than this in a bin, one pass over the list is quicker than removing each.
const MOST_DROPPED_SINGLY: usize = 16;

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let (filled, rest) = fill_fleet(attempt);
    if rest.is_packed(attempt.cargo) {
        return Outcome::Packed(filled);
    }
    notes.greedy = Some((filled, rest));
    Outcome::Unknown
}

/// The bins that it makes of the whole fleet, the smallest first, and what it leaves.
pub(crate) fn fill_fleet<const N: usize>(
    Attempt { cargo, root, effort, .. }: &Attempt<'_, N>,
) -> (Bins, Residual) {
    let mut rest = (*root).clone();
    (fill(cargo, &mut rest, cargo.shapes_by_capacity(), &mut effort.unlimited()), rest)
}

/// Fills the bins of `residual`, taking the shapes in `order`, and returns what it placed.
pub(crate) fn fill<const N: usize>(
    cargo: &Cargo<N>,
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

/// Adds again and again the item that best matches the room left, in all resources at once. Those whose
/// class is hardest to place go first, while there are still bins for them.
fn best_aligned<const N: usize>(
    cargo: &Cargo<N>,
    demand: &[u32],
    sizes: &[u32],
    shape: usize,
    budget: &mut Budget<'_>,
) -> Pattern {
    let (mut room, mut taken, mut sizes) =
        (cargo.empty_bin(shape), Vec::new(), Cow::Borrowed(sizes));
    let restrictions = |&size: &u32| cargo.restrictions(size as usize);
    if cargo.has_classes() {
        sizes.to_mut().sort_by_cached_key(|size| Reverse(restrictions(size)));
    }
    for alike in sizes.chunk_by(|a, b| !cargo.has_classes() || restrictions(a) == restrictions(b)) {
        let mut waiting =
            alike.iter().map(|&size| (cargo.piece(size as usize), size, demand[size as usize]));
        let mut rivals = Vec::with_capacity(RIVALS);
        while budget.spend(RIVALS) {
            rivals.retain(|&(piece, _, spare): &(Piece<N>, u32, u32)| {
                spare > 0 && room.admits(piece)
            });
            let admitted = waiting.by_ref().filter(|&(piece, ..)| room.admits(piece));
            rivals.extend(admitted.take(RIVALS - rivals.len()));
            let alignment = |piece: Piece<N>| cargo.surrogate.alignment(piece.load, room.free);
            let best = rivals.iter_mut().max_by(|a, b| alignment(a.0).total_cmp(&alignment(b.0)));
            let Some((piece, size, spare)) = best else { break };
            let count = (room.copies_of(*piece) / BATCHES).clamp(1, u64::from(*spare));
            room = room.after(*piece, count);
            *spare -= count as u32;
            taken.push((*size, count as u32));
        }
    }
    Pattern::gathered(shape, taken.into_iter())
}
