//! All that can be asked of the planner.

use std::sync::Arc;

use super::diagnostics::Wording;
use super::settings::Settings;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, Booked, SolverSettings};
use crate::problem::{Options, Progress, Status, Stop};

/// How to read the files, and how to solve.
#[derive(Clone)]
#[must_use]
pub struct Request {
    pub(crate) settings: Settings,
    pub(crate) options: Options,
    pub(super) book: Option<Booked>,
    pub(super) analysis: AnalysisSettings,
    pub(super) is_for_report: bool,
    pub(super) wants_proofs: bool,
    pub(super) wording: Wording,
    pub(super) listener: Arc<dyn Fn(Event<'_>) + Send + Sync>,
    /// Ends a reading with an error. Its switch is for when nobody waits for the answer any more.
    pub(crate) reading_stop: Stop,
}

/// What has happened in a run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Event<'a> {
    /// The files have been read.
    Read {
        /// The names of the lanes that will be solved.
        lanes: &'a [&'a str],
    },
    /// The search on a lane has made a step.
    Iteration {
        /// The lane's place among those that were read.
        lane: usize,
        /// Its name.
        name: &'a str,
        /// Where the search stands.
        progress: &'a Progress,
    },
    /// A lane is solved and analysed.
    Solved {
        /// Its place among those that were read.
        lane: usize,
    },
}

impl Request {
    /// Chooses each lane's booking, and compares it with the rules of thumb.
    pub fn new(settings: Settings) -> Self {
        Self {
            settings,
            options: Options::new(),
            book: None,
            analysis: AnalysisSettings::default(),
            is_for_report: false,
            wants_proofs: false,
            wording: Wording::default(),
            listener: Arc::new(|_| {}),
            reading_stop: Stop::default(),
        }
    }

    /// Their time limit is for the whole run, and is a minute unless they have one.
    pub fn options(self, options: Options) -> Self {
        Self { options, ..self }
    }

    /// Prices this booking instead of choosing one. With several lanes, a name is `LANE: TYPE`.
    pub fn book(self, counts: &[(&str, u64)]) -> Self {
        Self { book: Some(Booked::of(counts)), ..self }
    }

    /// Compares with this present contract too.
    pub fn current(mut self, counts: &[(&str, u64)]) -> Self {
        self.analysis.current = Some(Booked::of(counts));
        self
    }

    /// Whether to run all the analyses that a report can show.
    pub fn for_report(self, is_wanted: bool) -> Self {
        Self { is_for_report: self.is_for_report || is_wanted, ..self }
    }

    /// Whether to write the evidence for each lane's bound.
    pub fn proofs(self, wants_proofs: bool) -> Self {
        Self { wants_proofs, ..self }
    }

    /// How messages spell a fix. By default, as in a file of settings.
    pub fn wording(self, wording: Wording) -> Self {
        Self { wording, ..self }
    }

    /// Calls `listener` as the run goes on, from any thread.
    pub fn on_event(self, listener: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self { listener: Arc::new(listener), ..self }
    }

    /// `options`, whose progress is also an event of the `lane` with this place and `name`.
    pub(super) fn reporting(&self, mut options: Options, lane: usize, name: &str) -> Options {
        let (observer, listener, name) =
            (options.observer.take(), self.listener.clone(), name.to_owned());
        options.on_progress(move |progress| {
            observer.iter().for_each(|observer| observer(progress));
            listener(Event::Iteration { lane, name: &name, progress });
        })
    }

    /// Fails if nobody waits for the answer any more.
    pub(crate) fn check_awaited(&self) -> Result<()> {
        match self.reading_stop.status() {
            Status::Interrupted => Err(Error::failure("the answer is no longer wanted")),
            _ => Ok(()),
        }
    }

    /// With the booking and the analyses that a config's tables would ask for.
    pub(crate) fn asking(self, solver: &SolverSettings, analysis: AnalysisSettings) -> Self {
        Self { book: solver.book.clone(), analysis, ..self }
    }
}
