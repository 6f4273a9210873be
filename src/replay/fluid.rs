//! Cargo as sums of each resource, and bins that only have room.

use crate::problem::{Instance, Load, NO_LIMIT, Origin, Room, Run, VOLUME};

/// Far more than the relative error of the sums behind a bound.
pub(super) const ROUNDING: f64 = 1e-9;

/// Measures volume, and each other resource that some bin limits, as a share of the most that a bin holds.
pub(super) struct Scale<'a> {
    pub instance: &'a Instance,
    /// Pairs of a resource and that amount.
    widest: Vec<(usize, f64)>,
}

impl<'a> Scale<'a> {
    pub(super) fn new(instance: &'a Instance) -> Self {
        let widest = |resource: usize| {
            let limits = instance.bin_types().iter().filter_map(|bin| bin.limit_at(resource));
            Some((resource, limits.fold(0.0, f64::max))).filter(|it| it.1 > 0.0)
        };
        Self { instance, widest: (0..instance.resources().len()).filter_map(widest).collect() }
    }

    pub(super) fn resources(&self) -> usize {
        self.widest.len()
    }

    /// For a unit of volume and a departure.
    pub(super) fn wait_cost(&self) -> f64 {
        self.instance.wait_cost() * self.widest[VOLUME].1
    }

    /// What one copy of an item takes.
    pub(super) fn load(&self, origin: Origin) -> impl Iterator<Item = f64> + Clone + '_ {
        let own = &self.instance.scenarios()[origin.scenario];
        self.widest.iter().map(move |&(at, widest)| own.amount(at, origin.item) / widest)
    }

    /// It is infinite where there is no limit.
    pub(super) fn room(&self, shape: Room) -> impl Iterator<Item = f64> + '_ {
        self.shares(shape.free)
    }

    fn shares(&self, load: Load) -> impl Iterator<Item = f64> + '_ {
        self.widest.iter().map(move |&(at, widest)| match load[at] {
            NO_LIMIT => f64::INFINITY,
            units => self.instance.resources()[at].amount(units) / widest,
        })
    }
}

/// Bins of one type that can be had on a departure.
#[derive(Clone)]
pub(super) struct Supply {
    pub room: Vec<f64>,
    /// For booked bins, the use cost and the most that turn up. No count is more than can carry cargo.
    pub run: Run,
}

/// The bins of one departure, as the bounds see them.
pub(super) struct Day {
    /// For each type.
    pub booked: Vec<Supply>,
    pub spot: Vec<Supply>,
}

impl Day {
    pub(super) fn all(scale: &Scale<'_>) -> Vec<Self> {
        let (instance, scenarios) = (scale.instance, scale.instance.scenarios());
        let mut days =
            Vec::from_iter(scenarios.iter().map(|_| Self { booked: vec![], spot: vec![] }));
        let most_cargo = most_cargo(scale);
        let supply = |today: usize, shape: Room, run: Run| {
            let room = scale.room(shape).zip(&most_cargo[today]).map(|(it, &most)| it.min(most));
            Supply { room: room.collect(), run }
        };
        for (index, bin) in instance.bin_types().iter().enumerate() {
            let arrival = |today: usize| scenarios[today].arrivals()[index];
            let most_booked = instance.useful_bins_by_departure(|today| arrival(today).shape);
            let most_spot = instance.useful_bins_by_departure(|_| bin.shape());
            for (today, day) in days.iter_mut().enumerate() {
                let run = Run {
                    price: bin.use_cost(),
                    count: arrival(today).most.min(most_booked[today]),
                };
                day.booked.push(supply(today, arrival(today).shape, run));
                let runs = scenarios[today].market()[index].runs(most_spot[today]);
                day.spot.extend(runs.map(|run| supply(today, bin.shape(), run)));
            }
        }
        days
    }
}

/// For each departure, no less than all the cargo that may take it.
fn most_cargo(scale: &Scale<'_>) -> Vec<Vec<f64>> {
    let scenarios = scale.instance.scenarios();
    let mut totals = vec![vec![0.0; scale.resources()]; scenarios.len()];
    for (index, scenario) in scenarios.iter().enumerate() {
        for total in &mut totals[scale.instance.reach(index)] {
            total.iter_mut().zip(scale.shares(scenario.total())).for_each(|(sum, it)| *sum += it);
        }
    }
    totals
}

pub(super) fn dot(prices: &[f64], amounts: impl IntoIterator<Item = f64>) -> f64 {
    prices.iter().zip(amounts).map(|(price, amount)| price * amount).sum()
}
