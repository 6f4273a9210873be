//! Finding a packing where many different items must fill every bin to within a few units. It
//! proves nothing.
//!
//! There the LP admits nearly any first bins, and objects only when it is far too late. This search
//! lists the patterns that waste little, and fills one bin after another so as to leave the most
//! packings, as far as their `chances` tell. It follows a few such beginnings side by side, and more
//! if they all fail.

use std::collections::HashSet;

use rayon::prelude::*;

use super::chances::{Chances, Entry};
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::most_waste;
use crate::packing::search::{catalogue, scarcity};

use crate::packing::attempt::{Attempt, Notes};
use crate::packing::lp_difficulty::hard_lp;
use crate::packing::outcome::Outcome;
use crate::problem::Load;

/// A fleet is tight if it may waste less than one part in so many of its room.
const TIGHT: f64 = 2_000.0;
/// With more items, in all or to a bin, the patterns are too many or too hard to find.
const MOST_ITEMS: u64 = 1_200;
const MOST_ITEMS_PER_BIN: u64 = 8;
/// Wastes are counted in units that keep them within this, up to which an `f32` is exact.
const MOST_UNITS: u64 = 1 << 24;
/// A listed pattern wastes no more than so many bins do on average. Each further effort doubles it.
const MOST_WASTE_IN_BINS: usize = 6;
/// The rough count of ways meets a pattern up to about so many times.
const WAYS_PER_PATTERN: f32 = 10.0;
/// Listing gives up after one part in so many of the steps.
const PARTS_FOR_LISTING: u64 = 8;
/// Rounds of scaling, at first and after each bin. More find no more packings in the same time.
const FIRST_ROUNDS: usize = 25;
const FURTHER_ROUNDS: usize = 3;
/// What a round takes for each entry or size that it reads.
const STEPS_PER_READING: usize = 3;
/// A search has a quota of what each of its levels may read. The first has this part of what the
/// root holds, and each further one so many times the last.
const WIDENING: usize = 4;
/// That keeps a beam to about 130 MB.
const LARGEST_QUOTA: usize = 1 << 21;
/// Two levels of the beam are alive at once, in lists that may be half empty.
const BYTES_PER_QUOTA: usize = 4 * size_of::<Entry<'_>>();
/// It may take as long as so many hard LPs, which is about what the dive after it would.
const LPS_PER_BEAM: u64 = 4;
/// A fleet with more patterns than this has so many packings that the LP and a dive are quicker.
const PATTERNS_PER_SQUARED_SIZE: usize = 2;

/// Some filled bins, and the chances for the rest.
struct Beginning<'a> {
    bins: Vec<&'a Pattern>,
    chances: Chances<'a>,
}

/// A beginning, and its next bin.
type Step<'b, 'a> = (&'b Beginning<'a>, &'b Entry<'a>);

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, _: &mut Notes<'_>) -> Outcome {
    search(attempt).into()
}

/// Packs all of the root, if it is tight and the patterns that waste little are few enough to list.
pub(crate) fn search<const N: usize>(attempt: &Attempt<'_, N>) -> Option<Bins> {
    let Attempt { cargo, root, effort, .. } = *attempt;
    let items: u64 = root.demand.iter().copied().map(u64::from).sum();
    if items > MOST_ITEMS.min(MOST_ITEMS_PER_BIN * root.fleet.iter().sum::<u64>()) {
        return None;
    }
    let waste = most_waste(cargo, root)?;
    let resource = tight_resource(waste, cargo.room(&root.fleet))?;
    let budget = &mut effort.budget(LPS_PER_BEAM * hard_lp(attempt.counted_sizes() as usize));
    let patterns = wasting_little(attempt, waste, budget)?;

    let unit = waste[resource] / MOST_UNITS + 1;
    let amount = |load: Load<N>| (load[resource] / unit) as f32;
    let with_wastes =
        patterns.iter().map(|it| (it, amount(cargo.capacities[it.shape] - it.load(cargo))));
    let chances = Chances::new(root.clone(), amount(waste), with_wastes);
    if !budget.spend(FIRST_ROUNDS * STEPS_PER_READING * chances.len()) {
        return None;
    }
    widen(cargo, &chances.settled(FIRST_ROUNDS)?, budget)
}

