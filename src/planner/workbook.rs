//! Writing tables as a workbook, or as CSV.

use std::io::{self, Write};
use std::path::Path;

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use serde::Serialize;

use crate::error::Error;
use crate::formats::output::inert;
use crate::problem::Cancel;

/// In characters.
const COLUMN_WIDTH: f64 = 13.0;
const WIDTH_OF_WARNINGS: f64 = 120.0;

#[derive(Clone, Copy)]
pub(crate) enum Syntax {
    Csv,
    Xlsx,
}

impl Syntax {
    pub(crate) fn of(path: &Path) -> Result<Self, Error> {
        match path.extension().map(|ending| ending.to_ascii_lowercase()) {
            Some(ending) if ending == "csv" => Ok(Self::Csv),
            Some(ending) if ending == "xlsx" => Ok(Self::Xlsx),
            _ => Err(Error::input("the name must end in .csv or .xlsx").in_file(path)),
        }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Field {
    Empty,
    Count(u64),
    Text(String),
    Number(f64),
    /// A number, and the unit that its format shows.
    Shown(f64, String),
}

pub(super) type Line = Vec<Field>;

pub(super) fn text(text: &str) -> Field {
    Field::Text(text.to_owned())
}

/// A table that is small enough to be held whole.
pub(super) struct Sheet {
    name: &'static str,
    header: Vec<String>,
    lines: Vec<Line>,
}

impl Sheet {
    pub(super) fn new(name: &'static str, header: &[&str], lines: Vec<Line>) -> Self {
        Self { name, header: header.iter().map(|&heading| heading.to_owned()).collect(), lines }
    }
}

/// The `first` sheets, and then the long one, with its name. The doubts have a sheet of their own, on which the workbook opens.
/// A large one takes seconds, so it fails once `cancel` is on.
pub(super) fn xlsx(
    first: Vec<Sheet>,
    (name, header, loads): (&str, Vec<&str>, impl Iterator<Item = Line>),
    warnings: &[String],
    cancel: &Cancel,
) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    for Sheet { name, header, lines } in first {
        let header = header.iter().map(String::as_str).collect();
        write(book.add_worksheet().set_name(name)?, header, lines.into_iter())?.autofit();
    }
    write(
        book.add_worksheet().set_name(name)?,
        header,
        loads.take_while(|_| !cancel.is_cancelled()),
    )?;
    if !warnings.is_empty() {
        let sheet = book.add_worksheet().set_name("Warnings")?;
        sheet.set_column_width(0, WIDTH_OF_WARNINGS)?.set_active(true);
        sheet.write_column_with_format(0, 0, warnings, &Format::new().set_text_wrap())?;
    }
    let mut buffer = Buffer { bytes: Vec::new(), cancel: Some(cancel) };
    buffer.check()?;
    book.save_to_writer(&mut buffer).map(|()| buffer.bytes)
}

/// It fails only once, since the archive would complain if it could not be closed either.
struct Buffer<'a> {
    bytes: Vec<u8>,
    cancel: Option<&'a Cancel>,
}

impl Buffer<'_> {
    fn check(&mut self) -> io::Result<()> {
        let cancelled = self.cancel.take_if(|cancel| cancel.is_cancelled());
        cancelled.map_or(Ok(()), |_| Err(io::Error::other("it was cancelled")))
    }
}

impl Write for Buffer<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.check().and_then(|()| self.bytes.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn write<'s>(
    sheet: &'s mut Worksheet,
    header: Vec<&str>,
    lines: impl Iterator<Item = Line>,
) -> Result<&'s mut Worksheet, XlsxError> {
    sheet.set_freeze_panes(1, 0)?.set_column_range_width(
        0,
        header.len() as u16 - 1,
        COLUMN_WIDTH,
    )?;
    sheet.write_row_with_format(0, 0, header, &Format::new().set_bold())?;
    for (line, row) in lines.zip(1..) {
        for (field, column) in line.into_iter().zip(0..) {
            match field {
                Field::Empty => continue,
                Field::Count(count) => sheet.write_number(row, column, count as f64)?,
                Field::Text(text) => sheet.write_string(row, column, text)?,
                Field::Number(number) => sheet.write_number(row, column, number)?,
                Field::Shown(number, unit) => {
                    let format = Format::new()
                        .set_num_format(format!("General\" {}\"", unit.replace('"', "")));
                    sheet.write_number_with_format(row, column, number, &format)?
                }
            };
        }
    }
    Ok(sheet)
}

/// The doubts stand in a last column, in the first row, so that every row is still a piece.
pub(super) fn csv(
    (mut header, separator): (Vec<&str>, u8),
    lines: impl Iterator<Item = Line>,
    warnings: &[String],
) -> csv::Result<Vec<u8>> {
    // A spreadsheet program that splits at several separators at once still keeps quoted text whole.
    let mut writer = csv::WriterBuilder::new()
        .delimiter(separator)
        .quote_style(csv::QuoteStyle::NonNumeric)
        .from_writer(Vec::new());
    let mut doubts = (!warnings.is_empty()).then(|| warnings.join(" "));
    header.extend(doubts.as_ref().map(|_| "warnings"));
    writer.write_record(header.into_iter().map(|heading| inert(heading, separator)))?;
    for mut line in lines {
        line.extend(doubts.as_mut().map(|text| Field::Text(std::mem::take(text))));
        writer.write_record(line.into_iter().map(|field| match field {
            Field::Empty => String::new(),
            Field::Count(count) => count.to_string(),
            Field::Text(text) => inert(&text, separator),
            Field::Number(number) | Field::Shown(number, _) => number.to_string(),
        }))?;
    }
    let bytes = writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
    // Without a mark, Excel reads UTF-8 as its own code page.
    Ok(if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() })
}
