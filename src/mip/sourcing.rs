//! The rules on the booking in the MIP: a binary s that selects each supplier, and the rules as rows.
//!
//! A minimum, a share or a constraint can call for more bins than there are items. Those carry nothing, so they need
//! no assignment, and one whole number w counts all of a type and price.

use super::slot::Slot;
use crate::error::{Error, Result, require};
use crate::limits;
use crate::lp::{Column, Model, Row, Sense};
use crate::problem::{BookingRules, Fraction, Instance, Run, gcd};

/// Shares and reliabilities with no finer steps than this stay whole numbers in their rows, so that
/// HiGHS's tolerance cannot let a near miss through.
const FINEST_STEPS: u128 = 1_000_000;

/// The columns w, and then the columns s.
pub(crate) struct SourcingLayout {
    first_column: usize,
    /// Each with its type.
    idle: Vec<(usize, Run)>,
    suppliers: usize,
}

/// A column that counts booked bins.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub column: usize,
    pub bin_type: usize,
    most: f64,
}

impl SourcingLayout {
    pub(super) fn none(first_column: usize) -> Self {
        Self { first_column, idle: Vec::new(), suppliers: 0 }
    }

    /// After the columns y, of which each type has so many. In a tender, the rules across parts set the `limits`.
    pub(super) fn new(
        instance: &Instance,
        booked_counts: &[u64],
        limits: Option<&[u64]>,
    ) -> Result<Self> {
        let (mut layout, has_rules) = (
            Self::none(booked_counts.iter().sum::<u64>() as usize),
            instance.booking_rules().matters(),
        );
        if !has_rules && limits.is_none() {
            return Ok(layout);
        }
        check_factors(instance.booking_rules())?;
        layout.suppliers = instance.suppliers().len();
        let limits = limits.map_or_else(|| instance.booking_limits(), <[u64]>::to_vec);
        for (bin_type, limit) in limits.into_iter().enumerate() {
            let mut with_columns = booked_counts[bin_type];
            for run in instance.bin_types()[bin_type].contract().runs(limit) {
                let count = run.count.saturating_sub(with_columns);
                with_columns = with_columns.saturating_sub(run.count);
                layout.idle.extend((count > 0).then_some((bin_type, Run { count, ..run })));
            }
        }
        let (idle, limit) = (layout.idle.iter().map(|(_, run)| run.count), limits::MIP_IDLE_BINS);
        match idle.sum::<u64>() {
            idle if idle <= limit || !has_rules => Ok(layout),
            idle => Err(Error::input(format!(
                "the rules could call for {idle} idle bins, past the limit of {limit} within which a \
                 MIP solver can be trusted; state `available` or `max_bins`, or use the l-shaped method"
            ))),
        }
    }

    /// The column after its last.
    pub(super) fn end(&self) -> usize {
        self.s(self.suppliers)
    }

