//! What the command needs of the operating system, and the standard library lacks.

use std::ffi::c_int;
use std::fs::File;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::Instant;

#[cfg(unix)]
const REQUESTS_TO_STOP: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];
#[cfg(not(unix))]
const REQUESTS_TO_STOP: [c_int; 2] = [libc::SIGINT, libc::SIGTERM];

/// A SIGINT sooner than this after the first is an echo: `timeout` signals a process and then its
/// group, and wrappers pass on what the terminal has already sent.
const ECHO_MILLISECONDS: u64 = 1000;

/// Turns `cancel` on at any request to stop, unless that signal was ignored at the start. Only a
/// deliberate second Ctrl-C ends the process, with `status`.
pub(crate) fn cancel_on_signals(cancel: &Arc<AtomicBool>, status: u8) -> io::Result<()> {
    for signal in REQUESTS_TO_STOP.into_iter().filter(|&signal| !is_ignored(signal)) {
        let (cancel, start, first) = (cancel.clone(), Instant::now(), AtomicU64::new(u64::MAX));
        let handler = move || {
            cancel.store(true, Ordering::Relaxed);
            let now = start.elapsed().as_millis() as u64;
            let since_first = now.saturating_sub(first.fetch_min(now, Ordering::Relaxed));
            if signal == libc::SIGINT && since_first >= ECHO_MILLISECONDS {
                exit_now(status);
            }
        };
        // SAFETY: atomics, the clock and `_exit` may all be used in a signal handler.
        unsafe { signal_hook::low_level::register(signal, handler) }?;
    }
    Ok(())
}

#[cfg(unix)]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_signal: c_int) -> bool {
    false
}

/// Ends the process without running C++ destructors, which a MIP on another thread would trip over.
pub(crate) fn exit_now(status: u8) -> ! {
    signal_hook::low_level::exit(c_int::from(status))
}

/// A path that starts this very program: on Linux, also after a new build has replaced its file.
pub(crate) fn this_program() -> Option<PathBuf> {
    let lasting = PathBuf::from("/proc/self/exe");
    if lasting.exists() { Some(lasting) } else { std::env::current_exe().ok() }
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
    #[cfg(unix)]
    let refusals = [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOSYS, libc::EINVAL, libc::ENOTTY];
    // ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
    #[cfg(not(unix))]
    let refusals = [1, 50];
    error.raw_os_error().is_some_and(|code| refusals.contains(&code))
}
