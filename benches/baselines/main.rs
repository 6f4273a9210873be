//! Runs the decomposition beside the paper's MIP and an arc-flow model, each on one thread:
//! `cargo bench --bench baselines -- [SECONDS [INSTANCES [CONFIG...]]]`.

mod arc_flow;
#[path = "../common/mod.rs"]
mod common;

use std::time::{Duration, Instant};

use stochpack::{Method, Options, Status, solve};

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (work(), start.elapsed().as_secs_f64())
}

fn main() {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let limit: f64 = arguments.next().map_or(30.0, |seconds| seconds.parse().expect("SECONDS"));
    let instances: u64 = arguments.next().map_or(2, |count| count.parse().expect("INSTANCES"));
    let mut configs: Vec<String> = arguments.collect();
    if configs.is_empty() {
        configs = ["sp1_a05_s25", "sp3_a20_s100", "hard/bulky"].map(str::to_owned).into();
    }
    println!(
        "| instance | l-shaped | MIP | ratio | arc flow | ratio |\n| --- | --: | --: | --: | --: | --: |"
    );
    for (config, number) in
        configs.iter().flat_map(|config| (1..=instances).map(move |number| (config, number)))
    {
        let (instance, options) = (common::instance(config, number), Options::new().threads(1));
        let (ours, seconds) = timed(|| solve(&instance, &options).unwrap());
        let optimum =
            ours.objective().filter(|_| ours.status == Status::Optimal).expect("a proven optimum");
        let paper_model = || {
            let solution = solve(
                &instance,
                &options.method(Method::Mip).time_limit(Duration::from_secs_f64(limit)),
            )
            .unwrap();
            solution.objective().filter(|_| solution.status == Status::Optimal)
        };
        let cells = [timed(|| arc_flow::optimum(&instance, limit)), timed(paper_model)].map(
            |(proven, theirs)| {
                assert!(
                    proven.is_none_or(|cost| (cost - optimum).abs() <= 1e-6 * optimum),
                    "{proven:?} against {optimum}"
                );
                let at_least = if proven.is_some() { "" } else { "> " };
                format!("{at_least}{theirs:.1} s | {at_least}{:.0}", theirs / seconds)
            },
        );
        println!(
            "| {config}-{number:02} | {:.2} ms | {} | {} |",
            1e3 * seconds,
            cells[1],
            cells[0]
        );
    }
}
