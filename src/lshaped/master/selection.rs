//! What a region has decided about the suppliers, and what follows from the rules.

use super::space::Space;
use crate::problem::Region;

/// The LP's counts and shares are taken as 0 below this.
const NOISE: f64 = 1e-6;

pub(super) struct Selection<'a> {
    space: &'a Space<'a>,
    /// Selected by every plan of the region.
    chosen: Vec<usize>,
    /// Selected by only some of them.
    open: Vec<usize>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(space: &'a Space<'a>, region: &Region) -> Self {
        let possible = space.suppliers().filter(|&k| region.upper[space.of_supplier(k)] > 0);
        let (chosen, open) = possible.partition(|&k| region.lower[space.of_supplier(k)] > 0);
        Self { space, chosen, open }
    }

    pub(super) fn chosen(&self) -> &[usize] {
        &self.chosen
    }

    /// How many of the open suppliers a plan must select.
    fn lacking(&self) -> usize {
        (self.space.booking_rules().sourcing.min_suppliers as usize)
            .saturating_sub(self.chosen.len())
    }

    fn fee(&self, supplier: usize) -> f64 {
        self.space.booking_rules().suppliers[supplier].fee
    }

    /// No allowed plan of the region pays less in fees.
    pub(super) fn least_fees(&self) -> f64 {
        let mut open: Vec<f64> = self.open.iter().map(|&k| self.fee(k)).collect();
        open.sort_by(f64::total_cmp);
        let chosen = self.chosen.iter().map(|&k| self.fee(k));
        chosen.chain(open.into_iter().take(self.lacking())).fold(0.0, |sum, fee| sum + fee)
    }

    /// Applies the suppliers' limits and the rules on their number. `None` if no selection will do.
    pub(super) fn narrow(&self, region: &mut Region) -> Option<()> {
        let booking_rules = self.space.booking_rules();
        let room =
            (booking_rules.min_share.most_shares() as usize).checked_sub(self.chosen.len())?;
        if self.lacking() > room.min(self.open.len()) || self.best_surplus_reliability(room) < 0 {
            return None;
        }
        for &k in self.chosen.iter().chain(&self.open) {
            let (supplier, total) = (&booking_rules.suppliers[k], self.space.of_supplier(k));
            let (lower, upper) = (&mut region.lower[total], &mut region.upper[total]);
            if *lower > 0 || self.lacking() == self.open.len() && self.lacking() > 0 {
                *lower = supplier.least_bins().max(*lower);
            }
            *upper = supplier.most_bins().min(*upper);
            if *upper < supplier.least_bins() || *lower == 0 && room == 0 {
                *upper = 0;
            }
            if lower > upper {
                return None;
            }
        }
        Some(())
    }

    /// With the most reliable of the open suppliers, of whom there is `room` for so many.
    fn best_surplus_reliability(&self, room: usize) -> i128 {
        let surplus = |&k: &usize| self.space.booking_rules().surplus_reliability(k);
        let mut open: Vec<i128> = self.open.iter().map(surplus).collect();
        open.sort_by(|a, b| b.cmp(a));
        let helpful = open.iter().filter(|&&surplus| surplus > 0).count();
        let taken = helpful.clamp(self.lacking(), room);
        self.chosen.iter().map(surplus).chain(open.into_iter().take(taken)).sum()
    }

    /// An open supplier whose choice may move the bound by much. Either it has a type without a twin,
    /// or the LP's `counts` owe fees that the bound lacks, and those are more than `petty`.
    pub(super) fn costly(&self, outline: &Region, counts: &[f64], petty: f64) -> Option<usize> {
        let types = &self.space.booking_rules().types;
        let stands_out = |k: usize| types[k].iter().any(|&t| outline.width(t) > 0);
        let owes_fees = self.fees_owed(counts) > petty;
        self.most_used(counts, |k| owes_fees || stands_out(k))
    }

    /// An open supplier, if the LP's `counts` owe a fee or break a rule that it does not see.
    pub(super) fn unsettled(&self, counts: &[f64]) -> Option<usize> {
        let booking_rules = self.space.booking_rules();
        let volume = |t: usize| booking_rules.volumes[t] as f64 * counts[t];
        let whole: f64 = (0..self.space.types).map(volume).sum();
        let share =
            |k: usize| booking_rules.types[k].iter().map(|&t| volume(t)).sum::<f64>() / whole;
        let falls_short = |k: usize| {
            counts[self.space.of_supplier(k)] + NOISE
                < booking_rules.suppliers[k].least_bins() as f64
                || share(k) + NOISE < booking_rules.sourcing.min_share
        };
        let selected = self.chosen.iter().copied().chain(self.used(counts));
        let is_flouted = self.used(counts).count() < self.lacking()
            || self.used(counts).any(falls_short)
            || selected.map(|k| booking_rules.surplus_reliability(k)).sum::<i128>() < 0
            || self.fees_owed(counts) > NOISE * self.least_fees();
        self.most_used(counts, |_| is_flouted)
    }

    /// The open suppliers that the LP's `counts` book from.
    fn used(&self, counts: &[f64]) -> impl Iterator<Item = usize> {
        self.open.iter().copied().filter(|&k| counts[self.space.of_supplier(k)] > NOISE)
    }

    fn fees_owed(&self, counts: &[f64]) -> f64 {
        let selected = self.chosen.iter().copied().chain(self.used(counts));
        selected.map(|k| self.fee(k)).sum::<f64>() - self.least_fees()
    }

    /// Of the open suppliers that are `wanted`; of equals, the one with the lowest fee.
    fn most_used(&self, counts: &[f64], wanted: impl Fn(usize) -> bool) -> Option<usize> {
        let bins = |k: usize| counts[self.space.of_supplier(k)];
        (self.open.iter().copied().filter(|&k| wanted(k)))
            .max_by(|&a, &b| bins(a).total_cmp(&bins(b)).then(self.fee(b).total_cmp(&self.fee(a))))
    }
}
