//! A solve that stops early still tells the truth.

use std::time::Duration;

use stochpack::{Cancel, CutFamily, Method, Options, Status, verify};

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
fn no_time_at_all_proves_nothing() {
    let (instance, options) = (awkward_instance(20, 2), Options::new().time_limit(Duration::ZERO));
    for method in [Method::LShaped, Method::Mip] {
        let solution = solve(&instance, &options.clone().method(method)).unwrap();
        assert_eq!((solution.status, solution.bound), (Status::TimeLimit, 0.0));
    }
    let folder = Folder::with(&[]);
    folder.copy_in("instances/small.toml", "small.toml");
    folder.run("solve small.toml --method mip --time-limit 0").ends(4).says(&["time_limit"]);
}

#[test]
fn a_gap_limit_is_kept_and_not_called_optimal() {
    let instance = awkward_instance(20, 2);
    let solution = solve(&instance, &Options::new().gap(0.1)).unwrap();
    assert!(solution.status == Status::GapLimit && solution.gap().unwrap() <= 0.1);
    assert!(solution.bound <= optimum(&instance, &Options::new()));
}
