//! The `[solver]` and `[analysis]` tables of a config. Each key is also a flag, which overrides it.

use std::str::FromStr;
use std::time::Duration;

use clap::Args;
use serde::de::{DeserializeOwned, IntoDeserializer, value};
use serde::{Deserialize, Serialize};

use crate::analysis::{AnalysisOptions, Rounding};
use crate::error::{Error, Result, require};
use crate::problem::{Aggregation, CutFamily, Instance, Method, Options, Plan, Risk};

#[derive(Clone, Debug, Default, Args, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[command(next_help_heading = "Solver", allow_negative_numbers = true)]
pub(crate) struct SolverSettings {
    /// l-shaped (the default), or mip for the paper's model on HiGHS
    #[arg(long, value_parser = by_name::<Method>)]
    pub method: Option<Method>,
    /// Stop each solve after this long [default: none; 900 for mip]
    #[arg(long, value_name = "SECONDS")]
    pub time_limit: Option<f64>,
    /// Stop at this relative gap [default: 0]
    #[arg(long, value_name = "FRACTION")]
    pub gap: Option<f64>,
    /// Threads to use [default: all cores]
    #[arg(long, value_name = "N")]
    #[serde(skip_serializing)]
    pub threads: Option<usize>,
    /// Price this plan instead of choosing one; a type not named gets 0
    #[arg(long, value_name = "NAME=N,...")]
    pub book: Option<Booked>,
    /// Guard against the dearest 1-B of the scenarios; B lies in [0, 1)
    #[arg(long, value_name = "B")]
    pub cvar_level: Option<f64>,
    /// Minimise booking cost + (1-W) E[spot cost] + W CVaR[spot cost]; W lies in [0, 1]
    #[arg(long, value_name = "W")]
    pub cvar_weight: Option<f64>,
    /// Cut families, of integer, monotone, linear and cover [default: all]
    #[arg(long, value_name = "FAMILY,...", value_delimiter = ',', value_parser = by_name::<CutFamily>, hide_short_help = true)]
    pub cuts: Option<Vec<CutFamily>>,
    /// single (the default) for one cut in all, or per-scenario
    #[arg(long, value_parser = by_name::<Aggregation>, hide_short_help = true)]
    pub aggregation: Option<Aggregation>,
    /// Add ordering constraints to the mip
    #[arg(long, hide_short_help = true)]
    pub ordering: bool,
}

impl SolverSettings {
    /// These settings, with `config` filling what they leave open.
    pub(crate) fn over(self, config: Self) -> Self {
        Self {
            method: self.method.or(config.method),
            time_limit: self.time_limit.or(config.time_limit),
            gap: self.gap.or(config.gap),
            threads: self.threads.or(config.threads),
            book: self.book.or(config.book),
            cvar_level: self.cvar_level.or(config.cvar_level),
            cvar_weight: self.cvar_weight.or(config.cvar_weight),
            cuts: self.cuts.or(config.cuts),
            aggregation: self.aggregation.or(config.aggregation),
            ordering: self.ordering || config.ordering,
        }
    }

    /// Checks each setting on its own; another source may still supply what is missing.
    pub(crate) fn checked(&self) -> Result<Options> {
        let defaults = Options::new();
        let options = Options {
            method: self.method.unwrap_or_default(),
            time_limit: self.time_limit.map(duration).transpose()?,
            gap: self.gap.unwrap_or(defaults.gap),
            threads: self.threads,
            cuts: self.cuts.clone().unwrap_or(defaults.cuts.clone()),
            aggregation: self.aggregation.unwrap_or_default(),
            ordering: self.ordering,
            risk: Risk::cvar(self.cvar_level.unwrap_or(0.0), self.cvar_weight.unwrap_or(0.0))?,
            ..defaults
        };
        options.check().map(|()| options)
    }

    pub(crate) fn options(&self) -> Result<Options> {
        let options = self.checked()?;
        let paired = self.cvar_level.is_some() == self.cvar_weight.is_some();
        require!(paired, "cvar", "give both the level and the weight, or neither");
        Ok(options)
    }

    pub(crate) fn given_plan(&self, instance: &Instance) -> Result<Option<Plan>> {
        self.book.as_ref().map(|book| book.plan(instance).map_err(|e| e.at("book"))).transpose()
    }
}

fn duration(seconds: f64) -> Result<Duration> {
    let valid = seconds.is_finite() && seconds >= 0.0;
    require!(valid, "time_limit", "must be a number of seconds, 0 or more, not {seconds}");
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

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
            out_of_sample: self.out_of_sample.or(config.out_of_sample),
            saa: self.saa.or(config.saa),
            saa_scenarios: self.saa_scenarios.or(config.saa_scenarios),
            confidence: self.confidence.or(config.confidence),
        }
    }

    /// Turns on what the HTML report shows.
    pub(crate) fn add_for_report(&mut self) {
        self.evp.get_or_insert(true);
        (self.evpi, self.compare, self.frontier) = (true, true, true);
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
            out_of_sample: self.out_of_sample,
            replications: self.saa,
            replication_scenarios: self.saa_scenarios,
            confidence: self.confidence.unwrap_or(defaults.confidence),
            ..defaults
        };
        options.check_ranges().map(|()| options)
    }

    pub(crate) fn options(&self, instance: &Instance) -> Result<AnalysisOptions> {
        let current = self.current.as_ref().map(|plan| plan.plan(instance)).transpose();
        Ok(AnalysisOptions { current: current.map_err(|e| e.at("current"))?, ..self.checked()? })
    }
}

/// Lets flags and configs share the names of an enum's values.
fn by_name<T: DeserializeOwned>(name: &str) -> Result<T, value::Error> {
    T::deserialize(name.into_deserializer())
}

/// Reads a count, or `true` for the usual count.
fn count_or<'de, D: serde::Deserializer<'de>, const USUAL: usize>(
    input: D,
) -> Result<Option<usize>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "expected true, false or a count")]
    enum Switch {
        Usual(bool),
        Count(usize),
    }
    Ok(match Switch::deserialize(input)? {
        Switch::Usual(on) => on.then_some(USUAL),
        Switch::Count(count) => Some(count),
    })
}

/// A plan as text: `NAME=N,NAME=N`, or `none`.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Booked(String);

impl FromStr for Booked {
    type Err = std::convert::Infallible;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        Ok(Self(text.to_owned()))
    }
}

impl Booked {
    fn plan(&self, instance: &Instance) -> Result<Plan> {
        let (mut counts, mut entry) = (Vec::new(), String::new());
        // A comma ends an entry only after a count, so names may hold commas.
        for piece in self.0.split_inclusive(',').filter(|_| self.0.trim() != "none") {
            entry += piece;
            let halves = entry.trim_end_matches(',').rsplit_once('=');
            if let Some((name, Ok(count))) = halves.map(|(name, n)| (name, n.trim().parse())) {
                let exact = instance.type_index(name).is_some();
                counts.push((if exact { name } else { name.trim() }.to_owned(), count));
                entry.clear();
            }
        }
        if !entry.trim().is_empty() {
            return Err(Error::input(format!(
                "expected NAME=N with a whole number N, not {entry:?}"
            )));
        }
        Plan::new(instance, counts)
    }
}
