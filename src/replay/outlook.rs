//! What it will cost to leave cargo behind, to judge by the earlier departures.
//!
//! Cargo that waits either finds free room in a booked bin, or pushes something into a spot bin. Which
//! of the two is likelier is found by playing through some *futures* with fluid cargo. Each is a random
//! sequence of earlier departures.

use super::backlog::{Backlog, Bins};
use super::fluid::{Scale, dot};
use super::futures::{self, FUTURES, HORIZON, REMEMBERED};
use crate::problem::{BinType, VOLUME};

/// A future buys spot bins for what is due, and for whatever backlog is above a level. These levels are tried, in
/// units of a departure's mean cargo.
const LEVELS: [f64; 6] = [f64::INFINITY, 1.0, 0.75, 0.5, 0.25, 0.0];
/// Without a spot market that is sure to have a bin, one counts as so many times its price.
const PRICE_OF_SCARCITY: f64 = 3.0;
/// Of the backlog at the end of a future, this share is taken to need spot bins, and the rest to find booked ones.
const CHANCE_OF_SPOT_IN_THE_END: f64 = 0.35;
/// A price is the slope of the cost over so much of a bin.
const STEP: f64 = 0.25;
/// Each resource has at least this share of its spot price, so that free room is filled, and with dense cargo too.
const LEAST_SHARE_OF_SPOT: f64 = 0.1;
/// All together have at most this share. Prices are linear, so higher ones would have the packer buy bins for everything.
const MOST_SHARE_OF_SPOT: f64 = 0.85;
/// For each further departure that cargo may miss, its price falls to this share, so that urgent cargo goes first.
const SHARE_PER_DEPARTURE: f64 = 0.9;

pub(super) struct Outlook {
    /// All that are booked.
    booked: Bins,
    /// One bin.
    pub spot: Bins,
    /// For a unit of volume and a departure.
    wait_cost: f64,
    /// The new cargo of each departure of each future.
    futures: Vec<Backlog>,
    /// The one of the levels that makes the futures cheapest, as a volume.
    level: f64,
}

impl Outlook {
    /// The departure `today` has the `open` cargo to choose from. `history` has the new cargo of each earlier one.
    pub(super) fn new(
        scale: &Scale<'_>,
        plan: &[u64],
        (today, open): (usize, &Backlog),
        history: &[Backlog],
    ) -> Self {
        let (booked, spot) = (booked_bins(scale, plan), spot_bin(scale, today));
        let futures = futures::draw(history, open, &booked, &spot);
        let mean = futures.iter().map(|it| it.total(VOLUME)).sum::<f64>() / futures.len() as f64;
        let wait_cost = scale.wait_cost();
        let mut outlook = Self { booked, spot, wait_cost, futures, level: f64::INFINITY };
        let left = open.clone().after(|at| outlook.booked.room[at]);
        let mut cost_with = |level: f64| {
            outlook.level = if level.is_finite() { level * mean } else { level };
            (outlook.level, outlook.cost(&left))
        };
        let best = LEVELS.map(&mut cost_with).into_iter().min_by(|a, b| a.1.total_cmp(&b.1));
        Self { level: best.map_or(f64::INFINITY, |(level, _)| level), ..outlook }
    }

    /// What it costs to leave this `backlog` today: its wait, and all that is paid in the next departures.
    pub(super) fn cost(&self, backlog: &Backlog) -> f64 {
        let costs = self.futures.chunks(HORIZON).map(|future| self.play(backlog.clone(), future));
        self.wait_cost * backlog.total(VOLUME) + costs.sum::<f64>() / FUTURES as f64
    }

