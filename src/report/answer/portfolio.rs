//! Several lanes together: what to book on each, and the total.

use super::advice::Advice;
use super::basis::{CHECKED, CUT_SHORT, what_was_read};
use super::formatter::{Formatter, Section, booked_words, plan_words};
use super::negotiation::{break_even, cap};
use super::rates::{contract_price, spot_price};
use super::{carriers, caution, waiting};
use crate::experiment::Outcome;
use crate::planner::{History, Lane, Portfolio, Reading, Total};
use crate::problem::{Booking, Status};
use crate::report::table::Table;
use crate::report::words::{counted, gap};

/// The top gives the cause for so many lanes without a booking. The report has all.
const MOST_CAUSES: usize = 3;

pub(crate) struct Overview<'a> {
    portfolio: &'a Portfolio,
    outcomes: &'a [Outcome],
    pub(super) total: Total,
    pub(super) formatter: Formatter<'a>,
}

impl<'a> Overview<'a> {
    pub(crate) fn new(portfolio: &'a Portfolio, outcomes: &'a [Outcome]) -> Self {
        let bookings = outcomes.iter().filter_map(|outcome| outcome.solution.booking.as_ref());
        let dearest = bookings.max_by(|a, b| a.objective.total_cmp(&b.objective));
        let formatter = Formatter::new(dearest, Some(&portfolio.lanes[0].history));
        Self { portfolio, outcomes, total: Total::of(outcomes), formatter }
    }

