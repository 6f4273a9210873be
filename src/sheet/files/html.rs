//! The tables of an HTML page, which web systems send as ".xls".

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::grid::Grid;
use super::room::{Room, text_bytes};
use crate::error::Result;
use crate::problem::Stop;
use crate::sheet::cell::{Cell, Sheet};

/// As in the HTML standard.
const MOST_COLUMNS_SPANNED: usize = 1_000;

pub(super) fn has_table(text: &str) -> bool {
    let opens_table = |tag: &[u8]| tag.eq_ignore_ascii_case(b"<table");
    text.trim_start().starts_with('<') && text.as_bytes().windows(6).any(opens_table)
}

/// A sheet for each table. Tables may stand inside each other, and end tags may be missing.
pub(super) fn read(text: &str, stop: &Stop) -> Result<Vec<Sheet>> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    let (mut open, mut closed, mut cells) = (Vec::<Table>::new(), Vec::new(), 0);
    let room = Room::of_file(text.len(), stop);
    for Ok(token) in Tokenizer::new_with_emitter(text, emitter) {
        match (token, open.last_mut()) {
            (Token::StartTag(tag), _) if *tag.name == b"table" => {
                open.push(Table { grid: Grid::new(room.clone()), ..Table::default() })
            }
            (Token::EndTag(tag), _) if *tag.name == b"table" => closed.extend(open.pop()),
            (Token::StartTag(tag), Some(table)) => cells += table.start(&tag)?,
            (Token::EndTag(tag), Some(table)) if matches!(&tag.name[..], b"td" | b"th") => {
                table.end_cell()?
            }
            (Token::String(text), Some(table)) => table.write(&String::from_utf8_lossy(&text)),
            _ => {}
        }
        room.check(cells, 0)?;
    }
    let sheet = |(mut table, number): (Table, usize)| {
        table.end_cell()?;
        let name = Some(format!("table {number}"));
        Ok(Sheet { name, rows: table.grid.take_rows(), ..Sheet::default() })
    };
    closed.into_iter().chain(open).zip(1..).map(sheet).collect()
}

#[derive(Default)]
struct Table {
    grid: Grid,
    /// From 1, once a row has begun.
    row: usize,
    column: usize,
    cell: Option<OpenCell>,
    /// For each column, a cell from above and the last row that it spans.
    spans: Vec<(Cell, usize)>,
}

struct OpenCell {
    text: String,
    /// Excel keeps the unrounded number in an attribute.
    exact: Option<f64>,
    columns: usize,
    rows: usize,
}

impl Table {
    /// Returns how many cells the tag adds, with a long text that it repeats counted as several.
    fn start(&mut self, tag: &StartTag<()>) -> Result<usize> {
        let number = |name: &str| {
            let value = tag.attributes.get(name.as_bytes())?;
            String::from_utf8_lossy(value).trim().parse::<f64>().ok()
        };
        let span = |name| number(name).map_or(1, |count| (count as usize).max(1));
        match &tag.name[..] {
            b"tr" => {
                self.end_cell()?;
                (self.row, self.column) = (self.row + 1, 0);
                self.copy_spanning_cells()?;
                let repeated = self.spans.iter().filter(|span| span.1 >= self.row);
                let text: usize = repeated.map(|span| text_bytes(&span.0)).sum();
                Ok(self.spans.len() + text / size_of::<Cell>())
            }
            b"td" | b"th" => {
                self.end_cell()?;
                let (columns, rows) = (span("colspan").min(MOST_COLUMNS_SPANNED), span("rowspan"));
                let exact = number("x:num");
                self.cell = Some(OpenCell { text: String::new(), exact, columns, rows });
                Ok(columns)
            }
            b"br" | b"p" | b"div" => {
                self.write(" ");
                Ok(0)
            }
            _ => Ok(0),
        }
    }

    fn write(&mut self, text: &str) {
        if let Some(cell) = &mut self.cell {
            cell.text += text;
        }
    }

    fn end_cell(&mut self) -> Result<()> {
        let Some(OpenCell { text, exact, columns, rows }) = self.cell.take() else { return Ok(()) };
        let text = text.split_ascii_whitespace().collect::<Vec<_>>().join(" ");
        // Beside a unit, a percent sign or a date's strokes, the text says more than the number.
        let is_plain = text.chars().all(|c| c.is_ascii_digit() || ".,".contains(c));
        let mut cell = exact.filter(|_| is_plain).map_or_else(|| Cell::text(&text), Cell::Number);
        self.row = self.row.max(1);
        for _ in 0..columns {
            if rows > 1 {
                self.spans.resize(self.spans.len().max(self.column + 1), (Cell::Empty, 0));
                self.spans[self.column] = (cell.clone(), self.row.saturating_add(rows - 1));
            }
            self.put(std::mem::replace(&mut cell, Cell::Empty))?;
        }
        self.copy_spanning_cells()
    }

    fn copy_spanning_cells(&mut self) -> Result<()> {
        while let Some((cell, _)) = self.spans.get(self.column).filter(|span| span.1 >= self.row) {
            // A name holds for every row that it spans, but an amount must not count twice.
            self.put(if cell.is_amount() { Cell::Empty } else { cell.clone() })?;
        }
        Ok(())
    }

    fn put(&mut self, cell: Cell) -> Result<()> {
        self.column += 1;
        self.grid.put(self.row - 1, self.column - 1, cell)
    }
}
