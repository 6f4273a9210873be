//! Writing tables as a workbook.

use rust_xlsxwriter::{Format, Workbook, Worksheet, XlsxError};
use serde::Serialize;

/// In characters.
const COLUMN_WIDTH: f64 = 13.0;
const WIDTH_OF_WARNINGS: f64 = 120.0;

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
pub(super) fn xlsx(
    first: Vec<Sheet>,
    (name, header, loads): (&str, Vec<&str>, impl Iterator<Item = Line>),
    warnings: &[String],
) -> Result<Vec<u8>, XlsxError> {
    let mut book = Workbook::new();
    for Sheet { name, header, lines } in first {
        let header = header.iter().map(String::as_str).collect();
        write(book.add_worksheet().set_name(name)?, header, lines.into_iter())?.autofit();
    }
    write(book.add_worksheet().set_name(name)?, header, loads)?;
    if !warnings.is_empty() {
        let sheet = book.add_worksheet().set_name("Warnings")?;
        sheet.set_column_width(0, WIDTH_OF_WARNINGS)?.set_active(true);
        sheet.write_column_with_format(0, 0, warnings, &Format::new().set_text_wrap())?;
    }
    book.save_to_buffer()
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
