//! The sets J and K of the paper's model, and where each variable stands among the columns.

use super::packing::classes_apart;
use super::slot::Slot;
use super::sourcing::SourcingLayout;
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::{Instance, Offer, Plan, Scenario};

/// A scenario's columns: z for each spot bin, then x for each item and bin, booked bins first, then c
/// likewise for each class that must be apart from another, and then whichever u and l it needs.
pub(crate) struct ScenarioLayout {
    pub spot: Vec<Slot>,
    /// The model has an item for each copy. These are their positions in the scenario.
    pub items: Vec<usize>,
    /// So many classes have a column c in each bin.
    pub classes: usize,
    /// For each booked bin, the column u that says whether it carries cargo.
    pub used: Vec<Option<usize>>,
    /// For each item, the column l that sends it loose.
    pub loose: Vec<Option<usize>>,
    /// The columns that cost something on the day, with their prices.
    pub charges: Vec<(usize, f64)>,
    pub bins: usize,
    first_column: usize,
    /// The column after its last.
    pub end: usize,
}

impl ScenarioLayout {
    fn new(
        instance: &Instance,
        scenario: &Scenario,
        booked: &[Slot],
        spot: Vec<Slot>,
        first_column: usize,
    ) -> Self {
        let (items, bins): (Vec<usize>, _) =
            (scenario.each_copy().collect(), booked.len() + spot.len());
        let classes = classes_apart(instance).len();
        let mut charges: Vec<_> = (first_column..).zip(spot.iter().map(|k| k.price)).collect();
        let mut end = first_column + spot.len() + (items.len() + classes) * bins;
        let mut add_column = |price: Option<f64>| {
            charges.push((end, price?));
            end += 1;
            Some(end - 1)
        };
        let used = booked.iter().map(|j| add_column(use_price(instance, scenario, j.bin_type)));
        let used = used.collect();
        let loose = items.iter().map(|&item| add_column(scenario.loose_price(item))).collect();
        Self { spot, items, classes, used, loose, charges, bins, first_column, end }
    }

    /// The column without which booked bin `j` holds nothing: its u, or else its y.
    pub(crate) fn booked_opener(&self, j: usize) -> usize {
        self.used[j].unwrap_or(j)
    }

    pub(crate) fn z(&self, spot_bin: usize) -> usize {
        self.first_column + spot_bin
    }

    pub(crate) fn x(&self, item: usize, bin: usize) -> usize {
        self.first_column + self.spot.len() + item * self.bins + bin
    }

    pub(crate) fn c(&self, class: usize, bin: usize) -> usize {
        self.x(self.items.len() + class, bin)
    }
}

/// Column j is y for booked bin j. The suppliers' columns follow, and then the scenarios'.
pub(crate) struct Layout {
    pub booked: Vec<Slot>,
    pub sourcing: SourcingLayout,
    pub scenarios: Vec<ScenarioLayout>,
    pub given: Option<Plan>,
    /// What a given plan pays without a column: its fees, and the bins that no scenario can use.
    pub idle_cost: f64,
}

impl Layout {
    pub(crate) fn new(instance: &Instance, given: Option<&Plan>) -> Result<Self> {
        Self::up_to(instance, given, None)
    }

