//! The number formats of an xls file's cells, which calamine does not give. The records are those
//! of Microsoft's [MS-XLS]. calamine has checked the file, so a record that is cut short is passed over.

use std::collections::HashMap;
use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_16LE, WINDOWS_1252};

use super::archive::damaged;
use super::number_format::{NumberFormat, SheetFormats};
use crate::error::Result;

const BEGINNING: u16 = 0x0809;
const END: u16 = 0x000A;
const CODE_PAGE: u16 = 0x0042;
const FORMAT: u16 = 0x041E;
const STYLE: u16 = 0x00E0;
const SHEET: u16 = 0x0085;
/// A formula, a number, and a short number: each starts with its row, column and style.
const ONE_NUMBER: [u16; 3] = [0x0006, 0x0203, 0x027E];
const SEVERAL_NUMBERS: u16 = 0x00BD;
/// The version of Excel 97, from which on text is Unicode.
const BIFF_8: u16 = 0x0600;
/// The built-in formats `0%` and `0.00%`, which a file need not list.
const PERCENTAGES: [u16; 2] = [9, 10];

/// For each sheet, in the workbook's order.
pub(super) fn read(bytes: &[u8]) -> Result<Vec<SheetFormats>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).map_err(damaged)?;
    let mut stream = Vec::new();
    (file.open_stream("Workbook").or_else(|_| file.open_stream("Book")))
        .and_then(|mut part| part.read_to_end(&mut stream))
        .map_err(damaged)?;
    let Globals { styles, mut sheet_starts } = Globals::of(&stream);
    // Each sheet ends where the next begins, so that no byte is read twice.
    let mut sheets = vec![SheetFormats::default(); sheet_starts.len()];
    let mut end = stream.len();
    sheet_starts.sort_unstable();
    for (start, sheet) in sheet_starts.into_iter().rev() {
        sheets[sheet] = sheet_formats(stream.get(start..end).unwrap_or_default(), &styles);
        end = end.min(start);
    }
    Ok(sheets)
}

/// What the records before the first sheet say.
struct Globals {
    styles: Vec<NumberFormat>,
    /// Pairs of a place in the stream, and the number of the sheet that starts there.
    sheet_starts: Vec<(usize, usize)>,
}

impl Globals {
    fn of(stream: &[u8]) -> Self {
        let mut formats = HashMap::from(PERCENTAGES.map(|id| (id, NumberFormat::new("0%"))));
        let (mut format_ids, mut sheet_starts) = (Vec::new(), Vec::new());
        let (mut is_unicode, mut encoding) = (true, WINDOWS_1252);
        for (kind, data) in records(stream) {
            let (Some(first), second) = (word(data, 0), word(data, 1)) else { continue };
            match kind {
                BEGINNING => is_unicode = first >= BIFF_8,
                CODE_PAGE => encoding = codepage::to_encoding(first).unwrap_or(encoding),
                FORMAT => {
                    let code = format_code(&data[2..], is_unicode, encoding);
                    formats.insert(first, NumberFormat::new(&code));
                }
                STYLE => format_ids.push(second.unwrap_or_default()),
                SHEET => {
                    let start = usize::from(second.unwrap_or_default()) << 16 | usize::from(first);
                    sheet_starts.push((start, sheet_starts.len()));
                }
                _ => {}
            }
        }
        let styles = format_ids.iter().map(|id| formats.get(id).cloned().unwrap_or_default());
        Self { styles: styles.collect(), sheet_starts }
    }
}

/// The text after its length and, since Excel 97, a flag for two bytes a letter.
fn format_code(text: &[u8], is_unicode: bool, encoding: &'static Encoding) -> String {
    let (encoding, letters) = match text {
        [_, _, flags, letters @ ..] if is_unicode && flags & 1 == 1 => (UTF_16LE, letters),
        [_, _, _, letters @ ..] if is_unicode => (WINDOWS_1252, letters),
        [_, letters @ ..] => (encoding, letters),
        [] => (encoding, text),
    };
    encoding.decode_without_bom_handling(letters).0.into_owned()
}

fn sheet_formats(stream: &[u8], styles: &[NumberFormat]) -> SheetFormats {
    let mut formats = SheetFormats::default();
    for (kind, data) in records(stream) {
        let Some((row, first_column)) = word(data, 0).zip(word(data, 1)) else { continue };
        // Each of several numbers takes six bytes, of which the first two are its style.
        let count = match kind {
            SEVERAL_NUMBERS => (data.len() - 4) / 6,
            _ => usize::from(ONE_NUMBER.contains(&kind)),
        };
        for place in 0..count {
            let (row, column) = (usize::from(row), usize::from(first_column) + place);
            let style = word(data, 2 + 3 * place).and_then(|id| styles.get(usize::from(id)));
            if let Some(format) = style {
                formats.add(row..row + 1, column..column + 1, format);
            }
        }
    }
    formats.sorted()
}

/// The kind and the data of each record, up to the end of the part that the stream starts with.
fn records(mut stream: &[u8]) -> impl Iterator<Item = (u16, &[u8])> {
    std::iter::from_fn(move || {
        let (kind, length) = word(stream, 0).zip(word(stream, 1))?;
        let (data, rest) = stream[4..].split_at_checked(usize::from(length))?;
        stream = rest;
        (kind != END).then_some((kind, data))
    })
}

/// The 16-bit number with this index.
fn word(data: &[u8], index: usize) -> Option<u16> {
    data.as_chunks().0.get(index).copied().map(u16::from_le_bytes)
}
