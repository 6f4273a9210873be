//! A sweep's folder:
//!
//! ```text
//! results.csv                          a row for each current result
//! CONFIG/METHOD/run.json               the settings in force, and the instances that they name
//! CONFIG/METHOD/results/INSTANCE.json  a result, with the settings that gave it
//! CONFIG/METHOD/proofs/INSTANCE.json   the proof of its bound, if one was asked for
//! ```

use std::fs::File;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{Config, Row};
use crate::analysis::Analysis;
use crate::error::{Error, Result};
use crate::formats::result_file::ResultFile;
use crate::formats::{FORMAT, document, output, text};
use crate::limits;
use crate::problem::{Instance, Method, TracePoint};

pub(crate) struct SweepFolder(pub PathBuf);

#[derive(Serialize, Deserialize)]
struct Manifest {
    format: u32,
    config: Value,
    instances: Vec<String>,
}

/// What a sweep adds to a result.
#[derive(Serialize, Deserialize)]
struct Provenance {
    version: String,
    seed: Option<u64>,
    config: Value,
    row: Row,
}

#[derive(Deserialize)]
struct Record {
    format: Option<u32>,
    sweep: Provenance,
    #[serde(default)]
    trace: Vec<TracePoint>,
}

impl SweepFolder {
    /// Makes `config` the one in force, so that results of its earlier settings no longer count.
    pub(crate) fn begin(&self, config: &Config) -> Result<()> {
        let manifest = Manifest {
            format: FORMAT,
            config: settings(config)?,
            instances: config.instance_names(),
        };
        let json = serde_json::to_vec_pretty(&manifest).map_err(Error::failure)?;
        let path = self.run_of(config).join("run.json");
        if let Ok(Versioned { format: newer }) = read(&path, |_| None)
            && newer > FORMAT
        {
            return Err(
                Error::input(format!("format {newer} is newer than this stochpack")).in_file(&path)
            );
        }
        if std::fs::read(&path).is_ok_and(|old| old == json) {
            Ok(())
        } else {
            output::write(&path, &json)
        }
    }

    /// The stored row for the job that `started` describes, if it is whole, ran to its end, and
    /// came from these settings and this instance.
    pub(crate) fn finished(&self, config: &Config, started: &Row) -> Option<Row> {
        let stored = read_record(&self.run_of(config), &started.instance).ok()?.sweep;
        let current = same_settings(&stored.config, &settings(config).ok()?)
            && stored.row.instance_hash == started.instance_hash;
        Some(stored.row).filter(|row| current && row.error.is_none())
    }

