//! An opened file, which remembers where its headers were found.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::header::Likeness;
use super::roles::Finder;
use crate::planner::diagnostics::TableKind;
use crate::sheet::Sheet;

/// All that the search for a header depends on: the sheet's place, the kind of table, and the
/// columns that the user has named.
type Search = (Option<usize>, TableKind, Vec<(String, String)>);
type Headers = FxHashMap<Search, Option<(usize, Likeness)>>;

/// Its copies share what is remembered, so each must keep the first rows of every sheet.
#[derive(Clone)]
pub(in crate::planner) struct Workbook {
    pub name: String,
    pub sheets: Vec<Sheet>,
    headers: Arc<Mutex<Headers>>,
}

impl Workbook {
    pub(in crate::planner) fn new(name: &str, sheets: Vec<Sheet>) -> Self {
        Self { name: name.to_owned(), sheets, headers: Arc::default() }
    }

    /// As [`Finder::best_row`], for one of its own sheets. Most fixes leave that as it was.
    pub(in crate::planner) fn best_row(
        &self,
        sheet: &Sheet,
        finder: &Finder<'_>,
    ) -> Option<(usize, Likeness)> {
        let place = self.sheets.iter().position(|own| std::ptr::eq(own, sheet));
        let given = finder.told().zip(finder.given_names().map(str::to_owned));
        let reserved = finder.reserved.iter().map(|&name| (String::new(), name.to_owned()));
        let given = given.chain(reserved).collect();
        let mut known = self.headers.lock().unwrap_or_else(PoisonError::into_inner);
        *known.entry((place, finder.kind, given)).or_insert_with(|| finder.best_row(&sheet.rows))
    }
}
