//! CSV and its relatives.

use std::borrow::Cow;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, WINDOWS_1252};

use super::cell::{Cell, Row, Sheet};
use super::header::SEARCHED_ROWS;
use crate::error::{Error, Result};
use crate::formats::text;
use crate::limits;

/// Reads with the separator under which `score` rates the first rows highest. Also returns the
/// code page, if one had to be chosen.
pub(super) fn read(
    bytes: &[u8],
    encoding: Option<&'static Encoding>,
    score: impl Fn(&[Row]) -> usize,
) -> Result<(Sheet, Option<&'static str>)> {
    let (text, detected) = decode(bytes, encoding)?;
    if text.contains('\0') {
        return Err(Error::input("this is neither text nor a workbook; save it as CSV or xlsx"));
    }
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let declared = first.trim_matches(['"', ' ']).to_ascii_lowercase();
    let (separator, rows) =
        if let Some(&[separator, ..]) = declared.strip_prefix("sep=").map(str::as_bytes) {
            (separator, rows(rest, separator, 2, usize::MAX)?)
        } else {
            let rated = |separator: &u8| {
                rows(&text, *separator, 1, SEARCHED_ROWS).map_or(0, |rows| score(&rows))
            };
            let separator = [b'|', b'\t', b';', b','].into_iter().max_by_key(rated).unwrap_or(b',');
            (separator, rows(&text, separator, 1, usize::MAX)?)
        };
    Ok((Sheet { name: None, hidden: false, rows, separator: Some(separator) }, detected))
}

fn decode<'a>(
    bytes: &'a [u8],
    chosen: Option<&'static Encoding>,
) -> Result<(Cow<'a, str>, Option<&'static str>)> {
    let unicode = text::decode(bytes);
    if unicode.is_ok() || Encoding::for_bom(bytes).is_some() {
        return unicode.map(|text| (text, None));
    }
    let encoding = chosen.unwrap_or_else(|| detect(bytes));
    match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => Ok((text, chosen.is_none().then(|| encoding.name()))),
        None => Err(Error::input(format!(
            "this is not {} text; name its code page with --encoding",
            encoding.name()
        ))),
    }
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    // A few signs such as ³ and € are too little for the detector, which takes them for letters.
    let is_sign = |byte: &u8| byte.is_ascii() || b"\x80\xa0\xa3\xa5\xb2\xb3".contains(byte);
    if bytes.iter().all(is_sign) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    let telling =
        bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.iter().all(is_sign));
    telling.take(2_000).for_each(|line| _ = detector.feed(line, false));
    detector.feed(b"", true);
    detector.guess(None, Utf8Detection::Deny)
}

fn rows(text: &str, separator: u8, first_line: usize, most: usize) -> Result<Vec<Row>> {
    let mut reader = csv::ReaderBuilder::new()
        .delimiter(separator)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    let (mut rows, mut record) = (Vec::new(), csv::StringRecord::new());
    let (mut start, mut line, mut cells) = (0, first_line, 0);
    while rows.len() < most && reader.read_record(&mut record).map_err(Error::input)? {
        let end = reader.position().byte() as usize;
        let source = &text.as_bytes()[start..end];
        let count = |wanted: u8| source.iter().filter(|&&byte| byte == wanted).count();
        let number = line + source.iter().take_while(|&&byte| byte == b'\n').count();
        // Left open, a quotation mark would swallow the rows after it.
        if record.iter().any(|field| field.contains('\n') && !is_quoted_in(source, field)) {
            return Err(Error::input("a quotation mark opens here and is not closed in its place")
                .at(format!("row {number}")));
        }
        cells += record.len();
        if cells > limits::SHEET_CELLS {
            return Err(Error::input(format!(
                "it is past the limit of {} cells",
                limits::SHEET_CELLS
            )));
        }
        rows.extend(Row::new(number, record.iter().map(field).collect()));
        (start, line) = (end, line + count(b'\n'));
    }
    Ok(rows)
}

fn is_quoted_in(source: &[u8], field: &str) -> bool {
    String::from_utf8_lossy(source).contains(&format!("\"{}\"", field.replace('"', "\"\"")))
}

/// Also unwraps `="007"`, by which exports keep leading zeros, and quotes that follow a space.
fn field(text: &str) -> Cell {
    let wrapped =
        text.strip_prefix("=\"").or_else(|| text.strip_prefix(' ')?.trim_start().strip_prefix('"'));
    Cell::text(wrapped.and_then(|inner| inner.trim_end().strip_suffix('"')).unwrap_or(text))
}
