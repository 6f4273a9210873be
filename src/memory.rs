//! How much memory is in use, against a limit.
//!
//! It is the resident memory of the whole process and of its MIP workers, which is what a
//! container, systemd or Slurm counts.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::{Duration, Instant};

/// Solves stop at this share of the limit. The rest is for what they take between two looks.
const USABLE_SHARE: f64 = 0.8;
/// A look takes some microseconds, and in this time a thread can fill some megabytes.
pub(crate) const BETWEEN_LOOKS: Duration = Duration::from_millis(2);

/// Clones share what they know.
#[derive(Clone, Debug)]
pub(crate) struct MemoryLimit(Arc<Account>);

#[derive(Debug)]
struct Account {
    limit: u64,
    own: AtomicU64,
    workers: AtomicU64,
    opened: Instant,
    /// In microseconds since `opened`.
    next_look: AtomicU64,
    refusals: AtomicU64,
    is_heeded: AtomicBool,
}

impl MemoryLimit {
    pub(crate) fn new(bytes: u64) -> Self {
        Self(Arc::new(Account {
            limit: bytes,
            own: AtomicU64::new(0),
            workers: AtomicU64::new(0),
            opened: Instant::now(),
            next_look: AtomicU64::new(0),
            refusals: AtomicU64::new(0),
            is_heeded: AtomicBool::new(false),
        }))
    }

    /// What a solve may still take.
    pub(crate) fn spare(&self) -> u64 {
        let account = &self.0;
        let now = account.opened.elapsed();
        if now.as_micros() as u64 >= account.next_look.load(Relaxed) {
            account.next_look.store((now + BETWEEN_LOOKS).as_micros() as u64, Relaxed);
            account.own.store(resident(), Relaxed);
            account.is_heeded.store(true, Relaxed);
        }
        let usable = (account.limit as f64 * USABLE_SHARE) as u64;
        usable.saturating_sub(account.own.load(Relaxed) + account.workers.load(Relaxed))
    }

    /// Before it says no, it hands back to the system what has been freed.
    pub(crate) fn has_room_for(&self, bytes: u64) -> bool {
        if self.spare() > bytes {
            return true;
        }
        release_freed_memory();
        self.0.own.store(resident(), Relaxed);
        let has_room = self.spare() > bytes;
        if !has_room && self.0.refusals.fetch_add(1, Relaxed) == 0 {
            tracing::warn!("the memory limit of {} MiB cuts the work short", self.0.limit >> 20);
        }
        has_room
    }

    /// How often there has been no room.
    #[cfg(feature = "cli")]
    pub(crate) fn refusals(&self) -> u64 {
        self.0.refusals.load(Relaxed)
    }

    /// Watches until the first solve begins, and returns whether the limit was all but reached.
    #[cfg(feature = "cli")]
    pub(crate) fn is_reached_before_solving(&self) -> bool {
        const ALL_BUT: f64 = 0.9;
        while !self.0.is_heeded.load(Relaxed) {
            if resident() as f64 > ALL_BUT * self.0.limit as f64 {
                return true;
            }
            std::thread::sleep(BETWEEN_LOOKS);
        }
        false
    }

    /// Counts the memory of another process, until the entry is dropped.
    pub(crate) fn count_worker(&self, bytes: u64) -> WorkerMemory {
        self.0.workers.fetch_add(bytes, Relaxed);
        WorkerMemory(self.clone(), bytes)
    }
}

pub(crate) struct WorkerMemory(MemoryLimit, u64);

impl Drop for WorkerMemory {
    fn drop(&mut self) {
        self.0.0.workers.fetch_sub(self.1, Relaxed);
    }
}

/// The bytes of this process that are in memory; 0 on a system that does not tell.
pub(crate) fn resident() -> u64 {
    memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as u64)
}

/// glibc keeps what is freed, so one large solve, or the reading, would leave no room for the next.
pub(crate) fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    #[allow(unsafe_code)]
    // SAFETY: it may be called at any time, from any thread.
    unsafe {
        libc::malloc_trim(0);
    }
}
