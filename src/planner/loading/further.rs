//! Any further capacity that the settings name, such as insured value.

use crate::planner::cargo::{Context, Counting, marked};
use crate::planner::diagnostics::{Code, Diagnostic, Findings, PlanError};
use crate::planner::rates::Rates;
use crate::planner::settings::Per;
use crate::planner::table::{Column, Likely};
use crate::sheet::{Cell, Words, currencies_in, currency};

/// What the rows take of one capacity.
pub(super) struct Demands {
    /// The heading in the shipments.
    pub name: String,
    /// For all of a row's pieces together.
    pub rows: Vec<Option<f64>>,
}

/// In the order of the settings.
pub(super) fn read(
    rates: &Rates,
    context: Context<'_>,
    findings: &mut Findings,
) -> Result<Vec<Demands>, PlanError> {
    let mut all: Vec<Demands> = Vec::new();
    for (own, of_rates) in context.settings.limits() {
        let column = context.table.named_by("limit", own)?;
        if all.iter().any(|earlier| earlier.name == column.name()) {
            let cause = format!("{:?} has a limit already", column.name());
            return Err(Diagnostic::error(Code::BadSetting, cause).in_setting("limit").into());
        }
        let limit = rates.sheets.iter().find_map(|sheet| sheet.table.named(of_rates));
        findings.extend(other_units(
            column,
            limit.map_or_else(|| rates.sheets[0].table.named_by("limit", of_rates), Ok)?,
        ));
        findings.used.push(("limit", column.index));
        all.push(Demands {
            name: column.name().to_owned(),
            rows: totals(column, context, findings),
        });
    }
    Ok(all)
}

fn totals(column: Column<'_>, context: Context<'_>, findings: &mut Findings) -> Vec<Option<f64>> {
    let counting = (marked(column.phrase()) == Some(Per::Piece))
        .then(|| Counting::for_each(column.phrase(), context.table));
    let total = |row: usize, value: f64, unit: &str| match counting.map_or(Ok(1), |it| it.at(row)) {
        _ if value < 0.0 || !(unit.is_empty() || currency(unit).is_some()) => {
            Err("is not a plain number, 0 or more")
        }
        Ok(count) => Ok(value * count as f64),
        Err(_) => Err("is for each piece, and the row has no count"),
    };
    let rows = column.numbers(Cell::is_empty, Likely::Neither, findings, total);
    let meaning = if counting.is_some() { "each piece" } else { "the whole row" };
    findings.assume(format!("{:?} is taken to be for {meaning}.", column.name()));
    let empty = context.rows.iter().filter(|&&row| column.cell(row).is_empty()).count();
    findings.tally(&format!("Rows with nothing under {:?}, taken as 0", column.name()), empty);
    rows
}

/// The two columns are compared as they stand.
fn other_units(own: Column<'_>, limit: Column<'_>) -> Option<Diagnostic> {
    let units = |it: Column<'_>| {
        (it.phrase().words.among(Words::UNITS), currencies_in(it.heading()).next())
    };
    let is_named = |it: Column<'_>| !units(it).0.is_empty();
    let message = format!(
        "{:?} is held against {:?} as it stands, though their units differ.",
        own.name(),
        limit.name()
    );
    (is_named(own) && is_named(limit) && units(own) != units(limit))
        .then(|| own.warning(Code::UnsureUnit, message).or_accept())
}
