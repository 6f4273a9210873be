//! The answer in a planner's words: what to book, and how far that is proven.

use super::formatter::{Fact, Formatter, plan_words, scenario_name};
use super::{business_case, caution, rules, running, waiting};
use crate::experiment::Outcome;
use crate::planner::Settings;
use crate::problem::{Instance, Solution, Status};
use crate::report::words::{gap, grouped};

#[derive(Default)]
pub(crate) struct Advice {
    pub headline: String,
    pub standing: String,
    /// Whatever could change the answer.
    pub doubts: Vec<String>,
    /// For whoever signs the contract.
    pub business_case: Vec<Fact>,
    /// For whoever works with it.
    pub running: Vec<Fact>,
}

impl Advice {
    pub(crate) fn new(instance: &Instance, outcome: &Outcome, formatter: Formatter<'_>) -> Self {
        let solution = &outcome.solution;
        let doubts = formatter.history.map_or(Vec::new(), |history| history.warnings.clone());
        let Some(booking) = &solution.booking else {
            return Self { doubts, ..Self::without_plan(instance, solution, formatter) };
        };
        let verb = if solution.plan_given { "Booking" } else { "Book" };
        let mut running = running::facts(instance, outcome, booking, formatter);
        let mut business_case = business_case::facts(&outcome.analysis, booking, formatter);
        if formatter.per_year().is_none() {
            business_case.insert(0, running.remove(0));
        }
        business_case
            .extend(caution::facts([(outcome, formatter.per_year())].into_iter(), formatter));
        Self {
            headline: format!("{verb} {} per {}", plan_words(&booking.plan), formatter.scenario),
            standing: standing(instance, solution, formatter),
            doubts,
            business_case,
            running,
        }
    }

    /// Says at the top which prices are not those of the rates.
    pub(crate) fn with_given_prices(mut self, settings: &Settings) -> Self {
        let stages = [("contract", &settings.contract_price), ("spot", &settings.spot_price)];
        let given = stages.into_iter().flat_map(|(stage, prices)| {
            prices.iter().map(move |(key, price)| {
                format!("a {stage} price of {} for {key}", exactly(*price))
            })
        });
        let given = Vec::from_iter(given).join("; ");
        if !given.is_empty() {
            self.standing += &format!(" In place of the rates, this takes {given}.");
        }
        self
    }

    pub(super) fn without_plan(
        instance: &Instance,
        solution: &Solution,
        formatter: Formatter<'_>,
    ) -> Self {
        if let Some(conflict) = &solution.conflict {
            let [headline, standing] = rules::conflict(conflict, solution.plan_given, formatter);
            return Self { headline, standing, ..Self::default() };
        }
        let (headline, standing) = match (&solution.obstacle, solution.status) {
            (Some(obstacle), _) => (
                if solution.plan_given {
                    "This booking cannot carry the cargo"
                } else {
                    "No booking can carry the cargo"
                },
                format!(
                    "The cargo of {} does not fit, even with every spot {} on offer: {}.",
                    scenario_name(instance, obstacle.scenario),
                    formatter.bin,
                    obstacle.reason.replace(" bin", &format!(" {}", formatter.bin))
                ),
            ),
            (None, Status::Infeasible) => {
                ("The cargo cannot be carried", format!("Too few {}s are on offer.", formatter.bin))
            }
            (None, Status::GapLimit) if instance.can_wait() => (
                "No booking was found",
                format!(
                    "Under each one that was tried, some cargo that was due found no {}.",
                    formatter.bin
                ),
            ),
            (None, Status::MemoryLimit) => {
                ("No booking was found", "Raise the memory limit.".to_owned())
            }
            (None, _) => ("No booking was found in time", "Raise the time limit.".to_owned()),
        };
        Self { headline: headline.to_owned(), standing, ..Self::default() }
    }
}

fn standing(instance: &Instance, solution: &Solution, formatter: Formatter<'_>) -> String {
    let mut basis = format!("the {} given", formatter.scenarios(instance.scenarios().len()));
    if let Some(empty @ 1..) = formatter.history.map(|history| history.empty_periods) {
        basis += &format!(", {empty} of them without cargo");
    }
    let aim =
        if solution.risk.is_neutral() { "" } else { ", with the dearest ones weighted as asked" };
    match (solution.status, solution.plan_given) {
        (_, is_given) if waiting::has_ended(instance, solution) => {
            waiting::standing((!is_given).then_some("booking"), solution.gap(), formatter.scenario)
        }
        (Status::Optimal, false) => format!("No other booking costs less over {basis}{aim}."),
        (Status::Optimal, true) => format!(
            "This is the booking that was asked for, priced over {basis}. Another may cost less."
        ),
        (_, false) if solution.plan_proven => format!(
            "No other booking costs less over {basis}{aim}. With better loading, this one may cost up to {} less than shown.",
            gap(solution.gap())
        ),
        (_, false) => format!(
            "The search stopped early. Over {basis}, another booking may cost up to {} less.",
            gap(solution.gap())
        ),
        (_, true) => format!(
            "This is the booking that was asked for. The search stopped early, and its cost may be up to {} lower.",
            gap(solution.gap())
        ),
    }
}

/// With all its decimals.
fn exactly(price: f64) -> String {
    grouped(price, price.to_string().split_once('.').map_or(0, |(_, decimals)| decimals.len()))
}
