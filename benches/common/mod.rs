//! The benchmarks' arguments and instances.

#![allow(dead_code, reason = "each benchmark uses a part")]

use std::path::Path;
use std::time::Duration;

use stochpack::{Generator, Instance};

/// Instance number `replication` of a config under configs/.
pub fn instance(config: &str, replication: u64) -> Instance {
    let path = format!("{}/configs/{config}.toml", env!("CARGO_MANIFEST_DIR"));
    let config: toml::Table = std::fs::read_to_string(&path).expect(&path).parse().unwrap();
    let family = toml::to_string(&config["generator"]).unwrap();
    Generator::from_toml(&family, replication).unwrap().instance().unwrap()
}

/// Reads `[SECONDS [INSTANCES [SOURCE...]]]`, and returns the time limit and the named instances.
/// A source is an instance file, a folder of those, or the name of a config. The last two give so many instances.
pub fn arguments(usual_count: u64, usual_sources: &[&str]) -> (Duration, Vec<(String, Instance)>) {
    let mut arguments = std::env::args().skip(1).filter(|argument| argument != "--bench");
    let seconds = arguments.next().map_or(60.0, |seconds| seconds.parse().expect("SECONDS"));
    let count = arguments.next().map_or(usual_count, |count| count.parse().expect("INSTANCES"));
    let mut sources: Vec<String> = arguments.collect();
    if sources.is_empty() {
        sources.extend(usual_sources.iter().map(|&source| source.to_owned()));
    }
    let instances = sources.iter().flat_map(|source| instances(source, count));
    (Duration::from_secs_f64(seconds), instances.collect())
}

/// The named `instances` of each source, under its name.
pub fn by_family(
    instances: &[(String, Instance)],
) -> impl Iterator<Item = (&str, &[(String, Instance)])> {
    fn family((name, _): &(String, Instance)) -> &str {
        name.rsplit_once('-').map_or(name, |(family, _)| family)
    }
    instances.chunk_by(|a, b| family(a) == family(b)).map(|own| (family(&own[0]), own))
}

fn instances(source: &str, count: u64) -> Vec<(String, Instance)> {
    let path = Path::new(source);
    if path.is_file() {
        let name = path.file_stem().unwrap().to_string_lossy().into_owned();
        return vec![(name, Instance::load(path).unwrap())];
    }
    if let Ok(entries) = path.read_dir() {
        let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
        files.sort();
        let (folder, spacing) = (path.file_name().unwrap().display(), files.len() / count as usize);
        let spread = (1..=count).zip(files.iter().step_by(spacing.max(1)));
        return spread
            .map(|(number, file)| (format!("{folder}-{number:02}"), Instance::load(file).unwrap()))
            .collect();
    }
    (1..=count).map(|number| (format!("{source}-{number:02}"), instance(source, number))).collect()
}
