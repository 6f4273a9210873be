//! Which columns of the shipments hold the places that the rates are quoted for. Columns are matched
//! by their values, since the two files rarely head them alike.

use rustc_hash::FxHashSet;

use super::dimension::Dimension;
use super::places::alternatives;
use crate::limits;
use crate::planner::cargo::Context;
use crate::planner::diagnostics::{Code, Diagnostic, Findings, PlanError};
use crate::planner::rates::Rates;
use crate::planner::settings::Condition;
use crate::planner::table::{Column, Table};
use crate::sheet::{Cell, Holds, VOCABULARY, Word, Words, key};

/// A column of the rates, and its text for each quote.
type Quoted<'r> = (Column<'r>, Vec<String>);

pub(in crate::planner) fn origin_words() -> Words {
    Word::Origin | Word::Departure | Word::Ship | Word::Depot
}

pub(in crate::planner) fn destination_words() -> Words {
    Word::Destination | Word::Arrival
}

/// One end of a lane, or both in one cell.
#[derive(Clone, Copy)]
struct End {
    /// Its roles in the rates and in the shipments.
    role: &'static str,
    port_role: &'static str,
    /// What rules a column out for it.
    opposite: Words,
}

pub(super) fn dimensions<'a>(
    context: Context<'a>,
    rates: &Rates,
    lane_by: &[Column<'a>],
    findings: &mut Findings,
) -> Result<Vec<Dimension<'a>>, PlanError> {
    let table = context.table;
    let of_role = |role| rates.texts(|sheet| sheet.role(role));
    if let Some((from, to)) = of_role("origin").zip(of_role("destination"))
        && let Some(route) = in_one_cell(context, &from, &to.1)
    {
        return Ok(vec![route]);
    }
    let mut ends = vec![
        End { role: "origin", port_role: "pol", opposite: destination_words() },
        End { role: "destination", port_role: "pod", opposite: Word::Origin | Word::Departure },
    ];
    if ends.iter().all(|end| of_role(end.role).is_none()) {
        ends.insert(0, End { role: "lane", port_role: "", opposite: Words::default() });
    }
    let mut found: Vec<Dimension<'a>> = Vec::new();
    for end in ends {
        let named = of_role(end.role);
        let best = match_end(end, named.as_ref(), &found, context, rates);
        match (best, named) {
            (Some(dimension), _) => found.push(dimension),
            (None, Some(quoted)) => {
                let port = table.role(end.port_role).or(table.named(quoted.0.heading()));
                findings.extend(unmatched(end.role, &quoted, port)?);
            }
            (None, None) => {}
        }
    }
    // Where nothing else tells a type's rates apart, any heading that both files have may.
    let by_any = lane_by.is_empty() && found.is_empty() && rates.conflict_somewhere();
    let is_shared = |column: &Column<'_>| {
        rates
            .unused_columns()
            .any(|it| key(it.name()) == key(column.name()) && it.holds(Holds::Text))
    };
    let others =
        if by_any { table.columns().filter(is_shared).collect() } else { lane_by.to_vec() };
    for column in others {
        let is_free = found.iter().all(|taken| !taken.columns.contains(&column));
        if let Some(quoted) = rates.texts(|sheet| sheet.named(column.heading())).filter(|_| is_free)
        {
            found.extend(Dimension::best("lane", vec![vec![column]], &quoted, context));
        }
    }
    Ok(found)
}

/// The rates' column that is `named` for this end gives way to another that matches more rows, as a
/// column of codes does to one of names. A country must not stand in for its ports.
fn match_end<'a>(
    end: End,
    named: Option<&Quoted<'_>>,
    found: &[Dimension<'a>],
    context: Context<'a>,
    rates: &Rates,
) -> Option<Dimension<'a>> {
    let of_column = |quoted: &Quoted<'_>| {
        let mut candidates = candidates(end, quoted, context.table);
        candidates.retain(|columns| found.iter().all(|taken| !taken.columns.contains(&columns[0])));
        Dimension::best(end.role, candidates, quoted, context)
    };
    let mut best = named.and_then(of_column);
    let could_be = |column: &Column<'_>| {
        let heading = column.phrase();
        let is_a_place = heading.has(origin_words() | destination_words() | Word::Port);
        let is_told = column.table.is_told(end.role);
        (is_a_place && !heading.has(end.opposite | Word::Place | Word::Mode)
            || heading.words.is_empty())
            && !(is_told
                || end.role == "lane"
                || VOCABULARY.cues.describing.is_in(column.heading()))
            && found.iter().all(|taken| taken.quoted != column.name())
            && column.holds(Holds::Places)
    };
    for column in rates.unused_columns().filter(could_be) {
        if best.as_ref().is_some_and(|best| best.matched_rows == context.rows.len()) {
            break;
        }
        let other = rates.texts(|sheet| sheet.named(column.name())).and_then(|it| of_column(&it));
        let is_better = |other: &Dimension<'_>| {
            let is_a_place =
                other.columns[0].phrase().has(origin_words() | destination_words() | Word::Port);
            is_a_place && best.as_ref().is_none_or(|best| other.matched_rows > best.matched_rows)
        };
        best = other.filter(is_better).or(best);
    }
    best
}

