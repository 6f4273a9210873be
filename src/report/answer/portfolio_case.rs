//! What a manager asks about several lanes together.

use super::business_case::{HELD, HOW_SURE, REVERSED, certainty, doing};
use super::formatter::Fact;
use super::portfolio::{Overview, per_year};
use crate::analysis::{Policy, PolicyCost};
use crate::experiment::Outcome;
use crate::planner::Lane;
use crate::problem::Booking;
use crate::report::words::{counted, grouped};

impl Overview<'_> {
    pub(super) fn facts(&self) -> Vec<Fact> {
        let formatter = self.formatter;
        let containers = self.yearly(|booking| booking.plan.counts().iter().sum::<u64>() as f64);
        let commitment = containers.zip(self.yearly(|booking| booking.first_stage_cost));
        let spend = self.yearly(Booking::expected_cost);
        let mut facts = match commitment.zip(spend) {
            Some(((containers, owed), spend)) => vec![
                fact(
                    "Commitment a year",
                    format!("{} containers", grouped(containers, 0)),
                    format!("with {} owed even if nothing is shipped", formatter.money(owed)),
                ),
                fact(
                    "Spend a year",
                    formatter.money(spend),
                    "expected, at each lane's pace in this history",
                ),
            ],
            None => {
                let cost = formatter.money(self.total.expected_cost.unwrap_or(0.0));
                vec![fact(
                    format!("Cost per {}", formatter.scenario),
                    cost,
                    "expected, over all lanes",
                )]
            }
        };
        let Some((rival, saving)) = self.least_saving(spend.is_some()) else {
            facts.push(fact(
                "Saving",
                "Not known".to_owned(),
                "as no rule of thumb could be priced on every lane",
            ));
            return facts;
        };
        // A backtest is of the booking that is chosen, and says nothing of one that is given.
        let is_given = self.lanes().any(|(_, outcome)| outcome.solution.plan_given);
        let is_dearer = saving < 0.0;
        let (what, amount) = if is_dearer { ("Extra cost", -saving) } else { ("Saving", saving) };
        let label = spend
            .map_or(format!("{what} per {}", formatter.scenario), |_| format!("{what} a year"));
        facts.push(fact(
            label,
            formatter.money(amount),
            format!("against {} on every lane, the best rule of thumb", doing(rival)),
        ));
        facts.extend(self.how_sure(rival).filter(|_| !is_given && !is_dearer));
        facts
    }

    /// Of the rules of thumb that are priced and allowed on every lane, the one that comes nearest.
    fn least_saving(&self, is_yearly: bool) -> Option<(Policy, f64)> {
        let saving = |policy: Policy| {
            let on_lane = |(lane, outcome): (&Lane, &Outcome)| {
                let priced = priced(outcome, policy)
                    .filter(|it| it.cost.proven && it.cost.breaks.is_empty())?;
                Some(priced.saving? * per_year(lane).filter(|_| is_yearly).unwrap_or(1.0))
            };
            Some((policy, self.lanes().map(on_lane).sum::<Option<f64>>()?))
        };
        let rules = [Policy::Average, Policy::Peak, Policy::AllSpot];
        rules.into_iter().filter_map(saving).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// The backtests of that very saving, on the lanes that it comes from.
    fn how_sure(&self, rival: Policy) -> Option<Fact> {
        let verdict = |(_, outcome): (&Lane, &Outcome)| {
            let booking = outcome.solution.booking.as_ref()?;
            let test = outcome.analysis.backtest.as_ref();
            let saves = priced(outcome, rival)?.cost.plan != booking.plan;
            saves.then(|| certainty(test, rival, booking, self.formatter).0)
        };
        let verdicts: Vec<&str> = self.lanes().filter_map(verdict).collect();
        let count = |wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count();
        let (lanes, period) = (counted(verdicts.len(), "lane"), self.formatter.scenario);
        let (value, start) = match (count(HELD), count(REVERSED)) {
            _ if verdicts.is_empty() => return None,
            (0, 0) => ("Cannot tell".to_owned(), "on".to_owned()),
            (held, 0) if held == verdicts.len() => (HELD.to_owned(), "on".to_owned()),
            (held, 0) => (format!("It held on {held}"), "of".to_owned()),
            (held, failed) => (format!("It failed on {failed}"), format!("and held on {held} of")),
        };
        let detail = format!("{start} the {lanes} with a saving, by a test on later {period}s");
        Some(fact(HOW_SURE, value, detail))
    }

    /// Unknown unless every lane has a booking and dated departures.
    pub(super) fn yearly(&self, figure: fn(&Booking) -> f64) -> Option<f64> {
        let of_lane = |(lane, outcome): (&Lane, &Outcome)| {
            Some(figure(outcome.solution.booking.as_ref()?) * per_year(lane)?)
        };
        self.lanes().map(of_lane).sum()
    }
}

fn priced(outcome: &Outcome, policy: Policy) -> Option<&PolicyCost> {
    outcome.analysis.comparison.as_ref()?.policies.iter().find(|priced| priced.policy == policy)
}

fn fact(label: impl Into<String>, value: String, detail: impl Into<String>) -> Fact {
    Fact { label: label.into(), value, detail: detail.into() }
}
