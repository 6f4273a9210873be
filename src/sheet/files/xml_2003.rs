//! Excel 2003's XML spreadsheets, which reporting systems send as ".xls".

use std::collections::HashMap;

use quick_xml::escape::resolve_predefined_entity;
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::archive::damaged;
use super::grid::Grid;
use super::number_format::NumberFormat;
use super::room::Room;
use crate::error::Result;
use crate::problem::Stop;
use crate::sheet::cell::{Cell, Sheet};

pub(super) fn is_workbook(text: &str) -> bool {
    text.trim_start().starts_with('<')
        && text.contains("urn:schemas-microsoft-com:office:spreadsheet")
        && text.contains("Worksheet ")
}

pub(super) fn read(text: &str, stop: &Stop) -> Result<Vec<Sheet>> {
    let mut book = Book { grid: Grid::new(Room::of_file(text.len(), stop)), ..Book::default() };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event().map_err(damaged)? {
            // A cell's comment has a Data element of its own.
            Event::Start(tag) if tag.local_name().as_ref() == "Comment" => {
                reader.read_to_end(tag.name()).map_err(damaged)?;
            }
            Event::Start(tag) => book.start(&tag),
            Event::End(tag) => book.end(tag.local_name().as_ref())?,
            Event::Text(text) => book.text += &text.xml10_content(),
            Event::CData(text) => book.text += &text.xml10_content(),
            Event::GeneralRef(name) => match name.resolve_char_ref().map_err(damaged)? {
                Some(letter) => book.text.push(letter),
                None => book.text.extend(resolve_predefined_entity(&name.xml10_content())),
            },
            Event::Eof if book.sheet.name.is_some() => return Err(damaged("it ends too early")),
            Event::Eof => return Ok(book.sheets),
            _ => {}
        }
    }
}

#[derive(Default)]
struct Book {
    sheets: Vec<Sheet>,
    formats: HashMap<String, NumberFormat>,
    from_1904: bool,
    sheet: Sheet,
    grid: Grid,
    /// Rows and columns count from 1, as in the file.
    row: usize,
    column: usize,
    /// Of the open element: its style, its type of data, its text, and the columns that it covers.
    style: String,
    kind: String,
    text: String,
    merged: usize,
    cell: Option<Cell>,
}

impl Book {
    fn start(&mut self, tag: &BytesStart<'_>) {
        let text = |name| attribute(tag, name).unwrap_or_default();
        let number = |name| attribute(tag, name).and_then(|value| value.parse::<u32>().ok());
        let index = |last: usize| number("Index").map_or(last + 1, |index| index.max(1) as usize);
        match tag.local_name().as_ref() {
            "Date1904" => self.from_1904 = true,
            "Style" => self.style = text("ID"),
            "NumberFormat" => {
                let code = text("Format").replace("Percent", "%");
                self.formats.insert(self.style.clone(), NumberFormat::new(&code));
            }
            "Worksheet" => (self.sheet.name, self.row) = (Some(text("Name")), 0),
            "Row" => (self.row, self.column) = (index(self.row), 0),
            "Cell" => {
                (self.column, self.style) = (index(self.column), text("StyleID"));
                self.merged = number("MergeAcross").unwrap_or(0) as usize;
                self.cell = attribute(tag, "Formula").map(|_| Cell::uncalculated());
            }
            "Data" | "Visible" => (self.kind, self.text) = (text("Type"), String::new()),
            _ => {}
        }
    }

    fn end(&mut self, name: &str) -> Result<()> {
        match name {
            "Data" => self.cell = self.value().or(self.cell.take()),
            "Cell" => {
                let cell = self.cell.take().unwrap_or(Cell::Empty);
                self.grid.put(self.row.saturating_sub(1), self.column.saturating_sub(1), cell)?;
                self.column += self.merged;
            }
            "Visible" => self.sheet.hidden = self.text.contains("Hidden"),
            "Worksheet" => {
                let (rows, from_1904) = (self.grid.take_rows(), self.from_1904);
                self.sheets.push(Sheet { rows, from_1904, ..std::mem::take(&mut self.sheet) });
            }
            _ => {}
        }
        Ok(())
    }

    fn value(&self) -> Option<Cell> {
        let text = self.text.trim();
        let cell = match self.kind.as_str() {
            "Number" if text.is_empty() => return None,
            "Number" => text.parse().map_or_else(|_| Cell::text(text), Cell::Number),
            "DateTime" => Cell::iso_date(text),
            "Error" => Cell::Fault(text.into()),
            _ => Cell::text(text),
        };
        Some(self.formats.get(&self.style).cloned().unwrap_or_default().apply(cell))
    }
}

fn attribute(tag: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = tag.attributes().flatten().find(|found| found.key.local_name().as_ref() == name)?;
    found.normalized_value(XmlVersion::Implicit1_0).ok().map(String::from)
}
