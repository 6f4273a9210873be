//! xlsx, xlsb, xls and ods files.

use std::io::Cursor;
use std::sync::LazyLock;

use calamine::{Reader, SheetType, SheetVisible, Sheets, Xls, XlsError, XlsOptions};

use super::archive::{self, damaged};
use super::grid::Grid;
use super::room::{Room, check_stop};
use super::values::convert;
use super::{ods_formats, xls_formats, xlsx};
use crate::error::Result;
use crate::problem::Stop;
use crate::sheet::cell::Sheet;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0";
/// calamine unpacks a whole xls file at once, in which a number takes as little as six bytes.
const MEMORY_PER_BYTE_OF_XLS: usize = 8;

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(bytes: &[u8], stop: &Stop) -> Result<Vec<Sheet>> {
    // calamine indexes by numbers from the file, and a damaged one can make it panic.
    std::panic::catch_unwind(|| {
        if bytes.starts_with(ZIP) {
            return archived_sheets(bytes, stop);
        }
        check_stop(stop, MEMORY_PER_BYTE_OF_XLS * bytes.len())?;
        sheets(bytes, Room::of_file(bytes.len(), stop), &|| false)
    })
    .unwrap_or_else(|_| Err(damaged("its structure is broken")))
}

/// The survey runs beside the reading, which waits for it only to ask about formulas.
fn archived_sheets(bytes: &[u8], stop: &Stop) -> Result<Vec<Sheet>> {
    let room = archive::room(bytes, stop)?;
    let survey = LazyLock::new(|| archive::survey(bytes));
    let sheets = rayon::in_place_scope(|scope| {
        scope.spawn(|_| _ = LazyLock::force(&survey));
        sheets(bytes, room, &|| survey.as_ref().is_ok_and(|survey| survey.has_formulas))
    });
    survey.as_ref().map_err(damaged)?;
    sheets
}

/// calamine unpacks each sheet of an xls file into a full rectangle as it opens it.
fn open<'a>(bytes: &'a [u8], room: &Room) -> Result<Sheets<Cursor<&'a [u8]>>> {
    if bytes.starts_with(ZIP) {
        return calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged);
    }
    let mut options = XlsOptions::default();
    options.max_cells = room.cells();
    match Xls::new_with_options(Cursor::new(bytes), options) {
        Err(XlsError::CellLimitExceeded { .. }) => Err(room.refusal()),
        opened => opened.map(Sheets::Xls).map_err(damaged),
    }
}

fn sheets(bytes: &[u8], room: Room, has_formulas: &dyn Fn() -> bool) -> Result<Vec<Sheet>> {
    let mut book = open(bytes, &room)?;
    let from_1904 = match &book {
        Sheets::Xlsx(book) => book.has_1904_epoch(),
        Sheets::Xlsb(book) => book.has_1904_epoch(),
        Sheets::Xls(book) => book.has_1904_epoch(),
        Sheets::Ods(_) => false,
    };
    let formats = match &book {
        Sheets::Xls(_) => xls_formats::read(bytes)?,
        Sheets::Ods(_) => ods_formats::read(bytes)?,
        Sheets::Xlsx(_) | Sheets::Xlsb(_) => Vec::new(),
    };
    let (mut sheets, mut grid) = (Vec::new(), Grid::new(room));
    let listed = book.sheets_metadata().to_vec().into_iter().enumerate();
    for (index, about) in listed.filter(|(_, about)| about.typ == SheetType::WorkSheet) {
        match &mut book {
            Sheets::Xlsx(book) => xlsx::read(book, &about.name, has_formulas, &mut grid)?,
            Sheets::Xlsb(book) => {
                let mut reader = book.worksheet_cells_reader(&about.name).map_err(damaged)?;
                while let Some(cell) = reader.next_cell().map_err(damaged)? {
                    let (row, column) = cell.get_position();
                    grid.put(
                        row as usize,
                        column as usize,
                        convert(&cell.get_value().clone().into()),
                    )?;
                }
            }
            book => {
                let range = book.worksheet_range(&about.name).map_err(damaged)?;
                let (top, left) = range.start().unwrap_or_default();
                for (row, column, data) in range.used_cells() {
                    let (row, column) = (top as usize + row, left as usize + column);
                    let format = formats.get(index).and_then(|formats| formats.at(row, column));
                    let cell = format.map_or_else(|| convert(data), |own| own.apply(convert(data)));
                    grid.put(row, column, cell)?;
                }
            }
        }
        sheets.push(Sheet {
            name: Some(about.name),
            hidden: about.visible != SheetVisible::Visible,
            rows: grid.take_rows(),
            from_1904,
            ..Sheet::default()
        });
    }
    Ok(sheets)
}
