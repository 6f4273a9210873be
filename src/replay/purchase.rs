//! Which bins to pay for today, if the cargo were fluid.

use super::backlog::{Backlog, Bins};
use super::fluid::{ROUNDING, Scale, Supply};
use super::frontier::{MOST_FLEETS, Point, fleets};
use super::outlook::Outlook;
use crate::problem::{Lot, Room, Run, Stage};

pub(super) struct Purchase {
    /// Each with its stage, its type and how many there are. Booked bins without a use cost are left out.
    pub bins: Vec<(Stage, usize, u64)>,
    pub left: Backlog,
    /// With what the backlog will cost.
    pub cost: f64,
}

/// The cheapest for the `open` cargo of `today`, of which these lots are `due`. Nothing if no bins hold those.
pub(super) fn choose(
    scale: &Scale<'_>,
    plan: &[u64],
    (today, open): (usize, &Backlog),
    due: &[Lot],
    outlook: &Outlook,
) -> Option<Purchase> {
    let needed = Vec::from_iter((0..scale.resources()).map(|at| open.total(at)));
    let (sources, supplies): (Vec<_>, Vec<_>) =
        on_offer(scale, plan, today, &needed).into_iter().unzip();
    let loose = loose_cargo(scale, today, due);
    let purchase = |fleet: Point| {
        let room = |at: usize| needed[at] - fleet.amounts[at];
        let lacking = |at: usize| open.due(at) - room(at) - ROUNDING * needed[at];
        if (0..needed.len()).any(|at| lacking(at) > loose.room[at]) {
            return None;
        }
        let left = open.clone().after(room);
        let cost = fleet.cost + loose.price * loose.filled_by(lacking) + outlook.cost(&left);
        let taken = sources.iter().zip(&supplies).zip(fleet.counts);
        let paid = taken.filter(|((_, supply), count)| supply.run.price > 0.0 && *count > 0);
        let bins = paid.map(|((&(stage, bin_type), _), count)| (stage, bin_type, count)).collect();
        Some(Purchase { bins, left, cost })
    };
    let purchases = fleets(&supplies, &needed, thinned).into_iter().filter_map(purchase);
    purchases.min_by(|a, b| a.cost.total_cmp(&b.cost))
}

/// With the stage and the type of each. No count is more than holds what is `needed`.
fn on_offer(
    scale: &Scale<'_>,
    plan: &[u64],
    today: usize,
    needed: &[f64],
) -> Vec<((Stage, usize), Supply)> {
    let (scenario, types) = (&scale.instance.scenarios()[today], scale.instance.bin_types());
    let supply = |shape: Room, run: Run| {
        let room = scale.room(shape).zip(needed).map(|(room, &most)| room.min(most)).collect();
        let bin = Bins { room, price: run.price };
        let count = run.count.min(bin.filled_by(|at| needed[at]).ceil() as u64);
        Supply { room: bin.room, run: Run { count, ..run } }
    };
    let mut supplies = Vec::new();
    for (index, (bin, arrival)) in types.iter().zip(scenario.arrivals()).enumerate() {
        let run = Run { price: bin.use_cost(), count: plan[index].min(arrival.most) };
        supplies.push(((Stage::Booked, index), supply(arrival.shape, run)));
    }
    for (index, (bin, offer)) in types.iter().zip(scenario.market()).enumerate() {
        let runs = offer.runs(u64::MAX);
        supplies.extend(runs.map(|run| ((Stage::Spot, index), supply(bin.shape(), run))));
    }
    supplies.retain(|(_, supply)| supply.run.count > 0);
    supplies
}

/// All of the `lots` that may go loose, as if that were a bin which can be had in part.
fn loose_cargo(scale: &Scale<'_>, today: usize, lots: &[Lot]) -> Bins {
    let mut all = Bins { room: vec![0.0; scale.resources()], price: 0.0 };
    for &(origin, copies) in lots {
        if let Some(price) = scale.instance.loose_price_on(today, origin) {
            let amounts = all.room.iter_mut().zip(scale.load(origin));
            amounts.for_each(|(sum, amount)| *sum += amount * copies as f64);
            all.price += price * copies as f64;
        }
    }
    all
}

/// Keeps the largest, and an even selection of the others.
fn thinned(fleets: Vec<Point>) -> Vec<Point> {
    let (step, last) = (fleets.len().div_ceil(MOST_FLEETS - 1), fleets.len() - 1);
    let kept =
        fleets.into_iter().enumerate().filter(|(index, _)| index % step == 0 || *index == last);
    kept.map(|(_, fleet)| fleet).collect()
}
