//! The checkers. They import `problem` alone, and do their own arithmetic.

mod booking;

pub use booking::verify;
