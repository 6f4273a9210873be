//! Two classical inequalities that take one pass over the sizes, for cargo with so many sizes that
//! the pattern LP is slow or out of reach.

use super::valuation::Valuation;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::problem::Load;

/// With fewer sizes the LP is quick, and its inequalities are stronger.
const FEWEST_SIZES: usize = 257;

pub(crate) fn step<const N: usize>(
    Attempt { cargo, root, .. }: &Attempt<'_, N>,
    notes: &mut Notes<'_>,
) -> Outcome {
    notes.refutation =
        (cargo.sizes.len() >= FEWEST_SIZES).then(|| violated(cargo, &root.fleet)).flatten();
    if notes.refutation.is_some() { Outcome::Impossible } else { Outcome::Unknown }
}

/// The prices of one that `fleet` violates. They speak of volume alone, and of items that all need a bin.
pub(crate) fn violated<const N: usize>(cargo: &Cargo<N>, fleet: &[u64]) -> Option<Valuation> {
    // The volumes become prices, which an `f64` must hold exactly.
    if !cargo.is_plain() || cargo.widest().volume() >> f64::MANTISSA_DIGITS > 0 {
        return None;
    }
    let volumes = |loads: &[Load<N>]| loads.iter().map(|load| load.volume()).collect::<Vec<_>>();
    let (sizes, rooms) = (volumes(&cargo.sizes), volumes(&cargo.capacities));
    let widest = cargo.widest().volume();
    let is_short = |worth: &dyn Fn(u64) -> u64, need: u128| {
        let held = rooms
            .iter()
            .zip(fleet)
            .map(|(&room, &bins)| u128::from(worth(room)) * u128::from(bins));
        held.sum::<u128>() < need
    };
    let valuation = |price: &dyn Fn(u64) -> u64, worth: &dyn Fn(u64) -> u64| {
        let prices = sizes.iter().map(|&size| price(size) as f64).collect();
        Valuation::new(prices, rooms.iter().map(|&room| worth(room) as f64).collect())
    };
    let (mut count, mut volume) = (0, 0);
    // The items that leave no room for the size at hand are the first `lonely` sizes.
    let mut lonely = sizes.partition_point(|&size| 2 * size > widest);
    let gap_beside = |index: usize| {
        u128::from(widest.saturating_sub(sizes[index])) * u128::from(cargo.demand[index])
    };
    let mut stranded: u128 = (0..lonely).map(gap_beside).sum();
    for (&size, &copies) in sizes.iter().zip(&cargo.demand) {
        (count, volume) =
            (count + u128::from(copies), volume + u128::from(size) * u128::from(copies));
        // A bin holds only so many items of this size or more.
        let by_count = |room: u64| room / size;
        if is_short(&by_count, count) {
            return Some(valuation(&|other| u64::from(other >= size), &by_count));
        }
        if 2 * size <= widest {
            while lonely > 0 && sizes[lonely - 1] + size <= widest {
                lonely -= 1;
                stranded -= gap_beside(lonely);
            }
            // Martello and Toth: leave out smaller items, and count the lonely ones as full bins.
            let filled =
                |amount: u64| if amount + size > widest { widest.max(amount) } else { amount };
            if is_short(&filled, volume + stranded) {
                return Some(valuation(
                    &|other| if other >= size { filled(other) } else { 0 },
                    &filled,
                ));
            }
        }
    }
    None
}
