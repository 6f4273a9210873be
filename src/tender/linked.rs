//! The linked parts, which answer to prices side by side.

use rayon::prelude::*;

use super::links::Links;
use super::node::Node;
use crate::lshaped::{Query, Ranked, RankedPlan, Ranking};
use crate::problem::{Booking, Part, Region, Scenario, Stop};

/// So many of a part's earlier plans start the LP of a node. More would slow each solve, and fewer take more
/// rounds to find again.
const STARTING_PLANS: usize = 4;

pub(super) struct LinkedParts<'a> {
    pub links: &'a Links<'a>,
    parts: Vec<LinkedPart<'a>>,
}

struct LinkedPart<'a> {
    position: usize,
    part: &'a Part,
    ranking: Ranking<'a>,
    /// How many bins of each type are worth a look.
    limits: Vec<u64>,
    /// Each has been the cheapest at some prices.
    earlier: Vec<RankedPlan>,
}

/// How far each part's list of plans goes.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    /// How much more a plan may cost in a year than the part's cheapest.
    pub reach: f64,
    pub most_plans: usize,
}

impl Extent {
    pub(super) const CHEAPEST: Self = Self { reach: 0.0, most_plans: 1 };
}

impl<'a> LinkedParts<'a> {
    pub(super) fn new(links: &'a Links<'a>) -> Self {
        let (all, positions) = (links.tender.parts(), &links.linked_parts);
        let scenarios = positions.iter().map(|&it| all[it].instance.scenarios().len()).sum();
        let linked = |&position: &usize| {
            let (part, limits) = (&all[position], links.limits.bins[position].clone());
            let ranking = Ranking::new(&part.instance, &limits, positions.len(), scenarios);
            LinkedPart { position, part, ranking, limits, earlier: Vec::new() }
        };
        Self { links, parts: positions.par_iter().map(linked).collect() }
    }

