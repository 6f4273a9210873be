//! Tolls for the checker's knapsack: the dual of the fractional one, with volume and weight.

use crate::check::bound::cargo::Cargo;
use crate::check::bound::day::Day;
use crate::check::bound::work::Work;
use crate::check::proof::Valuation;
use crate::lp::Basis;
use crate::problem::{Load, Stop};

/// Up to this width, the checker's first table by volume is exact, and needs no tolls.
const NARROW: u64 = 1 << 9;
/// For each size: enough steps for the checker to try the tolls alone.
const STEPS_FOR_TOLLS: usize = 64;
/// A worth that the checker cannot confirm in so many steps is raised.
const STEPS_FOR_SEARCH: usize = 1 << 24;
/// The shares by which it is raised, in turn. The first covers the rounding of the tolls.
const MARGINS: [f64; 5] = [1e-10, 1e-6, 1e-4, 1e-2, 1.0];
const TOLERANCE: f64 = 1e-13;
/// The LP has three rows, and ends far sooner unless rounding makes it cycle.
const MOST_PIVOTS: usize = 200;

/// `valuation` with tolls, and with any worth raised that the checker could not confirm.
pub(super) fn with_tolls(day: &Day, mut valuation: Valuation, stop: &Stop) -> Valuation {
    let cargo = &day.cargo;
    if cargo.capacities.iter().all(|room| room.weight == 0 && room.volume < NARROW) {
        return valuation;
    }
    valuation.tolls = vec![[0; 2]; cargo.capacities.len()];
    let quickly = STEPS_FOR_TOLLS * (cargo.sizes.len() + 1);
    for shape in 0..cargo.capacities.len() {
        let worth = valuation.worth[shape];
        let confirms = |valuation: &mut Valuation, tolls, worth, steps| {
            (valuation.tolls[shape], valuation.worth[shape]) = (tolls, worth);
            day.check_worth(valuation, [shape], &mut Work::new(steps, stop)).is_ok()
        };
        let mut plain = [[worth, 0], [0, worth]].into_iter();
        if plain.any(|tolls| confirms(&mut valuation, tolls, worth, quickly)) {
            continue;
        }
        let best = best_tolls(cargo, &valuation.prices, shape);
        for raised in MARGINS.map(|margin| worth + (worth as f64 * margin) as u64) {
            if confirms(&mut valuation, best, raised, STEPS_FOR_SEARCH) {
                break;
            }
        }
    }
    valuation
}

/// What all the volume of a bin of `shape` is worth at `prices`, and all its weight. After Dantzig
/// and Wolfe, a column takes every item that is worth more than its tolls.
pub(super) fn best_tolls(cargo: &Cargo, prices: &[u64], shape: usize) -> [u64; 2] {
    let room = cargo.capacities[shape];
    let dearest = prices.iter().copied().fold(1, u64::max) as f64;
    let item = |((&size, &count), &price): ((&Load, &u64), &u64)| {
        let shares = Load::AMOUNTS.map(|amount| amount(size) as f64 / amount(room).max(1) as f64);
        (shares, price as f64 / dearest, count.min(size.copies_in(room)) as f64)
    };
    let items: Vec<_> = cargo.sizes.iter().zip(&cargo.demand).zip(prices).map(item).collect();
    let mut basis = Basis::identity(vec![(); 3]);
    basis.set_rhs([1.0; 3]);
    for _ in 0..MOST_PIVOTS {
        let (tolls, mut used, mut gain) = ([-basis.duals[0], -basis.duals[1]], [0.0; 2], 0.0);
        for &(shares, price, count) in &items {
            let own = price - tolls[0] * shares[0] - tolls[1] * shares[1];
            if own > 0.0 {
                (used, gain) =
                    ([0, 1].map(|row| used[row] + count * shares[row]), gain + count * own);
            }
        }
        let has_entered = match (0..3).find(|&row| basis.duals[row] > TOLERANCE) {
            Some(row) => basis.enter((), [(row, 1.0)], -basis.duals[row]),
            None => {
                let (column, cost) =
                    ([(0, used[0]), (1, used[1]), (2, 1.0)], -gain - basis.duals[2]);
                cost < -TOLERANCE && basis.enter((), column, cost)
            }
        };
        if !has_entered {
            break;
        }
    }
    [0, 1].map(|row| (-basis.duals[row] * dearest) as u64)
}
