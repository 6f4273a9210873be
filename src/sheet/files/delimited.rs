//! CSV and its relatives.

use std::borrow::Cow;

use super::room::check_stop;
use crate::error::{Error, Result};
use crate::problem::Stop;
use crate::sheet::cell::{Cell, Row, Sheet, check_cells};

/// In a tie the last wins.
const SEPARATORS: [u8; 4] = [b'|', b'\t', b';', b','];
/// Enough to be worth another thread, and few enough to stay in the cache.
const RECORDS_AT_ONCE: usize = 1024;

/// Reads with the separator under which `score` rates the first `sample` rows highest.
pub(super) fn read<S: Ord>(
    text: &str,
    sample: usize,
    score: impl Fn(&[Row]) -> S,
    stop: &Stop,
) -> Result<Sheet> {
    let text = if text.contains('\r') {
        Cow::Owned(text.replace("\r\n", "\n").replace('\r', "\n"))
    } else {
        Cow::Borrowed(text)
    };
    let count = |wanted: u8| memchr::memchr_iter(wanted, text.as_bytes()).count();
    check_cells(count(b'\n') + SEPARATORS.map(count).into_iter().max().unwrap_or(0))?;
    let (first, rest) = text.split_once('\n').unwrap_or((&text, ""));
    let declared = first.trim_matches(['"', ' ']).to_ascii_lowercase();
    let (separator, body, first_line) = match declared.strip_prefix("sep=").map(str::as_bytes) {
        Some(&[separator, ..]) => (separator, rest, 2),
        _ => {
            let rated =
                |separator: &u8| score(&Records::new(&text, *separator, 1).first_rows(sample));
            (SEPARATORS.into_iter().max_by_key(rated).unwrap_or(b','), &text[..], 1)
        }
    };
    let rows = Records::new(body, separator, first_line).all_rows(stop)?;
    Ok(Sheet { rows, separator: Some(separator), ..Sheet::default() })
}

/// The fields of one row, as they are written.
#[derive(Default)]
struct Record {
    fields: csv::StringRecord,
    line: usize,
    wraps: bool,
}

impl Record {
    fn row(&self) -> Option<Row> {
        let mut row =
            Row::from_fn(self.line, self.fields.len(), |column| field(&self.fields[column]))?;
        row.wraps = self.wraps;
        Some(row)
    }
}

struct Records<'a> {
    text: &'a [u8],
    reader: csv::Reader<&'a [u8]>,
    /// The number of the line that the reader has reached.
    line: usize,
}

impl<'a> Records<'a> {
    fn new(text: &'a str, separator: u8, line: usize) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true);
        Self { text: text.as_bytes(), reader: builder.from_reader(text.as_bytes()), line }
    }

    /// Those before an error, if there is one.
    fn first_rows(mut self, most: usize) -> Vec<Row> {
        let (mut rows, mut record) = (Vec::new(), Record::default());
        while rows.len() < most && self.read(&mut record).unwrap_or(false) {
            rows.extend(record.row());
        }
        rows
    }

    /// Another thread splits the next records while this one makes cells. Making those on several
    /// threads gains nothing, as they then wait for the allocator.
    fn all_rows(mut self, stop: &Stop) -> Result<Vec<Row>> {
        let (mut rows, mut batch, mut next) = (Vec::new(), Vec::new(), Vec::new());
        let mut outcome = self.refill(&mut batch);
        while outcome.is_ok() && !batch.is_empty() {
            check_stop(stop, 0)?;
            rayon::in_place_scope(|scope| {
                scope.spawn(|_| outcome = self.refill(&mut next));
                rows.extend(batch.iter().filter_map(Record::row));
            });
            std::mem::swap(&mut batch, &mut next);
        }
        outcome.map(|()| rows)
    }

    fn refill(&mut self, batch: &mut Vec<Record>) -> Result<()> {
        let mut count = 0;
        while count < RECORDS_AT_ONCE {
            batch.resize_with(batch.len().max(count + 1), Record::default);
            if !self.read(&mut batch[count])? {
                break;
            }
            count += 1;
        }
        batch.truncate(count);
        Ok(())
    }

    /// False at the end of the text.
    fn read(&mut self, record: &mut Record) -> Result<bool> {
        let start = self.reader.position().byte() as usize;
        if !self.reader.read_record(&mut record.fields).map_err(Error::input)? {
            return Ok(false);
        }
        let source = &self.text[start..self.reader.position().byte() as usize];
        record.line = self.line + source.iter().take_while(|&&byte| byte == b'\n').count();
        record.wraps = record.fields.as_slice().contains('\n');
        // Left open, a quotation mark would swallow the rows after it.
        let is_open = |field: &str| field.contains('\n') && !is_quoted_in(source, field);
        if record.wraps && record.fields.iter().any(is_open) {
            let cause = "a quotation mark opens here and is not closed in its place";
            return Err(Error::input(cause).at(format!("row {}", record.line)));
        }
        self.line += memchr::memchr_iter(b'\n', source).count();
        Ok(true)
    }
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
