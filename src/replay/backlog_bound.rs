//! A bound for one booking, from whole bins and fluid cargo, by dynamic programming over the departures.
//!
//! The *backlog* is the cargo that has been left behind. Given the bins, it is best to ship as much as they hold, the
//! most urgent first. So only the bins are to be chosen, and a state is a backlog with what it has cost. Where there
//! are too many states, several are merged into one that is no worse than any of them.

use super::fluid::{Day, ROUNDING, Scale, Supply};
use super::frontier::{self, MOST_FLEETS, Point, undominated};
use crate::problem::{Run, Stop, VOLUME};

/// Volume, and the tightest other resource. Each is shipped as if the other were not tied to it.
const RESOURCES: usize = 2;
/// Cargo that may miss more departures than this is taken to wait until the last.
const LONGEST_WAIT: usize = 12;
/// The states that are kept from one departure to the next. Four times as many raise the bound by
/// under 0.1%.
const MOST_STATES: usize = 256;

type Pair = [f64; RESOURCES];

pub(super) struct BacklogBound<'a> {
    days: &'a [Day],
    resources: [usize; RESOURCES],
    /// For each departure and each number of departures, the new cargo that may miss no more than so many. The
    /// last entry has all of it, also what is never due before the last departure.
    /// A backlog has the same layout.
    new_cargo: Vec<Vec<Pair>>,
    /// For a unit of volume and a departure.
    wait_cost: f64,
    /// No unit of volume goes loose for less.
    loose_rate: f64,
}

impl<'a> BacklogBound<'a> {
    pub(super) fn new(scale: &Scale<'_>, days: &'a [Day]) -> Self {
        let (instance, departures) = (scale.instance, days.len());
        let resources = [VOLUME, tightest(scale)];
        let longest = (0..departures).map(|it| instance.reach(it).count()).max().unwrap_or(1);
        let width = longest.min(LONGEST_WAIT + 1) + 1;
        let (mut new_cargo, mut loose_rate) =
            (vec![vec![[0.0; 2]; width]; departures], f64::INFINITY);
        for (origin, copies) in (0..departures).flat_map(|it| instance.new_lots(it)) {
            let (window, load) = (
                instance.window(origin),
                resources.map(|at| scale.load(origin).nth(at).unwrap_or(0.0)),
            );
            let wait = (window.end() - window.start()).min(width - 1);
            for sum in &mut new_cargo[origin.scenario][wait..] {
                *sum = [0, 1].map(|at| sum[at] + load[at] * copies as f64);
            }
            for price in window.filter_map(|today| instance.loose_price_on(today, origin)) {
                // An item without volume may go loose too, so the rate must be finite.
                loose_rate = loose_rate.min((price / load[0]).min(f64::MAX));
            }
        }
        let mut wait_cost = scale.wait_cost();
        // With loose cargo, shipping the most urgent first is best only for one resource, and if waiting is free.
        if loose_rate.is_finite() {
            wait_cost = 0.0;
            new_cargo.iter_mut().flatten().for_each(|sum| sum[1] = 0.0);
        }
        Self { days, resources, new_cargo, wait_cost, loose_rate }
    }

    /// On the mean cost of a departure under `plan`; infinite if the cargo cannot be shipped.
    pub(super) fn at(&self, plan: &[u64], stop: &Stop) -> f64 {
        let (departures, width) = (self.new_cargo.len(), self.new_cargo[0].len());
        let mut states =
            vec![Point { cost: 0.0, amounts: vec![0.0; RESOURCES * width], counts: Vec::new() }];
        for (today, new_cargo) in self.new_cargo.iter().enumerate() {
            if stop.is_due() {
                break;
            }
            let mut needed = [0.0f64; RESOURCES];
            for Point { amounts, .. } in &mut states {
                amounts.iter_mut().zip(new_cargo.as_flattened()).for_each(|(sum, new)| *sum += new);
                needed = [0, 1].map(|at| needed[at].max(amounts[amounts.len() - RESOURCES + at]));
            }
            let (fleets, mut next) = (self.fleets(&self.days[today], plan, needed), Vec::new());
            for state in &states {
                for fleet in &fleets {
                    let after = self.ship(state, fleet, needed, today + 1 == departures);
                    let is_cleared = after.as_ref().is_some_and(|it| {
                        it.cost == state.cost + fleet.cost && it.amounts.iter().all(|&it| it == 0.0)
                    });
                    next.extend(after);
                    if is_cleared {
                        break;
                    }
                }
            }
            states = merged(undominated(next), MOST_STATES);
        }
        states.first().map_or(f64::INFINITY, |it| it.cost * (1.0 - ROUNDING) / departures as f64)
    }

