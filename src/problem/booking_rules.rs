//! The validated suppliers and constraints of an instance: what a plan gives each, and which rules it breaks.

use super::constraint::check_name;
use super::offer::checked_price;
use super::{
    BinType, Conflict, Constraint, ExactConstraint, Fraction, Rule, Side, Sourcing, Supplier,
};
use crate::error::{Result, require};
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct BookingRules {
    pub suppliers: Vec<Supplier>,
    pub sourcing: Sourcing,
    /// For each supplier, the positions of its bin types.
    pub types: Vec<Vec<usize>>,
    /// For each bin type, in units.
    pub volumes: Vec<u64>,
    pub min_share: Fraction,
    pub min_reliability: Fraction,
    pub reliabilities: Vec<Fraction>,
    pub constraints: Vec<ExactConstraint>,
    /// Of all those.
    pub sides: Vec<Side>,
}

/// How a plan breaks a rule. The numbers are the positions of suppliers, or of a side.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Breach {
    TooFewSuppliers,
    Unreliable,
    TooManyBins(usize),
    TooFewBins(usize),
    SmallShare(usize),
    Side(usize),
}

impl BookingRules {
    pub(super) fn new(
        suppliers: Vec<Supplier>,
        sourcing: Sourcing,
        given: Vec<Constraint>,
        bins: &[BinType],
    ) -> Result<Self> {
        let mut reliabilities = Vec::new();
        for (index, supplier) in suppliers.iter().enumerate() {
            let checked = check(supplier, &suppliers[..index]);
            reliabilities.push(checked.map_err(|error| error.at(format!("suppliers[{index}]")))?);
        }
        let mut constraints = Vec::new();
        for (index, constraint) in given.into_iter().enumerate() {
            let exact = ExactConstraint::new(constraint, &constraints, bins);
            constraints.push(exact.map_err(|error| error.at(format!("constraints[{index}]")))?);
        }
        let rule = |key: &str, value| Fraction::new(value).map_err(|e| e.at(key).at("sourcing"));
        let types_of = |k| (0..bins.len()).filter(|&t| bins[t].supplier() == Some(k)).collect();
        Ok(Self {
            types: (0..suppliers.len()).map(types_of).collect(),
            volumes: bins.iter().map(BinType::units).collect(),
            min_share: rule("min_share", sourcing.min_share)?,
            min_reliability: rule("min_reliability", sourcing.min_reliability)?,
            reliabilities,
            suppliers,
            sourcing,
            sides: sides_of(&constraints),
            constraints,
        })
    }

    /// Whether a plan's cost, or its being allowed, depends on which suppliers it selects.
    pub(crate) fn selection_matters(&self) -> bool {
        self.suppliers.iter().any(|supplier| supplier.fee > 0.0) || self.has_rules_on_suppliers()
    }

    /// Whether a plan is more than its bins.
    pub(crate) fn matters(&self) -> bool {
        self.selection_matters() || !self.constraints.is_empty()
    }

    pub(super) fn has_rules_on_suppliers(&self) -> bool {
        self.rules().len() > self.constraints.len()
    }

    /// The rules for whose sake a plan may need any number of bins that carry nothing.
    pub(crate) fn calling_for_idle_bins(&self) -> Vec<Rule> {
        let can_call =
            |rule: &Rule| matches!(rule, Rule::MinShare { .. } | Rule::Constraint { .. });
        self.rules().into_iter().filter(can_call).collect()
    }

    pub(crate) fn bins(&self, supplier: usize, plan: &[u64]) -> u64 {
        self.types[supplier].iter().fold(0, |sum, &bin_type| sum.saturating_add(plan[bin_type]))
    }

    pub(crate) fn volume(&self, supplier: usize, plan: &[u64]) -> u128 {
        self.types[supplier].iter().map(|&bin_type| self.volume_of_type(bin_type, plan)).sum()
    }

    pub(crate) fn whole_volume(&self, plan: &[u64]) -> u128 {
        (0..self.volumes.len()).map(|bin_type| self.volume_of_type(bin_type, plan)).sum()
    }

