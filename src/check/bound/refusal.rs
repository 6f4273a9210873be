//! Why a fleet cannot hold some items.

use super::cargo::Cargo;
use super::patterns::Wanted;
use super::row::dot;
use super::work::{Checked, Work, ensure, ensure_depth, ensure_room};
use crate::check::proof::{Charge, Move, Pattern, Refusal, Valuation};
use crate::problem::Load;

pub(crate) const PACKED: &str = "the fleet can hold the items";

/// The items and bins that are left.
#[derive(Clone)]
pub(crate) struct Rest {
    pub demand: Vec<u64>,
    pub fleet: Vec<u64>,
}

impl Rest {
    pub(crate) fn whole<const N: usize>(cargo: &Cargo<N>, fleet: &[u64]) -> Self {
        let items = cargo.demand.iter().sum();
        Self { demand: cargo.demand.clone(), fleet: fleet.iter().map(|&n| n.min(items)).collect() }
    }

    fn has(&self, pattern: &Pattern) -> bool {
        let has = |counts: &[u64], place: usize, count| counts.get(place) >= Some(&count);
        has(&self.fleet, pattern.shape, 1)
            && pattern.items.iter().all(|&(size, count)| has(&self.demand, size, count))
    }

    pub(crate) fn without(&self, pattern: &Pattern) -> Self {
        let mut rest = self.clone();
        rest.fleet[pattern.shape] -= 1;
        pattern.items.iter().for_each(|&(size, count)| rest.demand[size] -= count);
        rest
    }

    /// The room that is spare in the bins which some item fits; nothing if there is too little.
    pub(crate) fn most_waste<const N: usize>(&self, cargo: &Cargo<N>) -> Checked<Option<Load<N>>> {
        let left = || self.demand.iter().copied().enumerate().filter(|item| item.1 > 0);
        let smallest =
            left().map(|(size, _)| cargo.sizes[size].load).reduce(|a, b| a.zip(b, u64::min));
        let (smallest, load) = (smallest.ok_or(PACKED)?, cargo.load(left()));
        let bins = cargo.shapes.iter().map(|shape| shape.free).zip(self.fleet.iter().copied());
        let room = Load::room_in(bins.filter(|(capacity, _)| smallest.fits(*capacity)));
        ensure(!room.0.contains(&u64::MAX), "its fleet is too large")?;
        Ok(load.fits(room).then(|| room - load))
    }

    /// By how much the bins are worth more than the items.
    pub(crate) fn slack(&self, valuation: &Valuation) -> i128 {
        dot(&valuation.worth, &self.fleet) - dot(&valuation.prices, &self.demand)
    }
}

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
    let mut entries = Vec::new();
    for shape in (0..rest.fleet.len()).filter(|&shape| rest.fleet[shape] > 0) {
        for (pattern, loss) in wanted.list(shape, work)? {
            let waste = cargo.shapes[shape].free - cargo.load(pattern.items.iter().copied());
            entries.push(Entry { pattern, waste, loss });
        }
        ensure_room(entries.iter().map(|entry| entry.pattern.cells()).sum())?;
    }
    cover(rest, entries.iter().collect(), (most_waste, slack), (0, 0), work)
}

struct Entry<const N: usize> {
    pattern: Pattern,
    waste: Load<N>,
    loss: i128,
}

/// Tries each of the `entries` that hold the size which is in the fewest of them.
fn cover<const N: usize>(
    rest: &Rest,
    mut entries: Vec<&Entry<N>>,
    (most_waste, slack): (Load<N>, i128),
    (depth, kept): (usize, usize),
    work: &mut Work<'_>,
) -> Checked<()> {
    ensure_depth(depth)?;
    ensure_room(kept)?;
    let mut ways = vec![0; rest.demand.len()];
    entries.iter().flat_map(|entry| &entry.pattern.items).for_each(|item| ways[item.0] += 1);
    let left = (0..ways.len()).filter(|&size| rest.demand[size] > 0);
    let scarcest = left.min_by_key(|&size| ways[size]).ok_or(PACKED)?;
    entries.sort_by_key(|entry| entry.pattern.items.iter().any(|item| item.0 == scarcest));
    for _ in 0..ways[scarcest] {
        work.spend(ways.len() + entries.len())?;
        let Entry { pattern, waste, loss } = entries[entries.len() - 1];
        let (next, spare) = (rest.without(pattern), (most_waste - *waste, slack - loss));
        let can_follow = |entry: &&Entry<N>| {
            entry.loss <= spare.1 && entry.waste.fits(spare.0) && next.has(&entry.pattern)
        };
        let following = entries.iter().copied().filter(can_follow).collect();
        cover(&next, following, spare, (depth + 1, kept + entries.len() + ways.len()), work)?;
        // No packing has this one, or it would have been found.
        entries.pop();
    }
    Ok(())
}
