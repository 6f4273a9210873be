//! Room prices for the checker's knapsack: the dual of the fractional one, with all resources.

use crate::check::bound::cargo::Cargo;
use crate::check::bound::day::Day;
use crate::check::bound::work::Work;
use crate::check::proof::Valuation;
use crate::lp::Basis;
use crate::problem::{Piece, Stop};

/// Up to this width, the checker's first table by volume is exact, and needs no room prices.
const NARROW: u64 = 1 << 9;
/// For each size: enough steps for the checker to try the room prices alone.
const STEPS_FOR_ROOM_PRICES: usize = 64;
/// A worth that the checker cannot confirm in so many steps is raised.
const STEPS_FOR_SEARCH: usize = 1 << 24;
/// The shares by which it is raised, in turn. The first covers the rounding of the room prices.
const MARGINS: [f64; 5] = [1e-10, 1e-6, 1e-4, 1e-2, 1.0];
const TOLERANCE: f64 = 1e-13;
/// The LP ends far sooner unless rounding makes it cycle.
const MOST_PIVOTS_PER_RESOURCE: usize = 100;

/// `valuation` with room prices, and with any worth raised that the checker could not confirm.
pub(super) fn with_room_prices(day: &Day, mut valuation: Valuation, stop: &Stop) -> Valuation {
    let cargo = &day.cargo;
    if cargo.shapes.iter().all(|shape| shape.free.is_volume_alone() && shape.free.volume() < NARROW)
    {
        return valuation;
    }
    valuation.room_prices = vec![vec![0; cargo.resources]; cargo.shapes.len()];
    let quickly = STEPS_FOR_ROOM_PRICES * (cargo.sizes.len() + 1);
    for shape in 0..cargo.shapes.len() {
        let worth = valuation.worth[shape];
        let confirms = |valuation: &mut Valuation, room_prices, worth, steps| {
            (valuation.room_prices[shape], valuation.worth[shape]) = (room_prices, worth);
            day.check_worth(valuation, [shape], &mut Work::new(steps, stop)).is_ok()
        };
        let mut plain = (0..cargo.resources).map(|only| {
            (0..cargo.resources).map(|it| if it == only { worth } else { 0 }).collect()
        });
        if plain.any(|room_prices| confirms(&mut valuation, room_prices, worth, quickly)) {
            continue;
        }
        let best = best_room_prices(cargo, &valuation.prices, shape);
        for raised in MARGINS.map(|margin| worth + (worth as f64 * margin) as u64) {
            if confirms(&mut valuation, best.clone(), raised, STEPS_FOR_SEARCH) {
                break;
            }
        }
    }
    valuation
}

/// What all that a bin of `shape` has of each resource is worth at `prices`. After Dantzig and Wolfe, a
/// column takes every item that is worth more than its room prices, and the last row sums the columns to 1.
pub(super) fn best_room_prices<const N: usize>(
    cargo: &Cargo<N>,
    prices: &[u64],
    shape: usize,
) -> Vec<u64> {
    let (room, resources) = (cargo.shapes[shape], cargo.resources);
    let dearest = prices.iter().copied().fold(1, u64::max) as f64;
    let item = |((&size, &count), &price): ((&Piece<N>, &u64), &u64)| {
        (
            size.load.shares_of(room.free),
            price as f64 / dearest,
            count.min(room.copies_of(size)) as f64,
        )
    };
    let items: Vec<_> = cargo.sizes.iter().zip(&cargo.demand).zip(prices).map(item).collect();
    let mut basis = Basis::identity(vec![(); resources + 1]);
    basis.set_rhs(vec![1.0; resources + 1]);
    for _ in 0..MOST_PIVOTS_PER_RESOURCE * resources {
        let (mut used, mut gain) = (vec![0.0; resources], 0.0);
        for &(shares, price, count) in &items {
            let own = shares
                .iter()
                .zip(&basis.duals[..resources])
                .fold(price, |own, (it, dual)| own + dual * it);
            if own > 0.0 {
                used.iter_mut().zip(shares).for_each(|(used, share)| *used += count * share);
                gain += count * own;
            }
        }
        let has_entered = match basis.duals.iter().position(|&dual| dual > TOLERANCE) {
            Some(row) => basis.enter((), [(row, 1.0)], -basis.duals[row]),
            None => {
                let cost = -gain - basis.duals[resources];
                cost < -TOLERANCE
                    && basis.enter((), used.into_iter().chain([1.0]).enumerate(), cost)
            }
        };
        if !has_entered {
            break;
        }
    }
    basis.duals[..resources].iter().map(|dual| (-dual * dearest) as u64).collect()
}
