//! The file of what stays behind, which the next run reads beside the new orders.
//!
//! It has the orders' own rows, so that it is read just as they were. One more column marks each with
//! what is left of it, as in "pieces 8-10 of 10 / volume 4.5 / weight 900 / may miss 1 / until 2025-03-17".
//! A mark has none of CSV's separators, or its parts could pass for a header.

use std::fmt;
use std::ops::RangeInclusive;

use jiff::Span;
use jiff::civil::Date;
use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostics::{Code, Diagnostic, Findings};
use super::measure::tidy;
use super::pieces::Piece;
use super::settings::{LEFT_BEHIND, Per};
use super::table::Table;
use super::workbook::{Field, Line, Syntax, csv, text, xlsx};
use crate::error::{Error, Result};
use crate::problem::Cancel;
use crate::sheet::{Cell, DecimalMark};

/// A row that is read in the same way has its volume and weight again to within this share.
const TOLERANCE: f64 = 1e-6;
/// The mark of a row that is to be read as a new order.
const NOT_LOADED: &str = "whole";

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Mark {
    /// Counted from 1.
    pub numbers: Vec<RangeInclusive<usize>>,
    pub pieces_in_all: usize,
    pub volume: f64,
    pub weight: f64,
    /// How many departures it may miss from the next one on, and the day of the last that it may take.
    pub may_wait: u64,
    pub until: Option<Date>,
}

/// "8-10 of 10".
pub(super) fn pieces_in_words(numbers: &[RangeInclusive<usize>], in_all: usize) -> String {
    let written = |it: &RangeInclusive<usize>| match it.start() == it.end() {
        true => it.start().to_string(),
        false => format!("{}-{}", it.start(), it.end()),
    };
    format!("{} of {in_all}", Vec::from_iter(numbers.iter().map(written)).join(" and "))
}

impl fmt::Display for Mark {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let pieces = pieces_in_words(&self.numbers, self.pieces_in_all);
        let ([volume, weight], wait) = ([self.volume, self.weight].map(tidy), self.may_wait);
        write!(out, "pieces {pieces} / volume {volume} / weight {weight} / may miss {wait}")?;
        self.until.map_or(Ok(()), |day| write!(out, " / until {day}"))
    }
}

impl Mark {
    fn parse(text: &str) -> Option<Self> {
        let mut parts = text.split(" / ");
        let mut after = |word: &str| parts.next().map(|part| part.strip_prefix(word));
        let (numbers, in_all) = after("pieces ")??.split_once(" of ")?;
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            Some(first.parse().ok()?..=last.parse().ok()?)
        };
        Some(Self {
            numbers: numbers.split(" and ").map(range).collect::<Option<_>>()?,
            pieces_in_all: in_all.parse().ok()?,
            volume: after("volume ")??.parse().ok()?,
            weight: after("weight ")??.parse().ok()?,
            may_wait: after("may miss ")??.parse().ok()?,
            until: match after("until ") {
                Some(day) => Some(day?.parse().ok()?),
                None => None,
            },
        })
    }
}

/// By the row's place in the table.
#[derive(Default)]
pub(super) struct Marks(FxHashMap<usize, Mark>);

impl Marks {
    /// Records a fault for each of the `rows` whose mark cannot be read.
    pub(super) fn read(table: &Table, rows: &[usize], findings: &mut Findings) -> Self {
        let Some(column) = table.named(LEFT_BEHIND) else { return Self::default() };
        findings.used.push(("left behind", column.index));
        let mut marks = FxHashMap::default();
        for &row in rows {
            match &*column.cell(row).shown() {
                "" | NOT_LOADED => {}
                text if let Some(mark) = Mark::parse(text) => _ = marks.insert(row, mark),
                _ => column.fault(
                    findings,
                    row,
                    "is not like \"pieces 8-10 of 10 / volume 4.5 / weight 900 / may miss 1\"",
                ),
            }
        }
        Self(marks)
    }

    pub(super) fn of(&self, row: usize) -> Option<&Mark> {
        self.0.get(&row)
    }

    /// The one for which they were left, if departures are this `interval` apart.
    pub(super) fn next_departure(&self, interval: Span) -> Option<Date> {
        let first_day = |mark: &Mark| {
            mark.until?.checked_sub(interval.checked_mul(mark.may_wait.try_into().ok()?).ok()?).ok()
        };
        self.0.values().filter_map(first_day).max()
    }

    /// The new ones among the `rows` that have the id of one which was left behind or, without ids, all its cells.
    pub(super) fn given_again(&self, table: &Table, rows: &[usize]) -> Vec<usize> {
        let Some(marks) = table.named(LEFT_BEHIND) else { return Vec::new() };
        let all = || table.columns().filter(|it| it.index != marks.index).collect();
        let telling: Vec<_> = table.role("id").map_or_else(all, |id| vec![id]);
        let key = |row: usize| Vec::from_iter(telling.iter().map(|it| it.cell(row).shown()));
        let (new, old): (Vec<usize>, Vec<_>) =
            rows.iter().partition(|&&row| marks.cell(row).is_empty());
        let old: FxHashSet<_> = old.into_iter().map(key).filter(|it| it != &[""]).collect();
        new.into_iter().filter(|&row| old.contains(&key(row))).collect()
    }

