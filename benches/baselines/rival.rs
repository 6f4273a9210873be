//! The other methods.

use std::fmt;
use std::process::Command;
use std::time::Duration;

use stochpack::{Instance, Method, Options, export_mps};

use crate::child;
use crate::run::Run;

/// For every method.
pub const THREADS: usize = 2;
const PYTHON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/bench-venv/bin/python");
const FOLDER_OF_PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/benches/baselines");

#[derive(Clone, Copy)]
pub enum Rival {
    /// The paper's model on HiGHS.
    Mip,
    /// One of the Python package `peers`, by its name there, which reads that model as MPS.
    OnMps(&'static str),
    /// One that reads the instance.
    OnInstance(&'static str),
}

impl Rival {
    const ALL: [Self; 6] = [
        Self::OnInstance("VPSolver"),
        Self::OnInstance("packingsolver"),
        Self::OnInstance("hedging"),
        Self::Mip,
        Self::OnMps("SCIP"),
        Self::OnMps("CP-SAT"),
    ];

    pub fn chosen() -> Vec<Self> {
        let Ok(names) = std::env::var("STOCHPACK_RIVALS") else { return Self::ALL.to_vec() };
        let named = |name: &str| {
            let found = Self::ALL.into_iter().find(|rival| rival.to_string() == name);
            found.unwrap_or_else(|| panic!("STOCHPACK_RIVALS: there is no rival {name:?}"))
        };
        names.split(',').map(named).collect()
    }

    /// Nothing, if its model cannot express the instance.
    pub fn run(self, instance: &Instance, limit: Duration) -> Option<Run> {
        let run = match self {
            Self::Mip => {
                let options = Options::new().threads(THREADS).time_limit(limit).method(Method::Mip);
                Run::of(instance, &options.mip_worker(env!("CARGO_BIN_EXE_stochpack")))
            }
            Self::OnMps(name) => {
                run_peer(name, &export_mps(instance, &Options::new()).ok()?, ".mps", limit)?
            }
            Self::OnInstance(name) => run_peer(name, &instance.to_json().unwrap(), ".json", limit)?,
        };
        Some(run.within(limit))
    }
}

impl fmt::Display for Rival {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Mip => "MIP",
            Self::OnMps(name) | Self::OnInstance(name) => name,
        })
    }
}

fn run_peer(name: &str, model: &str, suffix: &str, limit: Duration) -> Option<Run> {
    let file = tempfile::Builder::new().suffix(suffix).tempfile().unwrap();
    std::fs::write(file.path(), model).unwrap();
    let mut command = Command::new(PYTHON);
    command.current_dir(FOLDER_OF_PEERS).args(["-B", "-m", "peers", name]).arg(file.path());
    child::run(command.args([limit.as_secs_f64().to_string(), THREADS.to_string()]), limit)
}
