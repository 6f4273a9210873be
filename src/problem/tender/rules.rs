//! The rules on an award, as the linear rows that link the parts.
//!
//! A row sees the plans only through their *sums*: the units of each contract, then all booked units, and
//! then the terms of each constraint.

use super::{AwardRules, Tender};
use crate::problem::{Fraction, Instance, Rule};

/// The sums times their factors, plus the factor of each contract that is signed, come to `least` or more.
#[derive(Clone, Debug)]
pub(crate) struct LinkingRow {
    /// None for a row that only says what it means to sign a contract.
    pub rule: Option<Rule>,
    pub by_sum: Vec<(usize, i128)>,
    pub by_contract: Vec<(usize, i128)>,
    pub least: i128,
}

impl LinkingRow {
    pub(crate) fn of_sums(&self, sums: &[i128]) -> i128 {
        self.by_sum.iter().map(|&(sum, factor)| factor * sums[sum]).sum()
    }

    /// What the sums' terms must come to, if these contracts are signed.
    pub(crate) fn need(&self, is_signed: impl Fn(usize) -> bool) -> i128 {
        let signed = self.by_contract.iter().filter(|(contract, _)| is_signed(*contract));
        self.least - signed.map(|(_, factor)| factor).sum::<i128>()
    }
}

impl Tender {
    /// The rules of the award, the contracts' limits and the constraints that ask something.
    pub fn rules(&self) -> Vec<Rule> {
        let rows = self.linking_rows(&vec![i128::MAX; self.contracts.len()]);
        let mut rules: Vec<Rule> = rows.into_iter().filter_map(|row| row.rule).collect();
        rules.dedup();
        rules
    }

    /// The same tender, with some of its [`rules`](Self::rules) dropped.
    pub fn without_rules(&self, dropped: &[Rule]) -> Self {
        let mut freer = self.clone();
        let position = |name: &str| self.contracts.iter().position(|it| it.name == name);
        for rule in dropped {
            match rule {
                Rule::MinCarriers { .. } => freer.award_rules.min_carriers = 0,
                Rule::MaxCarriers { .. } => freer.award_rules.max_carriers = None,
                Rule::MaxShare { .. } => {
                    (freer.award_rules.max_share, freer.max_share) = (None, Fraction::ONE)
                }
                Rule::MinUnits { contract, .. } if let Some(index) = position(contract) => {
                    (freer.contracts[index].min_units, freer.units.least[index]) = (0.0, 0);
                }
                Rule::MaxUnits { contract, .. } if let Some(index) = position(contract) => {
                    (freer.contracts[index].max_units, freer.units.most[index]) = (None, None);
                }
                Rule::Constraint { name } => freer.constraints.retain(|it| it.given.name != *name),
                _ => {}
            }
        }
        freer
    }

    /// Without the rules, the parts' own included, for whose sake an award may need any number of idle bins.
    pub(crate) fn without_calls_for_idle_bins(&self) -> Self {
        let mut calling = self.rules();
        calling.retain(|rule| matches!(rule, Rule::MaxShare { .. } | Rule::Constraint { .. }));
        let mut freer = self.without_rules(&calling);
        let freed =
            |own: &Instance| own.without_rules(&own.booking_rules().calling_for_idle_bins());
        freer.parts.iter_mut().for_each(|part| part.instance = freed(&part.instance));
        freer
    }

    /// If not, its bins may be booked as if it were signed in any case.
    pub(crate) fn signing_matters(&self, contract: usize) -> bool {
        let AwardRules { min_carriers, max_carriers, .. } = self.award_rules;
        self.contracts[contract].fee > 0.0
            || self.units.least[contract] > 0
            || min_carriers > 0
            || max_carriers.is_some()
            || self.other_tiers(contract).next().is_some()
    }

    pub(crate) fn sum_count(&self) -> usize {
        self.sum_of_constraint(self.constraints.len())
    }

    pub(crate) fn sum_of_all_units(&self) -> usize {
        self.contracts.len()
    }

    fn sum_of_constraint(&self, constraint: usize) -> usize {
        self.sum_of_all_units() + 1 + constraint
    }

