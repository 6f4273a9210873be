//! What a request to stop does, on any system.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

/// A Ctrl-C sooner than this after the first is an echo: `timeout` signals a process and then its
/// group, and wrappers pass on what the terminal has already sent.
const ECHO_MILLISECONDS: u64 = 1000;

pub(super) struct StopRequests {
    cancel: Arc<AtomicBool>,
    status: u8,
    start: Instant,
    /// In milliseconds since the `start`.
    first_ctrl_c: AtomicU64,
}

impl StopRequests {
    pub(super) fn new(cancel: &Arc<AtomicBool>, status: u8) -> Self {
        let first_ctrl_c = AtomicU64::new(u64::MAX);
        Self { cancel: cancel.clone(), status, start: Instant::now(), first_ctrl_c }
    }

    /// Turns `cancel` on. Only a deliberate second Ctrl-C ends the process, with `status`. It uses
    /// atomics, the clock and `_exit` alone, as a signal handler must.
    pub(super) fn heed(&self, is_ctrl_c: bool) {
        self.cancel.store(true, Ordering::Relaxed);
        if is_ctrl_c {
            let now = self.start.elapsed().as_millis() as u64;
            let first = self.first_ctrl_c.fetch_min(now, Ordering::Relaxed);
            if now.saturating_sub(first) >= ECHO_MILLISECONDS {
                exit_now(self.status);
            }
        }
    }
}

/// Ends the process without running C++ destructors, which a MIP on another thread would trip over.
pub(crate) fn exit_now(status: u8) -> ! {
    signal_hook::low_level::exit(status.into())
}
