//! Experiments: families of instances, and the settings to run them under.

mod draws;
mod family;
mod freight;
mod generator;
mod generator_file;
mod loading;
mod suppliers;

pub(crate) use family::Family;
pub use generator::Generator;

#[cfg(feature = "cli")]
mod analysis_settings;
#[cfg(feature = "cli")]
mod config;
#[cfg(feature = "cli")]
pub(crate) mod config_file;
#[cfg(feature = "cli")]
mod published;
#[cfg(feature = "cli")]
mod row;
#[cfg(feature = "cli")]
mod setting_values;
#[cfg(feature = "cli")]
mod solver_settings;
#[cfg(feature = "cli")]
pub(crate) mod study;
#[cfg(feature = "cli")]
mod sweep;
#[cfg(feature = "cli")]
pub(crate) mod sweep_folder;
#[cfg(feature = "cli")]
mod tender_family;

#[cfg(feature = "cli")]
pub(crate) use {
    analysis_settings::AnalysisSettings,
    config::{Case, Config, Outcome},
    published::Published,
    row::Row,
    setting_values::Booked,
    solver_settings::SolverSettings,
    sweep::{Shard, in_parallel},
};
