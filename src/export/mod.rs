//! The model in the formats of other solvers.

mod mps;
mod smps;

pub use mps::{export_mps, export_tender_mps};
pub use smps::{Smps, export_smps};
