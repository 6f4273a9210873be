//! The planner's answer.

use std::path::{Path, PathBuf};

use super::answer::Answer;
use super::awarding::Awarded;
use super::diagnostics::{Diagnostic, Guess};
use super::history::{Portfolio, Year};
use super::load_list::LoadList;
use super::loads;
use super::settings::{Settings, saved};
use super::total::Total;
use super::workbook::Syntax;
use super::year::award_sheets;
use crate::analysis::Analysis;
use crate::check::{Proof, TenderProof};
use crate::error::{Error, Result};
use crate::experiment::Outcome;
use crate::formats::output;
use crate::problem::{Cancel, Instance, Solution, Status, Tender, TenderSolution};

/// A booking for each lane, or the loads of its next departure, with what is known about the reading that it rests on.
pub struct Planning {
    pub(crate) portfolio: Portfolio,
    pub(crate) outcomes: Vec<Outcome>,
    /// If the lanes are one tender.
    pub(crate) awarded: Option<Awarded>,
    pub(crate) settings: Settings,
    /// The files that were read, which must not be overwritten.
    pub(super) inputs: Vec<PathBuf>,
}

/// One lane of a [`Planning`].
#[derive(Clone, Copy)]
#[non_exhaustive]
pub struct LaneAnswer<'a> {
    /// Empty where no column tells lanes apart.
    pub name: &'a str,
    /// Its containers, with a scenario for each departure.
    pub instance: &'a Instance,
    /// Its booking and its loads. Those of [`load`](super::load) lack the items that stay behind.
    pub solution: &'a Solution,
    /// The comparison, and whatever else was asked for.
    pub analysis: &'a Analysis,
    /// If proofs were asked for.
    pub proof: Option<&'a Proof>,
}

impl Planning {
    /// In the order of their names. Those without rates are left out.
    pub fn lanes(&self) -> impl ExactSizeIterator<Item = LaneAnswer<'_>> {
        self.portfolio.lanes.iter().zip(&self.outcomes).map(|(lane, outcome)| LaneAnswer {
            name: lane.name(),
            instance: &lane.case.instance,
            solution: &outcome.solution,
            analysis: &outcome.analysis,
            proof: outcome.proof.as_ref(),
        })
    }

    /// With contracts, seasons or rules of the award: the tender and its answer. Each of the
    /// [`lanes`](Self::lanes) is then one of its parts, and speaks only of its own plan.
    pub fn tender(&self) -> Option<(&Tender, &TenderSolution)> {
        self.year().map(|(year, awarded)| (&year.tender, &awarded.solution))
    }

    /// The evidence for the tender's bound, if proofs were asked for.
    pub fn tender_proof(&self) -> Option<&TenderProof> {
        self.awarded.as_ref()?.proof.as_ref()
    }

    /// The tender's, or else the weakest of the lanes'.
    pub fn status(&self) -> Status {
        self.tender().map_or_else(|| Total::of(&self.outcomes).status, |(_, it)| it.status)
    }

    /// The cost of a departure on all lanes, if each has a booking. For a tender, that of a year.
    pub fn objective(&self) -> Option<f64> {
        self.tender().map_or_else(|| Total::of(&self.outcomes).objective, |(_, it)| it.objective())
    }

    /// The warnings, the dearest first, and then the notes.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.portfolio.diagnostics
    }

    /// The messages of the diagnostics that are warnings.
    pub fn warnings(&self) -> &[String] {
        &self.portfolio.warnings
    }

    /// What was inferred about the files, with the evidence.
    pub fn guesses(&self) -> &[Guess] {
        &self.portfolio.guesses
    }

    /// The JSON result.
    ///
    /// # Errors
    /// None are known.
    pub fn to_json(&self) -> Result<String> {
        serde_json::to_string(&self.answer()).map_err(Error::failure)
    }

    /// The settings and the guesses as TOML, from which [`Settings::load`] reads the next files alike.
    pub fn settings_file(&self) -> String {
        saved(&self.settings, self.guesses())
    }

    /// Writes the [`settings_file`](Self::settings_file).
    ///
    /// # Errors
    /// If the path is an input's, or cannot be written.
    pub fn save_settings(&self, path: &Path) -> Result<()> {
        self.write(path, self.settings_file().as_bytes())
    }

    /// Writes which consignment goes in which container, as `.csv` or `.xlsx`. The workbook of a tender
    /// has the award, the bookings and the costs too.
    ///
    /// # Errors
    /// If the path has another ending, is an input's, or cannot be written.
    pub fn save_loads(&self, path: &Path) -> Result<()> {
        self.write(path, &self.loads(Syntax::of(path)?, &Cancel::new())?)
    }

    /// Writes the orders that stay behind, as `.xlsx` or `.csv`, for the next [`load`](super::load) to read beside the new ones.
    ///
    /// # Errors
    /// As [`save_loads`](Self::save_loads); if this is no answer of `load`; and if text would change the orders' numbers.
    pub fn save_left_behind(&self, path: &Path) -> Result<()> {
        self.write(path, &self.left_behind(Syntax::of(path)?).map_err(|it| it.in_file(path))?)
    }

    pub(crate) fn left_behind(&self, syntax: Syntax) -> Result<Vec<u8>> {
        let found = self.portfolio.open_orders.as_ref().zip(self.load_list());
        let (orders, list) =
            found.ok_or_else(|| Error::input("only `load` leaves cargo behind"))?;
        list.left_behind(orders, syntax)
    }

    pub(crate) fn load_list(&self) -> Option<LoadList<'_>> {
        LoadList::new(&self.portfolio, &self.outcomes)
    }

    pub(crate) fn year(&self) -> Option<(&Year, &Awarded)> {
        self.portfolio.year.as_ref().zip(self.awarded.as_ref())
    }

    pub(crate) fn answer(&self) -> Answer<'_> {
        Answer::new(&self.portfolio, &self.outcomes, self.tender())
    }

    pub(crate) fn loads(&self, syntax: Syntax, cancel: &Cancel) -> Result<Vec<u8>> {
        let first = self
            .year()
            .and_then(|(year, it)| Some(award_sheets(year, it.solution.award.as_ref()?)));
        loads::render(
            syntax,
            first.or_else(|| Some(self.load_list()?.sheets())).unwrap_or_default(),
            &self.portfolio,
            &self.outcomes,
            cancel,
        )
    }

    /// About how many lines the loads have.
    pub(crate) fn lines_of_loads(&self) -> usize {
        self.portfolio.pieces() + self.portfolio.unpriced.iter().map(|it| it.rows).sum::<usize>()
    }

    pub(crate) fn has_loads(&self) -> bool {
        self.lanes().any(|lane| lane.solution.booking.is_some())
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> Result<()> {
        output::check_distinct(&self.inputs, [&path.to_owned()])?;
        output::write(path, bytes)
    }
}
