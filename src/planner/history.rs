//! What the files become: an instance for each lane, with a record of what it was made from.

use serde::Serialize;

use super::cargo::Piece;
use super::selection::LeftOut;
use super::settings::Period;
use crate::experiment::Case;
use crate::sheet::Reading;

pub(crate) struct Portfolio {
    /// At least one.
    pub lanes: Vec<Lane>,
    /// The lanes that have no rates, and are not booked.
    pub unpriced: Vec<Unpriced>,
    /// The doubts of the files and of all lanes.
    pub warnings: Vec<String>,
    /// What was wrong with the rows that `--skip-bad-rows` left out.
    pub skipped: Vec<String>,
}

impl Portfolio {
    /// The lane, if the shipments have no other.
    pub(crate) fn only_lane(&self) -> Option<&Lane> {
        self.lanes.first().filter(|_| self.lanes.len() + self.unpriced.len() == 1)
    }
}

pub(crate) struct Lane {
    pub case: Case,
    pub history: History,
}

impl Lane {
    pub(crate) fn name(&self) -> &str {
        self.history.lane.as_deref().unwrap_or_default()
    }
}

#[derive(Serialize)]
pub(crate) struct Unpriced {
    pub lane: String,
    pub rows: usize,
}

/// What one lane's instance was made from.
#[derive(Serialize)]
pub(crate) struct History {
    #[serde(skip)]
    pub lane: Option<String>,
    pub shipments: Reading,
    pub rates: Reading,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub carriers: Vec<Reading>,
    /// The rows of the whole file that are in no lane, by reason.
    pub left_out: Vec<LeftOut>,
    /// The name of each scenario.
    pub departures: Vec<String>,
    pub group_by: Option<Period>,
    pub empty_periods: usize,
    /// False where dates could not be told from their mirror images, and the order depends on it.
    pub in_time_order: bool,
    /// How many departures or periods a year has; unknown where they are labels.
    pub per_year: Option<f64>,
    pub total_volume: f64,
    /// "kg" where containers are filled by weight alone.
    pub volume_unit: Option<&'static str>,
    pub weight_unit: Option<&'static str>,
    pub currency: Option<String>,
    pub usable_percent: f64,
    /// The doubts that could change this lane's answer.
    #[serde(skip)]
    pub warnings: Vec<String>,
    /// For each scenario, where each item comes from.
    #[serde(skip)]
    pub pieces: Vec<Vec<Piece>>,
}
