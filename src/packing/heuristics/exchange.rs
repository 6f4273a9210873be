//! Guided local search: every item is in some bin, and exchanges work the overflow off.
//!
//! An overflowing bin trades up to two items for up to two of another bin. Where no trade helps,
//! its overflow counts for more from then on, until it pays to pass it on. The rules on classes
//! are never broken.

use std::array;
use std::cmp::Reverse;

use rand::RngExt;

use rand_pcg::Pcg32;

use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Items, Pattern};
use crate::packing::residual::Residual;
use crate::problem::{ClassSet, Load};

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
type Shares<const N: usize> = [f64; N];

struct Bin<const N: usize> {
    shape: usize,
    capacity: Load<N>,
    load: Load<N>,
    /// The size of each item.
    items: Vec<u32>,
    penalties: Shares<N>,
}

/// None, one or two items of a bin, by their places in it.
#[derive(Clone, Copy)]
struct Parcel<const N: usize> {
    amounts: Shares<N>,
    places: [Option<u8>; 2],
    classes: ClassSet,
    /// What the bin bars once they are out.
    barred_without: ClassSet,
}

struct Trade<const N: usize> {
    gain: f64,
    partner: usize,
    given: Parcel<N>,
    taken: Parcel<N>,
}

struct Search<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    bins: Vec<Bin<N>>,
    unit: Shares<N>,
    rng: Pcg32,
}

pub(crate) fn step<const N: usize>(
    Attempt { cargo, root, effort, .. }: &Attempt<'_, N>,
    notes: &mut Notes<'_>,
) -> Outcome {
    let sizes = cargo.sizes.len() as u64;
    // Among few items exchanges succeed at once or hardly ever, so each effort only doubles their steps.
    let longest = sizes.pow(3).saturating_mul(effort.doubled(1) as u64);
    let steps = effort.steps(STEPS_PER_SIZE * sizes).min(longest);
    notes
        .budget
        .lend(steps, |budget| exchange(cargo, root, Bins::new(), effort.level.into(), budget))
        .into()
}

