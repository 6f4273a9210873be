//! How many bins of a type can be worth booking. docs/method.md has the argument.

use super::{BinType, BookingRules, Fraction, Instance, Room, Side, gcd};
use crate::limits;

/// A lower cost may have been worked out from subnormal floats, whose rounding errors are large.
const LEAST_PRECISE: f64 = 1e-250;
/// Far more than the relative error of the few operations behind a limit.
const ROUNDING: f64 = 1e-9;

impl Instance {
    /// The most bins of each type that are on offer and can carry cargo.
    pub(crate) fn useful_bookings(&self) -> Vec<u64> {
        let limit = |(bin_type, bin): (usize, &BinType)| {
            let arrival = |index: usize| self.scenarios[index].arrivals()[bin_type];
            let useful = self.useful_bins_by_departure(|index| arrival(index).shape);
            let useful = useful.into_iter().zip(0..).map(|(bins, it)| bins.min(arrival(it).most));
            useful.max().unwrap_or(0).min(bin.contract.supply())
        };
        self.bin_types.iter().enumerate().map(limit).collect()
    }

    /// For each scenario, so many bins of its `shape` hold all the items that may leave in it. The cargo
    /// of each earlier departure is given bins of its own.
    pub(crate) fn useful_bins_by_departure(&self, shape: impl Fn(usize) -> Room) -> Vec<u64> {
        let mut useful = vec![0; self.scenarios.len()];
        for (index, scenario) in self.scenarios.iter().enumerate() {
            self.reach(index).for_each(|day| useful[day] += scenario.useful_bins(shape(day)));
        }
        useful
    }

    /// As far as the solver looks: the same, with the idle bins that the rules can call for, up to
    /// their limit.
    pub(crate) fn booking_limits(&self) -> Vec<u64> {
        let useful = self.useful_bookings();
        let needed = self.with_idle_bins(&useful).into_iter().zip(&useful);
        needed.map(|(needed, useful)| needed.min(useful + limits::IDLE_BINS)).collect()
    }

    /// What the cheapest plan costs at least if it has more bins of some type than these `limits`.
    /// Nothing if no rule can call for that.
    pub(crate) fn cost_beyond(&self, limits: &[u64]) -> Option<f64> {
        let needed = self.with_idle_bins(&self.useful_bookings());
        let beyond = (0..needed.len()).filter(|&t| needed[t] > limits[t]);
        let least_cost = |t: usize| {
            let volume = limits[t] as f64 * self.booking_rules.volumes[t] as f64;
            self.bin_types[t].contract.cost_of(limits[t]).max(self.cost_of_shares(volume))
        };
        beyond
            .map(least_cost)
            .reduce(f64::min)
            .map(|cost| if cost < LEAST_PRECISE { 0.0 } else { cost })
    }

    /// Whether the rules can call for more bins than the solver looks at.
    pub(crate) fn may_need_more_bins(&self) -> bool {
        self.cost_beyond(&self.booking_limits()).is_some()
    }

    /// What it costs at least to give enough suppliers their share of this `volume`, in units.
    fn cost_of_shares(&self, volume: f64) -> f64 {
        let BookingRules { types, volumes, sourcing, .. } = &self.booking_rules;
        let per_unit = |&t: &usize| {
            self.bin_types[t]
                .contract
                .cost(1)
                .map_or(f64::INFINITY, |price| price / volumes[t] as f64)
        };
        let mut rates: Vec<f64> = types
            .iter()
            .map(|own| own.iter().map(per_unit).fold(f64::INFINITY, f64::min))
            .collect();
        rates.sort_by(f64::total_cmp);
        rates.iter().take(sourcing.min_suppliers as usize).sum::<f64>()
            * sourcing.min_share
            * volume
    }

    /// The `useful` bookings, and the idle bins that the rules can call for. Some cheapest plan keeps to
    /// all that is on offer, and each round draws tighter limits from those of the last.
    pub(super) fn with_idle_bins(&self, useful: &[u64]) -> Vec<u64> {
        if self.booking_rules.rules().is_empty() {
            return useful.to_vec();
        }
        let on_offer = |bin: &BinType| {
            let of_supplier = bin.supplier.map_or(u64::MAX, |k| self.suppliers()[k].most_bins());
            bin.contract.supply().min(of_supplier)
        };
        let base = self.with_minimums(useful);
        let beyond = most_for_constraints(&self.booking_rules, &base);
        let at_first =
            |(bin, base): (&BinType, &u64)| on_offer(bin).min(base.saturating_add(beyond));
        let mut limits: Vec<u64> = self.bin_types.iter().zip(&base).map(at_first).collect();
        for _ in 0..=limits.len() {
            let tighter = self.needed_within(&base, &limits);
            if std::mem::replace(&mut limits, tighter) == limits {
                break;
            }
        }
        limits
    }

    /// The `useful` bookings, or as many as the minimum of a type's supplier.
    fn with_minimums(&self, useful: &[u64]) -> Vec<u64> {
        let minimum =
            |t: usize| self.ruled_supplier(t).map_or(0, |k| self.suppliers()[k].least_bins());
        useful.iter().enumerate().map(|(t, &useful)| useful.max(minimum(t))).collect()
    }

    /// The supplier of type `t`, if there are rules on suppliers.
    fn ruled_supplier(&self, t: usize) -> Option<usize> {
        self.bin_types[t].supplier.filter(|_| self.booking_rules.has_rules_on_suppliers())
    }

