//! Which resource fills the bins.

use serde::Serialize;

use crate::problem::{Booking, Instance, NO_LIMIT, Stage, VOLUME};

/// How much of one resource the bins that carry cargo use, booked and spot alike.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fill {
    /// "volume", "weight", or the name of a further one.
    pub resource: String,
    /// Their mean load, in percent of their limit. Bins without a limit on it do not count.
    pub mean_percent: f64,
    /// The share of them that are fuller by it than by any other, in percent.
    pub fullest_percent: f64,
}

/// Sums over the bins, each counted with its scenario's probability.
#[derive(Clone, Default)]
struct Sums {
    limited: f64,
    shares: f64,
    fullest: f64,
}

/// The one that fills most bins first. Empty unless a resource beyond volume and weight is limited.
pub(super) fn of(instance: &Instance, booking: &Booking) -> Vec<Fill> {
    if !instance.named_resources().any(|(resource, _)| instance.is_limited_by(resource)) {
        return Vec::new();
    }
    let (resources, mut bins) = (instance.resources(), 0.0);
    let mut sums = vec![Sums::default(); resources.len()];
    for (scenario, loading) in instance.scenarios().iter().zip(&booking.scenarios) {
        for bin in loading.bins.iter().filter(|bin| !bin.items.is_empty()) {
            let room = match bin.stage {
                Stage::Booked => scenario.arrivals()[bin.bin_type].shape.free,
                Stage::Spot => instance.bin_types()[bin.bin_type].shape().free,
            };
            let shares = scenario.load_of(&bin.items).shares_of(room);
            let mut fullest = VOLUME;
            for resource in (0..resources.len()).filter(|&it| room[it] != NO_LIMIT) {
                sums[resource].limited += scenario.probability();
                sums[resource].shares += scenario.probability() * shares[resource];
                fullest = if shares[resource] > shares[fullest] { resource } else { fullest };
            }
            sums[fullest].fullest += scenario.probability();
            bins += scenario.probability();
        }
    }
    let used = resources.iter().zip(sums).filter(|(_, sums)| sums.shares > 0.0);
    let mut fills: Vec<Fill> = used
        .map(|(resource, sums)| Fill {
            resource: resource.name().to_owned(),
            mean_percent: 100.0 * sums.shares / sums.limited,
            fullest_percent: 100.0 * sums.fullest / bins,
        })
        .collect();
    fills.sort_by(|a, b| b.fullest_percent.total_cmp(&a.fullest_percent));
    fills
}
