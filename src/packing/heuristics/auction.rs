//! Finishing a greedy packing by an auction, where only volume counts. It proves nothing.
//!
//! The items that wait outside bid for places: up to two of them take the place of up to two in a
//! bin, if they have the higher price. Prices begin at about the volume, so that bins grow fuller.
//! When no bid succeeds the waiting items raise theirs, so that the awkward ones get in, and handier
//! ones wait instead. One bin is held back, and the auction ends when it holds all that wait.

use rand::RngExt;
use rand_pcg::Pcg32;

use super::greedy;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;

/// Of more items than this, a sample takes part in a bid.
const MOST_SAMPLED: usize = 16;
/// A first price is the volume to this power, so that one large item outbids two that are as large
/// together. The small ones are easier to place.
const PRICE_POWER: f64 = 1.005;
/// A raise is worth up to so many times the share of its room that a bin may waste. Much more would
/// buy places at the cost of waste that no packing can afford.
const RAISE: f64 = 5.0;
/// That waste counts as at least so many units, so that prices also rise where there is none.
const LEAST_WASTE: f64 = 0.25;
/// A smaller relative gain is rounding, and would let two items outbid each other for ever.
const LEAST_GAIN: f64 = 1e-12;
/// It gets a step for each so many of the cubed sizes, so that a failure costs about an eighth of the LP.
const CUBED_SIZES_PER_STEP: u64 = 2;
/// What it leaves over may take so many bins beyond the fleet. With more, greedy filling does as well.
const MOST_FURTHER_BINS: u64 = 4;

#[derive(Clone, Copy)]
struct Item {
    size: u32,
    volume: u64,
    price: f64,
}

struct Bin {
    shape: usize,
    room: u64,
    items: Vec<Item>,
}

/// None, one or two items, by their places in a list; the later place first.
#[derive(Clone, Copy, Default)]
struct Parcel {
    volume: u64,
    price: f64,
    places: [Option<u8>; 2],
}

struct Auction {
    bins: Vec<Bin>,
    waiting: Vec<Item>,
    /// Parcels of waiting items, each larger and dearer than the one before.
    bids: Vec<Parcel>,
    /// Parcels of the bin that is up for bids.
    holders: Vec<Parcel>,
    rng: Pcg32,
}

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let Attempt { cargo, effort, .. } = *attempt;
    let hold = |filled: &Bins, rest: &Residual| {
        let budget = &mut effort.budget(attempt.counted_sizes().pow(3) / CUBED_SIZES_PER_STEP);
        auction(cargo, filled, rest, effort.level.into(), budget)
    };
    let Some((filled, rest)) = &notes.greedy else { return Outcome::Unknown };
    let Some(((mut bins, mut rest), (last, _))) = hold(filled, rest).zip(filled.last()) else {
        return Outcome::Unknown;
    };
    if rest.is_packed(cargo) {
        return Outcome::Packed(bins);
    }
    for _ in 0..MOST_FURTHER_BINS {
        rest.fleet[last.shape] += 1;
        bins.extend(greedy::fill(cargo, &mut rest, [last.shape], &mut effort.unlimited()));
        if !rest.is_packed(cargo) {
            (bins, rest) = hold(&bins, &rest).unwrap_or((bins, rest));
        }
        if rest.is_packed(cargo) {
            notes.larger_packing = Some(bins);
            break;
        }
    }
    Outcome::Unknown
}

