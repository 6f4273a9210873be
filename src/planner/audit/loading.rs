//! Columns about how cargo may be loaded: stacking, floor space, the sides of a container or its door.

use super::Shipments;
use super::suspicion::Suspicion;
use super::values::{Value, number};
use crate::planner::diagnostics::{Code, TableKind};
use crate::planner::table::Column;
use crate::sheet::{Cell, Holds, Quantity, VOCABULARY, Word};

/// Stacking, floor space and the like are not modelled, so a column about them is never harmless.
pub(super) fn rule(column: Column<'_>, values: &[Value]) -> Option<Suspicion> {
    /// A double-decked trailer takes 66 pallets. A greater number under "Pallet" is a fee.
    const MOST_PALLETS: f64 = 70.0;
    let cue = &VOCABULARY.cues.loading_rules;
    let is_pallet_limit = || {
        let is_few = |cell: &Cell| cell.number() <= Some(MOST_PALLETS);
        column.table.kind == TableKind::Rates
            && column.phrase().words.has_all(Word::Pallet | Word::Count)
            && column.holds(Holds::Numbers)
            && column.sample().all(is_few)
    };
    let is_rule = cue.is_in(column.heading())
        || is_pallet_limit()
        || values.iter().any(|it| cue.is_in(&it.text));
    (is_rule && !column.is_empty()).then(|| unheeded("says how cargo may be loaded"))
}

/// `limit` is an unused column of the rates, of which these `rows` count.
pub(super) fn exceeded_side(
    limit: Column<'_>,
    rows: &[usize],
    shipments: &Shipments<'_>,
) -> Option<Suspicion> {
    let side =
        [Word::Length, Word::Width, Word::Height].into_iter().find(|&it| limit.phrase().has(it))?;
    let mut columns = shipments.context.table.columns();
    let own = columns.find(|it| it.phrase().has(side) && it.holds(Holds::Numbers))?;
    let units = [own, limit].map(|column| Quantity::Length.unit_in(column.phrase()));
    let scale = units[0].zip(units[1]).map_or(1.0, |(own, limit)| own.size / limit.size);
    let least = rows.iter().filter_map(|&row| number(limit, row)).reduce(f64::min)?;
    let exceeds = |&&row: &&usize| number(own, row).is_some_and(|it| it * scale > least);
    let &row = shipments.context.rows.iter().find(exceeds)?;
    let (name, row) = (own.name(), own.table.row_name(row));
    Some(unheeded(&format!("allows less than {name:?} in {row} of the shipments")))
}

fn unheeded(what: &str) -> Suspicion {
    Suspicion::new(Code::LoadingRule, format!("{what}. Only volume and weight are heeded"))
}
