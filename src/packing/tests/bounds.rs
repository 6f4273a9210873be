use rand::RngExt;

use super::case::{Call, Case, solved_lp, subsets};
use crate::packing::allowances::Allowances;
use crate::packing::bounds::known::Known;
use crate::packing::bounds::quick;
use crate::packing::bounds::separation::separate;
use crate::packing::bounds::worth_bound::{Grain, Group, WorthBound};
use crate::packing::budget::Budget;
use crate::packing::cargo::{Cargo, Item};
use crate::packing::columns::fluid_lp;
use crate::packing::outcome::Outcome;
use crate::packing::search::bin_completion::search;
use crate::problem::WEIGHT;
use crate::problem::{Load, Stop};
use crate::support::random::rng;
use crate::support::seeds;

#[test]
fn the_same_items_fit_a_shape_after_the_reduction() {
    let mut dropped = 0;
    for case in seeds(2_000).map(Case::new) {
        let cargo = case.cargo();
        let ordered = cargo.in_order(&case.items);
        for subset in (0..1 << ordered.len()).step_by(1 + ordered.len() / 4) {
            let chosen =
                || ordered.iter().enumerate().filter(move |(place, _)| subset >> place & 1 == 1);
            let reduced: Load = chosen().map(|(_, (item, _))| item.load).sum();
            let given: Load = chosen().map(|(_, &(_, position))| case.items[position].load).sum();
            for (&capacity, &shape) in cargo.capacities.iter().zip(&case.shapes) {
                assert_eq!(reduced.fits(capacity), given.fits(shape), "{case:?}");
            }
        }
        dropped += usize::from(
            cargo.is_by_volume() && case.items.iter().any(|item| item.load[WEIGHT] > 0),
        );
    }
    assert!(dropped > 0);
}

#[test]
fn rounding_cuts_hold_for_real_packings() {
    let mut checked = 0;
    for case in seeds(6_000).map(Case::new) {
        let (cargo, stop) = (case.cargo(), Stop::default());
        let budget = &mut Budget::new(u64::MAX, &stop);
        for Call { root, .. } in case.close_calls().iter().filter(|call| call.root.allowance == 0.0)
        {
            let (lp, _) = solved_lp(&cargo, root, budget);
            let solution: Vec<_> = lp.solution().collect();
            let Outcome::Packed(bins) = search(&cargo, root.clone(), None, budget) else {
                panic!("seed {}", case.seed)
            };
            for cut in separate(root, &solution, budget) {
                let held: u32 = bins.iter().map(|(p, _)| cut.coefficient(p)).sum();
                assert!(held >= cut.demand(root), "seed {}", case.seed);
                checked += 1;
            }
        }
    }
    assert!(checked > 100, "only {checked} cuts were found");
}

#[test]
fn the_quick_bounds_hold_for_every_fleet_that_packs() {
    let mut found = 0;
    for case in seeds(2_400).map(Case::new) {
        let (cargo, truths) = (case.cargo(), case.truths());
        for valuation in truths.iter().filter_map(|(fleet, _)| quick::violated(&cargo, fleet)) {
            let mut packing = truths.iter().filter(|(_, cost)| cost.is_finite());
            assert!(
                packing.all(|(fleet, _)| valuation.shortfall(&cargo.demand, fleet) <= 0),
                "seed {}",
                case.seed
            );
            found += 1;
        }
    }
    assert!(found > 0);
}

#[test]
fn no_loose_cost_lies_between_an_allowance_and_its_floor() {
    for case in seeds(400).map(Case::new).filter(|case| case.cargo().has_loose_prices()) {
        let cargo = case.cargo();
        let allowances = Allowances::new(&cargo);
        let costs: Vec<f64> =
            subsets(&cargo).iter().map(|counts| cargo.loose_cost(counts)).collect();
        for cap in costs.iter().step_by(5).flat_map(|&cost| [cost, cost + 1e-4]) {
            let allowance = allowances.below(cap);
            let lower_bound = allowances.above(allowance);
            assert!(
                lower_bound >= cap * (1.0 - 2e-11),
                "{lower_bound} is short of {cap} in {case:?}"
            );
            let is_parted =
                |&cost: &f64| if cost <= allowance { cost < cap } else { cost >= lower_bound };
            assert!(costs.iter().all(is_parted), "{cap} in {case:?}");
        }
    }
}

#[test]
fn a_weightless_item_still_needs_a_bin() {
    let item = |weight| Item { load: Load::ZERO.with([1, weight]), loose_price: f64::INFINITY };
    let cargo = Cargo::new(&[item(0), item(6), item(6)], &[Load::ZERO.with([100, 10])]);
    assert!(!cargo.is_by_volume() && cargo.sizes.iter().all(|size| size.volume() > 0));
}

#[test]
fn no_items_are_worth_more_than_their_worth_bound() {
    for case in seeds(600).map(Case::new) {
        let (cargo, rng) = (case.cargo(), &mut rng(case.seed));
        let group = |(&load, &count): (&Load, &u32)| {
            let price = ((load.volume() + load[WEIGHT]) * rng.random_range(900..=1_000)) as f64;
            Group { load, price, count: count.into() }
        };
        let groups: Vec<Group> = cargo.sizes.iter().zip(&cargo.demand).map(group).collect();
        let grain = if case.seed % 5 < 3 { Grain::Coarse } else { Grain::Fine };
        let worth_bound = WorthBound::new(&groups, cargo.capacities[0], grain);
        for counts in
            subsets(&cargo).iter().filter(|counts| cargo.load(counts).fits(cargo.capacities[0]))
        {
            let first = counts.iter().take_while(|&&count| count == 0).count();
            let worth: f64 =
                groups.iter().zip(counts).map(|(group, &n)| group.price * f64::from(n)).sum();
            assert!(worth <= worth_bound.at(first, cargo.load(counts)), "{counts:?} in {case:?}");
        }
    }
}

#[test]
fn what_the_fluid_lp_teaches_holds_for_every_fleet() {
    let mut lessons = 0;
    for case in seeds(1_200).map(Case::new) {
        let (cargo, truths, mut known) = (case.cargo(), case.truths(), Known::default());
        for (fleet, _) in &truths {
            let margin = [0.0, 0.1][case.seed as usize % 7 / 6];
            lessons += usize::from(known.learn(
                &cargo,
                &fluid_lp::valuation(&cargo, fleet, margin),
                fleet,
            ));
        }
        for (fleet, cost) in &truths {
            assert!(known.lower_bound(fleet) <= cost * (1.0 + 1e-12), "{fleet:?} in {case:?}");
        }
    }
    assert!(lessons > 0);
}

/// Together the bins have the volume and the payload, but the small ones cannot use their payload.
#[test]
fn the_fluid_lp_sees_a_payload_that_the_cargo_cannot_use() {
    let item = |volume, weight| Item {
        load: Load::ZERO.with([volume, weight]),
        loose_price: f64::INFINITY,
    };
    let items = [vec![item(2, 2); 10], vec![item(1, 9), item(20, 0)]].concat();
    let cargo = Cargo::new(&items, &[Load::ZERO.with([4, 12]), Load::ZERO.with([40, 6])]);
    let (mut known, fleet) = (Known::from_loads(&cargo, false), [2, 2]);
    assert!(known.admits(&fleet));
    known.learn(&cargo, &fluid_lp::valuation(&cargo, &fleet, 0.0), &fleet);
    assert!(!known.admits(&fleet));
}
