//! The LP in which items are fluid: they may be divided, among the shapes and the loose cargo.
//!
//! It sees what the totals of the resources cannot, such as that too little cargo is dense enough
//! to use the payload of small bins. Its duals are *room prices*: those of each resource in
//! each shape. After Dantzig and Wolfe, a column sends each size where its room costs least, so there
//! is only a row for each of those, and one that sums the columns to 1.

use crate::lp::Basis;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::bounds::valuation::Valuation;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::surrogate::Surrogate;
use crate::problem::RESOURCES;

/// The cost of a bin beyond the fleet, against 1 for sending everything loose.
const OVERFLOW_COST: f64 = 64.0;
const TOLERANCE: f64 = 1e-11;
/// It ends far sooner, unless rounding makes it cycle.
const MOST_PIVOTS_PER_ROW: usize = 100;

pub(crate) fn step(Attempt { cargo, root, .. }: &Attempt<'_>, notes: &mut Notes<'_>) -> Outcome {
    notes.refutation =
        Some(valuation(cargo, &root.fleet, 0.0)).filter(|it| it.slack(cargo, root) < 0);
    if notes.refutation.is_some() { Outcome::Impossible } else { Outcome::Unknown }
}

/// The prices that best show what `fleet`, less a share `margin` of it, cannot hold.
pub(crate) fn valuation(cargo: &Cargo, fleet: &[u64], margin: f64) -> Valuation {
    let (rows, items) =
        (RESOURCES * fleet.len(), cargo.demand.iter().map(|&n| f64::from(n)).sum::<f64>());
    let priced =
        cargo.loose_prices.iter().zip(&cargo.demand).filter(|(price, _)| price.is_finite());
    let everything = priced.fold(0.0, |sum, (price, &count)| sum + price * f64::from(count));
    let loose_costs: Vec<f64> =
        (0..cargo.sizes.len()).map(|size| cargo.loose_price(size) / everything).collect();

    // It starts from the slacks, and a stand-in for the first sending that is dearer than any.
    let mut basis = Basis::identity(vec![(); rows + 1]);
    basis.set_rhs(
        fleet.iter().flat_map(|&count| [count as f64 * (1.0 - margin); RESOURCES]).chain([1.0]),
    );
    basis.duals[rows] = OVERFLOW_COST * (2.0 * items + 1.0);
    for _ in 0..MOST_PIVOTS_PER_ROW * rows {
        if !(enter_unit_column(&mut basis, rows) || enter_sending(&mut basis, cargo, &loose_costs))
        {
            break;
        }
    }
    Valuation::by_room_prices(cargo, &room_prices(&basis, cargo), &loose_costs)
}

/// Brings in a slack or an overflow, if one helps.
fn enter_unit_column(basis: &mut Basis<()>, rows: usize) -> bool {
    let options = basis.duals[..rows]
        .iter()
        .enumerate()
        .flat_map(|(row, dual)| [(-dual, (row, 1.0)), (OVERFLOW_COST + dual, (row, -1.0))]);
    let best = options.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 < -TOLERANCE);
    best.is_some_and(|(reduced_cost, entry)| basis.enter((), [entry], reduced_cost))
}

/// Brings in the sending that is cheapest at the present room prices, if it helps.
fn enter_sending(basis: &mut Basis<()>, cargo: &Cargo, loose_costs: &[f64]) -> bool {
    let room_prices = room_prices(basis, cargo);
    let (mut entries, mut cost) = (vec![0.0; RESOURCES * room_prices.len()], 0.0);
    for ((&size, &count), &loose_cost) in cargo.sizes.iter().zip(&cargo.demand).zip(loose_costs) {
        match cargo
            .cheapest_shape(&room_prices, size)
            .filter(|&(_, room_price)| room_price <= loose_cost)
        {
            Some((shape, _)) => {
                let shares = size.0.into_iter().zip(cargo.capacities[shape].0);
                for (entry, (size, room)) in entries[RESOURCES * shape..].iter_mut().zip(shares) {
                    *entry += f64::from(count) * size as f64 / room.max(1) as f64;
                }
            }
            // An item that can go nowhere is for other bounds to refuse.
            None if loose_cost.is_infinite() => {}
            None => cost += loose_cost * f64::from(count),
        }
    }
    entries.push(1.0);
    let reduced_cost =
        cost - entries.iter().zip(&basis.duals).map(|(entry, dual)| entry * dual).sum::<f64>();
    reduced_cost < -TOLERANCE && basis.enter((), entries.into_iter().enumerate(), reduced_cost)
}

fn room_prices(basis: &Basis<()>, cargo: &Cargo) -> Vec<Surrogate> {
    let room_price = |dual: f64| if dual < -TOLERANCE { (-dual).min(OVERFLOW_COST) } else { 0.0 };
    let shapes = cargo.capacities.iter().zip(basis.duals.chunks_exact(RESOURCES));
    shapes
        .map(|(&room, duals)| {
            Surrogate::shares_of(room).times(|resource| room_price(duals[resource]))
        })
        .collect()
}