    /// In a tender, the rules across parts set the `limits` on the booked bins.
    pub(super) fn up_to(
        instance: &Instance,
        given: Option<&Plan>,
        limits: Option<&[u64]>,
    ) -> Result<Self> {
        let types = instance.bin_types();
        let most_items =
            instance.scenarios().iter().map(|s| s.copy_count() as usize).max().unwrap_or(0);
        let booked_counts: Vec<u64> = match given {
            Some(plan) => plan.counts().iter().map(|&n| n.min(most_items as u64)).collect(),
            None => (types.iter().zip(instance.useful_bookings()))
                .map(|(bin, useful)| bins_in_model(bin.contract(), most_items, useful))
                .collect(),
        };
        let spot_counts = |scenario: &Scenario| -> Vec<u64> {
            (types.iter().zip(scenario.market()))
                .map(|(bin, spot)| {
                    bins_in_model(spot, most_items, scenario.useful_bins(bin.shape()))
                })
                .collect()
        };
        let spot_counts: Vec<_> = instance.scenarios().iter().map(spot_counts).collect();
        check_size(instance, &booked_counts, &spot_counts)?;

        let booked = slots(types.iter().map(|bin| bin.contract()), &booked_counts);
        let sourcing = match given {
            Some(_) => SourcingLayout::none(booked.len()),
            None => SourcingLayout::new(instance, &booked_counts, limits)?,
        };
        let mut next_column = sourcing.end();
        let mut scenarios = Vec::new();
        for (scenario, counts) in instance.scenarios().iter().zip(&spot_counts) {
            let spot = slots(scenario.market().iter(), counts);
            let layout = ScenarioLayout::new(instance, scenario, &booked, spot, next_column);
            next_column = layout.end;
            scenarios.push(layout);
        }
        let idle_cost = given.map_or(0.0, |plan| {
            instance.booking_cost(plan.counts()) - instance.cost_of_bins(&booked_counts)
        });
        Ok(Self { booked, sourcing, scenarios, given: given.cloned(), idle_cost })
    }

    /// The names of the first stage's columns.
    pub(crate) fn first_stage_names(&self) -> Vec<String> {
        (0..self.booked.len()).map(|j| format!("y_{j}")).chain(self.sourcing.names()).collect()
    }

    /// Every price that can be paid on the day, in any scenario.
    pub(crate) fn day_prices(&self) -> impl Iterator<Item = f64> + '_ {
        self.scenarios.iter().flat_map(|columns| &columns.charges).map(|&(_, price)| price)
    }
}

/// What it costs to use a booked bin, if it matters whether one is used.
fn use_price(instance: &Instance, scenario: &Scenario, bin_type: usize) -> Option<f64> {
    let price = instance.bin_types()[bin_type].use_cost();
    (price > 0.0 || scenario.arrivals()[bin_type].most < u64::MAX).then_some(price)
}

/// A stated supply enters whole, as in the paper, up to a bin per item. Unlimited supply enters as
/// the most bins that can be of use.
fn bins_in_model(offer: &Offer, most_items: usize, useful: u64) -> u64 {
    offer.available().map_or(useful, |available| available.min(most_items as u64))
}

fn slots<'a>(offers: impl Iterator<Item = &'a Offer>, counts: &[u64]) -> Vec<Slot> {
    let mut slots = Vec::new();
    for (bin_type, (offer, &count)) in offers.zip(counts).enumerate() {
        for run in offer.runs(count) {
            slots.extend((0..run.count).map(|_| Slot { bin_type, price: run.price }));
        }
    }
    slots
}

fn check_size(instance: &Instance, booked: &[u64], spot: &[Vec<u64>]) -> Result<()> {
    let (all_booked, classes) = (booked.iter().sum::<u64>(), classes_apart(instance).len() as u64);
    let second_stage = instance.scenarios().iter().zip(spot).map(|(scenario, spot)| {
        let (items, spot) = (scenario.copy_count(), spot.iter().sum::<u64>());
        let watched = (0..booked.len()).filter(|&t| use_price(instance, scenario, t).is_some());
        let loose = if scenario.has_loose_prices() { items } else { 0 };
        spot + (items + classes) * (all_booked + spot)
            + watched.map(|t| booked[t]).sum::<u64>()
            + loose
    });
    let (columns, limit) = (all_booked + second_stage.sum::<u64>(), limits::MIP_COLUMNS);
    if columns > limit {
        return Err(Error::input(format!(
            "the paper's model of this instance has {columns} columns, past the limit of {limit}"
        )));
    }
    Ok(())
}
