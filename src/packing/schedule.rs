//! The order in which the techniques try a fleet: the cheapest first, until one settles it. If none
//! does, the `lp_stage` follows.

use super::attempt::{Attempt, FEW_SIZES, Notes};
use super::bounds::quick;
use super::columns::{fluid_lp, small_bins};
use super::heuristics::{auction, beam, even_shares, exchange, greedy, least_slack};
use super::outcome::Outcome;
use super::search::{exact_cover, short_search};
use crate::technique::Technique::{self, *};

/// From so many items to a bin, exact fillings are so common that finding them beats even the LP by volume.
const MANY_TO_A_BIN: u64 = 5;
/// A hasty try gets whichever is more. That is enough for most fleets with a few thousandths to spare.
const HASTY_STEPS_PER_BIN: u64 = 14_000;
const HASTY_STEPS_PER_SIZE: u64 = 2_000;

/// What decides whether a technique is worth its time.
#[derive(Clone, Copy)]
struct Situation {
    /// Otherwise the pattern LP is dear.
    by_volume: bool,
    has_few_sizes: bool,
    has_many_copies: bool,
    has_many_to_a_bin: bool,
    /// By volume alone, only setting the LP up is dear, and a quick packing would spare that.
    could_spare_lp: bool,
}

type Condition = fn(Situation) -> bool;

const SCHEDULE: [(Technique, Condition); 11] = [
    (Greedy, |_| true),
    (FluidLp, |it| !it.by_volume),
    (QuickBounds, |it| it.by_volume),
    (EvenShares, |it| it.has_many_copies),
    (Auction, |it| it.could_spare_lp && !it.has_few_sizes),
    (LeastSlack, |it| !it.has_few_sizes && (!it.by_volume || it.has_many_to_a_bin)),
    (ShortSearch, |it| !it.by_volume || it.could_spare_lp && it.has_few_sizes),
    (Exchange, |it| !it.by_volume),
    (ExactCover, |it| !it.by_volume),
    (SmallBins, |it| !it.by_volume && !it.has_few_sizes),
    (Beam, |it| !it.by_volume || !it.has_few_sizes),
];

/// The techniques for a whole `cargo` that has no loose prices.
pub(super) fn suited<const N: usize>(
    attempt: &Attempt<'_, N>,
    has_lp: bool,
) -> impl Iterator<Item = Technique> + use<N> {
    let by_volume = attempt.cargo.is_by_volume();
    let situation = Situation {
        by_volume,
        has_few_sizes: attempt.cargo.sizes.len() <= FEW_SIZES,
        has_many_copies: attempt.has_many_copies(),
        has_many_to_a_bin: attempt.root.items() / MANY_TO_A_BIN >= attempt.root.bins(),
        could_spare_lp: by_volume && !has_lp,
    };
    SCHEDULE.into_iter().filter(move |(_, suits)| suits(situation)).map(|(technique, _)| technique)
}

/// The heuristics that take no preparation, on few steps.
pub(super) fn in_haste<const N: usize>(attempt: &Attempt<'_, N>) -> Outcome {
    let by_sizes = HASTY_STEPS_PER_SIZE * attempt.cargo.sizes.len() as u64;
    let steps = HASTY_STEPS_PER_BIN.saturating_mul(attempt.root.bins()).max(by_sizes);
    let techniques = [Greedy, LeastSlack, ShortSearch, Exchange];
    run(techniques, attempt, &mut Notes::new(attempt.effort.budget(steps)))
}

/// Runs `techniques` in turn, until one settles the attempt.
pub(super) fn run<const N: usize>(
    techniques: impl IntoIterator<Item = Technique>,
    attempt: &Attempt<'_, N>,
    notes: &mut Notes<'_>,
) -> Outcome {
    techniques.into_iter().fold(Outcome::Unknown, |outcome, technique| {
        let step = match technique {
            Greedy => greedy::step,
            FluidLp => fluid_lp::step,
            QuickBounds => quick::step,
            EvenShares => even_shares::step,
            Auction => auction::step,
            ShortSearch => short_search::step,
            LeastSlack => least_slack::step,
            Exchange => exchange::step,
            ExactCover => exact_cover::step,
            SmallBins => small_bins::step,
            Beam => beam::step,
            _ => unreachable!("{technique:?} is no step of a schedule"),
        };
        outcome.or_else(|| if technique.is_on() { step(attempt, notes) } else { Outcome::Unknown })
    })
}
