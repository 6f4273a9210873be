//! Finding the header, which may stand below a title or a form, and take two rows.

use std::cmp::Reverse;

use super::heading::{Fit, Heading};
use super::roles::Finder;
use crate::planner::diagnostics::TableKind;
use crate::sheet::{Cell, Holds, Row, Word, Words, currency, key, leftover};

/// The header must be among so many rows that are not empty.
pub(crate) const SEARCHED_ROWS: usize = 50;
/// Below a header, numbers start within so many rows: a second header and a caption may come first.
const ROWS_TO_FIRST_NUMBER: usize = 3;
/// A row with so many numbers is no rival to a header above it. Judging it would take a millisecond.
const VALUES_OF_DATA: usize = 3;
/// A row is judged by so many of its cells.
const JUDGED_CELLS: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grade {
    Incomplete,
    /// Shipments with sizes, but without departures.
    Undated,
    Complete,
    /// It has all the usual columns by name.
    Certain,
}

/// How much a row looks like the header. More is better.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Likeness {
    /// Whether it has its columns, with numbers below them. A line of a form has them beside it.
    heads_numbers: bool,
    pub grade: Grade,
    /// Known headings, less numbers and dates.
    known: isize,
    width: usize,
}

/// A sheet's rows, divided at the header.
pub(super) struct Parts<'a> {
    pub title: &'a [Row],
    pub header: Option<Row>,
    pub below: &'a [Row],
}

impl Finder<'_> {
    /// The place of the row most like a header.
    pub(crate) fn best_row(&self, rows: &[Row]) -> Option<(usize, Likeness)> {
        let mut seen: Vec<(usize, Likeness)> = Vec::new();
        for place in 0..rows.len().min(SEARCHED_ROWS) {
            if seen.iter().any(|(_, likeness)| likeness.heads_numbers) && self.is_data(&rows[place])
            {
                continue;
            }
            let likeness = self.likeness(&rows[place], &rows[place + 1..]);
            if likeness.grade == Grade::Certain && likeness.heads_numbers {
                return Some((place, likeness));
            }
            seen.push((place, likeness));
        }
        seen.into_iter().min_by_key(|&(_, likeness)| Reverse(likeness))
    }

    /// At the [`best_row`](Self::best_row).
    pub(super) fn divide<'a>(
        &self,
        rows: &'a [Row],
        (place, likeness): (usize, Likeness),
    ) -> Parts<'a> {
        if self.starts_with_data(&rows[0]) {
            return Parts { title: &[], header: None, below: rows };
        }
        let (mut title, mut header, mut below) =
            (&rows[..place], rows[place].clone(), &rows[place + 1..]);
        if let [next, rest @ ..] = below
            && let Some(lower) = self.lower_half(next, rest, likeness.grade)
        {
            (header, below) = (joined(&header, &lower), rest);
        } else if let [rest @ .., upper] = title
            && (likeness.grade < Grade::Certain || repeats_itself(&header))
            && is_upper_half(upper, &header)
        {
            (header, title) = (joined(upper, &header), rest);
        }
        Parts { title, header: Some(header), below }
    }

    /// Whether the user names columns by their places, and the first row has a number in one.
    fn starts_with_data(&self, first: &Row) -> bool {
        let headings = Heading::all(Some(first), 0);
        let is_named = |heading: &Heading| self.given_names().any(|name| heading.is_at(name));
        first.cells().iter().zip(&headings).any(|(cell, it)| is_named(it) && cell.is_plain_number())
    }

    fn is_data(&self, row: &Row) -> bool {
        let is_figure = |cell: &&Cell| is_value(cell) && !self.kind.names_a_type(cell);
        row.cells().iter().filter(is_figure).take(VALUES_OF_DATA).count() == VALUES_OF_DATA
    }

    fn likeness(&self, row: &Row, below: &[Row]) -> Likeness {
        let headings = Heading::all(Some(row), row.width as usize);
        let found = self.assign(&headings, None);
        let cells = row.cells().iter().take(JUDGED_CELLS).enumerate();
        let (types, others): (Vec<_>, Vec<_>) = cells.partition(|it| self.kind.names_a_type(it.1));
        let values = others.iter().filter(|(_, cell)| is_value(cell)).count() as isize;
        let known = (found.len() + types.len()) as isize - values;
        // A whole line in one cell is a title, or has another separator.
        let known = if row.cells().len() > 1 { known } else { known.min(0) };
        let has =
            |role: &str, worst: Fit| found.iter().any(|it| it.role == role && it.fit <= worst);
        let is_undated =
            self.kind == TableKind::Shipments && !has("departure", Fit::Guessed(usize::MAX));
        let grade = match self.missing(&headings, None, &found).is_empty() {
            true if self.kind.usual_roles().iter().all(|role| has(role, Fit::BY_NAME)) => {
                Grade::Certain
            }
            true if known > 2 * values && is_undated => Grade::Undated,
            true if known > 2 * values => Grade::Complete,
            _ => Grade::Incomplete,
        };
        let of_figures = found.iter().filter(|taken| self.holds_figures(taken.role));
        let mut columns = of_figures.map(|taken| taken.column).chain(types.iter().map(|it| it.0));
        let heads_numbers = grade > Grade::Incomplete
            && columns.any(|column| {
                let first = &below[..below.len().min(ROWS_TO_FIRST_NUMBER)];
                Holds::Dimensions.suits(first, column)
                    || first.iter().any(|row| row.cell(column).is_amount())
            });
        Likeness { heads_numbers, grade, known, width: row.cells().len() }
    }

    /// The part of `row` that completes the header above it, if it is such a row.
    fn lower_half(&self, row: &Row, below: &[Row], upper: Grade) -> Option<Row> {
        let is_filled = |cell: &&Cell| !key(&cell.shown()).is_empty();
        let filled: Vec<&Cell> = row.cells().iter().filter(is_filled).collect();
        let are_types =
            upper < Grade::Certain && filled.iter().all(|cell| self.kind.names_a_type(cell));
        let are_parts = filled.iter().all(|cell| is_part_of_a_heading(cell));
        if filled.len() > 1 && (are_types || are_parts) {
            return Some(row.clone());
        }
        let is_data = |cell: &Cell| is_value(cell) || cell.is_amount() || cell.is_date();
        if row.cells().iter().any(is_data) {
            return None;
        }
        // In a row of units, only what stands above numbers matters, and not "dd.mm.yyyy".
        let above_numbers = |(column, cell): (usize, &Cell)| {
            let is_figure =
                Holds::Numbers.suits(below, column) || Holds::Dimensions.suits(below, column);
            if is_figure { cell.clone() } else { Cell::Empty }
        };
        let units =
            Row::new(row.number, row.cells().iter().enumerate().map(above_numbers).collect())?;
        let is_unit = |cell: &Cell| {
            cell.phrase().has(Words::UNITS) && is_part_of_a_heading(cell)
                || currency(&cell.shown()).is_some()
        };
        units.cells().iter().any(is_unit).then_some(units)
    }
}

