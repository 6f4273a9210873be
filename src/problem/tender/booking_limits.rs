//! How many bins of a type can be worth booking in a tender. docs/tenders.md has the argument.
//!
//! An amount of `u64::MAX` bins or `i128::MAX` units stands for any number.

use super::Tender;
use crate::limits;

/// A limit on one type can lower that of another. Most chains of those are no longer than this.
const ROUNDS: usize = 4;
/// Far more than the relative error of the few operations behind a limit.
const ROUNDING: f64 = 1e-9;

/// For each part, and each of its bin types.
type Counts = Vec<Vec<u64>>;

pub(crate) struct BookingLimits {
    /// As far as the solver looks.
    pub bins: Counts,
    /// For each contract, the units of all its `bins`.
    pub units: Vec<i128>,
    /// For each part, what a year of it costs at least with more bins, if the rules can call for that.
    pub cost_beyond: Vec<Option<f64>>,
}

impl Tender {
    pub(crate) fn booking_limits(&self) -> BookingLimits {
        let useful: Counts = self.parts.iter().map(|it| it.instance.useful_bookings()).collect();
        let on_offer = |part: usize| {
            let types = self.parts[part].instance.bin_types();
            types.iter().map(|bin| bin.contract().supply()).collect()
        };
        let mut needed: Counts = (0..self.parts.len()).map(on_offer).collect();
        for _ in 0..ROUNDS {
            needed = self.needed_within(&useful, &needed);
        }
        let capped = |(needed, useful): (&Vec<u64>, &Vec<u64>)| {
            needed
                .iter()
                .zip(useful)
                .map(|(&it, useful)| it.min(useful + limits::IDLE_BINS))
                .collect()
        };
        let bins: Counts = needed.iter().zip(&useful).map(capped).collect();
        let cost_beyond =
            self.parts.iter().zip(&needed).zip(&bins).map(|((part, needed), bins)| {
                let beyond = (0..bins.len()).filter(|&t| needed[t] > bins[t]);
                let costs =
                    beyond.map(|t| part.instance.bin_types()[t].contract().cost_of(bins[t]));
                costs.reduce(f64::min).map(|cost| cost * part.departures)
            });
        let mut units = self.sums(bins.iter().map(Vec::as_slice).enumerate());
        units.truncate(self.contracts.len());
        BookingLimits { cost_beyond: cost_beyond.collect(), units, bins }
    }

    /// Of an award within `limits`, any bins beyond these can go without harm to cargo or rules.
    fn needed_within(&self, useful: &Counts, limits: &Counts) -> Counts {
        let (most_units, most_in_all) = self.most_units(limits);
        let (mut needed, mut allowed) = (useful.clone(), limits.clone());
        self.apply_constraints(&mut needed, &mut allowed, limits);
        for (index, (needed, mut allowed)) in needed.iter_mut().zip(allowed).enumerate() {
            for (t, counted) in
                self.units.types[index].iter().enumerate().filter(|it| it.1.steps > 0)
            {
                let for_minimum = counted.contract.map_or(0, |it| self.units.least[it].max(1));
                let units = for_minimum.max(self.units_for_shares(counted.contract, &most_units));
                needed[t] = needed[t].max(bins_to_reach(units, counted.steps));
                let most = counted.contract.map_or(most_in_all, |it| most_units[it]);
                allowed[t] = allowed[t].min(bins_within(most, counted.steps));
            }
            needed.iter_mut().zip(&allowed).for_each(|(count, most)| *count = (*count).min(*most));
            *needed = self.parts[index].instance.with_idle_bins(needed);
            needed.iter_mut().zip(&allowed).for_each(|(count, most)| *count = (*count).min(*most));
        }
        needed
    }

