//! The rows that link a tender's parts, and what a price on each row does to the parts and the contracts.
//!
//! For any prices of 0 or more, an award that meets the rows costs at least their `constant` plus what each
//! part costs at its `shifts`. So a wrong price from the LP costs time, and never a false proof.

use crate::limits::IDLE_BINS;
use crate::problem::{BookingLimits, LinkingRow, Region, Tender};

/// Far more than the relative error of the short sums that make a bound.
pub(super) const ROUNDING: f64 = 1e-13;

pub(super) struct Links<'a> {
    pub tender: &'a Tender,
    pub limits: BookingLimits,
    pub rows: Vec<LinkingRow>,
    /// For each row, the most that one bin adds to it or takes from it, or else 1.
    pub scales: Vec<f64>,
    /// The positions of the parts whose bins count in some row.
    pub linked_parts: Vec<usize>,
}

/// For each sum, what the rows' prices make of one more in it, and the same with every factor taken as positive.
pub(super) struct SumPrices(Vec<(f64, f64)>);

impl<'a> Links<'a> {
    pub(super) fn new(tender: &'a Tender) -> Self {
        Self::within(tender, tender.booking_limits())
    }

    /// With all the bins that are on offer, as the checker of a proof sees them, wherever those are few enough.
    pub(super) fn over_the_whole_supply(tender: &'a Tender) -> Self {
        let mut limits = tender.booking_limits();
        for (own, part) in limits.bins.iter_mut().zip(tender.parts()) {
            let supplies = part.instance.bin_types().iter().map(|bin| bin.contract().supply());
            for (limit, supply) in own.iter_mut().zip(supplies) {
                *limit = if supply <= IDLE_BINS { supply } else { *limit };
            }
        }
        Self::within(tender, limits)
    }

    fn within(tender: &'a Tender, limits: BookingLimits) -> Self {
        let rows = tender.linking_rows(&limits.units);
        let (mut is_in_a_row, mut most_of_a_bin) =
            (vec![false; tender.sum_count()], vec![0; tender.sum_count()]);
        rows.iter().flat_map(|row| &row.by_sum).for_each(|&(sum, _)| is_in_a_row[sum] = true);
        let mut linked_parts = Vec::new();
        for (position, part) in tender.parts().iter().enumerate() {
            let is_on_offer = |t: usize| part.instance.bin_types()[t].contract().supply() > 0;
            for (_, sum, amount) in
                tender.terms_of(position).filter(|it| is_on_offer(it.0) && is_in_a_row[it.1])
            {
                most_of_a_bin[sum] = amount.abs().max(most_of_a_bin[sum]);
                linked_parts.push(position);
            }
        }
        linked_parts.dedup();
        let scale = |row: &LinkingRow| {
            let terms = row.by_sum.iter().map(|&(sum, factor)| factor.abs() * most_of_a_bin[sum]);
            terms.fold(1, i128::max) as f64
        };
        Self { tender, limits, scales: rows.iter().map(scale).collect(), rows, linked_parts }
    }

    /// What an award costs at least if it has more bins than are looked at, and the rules can call for that.
    pub(super) fn cost_beyond_limits(&self) -> Option<f64> {
        self.linked_parts.iter().filter_map(|&part| self.limits.cost_beyond[part]).reduce(f64::min)
    }

    /// What the rows need and the contracts cost, at the rows' `prices`. Each contract is 1 in `signing` if it
    /// is signed.
    pub(super) fn constant(&self, prices: &[f64], signing: &Region) -> f64 {
        let mut of_contracts: Vec<f64> = self.tender.contracts().iter().map(|it| it.fee).collect();
        let (mut constant, mut size) = (0.0, 0.0);
        for (row, price) in self.rows.iter().zip(prices) {
            constant += price * row.least as f64;
            size += price * row.least.abs() as f64;
            for &(contract, factor) in row.by_contract.iter().filter(|it| signing.upper[it.0] > 0) {
                of_contracts[contract] -= price * factor as f64;
                size += price * factor.abs() as f64;
            }
        }
        let least = |(contract, cost): (usize, f64)| {
            signing
                .range(contract)
                .map(|signed| signed as f64 * cost)
                .into_iter()
                .fold(f64::INFINITY, f64::min)
        };
        constant + of_contracts.into_iter().enumerate().map(least).sum::<f64>() - ROUNDING * size
    }

    pub(super) fn sum_prices(&self, prices: &[f64]) -> SumPrices {
        let mut of_sums = vec![(0.0, 0.0); self.tender.sum_count()];
        for (row, price) in self.rows.iter().zip(prices) {
            for &(sum, factor) in &row.by_sum {
                let (net, size) = &mut of_sums[sum];
                (*net, *size) = (*net + price * factor as f64, *size + price * factor.abs() as f64);
            }
        }
        SumPrices(of_sums)
    }

    /// For each type of a `part`, no more than what those prices add to a booked bin on one departure.
    pub(super) fn shifts(&self, part: usize, prices: &SumPrices) -> Vec<f64> {
        let own = &self.tender.parts()[part];
        let mut shifts = vec![0.0; own.instance.bin_types().len()];
        for (bin_type, sum, amount) in self.tender.terms_of(part) {
            let ((net, size), amount) = (prices.0[sum], amount as f64 / own.departures);
            shifts[bin_type] -= net * amount + ROUNDING * size * amount.abs();
        }
        shifts
    }

    /// What a `plan` of one part adds to each row.
    pub(super) fn activity(&self, part: usize, plan: &[u64]) -> Vec<i128> {
        let sums = self.tender.sums([(part, plan)]);
        self.rows.iter().map(|row| row.of_sums(&sums)).collect()
    }
}
