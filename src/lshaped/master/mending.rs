//! Changing a plan greedily until it obeys the rules, so that the search has an incumbent early.

use super::space::Space;
use crate::problem::Breach;

/// Mending can go in circles, where it adds a supplier for one rule and drops it for another.
const MOST_STEPS: usize = 200;

/// An allowed plan near `plan`, with no more bins than `limits`, if one is easy to find.
pub(super) fn mended(space: &Space<'_>, plan: Vec<u64>, limits: &[u64]) -> Option<Vec<u64>> {
    let mut mending = Mending { space, plan, limits: space.plan(limits).to_vec() };
    for _ in 0..MOST_STEPS {
        let Some(breach) = space.panel().breaches(&mending.plan).next() else {
            return Some(mending.plan);
        };
        mending.answer(breach)?;
    }
    None
}

struct Mending<'a> {
    space: &'a Space<'a>,
    plan: Vec<u64>,
    /// 0 for the types of a supplier that has been dropped.
    limits: Vec<u64>,
}

impl Mending<'_> {
    fn answer(&mut self, breach: Breach) -> Option<()> {
        let panel = self.space.panel();
        let reliability = |&k: &usize| panel.surplus_reliability(k);
        match breach {
            Breach::TooFewSuppliers => self.grow(self.most_reliable_newcomer()?, |_| 1),
            Breach::Unreliable => match self.most_reliable_newcomer() {
                Some(newcomer) if reliability(&newcomer) > 0 => self.grow(newcomer, |_| 1),
                _ => self.drop(panel.selected(&self.plan).min_by_key(reliability)?),
            },
            Breach::TooManyBins(k) => {
                let excess = panel.bins(k, &self.plan) - panel.suppliers[k].most_bins();
                let booked = panel.types[k].iter().copied().filter(|&t| self.plan[t] > 0);
                let smallest = booked.min_by_key(|&t| panel.volumes[t])?;
                self.plan[smallest] = self.plan[smallest].saturating_sub(excess);
            }
            Breach::TooFewBins(k) => {
                let lacking = panel.suppliers[k].min_bins - panel.bins(k, &self.plan);
                self.grow(k, |_| lacking);
            }
            Breach::SmallShare(k) => self.raise_share(k)?,
        }
        Some(())
    }

    /// Moves volume to `supplier` from the largest one, or drops it if there are too many.
    fn raise_share(&mut self, supplier: usize) -> Option<()> {
        let panel = self.space.panel();
        if panel.selected(&self.plan).count() as u64 > panel.min_share.most_shares() {
            self.drop(supplier);
            return Some(());
        }
        let whole = panel.whole_volume(&self.plan);
        let lacking = panel.min_share.of(whole) - panel.volume(supplier, &self.plan);
        self.grow(supplier, |volume| lacking.div_ceil(volume.into()) as u64);
        let added = panel.whole_volume(&self.plan).saturating_sub(whole);
        let largest = panel.selected(&self.plan).max_by_key(|&k| panel.volume(k, &self.plan))?;
        let commonest = *panel.types[largest].iter().max_by_key(|&&t| self.plan[t])?;
        if largest != supplier {
            let freed = (added / u128::from(panel.volumes[commonest])) as u64;
            self.plan[commonest] = self.plan[commonest].saturating_sub(freed).max(1);
        }
        Some(())
    }

    /// Adds bins of the supplier's type that is cheapest for its volume, as many as `wanted` says
    /// for that volume. A supplier that has no more to give is dropped.
    fn grow(&mut self, supplier: usize, wanted: impl Fn(u64) -> u64) {
        let panel = self.space.panel();
        let rate = |t: usize| self.space.whole_price(t, self.plan[t] + 1) / panel.volumes[t] as f64;
        let room = panel.suppliers[supplier].most_bins() - panel.bins(supplier, &self.plan);
        let left = panel.types[supplier].iter().copied().filter(|&t| self.plan[t] < self.limits[t]);
        match left.min_by(|&a, &b| rate(a).total_cmp(&rate(b))).filter(|_| room > 0) {
            Some(t) => {
                self.plan[t] +=
                    wanted(panel.volumes[t]).min(room).min(self.limits[t] - self.plan[t]);
            }
            None => self.drop(supplier),
        }
    }

    fn drop(&mut self, supplier: usize) {
        for &bin_type in &self.space.panel().types[supplier] {
            (self.plan[bin_type], self.limits[bin_type]) = (0, 0);
        }
    }

    fn most_reliable_newcomer(&self) -> Option<usize> {
        let panel = self.space.panel();
        let has_bins = |k: usize| panel.types[k].iter().any(|&t| self.limits[t] > 0);
        (0..panel.suppliers.len())
            .filter(|&k| panel.bins(k, &self.plan) == 0 && has_bins(k))
            .max_by_key(|&k| panel.surplus_reliability(k))
    }
}