    /// Stores a row, with its result unless the job failed. The proof of an earlier result goes.
    pub(crate) fn store(
        &self,
        config: &Config,
        row: Row,
        result: Option<ResultFile<'_, Analysis>>,
    ) -> Result<()> {
        #[derive(Serialize)]
        struct Stored<'a> {
            #[serde(flatten)]
            result: Option<ResultFile<'a, Analysis>>,
            sweep: Provenance,
        }
        let outdated = self.proof_path(config, &row.instance);
        if outdated.exists() {
            std::fs::remove_file(&outdated)
                .map_err(|error| output::unwritable(&outdated, &error))?;
        }
        let path = record_path(&self.run_of(config), &row.instance);
        let sweep = Provenance {
            version: row.version.clone(),
            seed: row.seed,
            config: settings(config)?,
            row,
        };
        output::write(
            &path,
            &serde_json::to_vec(&Stored { result, sweep }).map_err(Error::failure)?,
        )
    }

    /// Writes results.csv from the stored results.
    pub(crate) fn write_table(&self) -> Result<()> {
        // Without the lock, a shard that read the folder earlier could write later.
        let lock = self.0.join(".lock");
        let lock = File::create(&lock).map_err(|error| output::unwritable(&lock, &error))?;
        if let Err(error) = lock.lock() {
            tracing::warn!(
                "cannot lock the folder ({error}); results.csv may lag behind other shards"
            );
        }
        let mut table = csv::Writer::from_writer(Vec::new());
        for mut row in self.stored_rows()? {
            let texts = [&mut row.plan, &mut row.evp_plan, &mut row.error].into_iter().flatten();
            for text in texts.chain([&mut row.config, &mut row.instance]) {
                *text = output::inert(text, b',');
            }
            table.serialize(row).map_err(Error::failure)?;
        }
        output::write(&self.table_path(), &table.into_inner().map_err(Error::failure)?)
    }

    /// The rows of the stored results or, in a folder that keeps none, of results.csv.
    pub(crate) fn rows(&self) -> Result<Vec<Row>> {
        let rows = self.stored_rows()?;
        if !rows.is_empty() {
            return Ok(rows);
        }
        text::parse_file(&self.table_path(), limits::INSTANCE_BYTES, |text| {
            let mut reader = csv::Reader::from_reader(text.as_bytes());
            if !reader.headers().is_ok_and(|header| header.iter().any(|name| name == "status")) {
                return Err(Error::input("has no results"));
            }
            reader.deserialize().map(|row| row.map_err(Error::input)).collect()
        })
    }

    /// The bound and the incumbent over time, if the row's result is stored here.
    pub(crate) fn trace(&self, row: &Row) -> Option<Vec<TracePoint>> {
        let record = read_record(&self.run(&row.config, row.method), &row.instance).ok()?;
        Some(record.trace).filter(|trace| !trace.is_empty())
    }

    pub(crate) fn proof_path(&self, config: &Config, instance: &str) -> PathBuf {
        self.run_of(config).join("proofs").join(format!("{instance}.json"))
    }

    pub(crate) fn table_path(&self) -> PathBuf {
        self.0.join("results.csv")
    }

    fn stored_rows(&self) -> Result<Vec<Row>> {
        let mut rows = Vec::new();
        for config in output::list(&self.0)?.iter().filter(|path| path.is_dir()) {
            for run in output::list(config)?.iter().filter(|run| run.join("run.json").is_file()) {
                let manifest: Manifest =
                    read(&run.join("run.json"), |m: &Manifest| Some(m.format))?;
                for instance in
                    manifest.instances.iter().filter(|name| record_path(run, name).exists())
                {
                    match read_record(run, instance) {
                        Ok(Record { sweep, .. })
                            if same_settings(&sweep.config, &manifest.config) =>
                        {
                            rows.push(sweep.row)
                        }
                        Ok(_stale) => {}
                        Err(error) => {
                            tracing::warn!("left out until the sweep runs it again: {error}")
                        }
                    }
                }
            }
        }
        Ok(rows)
    }

    fn run_of(&self, config: &Config) -> PathBuf {
        self.run(&config.name, config.solver.method.unwrap_or_default())
    }

    fn run(&self, config: &str, method: Method) -> PathBuf {
        self.0.join(config).join(method.to_string())
    }
}

#[derive(Deserialize)]
struct Versioned {
    format: u32,
}

fn record_path(run: &Path, instance: &str) -> PathBuf {
    run.join("results").join(format!("{instance}.json"))
}

fn read_record(run: &Path, instance: &str) -> Result<Record> {
    read(&record_path(run, instance), |record: &Record| record.format)
}

fn read<T: DeserializeOwned>(path: &Path, format: impl FnOnce(&T) -> Option<u32>) -> Result<T> {
    text::parse_file(path, limits::RESULT_BYTES, |text| document::parse(text, format, Ok))
}

fn settings(config: &Config) -> Result<Value> {
    serde_json::to_value(config).map_err(Error::failure)
}

/// Whether two configs give the same result for the same instance. The instance's hash stands for
/// the generator, so more replications keep the old ones. Unset keys count as absent, so keys that
/// a later release adds do not make stored results stale.
fn same_settings(a: &Value, b: &Value) -> bool {
    fn set_keys(table: &Value) -> std::collections::BTreeMap<&String, &Value> {
        let entries = table.as_object().into_iter().flatten();
        let set = entries.filter(|(_, value)| !matches!(value, Value::Null | Value::Bool(false)));
        set.filter(|(key, _)| *key != "replications").collect()
    }
    ["generator", "solver", "analysis"]
        .iter()
        .all(|table| set_keys(&a[table]) == set_keys(&b[table]))
}

/// The FNV-1a hash of an instance's file without its name. It must never change: stored results
/// are matched to instances by it.
pub(crate) fn instance_hash(instance: &Instance) -> Result<String> {
    let json = instance.to_json()?;
    let content = &json[json.find(",\"bins\":").unwrap_or(0)..];
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    Ok(format!("h{:016x}", content.bytes().fold(0xcbf2_9ce4_8422_2325, step)))
}
