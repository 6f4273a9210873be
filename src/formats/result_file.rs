//! Result files.

use std::borrow::Cow;
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::fields::ByName;
use super::loading_entry::{LoadingEntry, named, plan_of};
use super::{FORMAT, document, text};
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{Booking, Conflict, DayCosts, Instance, Method, Obstacle, Plan, Risk};
use crate::problem::{Solution, Statistics, Status, TracePoint};

/// Another program may write a derived figure with six digits.
pub(super) const FIGURE_TOLERANCE: f64 = 1e-6;

/// Unknown keys are let through: analyses and commands add their own. The analysis is only written.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "a result", bound(deserialize = ""))]
pub(crate) struct ResultFile<'a, Analysis = ()> {
    format: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    instance: Option<Cow<'a, str>>,
    #[serde(default)]
    method: Method,
    status: Status,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    #[serde(default)]
    seconds: f64,
    plan: Option<ByName<u64>>,
    #[serde(skip_deserializing, skip_serializing_if = "Vec::is_empty")]
    suppliers: Vec<SupplierEntry<'a>>,
    /// Read in any shape, only to be compared with the plan's.
    #[serde(rename = "suppliers", skip_serializing)]
    stated_suppliers: Option<Value>,

    #[serde(default)]
    plan_given: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    unpriced_plan: Option<ByName<u64>>,
    plan_proven: Option<bool>,
    first_stage_cost: Option<f64>,
    expected_recourse: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    recourse_by_kind: Option<DayCosts>,
    expected_cost: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cvar_level: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cvar_weight: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    cvar: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<Obstacle>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict>,
    #[serde(skip_deserializing, skip_serializing_if = "Option::is_none")]
    analysis: Option<&'a Analysis>,
    #[serde(default)]
    statistics: Statistics,
    #[serde(default)]
    trace: Cow<'a, [TracePoint]>,
    #[serde(default)]
    scenarios: Vec<LoadingEntry<'a>>,
}

/// What the plan gives a supplier that it selects.
#[derive(Serialize)]
struct SupplierEntry<'a> {
    name: &'a str,
    bins: u64,
    share: f64,
    fee: f64,
}

impl<'a> SupplierEntry<'a> {
    fn all(instance: &'a Instance, plan: &Plan) -> Vec<Self> {
        let (booking_rules, counts) = (instance.booking_rules(), plan.counts());
        if counts.len() != instance.bin_types().len() {
            return Vec::new();
        }
        let entry = |index: usize| Self {
            name: &booking_rules.suppliers[index].name,
            bins: booking_rules.bins(index, counts),
            share: booking_rules.share(index, counts),
            fee: booking_rules.suppliers[index].fee,
        };
        booking_rules.selected(counts).map(entry).collect()
    }

    fn is(&self, stated: &Value) -> bool {
        let agrees = |key: &str, own: f64| {
            stated[key]
                .as_f64()
                .is_some_and(|it| (it - own).abs() <= FIGURE_TOLERANCE * own.max(1.0))
        };
        stated["name"] == self.name
            && stated["bins"] == self.bins
            && agrees("share", self.share)
            && agrees("fee", self.fee)
    }
}

impl<'a, Analysis> ResultFile<'a, Analysis> {
    pub(crate) fn new(
        instance: &'a Instance,
        solution: &'a Solution,
        analysis: Option<&'a Analysis>,
    ) -> Self {
        let booking = solution.booking.as_ref();
        let risk = Some(solution.risk).filter(|&risk| risk != Risk::default());
        Self {
            format: Some(FORMAT),
            instance: instance.name().map(Cow::Borrowed),
            method: solution.method,
            status: solution.status,
            objective: solution.objective(),
            bound: Some(solution.bound).filter(|bound| bound.is_finite()),
            gap: solution.gap(),
            seconds: solution.seconds,
            plan: booking.map(|booking| named(&booking.plan)),
            suppliers: booking.map_or(Vec::new(), |it| SupplierEntry::all(instance, &it.plan)),
            stated_suppliers: None,
            plan_given: solution.plan_given,
            unpriced_plan: solution.unpriced_plan.as_ref().map(named),
            plan_proven: Some(solution.plan_proven),
            first_stage_cost: booking.map(|booking| booking.first_stage_cost),
            expected_recourse: booking.map(|booking| booking.expected_recourse),
            recourse_by_kind: (booking.filter(|_| instance.has_other_day_costs()))
                .map(|booking| booking.recourse_by_kind(instance)),
            expected_cost: booking.map(Booking::expected_cost),
            cvar_level: risk.map(|risk| risk.level()),
            cvar_weight: risk.map(|risk| risk.weight()),
            cvar: booking.and_then(|booking| booking.cvar),
            obstacle: solution.obstacle.clone(),
            conflict: solution.conflict.clone(),
            analysis,
            statistics: solution.statistics,
            trace: Cow::Borrowed(&solution.trace),
            scenarios: booking.map_or(Vec::new(), |it| LoadingEntry::all(instance, it)),
        }
    }

    #[cfg(feature = "cli")]
    pub(crate) fn without_scenarios(self) -> Self {
        Self { scenarios: Vec::new(), ..self }
    }

