//! A solve that stops early still tells the truth.

use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::Duration;

use stochpack::{Cancel, CutFamily, Method, Options, Solution, Status, solve, verify};

use crate::exactness::{awkward_instance, optimum};
use crate::run::{Folder, send_signal};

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
}

#[test]
fn a_gap_limit_is_kept_and_not_called_optimal() {
    let instance = awkward_instance(20, 2);
    let solution = solve(&instance, &Options::new().gap(0.1)).unwrap();
    assert!(solution.status == Status::GapLimit && solution.gap().unwrap() <= 0.1);
    assert!(solution.bound <= optimum(&instance, &Options::new()));
}

#[test]
fn ctrl_c_and_sigterm_still_write_the_result() {
    // The classical cuts would need years for ten types.
    let config = "[generator]\nbin_volumes = [50, 60, 70, 80, 90, 100, 110, 120, 130, 140]\nitems = [200, 300]\nreplications = 1";
    let folder = Folder::with(&[("c.toml", config)]);
    folder.run("generate --config c.toml --out .").ends(0);
    let instance = stochpack::Instance::load(folder.path("c-01.json")).unwrap();
    for signal in ["INT", "TERM"] {
        let output = std::fs::File::create(folder.path("result.json")).unwrap();
        let mut child = folder
            .command("solve c-01.json --json --cuts integer")
            .stdout(output)
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        let mut logs = BufReader::new(child.stderr.take().unwrap()).lines();
        assert!(logs.next().unwrap().unwrap().contains("iteration 1:"));
        send_signal(&child, signal);
        logs.for_each(drop);
        assert_eq!(child.wait().unwrap().code(), Some(130));
        let solution = Solution::load(folder.path("result.json"), &instance).unwrap();
        verify(&instance, &solution).unwrap();
        assert_eq!(solution.status, Status::Interrupted);
    }
    folder.run("solve c-01.json --method mip --time-limit 0").ends(4).says(&["time_limit"]);
}