    /// The state after a departure with this `fleet`, unless cargo that is due is left.
    fn ship(&self, state: &Point, fleet: &Point, needed: Pair, is_last: bool) -> Option<Point> {
        let (backlog, _) = state.amounts.as_chunks::<RESOURCES>();
        let (&all, by_wait) = backlog.split_last()?;
        let due = if is_last { all } else { backlog[0] };
        let room = [0, 1].map(|at| needed[at] * (1.0 + ROUNDING) - fleet.amounts[at]);
        let loose = (due[0] - room[0]).max(0.0);
        if due[1] > room[1] || loose > 0.0 && self.loose_rate == f64::INFINITY {
            return None;
        }
        let left = |sum: &Pair| [0, 1].map(|at| (sum[at] - room[at].max(due[at])).max(0.0));
        let amounts: Vec<f64> =
            by_wait[1..].iter().chain([&by_wait[by_wait.len() - 1], &all]).flat_map(left).collect();
        let loose_cost = if loose > 0.0 { loose * self.loose_rate } else { 0.0 };
        let cost = state.cost + fleet.cost + loose_cost + self.wait_cost * left(&all)[0];
        Some(Point { cost, amounts, counts: Vec::new() })
    }

    /// The choices of bins, cheapest first, each with the room that it lacks of what is `needed`.
    fn fleets(&self, day: &Day, plan: &[u64], needed: Pair) -> Vec<Point> {
        let booked = day.booked.iter().zip(plan).map(|(it, &count)| (it, it.run.count.min(count)));
        let spot = day.spot.iter().map(|it| (it, it.run.count));
        let supply = |(Supply { room, run }, count): (&Supply, u64)| Supply {
            room: self.resources.iter().map(|&at| room[at]).collect(),
            run: Run { count, ..*run },
        };
        let supplies: Vec<Supply> = booked.chain(spot).map(supply).collect();
        frontier::fleets(&supplies, &needed, |fleets| merged(fleets, MOST_FLEETS))
    }
}

/// The resource beside volume of which the cargo fills the most bins, or else volume again.
fn tightest(scale: &Scale<'_>) -> usize {
    let mut totals = vec![0.0; scale.resources()];
    let lots = (0..scale.instance.scenarios().len()).flat_map(|it| scale.instance.new_lots(it));
    for (origin, copies) in lots {
        totals.iter_mut().zip(scale.load(origin)).for_each(|(sum, it)| *sum += it * copies as f64);
    }
    (VOLUME + 1..totals.len()).max_by(|&a, &b| totals[a].total_cmp(&totals[b])).unwrap_or(VOLUME)
}

/// At most so many points, cheapest first, such that one of them is as good as each of the given ones.
fn merged(mut points: Vec<Point>, most: usize) -> Vec<Point> {
    if points.len() <= most {
        return points;
    }
    // The cheapest are the likeliest to lead to the bound, so it is the dearer ones that are merged.
    let dearer = points.split_off(most / 2);
    let merge = |group: &[Point]| {
        let least = |at: usize| group.iter().map(|it| it.amounts[at]).fold(f64::INFINITY, f64::min);
        Point { amounts: (0..group[0].amounts.len()).map(least).collect(), ..group[0].clone() }
    };
    points.extend(dearer.chunks(dearer.len().div_ceil(most / 2)).map(merge));
    points
}
