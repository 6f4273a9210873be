//! What waiting saves, how much cargo waits, and what a longer wait would save.

use super::formatter::{Fact, Formatter, Section, plan_words};
use crate::analysis::{OtherWindows, Waiting, volume_percent_by_wait};
use crate::experiment::Outcome;
use crate::planner::Lane;
use crate::problem::{Booking, Instance, Part, Solution, Status};
use crate::report::table::Table;
use crate::report::words::gap;

/// What is proven of a replay that has ended by itself. `subject` is what was chosen, unless it was given.
pub(super) fn standing(subject: Option<&str>, open_gap: Option<f64>, period: &str) -> String {
    let (chosen, any) = match subject {
        Some(subject) => (
            format!("This is the best {subject} found. "),
            format!("any {subject} and any loading"),
        ),
        None => ("This is the booking that was asked for. ".to_owned(), "any loading".to_owned()),
    };
    format!(
        "{chosen}Its cost is that of loading one {period} after another, without knowing the next. Even with hindsight, {any} would cost at most {} less.",
        gap(open_gap)
    )
}

/// Whether it is a replay whose gap no more time would close.
pub(super) fn has_ended(instance: &Instance, solution: &Solution) -> bool {
    instance.can_wait() && solution.status == Status::GapLimit
}

pub(super) fn fact(
    instance: &Instance,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> Option<Fact> {
    let shares = instance.has_windows().then(|| volume_percent_by_wait(instance, booking))?;
    let waits = shares.iter().enumerate().skip(1).filter(|(_, share)| **share > 0.0);
    let each = waits.map(|(wait, share)| format!("{share:.1}% for {}", formatter.scenarios(wait)));
    let each = Vec::from_iter(each).join(", ");
    Some(Fact {
        label: "Cargo that waits".to_owned(),
        value: format!("{:.1}%", shares[1..].iter().fold(0.0, |sum, share| sum + share)),
        detail: if each.is_empty() {
            "of the volume".to_owned()
        } else {
            format!("of the volume: {each}")
        },
    })
}

pub(super) fn section(waiting: &Waiting, booking: &Booking, formatter: Formatter<'_>) -> Section {
    let (own, period) = (booking.expected_cost(), formatter.scenario);
    let mut table = Table::new(&["Cargo may wait", "Books", "Cost", "Change"], 2);
    let row = |label: String, other: &Option<OtherWindows>| match other {
        Some(it) => {
            let at_most = if it.is_cut_short { "at most " } else { "" };
            let cost = format!("{at_most}{}", formatter.number(it.expected_cost));
            vec![label, plan_words(&it.plan), cost, formatter.change(it.expected_cost - own)]
        }
        None => vec![label, "no booking found".to_owned(), String::new(), String::new()],
    };
    table.rows.extend([
        row("Not at all".to_owned(), &waiting.without_waiting),
        vec![
            "As given".to_owned(),
            plan_words(&booking.plan),
            formatter.number(own),
            String::new(),
        ],
        row(format!("One {period} more"), &waiting.with_one_more),
    ]);
    let cost = |other: &Option<OtherWindows>| other.as_ref().map(|it| it.expected_cost);
    let lead = savings(
        [cost(&waiting.without_waiting), Some(own), cost(&waiting.with_one_more)],
        period,
        formatter,
    );
    Section { table: Some(table), ..Section::new("waiting", "What waiting saves", lead) }
}

/// For a tender's `parts`, and the costs of its year without waiting and with it.
pub(super) fn of_a_year<'a>(
    parts: impl Iterator<Item = (&'a Part, &'a Booking)>,
    [without, own]: [Option<f64>; 2],
    formatter: Formatter<'_>,
) -> Section {
    let mut table = Table::new(&["Lane", "Volume that waits"], 1);
    for (part, booking) in parts {
        let fact = fact(&part.instance, booking, formatter);
        table.rows.extend(fact.map(|it| vec![part.name.clone(), it.value]));
    }
    let lead = savings([without, own, None], "year", formatter);
    Section { table: Some(table), ..Section::new("waiting", "What waiting saves", lead) }
}

/// From the costs for a `span` of time: without waiting, as given, and with one departure more.
fn savings(
    [without, own, more]: [Option<f64>; 3],
    span: &str,
    formatter: Formatter<'_>,
) -> Vec<String> {
    let period = formatter.scenario;
    let saving = |before: f64, after: f64| {
        let (amount, share) = (
            formatter.money((before - after).abs()),
            (before - after).abs() / before.max(f64::MIN_POSITIVE),
        );
        (after <= before, format!("{amount} per {span} ({:.1}%)", 100.0 * share))
    };
    let of_waiting = without.zip(own).map(|(without, own)| match saving(without, own) {
        (true, saving) => format!("Waiting saves {saving}."),
        (false, loss) => format!("Waiting saves nothing here: it costs {loss} more."),
    });
    let of_more = own.zip(more).map(|(own, more)| match saving(own, more) {
        (true, saving) if more < own => format!(
            "If all cargo could miss one {period} more, that would save a further {saving}."
        ),
        _ => format!("One {period} more would save nothing."),
    });
    of_waiting.into_iter().chain(of_more).collect()
}

pub(super) fn over_lanes<'a>(
    lanes: impl Iterator<Item = (&'a Lane, &'a Outcome)>,
    formatter: Formatter<'_>,
) -> Option<Section> {
    let more = format!("One {} more", formatter.scenario);
    let mut table = Table::new(&["Lane", "Waits", "Without waiting", "Cost", &more], 1);
    let mut totals = [Some(0.0); 3];
    for (lane, outcome) in lanes {
        let waiting = outcome.analysis.waiting.as_ref();
        let cost = |other: &Option<OtherWindows>| other.as_ref().map(|it| it.expected_cost);
        let costs = [
            waiting.and_then(|it| cost(&it.without_waiting)),
            outcome.solution.booking.as_ref().map(Booking::expected_cost),
            waiting.and_then(|it| cost(&it.with_one_more)),
        ];
        totals = [0, 1, 2].map(|at| totals[at].zip(costs[at]).map(|(sum, cost)| sum + cost));
        let Some(waiting) = waiting else { continue };
        let share = format!("{:.1}%", (100.0 - waiting.volume_percent_by_wait[0]).max(0.0));
        let figures = costs.map(|cost| cost.map_or(String::new(), |it| formatter.number(it)));
        table.rows.push([lane.name().to_owned(), share].into_iter().chain(figures).collect());
    }
    let lead = savings(totals, formatter.scenario, formatter);
    (!table.rows.is_empty()).then(|| Section {
        table: Some(table),
        ..Section::new("waiting", "What waiting saves", lead)
    })
}
