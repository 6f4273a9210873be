//! What the tree does with a region: bound it, ask about its LP's plan, and split or list it.

use super::relaxation::{Relaxation, Relaxed};
use super::repair::repaired;
use super::selection::Selection;
use super::tree::Master;
use crate::error::Result;
use crate::lshaped::evaluation::{Depth, Request};
use crate::lshaped::minorant::Minorant;
use crate::problem::{CutFamily, Region, Stop};
use crate::technique::Technique;

/// A region with no more points than this is listed instead of split. Unit tests lower it, so
/// that instances small enough for brute force grow a tree.
const LISTED_PLANS: u64 = if cfg!(test) { 4 } else { 2_048 };
/// With fewer plans than this for each point of a region's outline, it is quicker to list the plans
/// than to allot each point.
const PLANS_WORTH_ALLOTTING: u64 = if cfg!(test) { 2 } else { 256 };
/// Fees below this share of a region's bound are left to the allotment. Branching on them would
/// search the same outline once for each of many nearly equal selections.
const PETTY_FEES: f64 = 1e-3;

impl Master<'_> {
    /// Bounds the region of lowest bound, and asks about its LP plan or else divides it.
    pub(super) fn next_region(&mut self, cutoff: f64, stop: &Stop) -> Result<Option<Request>> {
        let Some((inherited, region)) = self.regions.pop() else { return Ok(None) };
        let is_allotment = self.space.is_allotment(&region);
        if is_allotment && self.space.has_one_delivery(&region) {
            return self.allot_delivery(region, inherited, cutoff, stop);
        }
        let (least, most) = (self.space.plan(&region.lower), self.space.plan(&region.upper));
        let fees = Selection::new(&self.space, &region).least_fees();
        let trimmed = self.free_bins.without_idle(most);
        let on_the_day = (self.pool.lower_bound(most, &self.space.most_delivery(&region)))
            .max(trimmed.as_ref().map_or(0.0, |plan| self.pool.at(plan)));
        let bound = inherited.max(self.instance.cost_of_bins(least) + fees + on_the_day);
        if self.drops(bound, cutoff) {
            return Ok(None);
        }
        if let Some(request) = trimmed.and_then(|plan| self.probe_corner(&region, plan)) {
            self.regions.push(bound, region);
            return Ok(Some(request));
        }
        let Some(relaxed) = self.solve_lp(&region, stop)? else { return Ok(None) };
        let linear_bound = fees + relaxed.minorant.least_with_cost(&self.space.offers, &region);
        let bound = bound.max(linear_bound);
        if self.drops(bound, cutoff) {
            return Ok(None);
        }
        let pooled = is_allotment.then(|| self.probe_allotment(&region, &relaxed.counts)).flatten();
        if let Some(request) = pooled.or_else(|| self.probe(&region, &relaxed.counts)) {
            self.regions.push(bound, region);
            return Ok(Some(request));
        }
        if let Some(region) = self.tighten(region, &relaxed.minorant, cutoff - linear_bound, cutoff)
        {
            self.divide(region, bound, &relaxed, cutoff);
        }
        Ok(None)
    }

    /// `None` if the LP proves that no plan in `region` is feasible.
    fn solve_lp(&mut self, region: &Region, stop: &Stop) -> Result<Option<Relaxed>> {
        let (space, pool) = (&self.space, &self.pool);
        let relaxation = Relaxation::tidy(&mut self.relaxation, space, &self.root, pool)?;
        Ok(relaxation.solve(space, region, pool, stop))
    }

    /// Asks for a linear cut at the LP's plan and, at the root, for its packings.
    fn probe(&self, region: &Region, counts: &[f64]) -> Option<Request> {
        let counts = &counts[..self.space.types];
        let candidates =
            [region.snap(counts, f64::round), region.snap(counts, |count| (count - 1e-6).ceil())];
        let plan = candidates.into_iter().find(|plan| self.pool.feasibility.admits(plan))?;
        if self.depth_sent(&plan).is_none() && self.options.uses(CutFamily::Linear) {
            return Some(Request { plans: vec![plan], depth: Depth::Relax });
        } else if *region != self.root {
            return None;
        }
        let plan = repaired(&self.space, plan, &self.root.upper)?;
        matches!(self.depth_sent(&plan), None | Some(Depth::Relax))
            .then(|| Request { plans: vec![plan], depth: Depth::Pack(0) })
    }

    /// Asks for the packings of `corner`, if the plans of `region` differ only in idle free bins.
    fn probe_corner(&self, region: &Region, corner: Vec<u64>) -> Option<Request> {
        let is_new = !matches!(self.depth_sent(&corner), Some(Depth::Pack(_)));
        (is_new && self.free_bins.capped(&self.space.plans(region), 1).is_point())
            .then(|| Request { plans: vec![corner], depth: Depth::Pack(0) })
    }

    /// Drops the counts at which `minorant` and the bins' cost exceed their least by more than
    /// `allowance`, as they cost `cutoff` or more.
    pub(super) fn tighten(
        &mut self,
        mut region: Region,
        minorant: &Minorant,
        allowance: f64,
        cutoff: f64,
    ) -> Option<Region> {
        if Technique::Tightening.is_on()
            && minorant.tighten(&self.space.offers, &mut region, allowance)
        {
            self.drops(cutoff, cutoff);
        }
        self.space.narrow(region)
    }

    fn divide(&mut self, region: Region, bound: f64, relaxed: &Relaxed, cutoff: f64) {
        let (plans, outline) = (self.space.plans(&region), self.space.outline(&region));
        let (selection, counts) = (Selection::new(&self.space, &region), &relaxed.counts);
        let goes_by_outline = plans.size() / PLANS_WORTH_ALLOTTING >= outline.size();
        let telling = self.free_bins.capped(&plans, 1);
        let listed = if Technique::Listing.is_on() { LISTED_PLANS } else { 1 };
        if plans.size() <= listed {
            self.list_plans(&region, bound, &relaxed.minorant, cutoff);
        } else if telling != plans && !telling.is_point() {
            let (widest, middle) = telling.widest_middle();
            self.split(region, widest, middle, bound, counts);
        } else if outline.is_point() {
            self.queue_rounded(&region, counts, bound, cutoff);
            self.split_allotment(region, bound, counts, cutoff);
        } else if let Some(supplier) = selection.costly(&outline, counts, self.petty_fees(bound)) {
            self.split(region, self.space.of_supplier(supplier), 0, bound, counts);
        } else if goes_by_outline && outline.size() <= listed {
            self.list_outline(&region, bound, &relaxed.minorant, cutoff);
        } else {
            let is_vast = plans.size() == u64::MAX;
            let (widest, middle) =
                if goes_by_outline || is_vast { outline } else { plans }.widest_middle();
            self.split(region, widest, middle, bound, counts);
        }
    }

    /// The LP owes fees because it takes each twin from its cheapest supplier. Where twins are near equal, it
    /// could avoid those at little cost, so no amount is worth branching on.
    fn petty_fees(&self, bound: f64) -> f64 {
        if self.space.has_near_equal_twins() { f64::INFINITY } else { PETTY_FEES * bound }
    }

    /// Queues the parts with at most `count` and with more, so that the LP's own comes out first.
    pub(super) fn split(
        &mut self,
        region: Region,
        coordinate: usize,
        count: u64,
        bound: f64,
        counts: &[f64],
    ) {
        let mut parts = region.split(coordinate, count);
        if counts[coordinate] < count as f64 + 0.5 {
            parts.reverse();
        }
        for part in parts.into_iter().filter_map(|part| self.space.narrow(part)) {
            self.regions.push(bound, part);
        }
    }

    /// Queues the plans of `region` that the cuts do not rule out, trying the cheap bounds first.
    fn list_plans(&mut self, region: &Region, inherited: f64, minorant: &Minorant, cutoff: f64) {
        let minorant = self.space.without_totals(minorant);
        self.space.plans(region).for_each_point(|plan| {
            let table = self.pool.table.as_ref().map_or(0.0, |table| table.at(plan));
            let quick = self.instance.booking_cost(plan) + minorant.at(plan).max(table);
            if self.space.has(region, plan) && !self.drops(quick.max(inherited), cutoff) {
                self.queue_plan(plan, quick.max(inherited), cutoff);
            }
        });
    }

    /// Queues an allotment for each point of the outline that the cuts do not rule out.
    fn list_outline(&mut self, region: &Region, inherited: f64, minorant: &Minorant, cutoff: f64) {
        self.space.outline(region).for_each_point(|point| {
            let Some(part) = self.space.part_at(region, point) else { return };
            let fees = Selection::new(&self.space, &part).least_fees();
            let bound = inherited.max(fees + minorant.least_with_cost(&self.space.offers, &part));
            if !self.drops(bound, cutoff) {
                self.regions.push(bound, part);
            }
        });
    }
}