/// The resource in which the least of the `room` may be wasted, if that is tight.
fn tight_resource<const N: usize>(waste: Load<N>, room: Load<N>) -> Option<usize> {
    let pairs = waste.0.into_iter().zip(room.0).enumerate();
    let counted = pairs.filter(|&(_, (_, room))| room > 0);
    let shares = counted.map(|(resource, (waste, room))| (resource, waste as f64 / room as f64));
    let (resource, share) = shares.min_by(|a, b| a.1.total_cmp(&b.1))?;
    (share * TIGHT < 1.0).then_some(resource)
}

/// The patterns that take little of the fleet's `waste`, unless they are too many.
fn wasting_little<const N: usize>(
    attempt: &Attempt<'_, N>,
    waste: Load<N>,
    budget: &mut Budget<'_>,
) -> Option<Vec<Pattern>> {
    let Attempt { cargo, root, effort, .. } = *attempt;
    let (bins, factor) = (root.fleet.iter().sum::<u64>(), effort.doubled(MOST_WASTE_IN_BINS));
    // Half a unit more makes up for wastes that are whole numbers.
    let little = |total: u64| (factor as f64 * (total as f64 / bins as f64 + 0.5)) as u64;
    let allowed = Load(waste.0.map(little));
    let allowed = allowed.zip(waste, u64::min);
    let most = effort
        .doubled(PATTERNS_PER_SQUARED_SIZE * attempt.counted_sizes().pow(2) as usize)
        .min(catalogue::MOST_PATTERNS);
    // Counting is far quicker than a listing that fails, but knows only one resource.
    if cargo.is_by_volume() {
        let ways: f32 = scarcity::ways(cargo, root, allowed.volume(), budget).iter().sum();
        if ways > WAYS_PER_PATTERN * most as f32 {
            return None;
        }
    }
    budget.lend(budget.left() / PARTS_FOR_LISTING, |budget| {
        catalogue::wasting_at_most(cargo, root, allowed, most, budget)
    })
}

/// Searches ever more widely, until the steps or the memory are spent, or nothing has been left out.
fn widen<const N: usize>(
    cargo: &Cargo<N>,
    root: &Chances<'_>,
    budget: &mut Budget<'_>,
) -> Option<Bins> {
    let mut quota = root.len().div_ceil(WIDENING);
    loop {
        let mut beam = vec![Beginning { bins: Vec::new(), chances: root.clone() }];
        let mut has_left_out = false;
        while !beam.is_empty() {
            let (steps, length) = likeliest(&beam, quota);
            if let Some((from, last)) = steps.iter().find(|step| rest(step).is_packed(cargo)) {
                let bins = from.bins.iter().chain([&last.pattern]);
                return Some(bins.map(|&pattern| (pattern.clone(), 1)).collect());
            }
            // Sifting the entries takes as long as a round.
            if !budget.spend((1 + FURTHER_ROUNDS) * STEPS_PER_READING * length) {
                return None;
            }
            has_left_out |= length >= quota;
            beam = steps.into_par_iter().filter_map(take).collect();
        }
        quota *= WIDENING;
        if !has_left_out || quota > LARGEST_QUOTA.min(budget.spare_bytes() / BYTES_PER_QUOTA) {
            return None;
        }
    }
}

/// The steps that leave the most packings and differ in what they leave, until they have `quota` to
/// read; and how much they have. So the beam is widest towards the end, where steps are cheap and
/// packings are rare.
fn likeliest<'b, 'a>(beam: &'b [Beginning<'a>], quota: usize) -> (Vec<Step<'b, 'a>>, usize) {
    let steps_from = |from: &'b Beginning<'a>| {
        let promise = |entry: &Entry<'_>| from.chances.entropy + entry.chance.min(1.0).ln();
        from.chances.of_surest_size().map(move |entry| (promise(entry), (from, entry)))
    };
    let mut ranked: Vec<_> = beam.par_iter().flat_map_iter(steps_from).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut steps, mut length, mut seen) = (Vec::new(), 0, HashSet::new());
    for (_, step) in ranked {
        let Residual { demand, fleet, .. } = rest(&step);
        if seen.insert((demand, fleet)) {
            length += step.0.bins.len() + step.0.chances.len();
            steps.push(step);
        }
        if length >= quota {
            break;
        }
    }
    (steps, length)
}

fn rest((from, entry): &Step<'_, '_>) -> Residual {
    let mut rest = from.chances.residual.clone();
    rest.take(entry.pattern, 1);
    rest
}

fn take<'a>((from, entry): Step<'_, 'a>) -> Option<Beginning<'a>> {
    let chances = from.chances.after(entry).settled(FURTHER_ROUNDS)?;
    Some(Beginning { bins: from.bins.iter().copied().chain([entry.pattern]).collect(), chances })
}
