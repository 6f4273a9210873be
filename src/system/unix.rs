//! Linux and macOS.

use std::ffi::c_int;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::stop_requests::StopRequests;

/// The errors of a file system that lacks an operation.
pub(super) const UNSUPPORTED: [c_int; 5] =
    [libc::ENOTSUP, libc::EOPNOTSUPP, libc::ENOSYS, libc::EINVAL, libc::ENOTTY];
const REQUESTS_TO_STOP: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// Turns `cancel` on at any request to stop, unless that signal was ignored at the start. A second
/// Ctrl-C ends the process with `status`.
pub(crate) fn cancel_on_signals(cancel: &Arc<AtomicBool>, status: u8) -> io::Result<()> {
    for signal in REQUESTS_TO_STOP.into_iter().filter(|&signal| !is_ignored(signal)) {
        let requests = StopRequests::new(cancel, status);
        let handler = move || requests.heed(signal == libc::SIGINT);
        // SAFETY: all that `heed` does may be done in a signal handler.
        unsafe { signal_hook::low_level::register(signal, handler) }?;
    }
    Ok(())
}

fn is_ignored(signal: c_int) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

/// An open file can be replaced here.
pub(crate) fn is_open_elsewhere(_file: &Path) -> bool {
    false
}

/// A file manager starts a command without a sign of that.
pub(crate) fn was_double_clicked() -> bool {
    false
}
