//! Keeping the record of a solve.

use std::time::Instant;

use super::{Options, Progress, Statistics, TracePoint};

/// Sums the iterations up, and passes each on to the observer.
pub(crate) struct Recorder<'a> {
    options: &'a Options,
    start: Instant,
    pub statistics: Statistics,
    pub trace: Vec<TracePoint>,
}

impl<'a> Recorder<'a> {
    pub(crate) fn start(options: &'a Options) -> Self {
        Self { options, start: Instant::now(), statistics: Statistics::default(), trace: vec![] }
    }

    pub(crate) fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }

    pub(crate) fn record(&mut self, bound: f64, incumbent: Option<f64>, work: Statistics) {
        let work = Statistics { iterations: 1, ..work };
        self.statistics.add(work);
        let bound = bound.min(incumbent.unwrap_or(f64::INFINITY));
        let point = TracePoint { seconds: self.seconds(), bound, incumbent };
        if bound.is_finite() && self.trace.last().is_none_or(|last| is_news(last, &point)) {
            self.trace.push(point);
        }
        if let Some(observer) = &self.options.observer {
            observer(&Progress { iteration: self.statistics.iterations, point, work });
        }
    }
}

/// Keeps the trace short: a bound alone counts once it has closed 1% of the gap.
fn is_news(last: &TracePoint, next: &TracePoint) -> bool {
    let gap = next.incumbent.unwrap_or(next.bound * 1.1) - last.bound;
    next.incumbent != last.incumbent || next.bound - last.bound > 0.01 * gap
}
