//! The loading rules and constraints of a family of random instances. Each is off unless it is set.

use rand::RngExt;
use rand_pcg::Pcg64;
use serde::{Deserialize, Serialize};

use super::draws::{round_to, uniform};
use crate::error::{Result, require};
use crate::limits;
use crate::problem::{BinSpec, Constraint, InstanceBuilder, ScenarioSpec};

/// The greatest amount for a unit of volume. With the greatest volume it keeps a demand finite.
const MOST_PER_VOLUME: f64 = 1e9;
/// Demands have no more decimals than six, whatever their step.
const DEMAND_STEPS: f64 = 1e6;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Loading {
    resources: Vec<Resource>,
    classes: Vec<Class>,
    apart: Vec<[String; 2]>,
    /// An item's copies are uniform in this range.
    pub copies: Option<[u64; 2]>,
    constraints: Vec<BookingLimit>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Resource {
    name: String,
    /// One for each bin volume.
    limits: Vec<f64>,
    /// An item's demand for a unit of its volume is uniform in this range.
    per_volume: [f64; 2],
    /// Demands are rounded up to a multiple of this.
    step: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Class {
    name: String,
    /// Of the items. Those that the classes leave have none.
    share: f64,
    /// The volumes of the bins that cannot carry it.
    #[serde(default)]
    refused_by: Vec<f64>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct BookingLimit {
    name: String,
    /// One for each bin volume.
    factors: Vec<f64>,
    at_least: Option<f64>,
    at_most: Option<f64>,
}

impl Loading {
    /// The instance's own checks come on top of these.
    pub(super) fn check(&self, volumes: &[f64]) -> Result<()> {
        for (index, Resource { limits, per_volume: [least, most], step, .. }) in
            self.resources.iter().enumerate()
        {
            let place = |key: &str| format!("resources[{index}].{key}");
            require!(
                limits.len() == volumes.len(),
                place("limits"),
                "needs one per bin volume, not {limits:?}"
            );
            let ordered = 0.0 <= *least && least <= most && *most <= MOST_PER_VOLUME;
            require!(
                ordered,
                place("per_volume"),
                "needs 0 ≤ least ≤ most ≤ 1e9, not [{least}, {most}]"
            );
            require!(
                *step >= 1.0 / DEMAND_STEPS,
                place("step"),
                "must be 0.000001 or more, not {step}"
            );
        }
        for (index, Class { share, refused_by, .. }) in self.classes.iter().enumerate() {
            let place = |key: &str| format!("classes[{index}].{key}");
            require!(*share >= 0.0, place("share"), "must be 0 or more, not {share}");
            let are_known = refused_by.iter().all(|volume| volumes.contains(volume));
            require!(
                are_known,
                place("refused_by"),
                "needs some of the bin volumes, not {refused_by:?}"
            );
        }
        let shares = self.classes.iter().map(|class| class.share).sum::<f64>() as f32;
        require!(shares <= 1.0, "classes", "the shares add up to {shares}, which is more than 1");
        for (index, BookingLimit { factors, .. }) in self.constraints.iter().enumerate() {
            let place = format!("constraints[{index}].factors");
            require!(
                factors.len() == volumes.len(),
                place,
                "needs one per bin volume, not {factors:?}"
            );
        }
        let ([least, most], limit) =
            (self.copies.unwrap_or([1, 1]), limits::ITEMS_PER_SCENARIO as u64);
        let ordered = 1 <= least && least <= most && most <= limit;
        require!(ordered, "copies", "needs 1 ≤ least ≤ most ≤ {limit}, not [{least}, {most}]");
        Ok(())
    }

    /// The types of `builder` run through so many bin `volumes`, once for each supplier.
    pub(super) fn add_to_instance(
        &self,
        mut builder: InstanceBuilder,
        volumes: usize,
    ) -> InstanceBuilder {
        for (index, bin) in builder.bins.iter_mut().enumerate() {
            bin.limits = self
                .resources
                .iter()
                .map(|it| (it.name.clone(), it.limits[index % volumes]))
                .collect();
            let refused =
                self.classes.iter().filter(|class| class.refused_by.contains(&bin.volume));
            bin.refuses = refused.map(|class| class.name.clone()).collect();
        }
        for BookingLimit { name, factors, at_least, at_most } in self.constraints.iter().cloned() {
            let names = builder.bins.iter().map(|bin: &BinSpec| bin.name.clone());
            let terms = names.zip(factors.into_iter().cycle()).collect();
            builder.constraints.push(Constraint { name, terms, at_least, at_most });
        }
        InstanceBuilder { apart: self.apart.clone(), ..builder }
    }

    pub(super) fn add_to_scenario(&self, spec: &mut ScenarioSpec, rng: &mut Pcg64) {
        for Resource { name, per_volume, step, .. } in &self.resources {
            let demand = |volume: &f64| (volume * uniform(rng, *per_volume) / step).ceil() * step;
            let demands = spec.items.iter().map(demand).map(|it| round_to(it, DEMAND_STEPS));
            spec.demands.push((name.clone(), demands.collect()));
        }
        if !self.classes.is_empty() {
            spec.classes =
                Some(spec.items.iter().map(|_| self.class_at(rng.random()).into()).collect());
        }
        spec.copies = (self.copies).map(|[least, most]| {
            spec.items.iter().map(|_| rng.random_range(least..=most)).collect()
        });
    }

    /// The class that holds this `quantile` of the items.
    fn class_at(&self, mut quantile: f64) -> &str {
        let is_passed = |class: &&Class| {
            quantile -= class.share;
            quantile < 0.0
        };
        self.classes.iter().find(is_passed).map_or("", |class| &class.name)
    }
}
