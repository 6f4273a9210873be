//! No request to stop costs the result, however often it is repeated.
#![cfg(unix)]

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use libc::{SIGCONT, SIGHUP, SIGINT, SIGTERM};
use stochpack::{Instance, Solution, Status, verify};

use crate::run::{Folder, Run};
use crate::signalling::{send_signal, start_with};

/// The classical cuts would need years for ten types. The result is too large for a pipe, so the
/// process lives until the test reads it.
const ENDLESS: &str = "solve c-01.json --json --cuts integer";
const CONFIG: &str = "[generator]\nbin_volumes = [50, 60, 70, 80, 90, 100, 110, 120, 130, 140]
items = [200, 300]\nscenarios = 100\nreplications = 1";
/// Long enough for two signals not to merge into one.
const PAUSE: Duration = Duration::from_millis(20);

fn folder() -> Folder {
    let folder = Folder::with(&[("c.toml", CONFIG)]);
    folder.run("generate --config c.toml --out .").ends(0);
    folder
}

/// Returns once the solver is at work.
fn start(command: &mut Command) -> Child {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut logs = BufReader::new(child.stderr.take().unwrap()).lines();
    assert!(logs.next().unwrap().unwrap().contains("iteration 1:"));
    child
}

fn finish(child: Child) -> Run {
    child.wait_with_output().unwrap().into()
}

#[test]
fn the_signals_of_terminals_timeout_slurm_and_systemd_still_write_the_result() {
    let folder = folder();
    let instance = Instance::load(folder.path("c-01.json")).unwrap();
    let (timeout, slurm) = ([SIGTERM, SIGTERM, SIGCONT], [SIGCONT, SIGTERM]);
    let (systemd, echoed) = ([SIGTERM, SIGCONT, SIGHUP], [SIGINT, SIGINT]);
    for signals in [&[SIGINT][..], &[SIGHUP], &timeout, &slurm, &systemd, &echoed] {
        let child = start(&mut folder.command(ENDLESS));
        for &signal in signals {
            send_signal(&child, signal);
            sleep(PAUSE);
        }
        let solution = Solution::from_json(&finish(child).ends(130).out, &instance).unwrap();
        verify(&instance, &solution).unwrap();
        assert_eq!(solution.status, Status::Interrupted, "{signals:?}");
    }
}

#[test]
fn only_a_later_ctrl_c_skips_the_writing() {
    let folder = folder();
    let runs = [SIGINT, SIGTERM].map(|signal| (start(&mut folder.command(ENDLESS)), signal));
    runs.iter().for_each(|(child, signal)| send_signal(child, *signal));
    sleep(Duration::from_millis(1500));
    runs.iter().for_each(|(child, signal)| send_signal(child, *signal));
    let [(mut impatient, _), (terminated, _)] = runs;
    assert_eq!(impatient.wait().unwrap().code(), Some(130));
    assert!(finish(terminated).ends(130).out.ends_with("}\n"));
}

#[test]
fn a_signal_that_was_ignored_at_the_start_stays_ignored() {
    let folder = folder();
    let mut command = folder.command(&format!("{ENDLESS} --time-limit 0.5"));
    start_with(&mut command, &[SIGHUP, SIGINT, SIGTERM], libc::SIG_IGN);
    let child = start(&mut command);
    [SIGHUP, SIGINT, SIGTERM].into_iter().for_each(|signal| send_signal(&child, signal));
    assert_eq!(finish(child).json()["status"], "time_limit");
}
