//! Which columns of the shipments hold the places that the rates are quoted for.

use rustc_hash::FxHashSet;

use super::places::{Places, alternatives};
use crate::error::{Error, Result};
use crate::limits;
use crate::planner::rates::Rates;
use crate::sheet::{Cell, Column, Findings, Holds, Table, Word, Words, key, shell_word};

/// One way in which rates differ by place: by origin, by destination or by a lane's name.
pub(super) struct Dimension<'a> {
    /// One, or the two ends of a lane that the rates name in one cell.
    pub columns: Vec<Column<'a>>,
    places: Vec<Places>,
    /// The keys for which each quote holds; none stands for all.
    of_quote: Vec<Vec<String>>,
}

impl Dimension<'_> {
    /// The key of the `nth` of the rows that count.
    pub(super) fn key(&self, nth: usize) -> String {
        self.places.iter().map(|places| places.key(nth)).collect()
    }

    pub(super) fn admits(&self, quote: usize, key: &str) -> bool {
        self.is_open(quote) || self.of_quote[quote].iter().any(|known| known == key)
    }

    pub(super) fn is_open(&self, quote: usize) -> bool {
        self.of_quote[quote].is_empty()
    }
}

pub(in crate::planner) fn origin_words() -> Words {
    Word::Origin | Word::Departure | Word::Ship | Word::Depot
}

pub(in crate::planner) fn destination_words() -> Words {
    Word::Destination | Word::Arrival
}

/// Columns are matched by their values, since the two files rarely head them alike.
pub(super) fn dimensions<'a>(
    table: &'a Table,
    rows: &[usize],
    rates: &Rates,
    lane_by: &[Column<'a>],
    findings: &mut Findings,
) -> Result<Vec<Dimension<'a>>> {
    let ends = ["origin", "destination"].map(|role| rates.texts(|sheet| sheet.role(role)));
    let lane = rates.texts(|sheet| sheet.role("lane")).filter(|_| ends.iter().all(Option::is_none));
    let [origin, destination] = ends;
    if let Some((from, to)) = origin.as_ref().zip(destination.as_ref())
        && let Some(route) = in_one_cell(table, rows, &from.1, &to.1)
    {
        return Ok(vec![route]);
    }
    let sides = [
        (origin, "pol", destination_words()),
        (destination, "pod", Word::Origin | Word::Departure),
        (lane, "", Words::default()),
    ];
    let mut found: Vec<Dimension<'a>> = Vec::new();
    for (quoted, port_role, other_side) in sides {
        let Some((heading, texts)) = quoted else { continue };
        let is_free =
            |column: &Column<'_>| found.iter().all(|taken| taken.columns[0].index != column.index);
        let is_candidate = |column: &Column<'_>| {
            let is_other_side = column.phrase().has(other_side) && !column.phrase().has(Word::Lane);
            !is_other_side && column.holds(Holds::Places) && could_hold(*column, &texts)
        };
        let mut candidates: Vec<Vec<Column<'a>>> = table
            .columns()
            .filter(is_free)
            .filter(is_candidate)
            .map(|column| vec![column])
            .collect();
        // The last of equally good candidates wins.
        let is_port = |column: Column<'_>| {
            table.role(port_role).is_some_and(|port| port.index == column.index)
        };
        candidates.sort_by_key(|columns| {
            (
                key(columns[0].heading()) == key(heading),
                is_port(columns[0]),
                !columns[0].phrase().words.is_empty(),
            )
        });
        if port_role.is_empty() {
            candidates.splice(0..0, pairs_of_ends(table));
        }
        match best(candidates, rows, &texts) {
            Some(dimension) => found.push(dimension),
            None => unmatched(
                heading,
                &texts,
                table.role(port_role).or(table.named(heading)),
                findings,
            )?,
        }
    }
    // Where nothing else tells a type's rates apart, any heading that both files have may.
    let by_any = lane_by.is_empty() && found.is_empty() && rates.repeat_a_type();
    let mut others: Vec<Column<'a>> = match by_any {
        true => table.columns().filter(|column| rates.leave_unused(column.heading())).collect(),
        false => lane_by.to_vec(),
    };
    others.retain(|column| found.iter().all(|taken| taken.columns[0].index != column.index));
    for column in others {
        if let Some((_, texts)) = rates.texts(|sheet| sheet.named(column.heading())) {
            found.extend(best(vec![vec![column]], rows, &texts));
        }
    }
    Ok(found)
}

