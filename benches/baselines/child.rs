//! Runs a method in a child process, since solvers can overshoot their own limits by minutes.
//!
//! The child's output has a line `answer PROVEN SECONDS BOUND COST`, or `answer none`.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use crate::run::Run;

/// Beyond its limit, a child has so long to start, read its model and answer.
const GRACE: Duration = Duration::from_secs(5);
const BETWEEN_LOOKS: Duration = Duration::from_millis(20);

/// Nothing, if its model cannot express the instance.
pub fn run(command: &mut Command, limit: Duration) -> Option<Run> {
    // A child that is killed leaves its files behind, so it gets a folder for them.
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("output");
    let command = command.env("TMPDIR", folder.path()).stdin(Stdio::null());
    let command = command.stdout(std::fs::File::create(&output).unwrap());
    let mut child = command.spawn().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let deadline = Instant::now() + limit + GRACE;
    while Instant::now() < deadline {
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.success(), "{command:?} failed: {status}");
            return parse(&std::fs::read_to_string(&output).unwrap());
        }
        std::thread::sleep(BETWEEN_LOOKS);
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    Some(Run::without_answer(limit))
}

fn parse(output: &str) -> Option<Run> {
    let answer = output.lines().rev().find_map(|line| line.strip_prefix("answer "));
    let number = |word: &str| word.parse().expect(word);
    match answer.unwrap_or("").split(' ').collect::<Vec<_>>()[..] {
        ["none"] => None,
        [proven, seconds, bound, cost] => Some(Run {
            proven: proven.parse().expect(proven),
            seconds: number(seconds),
            bound: number(bound),
            cost: number(cost),
        }),
        _ => panic!("not an answer: {output}"),
    }
}
