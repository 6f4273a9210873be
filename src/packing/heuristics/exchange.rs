//! Guided local search: every item is in some bin, and exchanges work the overflow off.
//!
//! An overflowing bin trades up to two items for up to two of another bin. Where no trade helps,
//! its overflow counts for more from then on, until it pays to pass it on.

use std::array;

use rand::RngExt;
use rand::seq::SliceRandom;
use rand_pcg::Pcg32;

use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::problem::{Load, RESOURCES};

/// Of a bin with more items, a sample of so many takes part in a trade: many cheap trades
/// get further than a few thorough ones.
const MOST_TRADED: usize = 6;
/// So many other bins are tried for each trade.
const PARTNERS: usize = 8;
/// Each time that a bin is stuck, its overflow counts for so much more.
const GROWTH: f64 = 1.05;
/// Past this penalty all are scaled back, so that none overflows.
const HIGHEST_PENALTY: f64 = 1e6;
/// So many trades are compared in the time of one step of a search.
const TRADES_PER_STEP: usize = 4;
/// At effort 0. That is a few trades for each item.
const STEPS_PER_SIZE: u64 = 3_000;

/// An amount of each resource, as a share of the widest bin's.
type Shares = [f64; RESOURCES];

struct Bin {
    shape: usize,
    capacity: Load,
    load: Load,
    /// The size of each item.
    items: Vec<u32>,
    penalties: Shares,
}

/// None, one or two items of a bin, by their places in it.
#[derive(Clone, Copy)]
struct Parcel {
    amounts: Shares,
    places: [Option<u8>; 2],
}

struct Trade {
    gain: f64,
    partner: usize,
    given: Parcel,
    taken: Parcel,
}

struct Search<'a> {
    cargo: &'a Cargo,
    bins: Vec<Bin>,
    unit: Shares,
    rng: Pcg32,
}

pub(crate) fn step(
    Attempt { cargo, root, effort, .. }: &Attempt<'_>,
    notes: &mut Notes<'_>,
) -> Outcome {
    let sizes = cargo.sizes.len() as u64;
    // Among few items exchanges succeed at once or hardly ever, so each effort only doubles their steps.
    let longest = sizes.pow(3).saturating_mul(effort.doubled(1) as u64);
    let steps = effort.steps(STEPS_PER_SIZE * sizes).min(longest);
    notes.budget.lend(steps, |budget| exchange(cargo, root, effort.level.into(), budget)).into()
}

