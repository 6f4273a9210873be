//! A sweep that is killed again and again ends with the rows of an undisturbed one.
#![cfg(unix)]

use std::collections::HashMap;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;
use std::time::Instant;

use rand::RngExt;

use crate::run::Folder;
use crate::signalling::send_signal;
use crate::support::random;

const KILLS_PER_SIGNAL: usize = 100;
const SWEEP: &str = "sweep many.toml mip.toml --threads 2 -q --out";
const MANY: &str = "[generator]\nscenarios = 10\nreplications = 40";
const MIP: &str =
    "[generator]\nscenarios = 2\nitems = [3, 5]\nreplications = 6\n[solver]\nmethod = 'mip'";

fn rows_without_times(folder: &Folder, out: &str) -> Vec<HashMap<String, String>> {
    let mut rows = folder.table(&format!("{out}/results.csv"));
    rows.iter_mut().for_each(|row| row.retain(|column, _| !column.ends_with("seconds")));
    rows
}

#[test]
#[ignore = "takes a minute; run it with make test-kills"]
fn a_sweep_survives_kills_at_random_moments() {
    let folder = Folder::with(&[("many.toml", MANY), ("mip.toml", MIP)]);
    let started = Instant::now();
    folder.run(&format!("{SWEEP} calm")).ends(0);
    let (whole_run, calm) = (started.elapsed(), rows_without_times(&folder, "calm"));
    assert_eq!(calm.len(), 46);

    let rng = &mut random::rng(0);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGKILL] {
        let (mut kills, mut sweeps) = (0, 0);
        while kills < KILLS_PER_SIGNAL {
            let out = format!("{signal}-{sweeps}");
            let mut command = folder.command(&format!("{SWEEP} {out}"));
            command.stdout(Stdio::null()).stderr(Stdio::piped());
            loop {
                let child = command.spawn().unwrap();
                if kills < KILLS_PER_SIGNAL {
                    std::thread::sleep(whole_run.mul_f64(rng.random_range(0.0..0.4)));
                    send_signal(&child, signal);
                }
                let end = child.wait_with_output().unwrap();
                // A damaged result would be a warning here.
                assert_eq!(String::from_utf8_lossy(&end.stderr), "");
                if end.status.success() {
                    break;
                }
                assert!(end.status.code() == Some(130) || end.status.signal() == Some(signal));
                kills += 1;
            }
            assert_eq!(rows_without_times(&folder, &out), calm);
            sweeps += 1;
        }
        println!("signal {signal}: {kills} kills in {sweeps} sweeps");
    }
}
