//! Which analyses to run.

use std::fmt::Debug;
use std::sync::Arc;

use super::{Rounding, backtest};
use crate::error::{Error, Result, require};
use crate::limits;
use crate::problem::{Instance, Plan, ScenarioSpec};

/// The distribution that an instance's scenarios were drawn from.
pub trait ScenarioSource: Debug + Send + Sync {
    /// Draws `count` independent scenarios, without probabilities. One `stream` must always give
    /// the same draws, independent of every other stream and of the instance's own scenarios.
    fn draw(&self, stream: u64, count: usize) -> Vec<ScenarioSpec>;

    /// The most items that a scenario can have, so that a sample past the limits is refused
    /// before it is drawn.
    fn most_items(&self) -> usize {
        0
    }
}

/// The analyses for [`analyse`](crate::analyse) to run. None is on by default.
#[derive(Clone, Debug)]
#[must_use]
pub struct AnalysisOptions {
    pub(crate) evp: bool,
    pub(crate) rounding: Rounding,
    pub(crate) wait_and_see: bool,
    pub(crate) comparison: bool,
    pub(crate) current: Option<Plan>,
    pub(crate) frontier: bool,
    pub(crate) backtest: bool,
    pub(crate) sensitivity: bool,
    pub(crate) source: Option<Arc<dyn ScenarioSource>>,
    pub(crate) out_of_sample: Option<usize>,
    pub(crate) replications: Option<usize>,
    pub(crate) replication_scenarios: Option<usize>,
    pub(crate) confidence: f64,
    pub(crate) tolerance: f64,
}

impl Default for AnalysisOptions {
    fn default() -> Self {
        Self {
            evp: false,
            rounding: Rounding::default(),
            wait_and_see: false,
            comparison: false,
            current: None,
            frontier: false,
            backtest: false,
            sensitivity: false,
            source: None,
            out_of_sample: None,
            replications: None,
            replication_scenarios: None,
            confidence: 0.95,
            tolerance: 0.0,
        }
    }
}

impl AnalysisOptions {
    /// No analyses but the [`Measures`](crate::Measures).
    pub fn new() -> Self {
        Self::default()
    }

    /// Solves the expected value problem, and prices its plan.
    pub fn evp(self) -> Self {
        Self { evp: true, ..self }
    }

    /// Sets how the expected value problem rounds its averages.
    pub fn rounding(self, rounding: Rounding) -> Self {
        Self { rounding, ..self }
    }

    /// Finds the cost with perfect foresight, and the EVPI.
    pub fn wait_and_see(self) -> Self {
        Self { wait_and_see: true, ..self }
    }

    /// Prices simple policies and the plans next to the solution's.
    pub fn comparison(self) -> Self {
        Self { comparison: true, ..self }
    }

    /// Adds the present contract to the policies of the comparison and the backtest.
    pub fn current(self, plan: Plan) -> Self {
        Self { current: Some(plan), ..self }
    }

    /// Solves again over a range of CVaR weights.
    pub fn frontier(self) -> Self {
        Self { frontier: true, ..self }
    }

    /// Takes the scenarios as a history in time order, and tests the choice on its last third.
    pub fn backtest(self) -> Self {
        Self { backtest: true, ..self }
    }

    /// Finds how the best plan moves with the contract, the spot prices and the cargo.
    pub fn sensitivity(self) -> Self {
        Self { sensitivity: true, ..self }
    }

    /// Sets where fresh scenarios come from.
    pub fn source(self, source: impl ScenarioSource + 'static) -> Self {
        Self { source: Some(Arc::new(source)), ..self }
    }

    /// Prices the solution's plan and the EVP plan on this many fresh scenarios.
    pub fn out_of_sample(self, scenarios: usize) -> Self {
        Self { out_of_sample: Some(scenarios), ..self }
    }

    /// Bounds the plan's true optimality gap from this many independent replications.
    pub fn gap_bound(self, replications: usize) -> Self {
        Self { replications: Some(replications), ..self }
    }

    /// Sets the scenarios in each replication; the default is as many as the instance has.
    pub fn replication_scenarios(self, scenarios: usize) -> Self {
        Self { replication_scenarios: Some(scenarios), ..self }
    }

    /// Sets the confidence of all intervals; the default is 0.95.
    pub fn confidence(self, confidence: f64) -> Self {
        Self { confidence, ..self }
    }

    /// Lets the analyses prove each cost only to this relative gap; the default is 0. With loose
    /// cargo, the last 0.1% can take nearly all of the time.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The checks that need no instance.
    pub(crate) fn check_ranges(&self) -> Result<()> {
        let confidence = self.confidence;
        let in_range = (0.5..1.0).contains(&confidence);
        require!(in_range, "confidence", "must lie in [0.5, 1), not {confidence}");
        let tolerance = self.tolerance;
        require!(
            (0.0..1.0).contains(&tolerance),
            "tolerance",
            "must lie in [0, 1), not {tolerance}"
        );
        for (place, count, least, most) in [
            ("out_of_sample", self.out_of_sample, 2, limits::SCENARIOS),
            ("saa", self.replications, 2, limits::REPLICATIONS),
            ("saa_scenarios", self.replication_scenarios, 1, limits::SCENARIOS),
        ] {
            let count = count.unwrap_or(least);
            require!(
                count >= least,
                place,
                "{count} is too few for an interval; give {least} or more"
            );
            require!(count <= most, place, "{count} is past the limit of {most}");
        }
        Ok(())
    }

    pub(crate) fn check(&self, instance: &Instance) -> Result<()> {
        self.check_ranges()?;
        let of_single_scenarios = [
            ("evp", self.evp),
            ("evpi", self.wait_and_see),
            ("frontier", self.frontier),
            ("sensitivity", self.sensitivity),
            ("sampling", self.out_of_sample.or(self.replications).is_some()),
        ];
        for (key, is_wanted) in of_single_scenarios {
            let applies = !(is_wanted && instance.has_windows());
            require!(applies, key, "this analysis does not apply where cargo may wait");
        }
        if self.out_of_sample.or(self.replications).is_some() {
            let scenarios = self.out_of_sample.max(self.replication_scenarios).unwrap_or(0);
            let items = self.scenario_source()?.most_items().saturating_mul(scenarios);
            let most = limits::ITEMS;
            require!(items <= most, "sampling", "up to {items} items are past the limit of {most}");
        }
        let (history, least) = (instance.scenarios().len(), backtest::LEAST_HISTORY);
        let too_short = self.backtest && history < least;
        require!(
            !too_short,
            "backtest",
            "{history} departures are too few; it needs {least} or more"
        );
        self.current.as_ref().map_or(Ok(()), |plan| plan.check(instance))
    }

    /// `instance` with its bins and prices kept, and its scenarios drawn again.
    pub(super) fn redraw(
        &self,
        instance: &Instance,
        stream: u64,
        count: usize,
    ) -> Result<Instance> {
        instance.same_bins().scenarios(self.scenario_source()?.draw(stream, count)).build()
    }

    fn scenario_source(&self) -> Result<&dyn ScenarioSource> {
        self.source.as_deref().ok_or_else(|| {
            Error::input(
                "sampling needs a generator, and this instance has none; \
                 use a config with a [generator] table",
            )
        })
    }
}
