//! What is to be expected of the pattern LP, which decides when it runs and for how long.

use super::cargo::Cargo;
use super::residual::Residual;

/// With loose cargo, an LP is quick if the table that finds its patterns has no more cells than this.
const CELLS_OF_A_QUICK_LP: u64 = 50_000;
/// With no more items to a bin than this, their sizes decide more than their sum does.
const FEW_PER_BIN: f64 = 3.5;
/// Each resource makes bins harder to fill, and raises that by so many. It does not where cargo can go
/// loose, which has the sets to fall back on.
const MORE_PER_RESOURCE: f64 = 0.35;
/// The pivots of an LP take about so many steps for the cube of its sizes.
const STEPS_PER_CUBED_SIZE: u64 = 4;
/// With its pricing, an LP has no hope of ending in less than so many times that.
const LEAST_PRICING_FACTOR: u64 = 3;
/// The steps that pricing by search may take, however few the sizes.
const PRICING_STEPS: u64 = 1 << 19;
/// An LP that is needed may take as long as so many hard ones, since nothing else will settle the fleet.
const LPS_IF_NEEDED: u64 = 4;
/// A doubtful one gets so many steps at effort 0: a few milliseconds, like the techniques before it.
const STEPS_IF_DOUBTFUL: u64 = 1 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LpDifficulty {
    /// It is soon solved, so it runs to its end.
    Quick,
    /// It is not, but bins hold few items, and no other bound will do.
    Needed,
    /// Bins hold many, so it is slow, and often says no more than the fluid LP.
    Doubtful,
}

impl LpDifficulty {
    pub(super) fn of<const N: usize>(cargo: &Cargo<N>, root: &Residual) -> Self {
        let cells = cargo.widest().volume().saturating_mul(cargo.sizes.len() as u64);
        if cargo.is_plain() || cargo.is_by_volume() && cells <= CELLS_OF_A_QUICK_LP {
            return Self::Quick;
        }
        let items: f64 = root.demand.iter().map(|&count| f64::from(count)).sum();
        let [room, load] = [cargo.room(&root.fleet), cargo.load(&root.demand)]
            .map(|load| cargo.surrogate.bulk(load));
        let in_bins = items * (room / load).min(1.0);
        let bins: u64 = root.fleet.iter().sum();
        let resources = if cargo.has_loose_prices() { 0 } else { cargo.resources() };
        let few = FEW_PER_BIN + MORE_PER_RESOURCE * resources as f64;
        if in_bins <= few * bins as f64 { Self::Needed } else { Self::Doubtful }
    }

    /// What an LP with so many `sizes` may spend at effort 0.
    pub(super) fn steps(self, sizes: usize) -> u64 {
        match self {
            Self::Quick => u64::MAX,
            Self::Needed => hard_lp(sizes).saturating_mul(LPS_IF_NEEDED),
            Self::Doubtful => STEPS_IF_DOUBTFUL,
        }
    }
}

/// The steps of a hard LP with so many `sizes`, by which the later techniques measure their budgets.
pub(super) fn hard_lp(sizes: usize) -> u64 {
    PRICING_STEPS + STEPS_PER_CUBED_SIZE * (sizes as u64).pow(3)
}

/// An LP that would get fewer steps than this is not begun.
pub(super) fn shortest_lp(sizes: usize) -> u64 {
    LEAST_PRICING_FACTOR * STEPS_PER_CUBED_SIZE * (sizes as u64).pow(3)
}
