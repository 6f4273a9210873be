//! The result file of a tender.

use std::borrow::Cow;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::fields::ByName;
use super::loading_entry::{LoadingEntry, named, plan_of};
use super::result_file::FIGURE_TOLERANCE;
use super::{FORMAT, document, text};
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{Award, Booking, Conflict, InfeasiblePart, Part, SignedContract};
use crate::problem::{Statistics, Status, Tender, TenderSolution, TracePoint};

/// Unknown keys are let through, as in the result of an instance.
#[derive(Serialize, Deserialize)]
#[serde(expecting = "the result of a tender")]
pub(crate) struct AwardFile<'a> {
    format: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tender: Option<Cow<'a, str>>,
    status: Status,
    objective: Option<f64>,
    bound: Option<f64>,
    gap: Option<f64>,
    #[serde(default)]
    seconds: f64,
    /// Another program may leave them to follow from the plans.
    contracts: Option<Cow<'a, [SignedContract]>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    infeasible_part: Option<InfeasiblePart>,
    #[serde(skip_serializing_if = "Option::is_none")]
    conflict: Option<Conflict>,
    #[serde(default)]
    statistics: Statistics,
    #[serde(default)]
    trace: Cow<'a, [TracePoint]>,
    #[serde(default)]
    parts: Vec<PartEntry<'a>>,
}

#[derive(Serialize, Deserialize)]
#[serde(expecting = "the result of a part")]
struct PartEntry<'a> {
    name: Option<Cow<'a, str>>,
    plan: ByName<u64>,
    objective: f64,
    first_stage_cost: f64,
    expected_recourse: f64,
    scenarios: Vec<LoadingEntry<'a>>,
}

impl<'a> PartEntry<'a> {
    fn new((part, booking): (&'a Part, &'a Booking)) -> Self {
        Self {
            name: Some(Cow::Borrowed(&part.name)),
            plan: named(&booking.plan),
            objective: booking.objective,
            first_stage_cost: booking.first_stage_cost,
            expected_recourse: booking.expected_recourse,
            scenarios: LoadingEntry::all(&part.instance, booking),
        }
    }

    fn into_booking(self, part: &Part) -> Result<Booking> {
        if let Some(name) = self.name.filter(|name| *name != part.name) {
            return Err(Error::rejected(format!("is {name:?}, and not {:?}", part.name)).at("name"));
        }
        Ok(Booking {
            plan: plan_of(&part.instance, self.plan, "plan")?,
            objective: self.objective,
            first_stage_cost: self.first_stage_cost,
            expected_recourse: self.expected_recourse,
            cvar: None,
            scenarios: LoadingEntry::into_loadings(self.scenarios, &part.instance)?,
        })
    }
}

impl<'a> AwardFile<'a> {
    pub(crate) fn new(tender: &'a Tender, solution: &'a TenderSolution) -> Self {
        let bookings = solution.award.iter().flat_map(|award| &award.parts);
        Self {
            format: Some(FORMAT),
            tender: tender.name().map(Cow::Borrowed),
            status: solution.status,
            objective: solution.objective(),
            bound: Some(solution.bound).filter(|bound| bound.is_finite()),
            gap: solution.gap(),
            seconds: solution.seconds,
            contracts: solution.award.as_ref().map(|award| Cow::Borrowed(&award.contracts[..])),
            infeasible_part: solution.infeasible_part.clone(),
            conflict: solution.conflict.clone(),
            statistics: solution.statistics,
            trace: Cow::Borrowed(&solution.trace),
            parts: tender.parts().iter().zip(bookings).map(PartEntry::new).collect(),
        }
    }

    fn into_solution(mut self, tender: &Tender) -> Result<TenderSolution> {
        let is_stated = self.objective.or(self.gap).is_some()
            || !self.parts.is_empty()
            || self.contracts.as_ref().is_some_and(|signed| !signed.is_empty());
        let award = is_stated.then(|| self.award(tender)).transpose()?;
        let no_bound = if self.status == Status::Infeasible { f64::INFINITY } else { 0.0 };
        let solution = TenderSolution {
            status: self.status,
            award,
            bound: self.bound.unwrap_or(no_bound),
            infeasible_part: self.infeasible_part,
            conflict: self.conflict,
            seconds: self.seconds,
            statistics: self.statistics,
            trace: self.trace.into_owned(),
        };
        match self.gap.zip(solution.gap()) {
            Some((stated, derived)) if (stated - derived).abs() > FIGURE_TOLERANCE => {
                let cause =
                    format!("is given as {stated}, but the other figures make it {derived}");
                Err(Error::rejected(cause).at("gap"))
            }
            _ => Ok(solution),
        }
    }

    fn award(&mut self, tender: &Tender) -> Result<Award> {
        let (found, wanted) = (self.parts.len(), tender.parts().len());
        if found != wanted {
            return Err(
                Error::rejected(format!("has {found}, but the tender has {wanted}")).at("parts")
            );
        }
        let bookings =
            self.parts.drain(..).zip(tender.parts()).enumerate().map(|(index, (entry, part))| {
                entry.into_booking(part).map_err(|error| error.at(format!("parts[{index}]")))
            });
        let parts: Vec<Booking> = bookings.collect::<Result<_>>()?;
        let limit = limits::BOOKED_BINS;
        if parts.iter().flat_map(|it| it.plan.counts()).any(|&count| count > limit) {
            return Err(Error::input(format!(
                "a plan is past the limit of {limit} bins of a type"
            ))
            .at("parts"));
        }
        let derived = Award::new(tender, parts);
        let missing = || Error::rejected("is missing, though there are plans").at("objective");
        Ok(Award {
            objective: self.objective.ok_or_else(missing)?,
            contracts: self.contracts.take().map_or(derived.contracts, Cow::into_owned),
            parts: derived.parts,
        })
    }
}

impl TenderSolution {
    /// Reads a result file for `tender`. To trust it, [`verify_tender`](crate::verify_tender) it.
    ///
    /// # Errors
    /// If the file is malformed, or its plans and bins do not belong to `tender`.
    pub fn load(path: impl AsRef<Path>, tender: &Tender) -> Result<Self> {
        text::parse_file(path.as_ref(), limits::RESULT_BYTES, |text| Self::from_json(text, tender))
    }

    /// Parses the text of a result file for `tender`.
    ///
    /// # Errors
    /// As [`load`](Self::load).
    pub fn from_json(text: &str, tender: &Tender) -> Result<Self> {
        document::parse(text, |file: &AwardFile<'_>| file.format, |file| file.into_solution(tender))
    }

    /// The solution of `tender` as a result file.
    ///
    /// # Errors
    /// None at present; later additions to a solution may not all fit the format.
    pub fn to_json(&self, tender: &Tender) -> Result<String> {
        document::to_json(&AwardFile::new(tender, self))
    }
}
