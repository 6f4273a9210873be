//! The sheets of a file, kept for the next reading.

use std::cell::RefCell;
use std::sync::{Mutex, PoisonError};

use super::any_format::read;
use super::encoding::CodePage;
use crate::error::Result;
use crate::problem::Stop;
use crate::sheet::cell::{Row, Sheet};

/// For one file. It is parsed again only if another code page or separator applies.
#[derive(Default)]
pub(crate) struct Parsed(Mutex<Option<Last>>);

struct Last {
    code_page: Option<CodePage>,
    /// The first rows under each separator that was tried.
    samples: Vec<Vec<Row>>,
    best_sample: Option<usize>,
    sheets: Vec<Sheet>,
}

impl Parsed {
    /// As [`read`], which must always be given the same `bytes`.
    pub(crate) fn read<S: Ord>(
        &self,
        bytes: &[u8],
        code_page: Option<CodePage>,
        sample: usize,
        score: impl Fn(&[Row]) -> S,
        stop: &Stop,
    ) -> Result<Vec<Sheet>> {
        let best = |samples: &[Vec<Row>]| (0..samples.len()).max_by_key(|&it| score(&samples[it]));
        let mut last = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|it| it.code_page != code_page || it.best_sample != best(&it.samples));
        if let Some(last) = &*last {
            return Ok(last.sheets.clone());
        }
        let samples = RefCell::new(Vec::new());
        let keeping_samples = |rows: &[Row]| {
            samples.borrow_mut().push(rows.to_vec());
            score(rows)
        };
        let sheets = read(bytes, code_page, sample, keeping_samples, stop)?;
        let samples = samples.into_inner();
        let parsed = Last { code_page, best_sample: best(&samples), samples, sheets };
        Ok(last.insert(parsed).sheets.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_parsed_again_only_under_another_separator_or_code_page() {
        let (parsed, bytes) = (Parsed::default(), b"a;b;c,\xe9\n");
        let row = |width: usize, code_page: &str| {
            let has_width = |rows: &[Row]| rows[0].cells().len() == width;
            let code_page = CodePage::named(code_page);
            parsed.read(bytes, code_page, 1, has_width, &Stop::default()).unwrap()[0].rows.remove(0)
        };
        let first = row(3, "1252");
        assert!(std::ptr::eq(first.cells(), row(3, "1252").cells()));
        assert_eq!(row(2, "1252").cells()[1].shown(), "é");
        assert_eq!(row(2, "1251").cells()[1].shown(), "й");
    }
}
