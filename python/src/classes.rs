//! The library's values as Python objects. Each method hands its work to the worker.

use std::path::PathBuf;

use pyo3::prelude::*;
use stochpack::bindings::{self, Sheet};

use crate::worker::{Request, call, run};

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Problem(bindings::Problem);

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Solved(bindings::Solved);

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Planned(bindings::Planned);

/// A path, or a name and the text of a table.
type Table = (PathBuf, Option<String>);

#[pymethods]
impl Problem {
    #[staticmethod]
    fn load(py: Python<'_>, path: PathBuf) -> PyResult<Self> {
        run(py, || bindings::Problem::load(&path)).map(Self)
    }

    #[staticmethod]
    fn parse(py: Python<'_>, text: &str) -> PyResult<Self> {
        run(py, || bindings::Problem::parse(text)).map(Self)
    }

    #[staticmethod]
    fn generate(py: Python<'_>, family: &str, replication: u64) -> PyResult<Self> {
        run(py, || bindings::Problem::generate(family, replication)).map(Self)
    }

    fn for_packing(&self, py: Python<'_>) -> PyResult<Self> {
        run(py, || self.0.for_packing()).map(Self)
    }

    /// Its name, and how many types and scenarios it has.
    fn outline(&self) -> (Option<&str>, usize, usize) {
        let instance = self.0.instance();
        (instance.name(), instance.bin_types().len(), instance.scenarios().len())
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.instance().to_json())
    }

    fn solve(&self, py: Python<'_>, request: Request) -> PyResult<Solved> {
        call(py, request, |call| self.0.solve(call)).map(Solved)
    }

    fn verify(
        &self,
        py: Python<'_>,
        result: &str,
        proof: Option<&str>,
        request: Request,
    ) -> PyResult<Option<f64>> {
        call(py, request, |call| self.0.verify(result, proof, call))
    }
}

#[pymethods]
impl Solved {
    fn analyse(&self, py: Python<'_>, request: Request) -> PyResult<Self> {
        call(py, request, |call| self.0.analyse(call)).map(Self)
    }

    fn to_json(&self, py: Python<'_>, with_scenarios: bool) -> PyResult<String> {
        run(py, || self.0.to_json(with_scenarios))
    }

    fn proof(&self, py: Python<'_>) -> PyResult<Option<String>> {
        run(py, || self.0.proof())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.0.text()))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.report())
    }
}

#[pymethods]
impl Planned {
    #[staticmethod]
    fn book(
        py: Python<'_>,
        shipments: Table,
        rates: Table,
        carriers: Vec<Table>,
        request: Request,
    ) -> PyResult<Self> {
        let sheet = |(name, text): Table| Sheet { name, contents: text.map(String::into_bytes) };
        let carriers = carriers.into_iter().map(sheet).collect();
        let (shipments, rates) = (sheet(shipments), sheet(rates));
        call(py, request, |call| bindings::Planned::new(shipments, rates, carriers, call)).map(Self)
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.to_json())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.0.text()))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.report())
    }

    fn loads(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.loads())
    }

    fn save_loads(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.save_loads(&path))
    }

    fn problems(&self, py: Python<'_>) -> PyResult<Vec<Problem>> {
        run(py, || Ok(self.0.problems().into_iter().map(Problem).collect()))
    }
}
