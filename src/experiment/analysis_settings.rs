//! The `[analysis]` table of a config. Each key is also a flag, which overrides it.

use clap::Args;
use serde::{Deserialize, Serialize};

use super::setting_values::{Booked, by_name, count_or};
use crate::analysis::{AnalysisOptions, Rounding};
use crate::error::Result;
use crate::problem::Instance;

/// Loose costs do not come in steps, and the last 0.1% of their proof takes nearly all of the time.
const LOOSE_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Debug, Default, Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Analysis", allow_negative_numbers = true)]
pub(crate) struct AnalysisSettings {
    /// Solve the expected value problem and report the VSS [default: true in a config]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    pub evp: Option<bool>,
    /// How the expected value problem rounds: nearest (the default), up or down
    #[arg(long, value_parser = by_name::<Rounding>, hide_short_help = true)]
    pub rounding: Option<Rounding>,
    /// Report the wait-and-see cost and the EVPI
    #[arg(long)]
    pub evpi: bool,
    /// Price simple policies, and one bin more or fewer of each type
    #[arg(long)]
    pub compare: bool,
    /// Compare with this present contract too
    #[arg(long, value_name = "NAME=N,...")]
    pub current: Option<Booked>,
    /// Solve over a range of CVaR weights
    #[arg(long)]
    pub frontier: bool,
    /// Choose on the first two thirds of the scenarios, and price on the rest
    #[arg(long)]
    pub backtest: bool,
    /// Find break-even contract prices, and solve again with other spot prices and cargo
    #[arg(long)]
    pub sensitivity: bool,
    /// Price the plan and the EVP plan on N fresh scenarios [N: 10000]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "10000")]
    #[serde(deserialize_with = "count_or::<_, 10_000>")]
    pub out_of_sample: Option<usize>,
    /// Bound the plan's true optimality gap from N replications [N: 30]
    #[arg(long, value_name = "N", num_args = 0..=1, default_missing_value = "30")]
    #[serde(deserialize_with = "count_or::<_, 30>")]
    pub saa: Option<usize>,
    /// Scenarios in each replication [default: as in the instance]
    #[arg(long, value_name = "N", hide_short_help = true)]
    pub saa_scenarios: Option<usize>,
    /// Confidence of the intervals [default: 0.95]
    #[arg(long, value_name = "FRACTION", hide_short_help = true)]
    pub confidence: Option<f64>,
    /// Prove the analyses' costs to this relative gap [default: 0.001 with loose cargo, else 0]
    #[arg(long, value_name = "FRACTION", hide_short_help = true)]
    pub tolerance: Option<f64>,
}

impl AnalysisSettings {
    /// These settings, with `config` filling what they leave open.
    pub(crate) fn over(self, config: Self) -> Self {
        Self {
            evp: self.evp.or(config.evp),
            rounding: self.rounding.or(config.rounding),
            evpi: self.evpi || config.evpi,
            compare: self.compare || config.compare,
            current: self.current.or(config.current),
            frontier: self.frontier || config.frontier,
            backtest: self.backtest || config.backtest,
            sensitivity: self.sensitivity || config.sensitivity,
            out_of_sample: self.out_of_sample.or(config.out_of_sample),
            saa: self.saa.or(config.saa),
            saa_scenarios: self.saa_scenarios.or(config.saa_scenarios),
            confidence: self.confidence.or(config.confidence),
            tolerance: self.tolerance.or(config.tolerance),
        }
    }

    /// Turns on what the HTML report shows.
    pub(crate) fn add_for_report(&mut self) {
        self.evp.get_or_insert(true);
        (self.evpi, self.compare, self.frontier, self.sensitivity) = (true, true, true, true);
    }

    /// The options that need no instance.
    pub(crate) fn checked(&self) -> Result<AnalysisOptions> {
        let defaults = AnalysisOptions::new();
        let options = AnalysisOptions {
            evp: self.evp.unwrap_or(false),
            rounding: self.rounding.unwrap_or_default(),
            wait_and_see: self.evpi,
            comparison: self.compare || self.current.is_some(),
            frontier: self.frontier,
            backtest: self.backtest,
            sensitivity: self.sensitivity,
            out_of_sample: self.out_of_sample,
            replications: self.saa,
            replication_scenarios: self.saa_scenarios,
            confidence: self.confidence.unwrap_or(defaults.confidence),
            tolerance: self.tolerance.unwrap_or(defaults.tolerance),
            ..defaults
        };
        options.check_ranges().map(|()| options)
    }

    pub(crate) fn options(&self, instance: &Instance) -> Result<AnalysisOptions> {
        let current = self.current.as_ref().map(|plan| plan.plan(instance)).transpose();
        let usual_tolerance = if instance.has_loose_cargo() { LOOSE_TOLERANCE } else { 0.0 };
        Ok(AnalysisOptions {
            current: current.map_err(|error| error.at("current"))?,
            tolerance: self.tolerance.unwrap_or(usual_tolerance),
            ..self.checked()?
        })
    }
}
