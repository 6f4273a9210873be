//! The benchmarks' instances, from the shipped configs.

use stochpack::{Generator, Instance};

/// Instance number `replication` of a config under configs/.
pub fn instance(config: &str, replication: u64) -> Instance {
    let path = format!("{}/configs/{config}.toml", env!("CARGO_MANIFEST_DIR"));
    let config: toml::Table = std::fs::read_to_string(&path).expect(&path).parse().unwrap();
    let family = toml::to_string(&config["generator"]).unwrap();
    Generator::from_toml(&family, replication).unwrap().instance().unwrap()
}
