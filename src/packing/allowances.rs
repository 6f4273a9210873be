//! From "cheaper than this" to an allowance for loose cargo, and from its refusal to a lower bound.

use super::cargo::Cargo;
use crate::problem::PriceUnit;

/// Loose costs this close, relatively, count as equal.
pub(super) const TIE: f64 = 1e-11;
/// More than the relative error in the sum of a few loose prices.
pub(super) const ROUNDING: f64 = 1e-13;
/// More than the relative error in the sum of all of them.
const LONG_ROUNDING: f64 = 1e-9;

/// The costs that a cargo's loose items can have.
pub(super) struct Allowances {
    least_price: f64,
    /// With this allowance, everything that has a price may go loose.
    everything: f64,
    /// Every cost is a multiple of this, so the gaps between them need no search.
    step: Option<f64>,
}

impl Allowances {
    pub(super) fn new<const N: usize>(cargo: &Cargo<N>) -> Self {
        let priced =
            || cargo.loose_prices.iter().zip(&cargo.demand).filter(|(price, _)| price.is_finite());
        let prices = || priced().map(|(&price, _)| price);
        let unit = PriceUnit::for_prices(prices());
        let total: f64 = priced().map(|(price, &count)| price * f64::from(count)).sum();
        Self {
            least_price: prices().fold(f64::INFINITY, f64::min),
            everything: total * (1.0 + LONG_ROUNDING),
            step: unit.common_step(prices()).filter(|&step| step > 0).map(|step| unit.price(step)),
        }
    }

    /// An allowance within which all is cheaper than `cost`, and all that is cheaper lies. It is
    /// negative if nothing is cheaper.
    pub(super) fn below(&self, cost: f64) -> f64 {
        let untied = cost * (1.0 - TIE);
        let allowance = self.step.map_or(untied, |step| ((untied / step).ceil() - 0.5) * step);
        if cost <= 0.0 {
            -1.0
        } else if allowance < self.least_price {
            0.0
        } else {
            allowance.min(self.everything)
        }
    }

    /// The least that loose cargo costs if it is not within `allowance`.
    pub(super) fn above(&self, allowance: f64) -> f64 {
        if allowance < 0.0 {
            0.0
        } else if allowance >= self.everything {
            f64::INFINITY
        } else {
            let next = self.step.map_or(allowance, |step| (allowance / step).ceil() * step);
            next.max(self.least_price) * (1.0 - ROUNDING)
        }
    }
}
