//! Filling one bin after another almost exactly, in all resources at once. It proves nothing.
//!
//! The first bins can be filled in countless ways, and the last in few. So the first ones take the large
//! items and waste next to nothing, which saves the small items and the fleet's *slack*, its room beyond
//! the cargo, for the last. That is Gupta and Ho's minimum bin slack (1999), with `fillings` that are found by
//! meeting in the middle. A few beginnings are followed side by side.

use std::array;

use rand::RngExt;
use rand_pcg::Pcg32;
use rayon::prelude::*;

use super::fillings::{Bin, Item};
use super::meet_in_middle::KEPT;
use super::suitability::{Leanings, Prices, Suitability, common_prices, price_of};
use crate::packing::attempt::{Attempt, FEW_SIZES, Notes};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::problem::Load;

/// Each bin reads all the items that are left, so with more it is too slow.
const MOST_ITEMS: u64 = 2_000;
/// A short exact search settles fewer sooner, and can refute the fleet too.
const LEAST_ITEMS: u64 = 20;
/// With fewer items to a bin than this, hardly any filling is nearly exact.
const LEAST_ITEMS_PER_BIN: f64 = 3.3;
/// At effort 0. That lasts for lists of a few thousand subsets.
const STEPS_PER_BIN: u64 = 100_000;
/// A few dozen items get less, since the exact cover is then quick.
const STEPS_PER_CUBED_ITEM: u64 = 2;
/// Of a budget that it shares, it takes at most so many quarters. It cannot refute a fleet, and later steps can.
const MOST_QUARTERS: u64 = 3;
/// The subsets that the first pass lists for each bin. Each further pass lists so many times more, up to the most.
const FIRST_SUBSETS: usize = 128;
const SUBSET_GROWTH: f64 = 1.6;
const MOST_SUBSETS: usize = 1 << 15;
/// Each further pass follows so many times more beginnings. Longer lists pay better than a wider beam.
const WIDTH_GROWTH: f64 = 1.25;
/// With k bins to go, the beam is wider by this over k², since fillings are then both cheap and rare.
const LATE_WIDENING: f64 = 8.0;
/// A beam keeps to so many bytes and, under a memory limit, to one part in so many of what is spare.
const MOST_BYTES: usize = 32 << 20;
const PARTS_OF_SPARE: usize = 8;
/// With lists of less than this together, handing beginnings to another thread does not pay.
const SUBSETS_PER_THREAD: usize = 4_096;
/// An item that is left over multiplies the packings by the number of bins. It counts for this power of
/// that, as the lists reach only a part of them.
const ITEM_WEIGHT: f64 = 0.5;
/// An item that suits a bin worse than this is not offered to it.
const WORST_MISFIT: f64 = 8.0;
/// A beginning whose bulkiest item is not the best one's leads with an item that suits the bin at most this much worse.
const LEADING_LEEWAY: f64 = 0.5;

/// Some filled bins.
#[derive(Clone)]
struct Beginning<const N: usize> {
    /// The size of each item that is left, bulkiest first.
    left: Vec<u32>,
    /// Pairs of a bin and the size of an item in it.
    packed: Vec<(u32, u32)>,
    slack: Load<N>,
    /// How badly those items, and the bins' waste, suit their shapes.
    misfit: f64,
}

/// One try, with lists of one length.
struct Pass<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    bins: usize,
    subsets: usize,
    width: f64,
    most_width: usize,
    /// Otherwise the bulkiest item that is left chooses the next bin. Which is the harder to suit, those
    /// items or the small bins, cannot be told beforehand, so the passes take turns.
    takes_small_bins_first: bool,
}

