//! Why a scenario cannot be packed.

use std::fmt;

use serde::{Deserialize, Serialize};

use super::{Instance, Load, Plan, Room, Scenario};

/// A scenario that cannot be packed, and the reason.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Obstacle {
    /// The position of the scenario, from 0.
    pub scenario: usize,
    /// The reason, in words.
    pub reason: String,
}

impl Obstacle {
    /// The plainest reason why the `given` plan, or else all that can be booked, fails the
    /// scenario even with the whole spot market. It must be known to fail.
    pub(crate) fn explain(instance: &Instance, index: usize, given: Option<&Plan>) -> Self {
        let supplies = instance.bin_types().iter().map(|bin| bin.contract().supply());
        let booked = given.map_or_else(|| supplies.collect(), |plan| plan.counts().to_vec());
        let scenario = &instance.scenarios()[index];
        let fleet = fleet_to_be_had(instance, scenario, &booked);
        let needy: Vec<usize> = (0..scenario.item_count())
            .filter(|&item| scenario.loose_price(item).is_none())
            .collect();
        let reason = (needy.iter().find_map(|&item| misfit(scenario, item, &fleet)))
            .or_else(|| excess(scenario, &needy, &fleet))
            .unwrap_or_else(|| {
                let rules = if scenario.present_classes.is_empty() { "" } else { " under the rules on classes" };
format!("the bins to be had have the volume, but no arrangement of the items fits{rules}")
            });
        Self { scenario: index, reason }
    }

    /// An item that can neither go loose nor in any bin, on any departure that it may take.
    pub(crate) fn first_misfit(instance: &Instance, booked: &[u64]) -> Option<Self> {
        let scenarios = instance.scenarios();
        let fleets =
            Vec::from_iter(scenarios.iter().map(|it| fleet_to_be_had(instance, it, booked)));
        (0..scenarios.len()).flat_map(|it| instance.new_lots(it)).find_map(|(origin, _)| {
            let (own, item) = (&scenarios[origin.scenario], origin.item);
            let can_leave = |today: usize| {
                fleets[today].iter().any(|(shape, _)| shape.admits(own.piece(item)))
                    || instance.loose_price_on(today, origin).is_some()
            };
            if instance.window(origin).any(can_leave) {
                return None;
            }
            let reason = misfit(own, item, &fleets[origin.scenario])?;
            Some(Self { scenario: origin.scenario, reason })
        })
    }
}

/// Shapes, each with a count above 0.
type Fleet = [(Room, u64)];

fn fleet_to_be_had(instance: &Instance, scenario: &Scenario, plan: &[u64]) -> Vec<(Room, u64)> {
    let booked = scenario.arrivals().iter().zip(plan);
    let spot = instance.bin_types().iter().zip(scenario.market());
    (booked.map(|(arrival, &count)| (arrival.shape, count.min(arrival.most))))
        .chain(spot.map(|(bin, offer)| (bin.shape(), offer.supply())))
        .filter(|&(_, count)| count > 0)
        .collect()
}

/// Why `item` fits no bin, if it fits none.
fn misfit(scenario: &Scenario, item: usize, fleet: &Fleet) -> Option<String> {
    let (load, resources) = (scenario.load(item), scenario.resources());
    let class = scenario.piece(item).class.own;
    let shapes = || {
        fleet.iter().filter(|(shape, _)| !shape.barred.overlaps(class)).map(|(shape, _)| shape.free)
    };
    if fleet.is_empty() {
        return Some("it has items, and no bins can be had".to_owned());
    }
    let refused = scenario.class(item).filter(|_| shapes().count() < fleet.len());
    if let Some(name) = refused.filter(|_| shapes().next().is_none()) {
        return Some(format!(
            "item {item} is of the class {name:?}, which every bin to be had refuses"
        ));
    }
    let bin = refused
        .map_or("bin to be had".to_owned(), |name| format!("bin to be had for the class {name:?}"));
    let need = |at: usize| format!("{} {}", resources[at].name(), scenario.amount(at, item));
    let most = Load::most_of(shapes());
    if let Some(at) = load.first_excess(most) {
        let (need, most) = (need(at), resources[at].amount(most[at]));
        return Some(format!("item {item} has {need}, and no {bin} holds more than {most}"));
    }
    let mut lacking = shapes().map(|shape| load.first_excess(shape)).collect::<Option<Vec<_>>>()?;
    lacking.sort_unstable();
    lacking.dedup();
    let needs = lacking.into_iter().map(need).collect::<Vec<_>>().join(" and ");
    Some(format!("item {item} has {needs}, and no {bin} takes that together"))
}

/// By how much the items that need a bin exceed the whole fleet, if they do.
fn excess(scenario: &Scenario, needy: &[usize], fleet: &Fleet) -> Option<String> {
    let cargo: Load = needy.iter().map(|&item| scenario.load(item) * scenario.copies(item)).sum();
    let room = Load::room_in(fleet.iter().map(|&(shape, count)| (shape.free, count)));
    let at = cargo.first_excess(room)?;
    let resource = &scenario.resources()[at];
    let (name, cargo, room) =
        (resource.name(), resource.amount(cargo[at]), resource.amount(room[at]));
    let which = if needy.len() < scenario.item_count() { " that needs a bin" } else { "" };
    Some(format!("its {name}{which} is {cargo}, and all the bins to be had hold {room}"))
}

impl fmt::Display for Obstacle {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "scenario {} cannot be packed: {}", self.scenario, self.reason)
    }
}
