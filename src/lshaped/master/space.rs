//! The coordinates of the master's regions: each type's count, and then some totals of those.
//!
//! There is a total for each group of twins, and one for each supplier. A supplier's says all about
//! its selection: it is left out at 0, and within its limits above that.

use super::twins::Twins;
use crate::lshaped::minorant::Minorant;
use crate::problem::{BookingRules, Instance, Offer, Region, Run};

/// Twins are near equal if none is cheaper than their mean by more than this share. That is about what a
/// plan loses to whole bins, which only a choice of the sums reveals.
const NEAR_EQUAL: f64 = 0.01;

pub(super) struct Space<'a> {
    instance: &'a Instance,
    pub twins: Twins,
    pub types: usize,
    /// The types that each total adds up.
    pub totals: Vec<Vec<usize>>,
    /// For each coordinate. A total costs nothing.
    pub offers: Vec<Offer>,
}

impl<'a> Space<'a> {
    /// For the plans in `counts`, which has a coordinate for each type.
    pub(super) fn new(instance: &'a Instance, counts: &Region) -> Self {
        let has_choice = !counts.is_point();
        let twins = if has_choice { Twins::new(instance, &counts.upper) } else { Twins::default() };
        let mut totals = twins.groups.clone();
        if has_choice && instance.booking_rules().selection_matters() {
            totals.extend_from_slice(&instance.booking_rules().types);
        }
        let contracts = instance.bin_types().iter().map(|bin| bin.contract().clone());
        let free = Offer::pooled([Run { price: 0.0, count: u64::MAX }].into_iter(), u64::MAX);
        let offers = contracts.chain(totals.iter().map(|_| free.clone())).collect();
        Self { instance, twins, types: counts.upper.len(), totals, offers }
    }

    pub(super) fn booking_rules(&self) -> &'a BookingRules {
        self.instance.booking_rules()
    }

    pub(super) fn of_group(&self, group: usize) -> usize {
        self.types + group
    }

    pub(super) fn of_supplier(&self, supplier: usize) -> usize {
        self.types + self.twins.groups.len() + supplier
    }

    /// Those that have a total: all or none.
    pub(super) fn suppliers(&self) -> std::ops::Range<usize> {
        0..self.totals.len() - self.twins.groups.len()
    }

    /// The plan at a point.
    pub(super) fn plan<'p, T>(&self, point: &'p [T]) -> &'p [T] {
        &point[..self.types]
    }

    /// Whether the totals of `plan`, whose counts lie in `region`, do too.
    pub(super) fn has(&self, region: &Region, plan: &[u64]) -> bool {
        (self.types..).zip(&self.totals).all(|(total, members)| {
            let sum: u64 = members.iter().map(|&t| plan[t]).sum();
            (region.lower[total]..=region.upper[total]).contains(&sum)
        })
    }

    /// The same function of a plan, with each total's slope passed on to its members.
    pub(super) fn without_totals(&self, minorant: &Minorant) -> Minorant {
        let (of_types, of_totals) = minorant.slopes.split_at(self.types);
        let mut plain = Minorant { constant: minorant.constant, slopes: of_types.to_vec() };
        for (members, &slope) in self.totals.iter().zip(of_totals) {
            plain.add(1.0, 0.0, (0..self.types).map(|t| f64::from(members.contains(&t)) * slope));
        }
        plain
    }

    /// What a type's bin costs if it is booked and used, counting from the cheapest as 1.
    pub(super) fn whole_price(&self, bin_type: usize, number: u64) -> f64 {
        self.offers[bin_type].price_of_bin(number) + self.instance.bin_types()[bin_type].use_cost()
    }

    /// Whether it makes little difference to the price who supplies a twin.
    pub(super) fn has_near_equal_twins(&self) -> bool {
        self.twins.groups.iter().all(|group| {
            let prices = || group.iter().map(|&t| self.whole_price(t, 1));
            let mean = prices().sum::<f64>() / group.len() as f64;
            prices().all(|price| price * (1.0 + NEAR_EQUAL) >= mean)
        })
    }

    /// `counts`, with the totals that they can have.
    pub(super) fn with_totals(&self, mut counts: Region) -> Region {
        for members in &self.totals {
            counts.lower.push(0);
            counts.upper.push(members.iter().map(|&t| counts.upper[t]).sum());
        }
        counts
    }

    /// The types' own counts in `region`.
    pub(super) fn plans(&self, region: &Region) -> Region {
        Region {
            lower: self.plan(&region.lower).to_vec(),
            upper: self.plan(&region.upper).to_vec(),
        }
    }

    /// `region` without the question of who supplies what: it has one point for each choice of the
    /// groups' totals and the other types' counts.
    pub(super) fn outline(&self, region: &Region) -> Region {
        let mut outline = region.clone();
        self.of_who_supplies().for_each(|c| outline.lower[c] = region.upper[c]);
        outline
    }

    /// The plans of `region` that a `point` of its outline stands for.
    pub(super) fn part_at(&self, region: &Region, point: &[u64]) -> Option<Region> {
        let mut part = Region::point(point);
        self.of_who_supplies().for_each(|c| part.lower[c] = region.lower[c]);
        self.narrow(part)
    }

    fn of_who_supplies(&self) -> impl Iterator<Item = usize> {
        let twins = self.twins.groups.iter().flatten().copied();
        twins.chain(self.suppliers().map(|supplier| self.of_supplier(supplier)))
    }

    /// Whether all that `region` leaves open is which twins supply its bins.
    pub(super) fn is_allotment(&self, region: &Region) -> bool {
        self.has_free_twins(region) && self.outline(region).is_point()
    }

    /// Whether the plans of an allotment all cost the same on the day.
    pub(super) fn has_one_delivery(&self, region: &Region) -> bool {
        let mut twins = self.twins.groups.iter().flatten();
        twins.all(|&t| region.width(t) == 0 || region.upper[t] <= self.twins.sure[t])
    }

    fn has_free_twins(&self, region: &Region) -> bool {
        self.twins.groups.iter().flatten().any(|&t| region.width(t) > 0)
    }

    /// No plan in `region` has a greater delivery.
    pub(super) fn most_delivery(&self, region: &Region) -> Vec<u64> {
        let mut delivery = self.twins.delivery(self.plan(&region.upper)).into_owned();
        for (group, members) in self.twins.groups.iter().enumerate() {
            let unsure =
                members.iter().map(|&t| region.lower[t].saturating_sub(self.twins.sure[t]));
            let total = self.of_group(group);
            delivery[total] = delivery[total].min(region.upper[total] - unsure.sum::<u64>());
        }
        delivery
    }

    /// The cheapest bins that reach the least totals of `region`, whoever supplies them and whatever
    /// the rules.
    pub(super) fn cheapest_bins(&self, region: &Region) -> Vec<u64> {
        let mut plan = self.plan(&region.lower).to_vec();
        for (group, members) in self.twins.groups.iter().enumerate() {
            let booked: u64 = members.iter().map(|&t| plan[t]).sum();
            let mut missing = region.lower[self.of_group(group)].saturating_sub(booked);
            while missing > 0 {
                let left = members.iter().filter(|&&t| plan[t] < region.upper[t]);
                let prices = left.map(|&t| (self.offers[t].price_of_bin(plan[t] + 1), t));
                let Some((price, t)) = prices.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
                let at_price =
                    self.offers[t].bins_cheaper_than(price.next_up()).min(region.upper[t]);
                let taken = missing.min(at_price - plan[t]);
                plan[t] += taken;
                missing -= taken;
            }
        }
        plan
    }
}