/// Moves the items of `rest` into the bins that are `filled`, as far as it can. Returns the bins and
/// what is then left, unless the volume is too much for the fleet.
pub(crate) fn auction<const N: usize>(
    cargo: &Cargo<N>,
    filled: &Bins,
    rest: &Residual,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<(Bins, Residual)> {
    let (mut auction, held_back) = Auction::new(cargo, filled, rest, seed)?;
    let capacity = cargo.capacities[held_back].volume();
    let raise = RAISE * auction.share_to_waste(cargo, capacity)?;
    let mut turn = 0;
    while volume_of(&auction.waiting) > capacity {
        if auction.bins.is_empty() || !budget.spend(auction.list_bids()) {
            break;
        }
        let count = auction.bins.len();
        match (1..=count).find(|step| auction.sell((turn + step) % count, budget)) {
            Some(step) => turn = (turn + step) % count,
            None => auction.raise_prices(raise),
        }
    }
    let Auction { mut bins, mut waiting, .. } = auction;
    let mut left =
        Residual { demand: vec![0; rest.demand.len()], fleet: vec![0; rest.fleet.len()], ..*rest };
    if volume_of(&waiting) > capacity {
        waiting.drain(..).for_each(|item| left.demand[item.size as usize] += 1);
    }
    bins.push(Bin { shape: held_back, room: 0, items: waiting });
    bins.extract_if(.., |bin| bin.items.is_empty()).for_each(|bin| left.fleet[bin.shape] += 1);
    let pattern = |bin: &Bin| Pattern::gathered(bin.shape, bin.items.iter().map(|it| (it.size, 1)));
    Some((bins.iter().map(|bin| (pattern(bin), 1)).collect(), left))
}

impl Auction {
    /// With the shape of the bin that is held back, which is the last one filled.
    fn new<const N: usize>(
        cargo: &Cargo<N>,
        filled: &Bins,
        rest: &Residual,
        seed: u64,
    ) -> Option<(Self, usize)> {
        let copies = |(size, count): (usize, u32)| {
            let volume = cargo.sizes[size].volume();
            let item = Item { size: size as u32, volume, price: (volume as f64).powf(PRICE_POWER) };
            std::iter::repeat_n(item, count as usize)
        };
        let bin = |shape: usize, items: Vec<Item>| Bin {
            shape,
            room: cargo.capacities[shape].volume() - volume_of(&items),
            items,
        };
        let mut bins = Vec::new();
        for (pattern, count) in filled {
            let items: Vec<Item> = pattern.entries().flat_map(copies).collect();
            bins.extend((0..*count).map(|_| bin(pattern.shape, items.clone())));
        }
        let Bin { shape: held_back, items: mut waiting, .. } = bins.pop()?;
        waiting.extend(rest.demand.iter().copied().enumerate().flat_map(copies));
        for (shape, &count) in rest.fleet.iter().enumerate() {
            bins.extend((0..count).map(|_| bin(shape, Vec::new())));
        }
        let (bids, holders, rng) = (Vec::new(), Vec::new(), Pcg32::new(seed, 0));
        Some((Self { bins, waiting, bids, holders, rng }, held_back))
    }

    /// The share of all the room that a packing leaves free, if there is enough of it.
    fn share_to_waste<const N: usize>(&self, cargo: &Cargo<N>, held_back: u64) -> Option<f64> {
        let sum = |of: &dyn Fn(&Bin) -> u64| {
            self.bins.iter().map(of).fold(held_back, u64::saturating_add)
        };
        let waste = sum(&|bin| bin.room).checked_sub(volume_of(&self.waiting))?;
        let least = LEAST_WASTE * (self.bins.len() + 1) as f64;
        Some((waste as f64 + least) / sum(&|bin| cargo.capacities[bin.shape].volume()) as f64)
    }

    /// Returns the steps that it took.
    fn list_bids(&mut self) -> usize {
        list_parcels(&mut self.waiting, &mut self.bids, &mut self.rng);
        let steps = self.waiting.len() + 4 * self.bids.len();
        self.bids.sort_unstable_by_key(|bid| bid.volume);
        self.bids.dedup_by(|larger, smaller| larger.price <= smaller.price);
        steps
    }

    /// Accepts the bid that adds most to the price of a bin's items. Returns whether any does.
    fn sell(&mut self, bin: usize, budget: &mut Budget<'_>) -> bool {
        let Bin { room, items, .. } = &mut self.bins[bin];
        list_parcels(items, &mut self.holders, &mut self.rng);
        budget.spend(2 * self.holders.len());
        let (mut best, mut best_gain) = (None, 0.0);
        for &holder in &self.holders {
            // The empty bid always fits.
            let bid =
                self.bids[self.bids.partition_point(|it| it.volume <= holder.volume + *room) - 1];
            let gain = bid.price * (1.0 - LEAST_GAIN) - holder.price;
            if gain > best_gain {
                (best, best_gain) = (Some((holder, bid)), gain);
            }
        }
        let Some((holder, bid)) = best else { return false };
        let (evicted, admitted) = (take(items, holder), take(&mut self.waiting, bid));
        items.extend(admitted.into_iter().flatten());
        self.waiting.extend(evicted.into_iter().flatten());
        *room = *room + holder.volume - bid.volume;
        true
    }

    fn raise_prices(&mut self, share: f64) {
        for item in &mut self.waiting {
            item.price += share * item.volume as f64 * self.rng.random::<f64>();
        }
    }
}

fn volume_of(items: &[Item]) -> u64 {
    items.iter().map(|item| item.volume).sum()
}

/// The parcels of a sample of `items`, which it moves to the front.
fn list_parcels(items: &mut [Item], parcels: &mut Vec<Parcel>, rng: &mut Pcg32) {
    if items.len() > MOST_SAMPLED {
        (0..MOST_SAMPLED).for_each(|place| items.swap(place, rng.random_range(place..items.len())));
    }
    parcels.clear();
    parcels.push(Parcel::default());
    for (later, &Item { volume, price, .. }) in items.iter().enumerate().take(MOST_SAMPLED) {
        let place = Some(later as u8);
        parcels.push(Parcel { volume, price, places: [place, None] });
        parcels.extend((0..).zip(&items[..later]).map(|(earlier, other)| Parcel {
            volume: volume + other.volume,
            price: price + other.price,
            places: [place, Some(earlier)],
        }));
    }
}

/// The later place goes first, which leaves the earlier one as it is.
fn take(items: &mut Vec<Item>, parcel: Parcel) -> [Option<Item>; 2] {
    parcel.places.map(|place| place.map(|place| items.swap_remove(place.into())))
}
