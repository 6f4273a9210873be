//! The file of what stays behind, which the next run reads beside the new orders.
//!
//! It has the orders' own rows, so that it is read just as they were. One more column marks each with
//! what is left of it, as in "pieces 8-10 of 10, volume 4.5, may miss 1".

use std::fmt;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;

use super::diagnostics::{Code, Diagnostic, Findings};
use super::loads::{Syntax, csv};
use super::measure::tidy;
use super::pieces::Piece;
use super::settings::LEFT_BEHIND;
use super::table::Table;
use super::workbook::{Field, Line, text, xlsx};
use crate::error::{Error, Result};
use crate::sheet::{Cell, Row, Sheet};

/// A row that is read in the same way has its volume again to within this share.
const TOLERANCE: f64 = 1e-6;

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Mark {
    /// Counted from 1.
    pub numbers: Vec<RangeInclusive<usize>>,
    pub pieces_in_all: usize,
    pub volume: f64,
    /// How many departures it may miss from the next one on.
    pub may_wait: u64,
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
        write!(out, "pieces {pieces}, volume {}, may miss {}", tidy(self.volume), self.may_wait)
    }
}

impl Mark {
    fn parse(text: &str) -> Option<Self> {
        let (numbers, rest) = text.strip_prefix("pieces ")?.split_once(" of ")?;
        let (in_all, rest) = rest.split_once(", volume ")?;
        let (volume, may_wait) = rest.split_once(", may miss ")?;
        let range = |text: &str| {
            let (first, last) = text.split_once('-').unwrap_or((text, text));
            Some(first.parse().ok()?..=last.parse().ok()?)
        };
        Some(Self {
            numbers: numbers.split(" and ").map(range).collect::<Option<_>>()?,
            pieces_in_all: in_all.parse().ok()?,
            volume: volume.parse().ok()?,
            may_wait: may_wait.parse().ok()?,
        })
    }
}

/// By the row's place in the table.
#[derive(Default)]
pub(super) struct Marks(pub FxHashMap<usize, Mark>);

impl Marks {
    /// Records a fault for each of the `rows` whose mark cannot be read.
    pub(super) fn read(table: &Table, rows: &[usize], findings: &mut Findings) -> Self {
        let Some(column) = table.named(LEFT_BEHIND) else { return Self::default() };
        findings.used.push(("left behind", column.index));
        let mut marks = FxHashMap::default();
        for &row in rows.iter().filter(|&&row| !column.cell(row).is_empty()) {
            match Mark::parse(&column.cell(row).shown()) {
                Some(mark) => _ = marks.insert(row, mark),
                None => column.fault(
                    findings,
                    row,
                    "is not like \"pieces 8-10 of 10, volume 4.5, may miss 1\"",
                ),
            }
        }
        Self(marks)
    }

    pub(super) fn may_wait(&self, row: usize) -> Option<u64> {
        self.0.get(&row).map(|mark| mark.may_wait)
    }

    /// Keeps the `pieces` of a row that its mark names, if they come to the volume that it states.
    pub(super) fn apply(
        &self,
        table: &Table,
        row: usize,
        pieces: &mut Vec<Piece>,
    ) -> Result<(), Box<Diagnostic>> {
        let Some((mark, column)) =
            self.0.get(&row).zip(table.named(LEFT_BEHIND)).filter(|_| !pieces.is_empty())
        else {
            return Ok(());
        };
        let in_all = pieces[0].number.1;
        for piece in pieces.iter_mut() {
            let own = piece.number.0..piece.number.0 + piece.copies;
            let left =
                mark.numbers.iter().find(|it| own.contains(it.start()) && own.contains(it.end()));
            (piece.number.0, piece.copies) =
                left.map_or((0, 0), |it| (*it.start(), it.clone().count()));
        }
        pieces.retain(|piece| piece.copies > 0);
        let volume = Piece::total(pieces, |piece| piece.volume);
        if in_all == mark.pieces_in_all && (volume - mark.volume).abs() <= TOLERANCE * volume {
            return Ok(());
        }
        let cause = format!(
            "does not suit the row, which is now read as {in_all} pieces, with a volume of {} in those; read it with the settings of the run that left it",
            tidy(volume)
        );
        Err(Box::new(column.error(Code::BadCell, row, &cause)))
    }
}

/// Whether these `sheets` are such a file with nothing in it.
pub(super) fn is_empty_file(sheets: &[Sheet]) -> bool {
    let is_header = |row: &Row| row.cells().last().is_some_and(|cell| cell.shown() == LEFT_BEHIND);
    matches!(sheets, [sheet] if matches!(&sheet.rows[..], [row] if is_header(row)))
}

/// The orders as they were written, without any marks.
pub(super) struct Rows {
    headings: Vec<String>,
    cells: Vec<Vec<Cell>>,
}

impl Rows {
    pub(super) fn of(table: &Table) -> Self {
        let of_marks = table.named(LEFT_BEHIND).map(|column| column.index);
        let columns = || table.columns().filter(|column| Some(column.index) != of_marks);
        let cells = |row: usize| columns().map(|column| column.cell(row).clone()).collect();
        Self {
            headings: columns().map(|column| column.heading().to_owned()).collect(),
            cells: (0..table.rows.len()).map(cells).collect(),
        }
    }

    /// The file with these `rows`, each by its place. One without a mark was not yet ready.
    pub(super) fn file(&self, syntax: Syntax, rows: &[(usize, Option<&Mark>)]) -> Result<Vec<u8>> {
        let header = self.headings.iter().map(String::as_str).chain([LEFT_BEHIND]).collect();
        let line = |&(row, mark): &(usize, Option<&Mark>)| -> Line {
            let mark = mark.map_or(Field::Empty, |it| text(&it.to_string()));
            self.cells[row].iter().map(field).chain([mark]).collect()
        };
        let lines: Vec<Line> = rows.iter().map(line).collect();
        // As text, 1.250 may be read as a thousand and more.
        let would_change = |it: &Field| {
            matches!(it, Field::Shown(..)) || matches!(it, Field::Number(it) if it.fract() != 0.0)
        };
        match syntax {
            Syntax::Csv if lines.iter().flatten().any(would_change) => Err(Error::input(
                "the orders come from a workbook, whose numbers text would not keep; let the name end in .xlsx",
            )),
            Syntax::Csv => csv(header, lines.into_iter(), &[]).map_err(Error::failure),
            Syntax::Xlsx => xlsx(Vec::new(), (LEFT_BEHIND, header, lines.into_iter()), &[])
                .map_err(Error::failure),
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
        let mark = Mark { numbers: vec![3..=4, 7..=7], pieces_in_all: 7, volume: 4.5, may_wait: 1 };
        assert_eq!(mark.to_string(), "pieces 3-4 and 7 of 7, volume 4.5, may miss 1");
        assert_eq!(Mark::parse(&mark.to_string()), Some(mark));
    }
}
