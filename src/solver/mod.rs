//! The way in to both methods: the library's `entry_points`, and the `questions` that they and the analyses ask.

mod entry_points;
mod questions;

#[cfg(feature = "cli")]
pub(crate) use entry_points::packing_instance;
pub use entry_points::{pack, pack_cargo, price, replay, solve, solve_with_proof};
pub(crate) use questions::Solver;
