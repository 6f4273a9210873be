//! Why a fleet cannot hold some items.

use super::cargo::Cargo;
use super::exact_cover::{self, Shortfall};
use super::patterns::Wanted;
use super::rest::Rest;
use super::row::dot;
use super::work::{Checked, Work, ensure, ensure_room};
use crate::check::proof::{Charge, Move, Pattern, Refusal, Valuation};

pub(crate) fn check<const N: usize>(
    whole: &Cargo<N>,
    refusal: &Refusal,
    work: &mut Work<'_>,
) -> Checked<()> {
    ensure(refusal.fleet.len() == whole.shapes.len(), "it is for other bins")?;
    let left_out = whole.by_size(&refusal.without);
    let demand: Vec<u64> = whole.demand.iter().zip(left_out).map(|(all, out)| all - out).collect();
    let cargo = &whole.part(&demand, &refusal.counts, refusal.classes);
    // Each open case has the length of `forbidden` that holds for it, and one more pattern.
    let mut open = vec![(Rest::whole(cargo, &refusal.fleet), 0, None)];
    let mut forbidden: Vec<Pattern> = Vec::new();
    for next in &refusal.moves {
        let Some((rest, inherited, failed)) = open.pop() else { break };
        work.spend(rest.demand.len() + rest.fleet.len())?;
        forbidden.truncate(inherited);
        forbidden.extend(failed);
        match next {
            Move::Bin(pattern) => {
                let is_plain = pattern.items.is_sorted_by(|a, b| a.0 < b.0)
                    && pattern.items.iter().all(|item| item.1 > 0);
                ensure(
                    is_plain && !pattern.items.is_empty() && rest.has(pattern),
                    "a bin is not to be had",
                )?;
                let load = cargo.load(pattern.items.iter().copied());
                ensure(load.fits(cargo.shapes[pattern.shape].free), "a bin is overfull")?;
                let one_of_each = pattern.items.iter().map(|&(size, _)| cargo.sizes[size]);
                ensure(
                    cargo.shapes[pattern.shape].holds(one_of_each),
                    "a bin breaks a rule on classes",
                )?;
                ensure_room((open.len() + 2) * (rest.demand.len() + rest.fleet.len()))?;
                let with_it = (rest.without(pattern), forbidden.len(), None);
                open.extend([(rest, forbidden.len(), Some(pattern.clone())), with_it]);
            }
            Move::Search(valuation, charges) => {
                search(cargo, &rest, valuation, charges, &forbidden, work)?
            }
        }
    }
    ensure(open.is_empty(), "its moves end too soon")
}

/// The bins of a packing together waste just the room that is spare, and lose at most the slack.
pub(crate) fn search<const N: usize>(
    cargo: &Cargo<N>,
    rest: &Rest,
    valuation: &Valuation,
    charges: &[Charge],
    forbidden: &[Pattern],
    work: &mut Work<'_>,
) -> Checked<()> {
    valuation.check_range(cargo)?;
    let Some(most_waste) = rest.most_waste(cargo)? else { return Ok(()) };
    let mut slack = rest.slack(valuation);
    for charge in charges {
        ensure(charge.offsets.len() == rest.fleet.len(), "a charge is for other bins")?;
        work.spend(1 + charge.marks.len())?;
        let count = |size: usize| rest.demand.get(size).copied().unwrap_or(0);
        slack += charge.due(dot(&charge.offsets, &rest.fleet), count)?;
    }
    let (demand, slack) = (&rest.demand, slack.max(-1));
    let wanted = Wanted { cargo, demand, valuation, charges, slack, most_waste, forbidden };
    let mut patterns = Vec::new();
    for shape in (0..rest.fleet.len()).filter(|&shape| rest.fleet[shape] > 0) {
        patterns.extend(wanted.list(shape, work)?);
        ensure_room(patterns.iter().map(|(pattern, _)| pattern.cells()).sum())?;
    }
    exact_cover::refute(cargo, rest, &patterns, Shortfall { waste: most_waste, loss: slack }, work)
}
