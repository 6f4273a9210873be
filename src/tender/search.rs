//! Branch and price over the linked parts, one node at a step.
//!
//! The node of lowest bound goes first. From there the search dives, while the bound stays promising, since
//! awards are found only where all contracts are decided.

use super::branching::{busiest_contract, on_a_count};
use super::choice::{Candidate, Choice, Question};
use super::column_generation::{Relaxed, relax};
use super::linked::{Extent, LinkedParts};
use super::links::Links;
use super::mixes::Mix;
use super::node::Node;
use crate::error::Result;
use crate::lshaped::{GRACE, Queue, Ranked, cutoff};
use crate::problem::{Booking, Cancel, Division, Options, Stop};

/// A dive goes on while its bound is within this share of the gap from the lowest.
const DIVING_SHARE: f64 = 0.5;
/// The first lists reach this share of one part's mean cost above its cheapest plan.
const FIRST_REACH: f64 = 2e-3;
/// Lists and choices that leave a node open grow by this factor.
const GROWTH: usize = 4;
/// Past these sizes, a node is split on a count. Unit tests lower them, so that small tenders are split too.
const MOST_PLANS: usize = if cfg!(test) { 3 } else { 512 };
const MOST_STATES: usize = if cfg!(test) { 4 } else { 1 << 16 };
/// The first choice is meant to find a good award at once, and need not prove it.
const FIRST_STATES: usize = if cfg!(test) { 1 } else { 256 };

/// One for each linked part.
type Plans = Vec<Vec<u64>>;

pub(super) struct Search<'a> {
    links: &'a Links<'a>,
    options: &'a Options,
    parts: LinkedParts<'a>,
    open: Queue<Node>,
    /// Where the dive goes on, with its bound.
    deeper: Option<(f64, Node)>,
    /// The lowest bound of any node that was dropped for reaching the cutoff.
    dropped: f64,
    /// No award costs as much.
    ceiling: f64,
    incumbent: Option<(Plans, f64)>,
    /// The last plans that met all rules, to be packed in haste if time runs out.
    last_chosen: Option<Plans>,
}

impl<'a> Search<'a> {
    pub(super) fn new(links: &'a Links<'a>, options: &'a Options) -> Self {
        let parts = LinkedParts::new(links);
        let is_within_reach =
            |it: usize| links.limits.units[it] >= links.tender.units.least[it].max(1);
        Self {
            links,
            options,
            ceiling: parts.ceiling(),
            parts,
            open: Queue::new(),
            deeper: Node::root(links, is_within_reach).map(|root| (0.0, root)),
            dropped: f64::INFINITY,
            incumbent: None,
            last_chosen: None,
        }
    }

    /// On a year of the linked parts, with the fees.
    pub(super) fn bound(&self) -> f64 {
        let bound =
            self.dropped.min(self.lowest_open()).min(self.objective().unwrap_or(f64::INFINITY));
        if bound < self.ceiling { bound } else { f64::INFINITY }
    }

    pub(super) fn objective(&self) -> Option<f64> {
        self.incumbent.as_ref().map(|&(_, objective)| objective)
    }

    /// Returns false once all is proven that is to be proven, or `stop` is due.
    pub(super) fn step(&mut self, stop: &Stop) -> Result<bool> {
        if self.lowest_open() >= self.cutoff() || stop.is_due() {
            return Ok(false);
        }
        let Some((inherited, mut node)) = self.deeper.take().or_else(|| self.open.pop()) else {
            return Ok(false);
        };
        let cutoff = self.cutoff();
        let relaxed = relax(&mut self.parts, &node, cutoff, stop)?;
        let bound = inherited.max(relaxed.bound);
        node.prices = relaxed.prices[..].into();
        if bound >= cutoff || stop.is_due() {
            self.queue(bound, node);
        } else if node.awards.signing.is_point() {
            self.choose_plans(node, bound, &relaxed, stop);
        } else {
            self.split_on_a_contract(&node, bound, &relaxed);
        }
        Ok(true)
    }

    /// Each with the position of its part.
    pub(super) fn into_bookings(mut self) -> Option<Vec<(usize, Booking)>> {
        let grace = Stop::new(Some(GRACE), Cancel::new());
        let nothing: Plans = self
            .links
            .linked_parts
            .iter()
            .map(|&it| vec![0; self.links.limits.bins[it].len()])
            .collect();
        let is_feasible = self.bound().is_finite();
        let likeliest_first =
            [self.incumbent.map(|(plans, _)| plans), self.last_chosen, Some(nothing)];
        let mut candidates = likeliest_first.into_iter().flatten().filter(|_| is_feasible);
        candidates.find_map(|plans| {
            self.parts.allow(&plans).then(|| self.parts.bookings(&plans, &grace))?
        })
    }

    fn cutoff(&self) -> f64 {
        self.objective().map_or(self.ceiling, |objective| cutoff(objective, self.options))
    }

    fn lowest_open(&self) -> f64 {
        self.deeper.iter().fold(self.open.bound(), |lowest, (bound, _)| lowest.min(*bound))
    }

    fn queue(&mut self, bound: f64, node: Node) {
        if bound < self.cutoff() {
            self.open.push(bound, node);
        } else {
            self.dropped = self.dropped.min(bound);
        }
    }

