//! Two average scenarios: the paper's, for the expected value problem, and a planner's.

use std::collections::BTreeMap;

use super::Rounding;
use super::blend::{Blend, slices};
use crate::error::Result;
use crate::limits;
use crate::problem::{Instance, Load, Offer, Piece, RESOURCES, Scenario, ScenarioSpec, VOLUME};

/// An average item, with the blend that it stands for and its class.
type Average<'a> = (Load, Blend, &'a str);

/// The paper's average: a whole number of mean items from each category. Items without a category
/// are cut into slices of equal expected count. Each class that a rule names is averaged by itself.
pub(super) fn expected_value_instance(instance: &Instance, rounding: Rounding) -> Result<Instance> {
    let mut items = Vec::new();
    for (class, members) in by_class(instance) {
        let mut categories: BTreeMap<&str, Blend> = BTreeMap::new();
        let mut uncategorised: BTreeMap<Load, Blend> = BTreeMap::new();
        for (scenario, item) in members {
            *match scenario.category(item) {
                Some(category) => categories.entry(category).or_default(),
                None => uncategorised.entry(scenario.load(item)).or_default(),
            } += Blend::of(scenario, item);
        }
        let count: f64 = uncategorised.values().map(|blend| blend.count).sum();
        let whole = rounding.apply(count) as usize;
        let mut blends = slices(uncategorised.into_values(), count / whole as f64, whole);
        for blend in categories.into_values() {
            blends.extend((0..rounding.apply(blend.count)).map(|_| blend));
        }
        items.extend(blends.into_iter().map(Blend::mean).map(|mean| {
            (with_some_volume(Load(mean.amounts.map(|amount| rounding.apply(amount)))), mean, class)
        }));
    }
    on_the_average_day(instance, items)
}

/// An average that keeps the mean of each resource in each class, whatever the categories. From the largest
/// item down, each slice is expected once in a scenario, and the last holds what is left.
pub(super) fn average_departure(instance: &Instance) -> Result<Instance> {
    let mut items = Vec::new();
    for (class, members) in by_class(instance) {
        let mut by_size: BTreeMap<Load, Blend> = BTreeMap::new();
        for (scenario, item) in members {
            *by_size.entry(scenario.load(item)).or_default() += Blend::of(scenario, item);
        }
        let count = Rounding::Up.apply(by_size.values().map(|blend| blend.count).sum());
        let mut owed = [0.0; RESOURCES];
        for blend in slices(by_size.into_values().rev(), 1.0, count as usize) {
            let load = Load::from_fn(|it| round_carrying(blend.amounts[it], &mut owed[it]));
            items.push((with_some_volume(load), blend, class));
        }
    }
    on_the_average_day(instance, items)
}

/// All items, each as its scenario and its position. Those of a class that no rule names are under "".
fn by_class(instance: &Instance) -> BTreeMap<&str, Vec<(&Scenario, usize)>> {
    let mut classes: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for scenario in instance.scenarios() {
        for item in 0..scenario.item_count() {
            let is_ruled = |name: &&str| !instance.class_rules().class(name).own.is_empty();
            let class = scenario.class(item).filter(is_ruled).unwrap_or_default();
            classes.entry(class).or_default().push((scenario, item));
        }
    }
    classes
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
fn on_the_average_day(instance: &Instance, items: Vec<Average<'_>>) -> Result<Instance> {
    let loose_price = |&(load, blend, class): &Average<'_>| {
        let piece = Piece { load, class: instance.class_rules().class(class) };
        let fits_a_bin = instance.bin_types().iter().any(|bin| bin.shape().admits(piece));
        blend.loose_price(fits_a_bin).map(|price| price.min(limits::PRICE))
    };
    let mut cargo = ScenarioSpec::default()
        .loose_costs(items.iter().map(loose_price))
        .classes(items.iter().map(|&(.., class)| class));
    for (position, resource) in instance.resources().iter().enumerate() {
        let amounts = items.iter().map(|(load, ..)| resource.amount(load[position]));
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
        let lost = arrivals().map(|(p, each)| p * (bin.units() - each.shape.free.volume()) as f64);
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
