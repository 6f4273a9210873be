//! Two average scenarios: the paper's, for the expected value problem, and a planner's.

use std::collections::BTreeMap;

use super::Rounding;
use super::blend::{Blend, slices};
use crate::error::Result;
use crate::limits;
use crate::problem::{Instance, Load, Offer, RESOURCES, ScenarioSpec, VOLUME};

/// The paper's average: a whole number of mean items from each category. Items without a category
/// are cut into slices of equal expected count.
pub(super) fn expected_value_instance(instance: &Instance, rounding: Rounding) -> Result<Instance> {
    let mut categories: BTreeMap<&str, Blend> = BTreeMap::new();
    let mut uncategorised: BTreeMap<Load, Blend> = BTreeMap::new();
    for scenario in instance.scenarios() {
        for (item, load) in scenario.loads().enumerate() {
            *match scenario.category(item) {
                Some(category) => categories.entry(category).or_default(),
                None => uncategorised.entry(load).or_default(),
            } += Blend::of(scenario, item);
        }
    }
    let count: f64 = uncategorised.values().map(|blend| blend.count).sum();
    let whole = rounding.apply(count) as usize;
    let mut blends = slices(uncategorised.into_values(), count / whole as f64, whole);
    for blend in categories.into_values() {
        blends.extend((0..rounding.apply(blend.count)).map(|_| blend));
    }
    let items = blends.into_iter().map(Blend::mean).map(|mean| {
        (with_some_volume(Load(mean.amounts.map(|amount| rounding.apply(amount)))), mean)
    });
    on_the_average_day(instance, items.collect())
}

/// An average that keeps the mean of each resource, whatever the categories. From the largest
/// item down, each slice is expected once in a scenario, and the last holds what is left.
pub(super) fn average_departure(instance: &Instance) -> Result<Instance> {
    let mut by_size: BTreeMap<Load, Blend> = BTreeMap::new();
    for scenario in instance.scenarios() {
        for (item, load) in scenario.loads().enumerate() {
            *by_size.entry(load).or_default() += Blend::of(scenario, item);
        }
    }
    let count = Rounding::Up.apply(by_size.values().map(|blend| blend.count).sum());
    let blends = slices(by_size.into_values().rev(), 1.0, count as usize);
    let mut owed = [0.0; RESOURCES];
    let items = blends.into_iter().map(|blend| {
        let load = Load::from_fn(|it| round_carrying(blend.amounts[it], &mut owed[it]));
        (with_some_volume(load), blend)
    });
    on_the_average_day(instance, items.collect())
}

fn with_some_volume(load: Load) -> Load {
    load.with([load.volume().max(1)])
}

/// Rounds up or down, whichever makes up for the earlier roundings.
fn round_carrying(amount: f64, owed: &mut f64) -> u64 {
    let nearest = (amount + *owed).round() as u64;
    let rounded = nearest.min(Rounding::Up.apply(amount)).max(Rounding::Down.apply(amount));
    *owed += amount - rounded as f64;
    rounded
}

/// `instance` with one scenario: these loads, at the loose prices of the blends that they stand
/// for, on a day of average supply.
fn on_the_average_day(instance: &Instance, items: Vec<(Load, Blend)>) -> Result<Instance> {
    let loose_price = |&(load, blend): &(Load, Blend)| {
        let fits_a_bin = instance.bin_types().iter().any(|bin| load.fits(bin.shape()));
        blend.loose_price(fits_a_bin).map(|price| price.min(limits::PRICE))
    };
    let mut cargo = ScenarioSpec::default().loose_costs(items.iter().map(loose_price));
    for (position, resource) in instance.resources().iter().enumerate() {
        let amounts = items.iter().map(|(load, _)| resource.amount(load[position]));
        cargo = cargo.with_amounts_of(resource, amounts.collect());
    }
    let day = with_average_arrivals(with_average_market(cargo, instance), instance);
    instance.same_bins().scenario(day).build()
}

/// Where scenarios lose capacity: the mean count that turns up and the mean room, both rounded. A
/// scenario without a limit counts as the most bins that can be worth booking.
fn with_average_arrivals(mut spec: ScenarioSpec, instance: &Instance) -> ScenarioSpec {
    let (scenarios, worth_booking) = (instance.scenarios(), instance.useful_bookings());
    for (index, bin) in instance.bin_types().iter().enumerate() {
        let arrivals = || scenarios.iter().map(|s| (s.probability(), s.arrivals()[index]));
        if arrivals().any(|(_, arrival)| arrival.most < worth_booking[index]) {
            let counts = arrivals().map(|(p, each)| p * each.most.min(worth_booking[index]) as f64);
            spec = spec.booked_available(bin.name(), Rounding::Nearest.apply(counts.sum()));
        }
        let lost = arrivals().map(|(p, each)| p * (bin.units() - each.shape.volume()) as f64);
        let room = bin.units().saturating_sub(Rounding::Nearest.apply(lost.sum()));
        spec = spec.booked_volume(bin.name(), instance.resources()[VOLUME].amount(room));
    }
    spec
}

/// Where scenarios have their own offers: the mean supply, rounded, at the mean price of those
/// that have any.
fn with_average_market(mut spec: ScenarioSpec, instance: &Instance) -> ScenarioSpec {
    for (index, bin) in instance.bin_types().iter().enumerate() {
        let offers = || instance.scenarios().iter().map(|s| (s.probability(), &s.market()[index]));
        if offers().all(|(_, offer)| offer == bin.spot()) {
            continue;
        }
        let supply: f64 = offers().map(|(p, offer)| p * offer.supply() as f64).sum();
        spec = spec.spot_available(bin.name(), supply.round() as u64);
        let selling = || offers().filter(|(_, offer)| offer.supply() > 0);
        let share: f64 = selling().map(|(p, _)| p).sum();
        if share > 0.0 {
            let price: f64 = selling().map(|(p, offer)| p * mean_price(offer)).sum();
            spec = spec.spot_cost(bin.name(), (price / share).min(limits::PRICE));
        }
    }
    spec
}

fn mean_price(offer: &Offer) -> f64 {
    offer.cost_of(offer.supply()) / offer.supply() as f64
}
