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
use super::full_patterns;
use super::suitability::Suitability;
use crate::packing::budget::Budget;
use crate::packing::cargo::Cargo;
use crate::packing::pattern::{Bins, Pattern};
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::most_waste;
use crate::packing::search::{catalogue, scarcity};

use crate::packing::attempt::{Attempt, FEW_SIZES, Notes};
use crate::packing::lp_difficulty::hard_lp;
use crate::packing::outcome::Outcome;
use crate::problem::Load;

/// A fleet is tight if it may waste less than one part in so many of its room.
const TIGHT: f64 = 2_000.0;
/// Or if it has just two resources, and the product of their shares is less than one in so many.
const TIGHT_TOGETHER: f64 = 250_000.0;
/// With more items, in all or to a bin, the patterns are too many or too hard to find.
const MOST_ITEMS: u64 = 1_200;
const MOST_ITEMS_PER_BIN: u64 = 8;
/// Wastes are counted in units that keep them within this, up to which an `f32` is exact.
const MOST_UNITS: u64 = 1 << 24;
/// A listed pattern wastes no more than so many bins do on average. By volume alone that may be more, since with
/// several resources the patterns grow as a power of it.
const WASTE_IN_BINS: f64 = 3.0;
const WASTE_IN_BINS_BY_VOLUME: f64 = 6.0;
/// Each further effort allows so many times that.
const WASTE_GROWTH: f64 = 1.4;
const WASTE_GROWTH_BY_VOLUME: f64 = 2.0;
/// The rough count of ways meets a pattern up to about so many times.
const WAYS_PER_PATTERN: f32 = 10.0;
/// Listing ends after one part in so many of the steps.
const PARTS_FOR_LISTING: u64 = 4;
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
const BYTES_PER_QUOTA: usize = 4 * size_of::<Entry<'_, 2>>();
/// It may take as long as so many hard LPs, which is about what the dive after it would.
const LPS_PER_BEAM: u64 = 4;
/// A fleet with more patterns than this has so many packings that the LP and a dive are quicker.
const PATTERNS_PER_SQUARED_SIZE: usize = 2;

/// Some filled bins, and the chances for the rest.
struct Beginning<'a, const W: usize> {
    bins: Vec<&'a Pattern>,
    chances: Chances<'a, W>,
}

/// A beginning, and its next bin.
type Step<'b, 'a, const W: usize> = (&'b Beginning<'a, W>, &'b Entry<'a, W>);

pub(crate) fn step<const N: usize>(attempt: &Attempt<'_, N>, _: &mut Notes<'_>) -> Outcome {
    search(attempt).into()
}

/// Packs all of the root, if it is tight and the patterns that waste little are few enough to list.
pub(crate) fn search<const N: usize>(attempt: &Attempt<'_, N>) -> Option<Bins> {
    let Attempt { cargo, root, effort, .. } = *attempt;
    if root.items() > MOST_ITEMS.min(MOST_ITEMS_PER_BIN.saturating_mul(root.bins())) {
        return None;
    }
    let waste = most_waste(cargo, root)?;
    let shares = waste.shares_of(cargo.room(&root.fleet));
    let mut tightest: Vec<usize> = (0..cargo.resources()).collect();
    tightest.sort_by(|&a, &b| shares[a].total_cmp(&shares[b]));
    let are_both_tight =
        matches!(tightest[..], [a, b] if shares[a] * shares[b] * TIGHT_TOGETHER < 1.0);
    if shares[tightest[0]] * TIGHT >= 1.0 && !(are_both_tight && cargo.sizes.len() > FEW_SIZES) {
        return None;
    }
    let budget = &mut effort.budget(LPS_PER_BEAM * hard_lp(attempt.counted_sizes() as usize));
    let patterns = wasting_little(attempt, waste, budget)?;
    match tightest[..] {
        [first, second, ..] => follow(attempt, &patterns, waste, [first, second], budget),
        _ => follow(attempt, &patterns, waste, [tightest[0]], budget),
    }
}

