//! Linear programming: the only door to HiGHS, and the only `unsafe` code.

mod dense;
#[allow(unsafe_code)]
mod highs;
mod model;
mod watched;

pub(crate) use dense::Basis;
pub(crate) use highs::WarmLp;
#[cfg(feature = "cli")]
pub(crate) use highs::exit_now;
pub(crate) use model::{Column, Model, Row, Sense};
pub(crate) use watched::{MipEnd, MipEvent, solve_mip};
