//! The data from which the page's script draws the loads of one scenario at a time.

use std::borrow::Cow;

use serde::Serialize;

use crate::error::{Error, Result};
use crate::problem::{Booking, Instance, Loading, Origin, Plan, Scenario, Stage, VOLUME, WEIGHT};
use crate::report::answer::formatter::{Formatter, cost_by_kind, scenario_name};

/// Beyond so many items the page would open slowly, and keeps only the dearest scenarios.
const MOST_ITEMS: usize = 300_000;

/// A type's name, volume, payload and further limits.
type TypeLimits<'a> = (&'a str, f64, Option<f64>, Vec<Option<f64>>);

#[derive(Serialize)]
struct Loads<'a> {
    types: Vec<TypeLimits<'a>>,
    /// The names of the further resources.
    resources: Vec<&'a str>,
    /// Of volume and of weight.
    units: [&'a str; 2],
    first: usize,
    scenarios: Vec<ScenarioLoads<'a>>,
}

#[derive(Serialize)]
struct ScenarioLoads<'a> {
    name: String,
    summary: String,
    bins: Vec<Bin<'a>>,
    idle: Vec<Idle>,
    loose: Vec<Piece<'a>>,
}

/// Its type, whether it is booked, its room, and its contents.
type Bin<'a> = (usize, bool, f64, Vec<Piece<'a>>);

/// Booked bins without cargo: their type, how many stay empty, and how many do not turn up.
type Idle = (usize, u64, u64);

/// The volume and weight of one copy, the name, the copies, the class, and one copy's further demands.
type Piece<'a> = (f64, f64, Name<'a>, usize, &'a str, Vec<f64>);

#[derive(Serialize)]
#[serde(untagged)]
enum Name<'a> {
    Id(Cow<'a, str>),
    Position(usize),
}

/// JSON that is safe inside a `script` element, and how many scenarios it holds.
pub(super) fn data(
    instance: &Instance,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> Result<(String, usize)> {
    let instance = &*instance.as_shipped(booking)?;
    let scenarios = instance.scenarios();
    let mut kept: Vec<usize> = (0..scenarios.len()).collect();
    kept.sort_by(|&a, &b| {
        booking.scenarios[b]
            .cost
            .total_cmp(&booking.scenarios[a].cost)
            .then(scenarios[b].total().volume().cmp(&scenarios[a].total().volume()))
    });
    let (dearest, mut items) = (kept[0], 0);
    kept.retain(|&s| {
        items += scenarios[s].volumes().len() + 10;
        s == dearest || items <= MOST_ITEMS
    });
    kept.sort_unstable();
    let further = || instance.named_resources();
    let loads = Loads {
        resources: further().map(|(_, name)| name).collect(),
        types: (instance.bin_types().iter())
            .map(|bin| {
                (
                    bin.name(),
                    bin.volume(),
                    bin.payload(),
                    further().map(|(it, _)| bin.limit_at(it)).collect(),
                )
            })
            .collect(),
        units: [formatter.volume_unit(), formatter.weight_unit()].map(Option::unwrap_or_default),
        first: kept.partition_point(|&s| s < dearest),
        scenarios: kept.iter().map(|&s| scenario_loads(instance, booking, s, formatter)).collect(),
    };
    let json = serde_json::to_string(&loads).map_err(Error::failure)?;
    Ok((json.replace('<', "\\u003c"), kept.len()))
}

fn scenario_loads<'a>(
    instance: &'a Instance,
    booking: &Booking,
    index: usize,
    formatter: Formatter<'a>,
) -> ScenarioLoads<'a> {
    let (scenario, loading) = (&instance.scenarios()[index], &booking.scenarios[index]);

    let pieces = |items: &[usize]| -> Vec<Piece<'a>> {
        let name = |item: usize| {
            let Origin { scenario, item } = loading.origin(index, item);
            match formatter.history {
                Some(history) => Name::Id(history.pieces[scenario][item].id.as_str().into()),
                None if scenario == index => Name::Position(item),
                None => Name::Id(format!("item {item} of scenario {scenario}").into()),
            }
        };
        let piece = |copies: &[usize]| {
            let (item, amount) = (copies[0], |resource| scenario.amount(resource, copies[0]));
            let demands =
                instance.named_resources().map(|(resource, _)| amount(resource)).collect();
            (
                amount(VOLUME),
                amount(WEIGHT),
                name(item),
                copies.len(),
                scenario.class(item).unwrap_or_default(),
                demands,
            )
        };
        items.chunk_by(|a, b| a == b).map(piece).collect()
    };
    let booked_rooms: Vec<f64> = scenario.booked_volumes().collect();
    let bins = loading.booked_first().into_iter().map(|bin| {
        let (is_booked, whole) = (bin.stage == Stage::Booked, &instance.bin_types()[bin.bin_type]);
        let room = if is_booked { booked_rooms[bin.bin_type] } else { whole.volume() };
        (bin.bin_type, is_booked, room, pieces(&bin.items))
    });
    let (booked, day) = (booking.first_stage_cost, loading.day_costs(instance, scenario));
    let kinds = cost_by_kind(instance, (booked, "contract"), day, |cost| formatter.number(cost));
    let (cargo, cost) = (formatter.cargo(scenario), formatter.money(booked + loading.cost));
    ScenarioLoads {
        name: scenario_name(instance, index),
        summary: format!("{cargo}, at a cost of {cost}: {kinds}."),
        bins: bins.collect(),
        idle: idle(scenario, loading, &booking.plan),
        loose: pieces(&loading.loose),
    }
}

fn idle(scenario: &Scenario, loading: &Loading, plan: &Plan) -> Vec<Idle> {
    let types = plan.counts().iter().zip(scenario.arrivals()).enumerate();
    let idle = types.map(|(bin_type, (&booked, arrival))| {
        let of_type = loading.bins.iter().filter(|bin| bin.bin_type == bin_type);
        let used = of_type.filter(|bin| bin.stage == Stage::Booked).count() as u64;
        let arrived = booked.min(arrival.most);
        (bin_type, arrived.saturating_sub(used), booked - arrived)
    });
    idle.filter(|&(_, empty, missing)| empty + missing > 0).collect()
}
