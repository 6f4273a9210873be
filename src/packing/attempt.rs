//! What every step of the schedule is given: `fn step(&Attempt, &mut Notes) -> Outcome`.

use super::bounds::valuation::Valuation;
use super::budget::{Budget, Effort};
use super::cargo::Cargo;
use super::pattern::Bins;
use super::residual::Residual;

/// With no more sizes than this, a short search and the LP are quicker than an auction or a beam, and
/// a dive is over before a second thread is of use.
pub(super) const FEW_SIZES: usize = 64;
/// The budgets of the steps before the LP grow with the sizes up to so many, and then stay as they are.
const MOST_SIZES_THAT_COUNT: u64 = 256;

/// One try at packing `root` within its allowance.
#[derive(Clone, Copy)]
pub(crate) struct Attempt<'a, const N: usize> {
    pub cargo: &'a Cargo<N>,
    pub root: &'a Residual,
    pub effort: Effort<'a>,
    /// The LP's prices, if they are known. They shorten the searches.
    pub valuation: Option<&'a Valuation>,
}

/// What the steps of an attempt share, and what they leave behind besides their outcome.
pub(crate) struct Notes<'a> {
    /// For all steps together. Each also keeps to a budget of its own.
    pub budget: Budget<'a>,
    /// The bins that greedy filling has made, and what it has left.
    pub greedy: Option<(Bins, Residual)>,
    /// Prices that rule the fleet out, and perhaps others too.
    pub refutation: Option<Valuation>,
    /// A packing into a few more bins than the fleet has: the answer of a run that is cut short.
    pub larger_packing: Option<Bins>,
}

impl<'a, const N: usize> Attempt<'a, N> {
    pub(super) fn new(cargo: &'a Cargo<N>, root: &'a Residual, effort: Effort<'a>) -> Self {
        Self { cargo, root, effort, valuation: None }
    }

    pub(super) fn counted_sizes(&self) -> u64 {
        (self.cargo.sizes.len() as u64).min(MOST_SIZES_THAT_COUNT)
    }
}

impl<'a> Notes<'a> {
    pub(super) fn new(budget: Budget<'a>) -> Self {
        Self { budget, greedy: None, refutation: None, larger_packing: None }
    }
}