    /// What a unit more of each resource adds to the cost of `backlog` after today, if it may then still miss so
    /// many departures.
    pub(super) fn prices(&self, backlog: &Backlog, wait: usize) -> Vec<f64> {
        let usual = self.cost(backlog);
        let price = |resource: usize| {
            let mut larger = backlog.clone();
            larger.add(wait as u64, (0..).map(|at| if at == resource { STEP } else { 0.0 }));
            let todays_wait = if resource == VOLUME { self.wait_cost } else { 0.0 };
            ((self.cost(&larger) - usual) / STEP - todays_wait).max(0.0)
        };
        let least = LEAST_SHARE_OF_SPOT * self.spot.price;
        let prices: Vec<f64> = (0..self.spot.room.len()).map(|it| price(it) + least).collect();
        let most = MOST_SHARE_OF_SPOT * self.spot.price;
        let share = (most / dot(&prices, self.spot.room.iter().copied())).min(1.0);
        let urgency = SHARE_PER_DEPARTURE.powi(wait as i32);
        prices.iter().map(|price| price * share * urgency).collect()
    }

    fn play(&self, mut backlog: Backlog, future: &[Backlog]) -> f64 {
        let (Self { booked, spot, .. }, mut cost) = (self, 0.0);
        for new_cargo in future {
            backlog.add_all(new_cargo);
            let for_due = spot.filled_by(|at| backlog.due(at) - booked.room[at]);
            let above_level = backlog.total(VOLUME) - booked.room[VOLUME] - self.level;
            let bought = for_due.max(above_level / spot.room[VOLUME]);
            cost += bought * spot.price
                + booked.filled_by(|at| backlog.total(at)).min(1.0) * booked.price;
            backlog = backlog.after(|at| booked.room[at] + bought * spot.room[at]);
            cost += self.wait_cost * backlog.total(VOLUME);
        }
        let usual = if booked.room[VOLUME] > 0.0 { booked } else { spot };
        let filling = |bins: &Bins| bins.price * bins.filled_by(|at| backlog.total(at));
        cost + (1.0 - CHANCE_OF_SPOT_IN_THE_END) * filling(usual)
            + CHANCE_OF_SPOT_IN_THE_END * filling(spot)
    }
}

fn booked_bins(scale: &Scale<'_>, plan: &[u64]) -> Bins {
    let mut booked = Bins { room: vec![0.0; scale.resources()], price: 0.0 };
    for (bin, &count) in scale.instance.bin_types().iter().zip(plan) {
        let rooms = booked.room.iter_mut().zip(room_of(scale, bin));
        rooms.for_each(|(sum, room)| *sum += room * count as f64);
        booked.price += bin.use_cost() * count as f64;
    }
    booked
}

/// Of the type whose volume costs least on the spot market, at its mean price on the recent departures.
fn spot_bin(scale: &Scale<'_>, today: usize) -> Bins {
    let instance = scale.instance;
    let recent = &instance.scenarios()[today.saturating_sub(REMEMBERED)..=today];
    let types = instance.bin_types();
    let on_spot = types.iter().enumerate().filter_map(|(index, bin)| {
        let offers = || recent.iter().map(|scenario| &scenario.market()[index]);
        let prices: Vec<f64> = offers().filter_map(|offer| offer.cost(1)).collect();
        let is_sure = offers().all(|offer| offer.available().is_none());
        let mean = prices.iter().sum::<f64>() / prices.len() as f64;
        (!prices.is_empty()).then_some((bin, if is_sure { mean } else { PRICE_OF_SCARCITY * mean }))
    });
    let booked_prices = types.iter().filter_map(|it| Some(it.contract().cost(1)? + it.use_cost()));
    let scarce = (&types[0], PRICE_OF_SCARCITY * booked_prices.fold(1.0, f64::max));
    let rate = |(bin, price): &(&BinType, f64)| price / bin.volume();
    let (bin, price) = on_spot.min_by(|a, b| rate(a).total_cmp(&rate(b))).unwrap_or(scarce);
    Bins { room: room_of(scale, bin), price }
}

/// A bin that does not limit a resource counts as holding as much of it as any other.
fn room_of(scale: &Scale<'_>, bin: &BinType) -> Vec<f64> {
    scale.room(bin.shape()).map(|share| share.min(1.0)).collect()
}
