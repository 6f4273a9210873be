//! The checker's limits. A step that would pass one is a step without evidence.

use crate::problem::Stop;

/// What is wrong with a step.
pub(crate) type Checked<T> = Result<T, &'static str>;

/// The numbers that one step may keep at once: 256 MB at the most.
const MOST_CELLS: usize = 1 << 24;
/// Of any recursion, which then fits the stack of a thread.
const MOST_DEPTH: usize = 1_000;
/// So many entries of a table, or a row, are worked out in the time of one step.
pub(super) const CELLS_PER_STEP: usize = 4;
const STEPS_BETWEEN_CLOCKS: usize = 1 << 16;

pub(crate) fn ensure(holds: bool, flaw: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(flaw) }
}

pub(crate) fn ensure_room(cells: usize) -> Checked<()> {
    ensure(cells <= MOST_CELLS, "it takes too much memory")
}

pub(crate) fn ensure_depth(depth: usize) -> Checked<()> {
    ensure(depth <= MOST_DEPTH, "its search goes too deep")
}

/// A number of steps, each of a few nanoseconds, and the clock.
pub(crate) struct Work<'a> {
    pub left: usize,
    until_clock: usize,
    stop: &'a Stop,
}

impl<'a> Work<'a> {
    /// What the checker gives each step of a proof.
    pub(crate) const MOST: usize = 1 << 31;
    pub(crate) const TOO_LONG: &'static str = "its search takes too long";

    pub(crate) fn new(steps: usize, stop: &'a Stop) -> Self {
        Self { left: steps, until_clock: 0, stop }
    }

    pub(crate) fn spend(&mut self, steps: usize) -> Checked<()> {
        if steps >= self.until_clock {
            ensure(!self.stop.is_due(), "the checker was stopped, or its time ran out")?;
            self.until_clock = STEPS_BETWEEN_CLOCKS + steps;
        }
        self.until_clock -= steps;
        self.left = self.left.checked_sub(steps).ok_or(Self::TOO_LONG)?;
        Ok(())
    }

    /// Runs `task` on at most so many of these steps.
    pub(crate) fn lend<T>(&mut self, steps: usize, task: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left.saturating_sub(steps);
        self.left -= kept;
        let result = task(self);
        self.left += kept;
        result
    }
}

/// Checks the parts of a proof one by one, and remembers the first that fails.
pub(crate) struct Audit<'a> {
    pub stop: &'a Stop,
    pub flaw: std::sync::OnceLock<String>,
}

impl Audit<'_> {
    pub(super) fn attempt<T>(
        &self,
        place: std::fmt::Arguments<'_>,
        check: impl FnOnce(&mut Work<'_>) -> Checked<T>,
    ) -> Option<T> {
        let mut work = Work::new(Work::MOST, self.stop);
        let outcome = work.spend(1).and_then(|()| check(&mut work));
        outcome.map_err(|flaw| self.flaw.get_or_init(|| format!("{place}: {flaw}"))).ok()
    }
}
