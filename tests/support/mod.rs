//! Random small instances, and their answers by brute force. It uses the public interface alone.

#![allow(dead_code, unused_imports, reason = "the unit tests and the suite each use a part")]

pub mod fits;
mod freight;
pub mod habits;
mod item_sets;
mod loading;
pub mod oracle;
pub mod random;
mod suppliers;
pub mod tenders;
pub mod waiting;

/// The seeds of a property test. `STOCHPACK_CASES` sets how many, for a longer run.
pub fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("STOCHPACK_CASES").map_or(usual, |count| count.parse().unwrap())
}

#[track_caller]
pub fn assert_close(found: f64, expected: f64, context: impl std::fmt::Debug) {
    let close = found == expected
        || expected.is_finite() && (found - expected).abs() <= 1e-7 * expected.abs();
    assert!(close, "found {found}, expected {expected}, in {context:?}");
}
