//! Changing a plan greedily until it obeys the rules, so that the search has an incumbent early.

use super::space::Space;
use crate::problem::{Breach, Side};
use crate::technique::Technique;

/// Repairing can go in circles, where it adds a supplier for one rule and drops it for another.
const MOST_STEPS: usize = 200;

/// An allowed plan near `plan`, with no more bins than `limits`, if one is easy to find.
pub(super) fn repaired(space: &Space<'_>, plan: Vec<u64>, limits: &[u64]) -> Option<Vec<u64>> {
    let mut repair = Repair { space, plan, limits: space.plan(limits).to_vec() };
    for _ in 0..MOST_STEPS {
        let Some(breach) = space.booking_rules().breaches(&repair.plan).next() else {
            return Some(repair.plan);
        };
        Technique::Repair.is_on().then(|| repair.answer(breach))??;
    }
    None
}

struct Repair<'a> {
    space: &'a Space<'a>,
    plan: Vec<u64>,
    /// 0 for the types of a supplier that has been dropped.
    limits: Vec<u64>,
}

impl Repair<'_> {
    fn answer(&mut self, breach: Breach) -> Option<()> {
        let booking_rules = self.space.booking_rules();
        let reliability = |&k: &usize| booking_rules.surplus_reliability(k);
        match breach {
            Breach::TooFewSuppliers => self.grow(self.most_reliable_newcomer()?, |_| 1),
            Breach::Unreliable => match self.most_reliable_newcomer() {
                Some(newcomer) if reliability(&newcomer) > 0 => self.grow(newcomer, |_| 1),
                _ => self.drop(booking_rules.selected(&self.plan).min_by_key(reliability)?),
            },
            Breach::TooManyBins(k) => {
                let excess =
                    booking_rules.bins(k, &self.plan) - booking_rules.suppliers[k].most_bins();
                let booked = booking_rules.types[k].iter().copied().filter(|&t| self.plan[t] > 0);
                let smallest = booked.min_by_key(|&t| booking_rules.volumes[t])?;
                self.plan[smallest] = self.plan[smallest].saturating_sub(excess);
            }
            Breach::TooFewBins(k) => {
                let lacking =
                    booking_rules.suppliers[k].min_bins - booking_rules.bins(k, &self.plan);
                self.grow(k, |_| lacking);
            }
            Breach::SmallShare(k) => self.raise_share(k)?,
            Breach::Side(side) => self.meet(&booking_rules.sides[side])?,
        }
        Some(())
    }

    /// Drops bins of the type that counts most against `side` or, if none is booked, adds the one that
    /// counts most for it.
    fn meet(&mut self, side: &Side) -> Option<()> {
        let scope = |t: usize| {
            if side.factors[t] < 0 {
                self.plan[t]
            } else {
                self.limits[t].saturating_sub(self.plan[t])
            }
        };
        let movable = (0..self.plan.len()).filter(|&t| side.factors[t] != 0 && scope(t) > 0);
        let t = movable.max_by_key(|&t| (side.factors[t] < 0, side.factors[t].abs()))?;
        let lacking =
            side.surplus(&self.plan).unsigned_abs().div_ceil(side.factors[t].unsigned_abs().into());
        let bins = lacking.min(scope(t).into()) as i64;
        self.plan[t] = self.plan[t].saturating_add_signed(bins * side.factors[t].signum());
        Some(())
    }

    /// Moves volume to `supplier` from the largest one, or drops it if there are too many.
    fn raise_share(&mut self, supplier: usize) -> Option<()> {
        let booking_rules = self.space.booking_rules();
        if booking_rules.selected(&self.plan).count() as u64 > booking_rules.min_share.most_shares()
        {
            self.drop(supplier);
            return Some(());
        }
        let whole = booking_rules.whole_volume(&self.plan);
        let lacking =
            booking_rules.min_share.of(whole) - booking_rules.volume(supplier, &self.plan);
        self.grow(supplier, |volume| lacking.div_ceil(volume.into()) as u64);
        let added = booking_rules.whole_volume(&self.plan).saturating_sub(whole);
        let largest = booking_rules
            .selected(&self.plan)
            .max_by_key(|&k| booking_rules.volume(k, &self.plan))?;
        let commonest = *booking_rules.types[largest].iter().max_by_key(|&&t| self.plan[t])?;
        if largest != supplier {
            let freed = (added / u128::from(booking_rules.volumes[commonest])) as u64;
            self.plan[commonest] = self.plan[commonest].saturating_sub(freed).max(1);
        }
        Some(())
    }

    /// Adds bins of the supplier's type that is cheapest for its volume, as many as `wanted` says
    /// for that volume. A supplier that has no more to give is dropped.
    fn grow(&mut self, supplier: usize, wanted: impl Fn(u64) -> u64) {
        let booking_rules = self.space.booking_rules();
        let rate = |t: usize| {
            self.space.whole_price(t, self.plan[t] + 1) / booking_rules.volumes[t] as f64
        };
        let room = booking_rules.suppliers[supplier].most_bins()
            - booking_rules.bins(supplier, &self.plan);
        let left = booking_rules.types[supplier]
            .iter()
            .copied()
            .filter(|&t| self.plan[t] < self.limits[t]);
        match left.min_by(|&a, &b| rate(a).total_cmp(&rate(b))).filter(|_| room > 0) {
            Some(t) => {
                self.plan[t] +=
                    wanted(booking_rules.volumes[t]).min(room).min(self.limits[t] - self.plan[t]);
            }
            None => self.drop(supplier),
        }
    }

    fn drop(&mut self, supplier: usize) {
        for &bin_type in &self.space.booking_rules().types[supplier] {
            (self.plan[bin_type], self.limits[bin_type]) = (0, 0);
        }
    }

    fn most_reliable_newcomer(&self) -> Option<usize> {
        let booking_rules = self.space.booking_rules();
        let has_bins = |k: usize| booking_rules.types[k].iter().any(|&t| self.limits[t] > 0);
        (0..booking_rules.suppliers.len())
            .filter(|&k| booking_rules.bins(k, &self.plan) == 0 && has_bins(k))
            .max_by_key(|&k| booking_rules.surplus_reliability(k))
    }
}