    fn into_solution(mut self, instance: &Instance) -> Result<Solution> {
        let booking = self.plan.take().map(|plan| self.booking(instance, plan)).transpose()?;
        match &booking {
            Some(booking) => self.check_suppliers(instance, &booking.plan)?,
            None => self.check_no_figures()?,
        }
        let unpriced = self.unpriced_plan.map(|plan| plan_of(instance, plan, "unpriced_plan"));
        let no_bound = if self.status == Status::Infeasible { f64::INFINITY } else { 0.0 };
        let solution = Solution {
            method: self.method,
            status: self.status,
            booking,
            bound: self.bound.unwrap_or(no_bound),
            obstacle: self.obstacle,
            conflict: self.conflict,
            risk: Risk::cvar(self.cvar_level.unwrap_or(0.0), self.cvar_weight.unwrap_or(0.0))?,
            plan_given: self.plan_given,
            unpriced_plan: unpriced.transpose()?,
            plan_proven: self
                .plan_proven
                .unwrap_or(self.status == Status::Optimal && !self.plan_given),
            seconds: self.seconds,
            statistics: self.statistics,
            trace: self.trace.into_owned(),
        };
        // A solution derives these, so `verify` would never see them.
        let expected_cost = solution.booking.as_ref().map(Booking::expected_cost);
        let by_kind = solution.booking.as_ref().map(|booking| booking.recourse_by_kind(instance));
        let kind = |key, cost: fn(DayCosts) -> f64| {
            (key, self.recourse_by_kind.map(cost), by_kind.map(cost), expected_cost)
        };
        for (key, stated, derived, unit) in [
            ("gap", self.gap, solution.gap(), Some(1.0)),
            ("expected_cost", self.expected_cost, expected_cost, expected_cost),
            kind("recourse_by_kind.spot_bins", |costs| costs.spot_bins),
            kind("recourse_by_kind.use_costs", |costs| costs.use_costs),
            kind("recourse_by_kind.loose_cargo", |costs| costs.loose_cargo),
            kind("recourse_by_kind.waiting", |costs| costs.waiting),
        ] {
            if let (Some(stated), Some(derived), Some(unit)) = (stated, derived, unit)
                && (stated - derived).abs() > FIGURE_TOLERANCE * unit
            {
                let cause =
                    format!("is given as {stated}, but the other figures make it {derived}");
                return Err(Error::rejected(cause).at(key));
            }
        }
        Ok(solution)
    }

    /// A solution has no place for these without a plan, so `verify` would never see them.
    fn check_no_figures(&self) -> Result<()> {
        let stated = [
            ("objective", self.objective.is_some()),
            ("gap", self.gap.is_some()),
            ("first_stage_cost", self.first_stage_cost.is_some()),
            ("expected_recourse", self.expected_recourse.is_some()),
            ("recourse_by_kind", self.recourse_by_kind.is_some()),
            ("expected_cost", self.expected_cost.is_some()),
            ("cvar", self.cvar.is_some()),
            ("suppliers", self.stated_suppliers.as_ref().is_some_and(|it| *it != json!([]))),
            ("scenarios", !self.scenarios.is_empty()),
        ];
        match stated.into_iter().find(|&(_, is_stated)| is_stated) {
            Some((key, _)) => Err(Error::rejected("is given, but there is no plan").at(key)),
            None => Ok(()),
        }
    }

    fn check_suppliers(&self, instance: &Instance, plan: &Plan) -> Result<()> {
        let Some(stated) = &self.stated_suppliers else { return Ok(()) };
        let derived = SupplierEntry::all(instance, plan);
        let are_all_stated = |list: &Vec<Value>| {
            list.len() == derived.len()
                && derived.iter().all(|own| list.iter().any(|it| own.is(it)))
        };
        if stated.as_array().is_some_and(are_all_stated) {
            return Ok(());
        }
        Err(Error::rejected(format!("are not those of the plan, which are {}", json!(derived)))
            .at("suppliers"))
    }

    fn booking(&mut self, instance: &Instance, plan: ByName<u64>) -> Result<Booking> {
        let figure = |key: &str, value: Option<f64>| {
            value.ok_or_else(|| Error::rejected("is missing, though there is a plan").at(key))
        };
        Ok(Booking {
            scenarios: LoadingEntry::into_loadings(std::mem::take(&mut self.scenarios), instance)?,
            plan: plan_of(instance, plan, "plan")?,
            objective: figure("objective", self.objective)?,
            first_stage_cost: figure("first_stage_cost", self.first_stage_cost)?,
            expected_recourse: figure("expected_recourse", self.expected_recourse)?,
            cvar: self.cvar,
        })
    }
}

impl Solution {
    /// Reads a result file for `instance`. To trust it, [`verify`](crate::verify) it.
    ///
    /// # Errors
    /// If the file is malformed, or its plan and bins do not belong to `instance`.
    pub fn load(path: impl AsRef<Path>, instance: &Instance) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::RESULT_BYTES, |text| {
            Self::from_json(text, instance)
        })
    }

    /// Parses the text of a result file for `instance`.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn from_json(text: &str, instance: &Instance) -> Result<Self> {
        document::parse(
            text,
            |file: &ResultFile<'_>| file.format,
            |file| file.into_solution(instance),
        )
    }

    /// The solution of `instance` as a result file.
    ///
    /// # Errors
    /// None at present; later additions to a solution may not all fit the format.
    pub fn to_json(&self, instance: &Instance) -> Result<String> {
        serde_json::to_string(&ResultFile::<()>::new(instance, self, None)).map_err(Error::failure)
    }
}
