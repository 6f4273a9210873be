//! The distinct values of a column.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::planner::table::Column;

/// A column with more distinct values holds names or remarks, and not states.
const MOST_VALUES: usize = 300;

/// One of a column's values. That of its empty cells is one too.
pub(super) struct Value {
    pub text: String,
    pub rows: usize,
}

/// The commonest first. Empty if there are too many.
pub(super) fn values(column: Column<'_>, rows: &[usize]) -> Vec<Value> {
    let mut counts = FxHashMap::default();
    for (nth, &row) in rows.iter().enumerate() {
        counts.entry(column.cell(row).shown()).or_insert((0, nth)).0 += 1;
        if counts.len() > MOST_VALUES {
            return Vec::new();
        }
    }
    let mut counts: Vec<(Cow<'_, str>, (usize, usize))> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, (rows, first))| (std::cmp::Reverse(rows), first));
    counts.into_iter().map(|(text, (rows, _))| Value { text: text.into(), rows }).collect()
}

/// Whether each has a number, and is in one row alone.
pub(super) fn are_references(values: &[Value]) -> bool {
    values.len() > 2 && values.iter().all(|it| it.rows == 1 && it.text.contains(char::is_numeric))
}

pub(super) fn number(column: Column<'_>, row: usize) -> Option<f64> {
    column.cell(row).number()
}
