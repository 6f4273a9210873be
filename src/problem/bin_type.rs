//! A validated bin type.

use super::{NO_LIMIT, Offer, Resources, Room, VOLUME, WEIGHT};
use crate::error::{Error, Result};

/// A kind of container.
#[derive(Clone, Debug, PartialEq)]
pub struct BinType {
    pub(super) name: String,
    pub(super) shape: Room,
    pub(super) refuses: Vec<String>,
    pub(super) resources: Resources,
    pub(super) contract: Offer,
    pub(super) use_cost: Option<f64>,
    pub(super) spot: Offer,
    pub(super) supplier: Option<usize>,
}

impl BinType {
    /// The name, which is unique in its instance.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The volume that one bin holds.
    pub fn volume(&self) -> f64 {
        self.resources[VOLUME].amount(self.shape.free.volume())
    }

    /// The weight that one bin holds, if there is a limit.
    pub fn payload(&self) -> Option<f64> {
        self.limit_at(WEIGHT)
    }

    /// Its limits on further resources, by name.
    pub fn limits(&self) -> impl Iterator<Item = (&str, f64)> {
        let further = self.resources.iter().enumerate().skip(WEIGHT + 1);
        further.filter_map(|(position, resource)| Some((resource.name(), self.limit_at(position)?)))
    }

    /// The classes that it cannot carry.
    pub fn refuses(&self) -> &[String] {
        &self.refuses
    }

    /// What a booked bin costs on the day, on top of its booking, if it carries cargo.
    pub fn use_cost(&self) -> f64 {
        self.use_cost.unwrap_or(0.0)
    }

    /// The bins that can be booked ahead.
    pub fn contract(&self) -> &Offer {
        &self.contract
    }

    /// The bins that can be bought on the day, unless a scenario has its own market.
    pub fn spot(&self) -> &Offer {
        &self.spot
    }

    /// The position in [`Instance::suppliers`](super::Instance::suppliers) of the one from whom it is booked, if it has one.
    pub fn supplier(&self) -> Option<usize> {
        self.supplier
    }

    /// Of the one of these `types` that has this `name`.
    pub(super) fn position(types: &[Self], name: &str) -> Result<usize> {
        types.iter().position(|bin| bin.name == name).ok_or_else(|| {
            let known: Vec<&str> = types.iter().map(Self::name).collect();
            Error::input(format!("there is no bin type {name:?}; the types are {known:?}"))
        })
    }

    pub(crate) fn limit_at(&self, resource: usize) -> Option<f64> {
        let limit = self.shape.free[resource];
        (limit != NO_LIMIT).then(|| self.resources[resource].amount(limit))
    }

    pub(crate) fn units(&self) -> u64 {
        self.shape.free.volume()
    }

    pub(crate) fn shape(&self) -> Room {
        self.shape
    }
}
