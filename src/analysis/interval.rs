//! Confidence intervals.

use serde::Serialize;
use statrs::distribution::{Beta, ContinuousCDF, StudentsT};

/// An estimate with its confidence interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Interval {
    /// The estimate.
    pub mean: f64,
    /// The lower end.
    pub lower: f64,
    /// The upper end.
    pub upper: f64,
}

impl Interval {
    /// Student's two-sided interval for a mean. It takes two values or more.
    pub(super) fn of_mean(sample: &[f64], confidence: f64) -> Option<Self> {
        let (mean, error) = mean_and_error(sample)?;
        Self::around(mean, error, sample.len() - 1, confidence)
    }

    /// An interval for the mean of `after` less that of `before`. Taking the degrees of freedom of
    /// the smaller sample makes it a little wider than Welch's.
    pub(super) fn of_change(before: &[f64], after: &[f64], confidence: f64) -> Option<Self> {
        let ((old, old_error), (new, new_error)) =
            (mean_and_error(before)?, mean_and_error(after)?);
        let freedom = before.len().min(after.len()) - 1;
        Self::around(new - old, old_error.hypot(new_error), freedom, confidence)
    }

    /// The delta method's interval for the ratio of the means of paired samples, in percent.
    pub(super) fn of_percent(parts: &[f64], wholes: &[f64], confidence: f64) -> Option<Self> {
        let whole = mean_and_error(wholes).filter(|&(mean, _)| mean > 0.0)?.0;
        let ratio = mean_and_error(parts)?.0 / whole;
        let linearised = parts.iter().zip(wholes).map(|(p, w)| ratio + (p - ratio * w) / whole);
        Self::of_mean(&linearised.map(|value| 100.0 * value).collect::<Vec<_>>(), confidence)
    }

    /// Clopper and Pearson's exact interval for a probability.
    pub(super) fn of_share(hits: usize, trials: usize, confidence: f64) -> Self {
        let (hits, misses, tail) = (hits as f64, (trials - hits) as f64, (1.0 - confidence) / 2.0);
        Self {
            mean: hits / (hits + misses),
            lower: Beta::new(hits, misses + 1.0).map_or(0.0, |beta| beta.inverse_cdf(tail)),
            upper: Beta::new(hits + 1.0, misses).map_or(1.0, |beta| beta.inverse_cdf(1.0 - tail)),
        }
    }

    fn around(mean: f64, error: f64, freedom: usize, confidence: f64) -> Option<Self> {
        let student = StudentsT::new(0.0, 1.0, freedom as f64).ok()?;
        let margin = error * student.inverse_cdf(0.5 + confidence / 2.0);
        Some(Self { mean, lower: mean - margin, upper: mean + margin })
    }
}

fn mean_and_error(sample: &[f64]) -> Option<(f64, f64)> {
    let count = sample.len() as f64;
    let mean = sample.iter().sum::<f64>() / count;
    let squares: f64 = sample.iter().map(|value| (value - mean).powi(2)).sum();
    (sample.len() >= 2).then(|| (mean, (squares / (count - 1.0) / count).sqrt()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_ends(interval: Interval, lower: f64, upper: f64) {
        assert!((interval.lower - lower).abs() < 1e-4, "{interval:?}");
        assert!((interval.upper - upper).abs() < 1e-4, "{interval:?}");
    }

    #[test]
    fn a_mean_matches_the_t_table() {
        // t(0.975, 4) = 2.7764, and the standard error is √0.5.
        assert_ends(Interval::of_mean(&[1.0, 2.0, 3.0, 4.0, 5.0], 0.95).unwrap(), 1.0368, 4.9632);
        assert_eq!(Interval::of_mean(&[1.0], 0.95), None);
    }

    #[test]
    fn a_share_of_none_or_all_has_its_closed_form() {
        assert_ends(Interval::of_share(0, 10, 0.95), 0.0, 1.0 - 0.025f64.powf(0.1));
        assert_ends(Interval::of_share(10, 10, 0.95), 0.025f64.powf(0.1), 1.0);
    }
}
