//! Linear lower bounds, and what they prove about a region.
//!
//! LP solvers only suggest multipliers. Every bound that prunes is summed again here, with an
//! allowance for rounding, so a wrong multiplier costs time and never a false proof.

use crate::problem::{Offer, Region};

/// Far more than the relative error of the short sums that make a bound.
pub(super) const ROUNDING: f64 = 1e-13;

/// The function `constant − slopes · counts`. Only the rules on the booking bring slopes below 0.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Minorant {
    pub constant: f64,
    pub slopes: Vec<f64>,
}

impl Minorant {
    pub(super) fn zero(types: usize) -> Self {
        Self { constant: 0.0, slopes: vec![0.0; types] }
    }

    /// Adds `weight`, which is not negative, times `constant − slopes · counts`.
    pub(super) fn add(
        &mut self,
        weight: f64,
        constant: f64,
        slopes: impl IntoIterator<Item = f64>,
    ) {
        // Each addition rounds to the safe side, as a sum can have 200,000 terms.
        let term = weight * constant;
        self.constant += term - ROUNDING * term.abs();
        self.constant -= 2.0 * f64::EPSILON * self.constant.abs();
        for (sum, slope) in self.slopes.iter_mut().zip(slopes) {
            let term = weight * slope;
            *sum = *sum + term + 2.0 * f64::EPSILON * (sum.abs() + term.abs());
        }
    }

    pub(super) fn add_minorant(&mut self, weight: f64, other: &Self) {
        self.add(weight, other.constant, other.slopes.iter().copied());
    }

    pub(super) fn at(&self, counts: &[u64]) -> f64 {
        let terms = self.slopes.iter().zip(counts).map(|(slope, &count)| slope * count as f64);
        self.constant - terms.map(|fall| fall + ROUNDING * fall.abs()).sum::<f64>()
    }

    /// The least of this function over `region`.
    pub(super) fn least(&self, region: &Region) -> f64 {
        let corner =
            |c: usize| if self.slopes[c] > 0.0 { region.upper[c] } else { region.lower[c] };
        self.at(&(0..self.slopes.len()).map(corner).collect::<Vec<_>>())
    }

    /// No less than what one more bin saves, if it costs `price`.
    pub(super) fn saving(&self, index: usize, price: f64) -> f64 {
        ((self.slopes[index] - price) * (1.0 + 2.0 * f64::EPSILON)).max(0.0)
    }

    /// The least, over `region`, of this function plus the bins' cost at `offers`.
    pub(super) fn least_with_cost(&self, offers: &[Offer], region: &Region) -> f64 {
        let least = |(bin_type, offer): (usize, &Offer)| {
            let count = self.best_count(bin_type, offer, region);
            let (cost, fall) = (offer.cost_of(count), self.slopes[bin_type] * count as f64);
            cost - fall - ROUNDING * (cost + fall.abs())
        };
        self.constant + offers.iter().enumerate().map(least).sum::<f64>()
    }

    /// Drops the counts at which that sum exceeds its least by more than `allowance`. Returns
    /// whether there were any.
    pub(super) fn tighten(&self, offers: &[Offer], region: &mut Region, allowance: f64) -> bool {
        let mut has_dropped = false;
        for (bin_type, offer) in offers.iter().enumerate() {
            let (slope, best) = (self.slopes[bin_type], self.best_count(bin_type, offer, region));
            let width = region.width(bin_type);
            // Prices never fall along an offer, so each further step costs at least the first.
            let steps = |rise: f64| {
                if rise > 0.0 { (allowance / rise * (1.0 + 1e-9)) as u64 } else { u64::MAX }
            };
            if best < region.upper[bin_type] {
                let furthest = best.saturating_add(steps(offer.price_of_bin(best + 1) - slope));
                region.upper[bin_type] = region.upper[bin_type].min(furthest);
            }
            if best > region.lower[bin_type] {
                let furthest = best.saturating_sub(steps(slope - offer.price_of_bin(best)));
                region.lower[bin_type] = region.lower[bin_type].max(furthest);
            }
            has_dropped |= region.width(bin_type) < width;
        }
        has_dropped
    }

    /// Takes every bin that costs less than it saves.
    fn best_count(&self, bin_type: usize, offer: &Offer, region: &Region) -> u64 {
        offer
            .bins_cheaper_than(self.slopes[bin_type])
            .clamp(region.lower[bin_type], region.upper[bin_type])
    }
}
