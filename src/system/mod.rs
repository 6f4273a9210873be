//! What the command needs of the operating system, and the standard library lacks.

mod stop_requests;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::fs::File;
use std::io;
use std::path::PathBuf;

pub(crate) use stop_requests::exit_now;
#[cfg(unix)]
use unix as own;
#[cfg(windows)]
use windows as own;

pub(crate) use own::{cancel_on_signals, is_open_elsewhere, was_double_clicked};

/// A path that starts this very program: on Linux, also after a new build has replaced its file.
pub(crate) fn this_program() -> Option<PathBuf> {
    let lasting = PathBuf::from("/proc/self/exe");
    if cfg!(target_os = "linux") && lasting.exists() {
        Some(lasting)
    } else {
        std::env::current_exe().ok()
    }
}

/// Flushes a file to its disk, as far as its file system can.
pub(crate) fn sync(file: &File) -> io::Result<()> {
    match file.sync_data() {
        // On macOS that asks for F_FULLFSYNC, which a share can refuse and still honour `fsync`.
        #[cfg(unix)]
        Err(error) if is_unsupported(&error) => {
            // SAFETY: the descriptor is open while `file` lives.
            let failed = unsafe { libc::fsync(std::os::fd::AsRawFd::as_raw_fd(file)) } != 0;
            if failed { if_supported(Err(io::Error::last_os_error())) } else { Ok(()) }
        }
        result => if_supported(result),
    }
}

/// Forgives a file system for lacking an operation, but not for failing at it.
pub(crate) fn if_supported(result: io::Result<()>) -> io::Result<()> {
    result.or_else(|error| if is_unsupported(&error) { Ok(()) } else { Err(error) })
}

fn is_unsupported(error: &io::Error) -> bool {
    error.raw_os_error().is_some_and(|code| own::UNSUPPORTED.contains(&code))
}
