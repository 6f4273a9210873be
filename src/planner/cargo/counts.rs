//! The columns that count pieces, and which of them a figure goes with.

use super::Context;
use crate::planner::settings::Per;
use crate::sheet::{
    Column, Findings, Holds, Phrase, Table, VOCABULARY, Word, Words, key, shell_word,
};

pub(super) const COUNT_ROLES: [&str; 3] = ["cartons", "pallets", "quantity"];

/// What a heading such as "Total CBM", "CBM per carton" or "CBM per order" says.
pub(super) fn marked(heading: Phrase) -> Option<Per> {
    use Word::*;
    match () {
        _ if heading.has(Total | Any) => Some(Per::Row),
        _ if heading.has(Unit | Piece | Carton | Pallet) => Some(Per::Piece),
        _ if heading.has(Each) && heading.has(Ship | Order) => Some(Per::Row),
        _ => heading.has(Each).then_some(Per::Piece),
    }
}

/// The role of the column that counts what a figure with this heading is for.
pub(super) fn count_role(
    table: &Table,
    heading: Phrase,
    prefers_packages: bool,
) -> Option<&'static str> {
    let order = match () {
        _ if table.is_told("quantity") => return table.role("quantity").map(|_| "quantity"),
        _ if heading.has(Word::Pallet) => ["pallets", "quantity", "cartons"],
        _ if heading.has(Word::Carton) => ["cartons", "quantity", "pallets"],
        _ if prefers_packages && !heading.has(Word::Piece | Word::Unit) => COUNT_ROLES,
        _ => ["quantity", "cartons", "pallets"],
    };
    order.into_iter().find(|role| table.role(role).is_some())
}

/// The column's counts. Units become cartons where the heading is per carton and a column says how.
pub(super) fn counts(
    table: &Table,
    column: Column<'_>,
    heading: Phrase,
    findings: &mut Findings,
) -> Vec<u64> {
    let counts = column.counts(findings).into_iter().map(|count| count.unwrap_or(1));
    let are_units = heading.has(Word::Carton) && !column.phrase().has(Word::Carton | Word::Pallet);
    let Some(ratio) = table.role("per_carton").filter(|_| are_units) else {
        return counts.collect();
    };
    findings.used.push(("per_carton", ratio.index));
    counts
        .zip(ratio.counts(findings))
        .map(|(units, ratio)| units.div_ceil(ratio.unwrap_or(1)))
        .collect()
}

pub(super) fn meaning_doubt(
    figure: Column<'_>,
    count: Column<'_>,
    taken: Per,
    flag: &str,
) -> String {
    let (figure, count) = (figure.heading(), count.heading());
    let (reading, other) = match taken {
        Per::Piece => {
            (format!("that of each piece, and multiplied by {count:?}"), "the row's total")
        }
        Per::Row => {
            (format!("the row's total, and not multiplied by {count:?}"), "that of each piece")
        }
    };
    format!(
        "{figure:?} is taken as {reading}, but it could be {other}. {flag} piece or {flag} row settles it."
    )
}

/// A figure for one piece, beside two counts that differ, and with a heading that names neither.
pub(super) fn doubt_rival_counts(
    used: Column<'_>,
    heading: Phrase,
    context: Context<'_>,
    findings: &mut Findings,
) {
    let Context { table, rows, settings } = context;
    let packages = heading.words.among(Word::Carton | Word::Pallet);
    let is_named =
        used.phrase().has(packages) || packages.is_empty() && heading.has(Word::Piece | Word::Unit);
    let differs = |other: &Column<'_>| {
        rows.iter().any(|&row| other.cell(row) != used.cell(row))
            && !settings.ignores(table, *other)
    };
    let rival = COUNT_ROLES.iter().filter_map(|role| table.role(role)).find(differs);
    let counts_units = !packages.is_empty()
        && used.phrase().has(Word::Piece | Word::Unit)
        && table.role("per_carton").is_none();
    if (rival.is_some() || counts_units) && !is_named && !table.is_told("quantity") {
        let instead =
            rival.map_or(String::new(), |rival| format!(", not by {:?}", rival.heading()));
        let (name, flag) = (used.heading(), used.flag_for("quantity"));
        findings.doubt(format!("The pieces are counted by {name:?}{instead}. Confirm it with {flag}, or name another column."));
    }
}

/// "Qty ordered" beside a "Qty shipped" that differs.
pub(super) fn doubt_shipped_counts(
    used: Column<'_>,
    context: Context<'_>,
    findings: &mut Findings,
) {
    use Word::*;
    let Context { table, rows, settings } = context;
    let says_shipped = |column: Column<'_>| column.phrase().has(Ship | Actual | UnderWay | Arrival);
    let packages = |column: Column<'_>| column.phrase().words.among(Carton | Pallet);
    let is_rival = |&other: &Column<'_>| {
        other.phrase().has(Count)
            && says_shipped(other)
            && packages(other) == packages(used)
            && !findings.uses(other.index)
            && !settings.ignores(table, other)
            && other.holds(Holds::Numbers)
            && rows.iter().any(|&row| other.cell(row) != used.cell(row))
    };
    let is_open = !says_shipped(used) && !table.is_told("quantity");
    if let Some(rival) = table.columns().find(is_rival).filter(|_| is_open) {
        let (used, other, flag) = (used.heading(), rival.heading(), rival.flag_for("quantity"));
        findings.doubt(format!(
            "The pieces are counted by {used:?}, but {other:?} differs. {flag} uses that, and --ignore {} does not.",
            shell_word(other)
        ));
    }
}

fn not_counts() -> Words {
    use Word::*;
    Number
        | Order
        | Voyage
        | Date
        | Week
        | Year
        | Days
        | Price
        | Money
        | Weight
        | Kilograms
        | Pounds
        | Volume
        | Length
        | Width
        | Height
        | Carrier
        | Party
        | Place
        | Status
        | Container
        | Teu
        | Remark
}

/// A heading such as "Amount" or "Number", which on its own may count too.
fn may_count(column: Column<'_>) -> bool {
    VOCABULARY.vague_counts.split_whitespace().any(|word| key(word) == key(column.heading()))
}

/// No column is known to count, but one looks as if it does.
pub(super) fn doubt_unknown_counts(
    stated: Option<Per>,
    context: Context<'_>,
    findings: &mut Findings,
) {
    use Word::*;
    let Context { table, settings, .. } = context;
    let could_count = |column: &Column<'_>| {
        let phrase = column.phrase();
        let is_vague =
            stated == Some(Per::Piece) && (may_count(*column) || !phrase.has(not_counts()));
        let numbers = || column.sample().filter_map(|cell| cell.readings().0.certain());
        (phrase.has(Count) && !phrase.has(Each | Days | Container | Price) || is_vague)
            && column.holds(Holds::Numbers)
            && numbers().all(|number| number.fract() == 0.0)
            && numbers().any(|number| number > 1.0)
    };
    let is_free = |column: Column<'_>| !findings.uses(column.index) || may_count(column);
    let mut unused =
        table.columns().filter(|&column| is_free(column) && !settings.ignores(table, column));
    let found =
        unused.find(could_count).filter(|_| stated != Some(Per::Row) && !table.is_told("quantity"));
    if let Some(column) = found {
        let (heading, flag) = (column.heading(), column.flag_for("quantity"));
        findings.doubt(format!(
            "Each row is taken as one piece, but {heading:?} may count pieces. {flag} uses it, and --ignore {} does not.",
            shell_word(heading)
        ));
    }
}
