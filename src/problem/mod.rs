//! The problem and its answers, valid by construction.

mod builder;
mod control;
mod instance;
mod obstacle;
mod offer;
mod options;
mod plan;
mod progress;
mod risk;
mod solution;
mod spec;
mod volume;

pub use builder::InstanceBuilder;
pub use control::Cancel;
pub(crate) use control::Stop;
pub use instance::{BinType, Instance, Scenario};
pub use obstacle::Obstacle;
pub use offer::Offer;
pub(crate) use offer::{Price, Terms, extra_cost};
pub use options::{Aggregation, CutFamily, Method, Options};
pub use plan::Plan;
pub(crate) use progress::Recorder;
pub use progress::{CutCounts, Progress, Statistics, TracePoint};
pub use risk::Risk;
pub use solution::{Booking, LoadedBin, Loading, Solution, Stage, Status};
pub(crate) use solution::{OPTIMALITY_TOLERANCE, relative_gap};
pub use spec::{BinSpec, ScenarioSpec};
pub(crate) use volume::{Scale, gcd};
