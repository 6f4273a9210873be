//! Random instances. Only integer arithmetic and correctly rounded float operations touch the
//! draws, so a seed gives the same instance on every platform.

use std::sync::Arc;

use rand::RngExt;
use rand_pcg::Pcg64;

use super::draws::{noise, round_to};
use super::family::{Family, PriceDraw, Supply};
use crate::analysis::ScenarioSource;
use crate::error::{Result, require};
use crate::limits;
use crate::problem::{BinSpec, Instance, Price, ScenarioSpec, Supplier, Terms};

/// The bins' prices have the index 0, the suppliers' terms 1, and the prices of a tender's carriers 2.
const PRICES: u64 = 0;
const OWN_SCENARIOS: u64 = 1;
const FRESH_SCENARIOS: u64 = 2;

/// One member of a family of random instances. It makes the instance, and as a
/// [`ScenarioSource`] it draws more scenarios for the same bins.
#[derive(Clone, Debug)]
pub struct Generator {
    family: Family,
    replication: u64,
    category_names: Vec<Arc<str>>,
    suppliers: Vec<Supplier>,
    bins: Vec<BinSpec>,
}

impl Generator {
    /// `family` has been checked.
    pub(crate) fn new(family: Family, replication: u64) -> Result<Self> {
        let category_names = family.categories.iter().map(|c| c.name.as_str().into()).collect();
        let mut generator =
            Self { family, replication, category_names, suppliers: Vec::new(), bins: Vec::new() };
        if let Some(suppliers) = &generator.family.suppliers {
            generator.suppliers = suppliers.draw(&mut generator.rng(PRICES, 1));
        }
        generator.bins = generator.draw_bins()?;
        Ok(generator)
    }

    /// Makes the instance.
    ///
    /// # Errors
    /// If it is past a limit.
    pub fn instance(&self) -> Result<Instance> {
        self.named_instance(None)
    }

    pub(crate) fn named_instance(&self, name: Option<String>) -> Result<Instance> {
        let mut builder = Instance::builder();
        (builder.name, builder.bins) = (name, self.bins.clone());
        builder.suppliers = self.suppliers.clone();
        builder.sourcing =
            self.family.suppliers.as_ref().map(|it| it.sourcing()).unwrap_or_default();
        builder.tariff = self.family.freight.as_ref().and_then(|freight| freight.loose);
        if let Some(loading) = &self.family.loading {
            builder = loading.add_to_instance(builder, self.family.bin_volumes.len());
        }
        builder.scenarios(self.scenarios(OWN_SCENARIOS, self.family.scenarios)).build()
    }

    #[cfg(feature = "cli")]
    pub(super) fn rng_for_carriers(&self) -> Pcg64 {
        self.rng(PRICES, 2)
    }

    /// Every purpose and every scenario has a generator of its own, so none depends on another.
    fn rng(&self, purpose: u64, index: usize) -> Pcg64 {
        let words = [self.family.seed, self.replication, purpose, index as u64];
        let hash = |salt| words.iter().fold(salt, |hash, &word| mix(hash ^ word));
        Pcg64::new(u128::from(hash(1)) << 64 | u128::from(hash(2)), u128::from(hash(3)))
    }

