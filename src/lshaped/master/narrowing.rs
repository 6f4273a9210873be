//! Dropping the counts of a region that its totals and the rules leave no plan for.

use super::selection::Selection;
use super::space::Space;
use crate::problem::{Region, Side};

/// Constraints that contradict each other can narrow a region by one bin in each round. After so many
/// rounds that is left to the LP.
const ROUNDS_OF_CONSTRAINTS: usize = 8;

impl Space<'_> {
    /// `region`, without some counts that no allowed plan in it has; `None` if it has no such plan.
    pub(super) fn narrow(&self, mut region: Region) -> Option<Region> {
        let sides = &self.booking_rules().sides;
        if self.totals.is_empty() && sides.is_empty() && !self.suppliers_are_lacking() {
            return Some(region);
        }
        let mut rounds = 0..ROUNDS_OF_CONSTRAINTS;
        loop {
            let before = region.clone();
            if rounds.next().is_some() {
                sides.iter().try_for_each(|side| meet(&mut region, side))?;
            }
            for (index, members) in self.totals.iter().enumerate() {
                balance(&mut region, self.types + index, members)?;
            }
            Selection::new(self, &region).narrow(&mut region)?;
            if region == before {
                return Some(region);
            }
        }
    }

    fn suppliers_are_lacking(&self) -> bool {
        self.booking_rules().sourcing.min_suppliers > self.booking_rules().suppliers.len() as u64
    }
}

/// Narrows a `total` by its `members`, and those by the total.
fn balance(region: &mut Region, total: usize, members: &[usize]) -> Option<()> {
    let Region { lower, upper } = region;
    let (least, most) = members.iter().fold((0, 0), |sum, &t| (sum.0 + lower[t], sum.1 + upper[t]));
    (lower[total], upper[total]) = (lower[total].max(least), upper[total].min(most));
    if lower[total] > upper[total] {
        return None;
    }
    let (room_to_rise, room_to_fall) = (upper[total] - least, most - lower[total]);
    for &t in members {
        (lower[t], upper[t]) = (
            lower[t].max(upper[t].saturating_sub(room_to_fall)),
            upper[t].min(lower[t] + room_to_rise),
        );
    }
    Some(())
}

/// Keeps each count near enough to its most helpful end for `side` to be met.
fn meet(region: &mut Region, side: &Side) -> Option<()> {
    let helpful_end = |(t, &factor): (usize, &i64)| region.range(t)[usize::from(factor > 0)];
    let best: Vec<u64> = side.factors.iter().enumerate().map(helpful_end).collect();
    let surplus = u128::try_from(side.surplus(&best)).ok()?;
    for (t, &factor) in side.factors.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        let reach =
            (surplus / u128::from(factor.unsigned_abs())).min(region.width(t).into()) as u64;
        if factor > 0 {
            region.lower[t] = best[t] - reach;
        } else {
            region.upper[t] = best[t] + reach;
        }
    }
    Some(())
}
