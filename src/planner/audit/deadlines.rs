//! An unused column that says until when the cargo may wait.

use std::collections::BTreeSet;

use super::Shipments;
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::planner::table::Column;
use crate::sheet::{Holds, VOCABULARY, Word};

pub(super) fn unused(column: Column<'_>, shipments: &Shipments<'_>) -> Option<Diagnostic> {
    let Shipments { context, departures, .. } = shipments;
    // A day of delivery says nothing without the time under way.
    let is_deadline = VOCABULARY.cues.deadlines.is_in(column.heading())
        && !column.phrase().has(Word::Arrival)
        && column.holds(Holds::Dates);
    if !is_deadline || context.settings.latest.is_some() {
        return None;
    }
    let days: BTreeSet<_> = context.rows.iter().filter_map(|&row| departures.date(row)).collect();
    let could_wait = |row: usize| {
        let latest =
            departures.read(column.cell(row)).choose(departures.day_first.unwrap_or(true))?;
        Some(*days.range(departures.date(row)?.tomorrow().ok()?..).next()? <= latest)
    };
    let matters =
        departures.are_open_orders || context.sample().any(|row| could_wait(row) == Some(true));
    let message =
        format!("{:?} is not used, but may say until when each row can wait.", column.name());
    let doubt = column.warning(Code::MayWait, message);
    matters.then(|| {
        doubt.or_read("Let each row wait until then", |it| {
            it.latest = Some(column.name().to_owned())
        })
    })
}
