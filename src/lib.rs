//! How many containers should a shipper book ahead, when the cargo is not yet known and extra
//! containers cost more on the day? This crate answers exactly: it solves the two-stage variable
//! cost and size bin packing problem with stochastic items by integer L-shaped decomposition.
//!
//! | to | use |
//! | --- | --- |
//! | get an instance | [`Instance::builder`], [`Instance::load`], [`Generator`] |
//! | split the booking between carriers | [`Supplier`], [`Sourcing`] |
//! | say what may share a bin, and limit the booking | [`BinSpec::limit`], [`InstanceBuilder::apart`], [`Constraint`] |
//! | choose a plan, price one, or pack one set of items | [`solve`], [`price`], [`pack`] |
//! | let cargo wait for a later departure | [`ScenarioSpec::may_wait`], [`replay()`] |
//! | award yearly contracts across lanes and seasons | [`Tender`], [`solve_tender`], [`verify_tender`] |
//! | set limits and risk, watch progress, cancel | [`Options`], [`Risk`], [`Cancel`] |
//! | find VSS, EVPI and confidence intervals | [`analyse`] |
//! | check a solution, and its bound | [`verify`], [`solve_with_proof`], [`verify_proof`], [`certify`] |
//! | book from a planner's spreadsheets | `planner::plan` |
//! | hand the model to another solver | [`export_mps`], [`export_smps`] |
//!
//! ```
//! use stochpack::{BinSpec, Instance, Options, ScenarioSpec, Status};
//!
//! let instance = Instance::builder()
//!     .bin(BinSpec::new("van", 10.0).cost(60.0).spot_cost(100.0))
//!     .scenario(ScenarioSpec::new([4.0, 5.5]))
//!     .scenario(ScenarioSpec::new([7.0, 6.0, 3.0]))
//!     .build()?;
//! let solution = stochpack::solve(&instance, &Options::new())?;
//! assert_eq!((solution.status, solution.objective()), (Status::Optimal, Some(110.0)));
//! # Ok::<(), stochpack::Error>(())
//! ```
//!
//! The library never prints or exits, and keeps no global state. Turn off the default feature
//! `cli` to leave the command line's dependencies out.

#![deny(unsafe_code)]
#![warn(missing_docs)]

mod analysis;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod bindings;
mod check;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod conflict;
mod error;
mod experiment;
mod export;
mod formats;
mod keyed;
mod limits;
mod lp;
mod lshaped;
mod memory;
mod mip;
mod packing;
#[cfg(feature = "cli")]
pub mod planner;
mod problem;
mod prover;
mod replay;
#[cfg(feature = "cli")]
mod report;
#[cfg(feature = "cli")]
mod serve;
#[cfg(feature = "cli")]
mod sheet;
mod solver;
#[cfg(feature = "cli")]
#[allow(unsafe_code)]
mod system;
mod technique;
mod tender;

pub use analysis::{
    Analysis, AnalysisOptions, Backtest, Comparison, Evp, Fill, FrontierPoint, GapBound, Interval,
    Leeway, Measures, Neighbour, OtherWindows, OutOfSample, PlanCost, Policy, PolicyCost,
    PolicyTest, Rounding, RuleCost, SampledCost, ScenarioSource, Sensitivity, Verdict, WaitAndSee,
    Waiting, WhatIf, analyse,
};
pub use check::{Certificate, Proof, certify, verify, verify_proof};
pub use check::{TenderProof, certify_tender, verify_tender, verify_tender_proof};
pub use error::{Error, ErrorKind, Result};
pub use experiment::Generator;
pub use export::{Smps, export_mps, export_smps, export_tender_mps};
pub use problem::{
    Aggregation, BinSpec, BinType, Booking, Cancel, Conflict, Constraint, CutCounts, CutFamily,
    DayCosts, Instance, InstanceBuilder, LoadedBin, Loading, LoadingRule, Method, Obstacle, Offer,
    Options, Origin, Plan, Progress, Risk, Rule, Scenario, ScenarioSpec, Solution, Sourcing, Stage,
    Statistics, Status, Supplier, Tariff, TracePoint, Until,
};
pub use problem::{
    Award, AwardRules, Contract, InfeasiblePart, Part, SignedContract, Tender, TenderBuilder,
    TenderConstraint, TenderSolution,
};
pub use solver::{pack, pack_cargo, price, replay, solve, solve_with_proof};
/// For the benchmark of the techniques, and not stable.
#[doc(hidden)]
pub use technique::Technique;
pub use tender::{replay_tender, solve_tender, solve_tender_with_proof};

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

// The unit tests share the integration tests' oracle, which knows this crate by its name.
#[cfg(test)]
extern crate self as stochpack;
#[cfg(test)]
#[path = "../tests/support/mod.rs"]
mod support;

#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
