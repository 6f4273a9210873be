//! The solver's techniques by name, and the switch by which a benchmark measures what each is worth.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

/// A part of the method that is there for speed. First come the packer's, then a scenario's, and then
/// the master's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Technique {
    /// Fills one bin after another as full as it can.
    Greedy,
    /// The LP in which items may be divided.
    FluidLp,
    /// Counts the items that are too large to share a bin.
    QuickBounds,
    /// Gives each bin an even share of each size that has many copies.
    EvenShares,
    /// Fills the first bins almost exactly, to save the spare room for the last.
    LeastSlack,
    /// Waiting items bid for the places of packed ones.
    Auction,
    /// Bin completion with a small budget.
    ShortSearch,
    /// Overfills some bins, and swaps items until none is.
    Exchange,
    /// Lists all patterns that waste little, and combines them.
    ExactCover,
    /// The pattern LP for the small bins alone.
    SmallBins,
    /// Keeps the partial packings that can be completed in the most ways.
    Beam,
    /// With several resources, gives the pattern LP many different patterns in each round.
    VariedPatterns,
    /// Fixes the bins that the pattern LP uses most, and solves it again.
    Dive,
    /// In a dive, uses only patterns that keep to the waste that is left.
    DiveWithinWaste,
    /// The exact search with an LP at each node.
    BranchAndPrice,
    /// In that search, strengthens the LP by rounding sums of its rows.
    RoundingCuts,
    /// Tries the purchases near the LP's one by one, in place of branching.
    PurchaseWalk,
    /// Rounds a purchase's bound up to a cost that the prices can add up to.
    PriceGrid,
    /// Tabulates what whole spot bins cost beside each booked capacity.
    CoverTable,
    /// Packs the best of each batch of screened plans out of turn.
    EarlyPacking,
    /// Lists the plans of a small region, in place of splitting it.
    Listing,
    /// Narrows a region by its LP's reduced costs.
    Tightening,
    /// Decides on the sum of types of one shape before it decides who supplies them.
    Twins,
    /// Bounds all ways to supply that sum by whole bins.
    PooledCuts,
    /// Changes a plan greedily until it obeys the rules.
    Repair,
}

/// A bit for each technique.
static SWITCHED_OFF: AtomicU32 = AtomicU32::new(0);
static WANTED: AtomicU32 = AtomicU32::new(0);

impl Technique {
    /// Those without which the solver is still exact, and has something to start from.
    pub const OPTIONAL: &[Self] = {
        use Technique::*;
        &[
            FluidLp,
            QuickBounds,
            EvenShares,
            LeastSlack,
            Auction,
            ShortSearch,
            Exchange,
            ExactCover,
            SmallBins,
            Beam,
            VariedPatterns,
            Dive,
            DiveWithinWaste,
            BranchAndPrice,
            RoundingCuts,
            PurchaseWalk,
            PriceGrid,
            CoverTable,
            EarlyPacking,
            Listing,
            Tightening,
            Twins,
            PooledCuts,
            Repair,
        ]
    };

    /// Every solve in this process then does without that one of the [`OPTIONAL`](Self::OPTIONAL) techniques.
    pub fn switch_off(technique: Option<Self>) {
        SWITCHED_OFF.store(technique.map_or(0, Self::bit), Relaxed);
    }

    /// The optional ones that have had a turn since the last call. Switching another off changes nothing.
    pub fn take_used() -> Vec<Self> {
        let wanted = WANTED.swap(0, Relaxed);
        Self::OPTIONAL.iter().copied().filter(|it| wanted & it.bit() != 0).collect()
    }

    /// To be asked when it is the technique's turn.
    pub(crate) fn is_on(self) -> bool {
        // Reading first spares the threads a fight over one cache line.
        if WANTED.load(Relaxed) & self.bit() == 0 {
            WANTED.fetch_or(self.bit(), Relaxed);
        }
        SWITCHED_OFF.load(Relaxed) != self.bit()
    }

    fn bit(self) -> u32 {
        1 << self as u32
    }
}
