//! The evidence for what must go loose beside a fleet, and for a fleet that cannot do at all.

use super::scenario::Evidence;
use super::tolls::best_tolls;
use super::tree::{self, Guide};
use crate::check::bound::cargo::Cargo;
use crate::check::bound::day::taking_the_free;
use crate::check::bound::exact::{INFINITE, Money, Prices};
use crate::check::bound::program::{self, Program};
use crate::check::bound::refusal;
use crate::check::bound::row::Row;
use crate::check::bound::work::Work;
use crate::check::proof::{Floor, Move, Refusal, Valuation};
use crate::packing::Refuter;
use crate::problem::Stop;

/// The checker's own search gets so many steps at first, and four times as many in each round.
const FIRST_STEPS: usize = 1 << 18;

/// Adds a floor for `fleet` that proves as much of `claim` as it can.
pub(super) fn prove_floor(evidence: &mut Evidence<'_>, fleet: &[u64], claim: Option<f64>) {
    let Ok((prices, rows, floors)) = evidence.day.shedding(fleet) else { return };
    let (root, unit, stop) = (taking_the_free(&prices), evidence.unit, evidence.stop);
    let mut shedding = Shedding { evidence, fleet, prices, rows, floors };
    let loose = tree::grow(&mut shedding, root, claim, unit, stop);
    evidence.day.floors.push((fleet.to_vec(), unit.claim(loose.at_least)));
    evidence.facts.floors.push(Floor { fleet: fleet.to_vec(), loose });
}

struct Shedding<'a, 'day> {
    evidence: &'a mut Evidence<'day>,
    fleet: &'a [u64],
    prices: Vec<Prices>,
    rows: Vec<Row>,
    floors: Vec<program::Floor>,
}

impl Guide for Shedding<'_, '_> {
    fn program(&self) -> Program<'_> {
        Program { prices: &self.prices, rows: &self.rows, floors: &self.floors, table: None }
    }

    fn justify(&mut self, loose: &[u64], _needed: Money) {
        let Evidence { day, facts, stop, .. } = self.evidence;
        let Some(refusal) = refute(&day.cargo, self.fleet, loose, stop) else { return };
        let mut without = vec![0; loose.len()];
        refusal.without.iter().for_each(|&(size, count)| without[size] = count);
        self.floors.push((without.clone(), INFINITE));
        day.refusals.push((self.fleet.to_vec(), without));
        facts.refusals.push(refusal);
    }
}

/// The checker's own search, without and with the LP's prices, takes turns with the packer's tree.
fn refute(whole: &Cargo, fleet: &[u64], loose: &[u64], stop: &Stop) -> Option<Refusal> {
    let demand: Vec<u64> = whole.demand.iter().zip(loose).map(|(all, loose)| all - loose).collect();
    let mut refuter = Refuter::new(
        whole.sizes.iter().copied().zip(demand.iter().copied()),
        &whole.capacities,
        fleet,
    );
    let (counts, cargo) = (refuter.counts(), whole.part(&demand, refuter.counts()));
    let refusal = |moves| {
        let without = loose.iter().copied().enumerate().filter(|item| item.1 > 0).collect();
        Refusal { fleet: fleet.to_vec(), without, counts, moves }
    };
    let (sizes, shapes) = (cargo.sizes.len(), fleet.len());
    let mut valuation =
        Valuation { prices: vec![0; sizes], worth: vec![0; shapes], tolls: Vec::new() };
    for effort in 0.. {
        let steps = FIRST_STEPS.saturating_mul(4usize.saturating_pow(effort));
        let searched = refusal(vec![Move::Search(valuation.clone(), Vec::new())]);
        match refusal::check(whole, &searched, &mut Work::new(steps.min(Work::MOST), stop)) {
            Ok(_) => return Some(searched),
            Err(flaw) if flaw == refusal::PACKED || stop.is_due() => return None,
            Err(_) => {}
        }
        if effort > 0 && refuter.can_branch() {
            if let Some(moves) = refuter.branch(effort - 1, stop)? {
                return Some(refusal(moves));
            }
        } else if steps > Work::MOST {
            break;
        }
        if let Some(priced) = refuter.prices(effort, stop) {
            let tolls = (0..shapes).map(|shape| best_tolls(&cargo, &priced.prices, shape));
            valuation = Valuation { tolls: tolls.collect(), ..priced };
        }
    }
    None
}
