//! An instance, and the questions about it.

use std::path::Path;
use std::sync::Arc;

use clap::Args;

use super::{Call, Iteration, Solved};
use crate::check::{Proof, verify};
use crate::error::Result;
use crate::experiment::{AnalysisSettings, Case, Generator, SolverSettings, flags};
use crate::problem::{Instance, Solution};
use crate::proofs::verify_proof;
use crate::solver::packing_instance;

#[derive(Clone)]
pub struct Problem(pub(super) Arc<Case>);

#[derive(Args)]
pub(super) struct Question {
    #[command(flatten)]
    pub solver: SolverSettings,
    #[command(flatten)]
    pub analysis: AnalysisSettings,
    #[arg(long)]
    proof: bool,
}

impl Problem {
    pub fn load(path: &Path) -> Result<Self> {
        Instance::load(path).map(Self::of)
    }

    pub fn parse(text: &str) -> Result<Self> {
        text.parse().map(Self::of)
    }

    /// `family` is a config's `[generator]` table, as JSON.
    pub fn generate(family: &str, replication: u64) -> Result<Self> {
        let generator = Generator::from_toml(family, replication)?;
        Ok(Self(Arc::new(Case { instance: generator.instance()?, generator: Some(generator) })))
    }

    /// Its first scenario alone, if nothing can be booked ahead.
    pub fn for_packing(&self) -> Result<Self> {
        let instance = &self.0.instance;
        packing_instance(instance.same_bins().bins, instance.scenario_spec(0)).map(Self::of)
    }

    pub(super) fn of(instance: Instance) -> Self {
        Self(Arc::new(instance.into()))
    }

    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    pub fn solve(&self, call: &Call) -> Result<Solved> {
        let Question { solver, analysis, proof } = flags::parse(&call.flags)?;
        let name = self.instance().name().unwrap_or("instance").to_owned();
        let listener = Arc::clone(&call.listener);
        let options = call
            .options(&solver)?
            .on_progress(move |progress| listener(Iteration::new(&name, progress)));
        let outcome = self.0.run(&solver, &call.analysis(analysis), &options, proof)?;
        Ok(Solved { problem: self.clone(), outcome })
    }

    /// Checks the text of a result. With that of a proof, it returns the certified bound.
    pub fn verify(&self, result: &str, proof: Option<&str>, call: &Call) -> Result<Option<f64>> {
        let (instance, options) = (self.instance(), call.options(&flags::parse(&call.flags)?)?);
        let solution = Solution::from_json(result, instance)?;
        match proof.map(Proof::from_json).transpose()? {
            Some(proof) => verify_proof(instance, &solution, &proof, &options).map(Some),
            None => verify(instance, &solution).map(|()| None),
        }
    }
}
