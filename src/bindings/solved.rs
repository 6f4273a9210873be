//! The answer for one instance.

use std::sync::Arc;

use super::{Call, Iteration, Problem, settings};
use crate::analysis::analyse;
use crate::check::Proof;
use crate::error::{Error, Result};
use crate::experiment::{AnalysisSettings, Outcome};
use crate::formats::result_file::ResultFile;
use crate::problem::Options;
use crate::report::{self, Page};

pub struct Solved {
    pub(super) problem: Problem,
    pub(super) outcome: Outcome,
}

impl Problem {
    pub fn solve(&self, call: &Call) -> Result<Solved> {
        let (solver, analysis) = (call.solver()?, call.analysis()?);
        let outcome = self.0.run(&solver, &analysis, &self.options(call)?, call.wants_proof)?;
        Ok(Solved { problem: self.clone(), outcome })
    }

    pub fn replay(&self, call: &Call) -> Result<Solved> {
        let mut analysis: AnalysisSettings = settings(&call.analysis)?;
        analysis.compare |= call.is_for_report;
        let outcome = self.0.replay(&call.solver()?, &analysis, &self.options(call)?)?;
        Ok(Solved { problem: self.clone(), outcome })
    }

    fn options(&self, call: &Call) -> Result<Options> {
        let name = self.instance().name().unwrap_or("instance").to_owned();
        let listener = Arc::clone(&call.listener);
        Ok(call.options()?.on_progress(move |progress| listener(Iteration::new(&name, progress))))
    }
}

impl Solved {
    /// The same solution, with the analyses that `call` asks for.
    pub fn analyse(&self, call: &Call) -> Result<Self> {
        let (case, Outcome { solution, proof, .. }) = (&self.problem.0, &self.outcome);
        let analysis =
            analyse(&case.instance, solution, &case.wanted(&call.analysis()?)?, &call.options()?)?;
        let outcome = Outcome { solution: solution.clone(), analysis, proof: proof.clone() };
        Ok(Self { problem: self.problem.clone(), outcome })
    }

    /// The result file. The packings are most of it, and may be left out.
    pub fn to_json(&self, with_scenarios: bool) -> Result<String> {
        let Outcome { solution, analysis, .. } = &self.outcome;
        let file = ResultFile::new(self.problem.instance(), solution, Some(analysis));
        let file = if with_scenarios { file } else { file.without_scenarios() };
        serde_json::to_string(&file).map_err(Error::failure)
    }

    pub fn proof(&self) -> Result<Option<String>> {
        self.outcome.proof.as_ref().map(Proof::to_json).transpose()
    }

    pub fn text(&self) -> String {
        let instance = self.problem.instance();
        report::one_solution(instance.name().unwrap_or("instance"), instance, &self.outcome)
    }

    pub fn report(&self) -> Result<String> {
        Page::new(self.problem.instance(), &self.outcome, None)?.document()
    }
}
