//! Why a scenario cannot be packed.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::Instance;

/// A scenario that cannot be packed, and the reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obstacle {
    /// The position of the scenario, from 0.
    pub scenario: usize,
    /// The reason, in words.
    pub reason: String,
}

impl Obstacle {
    /// The plainest reason why `booked` bins and the whole spot market, which are known not to
    /// hold the scenario, fail.
    pub(crate) fn explain(instance: &Instance, index: usize, booked: &[u64]) -> Self {
        let scenario = &instance.scenarios()[index];
        let fleet: Vec<(f64, f64)> =
            (instance.bin_types().iter().zip(booked).zip(scenario.market()))
                .map(|((bin, &count), spot)| (bin.volume(), count as f64 + spot.supply() as f64))
                .filter(|&(_, count)| count > 0.0)
                .collect();
        let largest = fleet.iter().fold(0.0, |largest: f64, &(volume, _)| largest.max(volume));
        let capacity = fleet.iter().fold(0.0, |sum, (volume, count)| sum + volume * count);
        let total = scenario.total_volume();
        let reason = match scenario.volumes().enumerate().find(|&(_, volume)| volume > largest) {
            Some(_) if fleet.is_empty() => "it has items, and no bins can be had".to_owned(),
            Some((item, volume)) => format!(
                "item {item} has volume {volume}, and the largest bin to be had holds {largest}"
            ),
            None if total > capacity * (1.0 + 1e-12) => {
                let capacity = capacity as f32;
                format!("its volume is {total}, and all the bins to be had hold {capacity}")
            }
            None => "the bins to be had have the volume, but no arrangement of the items fits"
                .to_owned(),
        };
        Self { scenario: index, reason }
    }
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "scenario {} cannot be packed: {}", self.scenario, self.reason)
    }
}