    /// Of a plan within `limits`, any bins beyond these can go without harm to cargo or rules. Cargo and
    /// minimums need no more than the `base`.
    fn needed_within(&self, base: &[u64], limits: &[u64]) -> Vec<u64> {
        let rules = &self.booking_rules;
        let mut needed = base.to_vec();
        for (t, needed) in needed.iter_mut().enumerate() {
            let for_sides = rules.sides.iter().map(|side| enough_for(side, t, limits));
            let allowed = rules.sides.iter().map(|side| allowed_by(side, t, limits));
            *needed = for_sides.fold(*needed, u64::max).min(allowed.fold(limits[t], u64::min));
        }
        let padded = most_padded_volume(rules, &needed);
        for t in (0..needed.len()).filter(|&t| self.ruled_supplier(t).is_some()) {
            let for_share = (padded / rules.volumes[t] as f64).ceil() as u64;
            needed[t] = needed[t].max(for_share).min(limits[t]);
        }
        needed
    }
}

/// Some cheapest plan has no more than so many bins of a type beyond the `base`.
///
/// The bins beyond it are a mix of the constraints' corners, plus multiples of one ray for each type.
/// Whole rays can go, and Cramer's rule bounds what is left. A least share would add rows of its own.
fn most_for_constraints(rules: &BookingRules, base: &[u64]) -> u64 {
    if !rules.min_share.is_zero() {
        return u64::MAX;
    }
    let length = |side: &Side| side.factors.iter().fold(0.0, |sum, &it| f64::hypot(sum, it as f64));
    let of_constraints = rules.sides.chunk_by(|a, b| a.constraint == b.constraint);
    let mut lengths: Vec<f64> = of_constraints.map(|sides| length(&sides[0]).max(1.0)).collect();
    lengths.sort_by(|a, b| b.total_cmp(a));
    // Hadamard's inequality.
    let largest_determinant: f64 = lengths.iter().take(base.len()).product();
    let right_side = |side: &Side| {
        let terms =
            side.factors.iter().zip(base).map(|(it, &count)| it.abs() as f64 * count as f64);
        side.least.abs() as f64 + terms.sum::<f64>()
    };
    let reach = rules.sides.iter().map(right_side).sum::<f64>() + base.len() as f64;
    (largest_determinant * reach * (1.0 + ROUNDING)).ceil() as u64
}

/// So many bins of type `t` meet `side` whatever else is booked within `limits`; 0 if they are no help.
fn enough_for(side: &Side, t: usize, limits: &[u64]) -> u64 {
    let need = weighed(side, -1, limits).map(|against| i128::from(side.least) + against);
    match need {
        _ if side.factors[t] <= 0 => 0,
        Some(need) => count((need + i128::from(side.factors[t]) - 1) / i128::from(side.factors[t])),
        None => u64::MAX,
    }
}

/// With more bins of type `t`, no plan within `limits` meets `side`.
fn allowed_by(side: &Side, t: usize, limits: &[u64]) -> u64 {
    let spare = weighed(side, 1, limits).filter(|_| side.factors[t] < 0);
    spare.map_or(u64::MAX, |help| {
        count((help - i128::from(side.least)) / i128::from(-side.factors[t]))
    })
}

/// The most that the terms with this `sign` weigh within `limits`, if that has a limit.
fn weighed(side: &Side, sign: i64, limits: &[u64]) -> Option<i128> {
    let terms = side.factors.iter().zip(limits).filter(|(factor, _)| factor.signum() == sign);
    terms
        .map(|(factor, &limit)| {
            (limit < u64::MAX).then(|| i128::from(factor.abs()) * i128::from(limit))
        })
        .sum()
}

fn count(number: i128) -> u64 {
    number.clamp(0, u64::MAX.into()) as u64
}

/// No supplier needs more volume for the sake of its share, if no type needs more than `unpadded`
/// bins for any other reason.
fn most_padded_volume(booking_rules: &BookingRules, unpadded: &[u64]) -> f64 {
    if booking_rules.min_share.is_zero() {
        return 0.0;
    }
    let bookable = |t: &usize| unpadded[*t] > 0;
    let volumes = || {
        booking_rules
            .types
            .iter()
            .flatten()
            .filter(|t| bookable(t))
            .map(|&t| booking_rules.volumes[t])
    };
    let suppliers =
        booking_rules.types.iter().filter(|types| types.iter().any(bookable)).count() as u128;
    let (base, share) =
        (booking_rules.whole_volume(unpadded) as f64, booking_rules.min_share.parts());

    // While the padded suppliers' shares leave something over, the rest of the plan caps the whole.
    let padded = suppliers.min((Fraction::WHOLE - 1) / share);
    let last_bins = padded as f64 * volumes().max().unwrap_or(0) as f64;
    let mut most = (base + last_bins) * share as f64 / (Fraction::WHOLE - padded * share) as f64;
    if padded < suppliers && (padded + 1) * share == Fraction::WHOLE {
        // All may have exactly the same volume, and then each can shed a common multiple.
        let common = volumes()
            .fold(1, |common: u64, volume| (common / gcd(common, volume)).saturating_mul(volume));
        let common = if common == u64::MAX { f64::INFINITY } else { common as f64 };
        let most_types = booking_rules.types.iter().map(Vec::len).max().unwrap_or(0);
        most = most.max(base + most_types as f64 * common);
    }
    most * (1.0 + ROUNDING)
}
