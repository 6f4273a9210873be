use rand::RngExt;

use super::case::{Call, Cargo, Case, holds, item, shape, solved_lp, subsets};
use crate::packing::allowances::Allowances;
use crate::packing::attempt::Attempt;
use crate::packing::bounds::known::Known;
use crate::packing::bounds::quick;
use crate::packing::bounds::separation::separate;
use crate::packing::bounds::worth_bound::{Grain, Group, WorthBound};
use crate::packing::budget::{Budget, Effort};
use crate::packing::columns::{fluid_lp, small_bins};
use crate::packing::outcome::Outcome;
use crate::packing::residual::Residual;
use crate::packing::search::bin_completion::search;
use crate::problem::{Stop, WEIGHT};
use crate::support::random::rng;
use crate::support::seeds;

#[test]
fn the_same_items_fit_a_shape_after_the_reduction() {
    let mut dropped = 0;
    for case in seeds(2_000).map(Case::new) {
        let cargo = case.cargo();
        let ordered = cargo.in_order(&case.items);
        let by_size = ordered.chunk_by(|a, b| a.0 == b.0).enumerate();
        let items: Vec<_> =
            by_size.flat_map(|(size, same)| same.iter().map(move |it| (size, it.1))).collect();
        for subset in (0..1 << items.len()).step_by(1 + items.len() / 4) {
            let chosen = || {
                (0..items.len()).filter(|place| subset >> place & 1 == 1).map(|place| items[place])
            };
            for (shape, given) in case.shapes.iter().enumerate() {
                let fits = given.holds(chosen().map(|(_, position)| case.items[position].piece));
                assert_eq!(
                    holds(&cargo, shape, chosen().map(|(size, _)| (size, 1))),
                    fits,
                    "{case:?}"
                );
            }
        }
        dropped += usize::from(
            cargo.is_by_volume() && case.items.iter().any(|item| item.piece.load[WEIGHT] > 0),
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
    let cargo = Cargo::new(&[item([1, 0]), item([1, 6]), item([1, 6])], &[shape([100, 10])]);
    assert!(!cargo.is_by_volume() && cargo.sizes.iter().all(|size| size.volume() > 0));
}

#[test]
fn no_items_are_worth_more_than_their_worth_bound() {
    for case in seeds(600).map(Case::new) {
        let (cargo, rng) = (case.cargo(), &mut rng(case.seed));
        let group = |(size, &count): (usize, &u32)| {
            let piece = cargo.piece(size);
            let price = (piece.load.0.iter().sum::<u64>() * rng.random_range(900..=1_000)) as f64;
            Group { piece, price, count: count.into() }
        };
        let groups: Vec<_> = cargo.demand.iter().enumerate().map(group).collect();
        let grain = if case.seed % 5 < 3 { Grain::Coarse } else { Grain::Fine };
        let worth_bound = WorthBound::new(&groups, cargo.empty_bin(0), grain);
        for counts in
            subsets(&cargo).iter().filter(|it| holds(&cargo, 0, it.iter().copied().enumerate()))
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
    let mut learned = 0;
    for case in seeds(1_200).map(Case::new) {
        let (cargo, truths, mut known) = (case.cargo(), case.truths(), Known::default());
        for (fleet, _) in &truths {
            let margin = [0.0, 0.1][case.seed as usize % 7 / 6];
            learned += usize::from(known.learn(
                &cargo,
                &fluid_lp::valuation(&cargo, fleet, margin),
                fleet,
            ));
        }
        for (fleet, cost) in &truths {
            assert!(known.lower_bound(fleet) <= cost * (1.0 + 1e-12), "{fleet:?} in {case:?}");
        }
    }
    assert!(learned > 0);
}

/// Together the bins have the volume and the payload, but the small ones cannot use their payload.
#[test]
fn the_fluid_lp_sees_a_payload_that_the_cargo_cannot_use() {
    let items = [vec![item([2, 2]); 10], vec![item([1, 9]), item([20, 0])]].concat();
    let cargo = Cargo::new(&items, &[shape([4, 12]), shape([40, 6])]);
    let (mut known, fleet) = (Known::from_loads(&cargo, false), [2, 2]);
    assert!(known.admits(&fleet));
    known.learn(&cargo, &fluid_lp::valuation(&cargo, &fleet, 0.0), &fleet);
    assert!(!known.admits(&fleet));
}

#[test]
fn what_the_small_bins_teach_holds_for_every_fleet() {
    let (mut learned, stop) = (0, Stop::default());
    for case in seeds(1_200).map(Case::new) {
        let (cargo, truths, mut known) = (case.cargo(), case.truths(), Known::default());
        for (fleet, _) in &truths {
            let root = Residual::whole(&cargo, fleet.clone());
            let attempt = Attempt::new(&cargo, &root, Effort { level: 0, stop: &stop });
            let valuation = small_bins::valuation(&attempt);
            learned += usize::from(valuation.is_some_and(|it| known.learn(&cargo, &it, fleet)));
        }
        for (fleet, cost) in &truths {
            assert!(known.lower_bound(fleet) <= cost * (1.0 + 1e-12), "{fleet:?} in {case:?}");
        }
    }
    assert!(learned > 0);
}

/// As a fluid, two small bins take 20 of the weight. With whole items they take one dense item each, and 14.
#[test]
fn the_small_bins_see_a_payload_that_whole_items_cannot_use() {
    let items = [vec![item([6, 6]); 4], vec![item([4, 1]); 4]].concat();
    let (cargo, stop) = (Cargo::new(&items, &[shape([10, 10]), shape([30, 12])]), Stop::default());
    let root = Residual::whole(&cargo, vec![2, 1]);
    let attempt = Attempt::new(&cargo, &root, Effort { level: 0, stop: &stop });
    assert!(fluid_lp::valuation(&cargo, &root.fleet, 0.0).slack(&cargo, &root) >= 0);
    assert!(small_bins::valuation(&attempt).unwrap().slack(&cargo, &root) < 0);
}
