//! stochpack

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
mod experiment;
mod formats;
mod limits;
mod lp;
mod lshaped;
mod mip;
mod packing;
mod problem;
#[cfg(feature = "cli")]
mod report;
mod solver;
mod verify;

pub use analysis::{
    Analysis, AnalysisOptions, Backtest, Comparison, Evp, FrontierPoint, GapBound, Interval,
    Measures, Neighbour, OutOfSample, PlanCost, Policy, PolicyCost, PolicyTest, Rounding,
    SampledCost, ScenarioSource, Verdict, WaitAndSee, analyse,
};
pub use error::{Error, ErrorKind, Result};
pub use experiment::Generator;
pub use formats::{Smps, export_mps, export_smps};
pub use problem::{
    Aggregation, BinSpec, BinType, Booking, Cancel, CutCounts, CutFamily, Instance,
    InstanceBuilder, LoadedBin, Loading, Method, Obstacle, Offer, Options, Plan, Progress, Risk,
    Scenario, ScenarioSpec, Solution, Stage, Statistics, Status, TracePoint,
};
pub use solver::{price, solve};
pub use verify::verify;
