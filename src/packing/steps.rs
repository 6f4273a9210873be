//! What each method may spend on a cargo, in steps at effort 0. A thousand take a few microseconds.

use super::budget::Effort;
use super::cargo::Cargo;
use super::lp_difficulty::LpDifficulty;
use super::search::parallel_search::Stints;

/// The exact search with the LP's prices.
pub(super) const SEARCH: u64 = 1 << 19;
/// The exact cover. The LP's prices shorten its list so much that it is worth more steps with them.
pub(super) const COVER_WITHOUT_PRICES: u64 = 1 << 18;
pub(super) const COVER_WITH_PRICES: u64 = 1 << 21;
/// What starting another dive counts for.
pub(super) const RESTART: usize = 1_000;

/// The short search, for each size.
const SHORT_SEARCH_PER_SIZE: u64 = 200;
/// Finely measured bins make a plain LP dearer, so the short search before it gets a further step
/// for each size and so many units of width, up to the width at which the LP's cost stops growing.
const UNITS_PER_STEP: u64 = 16;
const WIDEST_THAT_COUNTS: u64 = 1 << 14;
/// Past so many sizes, the short search, the auction and the beam get no more.
const MOST_SIZES_THAT_COUNT: u64 = 256;
/// That makes an auction that fails cost about an eighth of the LP that follows it.
const CUBED_SIZES_PER_AUCTION_STEP: u64 = 2;
const EXCHANGE_PER_SIZE: u64 = 3_000;
/// The pivots of an LP take about so many steps for the cube of its sizes.
const PIVOTING_PER_CUBED_SIZE: u64 = 4;
/// With its pricing, an LP has no hope of ending in less than so many times that.
const LEAST_LP_FACTOR: u64 = 3;
const DOUBTFUL_LP: u64 = 1 << 20;
/// These may take as long as so many hard LPs.
const LPS_PER_NEEDED_LP: u64 = 4;
const LPS_PER_FIRST_DIVE: u64 = 64;
const LPS_PER_SEARCH: u64 = 4;
const LPS_PER_BEAM: u64 = 4;
/// The trees of a search with the LP meet so often. One that ends waits for half a stint, on average,
/// but each meeting interrupts an LP.
const MOST_STINTS: u64 = 32;
/// That is enough for a pass over the catalogue, without which a stint gets nowhere.
const SHORTEST_STINT: u64 = 1 << 18;
/// The search with the LP finds most of what further dives would, so they get a small share.
const FURTHER_DIVES_PER_LP: u64 = 4;
/// With more cells than this in its table, pricing by volume is slow.
const CELLS_OF_A_WIDE_CARGO: u64 = 800_000;
/// Patterns that may be listed at effort 0. Each further effort allows twice as many.
const BASE_CATALOGUE: usize = 20_000;
const LARGEST_CATALOGUE: usize = 1_000_000;
/// A fleet with more patterns than this has so many packings that the LP and a dive are quicker.
const BEAM_PATTERNS_PER_SQUARED_SIZE: usize = 2;

/// A fraction of what the first LP would cost.
pub(super) fn short_search(cargo: &Cargo) -> u64 {
    let width = if cargo.is_plain() { cargo.widest().volume().min(WIDEST_THAT_COUNTS) } else { 0 };
    (SHORT_SEARCH_PER_SIZE + width / UNITS_PER_STEP) * sizes(cargo).min(MOST_SIZES_THAT_COUNT)
}

pub(super) fn auction(cargo: &Cargo) -> u64 {
    sizes(cargo).min(MOST_SIZES_THAT_COUNT).pow(3) / CUBED_SIZES_PER_AUCTION_STEP
}

pub(super) fn exchange(cargo: &Cargo) -> u64 {
    EXCHANGE_PER_SIZE * sizes(cargo)
}

/// Among few items exchanges succeed at once or hardly ever. They stop here, and each further
/// effort only doubles it.
pub(super) fn longest_exchange(cargo: &Cargo) -> u64 {
    sizes(cargo).pow(3)
}

pub(super) fn lp(cargo: &Cargo, lp_difficulty: LpDifficulty) -> u64 {
    match lp_difficulty {
        LpDifficulty::Quick => u64::MAX,
        LpDifficulty::Needed => hard_lp(cargo).saturating_mul(LPS_PER_NEEDED_LP),
        LpDifficulty::Doubtful => DOUBTFUL_LP,
    }
}

/// An LP that would get fewer steps than this is not begun.
pub(super) fn shortest_lp(cargo: &Cargo) -> u64 {
    LEAST_LP_FACTOR * PIVOTING_PER_CUBED_SIZE * sizes(cargo).pow(3)
}

pub(super) fn first_dive(cargo: &Cargo, lp_difficulty: LpDifficulty) -> u64 {
    hard_lp(cargo) * if lp_difficulty == LpDifficulty::Doubtful { 1 } else { LPS_PER_FIRST_DIVE }
}

pub(super) fn further_dives(cargo: &Cargo) -> u64 {
    hard_lp(cargo) / FURTHER_DIVES_PER_LP
}

pub(super) fn search_with_lp(cargo: &Cargo) -> u64 {
    LPS_PER_SEARCH * hard_lp(cargo)
}

pub(super) fn stints(cargo: &Cargo) -> Stints {
    let count = (search_with_lp(cargo) / SHORTEST_STINT).min(MOST_STINTS);
    Stints { count, steps: search_with_lp(cargo) / count }
}

pub(super) fn beam(cargo: &Cargo) -> u64 {
    LPS_PER_BEAM * hard_lp_of(sizes(cargo).min(MOST_SIZES_THAT_COUNT))
}

pub(super) fn most_beam_patterns(cargo: &Cargo, effort: Effort<'_>) -> usize {
    let sizes = sizes(cargo).min(MOST_SIZES_THAT_COUNT) as usize;
    effort.doubled(BEAM_PATTERNS_PER_SQUARED_SIZE * sizes.pow(2)).min(LARGEST_CATALOGUE)
}

pub(super) fn most_patterns(effort: Effort<'_>) -> usize {
    effort.doubled(BASE_CATALOGUE).min(LARGEST_CATALOGUE)
}

pub(super) fn is_wide(cargo: &Cargo) -> bool {
    cargo.widest().volume().saturating_mul(sizes(cargo)) > CELLS_OF_A_WIDE_CARGO
}

fn hard_lp(cargo: &Cargo) -> u64 {
    hard_lp_of(sizes(cargo))
}

fn hard_lp_of(sizes: u64) -> u64 {
    SEARCH + PIVOTING_PER_CUBED_SIZE * sizes.pow(3)
}

fn sizes(cargo: &Cargo) -> u64 {
    cargo.sizes.len() as u64
}
