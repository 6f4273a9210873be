//! Bins that cost nothing to book. A rule can call for up to a million of them, and then countless
//! plans tie. The search must neither list those, nor end on a large one where a small one will do.

use crate::problem::{Instance, Region};

/// Each search for a small plan allows so many times the free bins of the one before.
const WIDENING: u64 = 4;

/// The types that are free up to their limit, if that is past the bins that can carry cargo. Each
/// comes with that useful count.
#[derive(Default)]
pub(crate) struct FreeBins(Vec<(usize, u64)>);

impl FreeBins {
    pub(crate) fn new(instance: &Instance, plans: &Region) -> Self {
        if instance.booking_rules().calling_for_idle_bins().is_empty() {
            return Self::default();
        }
        let is_free = |&(t, useful): &(usize, u64)| {
            let contract = instance.bin_types()[t].contract();
            plans.upper[t] > useful.max(plans.lower[t]) && contract.cost_of(plans.upper[t]) == 0.0
        };
        Self(instance.useful_bookings().into_iter().enumerate().filter(is_free).collect())
    }

    /// Ever larger parts of `plans`, to be searched before the whole.
    pub(crate) fn smaller_parts<'a>(&'a self, plans: &'a Region) -> impl Iterator<Item = Region> {
        let factors = std::iter::successors(Some(1), |factor: &u64| factor.checked_mul(WIDENING));
        let parts = factors.map(|factor| self.capped(plans, factor));
        parts.take_while(move |part| part != plans)
    }

    /// `region`, with no more free bins than `factor` times the useful ones, where it has a choice.
    pub(super) fn capped(&self, region: &Region, factor: u64) -> Region {
        let mut part = region.clone();
        for &(t, useful) in &self.0 {
            part.upper[t] =
                useful.max(1).saturating_mul(factor).clamp(part.lower[t], part.upper[t]);
        }
        part
    }

    /// A plan that costs the same as `plan` on the day, if it has free bins that carry nothing.
    pub(super) fn without_idle(&self, plan: &[u64]) -> Option<Vec<u64>> {
        let mut idle = self.0.iter().filter(|&&(t, useful)| plan[t] > useful).peekable();
        idle.peek()?;
        let mut trimmed = plan.to_vec();
        idle.for_each(|&(t, useful)| trimmed[t] = useful);
        Some(trimmed)
    }
}
