//! What steers the searches, and what a run that is cut short is left with.

use rand::RngExt;

use super::case::Case;
use crate::packing::attempt::{Attempt, Notes};
use crate::packing::budget::{Budget, Effort};
use crate::packing::columns::knapsack::Knapsacks;
use crate::packing::columns::pattern_lp::PatternLp;
use crate::packing::outcome::Outcome;
use crate::packing::pattern::Pattern;
use crate::packing::residual::Residual;
use crate::packing::search::scarcity::ways;
use crate::packing::{Packing, schedule};
use crate::problem::Stop;
use crate::support::random::rng;
use crate::technique::Technique;

#[test]
fn the_ways_to_fill_a_bin_are_those_within_the_waste() {
    let cargo = Case::of_volumes(&[14, 13, 6, 4, 3, 2], &[20, 17]).cargo();
    let ways_beside_13 = |fleet: [u64; 2], most_waste| {
        let (root, stop) = (Residual::whole(&cargo, fleet.to_vec()), Stop::default());
        ways(&cargo, &root, most_waste, &mut Budget::new(u64::MAX, &stop))[1]
    };
    // 4 + 3; then also 6, and 4 + 2; then also 4 and 3 in the smaller bin.
    assert_eq!(ways_beside_13([2, 0], 0), 1.0);
    assert_eq!(ways_beside_13([2, 0], 1), 3.0);
    assert_eq!(ways_beside_13([2, 1], 1), 5.0);
}

#[test]
fn counting_the_ways_of_a_few_finely_measured_items_takes_few_steps() {
    let volumes: Vec<u64> = (0..60).map(|item| 100_000_007 + item * 1_234_577).collect();
    let cargo = Case::of_volumes(&volumes, &[1_000_000_000]).cargo();
    let (root, stop) = (Residual::whole(&cargo, vec![9]), Stop::default());
    let budget = &mut Budget::new(20_000, &stop);
    assert!(ways(&cargo, &root, 1_000, budget).iter().all(|&ways| ways > 0.0));
    assert!(!budget.is_spent());
}

#[test]
fn an_item_refutes_a_node_alone_only_when_its_last_way_is_forbidden() {
    let cargo = Case::of_volumes(&[12, 11, 8, 5, 4, 3, 1], &[20]).cargo();
    let (root, stop) = (Residual::whole(&cargo, vec![3]), Stop::default());
    let is_refuted = |forbidden: &[u32]| {
        let mut patterns = Knapsacks::new(&cargo);
        patterns.restrict(0, &[Pattern::gathered(0, forbidden.iter().map(|&size| (size, 1)))]);
        let (lp, budget) = (PatternLp::new(&cargo, Vec::new()), &mut Budget::new(u64::MAX, &stop));
        lp.price_alone(0, &cargo, &root, &mut patterns, budget).slack(&cargo, &root) < 0
    };
    // 12 + 8 dominates 12 + 5 + 3 and 12 + 4 + 3 + 1, but not the other way round.
    assert!(is_refuted(&[0, 2]));
    assert!(!is_refuted(&[0, 3, 5]));
}

#[test]
fn a_packing_within_one_bin_is_known_before_the_lp_begins() {
    const BINS: u64 = 200;
    const ROOM: u64 = 20_000;
    for seed in 0..4 {
        // Each bin is cut into three, so the fleet is just enough, and hard to fill.
        let rng = &mut rng(seed);
        let cut_up = |_| {
            let first = rng.random_range(ROOM / 2 + 1..ROOM * 3 / 5);
            let second = rng.random_range((ROOM - first) * 2 / 5..(ROOM - first) / 2);
            [first, second, ROOM - first - second]
        };
        let case = Case::of_volumes(&(0..BINS).flat_map(cut_up).collect::<Vec<_>>(), &[ROOM]);
        let (cargo, stop) = (case.cargo(), Stop::default());
        let root = Residual::whole(&cargo, vec![BINS]);
        let attempt = Attempt::new(&cargo, &root, Effort { level: 0, stop: &stop });
        let mut notes = Notes::new(attempt.effort.unlimited());

        let outcome = schedule::run([Technique::Greedy, Technique::Auction], &attempt, &mut notes);
        assert!(matches!(outcome, Outcome::Unknown));
        let packing = &Packing::new(&cargo, notes.larger_packing.unwrap());
        assert_eq!(packing.fleet(), [BINS + 1], "seed {seed}");
        assert_eq!(case.check(&cargo, packing, &[BINS + 1]), 0.0);
    }
}