    /// Of each contract, and of all bins, in an award within `limits` that obeys the rules.
    fn most_units(&self, limits: &Counts) -> (Vec<i128>, i128) {
        let (mut of_contracts, mut of_others) = (vec![0i128; self.contracts.len()], 0i128);
        for (counted, &limit) in self.units.types.iter().flatten().zip(limits.iter().flatten()) {
            let sum = counted.contract.map_or(&mut of_others, |it| &mut of_contracts[it]);
            *sum = sum.saturating_add(times(counted.steps, limit));
        }
        // If all carriers' shares together leave something over, the bins without a contract cap the whole.
        let carriers = self.carriers_among(|contract| of_contracts[contract] > 0);
        let carriers = carriers.min(self.award_rules.max_carriers.unwrap_or(u64::MAX));
        let (share, whole) = self.max_share.reduced();
        let in_all = match whole.saturating_sub(carriers.saturating_mul(share)) {
            0 => i128::MAX,
            left_over => scaled(of_others, whole, left_over),
        };
        for (units, most) in of_contracts.iter_mut().zip(&self.units.most) {
            *units = (*units).min(in_all).min(most.unwrap_or(i128::MAX));
        }
        (of_contracts, in_all)
    }

    /// So many units under the `own` contract, or under none, keep every other within its share.
    fn units_for_shares(&self, own: Option<usize>, most_units: &[i128]) -> i128 {
        let others = most_units.iter().enumerate().filter(|&(contract, _)| Some(contract) != own);
        let greatest = others.map(|(_, &units)| units).max().unwrap_or(0);
        match self.max_share.reduced() {
            (share, whole) if share == 0 || share == whole => 0,
            (share, whole) => scaled(greatest, whole - share, share),
        }
    }

    /// Whatever else is booked within `limits`, the `needed` bins of a type meet each constraint that they help,
    /// and more than are `allowed` break one.
    fn apply_constraints(&self, needed: &mut Counts, allowed: &mut Counts, limits: &Counts) {
        for constraint in &self.constraints {
            for (sign, limit) in [(1, constraint.at_least), (-1, constraint.at_most)] {
                let Some(least) = limit.map(|limit| i128::from(sign * limit)) else { continue };
                let terms = constraint.factors.iter().enumerate().flat_map(|(part, own)| {
                    own.iter().map(move |&(t, factor)| (part, t, sign * factor))
                });
                let most_with = |sign: i64, more: i128| {
                    let own = terms.clone().filter(|term| term.2.signum() == sign);
                    let weights =
                        own.map(|(part, t, factor)| times(factor.unsigned_abs(), limits[part][t]));
                    match weights.fold(0, i128::saturating_add) {
                        i128::MAX => i128::MAX,
                        sum => sum.saturating_add(more).max(0),
                    }
                };
                let (need, spare) = (most_with(-1, least), most_with(1, -least));
                for (part, t, factor) in terms.clone() {
                    match factor {
                        1.. => {
                            needed[part][t] =
                                needed[part][t].max(bins_to_reach(need, factor as u64))
                        }
                        ..0 => {
                            allowed[part][t] =
                                allowed[part][t].min(bins_within(spare, factor.unsigned_abs()))
                        }
                        0 => {}
                    }
                }
            }
        }
    }
}

fn times(factor: u64, count: u64) -> i128 {
    match count {
        u64::MAX if factor > 0 => i128::MAX,
        _ => i128::from(factor).saturating_mul(count.into()),
    }
}

/// No less than `units` × `above` / `below`.
fn scaled(units: i128, above: u64, below: u64) -> i128 {
    match units {
        i128::MAX => units,
        _ => (units as f64 * above as f64 / below as f64 * (1.0 + ROUNDING)).ceil() as i128,
    }
}

fn bins_to_reach(amount: i128, each: u64) -> u64 {
    bins_within(amount.saturating_add(i128::from(each) - 1), each)
}

fn bins_within(amount: i128, each: u64) -> u64 {
    match amount {
        i128::MAX => u64::MAX,
        _ => u64::try_from(amount / i128::from(each)).unwrap_or(u64::MAX),
    }
}