/// The column in which shipments without ports name both ends of their lane.
fn in_one_cell<'a>(
    table: &'a Table,
    rows: &[usize],
    origins: &[String],
    destinations: &[String],
) -> Option<Dimension<'a>> {
    let routes: Vec<String> =
        origins.iter().zip(destinations).map(|(from, to)| format!("{from} → {to}")).collect();
    let lanes = table.columns().filter(|column| column.phrase().has(Word::Lane));
    let lacks_ends = pairs_of_ends(table).is_empty();
    best(lanes.filter(|_| lacks_ends).map(|column| vec![column]).collect(), rows, &routes)
}

/// A quick look, which spares reading every column of a wide file in full.
fn could_hold(column: Column<'_>, texts: &[String]) -> bool {
    let place = origin_words() | destination_words() | Word::Port | Word::Place | Word::Lane;
    let is_quoted = |cell| texts.iter().any(|text| key(text) == key(&ToString::to_string(cell)));
    (column.phrase().has(place) || column.sample().take(10).any(is_quoted)) && !is_an_id(column)
}

/// Whether its first cells all differ, and are more than there may be lanes.
fn is_an_id(column: Column<'_>) -> bool {
    let first: FxHashSet<_> = column.cells().take(limits::LANES + 1).map(Cell::shown).collect();
    first.len() > limits::LANES
}

fn pairs_of_ends(table: &Table) -> Vec<Vec<Column<'_>>> {
    let ends = |words: Words| {
        table
            .columns()
            .filter(move |column| column.phrase().has(words) && column.holds(Holds::Places))
            .take(4)
    };
    ends(origin_words())
        .flat_map(|from| ends(destination_words()).map(move |to| vec![from, to]))
        .collect()
}

/// The candidate that finds rates for the most rows, if any does.
fn best<'a>(
    candidates: Vec<Vec<Column<'a>>>,
    rows: &[usize],
    texts: &[String],
) -> Option<Dimension<'a>> {
    let of_quote: Vec<Vec<String>> = texts.iter().map(|text| alternatives(text)).collect();
    let quoted: FxHashSet<&String> = of_quote.iter().flatten().collect();
    let rated = candidates.into_iter().map(|columns| {
        let places = columns.iter().map(|&column| Places::of(column, rows)).collect();
        let dimension = Dimension { columns, places, of_quote: Vec::new() };
        ((0..rows.len()).filter(|&nth| quoted.contains(&dimension.key(nth))).count(), dimension)
    });
    let (_, dimension) = rated.filter(|rated| rated.0 > 0).max_by_key(|rated| rated.0)?;
    Some(Dimension { of_quote, ..dimension })
}

/// Rates for one place are taken to be meant for these shipments. Among several, none can be chosen.
fn unmatched(
    heading: &str,
    texts: &[String],
    port: Option<Column<'_>>,
    findings: &mut Findings,
) -> Result<()> {
    let mut places: Vec<&String> =
        texts.iter().filter(|text| !alternatives(text).is_empty()).collect();
    places.sort_by_key(|text| key(text));
    places.dedup_by_key(|text| key(text));
    match (&places[..], port) {
        ([first, second, ..], _) => Err(Error::input(format!(
            "the rates differ by {heading:?}, as in {first:?} and {second:?}, but no column of the shipments names any of these places; spell them alike, or keep one with --rates-where {}",
            shell_word(&format!("{heading}={first}"))
        ))),
        ([only], Some(port)) => {
            findings.doubt(format!(
                "The rates are for {only:?}, which is not among the shipments' {:?}. They are used all the same; {} confirms that.",
                port.heading(),
                if port.phrase().has(destination_words()) { "--rates-column destination=" } else { "--rates-column origin=" }
            ));
            Ok(())
        }
        _ => Ok(()),
    }
}
