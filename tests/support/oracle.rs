//! Answers by enumeration.

use stochpack::{BinType, Instance, Offer, Risk, Rule, Supplier};

use super::item_sets::{DayCosts, each_copy};

/// Every list of counts from none up to `limits`, each after all that it contains.
pub fn counts_up_to(limits: &[u64]) -> Vec<Vec<u64>> {
    limits.iter().fold(vec![Vec::new()], |lists, &limit| {
        lists
            .iter()
            .flat_map(|list| (0..=limit).map(move |count| [&list[..], &[count]].concat()))
            .collect()
    })
}

pub struct Oracle<'a> {
    instance: &'a Instance,
    days: Vec<DayCosts>,
    rules: Vec<Rule>,
}

/// What a plan books from one supplier.
struct Part<'a> {
    supplier: &'a Supplier,
    bins: u64,
    volume: i128,
}

/// A fraction to 15 decimals, rounded down where it has more, as a third does.
fn exact(fraction: f64) -> i128 {
    (fraction * 1e15 + 0.25) as i128
}

impl<'a> Oracle<'a> {
    /// Volumes and weights may have up to three decimals.
    pub fn new(instance: &'a Instance) -> Self {
        let days = instance.scenarios().iter().map(|scenario| DayCosts::new(instance, scenario));
        Self { instance, days: days.collect(), rules: instance.rules() }
    }

    /// All plans with at most a bin of each type for each item or, with suppliers or constraints, all on offer.
    pub fn plans(&self) -> Vec<Vec<u64>> {
        let items =
            self.instance.scenarios().iter().map(|s| each_copy(s).len() as u64).max().unwrap();
        let most = if self.instance.suppliers().is_empty() && self.rules.is_empty() {
            items
        } else {
            u64::MAX
        };
        let limit = |offer: &Offer| offer.available().unwrap_or(items).min(most);
        counts_up_to(
            &self.instance.bin_types().iter().map(|bin| limit(bin.contract())).collect::<Vec<_>>(),
        )
    }

    pub fn booking_cost(&self, plan: &[u64]) -> f64 {
        let types = self.instance.bin_types().iter().zip(plan);
        let bins = types.map(|(bin, &count)| bin.contract().cost(count).unwrap());
        bins.chain(self.selected(plan).iter().map(|part| part.supplier.fee)).sum()
    }

    /// In the order of the instance's rules.
    pub fn broken_rules(&self, plan: &[u64]) -> Vec<Rule> {
        let (parts, whole) = (self.selected(plan), self.volume(plan, |_| true));
        let named = |name: &str| parts.iter().find(|part| part.supplier.name == name);
        let is_broken = |rule: &Rule| match rule {
            Rule::MinSuppliers { value } => (parts.len() as u64) < *value,
            Rule::MinShare { value } => {
                parts.iter().any(|part| part.volume * exact(1.0) < exact(*value) * whole)
            }
            Rule::MinReliability { value } => {
                parts.iter().map(|it| exact(it.supplier.reliability) - exact(*value)).sum::<i128>()
                    < 0
            }
            Rule::MinBins { supplier, value } => named(supplier).is_some_and(|it| it.bins < *value),
            Rule::MaxBins { supplier, value } => named(supplier).is_some_and(|it| it.bins > *value),
            Rule::Constraint { name } => self.breaks_constraint(name, plan),
            #[allow(unreachable_patterns, reason = "the unit tests see that there are no others")]
            _ => unreachable!(),
        };
        self.rules.iter().filter(|rule| is_broken(rule)).cloned().collect()
    }

    /// Factors and limits may have up to three decimals.
    fn breaks_constraint(&self, name: &str, plan: &[u64]) -> bool {
        let constraint = self.instance.constraints().find(|it| it.name == name).unwrap();
        let whole = |number: f64| (number * 1e3).round() as i64;
        let count = |name: &str| {
            plan[self.instance.bin_types().iter().position(|bin| bin.name() == name).unwrap()]
        };
        let sum: i64 =
            constraint.terms.iter().map(|(name, factor)| whole(*factor) * count(name) as i64).sum();
        constraint.at_least.is_some_and(|least| sum < whole(least))
            || constraint.at_most.is_some_and(|most| sum > whole(most))
    }

    fn selected(&self, plan: &[u64]) -> Vec<Part<'a>> {
        let part = |(index, supplier)| {
            let is_own = |bin: &BinType| bin.supplier() == Some(index);
            let own = self.instance.bin_types().iter().zip(plan).filter(|(bin, _)| is_own(bin));
            Part {
                supplier,
                bins: own.map(|(_, count)| count).sum(),
                volume: self.volume(plan, is_own),
            }
        };
        self.instance
            .suppliers()
            .iter()
            .enumerate()
            .map(part)
            .filter(|part| part.bins > 0)
            .collect()
    }

    /// In thousandths.
    fn volume(&self, plan: &[u64], counts: impl Fn(&BinType) -> bool) -> i128 {
        let types = self.instance.bin_types().iter().zip(plan).filter(|(bin, _)| counts(bin));
        types.map(|(bin, &count)| (bin.volume() * 1e3).round() as i128 * i128::from(count)).sum()
    }

    /// All that is paid on the day, in each scenario. Infinite where the plan fails.
    pub fn spot_costs(&self, plan: &[u64]) -> Vec<f64> {
        self.days.iter().map(|day| day.at(plan)).collect()
    }

    /// By Rockafellar and Uryasev's formula, which the solver does not use.
    pub fn measure(&self, costs: &[f64], risk: Risk) -> f64 {
        if costs.contains(&f64::INFINITY) {
            return f64::INFINITY;
        }
        let mean_above = |floor: f64| -> f64 {
            self.instance
                .scenarios()
                .iter()
                .zip(costs)
                .map(|(s, cost)| s.probability() * (cost - floor).max(0.0))
                .sum()
        };
        let cvar = costs
            .iter()
            .map(|&floor| floor + mean_above(floor) / (1.0 - risk.level()))
            .fold(f64::INFINITY, f64::min);
        (1.0 - risk.weight()) * mean_above(0.0) + risk.weight() * cvar
    }

    pub fn cost(&self, plan: &[u64], risk: Risk) -> f64 {
        if !self.broken_rules(plan).is_empty() {
            return f64::INFINITY;
        }
        self.booking_cost(plan) + self.measure(&self.spot_costs(plan), risk)
    }

    pub fn optimum(&self, risk: Risk) -> f64 {
        self.plans().iter().map(|plan| self.cost(plan, risk)).fold(f64::INFINITY, f64::min)
    }
}
