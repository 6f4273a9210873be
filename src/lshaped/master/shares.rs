//! The rule on shares as rows of the master's LP, with what it makes the other two rules cost.
//!
//! Let y be all booked volume for a selected supplier, and 0 for another. A rule on the selection,
//! times that volume, is linear in y. And a supplier's own volume bounds its y from both sides, as its
//! share is at least the least, and at most what the others leave. docs/method.md has the rows.

use crate::problem::{BookingRules, Fraction};

/// Far more than the relative error of each term of a coefficient.
const ROUNDING: f64 = 1e-13;

#[derive(Clone, PartialEq)]
pub(super) enum ShareRow {
    /// This supplier has its share.
    Chosen(usize),
    /// The weights of the selected suppliers add up to enough. Those that are listed count as
    /// selected, and the others by their volume.
    Weighed(Weights, Vec<usize>),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weights {
    /// 1 each, which counts them.
    Equal,
    /// How much more reliable each is than this, which is at most the least mean.
    ReliabilityAbove(Fraction),
}

impl Weights {
    fn of(self, supplier: usize, booking_rules: &BookingRules) -> f64 {
        self.at(booking_rules.reliabilities[supplier])
    }

    fn at(self, reliability: Fraction) -> f64 {
        match self {
            Self::Equal => 1.0,
            Self::ReliabilityAbove(base) => {
                (reliability.parts() as i128 - base.parts() as i128) as f64 / Fraction::WHOLE as f64
            }
        }
    }
}

impl ShareRow {
    /// The rows that `counts` are likeliest to violate, of those that hold with the `chosen`.
    pub(super) fn candidates(
        booking_rules: &BookingRules,
        chosen: &[usize],
        counts: &[f64],
    ) -> Vec<Self> {
        if booking_rules.min_share.is_zero() {
            return Vec::new();
        }
        let volume = |t: usize| booking_rules.volumes[t] as f64 * counts[t];
        let least = booking_rules.sourcing.min_share
            * (0..booking_rules.volumes.len()).map(volume).sum::<f64>();
        let volumes: Vec<f64> = booking_rules
            .types
            .iter()
            .map(|types| types.iter().map(|&t| volume(t)).sum())
            .collect();
        let tightest = |weights: Weights| {
            let is_listed = |&k: &usize| {
                if weights.of(k, booking_rules) > 0.0 {
                    volumes[k] > least
                } else {
                    chosen.contains(&k)
                }
            };
            Self::Weighed(weights, (0..volumes.len()).filter(is_listed).collect())
        };
        // A row is tightest at a base where the weight of a supplier in use changes its sign.
        let in_use = (0..volumes.len()).filter(|&k| volumes[k] > 0.0);
        let bases = in_use
            .map(|k| booking_rules.reliabilities[k])
            .filter(|&it| it < booking_rules.min_reliability);
        let bases = bases.chain([booking_rules.min_reliability]).map(Weights::ReliabilityAbove);
        let weighed = bases.chain([Weights::Equal]).map(tightest);
        chosen.iter().map(|&k| Self::Chosen(k)).chain(weighed).collect()
    }

    /// Whether it holds for the allowed plans that select all of the `chosen`.
    pub(super) fn holds_with(&self, chosen: &[usize], booking_rules: &BookingRules) -> bool {
        match self {
            Self::Chosen(supplier) => chosen.contains(supplier),
            Self::Weighed(weights, listed) => {
                listed.iter().all(|&k| weights.of(k, booking_rules) >= 0.0 || chosen.contains(&k))
            }
        }
    }

    /// A coefficient for each type, rounded up. Times the counts, they add up to 0 or more.
    pub(super) fn coefficients(&self, booking_rules: &BookingRules) -> Vec<f64> {
        let up = |term: f64| term + ROUNDING * term.abs();
        let (share, fewest) =
            (booking_rules.sourcing.min_share, booking_rules.sourcing.min_suppliers);
        // The factors on each supplier's volume, and on the whole.
        let mut on_own = vec![0.0; booking_rules.suppliers.len()];
        let on_whole = match self {
            Self::Chosen(supplier) => {
                on_own[*supplier] = 1.0;
                -share
            }
            Self::Weighed(weights, listed) => {
                let others = u128::from(fewest.saturating_sub(1)) * booking_rules.min_share.parts();
                let most_share = (Fraction::WHOLE - others) as f64 / Fraction::WHOLE as f64;
                for k in (0..on_own.len()).filter(|k| !listed.contains(k)) {
                    let weight = weights.of(k, booking_rules);
                    on_own[k] = if weight > 0.0 { weight } else { weight * share / most_share };
                }
                let enough = fewest as f64 * weights.at(booking_rules.min_reliability);
                let terms = listed.iter().map(|&k| weights.of(k, booking_rules)).chain([-enough]);
                share * terms.map(up).sum::<f64>()
            }
        };
        let mut factors = vec![up(on_whole); booking_rules.volumes.len()];
        for (types, &own) in booking_rules.types.iter().zip(&on_own) {
            types.iter().for_each(|&bin_type| factors[bin_type] += up(own));
        }
        let unit = booking_rules.volumes.iter().copied().max().unwrap_or(1) as f64;
        factors
            .iter()
            .zip(&booking_rules.volumes)
            .map(|(it, &volume)| up(it * volume as f64 / unit))
            .collect()
    }
}
