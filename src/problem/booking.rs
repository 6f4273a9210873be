//! A plan with its packings, and what they cost.

use serde::{Deserialize, Serialize};

use super::{Instance, Plan, Risk, Scenario};

/// When a bin was acquired.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Stage {
    /// Ahead, as part of the plan.
    Booked,
    /// Once the items were known.
    Spot,
}

/// One bin and what is in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedBin {
    /// The position of its type in [`Instance::bin_types`].
    pub bin_type: usize,
    /// When it was acquired.
    pub stage: Stage,
    /// The positions of its items in the scenario.
    pub items: Vec<usize>,
}

/// How one scenario is packed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loading {
    /// All that is paid on the day: spot bins, use costs and loose cargo.
    pub cost: f64,
    /// The bins that hold something.
    pub bins: Vec<LoadedBin>,
    /// The positions of the items that travel loose.
    pub loose: Vec<usize>,
}

impl Loading {
    /// Whether it needs any spot bins.
    pub fn uses_spot(&self) -> bool {
        self.bins.iter().any(|bin| bin.stage == Stage::Spot)
    }

    /// The bins in the order in which reports number them.
    #[cfg(feature = "cli")]
    pub(crate) fn booked_first(&self) -> Vec<&LoadedBin> {
        let mut bins: Vec<&LoadedBin> = self.bins.iter().collect();
        bins.sort_by_key(|bin| bin.stage == Stage::Spot);
        bins
    }

    pub(crate) fn new(
        instance: &Instance,
        scenario: &Scenario,
        bins: Vec<LoadedBin>,
        loose: Vec<usize>,
    ) -> Self {
        let unpriced = Self { cost: 0.0, bins, loose };
        Self { cost: unpriced.day_costs(instance, scenario).total(), ..unpriced }
    }

    /// Its cost by kind. Bins and items that `scenario` cannot have count as nothing.
    pub(crate) fn day_costs(&self, instance: &Instance, scenario: &Scenario) -> DayCosts {
        let mut costs = DayCosts::default();
        for (index, (bin_type, spot)) in
            instance.bin_types().iter().zip(scenario.market()).enumerate()
        {
            let of_type = || self.bins.iter().filter(|bin| bin.bin_type == index);
            let bought = of_type().filter(|bin| bin.stage == Stage::Spot);
            let used = of_type().filter(|bin| bin.stage == Stage::Booked && !bin.items.is_empty());
            costs.spot_bins += spot.cost_of(bought.count() as u64);
            costs.use_costs += bin_type.use_cost() * used.count() as f64;
        }
        costs.loose_cargo +=
            self.loose.iter().filter_map(|&item| scenario.loose_price(item)).sum::<f64>();
        costs
    }
}

/// What is paid on the day, by kind.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct DayCosts {
    /// For bins from the spot market.
    pub spot_bins: f64,
    /// For the booked bins that carry cargo.
    pub use_costs: f64,
    /// For the items that travel loose.
    pub loose_cargo: f64,
}

impl DayCosts {
    /// All kinds together.
    pub fn total(&self) -> f64 {
        self.spot_bins + self.use_costs + self.loose_cargo
    }
}

/// A plan with a packing of every scenario, and what they cost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Booking {
    /// The bins to book.
    pub plan: Plan,
    /// The first-stage cost plus the costs on the day, as the [`Risk`] counts them.
    pub objective: f64,
    /// What the booked bins cost, with their suppliers' fees.
    pub first_stage_cost: f64,
    /// The expected cost on the day.
    pub expected_recourse: f64,
    /// The CVaR of the cost on the day, if a [`Risk`] other than the default was set.
    pub cvar: Option<f64>,
    /// The packings, in the order of [`Instance::scenarios`].
    pub scenarios: Vec<Loading>,
}

impl Booking {
    /// The first-stage cost plus the expected cost on the day.
    pub fn expected_cost(&self) -> f64 {
        self.first_stage_cost + self.expected_recourse
    }

    /// The expected recourse by kind, for the `instance` that this was made for.
    pub fn recourse_by_kind(&self, instance: &Instance) -> DayCosts {
        let mut expected = DayCosts::default();
        for (scenario, loading) in instance.scenarios().iter().zip(&self.scenarios) {
            let (costs, probability) =
                (loading.day_costs(instance, scenario), scenario.probability());
            expected.spot_bins += probability * costs.spot_bins;
            expected.use_costs += probability * costs.use_costs;
            expected.loose_cargo += probability * costs.loose_cargo;
        }
        expected
    }

    pub(crate) fn new(
        instance: &Instance,
        risk: Risk,
        plan: Plan,
        scenarios: Vec<Loading>,
    ) -> Self {
        let costs: Vec<f64> = scenarios.iter().map(|loading| loading.cost).collect();
        let probabilities = instance.probabilities();
        let first_stage_cost = instance.booking_cost(plan.counts());
        Self {
            plan,
            objective: first_stage_cost + risk.measure(&probabilities, &costs),
            first_stage_cost,
            expected_recourse: Risk::default().measure(&probabilities, &costs),
            cvar: (risk != Risk::default()).then(|| risk.tail().measure(&probabilities, &costs)),
            scenarios,
        }
    }
}
