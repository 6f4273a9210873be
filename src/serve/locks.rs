//! Locking what the requests share.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// No holder of the server's locks can leave their contents half changed.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