    /// Each part's cheapest plans within `node`, at the rows' `prices`. All costs are those of a year.
    pub(super) fn rank(
        &mut self,
        node: &Node,
        prices: &[f64],
        extent: Extent,
        stop: &Stop,
    ) -> Vec<Ranked> {
        let (links, prices) = (self.links, self.links.sum_prices(prices));
        let rank = |own: &mut LinkedPart<'_>| {
            let (shifts, limits) = (&links.shifts(own.position, &prices), &own.plans(links, node));
            let (departures, most_plans) = (own.part.departures, extent.most_plans);
            let mut ranked = own.ranking.rank(
                &Query { shifts, limits, reach: extent.reach / departures, most_plans },
                stop,
            );
            own.remember(ranked.plans.first());
            ranked.plans.iter_mut().for_each(|plan| plan.cost *= departures);
            Ranked {
                least: ranked.least * departures,
                beyond: ranked.beyond * departures,
                ..ranked
            }
        };
        self.parts.par_iter_mut().map(rank).collect()
    }

    /// For each part, those of its earlier plans within `node` that are cheapest at its prices.
    pub(super) fn starting_plans(&mut self, node: &Node, stop: &Stop) -> Vec<Vec<RankedPlan>> {
        let (links, prices) = (self.links, self.links.sum_prices(&node.prices));
        let of_part = |own: &mut LinkedPart<'_>| {
            let (shifts, limits) = (links.shifts(own.position, &prices), own.plans(links, node));
            let shifted = |plan: &RankedPlan| {
                plan.cost
                    + plan
                        .counts
                        .iter()
                        .zip(&shifts)
                        .map(|(&n, shift)| n as f64 * shift)
                        .sum::<f64>()
            };
            let allowed = own.earlier.iter_mut().filter(|plan| limits.has(&plan.counts));
            let mut allowed: Vec<(f64, &mut RankedPlan)> =
                allowed.map(|it| (shifted(it), it)).collect();
            allowed.sort_by(|a, b| a.0.total_cmp(&b.0));
            let renewed = allowed.into_iter().take(STARTING_PLANS).map(|(_, plan)| {
                plan.cost = own.ranking.least_cost(&plan.counts, stop);
                RankedPlan { counts: plan.counts.clone(), cost: plan.cost * own.part.departures }
            });
            renewed.filter(|plan| plan.cost.is_finite()).collect()
        };
        self.parts.par_iter_mut().map(of_part).collect()
    }

    /// For each part, the plans within `node`.
    pub(super) fn plans(&self, node: &Node) -> Vec<Region> {
        self.parts.iter().map(|own| own.plans(self.links, node)).collect()
    }

    /// Looks no further at counts whose bins alone cost more in a year than `cutoff`.
    pub(super) fn keep_within(&mut self, cutoff: f64) {
        for own in &mut self.parts {
            for (limit, bin) in own.limits.iter_mut().zip(own.part.instance.bin_types()) {
                let each = own.part.departures * bin.contract().price_of_bin(1);
                if each > 0.0 {
                    *limit = (*limit).min((cutoff / each).ceil() as u64);
                }
            }
        }
    }

    /// Packs a plan of each part with more effort than before. Returns false if all costs were known already.
    pub(super) fn pack(&mut self, plans: &[Vec<u64>], stop: &Stop) -> bool {
        let parts = self.parts.par_iter_mut().zip(plans).with_max_len(1);
        parts.map(|(own, plan)| own.ranking.pack(plan, stop)).reduce(|| false, |a, b| a || b)
    }

    /// What a year of these `plans` costs with the best packings so far, and with the contracts' fees.
    pub(super) fn packed_cost(&self, plans: &[Vec<u64>]) -> f64 {
        let costs = self
            .parts
            .iter()
            .zip(plans)
            .map(|(own, plan)| own.part.departures * own.ranking.packed_cost(plan));
        costs.fold(self.links.tender.fees(&self.sums(plans)), |sum, cost| sum + cost)
    }

    /// Whether these `plans` obey all rules, each part's own included.
    pub(super) fn allow(&self, plans: &[Vec<u64>]) -> bool {
        self.parts
            .iter()
            .zip(plans)
            .all(|(own, plan)| own.part.instance.booking_rules().allows(plan))
            && self.links.tender.broken_rows(&self.sums(plans)).is_empty()
    }

    /// Each with the position of its part. A plan that has no packings yet gets greedy ones.
    pub(super) fn bookings(
        &mut self,
        plans: &[Vec<u64>],
        stop: &Stop,
    ) -> Option<Vec<(usize, Booking)>> {
        let parts = self.parts.par_iter_mut().zip(plans);
        parts.map(|(own, plan)| Some((own.position, own.ranking.booking(plan, stop)?))).collect()
    }

    /// No award costs as much.
    pub(super) fn ceiling(&self) -> f64 {
        let fees: f64 = self.links.tender.contracts().iter().map(|contract| contract.fee).sum();
        2.0 * (fees + self.parts.iter().map(LinkedPart::most_cost).sum::<f64>()) + f64::MIN_POSITIVE
    }

    fn sums(&self, plans: &[Vec<u64>]) -> Vec<i128> {
        self.links
            .tender
            .sums(self.parts.iter().zip(plans).map(|(own, plan)| (own.position, &plan[..])))
    }
}

impl LinkedPart<'_> {
    fn plans(&self, links: &Links<'_>, node: &Node) -> Region {
        node.awards.plans_of(links.tender, self.position, &self.limits)
    }

    fn remember(&mut self, plan: Option<&RankedPlan>) {
        let Some(plan) = plan else { return };
        match self.earlier.iter_mut().find(|earlier| earlier.counts == plan.counts) {
            Some(earlier) => earlier.cost = plan.cost,
            None => self.earlier.push(plan.clone()),
        }
    }

    /// Of a year with all bins booked, in which every item pays the dearest price that there is on its day.
    fn most_cost(&self) -> f64 {
        let instance = &self.part.instance;
        let on_the_day = |scenario: &Scenario| {
            let spot = scenario
                .market()
                .iter()
                .flat_map(|offer| offer.runs(u64::MAX))
                .map(|run| run.price);
            let loose = (0..scenario.item_count()).filter_map(|item| scenario.loose_price(item));
            let prices =
                spot.chain(loose).chain(instance.bin_types().iter().map(|bin| bin.use_cost()));
            scenario.copy_count() as f64 * prices.fold(0.0, f64::max)
        };
        let dearest_day = instance.scenarios().iter().map(on_the_day).fold(0.0, f64::max);
        self.part.departures * (instance.booking_cost(&self.limits) + dearest_day)
    }
}
