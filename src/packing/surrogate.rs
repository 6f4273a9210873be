//! All resources as one number: the surrogate relaxation of a bin's constraints.

use std::array;

use crate::problem::{Load, RESOURCES};

/// Halvings in the search for the tightest surrogate. More no longer improve its bound.
const BISECTIONS: usize = 10;

/// A price for a unit of each resource, which measures the *bulk* of a load. Whatever fits a room has no
/// more bulk than the room.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Surrogate([f64; RESOURCES]);

impl Surrogate {
    /// Counts one resource alone.
    pub(super) fn of(resource: usize) -> Self {
        Self(array::from_fn(|other| f64::from(other == resource)))
    }

    /// Counts each resource of `room` as much as any other.
    pub(super) fn even<const N: usize>(room: Load<N>) -> Self {
        let resources = room.0.iter().filter(|&&amount| amount > 0).count().max(1);
        Self::mixing(room, [1.0 / resources as f64; RESOURCES])
    }

    /// Counts all that `room` has of each resource as 1.
    pub(super) fn shares_of<const N: usize>(room: Load<N>) -> Self {
        Self(room.resized().0.map(|amount| 1.0 / amount.max(1) as f64))
    }

    /// A surrogate under which few of `lots`, pairs of a load and its worth, seem to fit `room`. With two
    /// resources it is the dual of the fractional knapsack. Further ones are mixed in one by one.
    pub(super) fn tightest<const N: usize>(lots: &[(Load<N>, f64)], room: Load<N>) -> Self {
        let mut shares = Self::of(0).0;
        for resource in (1..N).filter(|&resource| room[resource] > 0) {
            let with = |share: f64| {
                array::from_fn(|it| if it == resource { share } else { (1.0 - share) * shares[it] })
            };
            let (mut low, mut high) = (0.0, 1.0);
            for _ in 0..BISECTIONS {
                let middle = (low + high) / 2.0;
                let taken = Self::mixing(room, with(middle)).fill(lots, room).amounts[resource];
                if taken > room[resource] as f64 {
                    low = middle;
                } else {
                    high = middle;
                }
            }
            shares = with((low + high) / 2.0);
        }
        Self::mixing(room, shares)
    }

    fn mixing<const N: usize>(room: Load<N>, shares: [f64; RESOURCES]) -> Self {
        let has_several = room.0[1..].iter().any(|&amount| amount > 0);
        if has_several { Self::shares_of(room).times(|it| shares[it]) } else { Self::of(0) }
    }

    /// With a factor for each resource.
    pub(super) fn times(self, factor: impl Fn(usize) -> f64) -> Self {
        Self(array::from_fn(|resource| self.0[resource] * factor(resource)))
    }

    pub(super) fn bulk<const N: usize>(&self, load: Load<N>) -> f64 {
        // A cargo's loads stay below 2^63, and signed numbers convert faster.
        (0..N).map(|it| self.0[it] * load[it] as i64 as f64).sum()
    }

    /// How much of `load` goes the way in which `room` is free.
    pub(super) fn alignment<const N: usize>(&self, load: Load<N>, room: Load<N>) -> f64 {
        (0..N).map(|it| self.0[it].powi(2) * load[it] as f64 * room[it] as f64).sum()
    }

    /// Dantzig's filling of the bulk of `room`: the lots of most worth for their bulk, and a
    /// fraction of the next.
    pub(super) fn fill<const N: usize>(
        self,
        lots: &[(Load<N>, f64)],
        room: Load<N>,
    ) -> FractionalFill {
        let mut by_density: Vec<(f64, &(Load<N>, f64))> =
            lots.iter().map(|lot| (lot.1 / self.bulk(lot.0), lot)).collect();
        by_density.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut fill = FractionalFill { worth: 0.0, last_density: 0.0, amounts: [0.0; RESOURCES] };
        let mut left = self.bulk(room);
        for (density, &(load, worth)) in by_density {
            let share = (left / self.bulk(load)).min(1.0);
            fill.worth += share * worth;
            fill.amounts.iter_mut().zip(load.0).for_each(|(sum, own)| *sum += share * own as f64);
            left -= self.bulk(load);
            if left <= 0.0 {
                fill.last_density = density;
                break;
            }
        }
        fill
    }
}

pub(super) struct FractionalFill {
    pub worth: f64,
    /// The worth for its bulk of the lot that fills the room; 0 if all fit.
    pub last_density: f64,
    amounts: [f64; RESOURCES],
}