/// Bins that hold all of `residual`, if the search finds any within its budget. Some may
/// `start` with items in them.
pub(crate) fn exchange<const N: usize>(
    cargo: &Cargo<N>,
    residual: &Residual,
    start: Bins,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<Bins> {
    let unit = cargo.widest().0.map(|room| 1.0 / room.max(1) as f64);
    let mut search = Search { cargo, bins: Vec::new(), unit, rng: Pcg32::new(seed, 0) };
    let mut rest = residual.clone();
    for (pattern, copies) in rest.fill(start) {
        search.add_bins(&pattern, copies);
    }
    for (shape, &count) in rest.fleet.iter().enumerate() {
        search.add_bins(&Pattern { shape, items: Items::new() }, count);
    }
    search.spread(&rest.demand, budget)?;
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
    let pattern =
        |bin: &Bin<N>| Pattern::gathered(bin.shape, bin.items.iter().map(|&size| (size, 1)));
    Some(filled.map(|bin| (pattern(bin), 1)).collect())
}

impl<const N: usize> Parcel<N> {
    fn may_replace(&self, other: &Self) -> bool {
        !self.classes.overlaps(other.barred_without)
    }
}

impl<const N: usize> Search<'_, N> {
    fn amounts(&self, load: Load<N>) -> Shares<N> {
        array::from_fn(|it| load[it] as f64 * self.unit[it])
    }

    /// By how much `bin` is too full; negative where it has room.
    fn excess(&self, bin: &Bin<N>) -> Shares<N> {
        array::from_fn(|it| (bin.load[it] as i64 - bin.capacity[it] as i64) as f64 * self.unit[it])
    }

    fn add_bins(&mut self, pattern: &Pattern, count: u64) {
        let copies = |&(size, count): &(u32, u32)| std::iter::repeat_n(size, count as usize);
        self.bins.extend((0..count).map(|_| Bin {
            shape: pattern.shape,
            capacity: self.cargo.capacities[pattern.shape],
            load: pattern.load(self.cargo),
            items: pattern.items.iter().flat_map(copies).collect(),
            penalties: [1.0; N],
        }));
    }

    /// Puts each item, hardest to place and then bulkiest first, where it leaves most room in its tightest resource.
    fn spread(&mut self, demand: &[u32], budget: &mut Budget<'_>) -> Option<()> {
        let (cargo, resources) = (self.cargo, self.cargo.resources());
        let barred_in = |bin: &Bin<N>| {
            cargo.empty_bin(bin.shape).barred
                | bin.items.iter().map(|&size| cargo.class(size as usize).apart_from).collect()
        };
        let mut barred: Vec<ClassSet> = self.bins.iter().map(barred_in).collect();
        let mut sizes: Vec<usize> = (0..cargo.sizes.len()).collect();
        sizes.sort_by_key(|&size| Reverse(cargo.restrictions(size)));
        for size in sizes {
            let (amounts, class) = (self.amounts(cargo.sizes[size]), cargo.class(size));
            for _ in 0..demand[size] {
                let tightness = |bin: &Bin<N>| {
                    let excess = self.excess(bin);
                    (0..resources).map(|it| excess[it] + amounts[it]).fold(f64::MIN, f64::max)
                };
                // A class keeps to the bins that it is in while they have room, to leave others to its rivals.
                let rank = |bin: usize| {
                    let tightness = tightness(&self.bins[bin]);
                    let bars_more = !class.apart_from.is_within(barred[bin]);
                    ((tightness > 0.0, bars_more && tightness <= 0.0), tightness, bin)
                };
                let open = (0..barred.len()).filter(|&bin| !barred[bin].overlaps(class.own));
                let roomiest =
                    open.map(rank).min_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
                let (.., bin) = roomiest.filter(|_| budget.spend(self.bins.len()))?;
                barred[bin] |= class.apart_from;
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
    fn parcels(&mut self, bin: usize) -> Vec<Parcel<N>> {
        if self.bins[bin].items.len() > MOST_TRADED {
            let items = &mut self.bins[bin].items;
            (0..MOST_TRADED).for_each(|place| {
                let other = self.rng.random_range(place..items.len());
                items.swap(place, other);
            });
        }
        let items = &self.bins[bin].items[..self.bins[bin].items.len().min(MOST_TRADED)];
        let load = |place: usize| self.cargo.sizes[items[place] as usize];
        let parcel = |load, places| Parcel {
            amounts: self.amounts(load),
            places,
            classes: ClassSet::NONE,
            barred_without: ClassSet::NONE,
        };
        let mut parcels = Vec::with_capacity(1 + items.len() * (items.len() + 1) / 2);
        parcels.push(parcel(Load::ZERO, [None; 2]));
        for later in 0..items.len() {
            let place = Some(later as u8);
            parcels.push(parcel(load(later), [place, None]));
            parcels.extend(
                (0..later).map(|earlier| {
                    parcel(load(later) + load(earlier), [place, Some(earlier as u8)])
                }),
            );
        }
        if self.cargo.has_classes() {
            self.note_classes(&self.bins[bin], &mut parcels);
        }
        parcels
    }

    fn note_classes(&self, bin: &Bin<N>, parcels: &mut [Parcel<N>]) {
        let class = |size: &u32| self.cargo.class(*size as usize);
        let (traded, staying) = bin.items.split_at(bin.items.len().min(MOST_TRADED));
        let barred = self.cargo.empty_bin(bin.shape).barred
            | staying.iter().map(|it| class(it).apart_from).collect();
        for parcel in parcels {
            parcel.barred_without = barred;
            for (place, size) in (0..).zip(traded) {
                if parcel.places.contains(&Some(place)) {
                    parcel.classes |= class(size).own;
                } else {
                    parcel.barred_without |= class(size).apart_from;
                }
            }
        }
    }

    /// The trade with one of a few other bins that lowers the penalised overflow most.
    fn best_trade(&mut self, bin: usize, budget: &mut Budget<'_>) -> Option<Trade<N>> {
        let own_parcels = self.parcels(bin);
        let (count, mut best) = (self.bins.len(), None::<Trade<N>>);
        let start = self.rng.random_range(0..count);
        for partner in (start..count).chain(0..start).filter(|&other| other != bin).take(PARTNERS) {
            let parcels = self.parcels(partner);
            budget.spend(own_parcels.len() * parcels.len() / TRADES_PER_STEP);
            let (own, other) = (&self.bins[bin], &self.bins[partner]);
            let (own_excess, other_excess) = (self.excess(own), self.excess(other));
            let penalty = |moved: Shares<N>| {
                let of = |d: usize| {
                    own.penalties[d] * positive(own_excess[d] - moved[d])
                        + other.penalties[d] * positive(other_excess[d] + moved[d])
                };
                (0..N).map(of).sum::<f64>()
            };
            let before = penalty([0.0; N]);
            let mut to_beat = before * (1.0 - 1e-9) - best.as_ref().map_or(0.0, |trade| trade.gain);
            for &given in &own_parcels[1..] {
                for &taken in &parcels {
                    let after = penalty(array::from_fn(|d| given.amounts[d] - taken.amounts[d]));
                    if after < to_beat && given.may_replace(&taken) && taken.may_replace(&given) {
                        to_beat = after;
                        best = Some(Trade { gain: before - after, partner, given, taken });
                    }
                }
            }
        }
        best
    }

    fn make(&mut self, bin: usize, trade: &Trade<N>) {
        // The later place comes first, so removing it leaves the earlier one as it is.
        let mut remove = |from: usize, parcel: Parcel<N>| {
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
        for resource in (0..N).filter(|&resource| excess[resource] > 0.0) {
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
