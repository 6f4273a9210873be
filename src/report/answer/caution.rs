//! What caution costs and buys, against the booking that is cheapest on average.

use super::formatter::{Fact, Formatter};
use crate::experiment::Outcome;
use crate::problem::Risk;

const COSTS: &str = "Caution costs";

/// Such as "10% of departures".
pub(super) fn dearest_share(risk: Risk, formatter: Formatter<'_>) -> String {
    format!("{}% of {}s", (100.0 * (1.0 - risk.level())) as f32, formatter.scenario)
}

/// Each lane comes with its departures in a year, if those are known. There are none unless all were booked with
/// caution, as one that was given its booking is not.
pub(super) fn facts<'a>(
    lanes: impl Iterator<Item = (&'a Outcome, Option<f64>)>,
    formatter: Formatter<'_>,
) -> Vec<Fact> {
    let compared = lanes.map(|(outcome, per_year)| {
        let (booking, cheapest) = (&outcome.solution.booking, &outcome.analysis.without_caution);
        Some((outcome, booking.as_ref()?, cheapest.as_ref()?, per_year))
    });
    let compared = compared.collect::<Option<Vec<_>>>().unwrap_or_default();
    let Some((first, ..)) = compared.first() else { return Vec::new() };
    let fact = |label: &str, value, detail| Fact { label: label.to_owned(), value, detail };
    let is_yearly = compared.iter().all(|(.., per_year)| per_year.is_some());
    let (mut dearer_on_average, mut cheaper_at_worst) = (0.0, 0.0);
    for &(outcome, booking, cheapest, per_year) in &compared {
        if cheapest.status.is_stopped() || outcome.solution.status.is_stopped() {
            let detail = "as the search stopped early".to_owned();
            return vec![fact(COSTS, "Not worked out".to_owned(), detail)];
        } else if cheapest.plan != booking.plan {
            let times = per_year.filter(|_| is_yearly).unwrap_or(1.0);
            let at_worst = booking.first_stage_cost + booking.cvar.unwrap_or_default();
            dearer_on_average +=
                times * (booking.expected_cost() - cheapest.expected_cost).max(0.0);
            cheaper_at_worst += (cheapest.tail_cost - at_worst).max(0.0);
        }
    }
    if compared.iter().all(|(_, booking, cheapest, _)| cheapest.plan == booking.plan) {
        let detail = "as this booking is also the cheapest on average".to_owned();
        return vec![fact(COSTS, "Nothing".to_owned(), detail)];
    }
    let span = if is_yearly { "a year".to_owned() } else { format!("per {}", formatter.scenario) };
    let dearest = dearest_share(first.solution.risk, formatter);
    let lanes = if compared.len() > 1 { ", added up over the lanes" } else { "" };
    vec![
        fact(
            COSTS,
            formatter.money(dearer_on_average),
            format!("{span}, against the booking that is cheapest on average"),
        ),
        fact(
            "Caution buys",
            formatter.money(cheaper_at_worst),
            format!("less per {}, in the dearest {dearest}{lanes}", formatter.scenario),
        ),
    ]
}
