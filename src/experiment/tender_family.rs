//! Random tenders. Each lane is an instance of the config's family, whose bins every carrier offers in every tier.

use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::draws::{noise, round_to};
use super::{Family, Generator};
use crate::error::{Result, require};
use crate::limits;
use crate::problem::{AwardRules, BinSpec, Contract, Instance, Part, Tender, Terms};

/// Prices have four decimals, as the family's own do.
const PRICE_STEPS: f64 = 1e4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct TenderFamily {
    pub lanes: usize,
    pub departures: f64,
    pub carriers: usize,
    /// On each lane, a carrier's prices differ from the family's by up to this fraction.
    pub carrier_noise: f64,
    pub tiers: Vec<Tier>,
    /// Of each contract.
    pub fee: f64,
    pub awards: AwardRules,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Tier {
    /// As a share of the units that a year's cargo would fill on all lanes.
    pub minimum: f64,
    pub discount: f64,
}

impl Default for TenderFamily {
    fn default() -> Self {
        let (tiers, awards) = (vec![Tier::default()], AwardRules::new());
        Self {
            lanes: 6,
            departures: 52.0,
            carriers: 3,
            carrier_noise: 0.1,
            tiers,
            fee: 0.0,
            awards,
        }
    }
}

impl TenderFamily {
    pub(super) fn check(&self, family: &Family) -> Result<()> {
        let is_plain = family.suppliers.is_none() && family.loading.is_none();
        require!(
            is_plain,
            "carriers",
            "a tender's generator takes no table of suppliers or loading rules"
        );
        require!(!self.tiers.is_empty(), "tiers", "there must be at least one");
        let most_carriers = (limits::BIN_TYPES / family.bin_volumes.len() - 1) / self.tiers.len();
        for (key, count, most) in
            [("lanes", self.lanes, limits::PARTS), ("carriers", self.carriers, most_carriers)]
        {
            require!((1..=most).contains(&count), key, "must lie from 1 to {most}, not {count}");
        }
        let of_tiers =
            self.tiers.iter().flat_map(|it| [("tiers", it.minimum), ("tiers", it.discount)]);
        for (key, share) in of_tiers.chain([("carrier_noise", self.carrier_noise)]) {
            require!(
                (0.0..=1.0).contains(&share),
                key,
                "a share must lie from 0 to 1, not {share}"
            );
        }
        Ok(())
    }

    /// Both families have been checked. A bin counts for as many units as it holds of the smallest, rounded.
    pub(super) fn draw(&self, family: &Family, replication: u64, name: String) -> Result<Tender> {
        let unit = family.bin_volumes.iter().copied().fold(f64::INFINITY, f64::min);
        let mut builder = Tender::builder().name(name).award_rules(self.awards);
        for lane in 1..=self.lanes {
            let member = replication * limits::PARTS as u64 + lane as u64;
            let generator = Generator::new(family.clone(), member)?;
            let (name, mut rng) = (format!("L{lane}"), generator.rng_for_carriers());
            builder = builder.part(self.part(name, &generator.instance()?, unit, &mut rng)?);
        }
        let scenarios = builder.parts.iter().flat_map(|part| part.instance.scenarios());
        let volume: f64 = scenarios.map(|it| it.probability() * it.total_volume()).sum();
        let contracts = self.offers().map(|(carrier, name, tier)| {
            let least = (tier.minimum * self.departures * volume / unit).round();
            Contract::new(name).carrier(format!("C{}", carrier + 1)).fee(self.fee).min_units(least)
        });
        builder.contracts = contracts.collect();
        builder.build()
    }

    /// Each carrier's position, with the name and the terms of each of its tiers.
    fn offers(&self) -> impl Iterator<Item = (usize, String, Tier)> {
        (0..self.carriers).flat_map(move |carrier| {
            let tiers = self.tiers.iter().zip(1..);
            tiers.map(move |(&tier, number)| (carrier, format!("C{}-{number}", carrier + 1), tier))
        })
    }

    /// The `lane`'s own types are left for the spot market.
    fn part(&self, name: String, lane: &Instance, unit: f64, rng: &mut Pcg64) -> Result<Part> {
        let factors: Vec<f64> =
            (0..self.carriers).map(|_| noise(rng, self.carrier_noise)).collect();
        let (mut builder, mut contracts, mut units) = (lane.same_bins(), Vec::new(), Vec::new());
        let (own, mut copies) = (builder.bins.clone(), Vec::new());
        builder
            .bins
            .iter_mut()
            .for_each(|it| (it.contract, it.use_cost) = (Terms::default(), None));
        for (carrier, contract, tier) in self.offers() {
            let scaled =
                |price| round_to(price * factors[carrier] * (1.0 - tier.discount), PRICE_STEPS);
            for bin in &own {
                let name = format!("{contract}-{}", bin.name);
                contracts.push((name.clone(), contract.clone()));
                units.push((name.clone(), (bin.volume / unit).round()));
                copies.push((&bin.name, name.clone()));
                let price = bin.contract.price.as_ref().map(|price| price.map(scaled));
                builder.bins.push(BinSpec {
                    name,
                    contract: Terms { price, ..bin.contract },
                    use_cost: bin.use_cost.map(scaled),
                    spot: Terms::default(),
                    ..bin.clone()
                });
            }
        }
        let instance = lane.with_scenarios(builder, |_, mut spec| {
            spec.booked_available = for_copies(&spec.booked_available, &copies);
            spec.booked_volume = for_copies(&spec.booked_volume, &copies);
            spec
        })?;
        Ok(Part { name, departures: self.departures, instance, contracts, units })
    }
}

/// Gives each of the `copies` the entry of the type that it was made from.
fn for_copies<T: Copy>(entries: &[(String, T)], copies: &[(&String, String)]) -> Vec<(String, T)> {
    let own = |(original, copy): &(&String, String)| {
        Some((copy.clone(), entries.iter().find(|(name, _)| name == *original)?.1))
    };
    copies.iter().filter_map(own).collect()
}
