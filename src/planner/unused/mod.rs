//! Columns of the shipments that are not used, but whose values suggest that they matter.

mod places;
mod repeats;
mod states;
mod unknown;
mod values;

use rayon::prelude::*;

use super::lanes::Route;
use super::settings::{Condition, Settings};
use crate::sheet::{Column, Findings, Holds, Table, Word, shell_word};
use values::{Value, values};

pub(super) fn doubt(
    table: &Table,
    rows: &[usize],
    routes: &[Route],
    are_dates: bool,
    settings: &Settings,
    findings: &mut Findings,
) {
    let lanes: Vec<Column<'_>> =
        table.columns().filter(|column| findings.used.contains(&("lane", column.index))).collect();
    // An id or a category only labels the cargo, and may say more than that.
    let is_read = |index: usize| {
        findings
            .used
            .iter()
            .any(|&(role, used)| used == index && !["id", "category"].contains(&role))
    };
    let unused = table
        .columns()
        .filter(|&column| !is_read(column.index) && !settings.ignores(table, column));
    let unused: Vec<Column<'_>> = unused.collect();
    let all_values: Vec<Vec<Value>> =
        unused.par_iter().map(|&column| values(column, rows)).collect();
    for (column, values) in unused.into_iter().zip(all_values) {
        let is_chosen = |condition: &Condition| {
            condition.is_equal
                && table.named(&condition.column).is_some_and(|named| named.index == column.index)
        };
        if settings.conditions.iter().any(is_chosen) {
            continue;
        }
        let doubt = (states::cancelled(column, &values))
            .or_else(|| states::modes(column, &values))
            .or_else(|| states::special(column, &values, rows.len()))
            .or_else(|| unknown::doubt(column, &values, rows.len()))
            .or_else(|| unknown::marks(column, &values, rows.len()))
            .or_else(|| {
                places::pooled(column, &values, &lanes, routes)
                    .filter(|_| settings.lane_by.is_empty())
            })
            .or_else(|| years(column, &values).filter(|_| !are_dates))
            .or_else(|| {
                weights(column)
                    .filter(|_| table.role("weight").is_none() && !table.is_told("weight"))
            });
        if let Some(doubt) = doubt {
            findings.doubt(format!(
                "{doubt}; --ignore {} says that it does not matter.",
                shell_word(column.heading())
            ));
        }
    }
    if !table.is_told("id") {
        repeats::doubt(table, rows, findings);
    }
}

/// Week 7 of two years would be one departure.
fn years(column: Column<'_>, values: &[Value]) -> Option<String> {
    let [first, _, ..] = values else { return None };
    let condition = shell_word(&format!("{}={}", column.heading(), first.text));
    (column.phrase().has(Word::Year))
        .then(|| format!("Departures with one label are pooled, though {:?} differs. --where {condition} keeps one", column.heading()))
}

fn weights(column: Column<'_>) -> Option<String> {
    use Word::*;
    let heading = column.phrase();
    let is_weight = heading.has(Weight | Kilograms | Tonnes | Pounds)
        && !heading.has(Chargeable | Price | Max | Payload | Remark | Money);
    (is_weight && column.holds(Holds::Numbers)).then(|| {
        format!(
            "{:?} looks like a weight, and is not used. {} uses it",
            column.heading(),
            column.flag_for("weight")
        )
    })
}
