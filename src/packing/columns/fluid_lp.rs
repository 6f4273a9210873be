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

/// The cost of a bin beyond the fleet, against 1 for sending everything loose.
const OVERFLOW_COST: f64 = 64.0;
const TOLERANCE: f64 = 1e-11;
/// It ends far sooner, unless rounding makes it cycle.
const MOST_PIVOTS_PER_ROW: usize = 100;

pub(crate) fn step<const N: usize>(
    Attempt { cargo, root, .. }: &Attempt<'_, N>,
    notes: &mut Notes<'_>,
) -> Outcome {
    notes.refutation =
        Some(valuation(cargo, &root.fleet, 0.0)).filter(|it| it.slack(cargo, root) < 0);
    if notes.refutation.is_some() { Outcome::Impossible } else { Outcome::Unknown }
}

/// The prices that best show what `fleet`, less a share `margin` of it, cannot hold.
pub(crate) fn valuation<const N: usize>(cargo: &Cargo<N>, fleet: &[u64], margin: f64) -> Valuation {
    let lp = FluidLp::solved(cargo, fleet, margin);
    Valuation::by_room_prices(cargo, &room_prices(&lp.basis, cargo), &lp.loose_costs)
}

/// For each size, the share of it that goes in each shape, if `fleet` less a share `margin` can hold
/// all as a fluid.
pub(crate) fn division<const N: usize>(
    cargo: &Cargo<N>,
    fleet: &[u64],
    margin: f64,
) -> Option<Vec<Vec<f64>>> {
    let lp = FluidLp::solved(cargo, fleet, margin);
    let mut shares = vec![vec![0.0; fleet.len()]; cargo.sizes.len()];
    for (&column, &value) in
        lp.basis.keys.iter().zip(&lp.basis.values).filter(|it| *it.1 > TOLERANCE)
    {
        match column {
            Column::Slack => {}
            Column::Overflow => return None,
            Column::Sending(index) => {
                for (size, shares) in shares.iter_mut().enumerate() {
                    shares[cargo.cheapest_shape(&lp.sendings[index], size)?.0] += value;
                }
            }
        }
    }
    Some(shares)
}

#[derive(Clone, Copy)]
enum Column {
    Slack,
    Overflow,
    Sending(usize),
}

struct FluidLp<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    basis: Basis<Column>,
    /// For each size, as a share of what it costs to send everything loose.
    loose_costs: Vec<f64>,
    /// The room prices at which each sending was the cheapest.
    sendings: Vec<Vec<Surrogate>>,
}

impl<'a, const N: usize> FluidLp<'a, N> {
    fn solved(cargo: &'a Cargo<N>, fleet: &[u64], margin: f64) -> Self {
        let (rows, items) =
            (N * fleet.len(), cargo.demand.iter().map(|&n| f64::from(n)).sum::<f64>());
        let priced =
            cargo.loose_prices.iter().zip(&cargo.demand).filter(|(price, _)| price.is_finite());
        let everything = priced.fold(0.0, |sum, (price, &count)| sum + price * f64::from(count));
        let loose_costs =
            (0..cargo.sizes.len()).map(|size| cargo.loose_price(size) / everything).collect();
        // It starts from the slacks, and a stand-in for the first sending that is dearer than any.
        let mut basis =
            Basis::identity([vec![Column::Slack; rows], vec![Column::Overflow]].concat());
        basis.set_rhs(
            fleet.iter().flat_map(|&count| [count as f64 * (1.0 - margin); N]).chain([1.0]),
        );
        basis.duals[rows] = OVERFLOW_COST * (2.0 * items + 1.0);
        let mut lp = Self { cargo, basis, loose_costs, sendings: Vec::new() };
        for _ in 0..MOST_PIVOTS_PER_ROW * rows {
            if !(lp.enter_unit_column(rows) || lp.enter_sending()) {
                break;
            }
        }
        lp
    }

    /// Brings in a slack or an overflow, if one helps.
    fn enter_unit_column(&mut self, rows: usize) -> bool {
        let options = self.basis.duals[..rows].iter().enumerate().flat_map(|(row, dual)| {
            [
                (-dual, Column::Slack, (row, 1.0)),
                (OVERFLOW_COST + dual, Column::Overflow, (row, -1.0)),
            ]
        });
        let best = options.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 < -TOLERANCE);
        best.is_some_and(|(reduced_cost, column, entry)| {
            self.basis.enter(column, [entry], reduced_cost)
        })
    }

    /// Brings in the sending that is cheapest at the present room prices, if it helps.
    fn enter_sending(&mut self) -> bool {
        let (cargo, room_prices) = (self.cargo, room_prices(&self.basis, self.cargo));
        let (mut entries, mut cost) = (vec![0.0; N * room_prices.len()], 0.0);
        for (size, (&count, &loose_cost)) in cargo.demand.iter().zip(&self.loose_costs).enumerate()
        {
            match cargo
                .cheapest_shape(&room_prices, size)
                .filter(|&(_, room_price)| room_price <= loose_cost)
            {
                Some((shape, _)) => {
                    let shares = cargo.sizes[size].0.into_iter().zip(cargo.capacities[shape].0);
                    for (entry, (size, room)) in entries[N * shape..].iter_mut().zip(shares) {
                        *entry += f64::from(count) * size as f64 / room.max(1) as f64;
                    }
                }
                // An item that can go nowhere is for other bounds to refuse.
                None if loose_cost.is_infinite() => {}
                None => cost += loose_cost * f64::from(count),
            }
        }
        entries.push(1.0);
        let worth: f64 =
            entries.iter().zip(&self.basis.duals).map(|(entry, dual)| entry * dual).sum();
        let (column, reduced_cost) = (Column::Sending(self.sendings.len()), cost - worth);
        self.sendings.push(room_prices);
        reduced_cost < -TOLERANCE
            && self.basis.enter(column, entries.into_iter().enumerate(), reduced_cost)
    }
}

fn room_prices<const N: usize>(basis: &Basis<Column>, cargo: &Cargo<N>) -> Vec<Surrogate> {
    let room_price = |dual: f64| if dual < -TOLERANCE { (-dual).min(OVERFLOW_COST) } else { 0.0 };
    let shapes = cargo.capacities.iter().zip(basis.duals.chunks_exact(N));
    shapes
        .map(|(&room, duals)| {
            Surrogate::shares_of(room)
                .times(|resource| duals.get(resource).copied().map_or(0.0, room_price))
        })
        .collect()
}
