//! Flags for the library's settings: those of `solving`, and those for `reading` spreadsheets.
//! `values` parses their values, and `spelling` writes settings as flags again.

mod reading;
mod solving;
mod spelling;
mod values;

pub(super) use reading::ReadingFlags;
pub(super) use solving::{AnalysisFlags, SolverFlags};
pub(super) use spelling::AS_FLAGS;
pub(super) use values::one_of;
