//! Telling the format of a file, and reading it as that.

use super::encoding::{self, CodePage};
use super::room::check_stop;
use super::{delimited, html, workbook, xml_2003};
use crate::error::{Error, Result};
use crate::problem::Stop;
use crate::sheet::cell::{Row, Sheet};

/// `score` rates the first `sample` rows of a text file, to choose among its possible separators.
pub(crate) fn read<S: Ord>(
    bytes: &[u8],
    code_page: Option<CodePage>,
    sample: usize,
    score: impl Fn(&[Row]) -> S,
    stop: &Stop,
) -> Result<Vec<Sheet>> {
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, stop);
    }
    // Decoding makes a copy.
    check_stop(stop, bytes.len())?;
    let (text, guessed) = encoding::decode(bytes, code_page)?;
    if text.contains('\0') {
        return Err(Error::input("this is neither text nor a workbook; save it as CSV or xlsx"));
    }
    let sheets = if xml_2003::is_workbook(&text) {
        xml_2003::read(&text, stop)?
    } else if html::has_table(&text) {
        html::read(&text, stop)?
    } else {
        vec![delimited::read(&text, sample, score, stop)?]
    };
    Ok(sheets.into_iter().map(|sheet| Sheet { code_page: guessed, ..sheet }).collect())
}
