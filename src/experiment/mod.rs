//! Experiments: families of instances, and the settings to run them under.

#[cfg(feature = "cli")]
mod config;
mod family;
mod generator;
#[cfg(feature = "cli")]
mod row;
#[cfg(feature = "cli")]
mod settings;
#[cfg(feature = "cli")]
mod sweep;

#[cfg(feature = "cli")]
pub(crate) use config::{Case, Config, Outcome};
pub(crate) use family::Family;
pub use generator::Generator;
#[cfg(feature = "cli")]
pub(crate) use row::Row;
#[cfg(feature = "cli")]
pub(crate) use settings::{AnalysisSettings, SolverSettings};
#[cfg(feature = "cli")]
pub(crate) use sweep::{Shard, in_parallel};
#[cfg(feature = "cli")]
mod published;
#[cfg(feature = "cli")]
pub(crate) mod study;
#[cfg(feature = "cli")]
pub(crate) use published::Published;
