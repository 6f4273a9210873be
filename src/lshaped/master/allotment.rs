//! Who supplies the twins, in a region that has decided all else.
//!
//! Where its plans have one delivery, they cost the same on the day, and only the cheapest to book is
//! wanted. The tree seeks that with an LP that has the rules and no cuts, and forgets every region
//! that cannot beat a plan that it has. Elsewhere, pooled cuts tell the usual LP what whole bins cost.

use super::pool::Pool;
use super::relaxation::{Relaxation, Relaxed};
use super::selection::Selection;
use super::tree::Master;
use crate::error::Result;
use crate::lshaped::evaluation::{Depth, Request};
use crate::problem::{CutFamily, Region, Stop};
use crate::technique::Technique;

/// A count of the LP is whole if it is this close.
const WHOLE: f64 = 1e-6;

impl Master<'_> {
    /// Asks for a pooled cut at the LP's plan, unless there is one.
    pub(super) fn probe_allotment(&self, region: &Region, counts: &[f64]) -> Option<Request> {
        let near = Region {
            lower: region.snap(counts, |count| (count + WHOLE).floor()),
            upper: region.snap(counts, |count| (count - WHOLE).ceil()),
        };
        let plan = self.space.cheapest_bins(&near);
        let is_wanted = self.options.uses(CutFamily::Cover)
            && !self.pool.has_pooled_cut_at(&plan)
            && Technique::PooledCuts.is_on();
        is_wanted.then(|| Request { plans: vec![plan], depth: Depth::Pooled })
    }

    pub(super) fn allot_delivery(
        &mut self,
        region: Region,
        inherited: f64,
        cutoff: f64,
        stop: &Stop,
    ) -> Result<Option<Request>> {
        let bins = self.space.cheapest_bins(&region);
        let (delivery, on_the_day) = (self.space.most_delivery(&region), self.pool.at(&bins));
        let fees = Selection::new(&self.space, &region).least_fees();
        let ahead = self.instance.cost_of_bins(&bins) + fees;
        let bound = inherited.max(ahead + on_the_day);
        if ahead >= self.allotments.to_beat(&delivery) || self.drops(bound, cutoff) {
            return Ok(None);
        }
        let Some(relaxed) = self.solve_allotment_lp(&region, stop)? else { return Ok(None) };
        let linear = fees + relaxed.minorant.least_with_cost(&self.space.offers, &region);
        let (ahead, bound) = (ahead.max(linear), bound.max(linear + on_the_day));
        if self.drops(bound, cutoff) {
            return Ok(None);
        } else if self.next_depth(&bins) == Depth::Screen {
            // A screening costs a few LPs, and most often spares the whole search.
            self.regions.push(bound, region);
            return Ok(Some(Request { plans: vec![bins], depth: Depth::Screen }));
        }
        self.queue_rounded(&region, &relaxed.counts, bound, cutoff);
        let to_beat = self.allotments.to_beat(&delivery);
        if ahead.max(0.0) < to_beat {
            let allowance = to_beat.min(cutoff - on_the_day) - linear;
            if let Some(region) = self.tighten(region, &relaxed.minorant, allowance, cutoff) {
                self.split_allotment(region, bound, &relaxed.counts, cutoff);
            }
        }
        Ok(None)
    }

    pub(super) fn queue_rounded(
        &mut self,
        region: &Region,
        counts: &[f64],
        bound: f64,
        cutoff: f64,
    ) {
        let plan = region.snap(&counts[..self.space.types], f64::round);
        if self.space.has(region, &plan) {
            self.queue_plan(&plan, bound, cutoff);
        }
    }

    fn solve_allotment_lp(&mut self, region: &Region, stop: &Stop) -> Result<Option<Relaxed>> {
        let (space, no_cuts) = (&self.space, &Pool::default());
        let lp = Relaxation::tidy(&mut self.allotments.relaxation, space, &self.root, no_cuts)?;
        Ok(lp.solve(space, region, no_cuts, stop))
    }

    /// Settles the selection first, then the count that is furthest from whole.
    pub(super) fn split_allotment(
        &mut self,
        region: Region,
        bound: f64,
        counts: &[f64],
        cutoff: f64,
    ) {
        if self.space.plans(&region).is_point() {
            return self.queue_plan(self.space.plan(&region.lower), bound, cutoff);
        }
        let supplier = Selection::new(&self.space, &region).unsettled(counts);
        let off_whole = |c: usize| (counts[c] - counts[c].round()).abs();
        let is_inside = |c: usize| (region.lower[c]..region.upper[c]).contains(&(counts[c] as u64));
        let fractional = (0..counts.len())
            .filter(|&c| off_whole(c) > WHOLE && is_inside(c))
            .max_by(|&a, &b| off_whole(a).total_cmp(&off_whole(b)));
        let (coordinate, count) = (supplier.map(|k| (self.space.of_supplier(k), 0)))
            .or(fractional.map(|c| (c, counts[c] as u64)))
            .unwrap_or_else(|| self.space.plans(&region).widest_middle());
        self.split(region, coordinate, count, bound, counts);
    }
}