    fn s(&self, supplier: usize) -> usize {
        self.first_column + self.idle.len() + supplier
    }

    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        let w = self.idle.chunk_by(|a, b| a.0 == b.0).flat_map(|of_type| {
            (0..of_type.len()).map(|price| format!("w_{}_{price}", of_type[0].0))
        });
        w.chain((0..self.suppliers).map(|supplier| format!("s_{supplier}")))
    }

    pub(super) fn count_idle_bins(&self, values: &[f64], counts: &mut [u64]) {
        for (&(bin_type, _), value) in self.idle.iter().zip(values.iter().skip(self.first_column)) {
            counts[bin_type] += value.round() as u64;
        }
    }

    /// The columns y of the bins `booked`, and then the columns w.
    pub(super) fn counters(&self, booked: &[Slot]) -> Vec<Counter> {
        let idle = self.idle.iter().map(|&(bin_type, run)| (bin_type, run.count as f64));
        let all = booked.iter().map(|slot| (slot.bin_type, 1.0)).chain(idle).enumerate();
        all.map(|(column, (bin_type, most))| Counter { column, bin_type, most }).collect()
    }

    /// Adds its columns and rows to a `model` that has just the columns y of the bins `booked`.
    pub(super) fn add(&self, model: &mut Model, instance: &Instance, booked: &[Slot]) {
        let booking_rules = instance.booking_rules();
        let counters = self.counters(booked);
        model
            .columns
            .extend(self.idle.iter().map(|(_, run)| Column::integer(run.price, run.count as f64)));
        for (k, supplier) in booking_rules.suppliers.iter().enumerate().take(self.suppliers) {
            let s = model.add_column(Column::binary(supplier.fee));
            let own = || counters.iter().filter(|it| booking_rules.types[k].contains(&it.bin_type));
            let only_if_selected = |it: &Counter| [(it.column, 1.0), (s, -it.most)];
            model.rows.extend(own().map(|it| Row::new(only_if_selected(it), Sense::AtMost, 0.0)));
            let bins_less =
                |limit: u64| own().map(|it| (it.column, 1.0)).chain([(s, -(limit as f64))]);
            model.rows.push(Row::new(bins_less(supplier.least_bins()), Sense::AtLeast, 0.0));
            let on_offer: f64 = own().map(|it| it.most).sum();
            let most = supplier.max_bins.filter(|&most| (most as f64) < on_offer);
            model.rows.extend(most.map(|most| Row::new(bins_less(most), Sense::AtMost, 0.0)));
            if !booking_rules.min_share.is_zero() {
                model.rows.push(share_row(booking_rules, k, s, &counters));
            }
        }
        self.add_rules_on_selection(model, booking_rules);
        for side in &booking_rules.sides {
            let terms = counters.iter().map(|it| (it.column, side.factors[it.bin_type] as f64));
            model.rows.push(Row::new(terms, Sense::AtLeast, side.least as f64));
        }
    }

    fn add_rules_on_selection(&self, model: &mut Model, booking_rules: &BookingRules) {
        let suppliers = || 0..self.suppliers;
        if booking_rules.sourcing.min_suppliers > 0 {
            let terms = suppliers().map(|k| (self.s(k), 1.0));
            model.rows.push(Row::new(
                terms,
                Sense::AtLeast,
                booking_rules.sourcing.min_suppliers as f64,
            ));
        }
        if suppliers().any(|k| booking_rules.surplus_reliability(k) < 0) {
            let step =
                step_of(booking_rules.reliabilities.iter().chain([&booking_rules.min_reliability]));
            let terms = suppliers()
                .map(|k| (self.s(k), booking_rules.surplus_reliability(k) as f64 / step));
            model.rows.push(Row::new(terms, Sense::AtLeast, 0.0));
        }
    }
}

fn check_factors(booking_rules: &BookingRules) -> Result<()> {
    for side in &booking_rules.sides {
        let largest = side.factors.iter().map(|factor| factor.unsigned_abs()).max().unwrap_or(0);
        let limit = limits::MIP_FACTOR;
        require!(
            largest <= limit,
            format!("constraints[{}].terms", side.constraint),
            "as whole numbers its factors reach {largest}, past the limit of {limit} within which a \
             MIP solver can be trusted; round them, or use the l-shaped method"
        );
    }
    Ok(())
}

/// The supplier's volume, less its share of the whole, is 0 or more if it is selected by column `s`.
fn share_row(booking_rules: &BookingRules, supplier: usize, s: usize, counters: &[Counter]) -> Row {
    let step = step_of([&booking_rules.min_share]);
    let (whole, share) =
        (Fraction::WHOLE as f64 / step, booking_rules.min_share.parts() as f64 / step);
    let volume_step = booking_rules.volumes.iter().fold(0, |step, &volume| gcd(step, volume));
    let coefficient = |counter: &Counter| {
        let is_own = booking_rules.types[supplier].contains(&counter.bin_type);
        (f64::from(is_own) * whole - share)
            * (booking_rules.volumes[counter.bin_type] / volume_step) as f64
    };
    let least: f64 = counters.iter().map(|it| coefficient(it).min(0.0) * it.most).sum();
    let terms = counters.iter().map(|it| (it.column, coefficient(it))).chain([(s, least)]);
    Row::new(terms, Sense::AtLeast, least)
}

/// The parts in which to count `fractions`.
fn step_of<'a>(fractions: impl IntoIterator<Item = &'a Fraction>) -> f64 {
    let common = (fractions.into_iter())
        .fold(Fraction::WHOLE as u64, |step, fraction| gcd(step, fraction.parts() as u64));
    u128::from(common).max(Fraction::WHOLE / FINEST_STEPS) as f64
}
