//! What reading a table has found: faults, all at once so that one round of corrections is enough;
//! doubts, which could change the answer; and harmless notices.

use serde::Serialize;

use crate::error::{Error, Result};

const MOST_LISTED: usize = 20;

/// What was read, for the user to check.
#[derive(Clone, Default, Serialize)]
pub(crate) struct Reading {
    pub file: String,
    pub sheet: Option<String>,
    pub header_row: usize,
    pub rows: usize,
    /// Pairs of a role and its headings.
    #[serde(serialize_with = "as_map")]
    pub columns: Vec<(&'static str, Vec<String>)>,
    pub ignored_columns: Vec<String>,
    pub notices: Vec<String>,
}

fn as_map<S: serde::Serializer>(
    pairs: &[(&'static str, Vec<String>)],
    out: S,
) -> Result<S::Ok, S::Error> {
    out.collect_map(pairs.iter().map(|(role, headings)| (role, headings.join(", "))))
}

pub(crate) struct Fault {
    /// The index of the row that is at fault; none where a question concerns a whole column.
    pub index: Option<usize>,
    /// The row's number in the file.
    pub number: usize,
    /// What follows "row 7".
    pub message: String,
}

#[derive(Default)]
pub(crate) struct Findings {
    /// The file and the sheet.
    pub(super) place: String,
    pub faults: Vec<Fault>,
    /// Each names the flag that settles it.
    pub doubts: Vec<String>,
    pub notices: Vec<String>,
    /// Pairs of a role and a column that the answer rests on.
    pub used: Vec<(&'static str, usize)>,
}

impl Findings {
    pub(crate) fn doubt(&mut self, doubt: impl Into<String>) {
        add_once(&mut self.doubts, doubt.into());
    }

    pub(crate) fn notice(&mut self, notice: impl Into<String>) {
        add_once(&mut self.notices, notice.into());
    }

    /// A notice of how many rows `what` holds for, if any.
    pub(crate) fn tally(&mut self, what: &str, count: usize) {
        if count > 0 {
            self.notice(format!("{what}: {count}."));
        }
    }

    pub(crate) fn uses(&self, column: usize) -> bool {
        self.used.iter().any(|&(_, used)| used == column)
    }

    /// Records that the columns of these roles turned out not to be needed.
    pub(crate) fn release(&mut self, roles: &[&str]) {
        self.used.retain(|(role, _)| !roles.contains(role));
    }

    /// Fails if any of these have faults.
    pub(crate) fn check<'a>(all: impl IntoIterator<Item = &'a Self>) -> Result<()> {
        let placed =
            |findings: &'a Self| findings.faults.iter().map(|fault| (&findings.place, fault));
        let mut faults: Vec<(&String, &Fault)> = all.into_iter().flat_map(placed).collect();
        faults.sort_by_key(|&(place, fault)| (place, fault.number));
        faults.dedup_by(|a, b| (a.0, a.1.number, &a.1.message) == (b.0, b.1.number, &b.1.message));
        let mut lines: Vec<String> = (faults.iter().take(MOST_LISTED))
            .map(|(place, fault)| format!("{place}: row {}{}", fault.number, fault.message))
            .collect();
        match faults.len() {
            0 => return Ok(()),
            1 => return Err(Error::input(&lines[0])),
            count if count > MOST_LISTED => lines.push(format!("and {} more", count - MOST_LISTED)),
            _ => {}
        }
        Err(Error::input(format!(
            "{} things need correcting:\n  {}",
            faults.len(),
            lines.join("\n  ")
        )))
    }
}

fn add_once(list: &mut Vec<String>, text: String) {
    if !list.contains(&text) {
        list.push(text);
    }
}
