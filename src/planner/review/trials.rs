//! Trying each fix before it is offered.

use std::time::Instant;

use serde_json::Value;

use super::Reader;
use crate::planner::audit::Scope;
use crate::planner::diagnostics::{Code, Diagnostic, Effect, Fix, PlanError};
use crate::planner::history::Portfolio;
use crate::planner::settings::Settings;
use crate::planner::table::SEARCHED_ROWS;
use crate::planner::tables::Files;
use crate::sheet::Row;

/// The fixes of a doubt are tried on about so many rows of each sheet.
const TRIAL_ROWS: usize = 300;
/// So many of them are from each end. The header, and the rows that it is judged by, are among these.
const EDGE_ROWS: usize = SEARCHED_ROWS + 10;
/// Beyond so many doubts, only ignoring one is offered, until others are settled.
const MOST_TRIED_DOUBTS: usize = 30;
/// The search for settings that end all errors reads at most so many rows in all, which takes seconds.
const ROWS_FOR_ERRORS: usize = 2_000_000;
/// However short the files are, and however long.
const READINGS_FOR_ERRORS: std::ops::RangeInclusive<usize> = 4..=60;

/// Keeps the fixes under which the files can be read and their doubt is gone.
pub(in crate::planner) fn try_fixes_of_doubts(diagnostics: &mut [Diagnostic], reader: &mut Reader) {
    let started = Instant::now();
    let needs_trial = |fix: &Fix| fix.effect != Effect::Dismissal;
    let rows: Vec<usize> = diagnostics.iter().filter_map(|diagnostic| diagnostic.row).collect();
    let doubts =
        diagnostics.iter_mut().filter(|it| it.is_warning() && it.fixes.iter().any(needs_trial));
    let mut sample = None;
    for (nth, doubt) in doubts.enumerate() {
        let sample = sample.get_or_insert_with(|| reader.thinned(&rows));
        let settles = |fix: &Fix| {
            let read = |reader: &Reader| reader.read(&fix.settings, Scope::Like(doubt));
            // What fails on some rows may yet work on all.
            let on_all = |error| if sample.is_some() { read(reader) } else { Err(error) };
            let outcome = read(sample.as_ref().unwrap_or(reader)).or_else(on_all);
            outcome.is_ok_and(|read| {
                !read.diagnostics.iter().any(|it| it.is_warning() && it.is_like(doubt))
            })
        };
        let works = |fix: &Fix| !needs_trial(fix) || nth < MOST_TRIED_DOUBTS && settles(fix);
        let (kept, failed): (Vec<Fix>, Vec<Fix>) = doubt.fixes.iter().cloned().partition(works);
        doubt.has_all_readings &= failed.iter().all(|fix| fix.effect != Effect::OtherReading);
        doubt.fixes = kept;
    }
    reader.time_in_trials = started.elapsed();
}

/// Each fix is completed with those of the errors that remain under it, so that it reads the files.
/// One that cannot be is not offered.
pub(in crate::planner) fn try_fixes_of_errors(mut error: PlanError, reader: &Reader) -> PlanError {
    let most = ROWS_FOR_ERRORS / reader.files.rows().max(1);
    let mut readings_left = most.clamp(*READINGS_FOR_ERRORS.start(), *READINGS_FOR_ERRORS.end());
    for diagnostic in &mut error.diagnostics {
        let fixes = std::mem::take(&mut diagnostic.fixes).into_iter();
        diagnostic.fixes =
            fixes.filter_map(|fix| completed(fix, reader, &mut readings_left)).collect();
    }
    error
}

/// Depth first, so that each error gets its likeliest fix that works.
fn completed(fix: Fix, reader: &Reader, readings_left: &mut usize) -> Option<Fix> {
    *readings_left = readings_left.checked_sub(1)?;
    let errors = match reader.read(&fix.settings, Scope::All) {
        Ok(portfolio) => return is_worth_having(&fix, &portfolio).then_some(fix),
        Err(error) => error.diagnostics,
    };
    let next = errors.into_iter().find(|error| !error.fixes.is_empty())?;
    next.fixes.into_iter().filter(|more| adds_to(&more.settings, &fix.settings)).find_map(|more| {
        let (first, rest) = more.label.split_at(more.label.ceil_char_boundary(1));
        let label = format!("{}, and {}{rest}", fix.label, first.to_lowercase());
        completed(
            Fix { label, settings: fix.settings.with(&more.settings), ..more },
            reader,
            readings_left,
        )
    })
}

/// Whether it sets something further, and takes back nothing.
fn adds_to(more: &Settings, earlier: &Settings) -> bool {
    let (both, is_a_list) =
        (earlier.with(more), |it: &Settings| it.entries().values().all(Value::is_array));
    let kept = both.one_by_one();
    both != *earlier && earlier.one_by_one().iter().all(|it| is_a_list(it) || kept.contains(it))
}

/// A wrong column can be made to read by skipping most rows, which helps nobody.
fn is_worth_having(fix: &Fix, portfolio: &Portfolio) -> bool {
    let loses_much =
        portfolio.diagnostics.iter().any(|it| it.is_warning() && it.code == Code::BadRows);
    !loses_much || fix.settings.one_by_one().len() == 1
}

impl Reader {
    /// With the top, the end and an even sample of each long sheet, and the rows with these `numbers`.
    /// Nothing if no sheet is long.
    fn thinned(&self, numbers: &[usize]) -> Option<Self> {
        let sheets =
            || self.files.shipments.iter().flat_map(|&place| &self.files.books[place].sheets);
        if sheets().all(|sheet| sheet.rows.len() <= TRIAL_ROWS) {
            return None;
        }
        let thin = |rows: &[Row]| {
            let step = rows.len().div_ceil(TRIAL_ROWS / 2).max(1);
            let is_kept = |(place, row): &(usize, &Row)| {
                *place < EDGE_ROWS
                    || place + EDGE_ROWS >= rows.len()
                    || place % step == 0
                    || numbers.contains(&row.number)
            };
            rows.iter().enumerate().filter(is_kept).map(|(_, row)| row.clone()).collect()
        };
        let mut files: Files = self.files.clone();
        // A lane needs all its rates, so a workbook with both is thinned only where it is longest.
        for &place in &self.files.shipments {
            let longest = files.books[place].sheets.iter().map(|sheet| sheet.rows.len()).max();
            let is_thinned =
                |rows: &[Row]| place != self.files.rates || Some(rows.len()) == longest;
            for sheet in
                files.books[place].sheets.iter_mut().filter(|sheet| is_thinned(&sheet.rows))
            {
                sheet.rows = thin(&sheet.rows);
            }
        }
        let most_pieces = self.most_pieces / (self.files.rows() / files.rows().max(1)).max(1);
        Some(Self { files, settings: self.settings.clone(), most_pieces, ..*self })
    }
}
