//! Windows.

use std::io::{self, IsTerminal};
use std::os::windows::fs::OpenOptionsExt;
use std::path::Path;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use windows_sys::Win32::Foundation::{
    ERROR_INVALID_FUNCTION, ERROR_NOT_SUPPORTED, ERROR_SHARING_VIOLATION, TRUE,
};
use windows_sys::Win32::Storage::FileSystem::DELETE;
use windows_sys::Win32::System::Console::{
    CTRL_BREAK_EVENT, CTRL_C_EVENT, GetConsoleProcessList, SetConsoleCtrlHandler,
};
use windows_sys::core::BOOL;

use super::stop_requests::StopRequests;

/// The errors of a file system that lacks an operation.
pub(super) const UNSUPPORTED: [i32; 2] =
    [ERROR_INVALID_FUNCTION as i32, ERROR_NOT_SUPPORTED as i32];

static REQUESTS: OnceLock<StopRequests> = OnceLock::new();

/// Turns `cancel` on at Ctrl-C, at Ctrl-Break, and when the console is closed. A second Ctrl-C ends the
/// process with `status`.
pub(crate) fn cancel_on_signals(cancel: &Arc<AtomicBool>, status: u8) -> io::Result<()> {
    REQUESTS.get_or_init(|| StopRequests::new(cancel, status));
    // SAFETY: the handler is a function, which lives as long as the process.
    let has_failed = unsafe { SetConsoleCtrlHandler(Some(on_console_event), TRUE) } == 0;
    if has_failed { Err(io::Error::last_os_error()) } else { Ok(()) }
}

/// It runs on a thread of its own.
extern "system" fn on_console_event(event: u32) -> BOOL {
    REQUESTS.get().into_iter().for_each(|requests| requests.heed(event == CTRL_C_EVENT));
    if event == CTRL_C_EVENT || event == CTRL_BREAK_EVENT {
        return TRUE;
    }
    // The console is closing. Windows ends the process when this returns, or else after five seconds.
    loop {
        std::thread::park();
    }
}

/// Whether another program keeps the file from being replaced, as Excel does.
pub(crate) fn is_open_elsewhere(file: &Path) -> bool {
    let opened = std::fs::File::options().access_mode(DELETE).open(file);
    opened.is_err_and(|error| error.raw_os_error() == Some(ERROR_SHARING_VIOLATION as i32))
}

/// Then the console was made for this process, and no shell shares it.
pub(crate) fn was_double_clicked() -> bool {
    let mut processes = [0; 2];
    // SAFETY: it is told the length of the list.
    let count = unsafe { GetConsoleProcessList(processes.as_mut_ptr(), processes.len() as u32) };
    count == 1 && io::stdout().is_terminal()
}
