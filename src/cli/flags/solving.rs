//! The flags of the solver and of the analyses. Each is also a key of a config, which it overrides.

use clap::Args;

use super::values::by_name;
use crate::analysis::Rounding;
use crate::experiment::{AnalysisSettings, Booked, SolverSettings};
use crate::problem::{Aggregation, CutFamily, Method, Until};

#[derive(Args, Clone, Debug, Default)]
#[command(next_help_heading = "Solver", allow_negative_numbers = true)]
pub(in crate::cli) struct SolverFlags {
    /// l-shaped (the default), or mip for the paper's model on HiGHS
    #[arg(long, value_parser = by_name::<Method>)]
    method: Option<Method>,
    /// Stop each solve after this long [default: none; 900 for mip, 60 for plan and load]
    #[arg(long, value_name = "SECONDS")]
    time_limit: Option<f64>,
    /// Stop at this relative gap [default: 0]
    #[arg(long, value_name = "FRACTION")]
    gap: Option<f64>,
    /// plan, to stop once no other plan can be cheaper; or cost (the default), to close the gap too
    #[arg(long, value_name = "PROVEN", value_parser = by_name::<Until>)]
    until: Option<Until>,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    threads: Option<usize>,
    /// Price this plan instead of choosing one; a type not named gets 0
    #[arg(long, value_name = "NAME=N,...")]
    book: Option<Booked>,
    /// Guard against the dearest 1-B of the scenarios; B lies in [0, 1)
    #[arg(long, value_name = "B")]
    cvar_level: Option<f64>,
    /// Minimise booking cost + (1-W) E[Q] + W CVaR[Q], of the cost Q on the day; W lies in [0, 1]
    #[arg(long, value_name = "W")]
    cvar_weight: Option<f64>,
    /// Cut families, of integer, monotone, linear and cover [default: all]
    #[arg(long, value_name = "FAMILY,...", value_delimiter = ',', value_parser = by_name::<CutFamily>, hide_short_help = true)]
    cuts: Option<Vec<CutFamily>>,
    /// single (the default) for one cut in all, or per-scenario
    #[arg(long, value_parser = by_name::<Aggregation>, hide_short_help = true)]
    aggregation: Option<Aggregation>,
    /// Add ordering constraints to the mip
    #[arg(long, hide_short_help = true)]
    ordering: bool,
}

impl SolverFlags {
    pub(in crate::cli) fn settings(&self) -> SolverSettings {
        SolverSettings {
            method: self.method,
            time_limit: self.time_limit,
            gap: self.gap,
            until: self.until,
            threads: self.threads,
            book: self.book.clone(),
            cvar_level: self.cvar_level,
            cvar_weight: self.cvar_weight,
            cuts: self.cuts.clone(),
            aggregation: self.aggregation,
            ordering: self.ordering,
        }
    }
}

#[derive(Args, Clone, Debug, Default, PartialEq)]
#[command(next_help_heading = "Analysis", allow_negative_numbers = true)]
pub(in crate::cli) struct AnalysisFlags {
    /// Solve the expected value problem and report the VSS [default: true in a config]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    evp: Option<bool>,
    /// How the expected value problem rounds: nearest (the default), up or down
    #[arg(long, value_parser = by_name::<Rounding>, hide_short_help = true)]
    rounding: Option<Rounding>,
    /// Report the wait-and-see cost and the EVPI
    #[arg(long)]
    evpi: bool,
    /// Price simple policies, and one bin more or fewer of each type
    #[arg(long)]
    compare: bool,
    /// Compare with this present contract too
    #[arg(long, value_name = "NAME=N,...")]
    current: Option<Booked>,
    /// Solve over a range of CVaR weights
    #[arg(long)]
    frontier: bool,
    /// Choose on the first two thirds of the scenarios, and price on the rest
    #[arg(long)]
    backtest: bool,
    /// Find break-even contract prices, and solve again with other spot prices and cargo
    #[arg(long)]
    sensitivity: bool,
    /// Price the plan and the EVP plan on N fresh scenarios [N: 10000]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "10000")]
    out_of_sample: Option<usize>,
    /// Bound the plan's true optimality gap from N replications [N: 30]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "30")]
    saa: Option<usize>,
    /// Scenarios in each replication [default: as in the instance]
    #[arg(long, value_name = "N", hide_short_help = true)]
    saa_scenarios: Option<usize>,
    /// Confidence of the intervals [default: 0.95]
    #[arg(long, value_name = "FRACTION", hide_short_help = true)]
    confidence: Option<f64>,
    /// Prove the analyses' costs to this relative gap [default: 0.001 with loose cargo, else 0]
    #[arg(long, value_name = "FRACTION", hide_short_help = true)]
    tolerance: Option<f64>,
}

impl AnalysisFlags {
    pub(in crate::cli) fn settings(&self) -> AnalysisSettings {
        AnalysisSettings {
            evp: self.evp,
            rounding: self.rounding,
            evpi: self.evpi,
            compare: self.compare,
            current: self.current.clone(),
            frontier: self.frontier,
            backtest: self.backtest,
            sensitivity: self.sensitivity,
            out_of_sample: self.out_of_sample,
            saa: self.saa,
            saa_scenarios: self.saa_scenarios,
            confidence: self.confidence,
            tolerance: self.tolerance,
        }
    }
}