    /// Keeps the `pieces` of a row that its mark names. It is an error unless they come to what it states.
    pub(super) fn apply(
        &self,
        table: &Table,
        row: usize,
        pieces: &mut Vec<Piece>,
    ) -> Option<Diagnostic> {
        let (mark, column, in_all) =
            (self.of(row)?, table.named(LEFT_BEHIND)?, pieces.first()?.number.1);
        for piece in pieces.iter_mut() {
            let own = piece.number.0..piece.number.0 + piece.copies;
            let left =
                mark.numbers.iter().find(|it| own.contains(it.start()) && own.contains(it.end()));
            (piece.number.0, piece.copies) =
                left.map_or((0, 0), |it| (*it.start(), it.clone().count()));
        }
        pieces.retain(|piece| piece.copies > 0);
        let (volume, weight) =
            (Piece::total(pieces, |it| it.volume), Piece::total(pieces, |it| it.weight));
        let agrees = |own: f64, stated: f64| (own - stated).abs() <= TOLERANCE * own;
        if in_all == mark.pieces_in_all
            && agrees(volume, mark.volume)
            && agrees(weight, mark.weight)
        {
            return None;
        }
        let [volume, weight] = [volume, weight].map(tidy);
        let cause = format!(
            "does not suit the row, which is now read as {in_all} pieces, with a volume of {volume} and a weight of {weight} in those; read it with the settings of the run that left it"
        );
        // These are what a few rows on their own may no longer show.
        Some(
            (column.error(Code::BadCell, row, &cause))
                .or_read("Read each size as the row's total", |it| it.volume_per = Some(Per::Row))
                .or_read("Read each size as one piece's", |it| it.volume_per = Some(Per::Piece))
                .or_read("Read a comma as the decimal mark", |it| {
                    it.decimal = Some(DecimalMark::Comma)
                })
                .or_read("Read a point as the decimal mark", |it| {
                    it.decimal = Some(DecimalMark::Point)
                }),
        )
    }
}

/// The orders as they were written, without any marks.
pub(super) struct Rows {
    headings: Vec<String>,
    cells: Vec<Vec<Cell>>,
    /// It says something of the decimal mark.
    separator: u8,
}

impl Rows {
    pub(super) fn of(table: &Table) -> Self {
        let of_marks = table.named(LEFT_BEHIND).map(|column| column.index);
        let columns = || table.columns().filter(|column| Some(column.index) != of_marks);
        let cells = |row: usize| columns().map(|column| column.cell(row).clone()).collect();
        Self {
            headings: columns().map(|column| column.heading().to_owned()).collect(),
            cells: (0..table.rows.len()).map(cells).collect(),
            separator: table.separator.unwrap_or(b','),
        }
    }

    /// The file with these `rows`, each by its place.
    pub(super) fn file(&self, syntax: Syntax, rows: &[(usize, Option<&Mark>)]) -> Result<Vec<u8>> {
        let header = self.headings.iter().map(String::as_str).chain([LEFT_BEHIND]).collect();
        let line = |&(row, mark): &(usize, Option<&Mark>)| -> Line {
            let mark = Field::Text(mark.map_or(NOT_LOADED.to_owned(), Mark::to_string));
            self.cells[row].iter().map(field).chain([mark]).collect()
        };
        let lines: Vec<Line> = rows.iter().map(line).collect();
        // As text, 1.125 may be read as a thousand and more.
        let would_change = |it: &Field| {
            matches!(it, Field::Shown(..)) || matches!(it, Field::Number(it) if it.fract() != 0.0)
        };
        match syntax {
            Syntax::Csv if lines.iter().flatten().any(would_change) => Err(Error::input(
                "the orders come from a workbook, whose numbers text would not keep; let the name end in .xlsx",
            )),
            Syntax::Csv => {
                csv((header, self.separator), lines.into_iter(), &[]).map_err(Error::failure)
            }
            Syntax::Xlsx => {
                xlsx(Vec::new(), (LEFT_BEHIND, header, lines.into_iter()), &[], &Cancel::new())
                    .map_err(Error::failure)
            }
        }
    }
}

fn field(cell: &Cell) -> Field {
    match cell {
        Cell::Empty => Field::Empty,
        Cell::Number(number) => Field::Number(*number),
        Cell::Formatted(number, unit) if **unit != "%" => Field::Shown(*number, unit.to_string()),
        cell => text(&cell.shown()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_read_as_it_was_written() {
        let mark =
            Mark { numbers: vec![3..=4, 7..=7], pieces_in_all: 7, volume: 4.5, ..Mark::default() };
        assert_eq!(mark.to_string(), "pieces 3-4 and 7 of 7 / volume 4.5 / weight 0 / may miss 0");
        for until in [None, Some(Date::constant(2025, 3, 17))] {
            let mark = Mark { until, ..mark.clone() };
            assert_eq!(Mark::parse(&mark.to_string()), Some(mark));
        }
        assert_eq!(Mark::parse(&format!("{mark} / until soon")), None);
    }
}
