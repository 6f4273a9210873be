//! A bound that is linear in the booking, from a price on the room of each departure.
//!
//! Whatever the prices, each item pays at least for the room on its cheapest departure, or to go loose, and
//! each bin earns at most the price of its room. An LP suggests the prices, and the bound is summed here.

use std::collections::BTreeMap;

use super::fluid::{Day, ROUNDING, Scale, Supply, dot};
use crate::error::Result;
use crate::lp::{Column, Model, Row, Sense, WarmLp};
use crate::lshaped::Minorant;
use crate::problem::{Origin, Stop};

/// The LP shortens the windows to keep within about so many columns, which only weakens the bound.
const MOST_COLUMNS: usize = 100_000;
/// Cargo that the LP cannot ship costs so many of the dearest bins for each bin that it fills. That keeps the prices finite.
const PRICE_OF_FAILING: f64 = 100.0;

pub(super) struct PriceBound<'a> {
    scale: &'a Scale<'a>,
    days: &'a [Day],
    /// Its first rows are the resources of each departure, and its first columns the booked bins.
    lp: WarmLp,
    /// The price that counts as 1 in it.
    unit: f64,
}

/// Items that the LP takes as one.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Kind {
    window: [usize; 2],
    tightest_resource: usize,
    may_go_loose: bool,
}

impl<'a> PriceBound<'a> {
    pub(super) fn new(scale: &'a Scale<'a>, days: &'a [Day]) -> Result<Self> {
        let (instance, resources) = (scale.instance, scale.resources());
        let supplies = || days.iter().flat_map(|day| day.booked.iter().chain(&day.spot));
        let bookings = instance.bin_types().iter().filter_map(|bin| bin.contract().cost(1));
        let dearest = supplies().map(|it| it.run.price).chain(bookings).fold(0.0, f64::max);
        let unit = if dearest > 0.0 { dearest } else { 1.0 };

        let room_row = Row::new([], Sense::AtLeast, 0.0);
        let mut model = Model { rows: vec![room_row; days.len() * resources], columns: vec![] };
        let add = |model: &mut Model, today: usize, room: &[f64], column: Column| {
            let column = model.add_column(Column { cost: column.cost / unit, ..column });
            let rows = model.rows[today * resources..].iter_mut().zip(room);
            rows.for_each(|(row, &amount)| row.terms.push((column, amount)));
            column
        };
        let each_day = || days.iter().enumerate();
        let booked =
            each_day().flat_map(|(today, day)| day.booked.iter().map(move |it| (today, it)));
        let spot = each_day().flat_map(|(today, day)| day.spot.iter().map(move |it| (today, it)));
        for (today, Supply { room, run }) in booked.chain(spot) {
            add(&mut model, today, room, Column::continuous(run.price, run.count as f64));
        }

        let kinds = kinds(scale);
        let longest = (MOST_COLUMNS / kinds.len().max(1)).max(2);
        for (Kind { window: [first, last], may_go_loose, .. }, (load, loose_price)) in kinds {
            let failing = PRICE_OF_FAILING * load.iter().sum::<f64>();
            let without_bin = if may_go_loose { failing.min(loose_price / unit) } else { failing };
            let mut shares = vec![model.add_column(Column::continuous(without_bin, f64::INFINITY))];
            let taken: Vec<f64> = load.iter().map(|amount| -amount).collect();
            let one_wait = scale.wait_cost() * load[0];
            for (missed, today) in (first..=last).take(longest).enumerate() {
                let cost = (one_wait * missed as f64).min(failing * unit);
                shares.push(add(
                    &mut model,
                    today,
                    &taken,
                    Column::continuous(cost, f64::INFINITY),
                ));
            }
            model.rows.push(Row::new(shares.into_iter().map(|it| (it, 1.0)), Sense::AtLeast, 1.0));
        }
        Ok(Self { scale, days, lp: WarmLp::new(model)?, unit })
    }

    /// On the mean cost of a departure. It is tight for the LP at `plan`.
    pub(super) fn cut(&mut self, plan: &[u64], stop: &Stop) -> Option<Minorant> {
        let booked = self.days.iter().flat_map(|day| day.booked.iter().zip(plan));
        for (column, (supply, &count)) in booked.enumerate() {
            self.lp.set_bounds(column, 0.0, count.min(supply.run.count) as f64);
        }
        let duals = self.lp.solve(stop.time_left())?.duals;
        let prices: Vec<f64> = duals.iter().map(|dual| dual.max(0.0) * self.unit).collect();
        let prices: Vec<&[f64]> = prices.chunks(self.scale.resources()).collect();

        let (mut paid, mut earned, mut slopes) = (0.0, 0.0, vec![0.0; plan.len()]);
        for (today, day) in self.days.iter().enumerate() {
            if stop.is_due() {
                return None;
            }
            let lots = self.scale.instance.new_lots(today);
            paid += lots.map(|(it, copies)| self.least(it, &prices) * copies as f64).sum::<f64>();
            let profit = |Supply { room, run }: &Supply| {
                (dot(prices[today], room.iter().copied()) * (1.0 + ROUNDING) - run.price).max(0.0)
            };
            earned += day.spot.iter().map(|it| profit(it) * it.run.count as f64).sum::<f64>();
            for ((supply, slope), &count) in day.booked.iter().zip(&mut slopes).zip(plan) {
                if count < supply.run.count {
                    *slope += profit(supply);
                } else {
                    earned += profit(supply) * supply.run.count as f64;
                }
            }
        }
        let departures = self.days.len() as f64;
        slopes.iter_mut().for_each(|slope| *slope *= (1.0 + ROUNDING) / departures);
        let constant = (paid * (1.0 - ROUNDING) - earned * (1.0 + ROUNDING)) / departures;
        Some(Minorant { constant, slopes })
    }

    /// What one copy of an item pays at least, with its waiting.
    fn least(&self, origin: Origin, prices: &[&[f64]]) -> f64 {
        let instance = self.scale.instance;
        let on = |today: usize| {
            let loose = instance.loose_price_on(today, origin).unwrap_or(f64::INFINITY);
            instance.waiting_cost(origin, today)
                + dot(prices[today], self.scale.load(origin)).min(loose)
        };
        instance.window(origin).map(on).fold(f64::INFINITY, f64::min)
    }
}

/// What the items of each kind take together, and what they pay to go loose at once.
fn kinds(scale: &Scale<'_>) -> BTreeMap<Kind, (Vec<f64>, f64)> {
    let (instance, mut kinds) = (scale.instance, BTreeMap::new());
    for (origin, copies) in (0..instance.scenarios().len()).flat_map(|it| instance.new_lots(it)) {
        let (load, loose) = (scale.load(origin), instance.loose_price_on(origin.scenario, origin));
        let tightest = load.clone().enumerate().max_by(|a, b| a.1.total_cmp(&b.1));
        let kind = Kind {
            window: instance.window(origin).into_inner().into(),
            tightest_resource: tightest.map_or(0, |it| it.0),
            may_go_loose: loose.is_some(),
        };
        let (sum, price) = kinds.entry(kind).or_insert_with(|| (vec![0.0; scale.resources()], 0.0));
        sum.iter_mut().zip(load).for_each(|(sum, amount)| *sum += amount * copies as f64);
        *price += loose.unwrap_or(0.0) * copies as f64;
    }
    kinds
}
