//! `stochpack._core`, which the package's Python files wrap. _core.pyi has its types.
//!
//! `classes` hold the library's values, `worker` runs each piece of work without the GIL, and `logs`
//! takes the library's logs to Python's.

mod classes;
mod logs;
mod worker;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use stochpack::cli::{self, Invocation};

/// Runs the command, and ends the process.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>, program: Option<PathBuf>) {
    py.detach(|| cli::main_as(Invocation { arguments, program }))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::classes::{Planned, Problem, Solved};
    #[pymodule_export]
    use super::command;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
