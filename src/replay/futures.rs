//! Likely sequences of the next departures' cargo, drawn from the earlier ones.

use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use super::backlog::{Backlog, Bins};

/// So many futures are drawn, of so many departures each. More did not lower the cost.
pub(super) const FUTURES: usize = 128;
pub(super) const HORIZON: usize = 10;
/// Departures are drawn from the last so many, which is a year of weekly ones.
pub(super) const REMEMBERED: usize = 52;
/// While the history is short, today's open cargo is drawn too, as if it were so many departures.
const WEIGHT_OF_TODAY: f64 = 2.0;
/// For cargo that varies at random, and for cargo that comes in seasons.
const STEADY: Smoothing = Smoothing { decay: 1.0, weight_of_booking: 40.0 };
const SEASONAL: Smoothing = Smoothing { decay: 0.75, weight_of_booking: 2.0 };
/// The cargo counts as seasonal if that would have cut the errors of the forecasts to this share.
const SHARE_OF_ERRORS: f64 = 0.9;

/// A way to forecast the size of a departure, as a weighted mean of the earlier ones and of the booking.
/// The booking counts since it was chosen to suit the cargo.
#[derive(Clone, Copy)]
struct Smoothing {
    /// The weight of a departure, against that of the next.
    decay: f64,
    weight_of_booking: f64,
}

impl Smoothing {
    /// The forecast after these `sizes`, and the squared errors of those before it.
    fn forecast(self, sizes: &[f64], booking: Option<f64>) -> (f64, f64) {
        let (mut sum, mut weight, mut errors) = (0.0, 0.0, 0.0);
        let mean = |sum: f64, weight: f64| match booking {
            Some(size) => (sum + self.weight_of_booking * size) / (weight + self.weight_of_booking),
            None => sum / weight.max(1.0),
        };
        for size in sizes {
            errors += (size - mean(sum, weight)).powi(2);
            (sum, weight) = (self.decay * sum + size, self.decay * weight + 1.0);
        }
        (mean(sum, weight), errors)
    }
}

/// The new cargo of each departure of each future. They are the same in every run.
pub(super) fn draw(
    history: &[Backlog],
    open: &Backlog,
    booked: &Bins,
    spot: &Bins,
) -> Vec<Backlog> {
    let history = &history[history.len().saturating_sub(REMEMBERED)..];
    let is_booked = booked.room.iter().any(|&room| room > 0.0);
    let unit = if is_booked { booked } else { spot };
    let size = |cargo: &Backlog| unit.filled_by(|at| cargo.total(at));
    let (sizes, booking) = (Vec::from_iter(history.iter().map(size)), is_booked.then_some(1.0));
    let [steady, seasonal] = [STEADY, SEASONAL].map(|it| it.forecast(&sizes, booking));
    let (forecast, _) = if seasonal.1 < SHARE_OF_ERRORS * steady.1 { seasonal } else { steady };
    let forecast = if forecast > 0.0 { forecast } else { size(open) };

    let mut draws = Pcg64Mcg::seed_from_u64(0);
    let today = open.times(forecast / size(open).max(f64::MIN_POSITIVE));
    let draw = |_| {
        let [place, spread]: [f64; 2] = [draws.random(), draws.random()];
        let drawn = history.get((place * (history.len() as f64 + WEIGHT_OF_TODAY)) as usize);
        drawn.cloned().unwrap_or_else(|| today.times(0.5 + spread))
    };
    let futures: Vec<Backlog> = (0..FUTURES * HORIZON).map(draw).collect();
    let mean = futures.iter().map(size).sum::<f64>() / futures.len() as f64;
    futures.iter().map(|it| it.times(if mean > 0.0 { forecast / mean } else { 1.0 })).collect()
}
