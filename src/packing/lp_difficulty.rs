//! What is to be expected of the pattern LP, which decides when it runs and for how long.

use super::cargo::Cargo;
use super::residual::Residual;

/// With loose cargo, an LP is quick if the table that finds its patterns has no more cells than this.
const CELLS_OF_A_QUICK_LP: u64 = 50_000;
/// With no more items to a bin than this, their sizes decide more than their sum does.
const FEW_PER_BIN: f64 = 3.5;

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
    pub(super) fn of(cargo: &Cargo, root: &Residual) -> Self {
        let cells = cargo.widest().volume().saturating_mul(cargo.sizes.len() as u64);
        if cargo.is_plain() || !cargo.has_several_resources() && cells <= CELLS_OF_A_QUICK_LP {
            return Self::Quick;
        }
        let items: f64 = root.demand.iter().map(|&count| f64::from(count)).sum();
        let [room, load] = [cargo.room(&root.fleet), cargo.load(&root.demand)]
            .map(|load| cargo.surrogate.bulk(load));
        let in_bins = items * (room / load).min(1.0);
        let bins: u64 = root.fleet.iter().sum();
        if in_bins <= FEW_PER_BIN * bins as f64 { Self::Needed } else { Self::Doubtful }
    }
}
