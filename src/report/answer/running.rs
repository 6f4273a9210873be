//! How the booking runs: its cost, how full it is, and what else is needed on the day.

use super::caution::dearest_share;
use super::formatter::{Fact, Formatter, cost_by_kind, scenario_name};
use super::waiting;
use crate::analysis::{Fill, Measures};
use crate::experiment::Outcome;
use crate::problem::{Booking, Instance, Risk};

/// The cost comes first.
pub(super) fn facts(
    instance: &Instance,
    Outcome { solution, analysis, .. }: &Outcome,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> Vec<Fact> {
    let (measures, comparison) = (analysis.measures.as_ref(), analysis.comparison.as_ref());
    let facts = [
        Some(cost(instance, booking, formatter)),
        measures.map(|measures| spot(booking, measures, formatter)),
        measures.and_then(|measures| loose(booking, measures, formatter)),
        waiting::fact(instance, booking, formatter),
        measures.and_then(|measures| fill(measures, formatter)),
        filled_by(&analysis.fills, formatter),
        comparison.map(|comparison| worst(instance, booking, comparison.worst_scenario, formatter)),
        tail(booking, solution.risk, formatter),
    ];
    facts.into_iter().flatten().collect()
}

fn cost(instance: &Instance, booking: &Booking, formatter: Formatter<'_>) -> Fact {
    let (booked, day) =
        ((booking.first_stage_cost, "contract"), booking.recourse_by_kind(instance));
    Fact {
        label: format!("Cost per {}", formatter.scenario),
        value: formatter.money(booking.expected_cost()),
        detail: format!(
            "expected: {}",
            cost_by_kind(instance, booked, day, |c| formatter.number(c))
        ),
    }
}

fn spot(booking: &Booking, measures: &Measures, formatter: Formatter<'_>) -> Fact {
    let needing = booking.scenarios.iter().filter(|loading| loading.uses_spot()).count();
    Fact {
        label: format!("Spot {}s needed", formatter.bin),
        value: format!("{:.0}%", 100.0 * measures.spot_probability),
        detail: format!(
            "of the time, in {needing} of {}",
            formatter.scenarios(booking.scenarios.len())
        ),
    }
}

fn loose(booking: &Booking, measures: &Measures, formatter: Formatter<'_>) -> Option<Fact> {
    let sending = booking.scenarios.iter().filter(|loading| !loading.loose.is_empty()).count();
    let all = formatter.scenarios(booking.scenarios.len());
    Some(Fact {
        label: "Loose cargo".to_owned(),
        value: format!("{:.1}%", measures.loose_percent?),
        detail: format!("of the volume, in {sending} of {all}"),
    })
}

fn fill(measures: &Measures, formatter: Formatter<'_>) -> Option<Fact> {
    let mut detail = "on average".to_owned();
    detail.extend(measures.f_fs_weight.map(|fill| format!(" by volume, and {fill:.0}% by weight")));
    detail.extend(measures.f_ss.map(|fill| format!("; spot ones {fill:.0}%")));
    Some(Fact {
        label: format!("Booked {}s are", formatter.bin),
        value: format!("{:.0}% full", measures.f_fs?),
        detail,
    })
}

fn filled_by(fills: &[Fill], formatter: Formatter<'_>) -> Option<Fact> {
    let each = fills.iter().map(|fill| format!("{:.0}% by {}", fill.mean_percent, fill.resource));
    let (first, each) = (fills.first()?, each.collect::<Vec<_>>().join(", "));
    Some(Fact {
        label: format!("What fills the {}s", formatter.bin),
        value: first.resource.clone(),
        detail: format!(
            "in {:.0}% of those that carry cargo; on average they are filled {each}",
            first.fullest_percent
        ),
    })
}

fn worst(instance: &Instance, booking: &Booking, index: usize, formatter: Formatter<'_>) -> Fact {
    let cargo = formatter.cargo(&instance.scenarios()[index]);
    Fact {
        label: format!("Worst {}", formatter.scenario),
        value: formatter.money(booking.first_stage_cost + booking.scenarios[index].cost),
        detail: format!("for {}, with {cargo}", scenario_name(instance, index)),
    }
}

fn tail(booking: &Booking, risk: Risk, formatter: Formatter<'_>) -> Option<Fact> {
    let (caution, objective) = (risk.weight(), formatter.money(booking.objective));
    Some(Fact {
        label: format!("Dearest {}", dearest_share(risk, formatter)),
        value: formatter.money(booking.first_stage_cost + booking.cvar?),
        detail: format!(
            "on average; with a caution of {caution}, the booking counts as {objective}"
        ),
    })
}
