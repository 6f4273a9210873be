//! Each carrier's part of the booking.

use super::formatter::{Formatter, NOT_WORKED_OUT, Section};
use super::rules::rule_words;
use crate::analysis::Analysis;
use crate::experiment::Outcome;
use crate::planner::Lane;
use crate::problem::{Booking, BookingRules, Instance, Supplier};
use crate::report::table::Table;
use crate::report::words::{capitalised, counted, short_percent};

pub(super) fn shares(
    instance: &Instance,
    booking: &Booking,
    formatter: Formatter<'_>,
) -> Option<Section> {
    let (suppliers, booking_rules, plan) =
        (instance.suppliers(), instance.booking_rules(), booking.plan.counts());
    if !is_of_note(booking_rules) {
        return None;
    }
    let has_terms = suppliers.iter().any(|supplier| !terms(supplier, formatter).is_empty());
    let headings = [&capitalised(formatter.supplier), "Books", "Share", "Terms"];
    let mut table = Table::new(&headings[..if has_terms { 4 } else { 3 }], 4);
    for (index, supplier) in suppliers.iter().enumerate() {
        let [books, share] = match booking_rules.bins(index, plan) {
            0 => ["nothing".to_owned(), "-".to_owned()],
            bins => [
                counted(bins as usize, formatter.bin),
                short_percent(booking_rules.share(index, plan), 1),
            ],
        };
        let mut row = vec![supplier.name.clone(), books, share];
        row.extend(has_terms.then(|| terms(supplier, formatter)));
        table.rows.push(row);
    }
    let mut lead = format!("Each {}'s share of all the volume that is booked.", formatter.supplier);
    if booking_rules.fees(plan) > 0.0 {
        let fees = formatter.money(booking_rules.fees(plan));
        lead +=
            &format!(" Their fees of {fees} per {} are in every cost here.", formatter.scenario);
    }
    let title = format!("The {}s", formatter.supplier);
    Some(Section { table: Some(table), ..Section::new("carriers", title, vec![lead]) })
}

/// The shares on each lane that has a choice of carriers, and its dearest rule.
pub(super) fn over_lanes<'a>(
    lanes: impl Iterator<Item = (&'a Lane, &'a Outcome)>,
    formatter: Formatter<'_>,
) -> Option<Section> {
    let (mut table, mut has_rules) = (Table::new(&["Lane", "Shares", "Dearest rule"], 3), false);
    for (lane, Outcome { solution, analysis, .. }) in lanes {
        let booking_rules = lane.case.instance.booking_rules();
        let Some(booking) = solution.booking.as_ref().filter(|_| is_of_note(booking_rules)) else {
            continue;
        };
        let plan = booking.plan.counts();
        let share = |k: usize| {
            format!(
                "{} {}",
                booking_rules.suppliers[k].name,
                short_percent(booking_rules.share(k, plan), 1)
            )
        };
        let has_own_rules = !booking_rules.rules().is_empty();
        let rule = dearest_rule(analysis, has_own_rules, formatter);
        has_rules |= has_own_rules;
        let shares: Vec<String> = booking_rules.selected(plan).map(share).collect();
        table.rows.push(vec![lane.name().to_owned(), shares.join(", "), rule]);
    }
    let mut lead = "Each carrier's share of the volume that is booked on a lane.".to_owned();
    if has_rules {
        lead +=
            &format!(" Beside a rule is what dropping it would save per {}.", formatter.scenario);
    } else {
        table.header.pop();
        table.rows.iter_mut().for_each(|row| row.truncate(2));
    }
    (!table.rows.is_empty()).then(|| Section {
        table: Some(table),
        ..Section::new("carriers", "The carriers", vec![lead])
    })
}

fn dearest_rule(analysis: &Analysis, has_rules: bool, formatter: Formatter<'_>) -> String {
    let costs = &analysis.rule_costs;
    let is_proven = costs.iter().all(|cost| cost.proven);
    match costs.iter().max_by(|a, b| a.saving.total_cmp(&b.saving)) {
        Some(cost) if cost.saving > 0.0 => {
            let (rule, hedge) =
                (rule_words(&cost.rule, formatter), if is_proven { "" } else { "at least " });
            format!("{rule}: {hedge}{}", formatter.number(cost.saving))
        }
        Some(_) if is_proven => "-".to_owned(),
        None if !has_rules => "-".to_owned(),
        _ => NOT_WORKED_OUT.to_owned(),
    }
}

/// A single supplier without terms would only be told to have it all.
fn is_of_note(booking_rules: &BookingRules) -> bool {
    booking_rules.suppliers.len() > 1 || booking_rules.matters()
}

fn terms(supplier: &Supplier, formatter: Formatter<'_>) -> String {
    let terms = [
        (supplier.fee > 0.0).then(|| format!("fee {}", formatter.number(supplier.fee))),
        (supplier.min_bins > 1).then(|| format!("at least {}", supplier.min_bins)),
        supplier.max_bins.map(|most| format!("at most {most}")),
        (supplier.reliability < 1.0)
            .then(|| format!("{} reliable", short_percent(supplier.reliability, 2))),
    ];
    terms.into_iter().flatten().collect::<Vec<_>>().join("; ")
}
