//! The evidence for what must go loose beside a fleet, and for a fleet that cannot do at all.

use super::evidence::Evidence;
use super::refusals::refute;
use super::tree::{self, Guide};
use crate::check::bound::day::taking_the_free;
use crate::check::bound::exact::{INFINITE, Money, Prices};
use crate::check::bound::program::{self, Program};
use crate::check::bound::row::Row;
use crate::check::proof::LooseBound;
use crate::problem::{Stop, with_width};

/// Adds a monotone bound for `fleet` that proves as much of `claim` as it can.
pub(super) fn prove_loose_bound(evidence: &mut Evidence<'_>, fleet: &[u64], claim: Option<f64>) {
    let Ok((prices, rows, monotone)) = evidence.day.loose_choice(fleet) else { return };
    let (root, unit, clock) = (taking_the_free(&prices), evidence.day.unit, evidence.clock);
    let stop = &clock.stop.after_share(clock.share_of_a_bound);
    let mut loose_choice = LooseChoice { evidence, fleet, prices, rows, monotone, stop };
    let loose = tree::grow(&mut loose_choice, root, claim, unit, stop);
    evidence.day.monotone.push((fleet.to_vec(), unit.claim(loose.at_least)));
    evidence.facts.loose_bounds.push(LooseBound { fleet: fleet.to_vec(), loose });
}

struct LooseChoice<'a, 'day> {
    evidence: &'a mut Evidence<'day>,
    fleet: &'a [u64],
    prices: Vec<Prices>,
    rows: Vec<Row>,
    monotone: Vec<program::MonotoneBound>,
    stop: &'a Stop,
}

impl Guide for LooseChoice<'_, '_> {
    fn program(&self) -> Program<'_> {
        Program { prices: &self.prices, rows: &self.rows, monotone: &self.monotone, table: None }
    }

    fn justify(&mut self, loose: &[u64], _needed: Money) {
        let Evidence { day, facts, .. } = self.evidence;
        let (cargo, fleet) = (&day.cargo, self.fleet);
        let refusal = with_width!(cargo.resources, N => refute(&cargo.resized::<N>(), fleet, loose, self.stop));
        let Some(refusal) = refusal else { return };
        self.monotone.push((loose.to_vec(), INFINITE));
        day.refusals.push((self.fleet.to_vec(), refusal.without.clone()));
        facts.refusals.push(refusal);
    }
}
