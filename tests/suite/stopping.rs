//! A solve that stops early still tells the truth.

use std::time::Duration;

use serde_json::json;
use stochpack::{Cancel, CutFamily, Instance, Method, Options, Status, verify};

use crate::certified::solve;
use crate::exactness::{awkward_instance, optimum};
use crate::run::Folder;

#[test]
fn cancelling_at_any_iteration_leaves_a_plan_and_a_valid_bound() {
    let instance = awkward_instance(20, 2);
    let best = optimum(&instance, &Options::new());
    for last in [1, 2, 3, 5, 8] {
        let cancel = Cancel::new();
        let switch = cancel.clone();
        let options = Options::new()
            .cuts([CutFamily::Integer, CutFamily::Linear])
            .cancel(cancel)
            .on_progress(move |progress| {
                if progress.iteration == last {
                    switch.cancel();
                }
            });
        let solution = solve(&instance, &options).unwrap();
        verify(&instance, &solution).unwrap();
        assert!(solution.status == Status::Interrupted && solution.bound < best, "{last}");
    }
}

#[test]
fn no_time_at_all_leaves_the_mip_without_a_bound() {
    let options = Options::new().time_limit(Duration::ZERO).method(Method::Mip);
    let solution = solve(&awkward_instance(20, 2), &options).unwrap();
    assert_eq!((solution.status, solution.bound), (Status::TimeLimit, 0.0));
    let folder = Folder::with(&[]);
    folder.copy_in("instances/small.toml", "small.toml");
    folder.run("solve small.toml --method mip --time-limit 0").ends(4).says(&["time_limit"]);
}

#[test]
fn no_time_at_all_still_gives_a_near_best_booking_and_bound() {
    let week = |week: u64| {
        let items = (0..260 + 7 * week).map(|item| 1 + (7 * item + week) % 25);
        json!({ "items": Vec::from_iter(items) })
    };
    let bins = json!([
        { "name": "20GP", "volume": 33, "cost": 1450, "spot_cost": 2250 },
        { "name": "40HC", "volume": 76, "cost": 2650, "spot_cost": 4300 },
    ]);
    let document = json!({ "bins": bins, "scenarios": Vec::from_iter((0..12).map(week)) });
    let instance: Instance = document.to_string().parse().unwrap();
    let quick = solve(&instance, &Options::new().time_limit(Duration::ZERO)).unwrap();
    verify(&instance, &quick).unwrap();
    let (cost, best) = (quick.objective().unwrap(), optimum(&instance, &Options::new()));
    assert!(cost <= 1.02 * best, "{cost} against {best}");
    assert!((0.98 * best..=best * (1.0 + 1e-9)).contains(&quick.bound), "{}", quick.bound);
}

#[test]
fn a_gap_limit_is_kept_and_not_called_optimal() {
    let instance = awkward_instance(20, 2);
    let solution = solve(&instance, &Options::new().gap(0.1)).unwrap();
    assert!(solution.status == Status::GapLimit && solution.gap().unwrap() <= 0.1);
    assert!(solution.bound <= optimum(&instance, &Options::new()));
}