    pub(crate) fn lanes(&self) -> impl Iterator<Item = (&'a Lane, &'a Outcome)> + use<'a> {
        self.portfolio.lanes.iter().zip(self.outcomes)
    }

    pub(crate) fn advice(&self) -> Advice {
        let (lanes, period) = (counted(self.outcomes.len(), "lane"), self.formatter.scenario);
        let doubts = self.portfolio.warnings.clone();
        let failed = self.lanes().filter(|(_, outcome)| outcome.solution.booking.is_none());
        let failed = Vec::from_iter(failed);
        if !failed.is_empty() {
            let headline = format!("{} of {lanes} could not be booked", failed.len());
            return Advice {
                headline,
                standing: self.causes(&failed),
                doubts,
                ..Advice::default()
            };
        }
        let given = self.lanes().filter(|(_, outcome)| outcome.solution.plan_given);
        let given: Vec<&str> = given.map(|(lane, _)| lane.name()).collect();
        let verb = if given.is_empty() { "Book" } else { "Booking" };
        let mut business_case = self.facts();
        let with_pace = self.lanes().map(|(lane, outcome)| (outcome, per_year(lane)));
        business_case.extend(caution::facts(with_pace, self.formatter));
        Advice {
            headline: format!(
                "{verb} {} per {period}, over {lanes}",
                booked_words(self.total.booked())
            ),
            standing: self.standing(&given),
            doubts,
            business_case,
            running: Vec::new(),
        }
    }

    /// Why these lanes have no booking.
    fn causes(&self, failed: &[(&Lane, &Outcome)]) -> String {
        let names = Vec::from_iter(failed.iter().map(|(lane, _)| lane.name())).join("; ");
        let mut text = format!("There is no booking for {names}, and so no total.");
        for (lane, outcome) in failed.iter().take(MOST_CAUSES) {
            let Advice { headline, standing, .. } =
                Advice::without_plan(&lane.case.instance, &outcome.solution, self.formatter);
            text += &format!(" {}: {headline}. {standing}", lane.name());
        }
        text
    }

    /// How far the total is proven. The lanes that are named were `given` their bookings.
    fn standing(&self, given: &[&str]) -> String {
        let (risk, lower) = (self.outcomes[0].solution.risk, gap(self.total.gap));
        let as_asked = format!("For {}, this is the booking that was asked for.", given.join("; "));
        let best = match risk.is_neutral() {
            true => {
                "Each lane is booked on its own, and no other booking costs less over its history."
                    .to_owned()
            }
            false => format!(
                "Each lane is booked on its own, with caution: this is the best booking when its dearest {} count more.",
                caution::dearest_share(risk, self.formatter)
            ),
        };
        match self.total.status {
            Status::Optimal if !given.is_empty() => format!("{as_asked} Another may cost less."),
            Status::GapLimit if self.portfolio.can_wait() => {
                let chosen = given.is_empty().then_some("booking");
                waiting::standing(chosen, self.total.gap, self.formatter.scenario)
            }
            _ if !given.is_empty() => {
                format!(
                    "{as_asked} The search stopped early, and the total may be up to {lower} lower."
                )
            }
            Status::Optimal => best,
            _ if self.total.plan_proven => {
                format!("{best} With better loading, the total may be up to {lower} lower.")
            }
            _ => format!(
                "Each lane is booked on its own. The search stopped early, and the total may be up to {lower} lower."
            ),
        }
    }

    fn table(&self) -> Section {
        let (formatter, yearly) = (self.formatter, self.yearly(Booking::expected_cost));
        let per_period = format!("Cost per {}", formatter.scenario);
        let mut table = Table::new(&["Lane", "Book", &per_period, "Cost a year"], 2);
        let money = |cost: Option<f64>| cost.map_or(String::new(), |cost| formatter.number(cost));
        for (lane, Outcome { solution, .. }) in self.lanes() {
            let book = match (&solution.booking, solution.status) {
                (Some(booking), _) if solution.plan_given => {
                    format!("{} (as asked)", plan_words(&booking.plan))
                }
                (Some(booking), _) if solution.plan_proven => plan_words(&booking.plan),
                (Some(booking), _) if waiting::has_ended(&lane.case.instance, solution) => {
                    plan_words(&booking.plan)
                }
                (Some(booking), _) => format!("{} (not proven)", plan_words(&booking.plan)),
                (None, _) if solution.conflict.is_some() => "cannot meet the rules".to_owned(),
                (None, Status::Infeasible) => "cannot be carried".to_owned(),
                (None, _) => "no booking in time".to_owned(),
            };
            let cost = solution.booking.as_ref().map(Booking::expected_cost);
            let a_year = cost.zip(per_year(lane)).map(|(cost, times)| cost * times);
            table.rows.push(vec![lane.name().to_owned(), book, money(cost), money(a_year)]);
        }
        let unpriced =
            self.portfolio.unpriced.iter().map(|lane| [&lane.lane[..], "no rates", "", ""]);
        table.rows.extend(unpriced.map(|row| row.map(str::to_owned).to_vec()));
        if let Some(cost) = self.total.expected_cost {
            table.rows.push(vec![
                "Total".to_owned(),
                booked_words(self.total.booked()),
                money(Some(cost)),
                money(yearly),
            ]);
        }
        drop_empty_last_column(&mut table);
        let lead = formatter.currency().map(|currency| format!("Expected costs, in {currency}."));
        let is_cut_short = self.outcomes.iter().any(|outcome| outcome.analysis.cut_short);
        let warnings = Vec::from_iter(is_cut_short.then(|| CUT_SHORT.to_owned()));
        Section {
            table: Some(table),
            warnings,
            ..Section::new("lanes", "The lanes", Vec::from_iter(lead))
        }
    }

    /// The prices of what is booked, and how far they could rise, where that was worked out.
    fn contracts(&self) -> Option<Section> {
        let formatter = self.formatter;
        let mut table =
            Table::new(&["Lane", "Book", "Contract price", "Spot price", "Stays best up to"], 2);
        let mut lead =
            vec!["The prices of one container, with any surcharges that were added.".to_owned()];
        for (lane, Outcome { solution, analysis, .. }) in self.lanes() {
            let counts = solution.booking.iter().flat_map(|booking| booking.plan.counts());
            for (bin, &count) in
                lane.case.instance.bin_types().iter().zip(counts).filter(|booked| *booked.1 > 0)
            {
                let mut leeways = analysis.sensitivity.iter().flat_map(|found| &found.contracts);
                let leeway = leeways.find(|leeway| leeway.bin_type == bin.name());
                let price = contract_price(bin, count);
                table.rows.push(vec![
                    lane.name().to_owned(),
                    format!("{count} × {}", bin.name()),
                    formatter.number(price),
                    spot_price(bin, formatter),
                    leeway.map_or(String::new(), |leeway| break_even(leeway, price, formatter)),
                ]);
                let cap = leeway.and_then(|leeway| cap(bin, leeway, formatter));
                lead.extend(cap.map(|cap| format!("{}: {cap}", lane.name())));
            }
        }
        drop_empty_last_column(&mut table);
        (!table.rows.is_empty()).then(|| Section {
            table: Some(table),
            ..Section::new("contracts", "The contracts", lead)
        })
    }

    /// The lanes, their contracts, carriers and loading rules, and what was read.
    pub(crate) fn sections(&self) -> Vec<Section> {
        let carriers = carriers::over_lanes(self.lanes(), self.formatter);
        let sections = [
            Some(self.table()),
            waiting::over_lanes(self.lanes(), self.formatter),
            self.contracts(),
            carriers,
            self.fills(),
            self.loading_rule_costs(),
            Some(self.basis()),
        ];
        sections.into_iter().flatten().collect()
    }

    /// What was read from the two files, and the notices that all lanes have.
    pub(super) fn basis(&self) -> Section {
        let histories = || self.portfolio.lanes.iter().map(|lane| &lane.history);
        let first = &self.portfolio.lanes[0].history;
        let places = self.portfolio.year.as_ref().map(|year| &year.places);
        // The seasons of a lane all have its rows.
        let is_new_lane = |&(index, _): &(usize, _)| {
            places.is_none_or(|it| index == 0 || it[index - 1][0] != it[index][0])
        };
        let shipments = Reading {
            rows: histories()
                .enumerate()
                .filter(is_new_lane)
                .map(|(_, history)| history.shipments.rows)
                .sum(),
            ..first.shipments.clone()
        };
        let mut lead = vec![
            format!(
                "These figures come from the history given, and hold only as far as future cargo and prices are alike. Each container is taken to hold {}% of its nominal volume.",
                first.usable_percent
            ),
            what_was_read("Shipments", &shipments),
            what_was_read("Rates", &first.rates),
        ];
        lead.extend(first.carriers.iter().map(|reading| what_was_read("Carriers", reading)));
        let contracts = self.portfolio.year.iter().flat_map(|year| &year.contracts);
        lead.extend(contracts.map(|reading| what_was_read("Contracts", reading)));
        let tolerance = self.outcomes.iter().find_map(|outcome| outcome.analysis.tolerance);
        lead.extend(tolerance.map(|tolerance| format!("The costs of other bookings, from which the saving comes, are proven to within {}%.", (100.0 * tolerance) as f32)));
        let notices =
            |history: &'a History| history.shipments.notices.iter().chain(&history.rates.notices);
        let is_common = |notice: &&String| {
            histories().all(|history| notices(history).any(|own| own == *notice))
        };
        lead.extend(notices(first).filter(is_common).map(|notice| format!("Note: {notice}")));
        lead.push(CHECKED.to_owned());
        Section::new("basis", "What this rests on", lead)
    }
}

pub(super) fn per_year(lane: &Lane) -> Option<f64> {
    Formatter::new(None, Some(&lane.history)).per_year()
}

fn drop_empty_last_column(table: &mut Table) {
    if table.rows.iter().all(|row| row.last().is_some_and(String::is_empty)) {
        table.header.pop();
        table.rows.iter_mut().for_each(|row| _ = row.pop());
    }
}