fn is_value(cell: &Cell) -> bool {
    cell.is_plain_number() || matches!(cell, Cell::Date(_) | Cell::Formatted(..))
}

/// A unit, a side, or a word such as "Gross" or "Spot".
fn is_part_of_a_heading(cell: &Cell) -> bool {
    use Word::*;
    let sides = Length | Width | Height | Depth;
    let amounts = Volume | Gross | Net | Total | Sum | Each | Carton | Piece | Count;
    let (phrase, parts) = (cell.phrase(), sides | amounts | Contract | Spot | Price);
    phrase.is_understood() && phrase.is_only(parts) && leftover(&cell.shown(), parts).is_empty()
}

/// A row such as "POL | POD | Contract | | Spot", above the container types.
fn is_upper_half(row: &Row, header: &Row) -> bool {
    let mut later = row.cells().iter().skip(1).filter(|cell| !cell.is_empty()).peekable();
    let is_group = |cell: &Cell| cell.phrase().has(Word::Contract | Word::Spot | Word::Surcharge);
    let has_gaps = header.cells().iter().any(Cell::is_empty) || repeats_itself(header);
    row.number + 1 == header.number
        && later.peek().is_some()
        && later.clone().all(|cell| matches!(cell, Cell::Text(_)))
        && has_gaps
        && (later.clone().any(is_group) || later.all(|cell| cell.phrase().is_understood()))
}

fn repeats_itself(row: &Row) -> bool {
    let cells = &row.cells()[..row.cells().len().min(JUDGED_CELLS)];
    cells.iter().enumerate().any(|(place, cell)| !cell.is_empty() && cells[..place].contains(cell))
}

/// An upper cell that has a lower one covers the columns up to the next, as a merged cell does.
fn joined(upper: &Row, lower: &Row) -> Row {
    let mut group = &Cell::Empty;
    let heading = |column| {
        let (above, own) = (upper.cell(column), lower.cell(column));
        if !above.is_empty() || own.is_empty() {
            group = above;
        }
        let heading = if key(&own.shown()).is_empty() && currency(&own.shown()).is_none() {
            above.clone()
        } else if group == own {
            own.clone()
        } else {
            Cell::text(&format!("{group} {own}"))
        };
        if own.is_empty() {
            group = &Cell::Empty;
        }
        heading
    };
    let cells = (0..upper.width.max(lower.width) as usize).map(heading).collect();
    Row::new(lower.number, cells).unwrap_or_else(|| lower.clone())
}
