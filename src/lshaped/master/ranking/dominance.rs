//! Types that a query need not look at, since a twin costs less whether its bin is used or not.

use super::Query;
use crate::lshaped::fleet_cut::Group;
use crate::problem::{Instance, Region};

pub(super) struct Dominance {
    dominated: Vec<Dominated>,
    /// A plan that is left out costs at least so much more than some other.
    pub margin: f64,
}

struct Dominated {
    bin_type: usize,
    /// The coordinate of its group's total.
    total: usize,
    /// Up to this total, the twin can take over all its bins.
    up_to: u64,
}

impl Dominance {
    /// `is_sure` says of each type whether all its booked bins always turn up.
    pub(super) fn new(
        instance: &Instance,
        groups: &[Group],
        is_sure: &[bool],
        query: &Query<'_>,
    ) -> Self {
        let mut all = Self { dominated: Vec::new(), margin: f64::INFINITY };
        // A part's own rules can tell twins apart.
        if instance.booking_rules().matters() {
            return all;
        }
        let Region { lower, upper } = query.limits;
        let idle_and_used = |t: usize, number: u64| {
            let bin = &instance.bin_types()[t];
            let idle = bin.contract().price_of_bin(number) + query.shifts[t];
            [idle, idle + bin.use_cost()]
        };
        for group in groups {
            let allowed = || group.types.iter().copied().filter(|&t| upper[t] > 0);
            for bin_type in allowed().filter(|&t| lower[t] == 0) {
                let own = idle_and_used(bin_type, 1);
                let replacing = |twin: usize| {
                    let its = idle_and_used(twin, upper[twin]);
                    let margin = f64::min(own[0] - its[0], own[1] - its[1]);
                    // Of two that cost the same, one must stay.
                    let is_cheaper = margin >= query.reach && (its, twin) < (own, bin_type);
                    (is_cheaper && is_sure[twin]).then_some((upper[twin], margin))
                };
                let best = allowed().filter_map(replacing).reduce(|a, b| if b > a { b } else { a });
                if let Some((up_to, margin)) = best {
                    all.dominated.push(Dominated { bin_type, total: group.total, up_to });
                    all.margin = all.margin.min(margin);
                }
            }
        }
        all
    }

    /// Without the plans that book such a type, unless that leaves none.
    pub(super) fn narrow(&self, mut region: Region) -> Option<Region> {
        for &Dominated { bin_type, total, up_to } in &self.dominated {
            if region.upper[total] <= up_to {
                region.upper[bin_type] = (region.lower[bin_type] == 0).then_some(0)?;
            }
        }
        Some(region)
    }
}
