//! The `[analysis]` table of a config. docs/analysis.md explains the keys.

use serde::{Deserialize, Serialize};

use super::setting_values::{Booked, count_or};
use crate::analysis::{AnalysisOptions, Rounding};
use crate::error::Result;
use crate::problem::Instance;

/// Loose costs do not come in steps, and the last 0.1% of their proof takes nearly all of the time.
const LOOSE_TOLERANCE: f64 = 1e-3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct AnalysisSettings {
    pub evp: Option<bool>,
    pub rounding: Option<Rounding>,
    pub evpi: bool,
    pub compare: bool,
    pub current: Option<Booked>,
    pub frontier: bool,
    pub backtest: bool,
    pub sensitivity: bool,
    #[serde(deserialize_with = "count_or::<_, 10_000>")]
    pub out_of_sample: Option<usize>,
    #[serde(deserialize_with = "count_or::<_, 30>")]
    pub saa: Option<usize>,
    pub saa_scenarios: Option<usize>,
    pub confidence: Option<f64>,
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