/// Bins that hold all of `residual`, if the search finds any within its budget.
pub(crate) fn exchange(
    cargo: &Cargo,
    residual: &Residual,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<Bins> {
    let unit = cargo.widest().0.map(|room| 1.0 / room.max(1) as f64);
    let mut search = Search { cargo, bins: Vec::new(), unit, rng: Pcg32::new(seed, 0) };
    search.spread(residual, budget)?;
    while let Some(bin) = search.overflowing_bin() {
        if search.bins.len() < 2 || !budget.spend(search.bins.len()) {
            return None;
        }
        match search.best_trade(bin, budget) {
            Some(trade) => search.make(bin, &trade),
            None => search.penalise(bin),
        }
    }
    let filled = search.bins.iter().filter(|bin| !bin.items.is_empty());
    let pattern = |bin: &Bin| Pattern::gathered(bin.shape, bin.items.iter().map(|&size| (size, 1)));
    Some(filled.map(|bin| (pattern(bin), 1)).collect())
}

impl Search<'_> {
    fn amounts(&self, load: Load) -> Shares {
        array::from_fn(|it| load[it] as f64 * self.unit[it])
    }

    /// By how much `bin` is too full; negative where it has room.
    fn excess(&self, bin: &Bin) -> Shares {
        array::from_fn(|it| (bin.load[it] as i64 - bin.capacity[it] as i64) as f64 * self.unit[it])
    }

    /// Puts each item, bulkiest first, where it leaves most room in its tightest resource.
    fn spread(&mut self, residual: &Residual, budget: &mut Budget<'_>) -> Option<()> {
        for (shape, (&capacity, &count)) in
            self.cargo.capacities.iter().zip(&residual.fleet).enumerate()
        {
            let empty = |_| Bin {
                shape,
                capacity,
                load: Load::default(),
                items: Vec::new(),
                penalties: [1.0; RESOURCES],
            };
            self.bins.extend((0..count).map(empty));
        }
        let resources = self.cargo.resources();
        for (size, &count) in residual.demand.iter().enumerate() {
            let amounts = self.amounts(self.cargo.sizes[size]);
            for _ in 0..count {
                let tightness = |bin: &Bin| {
                    let excess = self.excess(bin);
                    (0..resources).map(|it| excess[it] + amounts[it]).fold(f64::MIN, f64::max)
                };
                let roomiest =
                    self.bins.iter().map(tightness).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
                let (bin, _) = roomiest.filter(|_| budget.spend(self.bins.len()))?;
                self.bins[bin].items.push(size as u32);
                self.bins[bin].load += self.cargo.sizes[size];
            }
        }
        Some(())
    }

    fn overflowing_bin(&mut self) -> Option<usize> {
        let start = self.rng.random_range(0..self.bins.len().max(1));
        (start..self.bins.len())
            .chain(0..start)
            .find(|&bin| !self.bins[bin].load.fits(self.bins[bin].capacity))
    }

    /// The empty parcel comes first.
    fn parcels(&mut self, bin: usize) -> Vec<Parcel> {
        if self.bins[bin].items.len() > MOST_TRADED {
            self.bins[bin].items.shuffle(&mut self.rng);
        }
        let items = &self.bins[bin].items[..self.bins[bin].items.len().min(MOST_TRADED)];
        let load = |place: usize| self.cargo.sizes[items[place] as usize];
        let mut parcels = Vec::with_capacity(1 + items.len() * (items.len() + 1) / 2);
        parcels.push(Parcel { amounts: [0.0; RESOURCES], places: [None; 2] });
        for later in 0..items.len() {
            let place = Some(later as u8);
            parcels.push(Parcel { amounts: self.amounts(load(later)), places: [place, None] });
            parcels.extend((0..later).map(|earlier| Parcel {
                amounts: self.amounts(load(later) + load(earlier)),
                places: [place, Some(earlier as u8)],
            }));
        }
        parcels
    }

    /// The trade with one of a few other bins that lowers the penalised overflow most.
    fn best_trade(&mut self, bin: usize, budget: &mut Budget<'_>) -> Option<Trade> {
        let own_parcels = self.parcels(bin);
        let (count, mut best) = (self.bins.len(), None::<Trade>);
        let start = self.rng.random_range(0..count);
        for partner in (start..count).chain(0..start).filter(|&other| other != bin).take(PARTNERS) {
            let parcels = self.parcels(partner);
            budget.spend(own_parcels.len() * parcels.len() / TRADES_PER_STEP);
            let (own, other) = (&self.bins[bin], &self.bins[partner]);
            let (own_excess, other_excess) = (self.excess(own), self.excess(other));
            let penalty = |moved: Shares| {
                let of = |d: usize| {
                    own.penalties[d] * positive(own_excess[d] - moved[d])
                        + other.penalties[d] * positive(other_excess[d] + moved[d])
                };
                (0..RESOURCES).map(of).sum::<f64>()
            };
            let before = penalty([0.0; RESOURCES]);
            let mut to_beat = before * (1.0 - 1e-9) - best.as_ref().map_or(0.0, |trade| trade.gain);
            for &given in &own_parcels[1..] {
                for &taken in &parcels {
                    let after = penalty(array::from_fn(|d| given.amounts[d] - taken.amounts[d]));
                    if after < to_beat {
                        to_beat = after;
                        best = Some(Trade { gain: before - after, partner, given, taken });
                    }
                }
            }
        }
        best
    }

    fn make(&mut self, bin: usize, trade: &Trade) {
        // The later place comes first, so removing it leaves the earlier one as it is.
        let mut remove = |from: usize, parcel: Parcel| {
            parcel
                .places
                .map(|place| place.map(|place| self.bins[from].items.swap_remove(place.into())))
        };
        let (given, taken) = (remove(bin, trade.given), remove(trade.partner, trade.taken));
        for (from, to, sizes) in [(bin, trade.partner, given), (trade.partner, bin, taken)] {
            for size in sizes.into_iter().flatten() {
                self.bins[from].load -= self.cargo.sizes[size as usize];
                self.bins[to].load += self.cargo.sizes[size as usize];
                self.bins[to].items.push(size);
            }
        }
    }

    fn penalise(&mut self, bin: usize) {
        let excess = self.excess(&self.bins[bin]);
        for resource in (0..RESOURCES).filter(|&resource| excess[resource] > 0.0) {
            self.bins[bin].penalties[resource] *= GROWTH;
        }
        if self.bins[bin].penalties.iter().any(|&penalty| penalty > HIGHEST_PENALTY) {
            let penalties = self.bins.iter_mut().flat_map(|bin| &mut bin.penalties);
            penalties.for_each(|penalty| *penalty = (*penalty / HIGHEST_PENALTY.sqrt()).max(1.0));
        }
    }
}

/// As `max(0.0)`, without its care for NaN, which would slow the innermost loop.
fn positive(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}
