//! How one report speaks: of departures and containers, or of scenarios and bins.

use crate::analysis::{PlanCost, Policy};
use crate::planner::{History, Period};
use crate::problem::{Booking, DayCosts, Instance, Plan, Scenario};
use crate::report::table::Table;
use crate::report::words::{counted, grouped, wrapped};

pub(crate) const STOPPED_EARLY: &str =
    "The search stopped early, so some of these figures are not proven.";
/// In place of a figure that could be taken for 0.
pub(crate) const NOT_WORKED_OUT: &str = "not worked out";

/// A headline figure.
pub(crate) struct Fact {
    pub label: String,
    pub value: String,
    pub detail: String,
}

/// A part of a report.
#[derive(Default)]
pub(crate) struct Section {
    /// For the style sheet and for links. One that starts with "list " may stand several times.
    pub id: &'static str,
    pub title: String,
    pub lead: Vec<String>,
    pub table: Option<Table>,
    pub warnings: Vec<String>,
    /// SVG for a wide and for a narrow screen.
    pub chart: Option<[String; 2]>,
}

impl Section {
    pub(crate) fn new(id: &'static str, title: impl Into<String>, lead: Vec<String>) -> Self {
        Self { id, title: title.into(), lead, ..Self::default() }
    }

    pub(crate) fn terminal(&self) -> String {
        let warnings =
            self.warnings.iter().map(|warning| wrapped(&format!("Warning: {warning}"), 2));
        let lead: String = self.lead.iter().map(|line| wrapped(line, 0)).chain(warnings).collect();
        let table = self.table.as_ref().map_or(String::new(), Table::terminal);
        format!("\n{}{lead}{table}", wrapped(&self.title.to_uppercase(), 0))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Formatter<'a> {
    pub history: Option<&'a History>,
    pub scenario: &'static str,
    pub bin: &'static str,
    pub supplier: &'static str,
    money_decimals: usize,
}

impl<'a> Formatter<'a> {
    pub(crate) fn new(booking: Option<&Booking>, history: Option<&'a History>) -> Self {
        let scenario = match history.map(|history| history.group_by) {
            None => "scenario",
            Some(None) => "departure",
            Some(Some(Period::Week)) => "week",
            Some(Some(Period::Month)) => "month",
        };
        let money_decimals = match booking.map_or(0.0, Booking::expected_cost) {
            0.0 | 1e3.. => 0,
            cost => (3.0 - cost.log10().floor()).clamp(2.0, 15.0) as usize,
        };
        Self {
            history,
            scenario,
            bin: if history.is_some() { "container" } else { "bin" },
            supplier: if history.is_some() { "carrier" } else { "supplier" },
            money_decimals,
        }
    }

    pub(crate) fn number(self, cost: f64) -> String {
        grouped(cost, self.money_decimals)
    }

    /// With its sign.
    pub(crate) fn change(self, cost: f64) -> String {
        let number = self.number(cost);
        if number.starts_with('-') { number } else { format!("+{number}") }
    }

    pub(crate) fn currency(self) -> Option<&'a str> {
        self.history?.currency.as_deref()
    }

    pub(crate) fn money(self, cost: f64) -> String {
        match self.currency() {
            Some(sign) if sign.chars().count() == 1 => format!("{sign}{}", self.number(cost)),
            Some(code) => format!("{} {code}", self.number(cost)),
            None => self.number(cost),
        }
    }

    pub(crate) fn volume_unit(self) -> Option<&'static str> {
        self.history?.volume_unit
    }

    pub(crate) fn weight_unit(self) -> Option<&'static str> {
        self.history?.weight_unit
    }

    pub(crate) fn volume(self, volume: f64) -> String {
        amount(volume, self.volume_unit())
    }

    pub(crate) fn weight(self, weight: f64) -> String {
        amount(weight, self.weight_unit())
    }

    /// "a volume of 12 m³", and the weight if there is any.
    pub(crate) fn cargo(self, scenario: &Scenario) -> String {
        let volume = format!("a volume of {}", self.volume(scenario.total_volume()));
        match scenario.total_weight() {
            0.0 => volume,
            weight => format!("{volume} and a weight of {}", self.weight(weight)),
        }
    }

    /// How many scenarios make a year, if they are dated; rounded, so that a reader's sums agree.
    pub(crate) fn per_year(self) -> Option<f64> {
        let exact = self.history?.per_year?;
        Some(if exact >= 10.0 { exact.round() } else { (10.0 * exact).round() / 10.0 })
    }

    pub(crate) fn scenarios(self, count: usize) -> String {
        counted(count, self.scenario)
    }

    /// A plan's expected cost, or why it has none.
    pub(crate) fn cost(self, cost: &PlanCost) -> String {
        match cost.expected_cost {
            Some(expected) if cost.proven => self.number(expected),
            Some(expected) => format!("at most {}", self.number(expected)),
            None if cost.unpackable.is_empty() => "time ran out".to_owned(),
            None => format!("fails {}", self.scenarios(cost.unpackable.len())),
        }
    }
}

fn amount(value: f64, unit: Option<&str>) -> String {
    let digits = grouped(value, if value >= 10.0 { 1 } else { 3 });
    let digits = digits.trim_end_matches('0').trim_end_matches('.');
    unit.map_or(digits.to_owned(), |unit| format!("{digits} {unit}"))
}

/// A cost as the sum of its kinds, leaving out those that `instance` cannot have. `booked` names
/// the first.
pub(crate) fn cost_by_kind(
    instance: &Instance,
    (booked_cost, booked): (f64, &str),
    day: DayCosts,
    number: impl Fn(f64) -> String,
) -> String {
    let has_use_costs = instance.bin_types().iter().any(|bin| bin.use_cost() > 0.0);
    let kinds = [
        Some((booked_cost, booked)),
        has_use_costs.then_some((day.use_costs, "on use")),
        Some((day.spot_bins, "spot")),
        instance.has_loose_cargo().then_some((day.loose_cargo, "loose")),
        (day.waiting > 0.0).then_some((day.waiting, "waiting")),
    ];
    let terms = kinds.into_iter().flatten().map(|(cost, kind)| format!("{} {kind}", number(cost)));
    terms.collect::<Vec<_>>().join(" + ")
}

pub(crate) fn plan_words(plan: &Plan) -> String {
    booked_words(plan.iter())
}

pub(crate) fn booked_words<'a>(counts: impl Iterator<Item = (&'a str, u64)>) -> String {
    let booked: Vec<_> = counts
        .filter(|entry| entry.1 > 0)
        .map(|(name, count)| format!("{count} × {name}"))
        .collect();
    if booked.is_empty() { "nothing".to_owned() } else { booked.join(" + ") }
}

pub(crate) fn policy_words(policy: Policy) -> &'static str {
    match policy {
        Policy::Current => "Present contract",
        Policy::Average => "Book for the average",
        Policy::Peak => "Book for the peak",
        Policy::AllSpot => "Buy all on spot",
    }
}

pub(crate) fn scenario_name(instance: &Instance, index: usize) -> String {
    instance.scenarios()[index].name().map_or_else(|| format!("scenario {index}"), str::to_owned)
}