    fn volume_of_type(&self, bin_type: usize, plan: &[u64]) -> u128 {
        u128::from(self.volumes[bin_type]) * u128::from(plan[bin_type])
    }

    /// A supplier's share of all booked volume, rounded.
    pub(crate) fn share(&self, supplier: usize, plan: &[u64]) -> f64 {
        self.volume(supplier, plan) as f64 / self.whole_volume(plan).max(1) as f64
    }

    pub(crate) fn selected<'a>(&'a self, plan: &'a [u64]) -> impl Iterator<Item = usize> + 'a {
        (0..self.suppliers.len()).filter(|&supplier| self.bins(supplier, plan) > 0)
    }

    pub(crate) fn fees(&self, plan: &[u64]) -> f64 {
        self.selected(plan).fold(0.0, |sum, supplier| sum + self.suppliers[supplier].fee)
    }

    /// A supplier's reliability less the least mean. Those selected must have 0 or more together.
    pub(crate) fn surplus_reliability(&self, supplier: usize) -> i128 {
        self.reliabilities[supplier].parts() as i128 - self.min_reliability.parts() as i128
    }

    pub(crate) fn allows(&self, plan: &[u64]) -> bool {
        self.breaches(plan).next().is_none()
    }

    /// Those of the selection as a whole come first.
    pub(crate) fn breaches<'a>(&'a self, plan: &'a [u64]) -> impl Iterator<Item = Breach> + 'a {
        let too_few = (self.selected(plan).count() as u64) < self.sourcing.min_suppliers;
        let surplus: i128 = self.selected(plan).map(|k| self.surplus_reliability(k)).sum();
        let least_volume =
            if self.min_share.is_zero() { 0 } else { self.min_share.of(self.whole_volume(plan)) };
        let of_each = self.selected(plan).flat_map(move |k| {
            let (supplier, bins) = (&self.suppliers[k], self.bins(k, plan));
            [
                (bins > supplier.most_bins()).then_some(Breach::TooManyBins(k)),
                (bins < supplier.min_bins).then_some(Breach::TooFewBins(k)),
                (self.volume(k, plan) < least_volume).then_some(Breach::SmallShare(k)),
            ]
        });
        let of_all = [
            too_few.then_some(Breach::TooFewSuppliers),
            (surplus < 0).then_some(Breach::Unreliable),
        ];
        let broken = (0..self.sides.len()).filter(|&side| self.sides[side].surplus(plan) < 0);
        of_all.into_iter().chain(of_each).flatten().chain(broken.map(Breach::Side))
    }

    /// The rules that ask something.
    pub(crate) fn rules(&self) -> Vec<Rule> {
        let mut asked = vec![
            (self.sourcing.min_suppliers > 0, Breach::TooFewSuppliers),
            (!self.min_share.is_zero(), Breach::SmallShare(0)),
            (!self.min_reliability.is_zero(), Breach::Unreliable),
        ];
        for (k, supplier) in self.suppliers.iter().enumerate() {
            asked.push((supplier.min_bins > 1, Breach::TooFewBins(k)));
            asked.push((supplier.max_bins.is_some(), Breach::TooManyBins(k)));
        }
        let on_suppliers =
            asked.into_iter().filter(|entry| entry.0).map(|entry| self.rule(entry.1));
        on_suppliers.chain(self.constraints.iter().map(rule_of)).collect()
    }

    /// The rules that `plan` breaks, each once.
    pub(crate) fn broken_by(&self, plan: &[u64]) -> Vec<Rule> {
        let broken: Vec<Rule> = self.breaches(plan).map(|breach| self.rule(breach)).collect();
        self.rules().into_iter().filter(|rule| broken.contains(rule)).collect()
    }

    /// What is wrong with a given plan, if anything.
    pub(crate) fn conflict_with(&self, plan: &[u64]) -> Option<Conflict> {
        let faults: Vec<String> = (self.breaches(plan))
            .map(|breach| format!("{}, as {}", self.rule(breach), self.evidence(breach, plan)))
            .collect();
        let reason = format!("the plan breaks {}", faults.join("; and "));
        (!faults.is_empty()).then(|| Conflict {
            rules: self.broken_by(plan),
            smallest: false,
            reason,
        })
    }

