//! The pattern that a node of the search with the LP takes next.

use std::cmp::Reverse;

use super::catalogue::Catalogue;
use crate::packing::bounds::separation::is_fractional;
use crate::packing::columns::pricing::Patterns;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;

/// A smaller difference in the use of two patterns comes of rounding.
const SAME_USE: f64 = 1e-3;

/// Of the patterns in the LP's `solution`, one with the size that has the fewest `ways`. Of those it
/// has the fewest items, as it then dominates most others, and forbidding it settles most.
pub(super) fn with_fewest_ways(
    ways: &[f32],
    residual: &Residual,
    solution: &[(&Pattern, f64)],
) -> Option<Pattern> {
    // The bits of numbers that are not negative sort as the numbers do.
    let rank = |&(pattern, bins): &(&Pattern, f64)| {
        let items: u32 = pattern.entries().map(|(_, count)| count).sum();
        let ways = pattern.entries().map(|(size, _)| ways[size].to_bits()).min();
        (ways, items, Reverse(((bins.min(1.0) / SAME_USE).round()) as u32))
    };
    let usable = solution.iter().filter(|(pattern, _)| residual.copies_of(pattern) > 0);
    usable.min_by_key(|share| rank(share)).map(|&(pattern, _)| pattern.clone())
}

/// A pattern for the size that has the fewest entries, of those that the LP splits between bins if
/// there are any. Nothing if the sizes that have no entry cannot go loose.
pub(super) fn for_scarcest<const N: usize>(
    catalogue: &Catalogue<'_, N>,
    residual: &Residual,
    solution: &[(&Pattern, f64)],
) -> Option<Pattern> {
    let demand = &residual.demand;
    let mut choices = vec![0usize; demand.len()];
    catalogue.iter().flat_map(Pattern::entries).for_each(|(size, _)| choices[size] += 1);
    let unlisted = demand.iter().zip(&choices);
    let unlisted: Vec<u32> =
        unlisted.map(|(&count, &ways)| if ways == 0 { count } else { 0 }).collect();
    if catalogue.cargo.loose_cost(&unlisted) > residual.allowance {
        return None;
    }
    let mut usable = solution.to_vec();
    usable.retain(|(pattern, _)| residual.copies_of(pattern) > 0 && catalogue.allows(pattern));
    let mut is_whole = vec![true; demand.len()];
    for (pattern, _) in usable.iter().filter(|&&(_, bins)| is_fractional(bins)) {
        pattern.entries().for_each(|(size, _)| is_whole[size] = false);
    }
    let listed = (0..demand.len()).filter(|&size| demand[size] > 0 && choices[size] > 0);
    let scarcest = listed.min_by_key(|&size| (is_whole[size], choices[size]))?;
    let holds_it = |pattern: &Pattern| pattern.entries().any(|(size, _)| size == scarcest);
    usable.retain(|(pattern, _)| holds_it(pattern));
    let favourite =
        usable.into_iter().max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pattern, _)| pattern);
    let pattern = favourite.or_else(|| catalogue.iter().find(|entry| holds_it(entry)))?;
    Some(pattern.trimmed_to(demand))
}
