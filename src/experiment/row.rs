//! One line of a sweep's results.csv.

use serde::{Deserialize, Serialize};

use super::family::Spread;
use super::{Config, Outcome};
use crate::problem::{Instance, Method};

/// docs/sweeps.md describes the columns. A column that a file lacks reads as empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Row {
    pub config: String,
    pub instance: String,
    pub method: Method,
    /// A solution's status, or `error`.
    pub status: String,
    pub objective: Option<f64>,
    pub bound: Option<f64>,
    pub gap: Option<f64>,
    pub seconds: Option<f64>,
    pub vss_percent: Option<f64>,
    pub plan: Option<String>,
    pub first_stage_cost: Option<f64>,
    pub expected_recourse: Option<f64>,
    pub cvar: Option<f64>,
    pub o_fs: Option<f64>,
    pub f_fs: Option<f64>,
    pub f_ss: Option<f64>,
    pub iterations: Option<u64>,
    pub cuts: Option<u64>,
    pub evp_status: Option<String>,
    pub evp_plan: Option<String>,
    pub evp_objective: Option<f64>,
    pub evp_gap: Option<f64>,
    pub evp_seconds: Option<f64>,
    pub evp_o_fs: Option<f64>,
    pub evp_f_fs: Option<f64>,
    pub evp_f_ss: Option<f64>,
    pub evpi_percent: Option<f64>,
    pub oos_cost: Option<f64>,
    pub oos_unpackable_share: Option<f64>,
    pub oos_vss_percent: Option<f64>,
    pub saa_gap_percent: Option<f64>,
    pub spread: Option<String>,
    pub alpha: Option<f64>,
    pub scenarios: Option<usize>,
    pub seed: Option<u64>,
    pub ordering: bool,
    /// Equal for equal instances, whatever their names.
    pub instance_hash: String,
    pub version: String,
    pub error: Option<String>,
    pub plan_proven: Option<bool>,
    pub spot_bins: Option<f64>,
    pub use_costs: Option<f64>,
    pub loose_cargo: Option<f64>,
    pub f_fs_weight: Option<f64>,
    pub loose_percent: Option<f64>,
}

impl Row {
    pub(crate) const FAILED: &str = "error";

    /// The columns that are known before the solve.
    pub(crate) fn start(config: &Config, instance: &str) -> Self {
        let family = config.generator.as_ref();
        Self {
            config: config.name.clone(),
            instance: instance.to_owned(),
            method: config.solver.method.unwrap_or_default(),
            spread: family.and_then(|family| match &family.spread {
                Spread::Named(name) => Some(name.clone()),
                Spread::Shares(_) => None,
            }),
            alpha: family.map(|family| family.alpha),
            scenarios: family.map(|family| family.scenarios),
            seed: family.map(|family| family.seed),
            ordering: config.solver.ordering,
            version: env!("CARGO_PKG_VERSION").to_owned(),
            ..Self::default()
        }
    }

    pub(crate) fn failed(self, error: String) -> Self {
        Self { status: Self::FAILED.to_owned(), error: Some(error), ..self }
    }

    pub(crate) fn finished(
        self,
        instance: &Instance,
        Outcome { solution, analysis, .. }: &Outcome,
    ) -> Self {
        let (booking, measures) = (solution.booking.as_ref(), analysis.measures);
        let (evp, sampled) = (analysis.evp.as_ref(), analysis.out_of_sample.as_ref());
        let by_kind = booking.map(|booking| booking.recourse_by_kind(instance));
        let evp_measures = evp.and_then(|evp| evp.measures);
        Self {
            status: solution.status.to_string(),
            objective: solution.objective(),
            bound: Some(solution.bound).filter(|bound| bound.is_finite()),
            gap: solution.gap(),
            seconds: Some(solution.seconds),
            vss_percent: evp.and_then(|evp| evp.vss_percent),
            plan: booking.map(|booking| booking.plan.to_string()),
            first_stage_cost: booking.map(|booking| booking.first_stage_cost),
            expected_recourse: booking.map(|booking| booking.expected_recourse),
            cvar: booking.and_then(|booking| booking.cvar),
            o_fs: measures.and_then(|measures| measures.o_fs),
            f_fs: measures.and_then(|measures| measures.f_fs),
            f_ss: measures.and_then(|measures| measures.f_ss),
            iterations: Some(solution.statistics.iterations),
            cuts: Some(solution.statistics.cuts.total()),
            evp_status: evp.map(|evp| evp.status.to_string()),
            evp_plan: evp.and_then(|evp| Some(evp.plan.as_ref()?.to_string())),
            evp_objective: evp.and_then(|evp| evp.objective),
            evp_gap: evp.and_then(|evp| evp.gap),
            evp_seconds: evp.map(|evp| evp.seconds),
            evp_o_fs: evp_measures.and_then(|measures| measures.o_fs),
            evp_f_fs: evp_measures.and_then(|measures| measures.f_fs),
            evp_f_ss: evp_measures.and_then(|measures| measures.f_ss),
            evpi_percent: analysis.wait_and_see.and_then(|foresight| foresight.evpi_percent),
            oos_cost: sampled.and_then(|sampled| Some(sampled.stochastic.cost_when_packed?.mean)),
            oos_unpackable_share: sampled.map(|sampled| sampled.stochastic.unpackable_share.mean),
            oos_vss_percent: sampled.and_then(|sampled| Some(sampled.vss_percent?.mean)),
            saa_gap_percent: analysis.gap_bound.and_then(|bound| bound.upper_percent),
            plan_proven: Some(solution.plan_proven),
            spot_bins: by_kind.map(|costs| costs.spot_bins),
            use_costs: by_kind.map(|costs| costs.use_costs),
            loose_cargo: by_kind.map(|costs| costs.loose_cargo),
            f_fs_weight: measures.and_then(|measures| measures.f_fs_weight),
            loose_percent: measures.and_then(|measures| measures.loose_percent),
            ..self
        }
    }
}