/// The bin that a pass has come to, as its best beginning sees it.
struct NextBin<const N: usize> {
    number: usize,
    shape: usize,
    leanings: Leanings<N>,
    common_prices: Prices<N>,
    leading_misfit: Option<f64>,
}

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, notes: &mut Notes<'_>) -> Outcome {
    let Attempt { cargo, root, effort, .. } = *attempt;
    let are_few_to_a_bin = (root.items() as f64) < LEAST_ITEMS_PER_BIN * root.bins() as f64;
    if root.items() < LEAST_ITEMS || are_few_to_a_bin {
        return Outcome::Unknown;
    }
    let by_items = STEPS_PER_CUBED_ITEM.saturating_mul(root.items().saturating_pow(3));
    let steps = STEPS_PER_BIN.saturating_mul(root.bins()).min(by_items);
    // With few sizes, the exact cover makes better use of further effort.
    let steps = if cargo.sizes.len() <= FEW_SIZES { steps } else { effort.steps(steps) };
    let steps = steps.min(notes.budget.left() / 4 * MOST_QUARTERS);
    notes.budget.lend(steps, |budget| search(cargo, root, effort.level.into(), budget)).into()
}

/// Bins that hold all of `root`, if the search finds any within its budget.
pub(crate) fn search<const N: usize>(
    cargo: &Cargo<N>,
    root: &Residual,
    seed: u64,
    budget: &mut Budget<'_>,
) -> Option<Bins> {
    let (load, room) = (cargo.load(&root.demand), cargo.room(&root.fleet));
    if cargo.has_classes() || root.items().max(root.bins()) > MOST_ITEMS || !load.fits(room) {
        return None;
    }
    let (left, slack) = (root.sizes_of_items(), room - load);
    let mut suitability = Suitability::new(cargo, &root.fleet, slack);
    if !suitability.adapt(&left, slack, budget) {
        return None;
    }
    let bytes_per_beginning = KEPT * (left.len() + 1) * size_of::<(u32, u32)>();
    let mut pass = Pass {
        cargo,
        bins: root.bins() as usize,
        subsets: FIRST_SUBSETS,
        width: 1.0,
        most_width: MOST_BYTES.min(budget.spare_bytes() / PARTS_OF_SPARE) / bytes_per_beginning + 1,
        takes_small_bins_first: false,
    };
    let start = Beginning { left, packed: Vec::new(), slack, misfit: 0.0 };
    let rng = &mut Pcg32::new(seed, 0);
    while budget.spend(start.left.len() + 1) {
        if let Some(bins) = pass.run(start.clone(), suitability.clone(), rng, budget) {
            return Some(bins);
        }
        pass.subsets = MOST_SUBSETS.min((SUBSET_GROWTH * pass.subsets as f64) as usize);
        pass.width *= WIDTH_GROWTH;
        pass.takes_small_bins_first = !pass.takes_small_bins_first;
    }
    None
}

