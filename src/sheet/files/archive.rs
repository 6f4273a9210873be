//! Measuring an xlsx or ods file, without unpacking it into memory.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::room::{Room, check_stop};
use crate::error::{Error, Result};
use crate::limits;
use crate::problem::Stop;

pub(super) fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::input(format!(
        "cannot be read as a workbook; is it damaged, or locked with a password? ({cause})"
    ))
}

/// The room for the sizes that the archive states. They may be false, but zip unpacks no part past
/// its stated size, and [`survey`] refuses one that falls short of it.
pub(super) fn room(bytes: &[u8], stop: &Stop) -> Result<Room> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(damaged)?.size());
    }
    if total > limits::UNPACKED_BYTES {
        let most = limits::UNPACKED_BYTES >> 20;
        return Err(Error::input(format!("unpacked, it is past the limit of {most} MiB")));
    }
    // calamine holds all the texts of a workbook at once.
    check_stop(stop, total as usize)?;
    let room = Room::of_file(total as usize, stop);
    archive.by_name("content.xml").map_or(Ok(()), |content| check_ods_cells(content, &room))?;
    Ok(room)
}

pub(super) struct Survey {
    /// Whether an xlsx worksheet has any.
    pub has_formulas: bool,
}

/// Unpacks every part into nothing. That also tests its checksum, which calamine stops short of.
pub(super) fn survey(bytes: &[u8]) -> io::Result<Survey> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut has_formulas = false;
    let formula_end = memchr::memmem::Finder::new("f>");
    for index in 0..archive.len() {
        let part = archive.by_index(index)?;
        let is_worksheet = part.name_raw().starts_with(b"xl/worksheets/");
        let (stated, mut unpacked) = (part.size(), 0);
        let (mut part, mut last) = (BufReader::with_capacity(1 << 16, part), 0);
        while let chunk @ &[first, ..] = part.fill_buf()? {
            let is_found = || [last, first] == *b"f>" || formula_end.find(chunk).is_some();
            has_formulas = has_formulas || is_worksheet && is_found();
            let length = chunk.len();
            (unpacked, last) = (unpacked + length as u64, chunk[length - 1]);
            part.consume(length);
        }
        if unpacked != stated {
            return Err(io::Error::other("a part is not of its stated size"));
        }
    }
    Ok(Survey { has_formulas })
}

/// A few bytes of ods can repeat a row a million times, and calamine stores every sheet as a full
/// rectangle up to its last value.
fn check_ods_cells(content: impl Read, room: &Room) -> Result<()> {
    let (mut reader, mut buffer) =
        (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    let mut extent = OdsExtent::default();
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => extent.open(&tag),
            Event::Text(text) => extent.add_text(text.len()),
            Event::Eof => return check_stop(&room.stop, extent.bytes()),
            _ => {}
        }
        room.check(extent.rectangle.saturating_add(extent.earlier_sheets), extent.text_bytes)?;
    }
}

#[derive(Default)]
struct OdsExtent {
    /// The cells up to the last value, of the earlier sheets and of this one.
    earlier_sheets: usize,
    rectangle: usize,
    text_bytes: usize,
    row: usize,
    column: usize,
    widest: usize,
    copies_of_row: usize,
    /// 0 for a cell without a value.
    copies_of_cell: usize,
}

impl OdsExtent {
    /// What calamine will take for it.
    fn bytes(&self) -> usize {
        (self.rectangle + self.earlier_sheets) * size_of::<calamine::Data>() + self.text_bytes
    }

    fn open(&mut self, tag: &BytesStart<'_>) {
        match tag.name().as_ref() {
            "table:table" => {
                let earlier_sheets = self.earlier_sheets + self.rectangle;
                *self = Self { earlier_sheets, text_bytes: self.text_bytes, ..Self::default() };
            }
            "table:table-row" => {
                self.copies_of_row = repeats(tag, "table:number-rows-repeated");
                (self.row, self.column) = (self.row.saturating_add(self.copies_of_row), 0);
            }
            "table:table-cell" | "table:covered-table-cell" => self.open_cell(tag),
            "text:s" => self.add_text(repeats(tag, "text:c")),
            _ => {}
        }
    }

    fn open_cell(&mut self, tag: &BytesStart<'_>) {
        let columns = repeats(tag, "table:number-columns-repeated");
        (self.column, self.copies_of_cell) = (self.column.saturating_add(columns), 0);
        for attribute in tag.attributes().flatten() {
            let key: &str = attribute.key.as_ref();
            if key.starts_with("office:") || key == "table:formula" {
                self.widest = self.widest.max(self.column);
                self.rectangle = self.row.saturating_mul(self.widest);
                self.copies_of_cell = columns.saturating_mul(self.copies_of_row);
                self.add_text(attribute.value.len());
            }
        }
    }

    fn add_text(&mut self, bytes: usize) {
        self.text_bytes = self.text_bytes.saturating_add(bytes.saturating_mul(self.copies_of_cell));
    }
}

pub(super) fn repeats(tag: &BytesStart<'_>, attribute: &str) -> usize {
    tag.try_get_attribute(attribute)
        .ok()
        .flatten()
        .and_then(|found| found.value.parse().ok())
        .unwrap_or(1)
}
