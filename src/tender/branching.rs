//! Where to divide a node, from the LP's mix of plans.

use super::linked::LinkedParts;
use super::links::Links;
use super::mixes::Mix;
use super::node::Node;
use crate::problem::Division;

/// The open contract that has most units in the `mix`, and whether the mix leans to signing it.
pub(super) fn busiest_contract(links: &Links<'_>, node: &Node, mix: &Mix) -> Option<(usize, bool)> {
    let tender = links.tender;
    let mut units = vec![0.0; tender.contracts().len()];
    for (&part, own) in links.linked_parts.iter().zip(&mix.plans) {
        for (plan, weight) in own {
            let sums = tender.sums([(part, &plan.counts[..])]);
            units.iter_mut().zip(sums).for_each(|(units, sum)| *units += weight * sum as f64);
        }
    }
    let contract = node.awards.open_contracts().max_by(|&a, &b| units[a].total_cmp(&units[b]))?;
    Some((contract, 2.0 * units[contract] > tender.units.least[contract] as f64))
}

/// On a count that differs within the `mix`, or else on the widest, if any is open.
pub(super) fn on_a_count(parts: &LinkedParts<'_>, node: &Node, mix: &Mix) -> Option<Division> {
    let regions = parts.plans(node);
    let in_mix = mix.plans.iter().enumerate().flat_map(|(index, own)| {
        (0..regions[index].upper.len()).map(move |t| {
            let counts = || own.iter().map(|(plan, weight)| (plan.counts[t] as f64, weight));
            let mean: f64 = counts().map(|(count, weight)| count * weight).sum();
            let spread: f64 = counts().map(|(count, weight)| (count - mean).abs() * weight).sum();
            (spread, index, t, mean as u64)
        })
    });
    let has_width = |&(_, index, t, _): &(f64, usize, usize, u64)| {
        regions[index].lower[t] < regions[index].upper[t]
    };
    let most_spread =
        in_mix.filter(has_width).max_by(|a, b| a.0.total_cmp(&b.0)).filter(|it| it.0 > 0.0);
    let widest = || {
        let counts = regions
            .iter()
            .enumerate()
            .flat_map(|(index, it)| (0..it.upper.len()).map(move |t| (index, t)));
        let (index, t) = counts.max_by_key(|&(index, t)| {
            regions[index].upper[t].saturating_sub(regions[index].lower[t])
        })?;
        Some((0.0, index, t, regions[index].lower[t].midpoint(regions[index].upper[t])))
            .filter(has_width)
    };
    let (_, index, bin_type, count) = most_spread.or_else(widest)?;
    let (part, [lower, upper]) = (parts.links.linked_parts[index], regions[index].range(bin_type));
    Some(Division::Count { part, bin_type, at_most: count.clamp(lower, upper - 1) })
}
