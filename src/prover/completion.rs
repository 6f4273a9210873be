//! Bin completion, written down as moves: try each way to fill the bin of a bulky item, and then
//! show that there is no other. It refutes fleets with too many patterns for the checker to list.

use std::cmp::Reverse;

use crate::check::bound::cargo::Cargo;
use crate::check::bound::patterns::{Wanted, is_dominated};
use crate::check::bound::refusal::search;
use crate::check::bound::rest::{PACKED, Rest};
use crate::check::bound::work::{Checked, Work, ensure_depth};
use crate::check::proof::{Move, Pattern, Valuation};
use crate::problem::Load;

/// The checker's own search needs no moves, and is worth so many steps at any node.
const STEPS_FOR_SEARCH: usize = 1 << 16;
/// So many of the bulkiest sizes compete to lead a node. The first is often far from the scarcest.
const LEADS: usize = 6;
/// A lead with no more fillings than this is good enough.
const FEW_FILLINGS: usize = 2;
/// Each further one may take so many times the steps of the first to list its own.
const PATIENCE: usize = 2;

impl Valuation {
    pub(super) fn zero<const N: usize>(cargo: &Cargo<N>) -> Self {
        Self {
            prices: vec![0; cargo.sizes.len()],
            worth: vec![0; cargo.shapes.len()],
            room_prices: Vec::new(),
        }
    }
}

pub(super) struct Completion<'a, const N: usize> {
    cargo: &'a Cargo<N>,
    /// It holds for all patterns.
    valuation: &'a Valuation,
    forbidden: Vec<Pattern>,
    moves: Vec<Move>,
    /// That search has failed with so many items left, and is tried only with fewer.
    too_many: u64,
}

impl<'a, const N: usize> Completion<'a, N> {
    pub(super) fn refute(
        cargo: &'a Cargo<N>,
        root: &Rest,
        valuation: &'a Valuation,
        work: &mut Work<'_>,
    ) -> Checked<Vec<Move>> {
        let (forbidden, moves, too_many) = (Vec::new(), Vec::new(), root.demand.iter().sum());
        let mut completion = Self { cargo, valuation, forbidden, moves, too_many };
        completion.close(root, 0, work).map(|()| completion.moves)
    }

    fn close(&mut self, rest: &Rest, depth: usize, work: &mut Work<'_>) -> Checked<()> {
        ensure_depth(depth)?;
        let Some(most_waste) = rest.most_waste(self.cargo)? else {
            self.moves.push(Move::Search(Valuation::zero(self.cargo), Vec::new()));
            return Ok(());
        };
        if self.is_closed_by_search(rest, work)? {
            self.moves.push(Move::Search(self.valuation.clone(), Vec::new()));
            return Ok(());
        }
        let (lead, fillings) = self.scarcest(rest, most_waste, work)?;
        let inherited = self.forbidden.len();
        for pattern in fillings {
            if !is_dominated(
                self.cargo,
                &pattern,
                Load::default(),
                &self.forbidden[inherited..],
                work,
            )? {
                self.moves.push(Move::Bin(pattern.clone()));
                self.close(&rest.without(&pattern), depth + 1, work)?;
                self.forbidden.push(pattern);
            }
        }
        self.forbidden.truncate(inherited);
        self.moves.push(Move::Search(self.lifted(rest, lead), Vec::new()));
        Ok(())
    }

    fn is_closed_by_search(&mut self, rest: &Rest, work: &mut Work<'_>) -> Checked<bool> {
        let items = rest.demand.iter().sum();
        if items >= self.too_many && rest.slack(self.valuation) >= 0 {
            return Ok(false);
        }
        let Self { cargo, valuation, forbidden, .. } = self;
        match work
            .lend(STEPS_FOR_SEARCH, |work| search(cargo, rest, valuation, &[], forbidden, work))
        {
            Ok(()) => return Ok(true),
            Err(PACKED) => return Err(PACKED),
            Err(_) => self.too_many = self.too_many.min(items),
        }
        Ok(false)
    }

    /// The shares of the widest room that `load` takes, in all resources together.
    fn bulk(&self, load: Load<N>) -> u64 {
        load.shares_of(Load::most_of(self.cargo.shapes.iter().map(|shape| shape.free)))
            .iter()
            .sum::<f64>()
            .to_bits()
    }

    /// Of the bulkiest sizes, the one with the fewest fillings, and those.
    fn scarcest(
        &self,
        rest: &Rest,
        most_waste: Load<N>,
        work: &mut Work<'_>,
    ) -> Checked<(usize, Vec<Pattern>)> {
        let mut leads: Vec<usize> =
            (0..rest.demand.len()).filter(|&size| rest.demand[size] > 0).collect();
        leads.sort_by_key(|&size| Reverse(self.bulk(self.cargo.sizes[size].load)));
        let before = work.left;
        let mut best = (leads[0], self.fillings(rest, leads[0], most_waste, work)?);
        let steps = PATIENCE * (before - work.left);
        for &lead in leads.iter().take(LEADS).skip(1) {
            if best.1.len() > FEW_FILLINGS
                && let Ok(found) =
                    work.lend(steps, |work| self.fillings(rest, lead, most_waste, work))
                && found.len() < best.1.len()
            {
                best = (lead, found);
            }
        }
        Ok(best)
    }

    /// With so much more for `lead` that the slack is below 0. Such prices refute the node, once no
    /// pattern is left that they take above the worth of its bin.
    fn lifted(&self, rest: &Rest, lead: usize) -> Valuation {
        let lift = u64::try_from(rest.slack(self.valuation).max(0)).unwrap_or(u64::MAX)
            / rest.demand[lead];
        let mut lifted = self.valuation.clone();
        lifted.prices[lead] = (lifted.prices[lead] + 1).saturating_add(lift);
        lifted
    }

    /// Those patterns. Each comes before the ones that it may dominate.
    fn fillings(
        &self,
        rest: &Rest,
        lead: usize,
        most_waste: Load<N>,
        work: &mut Work<'_>,
    ) -> Checked<Vec<Pattern>> {
        let (cargo, mut valuation) = (self.cargo, self.lifted(rest, lead));
        let lift = valuation.prices[lead] - self.valuation.prices[lead];
        let most_lifted = lift.saturating_mul(rest.demand[lead]);
        valuation.worth.iter_mut().for_each(|worth| *worth = worth.saturating_add(most_lifted));
        valuation.check_range(cargo)?;
        let (valuation, demand, forbidden) = (&valuation, &rest.demand, &self.forbidden);
        let slack = i128::from(most_lifted) - 1;
        let wanted =
            Wanted { cargo, demand, valuation, charges: &[], slack, most_waste, forbidden };
        let mut patterns = Vec::new();
        for shape in (0..rest.fleet.len()).filter(|&shape| rest.fleet[shape] > 0) {
            patterns.extend(wanted.list(shape, work)?.into_iter().map(|(pattern, _)| pattern));
        }
        patterns.sort_by_cached_key(|Pattern { shape, items }| {
            let count: u64 = items.iter().map(|item| item.1).sum();
            (
                cargo.shapes[*shape].free,
                Reverse(self.bulk(cargo.load(items.iter().copied()))),
                count,
            )
        });
        Ok(patterns)
    }
}
