//! A ranking against the list of all plans.

use rand::RngExt;
use serde_json::json;

use super::{Query, Ranking};
use crate::problem::{Region, Risk, Stop};
use crate::support::oracle::{Oracle, counts_up_to};
use crate::support::tenders::twins_document;
use crate::support::{random, seeds};

const TOLERANCE: f64 = 1e-7;

#[test]
fn a_ranking_lists_every_plan_that_costs_less_than_its_bound_on_the_rest() {
    let (stop, mut listed) = (&Stop::default(), 0);
    for seed in seeds(300) {
        let mut document =
            if seed % 3 > 0 { twins_document(seed) } else { random::loading_document(seed) };
        random::entries(&mut document, "bins")
            .iter_mut()
            .for_each(|bin| bin["available"] = json!(3));
        let (instance, rng) = (random::build(&document), &mut random::rng(seed));
        let supply: Vec<u64> =
            instance.bin_types().iter().map(|bin| bin.contract().supply()).collect();
        let (oracle, mut ranking) =
            (Oracle::new(&instance), Ranking::new(&instance, &supply, 1, 1));
        let costs =
            counts_up_to(&supply).into_iter().map(|it| (oracle.cost(&it, Risk::default()), it));
        let costs: Vec<(f64, Vec<u64>)> = costs.collect();
        for _ in 0..8 {
            let shifts: &Vec<f64> = &supply.iter().map(|_| rng.random_range(-8.0..4.0)).collect();
            let limits =
                &Region::up_to(supply.iter().map(|&it| it.min(rng.random_range(0..9))).collect());
            let reach = [0.0, 1.0, 5.0, 5.0][rng.random_range(0..4)];
            let ranked = ranking.rank(&Query { shifts, limits, reach, most_plans: 6 }, stop);
            for (cost, plan) in costs.iter().filter(|(_, plan)| limits.has(plan)) {
                let shifted =
                    cost + plan.iter().zip(shifts).map(|(&n, it)| n as f64 * it).sum::<f64>();
                let own: Vec<_> = ranked.plans.iter().filter(|it| it.counts == *plan).collect();
                assert!(shifted + TOLERANCE >= ranked.least && own.len() <= 1, "seed {seed}");
                match own.first() {
                    Some(own) => assert!(cost + TOLERANCE >= own.cost, "seed {seed}"),
                    None => assert!(shifted + TOLERANCE >= ranked.beyond, "seed {seed}"),
                }
            }
            assert!(ranked.plans.iter().all(|plan| limits.has(&plan.counts)), "seed {seed}");
            ranked.plans.iter().take(1).for_each(|plan| _ = ranking.pack(&plan.counts, stop));
            listed += ranked.plans.len();
        }
    }
    assert!(listed > 1_000, "{listed}");
}
