//! An experiment: where its instances come from, and how each is solved and analysed.

use std::path::PathBuf;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::tender_family::TenderFamily;
use super::{AnalysisSettings, Family, Generator, SolverSettings};
use crate::analysis::{Analysis, AnalysisOptions, analyse_and_improve};
use crate::check::{Proof, verify};
use crate::error::{Error, Result, require};
use crate::keyed;
use crate::problem::{Instance, Options, Solution, Tender};
use crate::solver::Solver;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Config {
    pub format: Option<u32>,
    /// The default is the file's name without its ending.
    pub name: String,
    /// Relative to the config's folder.
    pub instances: Vec<PathBuf>,
    pub generator: Option<Family>,
    /// With it, the generator makes the lanes of tenders.
    #[serde(deserialize_with = "keyed::table", skip_serializing_if = "Option::is_none")]
    pub tender: Option<TenderFamily>,
    pub solver: SolverSettings,
    pub analysis: AnalysisSettings,
}

impl Config {
    pub(crate) fn check(&self) -> Result<()> {
        let one_source = self.generator.is_some() == self.instances.is_empty();
        require!(one_source, "instances", "give either a [generator] table or a list of instances");
        if let Some(family) = &self.generator {
            family.check().map_err(|error| error.at("generator"))?;
        }
        if let Some(tender) = &self.tender {
            let lacking = || Error::input("it needs a [generator] table for its lanes");
            let family = self.generator.as_ref().ok_or_else(lacking);
            family.and_then(|family| tender.check(family)).map_err(|error| error.at("tender"))?;
        }
        let names = self.instance_names();
        for (index, name) in names.iter().enumerate().take(self.instances.len()) {
            let place = format!("instances[{index}]");
            require!(!names[..index].contains(name), place, "two files are named {name:?}");
        }
        self.solver.checked().map(drop).map_err(|error| error.at("solver"))?;
        self.analysis.checked().map(drop).map_err(|error| error.at("analysis"))
    }

    pub(crate) fn instance_names(&self) -> Vec<String> {
        match &self.generator {
            Some(family) => {
                (0..family.replications).map(|index| self.generated_name(index)).collect()
            }
            None => (self.instances.iter())
                .map(|path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned())
                .collect(),
        }
    }

    /// The instance at `index`, if the config has a generator.
    pub(crate) fn generate(&self, index: usize) -> Option<Result<Case>> {
        let generator = Generator::new(self.generator.clone()?, index as u64 + 1);
        Some(generator.and_then(|generator| {
            let instance = generator.named_instance(Some(self.generated_name(index)))?;
            Ok(Case { instance, generator: Some(generator) })
        }))
    }

    /// The tender at `index`, if the config makes tenders.
    pub(crate) fn generate_tender(&self, index: usize) -> Option<Result<Tender>> {
        let (tender, family) = self.tender.as_ref().zip(self.generator.as_ref())?;
        Some(tender.draw(family, index as u64 + 1, self.generated_name(index)))
    }

    fn generated_name(&self, index: usize) -> String {
        format!("{}-{:02}", self.name, index + 1)
    }
}

/// An instance, with the generator that made it.
pub(crate) struct Case {
    pub instance: Instance,
    pub generator: Option<Generator>,
}

pub(crate) struct Outcome {
    pub solution: Solution,
    pub analysis: Analysis,
    /// If one was asked for.
    pub proof: Option<Proof>,
}

impl From<Instance> for Case {
    fn from(instance: Instance) -> Self {
        Self { instance, generator: None }
    }
}

impl Case {
    /// The analyses, which draw any fresh scenarios from this case's generator.
    pub(crate) fn wanted(&self, analysis: &AnalysisSettings) -> Result<AnalysisOptions> {
        let source = self.generator.clone().map(|generator| Arc::new(generator) as _);
        Ok(AnalysisOptions { source, ..analysis.options(&self.instance)? })
    }

    /// Solves, analyses, and checks the solution.
    pub(crate) fn run(
        &self,
        solver: &SolverSettings,
        analysis: &AnalysisSettings,
        options: &Options,
        wants_proof: bool,
    ) -> Result<Outcome> {
        self.instance.refuse_windows("`solve`")?;
        self.run_with(Solver::new(&self.instance), solver, analysis, options, wants_proof)
    }

    /// The same as a replay.
    pub(crate) fn replay(
        &self,
        solver: &SolverSettings,
        analysis: &AnalysisSettings,
        options: &Options,
    ) -> Result<Outcome> {
        self.run_with(Solver::replaying(&self.instance), solver, analysis, options, false)
    }

    fn run_with(
        &self,
        mut solver: Solver<'_>,
        settings: &SolverSettings,
        analysis: &AnalysisSettings,
        options: &Options,
        wants_proof: bool,
    ) -> Result<Outcome> {
        let given = settings.given_plan(&self.instance)?;
        let wanted = self.wanted(analysis)?;
        wanted.check(&self.instance)?;
        options.on_threads(|| {
            let (solution, proof) = if wants_proof {
                solver
                    .solve_with_proof(given.as_ref(), options)
                    .map(|(it, proof)| (it, Some(proof)))?
            } else {
                (solver.solve(given.as_ref(), options)?, None)
            };
            Ok(Outcome { proof, ..self.conclude(&mut solver, solution, &wanted, options)? })
        })
    }

    /// Analyses and checks a `solution` that `solver` has found.
    pub(crate) fn conclude(
        &self,
        solver: &mut Solver<'_>,
        mut solution: Solution,
        wanted: &AnalysisOptions,
        options: &Options,
    ) -> Result<Outcome> {
        let analysis = analyse_and_improve(solver, &mut solution, wanted, options)?;
        if solution.booking.is_some() {
            verify(&self.instance, &solution).map_err(|fault| {
                Error::failure(format!("the solver's answer is faulty: {fault}"))
            })?;
        }
        Ok(Outcome { solution, analysis, proof: None })
    }
}