    /// The same suppliers and fees, without the rules that are `dropped`.
    pub(super) fn without(&self, dropped: &[Rule]) -> Self {
        let mut booking_rules = self.clone();
        let is_dropped = |breach| dropped.contains(&self.rule(breach));
        if is_dropped(Breach::TooFewSuppliers) {
            booking_rules.sourcing.min_suppliers = 0;
        }
        if is_dropped(Breach::SmallShare(0)) {
            (booking_rules.sourcing.min_share, booking_rules.min_share) = Default::default();
        }
        if is_dropped(Breach::Unreliable) {
            (booking_rules.sourcing.min_reliability, booking_rules.min_reliability) =
                Default::default();
        }
        for (k, supplier) in booking_rules.suppliers.iter_mut().enumerate() {
            if is_dropped(Breach::TooFewBins(k)) {
                supplier.min_bins = 0;
            }
            supplier.max_bins.take_if(|_| is_dropped(Breach::TooManyBins(k)));
        }
        booking_rules.constraints.retain(|constraint| !dropped.contains(&rule_of(constraint)));
        booking_rules.sides = sides_of(&booking_rules.constraints);
        booking_rules
    }

    fn rule(&self, breach: Breach) -> Rule {
        let name = |k: usize| self.suppliers[k].name.clone();
        match breach {
            Breach::Side(side) => rule_of(&self.constraints[self.sides[side].constraint]),
            Breach::TooFewSuppliers => Rule::MinSuppliers { value: self.sourcing.min_suppliers },
            Breach::SmallShare(_) => Rule::MinShare { value: self.sourcing.min_share },
            Breach::Unreliable => Rule::MinReliability { value: self.sourcing.min_reliability },
            Breach::TooFewBins(k) => {
                Rule::MinBins { supplier: name(k), value: self.suppliers[k].min_bins }
            }
            Breach::TooManyBins(k) => {
                Rule::MaxBins { supplier: name(k), value: self.suppliers[k].most_bins() }
            }
        }
    }

    fn evidence(&self, breach: Breach, plan: &[u64]) -> String {
        let selected = self.selected(plan).count();
        match breach {
            Breach::Side(side) => {
                let constraint = &self.constraints[self.sides[side].constraint];
                format!(
                    "that asks for {} and it has {}",
                    constraint.given,
                    constraint.value_at(plan)
                )
            }
            Breach::TooFewSuppliers => format!("it selects {selected}"),
            Breach::Unreliable => {
                let sum: f64 = self.selected(plan).map(|k| self.suppliers[k].reliability).sum();
                format!("its suppliers' mean is {}", (sum / selected as f64) as f32)
            }
            Breach::TooFewBins(k) | Breach::TooManyBins(k) => {
                format!("it books {}", self.bins(k, plan))
            }
            Breach::SmallShare(k) => {
                format!("{:?} has {}", self.suppliers[k].name, self.share(k, plan) as f32)
            }
        }
    }
}

fn sides_of(constraints: &[ExactConstraint]) -> Vec<Side> {
    constraints.iter().enumerate().flat_map(|(position, it)| it.sides(position)).collect()
}

fn rule_of(constraint: &ExactConstraint) -> Rule {
    Rule::Constraint { name: constraint.given.name.clone() }
}

/// Returns the supplier's reliability.
fn check(supplier: &Supplier, earlier: &[Supplier]) -> Result<Fraction> {
    let Supplier { name, min_bins, .. } = supplier;
    check_name("supplier", name, earlier.iter().map(|it| &it.name))?;
    checked_price(supplier.fee).map_err(|error| error.at("fee"))?;
    let (most, limit) = (supplier.most_bins(), limits::IDLE_BINS);
    require!(*min_bins <= most, "min_bins", "{min_bins} is above max_bins, which is {most}");
    require!(*min_bins <= limit, "min_bins", "{min_bins} is past the limit of {limit}");
    Fraction::new(supplier.reliability).map_err(|error| error.at("reliability"))
}
