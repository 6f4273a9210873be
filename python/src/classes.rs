//! The library's values as Python objects. Each method hands its work to the worker.

use std::path::PathBuf;

use pyo3::prelude::*;
use pyo3::types::PyString;
use stochpack::bindings;
use stochpack::planner::{Source, Sources, Value};

use crate::worker::{Request, call, run};

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Problem(bindings::Problem);

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Solved(bindings::Solved);

#[pyclass(frozen, module = "stochpack._core")]
pub(crate) struct Planned(bindings::Planned);

/// A path, or a name and rows of cells.
#[derive(FromPyObject)]
enum Table {
    Rows(String, Vec<Vec<Cell>>),
    File(PathBuf),
}

/// A text, a float or None.
struct Cell(Value);

impl FromPyObject<'_, '_> for Cell {
    type Error = PyErr;

    fn extract(cell: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        Ok(Self(match cell.cast::<PyString>() {
            Ok(text) => Value::Text(text.to_string_lossy().into_owned()),
            Err(_) => cell.extract::<Option<f64>>()?.map_or(Value::Empty, Value::Number),
        }))
    }
}

impl From<Table> for Source {
    fn from(table: Table) -> Self {
        let values = |row: Vec<Cell>| row.into_iter().map(|cell| cell.0).collect();
        match table {
            Table::Rows(name, rows) => Self::rows(name, rows.into_iter().map(values).collect()),
            Table::File(path) => Self::file(path),
        }
    }
}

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

    fn replay(&self, py: Python<'_>, request: Request) -> PyResult<Solved> {
        call(py, request, |call| self.0.replay(call)).map(Solved)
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
    /// `cargo` has the shipments and, if those are open orders, the history.
    #[staticmethod]
    fn book(
        py: Python<'_>,
        cargo: (Vec<Table>, Option<Vec<Table>>),
        rates: Option<Table>,
        carriers: Vec<Table>,
        for_the_year: [Option<Table>; 2],
        settings: Option<PathBuf>,
        request: Request,
    ) -> PyResult<Self> {
        let ((shipments, history), mut sources) = (cargo, Sources::default());
        let is_for_loading = history.is_some();
        sources.history.extend(history.into_iter().flatten().map(Source::from));
        sources.shipments.extend(shipments.into_iter().map(Source::from));
        sources.rates = rates.map(Source::from);
        sources.carriers.extend(carriers.into_iter().map(Source::from));
        [sources.contracts, sources.spot_index] = for_the_year.map(|it| it.map(Source::from));
        call(py, request, |call| {
            bindings::Planned::new(&sources, settings.as_deref(), is_for_loading, call)
        })
        .map(Self)
    }

    fn to_json(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.planning.to_json())
    }

    fn text(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || Ok(self.0.planning.text()))
    }

    fn report(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.planning.report())
    }

    fn save_settings(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.planning.save_settings(&path))
    }

    fn loads(&self, py: Python<'_>) -> PyResult<String> {
        run(py, || self.0.loads())
    }

    fn save_loads(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.planning.save_loads(&path))
    }

    fn save_left_behind(&self, py: Python<'_>, path: PathBuf) -> PyResult<()> {
        run(py, || self.0.planning.save_left_behind(&path))
    }

    fn problems(&self, py: Python<'_>) -> PyResult<Vec<Problem>> {
        run(py, || Ok(self.0.problems().into_iter().map(Problem).collect()))
    }
}
