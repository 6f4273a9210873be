//! What items take and bins hold, such as volume. Amounts are counted in whole units of their finest
//! decimal, so that 0.1 + 0.2 fits in 0.3.

use std::sync::Arc;

use crate::error::{Error, Result};
use crate::limits;

/// The most that an instance can have.
pub(crate) const RESOURCES: usize = 2 + limits::NAMED_RESOURCES;
/// The positions of the resources that every instance has.
pub(crate) const VOLUME: usize = 0;
pub(crate) const WEIGHT: usize = 1;

/// Those of an instance, which its bin types and scenarios share.
pub(crate) type Resources = Arc<[Resource]>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Resource {
    pub kind: ResourceKind,
    /// One unit is the last of so many decimal places.
    decimals: u32,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ResourceKind {
    /// Every bin has a limit. Every item has some, unless its scenario has further demands.
    Volume,
    Weight,
    /// Any other, such as floor space.
    Named(String),
}

impl Resource {
    pub(super) fn new(kind: ResourceKind) -> Self {
        Self { kind, decimals: 0 }
    }

    /// For any other numbers that must be exact.
    pub(super) fn number() -> Self {
        Self::new(ResourceKind::Named("number".to_owned()))
    }

    pub(crate) fn name(&self) -> &str {
        match self.kind {
            ResourceKind::Volume => "volume",
            ResourceKind::Weight => "weight",
            ResourceKind::Named(ref name) => name,
        }
    }

    /// What a message calls one amount.
    pub(super) fn noun(&self) -> &str {
        if matches!(self.kind, ResourceKind::Named(_)) { "number" } else { self.name() }
    }

    /// Where a file gives a bin's limit.
    pub(super) fn bin_key(&self) -> String {
        match self.kind {
            ResourceKind::Volume => "volume".to_owned(),
            ResourceKind::Weight => "payload".to_owned(),
            ResourceKind::Named(ref name) => format!("limits.{name}"),
        }
    }

    /// Where a file lists the items' amounts.
    pub(super) fn items_key(&self) -> String {
        match self.kind {
            ResourceKind::Volume => "items".to_owned(),
            ResourceKind::Weight => "weights".to_owned(),
            ResourceKind::Named(ref name) => format!("demands.{name}"),
        }
    }

    /// As [`admit`](Self::admit), for an item's amount or a type's limit.
    pub(super) fn admit_own(&mut self, amount: f64) -> Result<()> {
        if self.kind == ResourceKind::Volume && !(amount.is_finite() && amount > 0.0) {
            let cause = format!("a {} must be positive and finite, not {amount}", self.name());
            return Err(Error::input(cause));
        }
        self.admit(amount)
    }

    /// Adds the decimals that `amount` needs.
    pub(super) fn admit(&mut self, amount: f64) -> Result<()> {
        if !(amount.is_finite() && amount >= 0.0) {
            let cause = format!("a {} must be 0 or more, and finite, not {amount}", self.noun());
            return Err(Error::input(cause));
        }
        while amount * self.factor() <= limits::AMOUNT_UNITS as f64
            && (amount * self.factor()).round() / self.factor() != amount
        {
            if self.decimals == limits::DECIMALS {
                return Err(self.too_many_digits(amount));
            }
            self.decimals += 1;
        }
        self.units(amount).map(drop)
    }

    /// `amount`, which was admitted, in units.
    pub(crate) fn units(&self, amount: f64) -> Result<u64> {
        let units = (amount * self.factor()).round();
        if units > limits::AMOUNT_UNITS as f64 {
            return Err(self.too_many_digits(amount));
        }
        Ok(units as u64)
    }

    /// The same for a number whose size was admitted.
    pub(super) fn signed_units(&self, number: f64) -> Result<i64> {
        self.units(number.abs()).map(|units| units as i64 * number.signum() as i64)
    }

    pub(super) fn units_in_one(&self) -> u128 {
        10u128.pow(self.decimals)
    }

    /// A scenario's amounts in units, unless their total is past the limit.
    pub(super) fn all_units(
        &self,
        amounts: &[f64],
        copies: impl Fn(usize) -> u64,
    ) -> Result<Vec<u64>> {
        let units = (amounts.iter().enumerate())
            .map(|(item, &amount)| self.units(amount).map_err(|e| e.at(format!("[{item}]"))))
            .collect::<Result<Vec<_>>>()?;
        let of_items =
            units.iter().enumerate().map(|(item, units)| units.saturating_mul(copies(item)));
        if of_items.fold(0, u64::saturating_add) > limits::SCENARIO_UNITS {
            let cause = format!("the total {} is past the limit of 18 digits", self.name());
            return Err(Error::input(cause));
        }
        Ok(units)
    }

    pub(crate) fn amount(&self, units: u64) -> f64 {
        units as f64 / self.factor()
    }

    fn factor(&self) -> f64 {
        10u64.pow(self.decimals) as f64
    }

    fn too_many_digits(&self, amount: f64) -> Error {
        let (name, decimals) = (self.noun(), limits::DECIMALS);
        Error::input(format!(
            "the {name} {amount} is past the limit of {decimals} decimals and 15 digits, \
             counted down to the finest decimal of any {name}; round the {name}s"
        ))
    }
}

pub(crate) fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}