impl<const N: usize> Pass<'_, N> {
    fn run(
        &self,
        start: Beginning<N>,
        mut suitability: Suitability<'_, N>,
        rng: &mut Pcg32,
        budget: &mut Budget<'_>,
    ) -> Option<Bins> {
        let (mut beam, mut shapes) = (vec![start], Vec::new());
        while !beam.first()?.left.is_empty() {
            let bin = self.next_bin(shapes.len(), &beam[0], &mut suitability, budget);
            shapes.push(bin.shape);
            // The slack is never overdrawn, so the last bin holds what is left.
            if shapes.len() == self.bins {
                let Beginning { left, packed, .. } = &mut beam[0];
                packed.extend(left.drain(..).map(|size| (bin.number as u32, size)));
                break;
            }
            let seed = rng.random();
            let go_on = |(place, from): (usize, &Beginning<N>)| {
                let (rng, mut steps) = (&mut Pcg32::new(seed, place as u64), 0);
                // A level of a wide beam can take seconds.
                let is_stopped = place > 0 && budget.is_stopped();
                let next = (!is_stopped).then(|| self.continuations(from, &bin, rng, &mut steps));
                (next.unwrap_or_default(), steps)
            };
            let batch = SUBSETS_PER_THREAD.div_ceil(self.subsets);
            let (next, steps): (Vec<_>, Vec<usize>) =
                beam.par_iter().enumerate().with_min_len(batch).map(go_on).unzip();
            if !budget.spend(steps.iter().sum()) {
                return None;
            }
            beam = self.most_promising(next.into_iter().flatten(), self.bins - shapes.len());
        }
        let pattern = |items: &[(u32, u32)]| {
            Pattern::gathered(shapes[items[0].0 as usize], items.iter().map(|&(_, size)| (size, 1)))
        };
        Some(beam[0].packed.chunk_by(|a, b| a.0 == b.0).map(|items| (pattern(items), 1)).collect())
    }

    /// Takes it out of the `suitability`. The `best` beginning chooses for all.
    fn next_bin(
        &self,
        number: usize,
        best: &Beginning<N>,
        suitability: &mut Suitability<'_, N>,
        budget: &mut Budget<'_>,
    ) -> NextBin<N> {
        suitability.adapt(&best.left, best.slack, budget);
        let small = suitability.small_shape().filter(|_| self.takes_small_bins_first);
        let shape = small.unwrap_or_else(|| suitability.likeliest_shape(best.left[0]));
        let leanings = suitability.take_bin(shape, &best.left);
        let of_bulkiest = leanings.misfits[best.left[0] as usize];
        NextBin {
            number,
            shape,
            leanings,
            common_prices: common_prices(best.slack, (self.bins - number) as f64),
            leading_misfit: small.is_none().then_some(of_bulkiest + LEADING_LEEWAY),
        }
    }

    /// `from`, with each of a few good fillings of `bin`. It adds its work to `steps`.
    fn continuations(
        &self,
        from: &Beginning<N>,
        bin: &NextBin<N>,
        rng: &mut Pcg32,
        steps: &mut usize,
    ) -> Vec<Beginning<N>> {
        let (Leanings { misfits, prices }, bins) = (&bin.leanings, (self.bins - bin.number) as f64);
        let common = common_prices(from.slack, bins);
        let waste_charges = array::from_fn(|it| prices[it] * common[it] / bin.common_prices[it]);
        let empty = Bin {
            capacity: self.cargo.capacities[bin.shape],
            usual_waste: Load(waste_charges.map(|charge| charge.recip() as u64)),
            most_waste: from.slack,
            waste_charges,
            item_charge: ITEM_WEIGHT * bins.ln(),
            leading_misfit: bin.leading_misfit,
            subsets: self.subsets,
        };
        let item = |&size: &u32| Item {
            size,
            load: self.cargo.sizes[size as usize],
            misfit: misfits[size as usize],
        };
        let continuation = |sizes: Vec<u32>| {
            let waste = empty.capacity - sizes.iter().map(|size| item(size).load).sum();
            let of_items: f64 = sizes.iter().map(|size| item(size).misfit).sum();
            let of_waste = price_of(waste, &waste_charges) - price_of(waste, &common);
            let mut taken = sizes.iter().peekable();
            let left = from.left.iter().filter(|size| taken.next_if_eq(size).is_none());
            let packed = sizes.iter().map(|&size| (bin.number as u32, size));
            Beginning {
                left: left.copied().collect(),
                packed: from.packed.iter().copied().chain(packed).collect(),
                slack: from.slack - waste,
                misfit: from.misfit + of_items + of_waste,
            }
        };
        let items = from.left.iter().map(item).filter(|item| item.misfit < WORST_MISFIT);
        empty.fillings(items.collect(), rng, steps).into_iter().map(continuation).collect()
    }

    /// The different beginnings that leave the most packings for so many `bins`.
    fn most_promising(
        &self,
        beam: impl Iterator<Item = Beginning<N>>,
        bins: usize,
    ) -> Vec<Beginning<N>> {
        let mut ranked: Vec<_> = beam.map(|it| (it.entropy(bins), it)).collect();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        ranked.dedup_by(|a, b| a.1.left == b.1.left);
        let width = self.width * (1.0 + LATE_WIDENING / (bins * bins) as f64);
        ranked.into_iter().take(self.most_width.min(width as usize)).map(|(_, it)| it).collect()
    }
}

impl<const N: usize> Beginning<N> {
    /// About the logarithm of the number of ways to pack the rest in so many `bins`, up to a constant. Each
    /// item may go to any bin, and all bins but one must come within the slack of being full.
    fn entropy(&self, bins: usize) -> f64 {
        let bins = bins.max(2) as f64;
        let of_slack: f64 = common_prices(self.slack, bins).iter().map(|price| -price.ln()).sum();
        ITEM_WEIGHT * self.left.len() as f64 * bins.ln() + (bins - 1.0) * of_slack - self.misfit
    }
}
