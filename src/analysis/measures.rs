//! The paper's O_FS, F_FS and F_SS, and their like for weight and loose cargo.

use serde::Serialize;

use crate::problem::{Booking, Instance, Load, NO_LIMIT, Stage, WEIGHT};

/// How cost and cargo divide between booked and spot bins, in the packings given.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The booked bins' share of the expected cost, use costs included, in percent; absent if all
    /// is free.
    pub o_fs: Option<f64>,
    /// The expected load of the booked bins over their whole volume, in percent. Empty bins and
    /// lost capacity count too.
    pub f_fs: Option<f64>,
    /// The expected load of the spot bins over their expected volume, in percent.
    pub f_ss: Option<f64>,
    /// The probability that spot bins are needed.
    pub spot_probability: f64,
    /// As `f_fs`, by weight; absent unless items have weights and every booked bin a payload.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub f_fs_weight: Option<f64>,
    /// The share of the expected volume that travels loose, in percent; absent if none may.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub loose_percent: Option<f64>,
}

impl Measures {
    pub(super) fn of(instance: &Instance, booking: &Booking) -> Self {
        let types = instance.bin_types();
        let mut expected = Expected::default();
        for (scenario, loading) in instance.scenarios().iter().zip(&booking.scenarios) {
            let probability = scenario.probability();
            for bin in &loading.bins {
                let load = scenario.load_of(&bin.items);
                if bin.stage == Stage::Booked {
                    expected.booked_volume += probability * load.volume() as f64;
                    expected.booked_weight += probability * load[WEIGHT] as f64;
                } else {
                    expected.spot_volume += probability * load.volume() as f64;
                    expected.spot_room += probability * types[bin.bin_type].units() as f64;
                }
            }
            expected.loose_volume += probability * scenario.load_of(&loading.loose).volume() as f64;
            expected.uses_spot += probability * f64::from(loading.uses_spot());
        }
        let counts = booking.plan.counts().iter().copied();
        let room = Load::room_in(types.iter().map(|bin| bin.shape().free).zip(counts));
        let has_payload = instance.has_weight_limits() && room[WEIGHT] != NO_LIMIT;
        let booked_cost = booking.first_stage_cost + booking.recourse_by_kind(instance).use_costs;
        let volume = expected.booked_volume + expected.spot_volume + expected.loose_volume;
        Self {
            o_fs: percent(booked_cost, booking.expected_cost()),
            f_fs: percent(expected.booked_volume, room.volume() as f64),
            f_ss: percent(expected.spot_volume, expected.spot_room),
            spot_probability: expected.uses_spot.min(1.0),
            f_fs_weight: percent(expected.booked_weight, room[WEIGHT] as f64)
                .filter(|_| has_payload),
            loose_percent: percent(expected.loose_volume, volume)
                .filter(|_| instance.has_loose_cargo()),
        }
    }
}

/// Means over the scenarios, in the instance's units.
#[derive(Default)]
struct Expected {
    booked_volume: f64,
    booked_weight: f64,
    spot_volume: f64,
    spot_room: f64,
    loose_volume: f64,
    uses_spot: f64,
}

pub(super) fn percent(part: f64, whole: f64) -> Option<f64> {
    (whole > 0.0).then(|| 100.0 * part / whole)
}
