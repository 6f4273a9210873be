//! A tender's answer for a buyer: whom to sign, what the year costs, and what to book on each lane.

use super::advice::Advice;
use super::formatter::{Fact, Formatter, Section, booked_words};
use super::portfolio::Overview;
use super::rules::rule_words;
use super::year_alternatives;
use crate::analysis::alternatives::Change;
use crate::planner::{Awarded, Planning, Spending, Year, spending, spread};
use crate::problem::{Award, Status};
use crate::report::table::Table;
use crate::report::words::{counted, gap, grouped, short_percent};

/// Nine years in ten lie within so many standard deviations of the mean.
const NINE_IN_TEN: f64 = 1.645;

pub(crate) struct YearAnswer<'a> {
    planning: &'a Planning,
    year: &'a Year,
    awarded: &'a Awarded,
    formatter: Formatter<'a>,
}

impl<'a> YearAnswer<'a> {
    /// Nothing unless the lanes are one tender.
    pub(crate) fn of(planning: &'a Planning) -> Option<Self> {
        let (year, awarded) = planning.year()?;
        let formatter = Overview::new(&planning.portfolio, &planning.outcomes).formatter;
        Some(Self { planning, year, awarded, formatter })
    }

    /// The contracts, in words, if there is an award.
    pub(super) fn signed(&self) -> Option<String> {
        let names: Vec<&str> = self.award()?.contracts.iter().map(|it| it.name.as_str()).collect();
        Some(if names.is_empty() { "no contract".to_owned() } else { names.join(" + ") })
    }

    pub(crate) fn advice(&self) -> Advice {
        let (solution, doubts) = (&self.awarded.solution, self.planning.warnings().to_vec());
        let headline = match self.signed() {
            Some(_) if self.year.tender.contracts().is_empty() => "Book by season".to_owned(),
            Some(signed) => format!("Sign {signed}"),
            None if solution.status == Status::Infeasible => {
                "No award carries the cargo".to_owned()
            }
            None => "No award was found in time".to_owned(),
        };
        let standing = match (solution.status, &solution.conflict, &solution.infeasible_part) {
            (_, Some(conflict), _) if !conflict.rules.is_empty() => {
                let rules: Vec<String> =
                    conflict.rules.iter().map(|it| rule_words(it, self.formatter)).collect();
                format!("None can meet {}.", rules.join(" and "))
            }
            (_, Some(conflict), _) => format!("The cause: {conflict}."),
            (_, _, Some(part)) => format!("The cause: {part}."),
            _ if solution.award.is_none() => "Allow more time, or fewer rules.".to_owned(),
            (Status::Optimal, ..) => "No other award costs less over the history.".to_owned(),
            _ => format!(
                "The search stopped early, and the best award may cost up to {} less.",
                gap(solution.gap())
            ),
        };
        let business_case = self.award().map_or(Vec::new(), |award| self.facts(award));
        Advice { headline, standing, doubts, business_case, running: Vec::new() }
    }

    pub(crate) fn sections(&self) -> Vec<Section> {
        let of_award = self.award().into_iter().flat_map(|award| {
            let to_negotiate =
                year_alternatives::sections(self.year, self.awarded, award, self.formatter);
            self.contracts(award).into_iter().chain(to_negotiate).chain([self.lanes(award)])
        });
        of_award.chain([self.basis()]).collect()
    }

