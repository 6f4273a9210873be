//! Dividing a sweep's jobs between machines and between threads.

use std::str::FromStr;
use std::sync::Mutex;

use crate::problem::Cancel;

/// Share K of N, counted from 1. Jobs are dealt in turn, so each share gets some of every config.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shard {
    number: usize,
    of: usize,
}

impl Shard {
    pub(crate) fn takes(self, job: usize) -> bool {
        job % self.of == self.number - 1
    }
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        match text.split_once('/').map(|(number, of)| (number.parse(), of.parse())) {
            Some((Ok(number), Ok(of))) if (1..=of).contains(&number) => Ok(Self { number, of }),
            _ => Err("expected K/N, with K from 1 to N"),
        }
    }
}

/// Starts the jobs in order on `workers` threads, until all are done or `cancel` is on.
///
/// These are plain threads: under rayon's work stealing, one job's clock would run through another.
pub(crate) fn in_parallel<J>(
    jobs: impl ExactSizeIterator<Item = J> + Send,
    workers: usize,
    cancel: &Cancel,
    run: impl Fn(J) + Sync,
) {
    let (workers, jobs) = (workers.min(jobs.len()), Mutex::new(jobs));
    let take = || jobs.lock().ok()?.next().filter(|_| !cancel.is_cancelled());
    std::thread::scope(|scope| {
        for _ in 0..workers {
            scope.spawn(|| std::iter::from_fn(take).for_each(&run));
        }
    });
}
