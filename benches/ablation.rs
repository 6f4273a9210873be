//! What each of the solver's techniques is worth:
//! `cargo bench --bench ablation -- [SECONDS [INSTANCES [CONFIG or FOLDER...]]]`.
//!
//! Each instance is solved on one thread with all techniques, and then without each one that it has used.

mod common;

use std::time::Duration;

use stochpack::{Instance, Options, Solution, Status, Technique, solve};

const FAMILIES: [&str; 21] = [
    "sp1_a05_s25",
    "hard/market10",
    "hard/tight5",
    "hard/tight10",
    "hard/bulky-large",
    "hard/containers-3-decimals",
    "hard/one-scenario",
    "hard/many-sizes",
    "hard/proportional",
    "hard/two-resources",
    "freight/shipper",
    "freight/dense",
    "freight/weights-small",
    "scale/items-x10",
    "suppliers/large",
    "suppliers/lost-room",
    "suppliers/lost-bins",
    "suppliers/near-ties",
    "loading/road",
    "loading/mixed",
    "loading/cartons",
];
/// Two optima of one instance differ by no more than this, relatively.
const AGREEMENT: f64 = 2e-7;
/// A solve's time is the least of so many, since the machine can only slow it down.
const ROUNDS: usize = 5;
/// One that has taken so long in all is not repeated.
const ENOUGH_SECONDS: f64 = 0.5;

/// Of one solve, or of all those of a family.
#[derive(Clone, Copy, Default)]
struct Cost {
    seconds: f64,
    left_open: usize,
    /// Of those.
    gaps: f64,
}

fn main() {
    let (limit, instances) = common::arguments(3, &FAMILIES);
    println!("| family | seconds | without a technique, as a multiple |\n| --- | --: | --- |");
    for (family, own) in common::by_family(&instances) {
        let costs: Vec<_> = own.iter().map(|(_, instance)| ablate(instance, limit)).collect();
        let with_all = total(&costs, None);
        let is_used = |technique| costs.iter().flatten().any(|it| it.0 == Some(technique));
        let used = Technique::OPTIONAL.iter().filter(|&&technique| is_used(technique));
        let cells = used.map(|&technique| {
            let without = total(&costs, Some(technique));
            format!("{technique:?} {:.2}{}", without.seconds / with_all.seconds, open(without))
        });
        let cells = cells.collect::<Vec<_>>().join(", ");
        println!("| {family} | {:.3}{} | {cells} |", with_all.seconds, open(with_all));
    }
}

/// The cost with all techniques, and then without each one that matters to `instance`.
fn ablate(instance: &Instance, limit: Duration) -> Vec<(Option<Technique>, Cost)> {
    let solve_without = |technique| {
        Technique::switch_off(technique);
        solve(instance, &Options::new().threads(1).time_limit(limit)).unwrap()
    };
    Technique::take_used();
    let usual = solve_without(None);
    let mut runs = vec![(None, vec![usual.clone()])];
    runs.extend(Technique::take_used().into_iter().map(|used| (Some(used), Vec::new())));
    for _ in 0..ROUNDS {
        for (technique, solutions) in &mut runs {
            if solutions.iter().map(|it| it.seconds).sum::<f64>() < ENOUGH_SECONDS {
                let own = solutions.push_mut(solve_without(*technique));
                let agree = !beats(own, &usual) && !beats(&usual, own);
                assert!(agree, "a bound is false, with or without {technique:?}");
            }
        }
    }
    let cost = |solutions: Vec<Solution>| Cost {
        seconds: solutions.iter().map(|it| it.seconds).fold(f64::INFINITY, f64::min),
        left_open: usize::from(solutions[0].status == Status::TimeLimit),
        gaps: solutions[0].gap().unwrap_or(1.0),
    };
    runs.into_iter().map(|(technique, solutions)| (technique, cost(solutions))).collect()
}

fn beats(solution: &Solution, other: &Solution) -> bool {
    solution.objective().is_some_and(|cost| cost * (1.0 + AGREEMENT) < other.bound)
}

fn total(costs: &[Vec<(Option<Technique>, Cost)>], without: Option<Technique>) -> Cost {
    costs.iter().fold(Cost::default(), |sum, runs| {
        let (_, own) = runs.iter().find(|run| run.0 == without).unwrap_or(&runs[0]);
        Cost {
            seconds: sum.seconds + own.seconds,
            left_open: sum.left_open + own.left_open,
            gaps: sum.gaps + own.gaps,
        }
    })
}

fn open(cost: Cost) -> String {
    match cost.left_open {
        0 => String::new(),
        open => format!(" ({open} open, gap {:.3}%)", 100.0 * cost.gaps / open as f64),
    }
}
