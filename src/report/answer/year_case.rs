//! The figures at the top of a tender's answer: the cost of a year, its range, the saving, and whether that would have held.

use super::formatter::{Fact, Formatter};
use super::rules::rule_words;
use crate::analysis::alternatives::Change;
use crate::analysis::award_backtest::{AwardBacktest, CONFIDENCE};
use crate::analysis::{Interval, Verdict};
use crate::planner::{Awarded, Lane, Year, spread};
use crate::problem::{Award, Status};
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
        let against_today = self.awarded.current.as_ref().map(|current| match current {
            Some((other, is_proven)) => self.saving(other, *is_proven, TODAY),
            None => {
                let detail = format!(
                    "against {TODAY}, which cannot carry all cargo or was not priced in time"
                );
                fact("Saving", "not worked out".to_owned(), detail)
            }
        });
        let mut others = self.awarded.alternatives.iter();
        let against_quotes = others.find(|it| it.change == Change::CheapestQuotes).and_then(|it| {
            let is_proven = it.solution.status == Status::Optimal;
            Some(self.saving(it.solution.award.as_ref()?, is_proven, CHEAPEST_QUOTES))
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

    fn saving(&self, other: &Award, is_proven: bool, name: &str) -> Fact {
        let saving = other.objective - self.award.objective;
        let (label, than) =
            if saving >= 0.0 { ("Saving", "against") } else { ("Extra cost", "over") };
        let broken = self.year.tender.broken_by(other);
        let broken: Vec<String> = broken.iter().map(|it| rule_words(it, self.formatter)).collect();
        let mut detail = format!("{than} {name}");
        detail.extend((!is_proven).then_some(", roughly"));
        detail.extend(
            (!broken.is_empty())
                .then(|| format!(", which would not keep to {}", broken.join(" and "))),
        );
        fact(label, self.formatter.money(saving.abs()), detail)
    }

    fn backtest(&self, test: Option<&AwardBacktest>) -> Fact {
        let label = "Would it have held?";
        let Some(AwardBacktest { signed, saving, verdict }) = test else {
            let detail = "the history is too short, or an award from its first two thirds fails on the rest, or time ran out";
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
        let mut detail = format!("the first two thirds lead to {signed}");
        if *verdict != Verdict::SamePlan {
            let confidence = short_percent(CONFIDENCE, 0);
            detail += &format!(
                "; on the rest, that saves {mean} a year against {rival} ({confidence} range: {lower} to {upper})"
            );
        }
        fact(label, super::backtest::verdict_words(*verdict).to_owned(), detail)
    }
}

fn fact(label: &str, value: String, detail: String) -> Fact {
    Fact { label: label.to_owned(), value, detail }
}