    /// What one booked bin of a `part` adds to the sums, as triples of its type, a sum and an amount.
    pub(crate) fn terms_of(&self, part: usize) -> impl Iterator<Item = (usize, usize, i128)> + '_ {
        let of_units = self.units.types[part].iter().enumerate().flat_map(|(bin_type, counted)| {
            let sums = counted.contract.into_iter().chain([self.sum_of_all_units()]);
            sums.map(move |sum| (bin_type, sum, counted.steps.into()))
        });
        let of_constraints =
            self.constraints.iter().enumerate().flat_map(move |(index, constraint)| {
                let sum = self.sum_of_constraint(index);
                constraint.factors[part]
                    .iter()
                    .map(move |&(bin_type, it)| (bin_type, sum, it.into()))
            });
        of_units.chain(of_constraints).filter(|&(_, _, amount)| amount != 0)
    }

    /// The sums of some plans, each with the position of its part.
    pub(crate) fn sums<'p>(
        &self,
        plans: impl IntoIterator<Item = (usize, &'p [u64])>,
    ) -> Vec<i128> {
        let mut sums = vec![0; self.sum_count()];
        for (part, plan) in plans {
            for (bin_type, sum, amount) in self.terms_of(part) {
                sums[sum] += amount * i128::from(plan[bin_type]);
            }
        }
        sums
    }

    /// The rows that an award with these `sums` breaks.
    pub(crate) fn broken_rows(&self, sums: &[i128]) -> Vec<LinkingRow> {
        let mut rows = self.linking_rows(sums);
        rows.retain(|row| row.of_sums(sums) < row.need(|contract| sums[contract] > 0));
        rows
    }

    /// The fees of an award with these `sums`.
    pub(crate) fn fees(&self, sums: &[i128]) -> f64 {
        let signed = self.contracts.iter().zip(sums).filter(|(_, units)| **units > 0);
        signed.fold(0.0, |fees, (contract, _)| fees + contract.fee)
    }

    /// For awards in which no contract has more units than are `within_reach`.
    pub(crate) fn linking_rows(&self, within_reach: &[i128]) -> Vec<LinkingRow> {
        let mut rows = self.rows_on_carriers();
        if let Some(value) = self.award_rules.max_share.filter(|_| self.max_share < Fraction::ONE) {
            let (share, whole) = self.max_share.reduced();
            rows.extend((0..self.contracts.len()).map(|contract| LinkingRow {
                rule: Some(Rule::MaxShare { value }),
                by_sum: vec![
                    (self.sum_of_all_units(), share.into()),
                    (contract, -i128::from(whole)),
                ],
                by_contract: Vec::new(),
                least: 0,
            }));
        }
        rows.extend(
            (0..self.contracts.len()).flat_map(|it| self.rows_of_contract(it, within_reach[it])),
        );
        for (index, constraint) in self.constraints.iter().enumerate() {
            for (sign, limit) in [(1, constraint.at_least), (-1, constraint.at_most)] {
                rows.extend(limit.map(|limit| LinkingRow {
                    rule: Some(Rule::Constraint { name: constraint.given.name.clone() }),
                    by_sum: vec![(self.sum_of_constraint(index), sign)],
                    by_contract: Vec::new(),
                    least: sign * i128::from(limit),
                }));
            }
        }
        rows
    }

    fn rows_on_carriers(&self) -> Vec<LinkingRow> {
        let AwardRules { min_carriers, max_carriers, .. } = self.award_rules;
        let counting = |rule, contracts: Vec<usize>, sign: i128, limit: u64| LinkingRow {
            rule,
            by_sum: Vec::new(),
            by_contract: contracts.into_iter().map(|contract| (contract, sign)).collect(),
            least: sign * i128::from(limit),
        };
        let (all, mut rows) = (|| Vec::from_iter(0..self.contracts.len()), Vec::new());
        if min_carriers > 0 {
            rows.push(counting(
                Some(Rule::MinCarriers { value: min_carriers }),
                all(),
                1,
                min_carriers,
            ));
        }
        if let Some(value) = max_carriers {
            rows.push(counting(Some(Rule::MaxCarriers { value }), all(), -1, value));
        }
        for first in all() {
            let tiers: Vec<usize> = [first].into_iter().chain(self.other_tiers(first)).collect();
            if tiers.len() > 1 && tiers.is_sorted() {
                rows.push(counting(None, tiers, -1, 1));
            }
        }
        rows
    }

    /// Its units keep within its limits if it is signed, and are 0 if not.
    fn rows_of_contract(&self, index: usize, within_reach: i128) -> Vec<LinkingRow> {
        let (given, most) = (&self.contracts[index], self.units.most[index]);
        let contract = || given.name.clone();
        let min_units = Rule::MinUnits { contract: contract(), value: given.min_units };
        let max_units = given.max_units.map(|value| Rule::MaxUnits { contract: contract(), value });
        let row = |rule, sign: i128, limit: i128| LinkingRow {
            rule,
            by_sum: vec![(index, sign)],
            by_contract: vec![(index, -sign * limit)],
            least: 0,
        };
        let mut rows = Vec::new();
        if self.signing_matters(index) {
            let own = self.units.types.iter().flatten().filter(|it| it.contract == Some(index));
            let one_bin = own.map(|it| it.steps).filter(|&steps| steps > 0).min().unwrap_or(1);
            let least =
                self.units.least[index].max(one_bin.into()).min(within_reach.saturating_add(1));
            rows.push(row((given.min_units > 0.0).then_some(min_units), 1, least));
        }
        if self.signing_matters(index) || most.is_some() {
            rows.push(row(max_units, -1, most.unwrap_or(within_reach).min(within_reach)));
        }
        rows
    }
}