    /// Makes it the next node, unless the dive has one or should end.
    fn dive(&mut self, bound: f64, node: Node) {
        let (lowest, cutoff) = (self.open.bound().min(bound), self.cutoff());
        let is_promising =
            self.incumbent.is_none() || bound - lowest <= DIVING_SHARE * (cutoff - lowest);
        if self.deeper.is_none() && bound < cutoff && is_promising {
            self.deeper = Some((bound, node));
        } else {
            self.queue(bound, node);
        }
    }

    /// First the way that the LP leans.
    fn split_on_a_contract(&mut self, node: &Node, bound: f64, relaxed: &Relaxed) {
        let Some((contract, leans_to_signing)) = busiest_contract(self.links, node, &relaxed.mix)
        else {
            return;
        };
        let mut halves = node.halves(self.links.tender, Division::Contract(contract));
        halves.rotate_left(leans_to_signing.into());
        for half in halves.into_iter().flatten() {
            let own = relaxed.of_parts + self.links.constant(&relaxed.prices, &half.awards.signing);
            self.dive(bound.max(own), half);
        }
    }

    /// For a node whose contracts are all decided. Any award in it takes listed plans alone, or else costs more
    /// than the bound by what the lists reach.
    fn choose_plans(&mut self, mut node: Node, inherited: f64, relaxed: &Relaxed, stop: &Stop) {
        let gap = self.cutoff() - relaxed.bound;
        let of_a_part =
            relaxed.mix.cost.max(inherited) / self.links.linked_parts.len().max(1) as f64;
        let reach = match FIRST_REACH * of_a_part * (GROWTH as f64).powi(node.longer_lists) {
            reach if reach > 0.0 => reach.min(gap),
            _ => gap,
        };
        let lists =
            self.parts.rank(&node, &node.prices, Extent { reach, most_plans: MOST_PLANS }, stop);
        let least = lists
            .iter()
            .fold(self.links.constant(&node.prices, &node.awards.signing), |sum, it| {
                sum + it.least
            });
        if least >= self.cutoff() || stop.is_due() {
            return self.queue(inherited.max(least), node);
        }
        let unlisted =
            lists.iter().map(|it| least + it.beyond - it.least).fold(f64::INFINITY, f64::min);
        let most_states = FIRST_STATES * GROWTH.pow(node.wider_choices);
        let (choice, plans) = self.choose_among(&lists, &node, most_states, stop);
        let bound = inherited.max(least).max(unlisted.min(choice.bound));
        if plans.is_some_and(|plans| self.try_award(plans, stop)) || bound >= self.cutoff() {
            return self.requeue(bound, node);
        }
        let is_full = |list: &Ranked| {
            list.plans.len() == MOST_PLANS && least + list.beyond - list.least <= unlisted
        };
        if choice.is_cut_short && choice.bound < unlisted {
            node.wider_choices += 1;
            if most_states < MOST_STATES {
                return self.requeue(bound, node);
            }
        } else if !lists.iter().any(is_full) && reach < gap {
            node.longer_lists += 1;
            return self.requeue(bound, node);
        }
        self.split_on_a_count(&node, bound, &relaxed.mix);
    }

    /// The dive ends here, unless there is no award yet.
    fn requeue(&mut self, bound: f64, node: Node) {
        if self.incumbent.is_none() { self.dive(bound, node) } else { self.queue(bound, node) }
    }

    fn choose_among(
        &self,
        lists: &[Ranked],
        node: &Node,
        most_states: usize,
        stop: &Stop,
    ) -> (Choice, Option<Plans>) {
        let (links, is_signed) =
            (self.links, |contract: usize| node.awards.signing.lower[contract] > 0);
        let fees = links
            .tender
            .fees(&Vec::from_iter(node.awards.signing.lower.iter().map(|&it| it.into())));
        let candidates = links.linked_parts.iter().zip(lists).map(|(&part, list)| {
            let plans = list.plans.iter();
            plans
                .map(|plan| Candidate {
                    cost: plan.cost,
                    activity: links.activity(part, &plan.counts),
                })
                .collect()
        });
        let question = Question {
            lists: &Vec::from_iter(candidates),
            needs: &Vec::from_iter(links.rows.iter().map(|row| row.need(is_signed))),
            prices: &node.prices,
            cutoff: self.cutoff() - fees,
            most_states,
        };
        let choice = question.choose(stop);
        let plans = choice.places.as_ref().map(|places| {
            places
                .iter()
                .zip(lists)
                .map(|(&place, list)| list.plans[place].counts.clone())
                .collect()
        });
        let bound =
            if choice.bound < question.cutoff { choice.bound + fees } else { self.cutoff() };
        (Choice { bound, ..choice }, plans)
    }

    /// Packs `plans`, and keeps them if they are the cheapest yet. Returns whether any cost was open.
    fn try_award(&mut self, plans: Plans, stop: &Stop) -> bool {
        let was_open = self.parts.pack(&plans, stop);
        let cost = self.parts.packed_cost(&plans);
        if cost < self.objective().unwrap_or(f64::INFINITY) && self.parts.allow(&plans) {
            self.parts.keep_within(cost);
            self.incumbent = Some((plans, cost));
        } else {
            self.last_chosen = Some(plans);
        }
        was_open
    }

    /// Some count is open, or the lists would have been complete.
    fn split_on_a_count(&mut self, node: &Node, bound: f64, mix: &Mix) {
        let Some(division) = on_a_count(&self.parts, node, mix) else {
            self.dropped = self.dropped.min(bound);
            return;
        };
        for half in node.halves(self.links.tender, division).into_iter().flatten() {
            self.requeue(bound, half);
        }
    }
}