/// Follows the chances of the `patterns`, which heed the `waste` in these `resources`.
fn follow<const N: usize, const W: usize>(
    Attempt { cargo, root, .. }: &Attempt<'_, N>,
    patterns: &[Pattern],
    waste: Load<N>,
    resources: [usize; W],
    budget: &mut Budget<'_>,
) -> Option<Bins> {
    let amounts =
        |load: Load<N>| resources.map(|it| (load[it] / (waste[it] / MOST_UNITS + 1)) as f32);
    let with_wastes =
        patterns.iter().map(|it| (it, amounts(cargo.capacities[it.shape] - it.load(cargo))));
    let chances = Chances::new((*root).clone(), amounts(waste), with_wastes);
    if !budget.spend(FIRST_ROUNDS * STEPS_PER_READING * chances.len()) {
        return None;
    }
    widen(cargo, &chances.settled(FIRST_ROUNDS)?, budget)
}

/// The patterns that take little of the fleet's `waste`, unless they are too many.
fn wasting_little<const N: usize>(
    attempt: &Attempt<'_, N>,
    waste: Load<N>,
    budget: &mut Budget<'_>,
) -> Option<Vec<Pattern>> {
    let Attempt { cargo, root, effort, .. } = *attempt;
    let (first_factor, growth) = match cargo.is_by_volume() {
        true => (WASTE_IN_BINS_BY_VOLUME, WASTE_GROWTH_BY_VOLUME),
        false => (WASTE_IN_BINS, WASTE_GROWTH),
    };
    let factor = first_factor * growth.powi(effort.level as i32);
    let mut suitability = Suitability::new(cargo, &root.fleet, waste);
    if !cargo.is_by_volume() && !suitability.adapt(&root.sizes_of_items(), waste, budget) {
        return None;
    }
    let little = |usual: [f64; N]| Load(usual.map(|it| (factor * it) as u64)).zip(waste, u64::min);
    let targets =
        Vec::from_iter(suitability.usual_wastes().map(|(shape, usual)| (shape, little(usual))));
    let most = effort
        .doubled(PATTERNS_PER_SQUARED_SIZE * attempt.counted_sizes().pow(2) as usize)
        .min(catalogue::MOST_PATTERNS);
    // Counting is far quicker than a listing that fails, but knows only one resource.
    if cargo.is_by_volume() {
        let ways: f32 =
            scarcity::ways(cargo, root, targets.first()?.1.volume(), budget).iter().sum();
        if ways > WAYS_PER_PATTERN * most as f32 {
            return None;
        }
    }
    budget.lend(budget.left() / PARTS_FOR_LISTING, |budget| {
        full_patterns::list(cargo, root, &targets, most, budget)
    })
}

/// Searches ever more widely, until the steps or the memory are spent, or nothing has been left out.
fn widen<const N: usize, const W: usize>(
    cargo: &Cargo<N>,
    root: &Chances<'_, W>,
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
fn likeliest<'b, 'a, const W: usize>(
    beam: &'b [Beginning<'a, W>],
    quota: usize,
) -> (Vec<Step<'b, 'a, W>>, usize) {
    let steps_from = |from: &'b Beginning<'a, W>| {
        let promise = |entry: &Entry<'_, W>| from.chances.entropy + entry.chance.min(1.0).ln();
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

fn rest<const W: usize>((from, entry): &Step<'_, '_, W>) -> Residual {
    let mut rest = from.chances.residual.clone();
    rest.take(entry.pattern, 1);
    rest
}

fn take<'a, const W: usize>((from, entry): Step<'_, 'a, W>) -> Option<Beginning<'a, W>> {
    let chances = from.chances.after(entry).settled(FURTHER_ROUNDS)?;
    Some(Beginning { bins: from.bins.iter().copied().chain([entry.pattern]).collect(), chances })
}
