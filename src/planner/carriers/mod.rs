//! The carriers: their `terms` from further tables, as suppliers of each lane, and their `rollovers` as
//! lost capacity. `figures` and `history` read the numbers, and `basis` checks their headings. `unused`
//! and `qualifiers` warn of what else a table says.

pub(super) mod basis;
pub(super) mod figures;
mod history;
mod qualifiers;
mod rollovers;
mod terms;
mod unused;

use super::bad_rows;
use super::diagnostics::{Code, Diagnostic, Findings, PlanError, listed};
use super::draft::{Draft, LaneCarriers};
use super::rates::Rates;
use super::rates::names_a_carrier;
use super::settings::Settings;
use super::table::Table;
use crate::problem::{Sourcing, Supplier};
use crate::sheet::{VOCABULARY, key};
use rollovers::ROLLOVERS;
use terms::Terms;

/// A name of so many letters may be a note such as "TBN", and count for a carrier that is not there.
const SHORT_CODES: std::ops::RangeInclusive<usize> = 2..=3;

pub(super) struct Carriers {
    pub tables: Vec<(Table, Findings)>,
    terms: Vec<Terms>,
    sourcing: Sourcing,
}

impl Carriers {
    pub(super) fn read(
        tables: Vec<Table>,
        rates: &Rates,
        settings: &Settings,
    ) -> Result<Self, PlanError> {
        let sourcing = settings.sourcing();
        let is_asked = sourcing != Sourcing::default() || !tables.is_empty();
        if is_asked && rates.quotes.iter().all(|quote| !names_a_carrier(&quote.carrier)) {
            let cause = "there are terms or rules for carriers, but the rates name none";
            let error = Diagnostic::error(Code::MissingColumn, cause).about(["carrier"]);
            return Err(rates.sheets[0].table.placed(error.in_setting("rates_column")).into());
        }
        let (mut terms, mut read) = (Vec::new(), Vec::new());
        let mut money = rates.currency.clone();
        for table in tables {
            let mut findings = table.findings();
            terms::read(&table, rates, settings, &mut money, &mut terms, &mut findings);
            bad_rows::refuse(&table, &Vec::from_iter(0..table.rows.len()), &mut findings);
            read.push((table, findings));
        }
        Ok(Self { tables: read, terms, sourcing })
    }

    /// Gives `draft` the carriers from whom its containers can be booked.
    pub(super) fn serve(&self, draft: &mut Draft, is_history: bool) {
        if self.exempts(draft) {
            return;
        }
        let mut lane = LaneCarriers { sourcing: self.sourcing, ..LaneCarriers::default() };
        for name in draft.offers.bins.iter_mut().filter_map(|bin| bin.supplier.as_mut()) {
            match lane.suppliers.iter().find(|known| key(&known.name) == key(name)) {
                Some(known) => name.clone_from(&known.name),
                None => lane.suppliers.push(self.terms_of(name).supplier(name)),
            }
        }
        let rates = lane.suppliers.iter().filter_map(|Supplier { name, .. }| {
            Some((name.as_str(), self.terms_of(name).rollover_rate()?))
        });
        // For one departure, the booking that is given says what has turned up.
        lane.rolled = rollovers::spread(rates.filter(|_| is_history).collect(), draft);
        self.doubt(&lane, &mut draft.of_rates);
        draft.carriers = lane;
    }

    /// A lane with only loose or spot rates could meet no rule, and must not stop the others.
    fn exempts(&self, draft: &Draft) -> bool {
        !draft.offers.can_be_booked() && self.sourcing != Sourcing::default()
    }

    pub(super) fn note_exemptions(&self, drafts: &[Draft], findings: &mut Findings) {
        let exempt = drafts.iter().filter(|draft| self.exempts(draft));
        let lanes: Vec<&str> = exempt.map(|it| it.name.as_deref().unwrap_or("this lane")).collect();
        if !lanes.is_empty() {
            findings.assume(format!(
                "The rules on carriers do not apply where no container can be booked: {}.",
                lanes.join("; ")
            ));
        }
    }

    fn terms_of(&self, carrier: &str) -> Terms {
        self.terms.iter().find(|terms| terms.is_for(carrier)).cloned().unwrap_or_default()
    }

    fn doubt(&self, lane: &LaneCarriers, findings: &mut Findings) {
        let names = || lane.suppliers.iter().map(|supplier| supplier.name.as_str());
        let unrated: Vec<&str> =
            names().filter(|name| self.terms_of(name).reliability().is_none()).collect();
        if self.sourcing.min_reliability > 0.0 && !unrated.is_empty() {
            let message = format!(
                "No reliability or rollover rate is given for {}, so it counts 100%.",
                listed(&unrated)
            );
            findings.add(
                Diagnostic::warning(Code::UnsureTerms, message).about(["reliability"]).or_accept(),
            );
        }
        let is_a_code = |name: &&str| {
            SHORT_CODES.contains(&key(name).len()) && !VOCABULARY.cues.shipping_lines.is_in(name)
        };
        let codes = names()
            .filter(is_a_code)
            .filter(|name| !self.terms.iter().any(|terms| terms.is_for(name)));
        for code in codes.filter(|_| self.sourcing.min_suppliers > 1) {
            let message = format!("{code:?} counts as one of the carriers. Is it the name of one?");
            findings
                .add(Diagnostic::warning(Code::UnsureTerms, message).about([code]).or_ignore(code));
        }
        let unlisted: Vec<&str> =
            names().filter(|name| !self.terms.iter().any(|terms| terms.is_for(name))).collect();
        if !self.tables.is_empty() && !unlisted.is_empty() {
            findings.assume(format!("There are no terms for {}.", unlisted.join(", ")));
        }
        if lane.suppliers.iter().any(|it| it.fee > 0.0 || it.min_bins > 0 || it.max_bins.is_some())
        {
            findings.assume("A carrier's fee and limits count for each lane and departure, or period, on its own.");
        }
    }

    /// Whether one of the tables has a column or a carrier with this name, or it is [`ROLLOVERS`].
    pub(super) fn mention(&self, name: &str) -> bool {
        self.tables.iter().any(|(table, _)| table.named(name).is_some())
            || self.terms.iter().any(|terms| terms.is_for(name))
            || name == ROLLOVERS
    }
}