    fn draw_bins(&self) -> Result<Vec<BinSpec>> {
        let family = &self.family;
        let total_steps = |index| -> u64 {
            self.draw_items(&mut self.rng(OWN_SCENARIOS, index)).iter().map(|item| item.1).sum()
        };
        let heaviest = (0..family.scenarios).map(total_steps).max().unwrap_or(0) as f64;
        let mut rng = self.rng(PRICES, 0);
        let types = 0..family.bin_volumes.len() * self.suppliers.len().max(1);
        let bins = types.map(|bin_type| {
            let (owner, index) =
                (bin_type / family.bin_volumes.len(), bin_type % family.bin_volumes.len());
            let (supplier, volume) = (self.suppliers.get(owner), family.bin_volumes[index]);
            let base = family.base_prices.as_ref().map_or(volume.sqrt(), |prices| prices[index]);
            let enough = (heaviest / family.resolution() / volume - 1e-9).ceil() as u64;
            let mut draw = || round_to(base * noise(&mut rng, family.price_noise), 1e4);
            let price = match family.price_draw {
                PriceDraw::PerType => Price::Each(draw()),
                PriceDraw::PerBin => {
                    let most = limits::PRICE_LIST as u64;
                    require!(
                        enough <= most,
                        "price_draw",
                        "{enough} prices are past the limit of {most}"
                    );
                    Price::List((0..enough).map(|_| draw()).collect())
                }
            };
            let available = (family.supply != Supply::Unlimited).then_some(enough);
            let spot = Terms { price: Some(times(&price, 1.0 + family.alpha, 1e6)), available };
            let contract = Terms { price: Some(price), available };
            let mut bin = BinSpec { contract, spot, ..BinSpec::new(format!("B{volume}"), volume) };
            if let Some(Supplier { name, .. }) = supplier {
                (bin.name, bin.supplier) = (format!("{name}-{}", bin.name), Some(name.clone()));
            }
            family.freight.iter().for_each(|freight| freight.add_to_bin(&mut bin, index));
            Ok(bin)
        });
        bins.collect()
    }

    /// Each item's category, and its volume in steps of the last decimal.
    fn draw_items(&self, rng: &mut Pcg64) -> Vec<(usize, u64)> {
        let (family, shares) = (&self.family, self.family.shares());
        let count = rng.random_range(family.items[0] as u64..=family.items[1] as u64);
        let draw = |_| {
            let mut left: f64 = rng.random();
            let passed = |&share: &f64| {
                left -= share;
                left < 0.0
            };
            let category = shares.iter().position(passed).unwrap_or(shares.len() - 1);
            let steps = |volume: f64| (volume * family.resolution()).round() as u64;
            let [least, most] = family.categories[category].volume.map(steps);
            (category, rng.random_range(least..=most))
        };
        (0..count).map(draw).collect()
    }

    fn scenarios(&self, purpose: u64, count: usize) -> Vec<ScenarioSpec> {
        (0..count).map(|index| self.draw_scenario(&mut self.rng(purpose, index))).collect()
    }

    fn draw_scenario(&self, rng: &mut Pcg64) -> ScenarioSpec {
        let (family, items) = (&self.family, self.draw_items(rng));
        let mut spec =
            ScenarioSpec::new(items.iter().map(|item| item.1 as f64 / family.resolution()))
                .categories(items.iter().map(|item| Arc::clone(&self.category_names[item.0])));
        for BinSpec { name, spot, .. } in &self.bins {
            if let Some(price) = spot.price.as_ref().filter(|_| family.spot_noise > 0.0) {
                spec.spot_cost
                    .push((name.clone(), times(price, noise(rng, family.spot_noise), 1e4)));
            }
            if let Some(enough) = spot.available.filter(|_| family.supply == Supply::RandomSpot) {
                spec = spec.spot_available(name, rng.random_range(0..=enough));
            }
        }
        if let Some(freight) = &family.freight {
            freight.add_to_scenario(&mut spec, &self.bins, family.resolution(), rng);
        }
        if let Some(suppliers) = &family.suppliers {
            let offers = (&self.suppliers[..], &self.bins[..]);
            suppliers.add_to_scenario(&mut spec, offers, family.resolution(), rng);
        }
        family.loading.iter().for_each(|loading| loading.add_to_scenario(&mut spec, rng));
        spec
    }
}

impl ScenarioSource for Generator {
    fn draw(&self, stream: u64, count: usize) -> Vec<ScenarioSpec> {
        self.scenarios(FRESH_SCENARIOS.saturating_add(stream), count)
    }

    fn most_items(&self) -> usize {
        let copies = self.family.loading.as_ref().and_then(|loading| loading.copies);
        self.family.items[1] * copies.map_or(1, |[_, most]| most as usize)
    }
}

/// The SplitMix64 step, which makes nearby seeds unrelated.
fn mix(word: u64) -> u64 {
    let word = word.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let word = (word ^ (word >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let word = (word ^ (word >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    word ^ (word >> 31)
}

fn times(price: &Price, factor: f64, steps_per_unit: f64) -> Price {
    price.map(|each| round_to(each * factor, steps_per_unit))
}
