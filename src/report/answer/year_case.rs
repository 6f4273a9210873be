//! The figures at the top of a tender's answer: the cost of a year, its range, the saving, and whether that would have held.

use super::formatter::{Fact, Formatter};
use super::rules::rule_words;
use crate::analysis::alternatives::{Change, Estimate};
use crate::analysis::award_backtest::{AwardBacktest, CONFIDENCE};
use crate::analysis::{Interval, Verdict};
use crate::planner::{Awarded, Lane, Year, spread};
use crate::problem::{Award, Booking, Status};
use crate::report::words::{counted, short_percent};

/// Nine years in ten lie within so many standard deviations of the mean.
const NINE_IN_TEN: f64 = 1.645;
const TODAY: &str = "today's booking";
const CHEAPEST_QUOTES: &str = "giving each lane to its cheapest quote";

pub(super) struct YearCase<'a> {
    pub year: &'a Year,
    pub awarded: &'a Awarded,
    pub award: &'a Award,
    pub formatter: Formatter<'a>,
}

impl YearCase<'_> {
    /// The `lanes` are the year's parts.
    pub(super) fn facts(&self, lanes: &[Lane]) -> Vec<Fact> {
        let against_today = self.awarded.current.as_ref().map(|it| self.saving_today(it.as_ref()));
        let mut others = self.awarded.alternatives.iter();
        let by_quotes = others.find(|it| it.change == Change::CheapestQuotes);
        let against_quotes = by_quotes.and_then(|it| match it.solution.as_ref() {
            Some(solution) if solution.status == Status::Infeasible => None,
            solution => Some(match solution.and_then(Estimate::of) {
                Some(other) => self.saving(&other, CHEAPEST_QUOTES),
                None => unknown_saving(format!("against {CHEAPEST_QUOTES}, as time ran out")),
            }),
        });
        let backtest = self.awarded.backtest.as_ref().map(|test| self.backtest(test.as_ref()));
        let facts = [Some(self.cost()), self.range(lanes), against_today, against_quotes, backtest];
        facts.into_iter().flatten().collect()
    }

    fn cost(&self) -> Fact {
        let lanes = self.year.places.chunk_by(|a, b| a[0] == b[0]).count();
        let cost = self.formatter.money(self.award.objective);
        fact("Cost of a year", cost, format!("on {}", counted(lanes, "lane")))
    }

    fn range(&self, lanes: &[Lane]) -> Option<Fact> {
        let (cost, reach) = (self.award.objective, NINE_IN_TEN * spread(lanes, self.award));
        let [least, most] = [cost - reach, cost + reach].map(|it| self.formatter.number(it));
        let detail = "in nine years of ten, if weeks vary as they did and prices stay";
        (least != most)
            .then(|| fact("Likely range", format!("{least} to {most}"), detail.to_owned()))
    }

    fn saving_today(&self, today: Option<&Estimate>) -> Fact {
        let Some(today) = today else {
            return unknown_saving(format!(
                "against {TODAY}, which cannot carry all cargo or was not priced in time"
            ));
        };
        let parts = Vec::from_iter(self.year.places.iter().zip(&today.award.parts));
        let lanes = parts.chunk_by(|a, b| a.0[0] == b.0[0]);
        let is_empty = |booking: &Booking| booking.plan.counts().iter().all(|&count| count == 0);
        match lanes.filter(|seasons| seasons.iter().all(|it| is_empty(it.1))).count() {
            0 => self.saving(today, TODAY),
            bare => self.saving(
                today,
                &format!("{TODAY}, with nothing booked on {}", counted(bare, "lane")),
            ),
        }
    }

    fn saving(&self, other: &Estimate, name: &str) -> Fact {
        let [least, most] =
            [other.bound, other.award.objective].map(|it| it - self.award.objective);
        let (label, than, value) = match other.is_proven() {
            true if most < 0.0 => ("Extra cost", "over", self.formatter.money(-most)),
            true => ("Saving", "against", self.formatter.money(most)),
            false => {
                let range =
                    format!("{} to {}", self.formatter.number(least), self.formatter.money(most));
                ("Saving", "against", range)
            }
        };
        let broken = self.year.tender.broken_by(&other.award);
        let broken: Vec<String> = broken.iter().map(|it| rule_words(it, self.formatter)).collect();
        let mut detail = format!("{than} {name}");
        detail.extend(
            (!broken.is_empty())
                .then(|| format!(", which would not keep to {}", broken.join(" and "))),
        );
        fact(label, value, detail)
    }

    fn backtest(&self, test: Option<&AwardBacktest>) -> Fact {
        let label = "Would it have held?";
        let Some(AwardBacktest { signed, saving, verdict }) = test else {
            let detail = "as time ran out, or the history is too short, or an award from its first two thirds fails on the rest";
            return fact(label, "not tested".to_owned(), detail.to_owned());
        };
        let is_same = self.award.contracts.iter().map(|it| &it.name).eq(signed);
        let signed = match &signed[..] {
            _ if is_same => "the same contracts".to_owned(),
            [] => "no contract".to_owned(),
            _ => signed.join(" + "),
        };
        let Interval { mean, lower, upper } = *saving;
        let [mean, lower, upper] = [mean, lower, upper].map(|it| self.formatter.number(it));
        let rival = if self.awarded.current.is_some() { TODAY } else { "the cheapest quotes" };
        let mut detail = format!("(the first two thirds lead to {signed}");
        if *verdict != Verdict::SamePlan {
            let confidence = short_percent(CONFIDENCE, 0);
            detail += &format!(
                "; on the rest, that saves {mean} a year against {rival}, with a {confidence} range of {lower} to {upper}"
            );
        }
        fact(label, super::backtest::verdict_words(*verdict).to_owned(), detail + ")")
    }
}

fn unknown_saving(detail: String) -> Fact {
    fact("Saving", "not worked out".to_owned(), detail)
}

fn fact(label: &str, value: String, detail: String) -> Fact {
    Fact { label: label.to_owned(), value, detail }
}
