//! An instance, and the questions about it.

use std::path::Path;
use std::sync::Arc;

use super::Call;
use crate::check::verify_proof;
use crate::check::{Proof, verify};
use crate::error::{Error, Result};
use crate::experiment::{Case, Generator};
use crate::problem::{Instance, Solution};
use crate::solver::packing_instance;

#[derive(Clone)]
pub struct Problem(pub(super) Arc<Case>);

impl Problem {
    pub fn load(path: &Path) -> Result<Self> {
        Instance::load(path).map(Self::of)
    }

    /// Like the other texts here, it was written by Python, so that its lines mean nothing to the user.
    pub fn parse(text: &str) -> Result<Self> {
        text.parse().map(Self::of).map_err(Error::without_position)
    }

    /// `family` is a config's `[generator]` table, as JSON.
    pub fn generate(family: &str, replication: u64) -> Result<Self> {
        let generator =
            Generator::from_toml(family, replication).map_err(Error::without_position)?;
        Ok(Self(Arc::new(Case { instance: generator.instance()?, generator: Some(generator) })))
    }

    /// Its first scenario alone, if nothing can be booked ahead.
    pub fn for_packing(&self) -> Result<Self> {
        let instance = &self.0.instance;
        packing_instance(instance.same_bins(), instance.scenario_spec(0)).map(Self::of)
    }

    pub(super) fn of(instance: Instance) -> Self {
        Self(Arc::new(instance.into()))
    }

    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    /// Checks the text of a result. With that of a proof, it returns the certified bound.
    pub fn verify(&self, result: &str, proof: Option<&str>, call: &Call) -> Result<Option<f64>> {
        let (instance, options) = (self.instance(), call.options()?);
        let solution = Solution::from_json(result, instance).map_err(Error::without_position)?;
        match proof.map(Proof::from_json).transpose().map_err(Error::without_position)? {
            Some(proof) => verify_proof(instance, &solution, &proof, &options).map(Some),
            None => verify(instance, &solution).map(|()| None),
        }
    }
}
