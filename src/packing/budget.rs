//! A limit on the work of a search.

use crate::problem::Stop;

const STEPS_BETWEEN_CLOCKS: u64 = 1 << 14;

/// How hard to try. Each level has four times the steps of the one before.
#[derive(Clone, Copy)]
pub(crate) struct Effort<'a> {
    pub level: u32,
    pub stop: &'a Stop,
}

impl<'a> Effort<'a> {
    /// The budget of a method that gets `steps` at level 0.
    pub(super) fn budget(self, steps: u64) -> Budget<'a> {
        Budget::new(self.steps(steps), self.stop)
    }

    pub(super) fn steps(self, at_level_0: u64) -> u64 {
        at_level_0.saturating_mul(4u64.saturating_pow(self.level))
    }

    /// One level less, if there is one.
    pub(super) fn lower(self) -> Option<Self> {
        Some(Self { level: self.level.checked_sub(1)?, ..self })
    }

    /// `count` at level 0, and twice as many at each further level.
    pub(super) fn doubled(self, count: usize) -> usize {
        count.saturating_mul(2usize.saturating_pow(self.level))
    }

    pub(super) fn unlimited(self) -> Budget<'a> {
        Budget::new(u64::MAX, self.stop)
    }
}

/// Counts steps, not seconds, so that a search ends at the same place on every run.
pub(crate) struct Budget<'a> {
    left: u64,
    since_clock: u64,
    stop: &'a Stop,
}

impl<'a> Budget<'a> {
    pub(super) fn new(steps: u64, stop: &'a Stop) -> Self {
        Self { left: steps, since_clock: 0, stop }
    }

    /// Runs `work` on at most `steps` of this budget.
    pub(super) fn lend<T>(&mut self, steps: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let kept = self.left.saturating_sub(steps);
        self.left -= kept;
        let result = work(self);
        self.left = if self.stop.is_due() { 0 } else { self.left + kept };
        result
    }

    /// Returns whether the search may go on.
    pub(super) fn spend(&mut self, steps: usize) -> bool {
        self.left = self.left.saturating_sub(steps as u64);
        self.since_clock += steps as u64;
        if self.since_clock >= STEPS_BETWEEN_CLOCKS {
            self.since_clock = 0;
            if self.stop.is_due() {
                self.left = 0;
            }
        }
        !self.is_spent()
    }

    /// For work on several threads, whose steps are only counted afterwards.
    pub(super) fn is_stopped(&self) -> bool {
        self.stop.is_due()
    }

    /// What the memory limit leaves.
    pub(super) fn spare_bytes(&self) -> usize {
        self.stop.spare_bytes()
    }

    pub(super) fn left(&self) -> u64 {
        self.left
    }

    pub(super) fn is_spent(&self) -> bool {
        self.left == 0
    }
}
