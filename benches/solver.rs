//! Times the packer and whole solves: `cargo bench --features criterion --bench solver`.

mod common;

use criterion::{Criterion, criterion_group, criterion_main};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use stochpack::{BinSpec, Options, Risk, pack, solve};

fn packer(criterion: &mut Criterion) {
    let rng = &mut Pcg64::seed_from_u64(1);
    let uniform: Vec<u32> = (0..500).map(|_| rng.random_range(130..=660)).collect();
    let triplet = |_| {
        let (first, second) = (rng.random_range(380..490), rng.random_range(250..260));
        [first, second, 1_000 - first - second]
    };
    let triplets: Vec<u32> = (0..40).flat_map(triplet).collect();
    for (name, items) in [("pack/500 uniform", uniform), ("pack/40 full triplets", triplets)] {
        let run = || {
            pack(
                [BinSpec::new("bin", 1e3).spot_cost(1.0)],
                items.iter().map(|&size| size.into()),
                &Options::new(),
            )
        };
        criterion.bench_function(name, |bencher| bencher.iter(|| run().unwrap()));
    }
}

fn whole_solve(criterion: &mut Criterion) {
    for (config, name, risk) in [
        ("sp1_a05_s25", "paper, 25 scenarios", Risk::default()),
        ("hard/bulky", "bulky", Risk::default()),
        ("hard/tight5", "tight5", Risk::default()),
        ("freight/small", "freight, small", Risk::default()),
        ("scale/scenarios-10000", "paper, 10,000 scenarios", Risk::default()),
        ("scale/scenarios-10000", "the same with CVaR", Risk::cvar(0.9, 0.5).unwrap()),
    ] {
        let (instance, options) = (common::instance(config, 1), Options::new().risk(risk));
        criterion.bench_function(&format!("solve/{name}"), |bencher| {
            bencher.iter(|| solve(&instance, &options).unwrap())
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(20);
    targets = packer, whole_solve
}
criterion_main!(benches);
