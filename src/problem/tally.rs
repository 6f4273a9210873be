//! A few figures that sum up some items' amounts of one resource.

use super::gcd;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Tally {
    pub total: u64,
    pub largest: u64,
    /// Every amount is a multiple of this.
    step: u64,
}

impl Tally {
    /// Of pairs of an amount and its copies.
    pub(super) fn of(amounts: impl Iterator<Item = (u64, u64)>) -> Self {
        amounts.fold(Self::default(), |Self { total, largest, step }, (amount, copies)| Self {
            total: total + amount * copies,
            largest: largest.max(amount),
            step: if step == 1 { 1 } else { gcd(step, amount) },
        })
    }

    /// The most bins with this `room` that can be full by this resource, if each item fits one. A full bin
    /// is over half full, and has no room for the largest item.
    pub(super) fn most_full_bins(&self, room: u64) -> u64 {
        // Amounts come in steps, so the unit does not matter.
        let (exceeded, step) = ((room - self.largest).max(room / 2), self.step.max(1));
        self.total / (exceeded - exceeded % step).saturating_add(step)
    }
}
