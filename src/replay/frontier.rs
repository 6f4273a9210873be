//! Choices of which none is both cheaper and better than another, such as the bins of a departure.

use super::fluid::Supply;

/// The choices of bins that are kept for one departure.
pub(super) const MOST_FLEETS: usize = 256;

/// A cost, and amounts of which less is better.
#[derive(Clone)]
pub(super) struct Point {
    pub cost: f64,
    pub amounts: Vec<f64>,
    /// If it is a fleet, the bins that it takes of each supply.
    pub counts: Vec<u64>,
}

/// Those for which no other is as good, cheapest first.
pub(super) fn undominated(mut points: Vec<Point>) -> Vec<Point> {
    let sum = |point: &Point| point.amounts.iter().sum::<f64>();
    points.sort_by(|a, b| a.cost.total_cmp(&b.cost).then_with(|| sum(a).total_cmp(&sum(b))));
    let mut kept: Vec<Point> = Vec::new();
    for point in points {
        let is_no_worse = |it: &Point| it.amounts.iter().zip(&point.amounts).all(|(a, b)| a <= b);
        if !kept.iter().rev().any(is_no_worse) {
            kept.push(point);
        }
    }
    kept
}

/// The choices among `supplies`, cheapest first. The amounts of each are the room that it lacks of what is
/// `needed`. `shorten` makes a list of them no longer than [`MOST_FLEETS`].
pub(super) fn fleets(
    supplies: &[Supply],
    needed: &[f64],
    shorten: impl Fn(Vec<Point>) -> Vec<Point>,
) -> Vec<Point> {
    let mut fleets =
        vec![Point { cost: 0.0, amounts: needed.into(), counts: vec![0; supplies.len()] }];
    for (index, Supply { room, run }) in supplies.iter().enumerate() {
        // Lots of 1, 2, 4 and so on add up to any count. Bins that cost nothing are all taken.
        let (mut left, mut lot) = (run.count, if run.price == 0.0 { run.count } else { 1 });
        while left > 0 {
            let bins = lot.min(left);
            let with_lot = |mut fleet: Point| {
                let amounts = fleet.amounts.iter_mut().zip(room);
                amounts.for_each(|(lack, room)| *lack = (*lack - bins as f64 * room).max(0.0));
                fleet.counts[index] += bins;
                Point { cost: fleet.cost + bins as f64 * run.price, ..fleet }
            };
            fleets.extend(fleets.clone().into_iter().map(with_lot));
            fleets = shorten(undominated(fleets));
            (left, lot) = (left - bins, lot.saturating_mul(2));
        }
    }
    fleets
}
