//! Sending signals to the binary.
#![cfg(unix)]

use std::ffi::c_int;
use std::os::unix::process::CommandExt;
use std::process::Command;

pub fn start_with(command: &mut Command, signals: &'static [c_int], action: libc::sighandler_t) {
    // SAFETY: `signal` may be called between fork and exec.
    let set = move |&signal: &c_int| _ = unsafe { libc::signal(signal, action) };
    let set_all = move || {
        signals.iter().for_each(set);
        Ok(())
    };
    // SAFETY: the closure does nothing else.
    unsafe { command.pre_exec(set_all) };
}

pub fn send_signal(child: &std::process::Child, signal: c_int) {
    signal_process(child.id(), signal);
}

pub fn signal_process(id: u32, signal: c_int) {
    // SAFETY: `kill` touches no memory.
    assert_eq!(unsafe { libc::kill(id as libc::pid_t, signal) }, 0);
}