/// The shipments' columns that may hold these places. The last of equally good ones wins.
fn candidates<'a>(
    end: End,
    (quoted, texts): &Quoted<'_>,
    table: &'a Table,
) -> Vec<Vec<Column<'a>>> {
    let keys: FxHashSet<String> = texts.iter().map(|text| key(text)).collect();
    let is_candidate = |column: &Column<'_>| {
        let is_other_end = column.phrase().has(end.opposite) && !column.phrase().has(Word::Lane);
        !is_other_end && could_hold(*column, &keys) && column.holds(Holds::Places)
    };
    let mut columns: Vec<Column<'a>> = table.columns().filter(is_candidate).collect();
    columns.sort_by_key(|&column| {
        let is_headed_alike = key(column.heading()) == key(quoted.heading());
        (
            is_headed_alike,
            table.role(end.port_role) == Some(column),
            !column.phrase().words.is_empty(),
        )
    });
    let pairs = if end.role == "lane" { pairs_of_ends(table) } else { Vec::new() };
    pairs.into_iter().chain(columns.into_iter().map(|column| vec![column])).collect()
}

/// The column in which shipments without ports name both ends of their lane.
fn in_one_cell<'a>(
    context: Context<'a>,
    origins: &Quoted<'_>,
    destinations: &[String],
) -> Option<Dimension<'a>> {
    let routes = origins.1.iter().zip(destinations).map(|(from, to)| format!("{from} → {to}"));
    let lanes = context.table.columns().filter(|column| column.phrase().has(Word::Lane));
    let lacks_ends = pairs_of_ends(context.table).is_empty();
    let candidates = lanes.filter(|_| lacks_ends).map(|column| vec![column]).collect();
    Dimension::best("origin", candidates, &(origins.0, routes.collect()), context)
}

/// A quick look, which spares reading every column of a wide file in full.
fn could_hold(column: Column<'_>, keys: &FxHashSet<String>) -> bool {
    const CELLS_LOOKED_AT: usize = 10;
    let place = origin_words() | destination_words() | Word::Port | Word::Place | Word::Lane;
    let is_quoted = |cell: &Cell| keys.contains(&key(&cell.shown()));
    (column.phrase().has(place) || column.sample().take(CELLS_LOOKED_AT).any(is_quoted))
        && !is_an_id(column)
}

/// Whether its first cells all differ, and are more than there may be lanes.
fn is_an_id(column: Column<'_>) -> bool {
    let first: FxHashSet<_> = column.cells().take(limits::LANES + 1).map(Cell::shown).collect();
    first.len() > limits::LANES
}

fn pairs_of_ends(table: &Table) -> Vec<Vec<Column<'_>>> {
    const MOST_FOR_AN_END: usize = 4;
    let ends = |words: Words| {
        let is_end =
            move |column: &Column<'_>| column.phrase().has(words) && column.holds(Holds::Places);
        table.columns().filter(is_end).take(MOST_FOR_AN_END)
    };
    ends(origin_words())
        .flat_map(|from| ends(destination_words()).map(move |to| vec![from, to]))
        .collect()
}

/// Rates for one place are taken to be meant for these shipments. Among several, none can be chosen.
fn unmatched(
    role: &str,
    (column, texts): &Quoted<'_>,
    port: Option<Column<'_>>,
) -> Result<Option<Diagnostic>, PlanError> {
    let mut places: Vec<&String> =
        texts.iter().filter(|text| !alternatives(text).is_empty()).collect();
    places.sort_by_key(|text| key(text));
    places.dedup_by_key(|text| key(text));
    let name = column.name();
    match (&places[..], port) {
        ([first, second, ..], _) => {
            let cause = format!(
                "the rates differ by {name:?}, as in {first:?} and {second:?}, but no column of the shipments names any of these places"
            );
            let error = Diagnostic::error(Code::LaneWithoutRates, cause).in_setting("same_place");
            let keep = |error: Diagnostic, place: &String| {
                error.or_read(format!("Use the rates for {place:?}"), |settings| {
                    settings.rates_where.push(Condition::equal(name, place));
                })
            };
            Err(column.table.placed([*first, *second].into_iter().fold(error, keep)).into())
        }
        ([only], Some(port)) => {
            let message = format!(
                "The rates are for {only:?}, which is not among the shipments' {:?}. They are used all the same.",
                port.name()
            );
            Ok(Some(column.warning(Code::LaneWithoutRates, message).or_confirm(|settings| {
                column.table.kind.set_column(settings, role, "");
            })))
        }
        _ => Ok(None),
    }
}
