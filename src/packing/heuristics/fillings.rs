//! Good ways to fill one bin almost exactly: bulky items first, and then the best match of two lists.

use rand::RngExt;
use rand_pcg::Pcg32;

use super::meet_in_middle::{self, Candidate, Question};
use super::suitability::Prices;
use crate::problem::Load;

/// The room that is left to the lists holds about this share of the items of two full subsets.
const LISTED_SHARE: f64 = 0.9;
/// So many items compete for each place before that.
const RIVALS: usize = 32;
/// The smallest item must balance the resources better than the bulkiest by so many average items.
const RANK_PENALTY: f64 = 1.5;
/// A unit of misfit counts as so many.
const PENALTY_PER_MISFIT: f64 = 0.5;
/// In the draw for the lists, the bulkiest item is ahead of the smallest by this share of the range.
const HEAD_START: f64 = 0.6;
/// A unit of misfit sets an item back by this share of it.
const DELAY_PER_MISFIT: f64 = 0.3;
/// Reading, drawing and copying it.
const STEPS_PER_ITEM: usize = 6;

#[derive(Clone, Copy)]
pub(super) struct Item<const N: usize> {
    pub size: u32,
    pub load: Load<N>,
    /// How badly it suits the bin; 0 if as well as any other.
    pub misfit: f64,
}

/// An empty bin, and what its filling should be like.
pub(super) struct Bin<const N: usize> {
    pub capacity: Load<N>,
    pub usual_waste: Load<N>,
    pub most_waste: Load<N>,
    /// A filling is charged these for its waste, and for each item this and its misfit.
    pub waste_charges: Prices<N>,
    pub item_charge: f64,
    /// If there is one, it begins with the bulkiest item that suits it no worse than this.
    pub leading_misfit: Option<f64>,
    /// The length of each list.
    pub subsets: usize,
}

impl<const N: usize> Bin<N> {
    /// Those with the least charges that it finds, each as sizes in order. The `items` come bulkiest first.
    /// It adds its work to `steps`.
    pub(super) fn fillings(
        &self,
        mut items: Vec<Item<N>>,
        rng: &mut Pcg32,
        steps: &mut usize,
    ) -> Vec<Vec<u32>> {
        *steps += STEPS_PER_ITEM * items.len();
        let items_per_subset = items_per_subset(items.len() / 2, self.subsets);
        let listed = LISTED_SHARE * f64::from(2 * items_per_subset);
        let (average, mut room, mut first) = (average(&items), self.capacity, Vec::new());
        let leads =
            |item: &Item<N>| item.load.fits(room) && Some(item.misfit) <= self.leading_misfit;
        let mut next = items
            .iter()
            .position(leads)
            .or_else(|| self.next_bulky(&items, room, &average, listed));
        while let Some(item) = next.map(|place| items.remove(place)) {
            room -= item.load;
            first.push(item.size);
            items.retain(|item| item.load.fits(room));
            *steps += RIVALS + items.len() / 2;
            next = self.next_bulky(&items, room, &average, listed);
        }
        let drawn = draw(&items, rng);
        let candidate =
            |item: &Item<N>| Candidate { load: item.load, charge: self.item_charge + item.misfit };
        let Self { most_waste, waste_charges, subsets, .. } = *self;
        let question = Question { room, most_waste, waste_charges, subsets, items_per_subset };
        let filling = |places: Vec<usize>| {
            let mut sizes = first.clone();
            sizes.extend(places.into_iter().map(|place| drawn[place].size));
            sizes.sort_unstable();
            sizes
        };
        let candidates: Vec<_> = drawn.iter().map(candidate).collect();
        meet_in_middle::cheapest(&candidates, &question, steps).into_iter().map(filling).collect()
    }

    /// The place of a bulky item that leaves room for equally many `average` ones in each resource. There is
    /// none once the `room` is down to so many as are `listed`.
    fn next_bulky(
        &self,
        items: &[Item<N>],
        room: Load<N>,
        average: &[f64; N],
        listed: f64,
    ) -> Option<usize> {
        let counts = |room: Load<N>| {
            (0..N).filter(|&it| average[it] > 0.0).map(move |it| room[it] as f64 / average[it])
        };
        let fitting = |room| counts(room).fold(f64::INFINITY, f64::min);
        let needed = |room: Load<N>| {
            counts(room.zip(self.usual_waste, u64::saturating_sub)).fold(0.0, f64::max)
        };
        if fitting(room) <= listed {
            return None;
        }
        let penalty = |(rank, item): (usize, &Item<N>)| {
            let rest = item.load.fits(room).then(|| room - item.load)?;
            let imbalance = (needed(rest) - fitting(rest)).max(0.0);
            let of_rank = RANK_PENALTY * rank as f64 / items.len() as f64;
            (2.0 * fitting(rest).max(needed(rest)) > listed)
                .then_some((rank, imbalance + of_rank + PENALTY_PER_MISFIT * item.misfit))
        };
        let rivals = items.iter().enumerate().step_by(items.len().div_ceil(RIVALS).max(1));
        rivals.filter_map(penalty).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(rank, _)| rank)
    }
}

/// Each item counts as much as it is likely to be in the bin.
fn average<const N: usize>(items: &[Item<N>]) -> [f64; N] {
    let (mut sums, mut count) = ([0.0; N], 0.0);
    for item in items {
        let weight = if item.misfit == 0.0 { 1.0 } else { (-item.misfit).exp() };
        sums.iter_mut().zip(item.load.0).for_each(|(sum, own)| *sum += weight * own as f64);
        count += weight;
    }
    sums.map(|sum| sum / count)
}

/// As many of `items` as the lists can take, in a random order that favours the bulky and the suitable.
fn draw<const N: usize>(items: &[Item<N>], rng: &mut Pcg32) -> Vec<Item<N>> {
    let per_rank = HEAD_START / items.len() as f64;
    let turn = |(rank, item): (usize, &Item<N>)| {
        (rng.random::<f64>() + per_rank * rank as f64 + DELAY_PER_MISFIT * item.misfit, rank)
    };
    let mut turns: Vec<(f64, usize)> = items.iter().enumerate().map(turn).collect();
    if turns.len() > meet_in_middle::MOST_ITEMS {
        turns.select_nth_unstable_by(meet_in_middle::MOST_ITEMS, |a, b| a.0.total_cmp(&b.0));
        turns.truncate(meet_in_middle::MOST_ITEMS);
    }
    turns.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    turns.into_iter().map(|(_, rank)| items[rank]).collect()
}

/// The fewest, but at least two, with which so many `items` have so many `subsets`. Few items to a subset
/// keep the sums close together, and so more of them match.
fn items_per_subset(items: usize, subsets: usize) -> u32 {
    let (mut count, mut of_count, mut up_to_count) = (0, 1, 1);
    while count < 2 || count < items && up_to_count < subsets {
        of_count = of_count * items.saturating_sub(count) / (count + 1);
        (count, up_to_count) = (count + 1, up_to_count + of_count);
    }
    count as u32
}