    fn award(&self) -> Option<&'a Award> {
        self.awarded.solution.award.as_ref()
    }

    fn facts(&self, award: &Award) -> Vec<Fact> {
        let (money, cost) = (|cost: f64| self.formatter.money(cost), award.objective);
        let fact = |label: &str, value: String, detail: String| Fact {
            label: label.to_owned(),
            value,
            detail,
        };
        let mut lanes: Vec<&String> = self.year.places.iter().map(|[lane, _]| lane).collect();
        lanes.dedup();
        let mut facts = vec![fact(
            "Cost of a year",
            money(cost),
            format!("on {}", counted(lanes.len(), "lane")),
        )];
        let reach = NINE_IN_TEN * spread(&self.planning.portfolio.lanes, award);
        let [least, most] = [cost - reach, cost + reach].map(|it| self.formatter.number(it));
        if least != most {
            let detail = "in nine years of ten, if weeks vary as they did and prices stay";
            facts.push(fact("Likely range", format!("{least} to {most}"), detail.to_owned()));
        }
        let by_quotes =
            self.awarded.alternatives.iter().find(|it| it.change == Change::CheapestQuotes);
        if let Some((other, status)) =
            by_quotes.and_then(|it| Some((it.solution.award.as_ref()?, it.solution.status)))
        {
            let broken = self.year.tender.broken_by(other);
            let broken: Vec<String> =
                broken.iter().map(|rule| rule_words(rule, self.formatter)).collect();
            let (label, than) = if other.objective >= cost {
                ("Saving", "against")
            } else {
                ("Extra cost", "over")
            };
            let mut detail = format!("{than} giving each lane to its cheapest quote");
            detail.extend((status != Status::Optimal).then_some(", roughly"));
            detail.extend(
                (!broken.is_empty())
                    .then(|| format!(", which would not keep to {}", broken.join(" and "))),
            );
            facts.push(fact(label, money((other.objective - cost).abs()), detail));
        }
        facts
    }

    fn contracts(&self, award: &Award) -> Option<Section> {
        let (signed, unit, number) =
            (spending(self.year, award), self.year.unit, |it| self.formatter.number(it));
        let header =
            ["Contract", &format!("{unit} a year"), "Share", "Lanes", "Shortfall", "Spend"];
        let mut table = Table::new(&header, 1);
        for Spending { contract, lanes, spend, shortfall } in &signed {
            let (units, share) = (grouped(contract.units, 0), short_percent(contract.share, 1));
            table.rows.push(vec![
                contract.name.clone(),
                units,
                share,
                lanes.to_string(),
                grouped(*shortfall, 0),
                number(*spend),
            ]);
        }
        let others = award.objective - signed.iter().map(|it| it.spend).sum::<f64>();
        for (name, cost) in [("Spot, loose and other", others), ("Total", award.objective)] {
            table.rows.push([name, "", "", "", "", &number(cost)].map(str::to_owned).to_vec());
        }
        let lead = format!(
            "The shortfall is the {unit} that are booked and expected to stay unused. The spend includes it, and any fee."
        );
        (!signed.is_empty()).then(|| Section {
            table: Some(table),
            ..Section::new("award", "The award", vec![lead])
        })
    }

    fn lanes(&self, award: &'a Award) -> Section {
        let mut table = Table::new(&["Lane", "Book", "Times a year", "Cost a year"], 2);
        let tiers =
            award.contracts.iter().map(|it| format!(" ({})", it.name[it.carrier.len()..].trim()));
        let tiers: Vec<String> = tiers.collect();
        // The award's table has the one tier of each carrier.
        let without_tier = |(name, count): (&'a str, u64)| {
            (tiers.iter().find_map(|tier| name.strip_suffix(tier)).unwrap_or(name), count)
        };
        for (part, booking) in self.year.tender.parts().iter().zip(&award.parts) {
            let cost = self.formatter.number(part.departures * booking.objective);
            table.rows.push(vec![
                part.name.clone(),
                booked_words(booking.plan.iter().map(without_tier)),
                part.departures.to_string(),
                cost,
            ]);
        }
        let unpriced = self
            .planning
            .portfolio
            .unpriced
            .iter()
            .map(|lane| [&lane.lane[..], "no rates", "", ""]);
        table.rows.extend(unpriced.map(|row| row.map(str::to_owned).to_vec()));
        let lead = format!("What to book for each {}.", self.formatter.scenario);
        Section { table: Some(table), ..Section::new("lanes", "The lanes", vec![lead]) }
    }

    fn basis(&self) -> Section {
        Overview::new(&self.planning.portfolio, &self.planning.outcomes).basis()
    }
}
