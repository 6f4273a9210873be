//! A set of awards at prices for the linking rows, at which it falls apart into instances.
//!
//! Each operation on floats is rounded outwards, so that the bound can only fall.

use super::work::{Checked, ensure};
use crate::problem::{AwardSet, Constraint, Instance, LinkingRow, Region, Tender};

/// No award of the set costs less than the `constant` plus, for each part, its departures times its optimum.
pub(crate) struct PricedAwards {
    constant: f64,
    pub parts: Vec<PricedPart>,
}

pub(crate) struct PricedPart {
    position: usize,
    departures: f64,
    plans: Region,
    /// For each type, what is added to the price of a booked bin.
    shifts: Vec<f64>,
}

/// The rows that every award meets, whatever its size.
pub(crate) fn linking_rows(tender: &Tender) -> Vec<LinkingRow> {
    tender.linking_rows(&vec![i128::MAX; tender.contracts().len()])
}

impl PricedAwards {
    /// There is none if the rows, added up at these `prices`, are met by no counts of the set.
    pub(crate) fn new(
        tender: &Tender,
        rows: &[LinkingRow],
        awards: &AwardSet,
        prices: &[f64],
    ) -> Checked<Option<Self>> {
        let are_valid = prices.iter().all(|price| (0.0..=f64::MAX).contains(price));
        ensure(
            are_valid && prices.len() == rows.len(),
            "it needs a price of 0 or more for each row",
        )?;
        let priced: Vec<(f64, &LinkingRow)> =
            prices.iter().copied().zip(rows).filter(|&(price, _)| price > 0.0).collect();
        let part = |position| PricedPart::new(tender, position, awards, &priced);
        let mut parts: Vec<PricedPart> = (0..tender.parts().len()).map(part).collect();

        let of_rows = constant(&priced, awards, tender.contracts().iter().map(|_| 0.0));
        if sum_down(parts.iter().map(PricedPart::least_shift).chain([of_rows])) > 0.0 {
            return Ok(None);
        }
        let fees = tender.contracts().iter().map(|contract| lowered(contract.fee));
        let credits = parts.iter_mut().map(|part| part.raise_prices_to_zero(tender));
        let constant = sum_down(credits.chain([constant(&priced, awards, fees)]));
        ensure(constant.is_finite(), "its prices pay for booking bins without end")?;
        Ok(Some(Self { constant, parts }))
    }

    /// From a bound on each part's [`instance`](PricedPart::instance).
    pub(crate) fn bound(&self, of_parts: &[f64]) -> f64 {
        if of_parts.contains(&f64::INFINITY) {
            return f64::INFINITY;
        }
        let years =
            self.parts.iter().zip(of_parts).map(|(it, least)| (it.departures * least).next_down());
        sum_down(years.chain([self.constant])).max(0.0)
    }
}

impl PricedPart {
    fn new(
        tender: &Tender,
        position: usize,
        awards: &AwardSet,
        priced: &[(f64, &LinkingRow)],
    ) -> Self {
        let part = &tender.parts()[position];
        let types = part.instance.bin_types().iter().zip(&tender.units.types[position]);
        let limits = types.map(|(bin, counted)| {
            let most_units = counted.contract.and_then(|contract| tender.units.most[contract]);
            let most_bins = most_units.and_then(|most| most.checked_div(counted.steps.into()));
            most_bins
                .and_then(|it| it.try_into().ok())
                .unwrap_or(u64::MAX)
                .min(bin.contract().supply())
        });
        let plans = awards.plans_of(tender, position, &Vec::from_iter(limits));
        let departures = lowered(part.departures);
        let shift = |bin_type: usize| {
            let mut one_bin = vec![0; plans.upper.len()];
            one_bin[bin_type] = plans.upper[bin_type].min(1);
            let sums = tender.sums([(position, &one_bin[..])]);
            match sum_down(
                priced.iter().map(|(price, row)| times_down(*price, -row.of_sums(&sums))),
            ) {
                0.0 => 0.0,
                in_a_year => (in_a_year / departures).next_down(),
            }
        };
        let shifts = (0..plans.upper.len()).map(shift).collect();
        Self { position, departures, plans, shifts }
    }

