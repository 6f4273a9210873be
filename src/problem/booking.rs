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

/// Where an item stands in its instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Origin {
    /// The position of the first departure that it can take.
    pub scenario: usize,
    /// Its position among the items of that one.
    pub item: usize,
}

/// So many copies of an item.
pub(crate) type Lot = (Origin, u64);

/// One bin and what is in it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedBin {
    /// The position of its type in [`Instance::bin_types`].
    pub bin_type: usize,
    /// When it was acquired.
    pub stage: Stage,
    /// The positions of its items in the scenario or, in a replay, in the [`Loading::origins`].
    pub items: Vec<usize>,
}

/// How one scenario is packed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Loading {
    /// All that is paid on the day: spot bins, use costs, loose cargo, and the wait of what leaves.
    pub cost: f64,
    /// The bins that hold something.
    pub bins: Vec<LoadedBin>,
    /// The positions of the items that travel loose.
    pub loose: Vec<usize>,
    /// In a replay, the items that leave on this departure.
    pub origins: Option<Vec<Origin>>,
    /// In a replay, whose cost cannot be told from the scenario alone.
    pub(crate) by_kind: Option<DayCosts>,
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
        let unpriced = Self::unpriced(bins, loose);
        Self { cost: unpriced.day_costs(instance, scenario).total(), ..unpriced }
    }

    pub(crate) fn unpriced(bins: Vec<LoadedBin>, loose: Vec<usize>) -> Self {
        Self { cost: 0.0, bins, loose, origins: None, by_kind: None }
    }

    /// The same bins and loose cargo as the departure `today` of a replay, with items of these `origins`.
    pub(crate) fn replayed(self, instance: &Instance, today: usize, origins: Vec<Origin>) -> Self {
        let loose = self.loose.iter().filter_map(|&it| instance.loose_price_on(today, origins[it]));
        let waits = self.each_copy().map(|item| instance.waiting_cost(origins[item], today));
        let costs = DayCosts {
            loose_cargo: loose.fold(0.0, |sum, price| sum + price),
            waiting: waits.fold(0.0, |sum, price| sum + price),
            ..self.costs_of_bins(instance, &instance.scenarios()[today])
        };
        Self { cost: costs.total(), origins: Some(origins), by_kind: Some(costs), ..self }
    }

    /// Of the item at this position, if this is the loading of the scenario `today`.
    pub(crate) fn origin(&self, today: usize, item: usize) -> Origin {
        self.origins.as_ref().map_or(Origin { scenario: today, item }, |origins| origins[item])
    }

    /// The position of each item, once for each copy that leaves.
    pub(crate) fn each_copy(&self) -> impl Iterator<Item = usize> + '_ {
        self.bins.iter().flat_map(|bin| &bin.items).chain(&self.loose).copied()
    }

    /// In a replay, each of the origins with the copies that leave.
    pub(crate) fn lots(&self) -> Option<Vec<Lot>> {
        let mut lots: Vec<Lot> = self.origins.as_ref()?.iter().map(|&origin| (origin, 0)).collect();
        self.each_copy().for_each(|item| lots[item].1 += 1);
        Some(lots)
    }

    /// Its cost by kind. Bins and items that `scenario` cannot have count as nothing.
    pub(crate) fn day_costs(&self, instance: &Instance, scenario: &Scenario) -> DayCosts {
        self.by_kind.unwrap_or_else(|| {
            let mut costs = self.costs_of_bins(instance, scenario);
            costs.loose_cargo +=
                self.loose.iter().filter_map(|&item| scenario.loose_price(item)).sum::<f64>();
            costs
        })
    }

    fn costs_of_bins(&self, instance: &Instance, scenario: &Scenario) -> DayCosts {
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
    /// For the departures that items have missed.
    #[serde(default, skip_serializing_if = "is_zero")]
    pub waiting: f64,
}

fn is_zero(cost: &f64) -> bool {
    *cost == 0.0
}

impl DayCosts {
    /// All kinds together.
    pub fn total(&self) -> f64 {
        self.spot_bins + self.use_costs + self.loose_cargo + self.waiting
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
            expected.waiting += probability * costs.waiting;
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
