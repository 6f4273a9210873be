//! How many bins of a type can be worth booking. docs/method.md has the argument.

use super::{BinType, Fraction, Instance, Panel, gcd};
use crate::limits;

impl Instance {
    /// The most bins of each type that are on offer and can carry cargo.
    pub(crate) fn useful_bookings(&self) -> Vec<u64> {
        let limit = |(bin_type, bin): (usize, &BinType)| {
            let useful = self.scenarios.iter().map(|scenario| {
                let arrival = scenario.arrivals()[bin_type];
                scenario.useful_bins(arrival.shape).min(arrival.most)
            });
            useful.max().unwrap_or(0).min(bin.contract.supply())
        };
        self.bin_types.iter().enumerate().map(limit).collect()
    }

    /// The same, with the idle bins that a supplier's minimum or share can call for.
    pub(crate) fn booking_limits(&self) -> Vec<u64> {
        let (panel, useful) = (&self.panel, self.useful_bookings());
        if panel.rules().is_empty() {
            return useful;
        }
        let owned = || (0..useful.len()).filter_map(|t| Some((t, self.bin_types[t].supplier?)));
        let on_offer = |t: usize, k: usize| {
            let most = self.bin_types[t].contract.supply().min(panel.suppliers[k].most_bins());
            most.min(useful[t] + limits::IDLE_BINS)
        };
        let mut limits = useful.clone();
        for (t, k) in owned() {
            limits[t] = useful[t].max(panel.suppliers[k].least_bins()).min(on_offer(t, k));
        }
        let padded = most_padded_volume(panel, &limits);
        for (t, k) in owned() {
            let for_share = (padded / panel.volumes[t] as f64).ceil() as u64;
            limits[t] = limits[t].max(for_share).min(on_offer(t, k));
        }
        limits
    }

    /// Whether the rules could call for more idle bins than a plan may have.
    pub(crate) fn caps_idle_bins(&self) -> bool {
        let mut limits = self.booking_limits().into_iter().zip(self.useful_bookings());
        limits.any(|(limit, useful)| limit == useful + limits::IDLE_BINS)
    }
}

/// No supplier needs more volume for the sake of its share, if no type needs more than `unpadded`
/// bins for any other reason.
fn most_padded_volume(panel: &Panel, unpadded: &[u64]) -> f64 {
    /// Far more than the error of the few operations here.
    const ROUNDING: f64 = 1e-9;
    if panel.min_share.is_zero() {
        return 0.0;
    }
    let bookable = |t: &usize| unpadded[*t] > 0;
    let volumes =
        || panel.types.iter().flatten().filter(|t| bookable(t)).map(|&t| panel.volumes[t]);
    let suppliers = panel.types.iter().filter(|types| types.iter().any(bookable)).count() as u128;
    let (base, share) = (panel.whole_volume(unpadded) as f64, panel.min_share.parts());

    // While the padded suppliers' shares leave something over, the rest of the plan caps the whole.
    let padded = suppliers.min((Fraction::WHOLE - 1) / share);
    let last_bins = padded as f64 * volumes().max().unwrap_or(0) as f64;
    let mut most = (base + last_bins) * share as f64 / (Fraction::WHOLE - padded * share) as f64;
    if padded < suppliers && (padded + 1) * share == Fraction::WHOLE {
        // All may have exactly the same volume, and then each can shed a common multiple.
        let common = volumes()
            .fold(1, |common: u64, volume| (common / gcd(common, volume)).saturating_mul(volume));
        let common = if common == u64::MAX { f64::INFINITY } else { common as f64 };
        let most_types = panel.types.iter().map(Vec::len).max().unwrap_or(0);
        most = most.max(base + most_types as f64 * common);
    }
    most * (1.0 + ROUNDING)
}