    /// What the shifts add to a year at least, over all its plans.
    fn least_shift(&self) -> f64 {
        let of_type = |(t, &shift): (usize, &f64)| match self.plans.range(t) {
            _ if shift == 0.0 => 0.0,
            [least, _] if shift > 0.0 => times_down(shift, least.into()),
            [_, 0] => 0.0,
            [_, u64::MAX] => f64::NEG_INFINITY,
            [_, most] => times_down(-shift, -i128::from(most)),
        };
        match sum_down(self.shifts.iter().enumerate().map(of_type)) {
            0.0 => 0.0,
            on_a_departure => (on_a_departure * self.departures).next_down(),
        }
    }

    /// An instance has no price below 0. Returns what the shifts are raised by, as if all bins were booked.
    fn raise_prices_to_zero(&mut self, tender: &Tender) -> f64 {
        let types = tender.parts()[self.position].instance.bin_types().iter();
        let credits =
            types.zip(&mut self.shifts).zip(&self.plans.upper).map(|((bin, shift), &most)| {
                let cheapest = lowered(bin.contract().price_of_bin(1));
                if *shift >= -cheapest {
                    return 0.0;
                }
                let below_zero = (cheapest + std::mem::replace(shift, -cheapest)).next_down();
                match most {
                    u64::MAX => f64::NEG_INFINITY,
                    _ => ((below_zero * self.departures).next_down() * (most as f64).next_up())
                        .next_down(),
                }
            });
        sum_down(credits)
    }

    /// Parts with the same key have the same instance.
    pub(crate) fn key(&self) -> Vec<u64> {
        let counts = self.plans.lower.iter().chain(&self.plans.upper).copied();
        counts
            .chain(self.shifts.iter().map(|it| it.to_bits()))
            .chain([self.position as u64])
            .collect()
    }

    /// The part with its shifted prices, and with only the plans of the set.
    pub(crate) fn instance(&self, tender: &Tender) -> Checked<Instance> {
        let own = &tender.parts()[self.position].instance;
        let mut builder = own.same_bins();
        for (t, (bin, &shift)) in builder.bins.iter_mut().zip(&self.shifts).enumerate() {
            let [least, most] = self.plans.range(t);
            if most < own.bin_types()[t].contract().supply() {
                bin.contract.available = Some(most);
            }
            if let Some(price) = bin.contract.price.as_mut().filter(|_| shift != 0.0) {
                *price = price.map(|each| lowered(lowered(each) + shift));
            }
            let at_least = Constraint::new(format!("(the least of type {t})")).term(&bin.name, 1.0);
            builder.constraints.extend((least > 0).then(|| at_least.at_least(least as f64)));
        }
        own.with_scenarios(builder, |_, spec| spec).or(Err("a part is past a limit at its prices"))
    }
}

/// What the `priced` rows need, and the contracts add at least with these `fees`.
fn constant(
    priced: &[(f64, &LinkingRow)],
    awards: &AwardSet,
    fees: impl Iterator<Item = f64>,
) -> f64 {
    let of_contract = |(contract, fee): (usize, f64)| {
        let factors = priced.iter().flat_map(|&(price, row)| {
            let own = row.by_contract.iter().filter(|it| it.0 == contract);
            own.map(move |&(_, factor)| times_down(price, -factor))
        });
        let if_signed = sum_down(factors.chain([fee]));
        match awards.signing.range(contract) {
            [_, 0] => 0.0,
            [0, _] if if_signed >= 0.0 => 0.0,
            _ => if_signed,
        }
    };
    let needs = priced.iter().map(|(price, row)| times_down(*price, row.least));
    sum_down(needs.chain(fees.enumerate().map(of_contract)))
}

/// Below any decimal that reads as `amount`, but not below 0.
fn lowered(amount: f64) -> f64 {
    amount.next_down().max(0.0)
}

/// `price` is above 0.
fn times_down(price: f64, count: i128) -> f64 {
    if count == 0 { 0.0 } else { (price * (count as f64).next_down()).next_down() }
}

fn sum_down(terms: impl IntoIterator<Item = f64>) -> f64 {
    let terms = terms.into_iter().filter(|&term| term != 0.0);
    terms.reduce(|sum, term| (sum + term).next_down()).unwrap_or(0.0)
}
