//! What to say when columns cannot be found: each missing role, and the likeliest headings.

use super::roles::Finder;
use super::{Column, Table};
use crate::planner::diagnostics::{Code, Diagnostic};
use crate::sheet::{Holds, Role, Word, key};

const MOST_SUGGESTED: usize = 3;
/// Spellings that share less than this are alike by chance.
const NEAR_SPELLING: f64 = 0.5;
/// Smaller numbers are more likely capacities or days.
const LEAST_PRICE: f64 = 120.0;

/// An error for each role that has no column though it needs one, or that has two.
pub(super) fn errors(table: &Table, finder: &Finder<'_>) -> Vec<Diagnostic> {
    let missing = finder.missing(&table.headings, Some(&table.rows), &table.assigned);
    let mut errors = Vec::new();
    for role in table.kind.roles() {
        let name = role.name.as_str();
        let holders = table.assigned.iter().filter(|taken| taken.role == name);
        let mut columns: Vec<Column<'_>> =
            holders.map(|taken| table.column(taken.column)).collect();
        let (code, cause) = if let [first, second, ..] = columns[..] {
            let (first, second) = (first.name(), second.name());
            (
                Code::AmbiguousColumn,
                format!("both {first:?} and {second:?} could be the {name} column"),
            )
        } else if missing.contains(&name) {
            columns = likeliest(table, role, finder.given(name));
            let headed = finder.given(name).map_or(String::new(), |it| format!(" headed {it:?}"));
            let among = table.all_names();
            (Code::MissingColumn, format!("there is no {name} column{headed} among {among}"))
        } else {
            continue;
        };
        columns.truncate(MOST_SUGGESTED);
        let samples = columns.iter().map(|column| {
            let values: Vec<String> = column.sample().take(3).map(|cell| cell.quoted()).collect();
            format!("\n    {:?} holds {}", column.name(), values.join(", "))
        });
        let mut error = Diagnostic::error(code, cause + &samples.collect::<String>()).about([name]);
        error.row = Some(table.header_row);
        for column in columns {
            let label = format!("Read {:?} as the {}", column.name(), name.replace('_', " "));
            error = error.or_read(label, column.as_role(name));
        }
        errors.push(table.placed(error.in_setting(table.kind.column_key())));
    }
    errors
}

/// The free columns with the right kind of cell, the nearest heading first.
fn likeliest<'a>(table: &'a Table, role: &Role, given: Option<&str>) -> Vec<Column<'a>> {
    let given = given.map(key);
    let names = || role.names.iter().flat_map(|names| names.split(',')).chain(given.as_deref());
    let likeness = |column: Column<'_>| {
        let heading = key(column.heading());
        let spelling = names().map(|name| strsim::normalized_levenshtein(name, &heading));
        let shares_a_word = role.meanings.iter().any(|&meaning| column.phrase().has(meaning));
        let cells_tell = column.sample().next().is_some_and(|cell| match role.holds {
            Holds::Types => table.kind.names_a_type(cell),
            _ => role.may.has(Word::Price) && cell.number() > Some(LEAST_PRICE),
        });
        spelling.filter(|&near| near > NEAR_SPELLING).fold(0.0, f64::max)
            + 0.5 * f64::from(shares_a_word)
            + f64::from(cells_tell)
    };
    // Any reference could pass for the label of a departure, so only dates are suggested.
    let holds = if role.holds == Holds::Departures { Holds::Dates } else { role.holds };
    let is_free = |column: &Column<'_>| table.assigned.iter().all(|it| it.column != column.index);
    let candidates = table.columns().filter(is_free).filter(|column| column.holds(holds));
    let mut rated: Vec<(f64, Column<'a>)> = candidates.map(|it| (likeness(it), it)).collect();
    rated.sort_by(|a, b| b.0.total_cmp(&a.0));
    rated.into_iter().map(|(_, column)| column).collect()
}
