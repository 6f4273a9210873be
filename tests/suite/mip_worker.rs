//! A MIP's work ends with its job, and with its parent.
#![cfg(target_os = "linux")]

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::time::Duration;

use stochpack::{ErrorKind, Method, Options, solve};

use crate::exactness::optimum;
use crate::run::{Folder, Run};
use crate::signalling::{send_signal, signal_process};
use crate::support::{assert_close, random, seeds};

/// HiGHS needs hours for each of these.
const CONFIG: &str = "[generator]\nscenarios = 50\nreplications = 3\n[solver]\nmethod = 'mip'";

fn start(folder: &Folder, arguments: &str) -> Child {
    folder.command(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// A number from the status of a process that is alive.
fn status(id: u32, key: &str) -> Option<u32> {
    let text = fs::read_to_string(format!("/proc/{id}/status")).ok()?;
    let value = text.lines().find_map(|line| line.strip_prefix(key))?;
    value.trim().parse().ok().filter(|_| !text.contains("(zombie)"))
}

fn workers(parent: &Child) -> Vec<u32> {
    let entries = fs::read_dir("/proc").unwrap().flatten();
    let ids = entries.filter_map(|entry| entry.file_name().to_str()?.parse().ok());
    ids.filter(|&id| status(id, "PPid:") == Some(parent.id())).collect()
}

fn eventually<T>(look: impl Fn() -> Option<T>) -> T {
    let patiently = |_| {
        std::thread::sleep(Duration::from_millis(10));
        look()
    };
    (0..6000).find_map(patiently).expect("it never happened")
}

/// A worker has threads once it has its job.
fn busy_worker(parent: &Child) -> u32 {
    eventually(|| workers(parent).into_iter().find(|&id| status(id, "Threads:") > Some(1)))
}

#[test]
fn a_job_that_timed_out_leaves_nothing_running() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    let mut sweep = start(&folder, "sweep c.toml --out run --threads 1 --time-limit 1 --evp=false");
    let worker = eventually(|| workers(&sweep).pop());
    let mut logs = BufReader::new(sweep.stderr.take().unwrap()).lines();
    assert!(logs.next().unwrap().unwrap().contains("time_limit"));
    assert!(!fs::exists(format!("/proc/{worker}")).unwrap());
    send_signal(&sweep, libc::SIGTERM);
    sweep.wait().unwrap();
}

#[test]
fn a_killed_parent_takes_its_worker_along() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    let mut parent = start(&folder, "--config c.toml");
    let worker = busy_worker(&parent);
    parent.kill().and_then(|()| parent.wait()).unwrap();
    eventually(|| status(worker, "PPid:").is_none().then_some(()));
}

#[test]
fn a_worker_leaves_sigterm_to_its_parent_and_its_death_is_reported() {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    let parent = start(&folder, "--config c.toml -q");
    let worker = busy_worker(&parent);
    signal_process(worker, libc::SIGTERM);
    std::thread::sleep(Duration::from_millis(100));
    signal_process(worker, libc::SIGKILL);
    Run::from(parent.wait_with_output().unwrap()).ends(1).says(&["without an answer", "SIGKILL"]);
}

#[test]
fn the_library_can_use_a_worker() {
    let mip = Options::new().method(Method::Mip);
    for seed in seeds(10) {
        let instance = random::any_instance(seed);
        let apart = optimum(&instance, &mip.clone().mip_worker(env!("CARGO_BIN_EXE_stochpack")));
        assert_close(apart, optimum(&instance, &Options::new()), seed);
    }
    for no_worker in ["/no/such/binary", "false"] {
        let error = solve(&random::instance(0), &mip.clone().mip_worker(no_worker)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Failure);
    }
}
