//! The suppliers of a family of random instances, after Bargetto, Crainic, Perboli and Rei (2025).
//! Each offers every bin volume, at its own prices.

use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::draws::{round_to, uniform};
use crate::error::{Result, require};
use crate::limits;
use crate::problem::{BinSpec, Fraction, ScenarioSpec, Sourcing, Supplier};

/// Fees and reliabilities have two decimals.
const STEPS: f64 = 100.0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Suppliers {
    pub count: usize,
    /// Each supplier's is uniform in this range, and likewise its reliability.
    pub fee: [f64; 2],
    pub reliability: [f64; 2],
    pub min_bins: u64,
    pub max_bins: Option<u64>,
    pub loss: Loss,
    pub min_suppliers: u64,
    pub min_share: f64,
    pub min_reliability: f64,
}

/// What an unreliable supplier fails to bring. In each scenario it keeps a share that is uniform
/// around its reliability.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(crate) enum Loss {
    None,
    /// That share of the room in each booked bin.
    Room,
    /// Booked bins turn up only as far as that share of the supply.
    Bins,
}

impl Default for Suppliers {
    fn default() -> Self {
        Self {
            count: 3,
            fee: [0.0; 2],
            reliability: [1.0; 2],
            min_bins: 0,
            max_bins: None,
            loss: Loss::None,
            min_suppliers: 0,
            min_share: 0.0,
            min_reliability: 0.0,
        }
    }
}

impl Suppliers {
    pub(super) fn check(&self, bin_volumes: usize) -> Result<()> {
        let (count, most) = (self.count, limits::BIN_TYPES / bin_volumes);
        require!((1..=most).contains(&count), "count", "must lie from 1 to {most}, not {count}");
        for (place, [least, most], limit) in
            [("fee", self.fee, 1e15), ("reliability", self.reliability, 1.0)]
        {
            let ordered = 0.0 <= least && least <= most && most <= limit;
            require!(ordered, place, "needs 0 ≤ least ≤ most ≤ {limit:e}, not [{least}, {most}]");
        }
        let (least, most) = (self.min_bins, self.max_bins.unwrap_or(limits::IDLE_BINS));
        require!(least <= most.min(limits::IDLE_BINS), "min_bins", "{least} is above {most}");
        Fraction::new(self.min_share).map_err(|error| error.at("min_share"))?;
        Fraction::new(self.min_reliability).map(drop).map_err(|error| error.at("min_reliability"))
    }

    pub(super) fn sourcing(&self) -> Sourcing {
        let Self { min_suppliers, min_share, min_reliability, .. } = *self;
        Sourcing { min_suppliers, min_share, min_reliability }
    }

    pub(super) fn draw(&self, rng: &mut Pcg64) -> Vec<Supplier> {
        let supplier = |number: usize| Supplier {
            name: format!("S{number}"),
            fee: round_to(uniform(rng, self.fee), STEPS),
            min_bins: self.min_bins,
            max_bins: self.max_bins,
            reliability: round_to(uniform(rng, self.reliability), STEPS),
        };
        (1..=self.count).map(supplier).collect()
    }

    /// Draws what each of `suppliers` loses. Volumes have `resolution` steps to a unit.
    pub(super) fn add_to_scenario(
        &self,
        spec: &mut ScenarioSpec,
        (suppliers, bins): (&[Supplier], &[BinSpec]),
        resolution: f64,
        rng: &mut Pcg64,
    ) {
        for Supplier { name, reliability, .. } in suppliers {
            let spread = reliability.min(1.0 - reliability);
            let kept = uniform(rng, [reliability - spread, reliability + spread]);
            for bin in bins.iter().filter(|bin| bin.supplier.as_ref() == Some(name)) {
                match (self.loss, bin.contract.available) {
                    (Loss::Room, _) => {
                        let room = round_to(kept * bin.volume, resolution).min(bin.volume);
                        spec.booked_volume.push((bin.name.clone(), room));
                    }
                    (Loss::Bins, Some(supply)) => {
                        let count = (kept * supply as f64).round() as u64;
                        spec.booked_available.push((bin.name.clone(), count));
                    }
                    _ => {}
                }
            }
        }
    }
}
