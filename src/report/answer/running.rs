//! How the booking runs: its cost, how full it is, and what else is needed on the day.

use super::voice::{Fact, Voice, cost_by_kind, scenario_name};
use crate::analysis::Measures;
use crate::experiment::Outcome;
use crate::problem::{Booking, Instance, Risk};

/// The cost comes first.
pub(super) fn facts(
    instance: &Instance,
    Outcome { solution, analysis, .. }: &Outcome,
    booking: &Booking,
    voice: Voice<'_>,
) -> Vec<Fact> {
    let (measures, comparison) = (analysis.measures.as_ref(), analysis.comparison.as_ref());
    let facts = [
        Some(cost(instance, booking, voice)),
        measures.map(|measures| spot(booking, measures, voice)),
        measures.and_then(|measures| loose(booking, measures, voice)),
        measures.and_then(|measures| fill(measures, voice)),
        comparison.map(|comparison| worst(instance, booking, comparison.worst_scenario, voice)),
        tail(booking, solution.risk, voice),
    ];
    facts.into_iter().flatten().collect()
}

fn cost(instance: &Instance, booking: &Booking, voice: Voice<'_>) -> Fact {
    let (booked, day) =
        ((booking.first_stage_cost, "contract"), booking.recourse_by_kind(instance));
    Fact {
        label: format!("Cost per {}", voice.scenario),
        value: voice.money(booking.expected_cost()),
        detail: format!("expected: {}", cost_by_kind(instance, booked, day, |c| voice.number(c))),
    }
}

fn spot(booking: &Booking, measures: &Measures, voice: Voice<'_>) -> Fact {
    let needing = booking.scenarios.iter().filter(|loading| loading.uses_spot()).count();
    Fact {
        label: format!("Spot {}s needed", voice.bin),
        value: format!("{:.0}%", 100.0 * measures.spot_probability),
        detail: format!(
            "of the time, in {needing} of {}",
            voice.scenarios(booking.scenarios.len())
        ),
    }
}

fn loose(booking: &Booking, measures: &Measures, voice: Voice<'_>) -> Option<Fact> {
    let sending = booking.scenarios.iter().filter(|loading| !loading.loose.is_empty()).count();
    let all = voice.scenarios(booking.scenarios.len());
    Some(Fact {
        label: "Loose cargo".to_owned(),
        value: format!("{:.1}%", measures.loose_percent?),
        detail: format!("of the volume, in {sending} of {all}"),
    })
}

fn fill(measures: &Measures, voice: Voice<'_>) -> Option<Fact> {
    let mut detail = "on average".to_owned();
    detail.extend(measures.f_fs_weight.map(|fill| format!(" by volume, and {fill:.0}% by weight")));
    detail.extend(measures.f_ss.map(|fill| format!("; spot ones {fill:.0}%")));
    Some(Fact {
        label: format!("Booked {}s are", voice.bin),
        value: format!("{:.0}% full", measures.f_fs?),
        detail,
    })
}

fn worst(instance: &Instance, booking: &Booking, index: usize, voice: Voice<'_>) -> Fact {
    let cargo = voice.cargo(&instance.scenarios()[index]);
    Fact {
        label: format!("Worst {}", voice.scenario),
        value: voice.money(booking.first_stage_cost + booking.scenarios[index].cost),
        detail: format!("for {}, with {cargo}", scenario_name(instance, index)),
    }
}

fn tail(booking: &Booking, risk: Risk, voice: Voice<'_>) -> Option<Fact> {
    let (caution, objective) = (risk.weight(), voice.money(booking.objective));
    Some(Fact {
        label: format!("Dearest {}% of {}s", (100.0 * (1.0 - risk.level())) as f32, voice.scenario),
        value: voice.money(booking.first_stage_cost + booking.cvar?),
        detail: format!(
            "on average; with a caution of {caution}, the booking counts as {objective}"
        ),
    })
}
