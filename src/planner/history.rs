//! What the files become: an instance for each lane, with a record of what it was made from.

use jiff::civil::Date;
use serde::Serialize;

use super::days::Days;
use super::diagnostics::{Diagnostic, Guess, TableKind, Wording};
use super::open_orders::OpenOrders;
use super::pieces::Piece;
use super::selection::LeftOut;
use super::settings::Period;
use super::table::Reading;
use crate::experiment::Case;
use crate::problem::{Instance, Tender};

#[derive(Default)]
pub(crate) struct Portfolio {
    /// At least one.
    pub lanes: Vec<Lane>,
    /// The lanes that have no rates, and are not booked.
    pub unpriced: Vec<Unpriced>,
    /// The doubts and notes of the files and of all lanes.
    pub diagnostics: Vec<Diagnostic>,
    pub guesses: Vec<Guess>,
    /// The messages of the doubts, once they are [worded](Self::word).
    pub warnings: Vec<String>,
    /// What was wrong with the rows that were skipped.
    pub skipped: Vec<String>,
    /// If the booking is for a year. Each of the `lanes` is then one of its parts.
    pub year: Option<Year>,
    /// If it is for the next departure. Each of the `lanes` then has one scenario.
    pub(super) open_orders: Option<OpenOrders>,
}

/// The lanes as a tender.
pub(crate) struct Year {
    pub tender: Tender,
    /// For each part, its lane and its season. Either may be empty.
    pub places: Vec<[String; 2]>,
    /// For each contract, its discount and its shortfall fee as they were read.
    pub terms: Vec<[String; 2]>,
    /// As they were given.
    pub seasons: Vec<String>,
    /// What its units are: "TEU" or "containers".
    pub unit: &'static str,
    pub contracts: Option<Reading>,
}

impl Portfolio {
    /// The lane, if the shipments have no other.
    pub(crate) fn only_lane(&self) -> Option<&Lane> {
        self.lanes.first().filter(|_| self.lanes.len() + self.unpriced.len() == 1)
    }

    pub(crate) fn is_of_open_orders(&self) -> bool {
        self.open_orders.is_some()
    }

    pub(crate) fn can_wait(&self) -> bool {
        self.lanes.iter().any(|lane| lane.case.instance.can_wait())
    }

    pub(super) fn named_instances(&self) -> Vec<(&str, &Instance)> {
        self.lanes.iter().map(|lane| (lane.name(), &lane.case.instance)).collect()
    }

    pub(super) fn pieces(&self) -> usize {
        self.lanes.iter().map(Lane::pieces).sum()
    }

    /// Puts the dearest doubts first, completes each message, and gives each lane those that concern it.
    pub(super) fn word(&mut self, wording: Wording) {
        let stake = |diagnostic: &Diagnostic| {
            diagnostic.stake.filter(|_| diagnostic.is_warning()).unwrap_or(-1.0)
        };
        self.diagnostics
            .sort_by(|a, b| a.severity.cmp(&b.severity).then(stake(b).total_cmp(&stake(a))));
        for diagnostic in &mut self.diagnostics {
            wording.complete(diagnostic);
            self.warnings.extend(diagnostic.is_warning().then(|| diagnostic.message.clone()));
            let concerns = |lane: &&mut Lane| {
                diagnostic.lanes.is_empty() || diagnostic.lanes.iter().any(|it| it == lane.name())
            };
            for Lane { history, .. } in self.lanes.iter_mut().filter(concerns) {
                history.list_for(diagnostic).push(diagnostic.message.clone());
            }
        }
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

    pub(super) fn pieces(&self) -> usize {
        self.history.pieces.iter().map(|pieces| Piece::count(pieces)).sum()
    }
}

#[derive(Serialize)]
pub(crate) struct Unpriced {
    pub lane: String,
    pub rows: usize,
    /// Each row as it is, with its departure.
    #[serde(skip)]
    pub cargo: Vec<(String, Piece)>,
}

/// What one lane's instance was made from.
#[derive(Clone, Serialize)]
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
    /// "kg", "places" or "LDM" where containers are filled by weight or by floor space alone.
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
    /// What the pieces' demands are of.
    #[serde(skip)]
    pub resources: Vec<String>,
    /// The first day of each scenario, or none.
    #[serde(skip)]
    pub dates: Vec<Date>,
    /// Those on which its prices hold.
    #[serde(skip)]
    pub days_of_rates: Days,
    /// For each bin type, what it counts for if it is a sea container.
    #[serde(skip)]
    pub teu: Vec<Option<u64>>,
}

impl History {
    /// The warnings, or the notices of the table that a note is about.
    fn list_for(&mut self, diagnostic: &Diagnostic) -> &mut Vec<String> {
        let is_its_table = |it: &&mut Reading| {
            diagnostic.file.as_ref() == Some(&it.file) && diagnostic.sheet == it.sheet
        };
        match (diagnostic.table, self.carriers.iter_mut().find(is_its_table)) {
            _ if diagnostic.is_warning() => &mut self.warnings,
            (Some(TableKind::Carriers), Some(terms)) => &mut terms.notices,
            (Some(TableKind::Shipments), _) => &mut self.shipments.notices,
            _ => &mut self.rates.notices,
        }
    }
}
