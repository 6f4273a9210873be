//! A table of carriers' terms, or of their rolled containers. A carrier may have several rows.

use super::figures;
use crate::planner::rates::Rates;
use crate::planner::settings::Settings;
use crate::problem::Supplier;
use crate::sheet::{Column, Findings, Holds, Table, Word, key, shell_word};

#[derive(Clone, Default)]
pub(super) struct Terms {
    /// Its name's [`key`].
    carrier: String,
    fee: Option<f64>,
    min_containers: Option<f64>,
    max_containers: Option<f64>,
    reliability: Option<f64>,
    rollover_rate: Option<f64>,
    /// The sums over its history.
    booked: f64,
    rolled: f64,
}

/// Where a role's figure is kept.
type Field = fn(&mut Terms) -> &mut Option<f64>;

const FIELDS: [(&str, Field); 5] = [
    ("fee", |terms| &mut terms.fee),
    ("min_containers", |terms| &mut terms.min_containers),
    ("max_containers", |terms| &mut terms.max_containers),
    ("reliability", |terms| &mut terms.reliability),
    ("rollover_rate", |terms| &mut terms.rollover_rate),
];

impl Terms {
    pub(super) fn is_for(&self, carrier: &str) -> bool {
        self.carrier == key(carrier)
    }

    /// As stated, or else as its history has it.
    pub(super) fn rollover_rate(&self) -> Option<f64> {
        self.rollover_rate.or((self.booked > 0.0).then(|| self.rolled / self.booked))
    }

    /// As stated, or else the share that is not rolled.
    pub(super) fn reliability(&self) -> Option<f64> {
        self.reliability.or(self.rollover_rate().map(|rate| figures::rounded(1.0 - rate)))
    }

    pub(super) fn supplier(&self, name: &str) -> Supplier {
        Supplier {
            name: name.to_owned(),
            fee: self.fee.unwrap_or(0.0),
            min_bins: self.min_containers.unwrap_or(0.0) as u64,
            max_bins: self.max_containers.map(|most| most as u64),
            reliability: self.reliability().unwrap_or(1.0),
        }
    }
}

/// Adds what `table` says to `all`.
pub(super) fn read(
    table: &Table,
    rates: &Rates,
    settings: &Settings,
    all: &mut Vec<Terms>,
    findings: &mut Findings,
) {
    let Some(names) = table.role("carrier") else { return };
    let owners = owners(names, rates, settings, all, findings);
    for (role, field) in FIELDS {
        let Some(column) = table.role(role) else { continue };
        let values = match role {
            "fee" => figures::fees(column, rates.currency.as_deref(), findings),
            "min_containers" | "max_containers" => figures::containers(column, findings),
            _ => figures::fractions(column, findings),
        };
        if !matches!(role, "reliability" | "rollover_rate") {
            figures::check_span(column, settings.group_by, findings);
        }
        for (row, value) in values.into_iter().enumerate().filter_map(|(row, it)| Some((row, it?)))
        {
            let terms = &mut all[owners[row]];
            if *field(terms).get_or_insert(value) != value {
                column.fault(findings, row, "differs from an earlier row for this carrier");
            } else if terms.min_containers.zip(terms.max_containers).is_some_and(|(a, b)| a > b)
                && role.ends_with("containers")
            {
                column.fault(findings, row, "puts the carrier's minimum above its maximum");
            }
        }
    }
    if let Some((booked, rolled)) = table.role("booked").zip(table.role("rolled")) {
        add_history([booked, rolled], &owners, all, findings);
    } else {
        findings.release(&["booked", "rolled"]);
    }
    doubt_unused(table, settings, findings);
}

/// For each row, its carrier's place in `all`.
fn owners(
    names: Column<'_>,
    rates: &Rates,
    settings: &Settings,
    all: &mut Vec<Terms>,
    findings: &mut Findings,
) -> Vec<usize> {
    let owner = |(row, name): (usize, String)| {
        if key(&name).is_empty() {
            names.fault(findings, row, "names no carrier");
        }
        all.iter().position(|terms| terms.is_for(&name)).unwrap_or_else(|| {
            let terms = Terms { carrier: key(&name), ..Terms::default() };
            let is_known = rates.quotes.iter().any(|quote| terms.is_for(&quote.carrier));
            if !is_known && !settings.ignore.iter().any(|ignored| terms.is_for(ignored)) {
                findings.doubt(format!(
                    "There are terms for {name:?}, but no rates. Spell it as the rates do; --ignore {} says that it has none.",
                    shell_word(&name)
                ));
            }
            all.push(terms);
            all.len() - 1
        })
    };
    names.cells().map(ToString::to_string).enumerate().map(owner).collect()
}

fn add_history(
    columns: [Column<'_>; 2],
    owners: &[usize],
    all: &mut [Terms],
    findings: &mut Findings,
) {
    let [booked, rolled] = columns.map(|column| figures::containers(column, findings));
    for (row, &owner) in owners.iter().enumerate() {
        let [booked, rolled] = [booked[row], rolled[row]].map(Option::unwrap_or_default);
        if rolled > booked {
            columns[1].fault(findings, row, "is more than were booked");
        }
        all[owner].booked += booked;
        all[owner].rolled += rolled;
    }
}

/// A column of numbers may be a term under another name, and one of places may confine the terms.
fn doubt_unused(table: &Table, settings: &Settings, findings: &mut Findings) {
    use Word::*;
    for column in table.columns().filter(|column| !settings.ignores(table, *column)) {
        let has_figures = column.sample().next().is_some() && column.holds(Holds::Numbers);
        let remedy = match column.phrase() {
            _ if findings.uses(column.index) => continue,
            phrase if phrase.has(Lane | Port | Origin | Destination) => {
                "The terms count on every lane; plan one alone with --where"
            }
            phrase if has_figures && !phrase.has(Date | Departure | Week | Voyage | Number) => {
                "If it is a term, give it its role with --carriers-column ROLE=HEADING"
            }
            _ => continue,
        };
        let (heading, word) = (column.heading(), shell_word(column.heading()));
        findings.doubt(format!(
            "The carriers' column {heading:?} is not used. {remedy}, or give --ignore {word}."
        ));
    }
}
