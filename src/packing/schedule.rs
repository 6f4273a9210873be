//! The order in which the techniques try a fleet: the cheapest first, until one settles it.

use super::attempt::{Attempt, FEW_SIZES};
use super::memory::Memory;
use super::outcome::Outcome;
use super::pattern::Bins;
use crate::technique::Technique::{self, *};

/// What decides whether a technique is worth its time.
#[derive(Clone, Copy)]
struct Situation {
    /// Otherwise it has come back for more effort, which some techniques have no use for.
    is_new_fleet: bool,
    /// They make the pattern LP dear.
    has_several_resources: bool,
    has_few_sizes: bool,
    /// By volume alone, only setting the LP up is dear, and a quick packing would spare that.
    could_spare_lp: bool,
}

type Condition = fn(Situation) -> bool;

const SCHEDULE: [(Technique, Condition); 9] = [
    (Greedy, |it| it.is_new_fleet),
    (FluidLp, |it| it.is_new_fleet && it.has_several_resources),
    (QuickBounds, |it| it.is_new_fleet && !it.has_several_resources),
    (Auction, |it| it.could_spare_lp && !it.has_few_sizes),
    (ShortSearch, |it| it.has_several_resources || it.could_spare_lp && it.has_few_sizes),
    (Exchange, |it| it.has_several_resources),
    (ExactCover, |it| it.has_several_resources),
    (Beam, |it| it.has_several_resources || !it.has_few_sizes),
    (PatternLp, |_| true),
];

/// For a whole cargo that has no loose prices.
pub(super) fn run(attempt: &Attempt<'_>, memory: &mut Memory) -> Outcome {
    let Attempt { cargo, root, effort } = *attempt;
    let is_new_fleet = !memory.open.iter().any(|open| open.admitted.root == *root);
    let situation = Situation {
        is_new_fleet,
        has_several_resources: cargo.has_several_resources(),
        has_few_sizes: cargo.sizes.len() <= FEW_SIZES,
        could_spare_lp: is_new_fleet && !cargo.has_several_resources() && memory.lp.is_none(),
    };
    // The auction and the LP start from the bins that greedy filling has made.
    let (mut filled, mut rest, budget) = (Bins::new(), root.clone(), &mut effort.unlimited());
    for (technique, _) in SCHEDULE.into_iter().filter(|(_, suits)| suits(situation)) {
        let outcome = match technique {
            Greedy => {
                (filled, rest) = attempt.fill_greedily();
                rest.is_packed(cargo).then(|| std::mem::take(&mut filled)).into()
            }
            FluidLp => attempt.bound_by_fluid_lp(memory),
            QuickBounds => attempt.bound_quickly(memory),
            Auction => attempt.hold_auction(memory, &filled, &rest),
            ShortSearch if situation.has_several_resources => attempt.search_briefly(None, budget),
            // A refusal would teach less than the LP's inequality.
            ShortSearch => attempt.search_briefly(None, budget).unless_impossible(),
            Exchange => attempt.exchange(budget),
            ExactCover => attempt.cover_exactly(None, budget),
            Beam => attempt.search_in_a_beam(),
            _ => attempt.with_lp(memory, std::mem::take(&mut filled)),
        };
        if !matches!(outcome, Outcome::Unknown) {
            return outcome;
        }
    }
    Outcome::Unknown
}
