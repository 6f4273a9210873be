//! A validated instance.

use std::sync::Arc;

use super::{BinType, BookingRules, NO_LIMIT, Resource, Resources, Rule, Scenario, WEIGHT};
use super::{ClassRules, Constraint, Sourcing, Supplier, Tariff};
use crate::error::Result;

/// Bin types and the scenarios that they must serve. Make one with [`Instance::builder`] or
/// [`Instance::load`].
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    pub(super) name: Option<String>,
    pub(super) resources: Resources,
    pub(super) class_rules: ClassRules,
    pub(super) bin_types: Vec<BinType>,
    pub(super) tariff: Option<Tariff>,
    pub(super) wait_cost: f64,
    pub(super) booking_rules: BookingRules,
    pub(super) scenarios: Arc<[Scenario]>,
}

impl Instance {
    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The bin types, in the order given. Plans and packings refer to them by position.
    pub fn bin_types(&self) -> &[BinType] {
        &self.bin_types
    }

    /// The scenarios, in the order given.
    pub fn scenarios(&self) -> &[Scenario] {
        &self.scenarios
    }

    /// The tariff for loose cargo, unless a scenario has its own prices.
    pub fn tariff(&self) -> Option<&Tariff> {
        self.tariff.as_ref()
    }

    /// The suppliers, in the order given.
    pub fn suppliers(&self) -> &[Supplier] {
        &self.booking_rules.suppliers
    }

    /// The buyer's rules on the suppliers.
    pub fn sourcing(&self) -> Sourcing {
        self.booking_rules.sourcing
    }

    /// The constraints on the booking, in the order given.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = &Constraint> {
        self.booking_rules.constraints.iter().map(|constraint| &constraint.given)
    }

    /// The pairs of classes that never share a bin.
    pub fn apart(&self) -> &[[String; 2]] {
        &self.class_rules.apart
    }

    /// The sourcing rules, suppliers' limits and constraints that ask something.
    pub fn rules(&self) -> Vec<Rule> {
        self.booking_rules.rules()
    }

    /// The same instance, with some of its [`rules`](Self::rules) dropped.
    pub fn without_rules(&self, dropped: &[Rule]) -> Self {
        Self { booking_rules: self.booking_rules.without(dropped), ..self.clone() }
    }

    pub(crate) fn booking_rules(&self) -> &BookingRules {
        &self.booking_rules
    }

    pub(crate) fn class_rules(&self) -> &ClassRules {
        &self.class_rules
    }

    pub(crate) fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// Whether some item takes some of `resource`, and some type limits it.
    pub(crate) fn is_limited_by(&self, resource: usize) -> bool {
        self.bin_types.iter().any(|bin| bin.shape.free[resource] != NO_LIMIT)
            && self.scenarios.iter().any(|scenario| scenario.total()[resource] > 0)
    }

    pub(crate) fn has_weight_limits(&self) -> bool {
        self.is_limited_by(WEIGHT)
    }

    /// Whether some item may travel without a bin.
    pub(crate) fn has_loose_cargo(&self) -> bool {
        self.scenarios.iter().any(Scenario::has_loose_prices)
    }

    /// Whether anything but spot bins can be paid for on the day.
    pub(crate) fn has_other_day_costs(&self) -> bool {
        self.has_loose_cargo()
            || self.has_windows()
            || self.bin_types.iter().any(|bin| bin.use_cost() > 0.0)
    }

    pub(crate) fn probabilities(&self) -> Vec<f64> {
        self.scenarios.iter().map(Scenario::probability).collect()
    }

    pub(crate) fn type_index(&self, name: &str) -> Option<usize> {
        self.bin_types.iter().position(|bin| bin.name == name)
    }

    pub(super) fn type_named(&self, name: &str) -> Result<usize> {
        BinType::position(&self.bin_types, name)
    }

    /// The volume of `counts` bins of each type.
    pub(crate) fn capacity_of(&self, counts: &[u64]) -> f64 {
        self.bin_types.iter().zip(counts).map(|(bin, &count)| bin.volume() * count as f64).sum()
    }

    /// What booking `counts` bins of each type costs, with their suppliers' fees.
    pub(crate) fn booking_cost(&self, counts: &[u64]) -> f64 {
        self.cost_of_bins(counts) + self.booking_rules.fees(counts)
    }

    pub(crate) fn cost_of_bins(&self, counts: &[u64]) -> f64 {
        self.bin_types.iter().zip(counts).map(|(bin, &count)| bin.contract.cost_of(count)).sum()
    }
}
