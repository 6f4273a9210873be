//! A tender's answer for a buyer: whom to sign, what the year costs, and what to book on each lane.

use super::advice::Advice;
use super::formatter::{Formatter, Section, booked_words};
use super::portfolio::Overview;
use super::rules::rule_words;
use super::year_case::YearCase;
use super::{waiting, year_alternatives};
use crate::analysis::alternatives::Estimate;
use crate::planner::{Awarded, Planning, Spending, Year, spending};
use crate::problem::{Award, Status};
use crate::report::table::Table;
use crate::report::words::{counted, gap, grouped, short_percent};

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
            Some(_) if solution.status.is_stopped() && Estimate::of(solution).is_none() => {
                "Allow more time before you sign".to_owned()
            }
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
            (Status::Optimal, ..) if let Some(cause) = self.why_nothing_can_be_signed() => cause,
            (Status::Optimal, ..) => "No other award costs less over the history.".to_owned(),
            (Status::GapLimit, ..) if self.planning.portfolio.can_wait() => {
                waiting::standing(Some("award"), solution.gap(), self.formatter.scenario)
            }
            _ => format!(
                "The search stopped early, and the best award may cost up to {} less.",
                gap(solution.gap())
            ),
        };
        let business_case = self.award().map_or(Vec::new(), |award| {
            let Self { year, awarded, formatter, .. } = *self;
            YearCase { year, awarded, award, formatter }.facts(&self.planning.portfolio.lanes)
        });
        Advice { headline, standing, doubts, business_case, running: Vec::new() }
    }

    fn why_nothing_can_be_signed(&self) -> Option<String> {
        let (tender, rules) = (&self.year.tender, self.year.tender.award_rules());
        let most = tender.carriers_among(|_| true).min(rules.max_carriers.unwrap_or(u64::MAX));
        let share = rules.max_share.filter(|share| most as f64 * share < 1.0)?;
        let (carriers, share) = (counted(most as usize, "carrier"), short_percent(share, 1));
        let cause = format!(
            "The rules allow none: {carriers} with {share} each cannot have all that is booked."
        );
        self.award()?.contracts.is_empty().then_some(cause)
    }

    pub(crate) fn sections(&self) -> Vec<Section> {
        let of_award = self.award().into_iter().flat_map(|award| {
            let to_negotiate =
                year_alternatives::sections(self.year, self.awarded, award, self.formatter);
            self.contracts(award)
                .into_iter()
                .chain(self.waiting(award))
                .chain(to_negotiate)
                .chain([self.lanes(award)])
        });
        of_award.chain(self.terms()).chain([self.basis()]).collect()
    }

    fn award(&self) -> Option<&'a Award> {
        self.awarded.solution.award.as_ref()
    }

    fn waiting(&self, award: &Award) -> Option<Section> {
        let without = self.awarded.without_waiting.as_ref().map(|it| it.award.objective);
        let parts = self.year.tender.parts().iter().zip(&award.parts);
        self.year
            .tender
            .has_windows()
            .then(|| waiting::of_a_year(parts, [without, Some(award.objective)], self.formatter))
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

    /// What each part books, in words.
    pub(crate) fn bookings(&self) -> Vec<String> {
        let Some(award) = self.award() else { return Vec::new() };
        let tiers =
            award.contracts.iter().map(|it| format!(" ({})", it.name[it.carrier.len()..].trim()));
        let tiers: Vec<String> = tiers.collect();
        // The award's table has the one tier of each carrier.
        let without_tier = |(name, count): (&'a str, u64)| {
            (tiers.iter().find_map(|tier| name.strip_suffix(tier)).unwrap_or(name), count)
        };
        award.parts.iter().map(|it| booked_words(it.plan.iter().map(without_tier))).collect()
    }

    fn lanes(&self, award: &Award) -> Section {
        let mut table = Table::new(&["Lane", "Book", "Times a year", "Cost a year"], 2);
        let parts = self.year.tender.parts().iter().zip(&award.parts);
        for ((part, booking), booked) in parts.zip(self.bookings()) {
            let cost = self.formatter.number(part.departures * booking.objective);
            table.rows.push(vec![part.name.clone(), booked, part.departures.to_string(), cost]);
        }
        let unpriced = self
            .planning
            .portfolio
            .unpriced
            .iter()
            .map(|lane| [&lane.lane[..], "no rates", "", ""]);
        table.rows.extend(unpriced.map(|row| row.map(str::to_owned).to_vec()));
        let lead = format!("What to book for each {}.", self.formatter.scenario);
        Section { table: Some(table), ..Section::new("bookings", "The lanes", vec![lead]) }
    }

    /// So that a misreading shows.
    fn terms(&self) -> Option<Section> {
        self.year.contracts.as_ref()?;
        let header = ["Contract", "Least", "Most", "Discount", "Shortfall fee", "Fee"];
        let mut table = Table::new(&header, 1);
        for (contract, [discount, shortfall_fee]) in
            self.year.tender.contracts().iter().zip(self.year.terms.clone())
        {
            let most = contract.max_units.map_or(String::new(), |most| most.to_string());
            let (least, fee) =
                (contract.min_units.to_string(), self.formatter.number(contract.fee));
            table.rows.push(vec![contract.name.clone(), least, most, discount, shortfall_fee, fee]);
        }
        let lead = format!("As they were read. Quantities are in {} a year.", self.year.unit);
        Some(Section {
            table: Some(table),
            ..Section::new("offers", "The contracts on offer", vec![lead])
        })
    }

    fn basis(&self) -> Section {
        let mut basis = Overview::new(&self.planning.portfolio, &self.planning.outcomes).basis();
        if !self.year.seasons.is_empty() {
            basis
                .lead
                .insert(1, format!("Seasons, month first: {}.", self.year.seasons.join("; ")));
        }
        basis
    }
}
